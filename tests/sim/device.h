/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A simulated chip as the core sees it: the model with its pins, glass and
 * records. Nothing here locks or reads a clock; callers set &sim_chip.now.
 */
#ifndef GRAM_SIM_DEVICE_H
#define GRAM_SIM_DEVICE_H

#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/mod_devicetable.h>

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

extern const char *const sim_bus_names[SIM_M68 + 1];

/* The output pins that one side of the glass is bonded to */
struct sim_span {
	u32 first, count;
	bool reversed;
};

struct sim_glass {
	struct sim_span segments, commons;
	bool bgr, negative;
};

#define SIM_LOG_SIZE	16384

struct sim_log {
	char *text;
	size_t len;
	u64 count, dropped;
};

struct sim_stats {
	u64 bits, messages, gpio_calls, bus_ns, operations, faults, cycles, glitches;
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
	unsigned int bits, mode;
	u8 byte;
	int out;
	bool miso;
	bool in_transfer;
	bool garbled;	/* it reaches the chip bit by bit, through sim_glitch_clock() */
};

enum sim_glitch_kind {
	SIM_GLITCH_NONE,
	SIM_GLITCH_FLIP,
	SIM_GLITCH_LOSE,
	SIM_GLITCH_EXTRA,
	SIM_GLITCH_RESET,
};

struct sim_glitch {
	enum sim_glitch_kind kind;
	unsigned int skip;	/* cycles that pass first */
	u32 pins;		/* the data bit, or RS */
};

/* The chip's own shift register, which an extra clock puts ahead of the host's bytes */
struct sim_slip {
	unsigned int bits;
	u8 byte;
};

/* What an SPI host clocks in one go, with rising edges in the middle of each bit in mode 0 or 3 */
struct sim_transfer {
	const u8 *tx;
	u8 *rx;
	unsigned int len, mode;
	bool swap;	/* the buffers hold little-endian 16-bit words */
	bool nine;	/* they hold 9-bit words in a u16 each, which len counts */
	u64 start;
	u64 period;	/* ns << SIM_PERIOD_SHIFT */
};

#define SIM_PERIOD_SHIFT	16

#define SIM_CHANGE_STEPS	32

struct sim_step {
	struct sim_drive drive;
	bool by_contrast;
};

/* A change of the drive that has not been judged yet; the first step is where it began. */
struct sim_change {
	struct sim_step steps[SIM_CHANGE_STEPS];
	unsigned int count;
	u64 at;			/* of its last write */
	u32 contrast_parts;
	bool contrast_repeated;
	u64 mishaps;		/* the injected faults that the host has got over */
};

struct sim_device {
	struct sim_chip chip;
	struct sim_glass glass;
	struct sim_log log;
	struct sim_stats stats;
	struct sim_trace trace;
	struct sim_change change;
	u32 seed;
	bool noise_seen;	/* and logged, since the view last changed */

	bool powered, in_reset, shut_down;
	u64 reset_at, reset_ns, resets, power_ups;
	bool reset_by_rc;	/* no line drives RESET: it follows Vcc */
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

	struct sim_glitch armed, glitch;	/* to come, and of this cycle */
	struct sim_slip slip;
	u64 unaware_until;	/* no host can know that it has to wait for the chip */
	bool noisy_read;
	u32 read_seed;

	bool backlight, backlight_active_low;
	u64 backlight_at, backlight_ons, backlight_ns;
	u8 *lit;		/* the glass when the backlight last came on */
};

static inline struct sim_device *to_sim_device(struct sim_chip *chip)
{
	return container_of(chip, struct sim_device, chip);
}

/* chip.c */
extern const struct of_device_id sim_model_ids[];

const struct sim_model *sim_model_find(const char *name);
int sim_device_init(struct sim_device *sim);
void sim_device_fini(struct sim_device *sim);
void sim_chip_power(struct sim_chip *chip, bool on);
void sim_chip_reset(struct sim_chip *chip, bool asserted);
void sim_chip_select(struct sim_chip *chip, unsigned int selected);
void sim_chip_glitch(struct sim_chip *chip);
void sim_chip_pulse_reset(struct sim_chip *chip);
void sim_chip_scramble(struct sim_chip *chip);
u32 sim_read_noise(struct sim_device *sim);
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

/* pins.c */
void sim_pins_set(struct sim_device *sim, u32 pins, u32 host_pins);
u32 sim_pins_get(struct sim_device *sim, u32 mask);
bool sim_bus_ready(struct sim_device *sim);
void sim_bus_used(struct sim_device *sim, u64 start);
void sim_addr_changed(struct sim_device *sim, bool in_cycle);
void sim_data_changed(struct sim_device *sim);

static inline bool sim_is_serial(const struct sim_device *sim)
{
	return sim->chip.bus == SIM_SPI3 || sim->chip.bus == SIM_SPI4;
}

static inline const struct sim_cycle_timing *sim_last_timing(const struct sim_device *sim)
{
	return sim->reading ? &sim->timing.read : &sim->timing.write;
}

/* parallel.c and serial.c: @old are the levels before the change */
void sim_parallel_changed(struct sim_device *sim, u32 old, u32 old_host);
u32 sim_parallel_output(struct sim_device *sim);
void sim_serial_changed(struct sim_device *sim, u32 old);
void sim_serial_transfer(struct sim_device *sim, const struct sim_transfer *transfer);

/* glitch.c */
int sim_glitch_arm(struct sim_device *sim, const char *command);
int sim_glitch_now(struct sim_device *sim, const char *command);
void sim_glitch_approach(struct sim_device *sim);
void sim_glitch_write(struct sim_device *sim, u32 pins, u16 data_pins);
u16 sim_glitch_read(struct sim_device *sim);
int sim_glitch_clock(struct sim_device *sim, unsigned int bit, bool mosi);

/* A parallel cycle or a serial byte begins; this settles &sim_device.glitch for it. */
static inline void sim_cycle_count(struct sim_device *sim)
{
	sim->stats.cycles++;
	sim->glitch.kind = SIM_GLITCH_NONE;
	if (unlikely(sim->armed.kind))
		sim_glitch_approach(sim);
}

/* overdrive.c */
void sim_change_end(struct sim_device *sim);
void sim_change_restart(struct sim_device *sim);

/* trace.c */
int sim_trace_init(struct sim_trace *trace);
void sim_trace_clear(struct sim_trace *trace);
void sim_trace_add(struct sim_trace *trace, struct sim_event event);
void sim_trace_show(const struct sim_device *sim, unsigned int item, struct seq_file *m);

/* glass.c */
int sim_glass_bond(struct sim_device *sim);
void sim_glass_render(struct sim_device *sim, u8 *rgb);
void sim_glass_show(const struct sim_device *sim, struct seq_file *m);

static inline size_t sim_glass_size(const struct sim_glass *glass)
{
	return glass->segments.count * glass->commons.count * 3;
}

#endif
