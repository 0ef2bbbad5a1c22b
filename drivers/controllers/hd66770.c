// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Hitachi HD66770, a 132x176 TFT source driver, with its
 * gate driver HD66771 and power supply IC HD667P00
 *
 * The datasheet leaves the power orders to the HD667P00's. Those here, with
 * their waits, are the ones of Hitachi's MS7290CP01 board.
 */

#include <linux/kernel.h>
#include <linux/module.h>

#include <drm/drm_gram_fields.h>

#include "hd667xx.h"

#define HD66770_WIDTH			132
#define HD66770_HEIGHT			176
#define HD66770_GATES			228

/* Driver output control */
#define   HD66770_GS			BIT(9)
#define   HD66770_SS			BIT(8)
/* LCD driving waveform control */
#define   HD66770_FLD			GENMASK(11, 10)
/* Power control 1 */
#define   HD66770_SAP			GENMASK(13, 11)
#define   HD66770_BT			GENMASK(10, 8)
/* Display control */
#define   HD66770_PT			GENMASK(12, 11)
#define   HD66770_GON			BIT(5)
#define   HD66770_DTE			BIT(4)
#define   HD66770_CL			BIT(3)
/* Frame cycle control */
#define   HD66770_NO			GENMASK(15, 14)
#define   HD66770_SDT			GENMASK(13, 12)
#define   HD66770_EQ			GENMASK(11, 10)

#define HD66770_POWER_2			0x04
#define   HD66770_CAD			BIT(15)
#define   HD66770_VRN			GENMASK(12, 8)
#define   HD66770_VRP			GENMASK(4, 0)
#define HD66770_GATE_INTERFACE		0x0a
#define   HD66770_TE			BIT(8)
#define HD66770_POWER_3			0x0c
#define   HD66770_VC			GENMASK(2, 0)
#define HD66770_POWER_4			0x0d
#define   HD66770_VRL			GENMASK(11, 8)
#define   HD66770_PON			BIT(4)
#define   HD66770_VRH			GENMASK(3, 0)
#define HD66770_POWER_5			0x0e
#define   HD66770_VCOMG			BIT(13)
#define   HD66770_VDV			GENMASK(12, 8)
#define   HD66770_VCM			GENMASK(4, 0)
#define HD66770_GATE_SCAN		0x0f
#define   HD66770_SCN			GENMASK(4, 0)
#define HD66770_GAMMA_POSITIVE		0x30
#define HD66770_GAMMA_NEGATIVE		0x34
#define HD66770_GAMMA_END		0x37
#define   HD66770_GAMMA_CELLS		8
#define HD66770_GAMMA_REFERENCE		0x3f
#define   HD66770_VDR			GENMASK(1, 0)

/* Tables 17 and 18: the groups of bits that IDX sends to the other two chips */
enum hd66770_group {
	HD66770_IDX_STEP_UP = 0,	/* GON, VCOMG, BT, DC, AP */
	HD66770_IDX_REGULATORS = 1,	/* CAD, VRL, PON, VRH, VC */
	HD66770_IDX_VCOM = 2,		/* VDV, VCM */
	HD66770_IDX_SCAN = 6,		/* GS, NL, SCN */
	HD66770_IDX_FIELDS = 7,		/* FLD */
};

struct hd66770 {
	struct hd667xx hd;
	/* GON, DTE and D, as last sent, and whether an error leaves that in doubt */
	u16 step;
	bool step_cut;
};

/* Tables 21 to 23 give the times in a line. */
static const struct drm_gram_field hd66770_scan_fields[] = {
	{ "hit,eight-colors", HD667XX_DISPLAY, HD66770_CL },
	{ "hit,non-display-drive", HD667XX_DISPLAY, HD66770_PT, DRM_GRAM_NUMBER(0, 3, 0) },
	{ "hit,interlace", HD667XX_WAVEFORM, HD66770_FLD },
	{ "hit,gate-start", HD66770_GATE_SCAN, HD66770_SCN, DRM_GRAM_NUMBER(0, 27, 0) },
	{ "hit,gate-non-overlap", HD667XX_FRAME_CYCLE, HD66770_NO, DRM_GRAM_CHOICE(0, 0, 4, 6, 8) },
	{ "hit,source-delay", HD667XX_FRAME_CYCLE, HD66770_SDT, DRM_GRAM_NUMBER(1, 4, 1),
	  .offset = -1 },
	{ "hit,equalize", HD667XX_FRAME_CYCLE, HD66770_EQ, DRM_GRAM_NUMBER(0, 3, 0) },
};

