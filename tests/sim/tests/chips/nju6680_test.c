// SPDX-License-Identifier: GPL-2.0
/* The simulated NJU6680 against its datasheet. */

#include "tests/common.h"

#define READY	"+1 "
#define SETUP	READY "ab 66 26 81 20 " PALETTE
#define POWER	"2c +200000 2e +200000 2f +10000 "

#include "nju66xx_scripts.h"

static const u32 span_32[] = { 0, 32 };

static const struct property_entry lines_32[] = {
	PROPERTY_ENTRY_U32_ARRAY("sim,commons", span_32),
	{}
};

static const struct sim_script nju6680_scripts[] = {
	/* Pictures */
	{ "3-line", { ON GRAYS "ae @0,3=255 a9 .off" } },
	{ "4-line", { ON GRAYS "e8 05 a7 reverse:on" }, { .bus = SIM_SPI4 } },
	{ "settings", {
		ON "54 48 50 4c 05 display:on standby:off duty:1/80 bias:1/9 n_line:7 boost:5",
		"ratio:6.5 contrast:32 vout_mv:15000 v0_mv:11635 pwm:15 frc:4 dark_gray:10,10,10,10",
		"e4 n_line:0 ae a9 standby:on" } },
	{ "RMS", {
		ON "rms_light_mv:1291 rms_dark_mv:1410 27 rms_light_mv:1430 rms_dark_mv:1562",
		"8e 00 8f 00 rms_dark_mv:1430 ae ef rms_dark_mv:1562" } },
	{ "a duty above the glass", {
		SETUP "48 21 27 81 28 " POWER CLEAR32 RAMP "af duty:1/33 " GRAYS,
		"48 61 rms_light_mv:1594 rms_dark_mv:1764" }, { .properties = lines_32 } },
	{ "reset values", {
		ON "a1 c8 a7 a5 44 03 48 40 .reset display:off adc:0 com_reverse:0 reverse:off",
		"entire:off com0:0 duty:1/128 bias:1/12 boost:3 converter:off oscillator:off" } },
	{ "reset instruction", {
		ON "ae 40 05 a1 81 10 e2 start_line:0 contrast:32 ratio:2.3 pwm:9 column:0",
		"light_gray:0,0,0,0 black:15,15,15,15 adc:1 boost:5 converter:on" } },
	{ "column wraps", { ON "b2 17 0f =80*2 b3 =80*2 @127,23=0 @0,23=255 @0,31=0 column:1" } },
	{ "mono", { SETUP POWER CLEAR "ef b0 00 =01 =02 af @0,0=0 @0,1=255 @1,1=0 column:2" } },
	{ "RAM in power save", { ON "ae a9 b0 01 =01*2 e1 +10000 af @1,0=0 " GRAYS } },
	{ "external levels", { SETUP CLEAR RAMP "af rms_dark_mv:0 " GRAYS },
	  { WIRED(TEXT("sim,external-supply", "all")) } },
	{ "external resistors", { READY "v0_mv:13999" },
	  { WIRED(PROP("sim,external-ratio", 7821)) } },
	{ "changes", {
		ON "% af 2f 81 20 " PALETTE RAMP "%0 =01 %1 81 21 81 20 %2 40 01 %1 8a 54 %1",
		"ae af %2 ae % =ff 81 21 %0" } },

	/* Rules */
	{ "too soon after reset", { "ab !reset-wait oscillator:off" } },
	{ "no instruction", { READY "18 !reserved e3 !reserved a8 !reserved f0 !reserved" } },
	{ "duty range", { READY "48 0f !reserved 48 81 !reserved duty:1/128 48 10 48 80" } },
	{ "page after column 127", { ON "b2 17 0f =80*4 !page-unknown @0,23=0 page:2" } },
	{ "page after a column set", { ON "b2 17 0f =00*2 10 05 =00 !page-unknown" } },
	{ "mono page", { SETUP CLEAR "ef b0 =00*128 =00 !page-unknown" } },
	{ "mono length", { SETUP CLEAR "ef b0 =00*128 e8 80 !reserved" } },
	{ "mode with display on", { ON "ee !mode-change" } },
	{ "mode before RAM", { READY "ef !mode-change" } },
	{ "converter without VCI", { SETUP ".no-vci 2c !power-order" } },
	{ "followers first", { SETUP "2c +200000 2d !power-order" } },
	{ "all at once", { SETUP "2f !power-wait" } },
	{ "regulator early", { SETUP "2c +199999 2e !power-wait" } },
	{ "followers early", { SETUP "2c +200000 2e +199999 2f !power-wait" } },
	{ "display early", { SETUP CLEAR "2c +200000 2e +200000 2f +9999 af !power-wait" } },
	{ "display without clock", { READY PALETTE CLEAR "af !power-order" },
	  { WIRED(TEXT("sim,external-supply", "all")) } },
	{ "save with display on", { ON "a9 !power-order @0,3=255" } },
	{ "cut while driven", { ON ".off !power-off @0,3=255" } },
	{ "VDD", { "!supply-limit" }, { .vcc_uv = 3700000 } },
	{ "6x from 3.0 V", { SETUP "67 2c vout_mv:18000" } },
	{ "6x from 3.3 V", { SETUP "67 2c !boost-limit" }, { .vci_uv = 3300000 } },
	{ "V0 high", { SETUP "67 " POWER "27 81 3d v0_mv:14976 81 3e !v0-limit" } },
	{ "V0 low", { ON "22 21 !v0-limit" } },
	{ "DC", { ON "dc_mv:0 48 40 4c 1d dc_mv:36 4c 1e !dc-bias dc_mv:1136" } },
	{ "DC by an even quotient", { ON "4c 0e !dc-bias 48 70 dc_mv:0" } },
	{ "reset palette", { READY "ab 66 26 " POWER CLEAR RAMP "af !palette @0,3=255" } },
};

