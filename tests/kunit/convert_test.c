// SPDX-License-Identifier: GPL-2.0
/*
 * The converter, against literal bytes and against a per-pixel reference.
 */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/unaligned.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "frame/gram_convert.h"
#include "random.h"

#define RAM_WIDTH	40
#define RAM_HEIGHT	24

struct job {
	struct gram_image image;
	struct gram_recipe recipe;
	struct drm_gram_section section;
	struct gram_picture picture;
	u32 scratch[RAM_WIDTH];
};

static void run(struct job *job, const struct drm_rect *clip)
{
	gram_convert(&job->image, &job->recipe, &job->section, &job->picture, clip, job->scratch);
}

/* Red, green, blue, white; then black and three grays, one with a set alpha */
static const u32 colours[] = {
	0xff0000, 0x00ff00, 0x0000ff, 0xffffff, 0x000000, 0xff404040, 0x808080, 0xc0c0c0,
};

static const struct literal {
	const char *name;
	enum drm_gram_format format;
	unsigned int width;	/* @colours is cut into lines of this many pixels */
	struct gram_recipe recipe;
	unsigned int len;
	u8 bytes[16];
} literals[] = {
	{ "rgb565", DRM_GRAM_RGB565, 8, { }, 16,
	  { 0xf8, 0x00, 0x07, 0xe0, 0x00, 0x1f, 0xff, 0xff,
	    0x00, 0x00, 0x42, 0x08, 0x84, 0x10, 0xc6, 0x18 } },
	{ "rgb565 bgr", DRM_GRAM_RGB565, 4, { .bgr = true }, 8,
	  { 0x00, 0x1f, 0x07, 0xe0, 0xf8, 0x00, 0xff, 0xff } },
	{ "rgb444", DRM_GRAM_RGB444, 8, { }, 12,
	  { 0xf0, 0x00, 0xf0, 0x00, 0xff, 0xff, 0x00, 0x04, 0x44, 0x88, 0x8c, 0xcc } },
	{ "rgb332", DRM_GRAM_RGB332, 8, { }, 8,
	  { 0xe0, 0x1c, 0x03, 0xff, 0x00, 0x49, 0x92, 0xdb } },
	{ "rgb332 negative", DRM_GRAM_RGB332, 4, { .invert = true }, 4,
	  { 0x1f, 0xe3, 0xfc, 0x00 } },
	{ "rgb332 mirrored", DRM_GRAM_RGB332, 4, { .rotation = DRM_MODE_REFLECT_X }, 4,
	  { 0xff, 0x03, 0x1c, 0xe0 } },
	{ "rgb332 scrolled", DRM_GRAM_RGB332, 4, { .scroll = 7 }, 4,
	  { 0x00, 0x49, 0x92, 0xdb } },
	/* The levels are 1, 2, 0, 3, 0, 1, 2, 3. */
	{ "gray2 down", DRM_GRAM_GRAY2_PAGES, 1, { }, 4, { 0xca, 0xa9, 0x00, 0x00 } },
	{ "gray2 across", DRM_GRAM_GRAY2_PAGES, 4, { }, 8,
	  { 0x00, 0x01, 0x01, 0x02, 0x02, 0x00, 0x03, 0x03 } },
	{ "mono down", DRM_GRAM_MONO_PAGES, 1, { }, 2, { 0xca, 0x00 } },
	{ "mono down, set is dark", DRM_GRAM_MONO_PAGES, 1, { .invert = true }, 2, { 0x35, 0x00 } },
	{ "mono rows", DRM_GRAM_MONO_ROWS, 8, { }, 1, { 0x53 } },
	/* The thresholds of the first line are 8, 136, 40, 168. */
	{ "mono rows dithered", DRM_GRAM_MONO_ROWS, 8, { .dither = true }, 1, { 0x51 } },
};

KUNIT_ARRAY_PARAM_DESC(literal, literals, name);