/*
 * The defaults are assumed to be safe: the step-up circuit as on Hitachi's
 * board, the lowest gains, and Vcom swinging from 0 to 0.98 of the source
 * range, so that both have the same middle.
 */
static const struct drm_gram_field hd66770_power_fields[] = {
	{ "hit,source-current", HD667XX_POWER_1, HD66770_SAP, DRM_GRAM_NUMBER(1, 5, 1) },
	{ "hit,step-up-mode", HD667XX_POWER_1, HD66770_BT, DRM_GRAM_NUMBER(0, 7, 0) },
	{ "hit,step-up-clock", HD667XX_POWER_1, HD667XX_DC, DRM_GRAM_NUMBER(0, 7, 0) },
	{ "hit,amplifier-current", HD667XX_POWER_1, HD667XX_AP, DRM_GRAM_NUMBER(1, 7, 1) },
	{ "hit,cadd", HD66770_POWER_2, HD66770_CAD },
	{ "hit,vci-adjust", HD66770_POWER_3, HD66770_VC, DRM_GRAM_NUMBER(0, 7, 2) },
	{ "hit,vreg1-gain", HD66770_POWER_4, HD66770_VRH, DRM_GRAM_NUMBER(0, 15, 0) },
	{ "hit,vreg2-gain", HD66770_POWER_4, HD66770_VRL, DRM_GRAM_NUMBER(0, 15, 0) },
	{ "hit,vcom-high", HD66770_POWER_5, HD66770_VCM, DRM_GRAM_NUMBER(0, 31, 30) },
	{ "hit,vcom-amplitude", HD66770_POWER_5, HD66770_VDV, DRM_GRAM_NUMBER(0, 31, 0) },
	{ "hit,negative-vcom", HD66770_POWER_5, HD66770_VCOMG },
	{ "hit,gamma-reference", HD66770_GAMMA_REFERENCE, HD66770_VDR, DRM_GRAM_NUMBER(0, 3, 0) },
};

static void hd66770_setup_scan(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);
	unsigned int lines, start;
	bool interlace;

	regs[HD667XX_WAVEFORM] = FIELD_PREP(HD66770_FLD, 1);
	drm_gram_get_fields(gram, hd66770_scan_fields, ARRAY_SIZE(hd66770_scan_fields), regs);
	interlace = FIELD_GET(HD66770_FLD, regs[HD667XX_WAVEFORM]) > 1;

	/* Gates are scanned from the first, whichever of them the screens use. */
	hd667xx_get_screens(gram);
	lines = gram->sections[gram->num_sections - 1].ram.y2;
	lines = max(drm_gram_get_u32(gram, "hit,gate-lines", lines, HD66770_HEIGHT, lines), 16U);

	start = regs[HD66770_GATE_SCAN];
	if (start * 8 + lines > HD66770_GATES)
		drm_gram_refuse(gram, "hit,gate-start: %u x 8 + %u lines is past the %u gates",
				start, lines, HD66770_GATES);

	/* Table 8 */
	lines = round_up(lines, 8);
	regs[HD667XX_DRIVER_OUTPUT] = FIELD_PREP(HD66770_GS, gram->reverse_commons) |
				      FIELD_PREP(HD66770_SS, gram->reverse_segments) |
				      FIELD_PREP(HD667XX_NL, lines / 8 - 1);

	/* The note to figure 74 */
	if (hd667xx_get_inversion(gram, 1) && !(regs[HD667XX_WAVEFORM] & HD667XX_EOR))
		drm_gram_refuse(gram,
				"hit,inversion-lines: %lu without hit,inversion-eor puts DC on the glass",
				FIELD_GET(HD667XX_NW, regs[HD667XX_WAVEFORM]) + 1);

	/* Table 51; a frame has 8 blank lines, or 16 when interlaced (figure 76). */
	hd667xx_get_frame_rate(gram, 100000, 600000, 16, lines + (interlace ? 16 : 8));
}

