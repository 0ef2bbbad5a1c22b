// SPDX-License-Identifier: GPL-2.0
/* The ILI9325's variants, properties, warnings and windows */

#include "lib/harness.h"
#include "lib/setting.h"

#define BOARD		"ili9325-spi"
#define SMALL		GLASS(8, 8, 0, 0)
#define VARIANT(name)	"&panel { compatible = \"ilitek," #name "-panel\"; };"	\
			"&chip { sim,variant = \"" #name "\"; };"

static const struct setting settings[] = {
	/* The defaults, at both ends of Vci's range */
	{ SMALL SUPPLY(vci, 2500000),
	  "R02=0x0700 R08=0x0808 R10=0x1490 R11=0x0221 R12=0x009a R60=0x2700 vreg1out_mv=4250 vcomh_mv=3506 vcoml_mv=-1254 dc_mv=1 gamma_dc_mv=0 inversion_lines=1 frame_millihz=70000 max_contrast=none"
	},
	{ SMALL SUPPLIES(3300000) VARIANT(ili9328), "VCM=28 VDV=25 dc_mv=1 PON=1" },
	{ SMALL SUPPLY(vci, 2500000) VARIANT(ili9325c) ON_PANEL("ilitek,frame-rate-hz = <112>;"),
	  "R02=0x0200 R12=0x008a dc_mv=1 frame_millihz=93000" },
	{ SMALL SUPPLIES(3300000) VARIANT(ili9325d), "R02=0x0200 dc_mv=1 frame_millihz=72000" },
	{ SMALL SUPPLY(vci, 2800000)
	  ON_PANEL("ilitek,step-up-mode = <7>; ilitek,amplifier-current = <3>;")
	  ON_PANEL("ilitek,step-up-1-clock = <6>; ilitek,step-up-2-clock = <4>;")
	  ON_PANEL("ilitek,vci-adjust = <7>; ilitek,vci-reference; ilitek,vreg1-gain = <9>;")
	  ON_PANEL("ilitek,vcom-high = <30>; ilitek,vcom-amplitude = <22>;"),
	  "BT=7 AP=3 DC0=6 DC1=4 VC=7 VCIRE=0 VRH=9 VCM=30 VDV=22" },
	/* Either value of Vcom keeps the other that version 1.1.0 gave it. */
	{ SMALL ON_PANEL("ilitek,vcom-high = <10>;"), "VCM=10 VDV=15" },
	{ SMALL ON_PANEL("ilitek,vcom-amplitude = <31>;"), "VCM=63 VDV=31" },
	{ SMALL ON_PANEL("ilitek,gamma-positive = <0 1 2 3 4 5 6 7>;")
	  ON_PANEL("ilitek,gamma-negative = <7 6 5 4 3 2 1 0>;")
	  ON_PANEL("ilitek,gamma-amplitude = <15 31 9 17>;"),
	  "KP0=0 KP1=1 KP2=2 KP3=3 KP4=4 KP5=5 RP0=6 RP1=7 KN0=7 KN1=6 KN2=5 KN3=4 KN4=3 KN5=2 RN0=1 RN1=0 VRP0=15 VRP1=31 VRN0=9 VRN1=17"
	},
	/* The slowest frame, for the waits of the display orders */
	{ SMALL ON_PANEL("ilitek,frame-rate-hz = <30>; ilitek,line-clocks = <23>;")
	  ON_PANEL("ilitek,clock-divider = <2>; ilitek,front-porch = <14>;")
	  ON_PANEL("ilitek,back-porch = <2>; ilitek,gate-non-overlap = <7>;")
	  ON_PANEL("ilitek,frame-inversion;"),
	  "FRS=0 RTNI=23 DIVI=1 FP=14 BP=2 NOWI=7 R02=0x0400 frame_millihz=10434" },
	{ SMALL ON_PANEL("ilitek,gate-lines = <153>;"), "duty=1/160 VLE=0" },
	{ TIMING(8, 20, 0, 0) ON_PANEL("ilitek,gate-start = <3>;")
	  ON_CHIP("sim,segments = <0 8>; sim,commons = <24 20>;"), "SCN=3 duty=1/296 VLE=0" },
	{ GLASS(8, 320, 0, 0) ON_PANEL("ilitek,split-gates;") ON_CHIP("sim,split-gates;"), "SM=1" },
	/* Glass that is narrower than a window, at the RAM's edge */
	{ GLASS(3, 9, 237, 311), "size=3x9" },
};

