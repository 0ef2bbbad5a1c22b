// SPDX-License-Identifier: GPL-2.0
/*
 * Find how far a picture has moved along the RAM. This is only a guess, from
 * hashes of lines: the planner has the last word.
 */

#include <linux/export.h>
#include <linux/hash.h>
#include <linux/string.h>

#include "gram_compat.h"
#include "gram_scroll.h"

/* Strips of columns vote apart, so that a scroll bar or a gutter spoils only one. */
#define GRAM_STRIPS	3

static u32 gram_hash_line(const struct gram_image *image, const u8 *data, unsigned int y,
			  unsigned int from, unsigned int to)
{
	const u64 mask = image->unit.height > 1 ? 0x0101010101010101ULL : U64_MAX;
	const unsigned int bit = y % image->unit.height;
	u64 hash = 0;

	data += y / image->unit.height * image->pitch;
	for (; from < to; from += sizeof(u64))
		hash = (ror64(hash, 29) ^ (get_unaligned_le64(data + from) >> bit & mask)) *
		       GOLDEN_RATIO_64;
	return upper_32_bits(hash);
}

/**
 * gram_find_scroll() - guess the scroll that saves most
 * @next: the image that is wanted, at the present scroll
 * @shadow: the image that the chip has, in the same layout
 * @top: the RAM line at the top of the glass
 * @lines: the height of the glass
 * @scratch: GRAM_SCROLL_SCRATCH bytes for each line of the RAM
 *
 * Return: the n for which most lines of the glass already stand n lines further
 * down the RAM, which wraps; 0 if no other n does better.
 */
unsigned int gram_find_scroll(const struct gram_image *next, const u8 *shadow,
			      unsigned int top, unsigned int lines, void *scratch)
{
	const unsigned int height = next->height, words = next->pitch / sizeof(u64);
	u32 *votes = scratch, *old = votes + height;
	unsigned int strip, y, n, best = 0;

	memset(votes, 0, height * sizeof(*votes));
	for (strip = 0; strip < GRAM_STRIPS; strip++) {
		unsigned int from = words * strip / GRAM_STRIPS * sizeof(u64);
		unsigned int to = words * (strip + 1) / GRAM_STRIPS * sizeof(u64);

		/* Twice over, which spares the inner loop the wrap. */
		for (y = 0; y < height; y++) {
			old[y] = gram_hash_line(next, shadow, (top + y) % height, from, to);
			old[y + height] = old[y];
		}
		for (y = 0; y < lines; y++) {
			u32 hash = gram_hash_line(next, next->data, (top + y) % height, from, to);

			for (n = 0; n < height; n++)
				votes[n] += old[y + n] == hash;
		}
	}

	for (n = 1; n < height; n++)
		if (votes[n] > votes[best])
			best = n;
	return best;
}
EXPORT_SYMBOL_IF_KUNIT(gram_find_scroll);
