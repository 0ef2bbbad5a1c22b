// SPDX-License-Identifier: GPL-2.0

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "scenes.h"

#define GLYPHS	95
#define SPRITE	24
/* This makes 504 dots on 132x176. */
#define AREA_OF_A_DOT	46

/* Report a rectangle as damage, and return it to be drawn in. */
static struct canvas touch(struct stage *stage, unsigned int x, unsigned int y,
			   unsigned int width, unsigned int height)
{
	if (stage->num_clips == MAX_CLIPS)
		fail("a scene has too many clips");
	stage->clips[stage->num_clips++] = (struct drm_clip_rect){ x, y, x + width, y + height };
	return canvas_view(&stage->canvas, x, y, width, height);
}

static struct canvas touch_all(struct stage *stage)
{
	return touch(stage, 0, 0, stage->canvas.width, stage->canvas.height);
}

static void invert(struct stage *stage, unsigned int x, unsigned int y, unsigned int width,
		   unsigned int height)
{
	struct canvas part = touch(stage, x, y, width, height);

	canvas_invert(&part);
}

/* White on black, stretched to fill @cell */
static void glyph(const struct stage *stage, const struct canvas *cell, char c)
{
	unsigned int width = stage->font.width / GLYPHS;

	for (unsigned int y = 0; y < cell->height; y++)
		for (unsigned int x = 0; x < cell->width; x++)
			canvas_put(cell, x, y,
				   canvas_get(&stage->font,
					      (c - ' ') * width + x * width / cell->width,
					      y * stage->font.height / cell->height) ^ WHITE);
}

static void nothing(struct stage *stage, unsigned int frame)
{
	if (!frame)
		canvas_noise(&stage->canvas, 1);
}

static void cell(struct stage *stage, unsigned int frame)
{
	nothing(stage, frame);
	invert(stage, 16, 16, 8, 16);
}

static void corners(struct stage *stage, unsigned int frame)
{
	nothing(stage, frame);
	invert(stage, 0, 0, 1, 1);
	invert(stage, stage->canvas.width - 1, stage->canvas.height - 1, 1, 1);
}

static void everything(struct stage *stage, unsigned int frame)
{
	nothing(stage, frame);
	invert(stage, 0, 0, stage->canvas.width, stage->canvas.height);
}

/* Move the picture up, and return the rows that this uncovers. */
static struct canvas roll(struct stage *stage, unsigned int rows)
{
	struct canvas all = touch_all(stage);

	canvas_scroll(&all, rows);
	return canvas_view(&all, 0, all.height - rows, all.width, rows);
}

static void scroll(struct stage *stage, unsigned int frame)
{
	struct canvas rows;

	nothing(stage, frame);
	rows = roll(stage, 8);
	canvas_noise(&rows, frame + 2);
}

