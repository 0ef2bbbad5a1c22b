/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulated chip as the core sees it: the model with its pins, glass and
 * records. Nothing here locks or reads a clock; callers set &sim_chip.now.
 */
#ifndef GRAM_SIM_DEVICE_H
#define GRAM_SIM_DEVICE_H

#include <linux/bits.h>
#include <linux/container_of.h>

#include "chip.h"

/* Bit numbers in a set of pin levels. The supplies and the backlight count as pins. */
enum sim_pin {
	SIM_DATA = 0,
	SIM_MOSI = SIM_DATA,
	SIM_MISO,
	SIM_CS = 16,
	SIM_RS = 24,
	SIM_STROBE,	/* WR, E or the serial clock */
	SIM_READ,	/* RD or R/W */
	SIM_RESET,
	SIM_VCC,
	SIM_VCI,
	SIM_BACKLIGHT,
	SIM_PINS
};

#define SIM_DATA_PINS	GENMASK(SIM_CS - 1, SIM_DATA)
#define SIM_CS_PINS	GENMASK(SIM_RS - 1, SIM_CS)
#define SIM_BUS_PINS	GENMASK(SIM_RESET, SIM_DATA)

/* The output pins that one side of the glass is bonded to */
struct sim_span {
	u32 first, count;
	bool reversed;
};

struct sim_glass {
	struct sim_span segments, commons;
	bool bgr, negative;
};

struct sim_log {
	char *text;
	size_t len;
	u64 count, dropped;
};

struct sim_stats {
	u64 bits, messages, gpio_calls, bus_ns, operations, faults;
	u64 last_use;
};

enum sim_event_kind {
	SIM_EVENT_WRITE,
	SIM_EVENT_READ,
	SIM_EVENT_SELECT,
	SIM_EVENT_BYTE,
	SIM_EVENT_DESELECT,
	SIM_EVENT_PIN,
};

struct sim_event {
	u64 time;
	u32 ns;		/* a strobe's width, or a byte's clock period */
	u16 value;	/* a byte has what the chip sent in the upper half */
	u8 pins;	/* the chip selects, or which pin */
	u8 kind : 3, rs : 1, answered : 1, mode : 2;
};

struct sim_trace {
	struct sim_event **pages;
	unsigned int count;
	u64 dropped;
};

/* When each kind of edge was last seen; 0 for never. */
struct sim_edges {
	u64 select, deselect, addr, data;
	u64 lead, trail;	/* of the strobe; the serial clock's fall and rise */
};

/* The serial byte that is under way, with the shortest times seen in it */
struct sim_shift {
	u64 start;
	u64 cycle, low, high, addr_setup, data_setup;
	unsigned int bits;
	u8 byte;
	int out;
	bool clocked;	/* since the chip was selected */
	bool idle_high;
	bool in_transfer;
};

struct sim_device {
	struct sim_chip chip;
	struct sim_glass glass;
	struct sim_log log;
	struct sim_stats stats;
	struct sim_trace trace;
	u32 seed;
	bool noise_seen;	/* and logged, since the view last changed */

	bool powered, in_reset, shut_down;
	u64 reset_at, reset_ns, resets, power_ups;
	bool scramble;		/* at the next power-up */

	u32 pins;		/* levels */
	u32 host_pins;		/* those that the host drives */
	u32 slack;		/* the clock's resolution, which every check allows */
	struct sim_edges edges;
	struct sim_shift shift;
	struct sim_timing timing;	/* of the last cycle */
	bool reading;			/* the last cycle was a read */
	bool in_cycle;
	u16 word;			/* what the chip drives in a read */
	bool no_miso, pull_down;

	bool backlight, backlight_active_low;
	u64 backlight_at, backlight_ons, backlight_ns;
	u8 *lit;		/* the glass when the backlight last came on */
};

static inline struct sim_device *to_sim_device(struct sim_chip *chip)
{
	return container_of(chip, struct sim_device, chip);
}

/* chip.c */
const struct sim_model *sim_model_find(const char *name);
int sim_device_init(struct sim_device *sim);
void sim_device_fini(struct sim_device *sim);
void sim_chip_power(struct sim_chip *chip, bool on);
void sim_chip_reset(struct sim_chip *chip, bool asserted);
void sim_chip_select(struct sim_chip *chip, unsigned int selected);
void sim_log_clear(struct sim_log *log);
void sim_too_short(struct sim_device *sim, const char *rule, u64 ns, u32 min);

static inline void sim_check_time(struct sim_device *sim, const char *rule, u64 ns, u32 min)
{
	if (unlikely(ns < min))
		sim_too_short(sim, rule, ns, min);
}

/* An edge that was never seen is long enough ago. */
static inline u64 sim_between(u64 edge, u64 now)
{
	return edge ? now - edge : ~0ULL;
}

static inline void sim_check_since(struct sim_device *sim, const char *rule, u64 edge, u32 min)
{
	sim_check_time(sim, rule, sim_between(edge, sim->chip.now), min);
}

/* glass.c */
int sim_glass_bond(struct sim_device *sim);
void sim_glass_render(struct sim_device *sim, u8 *rgb);

static inline size_t sim_glass_size(const struct sim_glass *glass)
{
	return glass->segments.count * glass->commons.count * 3;
}

#endif
