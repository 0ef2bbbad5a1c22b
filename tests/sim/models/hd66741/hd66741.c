// SPDX-License-Identifier: GPL-2.0
/*
 * Simulated Hitachi HD66741: 128x80 dots, black and white, with three output ports.
 *
 * Optional straps on the chip's node:
 *   sim,vlcd-microvolt	VLCD comes from the board, and Vci is open
 *   sim,opoff		OPOFF high: V1 to V5 come from external bleeders
 */

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "hd66741.h"
#include "models/start_byte.h"

#define RESET_CLOCKS	1000
#define OSC_MIN_HZ	50000
#define OSC_MAX_HZ	150000
#define OSC_START_NS	(10 * NSEC_PER_MSEC)
#define BURST_GAP_NS	(100 * NSEC_PER_USEC)

#define START_OSC	0x03

/*
 * On a 4-bit bus that is out of step, the first nibble of the synchronisation
 * completes an instruction. It takes effect, but the host cannot help that, so
 * what it breaks is held back until it is clear that no synchronisation follows.
 */
static __printf(3, 4) void hd66741_report(struct sim_chip *chip, const char *rule,
					  const char *fmt, ...)
{
	struct hd66741 *s = chip->state;
	char text[sizeof(s->held_text)];
	va_list args;

	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);

	if (!s->maybe_sync) {
		sim_violation(chip, rule, "%s", text);
	} else if (!s->held_rule) {
		s->held_rule = rule;
		strscpy(s->held_text, text, sizeof(s->held_text));
	}
}

static void hd66741_report_held(struct sim_chip *chip)
{
	struct hd66741 *s = chip->state;

	if (s->held_rule)
		sim_violation(chip, s->held_rule, "%s", s->held_text);
	s->held_rule = NULL;
}

static u64 hd66741_after(const struct sim_chip *chip, unsigned int clocks)
{
	const struct hd66741 *s = chip->state;

	return chip->now + div_u64((u64)clocks * NSEC_PER_SEC, s->osc_hz);
}

static void hd66741_check_booster(struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;
	u32 vlcd = hd66741_levels(chip).vlcd;

	if (vlcd < 4500 || vlcd > 15000)
		hd66741_report(chip, "boost-limit", "VLCD is %u mV, outside 4.5 to 15 V", vlcd);
	if (s->external_vlcd_uv)
		return;
	if (vlcd < chip->vcc_uv / 1000)
		hd66741_report(chip, "boost-limit", "VLOUT is %u mV, below Vcc", vlcd);
	if (!chip->vci_on)
		hd66741_report(chip, "power-order", "booster on without Vci");
	if (chip->vci_uv > min_t(u32, chip->vcc_uv + 1000000, 5500000))
		hd66741_report(chip, "supply-limit", "Vci is %u uV, over Vcc + 1 V or 5.5 V",
			       chip->vci_uv);
}

/* The fields that take several instructions to change, judged once they drive the glass */
static void hd66741_check_drive(struct sim_chip *chip)
{
	struct hd66741 *s = chip->state;
	struct hd66741_levels v = hd66741_levels(chip);
	struct sim_stn stn = hd66741_drive(chip);

	s->unsettled = false;
	if (s->f.nl > 9)
		hd66741_report(chip, "reserved", "NL is %u", s->f.nl);
	if (s->f.sn > 9)
		hd66741_report(chip, "reserved", "SN is %u", s->f.sn);
	if (!s->opoff && (v.vlcd - v.v1 < 100 || v.v4 < 1400))
		hd66741_report(chip, "contrast-limit", "CT %u puts VLCD - V1 at %u mV, V4 at %u mV",
			       s->f.ct, v.vlcd - v.v1, v.v4);
	/* Assumed (figure 23 is missing): the n-row count runs on from frame to frame */
	if (sim_stn_never_alternates(&stn))
		hd66741_report(chip, "dc-bias", "n = %u with EOR = %u at 1/%u duty", stn.lines,
			       stn.eor, stn.duty);
}

