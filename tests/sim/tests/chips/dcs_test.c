// SPDX-License-Identifier: GPL-2.0
/* The MIPI DCS chips' commands and rules. The glass is the RAM's first 8 x 8 dots. */

#include "tests/common.h"
#include "tests/script.h"

#define AWAKE		"+120000 11 +120000 "
#define COLUMNS(a, b)	"2a =00 =" #a " =00 =" #b " "
#define ROWS(a, b)	"2b =00 =" #a " =00 =" #b " "
#define WINDOW		"2a =00 =00 =00 =07 2b =00 =00 =00 =07 "
#define ON		AWAKE WINDOW "2c =00*192 29 "
#define RED		"=fc =00 =00 "
#define DOT(x, y)	"2a =00 =" #x " =00 =" #x " 2b =00 =" #y " =00 =" #y " 2c " RED
/* All 320 rows of the first 8 columns */
#define ON_TALL		AWAKE COLUMNS(00, 07) "2c =00*7680 29 "

static const struct sim_script dcs_scripts[] = {
	{ "reset waits", { "+4999 00 !reset-wait +115000 11 !reset-wait sleep:off",
			   ".reset +119999 00 !reset-wait .reset +5000 00 +115000 11" },
	  { "st7789", SIM_SPI4 } },
	{ "sleep waits", { "+120000 11 +4999 00 !sleep-wait +115000 10 !sleep-wait +5000 00",
			   "+114999 11 !sleep-wait +120000 11 00 10 sleep:on" },
	  { "ili9341", SIM_SPI4 } },
	{ "software reset", { ON "36 =60 3a =55 21 01 +4999 00 !reset-wait 11 !reset-wait",
			      "MADCTL:0x60 COLMOD:0x55 inverted:off display:off XE:319 YE:239",
			      "+5000 29 @0,0=0 .reset MADCTL:0x00 COLMOD:0x06 XE:239" },
	  { "st7789", SIM_SPI4 } },
	{ "slow waits", { "+120000 11 +119999 00 !sleep-wait +1 01 +119999 00 !reset-wait" },
	  { "st7735", SIM_SPI4 } },
	{ "reset loses RAM", { ON ".reset " AWAKE "29 !noise-shown" }, { "ili9486", SIM_I80 } },
	{ "power loses RAM", { ON ".off display:off .on " AWAKE "29 !noise-shown" },
	  { "st7789", SIM_I80 } },
	{ "off and asleep", { ON "driven_lines:8 28 @0,0=255 driven_lines:0 29 @0,0=0",
			      "10 @0,0=255 display:off +120000 11 @0,0=0" },
	  { "st7796", SIM_SPI3 } },
	{ "commands", { AWAKE "3c !unknown-command =00 02 !unknown-command 36 =00 =00 !extra-data",
			"=00 26 =03 !gamma-curve 26 =04 b1 =01 =2c RB1:012c 2d =00*128" },
	  { "st7735", SIM_SPI4 } },
	{ "cut short", { AWAKE "2a =00 =05 00 XS:5 XE:239 cut_short:1",
			 "2a =00 .cs =06 =00 =07 XS:6" },
	  { "st7789", SIM_SPI4 } },
	{ "cut short and ignored", { AWAKE "2a =00 =05 00 XS:0" }, { "ili9488", SIM_SPI4 } },
	{ "windows", { AWAKE COLUMNS(05, 04) "2c !window " COLUMNS(00, f0) "2c !window",
		       ROWS(00, ef) "36 =20 2c " ROWS(00, f0) "2c !window" },
	  { "st7789", SIM_SPI4 } },
	{ "128 x 160", { AWAKE "XE:127 VSA:160 " COLUMNS(00, 80) "2c !window" },
	  { "st7735", SIM_SPI4, WIRED(PROP("sim,gm", 3)) } },
	{ "overrun", { ON DOT(01, 02) "@1,2=255 =00*3 !overrun @1,2=255" }, { "st7789", SIM_I80 } },
	{ "overrun wraps", { ON DOT(01, 02) "=00*3 !overrun @1,2=0" }, { "ili9341", SIM_I80 } },
	{ "pauses", { ON "% 2c =fc .cs =00 =00 @0,0=255 %1 =fc 00 @1,0=0 3c " RED "@1,0=255" },
	  { "ili9341", SIM_SPI3 } },
	{ "continue", { ON WINDOW "3c !continue =00*21 3c =00*3 !continue" },
	  { "st7789", SIM_SPI4 } },
	{ "continue asleep", { "+5000 2c 3c !asleep" }, { "ili9341", SIM_SPI4 } },
	{ "RAM asleep", { "+5000 2c !asleep" }, { "ili9486", SIM_SPI4 } },
	{ "MADCTL", { ON "36 =20 " DOT(01, 02) "@2,1=255 36 =40 " DOT(ec, 00) "@3,0=255",
		      "36 =80 " COLUMNS(04, 04) "2b =01 =3a =01 =3a 2c " RED "@4,5=255",
		      "36 =60 " DOT(07, e9) "@6,7=255 36 =08 @6,7=0" }, { "st7789", SIM_SPI4 } },
	{ "no 16 bits on SPI", { ON "3a =55 2c !format " RED "@0,0=255 @1,0=0",
				 "3a =11 2c =04 @0,0=0 @1,0=255" }, { "ili9488", SIM_SPI4 } },
	{ "no 12 bits", { AWAKE "3a =53 2c !format" }, { "ili9341", SIM_I80 } },
	{ "12 bits", { ON "3a =53 2c =80 =04 =00 @0,0=138 @1,0=69",
		       COLUMNS(00, 00) ROWS(00, 00) "2c =f0 =00 !odd-pixel" },
	  { "st7735", SIM_SPI3 } },
	{ "inversion and idle", { ON "2c =80 =00 =00 =7c =00 =00 @0,0=130 21 @0,0=125 20",
				  "39 eight_colors:on @0,0=255 @1,0=0 38 @1,0=125" },
	  { "st7796", SIM_I80 } },
	{ "partial", { ON "30 =00 =02 =00 =04 12 driven_lines:3 @0,1=255 @0,2=0 @0,5=255",
		       "30 =00 =06 =00 =01 driven_lines:4 @0,1=0 @0,2=255",
		       "30 =01 =3e =01 =3f driven_lines:0 36 =10 driven_lines:2 @0,0=0",
		       "13 driven_lines:8 30 =00 =00 =01 =40 !partial-area" },
	  { "st7789", SIM_SPI4 } },
	{ "scrolling", { ON DOT(00, 03) "33 =00 =02 =00 =04 =01 =3a 37 =00 =03 @0,2=255 @0,3=0",
			 "37 =00 =04 @0,5=255 scrolling:on 13 @0,3=255 scrolling:off",
			 "37 =00 =06 !scroll-start 37 =00 =01 !scroll-start",
			 "33 =00 =00 =00 =f0 =00 =00 !scroll-area" }, { "st7789", SIM_SPI4 } },
	{ "scrolling with ML", { ON_TALL DOT(00, 03) "37 =00 =01 @0,2=255 36 =10 @0,4=255" },
	  { "ili9341", SIM_SPI4 } },
	{ "scrolling in noise", { ON "37 =00 =01 !noise-shown" }, { "ili9341", SIM_SPI4 } },
	{ "scrolling while partial", { AWAKE "12 37 =00 =00 !scroll-partial" },
	  { "st7735", SIM_SPI4 } },
	{ "LCM control", { ON "c0 =2e " DOT(01, 02) "@2,1=255 c0 =3c @2,1=0 c0 =2c",
			   "e4 =00 =00 =11 @2,6=255 @0,8=255 duty:1/8 e4 =00 =01 !unmodelled" },
	  { "st7789", SIM_SPI4 } },
	{ "display function", { AWAKE "2c =00*460800 29 " DOT(00, 00) "b6 =00 =22 @319,0=255",
				"b6 =00 =42 @0,479=255 @0,0=0 b6 =20 !unmodelled" },
	  { "ili9486", SIM_I80 } },
	{ "lock", { AWAKE "c5 !locked =1c RC5: f0 =c3 f0 =96 c5 =1c RC5:1c d3 <= <=00 <=77 <=96",
		    "f0 =3c c5 !locked" }, { "st7796", SIM_I80 } },
	{ "status", { "+5000 0a <= <=08 0b <= <=00 0c <= <=06 09 <= <=00 <=61 <=00 <=00",
		      ON "0a <= <=9c 36 =48 3a =55 21 39 09 <= <=a4 <=5b <=24 <=00",
		      "<= !stray-read 0a < !stray-read" }, { "st7789", SIM_I80 } },
	{ "identity", { "+5000 04 <= <=85 <=85 <=52 dc <= <=52 .wrong-id dc <= <=5d" },
	  { "st7789", SIM_I80 } },
	{ "RAM read", { ON DOT(01, 01) "^0 " COLUMNS(00, 01) "2e <= <=00 <=00 <=00 <=fc <=00 <=00",
			ROWS(00, 00) "2e <= <=00 <=00 <=04 3a =55 2e !read-format" },
	  { "st7789", SIM_I80 } },
	{ "unknown dummy clocks", { AWAKE "2e !read-unknown" }, { "st7789", SIM_SPI4 } },
	{ "end of a read", { AWAKE "0a 00 .cs 0a 00 29 !read-end display:off" },
	  { "ili9341", SIM_SPI4 } },
};

