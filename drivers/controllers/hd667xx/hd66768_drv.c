// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Hitachi HD66768, a 104x84 color STN controller
 *
 * The LCD supply, from VciL to the drive voltage V1:
 *
 *   VciL --VC--> Vci1 --x2--> Vci2 --BT--> VLPS, which feeds the amplifiers
 *   VREFLCD --VR--> VREFH --CT--> V1 --BS--> V2 to V5
 */

#include <linux/kernel.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_gram_fields.h>

#include "hd667xx.h"

#define HD66768_WIDTH			104
#define HD66768_HEIGHT			84

/* Driver output control */
#define   HD66768_CSFT			BIT(10)
#define   HD66768_CMS			BIT(9)
#define   HD66768_SGS			BIT(8)
#define   HD66768_4L			BIT(5)
/* Power control 1 */
#define   HD66768_BS			GENMASK(13, 11)
#define   HD66768_BT			GENMASK(9, 8)
/* Entry mode */
#define   HD66768_SPR_4096		BIT(14)
#define   HD66768_SPR_256		BIT(15)

#define HD66768_CONTRAST		0x04	/* its setting lacks CT */
#define   HD66768_VRCNT			BIT(13)
#define   HD66768_VR			GENMASK(12, 8)
#define   HD66768_VRON			BIT(7)
#define   HD66768_CT_MAX		127
#define HD66768_POWER_2			0x0c
#define   HD66768_VC_LOWEST		6
#define   HD66768_VC_EXTERNAL		7
#define HD66768_PALETTE			0x30
#define HD66768_PALETTE_END		0x37
#define HD66768_EEPROM_1		0x40
#define   HD66768_TE			BIT(12)
#define   HD66768_OP_READ		BIT(9)
#define HD66768_EEPROM_3		0x42
#define   HD66768_DPM			BIT(8)

/* Assumed: the supply settles in the time that related chips take. */
#define HD66768_SUPPLY_MS		100

#define HD66768_MIN_VCI1_MV		2500
#define HD66768_MAX_VCI1_MV		2750

struct hd66768 {
	struct hd667xx hd;
	/* Pairs of an EEPROM address and the register that it is for */
	u32 eeprom[2 * 10];
	unsigned int eeprom_cells;
};

static const struct drm_gram_field hd66768_scan_fields[] = {
	{ "hit,common-scan-form", HD667XX_DRIVER_OUTPUT, HD66768_CSFT },
	{ "hit,quadruple-height", HD667XX_DRIVER_OUTPUT, HD66768_4L },
};

/* Tables 8 to 10 */
static const u32 hd66768_boosts[] = { 6, 4, 5, 3 };

static const struct drm_gram_field hd66768_supply_fields[] = {
	{ "hit,bias", HD667XX_POWER_1, HD66768_BS,
	  DRM_GRAM_STRING("1/11", "1/10", "1/9", "1/8", "1/7", "1/6", "1/5", "1/4") },
	{ "hit,boost", HD667XX_POWER_1, HD66768_BT, .def = 5,
	  .choices = hd66768_boosts, .count = ARRAY_SIZE(hd66768_boosts) },
	{ "hit,boost-divider", HD667XX_POWER_1, HD667XX_DC,
	  DRM_GRAM_CHOICE(32, 32, 28, 24, 20, 16, 12, 8, 4) },
	{ "hit,amplifier-current", HD667XX_POWER_1, HD667XX_AP, DRM_GRAM_NUMBER(1, 7, 3) },
};

/* Tables 14 and 15 */
static const char * const hd66768_regulator_ratios[] = {
	"2.0", "2.3", "2.7", "3.0", "3.3", "3.7", "4.0", "4.3",
	"4.7", "5.0", "5.3", "5.7", "6.0", "6.3", "6.7", "7.0",
	"2.5", "3.0", "3.5", "4.0", "4.5", "5.0", "5.5", "6.0",
	"6.5", "7.0", "7.5", "8.0", "8.5", "9.0", "9.5", "10.0",
};

/* The same ratios rise in thirds, and then in halves. */
static unsigned int hd66768_vrefh(unsigned int vref, unsigned int vr)
{
	unsigned int tenths = vr < 16 ? DIV_ROUND_CLOSEST(10 * (vr + 6), 3) : 5 * (vr - 11);

	return DIV_ROUND_UP(vref * tenths, 10);
}

/*
 * Four commons show each RAM line. It is assumed that the screen registers
 * then count RAM lines, as the duty does.
 */
