// SPDX-License-Identifier: GPL-2.0

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "canvas.h"

/* Bits in a pixel and in each of its parts; a gray format has only green. */
struct layout {
	uint32_t format;
	unsigned int bits, unused, red, green, blue;
	bool red_is_low;
};

static const struct layout layouts[] = {
	{ DRM_FORMAT_XRGB8888, 32, 8, 8, 8, 8 },
	{ DRM_FORMAT_ARGB8888, 32, 8, 8, 8, 8 },
	{ DRM_FORMAT_XBGR8888, 32, 8, 8, 8, 8, true },
	{ DRM_FORMAT_ABGR8888, 32, 8, 8, 8, 8, true },
	{ DRM_FORMAT_RGB888, 24, 0, 8, 8, 8 },
	{ DRM_FORMAT_BGR888, 24, 0, 8, 8, 8, true },
	{ DRM_FORMAT_RGB565, 16, 0, 5, 6, 5 },
	{ DRM_FORMAT_XRGB4444, 16, 4, 4, 4, 4 },
	{ DRM_FORMAT_RGB332, 8, 0, 3, 3, 2 },
	{ DRM_FORMAT_R2, 2, 0, 0, 2, 0 },
	{ DRM_FORMAT_R1, 1, 0, 0, 1, 0 },
	{ }
};

static const struct layout *layout_of(uint32_t format)
{
	for (const struct layout *l = layouts; l->format; l++)
		if (l->format == format)
			return l;
	fail("unknown format %.4s", (char *)&format);
}

unsigned int format_bits(uint32_t format)
{
	return layout_of(format)->bits;
}

unsigned int format_pitch(uint32_t format, unsigned int width)
{
	return (width * format_bits(format) + 7) / 8;
}

struct canvas canvas_new(unsigned int width, unsigned int height)
{
	return (struct canvas){
		DRM_FORMAT_XRGB8888, width, height, 4 * width, zalloc(4 * width * height)
	};
}

struct canvas canvas_view(const struct canvas *canvas, unsigned int x, unsigned int y,
			  unsigned int width, unsigned int height)
{
	if (x + width > canvas->width || y + height > canvas->height)
		fail("%ux%u at %u,%u leaves the canvas", width, height, x, y);
	return (struct canvas){
		canvas->format, width, height, canvas->pitch,
		canvas->data + y * canvas->pitch, canvas->left + x
	};
}

/* The pixel's first byte, and for one that is smaller, its lowest bit there */
static uint8_t *locate(const struct canvas *canvas, unsigned int x, unsigned int y,
		       unsigned int bits, unsigned int *shift)
{
	unsigned int at = (canvas->left + x) * bits;

	if (x >= canvas->width || y >= canvas->height)
		fail("pixel %u,%u is outside the canvas", x, y);
	*shift = 8 - bits - at % 8;
	return canvas->data + y * canvas->pitch + at / 8;
}

static uint32_t append(uint32_t value, uint8_t channel, unsigned int bits)
{
	return value << bits | channel >> (8 - bits);
}

static uint32_t reorder(const struct layout *l, uint32_t colour)
{
	return l->red_is_low ? __builtin_bswap32(colour) >> 8 : colour;
}

static void put_any(const struct canvas *canvas, unsigned int x, unsigned int y, uint32_t colour)
{
	const struct layout *l = layout_of(canvas->format);
	unsigned int shift;
	uint8_t *p = locate(canvas, x, y, l->bits, &shift);
	uint32_t value = append(0, colour >> 24, l->unused);

	colour = reorder(l, colour);
	value = append(value, colour >> 16, l->red);
	value = append(value, colour >> 8, l->green);
	value = append(value, colour, l->blue);
	if (l->bits < 8)
		*p = (*p & ~(((1 << l->bits) - 1) << shift)) | value << shift;
	for (unsigned int i = 0; i < l->bits / 8; i++)
		p[i] = value >> 8 * i;
}

/* The low @bits of @value, repeated to fill a byte */
static uint32_t widen(uint32_t value, unsigned int bits)
{
	value = value << (8 - bits) & 0xff;
	for (; bits < 8; bits *= 2)
		value |= value >> bits;
	return value;
}

static uint32_t get_any(const struct canvas *canvas, unsigned int x, unsigned int y)
{
	const struct layout *l = layout_of(canvas->format);
	unsigned int shift;
	const uint8_t *p = locate(canvas, x, y, l->bits, &shift);
	uint32_t value = 0;

	if (l->bits < 8)
		return widen(*p >> shift, l->bits) * 0x010101;
	for (unsigned int i = 0; i < l->bits / 8; i++)
		value |= (uint32_t)p[i] << 8 * i;
	return reorder(l, widen(value >> (l->green + l->blue), l->red) << 16 |
			  widen(value >> l->blue, l->green) << 8 | widen(value, l->blue));
}

