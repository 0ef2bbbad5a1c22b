// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated Sitronix ST7541: 128x128 dots in four grays, after datasheet 1.9.
 * The board's Vci is the chip's VDD2.
 *
 * Optional on the chip's node, beside the family's straps:
 *   sim,status-id		the MF and DS pins: bits 4 to 0 of the status
 */

#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "nju66xx.h"

#define ICON_PAGE	(LINES / 8)
#define STATUS_ID	GENMASK(4, 0)

/* Figure 25 */
#define STAGE_NS	(200 * NSEC_PER_MSEC)
#define REGULATOR_NS	(10 * NSEC_PER_MSEC)

struct st7541 {
	struct nju66xx nju;
	u32 status_id;
	bool high_power_enabled;
	bool modifying;		/* read-modify-write */
	u8 saved_column;
	u8 holder;		/* what the next read of RAM gives */
	bool held_past_end;
};

static struct st7541 *to_st7541(struct nju66xx *s)
{
	return container_of(s, struct st7541, nju);
}

/* The timing tables are for 3.3, 2.7 and 1.8 V; between two, the slower holds. */
static unsigned int st7541_speed(const struct sim_chip *chip)
{
	return chip->vcc_uv >= 3300000 ? 0 : chip->vcc_uv >= 2700000 ? 1 : 2;
}

/* Both the shortest pulse and the longest time that the reset takes after it */
static u32 st7541_reset_ns(const struct sim_chip *chip)
{
	return 1000 + 500 * st7541_speed(chip);
}

static void st7541_derive(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;

	nju66xx_derive(s, nju66xx_has_vci(chip) || !s->set.power);
}

/* Figure 25: 3x, a wait, the converter, the final factor, a wait, and then the other two */
static void st7541_power_steps(struct sim_chip *chip, u8 power)
{
	struct nju66xx *s = chip->state;
	u8 rising = power & ~s->set.power;

	if (rising & VC)
		s->vr_at = chip->now + STAGE_NS;
	if (rising & VR)
		s->vf_at = chip->now + REGULATOR_NS;
	if (!(power & VC) || !rising || s->inherited)
		return;

	if (rising & VC && s->set.boost)
		sim_violation(chip, "boost-order", "converter started at %ux, not 3x",
			      3 + s->set.boost);
	if (power & VF && !(power & VR))
		sim_violation(chip, "power-order", "followers on before the regulator");
	else if (rising & VC && chip->now < s->vc_at)
		sim_violation(chip, "power-wait", "converter on within 200 ms of its settings");
	else if (power & VR && chip->now < s->vr_at)
		sim_violation(chip, "power-wait", "regulator on within 200 ms of the converter");
	else if (power & VF && chip->now < s->vf_at)
		sim_violation(chip, "power-wait", "followers on within 10 ms of the regulator");
}

/* The limiting values and the DC characteristics; the converter is ideal and unloaded. */
static void st7541_check_supply(struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;
	u32 vdd2 = nju66xx_vci_uv(chip), vout = nju66xx_vout_uv(chip), v0 = nju66xx_v0_uv(s);

	if (s->set.power & VC) {
		if (!s->oscillator)
			sim_violation(chip, "power-order", "converter on without the oscillator");
		if (!nju66xx_has_vci(chip))
			sim_violation(chip, "power-order", "converter on without VDD2");
		if (vdd2 < 2400000 || vdd2 > 3300000)
			sim_violation(chip, "supply-limit", "VDD2 is %u uV, outside 2.4 to 3.3 V",
				      vdd2);
		if (vout > 15000000)
			sim_violation(chip, "boost-limit", "VOUT is %u uV, over 15 V", vout);
	}
	if (!(s->set.power & VR))
		return;
	if (v0 > 15000000 || (s->driven && v0 < 3500000))
		sim_violation(chip, "v0-limit", "V0 is %u uV, outside 3.5 to 15 V", v0);
	else if (s->set.power & VC && v0 >= vout)
		sim_violation(chip, "v0-limit", "V0 is %u uV, not under VOUT at %u uV", v0, vout);
}

