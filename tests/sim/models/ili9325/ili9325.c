// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated Ilitek ILI9325 and its variants: 240x320 TFT dots in 18 bits. This file
 * has the registers, the reset and the straps.
 *
 * Optional straps on the chip's node:
 *   sim,variant	"ili9325c", "ili9325d" or "ili9328"
 *   sim,proven-sck-hz	the serial clock that this module is known to take in writes
 *   sim,split-gates	the odd gates drive the upper half of the glass (SM = 1)
 */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "ili9325.h"

#define RESET_WAIT	MS(50)

#define SHEETS_CD	(SHEET_C | SHEET_D)
#define SHEETS_ALL	(SHEET_FIRST | SHEETS_CD)

/*
 * Bits that no field names must be written as 0. Assumed: the first chip has the D's
 * reset values, since its datasheet prints none, and gamma, which has none, starts as 0.
 */
static const struct ili9325_field {
	const char *name;	/* NULL: shown only as part of its register */
	u32 bits;
	u8 sheets;
	u16 reset;
	u16 max;		/* 0 if no value is too high */
	u16 prohibited;		/* bit n: the value n is */
} ili9325_fields[] = {
	{ "SM", F_SM, SHEETS_ALL },
	{ "SS", F_SS, SHEETS_ALL },
	/* 0 in the list of registers, 1 in section 7.2.4 */
	{ NULL, BITS(0x02, 10, 10), SHEET_FIRST },
	{ "BC", F_BC, SHEETS_ALL },
	{ "EOR", F_EOR, SHEET_FIRST },
	{ "TRI", F_TRI, SHEETS_ALL },
	{ "DFM", F_DFM, SHEETS_ALL },
	{ "BGR", F_BGR, SHEETS_ALL },
	{ "ORG", F_ORG, SHEETS_ALL },
	{ "ID", F_ID1 | F_ID0, SHEETS_ALL, 3 },
	{ "AM", F_AM, SHEETS_ALL },
	{ "RCV", F_RCV, SHEET_FIRST },
	{ "RCH", F_RCH, SHEET_FIRST },
	{ "RSZ", F_RSZ, SHEET_FIRST, .prohibited = BIT(2) },
	{ "EPF", F_EPF, SHEETS_CD },
	{ "PTDE", F_PTDE, SHEETS_ALL },
	{ "BASEE", F_BASEE, SHEETS_ALL },
	{ "GON", F_GON, SHEETS_ALL },
	{ "DTE", F_DTE, SHEETS_ALL },
	{ "CL", F_CL, SHEETS_ALL },
	{ "D", F_D, SHEETS_ALL },
	{ "FP", F_FP, SHEETS_ALL, 8, 14, BIT(0) | BIT(1) },
	{ "BP", F_BP, SHEETS_ALL, 8, 14, BIT(0) | BIT(1) },
	{ "PTS", F_PTS, SHEET_FIRST, .prohibited = BIT(1) | BIT(5) },
	{ "PTS", BITS(0x09, 9, 8), SHEETS_CD },
	{ "PTG", BITS(0x09, 5, 4), SHEETS_ALL, .prohibited = BIT(1) | BIT(3) },
	{ "ISC", BITS(0x09, 3, 0), SHEETS_ALL },
	{ "FMARKOE", BITS(0x0a, 3, 3), SHEETS_ALL },
	{ "FMI", BITS(0x0a, 2, 0), SHEETS_ALL, 0, 5, BIT(2) | BIT(4) },
	{ "ENC", BITS(0x0c, 14, 12), SHEETS_ALL },
	{ "RM", F_RM, SHEETS_ALL },
	{ "DM", F_DM, SHEETS_ALL, .max = 2 },
	{ "RIM", BITS(0x0c, 1, 0), SHEETS_ALL, .max = 2 },
	{ "FMP", F_FMP, SHEETS_ALL },
	{ NULL, BITS(0x0f, 4, 3) | BITS(0x0f, 1, 0), SHEETS_ALL },
	{ "SAP", F_SAP, SHEETS_ALL },
	{ "BT", F_BT, SHEETS_ALL },
	{ "APE", F_APE, SHEETS_ALL },
	{ "AP", F_AP, SHEETS_ALL },
	{ "SLP", F_SLP, SHEETS_ALL },
	{ "STB", F_STB, SHEETS_ALL },
	{ "DC1", F_DC1, SHEETS_ALL, 7 },
	{ "DC0", F_DC0, SHEETS_ALL, 7 },
	{ "VC", F_VC, SHEETS_ALL, .prohibited = BIT(6) },
	{ "VCIRE", F_VCIRE, SHEETS_ALL },
	/* The C's register has no PON, but its figure 44 sets it. */
	{ "PON", F_PON, SHEET_FIRST | SHEET_C },
	{ "VRH", F_VRH, SHEETS_ALL },
	{ "VDV", F_VDV, SHEETS_ALL },
	{ NULL, BITS(R_COLUMN, 7, 0), SHEETS_ALL },
	{ NULL, BITS(R_LINE, 8, 0), SHEETS_ALL },
	{ "VCM", F_VCM, SHEETS_ALL },
	{ "FRS", F_FRS, SHEET_FIRST, 11, 14 },
	{ "FRS", F_FRS, SHEETS_CD, 11, 13 },
	{ "KP0", BITS(0x30, 2, 0), SHEETS_ALL },
	{ "KP1", BITS(0x30, 10, 8), SHEETS_ALL },
	{ "KP2", BITS(0x31, 2, 0), SHEETS_ALL },
	{ "KP3", BITS(0x31, 10, 8), SHEETS_ALL },
	{ "KP4", BITS(0x32, 2, 0), SHEETS_ALL },
	{ "KP5", BITS(0x32, 10, 8), SHEETS_ALL },
	{ "RP0", BITS(0x35, 2, 0), SHEETS_ALL },
	{ "RP1", BITS(0x35, 10, 8), SHEETS_ALL },
	{ "VRP0", BITS(0x36, 3, 0), SHEETS_ALL },
	{ "VRP1", BITS(0x36, 12, 8), SHEETS_ALL },
	{ "KN0", BITS(0x37, 2, 0), SHEETS_ALL },
	{ "KN1", BITS(0x37, 10, 8), SHEETS_ALL },
	{ "KN2", BITS(0x38, 2, 0), SHEETS_ALL },
	{ "KN3", BITS(0x38, 10, 8), SHEETS_ALL },
	{ "KN4", BITS(0x39, 2, 0), SHEETS_ALL },
	{ "KN5", BITS(0x39, 10, 8), SHEETS_ALL },
	{ "RN0", BITS(0x3c, 2, 0), SHEETS_ALL },
	{ "RN1", BITS(0x3c, 10, 8), SHEETS_ALL },
	{ "VRN0", BITS(0x3d, 3, 0), SHEETS_ALL },
	{ "VRN1", BITS(0x3d, 12, 8), SHEETS_ALL },
	{ "HSA", F_HSA, SHEETS_ALL, 0, COLUMNS - 1 },
	{ "HEA", F_HEA, SHEETS_ALL, COLUMNS - 1, COLUMNS - 1 },
	{ "VSA", F_VSA, SHEETS_ALL, 0, LINES - 1 },
	{ "VEA", F_VEA, SHEETS_ALL, LINES - 1, LINES - 1 },
	{ "GS", F_GS, SHEETS_ALL },
	{ "NL", F_NL, SHEETS_ALL, 0x27, 0x27 },
	{ "SCN", F_SCN, SHEETS_ALL, .max = 0x27 },
	{ "NDL", F_NDL, SHEETS_ALL },
	{ "VLE", F_VLE, SHEETS_ALL },
	{ "REV", F_REV, SHEETS_ALL },
	{ "RWX", F_RWX, SHEETS_CD },
	{ "VL", F_VL, SHEETS_ALL, .max = LINES },
	{ "PTDP0", BITS(0x80, 8, 0), SHEETS_ALL },
	{ "PTSA0", BITS(0x81, 8, 0), SHEETS_ALL },
	{ "PTEA0", BITS(0x82, 8, 0), SHEETS_ALL },
	{ "PTDP1", BITS(0x83, 8, 0), SHEETS_ALL },
	{ "PTSA1", BITS(0x84, 8, 0), SHEETS_ALL },
	{ "PTEA1", BITS(0x85, 8, 0), SHEETS_ALL },
	{ "DIVI", F_DIVI, SHEETS_ALL },
	{ "RTNI", F_RTNI, SHEETS_ALL, 16, .prohibited = GENMASK(15, 0) },
	{ "NOWI", BITS(0x92, 10, 8), SHEET_FIRST, 6 },
	{ "NOWI", BITS(0x92, 10, 8), SHEETS_CD, 6, 6, BIT(0) },
	/* The RGB interface's timing, which has no bearing on the system interface */
	{ NULL, BITS(0x95, 9, 8), SHEETS_ALL, 2 },
	{ NULL, BITS(0x95, 5, 0), SHEET_FIRST },
	{ NULL, BITS(0x97, 11, 8), SHEETS_ALL, 12 },
	/* The one-time memory. Assumed: it is blank, and so leaves VCM in force. */
	{ NULL, BITS(0xa0, 4, 0), SHEET_D },
	{ NULL, BITS(0xa1, 11, 11) | BITS(0xa1, 5, 0), SHEETS_ALL },
	{ NULL, BITS(0xa2, 0, 0), SHEETS_ALL },
	{ NULL, BITS(0xa5, 15, 0), SHEETS_ALL },
	/* Backlight control and digital gamma are kept, and do nothing. */
#define BYTE(reg)		{ NULL, BITS(reg, 7, 0), SHEETS_CD }
	BYTE(0xb1), BYTE(0xb2), BYTE(0xb3), BYTE(0xb4), BYTE(0xb5), BYTE(0xb6), BYTE(0xbe),
	BYTE(0xbf), BYTE(0xc7), BYTE(0xc8), BYTE(0xc9), BYTE(0xca), BYTE(0xcb), BYTE(0xcc),
	BYTE(0xcd),
	{ NULL, BITS(0xce, 8, 0), SHEET_C },
	{ NULL, BITS(0xdd, 7, 0), SHEET_D },
	{ NULL, BITS(0xde, 7, 0), SHEET_D },
	{}
};