static void test_literal_bytes(struct kunit *test)
{
	const struct literal *row = test->param_value;
	const struct drm_rect all = { 0, 0, row->width, ARRAY_SIZE(colours) / row->width };
	__le32 pixels[ARRAY_SIZE(colours)];
	struct job job = {
		.image = gram_image(row->format, 8, 8),
		.recipe = row->recipe,
		.section.ram = all,
		.picture = { (u8 *)pixels, DRM_FORMAT_XRGB8888, 4 * row->width, .dst = all },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(colours); i++)
		pixels[i] = cpu_to_le32(colours[i]);
	job.recipe.width = all.x2;
	job.recipe.height = all.y2;
	job.recipe.rotation |= DRM_MODE_ROTATE_0;
	job.image.data = kunit_kzalloc(test, job.image.size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, job.image.data);

	run(&job, &all);
	KUNIT_EXPECT_MEMEQ(test, job.image.data, row->bytes, row->len);
}

/* One pixel of red 0xf8, green 0x80 and blue 0x08, between black ones */
static const struct order {
	const char *name;
	u32 format;
	u8 bytes[4];
} orders[] = {
	{ "xrgb8888", DRM_FORMAT_XRGB8888, { 0x08, 0x80, 0xf8, 0xff } },
	{ "xbgr8888", DRM_FORMAT_XBGR8888, { 0xf8, 0x80, 0x08, 0xff } },
	{ "abgr8888", DRM_FORMAT_ABGR8888, { 0xf8, 0x80, 0x08, 0x00 } },
	{ "rgb888", DRM_FORMAT_RGB888, { 0x08, 0x80, 0xf8 } },
	{ "bgr888", DRM_FORMAT_BGR888, { 0xf8, 0x80, 0x08 } },
	{ "rgb565", DRM_FORMAT_RGB565, { 0x01, 0xfc } },
};

KUNIT_ARRAY_PARAM_DESC(order, orders, name);

static void test_one_pixel_on_black(struct kunit *test)
{
	static const u8 expected[] = { 0x00, 0x00, 0xfc, 0x01, 0x00, 0x00, 0x00, 0x00 };
	const struct order *row = test->param_value;
	const struct drm_rect all = { 0, 0, 4, 1 };
	u64 ram = U64_MAX;
	struct job job = {
		.image = gram_image(DRM_GRAM_RGB565, 4, 1),
		.recipe = { 4, 1, DRM_MODE_ROTATE_0 },
		.section.ram = all,
		.picture = { row->bytes, row->format, 4, .dst = { 1, 0, 2, 1 } },
	};

	job.image.data = (u8 *)&ram;
	run(&job, &all);
	KUNIT_EXPECT_MEMEQ(test, job.image.data, expected, sizeof(expected));
}

static const struct layout {
	const char *name;
	enum drm_gram_format format;
	u8 bits[3];	/* one value for gray */
} layouts[] = {
	{ "rgb565", DRM_GRAM_RGB565, { 5, 6, 5 } },
	{ "rgb444", DRM_GRAM_RGB444, { 4, 4, 4 } },
	{ "rgb332", DRM_GRAM_RGB332, { 3, 3, 2 } },
	{ "gray2 pages", DRM_GRAM_GRAY2_PAGES, { 2 } },
	{ "mono pages", DRM_GRAM_MONO_PAGES, { 1 } },
	{ "mono rows", DRM_GRAM_MONO_ROWS, { 1 } },
};

KUNIT_ARRAY_PARAM_DESC(layout, layouts, name);