/* Assumed: standby loses all that it may lose, except SW, on which port control depends. */
static void hd66741_lose_contents(struct sim_chip *chip)
{
	struct hd66741 *s = chip->state;
	unsigned int i;

	for (i = 0; i < RAM_BYTES; i++)
		s->ram[i] = sim_noise(chip);
	bitmap_zero(s->written, RAM_BYTES);
	s->ac = sim_noise(chip) % RAM_BYTES;
	s->stale = VOLATILE_REGS;
}

/* Returns false if the chip does not follow. */
static bool hd66741_set_power(struct sim_chip *chip, u8 value)
{
	struct hd66741 *s = chip->state;

	if (value & STB) {
		if (!s->f.stb)
			hd66741_lose_contents(chip);
		/* Assumed: setting STB again stops an oscillator that was started */
		s->oscillating = false;
	} else if (!s->oscillating) {
		hd66741_report(chip, "standby-exit", "STB cleared before start oscillation");
		return false;
	}
	return true;
}

static void hd66741_set_register(struct sim_chip *chip, u8 op)
{
	struct hd66741 *s = chip->state;
	unsigned int reg = op >> 3;
	bool was_driven = s->driven;
	u8 value = op & 7, old, before[ROWS];

	if (reg == R_CT43)
		s->sw = value & 4;
	if (s->sw && BANKED_REGS & BIT(reg))
		reg += R_BANK;
	if (!hd66741_value_allowed(reg, value))
		hd66741_report(chip, "reserved", "%02x with SW = %u is inhibited", op, s->sw);
	if (reg == R_POWER && !hd66741_set_power(chip, value))
		return;
	if (s->unsettled && (reg == R_POWER || reg == R_DISPLAY))
		hd66741_check_drive(chip);

	memcpy(before, s->row, ROWS);
	old = s->reg[reg];
	s->reg[reg] = value;
	s->stale &= ~BIT(reg);
	hd66741_derive(s);
	hd66741_written(chip, reg, old);
	if (s->inherited)
		return;

	if (s->f.amp && (reg == R_POWER || reg == R_BT))
		hd66741_check_booster(chip);
	if (!s->driven)
		return;

	if (!was_driven) {
		if (s->stale)
			hd66741_report(chip, "not-loaded", "%02x with SW = %u was never set",
				       (ffs(s->stale) - 1) % R_BANK << 3, ffs(s->stale) > R_BANK);
		hd66741_check_drive(chip);
	} else if (!s->unsettled) {
		s->unsettled = true;
		s->settled_at = hd66741_after(chip, hd66741_frame_clocks(s));
	}
	if (!was_driven || reg == R_OUTPUT || memcmp(before, s->row, ROWS))
		sim_view_changed(chip);
}

/* Whether the chip takes this access; @op is negative for RAM data. */
static bool hd66741_accepts(struct sim_chip *chip, int op)
{
	struct hd66741 *s = chip->state;

	/* Values on the way from one setting to another pass, if they last under a frame */
	if (s->unsettled && (op < 0 || chip->now >= s->settled_at))
		hd66741_check_drive(chip);

	if (s->in_reset || chip->now < s->ready_at) {
		hd66741_report(chip, "reset-wait", "access in reset or within 1000 clocks of it");
		return false;
	}
	if (chip->now < s->stable_at) {
		hd66741_report(chip, "oscillator-wait", "access within 10 ms of start oscillation");
		return false;
	}
	if (!s->f.stb && !s->f.slp)
		return true;

	/* Assumed: start oscillation is harmless in sleep, where the oscillator runs */
	if (op == START_OSC || op >> 3 == R_POWER || (op >> 3 == R_PORT && !s->sw))
		return true;
	if (op < 0)
		hd66741_report(chip, s->f.stb ? "standby-access" : "sleep-access", "RAM access");
	else
		hd66741_report(chip, s->f.stb ? "standby-access" : "sleep-access",
			       "instruction %02x with SW = %u", op, s->sw);
	return false;
}