static const struct ili9325_field *next_field(const struct ili9325 *s,
					      const struct ili9325_field *f)
{
	for (f = f ? f + 1 : ili9325_fields; f->bits; f++)
		if (f->sheets & s->variant->sheet)
			return f;
	return NULL;
}

static bool is_allowed(const struct ili9325_field *f, unsigned int value)
{
	return (!f->max || value <= f->max) && (value >= 16 || !(f->prohibited & BIT(value)));
}

/* Section 7.2.14 */
bool ili9325_accepts(struct ili9325 *s)
{
	if (ili9325_awake(s))
		return true;
	sim_violation(s->chip, ili9325_get(s, F_STB) ? "standby-access" : "sleep-access",
		      "R%02Xh is used with R10h = %04X", s->index, s->reg[R_POWER]);
	return false;
}

void ili9325_set_index(struct ili9325 *s, u8 index)
{
	s->index = index;
	s->ram.checked = false;
}

static void check_value(struct ili9325 *s, u16 value)
{
	const struct ili9325_field *f = NULL;
	u16 fixed = value & ~s->known[s->index];

	if (fixed)
		sim_violation(s->chip, "reserved-bits", "R%02Xh = %04X sets the fixed bits %04X",
			      s->index, value, fixed);
	/* The commonest writes by far; the first pixel finds out if they are in range. */
	if (s->index == R_COLUMN || s->index == R_LINE)
		return;

	while ((f = next_field(s, f)) && f->bits >> 16 <= s->index)
		if (f->bits >> 16 == s->index && !is_allowed(f, sim_field(value, f->bits)))
			sim_violation(s->chip, "reserved-value", "%s is %u", f->name,
				      sim_field(value, f->bits));
	if (s->index == R_OTP || s->index == 0xa1 || s->index == 0xa5)
		sim_violation(s->chip, "otp", "R%02Xh programs the one-time memory", s->index);
}

