// SPDX-License-Identifier: GPL-2.0
/*
 * CPU time of all that a frame takes before the bus, beside the kernel's
 * converters. Reading /sys/kernel/debug/gram-bench takes the measurements.
 */

#include <linux/debugfs.h>
#include <linux/iosys-map.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/random.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/vmalloc.h>

#include <drm/drm_blend.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "bus/gram_bus.h"
#include "frame/gram_convert.h"
#include "frame/gram_plan.h"
#include "frame/gram_scroll.h"

#define MAX_BYTES	SZ_4M
/* A scene is this many frames after its first. */
#define FRAMES		8
#define GLYPH_WIDTH	6
#define GLYPH_HEIGHT	12

static unsigned int rounds = 100;
module_param(rounds, uint, 0400);
MODULE_PARM_DESC(rounds, "How often each time is taken");

#ifdef GRAM_HAS_FORMAT_CONV_STATE
static struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;
#else
#define drm_fb_swab(to, pitch, from, fb, clip, cached, ...) \
	drm_fb_swab(to, pitch, from, fb, clip, cached)
#define drm_fb_xrgb8888_to_rgb332(to, pitch, from, fb, clip, ...) \
	drm_fb_xrgb8888_to_rgb332(to, pitch, from, fb, clip)
#define drm_fb_xrgb8888_to_mono(to, pitch, from, fb, clip, ...) \
	drm_fb_xrgb8888_to_mono(to, pitch, from, fb, clip)
#endif

enum peer { RGB565, RGB332, MONO, SWAB };

static const char * const peers[] = { "rgb565", "rgb332", "mono", "swab" };

static const struct subject {
	const char *name;
	enum drm_gram_format format;
	enum drm_gram_addressing addressing;
	unsigned int ram_width, width, height;
	enum peer peer;
} subjects[] = {
	{ "240x320 r5g6b5", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 240, 240, 320, RGB565 },
	{ "hd66770 r5g6b5", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 132, 132, 176, RGB565 },
	{ "hd66768 r5g6b5", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 104, 104, 84, RGB565 },
	{ "hd66768 r4g4b4", DRM_GRAM_RGB444, DRM_GRAM_WINDOW, 104, 104, 84, RGB565 },
	{ "hd66768 r3g3b2", DRM_GRAM_RGB332, DRM_GRAM_WINDOW, 104, 104, 84, RGB332 },
	{ "nju6680 gray2", DRM_GRAM_GRAY2_PAGES, DRM_GRAM_ROW, 128, 128, 128, MONO },
	{ "nju6680 mono", DRM_GRAM_MONO_PAGES, DRM_GRAM_ROW, 128, 128, 128, MONO },
	{ "hd66741 mono", DRM_GRAM_MONO_PAGES, DRM_GRAM_LINEAR, 128, 128, 80, MONO },
	{ "hd66108 mono", DRM_GRAM_MONO_ROWS, DRM_GRAM_ROW_OR_COLUMN, 165, 100, 65, MONO },
	{ "240x320 direct", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 240, 240, 320, SWAB },
	{ "hd66770 direct", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 132, 132, 176, SWAB },
};

/* Each frame of a scene is a window on one tall picture. */
enum scene { CONVERT, UNCHANGED, ALL_NEW, SCROLLED, LOG };

static const struct column {
	const char *name;
	enum scene scene;
	unsigned int rotation;
	bool dither;
} columns[] = {
	{ "convert", CONVERT, DRM_MODE_ROTATE_0 },
	{ "same", UNCHANGED, DRM_MODE_ROTATE_0 },
	{ "all new", ALL_NEW, DRM_MODE_ROTATE_0 },
	{ "scroll", SCROLLED, DRM_MODE_ROTATE_0 },
	{ "log", LOG, DRM_MODE_ROTATE_0 },
	{ "turned", UNCHANGED, DRM_MODE_ROTATE_90 },
	{ "dither", UNCHANGED, DRM_MODE_ROTATE_0, true },
};

