// SPDX-License-Identifier: GPL-2.0
/* The HD66108's configurations, properties, refusals and bus traffic */

#include "lib/harness.h"
#include "lib/setting.h"

#define BOARD		"hd66108-i80-8"

#define BOND(columns, lines) ON_CHIP("sim,columns = <" columns ">; sim,lines = <" lines ">;")
#define OUTPUTS(name)	ON_PANEL("hit,row-outputs = \"" name "\";")
/* Eight columns are quick to draw. */
#define NARROW(h, last)	"" TIMING(8, h, 0, 0) BOND("0 7", "164 " #last)
#define SMALL		NARROW(32, 133)
#define NO_CLOCK	ON_PANEL("/delete-property/ clock-frequency;")
#define SLOWEST_CHIP	ON_CHIP("clock-frequency = <200000>;")
#define TWO_CHIPS	"" ON_PANEL("cs-gpios = <&gpio 19 1>, <&gpio 22 1>;") \
			ON_CHIP("sim,cs-pins = <&gpio 19>, <&gpio 22>;")
#define STACKED		"" TWO_CHIPS ON_PANEL("hit,stacked;")
#define Z1_ROWS		"" OUTPUTS("65-left-right") ON_PANEL("hit,row-pins = <31 0>, <133 164>;")
#define Z1		"" Z1_ROWS ON_PANEL("hit,folded;")
#define RIGHT(lines)	ON_CHIP("sim,right-lines = <" lines ">;")

static const struct setting settings[] = {
	{ "",
	  "size=100x65 row_outputs=65-right duty=1/66 protection=on waveform=B frame_hz=79 vrefresh=79"
	},
	{ OUTPUTS("65-left-right") BOND("32 131", "31 0 132 164"),
	  "size=100x65 row_outputs=65-left-right protection=on" },
	{ OUTPUTS("33-right") BOND("0 131", "164 132"),
	  "size=132x33 row_outputs=33-right duty=1/34" },
	{ OUTPUTS("none") ON_CHIP("sim,columns = <0 164>; sim,row-driver = <64>;"),
	  "size=165x64 row_outputs=none mode=slave" },
	/* The Casio Z-1; the same turned over; and its halves taken as one above the other */
	{ Z1 TIMING(192, 32, 36, 0) BOND("36 131", "31 0") RIGHT("133 164"),
	  "size=192x32 duty=1/64", NO_WARNING },
	{ Z1 TIMING(24, 32, 36, 0) BOND("47 36", "164 133") RIGHT("0 31")
	  ON_PANEL("hit,reverse-segments; hit,reverse-commons;"), "size=24x32" },
	{ Z1_ROWS TIMING(12, 64, 36, 0) BOND("36 47", "31 0 133 164"), "size=12x64 duty=1/64" },
	{ ON_PANEL("hit,row-pins = <100 100>, <164 163>, <101 101>;")
	  BOND("0 99", "100 100 164 163 101 101"), "size=100x4 duty=1/32" },
	{ TIMING(13, 30, 87, 5) BOND("87 99", "159 130"),
	  "size=13x30 duty=1/36 frame_hz=72 vrefresh=72" },
	{ TIMING(13, 9, 87, 5) BOND("99 87", "151 159") ON_CHIP("sim,negative;")
	  ON_PANEL("hit,reverse-segments; hit,reverse-commons; hit,negative-glass;"), "size=13x9" },

	{ SMALL ON_PANEL("hit,inversion-half-line;"), "size=8x32 duty=1/32 waveform=A" },
	{ NARROW(37, 128) ON_PANEL("hit,inversion-lines = <16>;"),
	  "size=8x37 duty=1/48 waveform=C counting_lines=16 eor=off frame_hz=81 vrefresh=81" },
	{ NARROW(50, 115) ON_PANEL("hit,inversion-lines = <31>; hit,inversion-eor;"),
	  "size=8x50 duty=1/50 waveform=C counting_lines=31 eor=on frame_hz=78 vrefresh=78" },
	{ NARROW(65, 100) ON_PANEL("hit,inversion-lines = <9>;"), "counting_lines=9",
	  "9 at 1/66 duty gives a line the same polarity in 2 of 3 frames" },
	{ OUTPUTS("33-right") NARROW(33, 132) ON_PANEL("hit,duty = <64>;"),
	  "size=8x33 duty=1/64 frame_hz=81 vrefresh=81" },

	{ SMALL CLOCK(200000), "size=8x32 division_ratio=2 frame_hz=65 vrefresh=65" },
	{ SMALL ON_PANEL("hit,frame-rate-hz = <40>;"),
	  "size=8x32 division_ratio=1/2 frame_hz=41 vrefresh=41" },
	{ SMALL ON_PANEL("hit,clock-ratio = \"1/3\";"), "division_ratio=1/3 vrefresh=27" },
	{ SMALL CLOCK(1500000) SUPPLY(vcc, 5000000), "size=8x32 division_ratio=1/3" },
	{ SMALL CLOCK(2000000) SUPPLY(vcc, 5000000), "size=8x32 division_ratio=1/4" },
	{ SMALL CLOCK(3000000) SUPPLY(vcc, 5000000), "size=8x32 division_ratio=1/6" },
	{ SMALL CLOCK(4000000) SUPPLY(vcc, 5000000),
	  "size=8x32 division_ratio=1/8 frame_hz=81 vrefresh=81" },

	/* Polled */
	{ SMALL NO_CLOCK SLOWEST_CHIP, "size=8x32" },
	{ SMALL NO_CLOCK SLOWEST_CHIP ON_PANEL("hit,frame-rate-hz = <30>;"),
	  "size=8x32 division_ratio=1/3" },
	/* Slower than stated */
	{ SMALL SLOWEST_CHIP SUPPLY(vcc, 5000000), "size=8x32" },
	/* Timed */
	{ SMALL WRITE_ONLY, "size=8x32" },
	{ SMALL WRITE_ONLY NO_CLOCK SLOWEST_CHIP, "size=8x32" },
	/* Fast bus, slow chip */
	{ TIMING(40, 32, 0, 0) BOND("0 39", "164 133") WRITE_ONLY CLOCK(200000)
	  SUPPLY(vcc, 5000000), "size=40x32" },
	{ SMALL SUPPLY(vci, 6000000), "size=8x32 vci=1" },

	{ TWO_CHIPS BOND("0 99 165 329", "164 100"),
	  "size=265x65 row_outputs=65-right chip1_row_outputs=none chip1_display=on" },
	/* Master on the right */
	{ TWO_CHIPS TIMING(21, 9, 155, 0) BOND("320 329 0 10", "164 156")
	  ON_PANEL("cs-gpios = <&gpio 22 1>, <&gpio 19 1>; hit,master = <1>;"), "size=21x9" },
	{ TWO_CHIPS TIMING(21, 9, 90, 0) BOND("175 165 99 90", "164 156")
	  ON_PANEL("hit,reverse-segments;"), "size=21x9" },
	{ STACKED ON_CHIP("sim,lower-columns = <165 264>; sim,lower-lines = <329 265>;"),
	  "size=100x130 duty=1/66 chip1_row_outputs=65-right chip1_protection=on" },
	{ STACKED TIMING(8, 20, 0, 2) BOND("0 7", "153 162")
	  ON_CHIP("sim,lower-columns = <165 172>; sim,lower-lines = <318 327>;")
	  ON_PANEL("cs-gpios = <&gpio 22 1>, <&gpio 19 1>; hit,master = <1>; hit,reverse-commons;"),
	  "size=8x20 duty=1/32" },
};

