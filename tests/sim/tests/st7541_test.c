// SPDX-License-Identifier: GPL-2.0
/* The simulated ST7541 against its datasheet. */

#include "script.h"

#define PALETTE	"93 88 00 89 00 8a 55 8b 55 8c aa 8d aa 8e ff 8f ff "
#define SETUP	"+2 ab 26 81 20 " PALETTE
#define BOOST	"64 +200000 2c 66 +200000 "
#define POWER	BOOST "2e +10000 2f "
#define CLEAR32	"b0 =00*256 b1 =00*256 b2 =00*256 b3 =00*256 "
#define CLEAR	CLEAR32 "b4 =00*256 b5 =00*256 b6 =00*256 b7 =00*256 b8 =00*256 b9 =00*256 " \
		"ba =00*256 bb =00*256 bc =00*256 bd =00*256 be =00*256 bf =00*256 "
/* Segment 0 from the top: white, light gray, dark gray, black */
#define RAMP	"b0 10 00 =0c =0a "
#define GRAYS	"@0,0=255 @0,1=170 @0,2=85 @0,3=0 @1,3=255 "
#define ON	SETUP POWER CLEAR RAMP "af "

static void st7541_framing(struct sim_chip *chip, bool rs, u8 byte, unsigned int count)
{
	if (rs) {
		chip->model->serial(chip, false, 0xe8);
		chip->model->serial(chip, false, count - 1);
	}
	while (count--)
		chip->model->serial(chip, false, byte);
}

static const struct property_entry external_vout[] = {
	PROPERTY_ENTRY_STRING("sim,external-supply", "vout"),
	{ }
};

static const struct property_entry external_levels[] = {
	PROPERTY_ENTRY_STRING("sim,external-supply", "all"),
	{ }
};

static const struct property_entry unknown_supply[] = {
	PROPERTY_ENTRY_STRING("sim,external-supply", "mains"),
	{ }
};

static const struct property_entry status_id[] = {
	PROPERTY_ENTRY_U32("sim,status-id", 0x15),
	{ }
};

static const struct property_entry wide_status_id[] = {
	PROPERTY_ENTRY_U32("sim,status-id", 32),
	{ }
};

static const struct property_entry external_resistors[] = {
	PROPERTY_ENTRY_U32("sim,external-ratio", 5586),
	{ }
};

static const struct property_entry external_reference[] = {
	PROPERTY_ENTRY_U32("sim,vext-microvolt", 2500000),
	{ }
};

static const struct sim_script st7541_scripts[] = {
	/* Pictures */
	{ "3-line", { ON GRAYS "a9 @0,3=255 .off" } },
	{ "4-line", { ON GRAYS "e3 " GRAYS }, { .bus = SIM_SPI4 } },
	{ "8080", { "<a0 +2 <00", ON GRAYS "<40 .stuck <c0 .wrong-id <ca" }, { .bus = SIM_I80 } },
	{ "6800", { ON GRAYS "<55" },
	  { .bus = SIM_M68, .properties = status_id } },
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
	{ "reset palette", { "+2 ab 26 " POWER CLEAR RAMP "af @0,3=255" } },
	{ "column set mid-pair", { ON "b1 10 05 =01 05 =00 =01 @5,8=170" } },
	{ "CS ends a run", { ON "b1 00 e8 ff ~01 ~01 .cs a7 @0,8=255 @0,9=0" } },
	{ "directions", { ON "a1 @127,3=0 @0,3=255 c8 @127,124=0 @127,126=170" } },
	{ "start line", { ON "40 02 @0,0=85 @0,1=0 @0,127=170" } },
	{ "partial", {
		ON "48 10 44 09 @0,12=0 a5 @0,8=255 @0,9=0 @0,24=0 @0,25=255 c8 @0,118=0" } },
	{ "a region that does not fit", {
		"+2 44 01 com0:0 48 0f 48 81 duty:1/128 48 70 44 10 com0:16 48 71 duty:1/112" } },
	{ "reverse, entire", { ON "a7 @0,0=0 @0,1=85 @0,3=255 a5 @0,3=0 ae @0,3=255" } },
	{ "grays swapped", { ON "8a cc 8b cc @0,1=85 @0,2=170" } },
	{ "icons", { ON "ae 00 a3 page:16 =ff*256 af duty:1/129 " GRAYS "a2 duty:1/128" } },
	{ "power save", { ON "a9 standby:on b0 01 =01*2 a8 @1,0=0 a9 e1 " GRAYS } },
	{ "external VOUT", { SETUP CLEAR RAMP "2b af " GRAYS }, { .properties = external_vout } },
	{ "external levels", { "+2 a9 " SETUP "28 e1 " CLEAR RAMP "af " GRAYS },
	  { .properties = external_levels } },
	{ "external resistors", { "+2 v0_mv:9998" },
	  { .properties = external_resistors } },
	{ "external reference", { "+2 81 3f v0_mv:5750" },
	  { .properties = external_reference } },
	{ "changes of the view", { ON "% 2f 81 20 " RAMP "%0 81 21 %1 ^0 %1 @0,0=85" } },

	/* Rules */
	{ "too soon after reset", { "+1 ab !reset-wait oscillator:off" } },
	{ "read too soon", { "<= !reset-wait" }, { .bus = SIM_I80 } },
	{ "no instruction", { "+2 18 !reserved aa !reserved e5 !reserved f0 !reserved" } },
	{ "operands", { "+2 38 08 !reserved 38 01 !reserved f3 0d !reserved f7 00 !reserved" } },
	{ "a length on 4 lines", { "+2 e8 05 !reserved" }, { .bus = SIM_SPI4 } },
	{ "the NJU6680's modes", { "+2 ee !mode-instruction ef !mode-instruction" } },
	{ "written past the page", { ON "b2 17 0f =80*2 10 00 =80 !page-end @0,23=85 page:2" } },
	{ "read past the page", { ON "b2 17 0f <= <= <= <= !page-end" }, { .bus = SIM_I80 } },
	{ "converter at full boost", { SETUP "66 +200000 2c !boost-order" } },
	{ "converter early", { SETUP "64 +199999 2c !power-wait" } },
	{ "converter without clock", { "+2 2c !power-order" } },
	{ "converter without VDD2", { SETUP "+200000 .no-vci 2c !power-order" } },
	{ "followers first", { SETUP BOOST "2d !power-order" } },
	{ "all at once", { SETUP "21 +200000 2f !power-wait" } },
	{ "regulator early", { SETUP "+200000 2c +1 66 +199999 2e !power-wait" } },
	{ "followers early", { SETUP BOOST "2e +9999 2f !power-wait" } },
	{ "display unpowered", { SETUP CLEAR RAMP "af !power-order @0,3=255" } },
	{ "display without clock", { "+2 " CLEAR "af !power-order" },
	  { .properties = external_levels } },
	{ "cut without save", { ON "ae .off !power-off" } },
	{ "VDD", { "!supply-limit" }, { .vcc_uv = 3400000 } },
	{ "VDD2", { SETUP "+200000 2c !supply-limit" }, { .vci_uv = 2300000 } },
	{ "5x from 3.3 V", { SETUP "+200000 2c 65 66 !boost-limit" }, { .vci_uv = 3300000 } },
	{ "V0 high", { SETUP "2b 27 81 3d v0_mv:14976 81 3e !v0-limit" },
	  { .properties = external_vout } },
	{ "V0 over VOUT", { ON "65 81 3f !v0-limit" } },
	{ "V0 low", { ON "20 81 00 !v0-limit" } },
	{ "DC", { ON "48 60 4c 1e 4c 0e !dc-bias dc_mv:1080" } },
	{ "palette", { ON "92 !palette @0,3=255" } },
	{ "noise", { SETUP POWER "af !noise-shown" } },
	{ "noise by scroll", { SETUP POWER "48 20 " CLEAR32 "af 40 01 !noise-shown" } },
	{ "noise in the icons", { ON "a3 !noise-shown" } },
};

