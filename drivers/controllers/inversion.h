/* SPDX-License-Identifier: GPL-2.0 */
/* The n-line inversion of Hitachi's STN controllers, which they call the C pattern */
#ifndef __INVERSION_H__
#define __INVERSION_H__

#include <linux/gcd.h>

#include <drm/drm_gram.h>

/*
 * Assumed: the line count runs on, so each frame moves the waveform of 2 x @lines
 * on by @duty, and by @lines with @eor. If it is back after an odd number of
 * frames, the polarities cannot cancel. Changing @eor always makes that even.
 */
static inline void hit_check_inversion(struct drm_gram *gram, unsigned int lines, bool eor,
				       unsigned int duty)
{
	if (lines && (2 * lines / gcd(duty + eor * lines, 2 * lines)) % 2)
		drm_gram_refuse(gram,
				"hit,inversion-lines: %u at 1/%u duty puts DC on the glass; %s hit,inversion-eor",
				lines, duty, eor ? "remove" : "add");
}

#endif