KUNIT_ARRAY_PARAM_DESC(dcs, dcs_scripts, name);

static void nine_bits(struct sim_chip *chip, bool rs, u8 byte, unsigned int count)
{
	while (count--) {
		chip->model->clock(chip, false, rs);
		chip->model->serial(chip, false, byte);
	}
}

static void dcs_script(struct kunit *test)
{
	const struct sim_script *script = test->param_value;
	struct sim_chip *chip = sim_rig_start_small(test, script->rig.model, script->rig);

	sim_chip_select(chip, 1);
	sim_script_run(test, chip, nine_bits, script);
}

static void dcs_has_its_limits(struct kunit *test)
{
	static const struct {
		const char *model;
		u32 serial, parallel;
	} chips[] = {
		{ "st7789", 66, 66 }, { "st7735", 66, 66 }, { "st7796", 66, 66 },
		{ "ili9341", 100, 66 }, { "ili9486", 66, 50 }, { "ili9488", 50, 40 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		const struct sim_limits limits[] = {
			{ SIM_SPI4, 0, chips[i].serial, 150, 60, 10000 },
			{ SIM_I80, 0, chips[i].parallel, 160, 45, 10000 },
		};

		sim_expect_limits(test, chips[i].model, limits, ARRAY_SIZE(limits));
	}
}

static void dcs_refuses_straps(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "st7789", SIM_M68 }, { "st7789", SIM_I80, 9 },
		{ "st7789", SIM_SPI4, WIRED(PROP("sim,gm", 0)) },
		{ "st7735", SIM_SPI4, WIRED(PROP("sim,gm", 2)) },
		{ "st7735", SIM_SPI4, WIRED(TEXT("sim,variant", "st7789vw")) },
		{ "st7796", SIM_SPI4, WIRED(PROP("sim,ram-dummy-clocks", 0)) },
		{ "ili9486", SIM_SPI3, WIRED(FLAG("sim,shift-register")) },
		{ "ili9341", SIM_SPI4, WIRED(PROP("sim,proven-sck-hz", 0)) },
		{ "ili9341", SIM_I80, WIRED(PROP("sim,proven-sck-hz", 32000000)) },
	};

	sim_expect_refused(test, rigs, ARRAY_SIZE(rigs));
}

static void dcs_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "st7789", SIM_SPI4 }, { "st7735", SIM_SPI3, WIRED(PROP("sim,gm", 1)) },
		{ "st7796", SIM_I80, 16 }, { "ili9341", SIM_I80 }, { "ili9488", SIM_SPI4 },
		{ "ili9486", SIM_SPI4, WIRED(FLAG("sim,shift-register")) },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case dcs_cases[] = {
	KUNIT_CASE_PARAM(dcs_script, dcs_gen_params),
	KUNIT_CASE(dcs_has_its_limits),
	KUNIT_CASE(dcs_refuses_straps),
	KUNIT_CASE(dcs_takes_garbage),
	{ }
};

static struct kunit_suite dcs_suite = {
	.name = "gram-sim-dcs",
	.test_cases = dcs_cases,
};

kunit_test_suite(dcs_suite);
