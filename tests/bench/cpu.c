// SPDX-License-Identifier: GPL-2.0
/*
 * CPU time of the converter and the planner, beside the kernel's converters.
 * Reading /sys/kernel/debug/gram-bench takes the measurements.
 */

#include <linux/debugfs.h>
#include <linux/iosys-map.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include <drm/drm_blend.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "gram_bus.h"
#include "gram_convert.h"
#include "gram_plan.h"
#include "gram_scroll.h"

#define ROUNDS		400
#define MAX_BYTES	SZ_4M

enum peer { RGB565, RGB332, MONO };

static const struct subject {
	const char *name;
	enum drm_gram_format format;
	enum drm_gram_addressing addressing;
	unsigned int ram_width, width, height;
	enum peer peer;
} subjects[] = {
	{ "hd66770 r5g6b5", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 132, 132, 176, RGB565 },
	{ "hd66768 r5g6b5", DRM_GRAM_RGB565, DRM_GRAM_WINDOW, 104, 104, 84, RGB565 },
	{ "hd66768 r4g4b4", DRM_GRAM_RGB444, DRM_GRAM_WINDOW, 104, 104, 84, RGB565 },
	{ "hd66768 r3g3b2", DRM_GRAM_RGB332, DRM_GRAM_WINDOW, 104, 104, 84, RGB332 },
	{ "nju6680 gray2", DRM_GRAM_GRAY2_PAGES, DRM_GRAM_ROW, 128, 128, 128, MONO },
	{ "nju6680 mono", DRM_GRAM_MONO_PAGES, DRM_GRAM_ROW, 128, 128, 128, MONO },
	{ "hd66741 mono", DRM_GRAM_MONO_PAGES, DRM_GRAM_LINEAR, 128, 128, 80, MONO },
	{ "hd66108 mono", DRM_GRAM_MONO_ROWS, DRM_GRAM_ROW_OR_COLUMN, 165, 100, 65, MONO },
};

struct bench {
	const struct subject *subject;
	struct gram_image image;
	struct gram_recipe recipe;
	struct gram_grid grid;
	struct drm_rect cells;
	struct drm_format_conv_state state;
	u8 pixels[MAX_BYTES], next[MAX_BYTES], shadow[MAX_BYTES], scratch[GRAM_BUFFER_SIZE];
};

static void run_peer(struct bench *bench)
{
	const struct subject *subject = bench->subject;
	const struct drm_rect all = { 0, 0, subject->width, subject->height };
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(bench->pixels);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(bench->next);
	struct drm_framebuffer fb = {
		.format = drm_format_info(DRM_FORMAT_XRGB8888), .pitches = { 4 * all.x2 },
	};

	if (subject->peer == RGB565)
		drm_fb_xrgb8888_to_rgb565(&to, NULL, &from, &fb, &all, &bench->state, true);
	else if (subject->peer == RGB332)
		drm_fb_xrgb8888_to_rgb332(&to, NULL, &from, &fb, &all, &bench->state);
	else
		drm_fb_xrgb8888_to_mono(&to, NULL, &from, &fb, &all, &bench->state);
}

/* With an equal shadow, which is the worst case, the comparison reads every byte. */
static void run_convert(struct bench *bench)
{
	const struct drm_gram_section section = {
		.ram = { 0, 0, bench->recipe.width, bench->recipe.height },
	};
	struct gram_picture picture = { bench->pixels, DRM_FORMAT_XRGB8888 };
	struct drm_rect mode = section.ram;

	drm_rect_rotate(&mode, mode.x2, mode.y2, bench->recipe.rotation);
	picture.pitch = 4 * mode.x2;
	picture.dst = mode;
	gram_convert(&bench->image, &bench->recipe, &section, &picture, &mode, bench->scratch);
	gram_plan_compare(&bench->grid, &bench->cells);
}

static void discard(void *context, const struct drm_rect *region)
{
}

static void run_plan(struct bench *bench)
{
	struct gram_plan plan = gram_plan_changes(&bench->grid, &bench->cells);

	gram_plan_run(&bench->grid, &plan, discard, NULL);
}

static void run_scroll(struct bench *bench)
{
	gram_find_scroll(&bench->image, bench->shadow, 0, bench->image.height, bench->scratch);
}

