// SPDX-License-Identifier: GPL-2.0
/* The properties, refusals and addressing of the HD66768 and HD66770 */

#include <stdlib.h>
#include <string.h>

#include "lib/harness.h"
#include "lib/setting.h"

#define HD66768		"hd66768-spi3"
#define HD66770		"hd66770-spi"

#define WIDTH		8
#define SMALL		LINES(8)

/* @dts on narrow glass, which is quick to draw */
static char *narrow(const char *board, unsigned int lines, const char *dts)
{
	return text("%s%s", board_glass(board, WIDTH, lines, 0, 0), dts);
}

static const struct setting hd66770_settings[] = {
	{ LINES(176),
	  "NL=21 FLD=1 SAP=1 AP=1 BT=0 DC=0 VC=2 VRH=0 VRL=0 PON=1 HWM=0 CL=0 SCN=0 frame_millihz=60741 max_contrast=none"
	},
	{ LINES(1), "NL=1 SS1=0 SE1=0 B/C=1 EOR=1 NW=0", NO_WARNING },
	{ SMALL ON_PANEL("hit,inversion-lines = <0>;"), "B/C=0 EOR=0" },
	{ SMALL ON_PANEL("hit,clock-divider = <4>; hit,line-clocks = <31>;"), "DIV=2 RTN=15" },
	{ SMALL ON_PANEL("hit,vcom-amplitude = <15>; hit,negative-vcom;"), "VDV=15 VCM=30",
	  "hit,vcom-amplitude: 15 is not known to be a valid code" },
	{ SMALL ON_PANEL("hit,vcom-amplitude = <31>;"), "VDV=31", "hit,vcom-amplitude: 31 " },
	{ SMALL ON_PANEL("hit,vcom-amplitude = <23>; hit,negative-vcom;"), "VDV=23",
	  "hit,vcom-amplitude: 23; the datasheet allows a swing of 1.23 x VREG1" },
	{ SMALL
	  ON_PANEL("hit,source-current = <5>; hit,amplifier-current = <4>; hit,step-up-mode = <3>;")
	  ON_PANEL("hit,step-up-clock = <6>; hit,vci-adjust = <1>; hit,vreg1-gain = <9>; hit,cadd;")
	  ON_PANEL("hit,vreg2-gain = <12>; hit,vcom-high = <17>; hit,vcom-amplitude = <22>;")
	  ON_PANEL("hit,negative-vcom;"),
	  "SAP=5 AP=4 BT=3 DC=6 VC=1 VRH=9 VRL=12 VCM=17 VDV=22 VCOMG=1 CAD=1 pending_transfers=0"
	},
	{ SMALL
	  ON_PANEL("hit,gamma-positive = <0 1 2 3 4 5 6 7>;")
	  ON_PANEL("hit,gamma-negative = <2 3 4 5 6 7 7 5>;")
	  ON_PANEL("hit,gamma-amplitude = <31 29>; hit,gamma-reference = <3>;"),
	  "PKP0=0 PKP1=1 PKP2=2 PKP3=3 PKP4=4 PKP5=5 PRP0=6 PRP1=7 PKN0=2 PKN1=3 PKN2=4 PKN3=5 PKN4=6 PKN5=7 PRN0=7 PRN1=5 VRP=31 VRN=29 VDR=3 CAD=0"
	},
	{ SMALL ON_PANEL("hit,inversion-lines = <1>; hit,inversion-eor; hit,equalize = <3>;")
	  ON_PANEL("hit,gate-non-overlap = <6>; hit,source-delay = <2>;"),
	  "B/C=1 EOR=1 NW=0 EQ=3 NO=2 SDT=1" },
	/* The datasheet's example */
	{ LINES(176) CLOCK(177000), "DIV=0 RTN=0 frame_millihz=60122" },
	/* Two frames are longer than the 50 ms of a display step. */
	{ LINES(64) CLOCK(320000) ON_PANEL("hit,interlace; hit,frame-rate-hz = <20>;"),
	  "fields=3 DIV=3 RTN=9 frame_millihz=20000" },
	{ LINES(176) UNKNOWN_CLOCK, "frame_millihz=33967" },
	{ LINES(20) ON_PANEL("hit,gate-lines = <160>; hit,non-display-drive = <2>;"),
	  "NL=19 SE1=19 PT=2" },
	{ LINES(172) ON_PANEL("hit,gate-start = <7>;") ON_CHIP("sim,first-gate = <57>;"),
	  "first_gate=57" },
	{ LINES(20) ON_PANEL("hit,gate-start = <2>; hit,reverse-commons;")
	  ON_CHIP("sim,first-gate = <193>; sim,commons-reversed;"), "GS=1 first_gate=212" },
	{ SMALL SUPPLY(vcc, 1800000) SUPPLY(vci, 2500000), "display=on" },
};

