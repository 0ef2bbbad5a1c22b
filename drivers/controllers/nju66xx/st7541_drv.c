// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Sitronix ST7541, a 128x128 gray STN controller
 *
 * Figures and pages are those of its datasheet, version 1.9.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/time64.h>

#include "nju66xx.h"

/* What the command table has beyond the family's. The NJU6680's EEh and EFh must not be sent. */
#define ST7541_MODE_SET			0x38
#define   ST7541_FR			GENMASK(7, 4)
#define   ST7541_BE			BIT(2)
#define ST7541_ICON_OFF			0xa2
#define ST7541_RESET			0xe2
#define ST7541_HIGH_POWER_CONTROL	0xf3
#define   ST7541_HIGH_DRIVE		0x0d
#define ST7541_HIGH_POWER_MODE		0xf7
#define   ST7541_HIGH_POWER_ENABLE	0x1a

/* The MF and DS pins, which the module's maker straps */
#define ST7541_STATUS_ID		GENMASK(4, 0)

#define ST7541_MAX_VDD_MV		3300
#define ST7541_RESET_US			2	/* tRW, and also tR */

/* Figure 25 */
#define ST7541_CONVERTER_MS		200
#define ST7541_REGULATOR_MS		10

/* Its bytes take each data line both ways, and neither is what a floating bus would hold. */
#define ST7541_TEST_COLUMN		0xa55a

static const u32 st7541_rates_hz[] = {
	77, 51, 55, 58, 63, 67, 68, 70, 73, 75, 80, 85, 91, 102, 113, 123,
};

static const struct drm_gram_field st7541_fields[] = {
	{ "sitronix,bias", NJU66XX_LCD_BIAS, NJU66XX_B, NJU66XX_B_VALUES },
	{ "sitronix,frc-frames", NJU66XX_FRC_PWM, NJU66XX_FRC, NJU66XX_FRC_VALUES },
	{ "sitronix,pwm-levels", NJU66XX_FRC_PWM, NJU66XX_PWM, DRM_GRAM_CHOICE(15, 9, 12, 15),
	  .offset = 1 },
	{ "sitronix,frame-rate-hz", ST7541_MODE_SET, ST7541_FR, .def = 77,
	  .choices = st7541_rates_hz, .count = ARRAY_SIZE(st7541_rates_hz) },
	{ "sitronix,booster-efficiency", ST7541_MODE_SET, ST7541_BE, DRM_GRAM_CHOICE(2, 1, 2) },
	{ "sitronix,high-power", ST7541_HIGH_POWER_MODE, BIT(0) },
};

static const struct nju66xx_variant st7541_variant = {
	.names = {
		.duty = "sitronix,duty",
		.inversion_lines = "sitronix,inversion-lines",
		.palette = "sitronix,palette",
		.bias = "sitronix,bias",
		.boost = "sitronix,boost",
		.ratio = "sitronix,regulator-ratio",
		.resistors = "sitronix,regulator-resistors-ohms",
		.reference = "sitronix,reference-microvolt",
		.contrast = "sitronix,contrast",
		.external_power = "sitronix,external-lcd-power",
		.external_input = "sitronix,external-lcd-input",
	},
	.fields = st7541_fields,
	.num_fields = ARRAY_SIZE(st7541_fields),
	/* Real modules have these, or one more for each of the middle two. */
	.grays = { 0, 9, 12, 15 },
	.max_vdd_mv = ST7541_MAX_VDD_MV,
	.min_vci_mv = 2400,
	.max_vci_mv = 3300,
	.rated_vout_mv = 15000,
	/* Real modules run 5x from 3.3 V, and so does page 56. */
	.max_vout_mv = 16500,
	/* Assumed: V0 must be below VOUT, and real modules leave 14% or more. */
	.dropout_mv = 100,
	.sag_percent = 12,
	.min_v0_mv = 3500,
	.max_v0_mv = 15000,
};

static int st7541_setup(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;
	unsigned int rate;

	nju66xx_setup(gram, &st7541_variant);

	/* Assumed: at any duty */
	rate = FIELD_GET(ST7541_FR, nju->regs[ST7541_MODE_SET]);
	gram->frame_millihz = 1000 * st7541_rates_hz[rate];
	gram->ready_us = ST7541_RESET_US;

	return 0;
}

