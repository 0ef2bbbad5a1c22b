// SPDX-License-Identifier: GPL-2.0
/* The HD66108's configurations, properties, refusals and bus traffic */

#include "lib/harness.h"

#define BOARD		"hd66108-i80-8"

#define PANEL(dts)	"&panel { " dts " };"
#define CHIP(dts)	"&chip { " dts " };"
#define GLASS(w, h, x, y) \
	PANEL("panel-timing { hactive = <" #w ">; vactive = <" #h ">; " \
	      "hback-porch = <" #x ">; vback-porch = <" #y ">; };")
#define BOND(columns, lines) CHIP("sim,columns = <" columns ">; sim,lines = <" lines ">;")
#define OUTPUTS(name)	PANEL("hit,row-outputs = \"" name "\";")
/* Eight columns are quick to draw. */
#define NARROW(h, last)	"" GLASS(8, h, 0, 0) BOND("0 7", "164 " #last)
#define SMALL		NARROW(32, 133)
#define CLOCK(hz)	"" PANEL("clock-frequency = <" #hz ">;") \
			CHIP("clock-frequency = <" #hz ">;")
#define NO_CLOCK	PANEL("/delete-property/ clock-frequency;")
#define SLOWEST_CHIP	CHIP("clock-frequency = <200000>;")
#define WRITE_ONLY	"/include/ \"write-only.dtsi\"\n"
#define NO_RESET	"/include/ \"no-reset.dtsi\"\n"
#define VOLTS(supply, uv) \
	"&" #supply " { regulator-min-microvolt = <" #uv ">; " \
	"regulator-max-microvolt = <" #uv ">; };"
#define TWO_CHIPS	"" PANEL("cs-gpios = <&gpio 19 1>, <&gpio 22 1>;") \
			CHIP("sim,cs-pins = <&gpio 19>, <&gpio 22>;")
#define STACKED		"" TWO_CHIPS PANEL("hit,stacked;")

struct setting {
	const char *name;
	const char *dts;
	unsigned int width, height;
	const char *state;	/* lines that the chip's state must have */
};

static const struct setting settings[] = {
	{ "plain", "", 100, 65,
	  "row_outputs 65-right\nduty 1/66\nprotection on\nwaveform B\nframe_hz 79" },
	{ "left and right", OUTPUTS("65-left-right") BOND("32 131", "31 0 132 164"), 100, 65,
	  "row_outputs 65-left-right\nprotection on" },
	{ "33 rows", OUTPUTS("33-right") BOND("0 131", "164 132"), 132, 33,
	  "row_outputs 33-right\nduty 1/34" },
	{ "row driver", OUTPUTS("none") CHIP("sim,columns = <0 164>; sim,row-driver = <64>;"),
	  165, 64, "row_outputs none\nmode slave" },
	{ "Casio Z-1", OUTPUTS("65-left-right") PANEL("hit,row-pins = <31 0>, <133 164>;")
	  GLASS(96, 64, 36, 0) BOND("36 131", "31 0 133 164"), 96, 64, "duty 1/64" },
	{ "interleaved rows", PANEL("hit,row-pins = <100 100>, <164 163>, <101 101>;")
	  BOND("0 99", "100 100 164 163 101 101"), 100, 4, "duty 1/32" },
	{ "offset", GLASS(13, 30, 87, 5) BOND("87 99", "159 130"), 13, 30,
	  "duty 1/36\nframe_hz 72" },
	{ "reversed, negative", GLASS(13, 9, 87, 5) BOND("99 87", "151 159") CHIP("sim,negative;")
	  PANEL("hit,reverse-segments; hit,reverse-commons; hit,negative-glass;"), 13, 9, "" },

	{ "32 lines, A waveform", SMALL PANEL("hit,inversion-half-line;"), 8, 32,
	  "duty 1/32\nwaveform A" },
	{ "37 lines, C waveform", NARROW(37, 128) PANEL("hit,inversion-lines = <16>;"), 8, 37,
	  "duty 1/48\nwaveform C\ncounting_lines 16\neor off\nframe_hz 81" },
	{ "50 lines, EOR", NARROW(50, 115) PANEL("hit,inversion-lines = <31>; hit,inversion-eor;"),
	  8, 50, "duty 1/50\nwaveform C\ncounting_lines 31\neor on\nframe_hz 78" },
	{ "33 rows at 1/64", OUTPUTS("33-right") NARROW(33, 132) PANEL("hit,duty = <64>;"), 8, 33,
	  "duty 1/64\nframe_hz 81" },

	{ "200 kHz", SMALL CLOCK(200000), 8, 32, "division_ratio 2\nframe_hz 65" },
	{ "40 Hz", SMALL PANEL("hit,frame-rate-hz = <40>;"), 8, 32,
	  "division_ratio 1/2\nframe_hz 41" },
	{ "1.5 MHz", SMALL CLOCK(1500000) VOLTS(vcc, 5000000), 8, 32, "division_ratio 1/3" },
	{ "2 MHz", SMALL CLOCK(2000000) VOLTS(vcc, 5000000), 8, 32, "division_ratio 1/4" },
	{ "3 MHz", SMALL CLOCK(3000000) VOLTS(vcc, 5000000), 8, 32, "division_ratio 1/6" },
	{ "4 MHz", SMALL CLOCK(4000000) VOLTS(vcc, 5000000), 8, 32,
	  "division_ratio 1/8\nframe_hz 81" },

	{ "polled", SMALL NO_CLOCK SLOWEST_CHIP, 8, 32, "" },
	{ "long lines", SMALL NO_CLOCK SLOWEST_CHIP PANEL("hit,frame-rate-hz = <30>;"), 8, 32,
	  "division_ratio 1/3" },
	{ "slower than stated", SMALL SLOWEST_CHIP VOLTS(vcc, 5000000), 8, 32, "" },
	{ "timed", SMALL WRITE_ONLY, 8, 32, "" },
	{ "timed, clock unknown", SMALL WRITE_ONLY NO_CLOCK SLOWEST_CHIP, 8, 32, "" },
	{ "fast bus, slow chip", GLASS(40, 32, 0, 0) BOND("0 39", "164 133") WRITE_ONLY
	  CLOCK(200000) VOLTS(vcc, 5000000), 40, 32, "" },
	{ "LCD supply", SMALL VOLTS(vci, 12000000) PANEL("vci-supply = <&vci>;")
	  CHIP("sim,vci = <&vci>;"), 8, 32, "vci 1" },

	{ "265x65", TWO_CHIPS BOND("0 99 165 329", "164 100"), 265, 65,
	  "row_outputs 65-right\nchip1_row_outputs none\nchip1_display on" },
	{ "master on the right", TWO_CHIPS GLASS(21, 9, 155, 0) BOND("320 329 0 10", "164 156")
	  PANEL("cs-gpios = <&gpio 22 1>, <&gpio 19 1>; hit,master = <1>;"), 21, 9, "" },
	{ "side by side, reversed", TWO_CHIPS GLASS(21, 9, 90, 0) BOND("175 165 99 90", "164 156")
	  PANEL("hit,reverse-segments;"), 21, 9, "" },
	{ "100x130", STACKED CHIP("sim,lower-columns = <165 264>; sim,lower-lines = <329 265>;"),
	  100, 130, "duty 1/66\nchip1_row_outputs 65-right\nchip1_protection on" },
	{ "stacked, reversed", STACKED GLASS(8, 20, 0, 2) BOND("0 7", "153 162")
	  CHIP("sim,lower-columns = <165 172>; sim,lower-lines = <318 327>;")
	  PANEL("cs-gpios = <&gpio 22 1>, <&gpio 19 1>; hit,master = <1>; hit,reverse-commons;"),
	  8, 20, "duty 1/32" },
};

static bool state_has(const struct panel *panel, const char *lines)
{
	char *state = text("\n%s", sim_read(panel, "state")), *rest = text("%s", lines), *line;

	while ((line = strsep(&rest, "\n"))) {
		if (*line && !strstr(state, text("\n%s\n", line))) {
			note("the state lacks \"%s\":%s", line, state);
			return false;
		}
	}
	return true;
}

static bool redraws(const struct panel *panel, const struct fb *fb)
{
	return !kms_dirty(panel, fb, NULL, 0) && glass_shows(panel, &fb->canvas);
}

static void invert(const struct fb *fb, unsigned int x, unsigned int y,
		   unsigned int width, unsigned int height)
{
	struct canvas part = canvas_view(&fb->canvas, x, y, width, height);

	canvas_invert(&part);
}

TEST(each_setting)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		const struct setting *s = &settings[i];
		struct panel panel;
		struct fb fb;

		note("%s", s->name);
		PANEL_OPEN(&panel, BOARD, s->dts);
		kms_start(&panel, &fb);
		ASSERT_EQ(s->width, panel.width);
		ASSERT_EQ(s->height, panel.height);
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		EXPECT_TRUE(state_has(&panel, s->state));
		if (strstr(s->state, "frame_hz"))
			EXPECT_EQ(sim_state_number(&panel, "frame_hz"), panel.mode.vrefresh);

		/* A row and a column, through the bytes that hold row data too */
		invert(&fb, 0, 1, s->width, 1);
		invert(&fb, s->width - 1, 0, 1, s->height);
		EXPECT_TRUE(redraws(&panel, &fb));
		fb_destroy(&panel, &fb);
		EXPECT_TRUE(panel_close(&panel));
	}
}