static const struct source {
	u32 format;
	u8 bpp;
	u8 bits[3];
	bool bgr;
} sources[] = {
	{ DRM_FORMAT_XRGB8888, 32, { 8, 8, 8 } },
	{ DRM_FORMAT_ARGB8888, 32, { 8, 8, 8 } },
	{ DRM_FORMAT_XBGR8888, 32, { 8, 8, 8 }, true },
	{ DRM_FORMAT_ABGR8888, 32, { 8, 8, 8 }, true },
	{ DRM_FORMAT_RGB888, 24, { 8, 8, 8 } },
	{ DRM_FORMAT_BGR888, 24, { 8, 8, 8 }, true },
	{ DRM_FORMAT_RGB565, 16, { 5, 6, 5 } },
	{ DRM_FORMAT_XRGB4444, 16, { 4, 4, 4 } },
	{ DRM_FORMAT_RGB332, 8, { 3, 3, 2 } },
	{ DRM_FORMAT_R2, 2, { 2 } },
	{ DRM_FORMAT_R1, 1, { 1 } },
};

/* @count bits from bit @at, most significant first */
static u32 get_bits(const u8 *data, unsigned int at, unsigned int count)
{
	u32 value = 0;

	for (; count; count--, at++)
		value = value << 1 | (data[at / 8] >> (7 - at % 8) & 1);
	return value;
}

static u8 widen(u32 value, unsigned int bits)
{
	u8 wide = 0;
	int i;

	for (i = 0; i < 8; i++)
		wide = wide << 1 | (value >> (bits - 1 - i % bits) & 1);
	return wide;
}

static void read_source(const struct gram_picture *picture, const struct source *source,
			int x, int y, u8 rgb[3])
{
	const struct drm_rect *dst = &picture->dst;
	const u8 *line;
	u32 pixel = 0;
	int i;

	if (x < dst->x1 || x >= dst->x2 || y < dst->y1 || y >= dst->y2)
		return;

	line = picture->data + (picture->y + y - dst->y1) * picture->pitch;
	x += picture->x - dst->x1;
	if (source->bpp < 8) {
		memset(rgb, widen(get_bits(line, x * source->bpp, source->bpp), source->bpp), 3);
		return;
	}
	for (i = 0; i < source->bpp / 8; i++)
		pixel |= (u32)line[x * source->bpp / 8 + i] << 8 * i;
	for (i = 2; i >= 0; pixel >>= source->bits[i--])
		rgb[i] = widen(pixel & GENMASK(source->bits[i] - 1, 0), source->bits[i]);
	if (source->bgr)
		swap(rgb[0], rgb[2]);
}

static u32 read_ram(const struct gram_image *image, const struct layout *layout, int x, int y)
{
	const unsigned int bpp = layout->bits[0] + layout->bits[1] + layout->bits[2];
	const u8 *column = image->data + y / 8 * image->pitch + x * bpp;

	if (layout->format == DRM_GRAM_GRAY2_PAGES)
		return (column[0] >> y % 8 & 1) << 1 | (column[1] >> y % 8 & 1);
	if (layout->format == DRM_GRAM_MONO_PAGES)
		return column[0] >> y % 8 & 1;
	return get_bits(image->data + y * image->pitch, x * bpp, bpp);
}

static u32 quantise(const struct gram_recipe *recipe, const struct layout *layout, u8 rgb[3],
		    int x, int y)
{
	/* The Bayer matrix by its construction: interleave x ^ y and y, and reverse. */
	int bayer = ((x ^ y) & 1) << 3 | (y & 1) << 2 | ((x ^ y) & 2) | (y & 2) >> 1;
	int threshold = 16 * bayer + 8 + (BIT(layout->bits[0]) - 1) / 2;
	u32 value = 0;
	int i;

	if (recipe->bgr)
		swap(rgb[0], rgb[2]);
	if (!layout->bits[1])
		rgb[0] = (77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2]) / 256;

	for (i = 0; i < 3 && layout->bits[i]; i++) {
		int max = BIT(layout->bits[i]) - 1, level = rgb[i] >> (8 - layout->bits[i]);

		if (recipe->dither && layout->format != DRM_GRAM_RGB565)
			level = (rgb[i] * max + threshold) / 256;
		value = value << layout->bits[i] | (recipe->invert ? max - level : level);
	}
	return value;
}

