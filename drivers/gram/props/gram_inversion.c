// SPDX-License-Identifier: GPL-2.0
/*
 * Whether n-line inversion keeps DC off passive glass.
 */

#include <linux/dev_printk.h>
#include <linux/export.h>
#include <linux/gcd.h>

#include <drm/drm_gram.h>
#include <drm/drm_gram_fields.h>

/**
 * drm_gram_check_inversion() - refuse or warn of a count of lines that leaves DC
 * @gram: the display
 * @name: the property that gives @lines
 * @lines: lines between two inversions, or 0 for an inversion after each frame
 * @duty: lines in a frame
 * @eor_name: the flag that also inverts every other frame; NULL if there is none
 * @eor: its value
 *
 * The count runs on from frame to frame, so each frame moves the waveform of
 * 2 x @lines on by @duty, and by @lines with @eor. If it is back after an odd
 * number of frames, the polarities cannot cancel; after one, they never change.
 * Changing @eor always makes that number even.
 */
void drm_gram_check_inversion(struct drm_gram *gram, const char *name, unsigned int lines,
			      unsigned int duty, const char *eor_name, bool eor)
{
	const char *cure = !eor_name ? "change" : eor ? "remove" : "add";
	unsigned int frames;

	if (!lines || gram->error)
		return;

	frames = 2 * lines / gcd(duty + eor * lines, 2 * lines);
	if (frames % 2)
		gram->no_keep = "the count of inversion lines leaves some DC at this duty";

	if (frames == 1)
		drm_gram_refuse(gram, "%s: %u at 1/%u duty puts DC on the glass; %s %s",
				name, lines, duty, cure, eor_name ?: "it or the duty");
	else if (frames % 2)
		dev_warn(gram->dev,
			 "%s: %u at 1/%u duty gives a line the same polarity in %u of %u frames, which leaves some DC; %s %s\n",
			 name, lines, duty, frames / 2 + 1, frames, cure,
			 eor_name ?: "it or the duty");
}
EXPORT_SYMBOL_GPL(drm_gram_check_inversion);
