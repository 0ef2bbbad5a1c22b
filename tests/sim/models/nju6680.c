// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated New Japan Radio NJU6680: 128x128 dots in four grays or two.
 *
 * Optional straps on the chip's node:
 *   sim,external-supply	"vout", "v0" or "all": what the board feeds in (table 2)
 *   sim,external-ratio		INTRS low: 1 + Rb/Ra in thousandths
 *   sim,vext-microvolt		REF low: the reference voltage
 *
 * The datasheet's sequence figures are missing. The power-on and power-off
 * orders are those of the S6B0741 and ST7541, which share the opcodes.
 */

#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "nju6680.h"

/* Status read */
#define STATUS_BUSY	BIT(7)
#define STATUS_ON	BIT(6)
#define STATUS_RES	BIT(5)

#define RESET_NS	1000
#define STAGE_NS	(200 * NSEC_PER_MSEC)
#define FOLLOWER_NS	(10 * NSEC_PER_MSEC)

static void nju6680_derive(struct nju6680 *s)
{
	s->driven = s->powered && s->display && s->oscillator && !s->save &&
		    s->power == s->wired_power;
	if (!s->display)
		s->inherited = false;
	nju6680_rank_grays(s);
}

static void nju6680_check_voltages(struct sim_chip *chip)
{
	const struct nju6680 *s = chip->state;
	u32 vout = nju6680_vout_uv(chip), v0 = nju6680_v0_uv(s);

	if (s->power & VC && !s->oscillator)
		sim_violation(chip, "power-order", "converter on without the oscillator");
	if (s->power & VC && !chip->vci_on)
		sim_violation(chip, "power-order", "converter on without VCI");
	if (s->power & VC && vout > 18000000)
		sim_violation(chip, "boost-limit", "VOUT is %u uV, over 18 V", vout);
	if (!(s->power & VR))
		return;
	if (v0 > 15000000 || (s->driven && v0 < 6000000))
		sim_violation(chip, "v0-limit", "V0 is %u uV, outside 6 to 15 V", v0);
	else if (s->power & VC && v0 > vout)
		sim_violation(chip, "v0-limit", "V0 is %u uV, over VOUT at %u uV", v0, vout);
}

static void nju6680_check_drive(struct sim_chip *chip)
{
	const struct nju6680 *s = chip->state;
	struct sim_stn stn = nju6680_drive(s);
	unsigned int gray, frame;

	if (!s->oscillator)
		sim_violation(chip, "power-order", "display on without the oscillator");
	else if (s->power != s->wired_power)
		sim_violation(chip, "power-order", "display on with power control %u, wired for %u",
			      s->power, s->wired_power);
	else if (s->power & VC && chip->now < s->vf_at)
		sim_violation(chip, "power-wait", "display on within 10 ms of the followers");

	/* Section (i) names half the duty; the S6B0741's sheet has every even quotient. */
	if (sim_stn_never_alternates(&stn))
		sim_violation(chip, "dc-bias", "%u-line inversion at 1/%u duty", stn.lines,
			      stn.duty);

	for (gray = 0; gray < 4 && !s->mono; gray++) {
		for (frame = 0; frame < nju6680_frames(s); frame++) {
			if (nju6680_palette(s, gray, frame) <= nju6680_pwm_steps(s))
				continue;
			sim_violation(chip, "palette", "gray %u is past %u-level PWM", gray,
				      nju6680_pwm_steps(s));
			return;
		}
	}
}

/* With the internal converter, the three circuits start one by one. */
static void nju6680_set_power(struct sim_chip *chip, u8 power)
{
	struct nju6680 *s = chip->state;
	u8 rising = power & ~s->power;

	if (rising & VC)
		s->vc_at = chip->now + STAGE_NS;
	if (rising & VR)
		s->vr_at = chip->now + STAGE_NS;
	if (rising & VF)
		s->vf_at = chip->now + FOLLOWER_NS;
	s->power = power;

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
	struct nju6680 *s = chip->state;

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
	struct nju6680 *s = chip->state;

	if (s->display)
		sim_violation(chip, "mode-change", "display mode set with the display on");
	else if (mono && !s->mono && !bitmap_full(s->written, RAM_BYTES))
		sim_violation(chip, "mode-change", "black and white set before RAM is initialised");
	s->mono = mono;
}

