// SPDX-License-Identifier: GPL-2.0
/*
 * The simulated HD66768: what it shows, and that it reports each rule when broken.
 * The rules that it shares with the HD66770 are broken in that chip's tests.
 */

#include "tests/common.h"
#include "tests/index_script.h"

#define I80		{ .bus = SIM_I80 }
#define SPI4		{ .bus = SIM_SPI4 }
/* 25 clocks of the slowest oscillator, 140 kHz */
#define EEPROM(value)	RUN(STEPS(REG(0x40, value), WAIT_US(179)))

/* From 3.0 V: Vci1 2.619 V, VLPS 15.714 V, VREFH 15 V; 1/11 bias */
static const struct script_step supply[] = {
	REG(0x01, 0x000a), REG(0x0c, 3), REG(0x04, 0x29c0), REG(0x03, 0x000c), { }
};

static const struct script_step load[] = {
	REG(0x02, 0), REG(0x05, 0x0030), REG(0x0b, 0), REG(0x14, 0x5300), REG(0x20, 0),
	REG(0x30, 0x0300), REG(0x31, 0x0705), REG(0x32, 0x0908), REG(0x33, 0x0b0a),
	REG(0x34, 0x0d0c), REG(0x35, 0x0f0e), REG(0x36, 0x1311), REG(0x37, 0x1916), { }
};

/* Blue on the small glass */
static const struct script_step fill[] = {
	WINDOW(0x0700, 0x0700), AT(0), WORDS(64, 0x001f), WINDOW(0x6700, 0x5300), { }
};

static const struct script_step powered[] = {
	WAIT_MS(50), RUN(supply), WAIT_MS(100), RUN(load), RUN(fill), { }
};

static const struct script_step on[] = { RUN(powered), REG(0x07, 3), { } };

/* With all of GRAM blue but for a red dot at the origin */
static const struct script_step on_filled[] = {
	RUN(on), AT(0), WORDS(104 * 84, 0x001f), WORDS(1, 0xf800), { }
};

static const struct script_step narrow[] = { REG(0x01, 0x0001), REG(0x04, 0x22c0), { } };
static const struct script_step off[] = { REG(0x07, 0), REG(0x03, 0), REG(0x03, 1), { } };
static const struct script_step wake[] = { REG(0x00, 1), WAIT_MS(10), REG(0x03, 0), { } };

static const struct script_step life[] = {
	STATE("HEA", "51"), STATE("PK14", "22"), RUN(on), STATE("display", "on"),
	STATE("duty", "1/84"), STATE("bias", "1/11"), STATE("contrast", "64"),
	STATE("frame_millihz", "66666"), STATE("vci1_mv", "2619"), STATE("vlps_mv", "15714"),
	STATE("v1_mv", "11660"),
	PIXEL(0x0000, 0xf800), WORDS(1, 0x8410), PIXEL(0x5367, 0xffff),
	DOT(0, 0, 0xff0000), DOT(1, 0, 0x848284), DOT(2, 0, 0x0000ff), DOT(103, 83, 0xffffff),
	RUN(off), DOT(0, 0, 0), STATE("standby", "on"),
	RUN(wake), RUN(supply), WAIT_MS(100), RUN(load), RUN(fill), REG(0x07, 3),
	DOT(0, 0, 0x0000ff), RUN(off), VCC(false), STATE("standby", "on"), { }
};

static const struct script_step shallow[] = {
	RUN(powered), WINDOW(0x0700, 0x0700),
	REG(0x05, 0x4030), AT(0), WORDS(48, 0), REG(0x07, 3), STATE("colors", "4096"),
	AT(0), BYTES(1, "\x12\x34\x5f"), DOT(0, 0, 0x112233), DOT(1, 0, 0x4455ff),
	/* Two bytes of a pair are lost */
	BYTES(1, "\xff\xff"), AT(4), BYTES(1, "\xf0\x00\xf0"), DOT(2, 0, 0), DOT(4, 0, 0xff0000),
	DOT(5, 0, 0x00ff00),
	REG(0x07, 0), REG(0x05, 0x8030), AT(0), WORDS(32, 0), REG(0x07, 3),
	AT(0), BYTES(1, "\xe0\x2a\xff"), DOT(0, 0, 0xff0000), DOT(1, 0, 0x2449aa),
	DOT(2, 0, 0xffffff),
	REG(0x05, 0x8230), AT(0x0100), BYTES(1, "\x03\x03\x03\x1c\xff"), DOT(3, 1, 0x00ff00),
	DOT(4, 1, 0), { }
};

