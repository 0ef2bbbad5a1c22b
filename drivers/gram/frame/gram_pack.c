// SPDX-License-Identifier: GPL-2.0
/*
 * Pack a line of pixels into the RAM's format. Most of a frame's CPU time is
 * spent here, so each combination of format and options gets a loop of its own
 * from the same inline functions.
 *
 * Arithmetic is done on a long, which has a pixel in each lane of 32 bits: one
 * or two. The results go on as a pair in the halves of a u64, the left one low,
 * which on a 32-bit CPU is just two registers.
 */

#include <linux/bitops.h>
#include <linux/string.h>
#include <linux/swab.h>

#include "../base/gram_compat.h"
#include "gram_pack.h"

#define LANES(value)	((value) * (ULONG_MAX / U32_MAX))

/* Two channels that are 16 bits apart can be worked on as one. */
#define GRAM_RED_AND_BLUE	0x10001

/**
 * struct gram_way - the constants of one loop
 * @r: bits of red, or of gray
 * @g: bits of green; 0 for gray
 * @b: bits of blue; 0 for gray
 * @swap: as in &struct gram_line
 * @dither: as in &struct gram_line
 */
struct gram_way {
	int r;
	int g;
	int b;
	bool swap;
	bool dither;
};

static __always_inline unsigned long gram_get_long(const u8 *at)
{
	return BITS_PER_LONG == 64 ? get_unaligned_le64(at) : get_unaligned_le32(at);
}

static __always_inline void gram_put_long(unsigned long value, u8 *at)
{
	if (BITS_PER_LONG == 64)
		put_unaligned_le64(value, at);
	else
		put_unaligned_le32(value, at);
}

static __always_inline unsigned long gram_shift_up(unsigned long lanes, int by)
{
	return by < 0 ? lanes >> -by : lanes << by;
}

/*
 * The top bits of each channel, packed at bit @to, with rubbish around them.
 * One product brings blue up to its distance from red.
 */
static __always_inline unsigned long gram_truncate(unsigned long lanes, struct gram_way way, int to)
{
	const unsigned long mask = LANES(GENMASK(23, 24 - way.r) | GENMASK(7, 8 - way.b));
	const unsigned long red_blue = (lanes & mask) * (1 + BIT(16 - way.r - way.g));
	unsigned long green = LANES(GENMASK(way.g - 1, 0) << (to + way.b));

	/* With the mask in a register, ARM shifts and masks in one instruction. */
	OPTIMIZER_HIDE_VAR(green);
	return gram_shift_up(red_blue, to + way.b + way.g + way.r - 24) +
	       (gram_shift_up(lanes, to + way.b + way.g - 16) & green);
}

/* The levels of the @channels that start at bit @from, moved to bit @to */
static __always_inline unsigned long gram_dither(unsigned long lanes, unsigned long thresholds,
						 unsigned long channels, int bits, int from, int to)
{
	const unsigned long max = BIT(bits) - 1;

	lanes = (lanes >> from & LANES(channels * 0xff)) * max + thresholds;
	return gram_shift_up(lanes, to - 8) & LANES(channels * max << to);
}

/* (77 R + 150 G + 29 B) / 256 */
static __always_inline unsigned long gram_luma(unsigned long lanes)
{
	return ((lanes & LANES(0xff00ff)) * (29 << 16 | 77) +
		(lanes & LANES(0xff00)) * (150 << 8)) >> 24 & LANES(0xff);
}

/*
 * Each lane's luma; for RGB444, its levels at the top of their bytes; or else
 * its packed colour, which is at bit @to if truncated and at bit 0 if dithered
 */
static __always_inline unsigned long gram_lanes(unsigned long lanes, unsigned long thresholds,
						struct gram_way way, int to)
{
	if (way.swap)
		lanes = BITS_PER_LONG == 64 ? ror64(swab64(lanes), 40) : swab32(lanes) >> 8;

