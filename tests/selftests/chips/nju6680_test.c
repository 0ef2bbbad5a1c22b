// SPDX-License-Identifier: GPL-2.0
/* The NJU6680's properties and limits. The figures are worked out from its datasheet. */

#include "lib/harness.h"
#include "lib/setting.h"

#define BOARD		"nju6680-spi4"
#define SMALL		GLASS(24, 16, 0, 0)
#define EXTERNAL(pins)	ON_PANEL("njr,external-lcd-power; njr,external-lcd-input = \"" pins "\";")

static const struct setting settings[] = {
	{ "", "duty=1/128 bias=1/12 boost=5 ratio=7.2 contrast=32 v0_mv=12888 max_contrast=61" },
	{ SMALL, "mode=gray n_line=0 frc=4 pwm=9 vrefresh=165" },
	{ SMALL, "white=0,0,0,0 light_gray=3,3,3,3 dark_gray=6,6,6,6 black=9,9,9,9" },
	{ ON_PANEL("format = \"mono\";"), "mode=mono" },

	/* Duty and bias follow the glass. */
	{ GLASS(37, 80, 5, 9), "duty=1/80 bias=1/10 com0=9 start_line=9" },
	{ GLASS(16, 33, 112, 95), "duty=1/33 bias=1/7 com0=95" },
	{ GLASS(16, 5, 0, 123), "duty=1/16 bias=1/5 com0=112 ratio=3.7" },
	{ GLASS(16, 96, 0, 32) ON_PANEL("njr,duty = <97>;"), "duty=1/97 com0=31 start_line=31" },
	{ GLASS(16, 24, 0, 9) ON_PANEL("njr,duty = <64>;"), "duty=1/64 bias=1/9 com0=9" },
	{ TIMING(20, 30, 3, 7) ON_PANEL("njr,reverse-segments; njr,reverse-commons;")
	  ON_CHIP("sim,segments = <105 20>; sim,commons = <91 30>;")
	  ON_CHIP("sim,segments-reversed; sim,commons-reversed;"), "adc=1 com_reverse=1" },

	{ SMALL ON_PANEL("njr,bias = \"1/9\"; njr,contrast = <5>; njr,frame-rate-hz = <77>;"),
	  "bias=1/9 contrast=5 vrefresh=77" },
	{ SMALL ON_PANEL("njr,inversion-lines = <3>;"), "n_line=3",
	  "3 at 1/16 duty gives a line the same polarity in 2 of 3 frames" },
	{ SMALL ON_PANEL("njr,inversion-lines = <33>; njr,pwm-levels = <12>;"),
	  "n_line=33 pwm=12 light_gray=4,4,4,4 black=12,12,12,12" },
	{ SMALL ON_PANEL("njr,frc-frames = <3>; njr,pwm-levels = <15>;")
	  ON_PANEL("njr,palette = <0 1 2  4 5 6  8 9 10  13 14 15>;"),
	  "frc=3 pwm=15 white=0,1,2 light_gray=4,5,6 dark_gray=8,9,10 black=13,14,15" },
	{ SMALL ON_PANEL("njr,palette = <0 0 0 1  2 3 4 5  5 6 7 8  9 9 9 8>;"),
	  "white=0,0,0,1 light_gray=2,3,4,5 dark_gray=5,6,7,8 black=9,9,9,8" },

	/* V0 stays between 6 V and the lesser of 15 V and VOUT. */
	{ SMALL ON_PANEL("njr,boost = <6>; njr,regulator-ratio = \"7.2\";"),
	  "boost=6 vout_mv=18000 ratio=7.2 max_contrast=61" },
	{ SMALL ON_PANEL("njr,boost = <3>; njr,regulator-ratio = \"5.1\";"),
	  "boost=3 contrast=29 max_contrast=29" },
	{ SMALL ON_PANEL("njr,regulator-ratio = \"3.0\";"), "contrast=53 v0_mv=6000" },
	{ SMALL ON_PANEL("njr,regulator-resistors-ohms = <400000 2800000>;")
	  ON_CHIP("sim,external-ratio = <8000>;"), "v0_mv=14320 max_contrast=40" },
	{ SMALL ON_PANEL("njr,reference-microvolt = <3000000>; njr,regulator-ratio = \"5.8\";")
	  ON_CHIP("sim,vext-microvolt = <3000000>;"), "max_contrast=34" },

	{ SMALL ON_PANEL("njr,external-lcd-power;") ON_CHIP("sim,external-supply = \"vout\";"),
	  "converter=off regulator=on followers=on ratio=3.7 max_contrast=63" },
	{ SMALL EXTERNAL("v0") ON_CHIP("sim,external-supply = \"v0\";"),
	  "converter=off regulator=off followers=on max_contrast=none" },
	{ SMALL EXTERNAL("v0-v4") ON_CHIP("sim,external-supply = \"all\";"),
	  "converter=off regulator=off followers=off max_contrast=none" },

	/* The defaults, at each end of the supply's range */
	{ SUPPLIES(2200000), "boost=6 ratio=7.2 bias=1/12" },
	{ SUPPLIES(3600000), "boost=5 ratio=7.2 vout_mv=18000" },
	{ SUPPLIES(2200000) UNKNOWN_SUPPLIES, "boost=5 ratio=5.1 bias=1/8" },
	{ SUPPLIES(3600000) UNKNOWN_SUPPLIES, "boost=5 ratio=5.1 bias=1/8" },
	{ SUPPLY(vci, 4000000), "boost=4" },

	/* The least boost that makes V0 at every contrast, unless the tree sets a drive value */
	{ SMALL, "boost=3 ratio=3.7 contrast=20 max_contrast=63" },
	{ SMALL UNKNOWN_SUPPLIES, "boost=4 ratio=3.7 max_contrast=63" },
	{ LINES(64), "boost=4 ratio=5.1 contrast=44 max_contrast=63" },
	{ SMALL ON_PANEL("njr,contrast = <32>;"), "boost=5 ratio=3.7" },
};