/* The Reset instruction, section (v) */
static void nju6680_soft_reset(struct nju6680 *s)
{
	s->page = 0;
	s->wrapped = false;
	s->column = 0;
	s->start_line = 0;
	s->contrast = 32;
	s->ratio = 0;
	s->run = 0;
	s->frc3 = false;
	s->pwm = 0;
	memset(s->palette, 0x00, 4);
	memset(s->palette + 4, 0xff, 4);
}

/* Both decoders return whether other RAM may have come into view. */
static bool nju6680_second_byte(struct sim_chip *chip, u8 opcode, u8 value)
{
	struct nju6680 *s = chip->state;

	switch (opcode) {
	case 0x40 ... 0x43:
		s->start_line = value & 127;
		return true;
	case 0x44 ... 0x47:
		s->com0 = value & 127;
		return true;
	case 0x48 ... 0x4b:
		/* Assumed: an invalid duty leaves the old one */
		if (value < 16 || value > LINES)
			sim_violation(chip, "reserved", "duty 1/%u is invalid", value);
		else
			s->duty = value;
		return true;
	case 0x4c ... 0x4f:
		s->n_line = value & 31;
		break;
	case 0x81:
		s->contrast = value & 63;
		break;
	case 0x88 ... 0x8f:
		s->palette[opcode & 7] = value;
		break;
	}
	return false;
}

static bool nju6680_first_byte(struct sim_chip *chip, u8 op)
{
	struct nju6680 *s = chip->state;

	switch (op) {
	case 0x20 ... 0x27:
		s->ratio = op & 7;
		break;
	case 0x28 ... 0x2f:
		nju6680_set_power(chip, op & 7);
		break;
	case 0x50 ... 0x57:
		s->bias = op & 7;
		break;
	case 0x64 ... 0x67:
		s->boost = op & 3;
		break;
	case 0x90 ... 0x97:
		s->frc3 = op & 4;
		s->pwm = op & 3;
		break;
	case 0xa0 ... 0xa1:
		s->adc = op & 1;
		return true;
	case 0xa4 ... 0xa5:
		s->entire = op & 1;
		return true;
	case 0xa6 ... 0xa7:
		s->reverse = op & 1;
		break;
	case 0xa9:
	case 0xe1:
		nju6680_set_save(chip, op == 0xa9);
		break;
	case 0xab:
		s->oscillator = true;
		break;
	case 0xae ... 0xaf:
		s->display = op & 1;
		break;
	case 0xc0 ... 0xcf:
		s->com_reverse = op & 8;
		return true;
	case 0xe2:
		nju6680_soft_reset(s);
		return true;
	case 0xe4:
		s->n_line = 0;
		break;
	case 0xee ... 0xef:
		nju6680_set_mode(chip, op & 1);
		return true;
	default:
		sim_violation(chip, "reserved", "%02x is %s", op,
			      op >= 0xf0 ? "the maker's test mode" : "no instruction");
	}
	return false;
}

static bool nju6680_has_operand(u8 op)
{
	return (op & 0xf0) == 0x40 || op == 0x81 || (op & 0xf8) == 0x88 || op == 0xe8;
}

/* Assumed: either half of the column address takes effect alone, at a column's first byte. */
static bool nju6680_set_address(struct nju6680 *s, u8 op)
{
	if (op < 0x10) {
		s->column = (s->column & 0xe0) | op << 1;
	} else if (op < 0x18) {
		s->column = (s->column & 0x1e) | (op & 7) << 5;
	} else if ((op & 0xf0) == 0xb0) {
		s->page = op & 15;
		s->wrapped = false;
	} else {
		return false;
	}
	return true;
}

static void nju6680_set_length(struct sim_chip *chip, u8 value)
{
	struct nju6680 *s = chip->state;

	if (s->mono && value & BIT(7))
		sim_violation(chip, "reserved", "data length %02x in black and white", value);
	/* n - 1, as on the ST7541. Assumed: it does nothing where there is an RS pin */
	if (chip->bus == SIM_SPI3)
		s->run = value + 1;
}