static void hd66768_quadruple(struct drm_gram *gram)
{
	unsigned int i;

	for (i = 0; i < gram->num_sections; i++) {
		struct drm_gram_section *section = &gram->sections[i];

		if (section->ram.y1 % 4 || section->ram.y2 % 4)
			drm_gram_refuse(gram,
					"hit,quadruple-height: a screen of %d lines from line %d; both must be multiples of 4",
					drm_rect_height(&section->ram), section->ram.y1);
		section->ram.y1 /= 4;
		section->ram.y2 /= 4;
		section->y /= 4;
	}
}

static void hd66768_setup_scan(struct drm_gram *gram)
{
	/* Table 7, by NL */
	static const u32 duties[] = { 8, 16, 24, 32, 40, 48, 56, 64, 72, 80, 84 };
	unsigned int lines = hd667xx_get_screens(gram);
	u16 *regs = hd667xx_regs(gram);
	unsigned int nl, duty, n;

	drm_gram_get_fields(gram, hd66768_scan_fields, ARRAY_SIZE(hd66768_scan_fields), regs);
	if (regs[HD667XX_DRIVER_OUTPUT] & HD66768_4L) {
		if (regs[HD667XX_DRIVER_OUTPUT] & HD66768_CSFT)
			drm_gram_refuse(gram,
					"hit,quadruple-height: not allowed with hit,common-scan-form");
		hd66768_quadruple(gram);
		lines = DIV_ROUND_UP(lines, 4);
	}

	nl = drm_gram_get_choice(gram, "hit,duty", duties, ARRAY_SIZE(duties), (lines - 1) / 8);
	duty = duties[nl];
	if (duty < lines)
		drm_gram_refuse(gram, "hit,duty: %u is less than the %u lines of the screens",
				duty, lines);
	regs[HD667XX_DRIVER_OUTPUT] |= FIELD_PREP(HD66768_CMS, gram->reverse_commons) |
				       FIELD_PREP(HD66768_SGS, gram->reverse_segments) |
				       FIELD_PREP(HD667XX_NL, nl);

	n = hd667xx_get_inversion(gram, 2);
	drm_gram_check_inversion(gram, "hit,inversion-lines", n, duty, "hit,inversion-eor",
				 regs[HD667XX_WAVEFORM] & HD667XX_EOR);

	/* Tables 45 and 18 */
	hd667xx_get_frame_rate(gram, 140000, 315000, 25, duty);
}

/* Choose VC, and return the least that Vci1 can then be, in mV. */
static unsigned int hd66768_get_vci1(struct drm_gram *gram, unsigned int boost)
{
	/* Table 12 */
	static const char * const names[] = {
		"1.00", "0.965", "0.917", "0.873", "0.833", "0.797", "0.764", "external",
	};
	static const u16 ratios[] = { 1000, 965, 917, 873, 833, 797, 764 };
	unsigned int vci = hd667xx_get_vci(gram, 3600);
	unsigned int vc = vci ? 0 : HD66768_VC_LOWEST;
	unsigned int vci1;

	while (vc < HD66768_VC_LOWEST && vci * ratios[vc] > HD66768_MAX_VCI1_MV * 1000)
		vc++;
	vc = drm_gram_get_string(gram, "hit,vci1-ratio", names, ARRAY_SIZE(names), vc);
	hd667xx_regs(gram)[HD66768_POWER_2] = vc;

	if (!vci && !device_property_present(gram->dev, "hit,vci1-ratio"))
		return HD667XX_MIN_VCI_MV * ratios[HD66768_VC_LOWEST] / 1000;
	if (!vci || vc == HD66768_VC_EXTERNAL)
		return HD66768_MIN_VCI1_MV;

	/* Section 26, cautions 1 and 2. A Vci1 in range keeps VLPS in range too. */
	vci1 = vci * ratios[vc] / 1000;
	if (vci1 < HD66768_MIN_VCI1_MV || vci1 > HD66768_MAX_VCI1_MV)
		drm_gram_refuse(gram,
				"hit,vci1-ratio: %s x %u mV makes Vci1 %u mV and VLPS %u mV; 2500 to 2750 mV and at most 17000 mV are allowed",
				names[vc], vci, vci1, vci1 * boost);

	return vci1;
}

/*
 * Section 26, cautions 3 to 5: V4, V1 and V3 stay 1 V under Vci2, and 0.5 and
 * 3 V under VLPS. Caution 3 is assumed to be misprinted, as no setting meets it.
 */