	if (!way.g)
		return gram_luma(lanes);
	if (way.g == 4 && !way.dither)
		return lanes & LANES(0xf0f0f0);
	if (way.g == 4)
		return gram_dither(lanes, thresholds, GRAM_RED_AND_BLUE, 4, 0, 4) |
		       gram_dither(lanes, thresholds, 1, 4, 8, 12);
	if (!way.dither)
		return gram_truncate(lanes, way, to);
	return gram_dither(lanes, thresholds, 1, way.r, 16, way.g + way.b) |
	       gram_dither(lanes, thresholds, 1, way.g, 8, way.b) |
	       gram_dither(lanes, thresholds, 1, way.b, 0, 0);
}

static __always_inline u64 gram_halves(u32 low, u32 high)
{
	return low | (u64)high << 32;
}

/* The next lanes of a line */
static __always_inline unsigned long gram_load(const u8 **in, ptrdiff_t step)
{
	unsigned long lanes;

	/* Or GCC keeps a register for each multiple of the step, and runs out. */
	if (BITS_PER_LONG == 32)
		OPTIMIZER_HIDE_VAR(*in);
	lanes = gram_get_long(*in);
	*in += BITS_PER_LONG == 32 ? step : sizeof(lanes);
	return lanes;
}

/* gram_lanes() for the next two pixels */
static __always_inline u64 gram_pair(const u8 **in, ptrdiff_t step, u64 thresholds,
				     struct gram_way way)
{
	unsigned long first = gram_lanes(gram_load(in, step), thresholds, way, 0);

	if (BITS_PER_LONG == 64)
		return first;
	return gram_halves(first, gram_lanes(gram_load(in, step), thresholds >> 32, way, 0));
}

/*
 * The thresholds of two pixels of a quad, in 16 bits each. A dithered level is
 * (value * max + threshold) / 256. Centring the thresholds between max and 255
 * keeps each level of the format pure.
 */
static __always_inline u32 gram_thresholds(const struct gram_line *line, unsigned int low,
					   unsigned int high, struct gram_way way)
{
	return 16 * (line->ranks[low] | line->ranks[high] << 16) +
	       0x10001 * (8 + (BIT(way.r) - 1) / 2);
}

/* Pack the next two pixels in colour. */
static __always_inline void gram_put_pair(u8 *out, const u8 **in, ptrdiff_t step, u64 thresholds,
					  struct gram_way way)
{
	const int bits = way.r + way.g + way.b;
	u32 left, right;
	u64 pair;

	if (bits == 16 && BITS_PER_LONG == 64) {
		pair = swab64(gram_lanes(gram_load(in, step), 0, way, 16));
		put_unaligned_le16(pair >> 32, out);
		put_unaligned_le16(pair, out + 2);
	} else if (bits == 16) {
		/* Unlike masks, this becomes one bit-field insert. */
		union { __le32 both; __le16 right; } word;

		word.both = cpu_to_le32(gram_lanes(gram_load(in, step), 0, way, 16));
		word.right = cpu_to_le16(gram_lanes(gram_load(in, step), 0, way, 0));
		put_unaligned_be32(le32_to_cpu(word.both), out);
	} else if (bits == 12) {
		pair = gram_pair(in, step, thresholds, way);
		left = lower_32_bits(pair);
		right = upper_32_bits(pair);
		out[0] = (left | left << 4) >> 16;
		out[1] = left | right >> 20;
		out[2] = (right | right << 4) >> 8;
	} else {
		pair = gram_pair(in, step, thresholds, way);
		out[0] = lower_32_bits(pair);
		out[1] = upper_32_bits(pair);
	}
}

static __always_inline void gram_pack_rgb(const struct gram_line *line, struct gram_way way)
{
	const u64 left = gram_halves(gram_thresholds(line, 0, 0, way),
				     gram_thresholds(line, 1, 1, way));
	const u64 right = gram_halves(gram_thresholds(line, 2, 2, way),
				      gram_thresholds(line, 3, 3, way));
	const unsigned int pair_bytes = (way.r + way.g + way.b) / 4;
	u8 *out = line->out, *end = out + line->count / 2 * pair_bytes;
	const ptrdiff_t step = line->step;
	const u8 *in = line->in;

	do {
		gram_put_pair(out, &in, step, left, way);
		gram_put_pair(out + pair_bytes, &in, step, right, way);
		out += 2 * pair_bytes;
	} while (out != end);
}

