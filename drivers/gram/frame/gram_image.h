/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_IMAGE_H__
#define __GRAM_IMAGE_H__

#include <linux/align.h>
#include <linux/math.h>

#include <drm/drm_gram.h>

/**
 * struct gram_unit - the least of a RAM that can be written
 * @width: pixels across
 * @height: pixels down
 * @bytes: its size
 */
struct gram_unit {
	u8 width;
	u8 height;
	u8 bytes;
};

/**
 * struct gram_image - a copy of a chip's RAM
 * @data: the rows of units, as they go on the bus
 * @format: its layout
 * @unit: follows from @format
 * @height: in pixels
 * @pitch: bytes from one row of units to the next; a multiple of 8
 * @size: bytes at @data
 */
struct gram_image {
	u8 *data;
	enum drm_gram_format format;
	struct gram_unit unit;
	unsigned int height;
	unsigned int pitch;
	size_t size;
};

/* The converter works on this many pixels at once. */
#define GRAM_QUAD	4

/* Describe a RAM of this many pixels; the caller provides &gram_image.data. */
static inline struct gram_image gram_image(enum drm_gram_format format,
					   unsigned int width, unsigned int height)
{
	static const struct gram_unit units[] = {
		[DRM_GRAM_RGB565]	= { .width = 1, .height = 1, .bytes = 2 },
		[DRM_GRAM_RGB444]	= { .width = 2, .height = 1, .bytes = 3 },
		[DRM_GRAM_RGB332]	= { .width = 1, .height = 1, .bytes = 1 },
		[DRM_GRAM_GRAY2_PAGES]	= { .width = 1, .height = 8, .bytes = 2 },
		[DRM_GRAM_MONO_PAGES]	= { .width = 1, .height = 8, .bytes = 1 },
		[DRM_GRAM_MONO_ROWS]	= { .width = 8, .height = 1, .bytes = 1 },
	};
	const struct gram_unit unit = units[format];
	unsigned int columns = DIV_ROUND_UP(ALIGN(width, GRAM_QUAD), unit.width);
	unsigned int pitch = ALIGN(columns * unit.bytes, sizeof(u64));

	return (struct gram_image) {
		.format = format,
		.unit = unit,
		.height = height,
		.pitch = pitch,
		.size = pitch * DIV_ROUND_UP(height, unit.height),
	};
}

/* The unit in column @x of row @y */
static inline u8 *gram_image_at(const struct gram_image *image, unsigned int x, unsigned int y)
{
	return image->data + y * image->pitch + x * image->unit.bytes;
}

#endif