static void view_changed(struct ili9325 *s)
{
	ili9325_map_view(s);
	sim_settings_written(s->chip);
	if (ili9325_drives(s) && !s->inherited && s->ram.written < PIXELS)
		sim_view_changed(s->chip);
}

/* Assumed: the write that ends sleep or standby takes effect as a whole. */
static bool wakes_or_repeats(const struct ili9325 *s, u16 value)
{
	u16 old = s->reg[R_POWER];

	return s->index == R_POWER && (value == old || old & ~value & (u16)(F_STB | F_SLP));
}

void ili9325_write_register(struct ili9325 *s, u16 value)
{
	const u8 index = s->index;
	u16 old = s->reg[index];

	if (index == R_CODE) {
		sim_violation(s->chip, "read-only", "R00h is written with %04X", value);
		return;
	}
	if (!wakes_or_repeats(s, value) && !ili9325_accepts(s))
		return;
	if (!s->known[index]) {
		sim_violation(s->chip, "undocumented-register", "R%02Xh is written with %04X",
			      index, value);
		__set_bit(index, s->stray);
		s->reg[index] = value;
		return;
	}

	/* Fixed bits are kept for the state file; no field covers them. */
	check_value(s, value);
	s->reg[index] = value;
	ili9325_ram_follow(s, index, old);
	if (index == R_COLUMN || index == R_LINE || (index >= R_HSA && index <= R_VEA))
		return;

	if (!s->inherited) {
		ili9325_check_order(s, old);
		ili9325_check_limits(s);
	} else if (!(s->reg[R_DISPLAY] & STEP_MASK) && !ili9325_supply_runs(s) &&
		   ili9325_awake(s) && (index == R_DISPLAY || index == R_POWER)) {
		s->inherited = false;
	}
	if (value != old)
		view_changed(s);
}

