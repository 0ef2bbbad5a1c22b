// SPDX-License-Identifier: GPL-2.0
/* The simulated HD66741 against its datasheet. */

#include "tests/common.h"
#include "tests/script.h"

/* 4x boost, contrast 32, both test bits; ends with SW = 0 */
#define SETUP	"+20000 15 24 10 23 0c "
#define LOAD	"04 15 18 24 30 39 40 48 50 70 78 10 18 23 30 39 40 48 50 78 "
#define CLEAR	"a0 c0 =00*1280 "
/* RAM line n has its top row set in column n, and line 0 its bottom row in column 127 */
#define MARKS	"a0 c0 =01 a2 c1 =01 a4 c2 =01 a6 c3 =01 b0 c8 =01 b2 c9 =01 a1 ff =80 "
#define DOTS	"@0,0=0 @0,1=255 @1,0=255 @1,8=0 @9,72=0 @127,7=0 "
#define ON	SETUP CLEAR MARKS "34 "
#define SYNC	"~0 ~0 ~0 ~0 "
#define READ_BACK "a2 c1 <= <=01 <=00 "

static void hd66741_framing(struct sim_chip *chip, bool rs, u8 byte, unsigned int count)
{
	sim_script_next_period(chip);
	chip->model->serial(chip, false, 0x70 | chip->id << 2 | rs << 1);
	while (count--)
		chip->model->serial(chip, false, byte);
}

static const struct property_entry external_bleeders[] = {
	PROPERTY_ENTRY_U32("sim,vlcd-microvolt", 13000000),
	PROPERTY_ENTRY_BOOL("sim,opoff"),
	{}
};

