// SPDX-License-Identifier: GPL-2.0
/*
 * From a client's picture to the chip's RAM format, one line of the RAM at a
 * time: fetch the line as XRGB8888, then pack it. Plain XRGB8888 is packed
 * where it lies.
 */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>

#include "gram_compat.h"
#include "gram_convert.h"

/* A place in the mode, or a step from one to another */
struct gram_point {
	int x;
	int y;
};

/* Widen a channel to 8 bits by repeating it, so that white stays white. */
static __always_inline u32 gram_widen(u32 pixel, unsigned int shift, unsigned int bits)
{
	u32 value = pixel >> shift << (32 - bits) >> 24;

	value |= value >> bits;
	value |= value >> 2 * bits;
	return value | value >> 4 * bits;
}

static __always_inline u32 gram_widen_rgb(u32 pixel, unsigned int r, unsigned int g,
					  unsigned int b)
{
	return gram_widen(pixel, g + b, r) << 16 | gram_widen(pixel, b, g) << 8 |
	       gram_widen(pixel, 0, b);
}

static __always_inline u32 gram_widen_gray(const u8 *line, unsigned int x, unsigned int bits)
{
	return gram_widen(line[x * bits / 8], 8 - bits - x * bits % 8, bits) * 0x010101;
}

static __always_inline void gram_fetch_as(u32 format, __le32 *out, const u8 *line,
					  unsigned int x, ptrdiff_t down, int across,
					  unsigned int count)
{
	for (; count; count--, line += down, x += across) {
		u32 pixel;

		if (format == DRM_FORMAT_RGB888)
			pixel = get_unaligned_le24(line + 3 * x);
		else if (format == DRM_FORMAT_RGB565)
			pixel = gram_widen_rgb(get_unaligned_le16(line + 2 * x), 5, 6, 5);
		else if (format == DRM_FORMAT_XRGB4444)
			pixel = gram_widen_rgb(get_unaligned_le16(line + 2 * x), 4, 4, 4);
		else if (format == DRM_FORMAT_RGB332)
			pixel = gram_widen_rgb(line[x], 3, 3, 2);
		else
			pixel = gram_widen_gray(line, x, format == DRM_FORMAT_R2 ? 2 : 1);
		*out++ = cpu_to_le32(pixel);
	}
}

static void gram_fetch_xrgb8888(__le32 *out, const u8 *in, ptrdiff_t step, unsigned int count)
{
	if (step == sizeof(*out)) {
		memcpy(out, in, count * sizeof(*out));
		return;
	}

	for (; count >= 2; count -= 2, in += 2 * step, out += 2)
		put_unaligned_le64(get_unaligned_le32(in) |
				   (u64)get_unaligned_le32(in + step) << 32, out);
	if (count)
		memcpy(out, in, sizeof(*out));
}

static const u8 *gram_picture_line(const struct gram_picture *picture, struct gram_point at)
{
	return picture->data + (picture->y + at.y - picture->dst.y1) * picture->pitch;
}

static void gram_fetch(__le32 *out, const struct gram_picture *picture, struct gram_point at,
		       struct gram_point step, unsigned int count)
{
	const u8 *line = gram_picture_line(picture, at);
	ptrdiff_t down = step.y * (ptrdiff_t)picture->pitch;
	unsigned int x = picture->x + at.x - picture->dst.x1;

	switch (picture->format) {
	case DRM_FORMAT_RGB888:
	case DRM_FORMAT_BGR888:
		gram_fetch_as(DRM_FORMAT_RGB888, out, line, x, down, step.x, count);
		break;
	case DRM_FORMAT_RGB565:
		gram_fetch_as(DRM_FORMAT_RGB565, out, line, x, down, step.x, count);
		break;
	case DRM_FORMAT_XRGB4444:
		gram_fetch_as(DRM_FORMAT_XRGB4444, out, line, x, down, step.x, count);
		break;
	case DRM_FORMAT_RGB332:
		gram_fetch_as(DRM_FORMAT_RGB332, out, line, x, down, step.x, count);
		break;
	case DRM_FORMAT_R2:
		gram_fetch_as(DRM_FORMAT_R2, out, line, x, down, step.x, count);
		break;
	case DRM_FORMAT_R1:
		gram_fetch_as(DRM_FORMAT_R1, out, line, x, down, step.x, count);
		break;
	default:
		gram_fetch_xrgb8888(out, line + 4 * x, down + 4 * step.x, count);
	}
}

