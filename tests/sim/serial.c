// SPDX-License-Identifier: GPL-2.0
/* A serial bus, as single edges from GPIO lines or as whole transfers from an SPI host. */

#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "device.h"

static void sim_shift_restart(struct sim_shift *shift)
{
	shift->bits = 0;
	shift->cycle = U64_MAX;
	shift->low = U64_MAX;
	shift->high = U64_MAX;
	shift->addr_setup = U64_MAX;
	shift->data_setup = U64_MAX;
}

static void sim_serial_begin(struct sim_device *sim, bool by_bits)
{
	sim_cycle_count(sim);
	sim->shift.garbled = by_bits || sim->glitch.kind || sim->slip.bits;
	if (sim->shift.garbled)
		sim->shift.out = -1;
}

/* One rising edge of a garbled byte. The answer gathers in &sim_shift.out. */
static void sim_serial_garble(struct sim_device *sim, unsigned int bit, bool mosi)
{
	int miso = sim_glitch_clock(sim, bit, mosi);
	struct sim_shift *shift = &sim->shift;

	if (miso >= 0 && shift->out < 0)
		shift->out = sim->pull_down ? 0 : 0xff;
	if (miso >= 0)
		shift->out = (shift->out & ~BIT(bit)) | miso << bit;
	shift->miso = miso < 0 || sim->no_miso ? !sim->pull_down : miso;
}

/*
 * The eighth rising edge. Only the model knows whether this byte was a read,
 * which has limits of its own, so its times are checked afterwards.
 */
static int sim_serial_byte(struct sim_device *sim)
{
	bool rs = sim->chip.bus == SIM_SPI4 && sim->pins & BIT(SIM_RS);
	const struct sim_shift *shift = &sim->shift;
	const struct sim_cycle_timing *timing;
	struct sim_chip *chip = &sim->chip;
	int out = -1;

	sim->timing = (struct sim_timing){};
	if (sim_bus_ready(sim)) {
		chip->rs = rs;
		chip->model->timing(chip, &sim->timing);
		out = shift->garbled ? shift->out : chip->model->serial(chip, rs, shift->byte);
	}
	sim->reading = out >= 0;

	timing = sim_last_timing(sim);
	sim_check_time(sim, "cycle-time", shift->cycle, timing->cycle);
	sim_check_time(sim, "pulse-width", shift->low, timing->active);
	sim_check_time(sim, "idle-width", shift->high, timing->idle);
	sim_check_time(sim, "addr-setup", shift->addr_setup, timing->addr_setup);
	if (!sim->reading)
		sim_check_time(sim, "data-setup", shift->data_setup, timing->data_setup);
	else if (!sim->no_miso)
		sim_check_time(sim, "access-time", shift->low, timing->data_setup);

	sim->stats.bits += 8;
	sim_trace_add(&sim->trace, (struct sim_event){
		.kind = SIM_EVENT_BYTE,
		.time = shift->start,
		.ns = min_t(u64, shift->cycle, U32_MAX),
		.value = (out & 0xff) << 8 | shift->byte,
		.pins = chip->selected,
		.rs = rs,
		.answered = out >= 0,
		.mode = shift->mode,
	});
	return out;
}

/* What an SPI host reads while the chip puts out @out */
static u8 sim_serial_heard(struct sim_device *sim, int out)
{
	if (sim->noisy_read)
		return sim_read_noise(sim);
	if (out >= 0 && !sim->no_miso)
		return out;
	return sim->pull_down ? 0 : 0xff;
}

/* The first bit of a 9-bit word; the other eight go as a byte. Returns what the host reads. */
static bool sim_serial_ninth(struct sim_device *sim, bool mosi)
{
	int miso = sim_glitch_clock(sim, 8, mosi);

	sim->stats.bits++;
	return sim_serial_heard(sim, miso < 0 ? -1 : miso) & 1;
}