static const struct {
	const char *dts;
	const char *message;
} refusals[] = {
	{ OUTPUTS("left"), "hit,row-outputs" },
	{ PANEL("hit,duty = <33>;"), "hit,duty: 33" },
	{ PANEL("hit,duty = <32>;") GLASS(8, 33, 0, 0), "vactive" },
	{ OUTPUTS("33-right") GLASS(8, 34, 0, 0), "vactive" },
	{ GLASS(101, 8, 0, 0), "hactive" },
	{ OUTPUTS("65-left-right") GLASS(8, 8, 31, 0), "hback-porch" },
	{ PANEL("hit,row-pins;"), "hit,row-pins: 0 cells" },
	{ PANEL("hit,row-pins = <164 100 99>;"), "hit,row-pins: 3 cells" },
	{ PANEL("hit,row-pins = <165 101>;"), "hit,row-pins" },
	{ PANEL("hit,row-pins = <164 99>;"), "hit,row-pins: X99 is repeated or a column" },
	{ PANEL("hit,row-pins = <164 150>, <140 150>;"), "hit,row-pins: X150 is repeated" },
	{ OUTPUTS("none") PANEL("hit,row-pins = <164 100>;"), "hit,row-pins: X164" },
	{ OUTPUTS("none") PANEL("hit,reverse-commons;"), "hit,reverse-commons: not allowed" },
	{ PANEL("hit,master = <1>;"), "hit,master: 1" },
	{ PANEL("hit,stacked;"), "hit,stacked: cs-gpios gives 1" },
	{ STACKED GLASS(8, 9, 0, 0), "hit,stacked: vactive is 9" },
	{ STACKED GLASS(8, 120, 0, 6), "hit,stacked: vactive is 120 and vback-porch 6" },
	{ PANEL("clock-frequency = <199999>;"), "clock-frequency: 199999" },
	{ PANEL("clock-frequency = <625001>;"), "clock-frequency: 625001 Hz at 3000 mV" },
	{ PANEL("hit,frame-rate-hz = <151>;"), "hit,frame-rate-hz: 151" },
	{ PANEL("hit,inversion-lines = <0>;"), "hit,inversion-lines: 0" },
	{ PANEL("hit,inversion-lines = <32>;"), "hit,inversion-lines: 32" },
	{ PANEL("hit,inversion-lines = <11>;"), "11 at 1/66 duty puts DC on the glass; add" },
	{ PANEL("hit,inversion-lines = <9>;"), "9 at 1/66 duty puts DC on the glass; add" },
	{ PANEL("hit,inversion-lines = <6>; hit,inversion-eor;"), "puts DC on the glass; remove" },
	{ PANEL("hit,inversion-eor;"), "hit,inversion-eor: only allowed with" },
	{ PANEL("hit,inversion-lines = <7>; hit,inversion-half-line;"),
	  "hit,inversion-half-line: not allowed" },
	{ VOLTS(vci, 5900000) PANEL("vci-supply = <&vci>;"), "vci-supply: 5900 mV; 6000 to" },
	{ VOLTS(vci, 15100000) PANEL("vci-supply = <&vci>;"), "vci-supply: 15100 mV" },
	/* Nothing answers on the second chip select. */
	{ PANEL("cs-gpios = <&gpio 19 1>, <&gpio 22 1>;"), "chip 1 is no HD66108" },
};

