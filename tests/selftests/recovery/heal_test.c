// SPDX-License-Identifier: GPL-2.0
/*
 * The background refresh: what it costs, how it is set, and what it does for a
 * chip that has lost its state or cannot be read.
 */

#include "lib/harness.h"
#include "lib/heal.h"
#include "lib/setting.h"

#define INTERVAL_MS	10000
#define SILENT		"the chip does not answer"

static long long counter(const struct panel *panel, const char *name)
{
	return file_number(panel->debugfs, name);
}

static void start(struct panel *panel, struct fb *fb, const char *board, const char *dts)
{
	panel_open(panel, board, text("%s%s", board_glass(board, 8, 24, 0, 0), dts));
	kms_start(panel, fb);
}

static void tick(const struct panel *panel, const struct fb *fb)
{
	canvas_invert_part(&fb->canvas, 3, 3, 1, 1);
	must(kms_dirty(panel, fb, &(struct drm_clip_rect){ 3, 3, 4, 4 }, 1), "DIRTYFB");
}

static bool pass_is_invisible(const char *board, const char *dts)
{
	struct panel panel;
	uint64_t changes, bytes;
	struct fb fb;
	bool good;

	start(&panel, &fb, board, dts);
	canvas_scroll(&fb.canvas, 8);
	must(kms_dirty(&panel, &fb, NULL, 0), "DIRTYFB");
	changes = sim_stat(&panel, "changes");
	bytes = sim_stat(&panel, "bytes");

	sleep_ms(4 * INTERVAL_MS);
	changes = sim_stat(&panel, "changes") - changes;
	bytes = sim_stat(&panel, "bytes") - bytes;
	good = !changes && counter(&panel, "refreshes") == 1 && !counter(&panel, "restarts") &&
	       bytes == counter(&panel, "refresh_bytes");
	if (!good)
		note("%llu changes, %lld passes, %llu bytes with:\n%s", (unsigned long long)changes,
		     counter(&panel, "refreshes"), (unsigned long long)bytes, dts);
	return glass_follows(&panel, &fb, 1, 2, 5, 10) & panel_close(&panel) && good;
}

TEST_EACH(wirings, one_pass_follows_and_nothing_shows)
{
	EXPECT_TRUE(pass_is_invisible(row->board, ""));
}

TEST_EACH(chip_formats, nothing_shows_without_reading)
{
	const char *dts = text(WRITE_ONLY "&panel { format = \"%s\"; };", row->format);

	EXPECT_TRUE(pass_is_invisible(row->board, dts));
}

TEST_EACH_IF(controllers, nothing_shows_with_other_settings, row->heal.variant.board)
{
	EXPECT_TRUE(pass_is_invisible(row->heal.variant.board, row->heal.variant.dts));
}

/* Whether the driver neither wakes up nor uses the bus for a minute */
static bool rests(const struct panel *panel)
{
	const uint64_t bytes = sim_stat(panel, "bytes");

	return !driver_wake_ups(60000) && sim_stat(panel, "bytes") == bytes;
}

