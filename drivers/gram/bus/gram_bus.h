/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_BUS_H__
#define __GRAM_BUS_H__

#include <linux/ktime.h>
#include <linux/sizes.h>

#include "../base/gram_panel.h"
#include "gram_cost.h"

#define GRAM_BUFFER_SIZE	SZ_4K
#define GRAM_MAX_INSTRUCTION	16

struct gram_bus;

/**
 * struct gram_prices - what a bus takes, the host's share included
 * @byte_ns: a byte of an instruction
 * @pixel_byte_ns: a byte of pixels
 * @turn_ns: a change of RS
 * @long_ns: what a run of pixels adds if it has more than @short_bytes
 * @short_bytes: see @long_ns
 */
struct gram_prices {
	u32 byte_ns;
	u32 pixel_byte_ns;
	u32 turn_ns;
	u32 long_ns;
	unsigned int short_bytes;
};

/**
 * struct gram_bus_funcs - a bus; all but @prices return 0 or an error
 * @write: send or queue bytes; they may be split only at multiples of @unit,
 *	and @cycle is the timing
 * @read: fetch bytes; returns -ENODATA if nothing drove the line
 * @flush: optional; send what is queued
 * @release: the same, and leave the bus idle; also runs after an error
 * @prices: turn &gram_bus.costs into the planner's terms
 */
struct gram_bus_funcs {
	int (*write)(struct gram_bus *bus, bool rs, const u8 *bytes, size_t len, size_t unit,
		     const struct drm_gram_cycle *cycle);
	int (*read)(struct gram_bus *bus, bool rs, u8 *bytes, size_t len);
	int (*flush)(struct gram_bus *bus);
	int (*release)(struct gram_bus *bus);
	struct gram_prices (*prices)(struct gram_bus *bus);
};

/**
 * struct gram_bus - what every bus has
 * @funcs: its operations
 * @gram: the display, for its timing
 * @costs: what it has learned of its host
 * @chip: the chip select to use
 * @bytes: all that has crossed the bus
 * @waited_ns: how long all that has waited for other users of the host
 * @busy_until: when the chip is done with what it may have got despite an error
 */
struct gram_bus {
	const struct gram_bus_funcs *funcs;
	const struct drm_gram *gram;
	struct gram_costs costs;
	unsigned int chip;
	u64 bytes;
	u64 waited_ns;
	ktime_t busy_until;
};

static inline const struct drm_gram_cycle *gram_pixel_cycle(const struct drm_gram *gram)
{
	return gram->burst ? &gram->timing->burst : &gram->timing->write;
}

/*
 * These read the wiring's properties and set &drm_gram.timing, .bus_width,
 * .can_read and .num_chips. They return NULL with &drm_gram.error set.
 */
struct gram_bus *gram_spi_create(struct drm_gram *gram, const struct drm_gram_driver *driver,
				 struct spi_device *spi);
struct gram_bus *gram_gpio_create(struct drm_gram *gram, const struct drm_gram_chip *chip);

const char *gram_interface_names(const struct drm_gram_chip *chip, char *text, size_t size);

#endif
