// SPDX-License-Identifier: GPL-2.0
/* Commits that overtake each other, and ways out whose own commit is cut short */

#include <glob.h>
#include <signal.h>
#include <sys/time.h>

#include "lib/harness.h"
#include "lib/leaks.h"

#define BOARD		"hd66768-spi3"
#define FAILSLAB	"/sys/kernel/debug/failslab"

/* The third commit asks for the time of the next blank before the second has run. */
TEST(commit_overtakes_the_first_enable)
{
	struct drm_mode_create_blob blob = { .length = sizeof(struct drm_mode_modeinfo) };
	struct panel panel;
	uint64_t start;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, NULL));
	kms_open(&panel);
	blob.data = (uintptr_t)&panel.mode;
	ASSERT_EQ(0, kms_ioctl(&panel, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob));

	ASSERT_EQ(0, KMS_CHANGE(&panel, DRM_MODE_ATOMIC_ALLOW_MODESET,
				{ panel.connector, "CRTC_ID", panel.crtc },
				{ panel.crtc, "MODE_ID", blob.blob_id }));
	ASSERT_EQ(0, KMS_CHANGE(&panel, DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_ATOMIC_NONBLOCK,
				{ panel.crtc, "ACTIVE", 1 }));
	ASSERT_EQ(0, KMS_CHANGE(&panel, 0, { panel.crtc, "ACTIVE", 1 }));

	start = kms_wait_vblank(&panel, 1).ns;
	EXPECT_TRUE(kms_took_frames(&panel, kms_wait_vblank(&panel, 5).ns - start, 5));
	EXPECT_TRUE(panel_close(&panel));
}

/* Whether the CRTC was turned off, so that its timer has stopped, and the chip with it */
static bool left_off(struct panel *panel, const struct fb *fb)
{
	const bool dark = !sim_state_number(panel, "vcc") && !sim_state_number(panel, "backlight");

	/* The card's memory goes with its last user. The core warns if the CRTC is still on. */
	sleep_ms(500);
	munmap(fb->map, fb->size);
	close(panel->fd);
	sleep_ms(500);
	return dark && sim_clean(panel);
}

static void ignore(int signal)
{
}

/* The fence is that of a flip on a second card, which runs at 5 Hz. */
TEST(signal_meets_an_unbind_that_waits_for_a_fence)
{
	struct panel panel, slow;
	struct binding binding;
	struct fb fb, other;
	int fence = -1;

	MAY_SKIP();
	board_apply(BOARD, board_tiny(BOARD, "/include/ \"second-panel.dtsi\""));
	panel_attach(&panel, "display@", 0);
	panel_attach(&slow, "display1", 1);
	binding = binding_of(panel.sysfs);
	kms_start(&panel, &fb);
	kms_open(&slow);
	fb_create(&slow, &other, DRM_FORMAT_XRGB8888);
	slow.mode.clock = slow.mode.htotal * slow.mode.vtotal * 5 / 1000 + 1;
	ASSERT_EQ(0, kms_set_crtc(&slow, &other, 0, 0));
	kms_wait_vblank(&slow, 1);

	ASSERT_EQ(0, KMS_CHANGE(&slow, DRM_MODE_ATOMIC_NONBLOCK,
				{ slow.crtc, "OUT_FENCE_PTR", (uintptr_t)&fence },
				{ slow.plane, "FB_ID", other.id }));
	ASSERT_EQ(0, KMS_CHANGE(&panel, DRM_MODE_ATOMIC_NONBLOCK,
				{ panel.plane, "IN_FENCE_FD", fence },
				{ panel.plane, "FB_ID", fb.id }));
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ .it_value.tv_usec = 20000 }, NULL);
	klog_mark();
	binding_release(&binding);

	EXPECT_STREQ("", klog_read(3));
	EXPECT_TRUE(left_off(&panel, &fb));
	close(fence);
	munmap(other.map, other.size);
	EXPECT_TRUE(panel_close(&slow));
}

/* Fail the next @count allocations of the kernel's workers. */
static void starve_workers(unsigned int count)
{
	glob_t tasks;

	if (!file_exists(FAILSLAB, "verbose"))
		skip("the kernel has no failslab");
	if (glob("/proc/[0-9]*", 0, NULL, &tasks))
		fail("there are no tasks");
	for (size_t i = 0; i < tasks.gl_pathc; i++)
		if (!strncmp(file_read(tasks.gl_pathv[i], "comm", NULL), "k", 1))
			file_write(tasks.gl_pathv[i], "make-it-fail", "1");

	file_write(FAILSLAB, "verbose", "0");
	file_write(FAILSLAB, "ignore-gfp-wait", "N");
	file_write(FAILSLAB, "task-filter", "Y");
	file_write(FAILSLAB, "times", "%u", count);
	file_write(FAILSLAB, "probability", "100");
}

TEST(unbind_runs_out_of_memory)
{
	struct panel panel;
	struct binding binding;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, NULL));
	binding = binding_of(panel.sysfs);
	kms_start(&panel, &fb);
	starve_workers(3);
	binding_release(&binding);

	EXPECT_EQ(3, count_matches(klog_read(3), "Disabling all crtc's during unload failed"));
	EXPECT_TRUE(left_off(&panel, &fb));
	EXPECT_TRUE(nothing_is_held());
}

TEST(failed_suspend_brings_the_picture_back)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, NULL));
	kms_start(&panel, &fb);
	file_write("/sys/power", "pm_test", "devices");
	starve_workers(1);
	EXPECT_EQ(-ENOMEM, file_try_write("/sys/power", "state", "freeze", 6));
	file_write("/sys/power", "pm_test", "none");

	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_EQ(1, sim_state_number(&panel, "backlight"));
	EXPECT_TRUE(glass_follows(&panel, &fb, 1, 2, 3, 4));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
