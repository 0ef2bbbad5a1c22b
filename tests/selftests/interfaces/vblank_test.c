// SPDX-License-Identifier: GPL-2.0
/* Vertical blanks, the pace that they set, and modes with other timings */

#include <limits.h>

#include "lib/harness.h"

#define FRAMES		20
/* Long enough for any kernel's timer to stop */
#define REST_MS		300

static void start(struct __test_metadata *_metadata, struct panel *panel, struct fb *fb)
{
	PANEL_OPEN_ANY(panel, "hd66768-spi4", board_small("hd66768-spi4", NULL));
	kms_start(panel, fb);
}

/* Time stamps are in microseconds. */
static bool follows(const struct panel *panel, struct vblank first, struct vblank last,
		    unsigned int frames)
{
	long long error = last.ns - first.ns - frames * kms_period_ns(&panel->mode);

	if (last.sequence - first.sequence == frames && llabs(error) < 2000)
		return true;
	note("blank %u comes after %u, and is %lld ns off %u frames", last.sequence,
	     first.sequence, error, frames);
	return false;
}

TEST(blanks_are_counted_and_stamped)
{
	struct vblank first, last;
	struct panel panel;
	uint64_t period;
	struct fb fb;

	start(_metadata, &panel, &fb);
	period = kms_period_ns(&panel.mode);
	first = kms_wait_vblank(&panel, 1);
	for (unsigned int count = 1; count <= 4; count++, first = last) {
		last = kms_wait_vblank(&panel, count);
		EXPECT_LT(now_ns() - last.ns, period / 2);
		EXPECT_TRUE(follows(&panel, first, last, count));
	}

	ASSERT_EQ(0, kms_queue_vblank(&panel, 3));
	last = kms_read_event(&panel, DRM_EVENT_VBLANK);
	EXPECT_TRUE(follows(&panel, first, last, 3));

	/* The count goes on while the timer rests. */
	sleep_ms(3 * REST_MS);
	first = last;
	last = kms_wait_vblank(&panel, 1);
	EXPECT_LT(llabs((long long)(last.ns - first.ns -
				    (last.sequence - first.sequence) * period)), period);
	EXPECT_TRUE(panel_close(&panel));
}

TEST(no_blanks_while_off)
{
	struct panel panel;
	struct fb fb;

	start(_metadata, &panel, &fb);
	ASSERT_EQ(0, kms_queue_vblank(&panel, 1000000));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	kms_read_event(&panel, DRM_EVENT_VBLANK);
	EXPECT_EQ(-EINVAL, kms_queue_vblank(&panel, 1));

	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_EQ(0, kms_queue_vblank(&panel, 1));
	kms_read_event(&panel, DRM_EVENT_VBLANK);
	EXPECT_TRUE(panel_close(&panel));
}

static bool timer_runs(void)
{
	char *timers = file_read("/proc", "timer_list", NULL);

	return strstr(timers, "gram_timer_expired") || strstr(timers, "drm_vblank_timer");
}

TEST(timer_runs_only_for_a_waiter)
{
	struct panel panel;
	struct fb fb;

	start(_metadata, &panel, &fb);
	sleep_ms(REST_MS);
	EXPECT_FALSE(timer_runs());

	canvas_put(&fb.canvas, 0, 0, BLACK);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	EXPECT_FALSE(timer_runs());

	ASSERT_EQ(0, kms_queue_vblank(&panel, panel.mode.vrefresh));
	EXPECT_TRUE(timer_runs());
	kms_read_event(&panel, DRM_EVENT_VBLANK);
	ASSERT_EQ(0, kms_flip(&panel, &fb));
	sleep_ms(REST_MS);
	EXPECT_FALSE(timer_runs());
	EXPECT_TRUE(panel_close(&panel));
}

TEST(flip_events_name_their_blank)
{
	struct vblank first, last;
	struct panel panel;
	struct fb fb;

	start(_metadata, &panel, &fb);
	first = kms_wait_vblank(&panel, 1);
	for (unsigned int i = 0; i < 4; i++, first = last) {
		ASSERT_EQ(0, kms_queue_flip(&panel, &fb));
		EXPECT_EQ(-EBUSY, kms_queue_flip(&panel, &fb));
		last = kms_read_event(&panel, DRM_EVENT_FLIP_COMPLETE);
		EXPECT_TRUE(follows(&panel, first, last, 1));
	}
	EXPECT_TRUE(panel_close(&panel));
}

static void flip(const struct panel *panel, const struct fb *fb)
{
	must(kms_flip(panel, fb), "PAGE_FLIP");
}

static void set_crtc(const struct panel *panel, const struct fb *fb)
{
	must(kms_set_crtc(panel, fb, 0, 0), "SETCRTC");
}