static struct drm_rect glass_to_mode(const struct gram_recipe *recipe, int x, int y)
{
	int right = recipe->width - 1, bottom = recipe->height - 1;

	if (recipe->rotation & DRM_MODE_REFLECT_X)
		x = right - x;
	if (recipe->rotation & DRM_MODE_ROTATE_90)
		return DRM_RECT_INIT(y, right - x, 1, 1);
	if (recipe->rotation & DRM_MODE_ROTATE_180)
		return DRM_RECT_INIT(right - x, bottom - y, 1, 1);
	if (recipe->rotation & DRM_MODE_ROTATE_270)
		return DRM_RECT_INIT(bottom - y, x, 1, 1);
	return DRM_RECT_INIT(x, y, 1, 1);
}

static struct drm_rect random_rect(struct rnd_state *rnd, int width, int height)
{
	struct drm_rect rect = { between(rnd, 0, width - 1), between(rnd, 0, height - 1) };

	rect.x2 = between(rnd, rect.x1 + 1, width);
	rect.y2 = between(rnd, rect.y1 + 1, height);
	return rect;
}

/*
 * Damaged pixels are right, and others right or untouched. Beside the glass
 * they are clear or untouched, and above and below it untouched.
 */
static void check_job(struct kunit *test, const struct job *job, const struct source *source,
		      const struct drm_rect *clip, const struct gram_image *before, int seed)
{
	const struct drm_gram_section *section = &job->section;
	const struct gram_recipe *recipe = &job->recipe;
	const struct layout *layout = test->param_value;
	int x, y;

	for (y = 0; y < RAM_HEIGHT; y++) {
		for (x = 0; x < RAM_WIDTH; x++) {
			int line = (y + recipe->scroll) % RAM_HEIGHT;
			u32 seen = read_ram(&job->image, layout, x, line);
			u32 expected = read_ram(before, layout, x, line);
			struct drm_rect at;
			u8 rgb[3] = { };

			at = glass_to_mode(recipe, x - section->ram.x1 + section->x,
					   y - section->ram.y1 + section->y);
			if (y >= section->ram.y1 && y < section->ram.y2) {
				bool on_glass = x >= section->ram.x1 && x < section->ram.x2;
				struct drm_rect damaged = at;

				if (on_glass)
					read_source(&job->picture, source, at.x1, at.y1, rgb);
				if (seen != expected ||
				    (on_glass && drm_rect_intersect(&damaged, clip)))
					expected = !on_glass ? 0 :
						   quantise(recipe, layout, rgb, at.x1, at.y1);
			}
			if (seen != expected)
				KUNIT_ASSERT_EQ_MSG(test, seen, expected, "seed %d at %d,%d",
						    seed, x, y);
		}
	}
}