KUNIT_ARRAY_PARAM_DESC(nju6680, nju6680_scripts, name);

static void nju6680_script(struct kunit *test)
{
	const struct sim_script *script = test->param_value;

	sim_script_run(test, sim_script_start(test, "nju6680", script->rig), nju66xx_framing,
		       script);
}

/* 10h does no harm as an instruction or as any second byte. */
static void nju6680_recovers_without_reset(struct kunit *test)
{
	static const struct sim_script script = { "recovery", {
		".scramble 10 .cs ae 28 e1 e2 ee a0 c0 a4 a6 e4 44 00 48 80 57", ON GRAYS } };
	struct sim_chip *chip = sim_script_start(test, "nju6680", script.rig);
	unsigned int i;

	for (i = 0; i < 32; i++)
		sim_script_run(test, chip, nju66xx_framing, &script);
}

static void nju6680_timing_follows_supply(struct kunit *test)
{
	static const struct sim_limits limits[] = {
		{ SIM_SPI3, 3000000, 55, 0, 0, 10000 },
		{ SIM_SPI4, 2999999, 110, 0, 0, 10000 },
		{ SIM_I80, 3000000, 166, 166, 70, 10000 },
		{ SIM_I80, 2200000, 330, 330, 120, 10000 },
		{ SIM_M68, 3600000, 166, 166, 70, 10000 },
		{ SIM_M68, 2700000, 350, 350, 140, 10000 },
	};

	sim_expect_limits(test, "nju6680", limits, ARRAY_SIZE(limits));
}

static void nju6680_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "nju6680", SIM_SPI3 }, { "nju6680", SIM_SPI4 }, { "nju6680", SIM_I80 },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

static struct kunit_case nju6680_cases[] = {
	KUNIT_CASE_PARAM(nju6680_script, nju66xx_gen_params),
	KUNIT_CASE_PARAM(nju6680_script, nju6680_gen_params),
	KUNIT_CASE(nju6680_recovers_without_reset),
	KUNIT_CASE(nju6680_timing_follows_supply),
	KUNIT_CASE(nju6680_takes_garbage),
	{}
};

static struct kunit_suite nju6680_suite = {
	.name = "gram-sim-nju6680",
	.test_cases = nju6680_cases,
};

kunit_test_suite(nju6680_suite);
