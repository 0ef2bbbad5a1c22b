// SPDX-License-Identifier: GPL-2.0
/* Faults that report nothing: on the wires, on RESET and in RAM. */

#define pr_fmt(fmt) "gram-sim: " fmt

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "device.h"

/* They flip with interrupts off. */
#define SIM_MAX_UPSETS	65536

static int sim_glitch_parse_bit(const struct sim_device *sim, const char *word,
				struct sim_glitch *glitch)
{
	const struct sim_chip *chip = &sim->chip;

	if (glitch->kind == SIM_GLITCH_FLIP && !strcmp(word, "rs")) {
		glitch->pins = BIT(SIM_RS);
		if (chip->bus != SIM_SPI3)
			return 0;
		pr_err("glitch: this bus has no RS line\n");
	} else {
		unsigned int bit;

		if (!kstrtouint(word, 10, &bit) && bit < chip->width) {
			glitch->pins = BIT(bit);
			return 0;
		}
		pr_err("glitch: BIT is \"%s\", not 0 to %u\n", word, chip->width - 1);
	}
	return -EINVAL;
}

/* A write to the "glitch" file */
int sim_glitch_arm(struct sim_device *sim, const char *command)
{
	static const char *const kinds[] = {
		[SIM_GLITCH_NONE] = "none", [SIM_GLITCH_FLIP] = "flip", [SIM_GLITCH_LOSE] = "lose",
		[SIM_GLITCH_EXTRA] = "extra", [SIM_GLITCH_RESET] = "reset",
	};
	static const u8 field_counts[] = {
		[SIM_GLITCH_NONE] = BIT(1), [SIM_GLITCH_FLIP] = BIT(3), [SIM_GLITCH_LOSE] = BIT(2),
		[SIM_GLITCH_EXTRA] = BIT(2) | BIT(3), [SIM_GLITCH_RESET] = BIT(2),
	};
	char name[16] = "", skip[16] = "0", bit[16] = "0", excess;
	int fields = sscanf(command, "%15s %15s %15s %c", name, skip, bit, &excess);
	int kind = match_string(kinds, ARRAY_SIZE(kinds), name);
	struct sim_glitch glitch = { .kind = kind };

	if (kind < 0 || !(field_counts[kind] & BIT(fields)) || kstrtouint(skip, 10, &glitch.skip)) {
		pr_err("glitch takes flip SKIP BIT|rs, lose SKIP, extra SKIP [BIT], reset SKIP or none\n");
		return -EINVAL;
	}
	if (sim_glitch_parse_bit(sim, bit, &glitch))
		return -EINVAL;

	sim->armed = glitch;
	return 0;
}
EXPORT_SYMBOL_GPL(sim_glitch_arm);

static void sim_glitch_reset(struct sim_device *sim)
{
	if (!sim->powered || sim->in_reset)
		return;
	sim->stats.glitches++;
	sim_chip_pulse_reset(&sim->chip);
}

static int sim_glitch_upset(struct sim_device *sim, const char *command)
{
	char count_word[16] = "", first_word[16] = "0", excess;
	int fields = sscanf(command, "upset %15s %15s %c", count_word, first_word, &excess);
	struct sim_chip *chip = &sim->chip;
	u32 count, first, i;

	if (fields > 2 || kstrtou32(count_word, 10, &count) || kstrtou32(first_word, 10, &first) ||
	    !count || count > SIM_MAX_UPSETS) {
		pr_err("control: upset takes a COUNT of 1 to %u, and may take the FIRST bit\n",
		       SIM_MAX_UPSETS);
		return -EINVAL;
	}
	if (!chip->model->upset) {
		pr_err("control: the %s model has no RAM to upset\n", chip->model->name);
		return -EOPNOTSUPP;
	}
	if (!sim->powered)
		return 0;

	sim->stats.glitches++;
	for (i = 0; i < count; i++)
		chip->model->upset(chip, fields == 2 ? first + i : sim_noise(chip));
	return 0;
}

