// SPDX-License-Identifier: GPL-2.0
/* Faults that last: a dead bus, a stuck busy flag, and supplies or a backlight that fail */

#include "lib/harness.h"

#define RECOVERY_MS	3000
#define OUTAGE_MS	20000
/* A client may meet one attempt at recovery; suspend and unbind make three of their own. */
#define CLIENT_NS	(100 * NSEC_PER_MSEC)
#define PARK_NS		NSEC_PER_SEC

static const struct outage {
	const char *name, *board, *file, *start, *end, *include;
} outages[] = {
	{ "hd66770-spi", "hd66770-spi", "fail", "spi 0 -1", "spi 0 0" },
	{ "hd66770-reset-too", "hd66770-spi", "fail", "bus 0 -1", "bus 0 0" },
	{ "hd66768-spi4", "hd66768-spi4", "fail", "bus 0 -1", "bus 0 0" },
	{ "nju6680-spi3", "nju6680-spi3", "fail", "spi 0 -1", "spi 0 0" },
	{ "hd66741-spi", "hd66741-spi", "fail", "spi 0 -1", "spi 0 0" },
	{ "hd66741-expander", "hd66741-i80-4", "fail", "bus 0 -1", "bus 0 0", "expander.dtsi" },
	{ "hd66768-no-reset", "hd66768-spi3", "fail", "bus 0 -1", "bus 0 0", "no-reset.dtsi" },
	{ "ili9325-spi", "ili9325-spi", "fail", "spi 0 -1", "spi 0 0" },
	{ "hd66108-stuck-busy", "hd66108-i80-8", "stuck_busy", "1", "0" },
};

static char *tiny(const char *board, const char *include)
{
	return board_tiny(board, include ? text("/include/ \"%s\"", include) : NULL);
}

/* Start the fault under a running display, and let a frame meet it. */
static void start_outage(const struct outage *outage, struct panel *panel, struct fb *fb)
{
	panel_open(panel, outage->board, tiny(outage->board, outage->include));
	kms_start(panel, fb);
	klog_mark();
	sim_write(panel, outage->file, outage->start);
	canvas_invert(&fb->canvas);
	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
}

/*
 * A chip that cannot be told to power off is reset and loses its supplies while
 * it runs, which beats leaving it on. Only the rules against that may be broken.
 */
static bool only_cut_off(const struct panel *panel)
{
	char *log = sim_read(panel, "violations");

	if (count_matches(log, "\n") != count_matches(log, " power-off: ") +
					count_matches(log, " supply-cut: "))
		return sim_clean(panel);
	sim_write(panel, "violations", "\n");
	return true;
}

TEST_EACH(outages, clients_carry_on)
{
	struct fb fb, other;
	struct panel panel;
	uint64_t start;

	start_outage(row, &panel, &fb);
	fb_create(&panel, &other, DRM_FORMAT_XRGB8888);
	for (unsigned int i = 0; i < 20; i++) {
		const struct fb *next = i % 2 ? &fb : &other;

		canvas_noise(&next->canvas, i);
		start = now_ns();
		ASSERT_EQ(0, kms_flip(&panel, next));
		ASSERT_EQ(0, kms_dirty(&panel, next, NULL, 0));
		if (panel.first_contrast >= 0)
			file_write(panel.sysfs, "contrast", "%lld", panel.first_contrast - i % 2);
		EXPECT_LT(now_ns() - start, CLIENT_NS);
		sleep_ms(7 * i);
	}

	start = now_ns();
	ASSERT_EQ(0, kms_dpms(&panel, false));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_LT(now_ns() - start, CLIENT_NS);
	EXPECT_TRUE(only_cut_off(&panel));

	sim_write(&panel, row->file, row->end);
	EXPECT_TRUE(glass_becomes(&panel, &fb.canvas, RECOVERY_MS));
	if (panel.first_contrast >= 0)
		EXPECT_EQ(panel.first_contrast - 1, sim_state_number(&panel, "contrast"));
	EXPECT_TRUE(panel_close(&panel));
}