static void st7541_check_drive(struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;
	struct sim_stn stn = nju66xx_drive(s);

	nju66xx_check_display_power(chip);

	/* "Set N-line Inversion": then each line has the same polarity in every frame. */
	if (stn.lines && stn.duty % (2 * stn.lines) == 0)
		sim_violation(chip, "dc-bias", "%u-line inversion at 1/%u duty", stn.lines,
			      stn.duty);
	if (nju66xx_overlong_gray(s) >= 0)
		sim_violation(chip, "palette", "a pulse width is past %u-level PWM",
			      nju66xx_pwm_steps(s));
	/* The icons' common is not among the outputs that a glass can be bonded to here. */
	if (s->set.icon && find_next_zero_bit(s->written, RAM_BYTES, DOT_BYTES) < RAM_BYTES)
		sim_violation(chip, "noise-shown", "the icons show RAM that was never written");
}

/* Figure 28 */
static void st7541_check_cut(struct sim_chip *chip, const char *supply)
{
	const struct nju66xx *s = chip->state;

	if (!s->save && !s->inherited && (s->display || s->set.power))
		sim_violation(chip, "power-off", "%s cut before power save", supply);
}

/* "Reset circuit". Of E2, its table is followed, not the text that adds the COM direction. */
static void st7541_soft_reset(struct nju66xx *s)
{
	nju66xx_soft_reset(s);
	to_st7541(s)->modifying = false;
}

/* "Partial display on LCD": what does not fit is no operation. */
static void st7541_set_region(struct nju66xx *s, unsigned int com0, unsigned int lines)
{
	if (lines < MIN_LINES || com0 + lines > LINES)
		return;
	s->set.com0 = com0;
	s->set.lines = lines;
}

static void st7541_bad_operand(struct sim_chip *chip, u8 opcode, u8 value)
{
	const struct nju66xx *s = chip->state;

	/* A host cannot know which instruction other software left unfinished. */
	if (!s->inherited)
		sim_violation(chip, "reserved", "%02x %02x is no instruction here", opcode, value);
}

static void st7541_second_byte(struct sim_chip *chip, u8 opcode, u8 value)
{
	struct nju66xx *s = chip->state;

	switch (opcode) {
	case 0x38:
		if (value & (BIT(3) | BIT(0)))
			st7541_bad_operand(chip, opcode, value);
		s->set.rate = value >> 4;
		s->set.efficient = value & BIT(2);
		break;
	case 0x44 ... 0x47:
		st7541_set_region(s, value & 127, s->set.lines);
		break;
	case 0x48 ... 0x4b:
		st7541_set_region(s, s->set.com0, value);
		break;
	case 0xf3:
		if (value == 0x0d && to_st7541(s)->high_power_enabled)
			s->set.high_power = true;
		else
			st7541_bad_operand(chip, opcode, value);
		break;
	case 0xf7:
		if (value == 0x1a)
			to_st7541(s)->high_power_enabled = true;
		else
			st7541_bad_operand(chip, opcode, value);
		break;
	default:
		nju66xx_second_byte(s, opcode, value);
	}
}

static void st7541_set_boost(struct sim_chip *chip, u8 boost)
{
	struct nju66xx *s = chip->state;

	if (boost != s->set.boost) {
		s->vc_at = chip->now + STAGE_NS;
		s->vr_at = chip->now + STAGE_NS;
	}
	s->set.boost = boost;
}