static void hd66770_setup_power(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);

	/* Note 5 to figure 69 */
	hd667xx_get_vci(gram, 3300);
	drm_gram_get_fields(gram, hd66770_power_fields, ARRAY_SIZE(hd66770_power_fields), regs);

	/* Table 1: equalizing shorts the sources to Vcom, which must not be negative. */
	if (regs[HD66770_POWER_5] & HD66770_VCOMG && regs[HD667XX_FRAME_CYCLE] & HD66770_EQ)
		drm_gram_refuse(gram, "hit,equalize: %lu; only 0 is allowed with hit,negative-vcom",
				FIELD_GET(HD66770_EQ, regs[HD667XX_FRAME_CYCLE]));
}

static void hd66770_setup_gamma(struct drm_gram *gram)
{
	u32 positive[HD66770_GAMMA_CELLS] = { }, negative[HD66770_GAMMA_CELLS] = { };
	u32 amplitude[2] = { };

	drm_gram_get_array(gram, "hit,gamma-positive", 0, 7, positive, ARRAY_SIZE(positive));
	drm_gram_get_array(gram, "hit,gamma-negative", 0, 7, negative, ARRAY_SIZE(negative));
	drm_gram_get_array(gram, "hit,gamma-amplitude", 0, 31, amplitude, ARRAY_SIZE(amplitude));

	hd667xx_put_pairs(gram, HD66770_GAMMA_POSITIVE, positive, ARRAY_SIZE(positive));
	hd667xx_put_pairs(gram, HD66770_GAMMA_NEGATIVE, negative, ARRAY_SIZE(negative));
	hd667xx_regs(gram)[HD66770_POWER_2] |= FIELD_PREP(HD66770_VRP, amplitude[0]) |
					       FIELD_PREP(HD66770_VRN, amplitude[1]);
}

static bool hd66770_has_eight_colors(struct drm_gram *gram)
{
	return hd667xx_regs(gram)[HD667XX_DISPLAY] & HD66770_CL;
}

static int hd66770_setup(struct drm_gram *gram)
{
	hd66770_setup_scan(gram);
	hd667xx_setup_ram(gram, HD66770_WIDTH, !hd66770_has_eight_colors(gram));
	hd66770_setup_power(gram);
	hd66770_setup_gamma(gram);

	return 0;
}

static int hd66770_identify(struct drm_gram *gram)
{
	return hd667xx_identify(gram, 0x0770);
}

/* The transfer takes 18 clocks, at most 1.5 ms; each @settle_ms is longer. */
static void hd66770_transfer(struct drm_gram *gram, enum hd66770_group group,
			     unsigned int settle_ms)
{
	hd667xx_set(gram, HD66770_GATE_INTERFACE, HD66770_TE | group);
	hd667xx_wait_ms(gram, settle_ms);
}

/* Take one step of the display on or off order; it lasts two frames, and 50 ms. */
static void hd66770_step(struct drm_gram *gram, u16 step, bool transfer)
{
	unsigned int ms = max(DIV_ROUND_UP(2 * 1000 * 1000, gram->frame_millihz), 50U);
	struct hd66770 *priv = gram->priv;

	if (gram->error)
		return;

	/* CL and SPT wait until the RAM and the screens that they act on are loaded. */
	hd667xx_set(gram, HD667XX_DISPLAY, step ? hd667xx_regs(gram)[HD667XX_DISPLAY] | step : 0);
	drm_gram_wait(gram, 0);
	priv->step = step;
	priv->step_cut = gram->error;

	if (transfer)
		hd66770_transfer(gram, HD66770_IDX_STEP_UP, ms);
	else
		hd667xx_wait_ms(gram, ms);
}