static const u32 eeprom_words[] = { 0x0000, 0x29b0, 0x1a00 };

static const struct property_entry eeprom[] = {
	PROPERTY_ENTRY_U32_ARRAY("sim,eeprom", eeprom_words), { }
};

static const struct script scripts[] = {
	{ "spi3", life },
	{ "spi3 with ID 1", life, { .id = 1 } },
	{ "spi4", life, SPI4 },
	{ "i80-8", life, I80 },
	{ "12 and 8 bits on spi3", shallow },
	{ "12 and 8 bits on spi4", shallow, SPI4 },
	{ "12 and 8 bits on i80-8", shallow, I80 },
	{ "upset", STEPS(RUN(on), UPSET(16 * 105 + 15), DOT(1, 1, 0x8400ff)) },
	{ "changes",
	  STEPS(RUN(on), ANY_CHANGES, RUN(supply), RUN(load), RUN(fill), CHANGES(0), PIXEL(0, 0),
		CHANGES(1), REG(0x04, 0x29bf), CHANGES(1), REG(0x07, 0), PIXEL(1, 0), REG(0x07, 3),
		CHANGES(2)) },

	/* The bus */
	{ "timing", STEPS(WAIT_MS(10), CYCLE(300, 500), REG(0x05, 0x0230), INDEX(0x22),
			  CYCLE(100, 500)), I80 },
	{ "timing at 1.8 V", STEPS(CYCLE(600, 800)), { .bus = SIM_I80, .vcc_uv = 1800000 } },
	{ "timing at 1.7 V",
	  STEPS(WAIT_MS(10), REG(0x05, 0x0230), INDEX(0x22), CYCLE(900, 1000)),
	  { .bus = SIM_I80, .vcc_uv = 1700000 } },
	{ "serial timing", STEPS(CYCLE(100, 0)), SPI4 },
	{ "serial timing at 1.8 V", STEPS(CYCLE(125, 0)), { .vcc_uv = 1800000 } },
	{ "reads",
	  STEPS(RUN(powered), INDEX(0x00), READS(1, 0x0768), READS(0, 0x0040), AT(0),
		GRAM_READS(0x001f)), I80 },
	{ "the other device code",
	  STEPS(WAIT_MS(10), READS(1, 0x0766), WRONG_ID, READS(1, 0x0770)),
	  { .bus = SIM_I80, WIRED(PROP("sim,device-code", 0x0766)) } },
	{ "serial read", STEPS(WAIT_MS(10), PERIOD(0, "\x73\0\0"), BROKE("write-only")) },
	{ "a register in one period",
	  STEPS(WAIT_MS(10), PERIOD(2, "\x00\x04\x00\x05"), STATE("contrast", "5")), SPI4 },
	{ "RS rises within the index",
	  STEPS(WAIT_MS(10), PERIOD(1, "\x00\x04"), BROKE("framing")), SPI4 },
	{ "pixels in the index's period",
	  STEPS(WAIT_MS(10), PERIOD(2, "\x00\x22\0\0"), BROKE("chip-select")), SPI4 },
	{ "split 12-bit pairs",
	  STEPS(WAIT_MS(10), REG(0x05, 0x4030), AT(1), BYTES(1, "\0\0\0"), BROKE("pixel-pairs"),
		REG(0x16, 0x0200), AT(0), BYTES(1, "\0\0\0"), BROKE("pixel-pairs")) },

	/* The picture */
	{ "CMS", STEPS(RUN(on_filled), REG(0x01, 0x020a), DOT(0, 83, 0xff0000),
		       DOT(0, 0, 0x0000ff)) },
	{ "SGS",
	  STEPS(RUN(powered), REG(0x01, 0x010a), AT(0), WORDS(104 * 8, 0), PIXEL(0, 0xf800),
		REG(0x07, 3), DOT(103, 0, 0x0000ff), DOT(0, 0, 0)) },
	{ "partial duty",
	  STEPS(RUN(on_filled), REG(0x01, 0x0001), REG(0x14, 0x5304), STATE("duty", "1/16"),
		STATE("driven_lines", "4"), STATE("frame_hz", "350"),
		DOT(0, 3, 0), DOT(0, 4, 0x0000ff), DOT(0, 19, 0x0000ff), DOT(0, 20, 0)) },
	{ "two screens share the duty",
	  STEPS(RUN(on_filled), REG(0x01, 0x0002), REG(0x14, 0x0600), REG(0x15, 0x2a19),
		REG(0x07, 0x0103), DOT(0, 6, 0x0000ff), DOT(0, 7, 0), DOT(0, 24, 0),
		DOT(0, 41, 0x0000ff), DOT(0, 42, 0)) },
	{ "each screen scrolls",
	  STEPS(RUN(on_filled), REG(0x14, 0x0700), REG(0x15, 0x5350), REG(0x11, 0x0253),
		REG(0x07, 0x0703), DOT(0, 1, 0xff0000), DOT(0, 82, 0xff0000),
		DOT(0, 0, 0x0000ff)) },
	{ "quadruple height",
	  STEPS(RUN(on_filled), REG(0x01, 0x0021), DOT(0, 3, 0xff0000), DOT(0, 4, 0x0000ff),
		DOT(0, 63, 0x0000ff), DOT(0, 64, 0)) },
	{ "reverse, all on, all off and unlit",
	  STEPS(RUN(on), REG(0x07, 0x07), DOT(0, 0, 0xffff00), REG(0x07, 0x0b),
		DOT(50, 50, 0xffffff), REG(0x07, 0x0f), DOT(0, 0, 0), REG(0x07, 0x02),
		DOT(0, 0, 0)) },
	{ "conditional writes",
	  STEPS(RUN(on), REG(0x06, 0xf800), REG(0x05, 0x36), PIXEL(0, 0xf800), WORDS(1, 0),
		REG(0x05, 0x37), PIXEL(2, 0xf800), WORDS(1, 0), DOT(0, 0, 0xff0000),
		DOT(1, 0, 0x0000ff), DOT(2, 0, 0x0000ff), DOT(3, 0, 0)) },
	{ "color mode after the pixels", STEPS(RUN(on), REG(0x05, 0x4030), BROKE("noise-shown")) },

	/* Values */
	{ "disabled values",
	  STEPS(WAIT_MS(10), REG(0x01, 11), BROKE("reserved-value"), REG(0x01, 0x0420),
		BROKE("reserved-value"), REG(0x02, 0x0200), BROKE("reserved-value"),
		REG(0x05, 0xc030), BROKE("reserved-value"), REG(0x05, 0x0031),
		BROKE("reserved-value"), REG(0x11, 0x5400), BROKE("reserved-value"),
		REG(0x16, 0x6800), BROKE("reserved-value"), REG(0x37, 0x1a00),
		BROKE("reserved-value"), REG(0x42, 0x38), BROKE("reserved-value"),
		REG(0x40, 0x1001), BROKE("reserved-value")) },
	{ "R08h and test registers",
	  STEPS(WAIT_MS(10), REG(0x08, 0), BROKE("reserved-register"), INDEX(0x43),
		BROKE("reserved-register")) },
	{ "B/W with a palette", STEPS(WAIT_MS(10), REG(0x30, 0), REG(0x07, 8), BROKE("palette")) },
	{ "DC on the glass",
	  STEPS(RUN(on), REG(0x02, 0x030c), REG(0x02, 0x0305), REG(0x02, 0x0205),
		BROKE("dc-bias"), REG(0x02, 0x020b), REG(0x02, 0x030b), BROKE("dc-bias")) },
	{ "some DC over three frames",
	  STEPS(RUN(on), STATE("dc_mv", "0"), REG(0x02, 0x0208), STATE("dc_mv", "395")) },
	{ "DC while unlit",
	  STEPS(RUN(on), REG(0x02, 0x0208), REG(0x07, 2), STATE("dc_mv", "395"),
		STATE("driven_lines", "0"), REG(0x07, 1), STATE("dc_mv", "0")) },
	{ "duty before voltage", STEPS(RUN(on), RUN(narrow), JUDGE, BROKE("overdrive")) },
	{ "the same while unlit",
	  STEPS(RUN(on), REG(0x07, 2), RUN(narrow), JUDGE, BROKE("overdrive")) },
	{ "the same while grounded",
	  STEPS(RUN(on), REG(0x07, 0), RUN(narrow), REG(0x07, 3), JUDGE, DOT(0, 0, 0x0000ff)) },
	{ "contrast up and down", STEPS(RUN(on), REG(0x04, 0x29ef), REG(0x04, 0x29c0), JUDGE) },
	{ "RMS",
	  STEPS(RUN(on), STATE("rms_dark_mv", "1481"), STATE("rms_light_mv", "1651"),
		REG(0x37, 0x0016), STATE("rms_light_mv", "1481")) },
	{ "Vci1 too high and too low",
	  STEPS(RUN(powered), REG(0x0c, 2), REG(0x0c, 1), BROKE("voltage"), REG(0x0c, 5),
		BROKE("voltage")) },
	{ "VLPS from 3.3 V",
	  STEPS(WAIT_MS(50), REG(0x03, 0x000c), BROKE("voltage"), STATE("vlps_mv", "19800"),
		REG(0x0c, 4)), { .vci_uv = 3300000 } },
	{ "V1 near VLPS",
	  STEPS(RUN(powered), REG(0x03, 0x380c), REG(0x04, 0x29ff), REG(0x04, 0x2aff),
		BROKE("voltage"), STATE("v1_mv", "15900"), STATE("v3_mv", "7950")) },
	{ "V3 near VLPS",
	  STEPS(RUN(powered), REG(0x04, 0x24ff), REG(0x04, 0x2380), REG(0x03, 0x010c),
		REG(0x04, 0x24ff), BROKE("voltage"), STATE("vlps_mv", "10476"),
		STATE("v1_mv", "9900"), STATE("v3_mv", "8100")) },
	{ "outside reference",
	  STEPS(RUN(powered), REG(0x04, 0x0900), STATE("vrefh_mv", "10000")),
	  { WIRED(PROP("sim,vreflcd-microvolt", 2000000)) } },

	/* Power */
	{ "early supply", STEPS(WAIT_MS(49), RUN(supply), BROKE("power-wait")) },
	{ "early display",
	  STEPS(WAIT_MS(50), RUN(supply), RUN(fill), WAIT_MS(99), REG(0x07, 3),
		BROKE("power-wait")) },
	{ "display without the supply",
	  STEPS(WAIT_MS(10), RUN(fill), REG(0x07, 3), BROKE("power-order"), DOT(0, 0, 0)) },
	{ "outside supply", STEPS(WAIT_MS(10), RUN(fill), REG(0x07, 3), DOT(0, 0, 0x0000ff)),
	  { WIRED(FLAG("sim,external-lcd-supply")) } },
	{ "supply stops under the display", STEPS(RUN(on), REG(0x03, 0), BROKE("power-order")) },
	{ "standby under the display", STEPS(RUN(on), REG(0x03, 1), BROKE("power-order")) },
	{ "standby, supply on", STEPS(RUN(powered), REG(0x03, 0x0d), BROKE("power-order")) },
	{ "cut with the supply on", STEPS(RUN(powered), VCC(false), BROKE("supply-cut")) },
	{ "display with a register lost",
	  STEPS(WAIT_MS(10), RUN(off), RUN(wake), RUN(supply), WAIT_MS(100), REG(0x07, 2),
		BROKE("register-lost")) },
	{ "sleep takes only R03h",
	  STEPS(RUN(on), REG(0x03, 0x0e), DOT(0, 0, 0), REG(0x0c, 3), BROKE("sleep-access"),
		REG(0x03, 0x0c), DOT(0, 0, 0x0000ff)) },
	{ "software reset",
	  STEPS(RUN(on), REG(0x02, 0x0400), STATE("display", "off"), STATE("contrast", "0"),
		WAIT_US(72), REG(0x02, 0x0400), WAIT_US(71), INDEX(0), BROKE("oscillator-wait")) },
	{ "software reset in standby",
	  STEPS(WAIT_MS(10), RUN(off), REG(0x02, 0x0400), BROKE("standby-access")) },

	/* The EEPROM */
	{ "loading a register",
	  STEPS(WAIT_MS(10), REG(0x42, 0x0004), EEPROM(0x1201), STATE("contrast", "0"),
		REG(0x42, 0x0104), REG(0x40, 0x1201), READS(1, 0x1201), WAIT_US(179),
		READS(1, 0x0201), STATE("contrast", "48"), STATE("eeprom_loads", "1")),
	  { .bus = SIM_I80, .properties = eeprom } },
	{ "loading a disabled value",
	  STEPS(WAIT_MS(10), REG(0x42, 0x0130), REG(0x40, 0x1202), BROKE("reserved-value")),
	  { .properties = eeprom } },
	{ "writing needs the enable",
	  STEPS(WAIT_MS(10), REG(0x41, 7), EEPROM(0x1105), STATE("eeprom_writes", "0"),
		WAIT_MS(25), EEPROM(0x1030), EEPROM(0x1105), WAIT_MS(25), REG(0x42, 0x0104),
		EEPROM(0x1205), STATE("contrast", "7")) },
	{ "busy transfer",
	  STEPS(WAIT_MS(10), REG(0x40, 0x1200), WAIT_US(178), REG(0x42, 0),
		BROKE("transfer-busy")) },
	{ "early after a write",
	  STEPS(WAIT_MS(10), EEPROM(0x1100), WAIT_MS(24), REG(0x40, 0x1200),
		BROKE("eeprom-wait")) },
};

