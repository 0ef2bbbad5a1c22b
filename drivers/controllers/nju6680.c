// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the New Japan Radio NJU6680, a 128x128 gray STN controller
 *
 * Numbers in brackets are sections of its datasheet.
 */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/time64.h>

#include <drm/drm_gram.h>

/* Table 3. The low bits of an instruction hold its operand... */
#define NJU6680_COLUMN_LSB		0x00
#define NJU6680_COLUMN_MSB		0x10
#define NJU6680_RESISTOR_RATIO		0x20
#define NJU6680_POWER_CONTROL		0x28
#define   NJU6680_VC			BIT(2)
#define   NJU6680_VR			BIT(1)
#define   NJU6680_VF			BIT(0)
#define NJU6680_LCD_BIAS		0x50
#define NJU6680_BOOST_LEVEL		0x64
#define NJU6680_FRC_PWM			0x90
#define   NJU6680_FRC			BIT(2)
#define   NJU6680_PWM			GENMASK(1, 0)
#define NJU6680_ADC_SELECT		0xa0
#define NJU6680_ENTIRE_DISPLAY_OFF	0xa4
#define NJU6680_REVERSE_DISPLAY_OFF	0xa6
#define NJU6680_POWER_SAVE_ON		0xa9
#define NJU6680_OSCILLATOR_ON		0xab
#define NJU6680_DISPLAY_OFF		0xae
#define NJU6680_DISPLAY_ON		0xaf
#define NJU6680_PAGE_ADDRESS		0xb0
#define NJU6680_COM_SCAN		0xc0
#define   NJU6680_COM_REVERSE		BIT(3)
#define NJU6680_POWER_SAVE_OFF		0xe1
#define NJU6680_N_LINE_OFF		0xe4
#define NJU6680_GRAY_SCALE_MODE		0xee
#define NJU6680_BLACK_WHITE_MODE	0xef
/* ...or, for these, the next byte does. */
#define NJU6680_INITIAL_LINE		0x40
#define NJU6680_INITIAL_COM0		0x44
#define NJU6680_DUTY			0x48
#define NJU6680_N_LINE			0x4c
#define NJU6680_CONTRAST		0x81
#define NJU6680_PALETTE			0x88
#define NJU6680_DATA_LENGTH		0xe8

#define NJU6680_SIZE			128
#define NJU6680_MIN_DUTY		16
#define NJU6680_GRAYS			4
#define NJU6680_MAX_FRAMES		4
#define NJU6680_MAX_CONTRAST		63
#define NJU6680_RESET_CONTRAST		32

#define NJU6680_MIN_VDD_MV		2200
#define NJU6680_MAX_VDD_MV		3600
#define NJU6680_MAX_VCI_MV		4000
#define NJU6680_MAX_VOUT_MV		18000
#define NJU6680_MIN_V0_MV		6000
#define NJU6680_MAX_V0_MV		15000

struct nju6680 {
	unsigned int com0;
	unsigned int duty;
	unsigned int bias;		/* 1/n */
	unsigned int boost;
	unsigned int inversion_lines;
	u8 circuits;			/* VC, VR and VF */
	u8 ratio;
	u8 frc_pwm;
	u8 palette[NJU6680_GRAYS][NJU6680_MAX_FRAMES / 2];

	/* What the chip holds; the addresses are -1 if unknown */
	int page;
	int column;
	bool contrast_cut;
};

static void nju6680_resync(struct drm_gram *gram)
{
	struct nju6680 *nju = gram->priv;
	/* Harmless as an instruction, and valid as the operand of any that waits for one */
	u8 filler = NJU6680_COLUMN_MSB;

	/* Under a running regulator, the low six bits must also be a safe contrast. */
	if (nju->contrast_cut) {
		if (gram->min_contrast <= (NJU6680_COLUMN_MSB | 7))
			filler = gram->min_contrast;
		else if (gram->max_contrast >= (NJU6680_PAGE_ADDRESS & NJU6680_MAX_CONTRAST))
			filler = NJU6680_PAGE_ADDRESS | gram->max_contrast;
		else
			filler = NJU6680_POWER_SAVE_OFF;
	}

	drm_gram_command(gram, filler);
	/* If it was taken for a data length, the rise of CS ends the run [4-3]. */
	drm_gram_wait(gram, 0);

	if (!gram->error)
		nju->contrast_cut = false;
	nju->page = -1;
	nju->column = -1;
}