static void nju6680_instruction(struct sim_chip *chip, u8 byte)
{
	struct nju6680 *s = chip->state;
	bool was_driven = s->driven, moved;
	u8 opcode = s->opcode;

	s->opcode = 0;
	if (opcode == 0xe8) {
		nju6680_set_length(chip, byte);
		return;
	}
	if (!opcode && nju6680_has_operand(byte)) {
		s->opcode = byte;
		return;
	}
	if (!opcode && nju6680_set_address(s, byte))
		return;

	moved = opcode ? nju6680_second_byte(chip, opcode, byte) : nju6680_first_byte(chip, byte);
	nju6680_derive(s);
	sim_settings_written(chip);
	if (s->save || s->inherited)
		return;

	nju6680_check_voltages(chip);
	if (s->display)
		nju6680_check_drive(chip);
	if (s->driven && (moved || !was_driven))
		sim_view_changed(chip);
}

static void nju6680_data(struct sim_chip *chip, u8 byte)
{
	struct nju6680 *s = chip->state;
	unsigned int at;

	/*
	 * Section 1-4 keeps the page, and so does the ST7541's sheet. Yet firmware
	 * for that chip works only if the page advances, so a host may count on neither.
	 */
	if (s->wrapped)
		sim_violation(chip, "page-unknown", "data after column 127, with no page set");

	/* Assumed (figure 9 is missing): black and white uses each column's first byte */
	if (s->mono)
		s->column &= ~1;
	at = s->page * PAGE_BYTES + s->column;
	if (s->ram[at] != byte)
		sim_ram_changed(chip);
	s->ram[at] = byte;
	__set_bit(at, s->written);
	s->column += s->mono ? 2 : 1;
	s->wrapped = !s->column;
}

static bool nju6680_resetting(const struct sim_chip *chip)
{
	const struct nju6680 *s = chip->state;

	return s->in_reset || chip->now < s->ready_at;
}

static void nju6680_write(struct sim_chip *chip, bool rs, u16 word)
{
	if (nju6680_resetting(chip))
		sim_violation(chip, "reset-wait", "write in reset or within 1 us of it");
	else if (rs)
		nju6680_data(chip, word);
	else
		nju6680_instruction(chip, word);
}

static int nju6680_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct nju6680 *s = chip->state;

	if (chip->bus == SIM_SPI3) {
		rs = s->run;
		s->run -= rs;
	}
	nju6680_write(chip, rs, byte);
	return -1;
}

/* CS rising ends a run. Assumed: an opcode goes on waiting for its second byte. */
static void nju6680_select(struct sim_chip *chip)
{
	struct nju6680 *s = chip->state;

	if (!chip->selected)
		s->run = 0;
}

static u16 nju6680_read(struct sim_chip *chip, bool rs)
{
	const struct nju6680 *s = chip->state;
	u8 status = s->display ? STATUS_ON : 0;

	if (rs)		/* table 11: no operation, so the bus floats */
		return sim_noise(chip) & 0xff;
	if (nju6680_resetting(chip))
		status |= STATUS_BUSY | STATUS_RES;
	if (chip->stuck_busy)
		status |= STATUS_BUSY;
	return chip->wrong_id ? status | 0x0a : status;
}

static void nju6680_reset(struct sim_chip *chip, bool asserted)
{
	struct nju6680 *s = chip->state;

	s->in_reset = asserted;
	if (!asserted) {
		s->ready_at = chip->now + RESET_NS;
		return;
	}

	/* Section 1-8 */
	nju6680_soft_reset(s);
	s->opcode = 0;
	s->com_reverse = false;
	s->adc = false;
	s->com0 = 0;
	s->display = false;
	s->reverse = false;
	s->entire = false;
	s->n_line = 0;
	s->duty = LINES;
	s->power = 0;
	s->boost = 0;
	s->bias = 7;
	s->oscillator = false;
	s->save = false;
	s->mono = false;
	nju6680_derive(s);
}

