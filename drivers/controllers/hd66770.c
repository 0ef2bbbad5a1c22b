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
#define HD66770_GAMMA_POSITIVE		0x30
#define HD66770_GAMMA_NEGATIVE		0x34
#define HD66770_GAMMA_REFERENCE		0x3f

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
	u16 power_1;
	u16 power_2;
	u16 power_3;
	u16 power_4;
	u16 power_5;
	u16 gate_scan;
	u16 gamma_reference;
	u32 gamma_positive[8];
	u32 gamma_negative[8];
	/* GON, DTE and D, as last sent, and whether an error leaves that in doubt */
	u16 step;
	bool step_cut;
};

/* Read a property that holds the value of the register field @mask. */
static u16 hd66770_get_field(struct drm_gram *gram, const char *name, u16 mask, u32 min, u32 def)
{
	unsigned int shift = __ffs(mask);

	return drm_gram_get_u32(gram, name, min, mask >> shift, def) << shift;
}

static void hd66770_setup_scan(struct drm_gram *gram)
{
	static const u32 non_overlaps[] = { 0, 4, 6, 8 };
	bool interlace = drm_gram_get_bool(gram, "hit,interlace");
	struct hd66770 *priv = gram->priv;
	struct hd667xx *hd = &priv->hd;
	unsigned int lines, no, sdt;

	/* Gates are scanned from the first, whichever of them the screens use. */
	hd667xx_get_screens(gram);
	lines = gram->sections[gram->num_sections - 1].ram.y2;
	lines = drm_gram_get_u32(gram, "hit,gate-lines", lines, HD66770_HEIGHT, lines);

	priv->gate_scan = drm_gram_get_u32(gram, "hit,gate-start", 0, 27, 0);
	if (priv->gate_scan * 8 + max(lines, 16U) > HD66770_GATES)
		drm_gram_refuse(gram, "hit,gate-start: %u x 8 + %u lines is past the %u gates",
				priv->gate_scan, max(lines, 16U), HD66770_GATES);

	/* Table 8 */
	lines = max(round_up(lines, 8), 16U);
	hd->output = FIELD_PREP(HD66770_GS, gram->reverse_commons) |
		     FIELD_PREP(HD66770_SS, gram->reverse_segments) |
		     FIELD_PREP(HD667XX_NL, lines / 8 - 1);
	hd->display |= hd66770_get_field(gram, "hit,non-display-drive", HD66770_PT, 0, 0);

	/* The note to figure 74 */
	hd->waveform = FIELD_PREP(HD66770_FLD, interlace ? 3 : 1);
	if (hd667xx_get_inversion(gram, 1) && !(hd->waveform & HD667XX_EOR))
		drm_gram_refuse(gram,
				"hit,inversion-lines: %lu without hit,inversion-eor puts DC on the glass",
				FIELD_GET(HD667XX_NW, hd->waveform) + 1);

	/* Tables 21 to 23 */
	no = drm_gram_get_choice(gram, "hit,gate-non-overlap", non_overlaps,
				 ARRAY_SIZE(non_overlaps), 0);
	sdt = drm_gram_get_u32(gram, "hit,source-delay", 1, 4, 1) - 1;
	hd->frame_cycle = FIELD_PREP(HD66770_NO, no) | FIELD_PREP(HD66770_SDT, sdt) |
			  hd66770_get_field(gram, "hit,equalize", HD66770_EQ, 0, 0);

	/* Table 51; a frame has 8 blank lines, or 16 when interlaced (figure 76). */
	hd667xx_get_frame_rate(gram, 100000, 600000, 16, lines + (interlace ? 16 : 8));
}

/*
 * The defaults are assumed to be safe: the step-up circuit as on Hitachi's
 * board, the lowest gains, and Vcom swinging from 0 to 0.98 of the source
 * range, so that both have the same middle.
 */