struct bench {
	const struct subject *subject;
	enum scene scene;
	struct gram_picture picture;
	struct gram_image image;
	struct gram_recipe recipe;
	struct gram_grid grid;
	struct gram_scroll scroll;
	struct gram_plan plan;
	u8 noise[MAX_BYTES] __aligned(64), text[MAX_BYTES], black[MAX_BYTES];
	u8 next[MAX_BYTES], shadow[MAX_BYTES], scratch[GRAM_BUFFER_SIZE];
};

/* On black, as the kernel's mono converter branches and is fastest so */
static void run_peer(struct bench *bench)
{
	const struct subject *subject = bench->subject;
	const struct drm_rect all = { 0, 0, subject->width, subject->height };
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(bench->black);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(bench->next);
	struct drm_framebuffer fb = { .format = drm_format_info(bench->picture.format) };
	unsigned int i;

	fb.pitches[0] = fb.format->cpp[0] * all.x2;
	for (i = 0; i < FRAMES; i++) {
		switch (subject->peer) {
		case RGB565:
#ifdef GRAM_HAS_RGB565BE
			drm_fb_xrgb8888_to_rgb565be(&to, NULL, &from, &fb, &all, &state);
#elif defined(GRAM_HAS_FORMAT_CONV_STATE)
			drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &fb, &all, &state, true);
#else
			drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &fb, &all, true);
#endif
			break;
		case RGB332:
			drm_fb_xrgb8888_to_rgb332(&to, NULL, &from, &fb, &all, &state);
			break;
		case MONO:
			drm_fb_xrgb8888_to_mono(&to, NULL, &from, &fb, &all, &state);
			break;
		case SWAB:
			drm_fb_swab(&to, NULL, &from, &fb, &all, true, &state);
			break;
		}
	}
}

static void discard(void *context, const struct drm_rect *region)
{
}

static void convert(struct bench *bench, unsigned int frame)
{
	const struct drm_gram_section section = {
		.ram = { 0, 0, bench->recipe.width, bench->recipe.height },
	};
	struct gram_picture *picture = &bench->picture;

	picture->y = bench->scene == ALL_NEW ? frame % 2 * picture->dst.y2 :
		     bench->scene == SCROLLED ? frame * 8 :
		     bench->scene == LOG ? frame * GLYPH_HEIGHT : 0;
	gram_convert(&bench->image, &bench->recipe, &section, picture, &picture->dst,
		     bench->scratch);
}

/* The steps of gram_flush.c, with damage that covers everything */
static void run_scene(struct bench *bench)
{
	unsigned int frame, *top = &bench->recipe.scroll;

	for (frame = 1; frame <= FRAMES; frame++) {
		convert(bench, frame);
		if (bench->scene == CONVERT)
			continue;

		if (bench->subject->addressing == DRM_GRAM_ROW_OR_COLUMN) {
			gram_plan_changes(&bench->plan, &bench->grid, &bench->scroll.cells);
		} else {
			bench->scroll.top = *top;
			*top += gram_plan_scroll(&bench->plan, &bench->scroll);
			*top %= bench->image.height;
		}
		gram_plan_run(&bench->plan, &bench->grid, discard, NULL);
		gram_plan_copy(&bench->plan, &bench->grid, bench->shadow);
	}
}

static void run_plan(struct bench *bench)
{
	gram_plan_changes(&bench->plan, &bench->grid, &bench->scroll.cells);
	gram_plan_run(&bench->plan, &bench->grid, discard, NULL);
}

static void run_search(struct bench *bench)
{
	gram_find_scroll(&bench->scroll, &bench->scroll.cells);
}

/* Keep the best time in ns, which is the one least disturbed by the host. */
static void measure(void (*run)(struct bench *), struct bench *bench, u64 *best)
{
	u64 start = ktime_get_ns();

	run(bench);
	*best = min(*best, ktime_get_ns() - start);
	cond_resched();
}

static void print_hundredths(struct seq_file *m, int width, u64 value, u64 divisor)
{
	unsigned int hundredths = DIV_ROUND_CLOSEST_ULL(100 * value, (u32)divisor);

	seq_printf(m, "%*u.%02u", width - 3, hundredths / 100, hundredths % 100);
}