static const struct setting hd66770_refusals[] = {
	{ ON_PANEL("clock-frequency = <600001>;"), "clock-frequency: " },
	{ ON_PANEL("hit,frame-rate-hz = <0>;"), "hit,frame-rate-hz: " },
	{ ON_PANEL("hit,inversion-lines = <65>;"), "hit,inversion-lines: " },
	{ ON_PANEL("hit,clock-divider = <3>;"), "hit,clock-divider: " },
	{ ON_PANEL("hit,line-clocks = <32>;"), "hit,line-clocks: " },
	{ ON_PANEL("hit,line-clocks = <16>; hit,frame-rate-hz = <60>;"),
	  "hit,line-clocks: not allowed with hit,frame-rate-hz" },
	{ ON_PANEL("hit,gate-lines = <83>;"), "hit,gate-lines: " },
	{ ON_PANEL("hit,gate-start = <28>;"), "hit,gate-start: " },
	{ ON_PANEL("hit,non-display-drive = <4>;"), "hit,non-display-drive: " },
	{ ON_PANEL("hit,gate-non-overlap = <2>;"), "hit,gate-non-overlap: " },
	{ ON_PANEL("hit,source-delay = <0>;"), "hit,source-delay: " },
	{ ON_PANEL("hit,equalize = <4>;"), "hit,equalize: " },
	{ ON_PANEL("hit,source-current = <6>;"), "hit,source-current: " },
	{ ON_PANEL("hit,amplifier-current = <0>;"), "hit,amplifier-current: " },
	{ ON_PANEL("hit,step-up-mode = <8>;"), "hit,step-up-mode: " },
	{ ON_PANEL("hit,step-up-clock = <8>;"), "hit,step-up-clock: " },
	{ ON_PANEL("hit,vci-adjust = <8>;"), "hit,vci-adjust: " },
	{ ON_PANEL("hit,vreg1-gain = <16>;"), "hit,vreg1-gain: " },
	{ ON_PANEL("hit,vreg2-gain = <16>;"), "hit,vreg2-gain: " },
	{ ON_PANEL("hit,vcom-high = <32>;"), "hit,vcom-high: " },
	{ ON_PANEL("hit,vcom-amplitude = <1 2>;"), "hit,vcom-amplitude: " },
	{ ON_PANEL("hit,gamma-positive = <0 0 0 0 0 0 0 8>;"), "hit,gamma-positive: " },
	{ ON_PANEL("hit,gamma-negative = <0 0 0 0 0 0 0>;"), "hit,gamma-negative: " },
	{ ON_PANEL("hit,gamma-amplitude = <0 32>;"), "hit,gamma-amplitude: " },
	{ ON_PANEL("hit,gamma-reference = <4>;"), "hit,gamma-reference: " },
	{ ON_PANEL("hit,second-screen = <100 0xffffffff>;"), "hit,second-screen: " },
	{ ON_PANEL("hit,second-screen = <83 8>;"),
	  "hit,second-screen: lines 83 to 90 must follow the first screen's last, 83, and end by 175"
	},
	{ ON_PANEL("hit,second-screen = <170 7>;"), "hit,second-screen: lines 170 to 176" },
	{ ON_PANEL("hit,gate-start = <19>;"),
	  "hit,gate-start: 19 x 8 + 84 lines is past the 228 gates" },
	{ ON_PANEL("hit,inversion-lines = <2>;"),
	  "hit,inversion-lines: 2 without hit,inversion-eor puts DC on the glass" },
	{ ON_PANEL("hit,inversion-eor;"),
	  "hit,inversion-eor: only allowed with hit,inversion-lines" },
	{ ON_PANEL("hit,equalize = <1>; hit,negative-vcom;"),
	  "hit,equalize: 1; only 0 is allowed with hit,negative-vcom" },
	{ SUPPLY(vci, 3600000), "vci-supply: 3600 mV; 2500 to 3300 mV is allowed" },
};

