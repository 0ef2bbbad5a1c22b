// SPDX-License-Identifier: GPL-2.0

#include <linux/prandom.h>

#include "common.h"

void sim_expect_limits(struct kunit *test, const char *model, const struct sim_limits *limits,
		       size_t count)
{
	unsigned int i;

	for (i = 0; i < count; i++, limits++) {
		struct sim_rig rig = { model, limits->bus, .vcc_uv = limits->vcc_uv };
		struct sim_chip *chip = sim_rig_create(test, &rig);
		struct sim_timing timing;

		chip->model->timing(chip, &timing);
		KUNIT_EXPECT_EQ_MSG(test, timing.write.cycle, limits->write_cycle, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, timing.read.cycle, limits->read_cycle, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, timing.read.active, limits->read_pulse, "row %u", i);
		KUNIT_EXPECT_EQ_MSG(test, timing.reset, limits->reset, "row %u", i);
	}
}

void sim_expect_refused(struct kunit *test, const struct sim_rig *rigs, size_t count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		KUNIT_EXPECT_EQ_MSG(test, PTR_ERR(sim_rig_try_create(test, &rigs[i])), -EINVAL,
				    "rig %u", i);
}

/* Half of the bytes are small, so that they name registers and pass as start bytes. */
static void send_garbage(struct sim_chip *chip, struct rnd_state *rnd)
{
	u32 shape = prandom_u32_state(rnd), count = 1 + shape % 4;
	bool rs = shape & BIT(2), read = !(shape & GENMASK(5, 3));

	chip->now += shape >> 12;
	sim_chip_select(chip, 1);
	if (chip->bus == SIM_SPI3 && shape & GENMASK(7, 6))
		chip->model->serial(chip, false, 0x70 | rs << 1 | read);
	while (count--) {
		u32 n = prandom_u32_state(rnd);
		u16 word = n & (n >> 31 ? BIT(min(chip->width, 6U)) - 1 : BIT(chip->width) - 1);

		if (chip->bus < SIM_I80)
			chip->model->serial(chip, rs, word);
		else if (read)
			chip->model->read(chip, rs);
		else
			chip->model->write(chip, rs, word);
	}
	sim_chip_select(chip, 0);
}

/* The sanitizers watch the accesses; no path may change the settings and not say so. */
static void take_garbage(struct kunit *test, struct sim_chip *chip, unsigned int rig)
{
	static const char * const mishaps[] = { "scramble", "reset", "scramble", "upset 64" };
	unsigned int round, i;
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 13);
	for (round = 0; round < 32; round++) {
		KUNIT_ASSERT_EQ(test, sim_glitch_now(to_sim_device(chip), mishaps[round % 4]), 0);
		for (i = 0; i < 200; i++) {
			send_garbage(chip, &rnd);
			KUNIT_ASSERT_EQ_MSG(test, chip->look, chip->model->look(chip), "%u", rig);
			chip->model->dot(chip, i % chip->segments, (i + round) % chip->commons);
		}
		KUNIT_EXPECT_STRNEQ(test, sim_rig_state(test, chip, "display"), "");
	}
	KUNIT_EXPECT_EQ(test, to_sim_device(chip)->stats.glitches, 32);
}

void sim_expect_takes_garbage(struct kunit *test, const struct sim_rig *rigs, size_t count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		take_garbage(test, sim_rig_start_small(test, rigs[i].model, rigs[i]), i);
}