/* Without a reset line, this is the only way out of read-modify-write that is always defined. */
static void st7541_reset(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;

	drm_gram_command(gram, ST7541_RESET);
	drm_gram_wait(gram, ST7541_RESET_US * NSEC_PER_USEC);
	nju->page = -1;
	nju->column = -1;
}

static int st7541_read_first_column(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;
	u8 bytes[3];

	nju->column = -1;
	nju66xx_address(gram, 0, 0);
	nju->column = -1;

	/* The first read is a dummy (figure 18). */
	if (!drm_gram_read(gram, true, bytes, sizeof(bytes)))
		return -ENODATA;
	return bytes[1] << 8 | bytes[2];
}

static int st7541_identify(struct drm_gram *gram)
{
	static const u8 column[] = { ST7541_TEST_COLUMN >> 8, ST7541_TEST_COLUMN & 0xff };
	const int status = drm_gram_read_steady(gram, nju66xx_read_status);
	struct nju66xx *nju = gram->priv;

	if (status < 0)
		return status;
	/* BUSY, ON and RES are clear by now. */
	if (status & ~ST7541_STATUS_ID)
		return dev_err_probe(gram->dev, -ENODEV,
				     "status reads 0x%02x; an ST7541 answers 0x00 to 0x1f\n",
				     status);
	nju->idle_status = status;

	/* Lines that are pulled down give a valid status too, but they do not store anything. */
	st7541_reset(gram);
	nju66xx_address(gram, 0, 0);
	drm_gram_write(gram, true, column, sizeof(column));
	if (drm_gram_read_steady(gram, st7541_read_first_column) != ST7541_TEST_COLUMN)
		return -ENODATA;

	return 0;
}

/* The chip's own registers; this comes before the family's. */
static void st7541_send_modes(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;

	drm_gram_command(gram, ST7541_MODE_SET, nju->regs[ST7541_MODE_SET]);
	if (nju->regs[ST7541_HIGH_POWER_MODE]) {
		drm_gram_command(gram, ST7541_HIGH_POWER_MODE, ST7541_HIGH_POWER_ENABLE);
		drm_gram_command(gram, ST7541_HIGH_POWER_CONTROL, ST7541_HIGH_DRIVE);
	}
	drm_gram_command(gram, ST7541_ICON_OFF);

	/*
	 * The chip ignores a duty or a COM0 that would reach past the last common.
	 * From any state, COM0, duty and COM0 again gets both through.
	 */
	drm_gram_command(gram, NJU66XX_INITIAL_COM0, nju->drive.com0);
}

/* Figure 25, for those circuits that the board uses */
static void st7541_start_supply(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;
	const u8 circuits = nju->regs[NJU66XX_POWER_CONTROL];

	if (circuits & NJU66XX_VC) {
		drm_gram_command(gram, NJU66XX_BOOST_LEVEL);
		drm_gram_wait(gram, ST7541_CONVERTER_MS * NSEC_PER_MSEC);
		drm_gram_command(gram, NJU66XX_POWER_CONTROL | NJU66XX_VC);
		drm_gram_command(gram, NJU66XX_BOOST_LEVEL | nju->drive.boost);
	}
	if (circuits & NJU66XX_VR) {
		drm_gram_wait(gram, ST7541_CONVERTER_MS * NSEC_PER_MSEC);
		drm_gram_command(gram, NJU66XX_POWER_CONTROL | (circuits & ~NJU66XX_VF));
		drm_gram_wait(gram, ST7541_REGULATOR_MS * NSEC_PER_MSEC);
	}
	drm_gram_command(gram, NJU66XX_POWER_CONTROL | circuits);
}

static void st7541_start(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;
	const bool external_levels = !nju->regs[NJU66XX_POWER_CONTROL];

	/* Figure 26 loads the registers in power save. */
	if (external_levels)
		drm_gram_command(gram, NJU66XX_POWER_SAVE_ON);
	st7541_send_modes(gram);
	nju66xx_load(gram);
	st7541_start_supply(gram);
	if (external_levels)
		drm_gram_command(gram, NJU66XX_POWER_SAVE_OFF);

	/* Assumed: the levels settle as fast as the regulator. */
	drm_gram_wait(gram, ST7541_REGULATOR_MS * NSEC_PER_MSEC);
}