TEST_SETTINGS(each_setting, setting_works, BOARD, settings)

static const struct setting refusals[] = {
	{ OUTPUTS("left"), "hit,row-outputs" },
	{ ON_PANEL("hit,duty = <33>;"), "hit,duty: 33" },
	{ ON_PANEL("hit,duty = <32>;") TIMING(8, 33, 0, 0), "vactive" },
	{ OUTPUTS("33-right") TIMING(8, 34, 0, 0), "vactive" },
	{ TIMING(101, 8, 0, 0), "hactive" },
	{ OUTPUTS("65-left-right") TIMING(8, 8, 31, 0), "hback-porch" },
	{ ON_PANEL("hit,row-pins;"), "hit,row-pins: 0 cells" },
	{ ON_PANEL("hit,row-pins = <164 100 99>;"), "hit,row-pins: 3 cells" },
	{ ON_PANEL("hit,row-pins = <165 101>;"), "hit,row-pins" },
	{ ON_PANEL("hit,row-pins = <164 99>;"), "hit,row-pins: X99 is repeated or a column" },
	{ ON_PANEL("hit,row-pins = <164 150>, <140 150>;"), "hit,row-pins: X150 is repeated" },
	{ OUTPUTS("none") ON_PANEL("hit,row-pins = <164 100>;"), "hit,row-pins: X164" },
	{ OUTPUTS("none") ON_PANEL("hit,reverse-commons;"), "hit,reverse-commons: not allowed" },
	{ ON_PANEL("hit,master = <1>;"), "hit,master: 1" },
	{ ON_PANEL("hit,stacked;"), "hit,stacked: cs-gpios gives 1" },
	{ STACKED TIMING(8, 9, 0, 0), "hit,stacked: vactive is 9" },
	{ STACKED TIMING(8, 120, 0, 6), "hit,stacked: vactive is 120 and vback-porch 6" },
	{ Z1 TIMING(191, 32, 36, 0), "hit,folded: hactive is 191" },
	{ Z1 TIMING(192, 32, 37, 0), "hit,folded: hactive is 192 and hback-porch 37" },
	{ Z1 TIMING(192, 33, 36, 0), "vactive" },
	{ Z1 TWO_CHIPS, "hit,folded: cs-gpios gives 2 chips" },
	{ ON_PANEL("hit,clock-ratio = \"1\"; hit,frame-rate-hz = <80>;"),
	  "hit,clock-ratio: not allowed with hit,frame-rate-hz" },
	{ CLOCK(4000000) SUPPLY(vcc, 5000000) ON_PANEL("hit,clock-ratio = \"1\";"),
	  "hit,clock-ratio: 1 at 4000000 Hz makes a line shorter than 70 us" },
	{ ON_PANEL("clock-frequency = <199999>;"), "clock-frequency: 199999" },
	{ ON_PANEL("clock-frequency = <625001>;"), "clock-frequency: 625001 Hz at 3000 mV" },
	{ ON_PANEL("hit,frame-rate-hz = <151>;"), "hit,frame-rate-hz: 151" },
	{ ON_PANEL("hit,inversion-lines = <0>;"), "hit,inversion-lines: 0" },
	{ ON_PANEL("hit,inversion-lines = <32>;"), "hit,inversion-lines: 32" },
	{ ON_PANEL("hit,inversion-lines = <11>;"), "11 at 1/66 duty puts DC on the glass; add" },
	{ ON_PANEL("hit,inversion-lines = <6>; hit,inversion-eor;"),
	  "puts DC on the glass; remove" },
	{ ON_PANEL("hit,inversion-eor;"), "hit,inversion-eor: only allowed with" },
	{ ON_PANEL("hit,inversion-lines = <7>; hit,inversion-half-line;"),
	  "hit,inversion-half-line: not allowed" },
	{ SUPPLY(vci, 5900000), "vci-supply: 5900 mV; 6000 to" },
	{ SUPPLY(vci, 15100000), "vci-supply: 15100 mV" },
};