static const struct setting refusals[] = {
	{ SUPPLIES(3300000) ON_PANEL("njr,boost = <6>;"),
	  "njr,boost: 6 x 3300 mV is 19800 mV; at most 18000 mV" },
	{ SUPPLY(vci, 2500000) ON_PANEL("njr,boost = <6>;"), "njr,boost: 6 from a VCI of 2500 mV" },
	{ SUPPLY(vci, 5000000), "vci-supply: 5000 mV; 2200 to 4000 mV" },
	{ ON_PANEL("njr,regulator-ratio = \"2.3\";"),
	  "njr,regulator-ratio: V0 is 3381 to 4830 mV; 6000 to 15000 mV" },
	{ ON_PANEL("njr,boost = <3>; njr,regulator-ratio = \"7.2\";"),
	  "njr,regulator-ratio: V0 is 10584 to 15120 mV; 6000 to 9000 mV" },
	{ ON_PANEL("njr,regulator-resistors-ohms = <10000 10000000>;"),
	  "njr,regulator-resistors-ohms: V0 is 1471470 to 2102100 mV" },
	{ ON_PANEL("njr,regulator-ratio = \"7.2\"; njr,contrast = <62>;"),
	  "njr,contrast: 62 makes V0 15048 mV; 6000 to 15000 mV is allowed, which is 0 to 61" },
	{ ON_PANEL("njr,regulator-ratio = \"3.0\"; njr,contrast = <52>;"),
	  "njr,contrast: 52 makes V0 5970 mV" },
	{ SMALL ON_PANEL("njr,inversion-lines = <8>;"), "8 at 1/16 duty puts DC on the glass" },
	{ ON_PANEL("njr,inversion-lines = <32>;"), "32 at 1/128 duty puts DC on the glass" },

	{ ON_PANEL("njr,duty = <127>;"), "njr,duty: 127 is not allowed; use 128 to 128" },
	{ ON_PANEL("njr,bias = \"1/13\";"), "njr,bias" },
	{ ON_PANEL("njr,boost = <2>;"), "njr,boost" },
	{ ON_PANEL("njr,boost = <4 4>;"), "njr,boost" },
	{ ON_PANEL("njr,contrast = <64>;"), "njr,contrast" },
	{ ON_PANEL("njr,regulator-ratio = \"8\";"), "njr,regulator-ratio" },
	{ ON_PANEL("njr,regulator-resistors-ohms = <0 100000>;"), "njr,regulator-resistors-ohms" },
	{ ON_PANEL("njr,reference-microvolt = <3100000>;"), "njr,reference-microvolt" },
	{ ON_PANEL("njr,inversion-lines = <2>;"), "njr,inversion-lines" },
	{ ON_PANEL("njr,frame-rate-hz = <0>;"), "njr,frame-rate-hz" },
	{ ON_PANEL("njr,frc-frames = <5>;"), "njr,frc-frames" },
	{ ON_PANEL("njr,pwm-levels = <10>;"), "njr,pwm-levels" },
	{ ON_PANEL("njr,palette = <0 3 6 9>;"), "njr,palette" },
	{ ON_PANEL("njr,palette = <0 0 0 0 3 3 3 3 6 6 6 6 9 9 9 10>;"), "njr,palette" },
	{ EXTERNAL("v1"), "njr,external-lcd-input" },

	{ ON_PANEL("njr,external-lcd-input = \"v0\";"), "njr,external-lcd-input: only allowed" },
	{ EXTERNAL("vout") ON_PANEL("njr,boost = <4>;"), "njr,boost: not allowed" },
	{ EXTERNAL("v0") ON_PANEL("njr,contrast = <4>;"), "njr,contrast: not allowed" },
	{ EXTERNAL("v0") ON_PANEL("njr,regulator-ratio = \"5.1\";"), "ratio: not allowed" },
	{ EXTERNAL("v0") ON_PANEL("njr,regulator-resistors-ohms = <1 2>;"), "ohms: not allowed" },
	{ EXTERNAL("v0-v4") ON_PANEL("njr,reference-microvolt = <1>;"), "microvolt: not allowed" },
	{ ON_PANEL("njr,regulator-ratio = \"5.1\"; njr,regulator-resistors-ohms = <10000 40000>;"),
	  "njr,regulator-ratio: not allowed" },
};

