/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_CONVERT_H__
#define __GRAM_CONVERT_H__

#include "gram_image.h"

/**
 * struct gram_picture - a client's pixels
 * @data: the framebuffer's first byte; it need not be aligned
 * @format: its DRM fourcc
 * @pitch: bytes from line to line
 * @x: the framebuffer's column at the left edge of @dst
 * @y: the framebuffer's line at the top edge of @dst
 * @dst: the part of the mode that they cover; the rest is black
 *
 * Only the pixels behind @dst are read. If it is empty, as in a picture that is
 * all zeroes, the other members do not matter.
 */
struct gram_picture {
	const u8 *data;
	u32 format;
	unsigned int pitch;
	unsigned int x;
	unsigned int y;
	struct drm_rect dst;
};

/**
 * struct gram_recipe - how a picture becomes a RAM image
 * @width: of the unrotated glass
 * @height: of the unrotated glass
 * @rotation: DRM_MODE_ROTATE_* and _REFLECT_* flags that turn the glass into the mode
 * @scroll: lines by which the picture is moved down the RAM, wrapping at its end
 * @bgr: exchange red and blue
 * @invert: complement every level
 * @dither: use ordered dithering in place of truncation
 */
struct gram_recipe {
	unsigned int width;
	unsigned int height;
	unsigned int rotation;
	unsigned int scroll;
	bool bgr;
	bool invert;
	bool dither;
};

void gram_convert(const struct gram_image *image, const struct gram_recipe *recipe,
		  const struct drm_gram_section *section, const struct gram_picture *picture,
		  const struct drm_rect *clip, void *scratch);

#endif