static unsigned int hd66768_v1_limit(unsigned int vci1, unsigned int boost, unsigned int bias)
{
	return min3((2 * vci1 - 1000) * bias / 2, boost * vci1 - 500,
		    (boost * vci1 - 3000) * bias / (bias - 2));
}

/* Table 41: CT is in series with the ladder, which is assumed to be @bias x R. */
static unsigned int hd66768_v1(unsigned int vrefh, unsigned int bias, unsigned int ct)
{
	return DIV_ROUND_UP(vrefh * 20 * bias, 20 * bias + HD66768_CT_MAX - ct);
}

/* Choose the source of VREFLCD, and return its voltage in mV. */
static unsigned int hd66768_get_reference(struct drm_gram *gram, unsigned int vci1)
{
	/* R04h: it stays under Vci2; the internal one is 3.0 V. */
	u32 uv = drm_gram_get_u32(gram, "hit,reference-microvolt", 500000, 2000 * vci1 - 1, 0);
	u16 *regs = hd667xx_regs(gram);

	if (drm_gram_get_bool(gram, "hit,thermistor"))
		regs[HD66768_CONTRAST] = HD66768_VRON;
	else if (!uv)
		regs[HD66768_CONTRAST] = HD66768_VRON | HD66768_VRCNT;

	return uv ? DIV_ROUND_UP(uv, 1000) : 3000;
}

static void hd66768_setup_contrast(struct drm_gram *gram, unsigned int vci1, unsigned int boost,
				   unsigned int bias)
{
	unsigned int vref = hd66768_get_reference(gram, vci1);
	unsigned int i, vr = 0, vrefh, limit;
	unsigned int ct = HD66768_CT_MAX;

	/* By default, the highest ratio that allows every contrast at every Vci1. */
	limit = hd66768_v1_limit(min_t(unsigned int, vci1, HD66768_MIN_VCI1_MV), boost, bias);
	for (i = 0; i < ARRAY_SIZE(hd66768_regulator_ratios); i++) {
		vrefh = hd66768_vrefh(vref, i);
		if (vrefh > hd66768_vrefh(vref, vr) && vrefh < limit)
			vr = i;
	}
	vr = drm_gram_get_string(gram, "hit,regulator-ratio", hd66768_regulator_ratios,
				 ARRAY_SIZE(hd66768_regulator_ratios), vr);
	hd667xx_regs(gram)[HD66768_CONTRAST] |= FIELD_PREP(HD66768_VR, vr);

	vrefh = hd66768_vrefh(vref, vr);
	limit = hd66768_v1_limit(vci1, boost, bias);
	while (ct && hd66768_v1(vrefh, bias, ct) >= limit)
		ct--;

	gram->max_contrast = ct;
	gram->contrast = drm_gram_get_u32(gram, "hit,contrast", 0, HD66768_CT_MAX, min(ct, 64U));
	if (hd66768_v1(vrefh, bias, gram->contrast) >= limit)
		drm_gram_refuse(gram,
				"%s: contrast %u and ratio %s make V1 %u mV; with VLPS %u mV and 1/%u bias it must be under %u mV",
				ct ? "hit,contrast" : "hit,regulator-ratio", gram->contrast,
				hd66768_regulator_ratios[vr],
				hd66768_v1(vrefh, bias, gram->contrast),
				vci1 * boost, bias, limit);

	/* The datasheet states no limit, but an amplifier cannot pass its supply. */
	if (!gram->error && vrefh > vci1 * boost)
		dev_warn(gram->dev,
			 "hit,regulator-ratio: %s asks for a VREFH of %u mV from a VLPS of %u mV; lower it, and raise hit,contrast\n",
			 hd66768_regulator_ratios[vr], vrefh, vci1 * boost);
}

static void hd66768_setup_supply(struct drm_gram *gram)
{
	/* Table 40, by NL */
	static const u8 best_bs[] = { 7, 6, 5, 4, 3, 3, 2, 2, 1, 1, 0 };
	u16 *regs = hd667xx_regs(gram);
	unsigned int nl = FIELD_GET(HD667XX_NL, regs[HD667XX_DRIVER_OUTPUT]);
	unsigned int bias, boost, vci1;

	regs[HD667XX_POWER_1] = FIELD_PREP(HD66768_BS, best_bs[nl]);
	drm_gram_get_fields(gram, hd66768_supply_fields, ARRAY_SIZE(hd66768_supply_fields), regs);
	bias = 11 - FIELD_GET(HD66768_BS, regs[HD667XX_POWER_1]);
	boost = hd66768_boosts[FIELD_GET(HD66768_BT, regs[HD667XX_POWER_1])];

	/* After a refusal Vci1 may be too low to calculate with. */
	vci1 = hd66768_get_vci1(gram, boost);
	if (!gram->error)
		hd66768_setup_contrast(gram, vci1, boost, bias);
}

