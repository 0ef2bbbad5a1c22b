// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: demo DIRECTORY
 *
 * Draw on each chip in each format, and save what the glass shows in DIRECTORY.
 * scripts/demo puts font.ppm there, and image.ppm if the user has a picture.
 */

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/board.h"
#include "lib/draw/glass.h"
#include "lib/wiring.h"

#define FRAMES		16
#define GLYPHS		95	/* ASCII from the space on */

#define BEZEL		4
#define GAP		12
#define HEADER		46
#define PAPER		0x1d2129
#define FAINT		0x9aa4b5

/* The colour at @x, @y, which are 0 in the middle and 1 at the nearer edges */
typedef uint32_t shader_t(double x, double y, double time);

static const char *directory;
static struct canvas font;
static unsigned int tallest;

static uint32_t mix(uint32_t from, uint32_t to, double share)
{
	uint32_t colour = 0;

	share = fmin(fmax(share, 0), 1);
	for (int shift = 0; shift < 24; shift += 8)
		colour |= lround((from >> shift & 0xff) * (1 - share) +
				 (to >> shift & 0xff) * share) << shift;
	return colour;
}

static uint32_t card(double x, double y, double time)
{
	static const uint32_t bars[] = {
		0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff,
	};
	double radius = hypot(x, y), across = (x + 0.9) / 1.8;

	if (radius > 0.94)
		return fabs(remainder(x, 0.25)) < 0.012 || fabs(remainder(y, 0.25)) < 0.012 ?
		       WHITE : 0x555555;
	if (radius >= 0.9)
		return WHITE;
	if (y < -0.62)
		return sin(14 * x + 27 * x * fabs(x)) > 0 ? WHITE : BLACK;
	if (y < -0.2)
		return bars[(int)(across * 6)];
	if (y < 0.2)
		return BLACK;
	if (y < 0.42)
		return mix(BLACK, WHITE, across);
	if (y < 0.62)
		return mix(BLACK, WHITE, floor(across * 6) / 3 - 1.0 / 3);
	return x < 0 ? mix(0xff2000, 0xffd000, 1 + x / 0.6) : mix(0xffd000, 0x0060ff, x / 0.6);
}

static double ridge(double x)
{
	return 0.55 * fabs(remainder(x, 1.1)) + 0.3 * fabs(remainder(x + 0.2, 0.43));
}

static uint32_t landscape(double x, double y, double time)
{
	double sun = hypot(x - 0.25, y + 0.45 - 0.2 * time);
	uint32_t sky = y < -0.35 ? mix(0x2038a0, 0xe06890, (y + 1.25) / 0.9) :
				   mix(0xe06890, 0xffd070, (y + 0.35) / 0.45);

	if (y > 0.36 - 0.7 * ridge(0.8 * x + 0.9 * time))
		return 0x0c0820;
	if (y > 0.17 - ridge(x + 0.3 * time + 0.45))
		return mix(0x483080, 0x9058a0, 2 * y + 0.4);
	return sun < 0.25 ? 0xfffff0 : mix(0xffe0a0, sky, 0.4 + (sun - 0.25) / 0.5);
}

/* Sunset over a lake, from a moving boat */
static uint32_t scene(double x, double y, double time)
{
	double depth = y - 0.4, wave = sin(14 / (depth + 0.25) + 9 * time);

	if (depth < 0)
		return landscape(x, y, time);
	return mix(landscape(x + 0.12 * depth * wave, 0.4 - 1.6 * depth, time), 0x103868,
		   0.25 + 0.1 * wave);
}

/* Four samples a pixel smooth the edges. */
static void shade(const struct canvas *canvas, shader_t *shader, double time)
{
	double unit = fmin(canvas->width, canvas->height) / 2;

	for (unsigned int y = 0; y < canvas->height; y++) {
		for (unsigned int x = 0; x < canvas->width; x++) {
			uint32_t colour = 0;

			for (int i = 0; i < 4; i++) {
				double u = (x + 0.25 + i % 2 * 0.5 - canvas->width / 2.0) / unit;
				double v = (y + 0.25 + i / 2 * 0.5 - canvas->height / 2.0) / unit;

				colour = mix(colour, shader(u, v, time), 1.0 / (i + 1));
			}
			canvas_put(canvas, x, y, colour);
		}
	}
}

/* Centred on @x, with its top at @y */
static void print(const struct canvas *canvas, unsigned int x, unsigned int y, uint32_t colour,
		  const char *s)
{
	unsigned int width = font.width / GLYPHS;

	for (x -= strlen(s) * width / 2; *s; s++, x += width)
		for (unsigned int i = 0; i < width * font.height; i++)
			if (!canvas_get(&font, (*s - ' ') * width + i % width, i / width))
				canvas_put(canvas, x + i % width, y + i / width, colour);
}

