// SPDX-License-Identifier: GPL-2.0
/* The files that save power: a partial display, a picture through suspend, a quick wake */

#include <fcntl.h>
#include <math.h>

#include "lib/harness.h"
#include "lib/heal.h"

#define DELAY		"power/autosuspend_delay_ms"
#define WRITE_ONLY	"/include/ \"write-only.dtsi\"\n"

struct area {
	unsigned int x, y, width, height;
};

static int put(const struct panel *panel, const char *name, const char *value)
{
	return file_try_write(panel->sysfs, name, value, strlen(value));
}

static struct area driven(const struct panel *panel)
{
	const char *line = file_read(panel->sysfs, "active_area", NULL);
	struct area a = { 0, 0, panel->width, panel->height };

	if (strcmp(line, "all\n") &&
	    sscanf(line, "%u %u %u %u", &a.x, &a.y, &a.width, &a.height) != 4)
		fail("active_area reads %s", line);
	return a;
}

/* Whether each dot of the glass that belongs to the driven area shows @picture */
static bool area_shows(const struct panel *panel, const struct canvas *picture)
{
	const struct area a = driven(panel);
	struct canvas seen = glass_read(panel, "glass"), want = glass_expected(panel, picture);
	/* The glass is read unrotated, where the area is a band of rows. */
	const bool turned = panel->rotation % 180;
	const bool back = panel->rotation == 180 || panel->rotation == 270;
	const unsigned int count = turned ? a.width : a.height, from = turned ? a.x : a.y;
	const unsigned int top = back ? seen.height - from - count : from;
	struct canvas one = canvas_view(&seen, 0, top, seen.width, count);
	struct canvas other = canvas_view(&want, 0, top, seen.width, count);

	if (sim_state_number(panel, "driven_lines") != count) {
		note("%s lines are driven, and not %u", sim_state(panel, "driven_lines"), count);
		return false;
	}
	return glass_equal(panel, &one, &other) && sim_clean(panel);
}

static double drive_mv(const struct panel *panel)
{
	const char *state = sim_read(panel, "state");

	if (!key_value(state, "rms_dark_mv"))
		return 0;
	return (atof(key_value(state, "rms_dark_mv")) + atof(key_value(state, "rms_light_mv"))) / 2;
}

static bool has_area(const struct panel *panel)
{
	return file_exists(panel->sysfs, "active_area");
}

static void change(const struct panel *panel, const struct fb *fb, unsigned int y)
{
	struct canvas row = canvas_view(&fb->canvas, 0, y, panel->width, 1);

	canvas_invert(&row);
	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
}