TEST(settings_reach_the_chip)
{
	MAY_SKIP();
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		EXPECT_TRUE(setting_works(BOARD, &settings[i]));
		EXPECT_STREQ("", klog_read(4));
	}
}

/* Wherever VREG1OUT keeps its own limit: from 4 V to 5.61 V */
TEST(default_vcom_follows_the_sources)
{
	static const char * const levels[] = {
		"ilitek,vreg1-gain = <8>;", "ilitek,vreg1-gain = <15>;", "ilitek,vreg1-gain = <4>;",
		"ilitek,vreg1-gain = <10>; ilitek,vci-reference;",
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(levels); i++) {
		struct panel panel;
		struct fb fb;

		PANEL_OPEN(&panel, BOARD, text(SMALL SUPPLIES(3300000) ON_PANEL("%s") "%s",
					       levels[i / 2], i % 2 ? VARIANT(ili9325c) : ""));
		EXPECT_STREQ("", klog_read(4));
		kms_start(&panel, &fb);
		EXPECT_LE(sim_state_number(&panel, "dc_mv"), 30);
		EXPECT_TRUE(panel_close(&panel));
	}
}

static const struct setting refusals[] = {
	{ ON_PANEL("ilitek,vci-adjust = <6>;"),
	  "ilitek,vci-adjust: 6 is not allowed; use 0 to 5, or 7" },
	{ ON_PANEL("ilitek,vreg1-gain = <0>;"), "ilitek,vreg1-gain: 0 is not allowed; use 1 to" },
	{ ON_PANEL("ilitek,step-up-1-clock = <5>;"),
	  "ilitek,step-up-1-clock: 5 is not allowed with ilitek,step-up-2-clock 2; use 0 to 4" },
	{ ON_PANEL("ilitek,front-porch = <9>;"), "ilitek,back-porch: 17 lines together" },
	{ ON_PANEL("ilitek,gate-start = <1>;"), "1 x 8 + 320 lines is past the 320 gates" },
	{ ON_PANEL("ilitek,gate-lines = <319>;"), "ilitek,gate-lines: 319 is not allowed" },
	{ ON_PANEL("ilitek,clock-divider = <3>;"), "ilitek,clock-divider: 3 is not allowed" },
	{ ON_PANEL("ilitek,clock-divider = <8>;"), "their clocks make it 8 Hz; 10 to 1000 Hz" },
	{ ON_PANEL("ilitek,gamma-amplitude = <0 0 16 0>;"),
	  "ilitek,gamma-amplitude: 16 is not allowed in the first and third cell" },
	{ ON_PANEL("ilitek,gamma-positive = <0 0 0 0 0 0 0 8>;"), "ilitek,gamma-positive: 8 is" },
	{ ON_PANEL("ilitek,register-e5 = <0x10000>;"), "ilitek,register-e5: 65536 is not allowed" },
	{ SUPPLY(vci, 3400000), "vci-supply: 3400 mV; 2500 to 3300 mV is allowed" },
};

TEST_SETTINGS(bad_settings_are_refused, setting_is_refused, BOARD, refusals)

/* Each passes one limit: the driver says so, and the chip agrees. */
static const struct excess {
	const char *rule, *dts, *warning;
} excesses[] = {
	{ "ddvdh-limit", SUPPLY(vci, 3100000)
	  ON_PANEL("ilitek,vci-adjust = <7>; ilitek,step-up-mode = <7>;"),
	  "ilitek,vci-adjust: DDVDH is 6200 mV; the datasheet allows 4500 to 6000 mV" },
	{ "vgh-limit", ON_PANEL("ilitek,step-up-mode = <2>;"), "VGH is 16200 mV" },
	{ "vgl-limit", ON_PANEL("ilitek,step-up-mode = <3>;"), "VGL is -13500 mV" },
	{ "gate-swing-limit",
	  VARIANT(ili9325d) ON_PANEL("ilitek,vci-adjust = <0>; ilitek,step-up-mode = <0>;"),
	  "VGH - VGL is 31350 mV" },
	{ "vreg1out-limit", ON_PANEL("ilitek,vreg1-gain = <3>;"),
	  "ilitek,vreg1-gain: VREG1OUT is 5250 mV; the datasheet allows 3000 to 5200 mV" },
	{ "vcom-limit", ON_PANEL("ilitek,vcom-high = <0>;"), "VCOMH is 2911 mV" },
	{ "vcom-limit", ON_PANEL("ilitek,vcom-high = <63>;"),
	  "VCOML is 0 mV; the datasheet allows -2200 to -1000 mV" },
	{ "vcom-limit", VARIANT(ili9325c) ON_PANEL("ilitek,vcom-high = <63>;"), "VCOML is 0 mV" },
	{ "vcom-limit", VARIANT(ili9325d) ON_PANEL("ilitek,vcom-amplitude = <16>;"),
	  "VCOML is 255 mV" },
	{ "reserved-value", VARIANT(ili9325c) ON_PANEL("ilitek,gate-non-overlap = <0>;"),
	  "ilitek,gate-non-overlap: 0; the datasheet allows 1 to 6" },
};

