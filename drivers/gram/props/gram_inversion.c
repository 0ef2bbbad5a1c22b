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
 * drm_gram_inversion_frames() - after how many frames the lines' polarities repeat
 * @lines: lines between two inversions, or 0 for an inversion after each frame
 * @duty: lines in a frame
 * @eor: whether every other frame is inverted too
 *
 * The count runs on from frame to frame, so each frame moves the waveform of
 * 2 x @lines on by @duty, and by @lines with @eor. If it is back after an odd
 * number of frames, the polarities cannot cancel; after one, they never change.
 * Changing @eor then always makes that number even.
 *
 * Return: the number of frames. An odd one leaves DC on the glass.
 */
unsigned int drm_gram_inversion_frames(unsigned int lines, unsigned int duty, bool eor)
{
	return lines ? 2 * lines / gcd(duty + eor * lines, 2 * lines) : 2;
}
EXPORT_SYMBOL_GPL(drm_gram_inversion_frames);

/**
 * drm_gram_check_inversion() - refuse or warn of a count of lines that leaves DC
 * @gram: the display
 * @name: the property that gives @lines
 * @lines: lines between two inversions, or 0 for an inversion after each frame
 * @duty: lines in a frame
 * @eor_name: the flag that also inverts every other frame; NULL if there is none
 * @eor: its value
 *
 * See drm_gram_inversion_frames() for the rule.
 */
void drm_gram_check_inversion(struct drm_gram *gram, const char *name, unsigned int lines,
			      unsigned int duty, const char *eor_name, bool eor)
{
	const char *cure = !eor_name ? "change" : eor ? "remove" : "add";
	unsigned int frames;

	if (gram->error)
		return;

	frames = drm_gram_inversion_frames(lines, duty, eor);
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
