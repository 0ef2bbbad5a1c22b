// SPDX-License-Identifier: GPL-2.0
/* The MIPI DCS chips' wirings, through the core's pins and transfers. */

#include "tests/rig.h"

#define SLOW_NS		200
#define IDLE_PINS	(SIM_CS_PINS | BIT(SIM_RESET) | BIT(SIM_VCC) | BIT(SIM_VCI))
#define DATA		0x100

/* A command, then its parameters */
#define SEND(chip, ...)	send(chip, (const u16[]){ __VA_ARGS__ }, \
			     sizeof((const u16[]){ __VA_ARGS__ }) / sizeof(u16))

static void set_pin(struct sim_chip *chip, enum sim_pin pin, bool level)
{
	struct sim_device *sim = to_sim_device(chip);

	chip->now += SLOW_NS;
	sim_pins_set(sim, (sim->pins & ~BIT(pin)) | level << pin, ~(u32)BIT(SIM_MISO));
	chip->now += SLOW_NS;
}

static void next_period(struct sim_chip *chip)
{
	set_pin(chip, SIM_CS, true);
	set_pin(chip, SIM_CS, false);
}

static void transfer(struct sim_chip *chip, bool rs, u32 ns, struct sim_transfer transfer)
{
	set_pin(chip, SIM_RS, rs);
	transfer.start = chip->now;
	transfer.period = (u64)ns << SIM_PERIOD_SHIFT;
	sim_serial_transfer(to_sim_device(chip), &transfer);
}

/* Up to 8 bytes each way, the first in the highest place */
static u64 exchange(struct sim_chip *chip, bool rs, u32 ns, u64 bytes, unsigned int len)
{
	unsigned int i;
	u8 buf[8];

	for (i = 0; i < len; i++)
		buf[i] = bytes >> 8 * (len - 1 - i);
	transfer(chip, rs, ns, (struct sim_transfer){ buf, buf, len, .mode = 3 });
	for (bytes = 0, i = 0; i < len; i++)
		bytes = bytes << 8 | buf[i];
	return bytes;
}

static u16 exchange_nine(struct sim_chip *chip, u16 word)
{
	transfer(chip, false, SLOW_NS,
		 (struct sim_transfer){ (u8 *)&word, (u8 *)&word, 1, .nine = true });
	return word;
}

/* As a host that bangs bits does in mode 0 */
static u32 bang(struct sim_chip *chip, u32 bits, unsigned int count)
{
	u32 in = 0;

	while (count--) {
		set_pin(chip, SIM_MOSI, bits >> count & 1);
		set_pin(chip, SIM_STROBE, true);
		in = in << 1 | sim_pins_get(to_sim_device(chip), BIT(SIM_MISO)) >> SIM_MISO;
		set_pin(chip, SIM_STROBE, false);
	}
	return in;
}

static void send(struct sim_chip *chip, const u16 *words, unsigned int count)
{
	bool wide = fwnode_property_present(chip->fwnode, "sim,shift-register");
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (chip->bus == SIM_I80)
			chip->model->write(chip, i, words[i]);
		else if (chip->bus == SIM_SPI3)
			exchange_nine(chip, words[i] | (i ? DATA : 0));
		else
			exchange(chip, i, SLOW_NS, words[i], 1 + wide);
	}
}

/* Selected and awake, with a black picture and the window on it */
static struct sim_chip *start(struct kunit *test, struct sim_rig rig)
{
	struct sim_chip *chip = sim_rig_start_small(test, rig.model, rig);
	u16 *black = kunit_kzalloc(test, 193 * sizeof(*black), GFP_KERNEL);
	bool wide = rig.width == 16 || fwnode_property_present(chip->fwnode, "sim,shift-register");

	KUNIT_ASSERT_NOT_NULL(test, black);
	to_sim_device(chip)->pins = IDLE_PINS;
	if (rig.bus != SIM_I80)
		set_pin(chip, SIM_CS, false);
	chip->now += 120 * NSEC_PER_MSEC;
	SEND(chip, 0x11);
	chip->now += 120 * NSEC_PER_MSEC;
	SEND(chip, 0x2a, 0, 0, 0, 7);
	SEND(chip, 0x2b, 0, 0, 0, 7);
	black[0] = 0x2c;
	send(chip, black, wide ? 97 : 193);
	SEND(chip, 0x29);
	SIM_EXPECT_CLEAN(test, chip);
	return chip;
}

static void expect_pair(struct kunit *test, struct sim_chip *chip, u32 first, u32 second)
{
	KUNIT_EXPECT_EQ(test, sim_rig_pixel(chip, 0, 0), first);
	KUNIT_EXPECT_EQ(test, sim_rig_pixel(chip, 1, 0), second);
	SIM_EXPECT_CLEAN(test, chip);
}

