// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated Sitronix ST7541: 128x128 dots in four grays, after datasheet 1.9. This file
 * has the instructions, the buses and the reset. The board's Vci is the chip's VDD2.
 *
 * Optional straps on the chip's node:
 *   sim,external-supply	"vout", "v0" or "all": what the board feeds in (table 4)
 *   sim,external-ratio		INTRS low: 1 + Rb/Ra in thousandths
 *   sim,vext-microvolt		REF low: the reference voltage
 *   sim,status-id		the MF and DS pins: bits 4 to 0 of the status
 */

#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/string.h>

#include "st7541.h"

#define STATUS_BUSY	BIT(7)
#define STATUS_ON	BIT(6)
#define STATUS_RES	BIT(5)
#define STATUS_ID	GENMASK(4, 0)

#define MIN_LINES	16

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

/* "Reset circuit". Of E2, its table is followed, not the text that adds the COM direction. */
static void st7541_soft_reset(struct st7541 *s)
{
	s->page = 0;
	s->column = 0;
	s->past_end = false;
	s->modifying = false;
	s->run = 0;
	s->set.start_line = 0;
	s->set.frc3 = false;
	s->set.pwm = 0;
	s->set.ratio = 0;
	s->set.contrast = 32;
	memset(s->set.palette, 0, sizeof(s->set.palette));
}

/* "Partial display on LCD": what does not fit is no operation. */
static void st7541_set_region(struct st7541 *s, unsigned int com0, unsigned int lines)
{
	if (lines < MIN_LINES || com0 + lines > LINES)
		return;
	s->set.com0 = com0;
	s->set.lines = lines;
}

static void st7541_bad_operand(struct sim_chip *chip, u8 opcode, u8 value)
{
	const struct st7541 *s = chip->state;

	/* A host cannot know which instruction other software left unfinished. */
	if (!s->inherited)
		sim_violation(chip, "reserved", "%02x %02x is no instruction here", opcode, value);
}

static void st7541_second_byte(struct sim_chip *chip, u8 opcode, u8 value)
{
	struct st7541 *s = chip->state;

	switch (opcode) {
	case 0x38:
		if (value & (BIT(3) | BIT(0)))
			st7541_bad_operand(chip, opcode, value);
		s->set.rate = value >> 4;
		s->set.efficient = value & BIT(2);
		break;
	case 0x40 ... 0x43:
		s->set.start_line = value & 127;
		break;
	case 0x44 ... 0x47:
		st7541_set_region(s, value & 127, s->set.lines);
		break;
	case 0x48 ... 0x4b:
		st7541_set_region(s, s->set.com0, value);
		break;
	case 0x4c ... 0x4f:
		s->set.n_line = value & 31;
		break;
	case 0x81:
		s->set.contrast = value & 63;
		break;
	case 0x88 ... 0x8f:
		s->set.palette[opcode & 7] = value;
		break;
	case 0xf3:
		if (value == 0x0d && s->high_power_enabled)
			s->set.high_power = true;
		else
			st7541_bad_operand(chip, opcode, value);
		break;
	case 0xf7:
		if (value == 0x1a)
			s->high_power_enabled = true;
		else
			st7541_bad_operand(chip, opcode, value);
		break;
	}
}

static void st7541_set_boost(struct sim_chip *chip, u8 boost)
{
	struct st7541 *s = chip->state;

	if (boost != s->set.boost) {
		s->vc_at = chip->now + STAGE_NS;
		s->vr_at = chip->now + STAGE_NS;
	}
	s->set.boost = boost;
}

static void st7541_first_byte(struct sim_chip *chip, u8 op)
{
	struct st7541 *s = chip->state;

	switch (op) {
	case 0x20 ... 0x27:
		s->set.ratio = op & 7;
		break;
	case 0x28 ... 0x2f:
		st7541_power_steps(chip, op & 7);
		s->set.power = op & 7;
		break;
	case 0x50 ... 0x57:
		s->set.bias = op & 7;
		break;
	case 0x64 ... 0x67:
		st7541_set_boost(chip, op & 3);
		break;
	case 0x90 ... 0x97:
		s->set.frc3 = op & 4;
		s->set.pwm = op & 3;
		break;
	case 0xa0 ... 0xa1:
		s->set.adc = op & 1;
		break;
	case 0xa2:
		s->set.icon = false;
		break;
	case 0xa3:
		s->set.icon = true;
		s->page = ICON_PAGE;
		s->past_end = false;
		break;
	case 0xa4 ... 0xa5:
		s->set.entire = op & 1;
		break;
	case 0xa6 ... 0xa7:
		s->set.reverse = op & 1;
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
	case 0xae ... 0xaf:
		s->display = op & 1;
		break;
	case 0xc0 ... 0xcf:
		s->set.com_reverse = op & 8;
		break;
	case 0xe2:
		st7541_soft_reset(s);
		break;
	case 0xe3:
		break;
	case 0xe4:
		s->set.n_line = 0;
		break;
	case 0xef:
		sim_violation(chip, "mode-instruction", "ef is the NJU6680's, and no instruction");
		break;
	default:
		sim_violation(chip, "reserved", "%02x is %s", op,
			      op >= 0xf0 ? "for the maker's tests" : "no instruction");
	}
}