static void nju6680_wake(struct drm_gram *gram)
{
	/* Leaving power save would bring back whatever ran before it. */
	drm_gram_command(gram, NJU6680_DISPLAY_OFF);
	drm_gram_command(gram, NJU6680_POWER_CONTROL);
	drm_gram_command(gram, NJU6680_POWER_SAVE_OFF);
}

static int nju6680_identify(struct drm_gram *gram)
{
	u8 status;

	/* BUSY, ON and RES are clear by now, and the other bits always are. */
	if (drm_gram_read(gram, false, &status, 1) && status)
		return dev_err_probe(gram->dev, -ENODEV,
				     "status reads 0x%02x; an NJU6680 answers 0x00\n", status);

	return 0;
}

static void nju6680_address(struct drm_gram *gram, int page, int column)
{
	struct nju6680 *nju = gram->priv;

	if (page != nju->page)
		drm_gram_command(gram, NJU6680_PAGE_ADDRESS | page);
	/* It takes both halves to establish a column [1-4]. */
	if (column != nju->column)
		drm_gram_command(gram, NJU6680_COLUMN_MSB | column >> 4,
				 NJU6680_COLUMN_LSB | (column & 0xf));

	nju->page = page;
	nju->column = column;
}

static void nju6680_write(struct drm_gram *gram, const struct drm_rect *region)
{
	struct nju6680 *nju = gram->priv;

	nju6680_address(gram, region->y1, region->x1);
	drm_gram_write_pixels(gram, region);
	nju->column = region->x2 % NJU6680_SIZE;
}

static void nju6680_scroll(struct drm_gram *gram, unsigned int lines)
{
	struct nju6680 *nju = gram->priv;

	drm_gram_command(gram, NJU6680_INITIAL_LINE, (nju->com0 + lines) % NJU6680_SIZE);
}

static void nju6680_set_contrast(struct drm_gram *gram)
{
	struct nju6680 *nju = gram->priv;

	/* Sent on its own, so that nju6680_resync() knows which instruction was cut. */
	drm_gram_wait(gram, 0);
	if (gram->error)
		return;

	drm_gram_command(gram, NJU6680_CONTRAST, gram->contrast);
	drm_gram_wait(gram, 0);
	nju->contrast_cut = gram->error;
}

static void nju6680_set_mode(struct drm_gram *gram)
{
	static const u8 white[16];
	unsigned int page, i;

	drm_gram_command(gram, NJU6680_GRAY_SCALE_MODE);
	if (gram->format == DRM_GRAM_GRAY2_PAGES)
		return;

	/* The RAM must be initialised before the mode changes [6-1]. */
	for (page = 0; page < NJU6680_SIZE / 8; page++) {
		nju6680_address(gram, page, 0);
		for (i = 0; i < 2 * NJU6680_SIZE; i += sizeof(white))
			drm_gram_write(gram, true, white, sizeof(white));
	}
	drm_gram_command(gram, NJU6680_BLACK_WHITE_MODE);
}

/* Assumed: the order and the waits are those used with the S6B0741 and ST7541. */
static void nju6680_power_on(struct drm_gram *gram)
{
	struct nju6680 *nju = gram->priv;
	unsigned int i, circuit, running = 0;

	nju6680_set_mode(gram);
	drm_gram_command(gram, NJU6680_N_LINE_OFF);
	drm_gram_command(gram, NJU6680_DUTY, nju->duty);
	if (nju->inversion_lines)
		drm_gram_command(gram, NJU6680_N_LINE, nju->inversion_lines - 2);
	drm_gram_command(gram, NJU6680_INITIAL_COM0, nju->com0);
	drm_gram_command(gram, NJU6680_ADC_SELECT | gram->reverse_segments);
	drm_gram_command(gram, NJU6680_COM_SCAN |
			 FIELD_PREP(NJU6680_COM_REVERSE, gram->reverse_commons));
	drm_gram_command(gram, NJU6680_ENTIRE_DISPLAY_OFF);
	drm_gram_command(gram, NJU6680_REVERSE_DISPLAY_OFF);

	drm_gram_command(gram, NJU6680_OSCILLATOR_ON);
	drm_gram_command(gram, NJU6680_BOOST_LEVEL | (nju->boost - 3));
	drm_gram_command(gram, NJU6680_RESISTOR_RATIO | nju->ratio);
	drm_gram_command(gram, NJU6680_CONTRAST, gram->contrast);
	drm_gram_command(gram, NJU6680_LCD_BIAS | (nju->bias - 5));

	/* The reset palette shows black as white (table 13). */
	drm_gram_command(gram, NJU6680_FRC_PWM | nju->frc_pwm);
	for (i = 0; i < sizeof(nju->palette); i++)
		drm_gram_command(gram, NJU6680_PALETTE | i, nju->palette[i / 2][i % 2]);

	/* Converter, regulator, followers: each settles before the next loads it. */
	for (circuit = NJU6680_VC; circuit; circuit >>= 1) {
		if (!(nju->circuits & circuit))
			continue;
		running |= circuit;
		drm_gram_command(gram, NJU6680_POWER_CONTROL | running);
		drm_gram_wait(gram, (circuit == NJU6680_VF ? 10 : 200) * NSEC_PER_MSEC);
	}
}