static void dcs_takes_formats_in_bytes(struct kunit *test)
{
	struct sim_chip *chip = start(test, (struct sim_rig){ "st7789", SIM_SPI4 });

	SEND(chip, 0x2c, 0xff, 0x83, 0x04, 0x00, 0x40, 0xfc);
	expect_pair(test, chip, 0xff8204, 0x0041ff);
	SEND(chip, 0x3a, 0x55);
	SEND(chip, 0x2c, 0xfc, 0x01, 0x00, 0x3f);
	expect_pair(test, chip, 0xff8208, 0x0004ff);
	SEND(chip, 0x3a, 0x53);
	SEND(chip, 0x2c, 0xf8, 0x10, 0x4f);
	expect_pair(test, chip, 0xff8a10, 0x0045ff);
	SEND(chip, 0x36, 0x08);
	expect_pair(test, chip, 0x108aff, 0xff4500);
}

static void dcs_takes_formats_in_words(struct kunit *test)
{
	struct sim_chip *chip = start(test, (struct sim_rig){ "st7789", SIM_I80, 16 });
	struct sim_timing timing;

	SEND(chip, 0x2c, 0xff83, 0x0400, 0x40fc);
	expect_pair(test, chip, 0xff8204, 0x0041ff);
	SEND(chip, 0x2e);
	chip->model->timing(chip, &timing);
	KUNIT_EXPECT_EQ(test, timing.read.cycle, 450);
	chip->model->read(chip, true);
	KUNIT_EXPECT_EQ(test, chip->model->read(chip, true), 0xfc80);
	KUNIT_EXPECT_EQ(test, chip->model->read(chip, true), 0x0400);
	SEND(chip, 0x3a, 0x55);
	SEND(chip, 0x2c, 0xfc01, 0x003f);
	expect_pair(test, chip, 0xff8208, 0x0004ff);
	SEND(chip, 0x3a, 0x53);
	SEND(chip, 0x2c, 0xff81, 0x004f);
	expect_pair(test, chip, 0xff8a10, 0x0045ff);
}

static void dcs_takes_a_shift_register(struct kunit *test)
{
	struct sim_rig rig = { "ili9486", SIM_SPI4, WIRED(FLAG("sim,shift-register")) };
	struct sim_chip *chip = start(test, rig);

	SEND(chip, 0x3a, 0x55);
	SEND(chip, 0x2c, 0xf800);
	exchange(chip, true, SLOW_NS, 0xff, 1);
	next_period(chip);
	exchange(chip, true, SLOW_NS, 0x001f, 2);
	expect_pair(test, chip, 0xff0000, 0x0000ff);
	KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "cut_short"), "1");
	SEND(chip, 0x0a);
	KUNIT_EXPECT_EQ(test, exchange(chip, false, SLOW_NS, 0, 2), 0xffff);
}

static u64 query(struct sim_chip *chip, u8 code, unsigned int len)
{
	u64 answer;

	SEND(chip, code);
	answer = exchange(chip, false, SLOW_NS, 0, len);
	next_period(chip);
	return answer;
}

static void dcs_answers_on_4_lines(struct kunit *test)
{
	struct sim_rig rig = { "ili9341", SIM_SPI4 };
	struct sim_chip *chip = start(test, rig);

	KUNIT_EXPECT_EQ(test, query(chip, 0x0a, 1), 0x9c);
	KUNIT_EXPECT_EQ(test, (u32)(query(chip, 0x09, 5) >> 7), 0x80630400);
	SEND(chip, 0xd9, 0x12);
	KUNIT_EXPECT_EQ(test, query(chip, 0xd3, 1), 0x93);
	KUNIT_EXPECT_EQ(test, query(chip, 0xd3, 3) & 0x7fffff, 0);
	SEND(chip, 0x2c, 0xfc, 0x80, 0x04);
	KUNIT_EXPECT_EQ(test, query(chip, 0x2e, 4) & 0xffffff, 0xfc8004);

	SEND(chip, 0x0a);
	next_period(chip);
	KUNIT_EXPECT_EQ(test, exchange(chip, false, SLOW_NS, 0, 1), 0xff);
	SIM_EXPECT_CLEAN(test, chip);

	rig = (struct sim_rig){ "st7735", SIM_SPI4, WIRED(PROP("sim,ram-dummy-clocks", 9)) };
	chip = start(test, rig);
	SEND(chip, 0x2c, 0xfc, 0x80, 0x04);
	KUNIT_EXPECT_EQ(test, query(chip, 0x2e, 5) >> 7 & 0xffffff, 0xfc8004);
	SIM_EXPECT_CLEAN(test, chip);
}

static void dcs_takes_9_bits_from_any_host(struct kunit *test)
{
	struct sim_chip *chip = start(test, (struct sim_rig){ "st7789", SIM_SPI3 });

	/* Four words in five bytes, with four bits to spare */
	exchange(chip, false, SLOW_NS, (0x2cULL << 27 | 0x1fc << 18 | 0x100 << 9 | 0x180) << 4, 5);
	next_period(chip);
	bang(chip, 0x100 << 18 | 0x1fc << 9 | 0x100, 27);
	next_period(chip);
	expect_pair(test, chip, 0xff0082, 0x00ff00);

	KUNIT_EXPECT_EQ(test, exchange(chip, false, SLOW_NS, 0x0a << 15, 3) >> 7 & 0xff, 0x9c);
	next_period(chip);
	SEND(chip, 0x0a);
	KUNIT_EXPECT_EQ(test, exchange_nine(chip, 0) >> 1, 0x9c);
	next_period(chip);
	bang(chip, 0x04, 9);
	KUNIT_EXPECT_EQ(test, bang(chip, 0, 25) & 0xffffff, 0x858552);
	next_period(chip);
	SIM_EXPECT_CLEAN(test, chip);
}

