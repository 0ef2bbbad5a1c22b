// SPDX-License-Identifier: GPL-2.0
/*
 * Programs that use /dev/fbN when no console is on it, and so nobody sets a mode
 *
 * Kernel arguments: drm_kms_helper.drm_fbdev_overalloc=200
 */

#include <sys/ioctl.h>
#include <sys/wait.h>

#include "lib/harness.h"

#define POWER_ON_MS	3000
#define DEFERRED_IO_MS	1000

/* As "printf ... >/dev/fbN" does: a few bytes, and the file is closed at once. */
TEST_EACH(controllers, short_write_lights_the_panel)
{
	struct canvas picture, lit, expected;
	const uint32_t white = WHITE;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	fbdev_open(&panel, &fbdev);
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_is_blank(&panel));

	ASSERT_EQ(4, pwrite(fbdev.fd, &white, 4, 7 * fbdev.fix.line_length + 3 * 4));
	fbdev_close(&fbdev);
	picture = canvas_new(panel.width, panel.height);
	canvas_put(&picture, 3, 7, WHITE);
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_shows(&panel, &picture));

	lit = glass_read(&panel, "lit");
	expected = glass_expected(&panel, &picture);
	EXPECT_TRUE(glass_equal(&panel, &lit, &expected));
	EXPECT_TRUE(panel_close(&panel));
}

static void draw_and_exit(struct panel *panel, const struct canvas *picture)
{
	struct fbdev fbdev;
	int status;

	if (!must(fork(), "fork")) {
		fbdev_open(panel, &fbdev);
		canvas_copy(&fbdev.canvas, picture);
		_exit(0);
	}
	if (wait(&status) < 0 || status)
		fail("the drawing program failed");
}

/* The first program finds the panel off, and the second finds it on. */
TEST_EACH(controllers, mmap_and_exit)
{
	struct canvas picture = canvas_new(40, 32);
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	for (unsigned int seed = 0; seed < 2; seed++) {
		canvas_noise(&picture, seed);
		draw_and_exit(&panel, &picture);
		EXPECT_TRUE(glass_becomes(&panel, &picture, POWER_ON_MS));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* Drawing through a mapping is deferred, so this arrives while the system sleeps. */
TEST(first_drawing_during_suspend)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, "nju6680-spi3", board_small("nju6680-spi3", NULL));
	fbdev_open(&panel, &fbdev);
	system_suspend();
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_is_blank(&panel));

	page = canvas_view(&fbdev.canvas, 0, 0, panel.width, panel.height);
	canvas_card(&page);
	system_suspend();
	EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

TEST(drawing_while_blanked)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, "nju6680-spi3", board_small("nju6680-spi3", NULL));
	fbdev_open(&panel, &fbdev);
	page = canvas_view(&fbdev.canvas, 0, 0, panel.width, panel.height);
	canvas_card(&page);
	ASSERT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));

	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOBLANK, FB_BLANK_POWERDOWN));
	canvas_noise(&page, 1);
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_is_blank(&panel));
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));

	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOBLANK, FB_BLANK_UNBLANK));
	EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(controllers, panning)
{
	static const unsigned int offsets[] = { 32, 0, 5, 13 };
	struct canvas page, part;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	fbdev_open(&panel, &fbdev);
	ASSERT_EQ(2 * panel.height, fbdev.var.yres_virtual);
	canvas_noise(&fbdev.canvas, 1);

	for (unsigned int i = 0; i < ARRAY_SIZE(offsets); i++) {
		fbdev.var.yoffset = offsets[i];
		ASSERT_EQ(0, ioctl(fbdev.fd, FBIOPAN_DISPLAY, &fbdev.var));
		page = canvas_view(&fbdev.canvas, 0, offsets[i], panel.width, panel.height);
		EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));

		/* The DRM core reports no drawing below the first page, so there it takes a pan. */
		part = canvas_view(&page, 7, 20, 11, 12);
		canvas_invert(&part);
		if (offsets[i])
			ASSERT_EQ(0, ioctl(fbdev.fd, FBIOPAN_DISPLAY, &fbdev.var));
		EXPECT_TRUE(glass_becomes(&panel, &page, DEFERRED_IO_MS));
	}

	fbdev.var.yoffset = panel.height + 1;
	EXPECT_EQ(-1, ioctl(fbdev.fd, FBIOPAN_DISPLAY, &fbdev.var));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