static void gram_swap_red_blue(__le32 *line, unsigned int count)
{
	for (; count; count--, line++)
		*line = cpu_to_le32(swab32(le32_to_cpup(line)) >> 8);
}

/*
 * The packers hold a pair of pixels in the halves of a u64, the left one low,
 * or one channel of a quad in its quarters, in the order 0, 2, 1, 3.
 */
#define PAIR(value)	((value) * 0x0000000100000001ULL)
#define QUAD(value)	((value) * 0x0001000100010001ULL)

/**
 * struct gram_line - a packer's work
 * @in: XRGB8888 pixels
 * @end: the byte after them
 * @out: their first unit
 * @bit: their line within a page
 * @invert: all ones to complement the levels, else 0
 * @threshold: dither thresholds for the two pairs of every quad
 */
struct gram_line {
	const u8 *in;
	const u8 *end;
	u8 *out;
	unsigned int bit;
	u64 invert;
	u64 threshold[2];
};

/* The level of the channel at bit @from of each pixel, moved to bit @to */
static __always_inline u64 gram_level(u64 pair, u64 threshold, bool dither, unsigned int bits,
				      unsigned int from, unsigned int to)
{
	const u64 max = BIT(bits) - 1;

	if (dither)
		return ((pair >> from & PAIR(0xff)) * max + threshold) >> (8 - to) &
		       PAIR(max << to);
	return pair >> (from + 8 - bits - to) & PAIR(max << to);
}

/* Two packed pixels, the left one in the high bits; above them is rubbish. */
static __always_inline u64 gram_rgb(const u8 *in, u64 threshold, bool dither,
				    unsigned int r, unsigned int g, unsigned int b)
{
	u64 pair = get_unaligned_le64(in);

	pair = gram_level(pair, threshold, dither, r, 16, g + b) |
	       gram_level(pair, threshold, dither, g, 8, b) |
	       gram_level(pair, threshold, dither, b, 0, 0);
	return pair << (r + g + b) | pair >> 32;
}

static __always_inline void gram_pack_rgb(const struct gram_line *line, bool dither,
					  unsigned int r, unsigned int g, unsigned int b)
{
	const u64 t0 = line->threshold[0], t1 = line->threshold[1], invert = line->invert;
	const unsigned int bits = r + g + b;
	const u8 *in, *end = line->end;
	u8 *out = line->out;

	for (in = line->in; in < end; in += 4 * GRAM_QUAD, out += bits / 2) {
		u64 left = gram_rgb(in, t0, dither, r, g, b);
		u32 right = gram_rgb(in + 8, t1, dither, r, g, b);
		u64 quad = (left << 2 * bits | right) ^ invert;

		if (bits == 16) {
			put_unaligned_be64(quad, out);
		} else if (bits == 12) {
			put_unaligned_be32(quad >> 16, out);
			put_unaligned_be16(quad, out + 4);
		} else {
			put_unaligned_be32(quad, out);
		}
	}
}

/* 77 R + 150 G + 29 B, in the upper 16 bits of each half */
static __always_inline u64 gram_luma(const u8 *in)
{
	u64 pair = get_unaligned_le64(in);

	return (pair & PAIR(0xff00ff)) * (29 << 16 | 77) + (pair & PAIR(0xff00)) * (150 << 8);
}

/* The gray levels of a quad */
static __always_inline u64 gram_gray(const u8 *in, u64 threshold, u64 invert, bool dither,
				     unsigned int bits)
{
	u64 quad = (gram_luma(in) >> 24 & PAIR(0xff)) | (gram_luma(in + 8) >> 8 & PAIR(0xff0000));
	const u64 max = BIT(bits) - 1;

	quad = dither ? (quad * max + threshold) >> 8 : quad >> (8 - bits);
	return (quad ^ invert) & QUAD(max);
}

