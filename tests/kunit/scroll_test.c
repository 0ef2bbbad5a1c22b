// SPDX-License-Identifier: GPL-2.0
/*
 * Finding a scroll, and moving the image, on line and page layouts.
 */

#include <kunit/test.h>

#include "frame/gram_scroll.h"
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

struct rig {
	struct gram_image next;
	struct gram_grid grid;
	struct gram_scroll scroll;
	struct gram_plan plan;
	u8 *shadow, *expected;
	struct rnd_state rnd;
};

static struct rig *rig_new(struct kunit *test, const struct scene *scene, unsigned int width,
			   unsigned int height)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);
	struct gram_image *next;

	KUNIT_ASSERT_NOT_NULL(test, rig);
	next = &rig->next;
	*next = gram_image(scene->format, width, height);
	next->data = kunit_kzalloc(test, next->size, GFP_KERNEL);
	rig->shadow = kunit_kzalloc(test, next->size, GFP_KERNEL);
	rig->expected = kunit_kzalloc(test, next->size, GFP_KERNEL);
	rig->grid = (struct gram_grid) {
		.next = next->data,
		.shadow = rig->shadow,
		.pitch = next->pitch,
		.cell_bytes = next->unit.bytes,
		.addressing = next->unit.height > 1 ? DRM_GRAM_ROW : DRM_GRAM_WINDOW,
		.cell_cost = next->unit.bytes,
		.address_cost = 8,
	};
	rig->scroll = (struct gram_scroll) {
		.next = next,
		.grid = &rig->grid,
		.cells = { 0, 0, width / next->unit.width, height / next->unit.height },
		.top = scene->top,
		.lines = scene->lines,
		.cost = 4,
		.scratch = kunit_kmalloc(test, gram_scroll_scratch(next), GFP_KERNEL),
	};
	KUNIT_ASSERT_TRUE(test, next->data && rig->shadow && rig->expected && rig->scroll.scratch);
	prandom_seed_state(&rig->rnd, 1);
	return rig;
}

static void copy_line(const struct gram_image *image, u8 *out, unsigned int to, const u8 *in,
		      unsigned int from, unsigned int gutter)
{
	const unsigned int page = image->unit.height;
	const u8 mask = page > 1 ? 1 : 0xff;
	unsigned int i;

	to %= image->height;
	from %= image->height;
	out += to / page * image->pitch;
	in += from / page * image->pitch;
	for (i = gutter; i < image->pitch; i++) {
		out[i] &= ~(mask << to % page);
		out[i] |= (in[i] >> from % page & mask) << to % page;
	}
}

/* Make @count lines of the glass from @first those that the shadow has @n further down. */
static void draw_moved(struct rig *rig, unsigned int first, unsigned int count, unsigned int n,
		       unsigned int gutter)
{
	unsigned int y = rig->scroll.top + first;

	for (; count; count--, y++)
		copy_line(&rig->next, rig->next.data, y, rig->shadow, y + n, gutter);
}

static unsigned int find(struct rig *rig)
{
	return gram_find_scroll(&rig->scroll, &rig->scroll.cells);
}

static void write_region(void *context, const struct drm_rect *cells)
{
	struct rig *rig = context;
	const struct gram_grid *grid = &rig->grid;
	int y;

	for (y = cells->y1; y < cells->y2; y++) {
		size_t at = y * grid->pitch + cells->x1 * grid->cell_bytes;

		memcpy(rig->expected + at, grid->next + at,
		       drm_rect_width(cells) * grid->cell_bytes);
	}
}

/* The glass's lines move, the others stay, and the plan is the one for that image. */
static unsigned int check_scroll(struct kunit *test, struct rig *rig, unsigned int n)
{
	const struct gram_scroll *scroll = &rig->scroll;
	const struct gram_image *next = &rig->next;
	unsigned int y, moved;
	u32 still, cost;

	gram_plan_changes(&rig->plan, &rig->grid, &scroll->cells);
	still = rig->plan.cost;

	memcpy(rig->expected, rig->shadow, next->size);
	for (y = scroll->top; y < scroll->top + scroll->lines; y++)
		copy_line(next, rig->expected, y + n, next->data, y, 0);

	moved = gram_plan_scroll(&rig->plan, scroll);
	cost = rig->plan.cost;
	if (moved) {
		KUNIT_ASSERT_EQ(test, moved, n);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(next->data, rig->expected, next->size), 0,
				    "by %u", n);
		KUNIT_ASSERT_LT(test, cost + scroll->cost, still);
	}

	memcpy(rig->expected, rig->shadow, next->size);
	gram_plan_run(&rig->plan, &rig->grid, write_region, rig);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(next->data, rig->expected, next->size), 0, "by %u", n);
	gram_plan_changes(&rig->plan, &rig->grid, &scroll->cells);
	KUNIT_ASSERT_EQ(test, cost, rig->plan.cost);
	return moved;
}

