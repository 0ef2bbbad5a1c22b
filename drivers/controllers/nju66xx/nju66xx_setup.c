// SPDX-License-Identifier: GPL-2.0
/*
 * From the properties of an NJU6680 or a relative to its settings
 *
 * Tables, and the sections in brackets, are those of the NJU6680's datasheet.
 */

#include <linux/dev_printk.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "nju66xx.h"

/*
 * The RMS voltage of a light dot that the defaults aim at. Firmware for four
 * modules with related chips has 1.33 to 1.59 V; this is an ST7541's at 1/128 duty.
 */
#define NJU66XX_LIGHT_MV	1430
/* Steps of contrast that the default leaves on either side */
#define NJU66XX_CONTRAST_ROOM	4

#define NJU66XX_RATIOS		8

/**
 * struct nju66xx_source - what the regulator has to work with, in mV
 * @low: the least that V0 can reach
 * @high: the most that it may; more than @low if Vci is unknown
 * @loaded: what the converter can be counted on for under load
 * @vref: the reference
 * @tuned: the tree sets part of the drive
 */
struct nju66xx_source {
	unsigned int low;
	unsigned int high;
	unsigned int loaded;
	unsigned int vref;
	bool tuned;
};

static void nju66xx_setup_scan(struct drm_gram *gram)
{
	struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	unsigned int duty = max(drm_rect_height(&glass), NJU66XX_MIN_DUTY);
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	unsigned int lines;

	duty = drm_gram_get_u32(gram, names->duty, duty, NJU66XX_SIZE, duty);
	/* Scrolling would move the picture onto the lines beside the glass. */
	if (duty > drm_rect_height(&glass))
		gram->can_scroll = false;

	nju->whole.duty = duty;
	nju->whole.com0 = min_t(unsigned int, glass.y1, NJU66XX_SIZE - duty);
	nju->regs[NJU66XX_LCD_BIAS] = nju66xx_best_bias(duty);

	lines = drm_gram_get_u32(gram, names->inversion_lines, 3, 33, 0);
	drm_gram_check_inversion(gram, names->inversion_lines, lines, duty, NULL, false);
	nju->whole.n_line = lines ? lines - 2 : 0;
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
		widths[i] = nju->variant->grays[i / frames] * levels / 15;
	drm_gram_get_array(gram, nju->variant->names.palette, 0, levels, widths, count);

	/* A gray has two bytes, with the earlier frame in the low nibble. */
	for (i = 0; i < count; i++)
		palette[i / frames * 2 + i % frames / 2] |= widths[i] << (i % frames % 2 * 4);
}

/* The highest ratio that stays within @mv at every contrast, or else the lowest */
static unsigned int nju66xx_ratio_within(const struct nju66xx_source *source, unsigned int mv)
{
	unsigned int ratio = NJU66XX_RATIOS - 1;

	while (ratio && nju66xx_full_mv(source->vref, ratio) > mv)
		ratio--;
	return ratio;
}

/* The V0 that common glass wants: at 1/b bias, RMS = V0 / b x sqrt(((b - 2)^2 + N - 1) / N). */
static unsigned int nju66xx_aim_mv(const struct nju66xx *nju)
{
	const unsigned int bias = NJU66XX_MIN_BIAS + nju->regs[NJU66XX_LCD_BIAS];
	const unsigned int duty = nju->whole.duty;
	const unsigned int root = int_sqrt((((bias - 2) * (bias - 2) + duty - 1) << 20) / duty);

	return max((NJU66XX_LIGHT_MV * bias << 10) / root, nju->variant->min_v0_mv);
}

/* Whether V0 can reach the aim from @mv, with room above it; a step is about 1/180. */
static bool nju66xx_reaches(const struct nju66xx *nju, unsigned int mv)
{
	return nju66xx_aim_mv(nju) * (180 + NJU66XX_CONTRAST_ROOM) / 180 <= mv;
}

/* The highest ratio that is of use. With Vci unknown, no contrast may ask for too much. */
static unsigned int nju66xx_top_ratio(const struct nju66xx_source *source)
{
	return source->low < source->high ? nju66xx_ratio_within(source, source->low) :
					    NJU66XX_RATIOS - 1;
}

/* A lower bias makes do with a lower voltage, for a little less contrast. */
static void nju66xx_lower_bias(struct nju66xx *nju, const struct nju66xx_source *source)
{
	unsigned int mv = min3(source->low, source->loaded,
			       nju66xx_full_mv(source->vref, nju66xx_top_ratio(source)));

	while (nju->regs[NJU66XX_LCD_BIAS] && !nju66xx_reaches(nju, mv))
		nju->regs[NJU66XX_LCD_BIAS]--;
}