static void dcs_refuses_parts_of_bytes(struct kunit *test)
{
	struct sim_chip *chip = start(test, (struct sim_rig){ "st7789", SIM_SPI4 });

	exchange_nine(chip, 0);
	next_period(chip);
	SIM_EXPECT_RULE(test, chip, "partial-byte");

	chip = sim_rig_start_small(test, "nju6680", (struct sim_rig){ .bus = SIM_SPI3 });
	to_sim_device(chip)->pins = IDLE_PINS;
	set_pin(chip, SIM_CS, false);
	exchange_nine(chip, 0);
	SIM_EXPECT_RULE(test, chip, "partial-byte");
}

static void dcs_works_without_cs(struct kunit *test)
{
	struct sim_rig rig = { "st7789", SIM_SPI4, WIRED(FLAG("sim,cs-tied-low")) };
	struct sim_chip *chip = start(test, rig);

	set_pin(chip, SIM_CS, true);
	SEND(chip, 0x21);
	expect_pair(test, chip, 0xffffff, 0xffffff);
	transfer(chip, false, SLOW_NS, (struct sim_transfer){ .len = 1 });
	SIM_EXPECT_RULE(test, chip, "spi-mode");

	/* One clock too many, and only RESET helps. */
	KUNIT_ASSERT_EQ(test, sim_glitch_arm(to_sim_device(chip), "extra 0"), 0);
	SEND(chip, 0x00);
	next_period(chip);
	SEND(chip, 0x39);
	KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "eight_colors"), "off");
	sim_rig_clear(chip);
	set_pin(chip, SIM_RESET, false);
	chip->now += 10 * NSEC_PER_USEC;
	set_pin(chip, SIM_RESET, true);
	chip->now += 120 * NSEC_PER_MSEC;
	SEND(chip, 0x39);
	KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "eight_colors"), "on");
	SIM_EXPECT_CLEAN(test, chip);
}

static void dcs_is_faster_only_for_pixels(struct kunit *test)
{
	struct sim_rig rig = { "ili9341", SIM_SPI4, WIRED(PROP("sim,proven-sck-hz", 50000000)) };
	struct sim_chip *chip = start(test, rig);

	SEND(chip, 0x2c);
	exchange(chip, true, 20, 0, 3);
	SIM_EXPECT_CLEAN(test, chip);
	exchange(chip, true, 19, 0, 3);
	SIM_EXPECT_RULE(test, chip, "cycle-time");
	exchange(chip, false, 99, 0x36, 1);
	SIM_EXPECT_RULE(test, chip, "cycle-time");
	exchange(chip, true, 99, 0, 1);
	SIM_EXPECT_RULE(test, chip, "cycle-time");
	SEND(chip, 0x0a);
	exchange(chip, false, 149, 0, 1);
	SIM_EXPECT_RULE(test, chip, "cycle-time");

	rig = (struct sim_rig){ "st7789", SIM_SPI4, WIRED(TEXT("sim,variant", "st7789vw")) };
	chip = start(test, rig);
	exchange(chip, false, 16, 0, 1);
	SIM_EXPECT_CLEAN(test, chip);
	exchange(chip, false, 15, 0, 1);
	SIM_EXPECT_RULE(test, chip, "cycle-time");
}

static void dcs_forgives_waits_after_an_unseen_reset(struct kunit *test)
{
	struct sim_chip *chip = start(test, (struct sim_rig){ "st7789", SIM_SPI4 });

	KUNIT_ASSERT_EQ(test, sim_glitch_now(to_sim_device(chip), "reset"), 0);
	chip->now += 119 * NSEC_PER_MSEC;
	KUNIT_EXPECT_EQ(test, query(chip, 0x0a, 1), 0x08);
	SIM_EXPECT_CLEAN(test, chip);
}

static struct kunit_case dcs_bus_cases[] = {
	KUNIT_CASE(dcs_takes_formats_in_bytes),
	KUNIT_CASE(dcs_takes_formats_in_words),
	KUNIT_CASE(dcs_takes_a_shift_register),
	KUNIT_CASE(dcs_answers_on_4_lines),
	KUNIT_CASE(dcs_takes_9_bits_from_any_host),
	KUNIT_CASE(dcs_refuses_parts_of_bytes),
	KUNIT_CASE(dcs_works_without_cs),
	KUNIT_CASE(dcs_is_faster_only_for_pixels),
	KUNIT_CASE(dcs_forgives_waits_after_an_unseen_reset),
	{ }
};

static struct kunit_suite dcs_bus_suite = {
	.name = "gram-sim-dcs-bus",
	.test_cases = dcs_bus_cases,
};

kunit_test_suite(dcs_bus_suite);