static char *time_of_day(unsigned int frame)
{
	unsigned int seconds = 12 * 3600 + 59 * 60 + 30 + frame;

	return text("%02u:%02u:%02u", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

static void clock_face(struct stage *stage, unsigned int frame)
{
	char *before = time_of_day(frame - 1), *now = time_of_day(frame);

	for (unsigned int i = 0; i < 8; i++) {
		struct canvas digit;

		if (frame && before[i] == now[i])
			continue;
		digit = touch(stage, 2 + 12 * i, 20, 12, 24);
		glyph(stage, &digit, now[i]);
	}
}

/* One character a frame, followed by a block cursor */
static void typing(struct stage *stage, unsigned int frame)
{
	static const char keys[] = "$ grep -c display /proc/device-tree/aliases/* | sort -n";
	unsigned int width = stage->font.width / GLYPHS, height = stage->font.height;
	unsigned int columns = stage->canvas.width / width;

	for (unsigned int i = frame; i <= frame + 1; i++) {
		struct canvas cell = touch(stage, i % columns * width, i / columns * height,
					   width, height);

		if (i == frame)
			glyph(stage, &cell, keys[i]);
		else
			canvas_fill(&cell, WHITE);
	}
}

static void log_line(struct stage *stage, unsigned int number)
{
	static const char * const events[] = {
		"link up", "temp 41.5 C", "fan on", "ntp: synced", "usb 1-1 added", "ok",
		"disk 73% full",
	};
	unsigned int width = stage->font.width / GLYPHS;
	struct canvas line = roll(stage, stage->font.height);
	char *s = text("%u %s", 100 + 7 * number, events[number * number % 11 % 7]);

	canvas_fill(&line, BLACK);
	for (unsigned int x = 0; *s && x + width <= line.width; x += width) {
		struct canvas cell = canvas_view(&line, x, 0, width, line.height);

		glyph(stage, &cell, *s++);
	}
}

static void logging(struct stage *stage, unsigned int frame)
{
	for (unsigned int i = frame ? 16 + frame : 0; i <= 16 + frame; i++) {
		stage->num_clips = 0;
		log_line(stage, i);
	}
}

static unsigned int bounce(unsigned int distance, unsigned int room)
{
	return abs((int)(distance % (2 * room)) - (int)room);
}

/* A shaded ball over a tiled floor */
static void sprite(struct stage *stage, unsigned int frame)
{
	const struct canvas *canvas = &stage->canvas;
	unsigned int left = 0, top = 0;

	for (unsigned int i = frame; i <= frame + 1; i++) {
		left = bounce(3 * i, canvas->width - SPRITE);
		top = bounce(2 * i, canvas->height - SPRITE);
		touch(stage, left, top, SPRITE, SPRITE);
	}
	for (unsigned int y = 0; y < canvas->height; y++) {
		for (unsigned int x = 0; x < canvas->width; x++) {
			double radius = hypot(x + 0.5 - left - SPRITE / 2,
					      y + 0.5 - top - SPRITE / 2);
			uint32_t floor = x % 16 && y % 16 ? 0x102040 : 0x90a0c0;

			canvas_put(canvas, x, y,
				   radius < SPRITE / 2 ? 0xffff80 - 0x000c08 * (int)radius : floor);
		}
	}
}

/* Smooth colour that changes everywhere, with a little sensor noise */
static void video(struct stage *stage, unsigned int frame)
{
	struct canvas all = touch_all(stage);
	uint32_t seed = frame;

	for (unsigned int y = 0; y < all.height; y++) {
		for (unsigned int x = 0; x < all.width; x++) {
			double t = frame / 8.0, wave = sin(x / 17.0 + t) + cos(y / 13.0 - 0.7 * t);
			uint32_t colour = 0;

			for (int i = 0; i < 3; i++) {
				int level = 126 + 120 * sin(wave + i);

				colour = colour << 8 | (level + random_in(&seed, 0, 4));
			}
			canvas_put(&all, x, y, colour);
		}
	}
}

/* Two channels of an oscilloscope that does not trigger, on a dotted grid */
static void scope(struct stage *stage, unsigned int frame)
{
	for (unsigned int i = 0; i < 2; i++) {
		unsigned int height = stage->canvas.height / 2;
		struct canvas band = touch(stage, 0, i * height, stage->canvas.width, height);

		for (unsigned int y = 0; y < band.height; y++)
			for (unsigned int x = 0; x < band.width; x++)
				canvas_put(&band, x, y, x % 8 || y % 8 ? BLACK : 0x909090);
		for (unsigned int x = 0; x < band.width; x++) {
			double wave = sin(x / (9.0 + 6 * i) + frame * (0.7 + 0.4 * i));

			canvas_put(&band, x, height * (0.5 + 0.4 * wave), i ? 0x00ffff : 0xffff00);
		}
	}
}

/* Each frame has its dots in new places. */
static void dots(struct stage *stage, unsigned int frame)
{
	struct canvas all = touch_all(stage);
	uint32_t seed = frame;

	canvas_fill(&all, BLACK);
	for (unsigned int i = 0; i < all.width * all.height / AREA_OF_A_DOT; i++) {
		unsigned int x = random_in(&seed, 0, all.width - 1);

		canvas_put(&all, x, random_in(&seed, 0, all.height - 1), WHITE);
	}
}

const struct scene scenes[] = {
	{ "nothing changed", nothing, 1 },
	{ "one 8x16 cell", cell, 1 },
	{ "two corners", corners, 1 },
	{ "all new", everything, 1 },
	{ "scroll by 8", scroll, 22 },
	{ "ticking clock", clock_face, 60 },
	{ "typing", typing, 50 },
	{ "scrolling log", logging, 30 },
	{ "moving sprite", sprite, 60 },
	{ "video", video, 20 },
	{ "scope traces", scope, 20 },
	{ "scattered dots", dots, 20 },
};

const struct scene *const all_new = &scenes[3];

const struct scene *scene_named(const char *name)
{
	for (unsigned int i = 0; i < SCENES; i++)
		if (!strcmp(scenes[i].name, name))
			return &scenes[i];
	fail("there is no scene \"%s\"", name);
}
