// SPDX-License-Identifier: GPL-2.0
/* The simulated HD66770: what it shows, and that it reports each rule when broken. */

#include "tests/common.h"
#include "tests/index_script.h"

/* At the slowest clock, 100 kHz, a transfer takes 180 us and two frames 58.88 ms. */
#define T(group)	REG(0x0a, 0x0100 + (group))
#define VCOM(value)	RUN(STEPS(REG(0x0e, value), T(0), WAIT_MS(1), T(2), WAIT_MS(1)))
#define TWO_FRAMES	WAIT_US(58880)
#define I80		{ .bus = SIM_I80 }
#define I80_16		{ .bus = SIM_I80, .width = 16 }

static const struct script_step load[] = {
	REG(0x01, 0x0015), REG(0x02, 0x0700), REG(0x03, 0x0804), REG(0x04, 0x8000),
	REG(0x05, 0x0030), REG(0x0b, 0x4000), REG(0x0c, 0x0002), REG(0x0d, 0x0002),
	REG(0x0e, 0x2b0f), REG(0x0f, 0), REG(0x14, 0xaf00), REG(0x20, 0),
	REG(0x30, 0), REG(0x31, 0), REG(0x32, 0), REG(0x33, 0), REG(0x34, 0x0007),
	REG(0x35, 0), REG(0x36, 0x0707), REG(0x37, 0x0003), REG(0x3f, 0), { }
};

/* The negative ladder to the positive one's zeros */
static const struct script_step mirror[] = {
	REG(0x34, 0x0707), REG(0x35, 0x0707), REG(0x36, 0x0707), REG(0x37, 0), { }
};

static const struct script_step loaded[] = { WAIT_MS(50), RUN(load), { } };

static const struct script_step forward[] = {
	T(0), WAIT_MS(100), T(1), WAIT_MS(100), T(2), WAIT_MS(100), T(6), WAIT_MS(100),
	T(7), WAIT_MS(100), { }
};

static const struct script_step boost[] = {
	RUN(forward), WAIT_MS(100), REG(0x0d, 0x0012), T(1), WAIT_MS(400), { }
};

/* Blue on the small glass */
static const struct script_step fill[] = {
	WINDOW(0x0700, 0x0700), AT(0), WORDS(64, 0x001f), WINDOW(0x8300, 0xaf00), { }
};

static const struct script_step powered[] = { RUN(loaded), RUN(boost), RUN(fill), { } };

static const struct script_step scan[] = {
	REG(0x07, 0x01), TWO_FRAMES, REG(0x07, 0x21), T(0), TWO_FRAMES, { }
};

static const struct script_step light[] = {
	RUN(scan), REG(0x07, 0x23), TWO_FRAMES, REG(0x07, 0x33), { }
};

/* Up to the step that turns the sources on */
static const struct script_step light_eight[] = {
	REG(0x07, 0x09), TWO_FRAMES, REG(0x07, 0x29), T(0), TWO_FRAMES, REG(0x07, 0x2b), { }
};

static const struct script_step on[] = { RUN(powered), RUN(light), { } };

/* With all of GRAM blue */
static const struct script_step on_filled[] = {
	RUN(powered), AT(0), WORDS(132 * 176, 0x001f), RUN(light), { }
};

static const struct script_step darken[] = {
	REG(0x07, 0x32), TWO_FRAMES, REG(0x07, 0x22), TWO_FRAMES, REG(0x07, 0), T(0), { }
};

static const struct script_step off[] = {
	RUN(darken), WAIT_MS(50), REG(0x03, 0), T(0), { }
};

static const struct script_step standby[] = { WAIT_MS(10), REG(0x03, 1), { } };
static const struct script_step wake[] = { REG(0x00, 1), WAIT_MS(10), REG(0x03, 0), { } };