static void hd66770_power_on(struct drm_gram *gram)
{
	struct hd66770 *priv = gram->priv;

	priv->step = 0;
	hd667xx_set(gram, HD667XX_DISPLAY, 0);
	hd667xx_load(gram);
	hd667xx_send(gram, HD66770_GATE_SCAN);
	hd667xx_send_range(gram, HD66770_GAMMA_POSITIVE, HD66770_GAMMA_END);
	hd667xx_send(gram, HD66770_GAMMA_REFERENCE);
	hd667xx_send(gram, HD66770_POWER_2);
	hd667xx_send_range(gram, HD66770_POWER_3, HD66770_POWER_5);
	hd667xx_send(gram, HD667XX_POWER_1);

	hd66770_transfer(gram, HD66770_IDX_STEP_UP, 100);
	hd66770_transfer(gram, HD66770_IDX_REGULATORS, 100);
	hd66770_transfer(gram, HD66770_IDX_VCOM, 100);
	hd66770_transfer(gram, HD66770_IDX_SCAN, 100);
	hd66770_transfer(gram, HD66770_IDX_FIELDS, 200);

	hd667xx_set(gram, HD66770_POWER_4, hd667xx_regs(gram)[HD66770_POWER_4] | HD66770_PON);
	hd66770_transfer(gram, HD66770_IDX_REGULATORS, 400);
}

static void hd66770_display_on(struct drm_gram *gram)
{
	hd66770_step(gram, HD667XX_D0, false);
	hd66770_step(gram, HD66770_GON | HD667XX_D0, true);
	hd66770_step(gram, HD66770_GON | HD667XX_D1 | HD667XX_D0, false);
	hd66770_step(gram, HD66770_GON | HD66770_DTE | HD667XX_D1 | HD667XX_D0, false);
}

static void hd66770_power_off(struct drm_gram *gram)
{
	struct hd66770 *priv = gram->priv;

	/*
	 * Join the order where the chip is; a step in doubt is taken again. EQ is
	 * assumed to stay as it is, though revision 1.1 mentions setting it.
	 */
	if (gram->lost)
		priv->step = 0;
	if (priv->step_cut)
		hd66770_step(gram, priv->step, false);
	if (priv->step & HD66770_DTE)
		hd66770_step(gram, HD66770_GON | HD66770_DTE | HD667XX_D1, false);
	if (priv->step & HD667XX_D1)
		hd66770_step(gram, HD66770_GON | HD667XX_D1, false);
	hd66770_step(gram, 0, true);

	hd667xx_set(gram, HD667XX_POWER_1, 0);
	hd66770_transfer(gram, HD66770_IDX_STEP_UP, 50);

	/* RESET need not reach the HD667P00, which must not start with PON set. */
	hd667xx_send(gram, HD66770_POWER_4);
	hd66770_transfer(gram, HD66770_IDX_REGULATORS, 2);

	hd667xx_standby(gram);
}

/*
 * A reset chip must take its display and its supply through their orders. So unless
 * it is known to run, it gets no display control, no PON and no transfer of either.
 */
static bool hd66770_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	static const u8 pairs[][2] = {
		{ HD667XX_POWER_1, HD66770_POWER_2 }, { HD66770_POWER_3, HD66770_POWER_5 },
		{ HD66770_GATE_SCAN, HD66770_GAMMA_REFERENCE },
		{ 0x30, 0x31 }, { 0x32, 0x33 }, { 0x34, 0x35 }, { 0x36, 0x37 },	/* gamma */
	};
	static const u8 groups[] = {
		HD66770_IDX_VCOM, HD66770_IDX_SCAN, HD66770_IDX_FIELDS,
		HD66770_IDX_STEP_UP, HD66770_IDX_REGULATORS,
	};
	const struct hd66770 *priv = gram->priv;
	const u16 *regs = hd667xx_regs(gram);

	if (!step--) {
		if (!running)
			return true;
		hd667xx_set(gram, HD667XX_DISPLAY, regs[HD667XX_DISPLAY] | priv->step);
		hd667xx_set(gram, HD66770_POWER_4, regs[HD66770_POWER_4] | HD66770_PON);
		return true;
	}

	if (step < HD667XX_RESTORE_STEPS) {
		hd667xx_restore(gram, step);
		return true;
	}

	step -= HD667XX_RESTORE_STEPS;
	if (step < ARRAY_SIZE(pairs)) {
		hd667xx_send(gram, pairs[step][0]);
		hd667xx_send(gram, pairs[step][1]);
		return true;
	}

	/* The rest of the transfer's 1.5 ms passes between two steps. */
	step -= ARRAY_SIZE(pairs);
	hd667xx_set(gram, HD66770_GATE_INTERFACE, HD66770_TE | groups[step]);
	drm_gram_wait(gram, 300 * NSEC_PER_USEC);
	return groups[step] != (running ? HD66770_IDX_REGULATORS : HD66770_IDX_FIELDS);
}