TEST_EACH(excesses, only_warn)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, row->dts));
	EXPECT_TRUE(klog_has(row->warning) && count_matches(klog_read(4), "\n") == 1)
		note("%s", klog_read(4));
	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_matches(&panel, &fb.canvas));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(strstr(sim_read(&panel, "violations"), row->rule));
	EXPECT_TRUE(sim_broke_only(&panel, row->rule));
	board_remove();
}

/* The registers that no module's parameter sets, and the mode that changes the picture */
TEST(undocumented_registers_and_eight_colors)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD,
		   SMALL ON_PANEL("ilitek,register-e3 = <0x3008>; ilitek,register-ef = <0x1231>;")
		   ON_PANEL("ilitek,eight-colors;"));
	kms_start(&panel, &fb);
	for (unsigned int i = 0; i < 64; i++)
		canvas_put(&fb.canvas, i % 8, i / 8,
			   (i & 1) * 0xff | (i >> 1 & 1) * 0xff00 | (i >> 2 & 1) * 0xff0000);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	EXPECT_TRUE(glass_matches(&panel, &fb.canvas));
	EXPECT_TRUE(setting_facts(&panel, "RE3=0x3008 REF=0x1231 colors=8"));
	EXPECT_EQ(NULL, key_value(sim_read(&panel, "state"), "RE5"));
	EXPECT_TRUE(sim_broke_only(&panel, "undocumented-register"));
	board_remove();
}

/* At most this many bytes beside a stripe's own: addresses, or the pixels that widen it */
static const struct stripe {
	unsigned int x, width, height, extra;
} stripes[] = {
	{ 0, 1, 100, 34 }, { 15, 1, 2, 34 }, { 3, 2, 100, 50 }, { 14, 2, 8, 82 },
	{ 5, 3, 100, 66 }, { 12, 4, 100, 234 }, { 2, 5, 2, 34 }, { 15, 1, 1, 34 },
};

TEST(narrow_regions_keep_the_least_window)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, GLASS(16, 100, 224, 220));
	kms_start(&panel, &fb);
	for (const struct stripe *s = stripes; s < (&stripes)[1]; s++) {
		canvas_invert_part(&fb.canvas, s->x, 0, s->width, s->height);
		EXPECT_LE(glass_cost(&panel, &fb), 2 * s->width * s->height + s->extra)
			note("%ux%u", s->width, s->height);
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* Figure 44 has it the other way round than the Hitachi chips. */
TEST(vci_comes_first_and_goes_last)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, BOARD, SMALL);
	sim_write(&panel, "trace", "\n");
	kms_start(&panel, &fb);
	ASSERT_EQ(0, kms_dpms(&panel, false));
	trace = sim_read(&panel, "trace");
	ASSERT_EQ(4, count_matches(trace, " vcc ") + count_matches(trace, " vci "));
	EXPECT_LT(strstr(trace, " vci 1"), strstr(trace, " vcc 1"));
	EXPECT_LT(strstr(trace, " vcc 0"), strstr(trace, " vci 0"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(vci_stays_while_vcc_does)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, board_steady_vcc(BOARD)));
	kms_start(&panel, &fb);
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(setting_facts(&panel, "standby=on vci=1"));
	EXPECT_TRUE(panel_close(&panel));
}

/* Without a reset line, the driver has to find its place in each order again. */
TEST(orders_survive_each_failed_transfer)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, SMALL NO_RESET ON_PANEL("ilitek,gate-lines = <8>; write-only;"));
	kms_start(&panel, &fb);
	/* The shorter order sets six registers. */
	EXPECT_GE(setting_order_survives(&panel, &fb, "standby=on lcd_supply=off"), 6);
	EXPECT_GE(setting_order_survives(&panel, &fb, NULL), 6);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
