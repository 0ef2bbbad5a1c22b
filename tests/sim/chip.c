// SPDX-License-Identifier: GPL-2.0
/* What all chip models have in common: supply, reset, noise and the log of broken rules. */

#include <linux/export.h>
#include <linux/jhash.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "device.h"

#define SIM_LOG_LINE	256
/* The longest that a chip asks a host to wait after a reset, unless its model says more */
#define SIM_UNAWARE_NS	(50 * NSEC_PER_MSEC)

#define SIM_MODEL_ID(name)	{ .compatible = "gram-sim," #name, .data = &SIM_MODEL(name) }

const struct of_device_id sim_model_ids[] = { SIM_MODELS(SIM_MODEL_ID), {} };

const char *const sim_bus_names[] = {
	[SIM_SPI3] = "spi3", [SIM_SPI4] = "spi4", [SIM_I80] = "i80", [SIM_M68] = "m68",
};

const struct sim_model *sim_model_find(const char *name)
{
	const struct of_device_id *id;

	for (id = sim_model_ids; id->data; id++) {
		const struct sim_model *model = id->data;

		if (!strcmp(model->name, name))
			return model;
	}
	return NULL;
}
EXPORT_SYMBOL_GPL(sim_model_find);

void sim_violation(struct sim_chip *chip, const char *rule, const char *fmt, ...)
{
	struct sim_log *log = &to_sim_device(chip)->log;
	struct va_format vaf;
	va_list args;
	u64 seconds;
	u32 ns;

	if (chip->now < to_sim_device(chip)->unaware_until && strstr(rule, "-wait"))
		return;

	log->count++;
	/* The first lines are kept: later ones mostly follow from them. */
	if (log->len + SIM_LOG_LINE >= SIM_LOG_SIZE) {
		log->dropped++;
		return;
	}

	seconds = div_u64_rem(chip->now, NSEC_PER_SEC, &ns);
	va_start(args, fmt);
	vaf.fmt = fmt;
	vaf.va = &args;
	log->len += scnprintf(log->text + log->len, SIM_LOG_LINE, "%llu.%09u %s: %pV",
			      seconds, ns, rule, &vaf);
	va_end(args);
	if (log->text[log->len - 1] != '\n')
		log->text[log->len++] = '\n';
	log->text[log->len] = '\0';
}
EXPORT_SYMBOL_GPL(sim_violation);

void sim_due(struct sim_chip *chip, const char *rule, u64 deadline, const char *what)
{
	if (chip->now < deadline)
		sim_violation(chip, rule, "%s comes %llu ns early", what, deadline - chip->now);
}

void sim_log_clear(struct sim_log *log)
{
	*log = (struct sim_log){ .text = log->text };
	log->text[0] = '\0';
}
EXPORT_SYMBOL_GPL(sim_log_clear);

void sim_too_short(struct sim_device *sim, const char *rule, u64 ns, u32 min)
{
	if (ns + sim->slack < min)
		sim_violation(&sim->chip, rule, "%llu ns, but the minimum is %u ns", ns, min);
}

static u32 sim_xorshift(u32 *x)
{
	*x ^= *x << 13;
	*x ^= *x >> 17;
	*x ^= *x << 5;
	return *x;
}

u32 sim_noise(struct sim_chip *chip)
{
	return sim_xorshift(&to_sim_device(chip)->seed);
}
EXPORT_SYMBOL_GPL(sim_noise);

/* With a seed of its own, so that a noisy line leaves the chip's noise as it was */
u32 sim_read_noise(struct sim_device *sim)
{
	return sim_xorshift(&sim->read_seed);
}

u32 sim_digest(u32 digest, const void *data, size_t size)
{
	return jhash(data, size, digest) ?: 1;
}

void sim_settings_written(struct sim_chip *chip)
{
	u32 look = chip->model->look ? chip->model->look(chip) : 0;

	chip->changes += look != chip->look;
	chip->look = look;
}

/* What scrambling or a glitch does to a chip is not the driver's doing, and is not logged. */
static void sim_chip_suffer(struct sim_chip *chip, void (*mishap)(struct sim_chip *chip))
{
	struct sim_device *sim = to_sim_device(chip);
	struct sim_log log = sim->log;

	mishap(chip);
	sim_settings_written(chip);
	sim->log = log;
	log.text[log.len] = '\0';
	/* Nor is the noise that is in view now. */
	sim->noise_seen = true;
}

