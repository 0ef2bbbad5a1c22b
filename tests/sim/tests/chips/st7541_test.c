// SPDX-License-Identifier: GPL-2.0
/* The simulated ST7541 against its datasheet. */

#include "tests/common.h"

#define READY	"+2 "
#define SETUP	READY "ab 26 81 20 " PALETTE
#define BOOST	"64 +200000 2c 66 +200000 "
#define POWER	BOOST "2e +10000 2f "

#include "nju66xx_scripts.h"

static const struct sim_script st7541_scripts[] = {
	/* Pictures */
	{ "3-line", { ON GRAYS "a9 @0,3=255 .off" } },
	{ "4-line", { ON GRAYS "e3 " GRAYS }, { .bus = SIM_SPI4 } },
	{ "6800", { ON GRAYS "<55" },
	  { .bus = SIM_M68, WIRED(PROP("sim,status-id", 0x15)) } },
	{ "RAM read", { ON "b0 10 00 <= <=0c <=0a <=00 column:2" }, { .bus = SIM_I80 } },
	{ "RAM read to the end", { ON "b1 17 0f =12 =34 b1 17 0f <= <=12 <=34 b0 00 <= <=0c" },
	  { .bus = SIM_I80 } },
	{ "read-modify-write", {
		ON "b0 10 00 e0 read_modify_write:on <= <=0c =0d <= <=0a =0b column:1 ee column:0",
		"@0,0=0 e0 e2 read_modify_write:off" }, { .bus = SIM_M68 } },
	{ "settings", {
		ON "54 48 50 4c 05 38 50 display:on standby:off duty:1/80 bias:1/9 n_line:7",
		"boost:5 ratio:6.5 contrast:32 vout_mv:15000 v0_mv:11635",
		"pwm:15 frc:4 dark_gray:10,10,10,10",
		"frame_hz:67 efficiency:1 f7 1a high_power:off f3 0d high_power:on e4 n_line:0" } },
	{ "voltages of a dot", {
		ON "rms_dark_mv:1410 rms_light_mv:1291 dc_mv:0 8e aa 8f aa rms_dark_mv:1372" } },
	{ "reset values", {
		ON "a1 c8 a7 a5 48 40 44 03 38 f0 .reset display:off adc:0 com_reverse:0",
		"reverse:off entire:off com0:0 duty:1/128 bias:1/12 boost:3 converter:off",
		"oscillator:off frame_hz:77 efficiency:2 black:0,0,0,0" } },
	{ "reset instruction", {
		ON "ae 40 05 c8 81 10 e2 start_line:0 contrast:32 ratio:2.3 pwm:9 column:0",
		"black:0,0,0,0 com_reverse:1 boost:5 converter:on" } },
	{ "reset palette", { READY "ab 26 " POWER CLEAR RAMP "af @0,3=255" } },
	{ "a region that does not fit", {
		READY "44 01 com0:0 48 0f 48 81 duty:1/128",
		"48 70 44 10 com0:16 48 71 duty:1/112" } },
	{ "icons", { ON "ae 00 a3 page:16 =ff*256 af duty:1/129 " GRAYS "a2 duty:1/128" } },
	{ "power save", { ON "a9 standby:on b0 01 =01*2 a8 @1,0=0 a9 e1 " GRAYS } },
	{ "external levels", { READY "a9 " SETUP "28 e1 " CLEAR RAMP "af " GRAYS },
	  { WIRED(TEXT("sim,external-supply", "all")) } },
	{ "external resistors", { READY "v0_mv:9998" },
	  { WIRED(PROP("sim,external-ratio", 5586)) } },
	{ "changes of the view", { ON "% 2f 81 20 " RAMP "%0 81 21 %1 ^0 %1 @0,0=85" } },

	/* Rules */
	{ "too soon after reset", { "+1 ab !reset-wait oscillator:off" } },
	{ "read too soon", { "<= !reset-wait" }, { .bus = SIM_I80 } },
	{ "no instruction", { READY "18 !reserved aa !reserved e5 !reserved f0 !reserved" } },
	{ "operands", { READY "38 08 !reserved 38 01 !reserved f3 0d !reserved f7 00 !reserved" } },
	{ "a length on 4 lines", { READY "e8 05 !reserved" }, { .bus = SIM_SPI4 } },
	{ "the NJU6680's modes", { READY "ee !mode-instruction ef !mode-instruction" } },
	{ "written past the page", { ON "b2 17 0f =80*2 10 00 =80 !page-end @0,23=85 page:2" } },
	{ "read past the page", { ON "b2 17 0f <= <= <= <= !page-end" }, { .bus = SIM_I80 } },
	{ "converter at full boost", { SETUP "66 +200000 2c !boost-order" } },
	{ "converter early", { SETUP "64 +199999 2c !power-wait" } },
	{ "converter without VDD2", { SETUP "+200000 .no-vci 2c !power-order" } },
	{ "followers first", { SETUP BOOST "2d !power-order" } },
	{ "all at once", { SETUP "21 +200000 2f !power-wait" } },
	{ "regulator early", { SETUP "+200000 2c +1 66 +199999 2e !power-wait" } },
	{ "followers early", { SETUP BOOST "2e +9999 2f !power-wait" } },
	{ "display without clock", { READY CLEAR "af !power-order" },
	  { WIRED(TEXT("sim,external-supply", "all")) } },
	{ "VDD", { "!supply-limit" }, { .vcc_uv = 3400000 } },
	{ "VDD2", { SETUP "+200000 2c !supply-limit" }, { .vci_uv = 2300000 } },
	{ "5x from 3.3 V", { SETUP "+200000 2c 65 66 !boost-limit" }, { .vci_uv = 3300000 } },
	{ "V0 high", { SETUP "2b 27 81 3d v0_mv:14976 81 3e !v0-limit" },
	  { WIRED(TEXT("sim,external-supply", "vout")) } },
	{ "V0 low", { ON "20 81 00 !v0-limit" } },
	{ "DC", { ON "48 60 4c 1e 4c 0e !dc-bias dc_mv:1080" } },
	{ "palette", { ON "92 !palette @0,3=255" } },
	{ "noise in the icons", { ON "a3 !noise-shown" } },
};