/* The costs are those of a start-byte bus. */
static void set_up(struct bench *bench, const struct subject *subject, unsigned int scale)
{
	const struct gram_unit *unit = &bench->image.unit;

	bench->subject = subject;
	bench->image = gram_image(subject->format, scale * subject->ram_width,
				  scale * subject->height);
	bench->image.data = bench->next;
	bench->scroll = (struct gram_scroll) {
		.next = &bench->image,
		.grid = &bench->grid,
		.cells.x2 = DIV_ROUND_UP(scale * subject->width, unit->width),
		.cells.y2 = DIV_ROUND_UP(scale * subject->height, unit->height),
		.lines = bench->image.height,
		.cost = 9,
		.scratch = bench->scratch,
	};
	bench->grid = (struct gram_grid) {
		.next = bench->next,
		.shadow = bench->shadow,
		.pitch = bench->image.pitch,
		.cell_bytes = unit->bytes,
		.addressing = subject->addressing,
		.cell_cost = unit->bytes,
		.address_cost = 16,
		.window_cost = 9,
	};
}

/* Lines of any length, in white glyphs that are made of up to seven strokes */
static void write_log(struct bench *bench, unsigned int width, unsigned int cpp)
{
	static const struct drm_rect strokes[] = {
		{ 1, 2, 4, 3 }, { 1, 6, 4, 7 }, { 1, 10, 4, 11 },
		{ 0, 3, 1, 6 }, { 4, 3, 5, 6 }, { 0, 7, 1, 10 }, { 4, 7, 5, 10 },
	};
	const unsigned int height = bench->image.height + FRAMES * GLYPH_HEIGHT;
	unsigned int x, y, i, row, end;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 1);
	memset(bench->text, 0, (height + GLYPH_HEIGHT) * width * cpp);
	for (y = 0; y < height; y += GLYPH_HEIGHT) {
		end = width / 3 + prandom_u32_state(&rnd) % (2 * width / 3);
		for (x = 0; x + GLYPH_WIDTH <= end; x += GLYPH_WIDTH) {
			const unsigned long glyph = prandom_u32_state(&rnd);
			u8 *left = bench->text + x * cpp;

			for_each_set_bit(i, &glyph, ARRAY_SIZE(strokes))
				for (row = y + strokes[i].y1; row < y + strokes[i].y2; row++)
					memset(left + (row * width + strokes[i].x1) * cpp, 0xff,
					       drm_rect_width(&strokes[i]) * cpp);
		}
	}
}

/* Put the first frame of a column's scene into both images. */
static void start_scene(struct bench *bench, const struct column *column, unsigned int cpp)
{
	const struct subject *subject = bench->subject;
	struct gram_picture *picture = &bench->picture;

	bench->scene = column->scene;
	bench->recipe = (struct gram_recipe) {
		subject->width, subject->height, column->rotation, .dither = column->dither,
	};
	picture->data = column->scene == LOG ? bench->text : bench->noise;
	drm_rect_init(&picture->dst, 0, 0, subject->width, subject->height);
	drm_rect_rotate(&picture->dst, subject->width, subject->height, column->rotation);
	picture->pitch = cpp * picture->dst.x2;
	convert(bench, 0);
	memcpy(bench->shadow, bench->next, bench->image.size);
}

static void show_frames(struct seq_file *m, struct bench *bench, const struct subject *subject)
{
	const unsigned int cpp = subject->peer == SWAB ? 2 : 4;
	u64 peer = U64_MAX, ours[ARRAY_SIZE(columns)];
	unsigned int i, round;

	set_up(bench, subject, 1);
	bench->picture.format = cpp == 2 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888;
	write_log(bench, subject->width, cpp);
	memset(ours, 0xff, sizeof(ours));

	/* In turns, so that both sides meet the same load and clock rate */
	for (round = 0; round < rounds; round++) {
		measure(run_peer, bench, &peer);
		for (i = 0; i < ARRAY_SIZE(columns); i++) {
			start_scene(bench, &columns[i], cpp);
			measure(run_scene, bench, &ours[i]);
		}
	}

	seq_printf(m, "%-15s %-7s", subject->name, peers[subject->peer]);
	print_hundredths(m, 6, peer, FRAMES * subject->width * subject->height);
	for (i = 0; i < ARRAY_SIZE(columns); i++)
		print_hundredths(m, 8, ours[i], peer);
	seq_printf(m, "%8zu\n", 2 * bench->image.size + GRAM_BUFFER_SIZE);
}

