// SPDX-License-Identifier: GPL-2.0
/*
 * From the properties of an NJU6680 or a relative to its settings
 *
 * Tables, and the sections in brackets, are those of the NJU6680's datasheet.
 */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "nju66xx.h"

static void nju66xx_setup_scan(struct drm_gram *gram)
{
	struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	unsigned int duty = max(drm_rect_height(&glass), NJU66XX_MIN_DUTY);
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	unsigned int lines;

	nju->regs[NJU66XX_DUTY] = duty;
	nju->regs[NJU66XX_INITIAL_COM0] = min_t(unsigned int, glass.y1, NJU66XX_SIZE - duty);

	/* The best bias is 1 / (1 + sqrt(duty)) [3-8]; this rounds to the nearest. */
	nju->regs[NJU66XX_LCD_BIAS] = 1 + (int_sqrt(4 * duty) + 1) / 2 - 5;

	/* The datasheet names half the duty. Assumed: any even number of inversions is as bad. */
	lines = drm_gram_get_u32(gram, names->inversion_lines, 3, 33, 0);
	if (lines && !(duty % (2 * lines)))
		drm_gram_refuse(gram,
				"%s: %u at 1/%u duty puts DC on the glass; the duty must not be an even multiple of it",
				names->inversion_lines, lines, duty);
	nju->regs[NJU66XX_N_LINE] = lines ? lines - 2 : 0;
}

static void nju66xx_setup_grays(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;
	unsigned int frames = nju->regs[NJU66XX_FRC_PWM] & NJU66XX_FRC ? 3 : 4;
	unsigned int levels = 6 + 3 * FIELD_GET(NJU66XX_PWM, nju->regs[NJU66XX_FRC_PWM]);
	u32 widths[NJU66XX_GRAYS * NJU66XX_MAX_FRAMES];
	u16 *palette = &nju->regs[NJU66XX_PALETTE];
	unsigned int i, count = NJU66XX_GRAYS * frames;

	for (i = 0; i < count; i++)
		widths[i] = i / frames * levels / (NJU66XX_GRAYS - 1);
	drm_gram_get_array(gram, nju->variant->names.palette, 0, levels, widths, count);

	/* A gray has two bytes, with the earlier frame in the low nibble. */
	for (i = 0; i < count; i++)
		palette[i / frames * 2 + i % frames / 2] |= widths[i] << (i % frames % 2 * 4);
}

/* Equations 1 and 2 [3-2], from V0 at the highest contrast */
static unsigned int nju66xx_v0_mv(unsigned int full_mv, unsigned int contrast)
{
	return DIV_ROUND_UP(full_mv * (210 - (NJU66XX_MAX_CONTRAST - contrast)), 210);
}

/* Returns V0 at the highest contrast. The default keeps that under @aim_mv if it can. */
static unsigned int nju66xx_setup_regulator(struct drm_gram *gram, unsigned int aim_mv)
{
	static const char * const ratios[] = {
		"2.3", "3.0", "3.7", "4.4", "5.1", "5.8", "6.5", "7.2",
	};
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	unsigned int vref_mv, ratio;
	u32 ohms[2];

	vref_mv = drm_gram_get_u32(gram, names->reference, 2000000,
				   gram->vcc_uv ?: nju->variant->max_vdd_mv * 1000, 2100000) / 1000;

	if (drm_gram_get_array(gram, names->resistors, 10000, 10000000, ohms, 2)) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES(names->ratio), "not allowed with %s",
				names->resistors);
		return div_u64(mul_u32_u32(vref_mv, ohms[0] + ohms[1]), ohms[0]);
	}

	/* Table 7 is 2.3 and steps of 0.7. */
	for (ratio = ARRAY_SIZE(ratios) - 1; ratio; ratio--)
		if (vref_mv * (23 + 7 * ratio) / 10 <= aim_mv)
			break;
	ratio = drm_gram_get_string(gram, names->ratio, ratios, ARRAY_SIZE(ratios), ratio);
	nju->regs[NJU66XX_RESISTOR_RATIO] = ratio;

	return vref_mv * (23 + 7 * ratio) / 10;
}