TEST_SETTINGS(settings_reach_the_chip, setting_works, BOARD, settings)
TEST_SETTINGS(bad_settings_are_refused, setting_is_refused, BOARD, refusals)

TEST(short_glass_scrolls)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, GLASS(32, 45, 7, 70));
	kms_start(&panel, &fb);
	/* The start line, and two pages of 32 columns with their addresses */
	EXPECT_TRUE(setting_scrolls(&panel, &fb, 2 + 2 * (3 + 64)));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(addresses_are_not_repeated)
{
	static const struct step steps[] = { { 40, 0, 1, 1, 5 }, { 41, 0, 1, 1, 2 }, { } };

	MAY_SKIP();
	EXPECT_TRUE(setting_addresses(BOARD, NULL, steps));
}

TEST(page_is_set_again_after_the_last_column)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, GLASS(128, 16, 0, 0));
	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_follows(&panel, &fb, 127, 1, 1, 1));
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 1, 1, 1));
	EXPECT_TRUE(panel_close(&panel));
}

/* The byte that completes a cut instruction must be a legal contrast, wherever those lie. */
TEST(cut_contrast_keeps_v0_in_range)
{
	static const char * const ranges[] = {
		/* 0 to 8 */
		SUPPLIES(2650000) ON_PANEL("njr,boost = <3>; njr,regulator-ratio = \"5.1\";"),
		/* 53 to 63 */
		ON_PANEL("njr,regulator-ratio = \"3.0\";"),
		/* 27 to 44 */
		SUPPLIES(2200000) ON_CHIP("sim,external-ratio = <3450>;")
		ON_PANEL("njr,boost = <3>; njr,regulator-resistors-ohms = <100000 245000>;"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++) {
		struct panel panel;
		unsigned int max;
		struct fb fb;

		PANEL_OPEN(&panel, "nju6680-spi3",
			   text("%s%s", SMALL ON_PANEL("format = \"mono\";"), ranges[i]));
		kms_start(&panel, &fb);
		max = file_number(panel.sysfs, "max_contrast");
		EXPECT_TRUE(setting_survives_cuts(&panel, &fb, max - 1, max));
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST_HARNESS_MAIN