static void test_random_rectangles(struct kunit *test)
{
	const struct layout *layout = test->param_value;
	struct job job = { .image = gram_image(layout->format, RAM_WIDTH, RAM_HEIGHT) };
	struct gram_image before = job.image;
	struct rnd_state rnd;
	int seed;

	job.image.data = kunit_kmalloc(test, job.image.size, GFP_KERNEL);
	before.data = kunit_kmalloc(test, job.image.size, GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, job.image.data && before.data);

	for (seed = 1; seed <= 440; seed++) {
		const struct source *source = &sources[seed % ARRAY_SIZE(sources)];
		struct drm_rect clip;
		int width, height, size;
		u8 *data;

		prandom_seed_state(&rnd, seed);
		job.section.ram = random_rect(&rnd, RAM_WIDTH, RAM_HEIGHT);
		if (seed % 3 == 0)
			job.section.ram = DRM_RECT_INIT(8, 0, RAM_WIDTH - 8, RAM_HEIGHT);
		job.section.x = between(&rnd, 0, 5);
		job.section.y = between(&rnd, 0, 5);
		job.recipe = (struct gram_recipe) {
			.width = job.section.x + drm_rect_width(&job.section.ram),
			.height = job.section.y + drm_rect_height(&job.section.ram),
			.rotation = DRM_MODE_ROTATE_0 << between(&rnd, 0, 3) |
				    (between(&rnd, 0, 3) ? 0 : DRM_MODE_REFLECT_X),
			.scroll = between(&rnd, 0, RAM_HEIGHT - 1),
			.bgr = layout->bits[1] && !between(&rnd, 0, 3),
			.invert = between(&rnd, 0, 1),
			.dither = between(&rnd, 0, 1),
		};
		width = job.recipe.width;
		height = job.recipe.height;
		if (drm_rotation_90_or_270(job.recipe.rotation))
			swap(width, height);

		clip = seed % 2 ? random_rect(&rnd, width, height) :
				  DRM_RECT_INIT(0, 0, width, height);
		job.picture.dst = between(&rnd, 0, 1) ? random_rect(&rnd, width, height) :
							DRM_RECT_INIT(0, 0, width, height);
		width = drm_rect_width(&job.picture.dst);
		height = drm_rect_height(&job.picture.dst);

		/* No byte to spare after the last pixel, so that KASAN sees an over-read. */
		job.picture.format = source->format;
		job.picture.x = between(&rnd, 0, 9);
		job.picture.y = between(&rnd, 0, 2);
		size = DIV_ROUND_UP((job.picture.x + width) * source->bpp, 8);
		job.picture.pitch = size + between(&rnd, 0, 5);
		size += (job.picture.y + height - 1) * job.picture.pitch;
		data = kunit_kmalloc(test, size, GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, data);
		prandom_bytes_state(&rnd, data, size);
		job.picture.data = data;
		if (!between(&rnd, 0, 15))
			job.picture = (struct gram_picture) { };

		prandom_bytes_state(&rnd, before.data, before.size);
		memcpy(job.image.data, before.data, before.size);
		run(&job, &clip);
		check_job(test, &job, source, &clip, &before, seed);
		kunit_kfree(test, data);
	}
}

/* A ramp only rises, and its ends are pure. */
static void test_dithered_ramp(struct kunit *test)
{
	const struct layout *layout = test->param_value;
	const unsigned int bpp = layout->bits[0] + layout->bits[1] + layout->bits[2];
	const struct drm_rect all = { 0, 0, 4, 4 };
	u32 pixels[16], last[16] = { };
	struct job job = {
		.image = gram_image(layout->format, 8, 8),
		.recipe = { 4, 4, DRM_MODE_ROTATE_0, .dither = true },
		.section.ram = all,
		.picture = { (u8 *)pixels, DRM_FORMAT_XRGB8888, 16, .dst = all },
	};
	int gray, i;

	job.image.data = kunit_kzalloc(test, job.image.size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, job.image.data);

	for (gray = 0; gray < 256; gray++) {
		memset(pixels, gray, sizeof(pixels));
		run(&job, &all);
		for (i = 0; i < 16; i++) {
			u32 level = read_ram(&job.image, layout, i % 4, i / 4);

			KUNIT_ASSERT_GE(test, level, last[i]);
			if (gray == 0 || gray == 255)
				KUNIT_ASSERT_EQ(test, level, gray ? BIT(bpp) - 1 : 0);
			last[i] = level;
		}
	}
}

static struct kunit_case convert_cases[] = {
	KUNIT_CASE_PARAM(test_literal_bytes, literal_gen_params),
	KUNIT_CASE_PARAM(test_one_pixel_on_black, order_gen_params),
	KUNIT_CASE_PARAM(test_random_rectangles, layout_gen_params),
	KUNIT_CASE_PARAM(test_dithered_ramp, layout_gen_params),
	{ }
};

static struct kunit_suite convert_suite = {
	.name = "drm-gram-convert",
	.test_cases = convert_cases,
};

kunit_test_suite(convert_suite);

MODULE_DESCRIPTION("KUnit tests of the GRAM helper");
MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_LICENSE("GPL");
