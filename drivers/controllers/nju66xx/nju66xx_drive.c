// SPDX-License-Identifier: GPL-2.0
/*
 * The drive that gives part of the glass the RMS voltage of the whole
 *
 * Tables, and the sections in brackets, are those of the NJU6680's datasheet.
 */

#include <linux/export.h>
#include <linux/math.h>

#include "nju66xx.h"

/* How far above its aim V0 may be where the chip cannot go lower, in thousandths */
#define NJU66XX_TOLERANCE	25

/* The nearest to 1 / (1 + sqrt(duty)) [3-8] */
unsigned int nju66xx_best_bias(unsigned int duty)
{
	return 1 + (int_sqrt(4 * duty) + 1) / 2 - NJU66XX_MIN_BIAS;
}

/* Whether each line gets both polarities equally often */
static bool nju66xx_is_balanced(unsigned int n_line, unsigned int duty)
{
	return !n_line || drm_gram_inversion_frames(n_line + 2, duty, false) % 2 == 0;
}

/* Lower @boost while it still makes @top_mv, and @usual_mv under load. */
unsigned int nju66xx_least_boost(const struct nju66xx *nju, unsigned int boost,
				 unsigned int top_mv, unsigned int usual_mv)
{
	const unsigned int vout_mv = max(top_mv + nju->variant->dropout_mv,
					 usual_mv * 100 / (100 - nju->variant->sag_percent));

	while (boost && (NJU66XX_MIN_BOOST + boost - 1) * nju->vci_mv >= vout_mv)
		boost--;
	return boost;
}

/*
 * The RMS voltages of a dark and a light dot together, for a fixed V0. At 1/b bias
 * they are V0 / b x sqrt((k^2 + N - 1) / N), with k = b and k = b - 2.
 */
static unsigned int nju66xx_rms(const struct nju66xx_drive *drive)
{
	const unsigned int b = NJU66XX_MIN_BIAS + drive->bias, n = drive->duty;

	return 4 * (int_sqrt(((b * b + n - 1) << 22) / n) +
		    int_sqrt((((b - 2) * (b - 2) + n - 1) << 22) / n)) / b;
}

/* The V0 that a partial @drive needs for @contrast, as nju66xx_gain() */
static unsigned int nju66xx_aim(const struct nju66xx *nju, const struct nju66xx_drive *drive,
				unsigned int contrast)
{
	return nju66xx_gain(nju->whole.ratio, contrast) * nju66xx_rms(&nju->whole) /
	       nju66xx_rms(drive);
}

/* The regulator's setting for @contrast. A scaled range of contrast takes two ratios. */
struct nju66xx_level nju66xx_level(const struct nju66xx *nju, const struct nju66xx_drive *drive,
				   unsigned int contrast)
{
	struct nju66xx_level level = { drive->ratio, contrast };
	unsigned int aim;

	if (!drive->partial)
		return level;

	aim = nju66xx_aim(nju, drive, contrast);
	if (aim >= nju66xx_gain(level.ratio, NJU66XX_MAX_CONTRAST + 1))
		level.ratio++;

	level.volume = NJU66XX_MAX_CONTRAST;
	while (level.volume > drive->min_volume && nju66xx_gain(level.ratio, level.volume) > aim)
		level.volume--;
	return level;
}

static unsigned int nju66xx_mv(const struct nju66xx *nju, unsigned int ratio, unsigned int volume)
{
	return nju66xx_v0_mv(nju66xx_full_mv(nju->vref_mv, ratio), volume);
}

static unsigned int nju66xx_contrast_mv(const struct nju66xx *nju,
					const struct nju66xx_drive *drive, unsigned int contrast)
{
	const struct nju66xx_level level = nju66xx_level(nju, drive, contrast);

	return nju66xx_mv(nju, level.ratio, level.volume);
}

/* Work out the drive for @duty lines [7], and return whether it has every contrast. */
static bool nju66xx_plan(const struct drm_gram *gram, unsigned int duty,
			 struct nju66xx_drive *drive)
{
	const struct nju66xx *nju = gram->priv;
	const unsigned int min_mv = nju->variant->min_v0_mv;
	unsigned int contrast, lowest;

	*drive = nju->whole;
	drive->partial = true;
	drive->duty = duty;
	/* A higher bias than the whole glass has might need a higher V0. */
	drive->bias = min(drive->bias, nju66xx_best_bias(duty));
	if (!nju66xx_is_balanced(drive->n_line, duty))
		drive->n_line = 0;

	/* The lowest volume has to serve as a filler too. */
	lowest = nju66xx_aim(nju, drive, gram->min_contrast);
	while (drive->ratio && nju66xx_gain(drive->ratio, 0) > lowest &&
	       nju66xx_mv(nju, drive->ratio - 1, NJU66XX_LAST_COLUMN_OPCODE) >= min_mv)
		drive->ratio--;
	while (nju66xx_mv(nju, drive->ratio, drive->min_volume) < min_mv)
		if (++drive->min_volume > NJU66XX_LAST_COLUMN_OPCODE)
			return false;

	for (contrast = gram->min_contrast; contrast <= gram->max_contrast; contrast++) {
		const struct nju66xx_level level = nju66xx_level(nju, drive, contrast);

		if (nju66xx_gain(level.ratio, level.volume) * 1000 >
		    nju66xx_aim(nju, drive, contrast) * (1000 + NJU66XX_TOLERANCE))
			return false;
	}

	drive->boost = nju66xx_least_boost(nju, drive->boost,
					   nju66xx_contrast_mv(nju, drive, gram->max_contrast),
					   nju66xx_contrast_mv(nju, drive, nju->first_contrast));
	return true;
}

/**
 * nju66xx_fit_area() - the family's &drm_gram_funcs.fit_area
 * @gram: the display
 * @area: the part to widen
 *
 * Return: why the board has no partial display, or NULL.
 */
const char *nju66xx_fit_area(struct drm_gram *gram, struct drm_rect *area)
{
	const struct drm_rect *glass = &gram->sections[0].ram;
	const int height = drm_rect_height(glass);
	int duty = max(drm_rect_height(area), NJU66XX_MIN_DUTY);
	const struct nju66xx *nju = gram->priv;
	struct nju66xx_drive drive;

	if (duty < height && nju->fixed_v0)
		return nju->fixed_v0;

	/* Too few lines would need less than the lowest V0. */
	while (duty < height && !nju66xx_plan(gram, duty, &drive))
		duty++;
	duty = min(duty, height);

	drm_rect_init(area, 0, min(area->y1, height - duty), drm_rect_width(glass), duty);
	return NULL;
}
EXPORT_SYMBOL_GPL(nju66xx_fit_area);

/* Make &nju66xx.drive that of &drm_gram.area. */
void nju66xx_choose_drive(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;

	nju->drive = nju->whole;
	if (!gram->partial)
		return;

	nju66xx_plan(gram, drm_rect_height(&gram->area), &nju->drive);
	nju->drive.com0 = gram->sections[0].ram.y1 + gram->area.y1;
}
