// SPDX-License-Identifier: GPL-2.0
/* From clocks and cycles to the commands and data of the simulated MIPI DCS chips, and back. */

#include "dcs.h"

/* A host that has only bytes must round a read up to them. */
#define SPARE_CLOCKS	7

static void put(struct dcs *s, bool rs, u16 word, unsigned int width)
{
	if (!rs)
		dcs_command(s, word);
	else if (likely(s->command.phase == DCS_PIXELS))
		dcs_ram_write(s, word, width);
	else
		dcs_parameter(s, word);
}

void dcs_write(struct sim_chip *chip, bool rs, u16 word)
{
	put(chip->state, rs, word, chip->width);
}

/* The answer's next byte, or -1 after its last */
static int get(struct dcs *s)
{
	struct dcs_command *c = &s->command;

	if (dcs_reads_ram(s))
		return dcs_ram_read(s);
	if (c->count == c->answer_bytes)
		return -1;
	return c->answer >> 8 * (c->answer_bytes - ++c->count) & 0xff;
}

u16 dcs_read(struct sim_chip *chip, bool rs)
{
	struct dcs *s = chip->state;
	int byte = -1;

	if (rs && s->command.phase == DCS_ANSWER) {
		if (!s->command.cycles++)
			return sim_noise(chip);
		byte = get(s);
	}
	if (byte < 0) {
		sim_violation(chip, "stray-read", "the chip has nothing to answer");
		return sim_noise(chip);
	}
	return chip->width == 16 && dcs_reads_ram(s) ? byte << 8 | get(s) : byte;
}

static bool is_talking(const struct dcs *s)
{
	return s->command.phase == DCS_ANSWER && !s->shift_register;
}

/* Section 8.4.3: the chip takes nothing in until CS has risen. */
static int talk(struct dcs *s)
{
	const struct dcs_command *c = &s->command;
	const u32 end = c->dummy_clocks + 8 * c->answer_bytes;
	u32 n = s->shift.clocks++;

	if (n < c->dummy_clocks)
		return sim_noise(s->chip) & 1;
	if (!dcs_reads_ram(s) && n >= end) {
		if (n == end + SPARE_CLOCKS)
			sim_violation(s->chip, "read-end", "CS stays low after the answer to %02Xh",
				      c->code);
		return -1;
	}

	n = (n - c->dummy_clocks) % 8;
	if (!n)
		s->shift.out = get(s);
	return s->shift.out >> (7 - n) & 1;
}

static unsigned int word_bits(const struct dcs *s)
{
	if (s->shift_register)
		return 16;
	return s->chip->bus == SIM_SPI3 ? 9 : 8;
}

/* @count bits that do not reach beyond the word. RS counts at its last (section 8.4.2). */
static void shift_in(struct dcs *s, bool rs, u8 bits, unsigned int count)
{
	struct dcs_shift *shift = &s->shift;
	u16 word = shift->word << count | bits;

	shift->word = word;
	shift->bits += count;
	if (shift->bits < word_bits(s))
		return;

	*shift = (struct dcs_shift){};
	if (s->chip->bus == SIM_SPI3)
		put(s, word >> 8, word & 0xff, 8);
	else
		put(s, rs, word, word_bits(s));
}

int dcs_clock(struct sim_chip *chip, bool rs, bool bit)
{
	struct dcs *s = chip->state;

	if (is_talking(s))
		return talk(s);
	shift_in(s, rs, bit, 1);
	return -1;
}

int dcs_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct dcs *s = chip->state;
	int bit, level, out = -1;

	if (likely(!is_talking(s) && s->shift.bits + 8 <= word_bits(s))) {
		shift_in(s, rs, byte, 8);
		return -1;
	}

	/* Where the chip drives only a part of the byte, the rest reads as ones. */
	for (bit = 7; bit >= 0; bit--) {
		level = dcs_clock(chip, rs, byte & BIT(bit));
		if (level >= 0)
			out = (out & 0xff & ~BIT(bit)) | level << bit;
	}
	return out;
}

/*
 * Sections 8.5 and 8.6: CS may rise between any two words, and drops a part of one. That is
 * how a host with only bytes ends its 9-bit words. Assumed: it clears a shift register's count.
 */
void dcs_select(struct sim_chip *chip)
{
	struct dcs *s = chip->state;

	if (chip->bus == SIM_I80)
		return;
	if (chip->bus == SIM_SPI4 && s->shift.bits % 8)
		sim_violation(chip, "partial-byte", "CS rose after %u bits", s->shift.bits);
	s->cut_short += s->shift.bits >= 8;
	s->shift = (struct dcs_shift){};
	if (is_talking(s))
		s->command.phase = DCS_NONE;
}

/* On three lines a byte may hold parts of two words, and NOPs may pad the last pixel. */
static bool takes_pixels(const struct dcs *s)
{
	if (s->chip->bus == SIM_SPI3)
		return s->after_pixels;
	return s->command.phase == DCS_PIXELS && s->chip->rs;
}

void dcs_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	const struct dcs *s = chip->state;

	*timing = s->timing;
	if (chip->bus != SIM_I80) {
		if (takes_pixels(s))
			timing->write = s->pixel_timing;
	} else if (dcs_reads_ram(s)) {
		timing->read.cycle = 450;
		timing->read.active = 355;
		timing->read.data_setup = 340;
	}
}
