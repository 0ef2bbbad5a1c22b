/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PACK_H__
#define __GRAM_PACK_H__

#include "gram_image.h"

/**
 * struct gram_line - a line to pack
 * @in: its first pixel, in XRGB8888; it need not be aligned
 * @step: bytes from pixel to pixel; see gram_pack_takes_step()
 * @count: how many there are, not 0; for gram_pack(), whole quads and units
 * @out: their first unit
 * @bit: their line within a page
 * @format: of the RAM
 * @swap: exchange red and blue
 * @invert: complement every level
 * @dither: use @ranks in place of truncation; not for RGB565
 * @ranks: the dither matrix's entries, from 0 to 15, for the pixels of every quad
 */
struct gram_line {
	const u8 *in;
	ptrdiff_t step;
	unsigned int count;
	u8 *out;
	unsigned int bit;
	enum drm_gram_format format;
	bool swap;
	bool invert;
	bool dither;
	u8 ranks[GRAM_QUAD];
};

/* A 64-bit CPU loads two pixels at once, so they have to be neighbours. */
static inline bool gram_pack_takes_step(ptrdiff_t step)
{
	return BITS_PER_LONG == 32 || step == 4;
}

void gram_pack(const struct gram_line *line);
void gram_pack_rgb565(const struct gram_line *line, const u8 *in, ptrdiff_t step,
		      unsigned int margin, unsigned int count);

#endif
