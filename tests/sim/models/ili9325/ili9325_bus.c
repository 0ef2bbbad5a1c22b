// SPDX-License-Identifier: GPL-2.0
/*
 * From bus cycles and serial bytes to the simulated ILI9325's words and pixels.
 *
 * A word that is cut short breaks no rule. The next start byte or 4-line index drops
 * it; the 8-bit bus stays out of step until it is resynchronised.
 */

#include <linux/string.h>

#include "ili9325.h"
#include "models/start_byte.h"

/* Section 13.3 */
static void check_ready(struct ili9325 *s)
{
	if (unlikely(s->ready_at)) {
		sim_due(s->chip, "reset-wait", s->ready_at, "the first access after RESET");
		s->ready_at = 0;
	}
}

static void put_word(struct ili9325 *s, bool rs, u16 word)
{
	if (!rs)
		ili9325_set_index(s, word);
	else if (s->index == R_GRAM)
		ili9325_ram_write(s, ili9325_widen(s, word));
	else
		ili9325_write_register(s, word);
}

static bool is_deep_pixel(const struct ili9325 *s, bool rs)
{
	return rs && s->index == R_GRAM && ili9325_get(s, F_TRI);
}

/* Figures 26 and 27, and the D's section 7.3.3. Assumed: start-byte serial is as 8 bits. */
static u32 deep_pixel(const struct ili9325 *s, u32 bits)
{
	bool dfm = ili9325_get(s, F_DFM);

	if (s->chip->width == 16)
		return dfm ? bits & CELL_MASK : bits >> 14;
	if (!dfm && s->chip->bus != SIM_SPI4)
		return bits & CELL_MASK;
	return (bits >> 18 & 63) << 12 | (bits >> 10 & 63) << 6 | (bits >> 2 & 63);
}

static void put_byte(struct ili9325 *s, bool rs, u8 byte)
{
	struct ili9325_bus *bus = &s->bus;

	bus->bits = bus->bits << 8 | byte;
	if (!bus->phase.parts++) {
		bus->phase.rs = rs;
		return;
	}

	/* Only index bytes can follow data that was cut short. */
	if (unlikely(rs && !bus->phase.rs))
		sim_violation(s->chip, "framing", "RS changes within a word");
	/* Assumed: RS counts as it stands at the last byte. */
	if (!is_deep_pixel(s, rs)) {
		bus->phase.parts = 0;
		put_word(s, rs, bus->bits);
	} else if (bus->phase.parts == 3) {
		bus->phase.parts = 0;
		ili9325_ram_write(s, deep_pixel(s, bus->bits));
	}
}

static void put_16_bits(struct ili9325 *s, bool rs, u16 word)
{
	struct ili9325_bus *bus = &s->bus;

	if (!is_deep_pixel(s, rs)) {
		bus->phase.parts = 0;
		put_word(s, rs, word);
		return;
	}
	bus->bits = bus->bits << 16 | word;
	bus->phase.parts = !bus->phase.parts;
	if (!bus->phase.parts)
		ili9325_ram_write(s, deep_pixel(s, bus->bits));
}

void ili9325_write(struct sim_chip *chip, bool rs, u16 word)
{
	struct ili9325 *s = chip->state;

	check_ready(s);
	if (chip->width == 16) {
		put_16_bits(s, rs, word);
		return;
	}

	/* Figure 6. Assumed of the C and D, whose datasheets leave it out. */
	sim_phase_sync(&s->bus.phase, rs, word);
	put_byte(s, rs, word);
}

/* Figure 28 */
static u16 narrow(u32 pixel)
{
	return (pixel >> 13) << 11 | (pixel >> 6 & 63) << 5 | (pixel >> 1 & 31);
}

/* Both a status read and a dummy read exist, but no datasheet says what they give. */
static u16 get_word(struct ili9325 *s, bool rs)
{
	bool dummy = !s->ram.reads;

	if (!rs)
		return sim_noise(s->chip);
	if (s->index != R_GRAM) {
		ili9325_register_read(s);
		return ili9325_peek_register(s);
	}
	ili9325_ram_read(s);
	return dummy ? sim_noise(s->chip) : narrow(ili9325_ram_peek(s));
}