static void nju6680_display_on(struct drm_gram *gram)
{
	drm_gram_command(gram, NJU6680_DISPLAY_ON);
}

static void nju6680_power_off(struct drm_gram *gram)
{
	drm_gram_command(gram, NJU6680_DISPLAY_OFF);
	drm_gram_command(gram, NJU6680_POWER_SAVE_ON);
}

static void nju6680_setup_scan(struct drm_gram *gram)
{
	static const char * const biases[] = {
		[5] = "1/5", "1/6", "1/7", "1/8", "1/9", "1/10", "1/11", "1/12",
	};
	struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	struct nju6680 *nju = gram->priv;
	unsigned int lines;

	nju->duty = max(drm_rect_height(&glass), NJU6680_MIN_DUTY);
	nju->com0 = min_t(unsigned int, glass.y1, NJU6680_SIZE - nju->duty);

	/* The best bias is 1 / (1 + sqrt(duty)) [3-8]; this rounds to the nearest. */
	nju->bias = 1 + (int_sqrt(4 * nju->duty) + 1) / 2;
	nju->bias = drm_gram_get_string(gram, "njr,bias", biases, ARRAY_SIZE(biases), nju->bias);

	/* The datasheet names half the duty. Assumed: any even number of inversions is as bad. */
	lines = drm_gram_get_u32(gram, "njr,inversion-lines", 3, 33, 0);
	if (lines && !(nju->duty % (2 * lines)))
		drm_gram_refuse(gram,
				"njr,inversion-lines: %u at 1/%u duty puts DC on the glass; the duty must not be an even multiple of it",
				lines, nju->duty);
	nju->inversion_lines = lines;

	/* A resistor sets it; 270 kOhm gives 165 Hz. Assumed: at any duty. */
	gram->frame_millihz = 1000 * drm_gram_get_u32(gram, "njr,frame-rate-hz", 30, 300, 165);
}

static void nju6680_setup_grays(struct drm_gram *gram)
{
	static const u32 pwm_levels[] = { 9, 12, 15 };
	u32 widths[NJU6680_GRAYS * NJU6680_MAX_FRAMES];
	struct nju6680 *nju = gram->priv;
	unsigned int frames, pwm, i;

	frames = drm_gram_get_u32(gram, "njr,frc-frames", 3, NJU6680_MAX_FRAMES, 4);
	pwm = drm_gram_get_choice(gram, "njr,pwm-levels", pwm_levels, ARRAY_SIZE(pwm_levels), 0);
	nju->frc_pwm = FIELD_PREP(NJU6680_FRC, frames == 3) | FIELD_PREP(NJU6680_PWM, pwm + 1);

	for (i = 0; i < NJU6680_GRAYS * frames; i++)
		widths[i] = i / frames * pwm_levels[pwm] / (NJU6680_GRAYS - 1);
	drm_gram_get_array(gram, "njr,palette", 0, pwm_levels[pwm], widths, NJU6680_GRAYS * frames);

	for (i = 0; i < NJU6680_GRAYS * frames; i++)
		nju->palette[i / frames][i % frames / 2] |= widths[i] << (i % frames % 2 * 4);
}

/* Equations 1 and 2 [3-2], from V0 at the highest contrast */
static unsigned int nju6680_v0_mv(unsigned int full_mv, unsigned int contrast)
{
	return DIV_ROUND_UP(full_mv * (210 - (NJU6680_MAX_CONTRAST - contrast)), 210);
}

