// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Hitachi HD66768, a 104x84 color STN controller
 */

#include <linux/kernel.h>
#include <linux/module.h>

#include "hd66768.h"

static int hd66768_identify(struct drm_gram *gram)
{
	/* The text on R00h has the first, and the list of instructions the second. */
	return hd667xx_identify(gram, 0x0768, 0x0766);
}

static void hd66768_set_contrast(struct drm_gram *gram)
{
	hd667xx_set(gram, HD66768_CONTRAST, hd66768_contrast(gram));
}

static void hd66768_load_eeprom(struct drm_gram *gram)
{
	struct hd66768 *priv = gram->priv;
	unsigned int i;

	for (i = 0; i < priv->eeprom_cells; i += 2) {
		hd667xx_set(gram, HD66768_EEPROM_3, HD66768_DPM | priv->eeprom[i + 1]);
		hd667xx_set(gram, HD66768_EEPROM_1, HD66768_TE | HD66768_OP_READ | priv->eeprom[i]);
		/* A read is assumed to take no longer than R40h gives a write. */
		hd667xx_wait_ms(gram, 25);
	}
	hd667xx_set(gram, HD66768_EEPROM_3, 0);
	priv->dozed = false;
}

/* Table 17: all outputs go to ground. */
static void hd66768_display_off(struct drm_gram *gram)
{
	hd667xx_set(gram, HD667XX_DISPLAY, 0);
	hd667xx_forget_line(gram);
}

/* No mix of an old and a new drive reaches the glass or the amplifiers: both are off. */
static void hd66768_power_on(struct drm_gram *gram)
{
	hd66768_choose_drive(gram);
	hd66768_display_off(gram);
	hd667xx_set(gram, HD667XX_POWER_1, 0);
	hd667xx_load(gram);
	hd667xx_send_range(gram, HD66768_PALETTE, HD66768_PALETTE_END);
	hd66768_set_contrast(gram);
	hd667xx_send(gram, HD66768_POWER_2);
	hd66768_load_eeprom(gram);

	hd667xx_send(gram, HD667XX_POWER_1);
	hd667xx_wait_ms(gram, HD66768_SUPPLY_MS);
}

static void hd66768_doze(struct drm_gram *gram)
{
	struct hd66768 *priv = gram->priv;

	hd66768_display_off(gram);
	priv->dozed = true;
}

static void hd66768_display_on(struct drm_gram *gram)
{
	struct hd66768 *priv = gram->priv;
	u16 *regs = hd667xx_regs(gram);

	/* The check cannot see a reset while the display was off, nor a refresh mend these. */
	if (priv->dozed && priv->eeprom_cells && gram->can_read)
		hd66768_load_eeprom(gram);

	hd667xx_set(gram, HD667XX_DISPLAY, regs[HD667XX_DISPLAY] | HD667XX_D1 | HD667XX_D0);
}

static void hd66768_power_off(struct drm_gram *gram)
{
	hd66768_display_off(gram);
	hd667xx_set(gram, HD667XX_POWER_1, 0);
	hd667xx_standby(gram);
}

/* What came from the EEPROM would take 25 ms to load again. */
static void hd66768_resend(struct drm_gram *gram, u8 index)
{
	const struct hd66768 *priv = gram->priv;
	unsigned int i;

	for (i = 0; i < priv->eeprom_cells; i += 2)
		if (priv->eeprom[i + 1] == index)
			return;

	if (index == HD66768_CONTRAST)
		hd66768_set_contrast(gram);
	else
		hd667xx_send(gram, index);
}

/* This is also the order of a power-on, but a reset chip lacks the EEPROM's values. */
static bool hd66768_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	const struct hd66768 *priv = gram->priv;
	const unsigned int index = HD66768_PALETTE + 2 * (step - 1 - HD667XX_RESTORE_STEPS);

	/* The supply comes first, as that also ends sleep, which refuses the others. */
	if (!step) {
		hd66768_resend(gram, HD66768_CONTRAST);
		hd66768_resend(gram, HD66768_POWER_2);
		if (running || !priv->eeprom_cells)
			hd667xx_send(gram, HD667XX_POWER_1);
		if (running)
			hd66768_display_on(gram);
	} else if (step <= HD667XX_RESTORE_STEPS) {
		hd667xx_restore(gram, step - 1);
	} else if (index < HD66768_PALETTE_END) {
		hd66768_resend(gram, index);
		hd66768_resend(gram, index + 1);
	} else {
		hd66768_resend(gram, HD66768_POWER_2);
		return false;
	}
	return true;
}