/* Assumed: reads and writes share the one upper/lower counter. */
u16 ili9325_read(struct sim_chip *chip, bool rs)
{
	struct ili9325 *s = chip->state;
	struct ili9325_bus *bus = &s->bus;

	check_ready(s);
	if (chip->width == 16)
		return get_word(s, rs);

	sim_phase_end_zeros(&bus->phase, false);
	bus->phase.parts = !bus->phase.parts;
	if (!bus->phase.parts)
		return bus->bits & 0xff;
	bus->phase.rs = rs;
	bus->bits = get_word(s, rs);
	return bus->bits >> 8;
}

/* On the 4-line bus CS may rise between any two bytes (the D's section 7.3.3). */
void ili9325_select(struct sim_chip *chip)
{
	struct ili9325 *s = chip->state;

	if (chip->bus == SIM_SPI3)
		memset(&s->bus, 0, sizeof(s->bus));
}

static bool reads_status(const struct ili9325 *s)
{
	return s->chip->bus == SIM_SPI3 && !(s->bus.start & START_RS);
}

static unsigned int dummy_bytes(const struct ili9325 *s)
{
	return s->index == R_GRAM ? GRAM_DUMMY_BYTES : REGISTER_DUMMY_BYTES;
}

static unsigned int answer_bytes(const struct ili9325 *s)
{
	return is_deep_pixel(s, true) ? 3 : 2;
}

int ili9325_serial_out(const struct sim_chip *chip)
{
	const struct ili9325 *s = chip->state;
	unsigned int n = s->bus.answered;
	u16 word;

	if (!s->bus.reading)
		return -1;
	if (reads_status(s) || n < dummy_bytes(s))
		return s->ram.seed >> n % 24 & 0xff;

	n = (n - dummy_bytes(s)) % answer_bytes(s);
	if (answer_bytes(s) == 3)
		return (ili9325_ram_peek(s) >> (12 - 6 * n) & 63) << 2;
	word = s->index == R_GRAM ? narrow(ili9325_ram_peek(s)) : ili9325_peek_register(s);
	return n ? word & 0xff : word >> 8;
}

static int answer(struct ili9325 *s)
{
	unsigned int n = s->bus.answered, dummies = dummy_bytes(s);
	int out = ili9325_serial_out(s->chip);

	s->bus.answered++;
	if (reads_status(s))
		return out;

	/* The dummy bytes stand for the parallel bus's dummy read. */
	if (n ? n >= dummies && !((n - dummies) % answer_bytes(s)) : !s->ram.reads) {
		if (s->index == R_GRAM)
			ili9325_ram_read(s);
		else if (n)
			ili9325_register_read(s);
	}
	return out;
}

/* Assumed: an index restarts the word, and R66h can be written in the read mode that it sets. */
static int serial_4line(struct ili9325 *s, bool rs, u8 byte)
{
	struct ili9325_bus *bus = &s->bus;

	check_ready(s);
	if (rs && bus->reading)
		return answer(s);

	if (rs) {
		put_byte(s, true, byte);
	} else {
		ili9325_set_index(s, byte);
		*bus = (struct ili9325_bus){
			.reading = ili9325_get(s, F_RWX) && byte != R_DIRECTION,
		};
	}
	return -1;
}

static void put_start_byte(struct ili9325 *s, u8 byte)
{
	struct ili9325_bus *bus = &s->bus;

	sim_start_check(s->chip, byte);
	bus->started = true;
	bus->start = byte;
	bus->addressed = sim_start_addresses(s->chip, byte);
	bus->reading = bus->addressed && byte & START_READ;
	if (bus->addressed)
		check_ready(s);
}

int ili9325_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct ili9325 *s = chip->state;
	struct ili9325_bus *bus = &s->bus;

	if (chip->bus == SIM_SPI4)
		return serial_4line(s, rs, byte);

	if (bus->reading)
		return answer(s);
	if (bus->addressed)
		put_byte(s, bus->start & START_RS, byte);
	else if (!bus->started)
		put_start_byte(s, byte);
	return -1;
}
