// SPDX-License-Identifier: GPL-2.0
/* Silent faults: what each does to the traffic. */

#include "rig.h"

#define CS	BIT(SIM_CS)
#define RS	BIT(SIM_RS)
#define STROBE	BIT(SIM_STROBE)
#define RD_RW	BIT(SIM_READ)
#define MOSI	BIT(SIM_MOSI)
#define MISO	BIT(SIM_MISO)

/* A chip that writes down what it gets, and answers 11h, 22h, 33h and so on */
struct scribe {
	char text[64];
	unsigned int len, count;
};

static int scribe_init(struct sim_chip *chip)
{
	chip->segments = 1;
	chip->commons = 1;
	return 0;
}

static void scribe_note(struct sim_chip *chip, const char *prefix, u16 word)
{
	struct scribe *s = chip->state;

	s->len += scnprintf(s->text + s->len, sizeof(s->text) - s->len, "%s%02x ", prefix, word);
}

static void scribe_power(struct sim_chip *chip, bool on) { }
static void scribe_timing(const struct sim_chip *chip, struct sim_timing *timing) { }

static void scribe_reset(struct sim_chip *chip, bool asserted)
{
	scribe_note(chip, "R", asserted);
}

static void scribe_write(struct sim_chip *chip, bool rs, u16 word)
{
	scribe_note(chip, rs ? "=" : "", word);
}

static int scribe_serial_out(const struct sim_chip *chip)
{
	return (u8)(0x11 * (((struct scribe *)chip->state)->count + 1));
}

static u16 scribe_read(struct sim_chip *chip, bool rs)
{
	u8 out = scribe_serial_out(chip);

	((struct scribe *)chip->state)->count++;
	return out;
}

static int scribe_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	scribe_write(chip, rs, byte);
	return scribe_read(chip, rs);
}

static struct sim_dot scribe_dot(const struct sim_chip *chip, unsigned int segment,
				 unsigned int common)
{
	return (struct sim_dot){};
}

static const struct sim_model scribe_model = {
	.name = "scribe",
	.state_size = sizeof(struct scribe),
	.init = scribe_init,
	.power = scribe_power,
	.reset = scribe_reset,
	.timing = scribe_timing,
	.serial = scribe_serial,
	.serial_out = scribe_serial_out,
	.write = scribe_write,
	.read = scribe_read,
	.dot = scribe_dot,
};

static void toggle(struct sim_device *sim, u32 pins)
{
	sim->chip.now += 1000;
	sim_pins_set(sim, sim->pins ^ pins, sim->host_pins);
}

/* Powered and selected, with RS and the data low */
static struct sim_device *bench(struct kunit *test, struct sim_rig rig)
{
	struct sim_device *sim;

	rig.custom = rig.model ? NULL : &scribe_model;
	sim = to_sim_device(sim_rig_create(test, &rig));
	sim->pins = SIM_CS_PINS | BIT(SIM_RESET) | (rig.bus == SIM_I80 ? STROBE | RD_RW : 0);
	if (sim_is_serial(sim))
		sim->pins |= MISO;
	sim->host_pins = sim_is_serial(sim) ? ~MISO : ~0U;
	toggle(sim, BIT(SIM_VCC) | BIT(SIM_VCI));
	toggle(sim, CS);
	return sim;
}

static u8 by_host(struct sim_device *sim, u8 tx)
{
	u8 rx = 0;

	sim_serial_transfer(sim, &(struct sim_transfer){
		.tx = &tx, .rx = &rx, .len = 1, .start = sim->chip.now,
		.period = 1000ULL << SIM_PERIOD_SHIFT,
	});
	return rx;
}

static u8 by_edges(struct sim_device *sim, u8 tx)
{
	unsigned int i;
	u8 rx = 0;

	for (i = 0; i < 8; i++, tx <<= 1) {
		toggle(sim, (sim->pins ^ tx >> 7) & MOSI);
		toggle(sim, STROBE);
		rx = rx << 1 | !!sim_pins_get(sim, MISO);
		toggle(sim, STROBE);
	}
	return rx;
}

static void parallel_write(struct sim_device *sim, u16 word)
{
	toggle(sim, (sim->pins ^ word) & SIM_DATA_PINS);
	toggle(sim, STROBE);
	toggle(sim, STROBE);
}

