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

#include "hd66770.h"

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
	/* EQ has been cleared for the display to go off. */
	bool eq_cleared;
};

static int hd66770_identify(struct drm_gram *gram)
{
	return hd667xx_identify(gram, 0x0770, 0x0770);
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

static void hd66770_choose_drive(struct drm_gram *gram)
{
	hd667xx_choose_screens(gram);
	u16p_replace_bits(&hd667xx_regs(gram)[HD667XX_DISPLAY], gram->eight_colors, HD66770_CL);
}

/* NL stays: the gates of the other lines keep their time, and are driven as PT says. */
static void hd66770_set_drive(struct drm_gram *gram)
{
	/* An order that was cut short must be finished with the settings that it began with. */
	if (gram->error)
		return;

	hd66770_choose_drive(gram);
	hd667xx_send_range(gram, HD667XX_FIRST_SCREEN, HD667XX_SECOND_SCREEN);
}

static void hd66770_power_on(struct drm_gram *gram)
{
	struct hd66770 *priv = gram->priv;

	hd66770_choose_drive(gram);
	priv->step = 0;
	priv->eq_cleared = false;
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
	struct hd66770 *priv = gram->priv;

	if (priv->eq_cleared)
		hd667xx_send(gram, HD667XX_FRAME_CYCLE);
	priv->eq_cleared = false;

	hd66770_step(gram, HD667XX_D0, false);
	hd66770_step(gram, HD66770_GON | HD667XX_D0, true);
	hd66770_step(gram, HD66770_GON | HD667XX_D1 | HD667XX_D0, false);
	hd66770_step(gram, HD66770_GON | HD66770_DTE | HD667XX_D1 | HD667XX_D0, false);
}

static void hd66770_display_off(struct drm_gram *gram)
{
	const u16 cycle = hd667xx_regs(gram)[HD667XX_FRAME_CYCLE];
	struct hd66770 *priv = gram->priv;

	/* Join the order where the chip is; a step in doubt is taken again. */
	if (gram->lost)
		priv->step = 0;
	if (priv->step_cut)
		hd66770_step(gram, priv->step, false);
	/* The sources must not be shorted to Vcom while they are grounded. */
	priv->eq_cleared = cycle & HD66770_EQ;
	if (priv->eq_cleared)
		hd667xx_set(gram, HD667XX_FRAME_CYCLE, cycle & ~HD66770_EQ);
	if (priv->step & HD66770_DTE)
		hd66770_step(gram, HD66770_GON | HD66770_DTE | HD667XX_D1, false);
	if (priv->step & HD667XX_D1)
		hd66770_step(gram, HD66770_GON | HD667XX_D1, false);
	hd66770_step(gram, 0, true);
	hd667xx_forget_line(gram);
}

static void hd66770_power_off(struct drm_gram *gram)
{
	hd66770_display_off(gram);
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

	if (!(hd667xx_regs(gram)[HD667XX_DISPLAY] & HD66770_CL)) {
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
	hd667xx_end_write(gram);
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
	.display_off = hd66770_display_off,
	.fit_area = hd667xx_fit_area,
	.set_drive = hd66770_set_drive,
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