static __always_inline void gram_pack_gray(const struct gram_line *line, bool dither,
					   enum drm_gram_format format)
{
	const u64 threshold = line->threshold[0] | line->threshold[1] << 16;
	const u64 invert = line->invert, keep = ~(QUAD(0x0101) << line->bit);
	const unsigned int bits = format == DRM_GRAM_GRAY2_PAGES ? 2 : 1, bit = line->bit;
	/* Multiplying by this gathers the four levels in the top nibble. */
	const u64 gather = BIT_ULL(63) | BIT_ULL(61 - 16) | BIT_ULL(62 - 32) | BIT_ULL(60 - 48);
	const u8 *in, *end = line->end;
	u8 *out = line->out;

	for (in = line->in; in < end; in += 4 * GRAM_QUAD) {
		u64 quad = gram_gray(in, threshold, invert, dither, bits);

		if (format == DRM_GRAM_GRAY2_PAGES) {
			u64 middle = (quad ^ quad >> 16) & 0xffff0000;

			quad ^= middle | middle << 16;
			quad = (quad >> 1 | quad << 8) & QUAD(0x0101);
			put_unaligned_le64((get_unaligned_le64(out) & keep) | quad << bit, out);
			out += 2 * GRAM_QUAD;
		} else if (format == DRM_GRAM_MONO_PAGES) {
			quad |= quad >> 24;
			put_unaligned_le32((get_unaligned_le32(out) & keep) | quad << bit, out);
			out += GRAM_QUAD;
		} else {
			u64 right;

			in += 4 * GRAM_QUAD;
			right = gram_gray(in, threshold, invert, dither, bits);
			*out++ = (quad * gather >> 60) << 4 | right * gather >> 60;
		}
	}
}

static __always_inline void gram_pack(const struct gram_line *line, enum drm_gram_format format,
				      bool dither)
{
	switch (format) {
	case DRM_GRAM_RGB565:
		gram_pack_rgb(line, false, 5, 6, 5);
		break;
	case DRM_GRAM_RGB444:
		gram_pack_rgb(line, dither, 4, 4, 4);
		break;
	case DRM_GRAM_RGB332:
		gram_pack_rgb(line, dither, 3, 3, 2);
		break;
	case DRM_GRAM_GRAY2_PAGES:
		gram_pack_gray(line, dither, DRM_GRAM_GRAY2_PAGES);
		break;
	case DRM_GRAM_MONO_PAGES:
		gram_pack_gray(line, dither, DRM_GRAM_MONO_PAGES);
		break;
	case DRM_GRAM_MONO_ROWS:
		gram_pack_gray(line, dither, DRM_GRAM_MONO_ROWS);
		break;
	}
}

static noinline void gram_pack_truncated(const struct gram_line *line, enum drm_gram_format format)
{
	gram_pack(line, format, false);
}

/*
 * A level is (value * max + threshold) / 256, from a Bayer matrix that is tied
 * to the mode, so that a partial update equals a full one. Centring the
 * thresholds between max and 255 keeps each level of the format pure.
 */
static noinline void gram_pack_dithered(struct gram_line *line, enum drm_gram_format format,
					struct gram_point at, struct gram_point step)
{
	static const u8 bayer[4][4] = {
		{  0,  8,  2, 10 },
		{ 12,  4, 14,  6 },
		{  3, 11,  1,  9 },
		{ 15,  7, 13,  5 },
	};
	static const u8 max[DRM_GRAM_MONO_ROWS + 1] = {
		[DRM_GRAM_RGB444] = 15,
		[DRM_GRAM_RGB332] = 7,
		[DRM_GRAM_GRAY2_PAGES] = 3,
	};
	u64 threshold[GRAM_QUAD];
	unsigned int i;

	for (i = 0; i < GRAM_QUAD; i++, at.x += step.x, at.y += step.y)
		threshold[i] = 16 * bayer[at.y & 3][at.x & 3] + 8 + max[format] / 2;
	line->threshold[0] = threshold[0] | threshold[1] << 32;
	line->threshold[1] = threshold[2] | threshold[3] << 32;
	gram_pack(line, format, true);
}

static struct gram_point gram_to_mode(const struct gram_recipe *recipe, int x, int y)
{
	struct drm_rect pixel;

	drm_rect_init(&pixel, x, y, 1, 1);
	drm_rect_rotate(&pixel, recipe->width, recipe->height, recipe->rotation);
	return (struct gram_point) { pixel.x1, pixel.y1 };
}

