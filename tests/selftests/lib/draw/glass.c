// SPDX-License-Identifier: GPL-2.0

#include <stdlib.h>

#include "glass.h"

#define VIEWING_MS	700

static const unsigned int bayer[4][4] = {
	{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 },
};

static unsigned int channel(uint32_t colour, unsigned int i)
{
	return colour >> (16 - 8 * i) & 0xff;
}

/* On BGR glass, red is driven by the bits that the chip means for blue. */
static unsigned int bits(const struct panel *panel, unsigned int i)
{
	return panel->format->bits[panel->bgr ? 2 - i : i];
}

static unsigned int highest(const struct panel *panel, unsigned int i)
{
	return (1 << bits(panel, i)) - 1;
}

static uint32_t expected_dot(const struct panel *panel, bool dither, uint32_t colour,
			     unsigned int x, unsigned int y)
{
	unsigned int luma = (77 * channel(colour, 0) + 150 * channel(colour, 1) +
			     29 * channel(colour, 2)) / 256;
	unsigned int threshold = 16 * bayer[y % 4][x % 4] + 8 + highest(panel, 1) / 2;
	uint32_t dot = 0;

	for (unsigned int i = 0; i < 3; i++) {
		unsigned int value = panel->format->gray ? luma : channel(colour, i);
		unsigned int level = dither ? (value * highest(panel, i) + threshold) / 256 :
					      value >> (8 - bits(panel, i));

		dot = dot << 8 | level * 255 / highest(panel, i);
	}
	return dot;
}

struct canvas glass_expected(const struct panel *panel, const struct canvas *picture)
{
	bool dither = panel->format->native != DRM_FORMAT_RGB565 && panel_dithers(panel);
	unsigned int w = panel->rotation % 180 ? picture->height : picture->width;
	unsigned int h = panel->rotation % 180 ? picture->width : picture->height;
	struct canvas glass = canvas_new(w, h);

	for (unsigned int gy = 0; gy < h; gy++) {
		for (unsigned int gx = 0; gx < w; gx++) {
			const unsigned int places[4][2] = {
				{ gx, gy }, { gy, w - 1 - gx },
				{ w - 1 - gx, h - 1 - gy }, { h - 1 - gy, gx },
			};
			unsigned int x = places[panel->rotation / 90][0];
			unsigned int y = places[panel->rotation / 90][1];
			uint32_t colour = canvas_get(picture, x, y);

			canvas_put(&glass, gx, gy, expected_dot(panel, dither, colour, x, y));
		}
	}
	return glass;
}

struct canvas glass_read(const struct panel *panel, const char *name)
{
	if (!panel->sim)
		skip("there is no simulator");
	return canvas_load(panel->sim, name);
}

/* A level that falls between two values of 0..255 may be rounded either way. */
static bool same_dot(const struct panel *panel, uint32_t seen, uint32_t expected)
{
	for (unsigned int i = 0; seen != expected && i < 3; i++) {
		int max = highest(panel, i), level = (channel(expected, i) * max + 127) / 255;

		if (abs((int)channel(seen, i) * max - level * 255) >= max)
			return false;
	}
	return true;
}

/* NULL if there is none */
static char *difference(const struct panel *panel, const struct canvas *seen,
			const struct canvas *expected)
{
	unsigned int count = 0, left = seen->width, right = 0, top = 0, bottom = 0, first = 0;

	if (seen->width != expected->width || seen->height != expected->height)
		return text("the glass is %ux%u, not %ux%u", seen->width, seen->height,
			    expected->width, expected->height);

	for (unsigned int y = 0; y < seen->height; y++) {
		for (unsigned int x = 0; x < seen->width; x++) {
			if (same_dot(panel, canvas_get(seen, x, y), canvas_get(expected, x, y)))
				continue;
			if (!count++) {
				first = x;
				top = y;
			}
			left = x < left ? x : left;
			right = x > right ? x : right;
			bottom = y;
		}
	}
	if (!count)
		return NULL;
	return text("%u dots of %ux%u differ, from %u,%u to %u,%u; %u,%u is %06x, not %06x",
		    count, seen->width, seen->height, left, top, right, bottom, first, top,
		    canvas_get(seen, first, top), canvas_get(expected, first, top));
}

bool glass_equal(const struct panel *panel, const struct canvas *seen,
		 const struct canvas *expected)
{
	char *why = difference(panel, seen, expected);

	if (why)
		note("%s, %s, rotation %u: %s", panel->chip, panel->format->name, panel->rotation,
		     why);
	return !why;
}

bool glass_matches(const struct panel *panel, const struct canvas *picture)
{
	struct canvas seen = glass_read(panel, "glass"), expected = glass_expected(panel, picture);
	bool equal = !difference(panel, &seen, &expected);

	free(seen.data);
	free(expected.data);
	return equal;
}

bool glass_becomes(const struct panel *panel, const struct canvas *picture, unsigned int ms)
{
	uint64_t deadline = now_ns() + ms * NSEC_PER_MSEC, now;
	struct canvas expected, seen;
	bool equal;

	if (!panel->sim) {
		sleep_ms(VIEWING_MS);
		return true;
	}

	expected = glass_expected(panel, picture);
	for (uint64_t step = 100;; step *= 2) {
		uint64_t left;

		now = now_ns();
		seen = glass_read(panel, "glass");
		if (now >= deadline || !difference(panel, &seen, &expected))
			break;
		free(seen.data);
		left = (deadline - now) / NSEC_PER_MSEC + 1;
		sleep_ms(step < left ? step : left);
	}
	equal = glass_equal(panel, &seen, &expected);
	free(seen.data);
	free(expected.data);
	return sim_clean(panel) && equal;
}

bool glass_shows(const struct panel *panel, const struct canvas *picture)
{
	return glass_becomes(panel, picture, 0);
}

bool glass_follows(const struct panel *panel, const struct fb *fb, unsigned int x, unsigned int y,
		   unsigned int width, unsigned int height)
{
	struct canvas part = canvas_view(&fb->canvas, x, y, width, height);
	struct drm_clip_rect clip = { x, y, x + width, y + height };
	static uint32_t seed;

	canvas_noise(&part, random_next(&seed));
	must(kms_dirty(panel, fb, &clip, 1), "DIRTYFB");
	if (glass_shows(panel, &fb->canvas))
		return true;
	note("after an update of %ux%u at %u,%u", width, height, x, y);
	return false;
}

uint64_t glass_cost(const struct panel *panel, const struct fb *fb)
{
	uint64_t before = sim_stat(panel, "bytes");

	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
	if (!glass_shows(panel, &fb->canvas))
		fail("the frame went wrong");
	return sim_stat(panel, "bytes") - before;
}

bool glass_is_blank(const struct panel *panel)
{
	struct canvas seen;
	bool blank = true;

	if (!panel->sim)
		return glass_shows(panel, NULL);

	seen = glass_read(panel, "glass");
	for (unsigned int y = 0; y < seen.height; y++)
		for (unsigned int x = 0; x < seen.width; x++)
			blank &= canvas_get(&seen, x, y) == canvas_get(&seen, 0, 0);
	free(seen.data);
	return blank;
}