TEST(each_refusal)
{
	MAY_SKIP();
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		board_apply(BOARD, refusals[i].dts);
		EXPECT_FALSE(panel_present(""))
			TH_LOG("accepted: %s", refusals[i].dts);
		EXPECT_TRUE(klog_has(refusals[i].message));
	}
	board_remove();
}

/* Without a reset line, other software may have left each chip in any state. */
TEST(any_state)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD,
		   TWO_CHIPS NO_RESET GLASS(8, 8, 96, 0) BOND("96 99 165 168", "164 157"));
	kms_start(&panel, &fb);
	for (int i = 0; i < 8; i++) {
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		ASSERT_EQ(0, kms_dpms(&panel, false));
		EXPECT_TRUE(state_has(&panel, "standby on\nchip1_standby on"));
		sim_write(&panel, "control", "scramble");
		ASSERT_EQ(0, kms_dpms(&panel, true));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* Each register costs two bytes, and selecting the RAM again one. */
TEST(registers_are_not_repeated)
{
	static const struct {
		unsigned int x, y, width, height, bytes;
		const char *state;
	} steps[] = {
		{ 8, 4, 8, 10, 2 + 2 + 1 + 10, "increment y" },
		{ 8, 14, 8, 3, 3, "increment y" },
		{ 8, 30, 8, 1, 2 + 1 + 1, "increment y" },
		{ 8, 31, 80, 1, 2 + 1 + 10, "increment x" },
		{ 88, 31, 8, 1, 1, "increment x" },
		{ 0, 31, 8, 1, 2 + 1 + 1, "increment x" },
	};
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, WRITE_ONLY);
	kms_start(&panel, &fb);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		uint64_t before = sim_stat(&panel, "bytes");

		invert(&fb, steps[i].x, steps[i].y, steps[i].width, steps[i].height);
		EXPECT_TRUE(redraws(&panel, &fb));
		EXPECT_EQ(steps[i].bytes, sim_stat(&panel, "bytes") - before);
		EXPECT_TRUE(state_has(&panel, steps[i].state));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* X96-X99 are columns, and X100, in the same byte, is the row of the last line. */
TEST(shared_byte_carries_row_data)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, GLASS(4, 65, 96, 0) BOND("96 99", "164 100"));
	kms_start(&panel, &fb);
	canvas_fill(&fb.canvas, WHITE);
	EXPECT_TRUE(redraws(&panel, &fb));
	sim_write(&panel, "trace", "\n");
	invert(&fb, 3, 64, 1, 1);
	EXPECT_TRUE(redraws(&panel, &fb));
	EXPECT_EQ(1, count_matches(sim_read(&panel, "trace"), "rs=1 data=18"));
	EXPECT_TRUE(panel_close(&panel));
}

/* The clock is virtual, so bus time is as exact as a byte count. */
TEST(frame_takes_the_busy_time)
{
	const uint64_t busy_ns = 13 * 65 * 8 * NSEC_PER_SEC / 500000;
	struct panel panel;
	struct fb fb;
	uint64_t ns;

	PANEL_OPEN(&panel, BOARD, NULL);
	kms_start(&panel, &fb);
	sleep_ms(10);
	ns = sim_stat(&panel, "bus_ns");
	canvas_invert(&fb.canvas);
	EXPECT_TRUE(redraws(&panel, &fb));
	ns = sim_stat(&panel, "bus_ns") - ns;
	note("%.3f times the busy time", (double)ns / busy_ns);
	EXPECT_LE(ns, busy_ns * 105 / 100);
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