KUNIT_ARRAY_PARAM_DESC(st7541, st7541_scripts, name);

static void st7541_script(struct kunit *test)
{
	const struct sim_script *script = test->param_value;

	sim_script_run(test, sim_script_start(test, "st7541", script->rig), nju66xx_framing,
		       script);
}

static void st7541_needs_vdd2_to_the_end(struct kunit *test)
{
	static const struct sim_script on = { "on", { ON } };
	struct sim_chip *chip = sim_script_start(test, "st7541", on.rig);

	sim_script_run(test, chip, nju66xx_framing, &on);
	chip->vci_on = false;
	chip->model->vci(chip);
	SIM_EXPECT_RULE(test, chip, "power-off");
	KUNIT_EXPECT_EQ(test, sim_rig_pixel(chip, 0, 3), 0xffffff);
}

/* 10h does no harm as an instruction or as any second byte. */
static void st7541_recovers_without_reset(struct kunit *test)
{
	static const struct sim_script script = { "recovery", {
		".scramble 10 .cs ae 28 e1 e2 a0 a2 c0 a4 a6 e4 44 00 48 80 57", ON GRAYS } };
	struct sim_chip *chip = sim_script_start(test, "st7541", script.rig);
	unsigned int i;

	for (i = 0; i < 16; i++)
		sim_script_run(test, chip, nju66xx_framing, &script);
}

static void st7541_timing_follows_supply(struct kunit *test)
{
	static const struct sim_limits limits[] = {
		{ SIM_SPI3, 3300000, 50, 0, 0, 1000 },
		{ SIM_SPI4, 3299999, 100, 0, 0, 1500 },
		{ SIM_I80, 2700000, 400, 400, 220, 1500 },
		{ SIM_I80, 2699999, 640, 640, 360, 2000 },
		{ SIM_M68, 3300000, 240, 240, 140, 1000 },
		{ SIM_M68, 3000000, 400, 400, 180, 1500 },
	};

	sim_expect_limits(test, "st7541", limits, ARRAY_SIZE(limits));
}

static void st7541_refuses_straps(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "st7541", SIM_I80, 16 },
		{ "st7541", WIRED(TEXT("sim,external-supply", "mains")) },
		{ "st7541", WIRED(PROP("sim,status-id", 32)) },
	};

	sim_expect_refused(test, rigs, ARRAY_SIZE(rigs));
}

static void st7541_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "st7541", SIM_SPI3 }, { "st7541", SIM_SPI4 }, { "st7541", SIM_M68 },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case st7541_cases[] = {
	KUNIT_CASE_PARAM(st7541_script, nju66xx_gen_params),
	KUNIT_CASE_PARAM(st7541_script, st7541_gen_params),
	KUNIT_CASE(st7541_needs_vdd2_to_the_end),
	KUNIT_CASE(st7541_recovers_without_reset),
	KUNIT_CASE(st7541_timing_follows_supply),
	KUNIT_CASE(st7541_refuses_straps),
	KUNIT_CASE(st7541_takes_garbage),
	{}
};

static struct kunit_suite st7541_suite = {
	.name = "gram-sim-st7541",
	.test_cases = st7541_cases,
};

kunit_test_suite(st7541_suite);
