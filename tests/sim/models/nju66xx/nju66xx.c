// SPDX-License-Identifier: GPL-2.0
/*
 * The straps, framing, RAM and opcodes that the NJU6680's family shares.
 *
 * Optional straps on the chip's node:
 *   sim,external-supply	"vout", "v0" or "all": what the board feeds in
 *   sim,external-ratio		INTRS low: 1 + Rb/Ra in thousandths
 *   sim,vext-microvolt		REF low: the reference voltage
 */

#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/string.h>

#include "nju66xx.h"

#define STATUS_BUSY	BIT(7)
#define STATUS_ON	BIT(6)
#define STATUS_RES	BIT(5)

int nju66xx_init(struct sim_chip *chip)
{
	static const char * const supplies[] = { "none", "vout", "v0", "all" };
	struct nju66xx *s = chip->state;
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

/* The Reset instruction */
void nju66xx_soft_reset(struct nju66xx *s)
{
	s->page = 0;
	s->column = 0;
	s->past_end = false;
	s->run = 0;
	s->set.start_line = 0;
	s->set.frc3 = false;
	s->set.pwm = 0;
	s->set.ratio = 0;
	s->set.contrast = 32;
	memset(s->set.palette, 0, sizeof(s->set.palette));
}

/* What the RESET pin does on top of the instruction, which has to follow */
void nju66xx_reset(struct nju66xx *s)
{
	s->set = (struct nju66xx_settings){ .lines = LINES, .bias = 7 };
	s->opcode = 0;
	s->save = false;
	s->oscillator = false;
	s->display = false;
	s->inherited = false;
}

/* The LCD circuits off, the interface idle, and noise in RAM and the palette */
void nju66xx_forget(struct sim_chip *chip, unsigned int ram_bytes)
{
	struct nju66xx *s = chip->state;
	unsigned int i;

	chip->model->reset(chip, true);
	s->in_reset = false;
	s->ready_at = 0;

	for (i = 0; i < ram_bytes; i++)
		s->ram[i] = sim_noise(chip);
	bitmap_zero(s->written, RAM_BYTES);
	for (i = 0; i < sizeof(s->set.palette); i++)
		s->set.palette[i] = sim_noise(chip);
}

/* One of @opcodes may be left waiting for its second byte. */
void nju66xx_scramble(struct sim_chip *chip, void (*forget)(struct sim_chip *chip),
		      const u8 *opcodes, unsigned int opcode_count)
{
	struct nju66xx *s = chip->state;
	bool in_reset = s->in_reset;
	u32 n = sim_noise(chip);

	forget(chip);
	if (in_reset) {
		chip->model->reset(chip, true);
		return;
	}

	s->opcode = opcodes[(n >> 8) % opcode_count];
	if (n & 3 && nju66xx_has_vci(chip)) {
		/* The other software kept to the voltage limits, at any contrast. */
		s->set.ratio = min_t(u8, s->set.ratio, 1);
		s->set.boost = min_t(u8, s->set.boost, 1);
		s->set.power = s->wired_power;
		s->oscillator = true;
		s->display = n & 12;
	}
	s->inherited = true;
}

bool nju66xx_has_operand(u8 op)
{
	return (op & 0xf0) == 0x40 || op == 0x81 || (op & 0xf8) == 0x88 || op == 0xe8;
}

/*
 * Returns whether @op sets the page or the column. Assumed: either half of the column
 * address takes effect alone, at a column's first byte.
 */
bool nju66xx_set_address(struct nju66xx *s, u8 op)
{
	if (op < 0x10) {
		s->column = (s->column & 0xe0) | op << 1;
	} else if (op < 0x18) {
		s->column = (s->column & 0x1e) | (op & 7) << 5;
	} else if ((op & 0xf0) == 0xb0) {
		s->page = op & 15;
		s->past_end = false;
	} else {
		return false;
	}
	return true;
}

/* Returns whether @op is one of the plain settings that all the chips have. */
bool nju66xx_first_byte(struct nju66xx *s, u8 op)
{
	switch (op) {
	case 0x20 ... 0x27:
		s->set.ratio = op & 7;
		break;
	case 0x50 ... 0x57:
		s->set.bias = op & 7;
		break;
	case 0x90 ... 0x97:
		s->set.frc3 = op & 4;
		s->set.pwm = op & 3;
		break;
	case 0xa0 ... 0xa1:
		s->set.adc = op & 1;
		break;
	case 0xa4 ... 0xa5:
		s->set.entire = op & 1;
		break;
	case 0xa6 ... 0xa7:
		s->set.reverse = op & 1;
		break;
	case 0xae ... 0xaf:
		s->display = op & 1;
		break;
	case 0xc0 ... 0xcf:
		s->set.com_reverse = op & 8;
		break;
	case 0xe4:
		s->set.n_line = 0;
		break;
	default:
		return false;
	}
	return true;
}

void nju66xx_second_byte(struct nju66xx *s, u8 opcode, u8 value)
{
	switch (opcode) {
	case 0x40 ... 0x43:
		s->set.start_line = value & 127;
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
	}
}

/* At the address, which stays */
void nju66xx_store(struct sim_chip *chip, u8 byte)
{
	struct nju66xx *s = chip->state;
	unsigned int at = s->page * PAGE_BYTES + s->column;

	if (s->ram[at] != byte)
		sim_ram_changed(chip);
	s->ram[at] = byte;
	__set_bit(at, s->written);
}

u8 nju66xx_status(const struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;
	u8 status = s->display ? STATUS_ON : 0;

	if (nju66xx_resetting(chip))
		status |= STATUS_BUSY | STATUS_RES;
	if (chip->stuck_busy)
		status |= STATUS_BUSY;
	return chip->wrong_id ? status ^ 0x0a : status;
}

/* Returns whether all runs that a display needs. */
bool nju66xx_check_display_power(struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;

	if (!s->oscillator)
		sim_violation(chip, "power-order", "display on without the oscillator");
	else if (s->set.power != s->wired_power)
		sim_violation(chip, "power-order", "display on with power control %u, wired for %u",
			      s->set.power, s->wired_power);
	else
		return true;
	return false;
}

int nju66xx_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct nju66xx *s = chip->state;

	if (chip->bus == SIM_SPI3) {
		rs = s->run;
		s->run -= rs;
	}
	chip->model->write(chip, rs, byte);
	return -1;
}

/* CS rising ends a run. Assumed: an opcode goes on waiting for its second byte. */
void nju66xx_select(struct sim_chip *chip)
{
	struct nju66xx *s = chip->state;

	if (!chip->selected)
		s->run = 0;
}

void nju66xx_upset(struct sim_chip *chip, u32 bit)
{
	struct nju66xx *s = chip->state;

	s->ram[bit / 8 % DOT_BYTES] ^= BIT(bit % 8);
	sim_ram_changed(chip);
}