static const struct sim_script hd66741_scripts[] = {
	/* Pictures */
	{ "serial", { ON DOTS "a2 c1 .cs ~73 <= <= <=01 <=00 30 @0,0=255 08 09 .off" } },
	{ "serial ID", { ON DOTS ".cs ~70 ~30 display:on .cs ~74 ~30 display:off" }, { .id = 1 } },
	{ "8080", { ON DOTS READ_BACK "c1 <=3d .wrong-id <=3d" }, { .bus = SIM_I80 } },
	{ "8080, 4 bits", { ON DOTS READ_BACK }, { .bus = SIM_I80, .width = 4 } },
	{ "settings", {
		ON "14 15 19 73 7d 11 1b 7a display:on standby:off amp:on duty:1/80 bias:1/9.5",
		"contrast:43 boost:4 boost_divider:32 waveform:C n_line:11 eor:1 frame_hz:70",
		"vlcd_mv:12000 v1_mv:10806 v4_mv:2274" }, { .osc_hz = 90000 } },
	{ "RMS", { ON "v1_mv:10345 rms_dark_mv:1547 rms_light_mv:1383" } },
	{ "reset values", {
		ON "07 27 41 49 77 .reset display:off amp:off cms:0 sgs:0 reverse:off boost:3",
		"contrast:0 duty:1/80 double_height:0x000 start_line:0 port0:0 increment:1" } },
	{ "address runs on", { ON "a1 ff =00 =02 @0,9=0 21 =04*3 @1,10=0 @0,10=0 @127,2=0" } },
	{ "read, modify, write", { ON "15 26 10 a2 c1 <= <=01 =03 @1,9=0 address:0x082" },
	  { .bus = SIM_I80 } },
	{ "directions", { ON "05 @127,0=0 @0,7=0 06 @0,79=0 @1,71=0" } },
	{ "reverse", { ON "27 @0,0=255 @0,1=0" } },
	{ "scroll", { ON "49 @1,0=0 @0,72=0 51 @1,79=0 @2,7=0 15 49 10 start_line:73 @0,7=0" } },
	{ "fixed lines", { ON "15 52 10 4b @0,0=0 @1,8=0 @3,16=0 @9,64=0 @2,72=0" } },
	{ "centre", {
		ON "15 3a 10 3b @0,16=0 @3,40=0 27 @5,15=255 @5,47=0 @5,48=255 06 @5,63=0" } },
	{ "partial", {
		ON "driven_lines:80 frame_hz:70 30 driven_lines:0 14 1d 3a 10 3b 34 duty:1/32",
		"driven_lines:32 frame_hz:88 .judge" }, { .osc_hz = 90000 } },
	{ "lowest edge", { ON "15 3d 10 @1,0=0 @0,72=0 15 3c 10 3b @0,24=0 06 @0,55=0" } },
	{ "double height", {
		ON "42 @1,8=0 @1,9=0 @1,10=255 @2,24=0 15 41 34 10 @3,33=0 36",
		"double_height:0x30a 15 49 10 49 @9,0=0 @9,1=0 @0,16=0" } },
	{ "ports", { ON "75 port0:1 port1:0 port2:1 30 08 09 72 port1:1 .off port1:0" } },
	{ "sleep keeps all", { ON "0e @0,0=255 71 0c " DOTS } },
	{ "standby and back", { ON "30 08 09 03 +10000 08 0c " LOAD CLEAR MARKS "34 " DOTS } },
	{ "external VLCD", { SETUP ".no-vci 0c vlcd_mv:13000" },
	  { WIRED(PROP("sim,vlcd-microvolt", 13000000)) } },
	{ "external bleeders", { ON "13 1f +30000 08 " DOTS },
	  { .properties = external_bleeders } },
	{ "no booster, no picture", { ON "08 @0,0=255" } },
	{ "nibbles in step", { ON "71 " SYNC "05 sgs:1 port0:1" }, { .bus = SIM_I80, .width = 4 } },
	{ "nibbles out of step", { ON "71 ~6 " SYNC "05 sgs:1 ~7 " SYNC "04 sgs:0 port0:0" },
	  { .bus = SIM_I80, .width = 4 } },
	{ "zeros before the four", { ON "c0 .cs " SYNC "27 reverse:on ~0 +200 " SYNC "05 sgs:1" },
	  { .bus = SIM_I80, .width = 4 } },
	{ "values in passing", { ON "4f 15 49 10 48 +30000 c0 start_line:64" } },
	{ "upset", { ON "% ^9 @1,1=0 ^10240 @0,0=255 %2" } },
	{ "changes", {
		ON "% 34 15 24 26 10 21 23 a0 c0 =01 %0 =01 %1 19 18 %2 51 %1 71 %1 30 34 %2",
		"30 % =ff 19 %0" } },
	{ "inhibited values", { ON "inhibited_values:0 22 !reserved inhibited_values:1" } },

	/* Rules */
	{ "too soon after reset", { "+19999 0c !reset-wait amp:off +1 0c" } },
	{ "reset wait by the clock", { "+9999 =00 !reset-wait +1 =00" }, { .osc_hz = 100000 } },
	{ "oscillator wait", { "+20000 09 03 +9999 08 !oscillator-wait standby:on" } },
	{ "standby exit", { "+20000 09 08 !standby-exit standby:on" } },
	{ "standby access", {
		"+20000 09 =00 !standby-access a0 !standby-access 10 !standby-access" } },
	{ "ports in the wrong bank", { "+20000 14 09 71 !standby-access port0:0" } },
	{ "sleep access", { "+20000 0a =00 !sleep-access 34 !sleep-access" } },
	{ "no instruction", {
		"+20000 00 !reserved 01 !reserved 28 !reserved 58 !reserved 6f !reserved",
		"80 !reserved" } },
	{ "fixed bits", {
		"+20000 22 !reserved 31 !reserved 14 21 !reserved 4a !reserved 54 !reserved",
		"74 !reserved" } },
	{ "inhibited", { "+20000 17 !reserved 3f !reserved" } },
	{ "held back on 4 bits", { "+20000 60 04 !reserved" }, { .bus = SIM_I80, .width = 4 } },
	{ "NL", { SETUP CLEAR "3a 34 !reserved" } },
	{ "SN", { ON "4a 15 49 =00 !reserved" } },
	{ "status read", { "+20000 < !reserved" }, { .bus = SIM_I80 } },
	{ "start byte", { "+20000 .cs ~30 !start-byte ~0c amp:off" } },
	{ "address set", { "+20000 b3 b4 !address" } },
	{ "address overrun", { "+20000 b3 ff =00 =00 !address" } },
	{ "address underrun", { "+20000 21 a0 c0 =00 =00 !address" } },
	{ "entry mode unset", { "+20000 15 10 23 0c " CLEAR "34 !not-loaded" } },
	{ "no reload", { ON "30 09 03 +10000 0c " CLEAR "34 !not-loaded" } },
	{ "RAM lost in standby", { ON "30 09 03 +10000 0c " LOAD "34 !noise-shown" } },
	{ "noise", { SETUP "34 !noise-shown" } },
	{ "noise by scroll", { SETUP "15 38 10 38 a0 c0 =00*128 34 51 !noise-shown" } },
	{ "cut while driven", { ON ".off !power-off @0,0=255" } },
	{ "cut with AMP on", { ON "30 .off !power-off" } },
	{ "booster without Vci", { "+20000 .no-vci 0c !power-order" } },
	{ "5x from 3.0 V", { "+20000 16 0c vlcd_mv:15000" } },
	{ "5x from 3.3 V", { "+20000 0c 16 !boost-limit" }, { .vci_uv = 3300000 } },
	{ "below Vcc", { "+20000 0c !boost-limit" }, { .vcc_uv = 5500000, .vci_uv = 1800000 } },
	{ "Vci", { "+20000 0c !supply-limit" }, { .vci_uv = 4100000 } },
	{ "Vcc", { "!supply-limit" }, { .vcc_uv = 1700000 } },
	{ "oscillator", { "!oscillator-limit" }, { .osc_hz = 200000 } },
	{ "V1 near VLCD", { ON "13 1e =00 1f +30000 c0 !contrast-limit" } },
	{ "duty before boost", { ON "15 38 14 10 3f .judge !overdrive" } },
	{ "boost before duty", { ON "14 10 3f 14 38 .judge" } },
	{ "contrast carried upwards", { ON "15 20 13 1f .judge 15 24 10 18 .judge !overdrive" },
	  { .bus = SIM_I80 } },
	{ "contrast carried downwards", { ON "15 20 13 1f .judge 18 10 15 24 .judge" },
	  { .bus = SIM_I80 } },
	{ "two contrasts", { ON "15 24 13 18 15 20 13 18 .judge" }, { .bus = SIM_I80 } },
	{ "contrasts that share no part", {
		ON ".cs 13 .cs 15 20 .judge 10 15 24 .judge", ".cs 13 15 20 .judge !overdrive" },
	  { .bus = SIM_I80 } },
	{ "V4 near GND", { "+20000 14 20 10 23 0c " CLEAR "34 !contrast-limit" } },
	{ "DC", { ON "dc_mv:0 7f 15 71 =00 !dc-bias dc_mv:1150 7c =00 dc_mv:0" } },
	{ "some DC over three frames", { ON "7a 15 71 =00 dc_mv:383 10 30 dc_mv:0" } },
	{ "29 lines", { ON "7c 15 7b 71 =00 n_line:29 dc_mv:39" } },
	{ "DC by EOR", { ON "7f 15 79 71 =00 7d 08 !dc-bias" } },
};