static const struct script_step life[] = {
	WAIT_MS(10), INDEX(0x00), READS(1, 0x0770), REG(0x00, 1), DOT(0, 0, 0), RUN(on),
	STATE("display", "on"), STATE("duty", "1/176"), STATE("frame_millihz", "33967"),
	STATE("VCM", "15"), STATE("PKN4", "7"), STATE("pending_transfers", "0"),
	PIXEL(0x0000, 0xf800), WORDS(1, 0x07e0), WORDS(1, 0x8410), PIXEL(0xaf83, 0xffff),
	DOT(0, 0, 0xff0000), DOT(1, 0, 0x00ff00), DOT(2, 0, 0x848284), DOT(3, 0, 0x0000ff),
	DOT(131, 175, 0xffffff), AT(0x0002), GRAM_READS(0x8410),
	T(2), READS(1, 0x0102), WAIT_US(180), READS(1, 0x0002),
	RUN(off), DOT(0, 0, 0), WAIT_MS(50), REG(0x03, 1), STATE("standby", "on"),
	RUN(wake), RUN(load), T(1), WAIT_MS(1), RUN(boost), RUN(fill), RUN(light),
	DOT(0, 0, 0x0000ff),
	RUN(off), WAIT_MS(50), VCC(false), { }
};

static const struct script scripts[] = {
	{ "spi", life },
	{ "spi with ID 1", life, { .id = 1 } },
	{ "i80-8", life, I80 },
	{ "i80-16", life, I80_16 },

	/* The bus */
	{ "timing", STEPS(WAIT_MS(10), CYCLE(250, 500), REG(0x05, 0x0230), CYCLE(250, 500),
			  INDEX(0x22), CYCLE(100, 500), BYTES(0, "\0"), CYCLE(250, 500)), I80 },
	{ "timing at 1.8 V",
	  STEPS(WAIT_MS(10), CYCLE(600, 800), REG(0x05, 0x0230), INDEX(0x22), CYCLE(200, 800)),
	  { .bus = SIM_M68, .vcc_uv = 1800000 } },
	{ "serial timing", STEPS(CYCLE(100, 150)) },
	{ "serial timing at 1.8 V", STEPS(CYCLE(100, 250)), { .vcc_uv = 1800000 } },
	{ "wrong device code", STEPS(WAIT_MS(10), WRONG_ID, READS(1, 0x0766)) },
	/* 2227.64 ms are 13922 lines of 160 us, or 79 frames and 18 lines. */
	{ "status", STEPS(RUN(on), READS(0, 0x1200), WAIT_US(160), READS(0, 0x1300)) },
	{ "status in sleep",
	  STEPS(RUN(on), REG(0x03, 0x0806), READS(0, 0), WAIT_US(160), READS(0, 0)) },
	{ "the other ID",
	  STEPS(WAIT_MS(10), INDEX(0x11), PERIOD(0, "\x76\x00\x05"), STATE("VL", "0")) },
	{ "half a serial word is dropped",
	  STEPS(RUN(on), AT(0), BYTES(1, "\xf8\x00\xff"), WORDS(1, 0x07e0),
		DOT(0, 0, 0xff0000), DOT(1, 0, 0x00ff00)) },
	{ "half a parallel word shifts the rest",
	  STEPS(RUN(on), AT(0), BYTES(1, "\xf8"), WORDS(1, 0x00ff), DOT(0, 0, 0xff0000),
		SYNC, PIXEL(1, 0x07e0), DOT(1, 0, 0x00ff00), DOT(2, 0, 0x0000ff)), I80 },
	{ "resynchronising after zeros",
	  STEPS(WAIT_MS(10), BYTES(0, "\0"), SYNC, REG(0x11, 5), STATE("VL", "5"),
		INDEX(0), SYNC, INDEX(0), READS(1, 0x0770), SYNC, SYNC, REG(0x11, 6),
		STATE("VL", "6")), I80 },
	{ "an index byte ends half a word of data",
	  STEPS(WAIT_MS(10), INDEX(0x06), BYTES(1, "\x12"), BYTES(0, "\x11"), STATE("CP", "0"),
		WORDS(1, 5), STATE("VL", "5")), I80 },
	{ "one-byte index",
	  STEPS(WAIT_MS(10), BYTES(0, "\x11"), BYTES(1, "\0"), BROKE("framing")), I80 },
	{ "no start byte", STEPS(WAIT_MS(10), PERIOD(0, "\x00\x11"), BROKE("start-byte")) },
	{ "reading R01h",
	  STEPS(WAIT_MS(10), INDEX(0x01), PERIOD(0, "\x73\0\0"), BROKE("write-only")) },

	/* Addressing */
	{ "window",
	  STEPS(RUN(on), WINDOW(0x0201, 0x0403), AT(0x0301), WORDS(2, 0xf800), WORDS(2, 0x07e0),
		WORDS(1, 0xffff), DOT(1, 3, 0xffffff), DOT(2, 3, 0xff0000), DOT(3, 3, 0x0000ff),
		DOT(1, 4, 0x00ff00), DOT(1, 5, 0x0000ff)) },
	{ "vertical and decrementing",
	  STEPS(RUN(on), REG(0x05, 0x0008), WINDOW(0x0201, 0x0403), AT(0x0402),
		WORDS(2, 0xf800), WORDS(1, 0x07e0), DOT(2, 3, 0xff0000), DOT(1, 4, 0x00ff00),
		DOT(1, 3, 0x0000ff)) },
	{ "high-speed groups and dummies",
	  STEPS(RUN(on), REG(0x05, 0x0230), WINDOW(0x0602, 0x0100), AT(0), WORDS(11, 0xf800),
		DOT(1, 0, 0x0000ff), DOT(2, 0, 0xff0000), DOT(6, 0, 0xff0000),
		DOT(7, 0, 0x0000ff), DOT(2, 1, 0x0000ff), WORDS(1, 0x07e0),
		DOT(2, 1, 0xff0000), DOT(3, 1, 0x00ff00)) },
	{ "an index drops an unfinished group",
	  STEPS(RUN(on), REG(0x05, 0x0230), AT(0), WORDS(3, 0xf800), AT(0), WORDS(1, 0xf800),
		DOT(0, 0, 0x0000ff)) },
	{ "write mask",
	  STEPS(RUN(on), REG(0x20, 0x07ff), PIXEL(0, 0xffe0), DOT(0, 0, 0xff00ff)) },
	{ "logical operations",
	  STEPS(RUN(on), REG(0x05, 0x31), AT(0), GRAM_READS(0x001f), WORDS(1, 0xf800),
		DOT(0, 0, 0xff00ff), REG(0x05, 0x32), AT(1), GRAM_READS(0x001f), WORDS(1, 0xf810),
		DOT(1, 0, 0x000084), REG(0x05, 0x33), AT(2), GRAM_READS(0x001f), WORDS(1, 0xffff),
		DOT(2, 0, 0xffff00)) },
	{ "comparing GRAM",
	  STEPS(RUN(on), REG(0x06, 0x001f), REG(0x05, 0x34), AT(0), GRAM_READS(0x001f),
		WORDS(1, 0), DOT(0, 0, 0), REG(0x05, 0x35), AT(1), GRAM_READS(0x001f),
		WORDS(1, 0), DOT(1, 0, 0x0000ff)) },
	{ "address past GRAM", STEPS(WAIT_MS(10), REG(0x21, 0x0084), BROKE("address-range")) },
	{ "window backwards", STEPS(WAIT_MS(10), REG(0x17, 0x0102), BROKE("address-range")) },
	{ "address outside the window",
	  STEPS(WAIT_MS(10), REG(0x16, 0x0201), PIXEL(0, 0), BROKE("address-range")) },
	{ "no address after the window",
	  STEPS(WAIT_MS(10), REG(0x16, 0x0700), REG(0x22, 0), BROKE("address-unset")) },
	{ "no address after HWM",
	  STEPS(WAIT_MS(10), REG(0x05, 0x0230), REG(0x22, 0), BROKE("address-unset")) },
	{ "high-speed limits",
	  STEPS(WAIT_MS(10), REG(0x05, 0x0230), PIXEL(1, 0), BROKE("hwm"),
		PERIOD(0, "\x73"), BROKE("hwm"), REG(0x05, 0x0236), PIXEL(0, 0), BROKE("hwm"),
		REG(0x05, 0x0230), REG(0x16, 0x0200), PIXEL(0, 0), BROKE("hwm")) },
	{ "index after a high-speed write",
	  STEPS(WAIT_MS(10), REG(0x05, 0x0230), AT(0), WORDS(4, 0), WAIT_NS(250), AT(0),
		WORDS(4, 0), WAIT_NS(249), INDEX(0x21), BROKE("hwm-wait")), I80_16 },

	/* The picture */
	{ "SS mirrors and swaps red and blue",
	  STEPS(RUN(powered), REG(0x01, 0x0115), WINDOW(0x837c, 0x0700), AT(0x007c),
		WORDS(63, 0), WORDS(1, 0xf800), RUN(light), DOT(0, 7, 0x0000ff), DOT(1, 7, 0)) },
	{ "GS acts once forwarded",
	  STEPS(RUN(on_filled), PIXEL(0, 0xf800), REG(0x01, 0x0215), DOT(0, 0, 0xff0000), T(6),
		DOT(0, 175, 0xff0000), DOT(0, 0, 0x0000ff), STATE("first_gate", "228")) },
	{ "gate start",
	  STEPS(RUN(on), REG(0x0f, 1), T(6), DOT(0, 7, 0), DOT(0, 8, 0x0000ff),
		STATE("first_gate", "9")) },
	{ "glass from G9",
	  STEPS(RUN(loaded), REG(0x0f, 1), RUN(boost), RUN(fill), RUN(light),
		PIXEL(0, 0xf800), DOT(0, 0, 0xff0000)), { WIRED(PROP("sim,first-gate", 9)) } },
	{ "scroll",
	  STEPS(RUN(on), PIXEL(0, 0xf800), AT(0xaf00), WORDS(8, 0xffff), REG(0x11, 175),
		DOT(0, 0, 0xff0000), REG(0x07, 0x0233), DOT(0, 0, 0xffffff),
		DOT(0, 1, 0xff0000)) },
	{ "two screens",
	  STEPS(RUN(on), PIXEL(0x0500, 0xf800), REG(0x14, 0x0100), REG(0x15, 0x0604),
		DOT(0, 5, 0), REG(0x11, 1), REG(0x07, 0x0533), DOT(0, 1, 0x0000ff), DOT(0, 2, 0),
		DOT(0, 4, 0xff0000), DOT(0, 7, 0)) },
	{ "reverse", STEPS(RUN(on), REG(0x07, 0x37), DOT(0, 0, 0xffff00)) },
	{ "interlace and frame rate",
	  STEPS(RUN(on), STATE("frame_hz", "60"), REG(0x02, 0x0f00), T(7), STATE("fields", "3"),
		REG(0x0b, 0x0104), STATE("frame_millihz", "23046")), { .osc_hz = 177000 } },
	{ "eight colors",
	  STEPS(RUN(on), STATE("eight_colors", "off"), RUN(darken), WAIT_MS(1), RUN(light_eight),
		REG(0x07, 0x3b), STATE("colors", "8"), STATE("eight_colors", "on"),
		PIXEL(0, 0x8000), BROKE("eight-color"), DOT(0, 0, 0xff0000)) },
	{ "eight colors over mid-tones",
	  STEPS(RUN(powered), PIXEL(0, 0x8000), RUN(light_eight), BROKE("eight-color")) },
	{ "mid-tones outside the screen",
	  STEPS(RUN(powered), PIXEL(0x0400, 0x8000), REG(0x14, 0x0300), RUN(light_eight),
		PIXEL(0x0500, 0x8000), REG(0x14, 0x0400), BROKE("eight-color")) },
	{ "mid-tones scrolled in",
	  STEPS(RUN(powered), PIXEL(0x0400, 0x8000), REG(0x14, 0x0300), RUN(light_eight),
		REG(0x07, 0x022b), REG(0x11, 1), BROKE("eight-color")) },
	{ "colors under the display", STEPS(RUN(on), REG(0x07, 0x3b), BROKE("color-wait")) },
	{ "colors in time",
	  STEPS(RUN(powered), RUN(scan), REG(0x07, 0x29), WAIT_MS(40), REG(0x07, 0x2b)) },
	{ "colors too late",
	  STEPS(RUN(powered), RUN(scan), REG(0x07, 0x29), WAIT_US(39999), REG(0x07, 0x2b),
		BROKE("color-wait")) },
	{ "partial display",
	  STEPS(RUN(on), STATE("driven_lines", "8"), REG(0x14, 0x0402), TWO_FRAMES,
		REG(0x07, 0x0833), STATE("driven_lines", "3"), DOT(0, 1, 0), REG(0x14, 0x0502),
		REG(0x14, 0x0503), BROKE("partial-wait")) },
	{ "gates stopped too soon",
	  STEPS(RUN(on), REG(0x14, 0x0402), WAIT_US(58879), REG(0x07, 0x0833),
		BROKE("partial-wait")) },
	{ "off and on again",
	  STEPS(RUN(on), RUN(darken), STATE("dc_mv", "0"), STATE("driven_lines", "0"),
		WAIT_MS(1000), RUN(light), DOT(0, 0, 0x0000ff)) },
	{ "noise at display on", STEPS(RUN(loaded), RUN(boost), RUN(light), BROKE("noise-shown")) },
	{ "noise scrolled in",
	  STEPS(RUN(on), REG(0x07, 0x0233), REG(0x11, 1), BROKE("noise-shown")) },
	{ "noise after SS", STEPS(RUN(on), REG(0x01, 0x0115), BROKE("noise-shown")) },
	{ "upset",
	  STEPS(RUN(on), ANY_CHANGES, UPSET(16 * 133 + 15), DOT(1, 1, 0x8400ff), CHANGES(1)) },
	{ "changes",
	  STEPS(RUN(on), ANY_CHANGES, RUN(fill), REG(0x05, 0x0038), REG(0x07, 0x33), T(1),
		WAIT_MS(1), CHANGES(0), PIXEL(0, 0), CHANGES(1), REG(0x0e, 0x2b0e), T(2),
		CHANGES(2), RESET(true), CHANGES(1)) },

	/* DC */
	{ "the MS7290CP01's gamma", STEPS(RUN(on), STATE("gamma_dc_permille", "25")) },
	{ "the gamma of a reset",
	  STEPS(STATE("gamma_dc_permille", "109"), STATE("dc_mv", "0")) },
	{ "ladders that do not mirror",
	  STEPS(RUN(powered), REG(0x34, 0), REG(0x36, 0), REG(0x37, 0), REG(0x07, 0x01), TWO_FRAMES,
		REG(0x07, 0x21), T(0), TWO_FRAMES, REG(0x07, 0x23), BROKE("dc-gamma"),
		REG(0x07, 0x2b), BROKE("color-wait"), STATE("gamma_dc_permille", "0")) },
	{ "amplitudes apart",
	  STEPS(RUN(powered), RUN(mirror), RUN(light), REG(0x04, 0x800f),
		STATE("gamma_dc_permille", "49"), REG(0x04, 0x8010), BROKE("dc-gamma")) },
	{ "mirrored gamma",
	  STEPS(RUN(powered), REG(0x30, 0x0201), REG(0x31, 0x0403), REG(0x32, 0x0605),
		REG(0x33, 0x0502), REG(0x34, 0x0201), REG(0x35, 0x0403), REG(0x36, 0x0605),
		REG(0x37, 0x0205), REG(0x04, 0x8909), RUN(light), STATE("gamma_dc_permille", "0"),
		STATE("dc_mv", "0"), REG(0x04, 0x8009), STATE("gamma_dc_permille", "26")) },
	{ "Vcom off centre",
	  STEPS(RUN(powered), RUN(mirror), RUN(light), STATE("source_centre_permille", "531"),
		VCOM(0x001e), STATE("vcom_centre_permille", "490"), STATE("dc_mv", "794"),
		VCOM(0x2a1e), STATE("vcom_centre_permille", "530"), STATE("dc_mv", "994"),
		VCOM(0x2a14), STATE("vcom_centre_permille", "330"), STATE("dc_mv", "6"),
		REG(0x3f, 1), STATE("source_centre_permille", "500")) },

	/* Values */
	{ "disabled values",
	  STEPS(WAIT_MS(10), REG(0x01, 0), BROKE("reserved-value"),
		REG(0x01, 22), BROKE("reserved-value"), REG(0x02, 0x0800), BROKE("reserved-value"),
		REG(0x03, 0x3000), BROKE("reserved-value"), REG(0x07, 0x0600),
		BROKE("reserved-value"), T(3), BROKE("reserved-value"), REG(0x0f, 28),
		BROKE("reserved-value"), REG(0x11, 176), BROKE("reserved-value"),
		REG(0x14, 0xb000), BROKE("reserved-value"), REG(0x16, 0x8400),
		BROKE("reserved-value"), REG(0x00, 0), BROKE("reserved-value")) },
	{ "fixed bits", STEPS(WAIT_MS(10), REG(0x05, 0x4030), BROKE("reserved-bits")) },
	{ "missing and test registers",
	  STEPS(WAIT_MS(10), REG(0x08, 0), BROKE("reserved-register"), INDEX(0x40),
		BROKE("reserved-register")) },
	{ "screen backwards", STEPS(RUN(on), REG(0x14, 0x0102), BROKE("screen-range")) },
	{ "screens overlap",
	  STEPS(RUN(on), REG(0x15, 0xaf08), REG(0x07, 0x0133), BROKE("screen-range")) },
	{ "screen past NL", STEPS(RUN(on), REG(0x01, 0x0014), BROKE("screen-range")) },
	{ "scan past the gates", STEPS(RUN(on), REG(0x0f, 7), REG(0x0f, 8), BROKE("gate-range")) },
	{ "n-line inversion without EOR",
	  STEPS(RUN(powered), RUN(mirror), RUN(light), REG(0x02, 0x0600), BROKE("dc-bias"),
		STATE("dc_mv", "4669")) },
	{ "Vcc", STEPS(BROKE("voltage")), { .vcc_uv = 3400000 } },
	{ "Vci", STEPS(RUN(loaded), T(0), BROKE("voltage")), { .vci_uv = 3400000 } },
	{ "clock", STEPS(BROKE("oscillator-rate")), { .osc_hz = 601000 } },

	/* Power on */
	{ "early after reset", STEPS(WAIT_US(9999), INDEX(0), BROKE("oscillator-wait")) },
	{ "early after R00h",
	  STEPS(WAIT_MS(10), REG(0x00, 1), WAIT_US(9999), INDEX(0), BROKE("oscillator-wait")) },
	{ "early supply", STEPS(WAIT_MS(49), RUN(load), T(0), BROKE("power-wait")) },
	{ "no Vci", STEPS(RUN(loaded), VCI(false), T(0), BROKE("power-order")) },
	{ "PON first",
	  STEPS(RUN(loaded), REG(0x0d, 0x0012), T(1), WAIT_MS(1), RUN(forward), RUN(fill),
		RUN(light), DOT(0, 0, 0x0000ff)) },
	{ "early display after PON first",
	  STEPS(RUN(loaded), REG(0x0d, 0x0012), T(1), WAIT_MS(1), T(0), WAIT_MS(399),
		REG(0x07, 0x01), BROKE("power-wait")) },
	{ "the MS7290CP01's unblank: PON left set, and DTE at once",
	  STEPS(RUN(on), RUN(off), WAIT_MS(50), RUN(load), RUN(boost), REG(0x07, 0x01), TWO_FRAMES,
		REG(0x07, 0x21), T(0), TWO_FRAMES, REG(0x07, 0x23), REG(0x07, 0x33),
		DOT(0, 0, 0x0000ff)) },
	{ "early group", STEPS(RUN(loaded), T(0), WAIT_MS(99), T(1), BROKE("power-wait")) },
	{ "early PON",
	  STEPS(RUN(loaded), RUN(forward), WAIT_MS(99), REG(0x0d, 0x12), T(1),
		BROKE("power-wait")) },
	{ "PON before the other groups",
	  STEPS(RUN(loaded), T(0), WAIT_MS(200), REG(0x0d, 0x12), T(1), BROKE("not-forwarded")) },
	{ "early display",
	  STEPS(RUN(loaded), RUN(forward), WAIT_MS(100), REG(0x0d, 0x12), T(1), WAIT_MS(399),
		REG(0x07, 0x01), BROKE("power-wait")) },
	{ "display without PON",
	  STEPS(RUN(loaded), RUN(forward), REG(0x07, 0x01), BROKE("power-order")) },
	{ "display at once", STEPS(RUN(powered), REG(0x07, 0x33), BROKE("display-order")) },
	{ "step within two frames",
	  STEPS(RUN(powered), REG(0x07, 0x01), WAIT_MS(58), REG(0x07, 0x21),
		BROKE("display-wait")) },
	{ "step within 50 ms",
	  STEPS(RUN(powered), REG(0x07, 0x01), WAIT_MS(49), REG(0x07, 0x21),
		BROKE("display-wait")), { .osc_hz = 600000 } },
	{ "GON not forwarded",
	  STEPS(RUN(powered), REG(0x07, 0x01), TWO_FRAMES, REG(0x07, 0x21), TWO_FRAMES,
		REG(0x07, 0x23), BROKE("not-forwarded")) },
	{ "busy transfer",
	  STEPS(WAIT_MS(10), T(2), WAIT_US(179), REG(0x0c, 1), REG(0x0e, 1),
		BROKE("transfer-busy"), T(1), BROKE("transfer-busy")) },

	/* Power off, sleep and standby */
	{ "off at once", STEPS(RUN(on), REG(0x07, 0), BROKE("display-order")) },
	{ "early off step",
	  STEPS(RUN(on), REG(0x07, 0x32), WAIT_MS(58), REG(0x07, 0x22), BROKE("display-wait")) },
	{ "supply stops under the display",
	  STEPS(RUN(on), REG(0x03, 0x0800), T(0), BROKE("power-order")) },
	{ "amplifiers stop under the display",
	  STEPS(RUN(on), REG(0x03, 0x0004), BROKE("power-order")) },
	{ "early supply stop",
	  STEPS(RUN(on), RUN(darken), WAIT_MS(49), REG(0x03, 0), T(0), BROKE("power-wait")) },
	{ "early standby",
	  STEPS(RUN(on), RUN(off), WAIT_MS(49), REG(0x03, 1), BROKE("power-wait")) },
	{ "early cut", STEPS(RUN(on), RUN(off), WAIT_MS(49), VCC(false), BROKE("power-wait")) },
	{ "standby with the supply on", STEPS(RUN(powered), REG(0x03, 1), BROKE("power-order")) },
	{ "cut while driven", STEPS(RUN(on), VCC(false), BROKE("supply-cut"), DOT(0, 0, 0)) },
	{ "Vci cut while driven", STEPS(RUN(on), VCI(false), BROKE("supply-cut")) },
	{ "reset, then cut", STEPS(RUN(on), RESET(true), DOT(0, 0, 0), VCC(false)) },
	{ "standby",
	  STEPS(RUN(standby), REG(0x11, 0), BROKE("standby-access"), REG(0x22, 0),
		BROKE("standby-access"), PERIOD(0, "\x71\0"), BROKE("standby-access"),
		REG(0x03, 0), BROKE("standby-exit")) },
	{ "standby loses the registers",
	  STEPS(RUN(standby), RUN(wake), PIXEL(0, 0), BROKE("register-lost")) },
	{ "standby loses GRAM",
	  STEPS(WAIT_MS(10), RUN(fill), RUN(standby), RUN(wake), RUN(load), RUN(boost),
		RUN(light), BROKE("noise-shown")) },
	{ "sleep",
	  STEPS(RUN(on), REG(0x03, 0x0806), T(0), DOT(0, 0, 0), REG(0x11, 1),
		BROKE("sleep-access"), WAIT_US(180), REG(0x03, 0x0804), T(0),
		DOT(0, 0, 0x0000ff), STATE("VL", "0")) },
};