static void test_every_distance(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	struct rig *rig = rig_new(test, scene, WIDTH, HEIGHT);
	const size_t size = rig->next.size;
	unsigned int n;

	prandom_bytes_state(&rig->rnd, rig->shadow, size);
	prandom_bytes_state(&rig->rnd, rig->next.data, size);
	KUNIT_EXPECT_EQ(test, check_scroll(test, rig, 0), 0);

	for (n = 0; n < HEIGHT; n++) {
		/* The last three lines stay, so they are new in their place. */
		memcpy(rig->next.data, rig->shadow, size);
		draw_moved(rig, 0, scene->lines - 3, n, scene->gutter);
		KUNIT_EXPECT_EQ(test, find(rig), n);
		KUNIT_EXPECT_EQ(test, check_scroll(test, rig, n), n);
	}

	/* Where every distance fits as well, it stays. */
	memset(rig->shadow, 0, size);
	memset(rig->next.data, 0xff, size);
	KUNIT_EXPECT_EQ(test, find(rig), 0);
}

/* What is left of the old picture is at one end of the glass. */
static void test_long_scrolls(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	struct rig *rig = rig_new(test, scene, WIDTH, HEIGHT);
	const unsigned int far = scene->lines - 2;

	prandom_bytes_state(&rig->rnd, rig->shadow, rig->next.size);
	prandom_bytes_state(&rig->rnd, rig->next.data, rig->next.size);
	draw_moved(rig, 0, 2, far, 0);
	KUNIT_EXPECT_EQ(test, find(rig), far);

	prandom_bytes_state(&rig->rnd, rig->next.data, rig->next.size);
	draw_moved(rig, far, 2, HEIGHT - far, 0);
	KUNIT_EXPECT_EQ(test, find(rig), HEIGHT - far);
}

/* A few lines that move over a still picture are found, and cheaper to redraw. */
static void test_stays_unless_cheaper(struct kunit *test)
{
	const struct scene *scene = test->param_value;
	struct rig *rig = rig_new(test, scene, WIDTH, HEIGHT);

	prandom_bytes_state(&rig->rnd, rig->shadow, rig->next.size);
	memcpy(rig->next.data, rig->shadow, rig->next.size);
	draw_moved(rig, 0, 3, 9, 0);
	KUNIT_EXPECT_EQ(test, find(rig), 9);
	KUNIT_EXPECT_EQ(test, check_scroll(test, rig, 9), 0);
}

/* Plain bands have few edges, and the same byte all along each line. */
static void test_bands_on_a_tall_ram(struct kunit *test)
{
	static const struct scene tall = { .format = DRM_GRAM_RGB565, .top = 7, .lines = 320 };
	struct rig *rig = rig_new(test, &tall, 16, 320);
	unsigned int y;

	for (y = 0; y < 320; y++)
		memset(rig->shadow + y * rig->next.pitch, y / 40, rig->next.pitch);
	draw_moved(rig, 0, 320, 300, 0);
	KUNIT_EXPECT_EQ(test, check_scroll(test, rig, 300), 300);
}

/* All that moves is in one column, which lies between those of the probes. */
static void test_narrow_picture(struct kunit *test)
{
	static const struct scene wide = { .format = DRM_GRAM_RGB565, .lines = 64 };
	struct rig *rig = rig_new(test, &wide, 240, 64);
	unsigned int y;

	for (y = 0; y < 64; y++)
		prandom_bytes_state(&rig->rnd, rig->shadow + y * rig->next.pitch + 16, 16);
	draw_moved(rig, 0, 64, 5, 0);
	KUNIT_EXPECT_EQ(test, check_scroll(test, rig, 5), 5);
}

/* Lines repeat every 8 but in one narrow column, which alone tells the distance. */
static void test_repeating_lines(struct kunit *test)
{
	static const struct scene wide = { .format = DRM_GRAM_RGB565, .lines = 32 };
	struct rig *rig = rig_new(test, &wide, 240, 32);
	const unsigned int pitch = rig->next.pitch;
	unsigned int y, n;

	prandom_bytes_state(&rig->rnd, rig->shadow, 8 * pitch);
	for (y = 8; y < 32; y++) {
		memcpy(rig->shadow + y * pitch, rig->shadow + y % 8 * pitch, pitch);
		rig->shadow[y * pitch + 20] += y;
	}
	for (n = 3; n < 32; n += 8) {
		draw_moved(rig, 0, 32, n, 0);
		KUNIT_EXPECT_EQ(test, find(rig), n);
	}
}

static struct kunit_case scroll_cases[] = {
	KUNIT_CASE_PARAM(test_every_distance, scene_gen_params),
	KUNIT_CASE_PARAM(test_long_scrolls, scene_gen_params),
	KUNIT_CASE_PARAM(test_stays_unless_cheaper, scene_gen_params),
	KUNIT_CASE(test_bands_on_a_tall_ram),
	KUNIT_CASE(test_narrow_picture),
	KUNIT_CASE(test_repeating_lines),
	{ }
};

static struct kunit_suite scroll_suite = {
	.name = "drm-gram-scroll",
	.test_cases = scroll_cases,
};

kunit_test_suite(scroll_suite);
