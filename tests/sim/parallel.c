// SPDX-License-Identifier: GPL-2.0
/* Edges on an 8080 or 6800 bus, made into cycles. */

#include <linux/bitfield.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "device.h"

#define SIM_WRITING	BIT(0)
#define SIM_READING	BIT(1)

static unsigned int sim_cycle(enum sim_bus bus, u32 pins)
{
	if (!(~pins & SIM_CS_PINS))
		return 0;
	if (bus == SIM_I80)
		return (pins & BIT(SIM_STROBE) ? 0 : SIM_WRITING) |
		       (pins & BIT(SIM_READ) ? 0 : SIM_READING);
	if (!(pins & BIT(SIM_STROBE)))
		return 0;
	return pins & BIT(SIM_READ) ? SIM_READING : SIM_WRITING;
}

static void sim_cycle_begin(struct sim_device *sim, bool reading, u16 data_pins)
{
	const struct sim_cycle_timing *last = sim_last_timing(sim);
	struct sim_chip *chip = &sim->chip;

	/* A cycle lasts until the next begins, so these are the last one's limits. */
	sim_check_since(sim, "cycle-time", sim->edges.lead, last->cycle);
	sim_check_since(sim, "idle-width", sim->edges.trail, last->idle);
	sim->edges.lead = chip->now;
	sim->reading = reading;
	sim_cycle_count(sim);

	sim->timing = (struct sim_timing){};
	sim->in_cycle = sim_bus_ready(sim);
	if (!sim->in_cycle) {
		sim->word = sim->pins & data_pins;
		return;
	}
	chip->model->timing(chip, &sim->timing);
	sim_check_since(sim, "addr-setup", sim->edges.addr, sim_last_timing(sim)->addr_setup);

	if (reading) {
		sim_chip_select(chip, FIELD_GET(SIM_CS_PINS, ~sim->pins));
		sim->word = sim_glitch_read(sim) & data_pins;
	}
}

/* @pins and @host_pins are as they were just before the latching edge. */
static void sim_cycle_end(struct sim_device *sim, u32 pins, u32 host_pins, u16 data_pins)
{
	const struct sim_cycle_timing *timing = sim_last_timing(sim);
	u16 word = sim->reading ? sim->word : pins & data_pins;
	struct sim_chip *chip = &sim->chip;
	u64 width = chip->now - sim->edges.lead;
	bool rs = pins & BIT(SIM_RS);

	sim_check_time(sim, "pulse-width", width, timing->active);
	if (!sim->reading && sim->in_cycle && sim->powered && !sim->in_reset) {
		sim_check_since(sim, "data-setup", sim->edges.data, timing->data_setup);
		if (data_pins & ~host_pins)
			sim_violation(chip, "floating-data", "nothing drives the data lines %#x",
				      data_pins & ~host_pins);
		sim_glitch_write(sim, pins, data_pins);
	}
	sim->in_cycle = false;
	sim->edges.trail = chip->now;

	sim->stats.bits += chip->width;
	sim_bus_used(sim, sim->edges.lead);
	sim_trace_add(&sim->trace, (struct sim_event){
		.kind = sim->reading ? SIM_EVENT_READ : SIM_EVENT_WRITE,
		.time = sim->edges.lead,
		.ns = min_t(u64, width, U32_MAX),
		.value = word,
		.pins = FIELD_GET(SIM_CS_PINS, ~pins),
		.rs = rs,
	});
}

void sim_parallel_changed(struct sim_device *sim, u32 old, u32 old_host)
{
	const enum sim_bus bus = sim->chip.bus;
	const u32 pins = sim->pins, host = sim->host_pins;
	const u32 addr_pins = SIM_CS_PINS | BIT(SIM_RS) | (bus == SIM_M68 ? BIT(SIM_READ) : 0);
	const u16 data_pins = BIT(sim->chip.width) - 1;
	unsigned int was = sim_cycle(bus, old), is = sim_cycle(bus, pins);

	if (was && !is)
		sim_cycle_end(sim, old, old_host, data_pins);
	if ((pins ^ old) & addr_pins)
		sim_addr_changed(sim, was && is);
	if (((pins ^ old) | (host ^ old_host)) & data_pins)
		sim_data_changed(sim);
	if (is && !was)
		sim_cycle_begin(sim, is == SIM_READING, data_pins);

	if (!(~old & SIM_CS_PINS) && ~pins & SIM_CS_PINS && host & SIM_CS_PINS)
		sim->stats.messages++;

	if (is == (SIM_WRITING | SIM_READING) && is != was)
		sim_violation(&sim->chip, "contention", "WR and RD are both low");
	else if (is == SIM_READING && sim->in_cycle && host & data_pins)
		sim_violation(&sim->chip, "contention", "the host drives the lines %#x in a read",
			      host & data_pins);
}

u32 sim_parallel_output(struct sim_device *sim)
{
	sim_check_since(sim, "access-time", sim->edges.lead, sim->timing.read.data_setup);
	return sim->word;
}
