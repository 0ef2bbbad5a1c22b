// SPDX-License-Identifier: GPL-2.0
/*
 * The search for a scroll, on line and page layouts.
 */

#include <kunit/test.h>

#include "gram_scroll.h"
#include "random.h"

#define WIDTH	96
#define HEIGHT	40

static const struct scene {
	const char *name;
	enum drm_gram_format format;
	unsigned int top, lines;
	unsigned int gutter;	/* bytes at the left that do not move */
} scenes[] = {
	{ "lines", DRM_GRAM_RGB332, 0, HEIGHT },
	{ "lines of short glass that wraps", DRM_GRAM_RGB565, 30, 17 },
	{ "lines beside a gutter", DRM_GRAM_RGB444, 0, HEIGHT, 8 },
	{ "pages", DRM_GRAM_MONO_PAGES, 0, HEIGHT },
	{ "pages of short glass", DRM_GRAM_GRAY2_PAGES, 5, 21 },
};

KUNIT_ARRAY_PARAM_DESC(scene, scenes, name);

static void move_line(const struct gram_image *image, unsigned int to, const u8 *shadow,
		      unsigned int from, unsigned int gutter)
{
	const unsigned int page = image->unit.height;
	u8 *out = image->data + to / page * image->pitch, mask = page > 1 ? 1 : 0xff;
	const u8 *in = shadow + from / page * image->pitch;
	unsigned int i;

	for (i = gutter; i < image->pitch; i++) {
		out[i] &= ~(mask << to % page);
		out[i] |= (in[i] >> from % page & mask) << to % page;
	}
}

static void test_every_distance(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	const unsigned int top = scene->top, lines = scene->lines;
	struct gram_image next = gram_image(scene->format, WIDTH, HEIGHT);
	void *scratch = kunit_kmalloc(test, HEIGHT * GRAM_SCROLL_SCRATCH, GFP_KERNEL);
	u8 *shadow = kunit_kmalloc(test, next.size, GFP_KERNEL);
	struct rnd_state rnd;
	unsigned int n, y;

	next.data = kunit_kmalloc(test, next.size, GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, scratch && shadow && next.data);
	prandom_seed_state(&rnd, 1);
	prandom_bytes_state(&rnd, shadow, next.size);

	prandom_bytes_state(&rnd, next.data, next.size);
	KUNIT_EXPECT_EQ(test, gram_find_scroll(&next, shadow, top, lines, scratch), 0);

	for (n = 0; n < HEIGHT; n++) {
		/* The last three lines are new. */
		memcpy(next.data, shadow, next.size);
		for (y = top; y < top + lines - 3; y++)
			move_line(&next, y % HEIGHT, shadow, (y + n) % HEIGHT, scene->gutter);
		KUNIT_EXPECT_EQ(test, gram_find_scroll(&next, shadow, top, lines, scratch), n);
	}

	/* Where every distance fits as well, it stays. */
	memset(shadow, 0, next.size);
	memset(next.data, 0, next.size);
	KUNIT_EXPECT_EQ(test, gram_find_scroll(&next, shadow, top, lines, scratch), 0);
}

static struct kunit_case scroll_cases[] = {
	KUNIT_CASE_PARAM(test_every_distance, scene_gen_params),
	{ }
};

static struct kunit_suite scroll_suite = {
	.name = "drm-gram-scroll",
	.test_cases = scroll_cases,
};

kunit_test_suite(scroll_suite);