KUNIT_ARRAY_PARAM_DESC(script, scripts, name);

static void hd66768_script(struct kunit *test)
{
	const struct script *script = test->param_value;

	script_run(test, sim_rig_start_small(test, "hd66768", script->rig), script->steps);
}

static void hd66768_recovers_without_reset(struct kunit *test)
{
	static const struct script_step by_hand[] = {
		SCRAMBLE, SYNC, RUN(wake), REG(0x07, 0), RUN(on), DOT(0, 0, 0x0000ff), { }
	}, by_software_reset[] = {
		SCRAMBLE, SYNC, RUN(wake), REG(0x02, 0x0400), RUN(on), DOT(0, 0, 0x0000ff), { }
	};
	struct sim_chip *chip = sim_rig_start_small(test, "hd66768", (struct sim_rig)I80);
	unsigned int i;

	for (i = 0; i < 64; i++)
		script_run(test, chip, i % 2 ? by_hand : by_software_reset);
}

static void hd66768_has_no_6800_bus(struct kunit *test)
{
	sim_expect_refused(test, &(struct sim_rig){ "hd66768", SIM_M68 }, 1);
}

static void hd66768_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "hd66768", SIM_SPI3 }, { "hd66768", SIM_SPI4 }, { "hd66768", SIM_I80 },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case hd66768_cases[] = {
	KUNIT_CASE_PARAM(hd66768_script, script_gen_params),
	KUNIT_CASE(hd66768_recovers_without_reset),
	KUNIT_CASE(hd66768_has_no_6800_bus),
	KUNIT_CASE(hd66768_takes_garbage),
	{ }
};

static struct kunit_suite hd66768_suite = {
	.name = "gram-sim-hd66768",
	.test_cases = hd66768_cases,
};

kunit_test_suite(hd66768_suite);
