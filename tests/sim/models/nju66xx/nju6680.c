// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated New Japan Radio NJU6680: 128x128 dots in four grays or two.
 *
 * The datasheet's sequence figures are missing. The power-on and power-off
 * orders are those of the S6B0741 and of Sitronix's relative, which share the opcodes.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "nju66xx.h"

#define RESET_NS	1000
#define STAGE_NS	(200 * NSEC_PER_MSEC)
#define FOLLOWER_NS	(10 * NSEC_PER_MSEC)

static void nju6680_derive(struct nju66xx *s)
{
	nju66xx_derive(s, true);
	if (!s->display)
		s->inherited = false;
}

static void nju6680_check_voltages(struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;
	u32 vout = nju66xx_vout_uv(chip), v0 = nju66xx_v0_uv(s);

	if (s->set.power & VC && !s->oscillator)
		sim_violation(chip, "power-order", "converter on without the oscillator");
	if (s->set.power & VC && !chip->vci_on)
		sim_violation(chip, "power-order", "converter on without VCI");
	if (s->set.power & VC && vout > 18000000)
		sim_violation(chip, "boost-limit", "VOUT is %u uV, over 18 V", vout);
	if (!(s->set.power & VR))
		return;
	if (v0 > 15000000 || (s->driven && v0 < 6000000))
		sim_violation(chip, "v0-limit", "V0 is %u uV, outside 6 to 15 V", v0);
	else if (s->set.power & VC && v0 > vout)
		sim_violation(chip, "v0-limit", "V0 is %u uV, over VOUT at %u uV", v0, vout);
}

static void nju6680_check_drive(struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;
	struct sim_stn stn = nju66xx_drive(s);
	int gray = nju66xx_overlong_gray(s);

	if (nju66xx_check_display_power(chip) && s->set.power & VC && chip->now < s->vf_at)
		sim_violation(chip, "power-wait", "display on within 10 ms of the followers");

	/* Section (i) names half the duty; the S6B0741's sheet has every even quotient. */
	if (sim_stn_never_alternates(&stn))
		sim_violation(chip, "dc-bias", "%u-line inversion at 1/%u duty", stn.lines,
			      stn.duty);

	if (!s->set.mono && gray >= 0)
		sim_violation(chip, "palette", "gray %d is past %u-level PWM", gray,
			      nju66xx_pwm_steps(s));
}

/* With the internal converter, the three circuits start one by one. */
static void nju6680_set_power(struct sim_chip *chip, u8 power)
{
	struct nju66xx *s = chip->state;
	u8 rising = power & ~s->set.power;

	if (rising & VC)
		s->vc_at = chip->now + STAGE_NS;
	if (rising & VR)
		s->vr_at = chip->now + STAGE_NS;
	if (rising & VF)
		s->vf_at = chip->now + FOLLOWER_NS;
	s->set.power = power;

	if (!(power & VC) || !rising)
		return;
	if (power & VF && !(power & VR))
		sim_violation(chip, "power-order", "followers on before the regulator");
	else if (power & VR && chip->now < s->vc_at)
		sim_violation(chip, "power-wait", "regulator on within 200 ms of the converter");
	else if (power & VF && chip->now < s->vr_at)
		sim_violation(chip, "power-wait", "followers on within 200 ms of the regulator");
}

static void nju6680_set_save(struct sim_chip *chip, bool save)
{
	struct nju66xx *s = chip->state;

	if (save && s->driven && !s->inherited)
		sim_violation(chip, "power-order", "power save with the display on");
	/* Assumed: the circuits come back together, and settle as they do at power-on */
	if (s->save && !save) {
		s->vc_at = chip->now + STAGE_NS;
		s->vr_at = s->vc_at;
		s->vf_at = chip->now + FOLLOWER_NS;
	}
	s->save = save;
}

/* Section 6-1. Assumed: only the way into black and white needs initialised RAM. */
static void nju6680_set_mode(struct sim_chip *chip, bool mono)
{
	struct nju66xx *s = chip->state;

	if (s->display)
		sim_violation(chip, "mode-change", "display mode set with the display on");
	else if (mono && !s->set.mono && !bitmap_full(s->written, DOT_BYTES))
		sim_violation(chip, "mode-change", "black and white set before RAM is initialised");
	s->set.mono = mono;
}

/* The Reset instruction, section (v) */
static void nju6680_soft_reset(struct nju66xx *s)
{
	nju66xx_soft_reset(s);
	memset(s->set.palette + 4, 0xff, 4);
}

