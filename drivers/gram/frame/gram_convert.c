// SPDX-License-Identifier: GPL-2.0
/*
 * From a client's picture to the chip's RAM format, one line of the RAM at a
 * time: fetch the line as 32-bit pixels, then pack it. Pixels that have 32 bits
 * are packed where they lie, and RGB565 goes straight into a RAM of that format.
 */

#include <linux/bits.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>

#include "../base/gram_compat.h"
#include "gram_convert.h"
#include "gram_pack.h"

/* A place in the mode, or a step from one to another */
struct gram_point {
	int x;
	int y;
};

/**
 * struct gram_source - the pixels of a picture that fall on one line of the RAM
 * @format: their DRM fourcc
 * @line: the framebuffer's line that holds the first
 * @x: its column
 * @down: bytes from the line of one to that of the next
 * @across: columns from one to the next
 * @count: how many there are
 */
struct gram_source {
	u32 format;
	const u8 *line;
	unsigned int x;
	ptrdiff_t down;
	int across;
	unsigned int count;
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

static __always_inline void gram_fetch_as(u32 format, __le32 *out, struct gram_source in)
{
	for (; in.count; in.count--, in.line += in.down, in.x += in.across) {
		u32 pixel;

		if (format == DRM_FORMAT_RGB888)
			pixel = get_unaligned_le24(in.line + 3 * in.x);
		else if (format == DRM_FORMAT_RGB565)
			pixel = gram_widen_rgb(get_unaligned_le16(in.line + 2 * in.x), 5, 6, 5);
		else if (format == DRM_FORMAT_XRGB4444)
			pixel = gram_widen_rgb(get_unaligned_le16(in.line + 2 * in.x), 4, 4, 4);
		else if (format == DRM_FORMAT_RGB332)
			pixel = gram_widen_rgb(in.line[in.x], 3, 3, 2);
		else
			pixel = gram_widen_gray(in.line, in.x, format == DRM_FORMAT_R2 ? 2 : 1);
		*out++ = cpu_to_le32(pixel);
	}
}

static void gram_fetch_32(__le32 *out, const u8 *in, ptrdiff_t step, unsigned int count)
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

static void gram_fetch(__le32 *out, const struct gram_source *in)
{
	switch (in->format) {
	case DRM_FORMAT_RGB888:
	case DRM_FORMAT_BGR888:
		gram_fetch_as(DRM_FORMAT_RGB888, out, *in);
		break;
	case DRM_FORMAT_RGB565:
		gram_fetch_as(DRM_FORMAT_RGB565, out, *in);
		break;
	case DRM_FORMAT_XRGB4444:
		gram_fetch_as(DRM_FORMAT_XRGB4444, out, *in);
		break;
	case DRM_FORMAT_RGB332:
		gram_fetch_as(DRM_FORMAT_RGB332, out, *in);
		break;
	case DRM_FORMAT_R2:
		gram_fetch_as(DRM_FORMAT_R2, out, *in);
		break;
	case DRM_FORMAT_R1:
		gram_fetch_as(DRM_FORMAT_R1, out, *in);
		break;
	default:
		gram_fetch_32(out, in->line + 4 * in->x, in->down + 4 * in->across, in->count);
	}
}

static bool gram_has_32_bits(u32 format)
{
	return format == DRM_FORMAT_XRGB8888 || format == DRM_FORMAT_ARGB8888 ||
	       format == DRM_FORMAT_XBGR8888 || format == DRM_FORMAT_ABGR8888;
}

static bool gram_is_bgr(u32 format)
{
	return format == DRM_FORMAT_XBGR8888 || format == DRM_FORMAT_ABGR8888 ||
	       format == DRM_FORMAT_BGR888;
}

/* The Bayer matrix is tied to the mode, so that a partial update equals a full one. */
static void gram_set_ranks(struct gram_line *line, struct gram_point at, struct gram_point step)
{
	static const u8 bayer[4][4] = {
		{  0,  8,  2, 10 },
		{ 12,  4, 14,  6 },
		{  3, 11,  1,  9 },
		{ 15,  7, 13,  5 },
	};
	unsigned int i;

	for (i = 0; i < GRAM_QUAD; i++, at.x += step.x, at.y += step.y)
		line->ranks[i] = bayer[at.y & 3][at.x & 3];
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

/* Where a part of the mode is in the RAM of @section, before the scroll; false if nowhere */
static bool gram_to_ram(const struct gram_recipe *recipe, const struct drm_gram_section *section,
			struct drm_rect *rect)
{
	drm_rect_rotate_inv(rect, recipe->width, recipe->height, recipe->rotation);
	drm_rect_translate(rect, section->ram.x1 - section->x, section->ram.y1 - section->y);
	return drm_rect_intersect(rect, &section->ram);
}

/**
 * struct gram_job - a rectangle of the RAM, and how to fill it
 * @image: the RAM
 * @scroll: as in &struct gram_recipe
 * @left: the rectangle's first column, in pixels
 * @top: its first line, before the scroll
 * @glass: the part of the RAM that is behind the glass
 * @line: its width and the way to pack it
 * @at: the place in the mode of its first pixel
 * @across: the step in the mode from pixel to pixel
 * @down: the step from line to line
 * @scratch: room for a line of 32-bit pixels
 */
struct gram_job {
	const struct gram_image *image;
	unsigned int scroll;
	int left;
	int top;
	const struct drm_rect *glass;
	struct gram_line line;
	struct gram_point at;
	struct gram_point across;
	struct gram_point down;
	__le32 *scratch;
};

/* Make the scratch line black on the glass, and beside it what packs into clear bits. */
static void gram_clear_scratch(const struct gram_job *job)
{
	const int count = job->line.count;
	const int from = max(job->glass->x1 - job->left, 0);
	const int to = min(job->glass->x2 - job->left, count);

	memset(job->scratch, job->line.invert ? 0xff : 0, count * sizeof(*job->scratch));
	memset(job->scratch + from, 0, (to - from) * sizeof(*job->scratch));
}

static bool gram_is_direct(const struct gram_image *image, const struct gram_picture *picture)
{
	return picture->format == DRM_FORMAT_RGB565 && image->format == DRM_GRAM_RGB565;
}

/* Fill the lines from @y1 to @y2 with black, and from @x1 to @x2 with @picture. */
static void gram_convert_lines(const struct gram_job *job, const struct gram_picture *picture,
			       int x1, int x2, int y1, int y2)
{
	const struct gram_image image = *job->image;
	const unsigned int margin = x1 - job->left, page_shift = ilog2(image.unit.height);
	struct gram_point at = gram_move(job->at, job->down, y1 - job->top);
	const struct gram_point first = gram_move(at, job->across, margin);
	const ptrdiff_t pitch = picture->pitch, next_line = job->down.y * pitch;
	struct gram_source in = {
		.format = picture->format,
		.x = picture->x + first.x - picture->dst.x1,
		.down = job->across.y * pitch,
		.across = job->across.x,
		.count = x2 - x1,
	};
	u8 *column = gram_image_at(&image, job->left / image.unit.width, 0);
	unsigned int y = (y1 + job->scroll) % image.height;
	struct gram_line line = job->line;
	const bool full = in.count == line.count;
	const bool direct = gram_is_direct(&image, picture);
	const bool in_place = full && gram_has_32_bits(in.format) &&
			      gram_pack_takes_step(in.down + 4 * in.across);

	if (in.count)
		in.line = picture->data + (picture->y + first.y - picture->dst.y1) * pitch;
	if (!full)
		gram_clear_scratch(job);
	line.in = (const u8 *)job->scratch;
	line.step = in_place ? in.down + 4 * in.across : 4;

	for (; y1 < y2; y1++) {
		line.out = column + (y >> page_shift) * image.pitch;
		line.bit = y & (image.unit.height - 1);
		if (line.dither) {
			gram_set_ranks(&line, at, job->across);
			at = gram_move(at, job->down, 1);
		}

		if (in_place) {
			line.in = in.line + 4 * in.x;
			gram_pack(&line);
		} else if (direct) {
			gram_pack_rgb565(&line, in.line + 2 * in.x, in.down + 2 * in.across,
					 margin, in.count);
		} else {
			if (in.count)
				gram_fetch(job->scratch + margin, &in);
			gram_pack(&line);
		}

		in.line += next_line;
		in.x += job->down.x;
		if (++y == image.height)
			y = 0;
	}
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
 * All that @picture does not cover is black. @clip may be widened to whole quads
 * and units; what that adds to the left and right of @section gets clear bits,
 * which drive no icon. Other lines in the same page are left alone.
 */
void gram_convert(const struct gram_image *image, const struct gram_recipe *recipe,
		  const struct drm_gram_section *section, const struct gram_picture *picture,
		  const struct drm_rect *clip, void *scratch)
{
	const unsigned int block = gram_is_direct(image, picture) ? 1 :
				   max_t(unsigned int, GRAM_QUAD, image->unit.width);
	struct drm_rect ram = *clip, lit = picture->dst;
	struct gram_job job = {
		.image = image,
		.scroll = recipe->scroll,
		.glass = &section->ram,
		.line.format = image->format,
		.line.swap = recipe->bgr != gram_is_bgr(picture->format),
		.line.invert = recipe->invert,
		.line.dither = recipe->dither && image->format != DRM_GRAM_RGB565,
		.scratch = scratch,
	};
	int x, y;

	if (!gram_to_ram(recipe, section, &ram))
		return;

	ram.x1 = round_down(ram.x1, block);
	ram.x2 = round_up(ram.x2, block);
	job.left = ram.x1;
	job.top = ram.y1;
	job.line.count = drm_rect_width(&ram);

	x = ram.x1 - section->ram.x1 + section->x;
	y = ram.y1 - section->ram.y1 + section->y;
	job.at = gram_to_mode(recipe, x, y);
	job.across = gram_move(gram_to_mode(recipe, x + 1, y), job.at, -1);
	job.down = gram_move(gram_to_mode(recipe, x, y + 1), job.at, -1);

	if (gram_to_ram(recipe, section, &lit) && drm_rect_intersect(&lit, &ram))
		gram_convert_lines(&job, picture, lit.x1, lit.x2, lit.y1, lit.y2);
	else
		drm_rect_init(&lit, ram.x1, ram.y2, 0, 0);

	if (ram.y1 < lit.y1)
		gram_convert_lines(&job, picture, ram.x1, ram.x1, ram.y1, lit.y1);
	if (lit.y2 < ram.y2)
		gram_convert_lines(&job, picture, ram.x1, ram.x1, lit.y2, ram.y2);
}
EXPORT_SYMBOL_IF_KUNIT(gram_convert);
