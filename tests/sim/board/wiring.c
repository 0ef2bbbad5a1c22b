// SPDX-License-Identifier: GPL-2.0
/* Carries the levels of a provider's lines to the chips' pins and back, and injects faults. */

#include <linux/bitops.h>
#include <linux/hrtimer.h>
#include <linux/preempt.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include "board.h"

DEFINE_SPINLOCK(sim_lock);
LIST_HEAD(sim_panels);
static LIST_HEAD(sim_banks);

/* With interrupts off, as under sim_lock, reading the virtual clock does not move it. */
u64 sim_now(void)
{
	return ktime_get_mono_fast_ns();
}

void sim_sleep_until(u64 ns)
{
	ktime_t end = ns_to_ktime(ns);

	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));
}

static const struct sim_port *sim_panel_port(const struct sim_panel *panel,
					     const struct sim_bank *bank)
{
	unsigned int i;

	for (i = 0; i < panel->port_count; i++)
		if (panel->ports[i].np == bank->np)
			return &panel->ports[i];
	return NULL;
}

static u32 sim_port_pins(const struct sim_port *port, u64 lines)
{
	u32 pins = 0;

	for (lines &= port->lines; lines; lines &= lines - 1)
		pins |= port->pins[__ffs64(lines)];
	return pins;
}

/* The chip's pins that these lines lead to */
u32 sim_panel_pins(const struct sim_panel *panel, const struct sim_bank *bank, u64 lines)
{
	const struct sim_port *port = sim_panel_port(panel, bank);

	return port ? sim_port_pins(port, lines) : 0;
}

static void sim_panel_update(struct sim_panel *panel, const struct sim_bank *bank, u64 changed)
{
	const struct sim_port *port = sim_panel_port(panel, bank);
	struct sim_device *sim = &panel->sim;
	u32 high, low, floating;

	if (!port || !(changed & port->lines))
		return;

	high = sim_port_pins(port, changed & bank->outputs & bank->levels);
	low = sim_port_pins(port, changed & bank->outputs & ~bank->levels);
	floating = sim_port_pins(port, changed & ~bank->outputs);

	sim->chip.now = sim_now();
	sim_pins_set(sim, (sim->pins & ~low & ~floating) | high | (panel->rest & floating),
		     (sim->host_pins & ~floating) | high | low);
}

void sim_bank_drive(struct sim_bank *bank, u64 levels, u64 outputs)
{
	u64 changed = ((levels ^ bank->levels) & outputs) | (outputs ^ bank->outputs);
	struct sim_panel *panel;

	bank->levels = levels;
	bank->outputs = outputs;
	list_for_each_entry(panel, &sim_panels, node)
		sim_panel_update(panel, bank, changed);
}

static u64 sim_bank_sample(const struct sim_bank *bank, u64 lines)
{
	u64 levels = bank->levels & bank->outputs, inputs;
	struct sim_panel *panel;

	list_for_each_entry(panel, &sim_panels, node) {
		const struct sim_port *port = sim_panel_port(panel, bank);
		struct sim_device *sim = &panel->sim;
		u32 pins;

		if (!port)
			continue;
		inputs = lines & port->lines & ~bank->outputs;
		sim->chip.now = sim_now();
		pins = sim_pins_get(sim, sim_port_pins(port, inputs));
		/* On shared lines, the selected chip outweighs another's pull. */
		if (sim->chip.selected) {
			levels &= ~inputs;
			lines &= ~inputs;
		}
		for (; inputs; inputs &= inputs - 1)
			if (pins & port->pins[__ffs64(inputs)])
				levels |= BIT_ULL(__ffs64(inputs));
	}
	return levels;
}

/* Count an operation; returns the fault if it is to fail. */
const struct sim_fault *sim_panel_fault(struct sim_panel *panel, enum sim_target target)
{
	struct sim_fault *fault = &panel->faults[target];

	if (target == SIM_TARGET_BUS)
		panel->sim.stats.operations++;
	if (!fault->count)
		return NULL;
	if (fault->skip) {
		fault->skip--;
		return NULL;
	}
	if (fault->count > 0)
		fault->count--;
	panel->sim.stats.faults++;
	return fault;
}

static const struct sim_fault *sim_panel_called(struct sim_panel *panel, u32 pins, bool atomic,
						bool can_fail)
{
	enum sim_target target = SIM_TARGET_BACKLIGHT;
	struct sim_device *sim = &panel->sim;

	if (pins & SIM_BUS_PINS) {
		target = SIM_TARGET_BUS;
		sim->stats.gpio_calls++;
		if (unlikely(atomic)) {
			sim->chip.now = sim_now();
			sim_violation(&sim->chip, "atomic-context", "a GPIO call from %s",
				      current->comm);
		}
	} else if (pins & BIT(SIM_VCC)) {
		target = SIM_TARGET_VCC;
	} else if (pins & BIT(SIM_VCI)) {
		target = SIM_TARGET_VCI;
	}
	return can_fail ? sim_panel_fault(panel, target) : NULL;
}

/* One call into a provider. @levels is read by the operations that set, and written by SIM_GET. */
int sim_bank_call(struct sim_bank *bank, enum sim_op op, u64 lines, u64 *levels, bool can_fail)
{
	bool atomic = preempt_count() || irqs_disabled();
	const struct sim_fault *fault = NULL;
	struct sim_panel *panel;
	unsigned long flags;

	spin_lock_irqsave(&sim_lock, flags);
	list_for_each_entry(panel, &sim_panels, node) {
		u32 pins = sim_panel_pins(panel, bank, lines);

		if (pins)
			fault = sim_panel_called(panel, pins, atomic, can_fail) ?: fault;
	}

	if (!fault || fault->bytes) {
		if (op == SIM_GET)
			*levels = sim_bank_sample(bank, lines);
		else if (op == SIM_INPUT)
			sim_bank_drive(bank, bank->levels, bank->outputs & ~lines);
		else
			sim_bank_drive(bank, (bank->levels & ~lines) | (*levels & lines),
				       bank->outputs | (op == SIM_OUTPUT ? lines : 0));
	}
	spin_unlock_irqrestore(&sim_lock, flags);

	return fault ? -EIO : 0;
}

static void sim_bank_remove(void *data)
{
	struct sim_bank *bank = data;

	/* The lines keep their levels, so that a removed chip reports what its driver left. */
	spin_lock_irq(&sim_lock);
	list_del(&bank->node);
	spin_unlock_irq(&sim_lock);
}

int devm_sim_bank_add(struct device *dev, struct sim_bank *bank)
{
	struct sim_panel *panel;

	bank->np = dev->of_node;
	spin_lock_irq(&sim_lock);
	list_add(&bank->node, &sim_banks);
	list_for_each_entry(panel, &sim_panels, node)
		sim_panel_update(panel, bank, U64_MAX);
	spin_unlock_irq(&sim_lock);

	return devm_add_action_or_reset(dev, sim_bank_remove, bank);
}

/* Put a chip on the board, whose providers may be there already. */
void sim_panel_connect(struct sim_panel *panel)
{
	struct sim_device *sim = &panel->sim;
	struct sim_bank *bank;

	/* From the levels that the zeroed state stands for */
	sim->pins = (panel->rest & SIM_BUS_PINS) | SIM_CS_PINS |
		    (sim->backlight_active_low ? BIT(SIM_BACKLIGHT) : 0);
	sim->chip.now = sim_now();
	sim_pins_set(sim, panel->rest, 0);

	list_add_tail(&panel->node, &sim_panels);
	list_for_each_entry(bank, &sim_banks, node)
		sim_panel_update(panel, bank, bank->outputs);
}