static struct gram_point gram_move(struct gram_point from, struct gram_point step, int count)
{
	return (struct gram_point) { from.x + count * step.x, from.y + count * step.y };
}

/**
 * gram_convert() - bring a part of a RAM image up to date
 * @image: the image
 * @recipe: how to convert
 * @section: the part of the glass to convert
 * @picture: the source
 * @clip: what changed, within the mode
 * @scratch: room for one line of the RAM as XRGB8888
 *
 * @clip is widened to whole quads and units; what that adds to the left and
 * right of @section is black, as is all that @picture does not cover.
 * Other lines in the same page are left alone.
 */
void gram_convert(const struct gram_image *image, const struct gram_recipe *recipe,
		  const struct drm_gram_section *section, const struct gram_picture *picture,
		  const struct drm_rect *clip, void *scratch)
{
	const int dx = section->ram.x1 - section->x, dy = section->ram.y1 - section->y;
	const unsigned int block = max_t(unsigned int, GRAM_QUAD, image->unit.width);
	const unsigned int page_shift = ilog2(image->unit.height);
	struct gram_line line = { .invert = recipe->invert ? U64_MAX : 0 };
	unsigned int x, y, width, margin, count;
	struct gram_point at, across, down;
	const bool swap = recipe->bgr != (picture->format == DRM_FORMAT_XBGR8888 ||
					  picture->format == DRM_FORMAT_ABGR8888 ||
					  picture->format == DRM_FORMAT_BGR888);
	struct drm_rect ram = *clip, lit = picture->dst;
	__le32 *fetched;
	bool in_place;
	u8 *column;
	int row;

	drm_rect_rotate_inv(&ram, recipe->width, recipe->height, recipe->rotation);
	drm_rect_translate(&ram, dx, dy);
	if (!drm_rect_intersect(&ram, &section->ram))
		return;

	x = round_down(ram.x1, block);
	width = round_up(ram.x2, block) - x;
	drm_rect_rotate_inv(&lit, recipe->width, recipe->height, recipe->rotation);
	drm_rect_translate(&lit, dx, dy);
	if (!drm_rect_intersect(&lit, &section->ram) ||
	    !drm_rect_intersect(&lit, &(struct drm_rect) { x, ram.y1, x + width, ram.y2 }))
		drm_rect_init(&lit, x, 0, 0, 0);
	margin = lit.x1 - x;
	count = drm_rect_width(&lit);
	column = gram_image_at(image, x / image->unit.width, 0);

	at = gram_to_mode(recipe, x - dx, ram.y1 - dy);
	across = gram_move(gram_to_mode(recipe, x - dx + 1, ram.y1 - dy), at, -1);
	down = gram_move(gram_to_mode(recipe, x - dx, ram.y1 - dy + 1), at, -1);

	in_place = count == width && across.x == 1 && !swap &&
		   (picture->format == DRM_FORMAT_XRGB8888 ||
		    picture->format == DRM_FORMAT_ARGB8888);
	memset(scratch, 0, width * sizeof(*fetched));
	fetched = (__le32 *)scratch + margin;

	y = (ram.y1 + recipe->scroll) % image->height;
	for (row = ram.y1; row < ram.y2; row++) {
		if (row < lit.y1 || row >= lit.y2) {
			line.in = memset(scratch, 0, width * sizeof(*fetched));
		} else if (in_place) {
			line.in = gram_picture_line(picture, at) +
				  4 * (picture->x + at.x - picture->dst.x1);
		} else {
			gram_fetch(fetched, picture, gram_move(at, across, margin), across, count);
			if (swap)
				gram_swap_red_blue(fetched, count);
			line.in = scratch;
		}
		line.end = line.in + 4 * width;
		line.out = column + (y >> page_shift) * image->pitch;
		line.bit = y & (image->unit.height - 1);

		if (recipe->dither)
			gram_pack_dithered(&line, image->format, at, across);
		else
			gram_pack_truncated(&line, image->format);

		at = gram_move(at, down, 1);
		if (++y == image->height)
			y = 0;
	}
}
EXPORT_SYMBOL_IF_KUNIT(gram_convert);
