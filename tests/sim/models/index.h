/* SPDX-License-Identifier: GPL-2.0 */
/* Chips with 16-bit registers behind an index: their fields, and the phase of the 8-bit bus. */
#ifndef GRAM_SIM_INDEX_H
#define GRAM_SIM_INDEX_H

#include <linux/bits.h>
#include <linux/time64.h>
#include <linux/types.h>

#define MS(n)		((n) * (u64)NSEC_PER_MSEC)

/* A field is its register's index above its mask. */
#define BITS(reg, high, low)	((u32)((reg) << 16 | GENMASK(high, low)))

static inline unsigned int sim_field(u16 value, u32 field)
{
	return (value & field) >> __builtin_ctz(field);
}

static inline void sim_field_put(u16 *registers, u32 field, unsigned int value)
{
	u16 *reg = &registers[field >> 16];

	*reg = (*reg & ~field) | ((value << __builtin_ctz(field)) & field);
}

/*
 * Before a serial read: figure 38 of the HD66770, whose text also says four for GRAM,
 * and the notes to figure 8 of the ILI9325.
 */
#define GRAM_DUMMY_BYTES	5
#define REGISTER_DUMMY_BYTES	1

#define SYNC_ZEROS		4

struct sim_phase {
	unsigned int parts;	/* transfers so far of the word or pixel under way */
	bool rs;		/* at the first of those */
	unsigned int zeros;	/* 00h index bytes in a row */
};

/*
 * Four 00h index bytes bring the 8-bit bus back to the upper byte. The datasheets
 * promise that whatever went before, also more zeros, so the phase is settled when
 * the run ends: an index byte that follows a fifth zero is a lower byte.
 */
static inline void sim_phase_end_zeros(struct sim_phase *phase, bool index_byte)
{
	if (phase->zeros >= SYNC_ZEROS) {
		phase->parts = index_byte && phase->zeros > SYNC_ZEROS;
		phase->rs = false;
	}
	phase->zeros = 0;
}

/* Call before the chip takes a write on the 8-bit bus. */
static inline void sim_phase_sync(struct sim_phase *phase, bool rs, u8 byte)
{
	if (!rs && !byte)
		phase->zeros++;
	else if (phase->zeros)
		sim_phase_end_zeros(phase, !rs);
}

#endif
