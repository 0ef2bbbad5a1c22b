// SPDX-License-Identifier: GPL-2.0
/* A chip's pins: supplies, reset and backlight, and the rules that every bus shares. */

#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "device.h"

/* A shorter pause belongs to the burst around it. */
#define SIM_BURST_GAP_NS	NSEC_PER_MSEC

void sim_bus_used(struct sim_device *sim, u64 start)
{
	struct sim_stats *stats = &sim->stats;

	if (stats->last_use && start < stats->last_use + SIM_BURST_GAP_NS)
		start = stats->last_use;
	stats->last_use = max(start, sim->chip.now);
	stats->bus_ns += stats->last_use - start;
}

/* Whether a cycle reaches the model */
bool sim_bus_ready(struct sim_device *sim)
{
	if (unlikely(sim->shut_down))
		sim_violation(&sim->chip, "after-shutdown", "bus access after the shutdown");

	if (unlikely(!sim->powered))
		sim_violation(&sim->chip, "unpowered", "bus access while Vcc is off");
	else if (unlikely(sim->in_reset))
		sim_violation(&sim->chip, "in-reset", "bus access while RESET is low");
	else
		return true;
	return false;
}

void sim_addr_changed(struct sim_device *sim, bool in_cycle)
{
	if (in_cycle)
		sim_violation(&sim->chip, "addr-hold", "CS, RS or R/W changed within a cycle");
	else
		sim_check_since(sim, "addr-hold", sim->edges.trail,
				sim_last_timing(sim)->addr_hold);
	sim->edges.addr = sim->chip.now;
}

void sim_data_changed(struct sim_device *sim)
{
	if (!sim->reading)
		sim_check_since(sim, "data-hold", sim->edges.trail, sim->timing.write.data_hold);
	sim->edges.data = sim->chip.now;
}

static void sim_trace_pin(struct sim_device *sim, enum sim_pin pin, bool active)
{
	sim_trace_add(&sim->trace, (struct sim_event){
		.kind = SIM_EVENT_PIN, .time = sim->chip.now, .pins = pin, .value = active,
	});
}

static void sim_backlight_set(struct sim_device *sim, bool on)
{
	if (on == sim->backlight)
		return;
	sim_trace_pin(sim, SIM_BACKLIGHT, on);
	sim->backlight = on;
	sim->chip.changes++;
	if (on) {
		sim->backlight_ons++;
		sim->backlight_at = sim->chip.now;
		sim_glass_render(sim, sim->lit);
	} else {
		sim->backlight_ns += sim->chip.now - sim->backlight_at;
	}
}

static void sim_surroundings_changed(struct sim_device *sim)
{
	bool vcc = sim->pins & BIT(SIM_VCC), vci = sim->pins & BIT(SIM_VCI);
	bool reset = !(sim->pins & BIT(SIM_RESET));
	struct sim_chip *chip = &sim->chip;

	if (vci != chip->vci_on) {
		sim_trace_pin(sim, SIM_VCI, vci);
		chip->vci_on = vci;
		if (sim->powered && chip->model->vci)
			chip->model->vci(chip);
		sim_settings_written(chip);
	}
	if (reset != sim->in_reset) {
		sim_trace_pin(sim, SIM_RESET, reset);
		sim_chip_reset(chip, reset);
		/* With no CS, nothing else brings the bytes back in step. */
		if (chip->cs_tied)
			sim->shift.bits = 0;
	}
	if (vcc != sim->powered) {
		sim_trace_pin(sim, SIM_VCC, vcc);
		sim_chip_power(chip, vcc);
	}
	sim_backlight_set(sim, !(sim->pins & BIT(SIM_BACKLIGHT)) == sim->backlight_active_low);
}

/* All pins take these levels at one instant. @host_pins are those that do not float. */
void sim_pins_set(struct sim_device *sim, u32 pins, u32 host_pins)
{
	u32 old = sim->pins, old_host = sim->host_pins;

	if (sim->chip.cs_tied)
		pins &= ~BIT(SIM_CS);
	sim->pins = pins;
	sim->host_pins = host_pins;

	if ((pins ^ old) >> SIM_RESET)
		sim_surroundings_changed(sim);
	if (sim_is_serial(sim))
		sim_serial_changed(sim, old);
	else
		sim_parallel_changed(sim, old, old_host);
	if ((pins ^ old) & SIM_CS_PINS)
		sim_chip_select(&sim->chip, FIELD_GET(SIM_CS_PINS, ~pins));
}
EXPORT_SYMBOL_GPL(sim_pins_set);

/* The levels that a host reads on the pins in @mask */
u32 sim_pins_get(struct sim_device *sim, u32 mask)
{
	u32 data = mask & SIM_DATA_PINS & ~sim->host_pins, out = sim->pins;

	if (data && !sim_is_serial(sim) && sim->in_cycle && sim->reading)
		out = sim_parallel_output(sim);
	else if (data && sim_is_serial(sim) && sim->chip.selected && sim->shift.out >= 0)
		out = sim->shift.miso << SIM_MISO;
	if (data && sim->noisy_read && sim->chip.selected)
		out = sim_read_noise(sim);

	return (sim->pins & mask & ~data) | (out & data);
}
EXPORT_SYMBOL_GPL(sim_pins_get);
