// SPDX-License-Identifier: GPL-2.0
/* What a client may put on the plane: formats, layouts and imported buffers */

#include "lib/harness.h"

#define PLANE_FORMATS	16

/* The padding around the picture is noise too, so a wrong pitch or offset shows. */
static void scribble(const struct fb *fb, uint32_t seed)
{
	for (size_t i = 0; i < fb->size; i++)
		fb->map[i] = random_next(&seed);
}

static bool shows_from(const struct panel *panel, const struct fb *fb, unsigned int x,
		       unsigned int y)
{
	struct canvas view = canvas_view(&fb->canvas, x, y, panel->width, panel->height);

	if (glass_shows(panel, &view))
		return true;
	note("with %.4s, %ux%u, pitch %u, offset %u, from %u,%u", (char *)&view.format,
	     fb->canvas.width, fb->canvas.height, view.pitch, fb->offset, x, y);
	return false;
}

static void check_layouts(struct __test_metadata *_metadata, const struct panel *panel,
			  uint32_t format, struct fb *shown)
{
	/* Extra pixels across and down, then extra bytes in a row and before the first */
	static const unsigned int layouts[][4] = { { 0 }, { 0, 0, 12, 4100 }, { 21, 9, 3, 1 } };

	for (unsigned int i = 0; i < ARRAY_SIZE(layouts); i++) {
		unsigned int dx = layouts[i][0], dy = layouts[i][1], width = panel->width + dx;
		struct fb fb = {
			{ format, width, panel->height + dy,
			  format_pitch(format, width) + layouts[i][2] }, layouts[i][3]
		};
		struct drm_clip_rect clip = { dx + 3, dy + 2, dx + 14, dy + 11 };
		struct canvas part;

		ASSERT_EQ(0, fb_allocate(panel, &fb));
		scribble(&fb, format + i);
		ASSERT_EQ(0, kms_set_crtc(panel, &fb, dx, dy));
		EXPECT_TRUE(shows_from(panel, &fb, dx, dy));
		fb_destroy(panel, shown);
		*shown = fb;

		/* Clips are in the framebuffer's coordinates. */
		part = canvas_view(&fb.canvas, clip.x1, clip.y1, 11, 9);
		canvas_invert(&part);
		ASSERT_EQ(0, kms_dirty(panel, &fb, &clip, 1));
		EXPECT_TRUE(shows_from(panel, &fb, dx, dy));
	}

	/* Panning repaints all, whatever the damage says. */
	ASSERT_EQ(0, kms_commit(panel, &(struct commit){
		shown, 3, 1, &(struct drm_mode_rect){ 4, 4, 5, 5 }, 1 }));
	EXPECT_TRUE(shows_from(panel, shown, 3, 1));
}

static void check_formats(struct __test_metadata *_metadata, struct panel *panel)
{
	const uint32_t expected[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565,
		DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888, DRM_FORMAT_RGB888, DRM_FORMAT_BGR888,
		panel->format->native
	};
	unsigned int count = ARRAY_SIZE(expected) - (panel->format->native == DRM_FORMAT_RGB565);
	uint32_t formats[PLANE_FORMATS];
	struct drm_mode_get_plane plane = {
		.count_format_types = PLANE_FORMATS, .format_type_ptr = (uintptr_t)formats,
	};
	struct fb shown;

	kms_start(panel, &shown);
	plane.plane_id = panel->plane;
	ASSERT_EQ(0, kms_ioctl(panel, DRM_IOCTL_MODE_GETPLANE, &plane));
	EXPECT_EQ(count, plane.count_format_types);
	for (unsigned int i = 0; i < count; i++)
		check_layouts(_metadata, panel, expected[i], &shown);
	EXPECT_TRUE(panel_close(panel));
}

TEST_EACH(chip_formats, every_format)
{
	struct panel panel;

	if (board_can_change()) {
		PANEL_OPEN(&panel, row->board, board_small(row->board, row->format));
	} else {
		/* Any wiring of this chip will do. */
		panel_attach(&panel, "", 0);
		if (strcmp(row->name, text("%s-%s", panel.chip, panel.format->name)))
			skip("the board cannot be changed");
	}
	check_formats(_metadata, &panel);
}

TEST_EACH(chip_formats, every_format_rotated_and_dithered)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board,
		   text("%s&panel { format = \"%s\"; rotation = <%zu>; };",
			board_glass(row->board, 35, 26, 3, 0), row->format,
			90 + 90 * ((row - chip_formats) % 3)));
	file_write(panel.sysfs, "dither", "ordered");
	check_formats(_metadata, &panel);
}

TEST(limits)
{
	struct fb first, fb = { { DRM_FORMAT_R1, 2048, 2048 } };
	struct fb wide = { { DRM_FORMAT_R1, 2049, 80 } }, tall = { { DRM_FORMAT_R1, 128, 2049 } };
	struct fb small = { { DRM_FORMAT_R1, 127, 80 } }, other = { { DRM_FORMAT_R2, 128, 80 } };
	struct panel panel;

	PANEL_OPEN(&panel, "hd66741-spi", "&panel { };");
	kms_start(&panel, &first);
	ASSERT_EQ(0, fb_allocate(&panel, &fb));
	scribble(&fb, 1);
	ASSERT_EQ(0, kms_set_crtc(&panel, &fb, 2048 - 128, 2048 - 80));

	EXPECT_EQ(-EINVAL, fb_allocate(&panel, &wide));
	EXPECT_EQ(-EINVAL, fb_allocate(&panel, &tall));
	EXPECT_EQ(-EINVAL, fb_allocate(&panel, &other));
	EXPECT_EQ(-ENOSPC, kms_set_crtc(&panel, &fb, 2048 - 127, 0));
	ASSERT_EQ(0, fb_allocate(&panel, &small));
	EXPECT_EQ(-ENOSPC, kms_set_crtc(&panel, &small, 0, 0));
	EXPECT_TRUE(shows_from(&panel, &fb, 2048 - 128, 2048 - 80));
	EXPECT_TRUE(panel_close(&panel));
}

/* An SPI device and a platform device differ in what they can map for DMA. */
static const char *const importers[] = { "hd66770-spi", "nju6680-spi4", "hd66741-i80-8" };

TEST_EACH(importers, prime_import)
{
	struct fb fb = { .offset = 64 };
	struct panel panel;

	PANEL_OPEN(&panel, *row, NULL);
	kms_open(&panel);
	fb.canvas = (struct canvas){
		DRM_FORMAT_XRGB8888, panel.width, panel.height, 4 * panel.width + 32
	};
	fb.size = (fb.offset + fb.canvas.pitch * panel.height + 0xffff) & ~0xffff;
	fb_import_udmabuf(&panel, &fb);
	ASSERT_EQ(0, fb_add(&panel, &fb));

	canvas_card(&fb.canvas);
	ASSERT_EQ(0, kms_set_crtc(&panel, &fb, 0, 0));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(glass_follows(&panel, &fb, 7, 9, 20, 11));
	fb_destroy(&panel, &fb);
	EXPECT_TRUE(glass_is_blank(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