static u8 parallel_read(struct sim_device *sim)
{
	u32 turn = sim->chip.bus == SIM_M68 ? RD_RW : 0, strobe = turn ? STROBE : RD_RW;
	u8 byte;

	sim_pins_set(sim, (sim->pins | SIM_DATA_PINS) ^ turn, ~(u32)SIM_DATA_PINS);
	toggle(sim, strobe);
	sim->chip.now += 1000;
	byte = sim_pins_get(sim, SIM_DATA_PINS);
	toggle(sim, strobe);
	sim_pins_set(sim, sim->pins ^ turn, ~0U);
	return byte;
}

struct outcome {
	const char *command, *received;
	u32 answers;
};

static void expect_outcome(struct kunit *test, struct sim_device *sim, const struct outcome *want,
			   u32 answers)
{
	const struct scribe *scribe = sim->chip.state;

	KUNIT_EXPECT_STREQ_MSG(test, scribe->text, want->received, "%s", want->command);
	KUNIT_EXPECT_EQ_MSG(test, answers, want->answers, "%s", want->command);
	KUNIT_EXPECT_EQ(test, sim->stats.glitches, !!strcmp(want->command, "none"));
	KUNIT_EXPECT_EQ(test, sim->resets, 0);
	SIM_EXPECT_CLEAN(test, &sim->chip);
}

/* 81h, C3h and 0Fh in one chip-select period, and 55h in the next */
static void serial_glitches(struct kunit *test)
{
	static const struct outcome outcomes[] = {
		{ "none", "81 c3 0f 55 ", 0x11223344 },
		{ "flip 0 7", "01 c3 0f 55 ", 0x91223344 },
		{ "flip 3 0", "81 c3 0f 54 ", 0x11223345 },
		{ "flip 1 rs", "81 =c3 0f 55 ", 0x11223344 },
		{ "lose 1", "81 0f 55 ", 0x11ff2233 },
		{ "extra 0", "81 e1 87 55 ", 0x11446644 },
		{ "extra 1 7", "81 e1 87 55 ", 0x11446644 },
		{ "extra 1 4", "81 c1 87 55 ", 0x11246644 },
		{ "reset 2", "81 c3 R01 R00 0f 55 ", 0x11223344 },
	};
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(outcomes); i++) {
		struct sim_device *sim = bench(test, (struct sim_rig){ .bus = SIM_SPI4 });
		u8 (*send)(struct sim_device *sim, u8 tx) = i % 2 ? by_edges : by_host;
		u32 answers;

		KUNIT_ASSERT_EQ(test, sim_glitch_arm(sim, outcomes[i / 2].command), 0);
		answers = send(sim, 0x81);
		answers = answers << 8 | send(sim, 0xc3);
		answers = answers << 8 | send(sim, 0x0f);
		toggle(sim, CS);
		toggle(sim, CS);
		answers = answers << 8 | send(sim, 0x55);
		expect_outcome(test, sim, &outcomes[i / 2], answers);
		KUNIT_EXPECT_EQ(test, sim->stats.cycles, 4);
	}
}

/* Two writes and two reads */
static void parallel_glitches(struct kunit *test)
{
	static const struct outcome outcomes[] = {
		{ "none", "1234 5678 ", 0x1122 },
		{ "flip 1 15", "1234 d678 ", 0x1122 },
		{ "flip 0 rs", "=1234 5678 ", 0x1122 },
		{ "flip 2 1", "1234 5678 ", 0x1322 },
		{ "lose 0", "5678 ", 0x1122 },
		{ "lose 2", "1234 5678 ", 0xff11 },
		{ "extra 0", "1234 1234 5678 ", 0x1122 },
		{ "extra 2", "1234 5678 ", 0x2233 },
		{ "reset 1", "1234 R01 R00 5678 ", 0x1122 },
	};
	unsigned int i;

	for (i = 0; i < 2 * ARRAY_SIZE(outcomes); i++) {
		struct sim_rig rig = { .bus = i % 2 ? SIM_M68 : SIM_I80, .width = 16 };
		struct sim_device *sim = bench(test, rig);
		u32 answers;

		KUNIT_ASSERT_EQ(test, sim_glitch_arm(sim, outcomes[i / 2].command), 0);
		parallel_write(sim, 0x1234);
		parallel_write(sim, 0x5678);
		answers = parallel_read(sim);
		answers = answers << 8 | parallel_read(sim);
		expect_outcome(test, sim, &outcomes[i / 2], answers);
		KUNIT_EXPECT_EQ(test, sim->stats.cycles, 4);
	}
}

