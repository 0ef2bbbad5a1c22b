// SPDX-License-Identifier: GPL-2.0
/* The simulated ILI9325 and its variants against their datasheets. */

#include "tests/common.h"
#include "tests/index_script.h"

#define SPI		{ .bus = SIM_SPI3 }
#define I80		{ .bus = SIM_I80 }
#define I80_16		{ .bus = SIM_I80, .width = 16 }
#define C_SPI		{ .bus = SIM_SPI3, WIRED(TEXT("sim,variant", "ili9325c")) }
#define D_SPI		{ .bus = SIM_SPI3, WIRED(TEXT("sim,variant", "ili9325d")) }
#define D_4LINE		{ .bus = SIM_SPI4, WIRED(TEXT("sim,variant", "ili9325d")) }

#define RED		0xf800
#define GREEN		0x07e0
#define BLUE		0x001f

#define ALL(...)	RUN(STEPS(__VA_ARGS__))
#define READY		WAIT_MS(50)
/* Two frames at the reset value of 70 Hz are 28571.4 us. */
#define FRAMES		WAIT_US(28572)
#define GOTO(x, y)	ALL(REG(0x20, x), REG(0x21, y), INDEX(0x22))
#define PUT(x, y, word)	ALL(GOTO(x, y), WORDS(1, word))
#define PUT_NEXT	ALL(INDEX(0x22), WORDS(1, 0))
#define AREA(x0, x1, y0, y1) \
	ALL(REG(0x50, x0), REG(0x51, x1), REG(0x52, y0), REG(0x53, y1))
#define WHOLE		AREA(0, 239, 0, 319)
#define ON		ALL(READY, RUN(fill), RUN(levels), RUN(boost), RUN(light))
#define D_ON		ALL(READY, RUN(fill), RUN(levels), REG(0x10, 0x0490), RUN(settle), \
			    RUN(light))

/* The glass's 8 x 8 dots: black, but for red, green and blue from the corner rightwards */
static const struct script_step fill[] = {
	AREA(0, 7, 0, 7), GOTO(0, 0), WORDS(1, RED), WORDS(1, GREEN), WORDS(1, BLUE),
	WORDS(61, 0), WHOLE, { }
};

/* All of GRAM, with a red first dot */
static const struct script_step fill_all[] = { PUT(0, 0, RED), WORDS(240 * 320 - 1, 0), { } };

/* From 3.0 V: DDVDH 5.4 V, VREG1OUT 4.5 V, and Vcom from -1.26 to 3.78 V */
static const struct script_step levels[] = {
	REG(0x11, 0x0221), REG(0x12, 0x008c), REG(0x13, 0x1900), REG(0x29, 0x001f),
	WAIT_MS(50), { }
};

static const struct script_step settle[] = { WAIT_MS(80), REG(0x10, 0x1490), { } };
static const struct script_step boost[] = {
	REG(0x10, 0x0490), REG(0x12, 0x009c), RUN(settle), { }
};

static const struct script_step light[] = {
	REG(0x07, 0x0001), FRAMES, REG(0x07, 0x0021), REG(0x07, 0x0023), FRAMES,
	REG(0x07, 0x0133), { }
};

static const struct script_step darken[] = {
	REG(0x07, 0x0131), FRAMES, REG(0x07, 0x0130), FRAMES, REG(0x07, 0), { }
};

static const struct script_step halt[] = { REG(0x10, 0x0480), REG(0x12, 0x008c), { } };

static const struct script_step colors[] = {
	DOT(0, 0, 0xff0000), DOT(1, 0, 0x00ff00), DOT(2, 0, 0x0000ff), DOT(0, 1, 0), { }
};

static const struct script_step round_trip[] = {
	ON, RUN(colors), STATE("display", "on"), INDEX(0x00), READS(1, 0x9325),
	INDEX(0x11), READS(1, 0x0221), PUT(5, 6, 0x1234), GOTO(5, 6), GRAM_READS(0x1234),
	RUN(darken), DOT(0, 0, 0), RUN(halt), STATE("lcd_supply", "off"), VCI(0), VCC(0), { }
};