/* Make one cell in @one_in differ: with 2 as a checkerboard, else at random. */
static void scatter(struct bench *bench, unsigned int one_in)
{
	struct rnd_state rnd;
	unsigned int x, y;

	prandom_seed_state(&rnd, 1);
	memset(bench->shadow, 0, bench->image.size);
	for (y = 0; y < bench->scroll.cells.y2; y++)
		for (x = 0; x < bench->scroll.cells.x2; x++)
			memset(gram_image_at(&bench->image, x, y),
			       !((one_in == 2 ? x + y : prandom_u32_state(&rnd)) % one_in),
			       bench->image.unit.bytes);
}

static void show_growth(struct seq_file *m, struct bench *bench, void (*run)(struct bench *),
			unsigned int one_in)
{
	static const unsigned int scales[] = { 1, 4, 8 };
	const struct drm_rect *cells = &bench->scroll.cells;
	unsigned int i, round;

	for (i = 0; i < ARRAY_SIZE(scales); i++) {
		u64 best = U64_MAX;

		set_up(bench, bench->subject, scales[i]);
		scatter(bench, one_in);
		for (round = 0; round < rounds; round += scales[i] * scales[i])
			measure(run, bench, &best);
		print_hundredths(m, 7, best, run == run_plan ? cells->x2 * cells->y2 :
							       bench->image.height);
	}
}

static void show_planning(struct seq_file *m, struct bench *bench, const struct subject *subject)
{
	bench->subject = subject;
	seq_printf(m, "%-15s", subject->name);
	show_growth(m, bench, run_plan, 2);
	show_growth(m, bench, run_plan, 3);
	show_growth(m, bench, run_plan, 32);
	if (subject->addressing != DRM_GRAM_ROW_OR_COLUMN)
		show_growth(m, bench, run_search, 3);
	seq_putc(m, '\n');
}

static int bench_show(struct seq_file *m, void *unused)
{
	struct bench *bench = vzalloc(sizeof(*bench));
	struct rnd_state rnd;
	unsigned int i;

	if (!bench)
		return -ENOMEM;
	prandom_seed_state(&rnd, 1);
	prandom_bytes_state(&rnd, bench->noise, sizeof(bench->noise));

	seq_puts(m, "CPU time for all of a frame, over the kernel's to convert it\n\n");
	seq_printf(m, "%-15s %-7s%6s", "", "kernel", "ns/px");
	for (i = 0; i < ARRAY_SIZE(columns); i++)
		seq_printf(m, "%8s", columns[i].name);
	seq_printf(m, "%8s\n", "memory");
	for (i = 0; i < ARRAY_SIZE(subjects); i++)
		show_frames(m, bench, &subjects[i]);

	seq_puts(m, "\nAt 1, 16 and 64 times the RAM: planning in ns a cell, searching in ns a line\n\n");
	seq_printf(m, "%-15s%21s%21s%21s%21s\n", "", "checkerboard", "dense noise", "sparse noise",
		   "scroll search");
	for (i = 1; subjects[i].peer != SWAB; i++)
		if (i == 1 || subjects[i].addressing != subjects[i - 1].addressing)
			show_planning(m, bench, &subjects[i]);

	vfree(bench);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bench);

static struct dentry *bench_file;

static int __init bench_init(void)
{
	if (!rounds)
		return -EINVAL;

	bench_file = debugfs_create_file("gram-bench", 0400, NULL, NULL, &bench_fops);
	return PTR_ERR_OR_ZERO(bench_file);
}
module_init(bench_init);

static void __exit bench_exit(void)
{
	debugfs_remove(bench_file);
#ifdef GRAM_HAS_FORMAT_CONV_STATE
	drm_format_conv_state_release(&state);
#endif
}
module_exit(bench_exit);

MODULE_DESCRIPTION("Benchmark of the GRAM helper's converter and planner");
MODULE_LICENSE("GPL");