static void st7541_power_on(struct drm_gram *gram)
{
	st7541_reset(gram);
	if (nju66xx_has_margins(gram))
		nju66xx_clear(gram);
	st7541_start(gram);
}

static void st7541_set_drive(struct drm_gram *gram)
{
	nju66xx_wake(gram);
	st7541_start(gram);
}

static bool st7541_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	if (step)
		return nju66xx_restore(gram, step - 1, running);

	st7541_send_modes(gram);
	return true;
}

static const struct drm_gram_funcs st7541_funcs = {
	.setup = st7541_setup,
	.resync = nju66xx_resync,
	.wake = nju66xx_wake,
	.identify = st7541_identify,
	.power_on = st7541_power_on,
	.display_on = nju66xx_display_on,
	.power_off = nju66xx_power_off,
	.write = nju66xx_write,
	.scroll = nju66xx_scroll,
	.set_contrast = nju66xx_set_contrast,
	.check = nju66xx_check,
	.restore = st7541_restore,
	.display_off = nju66xx_display_off,
	.fit_area = nju66xx_fit_area,
	.set_drive = st7541_set_drive,
};

/* Figures 29 to 32: period, active, idle, address set-up and hold, data set-up and hold */
static const struct drm_gram_timing st7541_timings[] = {
	{ DRM_GRAM_SPI_LENGTH_PREFIX, 1800000, { 200, 0, 0, 40, 100 } },
	{ DRM_GRAM_SPI_LENGTH_PREFIX, 2700000, { 100, 0, 0, 30, 60 } },
	{ DRM_GRAM_SPI_LENGTH_PREFIX, 3300000, { 50, 0, 0, 20, 40 } },
	{ DRM_GRAM_SPI_4LINE, 1800000, { 200, 0, 0, 60, 100 } },
	{ DRM_GRAM_SPI_4LINE, 2700000, { 100, 0, 0, 30, 60 } },
	{ DRM_GRAM_SPI_4LINE, 3300000, { 50, 0, 0, 20, 40 } },
	{ DRM_GRAM_8080, 1800000, { 640, 360, 280, 0, 0, 80, 30 }, { 640, 360, 280, 0, 0, 240 } },
	{ DRM_GRAM_8080, 2700000, { 400, 220, 180, 0, 0, 40, 15 }, { 400, 220, 180, 0, 0, 140 } },
	{ DRM_GRAM_8080, 3300000, { 240, 80, 80, 0, 0, 40, 10 }, { 240, 140, 80, 0, 0, 70 } },
	{ DRM_GRAM_6800, 1800000, { 640, 280, 360, 0, 0, 80, 30 }, { 640, 280, 360, 0, 0, 240 } },
	{ DRM_GRAM_6800, 2700000, { 400, 180, 220, 0, 0, 40, 15 }, { 400, 180, 220, 0, 0, 140 } },
	{ DRM_GRAM_6800, 3300000, { 240, 80, 80, 0, 0, 40, 10 }, { 240, 140, 80, 0, 0, 70 } },
};

static const struct drm_gram_chip st7541_chip = {
	.funcs = &st7541_funcs,
	.priv_size = sizeof(struct nju66xx),
	.width = NJU66XX_SIZE,
	.height = NJU66XX_SIZE,
	.formats = BIT(DRM_GRAM_GRAY2_PAGES),
	.set_is_dark = true,
	.addressing = DRM_GRAM_ROW,
	.timings = st7541_timings,
	.num_timings = ARRAY_SIZE(st7541_timings),
	.bus_widths = 8,
	.serial_code = NJU66XX_DATA_LENGTH,
	.min_vcc_uv = 1800000,
	.max_vcc_uv = ST7541_MAX_VDD_MV * 1000,
	.reset_us = ST7541_RESET_US,
};

module_drm_gram_driver("sitronix", "st7541", st7541_chip);

MODULE_DESCRIPTION("Sitronix ST7541 DRM driver");
MODULE_LICENSE("GPL");