static const struct script scripts[] = {
	/* Buses */
	{ "start byte", STEPS(RUN(round_trip), CYCLE(100, 200)), SPI },
	{ "start byte with ID 1",
	  STEPS(ON, PERIOD(0, "\x70\x00\x07"), PERIOD(0, "\x72\x00\x00"), RUN(colors)),
	  { .bus = SIM_SPI3, .id = 1 } },
	{ "8 bits", STEPS(RUN(round_trip), CYCLE(100, 300)), I80 },
	{ "16 bits", STEPS(RUN(round_trip)), I80_16 },
	{ "the C", STEPS(RUN(round_trip), CYCLE(100, 200), STATE("variant", "ili9325c")), C_SPI },
	{ "the D",
	  STEPS(D_ON, RUN(colors), CYCLE(50, 200), STATE("frame_hz", "72"), INDEX(0),
		READS(1, 0x9325)), D_SPI },
	{ "the ILI9328", STEPS(READY, INDEX(0), READS(1, 0x9328), WRONG_ID, READS(1, 0x9320)),
	  { .bus = SIM_I80, WIRED(TEXT("sim,variant", "ili9328")) } },
	{ "a proven clock", STEPS(CYCLE(20, 200)), { WIRED(PROP("sim,proven-sck-hz", 48000000)) } },
	{ "4-line",
	  STEPS(D_ON, RUN(colors), PERIOD(1, "\x29\x00\x3e"), STATE("VCM", "62"),
		GOTO(0, 0), BYTES(1, "\x07"), BYTES(1, "\xe0"), DOT(0, 0, 0x00ff00),
		BYTES(1, "\xff"), PUT(0, 0, BLUE), DOT(0, 0, 0x0000ff)), D_4LINE },
	{ "a start byte drops half a word",
	  STEPS(ON, GOTO(0, 0), BYTES(1, "\xff"), WORDS(1, BLUE), DOT(0, 0, 0x0000ff)), SPI },
	{ "four zeros restore the phase",
	  STEPS(READY, INDEX(0x29), BYTES(1, "\x00"), SYNC, REG(0x29, 5), STATE("VCM", "5"),
		BYTES(0, "\x00"), SYNC, REG(0x29, 6), STATE("VCM", "6")), I80 },

	/* Pixels */
	{ "gray is even",
	  STEPS(ON, PUT(0, 0, 0x7bef), DOT(0, 0, 0x7b7d7b), PUT(0, 0, 0x8410),
		DOT(0, 0, 0x848284)) },
	{ "18 bits in three bytes",
	  STEPS(ON, REG(0x03, 0x8030), GOTO(0, 0), BYTES(1, "\x03\xf0\x01"), DOT(0, 0, 0xff0004),
		REG(0x03, 0xc030), GOTO(0, 0), BYTES(1, "\x04\xfc\x00"), DOT(0, 0, 0x04ff00)),
	  I80 },
	{ "18 bits in two words",
	  STEPS(ON, REG(0x03, 0x8030), PUT(0, 0, 0xfc00), WORDS(1, 0x4000), DOT(0, 0, 0xff0004),
		REG(0x03, 0xc030), PUT(0, 0, 3), WORDS(1, 0xf001), DOT(0, 0, 0xff0004)), I80_16 },
	{ "18 bits on 4 lines",
	  STEPS(D_ON, REG(0x03, 0x8030), GOTO(0, 0), BYTES(1, "\x04\xfc\x00"), DOT(0, 0, 0x04ff00)),
	  D_4LINE },
	{ "the sixth bit",
	  STEPS(D_ON, REG(0x05, 1), PUT(0, 0, 0xffff), DOT(0, 0, 0xfbfffb), REG(0x05, 2),
		PUT(0, 0, 0), DOT(0, 0, 0x040004), REG(0x05, 3), PUT(0, 0, 0x0020),
		DOT(0, 0, 0x040404)), D_SPI },
	{ "a window wraps",
	  STEPS(ON, AREA(2, 6, 3, 4), GOTO(6, 3), WORDS(2, RED), WORDS(4, GREEN), WORDS(1, BLUE),
		DOT(6, 3, 0xff0000), DOT(2, 4, 0xff0000), DOT(6, 4, 0x00ff00), DOT(2, 3, 0x0000ff),
		DOT(7, 3, 0), STATE("AD", "771")) },
	{ "downwards, then leftwards",
	  STEPS(ON, REG(0x03, 0x0028), AREA(2, 6, 3, 4), GOTO(6, 3), WORDS(2, RED), WORDS(1, BLUE),
		DOT(6, 4, 0xff0000), DOT(5, 3, 0x0000ff)) },
	{ "rightwards, then upwards",
	  STEPS(ON, REG(0x03, 0x0010), AREA(2, 6, 3, 4), GOTO(6, 4), WORDS(2, RED),
		DOT(2, 3, 0xff0000)) },
	{ "ORG starts at a corner",
	  STEPS(ON, REG(0x03, 0x0080), AREA(2, 6, 3, 4), PUT(0, 0, RED), DOT(6, 4, 0xff0000)) },
	{ "resizing",
	  STEPS(ON, REG(0x04, 0x0011), AREA(0, 4, 2, 3), GOTO(0, 2), WORDS(1, RED), WORDS(1, BLUE),
		WORDS(9, GREEN), WORDS(11, BLUE), WORDS(1, RED), DOT(0, 2, 0xff0000),
		DOT(1, 2, 0x00ff00), DOT(4, 2, 0x00ff00), DOT(0, 3, 0xff0000), DOT(1, 3, 0)) },

	/* The view */
	{ "SS leaves the colours",
	  STEPS(READY, REG(0x01, 0x0100), RUN(fill_all), ON, DOT(239, 0, 0xff0000),
		DOT(237, 0, 0x0000ff)) },
	{ "BGR",
	  STEPS(READY, REG(0x03, 0x1030), ON, DOT(0, 0, 0x0000ff), GOTO(0, 0), GRAM_READS(BLUE)) },
	{ "REV and CL",
	  STEPS(ON, REG(0x61, 1), DOT(0, 0, 0x00ffff), REG(0x61, 0), PUT(0, 0, 0x83ef),
		REG(0x07, 0x013b), DOT(0, 0, 0xff0000), STATE("colors", "8")) },
	{ "gates",
	  STEPS(READY, RUN(fill_all), ON, REG(0x60, 0xa700), DOT(0, 319, 0xff0000), DOT(0, 0, 0),
		REG(0x60, 0x8102), REG(0x61, 1), DOT(0, 303, 0x00ffff), DOT(0, 304, 0),
		DOT(0, 288, 0xffffff), DOT(0, 287, 0), REG(0x60, 0x0102), DOT(0, 16, 0x00ffff)) },
	{ "odd gates first",
	  STEPS(READY, RUN(fill_all), ON, PUT(0, 160, BLUE), PUT(0, 1, GREEN), REG(0x01, 0x0400),
		DOT(0, 1, 0x0000ff), DOT(0, 2, 0x00ff00)) },
	{ "split gates",
	  STEPS(READY, REG(0x01, 0x0400), RUN(fill_all), ON, PUT(0, 160, BLUE), RUN(colors),
		DOT(0, 160, 0x0000ff)), { WIRED(FLAG("sim,split-gates")) } },
	{ "scroll",
	  STEPS(READY, RUN(fill_all), ON, REG(0x6a, 3), RUN(colors), REG(0x61, 2),
		DOT(0, 317, 0xff0000), DOT(0, 0, 0), REG(0x6a, 320), RUN(colors)) },
	{ "partial images",
	  STEPS(ON, REG(0x80, 4), REG(0x82, 1), REG(0x07, 0x1033), REG(0x61, 4),
		DOT(0, 4, 0xff0000), DOT(0, 5, 0), DOT(0, 6, 0xffffff), REG(0x83, 6),
		REG(0x07, 0x3033), DOT(0, 6, 0xff0000)) },
	{ "driven lines",
	  STEPS(ON, STATE("driven_lines", "8"), REG(0x80, 4), REG(0x82, 1), REG(0x07, 0x1033),
		STATE("driven_lines", "2"), RUN(darken), STATE("driven_lines", "0"),
		STATE("dc_mv", "0"), RUN(light), RUN(colors)) },
	{ "grounded sources outside an image",
	  STEPS(ON, REG(0x09, 0x0200), REG(0x07, 0x1033), STATE("dc_mv", "2260")) },
	{ "eight colors at run time",
	  STEPS(ON, STATE("eight_colors", "off"), REG(0x07, 0x013b), STATE("eight_colors", "on"),
		STATE("gamma_dc_mv", "0")) },
	{ "standby keeps everything",
	  STEPS(ON, RUN(darken), RUN(halt), REG(0x10, 1), STATE("standby", "on"), REG(0x10, 1),
		WAIT_MS(1), REG(0x10, 0), RUN(boost), RUN(light), RUN(colors)) },
	{ "reset",
	  STEPS(ON, REG(0x53, 9), RESET(1), WAIT_MS(1), RESET(0), DOT(0, 0, 0),
		STATE("R03", "0x0030"), STATE("R08", "0x0808"), STATE("R11", "0x0770"),
		STATE("R53", "0x013f"), STATE("R60", "0x2700"), STATE("R90", "0x0010"),
		STATE("R92", "0x0600"), READY, RUN(levels), RUN(boost), RUN(light), RUN(colors)) },
	{ "changes of the view",
	  STEPS(ON, ANY_CHANGES, RUN(fill), REG(0x29, 0x001f), CHANGES(0), PUT(0, 0, BLUE),
		CHANGES(1), REG(0x3d, 1), CHANGES(1), UPSET(18 + 17), CHANGES(1),
		DOT(1, 0, 0x82ff00)) },

	/* Figures */
	{ "voltages",
	  STEPS(ON, STATE("vci1_mv", "2700"), STATE("ddvdh_mv", "5400"), STATE("vcl_mv", "-2700"),
		STATE("vgh_mv", "13500"), STATE("vgl_mv", "-10800"), STATE("vreg1out_mv", "4500"),
		STATE("vcomh_mv", "3780"), STATE("vcoml_mv", "-1260"), REG(0x29, 0x23),
		REG(0x13, 0x1a00), STATE("vcomh_mv", "3870"), STATE("vcoml_mv", "-1260")) },
	/* All zeros: the mean of the two ladders spans 14/128 of VREG1OUT, up to 82/128 at most. */
	{ "gamma that does not mirror",
	  STEPS(ON, STATE("gamma_dc_mv", "492"), STATE("dc_mv", "622"), RUN(darken),
		STATE("dc_mv", "0")) },
	{ "gamma that mirrors",
	  STEPS(ON, REG(0x30, 0x0201), REG(0x31, 0x0403), REG(0x32, 0x0605), REG(0x35, 0x0102),
		REG(0x36, 0x0206), REG(0x37, 0x0201), REG(0x38, 0x0403), REG(0x39, 0x0605),
		REG(0x3c, 0x0201), REG(0x3d, 0x0405), STATE("gamma_dc_mv", "0"),
		STATE("dc_mv", "10"), REG(0x13, 0x1800), STATE("dc_mv", "55"),
		STATE("vcom_offset_mv", "945"),
		/* Around the sources' own centre, Vcom leaves all of the feed-through. */
		REG(0x13, 0x0f00), BROKE("vcom-limit"), REG(0x29, 0x3f),
		STATE("vcom_offset_mv", "0"), STATE("dc_mv", "1000")) },
	{ "frame rate",
	  STEPS(READY, STATE("frame_millihz", "70000"), REG(0x2b, 14), STATE("frame_hz", "112"),
		REG(0x90, 0x0110), STATE("frame_hz", "56"), REG(0x60, 0x1200),
		STATE("frame_hz", "112")) },

	/* Rules of access */
	{ "too soon after reset", STEPS(WAIT_US(49999), INDEX(0), BROKE("reset-wait")) },
	{ "no start byte", STEPS(READY, PERIOD(0, "\x60\x00\x07"), BROKE("start-byte")), SPI },
	{ "R00h written", STEPS(READY, REG(0x00, 1), BROKE("read-only")) },
	{ "RS within a word",
	  STEPS(READY, INDEX(0x29), PERIOD(1, "\x00\x01"), BROKE("framing")), I80 },
	{ "undocumented registers",
	  STEPS(READY, STATE("RE5", ""), REG(0xe5, 0x78f0), BROKE("undocumented-register"),
		STATE("RE5", "0x78f0"), PERIOD(0, "\x73\0\0\0"), BROKE("write-only")), SPI },
	{ "registers of other variants",
	  STEPS(READY, REG(0x04, 1), BROKE("undocumented-register"), REG(0x02, 0x0700),
		BROKE("reserved-bits"), REG(0x12, 0x0010), BROKE("reserved-bits"), REG(0x2b, 14),
		BROKE("reserved-value"), REG(0x92, 0), BROKE("reserved-value"), REG(0xb1, 1),
		STATE("RB1", "0x0001")), D_SPI },
	{ "fixed bits", STEPS(READY, REG(0x03, 0x0230), BROKE("reserved-bits")) },
	{ "prohibited values",
	  STEPS(READY, REG(0x11, 6), BROKE("reserved-value"), REG(0x08, 0x0102),
		BROKE("reserved-value"), REG(0x90, 15), BROKE("reserved-value"), REG(0x6a, 321),
		BROKE("reserved-value"), REG(0x51, 240), BROKE("reserved-value")) },
	{ "one-time memory", STEPS(READY, REG(0xa5, 0xaa55), BROKE("otp")) },
	{ "standby",
	  STEPS(READY, REG(0x10, 1), REG(0x29, 1), BROKE("standby-access"), PUT_NEXT,
		BROKE("standby-access"), REG(0x10, 0x0101), BROKE("standby-access"),
		STATE("VCM", "0")) },
	{ "sleep", STEPS(READY, REG(0x10, 2), REG(0x29, 1), BROKE("sleep-access")) },

	/* Rules of GRAM */
	{ "window backwards", STEPS(READY, AREA(9, 2, 0, 9), PUT(5, 5, 0), BROKE("window-range")) },
	{ "window too narrow",
	  STEPS(READY, AREA(0, 4, 0, 1), PUT(0, 0, 0), REG(0x51, 3), PUT(0, 0, 0),
		BROKE("window-size"), AREA(0, 4, 0, 0), PUT(0, 0, 0), BROKE("window-size")) },
	{ "window too narrow for the D",
	  STEPS(READY, AREA(0, 1, 0, 1), PUT(0, 0, 0), REG(0x51, 0), PUT(0, 0, 0),
		BROKE("window-size")), D_SPI },
	{ "address outside",
	  STEPS(READY, PUT(240, 0, 0), BROKE("address-range"), AREA(0, 9, 1, 9), PUT(0, 0, 0),
		BROKE("address-range")) },
	{ "column alone",
	  STEPS(ON, GOTO(0, 0), REG(0x20, 1), PUT_NEXT, BROKE("address-order"), DOT(0, 0, 0)) },
	{ "ORG",
	  STEPS(ON, REG(0x03, 0x00b0), PUT(1, 0, 0), BROKE("origin"), GOTO(0, 0), GRAM_READS(0),
		BROKE("origin")) },
	{ "two pixels read",
	  STEPS(ON, GOTO(0, 0), GRAM_READS(RED), READS(1, RED), BROKE("read-increment")), I80 },
	{ "two pixels read in turn",
	  STEPS(ON, GOTO(0, 0), GRAM_READS(RED), GRAM_READS(RED), BROKE("read-increment")), SPI },
	{ "a write after a read",
	  STEPS(ON, GOTO(0, 0), GRAM_READS(RED), WORDS(1, 0), BROKE("read-increment")) },
	{ "RGB interface",
	  STEPS(ON, REG(0x0c, 0x0100), PUT(0, 0, 0), BROKE("external-interface"), RUN(colors),
		REG(0x0c, 0x0020), BROKE("external-interface"), DOT(0, 0, 0)) },
	{ "unwritten GRAM",
	  STEPS(READY, RUN(levels), RUN(boost), RUN(light), BROKE("noise-shown")) },
	{ "SS changed", STEPS(READY, RUN(fill_all), ON, REG(0x01, 0x0100), BROKE("noise-shown")) },
	{ "BGR changed", STEPS(ON, REG(0x03, 0x1030), BROKE("noise-shown")) },
	{ "noise by scroll", STEPS(ON, REG(0x61, 2), REG(0x6a, 1), BROKE("noise-shown")) },

	/* Rules of order */
	{ "pumps before the levels", STEPS(READY, REG(0x10, 0x0490), BROKE("levels-late")) },
	{ "levels as the pumps start",
	  STEPS(READY, RUN(levels), REG(0x10, 0x0490), WAIT_US(79999), REG(0x29, 1),
		BROKE("levels-late")) },
	{ "pumps early",
	  STEPS(READY, RUN(levels), REG(0x29, 1), WAIT_US(49999), REG(0x10, 0x0490),
		BROKE("power-wait")) },
	{ "PON early", STEPS(READY, REG(0x12, 0x009c), BROKE("power-wait")) },
	{ "SAP with the pumps",
	  STEPS(READY, RUN(levels), REG(0x10, 0x1490), BROKE("source-early")) },
	{ "SAP soon after PON",
	  STEPS(READY, RUN(levels), REG(0x10, 0x0490), WAIT_US(1), REG(0x12, 0x009c),
		WAIT_US(79999), REG(0x10, 0x1490), BROKE("source-early")) },
	{ "pumps without Vci",
	  STEPS(READY, RUN(levels), VCI(0), REG(0x10, 0x0490), BROKE("power-order")) },
	{ "display without a supply", STEPS(READY, REG(0x07, 1), BROKE("power-order")) },
	{ "display without SAP",
	  STEPS(ON, REG(0x10, 0x0490), BROKE("power-order"), DOT(0, 0, 0)) },
	{ "display soon after a pump",
	  STEPS(ON, RUN(darken), REG(0x11, 0x0721), REG(0x11, 0x0221), REG(0x07, 1),
		BROKE("power-wait")) },
	{ "display without PON",
	  STEPS(READY, RUN(fill), RUN(levels), REG(0x10, 0x0490), RUN(settle), REG(0x07, 1),
		BROKE("vgl-off")) },
	{ "display on at once",
	  STEPS(ON, RUN(darken), REG(0x07, 0x0133), BROKE("display-order"), RUN(colors),
		REG(0x07, 0), BROKE("display-order")) },
	{ "steps early",
	  STEPS(ON, REG(0x07, 0x31), WAIT_US(28571), REG(0x07, 0x30), BROKE("display-wait"),
		REG(0x07, 0), BROKE("display-wait"), REG(0x07, 1), REG(0x07, 0x21),
		BROKE("display-wait"), REG(0x07, 0x23), REG(0x07, 0x33), BROKE("display-wait")) },
	{ "supply stopped first", STEPS(ON, REG(0x10, 0), BROKE("power-order"), DOT(0, 0, 0)) },
	{ "standby with the pumps",
	  STEPS(ON, RUN(darken), REG(0x10, 0x1491), BROKE("power-order")) },
	{ "Vcc cut", STEPS(ON, RUN(darken), VCC(0), BROKE("supply-cut")) },
	{ "Vci cut", STEPS(ON, VCI(0), BROKE("supply-cut"), DOT(0, 0, 0)) },
	{ "Vci off first", STEPS(VCI(0), WAIT_MS(2), VCC(0), BROKE("supply-order")) },
	{ "Vci on last",
	  STEPS(VCI(0), VCC(0), VCC(1), WAIT_MS(2), VCI(1), BROKE("supply-order")) },

	/* Limits */
	{ "IOVcc", STEPS(BROKE("supply-limit")), { .vcc_uv = 3400000 } },
	{ "Vci", STEPS(READY, REG(0x11, 0x0225), REG(0x12, 0x0088), WAIT_MS(50), REG(0x10, 0x0690),
		       BROKE("supply-limit")), { .vci_uv = 3400000 } },
	{ "DDVDH high",
	  STEPS(ON, REG(0x10, 0x1790), REG(0x11, 0x0227), BROKE("ddvdh-limit"), REG(0x11, 0x0227),
		STATE("ddvdh_mv", "6600")), { .vci_uv = 3300000 } },
	{ "DDVDH low",
	  STEPS(ON, REG(0x12, 0x0098), REG(0x11, 0x0224), REG(0x11, 0x0225),
		BROKE("ddvdh-limit")) },
	{ "VGH", STEPS(ON, REG(0x10, 0x1190), BROKE("vgh-limit")) },
	{ "VGL", STEPS(ON, REG(0x10, 0x1390), BROKE("vgl-limit")) },
	{ "the D's gates",
	  STEPS(D_ON, REG(0x10, 0x1090), REG(0x11, 0x0220), BROKE("gate-swing-limit")), D_SPI },
	{ "VREG1OUT", STEPS(ON, REG(0x12, 0x0093), BROKE("vreg1out-limit")) },
	{ "VCOML above -1 V", STEPS(ON, REG(0x29, 0x2a), REG(0x29, 0x2b), BROKE("vcom-limit")) },
	{ "the C's VCOML", STEPS(D_ON, REG(0x29, 0x2b), BROKE("vcom-limit")), C_SPI },
	{ "the D's VCOML above 0",
	  STEPS(D_ON, REG(0x29, 0x3f), REG(0x13, 0x0f00), REG(0x13, 0x0e00), BROKE("vcom-limit")),
	  D_SPI },
	{ "VCOML near VCL", STEPS(ON, REG(0x29, 0), REG(0x13, 0x1f00), BROKE("vcom-limit")) },
	{ "VCOMH low", STEPS(ON, REG(0x29, 0), REG(0x12, 0x0098), BROKE("vcom-limit")) },
	{ "Vcom's swing", STEPS(ON, REG(0x12, 0x0091), REG(0x13, 0x1e00), BROKE("vcom-limit")) },
	{ "pump rates", STEPS(ON, REG(0x11, 0x0241), REG(0x11, 0x0251), BROKE("pump-rate")) },
	{ "inversion", STEPS(ON, REG(0x02, 0x0700), REG(0x02, 0x0600), BROKE("inversion")) },
	{ "porches", STEPS(ON, REG(0x08, 0x0809), BROKE("porch")) },
	{ "frame marker", STEPS(ON, REG(0x0d, 336), REG(0x0d, 337), BROKE("reserved-value")) },
	{ "past the last gate", STEPS(ON, REG(0x60, 0x2701), BROKE("gate-range")) },
	{ "scroll on fewer lines",
	  STEPS(READY, RUN(fill_all), ON, REG(0x60, 0x2600), REG(0x61, 2), REG(0x6a, 1),
		BROKE("scroll-range")) },
	{ "partial image over the base", STEPS(ON, REG(0x07, 0x1133), BROKE("partial-image")) },
	{ "partial images overlap", STEPS(ON, REG(0x07, 0x3033), BROKE("partial-image")) },
};

