// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the New Japan Radio NJU6680, a 128x128 gray STN controller
 *
 * Numbers in brackets are sections of its datasheet.
 */

#include <linux/device.h>
#include <linux/module.h>

#include "nju66xx.h"

/* Table 3 */
#define NJU6680_GRAY_SCALE_MODE		0xee
#define NJU6680_BLACK_WHITE_MODE	0xef

#define NJU6680_MIN_VDD_MV		2200
#define NJU6680_MAX_VDD_MV		3600

static const struct drm_gram_field nju6680_fields[] = {
	{ "njr,bias", NJU66XX_LCD_BIAS, NJU66XX_B, NJU66XX_B_VALUES },
	{ "njr,frc-frames", NJU66XX_FRC_PWM, NJU66XX_FRC, NJU66XX_FRC_VALUES },
	{ "njr,pwm-levels", NJU66XX_FRC_PWM, NJU66XX_PWM, NJU66XX_PWM_VALUES },
};

static const struct nju66xx_variant nju6680_variant = {
	.names = {
		.duty = "njr,duty",
		.inversion_lines = "njr,inversion-lines",
		.palette = "njr,palette",
		.bias = "njr,bias",
		.boost = "njr,boost",
		.ratio = "njr,regulator-ratio",
		.resistors = "njr,regulator-resistors-ohms",
		.reference = "njr,reference-microvolt",
		.contrast = "njr,contrast",
		.external_power = "njr,external-lcd-power",
		.external_input = "njr,external-lcd-input",
	},
	.fields = nju6680_fields,
	.num_fields = ARRAY_SIZE(nju6680_fields),
	.grays = { 0, 5, 10, 15 },
	.max_vdd_mv = NJU6680_MAX_VDD_MV,
	.min_vci_mv = NJU6680_MIN_VDD_MV,
	.max_vci_mv = 4000,
	.rated_vout_mv = 18000,
	.max_vout_mv = 18000,
	.min_v0_mv = 6000,
	.max_v0_mv = 15000,
	.fixed_defaults = true,
};

static int nju6680_setup(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;

	nju66xx_setup(gram, &nju6680_variant);
	if (NJU66XX_MIN_BOOST + nju->whole.boost == 6 &&
	    gram->vci_uv && gram->vci_uv < gram->vcc_uv)
		drm_gram_refuse(gram,
				"njr,boost: 6 from a VCI of %u mV; it needs at least VDD, %u mV",
				DIV_ROUND_UP(gram->vci_uv, 1000), gram->vcc_uv / 1000);

	/* A resistor sets it; 270 kOhm gives 165 Hz. Assumed: at any duty. */
	gram->frame_millihz = 1000 * drm_gram_get_u32(gram, "njr,frame-rate-hz", 30, 300, 165);
	gram->ready_us = 1;	/* tR */

	return 0;
}

static int nju6680_identify(struct drm_gram *gram)
{
	int status = drm_gram_read_steady(gram, nju66xx_read_status);

	/* BUSY, ON and RES are clear by now, and the other bits always are. */
	if (status > 0)
		return dev_err_probe(gram->dev, -ENODEV,
				     "status reads 0x%02x; an NJU6680 answers 0x00\n", status);

	return status;
}

static void nju6680_set_mode(struct drm_gram *gram)
{
	const bool mono = gram->format == DRM_GRAM_MONO_PAGES;

	drm_gram_command(gram, NJU6680_GRAY_SCALE_MODE);
	/* The RAM must be initialised before the mode changes [6-1]. */
	if (mono || nju66xx_has_margins(gram))
		nju66xx_clear(gram);
	if (mono)
		drm_gram_command(gram, NJU6680_BLACK_WHITE_MODE);
}

static void nju6680_power_on(struct drm_gram *gram)
{
	nju6680_set_mode(gram);
	nju66xx_load(gram);
	nju66xx_start_supply(gram);
}

static void nju6680_set_drive(struct drm_gram *gram)
{
	nju66xx_wake(gram);
	nju66xx_load(gram);
	nju66xx_start_supply(gram);
}

static void nju6680_display_off(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;

	nju66xx_display_off(gram);
	nju->dozed = true;
}