static void st7541_first_byte(struct sim_chip *chip, u8 op)
{
	struct nju66xx *s = chip->state;

	switch (op) {
	case 0x28 ... 0x2f:
		st7541_power_steps(chip, op & 7);
		s->set.power = op & 7;
		break;
	case 0x64 ... 0x67:
		st7541_set_boost(chip, op & 3);
		break;
	case 0xa2:
		s->set.icon = false;
		break;
	case 0xa3:
		s->set.icon = true;
		s->page = ICON_PAGE;
		s->past_end = false;
		break;
	/* Figure 26 sets registers in power save, so they survive it. */
	case 0xa8 ... 0xa9:
	case 0xe1:
		s->save = op == 0xa9;
		break;
	case 0xab:
		if (!s->oscillator)
			s->vc_at = chip->now + STAGE_NS;
		s->oscillator = true;
		break;
	case 0xe2:
		st7541_soft_reset(s);
		break;
	case 0xe3:
		break;
	case 0xef:
		sim_violation(chip, "mode-instruction", "ef is the NJU6680's, and no instruction");
		break;
	default:
		if (!nju66xx_first_byte(s, op))
			sim_violation(chip, "reserved", "%02x is %s", op,
				      op >= 0xf0 ? "for the maker's tests" : "no instruction");
	}
}

static bool st7541_has_operand(u8 op)
{
	return nju66xx_has_operand(op) || op == 0x38 || op == 0xf3 || op == 0xf7;
}

/* On the NJU6680, EE selects the grays. Here it takes the column back to where E0 saw it. */
static void st7541_end_modifying(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;

	if (!to_st7541(s)->modifying)
		sim_violation(chip, "mode-instruction", "ee without e0 loads an undefined column");
	to_st7541(s)->modifying = false;
	s->column = to_st7541(s)->saved_column;
}

/* Returns whether @op was one of the instructions that only move the address. */
static bool st7541_set_address(struct sim_chip *chip, u8 op)
{
	struct nju66xx *s = chip->state;

	if (op == 0xe0) {
		to_st7541(s)->modifying = true;
		to_st7541(s)->saved_column = s->column;
	} else if (op == 0xee) {
		st7541_end_modifying(chip);
	} else {
		return nju66xx_set_address(s, op);
	}
	return true;
}

static bool st7541_shows_other_ram(const struct nju66xx_settings *a,
				   const struct nju66xx_settings *b)
{
	return a->start_line != b->start_line || a->com0 != b->com0 || a->lines != b->lines ||
	       a->adc != b->adc || a->com_reverse != b->com_reverse || a->entire != b->entire;
}

static void st7541_set(struct sim_chip *chip, u8 opcode, u8 byte)
{
	struct nju66xx *s = chip->state;
	const struct nju66xx_settings before = s->set;
	bool was_driven = s->driven;

	if (opcode)
		st7541_second_byte(chip, opcode, byte);
	else
		st7541_first_byte(chip, byte);
	st7541_derive(chip);
	nju66xx_written(chip, opcode ?: byte);
	if (!opcode && byte == 0xae)
		s->inherited = false;
	if (s->save || s->inherited)
		return;

	st7541_check_supply(chip);
	if (s->display)
		st7541_check_drive(chip);
	if (s->driven && (!was_driven || st7541_shows_other_ram(&before, &s->set)))
		sim_view_changed(chip);
}

static void st7541_instruction(struct sim_chip *chip, u8 byte)
{
	struct nju66xx *s = chip->state;
	u8 opcode = s->opcode;

	s->opcode = 0;
	if (opcode == 0xe8 && chip->bus == SIM_SPI3)
		s->run = byte + 1;
	else if (opcode == 0xe8)
		st7541_bad_operand(chip, opcode, byte);
	else if (!opcode && st7541_has_operand(byte))
		s->opcode = byte;
	else if (opcode || !st7541_set_address(chip, byte))
		st7541_set(chip, opcode, byte);
}

/*
 * The datasheet has the column wrap and the page stay, and so it is done here. But firmware
 * for real glass sends a whole frame after one address, which needs the page to move on.
 */
static void st7541_used_past_end(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;

	sim_violation(chip, "page-end", "the page was not set again after its last column");
	s->past_end = false;
}

static void st7541_advance(struct nju66xx *s)
{
	if (!++s->column)
		s->past_end = true;
}

