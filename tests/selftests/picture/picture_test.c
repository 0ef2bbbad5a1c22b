// SPDX-License-Identifier: GPL-2.0
/* A picture on every plain board, through DRM and fbdev. These also run on a real board. */

#include "lib/harness.h"

#define POWER_ON_MS	5000
#define DEFERRED_IO_MS	1000

static void check_whole_frames(struct __test_metadata *_metadata, const struct panel *panel,
			       const struct fb *front)
{
	struct fb back;

	file_write(panel->sysfs, "dither", "ordered");
	ASSERT_TRUE(glass_shows(panel, &front->canvas));
	file_write(panel->sysfs, "dither", "none");

	fb_create(panel, &back, DRM_FORMAT_XRGB8888);
	canvas_noise(&back.canvas, 1);
	ASSERT_EQ(0, kms_flip(panel, &back));
	ASSERT_TRUE(glass_shows(panel, &back.canvas));

	ASSERT_EQ(0, kms_dpms(panel, false));
	EXPECT_TRUE(glass_is_blank(panel));
	if (panel->sim)
		EXPECT_EQ(0, sim_state_number(panel, "backlight"));
	ASSERT_EQ(0, kms_dpms(panel, true));
	EXPECT_TRUE(glass_shows(panel, &back.canvas));
}

TEST_EACH(wirings, drm)
{
	struct drm_mode_rect clips[] = { { 1, 2, 14, 9 }, { 9, 5, 22, 16 } };
	struct canvas part, expected;
	struct panel panel;
	struct fb front;

	PANEL_OPEN(&panel, row->board, NULL);
	kms_start(&panel, &front);
	ASSERT_TRUE(glass_shows(&panel, &front.canvas));
	if (panel.sim) {
		EXPECT_EQ(row->width, panel.width);
		EXPECT_EQ(row->height, panel.height);
		EXPECT_EQ(1, sim_state_number(&panel, "backlight"));
	}
	/* The first frame was there before the light; a fixed board may have been lit before. */
	if (board_can_change()) {
		part = glass_read(&panel, "lit");
		expected = glass_expected(&panel, &front.canvas);
		EXPECT_TRUE(glass_equal(&panel, &part, &expected));
	}

	ASSERT_TRUE(glass_follows(&panel, &front, panel.width - 11, panel.height - 13, 11, 13));

	for (unsigned int i = 0; i < ARRAY_SIZE(clips); i++) {
		part = canvas_view(&front.canvas, clips[i].x1, clips[i].y1,
				   clips[i].x2 - clips[i].x1, clips[i].y2 - clips[i].y1);
		canvas_noise(&part, 2 + i);
	}
	ASSERT_EQ(0, kms_commit(&panel, &(struct commit){ &front, 0, 0, clips, 2 }));
	ASSERT_TRUE(glass_shows(&panel, &front.canvas));

	if (wiring_is_usual(row))
		check_whole_frames(_metadata, &panel, &front);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH_IF(wirings, fbdev, wiring_is_usual(row))
{
	struct canvas picture, screen, part;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, NULL);
	fbdev_open(&panel, &fbdev);
	screen = canvas_view(&fbdev.canvas, 0, 0, panel.width, panel.height);
	picture = canvas_new(panel.width, panel.height);
	canvas_card(&picture);
	fbdev_write(&fbdev, &picture);
	ASSERT_TRUE(glass_becomes(&panel, &picture, POWER_ON_MS));

	part = canvas_view(&screen, 13, 5, 19, 10);
	canvas_noise(&part, 1);
	EXPECT_TRUE(glass_becomes(&panel, &screen, DEFERRED_IO_MS));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
