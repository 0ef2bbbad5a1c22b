// SPDX-License-Identifier: GPL-2.0
/* What the ST7541 has beyond the NJU6680. The figures are worked out from its datasheet. */

#include "lib/harness.h"
#include "lib/heal.h"
#include "lib/setting.h"

#define BOARD		"st7541-spi4"
#define SMALL		GLASS(24, 16, 0, 0)
#define TALL		GLASS(8, 128, 0, 0)
#define EXTERNAL(pins)	ON_PANEL("sitronix,external-lcd-power;" \
				 "sitronix,external-lcd-input = \"" pins "\";")
#define DRIVE(contrast)	ON_PANEL("sitronix,boost = <5>; sitronix,bias = \"1/12\";" \
				 "sitronix,regulator-ratio = \"7.2\";" \
				 "sitronix,contrast = <" #contrast ">;")

static const struct setting settings[] = {
	{ SMALL, "vrefresh=77 efficiency=2 high_power=off icon=off n_line=0 frc=4 pwm=15",
	  NO_WARNING },
	{ SMALL, "white=0,0,0,0 light_gray=9,9,9,9 dark_gray=12,12,12,12 black=15,15,15,15" },

	/* The manual's table of defaults */
	{ TALL SUPPLIES(3300000), "boost=4 bias=1/9 ratio=5.8 contrast=42", NO_WARNING },
	{ TALL, "boost=5 bias=1/12 ratio=7.2 contrast=32 v0_mv=12888 max_contrast=59" },
	{ TALL SUPPLIES(2400000), "boost=6 bias=1/11 ratio=6.5 contrast=43" },
	{ TALL SUPPLIES(2400000) UNKNOWN_SUPPLIES, "boost=4 bias=1/6 ratio=4.4 contrast=38" },
	{ TALL SUPPLIES(3300000) UNKNOWN_SUPPLIES, "vout_mv=13200" },

	/* The least boost that makes V0 at every contrast, unless the tree sets a drive value */
	{ SMALL, "boost=3 ratio=3.7 max_contrast=63" },
	{ LINES(64), "boost=4 ratio=5.1 max_contrast=63" },
	{ SMALL ON_PANEL("sitronix,contrast = <32>;"), "boost=5 ratio=3.7" },

	/* EastRising's demo, and LonelyWolf's firmware */
	{ TALL DRIVE(29) ON_CHIP("sim,commons-reversed;")
	  ON_PANEL("sitronix,reverse-commons; sitronix,frame-rate-hz = <67>;"
		   "sitronix,palette = <0 0 0 0  10 10 10 10  13 13 13 13  15 15 15 15>;"),
	  "duty=1/128 v0_mv=12672 vrefresh=67 com_reverse=1 dark_gray=13,13,13,13", NO_WARNING },
	{ TALL DRIVE(32) ON_PANEL("sitronix,frc-frames = <3>;"),
	  "v0_mv=12888 frc=3 pwm=15 light_gray=9,9,9 dark_gray=12,12,12", NO_WARNING },

	{ SMALL ON_PANEL("sitronix,frame-rate-hz = <51>; sitronix,booster-efficiency = <1>;"
			 "sitronix,pwm-levels = <9>;"),
	  "vrefresh=51 efficiency=1 light_gray=5,5,5,5 dark_gray=7,7,7,7 black=9,9,9,9" },
	{ SMALL ON_PANEL("sitronix,frame-rate-hz = <123>; sitronix,high-power;"
			 "sitronix,inversion-lines = <16>;"),
	  "vrefresh=123 efficiency=2 high_power=on n_line=16" },
	{ GLASS(16, 24, 0, 100) ON_PANEL("sitronix,duty = <64>;"), "duty=1/64 bias=1/9 com0=64" },

	/* V0 stays above 3.5 V and below VOUT, which 7.2 and 53 would meet exactly. */
	{ SMALL ON_PANEL("sitronix,regulator-ratio = \"2.3\";"), "ratio=2.3 max_contrast=63" },
	{ SMALL SUPPLIES(2400000)
	  ON_PANEL("sitronix,boost = <6>; sitronix,regulator-ratio = \"7.2\";"),
	  "vout_mv=14400 max_contrast=51" },
	{ SMALL ON_PANEL("sitronix,regulator-resistors-ohms = <400000 1200000>;"
			 "sitronix,reference-microvolt = <2500000>; sitronix,contrast = <21>;")
	  ON_CHIP("sim,external-ratio = <4000>; sim,vext-microvolt = <2500000>;"), "v0_mv=8000" },

	{ SMALL EXTERNAL("vout") ON_CHIP("sim,external-supply = \"vout\";"),
	  "converter=off regulator=on followers=on" },
	{ SMALL EXTERNAL("v0") ON_CHIP("sim,external-supply = \"v0\";"),
	  "converter=off regulator=off followers=on max_contrast=none" },
	{ SMALL EXTERNAL("v0-v4") ON_CHIP("sim,external-supply = \"all\";"),
	  "converter=off regulator=off followers=off max_contrast=none" },
};