TEST_SETTINGS(each_refusal, setting_is_refused, BOARD, refusals)

TEST(silent_second_chip_is_logged)
{
	MAY_SKIP();
	board_apply(BOARD, ON_PANEL("cs-gpios = <&gpio 19 1>, <&gpio 22 1>;"));
	EXPECT_TRUE(klog_has("the chip does not answer"));
	board_remove();
}

/* Without a reset line, other software may have left each chip in any state. */
TEST(any_state)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD,
		   TWO_CHIPS NO_RESET TIMING(8, 8, 96, 0) BOND("96 99 165 168", "164 157"));
	kms_start(&panel, &fb);
	for (int i = 0; i < 8; i++) {
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		ASSERT_EQ(0, kms_dpms(&panel, false));
		EXPECT_TRUE(setting_facts(&panel, "display=off chip1_display=off"));
		sim_write(&panel, "control", "scramble");
		ASSERT_EQ(0, kms_dpms(&panel, true));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* Each register costs two bytes, and selecting the RAM again one. */
TEST(registers_are_not_repeated)
{
	static const struct step steps[] = {
		{ 8, 4, 8, 10, 2 + 2 + 1 + 10, "increment=y" },
		{ 8, 14, 8, 3, 3, "increment=y" },
		{ 8, 30, 8, 1, 2 + 1 + 1, "increment=y" },
		{ 8, 31, 80, 1, 2 + 1 + 10, "increment=x" },
		{ 88, 31, 8, 1, 1, "increment=x" },
		{ 0, 31, 8, 1, 2 + 1 + 1, "increment=x" },
		{ }
	};

	MAY_SKIP();
	EXPECT_TRUE(setting_addresses(BOARD, WRITE_ONLY, steps));
}

/* X96-X99 are columns, and X100, in the same byte, is the row of the last line. */
TEST(shared_byte_carries_row_data)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, TIMING(4, 65, 96, 0) BOND("96 99", "164 100"));
	kms_start(&panel, &fb);
	canvas_fill(&fb.canvas, WHITE);
	glass_cost(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	canvas_invert_part(&fb.canvas, 3, 64, 1, 1);
	glass_cost(&panel, &fb);
	EXPECT_EQ(1, count_matches(sim_read(&panel, "trace"), "rs=1 data=18"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(busy_flag_sticks)
{
	struct panel panel;
	uint64_t start;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, SMALL);
	kms_start(&panel, &fb);
	sim_write(&panel, "stuck_busy", "1");
	canvas_invert(&fb.canvas);
	start = now_ns();
	kms_dirty(&panel, &fb, NULL, 0);
	EXPECT_LT(now_ns() - start, 100 * NSEC_PER_MSEC);
	EXPECT_GT(file_number(panel.debugfs, "errors"), 0);

	sim_write(&panel, "stuck_busy", "0");
	EXPECT_TRUE(glass_becomes(&panel, &fb.canvas, 3000));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