/* Returns V0 at the highest contrast. The default keeps that under @aim_mv if it can. */
static unsigned int nju6680_setup_regulator(struct drm_gram *gram, unsigned int aim_mv)
{
	static const char * const ratios[] = {
		"2.3", "3.0", "3.7", "4.4", "5.1", "5.8", "6.5", "7.2",
	};
	struct nju6680 *nju = gram->priv;
	unsigned int vref_mv, ratio;
	u32 ohms[2];

	vref_mv = drm_gram_get_u32(gram, "njr,reference-microvolt", 2000000,
				   gram->vcc_uv ?: NJU6680_MAX_VDD_MV * 1000, 2100000) / 1000;

	if (drm_gram_get_array(gram, "njr,regulator-resistors-ohms", 10000, 10000000, ohms, 2)) {
		if (device_property_present(gram->dev, "njr,regulator-ratio"))
			drm_gram_refuse(gram,
					"njr,regulator-ratio: not allowed with njr,regulator-resistors-ohms");
		return div_u64(mul_u32_u32(vref_mv, ohms[0] + ohms[1]), ohms[0]);
	}

	/* Table 7 is 2.3 and steps of 0.7. */
	for (ratio = ARRAY_SIZE(ratios) - 1; ratio; ratio--)
		if (vref_mv * (23 + 7 * ratio) / 10 <= aim_mv)
			break;
	nju->ratio = drm_gram_get_string(gram, "njr,regulator-ratio", ratios, ARRAY_SIZE(ratios),
					 ratio);

	return vref_mv * (23 + 7 * nju->ratio) / 10;
}

/* The converter's output lies between @low_mv and @high_mv. */
static void nju6680_setup_contrast(struct drm_gram *gram, unsigned int low_mv, unsigned int high_mv)
{
	unsigned int limit_mv = min_t(unsigned int, high_mv, NJU6680_MAX_V0_MV);
	struct nju6680 *nju = gram->priv;
	int min = 0, max = NJU6680_MAX_CONTRAST;
	unsigned int full_mv, mv;

	/* Assumed: common STN glass turns dark below 3 V plus a volt for each step of bias. */
	full_mv = nju6680_setup_regulator(gram, min3(low_mv, limit_mv, 3000 + 1000 * nju->bias));

	while (min <= max && nju6680_v0_mv(full_mv, min) < NJU6680_MIN_V0_MV)
		min++;
	while (min <= max && nju6680_v0_mv(full_mv, max) > limit_mv)
		max--;
	if (min > max) {
		drm_gram_refuse(gram, "%s: V0 is %u to %u mV; %u to %u mV is allowed",
				device_property_present(gram->dev, "njr,regulator-resistors-ohms") ?
				"njr,regulator-resistors-ohms" : "njr,regulator-ratio",
				nju6680_v0_mv(full_mv, 0), full_mv, NJU6680_MIN_V0_MV, limit_mv);
		return;
	}

	gram->min_contrast = min;
	gram->max_contrast = max;
	gram->contrast = drm_gram_get_u32(gram, "njr,contrast", 0, NJU6680_MAX_CONTRAST,
					  clamp(NJU6680_RESET_CONTRAST, min, max));
	mv = nju6680_v0_mv(full_mv, gram->contrast);
	if (mv < NJU6680_MIN_V0_MV || mv > limit_mv)
		drm_gram_refuse(gram,
				"njr,contrast: %u makes V0 %u mV; %u to %u mV is allowed, which is %d to %d",
				gram->contrast, mv, NJU6680_MIN_V0_MV, limit_mv, min, max);
}

static void nju6680_setup_converter(struct drm_gram *gram)
{
	unsigned int vci_mv = DIV_ROUND_UP(gram->vci_uv, 1000);
	struct nju6680 *nju = gram->priv;

	if (vci_mv && (vci_mv < NJU6680_MIN_VDD_MV || vci_mv > NJU6680_MAX_VCI_MV))
		drm_gram_refuse(gram, "vci-supply: %u mV; %u to %u mV is allowed",
				vci_mv, NJU6680_MIN_VDD_MV, NJU6680_MAX_VCI_MV);

	nju->boost = drm_gram_get_u32(gram, "njr,boost", 3, 6,
				      5 * vci_mv > NJU6680_MAX_VOUT_MV ? 4 : 5);
	if (nju->boost * vci_mv > NJU6680_MAX_VOUT_MV)
		drm_gram_refuse(gram, "njr,boost: %u x %u mV is %u mV; at most %u mV is allowed",
				nju->boost, vci_mv, nju->boost * vci_mv, NJU6680_MAX_VOUT_MV);
	if (nju->boost == 6 && vci_mv && gram->vci_uv < gram->vcc_uv)
		drm_gram_refuse(gram,
				"njr,boost: 6 from a VCI of %u mV; it needs at least VDD, %u mV",
				vci_mv, gram->vcc_uv / 1000);

	nju6680_setup_contrast(gram, nju->boost * (vci_mv ?: NJU6680_MIN_VDD_MV),
			       nju->boost * (vci_mv ?: NJU6680_MAX_VDD_MV));
}

