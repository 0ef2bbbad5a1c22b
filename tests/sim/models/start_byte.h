/* SPDX-License-Identifier: GPL-2.0 */
/* The byte that opens a chip-select period on Hitachi's serial bus: 01110, ID, RS, R/W. */
#ifndef GRAM_SIM_START_BYTE_H
#define GRAM_SIM_START_BYTE_H

#include <linux/bits.h>

#include "chip.h"

#define START_CODE	0x70
#define START_CODE_MASK	0xf8
#define START_ID	BIT(2)
#define START_RS	BIT(1)
#define START_READ	BIT(0)

static inline void sim_start_check(struct sim_chip *chip, u8 byte)
{
	if ((byte & START_CODE_MASK) != START_CODE)
		sim_violation(chip, "start-byte", "%02X does not begin with 01110", byte);
}

/* The other ID is another chip's business. */
static inline bool sim_start_addresses(const struct sim_chip *chip, u8 byte)
{
	return (byte & ~(START_RS | START_READ)) == (START_CODE | (chip->id ? START_ID : 0));
}

#endif