/* The caller has checked that the chip is selected. */
void sim_serial_transfer(struct sim_device *sim, const struct sim_transfer *transfer)
{
	const u64 period = transfer->period, half = period >> (SIM_PERIOD_SHIFT + 1);
	const unsigned int mode = transfer->mode, swap = transfer->swap;
	struct sim_shift *shift = &sim->shift;
	u64 offset = 0;
	unsigned int i;

	shift->mode = mode;
	shift->cycle = period >> SIM_PERIOD_SHIFT;
	shift->low = half;
	shift->high = half;
	shift->data_setup = half;
	shift->addr_setup = sim_between(sim->edges.addr, transfer->start + (mode ? 0 : half));

	if (mode != 0 && mode != 3) {
		sim_violation(&sim->chip, "spi-mode", "mode %u samples on the falling edge", mode);
		return;
	}
	if (sim->chip.cs_tied && !mode) {
		sim_violation(&sim->chip, "spi-mode", "with CS tied low the clock must rest high");
		return;
	}
	if (transfer->nine && !sim->chip.model->clock) {
		sim_violation(&sim->chip, "partial-byte", "the chip takes no 9-bit words");
		return;
	}

	for (i = 0; i < transfer->len; i++) {
		bool ninth = false;
		int out, bit;
		u16 word = 0;

		if (transfer->tx)
			word = transfer->nine ? ((const u16 *)transfer->tx)[i] :
						transfer->tx[i ^ swap];

		shift->start = transfer->start + (offset >> SIM_PERIOD_SHIFT);
		offset += (8 + transfer->nine) * period;
		sim->chip.now = transfer->start + (offset >> SIM_PERIOD_SHIFT) - half;
		shift->byte = word;
		sim_serial_begin(sim, false);
		if (transfer->nine)
			ninth = sim_serial_ninth(sim, word & BIT(8));
		for (bit = 7; shift->garbled && bit >= 0; bit--)
			sim_serial_garble(sim, bit, shift->byte & BIT(bit));
		out = sim_serial_byte(sim);
		if (transfer->rx && transfer->nine)
			((u16 *)transfer->rx)[i] = ninth << 8 | sim_serial_heard(sim, out);
		else if (transfer->rx)
			transfer->rx[i ^ swap] = sim_serial_heard(sim, out);
		shift->addr_setup = U64_MAX;
	}
	if (!transfer->len)
		return;

	/* Not for single edges: a host that bangs bits may be interrupted at any time. */
	if (sim->timing.max_clock && shift->cycle > sim->timing.max_clock)
		sim_violation(&sim->chip, "slow-clock", "%llu ns, but the maximum is %u ns",
			      shift->cycle, sim->timing.max_clock);
	sim->edges.trail = sim->chip.now;
	if (!sim->reading)
		sim_check_time(sim, "data-hold", half, sim->timing.write.data_hold);
	sim->chip.now += half;
	sim_bus_used(sim, transfer->start);
}
EXPORT_SYMBOL_GPL(sim_serial_transfer);

/* The chip puts its next bit out when it is selected and when the clock falls. */
static void sim_serial_present(struct sim_device *sim)
{
	const struct sim_model *model = sim->chip.model;
	struct sim_shift *shift = &sim->shift;
	bool talks = model->serial_out && sim->powered && !sim->in_reset && !sim->no_miso;

	if (!shift->bits)
		shift->out = talks ? model->serial_out(&sim->chip) : -1;
	shift->miso = shift->out & (0x80 >> shift->bits);
}

static void sim_serial_clock(struct sim_device *sim, bool rising, bool mosi)
{
	struct sim_edges *edges = &sim->edges;
	struct sim_shift *shift = &sim->shift;
	const u64 now = sim->chip.now;

	shift->addr_setup = min(shift->addr_setup, sim_between(edges->addr, now));
	if (!rising) {
		shift->high = min(shift->high, sim_between(edges->trail, now));
		edges->lead = now;
		sim_serial_present(sim);
		return;
	}

	if (!shift->bits) {
		shift->start = max(edges->lead, edges->select);
		sim_serial_begin(sim, sim->chip.model->clock);
	}
	if (shift->garbled)
		sim_serial_garble(sim, 7 - shift->bits, mosi);
	shift->cycle = min(shift->cycle, sim_between(edges->trail, now));
	shift->low = min(shift->low, sim_between(edges->lead, now));
	shift->data_setup = min(shift->data_setup, sim_between(edges->data, now));
	edges->trail = now;

	shift->byte = shift->byte << 1 | mosi;
	if (++shift->bits == 8) {
		sim_serial_byte(sim);
		sim_bus_used(sim, shift->start);
		sim_shift_restart(shift);
	}
}

static void sim_serial_select(struct sim_device *sim, unsigned int selected)
{
	struct sim_shift *shift = &sim->shift;
	struct sim_chip *chip = &sim->chip;

	if (selected) {
		sim_check_since(sim, "cs-idle", sim->edges.deselect, sim->timing.cs_idle);
		sim->edges = (struct sim_edges){ .select = chip->now, .addr = chip->now };
		shift->mode = sim->pins & BIT(SIM_STROBE) ? 3 : 0;
		if (sim->host_pins & BIT(SIM_STROBE))
			sim->stats.messages++;
	} else {
		if (shift->bits && !chip->model->clock)
			sim_violation(chip, "partial-byte", "CS rose after %u bits", shift->bits);
		sim->edges.deselect = chip->now;
	}
	sim_shift_restart(shift);
	sim->slip.bits = 0;
	sim_chip_select(chip, selected);
	sim_serial_present(sim);

	sim_bus_used(sim, chip->now);
	sim_trace_add(&sim->trace, (struct sim_event){
		.kind = selected ? SIM_EVENT_SELECT : SIM_EVENT_DESELECT,
		.time = chip->now,
		.pins = selected,
	});
}

void sim_serial_changed(struct sim_device *sim, u32 old)
{
	const u32 pins = sim->pins, changed = pins ^ old;
	const unsigned int selected = FIELD_GET(SIM_CS_PINS, ~pins);

	if (changed & SIM_CS_PINS && selected)
		sim_serial_select(sim, selected);
	else if (!sim->chip.selected)
		return;

	if (changed & BIT(SIM_STROBE))
		sim_serial_clock(sim, pins & BIT(SIM_STROBE), old & BIT(SIM_MOSI));
	if (changed & BIT(SIM_MOSI))
		sim_data_changed(sim);
	if (changed & BIT(SIM_RS) && sim->chip.bus == SIM_SPI4)
		sim_addr_changed(sim, sim->shift.in_transfer || sim->shift.bits);

	if (!selected) {
		sim_addr_changed(sim, false);
		sim_serial_select(sim, 0);
	}
}