static const struct setting hd66768_settings[] = {
	{ LINES(84),
	  "duty=1/84 bias=1/11 BT=2 DC=0 AP=3 VRON=1 VRCNT=1 vrefh_mv=11100 contrast=64 B/C=0 PK1=3 PK14=22 HWM=0 frame_millihz=62500 max_contrast=127"
	},
	{ LINES(20) ON_PANEL("hit,duty = <56>; hit,line-clocks = <25>;"),
	  "duty=1/56 bias=1/9 RTN=0", NO_WARNING },
	/* The waveform repeats after three frames, two of them alike. */
	{ LINES(84) ON_PANEL("hit,inversion-lines = <9>;"), "NW=8 EOR=0",
	  "9 at 1/84 duty gives a line the same polarity in 2 of 3 frames" },
	{ LINES(84) ON_PANEL("hit,regulator-ratio = \"6.0\"; hit,contrast = <0>;"),
	  "vrefh_mv=18000", "6.0 asks for a VREFH of 18000 mV from a VLPS of 13095 mV" },
	{ LINES(73), "duty=1/80 bias=1/10 max_contrast=127" },
	{ LINES(56), "duty=1/56 bias=1/9 max_contrast=127" },
	{ LINES(33), "duty=1/40 bias=1/8 max_contrast=127" },
	{ LINES(24), "duty=1/24 bias=1/6 BT=2 max_contrast=127" },
	/* The least boost, with the ratio that 5 allows; a tree with a voltage keeps 5. */
	{ LINES(16), "duty=1/16 BT=1 vrefh_mv=9900 contrast=64 max_contrast=127", NO_WARNING },
	{ LINES(1), "duty=1/8 bias=1/4 BT=1 vrefh_mv=7500 contrast=64 max_contrast=127" },
	{ SMALL SUPPLY(vci, 3300000), "BT=3 vrefh_mv=7500 max_contrast=127", NO_WARNING },
	{ SMALL ON_PANEL("hit,contrast = <127>;"), "BT=2 vrefh_mv=7500 max_contrast=127" },
	{ SMALL ON_PANEL("hit,regulator-ratio = \"2.0\";"), "BT=2 max_contrast=127" },
	/* The ends of Vci's range, and a voltage for each ratio between */
	{ LINES(84) SUPPLY(vci, 2500000), "VC=0 vci1_mv=2500 max_contrast=127" },
	{ SMALL SUPPLY(vci, 2760000), "VC=1 max_contrast=127" },
	{ SMALL SUPPLY(vci, 2850000), "VC=2 max_contrast=127" },
	{ SMALL SUPPLY(vci, 3300000), "VC=4 vci1_mv=2748 max_contrast=127" },
	{ SMALL SUPPLY(vci, 3400000), "VC=5 max_contrast=127" },
	{ LINES(84) SUPPLY(vcc, 3600000) SUPPLY(vci, 3600000), "VC=6 max_contrast=127" },
	{ LINES(84) UNKNOWN_SUPPLIES SUPPLY(vci, 3600000), "VC=6 max_contrast=127" },
	{ SMALL ON_PANEL("/delete-property/ vci-supply;") "&vci { regulator-always-on; };"
	  SUPPLY(vcc, 3300000) SUPPLY(vci, 3300000), "VC=4 max_contrast=127" },
	{ SMALL SUPPLY(vcc, 1800000), "display=on max_contrast=127" },
	/* V1 reaches VLPS - 0.5 V, 14.5 V, between contrast 102 and 103. */
	{ SMALL ON_PANEL("hit,bias = \"1/9\"; hit,boost = <6>; hit,boost-divider = <12>;")
	  ON_PANEL("hit,amplifier-current = <7>; hit,vci1-ratio = \"1.00\"; hit,contrast = <20>;")
	  ON_PANEL("hit,regulator-ratio = \"5.5\";") SUPPLY(vci, 2500000),
	  "bias=1/9 vlps_mv=15000 DC=5 AP=7 vrefh_mv=16500 contrast=20 max_contrast=102" },
	{ LINES(84) ON_PANEL("hit,boost = <3>;") SUPPLY(vci, 2500000),
	  "vlps_mv=7500 VR=0 max_contrast=106" },
	{ SMALL ON_PANEL("hit,vci1-ratio = \"external\"; hit,boost = <4>;"),
	  "VC=7 BT=1 max_contrast=127" },
	{ LINES(84) ON_PANEL("hit,reference-microvolt = <1200000>;")
	  ON_CHIP("sim,vreflcd-microvolt = <1200000>;"),
	  "VRON=0 VRCNT=0 vrefh_mv=11400 max_contrast=127" },
	{ SMALL ON_PANEL("hit,thermistor;"), "VRON=1 VRCNT=0 max_contrast=127" },
	{ SMALL ON_PANEL("hit,external-lcd-power;") ON_CHIP("sim,external-lcd-supply;"),
	  "AP=0 VC=7 VRON=0 max_contrast=none" },
	{ SMALL
	  ON_PANEL("hit,palette = <1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 24>; hit,common-scan-form;"),
	  "PK0=1 PK1=2 PK6=7 PK9=10 PK14=15 PK15=24 CSFT=1 max_contrast=127" },
	{ LINES(84) ON_PANEL("hit,inversion-lines = <12>;"), "B/C=1 EOR=0 NW=11 max_contrast=127" },
	{ LINES(84) ON_PANEL("hit,inversion-lines = <7>; hit,inversion-eor;"),
	  "B/C=1 EOR=1 NW=6 max_contrast=127" },
	/* The datasheet's second example */
	{ LINES(84) CLOCK(189000) ON_PANEL("hit,frame-rate-hz = <59>;"),
	  "DIV=0 RTN=13 frame_millihz=59210 max_contrast=127" },
	{ LINES(84) UNKNOWN_CLOCK, "frame_millihz=59523 max_contrast=127" },
	{ SMALL ON_PANEL("hit,eeprom-registers = <2 0x30>, <0 0x37>;")
	  ON_CHIP("sim,eeprom = <0x1817 0 0x0201>;"),
	  "PK0=1 PK1=2 PK2=5 PK14=23 PK15=24 DPM=0 eeprom_loads=4 eeprom_writes=0 max_contrast=127"
	},
	{ SMALL ON_PANEL("hit,eeprom-registers = <0 0x04>;") ON_CHIP("sim,eeprom = <0x21aa>;"),
	  "VR=1 contrast=42 eeprom_loads=2 max_contrast=none" },
};