/* Nearly all pixels that the tests touch are XRGB8888, which needs no layout. */
void canvas_put(const struct canvas *canvas, unsigned int x, unsigned int y, uint32_t colour)
{
	const uint32_t value = htole32(colour);
	unsigned int shift;

	if (canvas->format == DRM_FORMAT_XRGB8888)
		memcpy(locate(canvas, x, y, 32, &shift), &value, sizeof(value));
	else
		put_any(canvas, x, y, colour);
}

uint32_t canvas_get(const struct canvas *canvas, unsigned int x, unsigned int y)
{
	unsigned int shift;
	uint32_t value;

	if (canvas->format != DRM_FORMAT_XRGB8888)
		return get_any(canvas, x, y);
	memcpy(&value, locate(canvas, x, y, 32, &shift), sizeof(value));
	return le32toh(value) & WHITE;
}

void canvas_fill(const struct canvas *canvas, uint32_t colour)
{
	for (unsigned int y = 0; y < canvas->height; y++)
		for (unsigned int x = 0; x < canvas->width; x++)
			canvas_put(canvas, x, y, colour);
}

void canvas_copy(const struct canvas *to, const struct canvas *from)
{
	for (unsigned int y = 0; y < from->height; y++)
		for (unsigned int x = 0; x < from->width; x++)
			canvas_put(to, x, y, canvas_get(from, x, y));
}

void canvas_invert(const struct canvas *canvas)
{
	for (unsigned int y = 0; y < canvas->height; y++)
		for (unsigned int x = 0; x < canvas->width; x++)
			canvas_put(canvas, x, y, ~canvas_get(canvas, x, y));
}

void canvas_invert_part(const struct canvas *canvas, unsigned int x, unsigned int y,
			unsigned int width, unsigned int height)
{
	struct canvas part = canvas_view(canvas, x, y, width, height);

	canvas_invert(&part);
}

void canvas_noise(const struct canvas *canvas, uint32_t seed)
{
	for (unsigned int y = 0; y < canvas->height; y++)
		for (unsigned int x = 0; x < canvas->width; x++)
			canvas_put(canvas, x, y, random_next(&seed));
}

static uint32_t card_pixel(unsigned int x, unsigned int y, unsigned int width, unsigned int height)
{
	static const uint32_t ramps[] = { 0x010000, 0x000100, 0x000001, 0x010101 };

	if (!x || !y || x == width - 1 || y == height - 1)
		return WHITE;
	if (x >= 3 && y >= 3 && ((x < 5 && y < 13) || (x < 10 && y < 5) ||
				 (x < 8 && y >= 7 && y < 9)))
		return WHITE;
	return ramps[4 * y / height] * (256 * x / width);
}

void canvas_card(const struct canvas *canvas)
{
	for (unsigned int y = 0; y < canvas->height; y++)
		for (unsigned int x = 0; x < canvas->width; x++)
			canvas_put(canvas, x, y, card_pixel(x, y, canvas->width, canvas->height));
}

void canvas_scroll(const struct canvas *canvas, int rows)
{
	for (unsigned int i = 0; i + abs(rows) < canvas->height; i++) {
		unsigned int y = rows > 0 ? i : canvas->height - 1 - i;

		for (unsigned int x = 0; x < canvas->width; x++)
			canvas_put(canvas, x, y, canvas_get(canvas, x, y + rows));
	}
}

struct canvas canvas_load(const char *dir, const char *name)
{
	unsigned int width, height;
	struct canvas canvas;
	const uint8_t *p;
	int header = 0;
	size_t size;
	char *ppm;

	ppm = file_read(dir, name, &size);
	if (sscanf(ppm, "P6 %u %u 255%n", &width, &height, &header) != 2 || !header ||
	    size != header + 1 + 3ULL * width * height)
		fail("%s/%s is not a binary PPM with a maxval of 255", dir, name);

	canvas = canvas_new(width, height);
	p = (uint8_t *)ppm + header + 1;
	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++, p += 3)
			canvas_put(&canvas, x, y, p[0] << 16 | p[1] << 8 | p[2]);
	free(ppm);
	return canvas;
}

void canvas_save(const struct canvas *canvas, const char *path)
{
	FILE *file = fopen(path, "we");

	if (!file)
		fail("%s: %m", path);
	fprintf(file, "P6\n%u %u\n255\n", canvas->width, canvas->height);
	for (unsigned int y = 0; y < canvas->height; y++)
		for (unsigned int x = 0; x < canvas->width; x++)
			for (int shift = 16; shift >= 0; shift -= 8)
				putc(canvas_get(canvas, x, y) >> shift, file);
	must(fclose(file), path);
}
