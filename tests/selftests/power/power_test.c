// SPDX-License-Identifier: GPL-2.0
/* Reset, glitches of the supply, and the backlight */

#include "lib/harness.h"

#define SCRAMBLES	12

TEST_EACH(controllers, reset_pulse)
{
	struct panel panel;
	long long resets;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, NULL));
	resets = sim_state_number(&panel, "resets");
	kms_start(&panel, &fb);
	EXPECT_EQ(resets + 1, sim_state_number(&panel, "resets"));
	EXPECT_GE(sim_state_number(&panel, "reset_ns"), row->reset_ns);
	EXPECT_EQ(0, sim_state_number(&panel, "reset"));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

/* Each scramble is seeded anew; SCRAMBLES in the environment asks for more of them. */
TEST_EACH(wirings, no_reset_line)
{
	unsigned int scrambles = getenv("SCRAMBLES") ? atoi(getenv("SCRAMBLES")) : SCRAMBLES;
	struct panel panel;
	bool reading;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, "/include/ \"no-reset.dtsi\""));
	for (unsigned int i = 0; i < scrambles; i++) {
		kms_start(&panel, &fb);
		ASSERT_TRUE(glass_shows(&panel, &fb.canvas))
			note("after scramble %u", i);
		ASSERT_EQ(0, kms_set_crtc(&panel, NULL, 0, 0));

		/* Other software has the chip between two drivers. */
		sim_write(&panel, "control", "scramble");
		reading = strstr(row->board, "spi4") &&
			  strstr(sim_read(&panel, "state"), "\nRWX 1\n");
		ASSERT_EQ(0, panel_rebind(&panel))
			note("after scramble %u:\n%s", i + 1, klog_read(3));
		panel_attach(&panel, "", 0);

		/* No word suits both standby and this mode; see the ILI9325's page. */
		if (reading) {
			EXPECT_TRUE(sim_broke_only(&panel, "cycle-time pulse-width idle-width"));
			sim_write(&panel, "trace", "\n");
		}
		EXPECT_TRUE(glass_is_blank(&panel));
	}
	EXPECT_TRUE(panel_close(&panel));
}

static void blank_and_unblank(const struct panel *panel)
{
	must(kms_dpms(panel, false), "blanking");
	must(kms_dpms(panel, true), "unblanking");
}

/* The LCD supply must not be there without the logic's. */
TEST(supply_order)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, "hd66768-spi3", board_tiny("hd66768-spi3", NULL));
	kms_start(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	blank_and_unblank(&panel);
	trace = sim_read(&panel, "trace");
	ASSERT_EQ(4, count_matches(trace, " vcc ") + count_matches(trace, " vci "));
	EXPECT_LT(strstr(trace, " vci 0"), strstr(trace, " vcc 0"));
	EXPECT_LT(strstr(trace, " vcc 1"), strstr(trace, " vci 1"));
	EXPECT_TRUE(panel_close(&panel));
}

/* The driver cannot know of a glitch, so only what follows the power-off has to be clean. */
TEST_EACH(chip_formats, glitch)
{
	for (unsigned int reset_line = 0; reset_line < 2; reset_line++) {
		const char *wiring = reset_line ? NULL : "/include/ \"no-reset.dtsi\"";
		struct panel panel;
		struct fb fb;

		PANEL_OPEN(&panel, row->board,
			   text("%s&panel { format = \"%s\"; };", board_tiny(row->board, wiring),
				row->format));
		kms_start(&panel, &fb);

		sim_write(&panel, "control", "wipe");
		EXPECT_TRUE(glass_is_blank(&panel));
		ASSERT_EQ(0, kms_dpms(&panel, false));
		sim_write(&panel, "violations", "\n");
		ASSERT_EQ(0, kms_dpms(&panel, true));
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

		sim_write(&panel, "control", "wipe");
		system_suspend();
		sim_write(&panel, "violations", "\n");
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		EXPECT_TRUE(panel_close(&panel));
	}
}

static bool lit_after_first_frame(const struct panel *panel, const struct fb *fb)
{
	struct canvas lit = glass_read(panel, "lit");
	struct canvas expected = glass_expected(panel, &fb->canvas);

	return sim_state_number(panel, "backlight") && glass_equal(panel, &lit, &expected);
}

static const struct light {
	const char *name, *dts;
} lights[] = {
	{ "active_high", "" },
	{
		"active_low",
		"&backlight { gpios = <&gpio 21 1>; }; &chip { sim,backlight-active-low; };"
	},
};

TEST_EACH(lights, backlight_order)
{
	struct panel panel;
	long long ons;
	char *trace;
	struct fb fb;

	PANEL_OPEN(&panel, "hd66768-spi3", board_tiny("hd66768-spi3", row->dts));
	sleep_ms(1000);
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	ons = sim_state_number(&panel, "backlight_ons");
	kms_start(&panel, &fb);
	EXPECT_TRUE(lit_after_first_frame(&panel, &fb));

	/* The light is out before the first instruction of the power-off. */
	canvas_invert(&fb.canvas);
	sim_write(&panel, "trace", "\n");
	blank_and_unblank(&panel);
	trace = sim_read(&panel, "trace");
	ASSERT_NE(NULL, strstr(trace, " backlight 0"));
	EXPECT_LT(strstr(trace, " backlight 0"), strstr(trace, " serial "));
	EXPECT_TRUE(lit_after_first_frame(&panel, &fb));
	EXPECT_EQ(ons + 2, sim_state_number(&panel, "backlight_ons"));

	EXPECT_EQ(0, panel_rebind(&panel));
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(late_backlight)
{
	struct panel panel;
	struct fb fb;

	MAY_SKIP();
	board_apply("nju6680-spi4",
		    board_tiny("nju6680-spi4", "&backlight { status = \"disabled\"; };"));
	sleep_ms(100);
	EXPECT_FALSE(panel_present(""));
	EXPECT_EQ(0, count_matches(klog_read(4), "nju6680"));
	EXPECT_STREQ("0", key_value(file_read(SIM_ROOT, "0/state", NULL), "power_ups"));

	board_amend("&backlight { status = \"okay\"; };");
	panel_attach(&panel, "", 0);
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));
	kms_start(&panel, &fb);
	EXPECT_TRUE(lit_after_first_frame(&panel, &fb));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