static void st7541_data(struct sim_chip *chip, u8 byte)
{
	struct nju66xx *s = chip->state;

	if (s->past_end)
		st7541_used_past_end(chip);
	nju66xx_store(chip, byte);
	to_st7541(s)->holder = byte;
	to_st7541(s)->held_past_end = false;
	st7541_advance(s);
}

static void st7541_write(struct sim_chip *chip, bool rs, u16 word)
{
	if (nju66xx_resetting(chip))
		sim_violation(chip, "reset-wait", "write in reset or within %u ns of it",
			      st7541_reset_ns(chip));
	else if (rs)
		st7541_data(chip, word);
	else
		st7541_instruction(chip, word);
}

/* Figure 9: each read gives what the one before fetched, so the first is a dummy. */
static u8 st7541_read_ram(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;
	u8 byte = to_st7541(s)->holder;

	if (to_st7541(s)->held_past_end && s->past_end)
		st7541_used_past_end(chip);
	to_st7541(s)->holder = s->ram[s->page * PAGE_BYTES + s->column];
	if (s->page == ICON_PAGE)
		to_st7541(s)->holder &= BIT(0);
	to_st7541(s)->held_past_end = s->past_end;
	if (!to_st7541(s)->modifying)
		st7541_advance(s);
	return byte;
}

static u16 st7541_read(struct sim_chip *chip, bool rs)
{
	if (!rs)
		return nju66xx_status(chip) ^ to_st7541(chip->state)->status_id;

	if (nju66xx_resetting(chip))
		sim_violation(chip, "reset-wait", "RAM is read while the chip resets");
	return st7541_read_ram(chip);
}

/* Assumed: the high power mode, which the table leaves out, ends as well. */
static void st7541_reset(struct sim_chip *chip, bool asserted)
{
	struct nju66xx *s = chip->state;

	s->in_reset = asserted;
	if (!asserted) {
		s->ready_at = chip->now + st7541_reset_ns(chip);
		return;
	}

	nju66xx_reset(s);
	st7541_soft_reset(s);
	s->set.efficient = true;
	to_st7541(s)->high_power_enabled = false;
	st7541_derive(chip);
}

static void st7541_forget(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;
	struct nju66xx_settings *set = &s->set;
	u32 a = sim_noise(chip), b = sim_noise(chip), c = sim_noise(chip);

	nju66xx_forget(chip, RAM_BYTES);
	s->vc_at = 0;
	s->vr_at = 0;
	s->vf_at = 0;

	s->page = a & 15;
	s->column = a >> 4;
	to_st7541(s)->saved_column = a >> 12;
	to_st7541(s)->holder = a >> 20;
	to_st7541(s)->modifying = a & BIT(28);
	s->save = a & BIT(29);
	set->start_line = b & 127;
	set->contrast = b >> 7 & 63;
	set->n_line = b >> 13 & 31;
	set->ratio = b >> 18 & 7;
	set->bias = b >> 21 & 7;
	set->boost = b >> 24 & 3;
	set->pwm = b >> 26 & 3;
	set->rate = b >> 28;
	set->frc3 = c & BIT(0);
	set->adc = c & BIT(1);
	set->com_reverse = c & BIT(2);
	set->entire = c & BIT(3);
	set->reverse = c & BIT(4);
	set->icon = c & BIT(5);
	set->efficient = c & BIT(6);
	set->lines = MIN_LINES + (c >> 8 & 0xfff) % (LINES - MIN_LINES + 1);
	set->com0 = (c >> 20) % (LINES - set->lines + 1);
}

static void st7541_scramble(struct sim_chip *chip)
{
	static const u8 opcodes[] = { 0, 0, 0x38, 0x40, 0x44, 0x48, 0x4c, 0x81, 0x8c, 0xe8 };

	nju66xx_scramble(chip, st7541_forget, opcodes, ARRAY_SIZE(opcodes));
	st7541_derive(chip);
}