static void nju6680_second_byte(struct sim_chip *chip, u8 opcode, u8 value)
{
	struct nju66xx *s = chip->state;

	switch (opcode) {
	case 0x44 ... 0x47:
		s->set.com0 = value & 127;
		break;
	case 0x48 ... 0x4b:
		/* Assumed: an invalid duty leaves the old one */
		if (value < MIN_LINES || value > LINES)
			sim_violation(chip, "reserved", "duty 1/%u is invalid", value);
		else
			s->set.lines = value;
		break;
	default:
		nju66xx_second_byte(s, opcode, value);
	}
}

static void nju6680_first_byte(struct sim_chip *chip, u8 op)
{
	struct nju66xx *s = chip->state;

	switch (op) {
	case 0x28 ... 0x2f:
		nju6680_set_power(chip, op & 7);
		break;
	case 0x64 ... 0x67:
		s->set.boost = op & 3;
		break;
	case 0xa9:
	case 0xe1:
		nju6680_set_save(chip, op == 0xa9);
		break;
	case 0xab:
		s->oscillator = true;
		break;
	case 0xe2:
		nju6680_soft_reset(s);
		break;
	case 0xee ... 0xef:
		nju6680_set_mode(chip, op & 1);
		break;
	default:
		if (!nju66xx_first_byte(s, op))
			sim_violation(chip, "reserved", "%02x is %s", op,
				      op >= 0xf0 ? "the maker's test mode" : "no instruction");
	}
}

/* Whether other RAM may come into view */
static bool nju6680_moves_view(u8 op)
{
	return (op >= 0x40 && op <= 0x4b) || (op & 0xfa) == 0xa0 || (op & 0xf0) == 0xc0 ||
	       op == 0xe2 || (op & 0xfe) == 0xee;
}

static void nju6680_set_length(struct sim_chip *chip, u8 value)
{
	struct nju66xx *s = chip->state;

	if (s->set.mono && value & BIT(7))
		sim_violation(chip, "reserved", "data length %02x in black and white", value);
	/* n - 1, as on Sitronix's chip. Assumed: it does nothing where there is an RS pin */
	if (chip->bus == SIM_SPI3)
		s->run = value + 1;
}

static void nju6680_instruction(struct sim_chip *chip, u8 byte)
{
	struct nju66xx *s = chip->state;
	bool was_driven = s->driven;
	u8 opcode = s->opcode;

	s->opcode = 0;
	if (opcode == 0xe8) {
		nju6680_set_length(chip, byte);
		return;
	}
	if (!opcode && nju66xx_has_operand(byte)) {
		s->opcode = byte;
		return;
	}
	if (!opcode && nju66xx_set_address(s, byte))
		return;

	if (opcode)
		nju6680_second_byte(chip, opcode, byte);
	else
		nju6680_first_byte(chip, byte);
	nju6680_derive(s);
	nju66xx_written(chip, opcode ?: byte);
	if (s->save || s->inherited)
		return;

	nju6680_check_voltages(chip);
	if (s->display)
		nju6680_check_drive(chip);
	if (s->driven && (!was_driven || nju6680_moves_view(opcode ?: byte)))
		sim_view_changed(chip);
}

static void nju6680_data(struct sim_chip *chip, u8 byte)
{
	struct nju66xx *s = chip->state;

	/*
	 * Section 1-4 keeps the page, and so does Sitronix's sheet. Yet firmware
	 * for that chip works only if the page advances, so a host may count on neither.
	 */
	if (s->past_end)
		sim_violation(chip, "page-unknown", "data after column 127, with no page set");

	/* Assumed (figure 9 is missing): black and white uses each column's first byte */
	if (s->set.mono)
		s->column &= ~1;
	nju66xx_store(chip, byte);
	s->column += s->set.mono ? 2 : 1;
	s->past_end = !s->column;
}

static void nju6680_write(struct sim_chip *chip, bool rs, u16 word)
{
	if (nju66xx_resetting(chip))
		sim_violation(chip, "reset-wait", "write in reset or within 1 us of it");
	else if (rs)
		nju6680_data(chip, word);
	else
		nju6680_instruction(chip, word);
}

static u16 nju6680_read(struct sim_chip *chip, bool rs)
{
	/* Table 11: with RS high it is no operation, so the bus floats. */
	return rs ? sim_noise(chip) & 0xff : nju66xx_status(chip);
}