/* Noise everywhere, with the LCD circuits off and the interface idle */
static void nju6680_forget(struct sim_chip *chip)
{
	struct nju6680 *s = chip->state;
	u32 a = sim_noise(chip), b = sim_noise(chip);
	unsigned int i;

	for (i = 0; i < RAM_BYTES; i++)
		s->ram[i] = sim_noise(chip);
	bitmap_zero(s->written, RAM_BYTES);
	for (i = 0; i < sizeof(s->palette); i++)
		s->palette[i] = sim_noise(chip);

	nju6680_reset(chip, false);
	s->ready_at = 0;
	s->page = a & 15;
	s->wrapped = false;
	s->column = a >> 4;
	s->start_line = a >> 12 & 127;
	s->com0 = a >> 19 & 127;
	s->contrast = a >> 26;
	s->duty = 16 + sim_noise(chip) % (LINES - 15);
	s->n_line = b & 31;
	s->ratio = b >> 5 & 7;
	s->bias = b >> 8 & 7;
	s->boost = b >> 11 & 3;
	s->pwm = b >> 13 & 3;
	s->frc3 = b & BIT(15);
	s->adc = b & BIT(16);
	s->com_reverse = b & BIT(17);
	s->entire = b & BIT(18);
	s->reverse = b & BIT(19);
	s->mono = b & BIT(20);
	s->save = b & BIT(21);
	s->oscillator = false;
	s->display = false;
	s->power = 0;
	s->opcode = 0;
	s->run = 0;
}

static void nju6680_scramble(struct sim_chip *chip)
{
	static const u8 opcodes[] = { 0, 0, 0x40, 0x44, 0x48, 0x4c, 0x81, 0x8c, 0xe8 };
	struct nju6680 *s = chip->state;
	bool in_reset = s->in_reset;
	u32 n = sim_noise(chip);

	nju6680_forget(chip);
	if (in_reset) {
		nju6680_reset(chip, true);
		return;
	}

	s->opcode = opcodes[(n >> 8) % ARRAY_SIZE(opcodes)];
	if (n & 3 && chip->vci_on) {
		/* The other software kept to the voltage limits, at any contrast */
		s->ratio = min_t(u8, s->ratio, 1);
		s->boost = min_t(u8, s->boost, 1);
		s->oscillator = true;
		s->power = s->wired_power;
		s->display = n & 12;
	}
	s->inherited = true;
	nju6680_derive(s);
}

static void nju6680_upset(struct sim_chip *chip, u32 bit)
{
	struct nju6680 *s = chip->state;

	s->ram[bit / 8 % RAM_BYTES] ^= BIT(bit % 8);
	sim_ram_changed(chip);
}

static void nju6680_power(struct sim_chip *chip, bool on)
{
	struct nju6680 *s = chip->state;

	if (!on && !s->save && (s->display || s->power))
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

static int nju6680_init(struct sim_chip *chip)
{
	static const char * const supplies[] = { "none", "vout", "v0", "all" };
	struct nju6680 *s = chip->state;
	const char *supply = supplies[0];
	int external;

	fwnode_property_read_string(chip->fwnode, "sim,external-supply", &supply);
	external = match_string(supplies, ARRAY_SIZE(supplies), supply);
	if (external < 0 || (chip->bus >= SIM_I80 && chip->width != 8))
		return -EINVAL;

	s->wired_power = (VC | VR | VF) >> external;
	s->vref_uv = 2100000;
	fwnode_property_read_u32(chip->fwnode, "sim,vext-microvolt", &s->vref_uv);
	fwnode_property_read_u32(chip->fwnode, "sim,external-ratio", &s->external_ratio);
	chip->segments = COLUMNS;
	chip->commons = LINES;
	return 0;
}

const struct sim_model sim_nju6680 = {
	.name = "nju6680",
	.state_size = sizeof(struct nju6680),
	.init = nju6680_init,
	.power = nju6680_power,
	.reset = nju6680_reset,
	.scramble = nju6680_scramble,
	.upset = nju6680_upset,
	.timing = nju6680_timing,
	.select = nju6680_select,
	.serial = nju6680_serial,
	.write = nju6680_write,
	.read = nju6680_read,
	.dot = nju6680_dot,
	.look = nju6680_look,
	.show = nju6680_show,
};
