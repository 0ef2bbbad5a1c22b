// SPDX-License-Identifier: GPL-2.0
/* A plane that covers part of the glass or is absent, and a CRTC that is off under it */

#include <sys/mman.h>

#include "lib/harness.h"

/* Whether the glass shows @fb, which may be NULL, at @x, @y and is black elsewhere */
static bool shows_at(const struct panel *panel, const struct fb *fb, int x, int y)
{
	struct canvas picture = canvas_new(panel->width, panel->height);

	for (int v = 0; fb && v < fb->canvas.height; v++)
		for (int u = 0; u < fb->canvas.width; u++)
			if (x + u < picture.width && y + v < picture.height)
				canvas_put(&picture, x + u, y + v, canvas_get(&fb->canvas, u, v));
	if (glass_shows(panel, &picture))
		return true;
	note("with the plane at %d,%d", x, y);
	return false;
}

static void check_places(struct __test_metadata *_metadata, struct panel *panel, uint32_t format)
{
	struct fb whole, fb = { { format, 19, 13 } }, dot = { { format, 1, 1 } };
	struct drm_clip_rect clip = { 2, 1, 17, 12 };
	int right, bottom;

	kms_start(panel, &whole);
	right = panel->width;
	bottom = panel->height;
	ASSERT_EQ(0, fb_allocate(panel, &fb));
	canvas_noise(&fb.canvas, 1);

	/* Within the glass, over its edges, and out of sight */
	const int places[][2] = {
		{ 0, 0 }, { 5, 3 }, { -7, -5 }, { right - 10, bottom - 6 }, { right, 0 }, { 6, 9 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(places); i++) {
		struct canvas part = canvas_view(&fb.canvas, 2, 1, 15, 11);

		ASSERT_EQ(0, kms_set_plane(panel, &fb, places[i][0], places[i][1]));
		EXPECT_TRUE(shows_at(panel, &fb, places[i][0], places[i][1]));
		canvas_invert(&part);
		ASSERT_EQ(0, kms_dirty(panel, &fb, &clip, 1));
		EXPECT_TRUE(shows_at(panel, &fb, places[i][0], places[i][1]));
	}

	ASSERT_EQ(0, fb_allocate(panel, &dot));
	canvas_fill(&dot.canvas, WHITE);
	ASSERT_EQ(0, kms_set_plane(panel, &dot, right - 1, bottom - 1));
	EXPECT_TRUE(shows_at(panel, &dot, right - 1, bottom - 1));
	EXPECT_TRUE(panel_close(panel));
}

TEST_EACH(chip_formats, plane_anywhere)
{
	const size_t index = row - chip_formats;
	struct panel panel;

	PANEL_OPEN(&panel, row->board,
		   text("%s&panel { format = \"%s\"; rotation = <%zu>; };",
			board_glass(row->board, 35, 26, 3, 0), row->format, 90 * (index % 4)));
	if (index % 3)
		file_write(panel.sysfs, "dither", "ordered");
	check_places(_metadata, &panel, index % 2 ? panel.format->native : DRM_FORMAT_XRGB8888);
}

TEST(camera_picture_anywhere)
{
	struct panel panel;

	PANEL_OPEN_ANY(&panel, "hd66770-spi", board_small("hd66770-spi", NULL));
	check_places(_metadata, &panel, DRM_FORMAT_BGR888);
}

/* The chip scrolls the black along with the picture, and that has to be put right. */
TEST(scrolling_within_the_plane)
{
	struct fb whole, fb = { { DRM_FORMAT_XRGB8888, 120, 112 } };
	struct panel panel;
	uint64_t bytes;

	PANEL_OPEN(&panel, "nju6680-spi4", "&panel { };");
	kms_start(&panel, &whole);
	ASSERT_EQ(0, fb_allocate(&panel, &fb));
	canvas_noise(&fb.canvas, 1);
	ASSERT_EQ(0, kms_set_plane(&panel, &fb, 4, 8));

	bytes = sim_stat(&panel, "bytes");
	canvas_scroll(&fb.canvas, 8);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	EXPECT_TRUE(shows_at(&panel, &fb, 4, 8));
	EXPECT_LT(sim_stat(&panel, "bytes") - bytes, 120 * 112 / 4 / 2);
	EXPECT_TRUE(panel_close(&panel));
}

static bool is_lit(const struct panel *panel)
{
	return sim_state_number(panel, "backlight") && !strcmp(sim_state(panel, "standby"), "off");
}

TEST(black_without_a_plane)
{
	struct panel panel;
	long long ons;
	struct fb fb;

	PANEL_OPEN_ANY(&panel, "nju6680-spi3", board_small("nju6680-spi3", NULL));
	kms_open(&panel);
	ASSERT_EQ(0, kms_commit(&panel, &(struct commit){ NULL }));
	ASSERT_EQ(0, kms_commit(&panel, &(struct commit){ .toggle_crtc = true }));
	EXPECT_TRUE(shows_at(&panel, NULL, 0, 0));
	EXPECT_TRUE(is_lit(&panel));
	ons = sim_state_number(&panel, "backlight_ons");

	fb_create(&panel, &fb, DRM_FORMAT_XRGB8888);
	canvas_card(&fb.canvas);
	ASSERT_EQ(0, kms_set_plane(&panel, &fb, 0, 0));
	ASSERT_EQ(0, kms_set_plane(&panel, NULL, 0, 0));
	EXPECT_TRUE(shows_at(&panel, NULL, 0, 0));

	/* Damage means nothing to a plane that comes back. */
	ASSERT_EQ(0, kms_commit(&panel, &(struct commit){
		&fb, 0, 0, &(struct drm_mode_rect){ 4, 4, 5, 5 }, 1 }));
	EXPECT_TRUE(shows_at(&panel, &fb, 0, 0));

	fb_destroy(&panel, &fb);
	EXPECT_TRUE(shows_at(&panel, NULL, 0, 0));
	EXPECT_TRUE(is_lit(&panel));
	EXPECT_EQ(ons, sim_state_number(&panel, "backlight_ons"));

	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_FALSE(is_lit(&panel));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(shows_at(&panel, NULL, 0, 0));
	EXPECT_TRUE(is_lit(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(crtc_off_under_its_plane)
{
	struct panel panel;
	uint64_t bytes, id;
	struct fb fb;

	PANEL_OPEN_ANY(&panel, "hd66741-spi", board_small("hd66741-spi", NULL));
	kms_start(&panel, &fb);
	ASSERT_EQ(0, kms_commit(&panel, &(struct commit){ &fb, .toggle_crtc = true }));
	EXPECT_FALSE(is_lit(&panel));
	kms_property(&panel, panel.plane, "FB_ID", &id);
	EXPECT_EQ(fb.id, id);

	bytes = sim_stat(&panel, "bytes");
	canvas_invert(&fb.canvas);
	EXPECT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));

	ASSERT_EQ(0, kms_commit(&panel, &(struct commit){ &fb }));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

/* The last one to close the card hands the display to fbdev, whose picture is black. */
TEST(clients_come_and_go_without_a_power_cycle)
{
	struct panel panel;
	long long resets;
	struct fb fb;

	PANEL_OPEN(&panel, "hd66770-spi", board_small("hd66770-spi", NULL));
	kms_open(&panel);
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	close(panel.fd);
	EXPECT_TRUE(is_lit(&panel));
	EXPECT_TRUE(shows_at(&panel, NULL, 0, 0));
	resets = sim_state_number(&panel, "resets");

	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	munmap(fb.map, fb.size);
	close(panel.fd);
	panel.fd = -1;
	EXPECT_TRUE(shows_at(&panel, NULL, 0, 0));
	EXPECT_EQ(resets, sim_state_number(&panel, "resets"));
	EXPECT_EQ(1, sim_state_number(&panel, "backlight_ons"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