static bool is_readable(const struct ili9325 *s)
{
	return s->known[s->index] && s->index != R_DIRECTION && s->index < 0xdd;
}

/* Assumed: a register reads as it was written. Figure 24 reads one without naming it. */
u16 ili9325_peek_register(const struct ili9325 *s)
{
	if (s->index == R_CODE)
		return s->chip->wrong_id ? 0x9320 : s->variant->device_code;
	return is_readable(s) ? s->reg[s->index] & s->known[s->index] : s->ram.seed;
}

void ili9325_register_read(struct ili9325 *s)
{
	if (s->index != R_CODE && !is_readable(s))
		sim_violation(s->chip, "write-only", "R%02Xh cannot be read", s->index);
}

/* Follow a change of all registers at once; @output and @entry are R01h and R03h before it. */
static void registers_replaced(struct ili9325 *s, u16 output, u16 entry)
{
	ili9325_ram_follow(s, R_OUTPUT, output);
	ili9325_ram_follow(s, R_ENTRY, entry);
	ili9325_ram_follow(s, R_LINE, 0);
	memset(&s->bus, 0, sizeof(s->bus));
	s->broken = 0;
	s->levels_at = 0;
	s->stable_at = 0;
	s->step_at = 0;
	ili9325_map_view(s);
}

/* At both edges of RESET: the wait counts from the later. */
static void ili9325_reset(struct sim_chip *chip, bool asserted)
{
	struct ili9325 *s = chip->state;
	u16 output = s->reg[R_OUTPUT], entry = s->reg[R_ENTRY];
	const struct ili9325_field *f = NULL;

	memset(s->reg, 0, sizeof(s->reg));
	bitmap_zero(s->stray, R_COUNT);
	while ((f = next_field(s, f)))
		sim_field_put(s->reg, f->bits, f->reset);
	s->index = 0;
	s->inherited = false;
	s->ready_at = chip->now + RESET_WAIT;
	registers_replaced(s, output, entry);
}

/* Any allowed value in each field that shapes the picture */
static void randomize(struct ili9325 *s)
{
	const struct ili9325_field *f = NULL;

	while ((f = next_field(s, f)) && f->bits >> 16 < R_OTP) {
		unsigned int value = sim_field(sim_noise(s->chip) >> 8, f->bits);

		sim_field_put(s->reg, f->bits, is_allowed(f, value) ? value : f->reset);
	}
	ili9325_ram_forget(s);
}

