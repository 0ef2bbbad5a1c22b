// SPDX-License-Identifier: GPL-2.0
/* A backlight that is shared, late, missing or broken, and other displays' framebuffers */

#include "lib/harness.h"
#include "lib/heal.h"
#include "lib/leaks.h"

#define BOARD		"hd66741-spi"
#define SECOND		"/include/ \"second-panel.dtsi\"\n"

static bool is_lit(const struct panel *panel)
{
	return sim_state_number(panel, "backlight");
}

/* On a stock kernel the board is there already. */
static void open_two(struct panel *first, struct panel *second, const char *dts)
{
	if (board_can_change())
		board_apply(BOARD, board_tiny(BOARD, text(SECOND "%s", dts)));
	else if (*dts || !file_exists(SIM_ROOT, "1"))
		skip("the board cannot be changed");
	panel_attach(first, "display@", 0);
	panel_attach(second, "display1", 1);
}

TEST(shared_light_is_on_while_any_panel_is)
{
	struct panel first, second;
	struct binding binding;
	struct fb fb, other;

	MAY_SKIP();
	open_two(&first, &second, "&panel1 { backlight = <&backlight>; };");
	binding = binding_of(first.sysfs);
	kms_start(&first, &fb);
	kms_start(&second, &other);
	ASSERT_EQ(0, kms_dpms(&first, false));
	ASSERT_EQ(0, kms_dpms(&first, true));
	ASSERT_EQ(0, kms_dpms(&second, false));
	ASSERT_EQ(0, kms_dpms(&second, true));
	binding_release(&binding);
	ASSERT_EQ(0, binding_probe(&binding));
	EXPECT_TRUE(is_lit(&first));
	EXPECT_EQ(1, sim_state_number(&first, "backlight_ons"));

	system_suspend();
	EXPECT_TRUE(is_lit(&first));
	EXPECT_EQ(2, sim_state_number(&first, "backlight_ons"));
	ASSERT_EQ(0, kms_dpms(&second, false));
	EXPECT_FALSE(is_lit(&first));
	EXPECT_TRUE(sim_clean(&second));

	/* An open card would hold the node of a panel on a parallel bus. */
	munmap(other.map, other.size);
	close(second.fd);
	EXPECT_TRUE(panel_close(&first));
}

static void blank(const struct panel *panel, int level)
{
	fbdev_blank(panel, level);
	sleep_ms(100);
}

/* The backlight comes after that framebuffer's unblanking, and so has not counted it. */
TEST(other_framebuffer_leaves_the_light_alone)
{
	struct panel panel, other;
	struct binding light;
	long long ons;
	struct fb fb;

	MAY_SKIP();
	open_two(&panel, &other, "");
	blank(&other, FB_BLANK_UNBLANK);
	light = binding_of("/sys/devices/platform/gram-sim-backlight");
	binding_release(&light);
	ASSERT_EQ(0, binding_probe(&light));
	panel_attach(&panel, "display@", 0);
	/* A console may have unblanked the panel's own, which would count. */
	blank(&panel, FB_BLANK_POWERDOWN);

	kms_start(&panel, &fb);
	ons = sim_state_number(&panel, "backlight_ons");
	for (unsigned int i = 0; i < 3; i++) {
		blank(&other, i % 2 ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
		EXPECT_TRUE(is_lit(&panel));
	}
	if (file_exists(SIM_ROOT, "blank"))
		file_write(SIM_ROOT, "blank", "1");
	EXPECT_TRUE(is_lit(&panel));
	EXPECT_EQ(ons, sim_state_number(&panel, "backlight_ons"));

	ASSERT_EQ(0, kms_dpms(&panel, false));
	blank(&other, FB_BLANK_UNBLANK);
	EXPECT_FALSE(is_lit(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

/* With outputs, the probe cannot wait for the backlight: that might be waiting for them. */
static void start_without_light(struct panel *panel, struct fb *fb)
{
	panel_open(panel, BOARD,
		   board_tiny(BOARD, "&panel { gpio-controller; #gpio-cells = <2>;"
				     "linux,refresh-interval-ms = <0>; };"
				     "&backlight { status = \"disabled\"; };"));
	kms_start(panel, fb);
}

TEST(late_light_comes_on)
{
	struct panel panel;
	struct fb fb;

	MAY_SKIP();
	start_without_light(&panel, &fb);
	sleep_ms(10000);
	board_amend("&backlight { status = \"okay\"; };");
	sleep_ms(1000);
	EXPECT_TRUE(is_lit(&panel));
	EXPECT_EQ(0, driver_wake_ups(60000));
	EXPECT_STREQ("", klog_read(4));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(missing_light_is_named_and_not_polled_for_ever)
{
	struct panel panel;
	struct fb fb;

	MAY_SKIP();
	start_without_light(&panel, &fb);
	EXPECT_GT(driver_wake_ups(40000), 0);
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 4, 4));
	EXPECT_EQ(0, driver_wake_ups(60000));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_EQ(0, driver_wake_ups(60000));
	EXPECT_EQ(1, count_matches(klog_read(4), "backlight: /gram-sim-backlight has no driver"));

	ASSERT_EQ(0, kms_dpms(&panel, true));
	sleep_ms(40000);
	board_amend("&backlight { status = \"okay\"; };");
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 4, 4));
	EXPECT_TRUE(is_lit(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(broken_light_does_not_hold_up_a_repair)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, "/include/ \"failing-backlight.dtsi\""));
	sim_write(&panel, "fail", "backlight 0 -1");
	kms_start(&panel, &fb);
	sim_write(&panel, "fail", "spi 0 1");
	canvas_invert(&fb.canvas);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	EXPECT_TRUE(glass_becomes(&panel, &fb.canvas, 100));
	EXPECT_EQ(1, file_number(panel.debugfs, "errors"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
