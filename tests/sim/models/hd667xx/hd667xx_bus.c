// SPDX-License-Identifier: GPL-2.0
/*
 * From bus cycles and serial bytes to the words of the HD66768 and HD66770.
 *
 * A word or pixel that is cut short breaks no rule. The serial interface drops it
 * with the chip select; the 8-bit bus stays out of step until it is resynchronised.
 */

#include "hd667xx.h"
#include "models/start_byte.h"

/* The high-speed column holds for pixels only (notes to the instruction lists). */
void hd667xx_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	const struct hd667xx *hd = chip->state;
	bool mid_index = hd->bus.phase.parts && !hd->bus.phase.rs;

	if (hd->index == R_GRAM && hd667xx_get(hd, F_HWM) && !mid_index)
		*timing = hd->hwm_timing;
	else
		*timing = hd->timing;
	timing->max_clock = 20 * NSEC_PER_USEC;
}

static void check_ready(struct hd667xx *hd)
{
	if (hd->ready_at) {
		sim_due(hd->chip, "oscillator-wait", hd->ready_at, "an instruction");
		hd->ready_at = 0;
	}
}

static void put_pixel(struct hd667xx *hd, u16 word)
{
	hd667xx_ram_write(hd, word);
	/* Assumed: the "RAM write execution time" is one normal bus cycle. */
	if (hd667xx_get(hd, F_HWM))
		hd->bus.hwm_done_at = hd->chip->now + hd->timing.write.cycle;
}

static void put_word(struct hd667xx *hd, bool rs, u16 word)
{
	if (!rs) {
		if (hd->chip->bus >= SIM_I80)
			sim_due(hd->chip, "hwm-wait", hd->bus.hwm_done_at,
				"the index after a high-speed write");
		hd667xx_set_index(hd, word);
	} else if (hd->index == R_GRAM) {
		put_pixel(hd, word);
	} else {
		hd667xx_write_register(hd, hd->index, word);
	}
}

/* Assumed: shallow pixels fill the top bits of the 5-6-5 word. */
static u16 expand_12bit(u32 rgb)
{
	return (rgb & 0xf00) << 4 | (rgb & 0x0f0) << 3 | (rgb & 0x00f) << 1;
}

/* Figures missing. Assumed: RRRGGGBB, and R1G1 B1R2 G2B2. */
static void put_shallow_byte(struct hd667xx *hd, u8 byte)
{
	struct hd667xx_bus *bus = &hd->bus;

	if (hd667xx_get(hd, F_SPR) != SPR_12BIT) {
		put_pixel(hd, (byte & 0xe0) << 8 | (byte & 0x1c) << 6 | (byte & 0x03) << 3);
		return;
	}

	bus->packed = bus->packed << 8 | byte;
	if (++bus->packed_bytes < 3)
		return;
	bus->packed_bytes = 0;
	put_pixel(hd, expand_12bit(bus->packed >> 12));
	put_pixel(hd, expand_12bit(bus->packed));
}

static void put_byte(struct hd667xx *hd, bool rs, u8 byte)
{
	struct hd667xx_bus *bus = &hd->bus;

	if (bus->phase.parts) {
		/* On the 8-bit bus, only index bytes can follow data that was cut short. */
		if (rs != bus->phase.rs && (rs || hd->chip->bus == SIM_SPI4))
			sim_violation(hd->chip, "framing", "RS changes within a word");
		bus->phase.parts = 0;
		/* Assumed: RS counts as it stands at the lower byte. */
		put_word(hd, rs, (bus->word & 0xff00) | byte);
	} else if (rs && hd->index == R_GRAM && hd667xx_get(hd, F_SPR)) {
		put_shallow_byte(hd, byte);
	} else {
		bus->phase.parts = 1;
		bus->phase.rs = rs;
		bus->word = byte << 8;
		bus->packed_bytes = 0;
	}
}

void hd667xx_write(struct sim_chip *chip, bool rs, u16 word)
{
	struct hd667xx *hd = chip->state;

	check_ready(hd);
	if (chip->width == 16) {
		put_word(hd, rs, word);
		return;
	}

	sim_phase_sync(&hd->bus.phase, rs, word);
	put_byte(hd, rs, word);
}

/* Assumed: reads and writes share the one upper/lower counter. */
static u8 get_byte(struct hd667xx *hd, bool rs)
{
	struct hd667xx_bus *bus = &hd->bus;

	bus->phase.parts = !bus->phase.parts;
	if (!bus->phase.parts)
		return bus->word;

	bus->phase.rs = rs;
	bus->word = hd667xx_read_word(hd, rs);
	return bus->word >> 8;
}

u16 hd667xx_read(struct sim_chip *chip, bool rs)
{
	struct hd667xx *hd = chip->state;

	check_ready(hd);
	if (chip->width == 16)
		return hd667xx_read_word(hd, rs);

	sim_phase_end_zeros(&hd->bus.phase, false);
	return get_byte(hd, rs);
}

void hd667xx_select(struct sim_chip *chip)
{
	struct hd667xx *hd = chip->state;

	/* Assumed: a high-speed group outlasts the chip select, and so does the parallel phase. */
	if (chip->bus < SIM_I80)
		memset(&hd->bus, 0, sizeof(hd->bus));
}

/* The byte that goes out after the start byte and @count more. */
static u8 serial_read(struct hd667xx *hd, bool rs, unsigned int count)
{
	bool gram = rs && hd->index == R_GRAM;

	/* The dummy bytes cover the read that only fills the latch. */
	if (gram && !count)
		hd667xx_read_word(hd, rs);
	if (count < (gram ? GRAM_DUMMY_BYTES : REGISTER_DUMMY_BYTES))
		return sim_noise(hd->chip) & 0xff;
	return get_byte(hd, rs);
}

/* HD66768 section 11-4. The two-byte index is assumed, from the other interfaces. */
static void serial_4line(struct hd667xx *hd, bool rs, u8 byte)
{
	struct hd667xx_bus *bus = &hd->bus;
	bool mixed = bus->had_pixels && bus->had_instruction;

	if (rs && hd->index == R_GRAM)
		bus->had_pixels = true;
	else
		bus->had_instruction = true;
	if (!mixed && bus->had_pixels && bus->had_instruction)
		sim_violation(hd->chip, "chip-select", "CS stays low between pixels and an index");

	put_byte(hd, rs, byte);
}

int hd667xx_serial_out(const struct sim_chip *chip)
{
	const struct hd667xx *hd = chip->state;

	return hd->bus.driving ? hd->bus.out : -1;
}

int hd667xx_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	struct hd667xx *hd = chip->state;
	struct hd667xx_bus *bus = &hd->bus;
	int out = hd667xx_serial_out(chip);
	unsigned int count = bus->count++;

	if (chip->bus == SIM_SPI4) {
		check_ready(hd);
		serial_4line(hd, rs, byte);
		return -1;
	}

	if (!count) {
		bus->start = byte;
		sim_start_check(chip, byte);
	}
	if (!sim_start_addresses(chip, bus->start))
		return -1;

	check_ready(hd);
	rs = bus->start & START_RS;
	if (!(bus->start & START_READ)) {
		if (count)
			put_byte(hd, rs, byte);
	} else if (hd->timing.read.cycle) {
		bus->out = serial_read(hd, rs, count);
		bus->driving = true;
	} else if (!count) {
		sim_violation(chip, "write-only", "the serial interface cannot read");
	}
	return out;
}