static bool st7541_has_operand(u8 op)
{
	return op == 0x38 || (op & 0xf0) == 0x40 || op == 0x81 || (op & 0xf8) == 0x88 ||
	       op == 0xe8 || op == 0xf3 || op == 0xf7;
}

/* On the NJU6680, EE selects the grays. Here it takes the column back to where E0 saw it. */
static void st7541_end_modifying(struct sim_chip *chip)
{
	struct st7541 *s = chip->state;

	if (!s->modifying)
		sim_violation(chip, "mode-instruction", "ee without e0 loads an undefined column");
	s->modifying = false;
	s->column = s->saved_column;
}

/* Returns whether @op was one of the instructions that only move the address. */
static bool st7541_set_address(struct sim_chip *chip, u8 op)
{
	struct st7541 *s = chip->state;

	if (op < 0x10) {
		s->column = (s->column & 0xe0) | op << 1;
	} else if (op < 0x18) {
		s->column = (s->column & 0x1e) | (op & 7) << 5;
	} else if ((op & 0xf0) == 0xb0) {
		s->page = op & 15;
		s->past_end = false;
	} else if (op == 0xe0) {
		s->modifying = true;
		s->saved_column = s->column;
	} else if (op == 0xee) {
		st7541_end_modifying(chip);
	} else {
		return false;
	}
	return true;
}

static bool st7541_shows_other_ram(const struct st7541_settings *a, const struct st7541_settings *b)
{
	return a->start_line != b->start_line || a->com0 != b->com0 || a->lines != b->lines ||
	       a->adc != b->adc || a->com_reverse != b->com_reverse || a->entire != b->entire;
}

static void st7541_set(struct sim_chip *chip, u8 opcode, u8 byte)
{
	struct st7541 *s = chip->state;
	const struct st7541_settings before = s->set;
	bool was_driven = s->driven;

	if (opcode)
		st7541_second_byte(chip, opcode, byte);
	else
		st7541_first_byte(chip, byte);
	st7541_derive(chip);
	sim_settings_written(chip);
	if (!opcode && byte == 0xae)
		s->inherited = false;
	if (s->save || s->inherited)
		return;

	st7541_check_settings(chip);
	if (s->driven && (!was_driven || st7541_shows_other_ram(&before, &s->set)))
		sim_view_changed(chip);
}

static void st7541_instruction(struct sim_chip *chip, u8 byte)
{
	struct st7541 *s = chip->state;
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
	struct st7541 *s = chip->state;

	sim_violation(chip, "page-end", "the page was not set again after its last column");
	s->past_end = false;
}

static void st7541_advance(struct st7541 *s)
{
	if (!++s->column)
		s->past_end = true;
}

static void st7541_data(struct sim_chip *chip, u8 byte)
{
	struct st7541 *s = chip->state;
	unsigned int at = s->page * PAGE_BYTES + s->column;

	if (s->past_end)
		st7541_used_past_end(chip);
	if (s->ram[at] != byte)
		sim_ram_changed(chip);
	s->ram[at] = byte;
	__set_bit(at, s->written);
	s->holder = byte;
	s->held_past_end = false;
	st7541_advance(s);
}

static bool st7541_resetting(const struct sim_chip *chip)
{
	const struct st7541 *s = chip->state;

	return s->in_reset || chip->now < s->ready_at;
}

static void st7541_write(struct sim_chip *chip, bool rs, u16 word)
{
	if (st7541_resetting(chip))
		sim_violation(chip, "reset-wait", "write in reset or within %u ns of it",
			      st7541_reset_ns(chip));
	else if (rs)
		st7541_data(chip, word);
	else
		st7541_instruction(chip, word);
}

static int st7541_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct st7541 *s = chip->state;

	if (chip->bus == SIM_SPI3) {
		rs = s->run;
		s->run -= rs;
	}
	st7541_write(chip, rs, byte);
	return -1;
}

/* CS rising ends a run. Assumed: an opcode goes on waiting for its second byte. */
static void st7541_select(struct sim_chip *chip)
{
	struct st7541 *s = chip->state;

	if (!chip->selected)
		s->run = 0;
}

/* Figure 9: each read gives what the one before fetched, so the first is a dummy. */
static u8 st7541_read_ram(struct sim_chip *chip)
{
	struct st7541 *s = chip->state;
	u8 byte = s->holder;

	if (s->held_past_end && s->past_end)
		st7541_used_past_end(chip);
	s->holder = s->ram[s->page * PAGE_BYTES + s->column];
	if (s->page == ICON_PAGE)
		s->holder &= BIT(0);
	s->held_past_end = s->past_end;
	if (!s->modifying)
		st7541_advance(s);
	return byte;
}