KUNIT_ARRAY_PARAM_DESC(hd66741, hd66741_scripts, name);

static void hd66741_script(struct kunit *test)
{
	const struct sim_script *script = test->param_value;

	sim_script_run(test, sim_script_start(test, "hd66741", script->rig), hd66741_framing,
		       script);
}

static void hd66741_recovers_without_reset(struct kunit *test)
{
	static const struct sim_script script = {
		"recovery",
		{ ".scramble " SYNC "03 +10000 08 0c " LOAD CLEAR MARKS "34 " DOTS },
		{ .bus = SIM_M68, .width = 4 },
	};
	struct sim_chip *chip = sim_script_start(test, "hd66741", script.rig);
	unsigned int i;

	for (i = 0; i < 64; i++)
		sim_script_run(test, chip, hd66741_framing, &script);
}

static void hd66741_timing_follows_supply(struct kunit *test)
{
	static const struct sim_limits limits[] = {
		{ SIM_SPI3, 2700000, 200, 500, 230, 1000000 },
		{ SIM_SPI3, 2699999, 500, 1000, 480, 1000000 },
		{ SIM_I80, 5000000, 380, 500, 250, 1000000 },
		{ SIM_M68, 1800000, 600, 800, 350, 1000000 },
	};

	sim_expect_limits(test, "hd66741", limits, ARRAY_SIZE(limits));
}

static void hd66741_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "hd66741", SIM_SPI3 }, { "hd66741", SIM_I80 }, { "hd66741", SIM_M68, 4 },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case hd66741_cases[] = {
	KUNIT_CASE_PARAM(hd66741_script, hd66741_gen_params),
	KUNIT_CASE(hd66741_recovers_without_reset),
	KUNIT_CASE(hd66741_timing_follows_supply),
	KUNIT_CASE(hd66741_takes_garbage),
	{}
};

static struct kunit_suite hd66741_suite = {
	.name = "gram-sim-hd66741",
	.test_cases = hd66741_cases,
};

kunit_test_suite(hd66741_suite);