/* Whatever stopped the bus may have upset the chip, so a repaint would not be enough. */
TEST_EACH(outages, backs_off_and_starts_afresh)
{
	unsigned int lines;
	struct panel panel;
	struct fb fb;

	start_outage(row, &panel, &fb);
	sleep_ms(OUTAGE_MS);
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	EXPECT_TRUE(only_cut_off(&panel));

	/* The SPI core logs each failed message too, so only the back-off limits that. */
	lines = count_matches(klog_read(4), "cannot reach the chip");
	EXPECT_GE(lines, 1);
	EXPECT_LE(lines, 6);
	EXPECT_LE(file_number(panel.debugfs, "errors"), 2 * OUTAGE_MS / 1000 + 10);

	/* The driver cannot know of this glitch, and has a second to come across it. */
	sim_write(&panel, "control", "wipe");
	sleep_ms(1000);
	sim_write(&panel, "violations", "\n");
	sim_write(&panel, row->file, row->end);
	sleep_ms(RECOVERY_MS);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_EQ(1, sim_state_number(&panel, "backlight"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(outages, suspend_and_unbind)
{
	uint64_t start, usual;
	struct panel panel;
	char *driver;
	struct fb fb;

	/* The kernel's test of suspend has a delay of its own. */
	MAY_SKIP();
	board_remove();
	start = now_ns();
	system_suspend();
	usual = now_ns() - start;

	start_outage(row, &panel, &fb);
	start = now_ns();
	system_suspend();
	EXPECT_LT(now_ns() - start, usual + PARK_NS);

	/* This is all that unloading the module does to a device. */
	driver = realpath(text("%s/driver", panel.sysfs), NULL);
	start = now_ns();
	file_write(driver, "unbind", "%s", strrchr(panel.sysfs, '/') + 1);
	EXPECT_LT(now_ns() - start, PARK_NS);
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	if (!row->include || strcmp(row->include, "no-reset.dtsi"))
		EXPECT_EQ(0, sim_state_number(&panel, "vcc"));

	/* No retry outlives the driver. */
	start = sim_stat(&panel, "operations");
	sleep_ms(RECOVERY_MS);
	EXPECT_EQ(start, sim_stat(&panel, "operations"));
	EXPECT_TRUE(only_cut_off(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct part {
	const char *name, *board, *target;
} parts[] = {
	{ "hd66770-vcc", "hd66770-spi", "vcc" },
	{ "hd66770-vci", "hd66770-spi", "vci" },
	{ "hd66768-vci", "hd66768-spi3", "vci" },
	{ "nju6680-vci", "nju6680-spi4", "vci" },
	{ "hd66741-vci", "hd66741-spi", "vci" },
	{ "hd66108-vcc", "hd66108-i80-8", "vcc" },
	{ "hd66108-vci", "hd66108-i80-8", "vci" },
	{ "ili9325-vcc", "ili9325-spi", "vcc" },
	{ "ili9325-vci", "ili9325-spi", "vci" },
	{ "backlight", "nju6680-spi3", "backlight" },
};

TEST_EACH(parts, fails_to_switch_on)
{
	bool light = !strcmp(row->target, "backlight");
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, tiny(row->board, "failing-backlight.dtsi"));
	sim_write(&panel, "fail", text("%s 0 -1", row->target));
	klog_mark();
	kms_start(&panel, &fb);
	sleep_ms(OUTAGE_MS);
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	EXPECT_EQ(light, sim_state_number(&panel, "vcc"));
	EXPECT_TRUE(klog_has(row->target));
	EXPECT_LE(count_matches(klog_read(4), "\n"), 10)
		note("%.1000s", klog_read(4));

	sim_write(&panel, "fail", text("%s 0 0", row->target));
	sleep_ms(RECOVERY_MS);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_EQ(1, sim_state_number(&panel, "backlight"));

	/* Each supply was counted once, however often it was tried. */
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_EQ(0, sim_state_number(&panel, "vcc"));
	EXPECT_EQ(0, sim_state_number(&panel, "vci"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