static unsigned int nju66xx_default_ratio(const struct nju66xx *nju,
					  const struct nju66xx_source *source)
{
	const unsigned int bias = NJU66XX_MIN_BIAS + nju->regs[NJU66XX_LCD_BIAS];
	unsigned int ratio = nju66xx_top_ratio(source);

	if (nju->fixed_defaults)
		return nju66xx_ratio_within(source, min(source->low, 3000 + 1000 * bias));

	/* The lowest at which the aim lies in the lower three quarters of the contrast */
	while (ratio &&
	       nju66xx_v0_mv(nju66xx_full_mv(source->vref, ratio - 1), 47) >= nju66xx_aim_mv(nju))
		ratio--;
	return ratio;
}

/* Returns V0 at the highest contrast. */
static unsigned int nju66xx_setup_regulator(struct drm_gram *gram,
					    const struct nju66xx_source *source)
{
	static const char * const ratios[NJU66XX_RATIOS] = {
		"2.3", "3.0", "3.7", "4.4", "5.1", "5.8", "6.5", "7.2",
	};
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	unsigned int *ratio = &nju->whole.ratio;
	u32 ohms[2];

	if (drm_gram_get_array(gram, names->resistors, 10000, 10000000, ohms, 2)) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES(names->ratio), "not allowed with %s",
				names->resistors);
		nju->fixed_v0 = "resistors on the board set the LCD voltage";
		return div_u64(mul_u32_u32(source->vref, ohms[0] + ohms[1]), ohms[0]);
	}

	*ratio = drm_gram_get_string(gram, names->ratio, ratios, ARRAY_SIZE(ratios),
				     nju66xx_default_ratio(nju, source));
	return nju66xx_full_mv(source->vref, *ratio);
}

static int nju66xx_default_contrast(const struct nju66xx *nju, unsigned int full_mv,
				    int min, int max)
{
	const int room = min_t(int, NJU66XX_CONTRAST_ROOM, (max - min) / 2);
	int contrast = min + room;

	if (nju->fixed_defaults)
		return clamp(NJU66XX_RESET_CONTRAST, min, max);

	/* The nearest; a step is 1/210 of @full_mv. */
	while (contrast < max - room &&
	       nju66xx_v0_mv(full_mv, contrast) + full_mv / 420 < nju66xx_aim_mv(nju))
		contrast++;
	return contrast;
}

/* Returns V0 at the highest volume. */
static unsigned int nju66xx_setup_contrast(struct drm_gram *gram,
					   const struct nju66xx_source *source)
{
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &nju->variant->names;
	const unsigned int least_mv = nju->variant->min_v0_mv, limit_mv = source->high;
	const unsigned int full_mv = nju66xx_setup_regulator(gram, source);
	int min = 0, max = NJU66XX_MAX_CONTRAST;
	unsigned int mv;

	while (min <= max && nju66xx_v0_mv(full_mv, min) < least_mv)
		min++;
	while (min <= max && nju66xx_v0_mv(full_mv, max) > limit_mv)
		max--;
	if (min > max) {
		drm_gram_refuse(gram, "%s: V0 is %u to %u mV; %u to %u mV is allowed",
				device_property_present(gram->dev, names->resistors) ?
				names->resistors : names->ratio,
				nju66xx_v0_mv(full_mv, 0), full_mv, least_mv, limit_mv);
		return full_mv;
	}

	gram->min_contrast = min;
	gram->max_contrast = max;
	gram->contrast = drm_gram_get_u32(gram, names->contrast, 0, NJU66XX_MAX_CONTRAST,
					  nju66xx_default_contrast(nju, full_mv, min, max));
	mv = nju66xx_v0_mv(full_mv, gram->contrast);
	if (mv < least_mv || mv > limit_mv)
		drm_gram_refuse(gram,
				"%s: %u makes V0 %u mV; %u to %u mV is allowed, which is %d to %d",
				names->contrast, gram->contrast, mv, least_mv, limit_mv, min, max);
	nju->first_contrast = gram->contrast;
	return full_mv;
}

static void nju66xx_setup_converter(struct drm_gram *gram, struct nju66xx_source *source)
{
	unsigned int boost, vci_mv = DIV_ROUND_UP(gram->vci_uv, 1000);
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_variant *variant = nju->variant;
	/* A supply that the tree does not give is taken to be VDD. */
	const unsigned int least_mv = vci_mv ?: variant->min_vci_mv;
	const unsigned int most_mv = vci_mv ?: variant->max_vdd_mv;

	if (vci_mv && (vci_mv < variant->min_vci_mv || vci_mv > variant->max_vci_mv))
		drm_gram_refuse(gram, "%s: %u mV; %u to %u mV is allowed",
				gram->vci_name ?: "vcc-supply", vci_mv, variant->min_vci_mv,
				variant->max_vci_mv);

	/* 6x needs a Vci of at least VDD. */
	boost = 5 * most_mv > variant->rated_vout_mv ? 4 : 5;
	if (!nju->fixed_defaults && vci_mv && !nju66xx_reaches(nju, 5 * vci_mv) &&
	    6 * vci_mv <= variant->rated_vout_mv && gram->vci_uv >= gram->vcc_uv)
		boost = 6;
	if (source->tuned)
		boost = drm_gram_get_u32(gram, variant->names.boost, 3, 6, boost);
	if (boost * vci_mv > variant->max_vout_mv)
		drm_gram_refuse(gram, "%s: %u x %u mV is %u mV; at most %u mV is allowed",
				variant->names.boost, boost, vci_mv, boost * vci_mv,
				variant->max_vout_mv);
	else if (boost * vci_mv > variant->rated_vout_mv)
		dev_warn(gram->dev, "%s: %u x %u mV is %u mV; the chip is rated for %u mV\n",
			 variant->names.boost, boost, vci_mv, boost * vci_mv,
			 variant->rated_vout_mv);
	nju->whole.boost = boost - NJU66XX_MIN_BOOST;
	nju->vci_mv = least_mv;

	source->low = min(source->low, boost * least_mv - variant->dropout_mv);
	source->high = min(source->high, boost * most_mv - variant->dropout_mv);
	source->loaded = boost * least_mv * (100 - variant->sag_percent) / 100;
}