/* The converter's output lies between @low_mv and @high_mv. */
static void nju66xx_setup_contrast(struct drm_gram *gram, unsigned int low_mv, unsigned int high_mv)
{
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	unsigned int limit_mv = min(high_mv, nju->variant->max_v0_mv);
	unsigned int bias = 5 + nju->regs[NJU66XX_LCD_BIAS];
	unsigned int least_mv = nju->variant->min_v0_mv;
	int min = 0, max = NJU66XX_MAX_CONTRAST;
	unsigned int full_mv, mv;

	/* Assumed: common STN glass turns dark below 3 V plus a volt for each step of bias. */
	full_mv = nju66xx_setup_regulator(gram, min3(low_mv, limit_mv, 3000 + 1000 * bias));

	while (min <= max && nju66xx_v0_mv(full_mv, min) < least_mv)
		min++;
	while (min <= max && nju66xx_v0_mv(full_mv, max) > limit_mv)
		max--;
	if (min > max) {
		drm_gram_refuse(gram, "%s: V0 is %u to %u mV; %u to %u mV is allowed",
				device_property_present(gram->dev, names->resistors) ?
				names->resistors : names->ratio,
				nju66xx_v0_mv(full_mv, 0), full_mv, least_mv, limit_mv);
		return;
	}

	gram->min_contrast = min;
	gram->max_contrast = max;
	gram->contrast = drm_gram_get_u32(gram, names->contrast, 0, NJU66XX_MAX_CONTRAST,
					  clamp(NJU66XX_RESET_CONTRAST, min, max));
	mv = nju66xx_v0_mv(full_mv, gram->contrast);
	if (mv < least_mv || mv > limit_mv)
		drm_gram_refuse(gram,
				"%s: %u makes V0 %u mV; %u to %u mV is allowed, which is %d to %d",
				names->contrast, gram->contrast, mv, least_mv, limit_mv, min, max);
}

static void nju66xx_setup_converter(struct drm_gram *gram)
{
	unsigned int boost, vci_mv = DIV_ROUND_UP(gram->vci_uv, 1000);
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_variant *variant = nju->variant;

	if (vci_mv && (vci_mv < variant->min_vci_mv || vci_mv > variant->max_vci_mv))
		drm_gram_refuse(gram, "%s: %u mV; %u to %u mV is allowed",
				gram->vci_name ?: "vcc-supply", vci_mv, variant->min_vci_mv,
				variant->max_vci_mv);

	boost = drm_gram_get_u32(gram, variant->names.boost, 3, 6,
				 5 * vci_mv > variant->max_vout_mv ? 4 : 5);
	if (boost * vci_mv > variant->max_vout_mv)
		drm_gram_refuse(gram, "%s: %u x %u mV is %u mV; at most %u mV is allowed",
				variant->names.boost, boost, vci_mv, boost * vci_mv,
				variant->max_vout_mv);
	nju->regs[NJU66XX_BOOST_LEVEL] = boost - 3;

	/* A supply that the tree does not give is taken to be VDD. */
	nju66xx_setup_contrast(gram, boost * (vci_mv ?: variant->min_vci_mv),
			       boost * (vci_mv ?: variant->max_vdd_mv));
}

static void nju66xx_setup_supply(struct drm_gram *gram)
{
	/* Table 5: the further along the chain the board feeds in, the fewer circuits run. */
	static const char * const pins[] = {
		[NJU66XX_VR | NJU66XX_VF] = "vout",
		[NJU66XX_VF] = "v0",
		[0] = "v0-v4",
	};
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	u16 *circuits = &nju->regs[NJU66XX_POWER_CONTROL];

	if (!drm_gram_get_bool(gram, names->external_power)) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES(names->external_input), "only allowed with %s",
				names->external_power);
		*circuits = NJU66XX_VC | NJU66XX_VR | NJU66XX_VF;
		nju66xx_setup_converter(gram);
		return;
	}

	drm_gram_forbid(gram, DRM_GRAM_NAMES(names->boost), "not allowed with %s",
			names->external_power);
	*circuits = drm_gram_get_string(gram, names->external_input, pins, ARRAY_SIZE(pins),
					NJU66XX_VR | NJU66XX_VF);
	if (*circuits & NJU66XX_VR)
		nju66xx_setup_contrast(gram, nju->variant->max_vout_mv, nju->variant->max_vout_mv);
	else
		drm_gram_forbid(gram,
				DRM_GRAM_NAMES(names->contrast, names->ratio, names->resistors,
					       names->reference),
				"not allowed with an external V0");
}

/**
 * nju66xx_setup() - do all of &drm_gram_funcs.setup but the frame rate and the reset time
 * @gram: the display
 * @variant: the chip
 */
void nju66xx_setup(struct drm_gram *gram, const struct nju66xx_variant *variant)
{
	struct nju66xx *nju = gram->priv;

	nju->variant = variant;
	nju66xx_setup_scan(gram);
	drm_gram_get_fields(gram, variant->fields, variant->num_fields, nju->regs);
	nju66xx_setup_grays(gram);
	nju66xx_setup_supply(gram);

	/* One page: 256 bytes, or 128 in black and white [6-4] */
	gram->max_run = (gram->format == DRM_GRAM_GRAY2_PAGES ? 2 : 1) * NJU66XX_SIZE;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 3, .turns = 2 };
	gram->scroll_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 1 };
}
EXPORT_SYMBOL_GPL(nju66xx_setup);