/* The datasheet asks for a reset after power-up. Assumed: the glass is undriven until then. */
static void ili9325_power(struct sim_chip *chip, bool on)
{
	struct ili9325 *s = chip->state;

	ili9325_check_vcc(s, on);
	/* Without Vcc the registers stay on show as the host left them. */
	s->powered = on;
	if (on) {
		ili9325_reset(chip, false);
		randomize(s);
		s->reg[R_DISPLAY] = 0;
		s->reg[R_POWER] = 0;
		s->ready_at = 0;
	}
	registers_replaced(s, s->reg[R_OUTPUT], s->reg[R_ENTRY]);
}

static void ili9325_scramble(struct sim_chip *chip)
{
	struct ili9325 *s = chip->state;
	u32 noise = sim_noise(chip);

	randomize(s);
	if (noise & BIT(8)) {
		s->reg[R_DISPLAY] |= STEP_ON | (u16)F_BASEE;
		s->reg[R_POWER] &= ~(u16)(F_STB | F_SLP);
	}
	/* No software can leave it both asleep and set to read: each bars the other's write. */
	if (chip->bus == SIM_SPI4 && !ili9325_awake(s))
		s->reg[R_DIRECTION] = 0;
	s->index = noise & BIT(9) ? R_GRAM : R_POWER;
	s->inherited = true;
	s->ready_at = 0;
	registers_replaced(s, s->reg[R_OUTPUT], s->reg[R_ENTRY]);

	/* Only the start byte puts the transfers back in step by itself. */
	if (chip->bus != SIM_SPI3 && chip->width == 8 && noise & BIT(10)) {
		s->bus.phase.parts = 1;
		s->bus.phase.rs = true;
		s->bus.bits = noise >> 24;
	}
}

static void ili9325_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	const struct ili9325 *s = chip->state;

	*timing = s->timing;
}

static void ili9325_show(const struct sim_chip *chip, struct seq_file *m)
{
	const struct ili9325 *s = chip->state;
	u64 millihz = div64_u64(1000ULL * NSEC_PER_SEC, ili9325_frame_ns(s));
	const struct ili9325_field *f = NULL;
	unsigned int index;

	seq_printf(m, "display %s\n", str_on_off(ili9325_drives(s) && ili9325_get(s, F_D) == 3));
	seq_printf(m, "standby %s\n", str_on_off(ili9325_get(s, F_STB)));
	seq_printf(m, "sleep %s\n", str_on_off(ili9325_get(s, F_SLP)));
	seq_printf(m, "lcd_supply %s\n", str_on_off(ili9325_supply_runs(s)));
	seq_printf(m, "variant %s\n", s->variant->name);
	seq_printf(m, "duty 1/%u\n", ili9325_lines(s));
	seq_printf(m, "inversion_lines %u\n", ili9325_get(s, F_BC));
	seq_printf(m, "colors %u\n",
		   ili9325_get(s, F_CL) ? 8 : ili9325_get(s, F_TRI) ? 262144 : 65536);
	seq_printf(m, "eight_colors %s\n", str_on_off(ili9325_get(s, F_CL)));
	seq_printf(m, "frame_hz %u\n", DIV_ROUND_CLOSEST((u32)millihz, 1000));
	seq_printf(m, "frame_millihz %llu\n", millihz);
	ili9325_show_voltages(s, m);
	seq_printf(m, "AD %u\n", (s->ram.y.at << 8) + s->ram.x.at);

	while ((f = next_field(s, f)))
		if (f->name)
			seq_printf(m, "%s %u\n", f->name, ili9325_get(s, f->bits));
	for (index = 0; index < R_COUNT; index++)
		if ((s->known[index] && (index < R_OTP || s->reg[index])) ||
		    test_bit(index, s->stray))
			seq_printf(m, "R%02X 0x%04x\n", index, s->reg[index]);
}

/* Section 13.4, for writes and reads. Assumed: the first chip's where the C's say "TBD". */
static const struct sim_cycle_timing
first_parallel[] = { { 100, 50, 50, 10,  5, 10, 15 }, { 300, 150, 150,  5,  5, 100 } },
first_serial[]   = { { 100, 40, 40, 10, 50, 20, 20 }, { 200, 100, 100, 10, 50, 100 } },
d_parallel[]     = { {  80, 50, 15, 10,  5, 10, 15 }, { 300, 150, 150,  5,  5, 100 } },
d_serial[]       = { {  50, 20, 20, 10, 50, 15, 15 }, { 200, 100, 100, 10, 50, 100 } };