static const struct setting hd66768_refusals[] = {
	{ ON_PANEL("clock-frequency = <139999>;"), "clock-frequency: " },
	{ ON_PANEL("hit,inversion-lines = <1>;"), "hit,inversion-lines: " },
	{ ON_PANEL("hit,bias = \"1/12\";"), "hit,bias: " },
	{ ON_PANEL("hit,boost = <7>;"), "hit,boost: " },
	{ ON_PANEL("hit,boost-divider = <30>;"), "hit,boost-divider: " },
	{ ON_PANEL("hit,amplifier-current = <8>;"), "hit,amplifier-current: " },
	{ ON_PANEL("hit,vci1-ratio = \"0.5\";"), "hit,vci1-ratio: " },
	{ ON_PANEL("hit,regulator-ratio = \"2.1\";"), "\"9.0\", \"9.5\", \"10.0\"\n" },
	{ ON_PANEL("hit,reference-microvolt = <5300000>;"), "hit,reference-microvolt: " },
	{ ON_PANEL("hit,contrast = <128>;"), "hit,contrast: " },
	{ ON_PANEL("hit,palette = <0 25>;"), "hit,palette: " },
	{ ON_PANEL("hit,palette = <0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 26>;"), "hit,palette: " },
	{ ON_PANEL("hit,eeprom-registers = <0 4 1>;"), "hit,eeprom-registers: " },
	{ ON_PANEL("hit,eeprom-registers = <64 4>;"), "hit,eeprom-registers: " },
	{ ON_PANEL("hit,eeprom-registers = <0 4>, <1 3>;"),
	  "hit,eeprom-registers: register 0x03; 0x04, 0x0c and 0x30 to 0x37 are allowed" },
	{ SUPPLY(vci, 2400000), "vci-supply: 2400 mV; 2500 to 3600 mV is allowed" },
	{ ON_PANEL("hit,vci1-ratio = \"1.00\"; hit,boost = <6>;") SUPPLY(vci, 3300000),
	  "hit,vci1-ratio: 1.00 x 3300 mV makes Vci1 3300 mV and VLPS 19800 mV; 2500 to 2750 mV and at most 17000 mV"
	},
	{ ON_PANEL("hit,vci1-ratio = \"0.764\";"),
	  "hit,vci1-ratio: 0.764 x 3000 mV makes Vci1 2292 mV" },
	{ ON_PANEL("hit,regulator-ratio = \"4.0\"; hit,contrast = <127>;") SUPPLY(vci, 2500000),
	  "hit,contrast: contrast 127 and ratio 4.0 make V1 12000 mV; with VLPS 12500 mV and 1/11 bias it must be under 11611 mV"
	},
	{ ON_PANEL("hit,regulator-ratio = \"10.0\";"),
	  "hit,regulator-ratio: contrast 0 and ratio 10.0 make V1 19021 mV" },
	{ ON_PANEL("hit,inversion-lines = <7>;"),
	  "hit,inversion-lines: 7 at 1/84 duty puts DC on the glass; add hit,inversion-eor" },
	{ ON_PANEL("hit,inversion-lines = <12>; hit,inversion-eor;"),
	  "hit,inversion-lines: 12 at 1/84 duty puts DC on the glass; remove hit,inversion-eor" },
	{ ON_PANEL("hit,duty = <80>;"), "hit,duty: 80 is less than the 84 lines of the screens" },
	{ ON_PANEL("hit,line-clocks = <24>;"), "hit,line-clocks: " },
	{ ON_PANEL("hit,quadruple-height; panel-timing { vactive = <2>; };"),
	  "hit,quadruple-height: a screen of 2 lines from line 0; both must be multiples of 4" },
	{ ON_PANEL("hit,quadruple-height; hit,common-scan-form;"),
	  "hit,quadruple-height: not allowed with hit,common-scan-form" },
	{ ON_PANEL("hit,external-lcd-power; hit,boost = <4>;"),
	  "hit,boost: not allowed with hit,external-lcd-power" },
};