/* From here on, a long has a pixel in each 16 bits. */
#define SHORTS(value)	((value) * (ULONG_MAX / U16_MAX))

/* Make each luma a level in the bits from 8 - way.r to 7, with rubbish below. */
static __always_inline unsigned long gram_gray(unsigned long lumas, unsigned long thresholds,
					       struct gram_way way)
{
	return way.dither ? (lumas * (BIT(way.r) - 1) + thresholds) >> way.r : lumas;
}

/* The next four pixels in one bit each, at bit 0 of their bytes */
static __always_inline u32 gram_mono(const u8 **in, ptrdiff_t step, u64 thresholds,
				     struct gram_way way)
{
	const u64 left = gram_pair(in, step, 0, way), right = gram_pair(in, step, 0, way);
	u32 even, odd;

	if (BITS_PER_LONG == 64) {
		u64 quad = gram_gray(left | right << 16, thresholds, way) >> 7 & SHORTS(1);

		return quad | quad >> 24;
	}
	even = gram_gray(lower_32_bits(left) | lower_32_bits(right) << 16, thresholds, way);
	odd = gram_gray(upper_32_bits(left) | upper_32_bits(right) << 16, thresholds >> 32, way);
	return (even >> 7 & 0x00010001) | (odd << 1 & 0x01000100);
}

static __always_inline void gram_pack_mono(const struct gram_line *line, struct gram_way way,
					   bool paged)
{
	const u64 thresholds = gram_halves(gram_thresholds(line, 0, 2, way),
					   gram_thresholds(line, 1, 3, way));
	const u32 invert = line->invert ? U32_MAX : 0, mask = 0x01010101U << line->bit;
	u8 *out = line->out, *end = out + line->count / (paged ? 1 : 8);
	const unsigned int bit = line->bit;
	const ptrdiff_t step = line->step;
	const u8 *in = line->in;

	do {
		u32 quad = gram_mono(&in, step, thresholds, way);

		if (paged) {
			put_unaligned_le32((get_unaligned_le32(out) & ~mask) |
					   ((quad << bit) ^ (invert & mask)), out);
			out += GRAM_QUAD;
		} else {
			/* The product gathers the eight bits in its top byte. */
			quad = quad << 4 | gram_mono(&in, step, thresholds, way);
			*out++ = (quad * 0x08040201 >> 24) ^ invert;
		}
	} while (out != end);
}

/* Put the two bits of each level into the two bytes of its unit. */
static __always_inline void gram_put_gray2(u8 *out, unsigned long levels, unsigned int bit,
					   unsigned long invert)
{
	const unsigned long mask = SHORTS(0x0101);

	levels &= SHORTS(0xc0);
	levels = ((levels >> 7 | levels << 2) & mask) ^ invert;
	gram_put_long((gram_get_long(out) & ~(mask << bit)) | levels << bit, out);
}

static __always_inline void gram_pack_gray2(const struct gram_line *line, struct gram_way way)
{
	const u64 thresholds = gram_halves(gram_thresholds(line, 0, 1, way),
					   gram_thresholds(line, 2, 3, way));
	const unsigned long invert = line->invert ? SHORTS(0x0101) : 0;
	u8 *out = line->out, *end = out + 2 * line->count;
	const unsigned int bit = line->bit;
	const ptrdiff_t step = line->step;
	const u8 *in = line->in;

	do {
		u64 pair = gram_pair(&in, step, 0, way);
		u64 quad = lower_32_bits(pair | pair >> 16);

		if (BITS_PER_LONG == 32)
			gram_put_gray2(out, gram_gray(quad, thresholds, way), bit, invert);
		pair = gram_pair(&in, step, 0, way);
		quad = gram_halves(quad, pair | pair >> 16);
		if (BITS_PER_LONG == 32)
			gram_put_gray2(out + 4, gram_gray(quad >> 32, thresholds >> 32, way), bit,
				       invert);
		else
			gram_put_gray2(out, gram_gray(quad, thresholds, way), bit, invert);
		out += 2 * GRAM_QUAD;
	} while (out != end);
}