/* Section 7.2.22. A prohibited code counts as the last in the table. */
static const u8
first_hz[16] = { 30, 31, 33, 35, 38, 40, 43, 47, 51, 56, 62, 70, 80, 93, 112, 112 },
d_hz[16]     = { 30, 32, 34, 36, 38, 41, 44, 48, 52, 58, 64, 72, 83, 97, 97, 97 };

/*
 * Where a datasheet gives several limits for the gates, the tightest holds.
 * Assumed: the ILI9328, which has no datasheet here, differs only in its code.
 */
static const struct ili9325_variant ili9325_variants[] = {
	{ "ili9325", SHEET_FIRST, 0x9325, 4, 15000, -12500, 32000, 500, first_hz,
	  first_parallel, first_serial },
	{ "ili9328", SHEET_FIRST, 0x9328, 4, 15000, -12500, 32000, 500, first_hz,
	  first_parallel, first_serial },
	{ "ili9325c", SHEET_C, 0x9325, 1, 16500, -15000, 30000, 500, first_hz,
	  first_parallel, first_serial },
	{ "ili9325d", SHEET_D, 0x9325, 1, 20000, -15000, 30000, 200, d_hz, d_parallel, d_serial },
};

/* A clock that works proves its period and its half periods, and nothing of CS or of reads. */
static void prove_clock(struct sim_cycle_timing *write, u32 hz)
{
	u32 period = NSEC_PER_SEC / hz;

	write->cycle = min(write->cycle, period);
	write->active = min(write->active, period / 2);
	write->idle = min(write->idle, period / 2);
	write->data_setup = min(write->data_setup, period / 2);
	write->data_hold = min(write->data_hold, period / 2);
}

static bool has_bus(const struct ili9325 *s)
{
	switch (s->chip->bus) {
	case SIM_SPI3:
		return true;
	case SIM_SPI4:
		return s->variant->sheet != SHEET_FIRST;
	case SIM_I80:
		return s->chip->width == 8 || s->chip->width == 16;
	default:
		return false;
	}
}

static int ili9325_init(struct sim_chip *chip)
{
	const char *name = ili9325_variants[0].name;
	const struct sim_cycle_timing *timing;
	const struct ili9325_field *f = NULL;
	struct ili9325 *s = chip->state;
	unsigned int i;
	u32 hz;

	s->chip = chip;
	fwnode_property_read_string(chip->fwnode, "sim,variant", &name);
	for (i = 0; i < ARRAY_SIZE(ili9325_variants); i++)
		if (!strcmp(name, ili9325_variants[i].name))
			s->variant = &ili9325_variants[i];
	if (!s->variant || !has_bus(s))
		return -EINVAL;

	timing = chip->bus == SIM_I80 ? s->variant->parallel : s->variant->serial;
	s->timing = (struct sim_timing){ .write = timing[0], .read = timing[1], .reset = MS(1) };
	if (!fwnode_property_read_u32(chip->fwnode, "sim,proven-sck-hz", &hz)) {
		if (!hz || chip->bus == SIM_I80)
			return -EINVAL;
		prove_clock(&s->timing.write, hz);
	}
	s->split_gates = fwnode_property_present(chip->fwnode, "sim,split-gates");

	while ((f = next_field(s, f)))
		s->known[f->bits >> 16] |= f->bits;
	ili9325_ram_forget(s);
	ili9325_reset(chip, true);
	chip->segments = COLUMNS;
	chip->commons = LINES;
	return 0;
}

const struct sim_model sim_ili9325 = {
	.name = "ili9325",
	.state_size = sizeof(struct ili9325),
	.init = ili9325_init,
	.power = ili9325_power,
	.vci = ili9325_vci,
	.reset = ili9325_reset,
	.scramble = ili9325_scramble,
	.upset = ili9325_upset,
	.timing = ili9325_timing,
	.select = ili9325_select,
	.serial = ili9325_serial,
	.serial_out = ili9325_serial_out,
	.write = ili9325_write,
	.read = ili9325_read,
	.dot = ili9325_dot,
	.look = ili9325_look,
	.show = ili9325_show,
};