KUNIT_ARRAY_PARAM_DESC(st7541, st7541_scripts, name);

static void st7541_script(struct kunit *test)
{
	const struct sim_script *script = test->param_value;

	sim_script_run(test, sim_script_start(test, "st7541", script->rig), st7541_framing, script);
}

static void st7541_needs_vdd2_to_the_end(struct kunit *test)
{
	static const struct sim_script on = { "on", { ON } };
	struct sim_chip *chip = sim_script_start(test, "st7541", on.rig);

	sim_script_run(test, chip, st7541_framing, &on);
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
		sim_script_run(test, chip, st7541_framing, &script);
}

static void st7541_timing_follows_supply(struct kunit *test)
{
	static const struct {
		enum sim_bus bus;
		u32 uv, cycle, read_pulse, reset;
	} cases[] = {
		{ SIM_SPI3, 3300000, 50, 0, 1000 }, { SIM_SPI4, 3299999, 100, 0, 1500 },
		{ SIM_I80, 2700000, 400, 220, 1500 }, { SIM_I80, 2699999, 640, 360, 2000 },
		{ SIM_M68, 3300000, 240, 140, 1000 }, { SIM_M68, 3000000, 400, 180, 1500 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sim_rig rig = { "st7541", cases[i].bus, .vcc_uv = cases[i].uv };
		struct sim_chip *chip = sim_rig_create(test, &rig);
		struct sim_timing timing;

		chip->model->timing(chip, &timing);
		KUNIT_EXPECT_EQ(test, timing.write.cycle, cases[i].cycle);
		KUNIT_EXPECT_EQ(test, timing.read.active, cases[i].read_pulse);
		KUNIT_EXPECT_EQ(test, timing.reset, cases[i].reset);
	}
}

static void st7541_refuses_straps(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "st7541", SIM_I80, 16 }, { "st7541", .properties = unknown_supply },
		{ "st7541", .properties = wide_status_id },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rigs); i++)
		KUNIT_EXPECT_EQ_MSG(test, PTR_ERR(sim_rig_try_create(test, &rigs[i])), -EINVAL,
				    "rig %u", i);
}

static struct kunit_case st7541_cases[] = {
	KUNIT_CASE_PARAM(st7541_script, st7541_gen_params),
	KUNIT_CASE(st7541_needs_vdd2_to_the_end),
	KUNIT_CASE(st7541_recovers_without_reset),
	KUNIT_CASE(st7541_timing_follows_supply),
	KUNIT_CASE(st7541_refuses_straps),
	{}
};

static struct kunit_suite st7541_suite = {
	.name = "gram-sim-st7541",
	.test_cases = st7541_cases,
};

kunit_test_suite(st7541_suite);