static void sim_chip_cycle_power(struct sim_chip *chip)
{
	sim_chip_power(chip, false);
	sim_chip_power(chip, true);
}

void sim_chip_glitch(struct sim_chip *chip)
{
	sim_chip_suffer(chip, sim_chip_cycle_power);
	to_sim_device(chip)->unaware_until = chip->now + chip->reset_wait_ns;
}

static void sim_chip_cycle_reset(struct sim_chip *chip)
{
	chip->model->reset(chip, true);
	chip->model->reset(chip, false);
}

/* Not the host's pulse, so it is neither timed nor counted among the resets. */
void sim_chip_pulse_reset(struct sim_chip *chip)
{
	sim_chip_suffer(chip, sim_chip_cycle_reset);
	to_sim_device(chip)->unaware_until = chip->now + chip->reset_wait_ns;
}

void sim_chip_scramble(struct sim_chip *chip)
{
	sim_chip_suffer(chip, chip->model->scramble);
}

void sim_chip_power(struct sim_chip *chip, bool on)
{
	struct sim_device *sim = to_sim_device(chip);

	if (on == sim->powered)
		return;
	sim_change_restart(sim);
	sim->change.steps[0] = (struct sim_step){};
	sim->powered = on;
	sim->unaware_until = 0;
	chip->model->power(chip, on);
	sim_settings_written(chip);
	if (!on)
		return;

	sim->power_ups++;
	if (sim->reset_by_rc)
		sim_chip_cycle_reset(chip);
	if (sim->scramble)
		sim_chip_scramble(chip);
	sim->scramble = false;
	if (sim->in_reset) {
		/* Only the part of the pulse that has Vcc counts. */
		sim->reset_at = chip->now;
		chip->model->reset(chip, true);
		sim_settings_written(chip);
	}
	if (chip->selected && chip->model->select)
		chip->model->select(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_power);

void sim_chip_reset(struct sim_chip *chip, bool asserted)
{
	struct sim_device *sim = to_sim_device(chip);
	struct sim_timing timing = {};

	if (asserted == sim->in_reset)
		return;
	sim->in_reset = asserted;
	if (!sim->powered)
		return;

	if (asserted) {
		sim_change_restart(sim);
		sim->change.steps[0] = (struct sim_step){};
		sim->reset_at = chip->now;
		sim->unaware_until = 0;
	} else {
		sim->resets++;
		sim->reset_ns = chip->now - sim->reset_at;
		chip->model->timing(chip, &timing);
		sim_check_time(sim, "reset-width", sim->reset_ns, timing.reset);
	}
	chip->model->reset(chip, asserted);
	sim_settings_written(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_reset);

void sim_chip_select(struct sim_chip *chip, unsigned int selected)
{
	if (selected == chip->selected)
		return;
	chip->selected = selected;
	if (to_sim_device(chip)->powered && chip->model->select)
		chip->model->select(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_select);

/* The caller has set the model and the straps, and calls sim_device_fini() even on failure. */
int sim_device_init(struct sim_device *sim)
{
	struct sim_chip *chip = &sim->chip;

	sim->seed = 0x6772616d;
	sim->read_seed = 0x6d69736f;
	chip->reset_wait_ns = SIM_UNAWARE_NS;
	chip->cs_tied = fwnode_property_present(chip->fwnode, "sim,cs-tied-low");
	sim->noisy_read = fwnode_property_present(chip->fwnode, "sim,noisy-read");
	sim->log.text = kzalloc(SIM_LOG_SIZE, GFP_KERNEL);
	chip->state = kvzalloc(chip->model->state_size, GFP_KERNEL);
	if (!sim->log.text || !chip->state)
		return -ENOMEM;

	return chip->model->init(chip) ?: sim_glass_bond(sim) ?: sim_trace_init(&sim->trace);
}
EXPORT_SYMBOL_GPL(sim_device_init);

void sim_device_fini(struct sim_device *sim)
{
	sim_trace_clear(&sim->trace);
	kvfree(sim->trace.pages);
	kvfree(sim->lit);
	kvfree(sim->chip.state);
	kfree(sim->log.text);
}
EXPORT_SYMBOL_GPL(sim_device_fini);