KUNIT_ARRAY_PARAM_DESC(script, scripts, name);

static void hd66770_script(struct kunit *test)
{
	const struct script *script = test->param_value;

	script_run(test, sim_rig_start_small(test, "hd66770", script->rig), script->steps);
}

static void hd66770_recovers_without_reset(struct kunit *test)
{
	static const struct script_step recover[] = {
		SCRAMBLE, SYNC, RUN(wake), REG(0x07, 0), T(0), WAIT_MS(1), REG(0x0d, 0), T(1),
		RUN(on), DOT(0, 0, 0x0000ff), { }
	};
	struct sim_chip *chip = sim_rig_start_small(test, "hd66770", (struct sim_rig)I80);
	unsigned int i;

	for (i = 0; i < 64; i++)
		script_run(test, chip, recover);
}

static void hd66770_has_no_4_line_interface(struct kunit *test)
{
	sim_expect_refused(test, &(struct sim_rig){ "hd66770", SIM_SPI4 }, 1);
}

static void hd66770_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "hd66770", SIM_SPI3 }, { "hd66770", SIM_I80 }, { "hd66770", SIM_M68, 16 },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case hd66770_cases[] = {
	KUNIT_CASE_PARAM(hd66770_script, script_gen_params),
	KUNIT_CASE(hd66770_recovers_without_reset),
	KUNIT_CASE(hd66770_has_no_4_line_interface),
	KUNIT_CASE(hd66770_takes_garbage),
	{ }
};

static struct kunit_suite hd66770_suite = {
	.name = "gram-sim-hd66770",
	.test_cases = hd66770_cases,
};

kunit_test_suite(hd66770_suite);