TEST_SETTINGS(hd66770_settings_reach_the_chip, setting_works, HD66770, hd66770_settings)
TEST_SETTINGS(hd66768_settings_reach_the_chip, setting_works, HD66768, hd66768_settings)

/* On glass of 84 lines */
static bool is_refused(const char *board, const struct setting *setting)
{
	struct setting narrowed = { narrow(board, 84, setting->dts), setting->outcome };

	return setting_is_refused(board, &narrowed);
}

TEST_SETTINGS(hd66770_refuses_bad_settings, is_refused, HD66770, hd66770_refusals)
TEST_SETTINGS(hd66768_refuses_bad_settings, is_refused, HD66768, hd66768_refusals)

static const struct {
	const char *board;
	struct setting setting;
} other_buses[] = {
	{ "hd66770-i80-16", { SMALL SUPPLY(vcc, 1800000), "HWM=1" } },
	{ "hd66770-m68-8", { SMALL SUPPLY(vcc, 1800000), "HWM=1" } },
	{ "hd66770-i80-8", { SMALL SUPPLY(vcc, 3300000) SUPPLY(vci, 3300000), "HWM=1" } },
	{ "hd66768-spi4", { SMALL SUPPLY(vcc, 1700000), "display=on max_contrast=127" } },
	{ "hd66768-i80-8", { SMALL SUPPLY(vcc, 1700000), "HWM=0 max_contrast=127" } },
	{ "hd66768-i80-8", { SMALL SUPPLY(vcc, 1800000) ON_PANEL("format = \"r4g4b4\";"),
	  "HWM=1 colors=4096 max_contrast=127" } },
	{ "hd66768-i80-8", { SMALL ON_PANEL("format = \"r3g3b2\";"),
	  "HWM=1 colors=256 max_contrast=127" } },
};