static void nju6680_setup_supply(struct drm_gram *gram)
{
	/* Table 5: the further along the chain the board feeds in, the fewer circuits run. */
	static const char * const pins[] = {
		[NJU6680_VR | NJU6680_VF] = "vout",
		[NJU6680_VF] = "v0",
		[0] = "v0-v4",
	};
	static const char * const regulator[] = {
		"njr,contrast", "njr,regulator-ratio", "njr,regulator-resistors-ohms",
		"njr,reference-microvolt",
	};
	struct nju6680 *nju = gram->priv;
	unsigned int i;

	if (!drm_gram_get_bool(gram, "njr,external-lcd-power")) {
		if (device_property_present(gram->dev, "njr,external-lcd-input"))
			drm_gram_refuse(gram,
					"njr,external-lcd-input: only allowed with njr,external-lcd-power");
		nju->circuits = NJU6680_VC | NJU6680_VR | NJU6680_VF;
		nju6680_setup_converter(gram);
		return;
	}

	if (device_property_present(gram->dev, "njr,boost"))
		drm_gram_refuse(gram, "njr,boost: not allowed with njr,external-lcd-power");
	nju->boost = 3;
	nju->circuits = drm_gram_get_string(gram, "njr,external-lcd-input", pins, ARRAY_SIZE(pins),
					    NJU6680_VR | NJU6680_VF);
	if (nju->circuits & NJU6680_VR) {
		nju6680_setup_contrast(gram, NJU6680_MAX_VOUT_MV, NJU6680_MAX_VOUT_MV);
		return;
	}

	for (i = 0; i < ARRAY_SIZE(regulator); i++)
		if (device_property_present(gram->dev, regulator[i]))
			drm_gram_refuse(gram, "%s: not allowed with an external V0", regulator[i]);
}

static int nju6680_setup(struct drm_gram *gram)
{
	nju6680_setup_scan(gram);
	nju6680_setup_grays(gram);
	nju6680_setup_supply(gram);

	gram->ready_us = 1;	/* tR */
	/* One page: 256 bytes, or 128 in black and white [6-4] */
	gram->max_run = (gram->format == DRM_GRAM_GRAY2_PAGES ? 2 : 1) * NJU6680_SIZE;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 3, .turns = 2 };
	gram->scroll_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 1 };

	return 0;
}

static const struct drm_gram_funcs nju6680_funcs = {
	.setup = nju6680_setup,
	.resync = nju6680_resync,
	.wake = nju6680_wake,
	.identify = nju6680_identify,
	.power_on = nju6680_power_on,
	.display_on = nju6680_display_on,
	.power_off = nju6680_power_off,
	.write = nju6680_write,
	.scroll = nju6680_scroll,
	.set_contrast = nju6680_set_contrast,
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
	.priv_size = sizeof(struct nju6680),
	.width = NJU6680_SIZE,
	.height = NJU6680_SIZE,
	.formats = BIT(DRM_GRAM_GRAY2_PAGES) | BIT(DRM_GRAM_MONO_PAGES),
	.set_is_dark = true,
	.addressing = DRM_GRAM_ROW,
	.timings = nju6680_timings,
	.num_timings = ARRAY_SIZE(nju6680_timings),
	.bus_widths = 8,
	.serial_code = NJU6680_DATA_LENGTH,
	.min_vcc_uv = NJU6680_MIN_VDD_MV * 1000,
	.max_vcc_uv = NJU6680_MAX_VDD_MV * 1000,
	.reset_us = 10,		/* tRW */
};

module_drm_gram_driver("njr", "nju6680", nju6680_chip);

MODULE_DESCRIPTION("New Japan Radio NJU6680 DRM driver");
MODULE_LICENSE("GPL");
