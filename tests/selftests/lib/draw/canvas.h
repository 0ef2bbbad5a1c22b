/* SPDX-License-Identifier: GPL-2.0 */
/* Pixels in memory in any DRM format, and patterns to fill them with. Colours are 0xRRGGBB. */
#ifndef SELFTEST_CANVAS_H
#define SELFTEST_CANVAS_H

#include <drm/drm_fourcc.h>

#include "lib/util.h"

#define BLACK	0x000000
#define WHITE	0xffffff

struct canvas {
	uint32_t format;
	unsigned int width, height, pitch;
	uint8_t *data;
	unsigned int left;	/* of a view: pixels between @data and its first */
};

unsigned int format_bits(uint32_t format);
unsigned int format_pitch(uint32_t format, unsigned int width);

/* Black XRGB8888; free its data. */
struct canvas canvas_new(unsigned int width, unsigned int height);
/* Part of @canvas, in the same memory: a rectangle to draw in, or what a plane shows */
struct canvas canvas_view(const struct canvas *canvas, unsigned int x, unsigned int y,
			  unsigned int width, unsigned int height);

/* The top byte of @colour goes to the alpha or unused bits. Gray formats take its green. */
void canvas_put(const struct canvas *canvas, unsigned int x, unsigned int y, uint32_t colour);
uint32_t canvas_get(const struct canvas *canvas, unsigned int x, unsigned int y);

void canvas_fill(const struct canvas *canvas, uint32_t colour);
void canvas_copy(const struct canvas *to, const struct canvas *from);
void canvas_invert(const struct canvas *canvas);
void canvas_invert_part(const struct canvas *canvas, unsigned int x, unsigned int y,
			unsigned int width, unsigned int height);
/* Every bit random, the alpha too */
void canvas_noise(const struct canvas *canvas, uint32_t seed);
/* For the eye: a one-pixel border, an F at the top left, and red, green, blue and gray ramps */
void canvas_card(const struct canvas *canvas);
/* Move the picture up by @rows, or down if negative; the rows uncovered keep their pixels. */
void canvas_scroll(const struct canvas *canvas, int rows);

/* Binary PPM with a maxval of 255 */
struct canvas canvas_load(const char *dir, const char *name);
void canvas_save(const struct canvas *canvas, const char *path);

#endif