/* A write to the "control" file */
int sim_glitch_now(struct sim_device *sim, const char *command)
{
	if (str_has_prefix(command, "upset "))
		return sim_glitch_upset(sim, command);

	if (sysfs_streq(command, "wipe")) {
		sim->stats.glitches += sim->powered;
		if (sim->powered)
			sim_chip_glitch(&sim->chip);
	} else if (sysfs_streq(command, "scramble")) {
		sim->stats.glitches += sim->powered;
		if (sim->powered)
			sim_chip_scramble(&sim->chip);
		else
			sim->scramble = true;
	} else if (sysfs_streq(command, "reset")) {
		sim_glitch_reset(sim);
	} else {
		pr_err("control takes wipe, scramble, reset or upset COUNT [FIRST]\n");
		return -EINVAL;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(sim_glitch_now);

/* The glitch that is armed comes one cycle nearer. */
void sim_glitch_approach(struct sim_device *sim)
{
	if (sim->armed.skip) {
		sim->armed.skip--;
		return;
	}

	if (sim->armed.kind == SIM_GLITCH_RESET) {
		sim_glitch_reset(sim);
	} else {
		sim->glitch = sim->armed;
		sim->stats.glitches++;
	}
	sim->armed = (struct sim_glitch){};
}

static u32 sim_flipped_pins(const struct sim_device *sim)
{
	return sim->glitch.kind == SIM_GLITCH_FLIP ? sim->glitch.pins : 0;
}

static bool sim_rs_seen(const struct sim_device *sim, u32 pins)
{
	return (pins ^ sim_flipped_pins(sim)) & BIT(SIM_RS);
}

/* A parallel write of what was on @pins, through the cycle's glitch */
void sim_glitch_write(struct sim_device *sim, u32 pins, u16 data_pins)
{
	u16 word = (pins ^ sim_flipped_pins(sim)) & data_pins;
	struct sim_chip *chip = &sim->chip;

	if (sim->glitch.kind != SIM_GLITCH_LOSE)
		chip->model->write(chip, sim_rs_seen(sim, pins), word);
	if (sim->glitch.kind == SIM_GLITCH_EXTRA)
		chip->model->write(chip, sim_rs_seen(sim, pins), word);
}

/* The same for a read; returns the levels of the data lines. */
u16 sim_glitch_read(struct sim_device *sim)
{
	bool rs = sim_rs_seen(sim, sim->pins);
	struct sim_chip *chip = &sim->chip;

	if (sim->glitch.kind == SIM_GLITCH_LOSE)
		return sim->pins;
	if (sim->glitch.kind == SIM_GLITCH_EXTRA)
		chip->model->read(chip, rs);
	return chip->model->read(chip, rs) ^ sim_flipped_pins(sim);
}

/* Returns the bit out of a model that takes single bits, else -1. */
static int sim_slip_clock(struct sim_device *sim, bool mosi)
{
	struct sim_slip *slip = &sim->slip;
	struct sim_chip *chip = &sim->chip;
	bool rs = chip->bus == SIM_SPI4 && sim_rs_seen(sim, sim->pins);

	if (chip->model->clock)
		return chip->model->clock(chip, rs, mosi);

	slip->byte = slip->byte << 1 | mosi;
	if (++slip->bits == 8) {
		slip->bits = 0;
		chip->model->serial(chip, rs, slip->byte);
	}
	return -1;
}

/*
 * The rising edge for bit @bit of a serial byte that the chip does not get as it
 * was sent. Returns the level that the chip has on MISO, or -1 if it drives none.
 */
int sim_glitch_clock(struct sim_device *sim, unsigned int bit, bool mosi)
{
	const struct sim_model *model = sim->chip.model;
	bool flip = sim_flipped_pins(sim) & BIT(bit);
	int out, clocked;

	if (!sim->powered || sim->in_reset || sim->glitch.kind == SIM_GLITCH_LOSE)
		return -1;

	out = model->serial_out ? model->serial_out(&sim->chip) : -1;
	if (out >= 0)
		out = (out >> (7 - sim->slip.bits) & 1) ^ flip;

	clocked = sim_slip_clock(sim, mosi ^ flip);
	if (clocked >= 0)
		out = clocked ^ flip;
	if (sim->glitch.kind == SIM_GLITCH_EXTRA && sim->glitch.pins & BIT(bit))
		sim_slip_clock(sim, mosi);
	return out;
}