/* The best time in ns, which is the one least disturbed by the host */
static u64 measure(void (*run)(struct bench *), struct bench *bench, unsigned int rounds)
{
	u64 best = U64_MAX;

	while (rounds--) {
		u64 start = ktime_get_ns();

		run(bench);
		best = min(best, ktime_get_ns() - start);
	}
	return best;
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
	bench->cells = DRM_RECT_INIT(0, 0, DIV_ROUND_UP(scale * subject->width, unit->width),
				     DIV_ROUND_UP(scale * subject->height, unit->height));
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

static void show_conversion(struct seq_file *m, struct bench *bench, const struct subject *subject)
{
	static const struct gram_recipe ways[] = {
		{ .rotation = DRM_MODE_ROTATE_0 },
		{ .rotation = DRM_MODE_ROTATE_90 },
		{ .rotation = DRM_MODE_ROTATE_180 },
		{ .rotation = DRM_MODE_ROTATE_0, .dither = true },
		{ .rotation = DRM_MODE_ROTATE_90, .dither = true },
	};
	static const char * const peers[] = { "rgb565", "rgb332", "mono" };
	const unsigned int pixels = subject->width * subject->height;
	u64 peer = U64_MAX, ours[ARRAY_SIZE(ways)];
	unsigned int i, turn;

	set_up(bench, subject, 1);
	memset(ours, 0xff, sizeof(ours));
	/* In turns, so that both sides meet the same load and clock rate */
	for (turn = 0; turn < 20; turn++) {
		peer = min(peer, measure(run_peer, bench, ROUNDS / 20));
		for (i = 0; i < ARRAY_SIZE(ways); i++) {
			bench->recipe = ways[i];
			bench->recipe.width = subject->width;
			bench->recipe.height = subject->height;
			run_convert(bench);
			memcpy(bench->shadow, bench->next, bench->image.size);
			ours[i] = min(ours[i], measure(run_convert, bench, ROUNDS / 20));
		}
	}

	seq_printf(m, "%-15s %-7s", subject->name, peers[subject->peer]);
	print_hundredths(m, 6, peer, pixels);
	for (i = 0; i < ARRAY_SIZE(ways); i++)
		print_hundredths(m, 9, ours[i], peer);
	seq_printf(m, "%9zu\n", 2 * bench->image.size + GRAM_BUFFER_SIZE);
}

/* Make one cell in @one_in differ: with 2 as a checkerboard, else at random. */
static void scatter(struct bench *bench, unsigned int one_in)
{
	struct rnd_state rnd;
	unsigned int x, y;

	prandom_seed_state(&rnd, 1);
	memset(bench->shadow, 0, bench->image.size);
	for (y = 0; y < bench->cells.y2; y++)
		for (x = 0; x < bench->cells.x2; x++)
			memset(gram_image_at(&bench->image, x, y),
			       !((one_in == 2 ? x + y : prandom_u32_state(&rnd)) % one_in),
			       bench->image.unit.bytes);
}

static void show_planning(struct seq_file *m, struct bench *bench, const struct subject *subject)
{
	static const unsigned int patterns[] = { 1, 2, 3, 32 }, scales[] = { 1, 4, 8 };
	unsigned int i, j;

	seq_printf(m, "%-15s", subject->name);
	for (i = 0; i < ARRAY_SIZE(patterns); i++) {
		for (j = 0; j < ARRAY_SIZE(scales); j++) {
			unsigned int rounds = ROUNDS / scales[j] / scales[j];

			set_up(bench, subject, scales[j]);
			scatter(bench, patterns[i]);
			print_hundredths(m, j ? 6 : 7, measure(run_plan, bench, rounds),
					 bench->cells.x2 * bench->cells.y2);
		}
	}

	set_up(bench, subject, 1);
	if (subject->addressing != DRM_GRAM_ROW_OR_COLUMN)
		seq_printf(m, "%8llu", div_u64(measure(run_scroll, bench, ROUNDS), NSEC_PER_USEC));
	seq_putc(m, '\n');
}

static int bench_show(struct seq_file *m, void *unused)
{
	struct bench *bench = kvzalloc(sizeof(*bench), GFP_KERNEL);
	unsigned int i;

	if (!bench)
		return -ENOMEM;
	/* The picture is black: the kernel's mono converter branches, and is fastest so. */
	drm_format_conv_state_init(&bench->state);

	seq_puts(m, "CPU time to convert and compare a frame, over the kernel's to convert it\n\n");
	seq_printf(m, "%-15s %-7s%6s%9s%9s%9s%9s%9s%9s\n", "", "kernel", "ns/px", "plain",
		   "turn 90", "turn 180", "dither", "both", "memory");
	for (i = 0; i < ARRAY_SIZE(subjects); i++)
		show_conversion(m, bench, &subjects[i]);

	seq_puts(m, "\nPlanning in ns a cell, at 1, 16 and 64 times the RAM; scroll search in us\n\n");
	seq_printf(m, "%-15s%19s%19s%19s%19s%8s\n", "", "all new", "checkerboard", "dense noise",
		   "sparse noise", "scroll");
	for (i = 0; i < ARRAY_SIZE(subjects); i++)
		if (!i || subjects[i].addressing != subjects[i - 1].addressing)
			show_planning(m, bench, &subjects[i]);

	drm_format_conv_state_release(&bench->state);
	kvfree(bench);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bench);

static struct dentry *bench_file;

static int __init bench_init(void)
{
	bench_file = debugfs_create_file("gram-bench", 0400, NULL, NULL, &bench_fops);
	return PTR_ERR_OR_ZERO(bench_file);
}
module_init(bench_init);

static void __exit bench_exit(void)
{
	debugfs_remove(bench_file);
}
module_exit(bench_exit);

MODULE_DESCRIPTION("Benchmark of the GRAM helper's converter and planner");
MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING);
MODULE_LICENSE("GPL");