KUNIT_ARRAY_PARAM_DESC(script, scripts, name);

static void ili9325_script(struct kunit *test)
{
	const struct script *script = test->param_value;

	script_run(test, sim_rig_start_small(test, "ili9325", script->rig), script->steps);
}

static const struct script_step read_mode[] = {
	READY, PUT(1, 2, 0x1234), GOTO(1, 2), REG(0x66, 1), INDEX(0), { }
};

static const struct script_step write_mode[] = {
	REG(0x29, 1), STATE("VCM", "0"), REG(0x66, 0), REG(0x29, 1), STATE("VCM", "1"), { }
};

/* RS stays high through a read, which the scripts' start-byte reads cannot express. */
static void ili9325_reads_on_4_lines(struct kunit *test)
{
	struct sim_chip *chip = sim_rig_start_small(test, "ili9325", (struct sim_rig)D_4LINE);
	const struct sim_model *model = chip->model;
	unsigned int i;

	script_run(test, chip, read_mode);
	KUNIT_EXPECT_GE(test, model->serial(chip, true, 0), 0);
	KUNIT_EXPECT_EQ(test, model->serial(chip, true, 0), 0x93);
	KUNIT_EXPECT_EQ(test, model->serial(chip, true, 0), 0x25);

	KUNIT_EXPECT_EQ(test, model->serial(chip, false, 0x22), -1);
	for (i = 0; i < 5; i++)
		model->serial(chip, true, 0);
	KUNIT_EXPECT_EQ(test, model->serial(chip, true, 0), 0x12);
	KUNIT_EXPECT_EQ(test, model->serial(chip, true, 0), 0x34);

	script_run(test, chip, write_mode);
}

