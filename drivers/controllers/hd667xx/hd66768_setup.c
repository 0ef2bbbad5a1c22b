// SPDX-License-Identifier: GPL-2.0
/*
 * From the HD66768's properties to its registers. Tables are those of the datasheet.
 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/property.h>

#include <drm/drm_gram_fields.h>

#include "hd66768.h"

#define HD66768_DEFAULT_BOOST		5

static const struct drm_gram_field hd66768_scan_fields[] = {
	{ "hit,common-scan-form", HD667XX_DRIVER_OUTPUT, HD66768_CSFT },
	{ "hit,quadruple-height", HD667XX_DRIVER_OUTPUT, HD66768_4L },
};

/* Tables 8, 10 and 11 */
static const struct drm_gram_field hd66768_supply_fields[] = {
	{ "hit,bias", HD667XX_POWER_1, HD66768_BS,
	  DRM_GRAM_STRING("1/11", "1/10", "1/9", "1/8", "1/7", "1/6", "1/5", "1/4") },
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
	struct hd66768 *priv = gram->priv;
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
	hd667xx_get_frame_rate(gram, 140000, 315000, HD66768_MIN_LINE_CLOCKS, duty);

	priv->full.duty = duty;
	priv->full.eor = regs[HD667XX_WAVEFORM] & HD667XX_EOR;
	priv->full.cycle = regs[HD667XX_FRAME_CYCLE];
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

static unsigned int hd66768_get_boost(struct drm_gram *gram, unsigned int def)
{
	return hd66768_boosts[drm_gram_get_choice(gram, "hit,boost", hd66768_boosts,
						  ARRAY_SIZE(hd66768_boosts), hd66768_bt(def))];
}

/* The least that allows every contrast, the highest of which makes V1 all of @vrefh */
static unsigned int hd66768_least_boost(const struct hd66768 *priv, unsigned int vrefh)
{
	unsigned int boost = HD66768_MIN_BOOST;

	while (boost < HD66768_DEFAULT_BOOST &&
	       vrefh >= hd66768_v1_limit(priv->vci1, boost, priv->full.bias))
		boost++;
	return boost;
}

/* Choose VR, and return VREFH in mV. */
static unsigned int hd66768_get_vrefh(struct drm_gram *gram)
{
	struct hd66768 *priv = gram->priv;
	const unsigned int vref = hd66768_get_reference(gram, priv->vci1);
	unsigned int i, vr = 0, vrefh, limit;

	/* By default, the highest ratio that allows every contrast at every Vci1. */
	limit = hd66768_v1_limit(min_t(unsigned int, priv->vci1, HD66768_MIN_VCI1_MV),
				 priv->full.boost, priv->full.bias);
	for (i = 0; i < ARRAY_SIZE(hd66768_regulator_ratios); i++) {
		vrefh = hd66768_vrefh(vref, i);
		if (vrefh > hd66768_vrefh(vref, vr) && vrefh < limit)
			vr = i;
	}
	vr = drm_gram_get_string(gram, "hit,regulator-ratio", hd66768_regulator_ratios,
				 ARRAY_SIZE(hd66768_regulator_ratios), vr);
	hd667xx_regs(gram)[HD66768_CONTRAST] |= FIELD_PREP(HD66768_VR, vr);

	priv->vref = vref;
	return hd66768_vrefh(vref, vr);
}

static void hd66768_setup_contrast(struct drm_gram *gram, unsigned int vrefh)
{
	const unsigned int vr = FIELD_GET(HD66768_VR, hd667xx_regs(gram)[HD66768_CONTRAST]);
	const struct hd66768 *priv = gram->priv;
	const unsigned int vci1 = priv->vci1, boost = priv->full.boost, bias = priv->full.bias;
	const unsigned int limit = hd66768_v1_limit(vci1, boost, bias);
	unsigned int ct = HD66768_CT_MAX;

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
	struct hd66768 *priv = gram->priv;
	struct hd66768_drive *full = &priv->full;
	u16 *regs = hd667xx_regs(gram);
	unsigned int vrefh;
	bool tuned;

	regs[HD667XX_POWER_1] = FIELD_PREP(HD66768_BS, 11 - hd66768_best_bias(full->duty));
	drm_gram_get_fields(gram, hd66768_supply_fields, ARRAY_SIZE(hd66768_supply_fields), regs);
	full->bias = 11 - FIELD_GET(HD66768_BS, regs[HD667XX_POWER_1]);
	tuned = drm_gram_has_any(gram, DRM_GRAM_NAMES("hit,bias", "hit,boost", "hit,vci1-ratio",
						      "hit,regulator-ratio", "hit,contrast",
						      "hit,reference-microvolt", "hit,thermistor",
						      "hit,eeprom-registers"));
	/* The getter records the default, so without a voltage in the tree it comes later. */
	full->boost = tuned ? hd66768_get_boost(gram, HD66768_DEFAULT_BOOST) :
			      HD66768_DEFAULT_BOOST;

	/* After a refusal Vci1 may be too low to calculate with. */
	priv->vci1 = hd66768_get_vci1(gram, full->boost);
	if (gram->error)
		return;

	vrefh = hd66768_get_vrefh(gram);
	if (!tuned)
		full->boost = hd66768_get_boost(gram, hd66768_least_boost(priv, vrefh));
	regs[HD667XX_POWER_1] |= FIELD_PREP(HD66768_BT, hd66768_bt(full->boost));
	hd66768_setup_contrast(gram, vrefh);
}

/* Table 2: VLPS and V1 to V5 come from outside, and AP stays 0. */
static void hd66768_external_supply(struct drm_gram *gram)
{
	struct hd66768 *priv = gram->priv;

	priv->no_partial = "the board supplies the LCD voltage, which a lower duty needs lowered";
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

		if (index == HD66768_CONTRAST) {
			/* CT cannot be written without VR, which cannot be read back. */
			gram->max_contrast = 0;
			priv->no_partial =
				"the EEPROM sets the LCD voltage, which a lower duty needs lowered";
		} else if (index == HD66768_POWER_2) {
			priv->vci1 = min_t(unsigned int, priv->vci1, HD66768_MIN_VCI1_MV);
		} else if (index < HD66768_PALETTE || index > HD66768_PALETTE_END) {
			drm_gram_refuse(gram,
					"%s: register 0x%02x; 0x04, 0x0c and 0x30 to 0x37 are allowed",
					name, index);
		}
	}
}

int hd66768_setup(struct drm_gram *gram)
{
	/* As after a reset */
	u32 palette[] = { 0, 3, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 19, 22, 25 };
	struct hd66768 *priv = gram->priv;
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
	priv->drive = priv->full;

	drm_gram_get_array(gram, "hit,palette", 0, 25, palette, ARRAY_SIZE(palette));
	hd667xx_put_pairs(gram, HD66768_PALETTE, palette, ARRAY_SIZE(palette));
	hd66768_setup_eeprom(gram);
	if (!device_property_present(gram->dev, "hit,eeprom-registers"))
		gram->relight_ms = HD66768_SUPPLY_MS;

	return 0;
}
