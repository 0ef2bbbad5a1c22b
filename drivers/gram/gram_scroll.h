/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SCROLL_H__
#define __GRAM_SCROLL_H__

#include "gram_image.h"

/* Scratch memory that gram_find_scroll() needs for each line of the RAM */
#define GRAM_SCROLL_SCRATCH	(3 * sizeof(u32))

unsigned int gram_find_scroll(const struct gram_image *next, const u8 *shadow,
			      unsigned int top, unsigned int lines, void *scratch);

#endif