/* The HD66108's board makes its LCD voltages, so it has neither a partial display nor "keep". */
TEST_EACH_IF(controllers, strip_keeps_its_picture_and_drive, !row->vci_drives_lcd)
{
	struct panel panel;
	uint64_t bytes;
	struct area a;
	struct fb fb;
	double mv;

	PANEL_OPEN(&panel, row->board, board_glass(row->board, 16, row->height, 0, 0));
	kms_start(&panel, &fb);
	canvas_noise(&fb.canvas, 1);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	canvas_scroll(&fb.canvas, 11);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	mv = drive_mv(&panel);

	ASSERT_EQ(0, put(&panel, "active_area", "2 16 8 16\n"));
	a = driven(&panel);
	EXPECT_TRUE(a.x <= 2 && a.x + a.width >= 10 && a.y <= 16 && a.y + a.height >= 32);
	EXPECT_LE(a.height, 32);
	EXPECT_TRUE(area_shows(&panel, &fb.canvas));
	EXPECT_LE(fabs(drive_mv(&panel) - mv), 0.03 * mv);
	EXPECT_EQ(1, sim_state_number(&panel, "backlight"));

	bytes = sim_stat(&panel, "bytes");
	change(&panel, &fb, row->height - 1);
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	change(&panel, &fb, 20);
	canvas_scroll(&fb.canvas, 8);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	EXPECT_TRUE(area_shows(&panel, &fb.canvas));

	/* It outlasts a refresh, blanking and suspend. */
	sleep_ms(HEAL_MS);
	EXPECT_EQ(1, file_number(panel.debugfs, "refreshes"));
	EXPECT_TRUE(area_shows(&panel, &fb.canvas));
	ASSERT_EQ(0, kms_dpms(&panel, false) ?: kms_dpms(&panel, true));
	system_suspend();
	EXPECT_TRUE(area_shows(&panel, &fb.canvas));
	EXPECT_LE(fabs(drive_mv(&panel) - mv), 0.03 * mv);

	ASSERT_EQ(0, put(&panel, "active_area", "all"));
	EXPECT_STREQ("all\n", file_read(panel.sysfs, "active_area", NULL));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_EQ(mv, drive_mv(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH_IF(controllers, any_area_in_any_rotation, !row->vci_drives_lcd)
{
	uint32_t seed = row->height;

	for (unsigned int rotation = 0; rotation < 360; rotation += 90) {
		struct panel panel;
		struct fb fb;

		PANEL_OPEN(&panel, row->board,
			   text("%s&panel { rotation = <%u>; };",
				board_glass(row->board, 16, row->height, 0, 0), rotation));
		kms_start(&panel, &fb);
		for (unsigned int i = 0; i < 3; i++) {
			const unsigned int x = random_in(&seed, 0, panel.width - 1);
			const unsigned int y = random_in(&seed, 0, panel.height - 1);
			const unsigned int w = random_in(&seed, 1, panel.width - x);
			const unsigned int h = random_in(&seed, 1, panel.height - y);
			const char *wish = text("%u %u %u %u", x, y, w, h);
			struct area a;

			canvas_noise(&fb.canvas, seed);
			ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
			ASSERT_EQ(0, put(&panel, "active_area", wish));
			a = driven(&panel);
			EXPECT_TRUE(a.x <= x && a.y <= y && a.x + a.width >= x + w &&
				    a.y + a.height >= y + h && area_shows(&panel, &fb.canvas))
				note("%s at %u degrees", wish, rotation);
		}
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST(bad_area_changes_nothing)
{
	static const char * const bad[] = {
		"\n", "none", "0 0 8", "0 0 8 8 8", "0 0 8 8x", "0 0 0 8", "0 0 8 0", "-1 0 8 8",
		"0 0 129 8", "0 121 8 8", "1 0 4294967295 8", "0 4294967296 8 8", "0,0,8,8",
	};
	struct panel panel;
	uint64_t bytes;
	struct fb fb;

	PANEL_OPEN(&panel, "nju6680-spi4", "&panel { linux,active-area = <0 32 128 32>; };");
	kms_start(&panel, &fb);
	EXPECT_TRUE(area_shows(&panel, &fb.canvas));
	bytes = sim_stat(&panel, "bytes");
	for (unsigned int i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(-EINVAL, put(&panel, "active_area", bad[i]))
			note("\"%s\"", bad[i]);
	}
	EXPECT_EQ(0, put(&panel, "active_area", " 0 32  128 32\n"));
	EXPECT_STREQ("0 32 128 32\n", file_read(panel.sysfs, "active_area", NULL));
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	EXPECT_EQ(-EINVAL, put(&panel, "when_suspended", "on"));
	EXPECT_EQ(0, put(&panel, "when_shut_down", "keep"));
	EXPECT_STREQ("keep\n", file_read(panel.sysfs, "when_shut_down", NULL));
	EXPECT_STREQ("off\n", file_read(panel.sysfs, "when_suspended", NULL));
	EXPECT_FALSE(file_exists(panel.sysfs, "eight_colors"));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct refusal {
	const char *board, *dts, *message;
} refusals[] = {
	{ "nju6680-spi4", "linux,active-area = <0 100 128 32>;",
	  "linux,active-area: 128x32 at 0,100 is not allowed; use a part of 128x128" },
	{ "nju6680-spi4", "linux,active-area = <0 0 8 16>;"
	  "njr,external-lcd-power; njr,external-lcd-input = \"v0\";",
	  "linux,active-area: not allowed, as " },
	{ "hd66741-spi", "linux,when-suspended = \"keep\"; hit,inversion-lines = <3>;",
	  "\"keep\" is not allowed, as the count of inversion lines leaves some DC" },
	{ "hd66108-i80-8", "linux,when-shut-down = \"keep\";",
	  "linux,when-shut-down: \"keep\" is not allowed, as the glass would get DC" },
};

TEST_EACH(refusals, fail_the_probe)
{
	board_apply(row->board, text("&panel { %s };", row->dts));
	EXPECT_FALSE(panel_present(""));
	EXPECT_TRUE(klog_has(row->message));
	board_remove();
}

TEST_EACH_IF(controllers, board_that_drives_the_glass_cannot_keep, row->vci_drives_lcd)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, NULL));
	EXPECT_FALSE(has_area(&panel));
	EXPECT_EQ(-EOPNOTSUPP, put(&panel, "when_suspended", "keep"));
	EXPECT_TRUE(klog_has("when_suspended: not allowed, as the glass would get DC"));
	EXPECT_STREQ("off\n", file_read(panel.sysfs, "when_suspended", NULL));
	EXPECT_TRUE(panel_close(&panel));
}

static long long starts(const struct panel *panel)
{
	return sim_state_number(panel, "power_ups") + sim_state_number(panel, "resets");
}

TEST_EACH_IF(controllers, picture_is_kept_through_suspend, !row->vci_drives_lcd)
{
	struct panel panel;
	struct fb fb, last;
	long long before;

	PANEL_OPEN(&panel, row->board,
		   board_tiny(row->board, "&panel { linux,when-suspended = \"keep\"; };"));
	kms_start(&panel, &fb);
	before = starts(&panel);
	fb_create(&panel, &last, DRM_FORMAT_XRGB8888);
	canvas_noise(&last.canvas, 2);
	ASSERT_EQ(0, kms_queue_flip(&panel, &last));
	system_suspend();

	/* It was there before the resume could have sent it, and the light was out. */
	EXPECT_EQ(before, starts(&panel));
	EXPECT_EQ(2, sim_state_number(&panel, "backlight_ons"));
	EXPECT_TRUE(glass_equal(&panel, (struct canvas[]){ glass_read(&panel, "lit") },
				(struct canvas[]){ glass_expected(&panel, &last.canvas) }));
	EXPECT_TRUE(glass_follows(&panel, &last, 1, 2, 3, 4));

	ASSERT_EQ(0, put(&panel, "when_suspended", "off\n"));
	system_suspend();
	EXPECT_GT(starts(&panel), before);
	EXPECT_TRUE(panel_close(&panel));
}

/* The supply fails while the driver cannot know, and no background refresh is there to help. */
TEST_EACH_IF(controllers, resume_mends_a_kept_chip_at_once, !row->vci_drives_lcd)
{
	const char *board = controller_8080(row);

	for (unsigned int i = 0; i < 3; i++) {
		const char *fault = i < 2 ? "wipe" : "reset";
		const bool reads = i;
		struct panel panel;
		struct fb fb;

		PANEL_OPEN(&panel, board, board_tiny(board, reads ? NULL : WRITE_ONLY));
		kms_start(&panel, &fb);
		file_write(panel.sysfs, "refresh_interval_ms", "0");
		file_write(panel.sysfs, "when_suspended", "keep");
		sim_write(&panel, "control", fault);
		sleep_ms(100);
		system_suspend();
		sleep_ms(2000);
		sim_write(&panel, "violations", "\n");
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas))
			note("a %s %s reading", fault, reads ? "with" : "without");
		EXPECT_EQ(1, sim_state_number(&panel, "backlight"));
		EXPECT_TRUE(panel_close(&panel));
	}
}

/* Their refresh cannot send all of their settings. */
static const struct chip_variant forgetful[] = {
	{ "nju6680-i80-8", "&panel { format = \"mono\"; };" },
	{ "hd66768-i80-8",
	  "&panel { hit,eeprom-registers = <0 0x30>; }; &chip { sim,eeprom = <0x0401>; };" },
};

TEST_EACH(forgetful, reset_before_a_quick_wake_heals)
{
	struct panel panel;
	char *settings;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, row->dts));
	file_write(panel.sysfs, DELAY, "5000");
	kms_start(&panel, &fb);
	settings = heal_settings(&panel);
	ASSERT_EQ(0, kms_dpms(&panel, false));
	sim_write(&panel, "control", "reset");
	sleep_ms(100);
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_GE(heal_wait(&panel, settings, &fb.canvas), 0);
	sim_write(&panel, "violations", "\n");
	EXPECT_TRUE(panel_close(&panel));
}