static const char *hd66768_fit_area(struct drm_gram *gram, struct drm_rect *area)
{
	const struct drm_gram_section *last = &gram->sections[gram->num_sections - 1];
	const struct hd66768 *priv = gram->priv;

	hd667xx_fit_area(gram, area);
	return drm_rect_height(area) < last->y + drm_rect_height(&last->ram) ? priv->no_partial :
									       NULL;
}

static const struct drm_gram_funcs hd66768_funcs = {
	.setup = hd66768_setup,
	.resync = hd667xx_resync,
	.wake = hd667xx_wake,
	.identify = hd66768_identify,
	.power_on = hd66768_power_on,
	.display_on = hd66768_display_on,
	.power_off = hd66768_power_off,
	.write = hd667xx_write,
	.scroll = hd667xx_scroll,
	.set_contrast = hd66768_set_contrast,
	.check = hd667xx_check,
	.restore = hd66768_restore,
	.display_off = hd66768_doze,
	.fit_area = hd66768_fit_area,
	.set_drive = hd66768_power_on,
};

#define HD66768_SERIAL(_interface, _min_uv, _scyc, _csh, _csu, _ch) {				\
	.interface = _interface,								\
	.min_uv = _min_uv,									\
	.write = { .period = _scyc, .idle = _csh, .addr_setup = _csu, .addr_hold = _ch },	\
}

/*
 * Tables 46 to 57: period, active, idle, address set-up and hold, data set-up and
 * hold. Below 1.8 V a high-speed write is no faster.
 */
static const struct drm_gram_timing hd66768_timings[] = {
	{
		.interface = DRM_GRAM_8080,
		.min_uv = 1700000,
		.write = { 900, 120, 400, 20, 10, 60, 30 },
		.read = { 1000, 450, 450, 20, 10, 250, 10 },
	},
	{ .interface = DRM_GRAM_8080, HD667XX_LOW_VCC_CYCLES },
	{ .interface = DRM_GRAM_8080, HD667XX_HIGH_VCC_CYCLES(300, 100) },
	HD66768_SERIAL(DRM_GRAM_SPI_START_BYTE, 1700000, 150, 150, 40, 320),
	HD66768_SERIAL(DRM_GRAM_SPI_START_BYTE, 1800000, 125, 125, 20, 280),
	HD66768_SERIAL(DRM_GRAM_SPI_START_BYTE, 2400000, 100, 100, 20, 200),
	HD66768_SERIAL(DRM_GRAM_SPI_4LINE, 1700000, 150, 150, 40, 320),
	HD66768_SERIAL(DRM_GRAM_SPI_4LINE, 1800000, 125, 125, 20, 280),
	HD66768_SERIAL(DRM_GRAM_SPI_4LINE, 2400000, 100, 100, 20, 200),
};

static const struct drm_gram_chip hd66768_chip = {
	.funcs = &hd66768_funcs,
	.priv_size = sizeof(struct hd66768),
	.width = HD66768_WIDTH,
	.height = HD66768_HEIGHT,
	.formats = BIT(DRM_GRAM_RGB565) | BIT(DRM_GRAM_RGB444) | BIT(DRM_GRAM_RGB332),
	/* Table 41: more drive is lighter, so the glass is taken as normally black. */
	.set_is_dark = false,
	.addressing = DRM_GRAM_WINDOW,
	.timings = hd66768_timings,
	.num_timings = ARRAY_SIZE(hd66768_timings),
	.bus_widths = 8,
	.serial_code = HD667XX_START_BYTE,
	.serial_min_hz = 50000,
	.min_vcc_uv = 1700000,
	.max_vcc_uv = 3600000,
	/* Table 58; the text's 200 us is less. */
	.reset_us = 1000,
};

module_drm_gram_driver("hit", "hd66768", hd66768_chip);

MODULE_DESCRIPTION("Hitachi HD66768 DRM driver");
MODULE_LICENSE("GPL");
