// SPDX-License-Identifier: GPL-2.0
/* The controls in sysfs, the counters in debugfs, and the tracepoints */

#include <sys/mount.h>

#include "lib/harness.h"

#define RECOVERY_MS	3000

static int try_write(const struct panel *panel, const char *name, const char *value)
{
	return file_try_write(panel->sysfs, name, value, strlen(value));
}

static void expect_contrast(struct __test_metadata *_metadata, const struct panel *panel,
			    const struct fb *fb, long long contrast, const char *when)
{
	EXPECT_EQ(contrast, file_number(panel->sysfs, "contrast"))
		note("%s", when);
	EXPECT_EQ(contrast, sim_state_number(panel, "contrast"))
		note("%s", when);
	EXPECT_TRUE(glass_shows(panel, &fb->canvas))
		note("%s", when);
}

TEST_EACH_IF(controllers, contrast, row->contrast)
{
	static const char *const bad[] = { "-1", "high", "1 2", "1.5", "\n", "4294967297" };
	long long first, max;
	struct panel panel;
	uint64_t bytes;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	first = panel.first_contrast;
	max = file_number(panel.sysfs, "max_contrast");
	ASSERT_GE(first, 2);
	ASSERT_GE(max, first);

	bytes = sim_stat(&panel, "bytes");
	file_write(panel.sysfs, "contrast", "%lld\n", first - 1);
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	kms_start(&panel, &fb);
	expect_contrast(_metadata, &panel, &fb, first - 1, "set before the first frame");

	ASSERT_EQ(0, kms_queue_flip(&panel, &fb));
	file_write(panel.sysfs, "contrast", "%lld", max);
	expect_contrast(_metadata, &panel, &fb, max, "set during a flip");
	kms_wait_event(&panel);
	EXPECT_TRUE(glass_follows(&panel, &fb, 3, 5, 20, 17));

	bytes = sim_stat(&panel, "bytes");
	for (unsigned int i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_GT(0, try_write(&panel, "contrast", bad[i]))
			note("\"%s\" was taken", bad[i]);
	}
	EXPECT_GT(0, try_write(&panel, "contrast", text("%lld", max + 1)));
	EXPECT_EQ(-EACCES, try_write(&panel, "max_contrast", "1"));
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	expect_contrast(_metadata, &panel, &fb, max, "after bad values");

	/* Whatever is accepted reaches the chip and breaks none of its limits. */
	for (long long value = 0; value <= max; value++)
		if (!try_write(&panel, "contrast", text("%lld", value)))
			EXPECT_EQ(value, sim_state_number(&panel, "contrast"));
	expect_contrast(_metadata, &panel, &fb, max, "after every value");

	ASSERT_EQ(0, kms_dpms(&panel, false));
	file_write(panel.sysfs, "contrast", "%lld", first - 2);
	ASSERT_EQ(0, kms_dpms(&panel, true));
	expect_contrast(_metadata, &panel, &fb, first - 2, "set while blank");
	system_suspend();
	expect_contrast(_metadata, &panel, &fb, first - 2, "after suspend");
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH_IF(controllers, no_files, !row->contrast)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board, NULL);
	EXPECT_FALSE(file_exists(panel.sysfs, "contrast"));
	EXPECT_FALSE(file_exists(panel.sysfs, "max_contrast"));
	EXPECT_TRUE(panel_close(&panel));
}

/* glass_shows() follows what the file says. */
TEST_EACH(chip_formats, dither)
{
	static const char *const bad[] = { "1", "order", "ordered none", "\n" };
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_small(row->board, row->format));
	EXPECT_STREQ("none\n", file_read(panel.sysfs, "dither", NULL));
	kms_start(&panel, &fb);
	file_write(panel.sysfs, "dither", "ordered\n");
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

	for (unsigned int i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, try_write(&panel, "dither", bad[i]));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	system_suspend();
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_STREQ("ordered\n", file_read(panel.sysfs, "dither", NULL));

	ASSERT_EQ(0, kms_queue_flip(&panel, &fb));
	file_write(panel.sysfs, "dither", "none");
	kms_wait_event(&panel);
	EXPECT_FALSE(panel_dithers(&panel));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

	ASSERT_EQ(0, kms_dpms(&panel, false));
	file_write(panel.sysfs, "dither", "ordered");
	EXPECT_TRUE(glass_is_blank(&panel));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(panel_dithers(&panel));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

/* One failed transfer, and the repair */
static void glitch(struct __test_metadata *_metadata, const struct panel *panel,
		   const struct fb *fb)
{
	sim_write(panel, "fail", "bus 0 1");
	canvas_invert(&fb->canvas);
	ASSERT_EQ(0, kms_dirty(panel, fb, NULL, 0));
	EXPECT_TRUE(glass_becomes(panel, &fb->canvas, RECOVERY_MS));
}

static const char *const framings[] = {
	"hd66770-spi", "hd66768-spi4", "nju6680-spi3", "hd66741-i80-4", "hd66770-m68-16",
};

TEST_EACH(framings, counters)
{
	long long frames, bytes, seen;
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, *row, board_small(*row, NULL));
	EXPECT_EQ(0, file_number(panel.debugfs, "frames"));
	kms_start(&panel, &fb);
	frames = file_number(panel.debugfs, "frames");
	bytes = file_number(panel.debugfs, "bytes");
	seen = sim_stat(&panel, "bytes");
	EXPECT_EQ(1, frames);

	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 40, 32));
	EXPECT_TRUE(glass_follows(&panel, &fb, 9, 9, 5, 5));
	EXPECT_EQ(frames + 2, file_number(panel.debugfs, "frames"));
	EXPECT_EQ(sim_stat(&panel, "bytes") - seen, file_number(panel.debugfs, "bytes") - bytes);
	EXPECT_EQ(0, file_number(panel.debugfs, "errors"));

	if (wiring_of(*row)->bus_bits == 1) {
		glitch(_metadata, &panel, &fb);
		EXPECT_EQ(1, file_number(panel.debugfs, "errors"));
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST(tracepoints)
{
	struct panel panel;
	uint64_t bytes;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, "nju6680-spi4", NULL);
	if (!file_exists(TRACING, "trace") && mount("tracefs", TRACING, "tracefs", 0, NULL))
		skip("the kernel has no tracing");
	kms_start(&panel, &fb);
	file_write(TRACING, "events/drm_gram/enable", "1");

	bytes = sim_stat(&panel, "bytes");
	EXPECT_TRUE(glass_follows(&panel, &fb, 8, 8, 16, 16));
	bytes = sim_stat(&panel, "bytes") - bytes;
	trace = file_read(TRACING, "trace", NULL);
	EXPECT_EQ(1, count_matches(trace, "drm_gram_flush:"));
	EXPECT_EQ(1, count_matches(trace, text("bytes=%u", (unsigned int)bytes)))
		note("%s", trace);
	EXPECT_EQ(0, count_matches(trace, "drm_gram_bus_error:"));

	glitch(_metadata, &panel, &fb);
	trace = file_read(TRACING, "trace", NULL);
	EXPECT_EQ(1, count_matches(trace, "drm_gram_bus_error:"));
	EXPECT_EQ(1, count_matches(trace, text("error=%d", -EIO)))
		note("%s", trace);
	file_write(TRACING, "events/drm_gram/enable", "0");
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