TEST_EACH(other_buses, work_at_the_ends_of_the_supply)
{
	EXPECT_TRUE(setting_works(row->board, &row->setting));
}

#define SECOND_SCREEN	"hit,second-screen = <24 12>;"
#define QUADRUPLE	"hit,quadruple-height;"

/* Lines 4 to 11 are the first screen, on glass of 40 lines. */
static const struct screens {
	const char *name, *board, *dts, *state;
	unsigned int second_lines, scale;
} screens[] = {
	{ "hd66770_partial", HD66770, "hit,gate-lines = <40>;", "NL=4 SPT=0", 0, 1 },
	{ "hd66770_split", HD66770, SECOND_SCREEN, "NL=4 SPT=1", 12, 1 },
	{ "hd66768_partial", HD66768, "", "duty=1/8 bias=1/4 SPT=0", 0, 1 },
	{ "hd66768_split", HD66768, SECOND_SCREEN, "duty=1/24 bias=1/6 SPT=1", 12, 1 },
	{ "hd66768_quadruple", HD66768, QUADRUPLE, "4L=1 duty=1/8", 0, 4 },
	{ "hd66768_both", HD66768, QUADRUPLE SECOND_SCREEN, "4L=1 duty=1/8 SPT=1", 12, 4 },
};

TEST_EACH(screens, make_a_smaller_mode)
{
	struct canvas expected = canvas_new(WIDTH, 40);
	unsigned int lines = 8 + row->second_lines;
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board,
		   text("%s" ON_PANEL("%s") ON_CHIP("sim,commons = <0 40>;"),
			board_glass(row->board, WIDTH, 8, 0, 4), row->dts));
	kms_start(&panel, &fb);
	ASSERT_EQ(lines / row->scale, panel.height);
	EXPECT_TRUE(setting_facts(&panel, row->state));

	canvas_noise(&fb.canvas, 1);
	for (unsigned int frame = 0; frame < 2; frame++) {
		struct canvas shown, seen;

		canvas_scroll(&fb.canvas, 1);
		ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
		shown = glass_expected(&panel, &fb.canvas);
		for (unsigned int y = 0; y < lines; y++)
			for (unsigned int x = 0; x < WIDTH; x++)
				canvas_put(&expected, x, y < 8 ? 4 + y : 24 + y - 8,
					   canvas_get(&shown, x, y / row->scale));
		seen = glass_read(&panel, "glass");
		EXPECT_TRUE(glass_equal(&panel, &seen, &expected));
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST(hd66768_has_two_device_codes)
{
	static const struct setting other = {
		SMALL ON_CHIP("sim,device-code = <0x0766>;"), "display=on", NO_WARNING
	};

	MAY_SKIP();
	EXPECT_TRUE(setting_works("hd66768-i80-8", &other));
}

TEST(equalizing_ends_before_the_display)
{
	struct panel panel;
	char *trace;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, SMALL ON_PANEL("hit,equalize = <2>;"));
	kms_start(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	ASSERT_EQ(0, kms_dpms(&panel, false));
	/* The indexes of frame cycle control and of display control */
	trace = sim_read(&panel, "trace");
	ASSERT_NE(NULL, strstr(trace, " 70 00 0b "));
	EXPECT_LT(strstr(trace, " 70 00 0b "), strstr(trace, " 70 00 07 "));
	trace = strstr(strstr(trace, " 70 00 0b "), " 72 ");
	ASSERT_NE(NULL, trace);
	EXPECT_EQ(0, strtoul(trace + strlen(" 72 "), NULL, 16) & 0x0c);

	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(setting_facts(&panel, "EQ=2"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(eight_colors_are_the_top_bits)
{
	struct canvas expected = canvas_new(WIDTH, 16);
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, narrow(HD66770, 16, ON_PANEL("hit,eight-colors;")));
	kms_start(&panel, &fb);
	canvas_noise(&fb.canvas, 8);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	for (unsigned int y = 0; y < expected.height; y++)
		for (unsigned int x = 0; x < WIDTH; x++)
			canvas_put(&expected, x, y,
				   (canvas_get(&fb.canvas, x, y) >> 7 & 0x010101) * 0xff);
	EXPECT_TRUE(glass_shows(&panel, &expected));
	EXPECT_TRUE(setting_facts(&panel, "colors=8"));
	EXPECT_TRUE(panel_close(&panel));
}

static uint64_t power_on_ns(const char *dts)
{
	struct panel panel;
	struct fb fb;
	uint64_t ns;

	panel_open(&panel, HD66768, narrow(HD66768, 8, dts));
	ns = now_ns();
	kms_start(&panel, &fb);
	ns = now_ns() - ns;
	if (!panel_close(&panel))
		fail("a rule was broken");
	return ns;
}

/* R40h gives a time only for writes, so the model cannot judge this. */
TEST(eeprom_read_gets_as_long_as_a_write)
{
	uint64_t one, two;

	MAY_SKIP();
	one = power_on_ns(ON_PANEL("hit,eeprom-registers = <0 0x30>;")
			  ON_CHIP("sim,eeprom = <0>;"));
	two = power_on_ns(ON_PANEL("hit,eeprom-registers = <0 0x30>, <0 0x31>;")
			  ON_CHIP("sim,eeprom = <0>;"));
	EXPECT_GE(two, one + 24 * NSEC_PER_MSEC);
}

/* With start bytes, a register costs 6 bytes, the RAM's index 3, and pixels 1 + 2 each. */
TEST(registers_that_hold_the_value_are_skipped)
{
	static const struct step steps[] = {
		{ 2, 1, 2, 2, 6 + 6 + 3 + 9 },
		{ 2, 3, 2, 2, 9 },		/* right below: only pixels */
		{ 2, 0, 2, 2, 6 + 3 + 9 },	/* the same window */
		{ 3, 6, 1, 1, 6 + 3 + 3 },	/* one row inside it */
		{ 5, 6, 1, 1, 6 + 6 + 3 + 3 },	/* one row outside opens it */
		{ 6, 6, 1, 1, 3 },
		{ 0, 7, 1, 1, 6 + 3 + 3 },
		{ 2, 1, 2, 2, 6 + 6 + 3 + 9 },
		{ 2, 3, 3, 2, 6 + 6 + 3 + 13 },	/* a new window needs the same address again */
		{ }
	};

	MAY_SKIP();
	EXPECT_TRUE(setting_addresses(HD66770, SMALL, steps));
}

/* A retry must take the order up where the failure left it. */
TEST(power_off_survives_each_failed_transfer)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, narrow(HD66770, 8, NO_RESET));
	kms_start(&panel, &fb);
	/* The order sets nine registers. */
	EXPECT_GE(setting_order_survives(&panel, &fb, "STB=1 AP=0"), 9);
	EXPECT_TRUE(panel_close(&panel));
}

/* Standby loses the register, so only the trace shows what the power IC was left with. */
TEST(power_off_clears_pon)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, HD66770, narrow(HD66770, 8, ""));
	kms_start(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	ASSERT_EQ(0, kms_dpms(&panel, false));
	trace = strstr(sim_read(&panel, "trace"), " 70 00 0d ");
	ASSERT_NE(NULL, trace);
	EXPECT_EQ(strstr(trace, " 72 "), strstr(trace, " 72 00 00 "));
	EXPECT_NE(NULL, strstr(trace, " 72 01 01 "));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