static const struct script_step recover[] = {
	SCRAMBLE, SYNC, REG(0x10, 0), REG(0x07, 0), REG(0x01, 0), REG(0x02, 0), REG(0x03, 0x0030),
	REG(0x04, 0), REG(0x08, 0x0808), REG(0x0c, 0), REG(0x0d, 0), REG(0x2b, 11),
	REG(0x60, 0x2700), REG(0x61, 0), REG(0x90, 0x0010), ON, RUN(colors), { }
};

static void ili9325_recovers_without_reset(struct kunit *test)
{
	struct sim_chip *chip = sim_rig_start_small(test, "ili9325", (struct sim_rig)I80);
	unsigned int i;

	for (i = 0; i < 32; i++)
		script_run(test, chip, recover);
}

static void ili9325_refuses_straps(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "ili9325", SIM_SPI4 }, { "ili9325", SIM_M68 }, { "ili9325", SIM_I80, 4 },
		{ "ili9325", SIM_SPI3, WIRED(TEXT("sim,variant", "ili9320")) },
		{ "ili9325", SIM_I80, WIRED(PROP("sim,proven-sck-hz", 48000000)) },
	};

	sim_expect_refused(test, rigs, ARRAY_SIZE(rigs));
}

static void ili9325_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "ili9325", SIM_SPI3 }, { "ili9325", SIM_I80 }, { "ili9325", SIM_I80, 16 },
		{ "ili9325", SIM_SPI4, WIRED(TEXT("sim,variant", "ili9325d")) },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case ili9325_cases[] = {
	KUNIT_CASE_PARAM(ili9325_script, script_gen_params),
	KUNIT_CASE(ili9325_reads_on_4_lines),
	KUNIT_CASE(ili9325_recovers_without_reset),
	KUNIT_CASE(ili9325_refuses_straps),
	KUNIT_CASE(ili9325_takes_garbage),
	{ }
};

static struct kunit_suite ili9325_suite = {
	.name = "gram-sim-ili9325",
	.test_cases = ili9325_cases,
};

kunit_test_suite(ili9325_suite);