static void hd66741_instruction(struct sim_chip *chip, u8 op)
{
	struct hd66741 *s = chip->state;

	if (!hd66741_accepts(chip, op))
		return;

	if (op >= 0xa0) {
		/* Assumed: either half of the address takes effect alone */
		if (op >= 0xc0)
			s->ac = (s->ac & ~0x3f) | (op & 0x3f);
		else
			s->ac = (s->ac & 0x3f) | (op & 0x1f) << 6;
		if (op < 0xc0 && s->ac >= RAM_BYTES)
			hd66741_report(chip, "address", "address %03x is past 4ff", s->ac);
		s->dummies = 1;
	} else if (op == START_OSC) {
		s->oscillating = true;
		s->stable_at = chip->now + OSC_START_NS;
	} else if (op > START_OSC && REGS & BIT(op >> 3)) {
		hd66741_set_register(chip, op);
	} else {
		hd66741_report(chip, "reserved", "%02x is no instruction", op);
	}
}

/* Assumed: the 11-bit counter runs on past the RAM, where there is nothing. */
static bool hd66741_ram_access(struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;

	if (!hd66741_accepts(chip, -1))
		return false;
	if (s->ac >= RAM_BYTES)
		hd66741_report(chip, "address", "RAM access at %03x, past 4ff", s->ac);
	return s->ac < RAM_BYTES;
}

static void hd66741_step(struct hd66741 *s)
{
	s->ac = (s->ac + (s->f.increment ? 1 : -1)) & 0x7ff;
}

static void hd66741_byte_in(struct sim_chip *chip, bool rs, u8 byte)
{
	struct hd66741 *s = chip->state;

	if (!rs) {
		hd66741_instruction(chip, byte);
	} else if (hd66741_ram_access(chip)) {
		if (s->ram[s->ac] != byte)
			sim_ram_changed(chip);
		s->ram[s->ac] = byte;
		__set_bit(s->ac, s->written);
		hd66741_step(s);
		s->dummies = 1;
	}
}

/* Invalid bytes differ from the true one, as do all of another chip's: there is no device code. */
static u8 hd66741_peek(const struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;
	u8 byte = s->ram[s->ac % RAM_BYTES];

	return s->dummies || chip->wrong_id ? byte ^ 0x3c : byte;
}

static u8 hd66741_byte_out(struct sim_chip *chip, bool rs)
{
	struct hd66741 *s = chip->state;
	u8 byte = hd66741_peek(chip);

	if (!rs)
		hd66741_report(chip, "reserved", "a read with RS low is disabled");
	if (!rs || !hd66741_ram_access(chip))
		return byte;

	if (s->dummies)
		s->dummies--;
	else if (!s->f.rdm)
		hd66741_step(s);
	return byte;
}

/*
 * Four zero nibbles put the bus in step, whatever went before. How earlier zeros
 * count is not told. Assumed: the four are counted both from the last other
 * nibble and from the last pause or change of CS.
 */
static bool hd66741_synchronise(struct sim_chip *chip, bool zero)
{
	struct hd66741 *s = chip->state;

	if (!zero || chip->now - s->nibble_at > BURST_GAP_NS)
		s->burst_zeros = 0;
	s->nibble_at = chip->now;
	if (!zero) {
		s->zeros = 0;
		hd66741_report_held(chip);
		return false;
	}

	s->zeros++;
	s->burst_zeros++;
	if (s->zeros < 4 && s->burst_zeros < 4)
		return false;
	s->zeros = 0;
	s->burst_zeros %= 4;
	s->lower = false;
	s->held_rule = NULL;
	return true;
}