static void bad_commands_are_refused(struct kunit *test)
{
	static const char * const glitches[] = {
		"", "melt 0", "flip 0", "flip 0 8", "flip 0 rs", "flip -1 0", "lose", "lose 0 0",
		"extra 0 rs", "extra 0 0 0", "reset x", "none 0",
	}, * const controls[] = {
		"", "reset 1", "upset", "upset ", "upset 0", "upset 65537", "upset 1 x",
		"upset 1 2 3",
	};
	struct sim_device *sim = bench(test, (struct sim_rig){ .bus = SIM_SPI3 });
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(glitches); i++)
		KUNIT_EXPECT_EQ_MSG(test, sim_glitch_arm(sim, glitches[i]), -EINVAL, "%u", i);
	for (i = 0; i < ARRAY_SIZE(controls); i++)
		KUNIT_EXPECT_EQ_MSG(test, sim_glitch_now(sim, controls[i]), -EINVAL, "%u", i);
	KUNIT_EXPECT_EQ(test, sim_glitch_now(sim, "upset 1\n"), -EOPNOTSUPP);

	KUNIT_EXPECT_EQ(test, sim_glitch_arm(sim, "lose 0\n"), 0);
	KUNIT_EXPECT_EQ(test, sim_glitch_arm(sim, "none\n"), 0);
	by_host(sim, 0);
	KUNIT_EXPECT_EQ(test, sim->stats.glitches, 0);
}

static u8 by_cycle(struct sim_device *sim, u8 unused)
{
	return parallel_read(sim);
}

static void a_noisy_line_reads_as_seeded_noise(struct kunit *test)
{
	static const struct property_entry noisy[] = { PROPERTY_ENTRY_BOOL("sim,noisy-read"), {} };
	static typeof(by_host) * const reads[] = { by_host, by_edges, by_cycle };
	unsigned int i, n, right;

	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		struct sim_rig rig = { .bus = i < 2 ? SIM_SPI3 : SIM_I80, .properties = noisy };
		struct sim_device *sim = bench(test, rig), *twin = bench(test, rig);
		DECLARE_BITMAP(seen, 256) = {};

		for (n = 1, right = 0; n <= 64; n++) {
			u8 byte = reads[i](sim, 0);

			KUNIT_EXPECT_EQ(test, byte, reads[i](twin, 0));
			right += byte == (u8)(0x11 * n);
			__set_bit(byte, seen);
		}
		KUNIT_EXPECT_LT(test, right, 4);
		KUNIT_EXPECT_GT(test, bitmap_weight(seen, 256), 48);

		/* The chip took each of those reads. */
		sim->noisy_read = false;
		KUNIT_EXPECT_EQ(test, reads[i](sim, 0), (u8)(0x11 * 65));
	}
}

static void only_an_unknown_reset_excuses_a_wait(struct kunit *test)
{
	struct sim_device *sim = bench(test, (struct sim_rig){ "hd66741", SIM_I80 });

	KUNIT_EXPECT_EQ(test, sim_glitch_now(sim, "reset\n"), 0);
	parallel_write(sim, 0x0c);
	KUNIT_EXPECT_STREQ(test, sim_rig_state(test, &sim->chip, "amp"), "off");
	SIM_EXPECT_CLEAN(test, &sim->chip);
	sim->chip.now += 20 * NSEC_PER_MSEC;
	parallel_write(sim, 0x80);
	SIM_EXPECT_RULE(test, &sim->chip, "reserved");

	toggle(sim, BIT(SIM_RESET));
	sim->chip.now += NSEC_PER_MSEC;
	toggle(sim, BIT(SIM_RESET));
	parallel_write(sim, 0x0c);
	SIM_EXPECT_RULE(test, &sim->chip, "reset-wait");
}

static struct kunit_case glitch_cases[] = {
	KUNIT_CASE(serial_glitches),
	KUNIT_CASE(parallel_glitches),
	KUNIT_CASE(bad_commands_are_refused),
	KUNIT_CASE(a_noisy_line_reads_as_seeded_noise),
	KUNIT_CASE(only_an_unknown_reset_excuses_a_wait),
	{}
};

static struct kunit_suite glitch_suite = {
	.name = "gram-sim-glitch",
	.test_cases = glitch_cases,
};

kunit_test_suite(glitch_suite);