static void nju6680_reset(struct sim_chip *chip, bool asserted)
{
	struct nju66xx *s = chip->state;

	s->in_reset = asserted;
	if (!asserted) {
		s->ready_at = chip->now + RESET_NS;
		return;
	}

	/* Section 1-8 */
	nju66xx_reset(s);
	nju6680_soft_reset(s);
	nju6680_derive(s);
}

static void nju6680_forget(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;
	u32 a = sim_noise(chip), b = sim_noise(chip);

	nju66xx_forget(chip, DOT_BYTES);
	s->page = a & 15;
	s->column = a >> 4;
	s->set.start_line = a >> 12 & 127;
	s->set.com0 = a >> 19 & 127;
	s->set.contrast = a >> 26;
	s->set.lines = MIN_LINES + sim_noise(chip) % (LINES - MIN_LINES + 1);
	s->set.n_line = b & 31;
	s->set.ratio = b >> 5 & 7;
	s->set.bias = b >> 8 & 7;
	s->set.boost = b >> 11 & 3;
	s->set.pwm = b >> 13 & 3;
	s->set.frc3 = b & BIT(15);
	s->set.adc = b & BIT(16);
	s->set.com_reverse = b & BIT(17);
	s->set.entire = b & BIT(18);
	s->set.reverse = b & BIT(19);
	s->set.mono = b & BIT(20);
	s->save = b & BIT(21);
}

static void nju6680_scramble(struct sim_chip *chip)
{
	static const u8 opcodes[] = { 0, 0, 0x40, 0x44, 0x48, 0x4c, 0x81, 0x8c, 0xe8 };

	nju66xx_scramble(chip, nju6680_forget, opcodes, ARRAY_SIZE(opcodes));
	nju6680_derive(chip->state);
}

static void nju6680_power(struct sim_chip *chip, bool on)
{
	struct nju66xx *s = chip->state;

	if (!on && !s->save && (s->display || s->set.power))
		sim_violation(chip, "power-off", "VDD cut while the LCD is powered");
	if (on && (chip->vcc_uv < 2200000 || chip->vcc_uv > 3600000))
		sim_violation(chip, "supply-limit", "VDD is %u uV, outside 2.2 to 3.6 V",
			      chip->vcc_uv);
	s->powered = on;
	if (on)
		nju6680_forget(chip);
	else
		nju6680_reset(chip, true);
	nju6680_derive(s);
}

/*
 * At 2.2 V and at 3.0 V. The 6800 pulse widths are type 2's; its access time is
 * garbled, so that is type 1's. The serial hold is CS's: RS needs up to 5 ns more.
 */
static void nju6680_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	static const struct sim_cycle_timing tables[][2][2] = {
		[SIM_SPI4] = { { { 110, 40, 40, 60, 55, 50, 60 } },
			       { { 55, 20, 20, 30, 27, 25, 30 } } },
		[SIM_I80] = { { { 330, 60, 210, 0, 0, 40, 15 }, { 330, 120, 210, 0, 0, 114 } },
			      { { 166, 30, 70, 0, 0, 30, 10 }, { 166, 70, 70, 0, 0, 50 } } },
		[SIM_M68] = { { { 350, 60, 60, 0, 0, 40, 10 }, { 350, 140, 140, 0, 0, 128 } },
			      { { 166, 70, 40, 0, 0, 30, 10 }, { 166, 70, 40, 0, 0, 52 } } },
	};
	const struct sim_cycle_timing *t =
		tables[chip->bus == SIM_SPI3 ? SIM_SPI4 : chip->bus][chip->vcc_uv >= 3000000];

	*timing = (struct sim_timing){ .write = t[0], .read = t[1], .reset = 10000 };
}

static void nju6680_show(const struct sim_chip *chip, struct seq_file *m)
{
	/* The datasheet's one figure: typical, with 270 kOhm */
	nju66xx_show(chip, m, 165);
}

const struct sim_model sim_nju6680 = {
	.name = "nju6680",
	.state_size = sizeof(struct nju66xx),
	.init = nju66xx_init,
	.power = nju6680_power,
	.reset = nju6680_reset,
	.scramble = nju6680_scramble,
	.upset = nju66xx_upset,
	.timing = nju6680_timing,
	.select = nju66xx_select,
	.serial = nju66xx_serial,
	.write = nju6680_write,
	.read = nju6680_read,
	.dot = nju66xx_dot,
	.look = nju66xx_look,
	.show = nju6680_show,
};
