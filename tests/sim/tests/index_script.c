// SPDX-License-Identifier: GPL-2.0
/* Plays scripts to a simulated chip with an index register, on whichever wiring it has. */

#include "index_script.h"

static void open_period(struct sim_chip *chip, bool rs, bool read)
{
	sim_chip_select(chip, 1);
	if (chip->bus == SIM_SPI3)
		chip->model->serial(chip, false, 0x70 | chip->id << 2 | rs << 1 | read);
}

static void put_byte(struct sim_chip *chip, bool rs, u8 byte)
{
	if (chip->bus == SIM_SPI3 || chip->bus == SIM_SPI4)
		chip->model->serial(chip, rs, byte);
	else
		chip->model->write(chip, rs, byte);
}

static void put_words(struct sim_chip *chip, bool rs, unsigned int count, u16 word)
{
	open_period(chip, rs, false);
	while (count--) {
		if (chip->width == 16) {
			chip->model->write(chip, rs, word);
		} else {
			put_byte(chip, rs, word >> 8);
			put_byte(chip, rs, word);
		}
	}
	sim_chip_select(chip, 0);
}

static void put_register(struct sim_chip *chip, u8 index, unsigned int count, u16 word)
{
	put_words(chip, false, 1, index);
	put_words(chip, true, count, word);
}

static u8 get_byte(struct kunit *test, struct sim_chip *chip, bool rs)
{
	int promised, byte;

	if (chip->bus != SIM_SPI3)
		return chip->model->read(chip, rs);

	promised = chip->model->serial_out(chip);
	byte = chip->model->serial(chip, false, 0);
	KUNIT_EXPECT_EQ(test, byte, promised);
	return byte;
}

static u16 get_word(struct kunit *test, struct sim_chip *chip, bool rs, bool gram)
{
	unsigned int dummies;
	u16 word;

	if (chip->bus == SIM_SPI3)
		dummies = gram ? 5 : 1;
	else
		dummies = gram ? 16 / chip->width : 0;

	open_period(chip, rs, true);
	while (dummies--)
		get_byte(test, chip, rs);
	if (chip->width == 16) {
		word = chip->model->read(chip, rs);
	} else {
		word = get_byte(test, chip, rs) << 8;
		word |= get_byte(test, chip, rs);
	}
	sim_chip_select(chip, 0);
	return word;
}

static void send(struct sim_chip *chip, const struct script_step *step)
{
	const u8 *bytes = step->data;
	unsigned int i;

	switch (step->op) {
	case OP_INDEX:
		put_words(chip, false, 1, step->a);
		break;
	case OP_REG:
		put_register(chip, step->a, 1, step->b);
		break;
	case OP_AT:
		put_register(chip, 0x21, 1, step->a);
		put_register(chip, 0x22, step->c, step->b);
		break;
	case OP_WINDOW:
		put_register(chip, 0x16, 1, step->a);
		put_register(chip, 0x17, 1, step->b);
		break;
	case OP_WORDS:
		put_words(chip, true, step->a, step->b);
		break;
	case OP_SYNC:
		if (chip->bus >= SIM_I80 && chip->width == 8)
			put_words(chip, false, 2, 0);
		break;
	case OP_BYTES:
		open_period(chip, step->a, false);
		for (i = 0; i < step->b; i++)
			put_byte(chip, step->a, bytes[i]);
		sim_chip_select(chip, 0);
		break;
	default:
		sim_chip_select(chip, 1);
		for (i = 0; i < step->b; i++)
			put_byte(chip, i >= step->a, bytes[i]);
		sim_chip_select(chip, 0);
	}
}

static void expect(struct kunit *test, struct sim_chip *chip, const struct script_step *step)
{
	struct sim_timing timing = { };
	struct sim_dot dot;

	switch (step->op) {
	case OP_READ:
		KUNIT_EXPECT_EQ(test, get_word(test, chip, step->a, step->c), step->b);
		break;
	case OP_DOT:
		dot = chip->model->dot(chip, step->a, step->b);
		KUNIT_EXPECT_EQ_MSG(test, dot.level[0] << 16 | dot.level[1] << 8 | dot.level[2],
				    step->c, "at %u,%u", step->a, step->b);
		KUNIT_EXPECT_FALSE_MSG(test, dot.noise, "at %u,%u", step->a, step->b);
		break;
	case OP_STATE:
		KUNIT_EXPECT_STREQ_MSG(test, sim_rig_state(test, chip, step->data), step->value,
				       "for %s", (const char *)step->data);
		break;
	case OP_CYCLE:
		chip->model->timing(chip, &timing);
		KUNIT_EXPECT_EQ(test, timing.write.cycle, step->a);
		KUNIT_EXPECT_EQ(test, timing.read.cycle, step->b);
		break;
	case OP_CHANGES:
		if (step->b)
			KUNIT_EXPECT_EQ(test, chip->changes, step->a);
		sim_rig_changes(chip);
		break;
	default:
		SIM_EXPECT_RULE(test, chip, step->value);
	}
}

static void play(struct kunit *test, struct sim_chip *chip, const struct script_step *step)
{
	for (; step->op != OP_END; step++) {
		if (step->op != OP_BROKE && *sim_rig_log(chip))
			SIM_EXPECT_CLEAN(test, chip);

		switch (step->op) {
		case OP_JUDGE:
			sim_change_end(to_sim_device(chip));
			break;
		case OP_RUN:
			play(test, chip, step->data);
			break;
		case OP_WAIT:
			chip->now += step->a;
			break;
		case OP_VCC:
			sim_chip_power(chip, step->a);
			break;
		case OP_VCI:
			chip->vci_on = step->a;
			chip->model->vci(chip);
			break;
		case OP_RESET:
			sim_chip_reset(chip, step->a);
			break;
		case OP_SCRAMBLE:
			chip->model->scramble(chip);
			break;
		case OP_WRONG_ID:
			chip->wrong_id = true;
			break;
		case OP_UPSET:
			chip->model->upset(chip, step->a);
			break;
		case OP_INDEX ... OP_SYNC:
			send(chip, step);
			break;
		default:
			expect(test, chip, step);
		}
	}
}

void script_run(struct kunit *test, struct sim_chip *chip, const struct script_step *steps)
{
	play(test, chip, steps);
	SIM_EXPECT_CLEAN(test, chip);
}