static void hd66741_write(struct sim_chip *chip, bool rs, u16 word)
{
	struct hd66741 *s = chip->state;
	bool zero = !rs && !word;

	if (chip->width == 8 || s->in_reset || chip->now < s->ready_at) {
		hd66741_byte_in(chip, rs, word);
		return;
	}
	if (hd66741_synchronise(chip, zero))
		return;

	/* Assumed: RS counts at the lower nibble */
	s->lower = !s->lower;
	if (s->lower) {
		s->half = word;
	} else if (!zero || s->half) {
		s->maybe_sync = zero;
		hd66741_byte_in(chip, rs, s->half << 4 | word);
		s->maybe_sync = false;
	}
}

static u16 hd66741_read(struct sim_chip *chip, bool rs)
{
	struct hd66741 *s = chip->state;
	u8 byte;

	if (chip->width == 8)
		return hd66741_byte_out(chip, rs);

	hd66741_synchronise(chip, false);
	s->lower = !s->lower;
	if (!s->lower)
		return s->half;
	byte = hd66741_byte_out(chip, rs);
	s->half = byte & 15;
	return byte >> 4;
}

static bool hd66741_addressed(const struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;

	return s->start >= 0 && sim_start_addresses(chip, s->start);
}

static int hd66741_serial_out(const struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;

	return hd66741_addressed(chip) && s->start & START_READ ? hd66741_peek(chip) : -1;
}

static int hd66741_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct hd66741 *s = chip->state;

	if (s->start < 0) {
		s->start = byte;
		s->dummies = 2;
		sim_start_check(chip, byte);
		return -1;
	}
	if (!hd66741_addressed(chip))
		return -1;
	if (s->start & START_READ)
		return hd66741_byte_out(chip, s->start & START_RS);
	hd66741_byte_in(chip, s->start & START_RS, byte);
	return -1;
}

static void hd66741_select(struct sim_chip *chip)
{
	struct hd66741 *s = chip->state;

	s->start = -1;
	s->burst_zeros = 0;
	s->contrast_sent = false;
}

static void hd66741_idle_bus(struct hd66741 *s)
{
	s->start = -1;
	s->dummies = 1;
	s->lower = false;
	s->zeros = 0;
	s->burst_zeros = 0;
	s->stable_at = 0;
	s->unsettled = false;
}

static void hd66741_reset(struct sim_chip *chip, bool asserted)
{
	struct hd66741 *s = chip->state;

	s->in_reset = asserted;
	if (!asserted) {
		s->ready_at = hd66741_after(chip, RESET_CLOCKS);
		return;
	}

	hd66741_report_held(chip);
	hd66741_idle_bus(s);
	memset(s->reg, 0, sizeof(s->reg));
	s->reg[R_ENTRY] = 2;
	s->reg[R_NL20] = 1;
	s->reg[R_CN] = 1;
	/* Assumed: the list of reset values has neither SW nor the address counter */
	s->sw = false;
	s->ac = sim_noise(chip) % RAM_BYTES;
	/* The test bits in the entry mode have to be set by software */
	s->stale = BIT(R_ENTRY) | BIT(R_CT5);
	s->oscillating = true;
	hd66741_derive(s);
}

/* Noise everywhere, with the LCD circuits off and the interface idle */
static void hd66741_forget(struct sim_chip *chip)
{
	struct hd66741 *s = chip->state;
	unsigned int reg;

	hd66741_lose_contents(chip);
	hd66741_idle_bus(s);
	for (reg = 0; reg < R_COUNT; reg++)
		s->reg[reg] = sim_noise(chip) & 7;
	/* A boost that is safe from this supply, as AMP may go on before BT is loaded */
	s->reg[R_BT] = chip->vci_uv <= 3750000 ? s->reg[R_BT] & 1 : 0;
	s->reg[R_POWER] = 0;
	s->reg[R_DISPLAY] &= ~4;
	s->sw = sim_noise(chip) & 1;
	s->oscillating = true;
	s->ready_at = 0;
}