static const struct setting refusals[] = {
	{ ON_PANEL("sitronix,boost = <6>;"),
	  "sitronix,boost: 6 x 3000 mV is 18000 mV; at most 16500 mV" },
	{ SUPPLY(vci, 2300000), "vci-supply: 2300 mV; 2400 to 3300 mV" },
	{ SUPPLY(vcc, 1800000) ON_PANEL("/delete-property/ vci-supply;"),
	  "vcc-supply: 1800 mV; 2400 to 3300 mV" },
	{ DRIVE(60), "sitronix,contrast: 60 makes V0 14904 mV; 3500 to 14900 mV" },
	{ ON_PANEL("sitronix,regulator-ratio = \"2.3\"; sitronix,contrast = <5>;"),
	  "sitronix,contrast: 5 makes V0 3496 mV" },
	{ ON_PANEL("sitronix,inversion-lines = <32>;"), "32 at 1/128 duty puts DC on the glass" },
	{ ON_PANEL("sitronix,frame-rate-hz = <60>;"), "sitronix,frame-rate-hz: 60 is not allowed" },
	{ ON_PANEL("sitronix,booster-efficiency = <0>;"), "sitronix,booster-efficiency: 0 is not" },
	{ ON_PANEL("format = \"mono\";"), "format: \"mono\" is not allowed" },
	{ EXTERNAL("vout") ON_PANEL("sitronix,boost = <4>;"), "sitronix,boost: not allowed" },
};

TEST_SETTINGS(settings_reach_the_chip, setting_works, BOARD, settings)
TEST_SETTINGS(bad_settings_are_refused, setting_is_refused, BOARD, refusals)

TEST(usual_boost_from_3v3_is_logged)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, TALL SUPPLIES(3300000) DRIVE(29));
	EXPECT_TRUE(klog_has("sitronix,boost: 5 x 3300 mV is 16500 mV; the chip is rated for"));
	kms_start(&panel, &fb);
	sleep_ms(50);
	EXPECT_TRUE(glass_matches(&panel, &fb.canvas));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(sim_broke_only(&panel, "boost-limit"));
	EXPECT_TRUE(panel_close(&panel));
}

static const char *const boards[] = {
	"st7541-spi3", "st7541-spi4", "st7541-i80-8", "st7541-m68-8",
};

/* The plain boards have 3.0 V, and the generic tests try 1.8 V. */
TEST_EACH(boards, fastest_timing)
{
	const bool spi = strstr(*row, "spi");
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, *row, text(SMALL SUPPLIES(3300000) "%s",
				      spi ? ON_PANEL("spi-max-frequency = <64000000>;") : ""));
	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(!spi || strstr(sim_read(&panel, "trace"), "period=50 "));
	EXPECT_TRUE(panel_close(&panel));
}

/* The model lets EEh pass in read-modify-write, which a scramble may leave, so look at the bus. */
TEST(no_mode_instruction_is_sent)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, "st7541-i80-8", NO_RESET GLASS(128, 16, 0, 0));
	for (unsigned int i = 0; i < 4; i++) {
		sim_write(&panel, "trace", "\n");
		sim_write(&panel, "control", "scramble");
		ASSERT_EQ(0, panel_rebind(&panel));
		panel_attach(&panel, "", 0);
		kms_start(&panel, &fb);
		sleep_ms(HEAL_MS);
		EXPECT_TRUE(setting_facts(&panel, "read_modify_write=off icon=off"));
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		ASSERT_EQ(0, kms_set_crtc(&panel, NULL, 0, 0));

		/* All of it is there: the start, and the refresh. */
		trace = sim_read(&panel, "trace");
		EXPECT_EQ(2, count_matches(trace, "rs=0 data=ab"));
		EXPECT_EQ(0, count_matches(trace, "rs=0 data=ee"));
		EXPECT_EQ(0, count_matches(trace, "rs=0 data=ef"));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* The chip ignores a duty or a COM0 that does not fit the other one as it stands. */
TEST(short_glass_starts_from_any_state)
{
	static const char * const glasses[] = { GLASS(8, 16, 0, 112), GLASS(8, 100, 0, 20) };
	struct panel panel;
	struct fb fb;

	for (unsigned int i = 0; i < ARRAY_SIZE(glasses); i++) {
		PANEL_OPEN(&panel, BOARD, text(NO_RESET "%s", glasses[i]));
		for (unsigned int n = 0; n < 6; n++) {
			sim_write(&panel, "control", "scramble");
			ASSERT_EQ(0, panel_rebind(&panel));
			panel_attach(&panel, "", 0);
			kms_start(&panel, &fb);
			EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
			ASSERT_EQ(0, kms_set_crtc(&panel, NULL, 0, 0));
		}
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST(strapped_status_still_shows_a_reset)
{
	struct panel panel;
	char *settings;
	struct fb fb;

	PANEL_OPEN(&panel, "st7541-m68-8", SMALL ON_CHIP("sim,status-id = <0x1f>;"));
	kms_start(&panel, &fb);
	EXPECT_EQ(0, count_matches(klog_read(4), "does not answer"));
	settings = heal_settings(&panel);
	sim_write(&panel, "control", "reset");
	EXPECT_GE(heal_wait(&panel, settings, &fb.canvas), 0);
	EXPECT_EQ(1, file_number(panel.debugfs, "restarts"));
	EXPECT_TRUE(panel_close(&panel));
}

/* Their status of 0 is a valid one. */
TEST(ram_exposes_lines_that_are_pulled_down)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, "st7541-i80-8",
		   SMALL ON_CHIP("/delete-property/ sim,rd-pin; sim,pull-down;"));
	EXPECT_TRUE(klog_has("the chip does not answer"));
	kms_start(&panel, &fb);
	sleep_ms(HEAL_MS);
	EXPECT_EQ(0, file_number(panel.debugfs, "restarts"));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
