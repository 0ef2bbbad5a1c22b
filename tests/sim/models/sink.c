// SPDX-License-Identifier: GPL-2.0
/* A chip with no rules and no picture, so that the core can count any driver's traffic. */

#include "device.h"

static int sink_init(struct sim_chip *chip)
{
	chip->segments = 1;
	chip->commons = 1;
	return 0;
}

static void sink_level(struct sim_chip *chip, bool level) { }
static void sink_scramble(struct sim_chip *chip) { }
static void sink_write(struct sim_chip *chip, bool rs, u16 word) { }
static void sink_timing(const struct sim_chip *chip, struct sim_timing *timing) { }
static void sink_show(const struct sim_chip *chip, struct seq_file *m) { }

static int sink_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	return -1;
}

static u16 sink_read(struct sim_chip *chip, bool rs)
{
	return 0;
}

static struct sim_dot sink_dot(const struct sim_chip *chip, unsigned int segment,
			       unsigned int common)
{
	return (struct sim_dot){};
}

const struct sim_model sim_sink = {
	.name = "sink",
	.init = sink_init,
	.power = sink_level,
	.reset = sink_level,
	.scramble = sink_scramble,
	.timing = sink_timing,
	.serial = sink_serial,
	.write = sink_write,
	.read = sink_read,
	.dot = sink_dot,
	.show = sink_show,
};