/* Table 2: VLPS and V1 to V5 come from outside, and AP stays 0. */
static void hd66768_external_supply(struct drm_gram *gram)
{
	drm_gram_forbid(gram,
			DRM_GRAM_NAMES("hit,bias", "hit,boost", "hit,boost-divider",
				       "hit,amplifier-current", "hit,vci1-ratio",
				       "hit,regulator-ratio", "hit,reference-microvolt",
				       "hit,thermistor", "hit,contrast"),
			"not allowed with hit,external-lcd-power");
	hd667xx_regs(gram)[HD66768_POWER_2] = HD66768_VC_EXTERNAL;
}

static void hd66768_setup_eeprom(struct drm_gram *gram)
{
	static const char name[] = "hit,eeprom-registers";
	struct hd66768 *priv = gram->priv;
	int cells = device_property_count_u32(gram->dev, name);
	int i;

	cells = clamp_t(int, round_up(cells, 2), 2, ARRAY_SIZE(priv->eeprom));
	if (!drm_gram_get_array(gram, name, 0, 63, priv->eeprom, cells))
		return;

	priv->eeprom_cells = cells;
	for (i = 0; i < cells; i += 2) {
		u32 index = priv->eeprom[i + 1];

		/* CT cannot be written without VR, which cannot be read back. */
		if (index == HD66768_CONTRAST)
			gram->max_contrast = 0;
		else if (index != HD66768_POWER_2 &&
			 (index < HD66768_PALETTE || index > HD66768_PALETTE_END))
			drm_gram_refuse(gram,
					"%s: register 0x%02x; 0x04, 0x0c and 0x30 to 0x37 are allowed",
					name, index);
	}
}

static int hd66768_setup(struct drm_gram *gram)
{
	/* As after a reset */
	u32 palette[] = { 0, 3, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 19, 22, 25 };
	u16 *regs = hd667xx_regs(gram);

	if (gram->format == DRM_GRAM_RGB444)
		regs[HD667XX_ENTRY_MODE] = HD66768_SPR_4096;
	else if (gram->format == DRM_GRAM_RGB332)
		regs[HD667XX_ENTRY_MODE] = HD66768_SPR_256;
	hd667xx_setup_ram(gram, HD66768_WIDTH, true);
	hd66768_setup_scan(gram);

	if (drm_gram_get_bool(gram, "hit,external-lcd-power"))
		hd66768_external_supply(gram);
	else
		hd66768_setup_supply(gram);

	drm_gram_get_array(gram, "hit,palette", 0, 25, palette, ARRAY_SIZE(palette));
	hd667xx_put_pairs(gram, HD66768_PALETTE, palette, ARRAY_SIZE(palette));
	hd66768_setup_eeprom(gram);
	if (!device_property_present(gram->dev, "hit,eeprom-registers"))
		gram->relight_ms = HD66768_SUPPLY_MS;

	return 0;
}

static int hd66768_identify(struct drm_gram *gram)
{
	/* The text on R00h has the first, and the list of instructions the second. */
	return hd667xx_identify(gram, 0x0768, 0x0766);
}

static void hd66768_set_contrast(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);

	hd667xx_set(gram, HD66768_CONTRAST, regs[HD66768_CONTRAST] | gram->contrast);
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
}

static void hd66768_power_on(struct drm_gram *gram)
{
	hd667xx_set(gram, HD667XX_DISPLAY, 0);
	hd667xx_set(gram, HD667XX_POWER_1, 0);
	hd667xx_load(gram);
	hd667xx_send_range(gram, HD66768_PALETTE, HD66768_PALETTE_END);
	hd66768_set_contrast(gram);
	hd667xx_send(gram, HD66768_POWER_2);
	hd66768_load_eeprom(gram);

	hd667xx_send(gram, HD667XX_POWER_1);
	hd667xx_wait_ms(gram, HD66768_SUPPLY_MS);
}

static void hd66768_display_on(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);

	hd667xx_set(gram, HD667XX_DISPLAY, regs[HD667XX_DISPLAY] | HD667XX_D1 | HD667XX_D0);
}

static void hd66768_power_off(struct drm_gram *gram)
{
	hd667xx_set(gram, HD667XX_DISPLAY, 0);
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