/* The defaults are chosen with the most boost; then it drops to the least that they need. */
static void nju66xx_lower_boost(struct drm_gram *gram, unsigned int full_mv)
{
	struct nju66xx *nju = gram->priv;
	unsigned int boost = nju66xx_least_boost(nju, nju->whole.boost,
						 nju66xx_v0_mv(full_mv, gram->max_contrast),
						 nju66xx_v0_mv(full_mv, gram->contrast));

	/* The tree has none, but this lists it among the defaults. */
	nju->whole.boost = drm_gram_get_u32(gram, nju->variant->names.boost, 3, 6,
					    NJU66XX_MIN_BOOST + boost) - NJU66XX_MIN_BOOST;
}

/* Choose the circuits, and return whether the regulator is one of them. */
static bool nju66xx_setup_supply(struct drm_gram *gram, struct nju66xx_source *source)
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

	source->low = nju->variant->max_v0_mv;
	source->high = nju->variant->max_v0_mv;
	source->loaded = nju->variant->max_v0_mv;

	if (drm_gram_get_bool(gram, names->external_power)) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES(names->boost), "not allowed with %s",
				names->external_power);
		*circuits = drm_gram_get_string(gram, names->external_input, pins, ARRAY_SIZE(pins),
						NJU66XX_VR | NJU66XX_VF);
	} else {
		drm_gram_forbid(gram, DRM_GRAM_NAMES(names->external_input), "only allowed with %s",
				names->external_power);
		*circuits = NJU66XX_VC | NJU66XX_VR | NJU66XX_VF;
		nju66xx_setup_converter(gram, source);
	}

	if (!(*circuits & NJU66XX_VR)) {
		drm_gram_forbid(gram,
				DRM_GRAM_NAMES(names->contrast, names->ratio, names->resistors,
					       names->reference),
				"not allowed with an external V0");
		nju->fixed_v0 = "the board supplies the LCD voltage";
		return false;
	}

	source->vref = drm_gram_get_u32(gram, names->reference, 2000000,
					gram->vcc_uv ?: nju->variant->max_vdd_mv * 1000,
					2100000) / 1000;
	nju->vref_mv = source->vref;
	return true;
}

/**
 * nju66xx_setup() - do all of &drm_gram_funcs.setup but the frame rate and the reset time
 * @gram: the display
 * @variant: the chip
 */
void nju66xx_setup(struct drm_gram *gram, const struct nju66xx_variant *variant)
{
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_names *names = &variant->names;
	struct nju66xx_source source;
	unsigned int full_mv = 0;
	bool regulated;

	source.tuned = drm_gram_has_any(gram, DRM_GRAM_NAMES(names->contrast, names->boost,
							     names->bias, names->ratio,
							     names->resistors));
	nju->fixed_defaults = source.tuned && variant->fixed_defaults;
	nju->variant = variant;
	nju66xx_setup_scan(gram);
	regulated = nju66xx_setup_supply(gram, &source);
	if (regulated && !nju->fixed_defaults)
		nju66xx_lower_bias(nju, &source);
	drm_gram_get_fields(gram, variant->fields, variant->num_fields, nju->regs);
	nju->whole.bias = nju->regs[NJU66XX_LCD_BIAS];
	nju66xx_setup_grays(gram);
	if (regulated)
		full_mv = nju66xx_setup_contrast(gram, &source);
	if (nju->regs[NJU66XX_POWER_CONTROL] & NJU66XX_VC && !source.tuned)
		nju66xx_lower_boost(gram, full_mv);

	/* One page: 256 bytes, or 128 in black and white [6-4] */
	gram->max_run = (gram->format == DRM_GRAM_GRAY2_PAGES ? 2 : 1) * NJU66XX_SIZE;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 3, .turns = 2 };
	gram->scroll_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 1 };
}
EXPORT_SYMBOL_GPL(nju66xx_setup);