/* Without VDD the settings stay on show as the host left them. */
static void st7541_power(struct sim_chip *chip, bool on)
{
	struct nju66xx *s = chip->state;

	if (!on)
		st7541_check_cut(chip, "VDD");
	else if (chip->vcc_uv < 1800000 || chip->vcc_uv > 3300000)
		sim_violation(chip, "supply-limit", "VDD is %u uV, outside 1.8 to 3.3 V",
			      chip->vcc_uv);
	s->powered = on;
	if (on)
		st7541_forget(chip);
	st7541_derive(chip);
}

static void st7541_vci(struct sim_chip *chip)
{
	if (!chip->vci_on)
		st7541_check_cut(chip, "VDD2");
	st7541_derive(chip);
}

/* Figures 29 to 32. The serial hold is CS's, which is longer than RS's. */
static void st7541_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	static const struct sim_cycle_timing tables[][3][2] = {
		[SIM_SPI3] = { { {  50,  25,  25, 20,  40, 20, 10 } },
			       { { 100,  50,  50, 30,  60, 30, 20 } },
			       { { 200,  80,  80, 40, 100, 60, 30 } } },
		[SIM_SPI4] = { { {  50,  25,  25, 20,  40, 20, 10 } },
			       { { 100,  50,  50, 30,  60, 30, 20 } },
			       { { 200,  80,  80, 60, 100, 60, 30 } } },
		[SIM_I80]  = { { { 240,  80,  80, 0, 0, 40, 10 }, { 240, 140,  80, 0, 0,  70 } },
			       { { 400, 220, 180, 0, 0, 40, 15 }, { 400, 220, 180, 0, 0, 140 } },
			       { { 640, 360, 280, 0, 0, 80, 30 }, { 640, 360, 280, 0, 0, 240 } } },
		[SIM_M68]  = { { { 240,  80,  80, 0, 0, 40, 10 }, { 240, 140,  80, 0, 0,  70 } },
			       { { 400, 180, 220, 0, 0, 40, 15 }, { 400, 180, 220, 0, 0, 140 } },
			       { { 640, 280, 360, 0, 0, 80, 30 }, { 640, 280, 360, 0, 0, 240 } } },
	};
	const struct sim_cycle_timing *t = tables[chip->bus][st7541_speed(chip)];

	*timing = (struct sim_timing){ .write = t[0], .read = t[1] };
	timing->reset = st7541_reset_ns(chip);
}

static void st7541_show(const struct sim_chip *chip, struct seq_file *m)
{
	static const u8 hz[] = {
		77, 51, 55, 58, 63, 67, 68, 70, 73, 75, 80, 85, 91, 102, 113, 123,
	};
	const struct st7541 *st = chip->state;
	const struct nju66xx_settings *set = &st->nju.set;

	nju66xx_show(chip, m, hz[set->rate]);
	seq_printf(m, "efficiency %u\nhigh_power %s\nicon %s\nread_modify_write %s\n",
		   1 + set->efficient, str_on_off(set->high_power), str_on_off(set->icon),
		   str_on_off(st->modifying));
}

static int st7541_init(struct sim_chip *chip)
{
	struct st7541 *st = chip->state;

	fwnode_property_read_u32(chip->fwnode, "sim,status-id", &st->status_id);
	st7541_reset(chip, true);
	return st->status_id & ~STATUS_ID ? -EINVAL : nju66xx_init(chip);
}

const struct sim_model sim_st7541 = {
	.name = "st7541",
	.state_size = sizeof(struct st7541),
	.init = st7541_init,
	.power = st7541_power,
	.vci = st7541_vci,
	.reset = st7541_reset,
	.scramble = st7541_scramble,
	.upset = nju66xx_upset,
	.timing = st7541_timing,
	.select = nju66xx_select,
	.serial = nju66xx_serial,
	.write = st7541_write,
	.read = st7541_read,
	.dot = nju66xx_dot,
	.look = nju66xx_look,
	.show = st7541_show,
};