/* The status cannot show a reset while the display was off, nor a refresh mend the mode. */
static void nju6680_display_on(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;

	if (nju->dozed && gram->format == DRM_GRAM_MONO_PAGES)
		drm_gram_command(gram, NJU6680_BLACK_WHITE_MODE);
	nju->dozed = false;
	nju66xx_display_on(gram);
}

static const struct drm_gram_funcs nju6680_funcs = {
	.setup = nju6680_setup,
	.resync = nju66xx_resync,
	.wake = nju66xx_wake,
	.identify = nju6680_identify,
	.power_on = nju6680_power_on,
	.display_on = nju6680_display_on,
	.power_off = nju66xx_power_off,
	.write = nju66xx_write,
	.scroll = nju66xx_scroll,
	.set_contrast = nju66xx_set_contrast,
	.check = nju66xx_check,
	.restore = nju66xx_restore,
	.display_off = nju6680_display_off,
	.fit_area = nju66xx_fit_area,
	.set_drive = nju6680_set_drive,
};

/*
 * Period, active, idle, address set-up and hold, data set-up and hold. The rows
 * for the width of E are ambiguous, so each takes the longest. A symmetric
 * serial clock holds data for half a period, so tSDH limits it, not tSCYC.
 */
static const struct drm_gram_timing nju6680_timings[] = {
	{
		.interface = DRM_GRAM_SPI_LENGTH_PREFIX,
		.min_uv = 2200000,
		.write = { .period = 120, .addr_setup = 60, .addr_hold = 55 },
	}, {
		.interface = DRM_GRAM_SPI_LENGTH_PREFIX,
		.min_uv = 3000000,
		.write = { .period = 60, .addr_setup = 30, .addr_hold = 27 },
	}, {
		.interface = DRM_GRAM_SPI_4LINE,
		.min_uv = 2200000,
		.write = { .period = 120, .addr_setup = 60, .addr_hold = 60 },
	}, {
		.interface = DRM_GRAM_SPI_4LINE,
		.min_uv = 3000000,
		.write = { .period = 60, .addr_setup = 30, .addr_hold = 30 },
	}, {
		.interface = DRM_GRAM_8080,
		.min_uv = 2200000,
		.write = { 330, 60, 210, 0, 0, 40, 15 },
		.read = { 330, 120, 210, 0, 0, 114 },
	}, {
		.interface = DRM_GRAM_8080,
		.min_uv = 3000000,
		.write = { 166, 30, 70, 0, 0, 30, 10 },
		.read = { 166, 70, 70, 0, 0, 50 },
	}, {
		.interface = DRM_GRAM_6800,
		.min_uv = 2200000,
		.write = { 350, 140, 140, 0, 0, 40, 10 },
		.read = { 350, 140, 140, 0, 0, 128 },
	}, {
		.interface = DRM_GRAM_6800,
		.min_uv = 3000000,
		.write = { 166, 70, 70, 0, 0, 30, 10 },
		.read = { 166, 70, 70, 0, 0, 52 },
	},
};

static const struct drm_gram_chip nju6680_chip = {
	.funcs = &nju6680_funcs,
	.priv_size = sizeof(struct nju66xx),
	.width = NJU66XX_SIZE,
	.height = NJU66XX_SIZE,
	.formats = BIT(DRM_GRAM_GRAY2_PAGES) | BIT(DRM_GRAM_MONO_PAGES),
	.set_is_dark = true,
	.addressing = DRM_GRAM_ROW,
	.timings = nju6680_timings,
	.num_timings = ARRAY_SIZE(nju6680_timings),
	.bus_widths = 8,
	.serial_code = NJU66XX_DATA_LENGTH,
	.min_vcc_uv = NJU6680_MIN_VDD_MV * 1000,
	.max_vcc_uv = NJU6680_MAX_VDD_MV * 1000,
	.reset_us = 10,		/* tRW */
};

module_drm_gram_driver("njr", "nju6680", nju6680_chip);

MODULE_DESCRIPTION("New Japan Radio NJU6680 DRM driver");
MODULE_LICENSE("GPL");