static void hd66741_scramble(struct sim_chip *chip)
{
	static const u8 modes[] = { 0, AMP, AMP, AMP, SLP, AMP | SLP, STB, AMP | STB };
	struct hd66741 *s = chip->state;
	u32 n = sim_noise(chip);

	hd66741_forget(chip);
	if (s->in_reset) {
		hd66741_reset(chip, true);
		return;
	}

	s->reg[R_POWER] = modes[n & 7];
	s->oscillating = !(s->reg[R_POWER] & STB);
	s->reg[R_DISPLAY] |= n >> 1 & 4;
	s->lower = n & BIT(4);
	s->half = n >> 8 & 15;
	s->inherited = true;
	hd66741_derive(s);
}

static void hd66741_upset(struct sim_chip *chip, u32 bit)
{
	struct hd66741 *s = chip->state;

	s->ram[bit / 8 % RAM_BYTES] ^= BIT(bit % 8);
	sim_ram_changed(chip);
}

static void hd66741_power(struct sim_chip *chip, bool on)
{
	struct hd66741 *s = chip->state;

	if (!on && (s->f.amp || s->driven))
		sim_violation(chip, "power-off", "Vcc cut while the LCD is powered");
	if (on && (chip->vcc_uv < 1800000 || chip->vcc_uv > 5500000))
		sim_violation(chip, "supply-limit", "Vcc is %u uV, outside 1.8 to 5.5 V",
			      chip->vcc_uv);
	if (on && (s->osc_hz < OSC_MIN_HZ || s->osc_hz > OSC_MAX_HZ))
		sim_violation(chip, "oscillator-limit", "%u Hz, outside 50 to 150 kHz", s->osc_hz);

	s->powered = on;
	if (on)
		hd66741_forget(chip);
	else
		hd66741_reset(chip, true);
	s->in_reset = false;
	s->oscillating = on;
	hd66741_derive(s);
}

/* Below 2.7 V and from there up. The 8080 and 6800 tables hold the same figures. */
static void hd66741_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	static const struct sim_cycle_timing serial[2][2] = {
		{ { 500, 230, 230, 60, 200, 100, 100 }, { 1000, 480, 480, 60, 200, 400 } },
		{ { 200, 80, 80, 60, 200, 40, 40 }, { 500, 230, 230, 60, 200, 200 } },
	};
	static const struct sim_cycle_timing parallel[2][2] = {
		{ { 600, 120, 300, 50, 20, 60, 20 }, { 800, 350, 300, 50, 20, 300 } },
		{ { 380, 70, 150, 50, 20, 60, 20 }, { 500, 250, 150, 50, 20, 200 } },
	};
	const struct sim_cycle_timing *t =
		(chip->bus == SIM_SPI3 ? serial : parallel)[chip->vcc_uv >= 2700000];

	*timing = (struct sim_timing){ .write = t[0], .read = t[1], .reset = NSEC_PER_MSEC };
	timing->max_clock = 20 * NSEC_PER_USEC;
}

static int hd66741_init(struct sim_chip *chip)
{
	struct hd66741 *s = chip->state;

	if (chip->bus == SIM_SPI4 || (chip->bus >= SIM_I80 && chip->width != 4 && chip->width != 8))
		return -EINVAL;

	s->osc_hz = chip->osc_hz ?: OSC_MIN_HZ;
	s->opoff = fwnode_property_present(chip->fwnode, "sim,opoff");
	fwnode_property_read_u32(chip->fwnode, "sim,vlcd-microvolt", &s->external_vlcd_uv);
	chip->segments = COLUMNS;
	chip->commons = ROWS;
	return 0;
}

const struct sim_model sim_hd66741 = {
	.name = "hd66741",
	.state_size = sizeof(struct hd66741),
	.init = hd66741_init,
	.power = hd66741_power,
	.reset = hd66741_reset,
	.scramble = hd66741_scramble,
	.upset = hd66741_upset,
	.timing = hd66741_timing,
	.select = hd66741_select,
	.serial = hd66741_serial,
	.serial_out = hd66741_serial_out,
	.write = hd66741_write,
	.read = hd66741_read,
	.dot = hd66741_dot,
	.look = hd66741_look,
	.show = hd66741_show,
};