static void hd66770_setup_power(struct drm_gram *gram)
{
	struct hd66770 *priv = gram->priv;
	unsigned int sap;

	/* Note 5 to figure 69 */
	hd667xx_get_vci(gram, 3300);

	sap = drm_gram_get_u32(gram, "hit,source-current", 1, 5, 1);
	priv->power_1 = FIELD_PREP(HD66770_SAP, sap);
	priv->power_1 |= hd66770_get_field(gram, "hit,step-up-mode", HD66770_BT, 0, 0);
	priv->power_1 |= hd66770_get_field(gram, "hit,step-up-clock", HD667XX_DC, 0, 0);
	priv->power_1 |= hd66770_get_field(gram, "hit,amplifier-current", HD667XX_AP, 1, 1);
	if (drm_gram_get_bool(gram, "hit,cadd"))
		priv->power_2 = HD66770_CAD;
	priv->power_3 = hd66770_get_field(gram, "hit,vci-adjust", HD66770_VC, 0, 2);
	priv->power_4 = hd66770_get_field(gram, "hit,vreg1-gain", HD66770_VRH, 0, 0);
	priv->power_4 |= hd66770_get_field(gram, "hit,vreg2-gain", HD66770_VRL, 0, 0);
	priv->power_5 = hd66770_get_field(gram, "hit,vcom-high", HD66770_VCM, 0, 30);
	priv->power_5 |= hd66770_get_field(gram, "hit,vcom-amplitude", HD66770_VDV, 0, 0);
	if (drm_gram_get_bool(gram, "hit,negative-vcom"))
		priv->power_5 |= HD66770_VCOMG;

	/* Table 1: equalizing shorts the sources to Vcom, which must not be negative. */
	if (priv->power_5 & HD66770_VCOMG && priv->hd.frame_cycle & HD66770_EQ)
		drm_gram_refuse(gram, "hit,equalize: %lu; only 0 is allowed with hit,negative-vcom",
				FIELD_GET(HD66770_EQ, priv->hd.frame_cycle));
}

static void hd66770_setup_gamma(struct drm_gram *gram)
{
	struct hd66770 *priv = gram->priv;
	u32 amplitude[2] = { };

	drm_gram_get_array(gram, "hit,gamma-positive", 0, 7, priv->gamma_positive,
			   ARRAY_SIZE(priv->gamma_positive));
	drm_gram_get_array(gram, "hit,gamma-negative", 0, 7, priv->gamma_negative,
			   ARRAY_SIZE(priv->gamma_negative));
	drm_gram_get_array(gram, "hit,gamma-amplitude", 0, 31, amplitude, ARRAY_SIZE(amplitude));
	priv->power_2 |= FIELD_PREP(HD66770_VRP, amplitude[0]) |
			 FIELD_PREP(HD66770_VRN, amplitude[1]);
	priv->gamma_reference = drm_gram_get_u32(gram, "hit,gamma-reference", 0, 3, 0);
}

static int hd66770_setup(struct drm_gram *gram)
{
	bool eight_colors = drm_gram_get_bool(gram, "hit,eight-colors");
	struct hd66770 *priv = gram->priv;

	priv->hd.display = FIELD_PREP(HD66770_CL, eight_colors);
	hd667xx_setup_ram(gram, HD66770_WIDTH, !eight_colors);
	hd66770_setup_scan(gram);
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
	hd667xx_set(gram, HD667XX_DISPLAY, step ? priv->hd.display | step : 0);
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
	hd667xx_set(gram, HD66770_GATE_SCAN, priv->gate_scan);
	hd667xx_set_pairs(gram, HD66770_GAMMA_POSITIVE, priv->gamma_positive,
			  ARRAY_SIZE(priv->gamma_positive));
	hd667xx_set_pairs(gram, HD66770_GAMMA_NEGATIVE, priv->gamma_negative,
			  ARRAY_SIZE(priv->gamma_negative));
	hd667xx_set(gram, HD66770_GAMMA_REFERENCE, priv->gamma_reference);
	hd667xx_set(gram, HD66770_POWER_2, priv->power_2);
	hd667xx_set(gram, HD66770_POWER_3, priv->power_3);
	hd667xx_set(gram, HD66770_POWER_4, priv->power_4);
	hd667xx_set(gram, HD66770_POWER_5, priv->power_5);
	hd667xx_set(gram, HD667XX_POWER_1, priv->power_1);

	hd66770_transfer(gram, HD66770_IDX_STEP_UP, 100);
	hd66770_transfer(gram, HD66770_IDX_REGULATORS, 100);
	hd66770_transfer(gram, HD66770_IDX_VCOM, 100);
	hd66770_transfer(gram, HD66770_IDX_SCAN, 100);
	hd66770_transfer(gram, HD66770_IDX_FIELDS, 200);

	hd667xx_set(gram, HD66770_POWER_4, priv->power_4 | HD66770_PON);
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
	hd667xx_set(gram, HD66770_POWER_4, priv->power_4);
	hd66770_transfer(gram, HD66770_IDX_REGULATORS, 2);

	hd667xx_standby(gram);
}

static void hd66770_write(struct drm_gram *gram, const struct drm_rect *region)
{
	struct hd66770 *priv = gram->priv;
	int x, y;

	if (!(priv->hd.display & HD66770_CL)) {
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