static __always_inline void gram_pack_as(const struct gram_line *line, bool swap, bool dither)
{
	switch (line->format) {
	case DRM_GRAM_RGB565:
		if (!dither)
			gram_pack_rgb(line, (struct gram_way) { 5, 6, 5, swap });
		break;
	case DRM_GRAM_RGB444:
		gram_pack_rgb(line, (struct gram_way) { 4, 4, 4, swap, dither });
		break;
	case DRM_GRAM_RGB332:
		gram_pack_rgb(line, (struct gram_way) { 3, 3, 2, swap, dither });
		break;
	case DRM_GRAM_GRAY2_PAGES:
		gram_pack_gray2(line, (struct gram_way) { 2, 0, 0, swap, dither });
		break;
	case DRM_GRAM_MONO_PAGES:
		gram_pack_mono(line, (struct gram_way) { 1, 0, 0, swap, dither }, true);
		break;
	case DRM_GRAM_MONO_ROWS:
		gram_pack_mono(line, (struct gram_way) { 1, 0, 0, swap, dither }, false);
		break;
	}
}

/* Negative colour glass is rare, so its loops leave the inversion to this. */
static void gram_invert(u8 *out, size_t len)
{
	for (; len >= sizeof(long); len -= sizeof(long), out += sizeof(long))
		gram_put_long(~gram_get_long(out), out);
	for (; len; len--, out++)
		*out = ~*out;
}

void gram_pack(const struct gram_line *line)
{
	static const u8 quad_bytes[] = {
		[DRM_GRAM_RGB565] = 8, [DRM_GRAM_RGB444] = 6, [DRM_GRAM_RGB332] = 4,
	};

	if (line->dither && line->swap)
		gram_pack_as(line, true, true);
	else if (line->dither)
		gram_pack_as(line, false, true);
	else if (line->swap)
		gram_pack_as(line, true, false);
	else
		gram_pack_as(line, false, false);

	if (line->invert && line->format < ARRAY_SIZE(quad_bytes))
		gram_invert(line->out, line->count / GRAM_QUAD * quad_bytes[line->format]);
}

/* Exchange the bytes of each 16 bits, and with @swap also RGB565's red and blue. */
static __always_inline unsigned long gram_swab_rgb565(unsigned long word, bool swap)
{
	if (swap)
		word = (word << 11 & SHORTS(0xf800)) | (word & SHORTS(0x07e0)) |
		       (word >> 11 & SHORTS(0x001f));
	if (BITS_PER_LONG == 32)
		return swahb32(word);
	return (word << 8 & SHORTS(0xff00)) | (word >> 8 & SHORTS(0x00ff));
}

static __always_inline void gram_copy_rgb565(u8 *out, const u8 *in, ptrdiff_t step,
					     unsigned int count, bool swap)
{
	const size_t size = sizeof(long);
	const u8 *end = out + 2 * count;

	if (step == 2) {
		const u8 *last = out + round_down(2 * count, 2 * size);

		for (; out != last; in += 2 * size, out += 2 * size) {
			gram_put_long(gram_swab_rgb565(gram_get_long(in), swap), out);
			gram_put_long(gram_swab_rgb565(gram_get_long(in + size), swap), out + size);
		}
	}
	for (; out != end; in += step, out += 2) {
		u16 pixel = get_unaligned_le16(in);

		put_unaligned_le16(swap ? gram_swab_rgb565(pixel, true) : swab16(pixel), out);
	}
}

/**
 * gram_pack_rgb565() - fill a line of an RGB565 RAM from RGB565 pixels
 * @line: the line; its own pixels are not used
 * @in: the first pixel; it need not be aligned
 * @step: bytes from pixel to pixel
 * @margin: how many black pixels come before them
 * @count: how many there are; the rest of the line is black
 */
void gram_pack_rgb565(const struct gram_line *line, const u8 *in, ptrdiff_t step,
		      unsigned int margin, unsigned int count)
{
	if (count < line->count)
		memset(line->out, 0, 2 * line->count);
	if (line->swap)
		gram_copy_rgb565(line->out + 2 * margin, in, step, count, true);
	else
		gram_copy_rgb565(line->out + 2 * margin, in, step, count, false);
	if (line->invert)
		gram_invert(line->out, 2 * line->count);
}