static u16 st7541_read(struct sim_chip *chip, bool rs)
{
	const struct st7541 *s = chip->state;
	u8 status = s->status_id | (s->display ? STATUS_ON : 0);

	if (rs && st7541_resetting(chip))
		sim_violation(chip, "reset-wait", "RAM is read while the chip resets");
	if (rs)
		return st7541_read_ram(chip);

	if (st7541_resetting(chip))
		status |= STATUS_BUSY | STATUS_RES;
	if (chip->stuck_busy)
		status |= STATUS_BUSY;
	return chip->wrong_id ? status ^ 0x0a : status;
}

/* Assumed: the high power mode, which the table leaves out, ends as well. */
static void st7541_reset(struct sim_chip *chip, bool asserted)
{
	struct st7541 *s = chip->state;

	s->in_reset = asserted;
	if (!asserted) {
		s->ready_at = chip->now + st7541_reset_ns(chip);
		return;
	}

	s->set = (struct st7541_settings){ .lines = LINES, .bias = 7, .efficient = true };
	st7541_soft_reset(s);
	s->opcode = 0;
	s->save = false;
	s->oscillator = false;
	s->display = false;
	s->high_power_enabled = false;
	s->inherited = false;
	st7541_derive(chip);
}

/* Noise everywhere, with the LCD circuits off and the interface idle */
static void st7541_forget(struct sim_chip *chip)
{
	struct st7541 *s = chip->state;
	struct st7541_settings *set = &s->set;
	u32 a = sim_noise(chip), b = sim_noise(chip), c = sim_noise(chip);
	unsigned int i;

	st7541_reset(chip, true);
	s->in_reset = false;
	s->ready_at = 0;
	s->vc_at = 0;
	s->vr_at = 0;
	s->vf_at = 0;

	for (i = 0; i < RAM_BYTES; i++)
		s->ram[i] = sim_noise(chip);
	bitmap_zero(s->written, RAM_BYTES);
	for (i = 0; i < sizeof(set->palette); i++)
		set->palette[i] = sim_noise(chip);

	s->page = a & 15;
	s->column = a >> 4;
	s->saved_column = a >> 12;
	s->holder = a >> 20;
	s->modifying = a & BIT(28);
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
	struct st7541 *s = chip->state;
	bool in_reset = s->in_reset;
	u32 n = sim_noise(chip);

	st7541_forget(chip);
	if (in_reset) {
		st7541_reset(chip, true);
		return;
	}

	s->opcode = opcodes[(n >> 8) % ARRAY_SIZE(opcodes)];
	if (n & 3 && st7541_has_vdd2(chip)) {
		/* The other software kept to the voltage limits, at any contrast. */
		s->set.ratio = min_t(u8, s->set.ratio, 1);
		s->set.boost = min_t(u8, s->set.boost, 1);
		s->set.power = s->wired_power;
		s->oscillator = true;
		s->display = n & 12;
	}
	s->inherited = true;
	st7541_derive(chip);
}

static void st7541_upset(struct sim_chip *chip, u32 bit)
{
	struct st7541 *s = chip->state;

	s->ram[bit / 8 % (ICON_PAGE * PAGE_BYTES)] ^= BIT(bit % 8);
	sim_ram_changed(chip);
}

/* Without VDD the settings stay on show as the host left them. */
static void st7541_power(struct sim_chip *chip, bool on)
{
	struct st7541 *s = chip->state;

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

static int st7541_init(struct sim_chip *chip)
{
	static const char * const supplies[] = { "none", "vout", "v0", "all" };
	struct st7541 *s = chip->state;
	const char *supply = supplies[0];
	int external;

	s->vref_uv = 2100000;
	fwnode_property_read_string(chip->fwnode, "sim,external-supply", &supply);
	fwnode_property_read_u32(chip->fwnode, "sim,vext-microvolt", &s->vref_uv);
	fwnode_property_read_u32(chip->fwnode, "sim,external-ratio", &s->external_ratio);
	fwnode_property_read_u32(chip->fwnode, "sim,status-id", &s->status_id);
	external = match_string(supplies, ARRAY_SIZE(supplies), supply);
	if (external < 0 || s->status_id & ~STATUS_ID || (chip->bus >= SIM_I80 && chip->width != 8))
		return -EINVAL;

	s->wired_power = (VC | VR | VF) >> external;
	st7541_reset(chip, true);
	chip->segments = COLUMNS;
	chip->commons = LINES;
	return 0;
}

const struct sim_model sim_st7541 = {
	.name = "st7541",
	.state_size = sizeof(struct st7541),
	.init = st7541_init,
	.power = st7541_power,
	.vci = st7541_vci,
	.reset = st7541_reset,
	.scramble = st7541_scramble,
	.upset = st7541_upset,
	.timing = st7541_timing,
	.select = st7541_select,
	.serial = st7541_serial,
	.write = st7541_write,
	.read = st7541_read,
	.dot = st7541_dot,
	.look = st7541_look,
	.show = st7541_show,
};
