// SPDX-License-Identifier: GPL-2.0
/*
 * The HD66741's "Partial-display-on Function": from a part of the glass to a lower
 * duty, and to the voltages that drive its dots as those of the whole glass are.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include <drm/drm_gram_fields.h>

#include "hd66741.h"

/* In thousandths of the RMS voltage: the error that saves a step of boost, and the most */
#define HD66741_FINE_ERROR	10
#define HD66741_MAX_ERROR	25

/*
 * At 1/b bias, RMS = drive / b x sqrt((s^2 + duty - 1) / duty), where s is b for a dark
 * dot and b - 2 for a light one. This is the sum of the two roots, times 1280.
 */
static unsigned int hd66741_gain(const struct hd66741_drive *drive)
{
	const unsigned int duty = 8 * (drive->nl + 1), rest = 400 * (duty - 1);
	const unsigned int dark = hd66741_dividers[drive->bs], light = dark - 40;

	return int_sqrt((dark * dark + rest) * 4096 / duty) +
	       int_sqrt((light * light + rest) * 4096 / duty);
}

/*
 * Give @drive the least BT, and the CT, that put the mean of a dark and a light dot where
 * @contrast has it on the whole glass. Returns the error in thousandths.
 */
unsigned int hd66741_match(const struct hd66741 *hd, struct hd66741_drive *drive,
			   unsigned int contrast)
{
	/* Table 20: drive / b goes as VLCD over the divider's and the adjuster's resistance. */
	const int total = hd66741_dividers[drive->bs] + HD66741_MAX_CONTRAST + 1;
	const int aim = (hd->full.bt + 3) * hd->vci_mv * hd66741_gain(&hd->full) /
			(hd66741_dividers[hd->full.bs] + HD66741_MAX_CONTRAST + 1 - contrast);
	unsigned int bt, best = UINT_MAX;

	/* More boost than the whole glass has may lack its capacitor. */
	for (bt = 0; bt <= hd->full.bt && best > HD66741_FINE_ERROR; bt++) {
		const int vlcd_mv = (bt + 3) * hd->vci_mv, level = vlcd_mv * hd66741_gain(drive);
		const int min = hd66741_min_contrast(drive->bs, vlcd_mv);
		const int max = hd66741_max_contrast(drive->bs, vlcd_mv);
		unsigned int error;
		int ct;

		if (vlcd_mv < hd->min_vlcd_mv || min > max)
			continue;

		ct = clamp(total - DIV_ROUND_CLOSEST(level, aim), min, max);
		error = abs(level / (total - ct) - aim) * 1000 / aim;
		if (error < best) {
			best = error;
			drive->bt = bt;
			drive->ct = ct;
		}
	}
	return best;
}

static bool hd66741_keeps_contrast(const struct drm_gram *gram, struct hd66741_drive drive)
{
	unsigned int contrast;

	for (contrast = gram->min_contrast; contrast <= gram->max_contrast; contrast++)
		if (hd66741_match(gram->priv, &drive, contrast) > HD66741_MAX_ERROR)
			return false;
	return true;
}

/* The part of the picture that @drive scans */
static struct drm_rect hd66741_scanned(const struct drm_gram *gram,
				       const struct hd66741_drive *drive)
{
	const struct drm_rect *ram = &gram->sections[0].ram;
	const struct hd66741 *hd = gram->priv;
	struct drm_rect rows = DRM_RECT_INIT(0, drive->first_row, HD66741_WIDTH,
					     hd66741_ram_row(hd->dl, 8 * drive->nl + 7) + 1);

	drm_rect_intersect(&rows, ram);
	drm_rect_translate(&rows, -ram->x1, -ram->y1);
	return rows;
}

/* Find the lowest duty that covers @area and keeps the contrast, or say why there is none. */
static const char *hd66741_find_scan(const struct drm_gram *gram, const struct drm_rect *area,
				     struct hd66741_drive *drive)
{
	const struct hd66741 *hd = gram->priv;
	const bool may_center = !hd->full.center && !hd->dl &&
				gram->sections[0].ram.y1 + area->y1 >= HD66741_CENTER_ROW;
	const char *why = NULL;
	unsigned int nl;

	for (nl = 0; nl < hd->full.nl; nl++) {
		*drive = hd->full;
		drive->nl = nl;
		/* A bias that the whole glass has lowered, as for want of voltage, stays so. */
		drive->bs = max_t(unsigned int, hd->full.bs, hd66741_best_bias[nl]);
		/* Icons may be bonded past the whole glass's last line. */
		if (may_center && nl + HD66741_CENTER_ROW / 8 <= hd->full.nl) {
			drive->center = true;
			drive->first_row = HD66741_CENTER_ROW;
		}

		if (hd66741_scanned(gram, drive).y2 < area->y2)
			continue;
		if (!hd->fixed && hd66741_keeps_contrast(gram, *drive))
			return NULL;
		why = hd->fixed ?: "no lower duty can keep the drive at every contrast";
	}

	*drive = hd->full;
	return why;
}

const char *hd66741_fit_area(struct drm_gram *gram, struct drm_rect *area)
{
	struct hd66741_drive drive;
	const char *why = hd66741_find_scan(gram, area, &drive);

	if (!why)
		*area = hd66741_scanned(gram, &drive);
	return why;
}

/* The drive for &drm_gram.area and &drm_gram.contrast */
struct hd66741_drive hd66741_wanted_drive(struct drm_gram *gram)
{
	const struct hd66741 *hd = gram->priv;
	const unsigned int lines = hd->nw + 1;
	struct hd66741_drive drive = hd->full;

	if (!gram->partial) {
		drive.ct = gram->contrast;
		return drive;
	}

	hd66741_find_scan(gram, &gram->area, &drive);
	hd66741_match(hd, &drive, gram->contrast);
	/* A C pattern that repeats after an odd number of frames leaves DC; EOR cures that. */
	if (hd->flags[HD66741_PORT] & HD66741_BC)
		drive.eor ^= drm_gram_inversion_frames(lines, 8 * (drive.nl + 1), drive.eor) % 2;
	return drive;
}