static void hd66770_write(struct drm_gram *gram, const struct drm_rect *region)
{
	int x, y;

	if (!hd66770_has_eight_colors(gram)) {
		hd667xx_write(gram, region);
		return;
	}

	/* With eight colors only V0 and V63 have power: each top bit fills its channel. */
	hd667xx_address(gram, region);
	for (y = region->y1; y < region->y2; y++) {
		for (x = region->x1; x < region->x2; x++) {
			const u8 *pixel = drm_gram_pixels(gram, x, y);
			__be16 word = cpu_to_be16((pixel[0] & BIT(7) ? GENMASK(15, 11) : 0) |
						  (pixel[0] & BIT(2) ? GENMASK(10, 5) : 0) |
						  (pixel[1] & BIT(4) ? GENMASK(4, 0) : 0));

			drm_gram_write(gram, true, (const u8 *)&word, sizeof(word));
		}
	}
}

static const struct drm_gram_funcs hd66770_funcs = {
	.setup = hd66770_setup,
	.resync = hd667xx_resync,
	.wake = hd667xx_wake,
	.identify = hd66770_identify,
	.power_on = hd66770_power_on,
	.display_on = hd66770_display_on,
	.power_off = hd66770_power_off,
	.write = hd66770_write,
	.scroll = hd667xx_scroll,
	.check = hd667xx_check,
	.restore = hd66770_restore,
};

/* Tables 52 to 61. A serial read leaves tSOD between the clock's edges. */
static const struct drm_gram_timing hd66770_timings[] = {
	{ .interface = DRM_GRAM_6800, HD667XX_LOW_VCC_CYCLES },
	{ .interface = DRM_GRAM_6800, HD667XX_HIGH_VCC_CYCLES(250, 70) },
	{ .interface = DRM_GRAM_8080, HD667XX_LOW_VCC_CYCLES },
	{ .interface = DRM_GRAM_8080, HD667XX_HIGH_VCC_CYCLES(250, 70) },
	{
		.interface = DRM_GRAM_SPI_START_BYTE,
		.min_uv = 1800000,
		.write = { .period = 100, .addr_setup = 20, .addr_hold = 60 },
		.read = { .period = 2 * 200, .addr_setup = 20, .addr_hold = 60 },
	}, {
		.interface = DRM_GRAM_SPI_START_BYTE,
		.min_uv = 2400000,
		.write = { .period = 100, .addr_setup = 20, .addr_hold = 60 },
		.read = { .period = 2 * 130, .addr_setup = 20, .addr_hold = 60 },
	},
};

static const struct drm_gram_chip hd66770_chip = {
	.funcs = &hd66770_funcs,
	.priv_size = sizeof(struct hd66770),
	.width = HD66770_WIDTH,
	.height = HD66770_HEIGHT,
	.formats = BIT(DRM_GRAM_RGB565),
	.addressing = DRM_GRAM_WINDOW,
	.timings = hd66770_timings,
	.num_timings = ARRAY_SIZE(hd66770_timings),
	.bus_widths = 8 | 16,
	.serial_code = HD667XX_START_BYTE,
	.serial_dummy = 1,
	.serial_min_hz = 50000,
	.min_vcc_uv = 1800000,
	.max_vcc_uv = 3300000,
	.reset_us = 1000,
};

module_drm_gram_driver("hit", "hd66770", hd66770_chip);

MODULE_DESCRIPTION("Hitachi HD66770 DRM driver");
MODULE_LICENSE("GPL");