TEST(short_spells_of_light_still_heal)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, "nju6680-spi4", NULL);
	file_write(panel.sysfs, DELAY, "5000");
	kms_start(&panel, &fb);
	sim_write(&panel, "control", "upset 300");
	for (unsigned int i = 0; i < 3; i++) {
		ASSERT_EQ(0, kms_dpms(&panel, false));
		sleep_ms(2000);
		ASSERT_EQ(0, kms_dpms(&panel, true));
		sleep_ms(2000);
	}
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(controllers, wake_is_quick_within_the_delay)
{
	struct panel panel;
	long long before;
	uint64_t start;
	struct fb fb;
	char *look;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, NULL));
	EXPECT_EQ(0, file_number(panel.sysfs, DELAY));
	file_write(panel.sysfs, DELAY, "5000");
	kms_start(&panel, &fb);
	look = sim_state(&panel, "look");
	before = starts(&panel);

	ASSERT_EQ(0, kms_dpms(&panel, false));
	sleep_ms(4000);
	EXPECT_TRUE(glass_is_blank(&panel));
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	canvas_invert(&fb.canvas);
	start = now_ns();
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_LE(now_ns() - start, (row->wake_ms ?: 50) * NSEC_PER_MSEC);
	EXPECT_EQ(before, starts(&panel));
	EXPECT_STREQ(look, sim_state(&panel, "look"));
	sleep_ms(7000);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

	ASSERT_EQ(0, kms_dpms(&panel, false));
	sleep_ms(7000);
	EXPECT_EQ(0, sim_state_number(&panel, "vcc"));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

	/* Neither suspend nor the removal waits for the delay. */
	ASSERT_EQ(0, kms_dpms(&panel, false));
	system_suspend();
	EXPECT_EQ(0, sim_state_number(&panel, "vcc"));
	ASSERT_EQ(0, kms_dpms(&panel, true) ?: kms_dpms(&panel, false));
	EXPECT_TRUE(panel_close(&panel));
}

static bool is_on(const struct panel *panel)
{
	sleep_ms(500);
	return !strcmp(sim_state(panel, "display"), "on");
}

static int open_card(const struct panel *panel)
{
	return must(open(text("/dev/dri/card%u", panel->minor), O_RDONLY), "the card");
}

TEST(look_at_the_card_leaves_it_blank)
{
	struct panel panel;
	struct fb fb;
	int fd;

	PANEL_OPEN_ANY(&panel, "nju6680-spi4", board_tiny("nju6680-spi4", NULL));
	fbdev_blank(&panel, FB_BLANK_UNBLANK);
	EXPECT_TRUE(is_on(&panel));
	fbdev_blank(&panel, FB_BLANK_POWERDOWN);
	close(open_card(&panel));
	EXPECT_FALSE(is_on(&panel));

	/* An unblank that has to wait for such a program is not lost. */
	fd = open_card(&panel);
	fbdev_blank(&panel, FB_BLANK_UNBLANK);
	close(fd);
	EXPECT_TRUE(is_on(&panel));

	fbdev_blank(&panel, FB_BLANK_POWERDOWN);
	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	munmap(fb.map, fb.size);
	close(panel.fd);
	panel.fd = -1;
	EXPECT_TRUE(is_on(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
