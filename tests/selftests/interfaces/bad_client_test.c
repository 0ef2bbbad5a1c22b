// SPDX-License-Identifier: GPL-2.0
/* Damage that makes no sense, and states that the display cannot show */

#include <limits.h>

#include "lib/harness.h"

#define WIDTH		40
#define HEIGHT		32
/* DIRTYFB has a limit; a blob is bounded only by memory. */
#define MANY_CLIPS	DRM_MODE_FB_DIRTY_MAX_CLIPS
#define BLOB_CLIPS	16384

static int send_dirty(const struct panel *panel, const struct fb *fb,
		      const struct drm_mode_rect *rects, unsigned int count)
{
	struct drm_clip_rect clips[MANY_CLIPS + 1];

	for (unsigned int i = 0; i < count; i++)
		clips[i] = (struct drm_clip_rect){
			rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2
		};
	return kms_dirty(panel, fb, count ? clips : NULL, count);
}

static int send_atomic(const struct panel *panel, const struct fb *fb,
		       const struct drm_mode_rect *rects, unsigned int count)
{
	return kms_commit(panel, &(struct commit){ fb, 0, 0, rects, count });
}

static const struct drm_mode_rect nonsense[] = {
	{ 0, 0, 0, 0 }, { 9, 9, 9, 20 }, { 20, 20, 5, 5 }, { 20, 5, 5, 20 }, { 5, 20, 20, 5 },
	{ WIDTH, 0, WIDTH + 8, 8 }, { 0, HEIGHT, 8, HEIGHT + 8 }, { 30, 20, 3000, 2000 },
	{ -9, -9, 9, 9 }, { -9, -9, -1, -1 }, { 0, 0, INT_MAX, INT_MAX },
	{ INT_MIN, INT_MIN, INT_MAX, INT_MAX }, { INT_MAX, INT_MAX, INT_MIN, INT_MIN },
	{ INT_MAX, 0, INT_MIN, 8 }, { 0, INT_MAX, 8, INT_MIN }, { 8, 0, INT_MIN, 8 },
	{ 0, 8, 8, INT_MIN }, { INT_MAX, 0, -8, 8 }, { INT_MIN, 0, INT_MIN, 8 },
};

/* The core may refuse such a clip. If it does not, a good one beside it still counts. */
TEST_EACH(controllers, nonsense_clips)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board,
		   text("%s&panel { rotation = <%zu>; };",
			board_glass(row->board, HEIGHT, WIDTH, 0, 0),
			90 + 180 * ((row - controllers) % 2)));
	kms_start(&panel, &fb);

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(nonsense); i++) {
		const struct drm_mode_rect clips[] = { nonsense[i / 2], { 3, 2, 14, 11 } };
		typeof(send_dirty) *send = i % 2 ? send_dirty : send_atomic;
		struct canvas part = canvas_view(&fb.canvas, 3, 2, 11, 9);
		uint64_t bytes = sim_stat(&panel, "bytes");
		int ret = send(&panel, &fb, clips, 1);

		EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
		if (ret == -EINVAL)
			continue;
		ASSERT_EQ(0, ret);
		canvas_invert(&part);
		ASSERT_EQ(0, send(&panel, &fb, clips, 2));
		ASSERT_TRUE(glass_shows(&panel, &fb.canvas))
			note("with clip %u", i / 2);
	}
	EXPECT_TRUE(panel_close(&panel));
}

static struct drm_mode_rect whole(unsigned int i)
{
	return (struct drm_mode_rect){ 0, 0, WIDTH, HEIGHT };
}

static struct drm_mode_rect overlapping(unsigned int i)
{
	return (struct drm_mode_rect){ i % 16, i / 16 % 16, WIDTH - 15 + i % 16,
				       HEIGHT - 15 + i / 16 % 16 };
}

/* A grid of 16 by 16, from the last cell to the first */
static struct drm_mode_rect cell(unsigned int i)
{
	unsigned int x = 15 - i % 16, y = 15 - i / 16 % 16;

	return (struct drm_mode_rect){ x * WIDTH / 16, y * HEIGHT / 16, (x + 1) * WIDTH / 16,
				       (y + 1) * HEIGHT / 16 };
}

static uint64_t bytes_to_invert(const struct panel *panel, const struct fb *fb,
				typeof(send_dirty) *send, const struct drm_mode_rect *clips,
				unsigned int count)
{
	uint64_t bytes = sim_stat(panel, "bytes");

	canvas_invert(&fb->canvas);
	must(send(panel, fb, clips, count), "sending clips");
	if (!glass_shows(panel, &fb->canvas))
		fail("with %u clips", count);
	return sim_stat(panel, "bytes") - bytes;
}