static uint32_t average(const struct canvas *image, unsigned int x, unsigned int y, double scale)
{
	unsigned int left = x * scale, top = y * scale, count = 0;
	unsigned int right = fmin(fmax((x + 1) * scale, left + 1), image->width);
	unsigned int bottom = fmin(fmax((y + 1) * scale, top + 1), image->height);
	uint32_t sums[3] = { };

	for (y = top; y < bottom; y++)
		for (x = left; x < right; x++, count++)
			for (int i = 0; i < 3; i++)
				sums[i] += canvas_get(image, x, y) >> 8 * i & 0xff;
	return sums[2] / count << 16 | sums[1] / count << 8 | sums[0] / count;
}

static void fit(const struct canvas *canvas, const struct canvas *image)
{
	double scale = fmax((double)image->width / canvas->width,
			    (double)image->height / canvas->height);
	unsigned int width = fmax(round(image->width / scale), 1);
	unsigned int height = fmax(round(image->height / scale), 1);
	struct canvas part = canvas_view(canvas, (canvas->width - width) / 2,
					 (canvas->height - height) / 2, width, height);

	canvas_fill(canvas, BLACK);
	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++)
			canvas_put(&part, x, y, average(image, x, y, scale));
}

static void flip(const struct panel *panel, const struct fb *fb)
{
	must(kms_flip(panel, fb), "PAGE_FLIP");
	if (!glass_shows(panel, &fb->canvas))
		fail("the glass does not show what was drawn");
}

/* Save the glass, and mount it in @row of the sheet's @column. */
static void photograph(const struct panel *panel, const char *what, const struct canvas *column,
		       unsigned int row)
{
	struct canvas glass = glass_read(panel, "glass"), part;
	unsigned int y = HEADER + row * (tallest + 2 * BEZEL + GAP) + (tallest - glass.height) / 2;

	canvas_save(&glass, text("%s/%s-%s-%s.ppm", directory, panel->chip, panel->format->name,
				 what));
	part = canvas_view(column, 0, y, column->width, glass.height + 2 * BEZEL);
	canvas_fill(&part, 0x3c4352);
	part = canvas_view(&part, BEZEL, BEZEL, glass.width, glass.height);
	canvas_copy(&part, &glass);
}

static void show(const struct chip_format *variant, const struct canvas *image,
		 const struct canvas *column)
{
	struct panel panel;
	struct fb fbs[2];
	char *title;

	panel_open(&panel, variant->board, text("&panel { format = \"%s\"; };", variant->format));
	file_write(panel.sysfs, "dither", "ordered");
	kms_start(&panel, &fbs[0]);
	fb_create(&panel, &fbs[1], DRM_FORMAT_XRGB8888);

	title = strdup(panel.chip);
	for (char *c = title; *c; c++)
		*c = toupper(*c);
	print(column, column->width / 2, GAP, WHITE, title);
	print(column, column->width / 2, GAP + font.height + 2, FAINT,
	      text("%ux%u %s", panel.width, panel.height, variant->format));

	shade(&fbs[1].canvas, card, 0);
	print(&fbs[1].canvas, panel.width / 2, (panel.height - font.height) / 2, WHITE, title);
	flip(&panel, &fbs[1]);
	photograph(&panel, "card", column, 0);

	for (unsigned int i = 0; i < FRAMES; i++) {
		shade(&fbs[i % 2].canvas, scene, (i + 1.0) / FRAMES);
		flip(&panel, &fbs[i % 2]);
	}
	photograph(&panel, "scene", column, 1);

	if (image) {
		fit(&fbs[0].canvas, image);
		flip(&panel, &fbs[0]);
		photograph(&panel, "image", column, 2);
	}
	printf("%-14s %-6s %3ux%-3u  %lld frames, %lld bytes\n", variant->board, variant->format,
	       panel.width, panel.height, file_number(panel.debugfs, "frames"),
	       file_number(panel.debugfs, "bytes"));
	if (!panel_close(&panel))
		fail("a rule of the datasheet was broken");
}

int main(int argc, char **argv)
{
	struct canvas sheet, image = { };
	unsigned int x = GAP, rows = 2;

	if (argc != 2)
		fail("usage: demo DIRECTORY");
	directory = argv[1];
	setlinebuf(stdout);
	font = canvas_load(directory, "font.ppm");
	if (file_exists(directory, "image.ppm")) {
		image = canvas_load(directory, "image.ppm");
		rows++;
	}

	for (const struct controller *c = controllers; c->name; c++)
		tallest = c->height > tallest ? c->height : tallest;
	for (unsigned int i = 0; i < num_chip_formats; i++)
		x += wiring_of(chip_formats[i].board)->width + 2 * BEZEL + GAP;
	sheet = canvas_new(x, HEADER + rows * (tallest + 2 * BEZEL + GAP));
	canvas_fill(&sheet, PAPER);

	x = GAP;
	for (unsigned int i = 0; i < num_chip_formats; i++) {
		unsigned int width = wiring_of(chip_formats[i].board)->width + 2 * BEZEL;
		struct canvas column = canvas_view(&sheet, x, 0, width, sheet.height);

		show(&chip_formats[i], image.data ? &image : NULL, &column);
		x += width + GAP;
	}
	canvas_save(&sheet, text("%s/contact-sheet.ppm", directory));
	return 0;
}