TEST(settings_and_rest)
{
	struct panel panel;
	struct fb fb;

	start(&panel, &fb, "hd66741-spi", "");
	EXPECT_EQ(INTERVAL_MS, file_number(panel.sysfs, "refresh_interval_ms"));
	EXPECT_FALSE(rests(&panel));
	EXPECT_TRUE(rests(&panel));

	file_write(panel.sysfs, "refresh_when_still", "1");
	file_write(panel.sysfs, "refresh_interval_ms", "2000");
	sleep_ms(9000);
	EXPECT_EQ(1 + 4, counter(&panel, "refreshes"));
	EXPECT_EQ(-EINVAL, file_try_write(panel.sysfs, "refresh_interval_ms", "3600001", 7));
	EXPECT_EQ(-EINVAL, file_try_write(panel.sysfs, "refresh_when_still", "maybe", 5));

	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(rests(&panel));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	system_suspend();
	EXPECT_FALSE(rests(&panel));

	file_write(panel.sysfs, "refresh_interval_ms", "0");
	tick(&panel, &fb);
	EXPECT_TRUE(rests(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(properties_keep_watch_on_a_sign)
{
	struct panel panel;
	struct fb fb;

	start(&panel, &fb, "hd66770-spi",
	      "&panel { linux,refresh-interval-ms = <3000>; linux,refresh-when-still; };");
	sleep_ms(60000);
	sim_write(&panel, "control", "upset 4000");
	EXPECT_FALSE(glass_matches(&panel, &fb.canvas));
	EXPECT_TRUE(glass_becomes(&panel, &fb.canvas, 3500));
	EXPECT_TRUE(panel_close(&panel));
}

/* Whole glass, for at least a pass, under a client that draws a dot every few ms at first */
static void check_cost(struct __test_metadata *_metadata, const char *board, const char *dts)
{
	uint64_t start, busy, plain = 0, worst = 0;
	struct panel panel;
	struct fb fb;

	panel_open(&panel, board, text("%s&panel { linux,refresh-when-still; };", dts));
	kms_start(&panel, &fb);
	start = now_ns();
	busy = sim_stat(&panel, "bus_ns");
	sleep_ms(2 * INTERVAL_MS + 5000);
	EXPECT_GT(counter(&panel, "refresh_bytes"), 0);
	EXPECT_LT(sim_stat(&panel, "bus_ns") - busy, (now_ns() - start) / 100);

	file_write(panel.sysfs, "refresh_interval_ms", "0");
	sleep_ms(INTERVAL_MS);
	for (unsigned int i = 0; i < 100; i++) {
		uint64_t *longest = i < 4 ? &plain : &worst;

		if (i == 4) {
			file_write(panel.sysfs, "refresh_interval_ms", "5000");
			for (busy = counter(&panel, "refresh_bytes");
			     busy == counter(&panel, "refresh_bytes");)
				sleep_ms(20);
		}
		usleep(700);
		start = now_ns();
		tick(&panel, &fb);
		if (now_ns() - start > *longest)
			*longest = now_ns() - start;
	}
	EXPECT_LE(worst, plain + 2 * NSEC_PER_MSEC);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(controllers, costs_little)
{
	check_cost(_metadata, row->board, "");
}

static const struct chip_variant slow_buses[] = {
	{ "hd66770-spi", "&panel { spi-max-frequency = <250000>; };" },
	{ "nju6680-spi4", "/include/ \"pi5.dtsi\"\n" },
	{ "hd66741-i80-8", "/include/ \"expander.dtsi\"\n" },
};

TEST_EACH(slow_buses, costs_little_on_a_slow_bus)
{
	check_cost(_metadata, row->board, row->dts);
}

/* Under a ticking clock: whether the picture is back in time */
static bool comes_back(const struct panel *panel, const struct fb *fb, const char *fault)
{
	sim_write(panel, "control", fault);
	for (unsigned int ms = 0; ms < HEAL_MS; ms += 1000) {
		tick(panel, fb);
		sleep_ms(1000);
	}
	sim_write(panel, "violations", "\n");
	return glass_matches(panel, &fb->canvas);
}

TEST_EACH_IF(wirings, lost_chip_comes_back, wiring_is_sample(row))
{
	static const char * const faults[] = { "wipe", "reset", "scramble", "upset 300" };
	struct panel panel;
	char *settings;
	struct fb fb;

	start(&panel, &fb, row->board, "");
	settings = heal_settings(&panel);
	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
		long long restarts = counter(&panel, "restarts");

		klog_mark();
		if (!comes_back(&panel, &fb, faults[i])) {
			EXPECT_TRUE(heal_is_excused(&panel, settings))
				note("after \"%s\"", faults[i]);
			ASSERT_EQ(0, kms_dpms(&panel, false) ?: kms_dpms(&panel, true));
			sim_write(&panel, "violations", "\n");
		}

		restarts = counter(&panel, "restarts") - restarts;
		EXPECT_EQ(restarts, count_matches(klog_read(4), "has lost its state"));
		EXPECT_LE(restarts, heal_can_read(&panel) && i < 3);
		if (!i)
			EXPECT_EQ(restarts, heal_can_read(&panel));
		EXPECT_EQ(1, sim_state_number(&panel, "backlight"));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* The third byte of this frame goes to the address register, whose bit 6 is STBY. */
TEST(stray_standby_heals_on_a_write_only_hd66108)
{
	struct panel panel;
	char *settings;
	struct fb fb;

	start(&panel, &fb, "hd66108-i80-8", WRITE_ONLY);
	settings = heal_settings(&panel);
	tick(&panel, &fb);
	sim_write(&panel, "glitch", "flip 2 6");
	tick(&panel, &fb);
	EXPECT_STREQ("on", sim_state(&panel, "standby"));
	EXPECT_GE(heal_wait(&panel, settings, &fb.canvas), 0);
	sim_write(&panel, "violations", "\n");
	EXPECT_TRUE(panel_close(&panel));
}

static const struct chip_variant reset_wirings[] = {
	{ "reading", "" },
	{ "no reset line", "&panel { /delete-property/ reset-gpios; };"
			   "&chip { /delete-property/ sim,reset-pin; };" },
	{ "write-only", WRITE_ONLY },
};

/* With no client to send it anything, whatever a reset chip gets is the refresh's doing. */
TEST_EACH(controllers, no_rule_is_broken_on_a_reset_chip)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(reset_wirings); i++) {
		struct panel panel;
		char *settings;
		struct fb fb;

		start(&panel, &fb, controller_8080(row), reset_wirings[i].dts);
		settings = heal_settings(&panel);
		sim_write(&panel, "control", "reset");
		EXPECT_TRUE(heal_wait(&panel, settings, &fb.canvas) >= 0 ||
			    heal_is_excused(&panel, settings))
			note("%s", reset_wirings[i].board);
		EXPECT_TRUE(sim_broke_only(&panel, row->heal.after_reset ?: ""))
			note("%s", reset_wirings[i].board);
		/* A chip whose reset went unseen is powered off out of order. */
		EXPECT_TRUE(panel_close(&panel) || strstr(reset_wirings[i].dts, WRITE_ONLY));
	}
}

TEST_EACH_IF(wirings, noise_on_the_read_line_is_not_believed, wiring_is_sample(row))
{
	struct panel panel;
	uint64_t changes;
	struct fb fb;

	start(&panel, &fb, row->board, "&panel { linux,refresh-when-still; };");
	changes = sim_stat(&panel, "changes");
	sim_write(&panel, "noisy_read", "1");
	sleep_ms(2 * INTERVAL_MS + 5000);
	EXPECT_EQ(0, counter(&panel, "restarts"));
	EXPECT_EQ(changes, sim_stat(&panel, "changes"));
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 8, 20));
	EXPECT_TRUE(panel_close(&panel));
}

#define UNWIRED	"&chip { /delete-property/ sim,rd-pin; sim,no-miso; };"

static const struct chip_variant silences[] = {
	{ "noise", "&chip { sim,noisy-read; };" },
	{ "pulled up", UNWIRED },
	{ "pulled down", UNWIRED "&chip { sim,pull-down; };" },
};

static void check_silence(struct __test_metadata *_metadata, const char *board)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(silences); i++) {
		struct panel panel;
		long long restarts;
		struct fb fb;

		start(&panel, &fb, board,
		      text("%s&panel { linux,refresh-when-still; };", silences[i].dts));
		sleep_ms(5000);
		EXPECT_EQ(heal_can_read(&panel), count_matches(klog_read(4), SILENT))
			note("%s:\n%s", silences[i].board, klog_read(4));
		restarts = counter(&panel, "restarts");
		sleep_ms(2 * INTERVAL_MS);
		EXPECT_EQ(restarts, counter(&panel, "restarts"));
		EXPECT_LE(restarts, 2);
		EXPECT_EQ(1, sim_state_number(&panel, "backlight"));
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas))
			note("%s", silences[i].board);
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST_EACH(controllers, silence_is_logged_once)
{
	check_silence(_metadata, controller_8080(row));
	if (strcmp(row->board, controller_8080(row)))
		check_silence(_metadata, row->board);
}

TEST_HARNESS_MAIN