TEST_EACH(controllers, most_clips_cost_one_frame)
{
	static typeof(whole) *const shapes[] = { whole, overlapping, cell };
	static struct drm_mode_rect clips[BLOB_CLIPS];
	struct panel panel;
	uint64_t limit;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_glass(row->board, WIDTH, HEIGHT, 0, 0));
	kms_start(&panel, &fb);
	canvas_noise(&fb.canvas, 1);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	limit = bytes_to_invert(&panel, &fb, send_dirty, NULL, 0) * 105 / 100;

	for (unsigned int shape = 0; shape < ARRAY_SIZE(shapes); shape++) {
		for (unsigned int i = 0; i < BLOB_CLIPS; i++)
			clips[i] = shapes[shape](i);
		EXPECT_LE(bytes_to_invert(&panel, &fb, send_dirty, clips, MANY_CLIPS), limit);
		EXPECT_LE(bytes_to_invert(&panel, &fb, send_atomic, clips, BLOB_CLIPS), limit);
	}
	EXPECT_EQ(-EINVAL, send_dirty(&panel, &fb, clips, MANY_CLIPS + 1));
	EXPECT_TRUE(panel_close(&panel));
}

/* Each side is allowed, but the buffer behind it is larger than 32 MiB. */
TEST(buffer_past_the_limit)
{
	struct fb fb, huge = { { DRM_FORMAT_XRGB8888, 2048, 2048, 16384 }, 1 };
	struct fb most = { { DRM_FORMAT_XRGB8888, 2048, 2048, 16384 } };
	struct panel panel;

	PANEL_OPEN(&panel, "hd66741-spi", NULL);
	kms_start(&panel, &fb);
	EXPECT_EQ(0, fb_allocate(&panel, &most));
	EXPECT_EQ(-EINVAL, fb_allocate(&panel, &huge));

	/* Rows that overlap, and rows or an offset past the buffer's end */
	huge = fb;
	huge.canvas.pitch -= 4;
	EXPECT_EQ(-EINVAL, fb_add(&panel, &huge));
	huge.canvas.pitch *= 2;
	EXPECT_EQ(-EINVAL, fb_add(&panel, &huge));
	huge = fb;
	huge.offset = UINT_MAX - 4095;
	EXPECT_EQ(-ERANGE, fb_add(&panel, &huge));

	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(impossible_states)
{
	static const struct {
		int x, y, width, height, source_width, source_height, error;
	} planes[] = {
		{ 0, 0, WIDTH, HEIGHT, WIDTH / 2, HEIGHT / 2, -ERANGE },
		{ 0, 0, WIDTH, HEIGHT, 2 * WIDTH, 2 * HEIGHT, -ERANGE },
		{ 0, 0, 3 * WIDTH, HEIGHT, 3 * WIDTH, HEIGHT, -ENOSPC },
		{ INT_MAX, INT_MAX, WIDTH, HEIGHT, WIDTH, HEIGHT, -ERANGE },
	};
	struct fb fb, large = { { DRM_FORMAT_XRGB8888, 2 * WIDTH, 2 * HEIGHT } };
	struct drm_mode_set_plane set;
	struct panel panel, wrong;
	uint64_t bytes;

	PANEL_OPEN(&panel, "hd66768-spi3", board_glass("hd66768-spi3", WIDTH, HEIGHT, 0, 0));
	kms_start(&panel, &fb);
	ASSERT_EQ(0, fb_allocate(&panel, &large));
	bytes = sim_stat(&panel, "bytes");

	for (unsigned int i = 0; i < ARRAY_SIZE(planes); i++) {
		set = (struct drm_mode_set_plane){
			.plane_id = panel.plane, .crtc_id = panel.crtc, .fb_id = large.id,
			.crtc_x = planes[i].x, .crtc_y = planes[i].y,
			.crtc_w = planes[i].width, .crtc_h = planes[i].height,
			.src_w = planes[i].source_width << 16,
			.src_h = planes[i].source_height << 16,
		};
		EXPECT_EQ(planes[i].error, kms_ioctl(&panel, DRM_IOCTL_MODE_SETPLANE, &set))
			note("with plane %u", i);
	}

	wrong = panel;
	wrong.mode.hdisplay--;
	EXPECT_EQ(-EINVAL, kms_set_crtc(&wrong, &large, 0, 0));
	wrong = panel;
	wrong.mode.vdisplay++;
	wrong.mode.vsync_start++;
	wrong.mode.vsync_end++;
	EXPECT_EQ(-EINVAL, kms_set_crtc(&wrong, &large, 0, 0));

	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