static void set_plane(const struct panel *panel, const struct fb *fb)
{
	must(kms_set_plane(panel, fb, 0, 0), "SETPLANE");
}

static void commit(const struct panel *panel, const struct fb *fb)
{
	must(kms_commit(panel, &(struct commit){ fb }), "ATOMIC");
}

/* As GStreamer's kmssink does */
static void set_plane_and_wait(const struct panel *panel, const struct fb *fb)
{
	set_plane(panel, fb);
	kms_wait_vblank(panel, 1);
}

static void dirty_and_wait(const struct panel *panel, const struct fb *fb)
{
	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
	kms_wait_vblank(panel, 1);
}

/* The first two rounds find the phase. */
static uint64_t time_loop(const struct panel *panel, const struct fb *fb, typeof(flip) *step)
{
	uint64_t begin;

	step(panel, fb);
	step(panel, fb);
	begin = now_ns();
	for (unsigned int i = 0; i < FRAMES; i++)
		step(panel, fb);
	return now_ns() - begin;
}

TEST(loops_run_at_the_modes_rate)
{
	static typeof(flip) *const steps[] = {
		flip, set_crtc, set_plane, commit, set_plane_and_wait, dirty_and_wait,
	};
	struct panel panel;
	struct fb fb;

	start(_metadata, &panel, &fb);
	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		EXPECT_TRUE(kms_took_frames(&panel, time_loop(&panel, &fb, steps[i]), FRAMES))
			note("in loop %u", i);
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* A frame takes 2.3 periods on this bus; waiting for the next blank would make that 3. */
TEST(slow_frames_wait_for_nothing)
{
	uint64_t begin, flips, dirties;
	struct panel panel;
	struct fb fbs[2];

	PANEL_OPEN(&panel, "hd66770-spi", "&panel { };");
	kms_start(&panel, &fbs[0]);
	fb_create(&panel, &fbs[1], DRM_FORMAT_XRGB8888);
	canvas_noise(&fbs[0].canvas, 0);
	canvas_noise(&fbs[1].canvas, 1);

	begin = now_ns();
	ASSERT_EQ(0, kms_dirty(&panel, &fbs[0], NULL, 0));
	dirties = now_ns() - begin;
	ASSERT_GT(dirties, 2 * kms_period_ns(&panel.mode));

	for (unsigned int i = 1; i <= 3; i++) {
		begin = now_ns();
		ASSERT_EQ(0, kms_flip(&panel, &fbs[i % 2]));
		flips = now_ns() - begin;
		EXPECT_TRUE(glass_shows(&panel, &fbs[i % 2].canvas));
		EXPECT_LE(flips, dirties * 101 / 100);
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST(other_timings_set_the_pace)
{
	static const unsigned int rates[] = { 2, 30, 75 };
	struct vblank first;
	struct panel panel;
	struct fb fb;

	start(_metadata, &panel, &fb);
	panel.mode.hsync_start += 16;
	panel.mode.hsync_end += 112;
	panel.mode.htotal = 800;
	panel.mode.vtotal = 525;
	for (unsigned int i = 0; i < ARRAY_SIZE(rates); i++) {
		panel.mode.clock = 800 * 525 * rates[i] / 1000;
		canvas_invert(&fb.canvas);
		ASSERT_EQ(0, kms_set_crtc(&panel, &fb, 0, 0));
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		first = kms_wait_vblank(&panel, 1);
		EXPECT_TRUE(follows(&panel, first, kms_wait_vblank(&panel, 1), 1));
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST(senseless_timings_are_refused)
{
	static const struct {
		unsigned int clock, htotal, vtotal, vscan, flags;
	} timings[] = {
		{ 0, 800, 525 },
		{ 839, 800, 525 },		/* under 2 Hz */
		{ 420001, 800, 525 },		/* over 1000 Hz */
		{ INT_MAX, 800, 525 },
		{ 25200, 0, 525 },
		{ 25200, 800, 0 },
		{ 25200, 800, 525, 31 },
		{ INT_MAX, 32768, 32768, 4 },	/* 2 to the 32 pixels */
		{ INT_MAX, 65535, 65535 },
		{ 1000000, 800, 32768, 0, DRM_MODE_FLAG_DBLSCAN },
	};
	struct panel panel, wrong;
	struct fb fb;

	start(_metadata, &panel, &fb);
	for (unsigned int i = 0; i < ARRAY_SIZE(timings); i++) {
		wrong = panel;
		wrong.mode.clock = timings[i].clock;
		wrong.mode.htotal = timings[i].htotal;
		wrong.mode.vtotal = timings[i].vtotal;
		wrong.mode.vscan = timings[i].vscan;
		wrong.mode.flags = timings[i].flags;
		EXPECT_EQ(-EINVAL, kms_set_crtc(&wrong, &fb, 0, 0))
			note("with timing %u", i);
	}
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
