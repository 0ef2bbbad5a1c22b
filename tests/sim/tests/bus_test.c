// SPDX-License-Identifier: GPL-2.0
/* The core's own rules, on a chip that only remembers: each limit holds to the nanosecond. */

#include <linux/seq_file.h>

#include "rig.h"

#define CS	BIT(SIM_CS)
#define RS	BIT(SIM_RS)
#define STROBE	BIT(SIM_STROBE)
#define RD_RW	BIT(SIM_READ)
#define RESET	BIT(SIM_RESET)
#define VCC	BIT(SIM_VCC)
#define LIGHT	BIT(SIM_BACKLIGHT)
#define MOSI	BIT(SIM_MOSI)
#define MISO	BIT(SIM_MISO)

#define ANSWER	0xa6

struct dummy {
	struct sim_timing timing;
	unsigned int count;
	u16 last;
	bool rs, talks, noise;
};

static int dummy_init(struct sim_chip *chip)
{
	struct dummy *dummy = chip->state;

	dummy->timing = (struct sim_timing){
		.write = { 200, 60, 50, 20, 10, 40, 15 },
		.read = { 400, 160, 100, 20, 10, 120 },
		.cs_idle = 70,
		.reset = 1000,
		.max_clock = 20000,
	};
	chip->segments = 8;
	chip->commons = 4;
	return 0;
}

static void dummy_level(struct sim_chip *chip, bool level) { }

static void dummy_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	*timing = ((struct dummy *)chip->state)->timing;
}

static void dummy_write(struct sim_chip *chip, bool rs, u16 word)
{
	struct dummy *dummy = chip->state;

	dummy->count++;
	dummy->last = word;
	dummy->rs = rs;
}

static u16 dummy_read(struct sim_chip *chip, bool rs)
{
	return ANSWER;
}

static int dummy_serial_out(const struct sim_chip *chip)
{
	return ((struct dummy *)chip->state)->talks ? ANSWER : -1;
}

static int dummy_serial(struct sim_chip *chip, bool rs, u8 byte)
{
	dummy_write(chip, rs, byte);
	return dummy_serial_out(chip);
}

static struct sim_dot dummy_dot(const struct sim_chip *chip, unsigned int segment,
				unsigned int common)
{
	const struct dummy *dummy = chip->state;

	return (struct sim_dot){ { segment, common, 0x80 }, dummy->noise && segment == 7 };
}

static const struct sim_model dummy_model = {
	.name = "dummy",
	.state_size = sizeof(struct dummy),
	.init = dummy_init,
	.power = dummy_level,
	.reset = dummy_level,
	.timing = dummy_timing,
	.serial = dummy_serial,
	.serial_out = dummy_serial_out,
	.write = dummy_write,
	.read = dummy_read,
	.dot = dummy_dot,
};

static struct dummy *dummy_of(struct sim_device *sim)
{
	return sim->chip.state;
}

static void flip(struct sim_device *sim, u32 after_ns, u32 pins)
{
	sim->chip.now += after_ns;
	sim_pins_set(sim, sim->pins ^ pins, sim->host_pins);
}

/* Powered and selected, with RS and the data low */
static struct sim_device *bench(struct kunit *test, enum sim_bus bus, unsigned int width)
{
	const struct sim_rig rig = { .custom = &dummy_model, .bus = bus, .width = width };
	struct sim_device *sim = to_sim_device(sim_rig_create(test, &rig));

	sim->pins = SIM_CS_PINS | RESET | (bus == SIM_I80 ? STROBE | RD_RW : 0);
	sim->host_pins = sim_is_serial(sim) ? ~MISO : ~0U;
	flip(sim, 0, VCC);
	flip(sim, 1000, CS);
	return sim;
}

#define MAX_STEPS	6

/* The last wait is the least that is legal. */
static const struct limit {
	const char *rule;
	enum sim_bus bus;
	struct {
		u32 after_ns, pins;
	} steps[MAX_STEPS];
} limits[] = {
	{ "pulse-width", SIM_I80, { { 20, STROBE }, { 60, STROBE } } },
	{ "pulse-width", SIM_M68, { { 20, STROBE }, { 60, STROBE } } },
	{ "idle-width", SIM_I80, { { 20, STROBE }, { 500, STROBE }, { 50, STROBE } } },
	{ "cycle-time", SIM_I80, { { 20, STROBE }, { 60, STROBE }, { 140, STROBE } } },
	{ "cycle-time", SIM_M68, { { 20, STROBE }, { 60, STROBE }, { 140, STROBE } } },
	{ "addr-setup", SIM_I80, { { 20, STROBE } } },
	{ "addr-setup", SIM_I80, { { 500, RS }, { 20, STROBE } } },
	{ "addr-hold", SIM_I80, { { 20, STROBE }, { 60, STROBE }, { 10, RS } } },
	{ "addr-hold", SIM_I80, { { 20, STROBE }, { 60, STROBE }, { 10, CS } } },
	{ "addr-hold", SIM_M68, { { 20, STROBE }, { 60, STROBE }, { 10, RD_RW } } },
	{ "data-setup", SIM_I80, { { 20, STROBE }, { 30, 0x55 }, { 40, STROBE } } },
	{ "data-hold", SIM_I80, { { 20, STROBE | 0x55 }, { 60, STROBE }, { 15, 0x01 } } },
	{ "reset-width", SIM_I80, { { 0, RESET }, { 1000, RESET } } },
	{ "reset-width", SIM_I80, { { 0, VCC }, { 0, RESET }, { 5000, VCC }, { 1000, RESET } } },
};

static void limit_name(const struct limit *limit, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%s %td", limit->rule, limit - limits);
}

KUNIT_ARRAY_PARAM(limit, limits, limit_name);

static void expect_only(struct kunit *test, struct sim_device *sim, const char *rule)
{
	KUNIT_EXPECT_EQ_MSG(test, sim->log.count, !!rule, "%s", sim->log.text);
	if (rule)
		SIM_EXPECT_RULE(test, &sim->chip, rule);
}

static void edges_keep_their_limits(struct kunit *test)
{
	const struct limit *limit = test->param_value;
	unsigned int early, i;

	for (early = 0; early < 2; early++) {
		struct sim_device *sim = bench(test, limit->bus, 8);

		for (i = 0; limit->steps[i + 1].pins; i++)
			flip(sim, limit->steps[i].after_ns, limit->steps[i].pins);
		flip(sim, limit->steps[i].after_ns - early, limit->steps[i].pins);
		expect_only(test, sim, early ? limit->rule : NULL);
	}
}

static void a_coarse_clock_is_allowed_for(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 8);

	sim->slack = 16;
	flip(sim, 4, STROBE);
	expect_only(test, sim, NULL);
	flip(sim, 43, STROBE);
	expect_only(test, sim, "pulse-width");
}

static void the_latching_edge_takes_the_old_data(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 16);

	flip(sim, 0, RS);
	flip(sim, 20, STROBE | 0x1234);
	flip(sim, 60, STROBE | 0xffff);
	expect_only(test, sim, "data-hold");
	KUNIT_EXPECT_EQ(test, dummy_of(sim)->last, 0x1234);
	KUNIT_EXPECT_TRUE(test, dummy_of(sim)->rs);

	dummy_of(sim)->timing.write.data_hold = 0;
	flip(sim, 140, STROBE);
	flip(sim, 60, STROBE | 0xffff);
	expect_only(test, sim, NULL);
	KUNIT_EXPECT_EQ(test, dummy_of(sim)->last, 0xedcb);
}

static void cycle(struct sim_device *sim, u32 strobe)
{
	flip(sim, 500, strobe);
	flip(sim, 200, strobe);
}

static void cycles_need_a_ready_chip(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 8);

	flip(sim, 0, CS);
	cycle(sim, STROBE);
	expect_only(test, sim, NULL);
	flip(sim, 0, CS | RESET);
	cycle(sim, STROBE);
	expect_only(test, sim, "in-reset");
	flip(sim, 1000, RESET | VCC);
	cycle(sim, STROBE);
	expect_only(test, sim, "unpowered");
	KUNIT_EXPECT_EQ(test, dummy_of(sim)->count, 0);

	flip(sim, 0, VCC);
	sim->shut_down = true;
	cycle(sim, STROBE);
	expect_only(test, sim, "after-shutdown");
}

static void one_side_drives_the_bus(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 8);

	cycle(sim, RD_RW);
	expect_only(test, sim, "contention");
	cycle(sim, STROBE | RD_RW);
	expect_only(test, sim, "contention");

	flip(sim, 500, STROBE);
	flip(sim, 100, RS);
	flip(sim, 100, STROBE);
	expect_only(test, sim, "addr-hold");

	sim->host_pins &= ~BIT(3);
	cycle(sim, STROBE);
	expect_only(test, sim, "floating-data");
}

static void reads_wait_for_the_chip(struct kunit *test)
{
	static const enum sim_bus buses[] = { SIM_I80, SIM_M68 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(buses); i++) {
		struct sim_device *sim = bench(test, buses[i], 8);
		u32 strobe = buses[i] == SIM_I80 ? RD_RW : STROBE;

		sim_pins_set(sim, sim->pins | 0xff | RD_RW, ~0xffU);
		flip(sim, 20, strobe);
		sim->chip.now += 119;
		sim_pins_get(sim, 0xff);
		expect_only(test, sim, "access-time");
		sim->chip.now++;
		KUNIT_EXPECT_EQ(test, sim_pins_get(sim, 0xff), ANSWER);
		flip(sim, 39, strobe);
		expect_only(test, sim, "pulse-width");
		KUNIT_EXPECT_EQ(test, sim_pins_get(sim, 0xff), 0xff);
	}
}

static void bursts_are_counted(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 4);

	cycle(sim, STROBE);
	cycle(sim, STROBE);
	KUNIT_EXPECT_EQ(test, sim->stats.bits, 8);
	KUNIT_EXPECT_EQ(test, sim->stats.bus_ns, 200 + 500 + 200);
	sim->chip.now += NSEC_PER_MSEC;
	cycle(sim, STROBE);
	KUNIT_EXPECT_EQ(test, sim->stats.bus_ns, 900 + 200);
	KUNIT_EXPECT_EQ(test, sim->stats.messages, 1);
}

/* Mode 0, with each bit set as the clock falls; returns what MISO had */
static u8 bang(struct sim_device *sim, u8 byte, unsigned int bits, u32 low, u32 high)
{
	u8 in = 0;

	for (; bits--; byte <<= 1) {
		flip(sim, 0, (sim->pins ^ byte >> 7) & MOSI);
		flip(sim, low, STROBE);
		in = in << 1 | !!sim_pins_get(sim, MISO);
		flip(sim, high, STROBE);
	}
	return in;
}

static void serial_edges_make_bytes(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_SPI4, 8);

	flip(sim, 0, RS);
	bang(sim, 0xc5, 8, 100, 100);
	KUNIT_EXPECT_EQ(test, dummy_of(sim)->last, 0xc5);
	KUNIT_EXPECT_TRUE(test, dummy_of(sim)->rs);

	dummy_of(sim)->talks = true;
	flip(sim, 0, CS);
	flip(sim, 70, CS);
	KUNIT_EXPECT_EQ(test, bang(sim, 0, 8, 200, 200), ANSWER);
	expect_only(test, sim, NULL);

	bang(sim, 0, 3, 200, 200);
	flip(sim, 0, CS);
	expect_only(test, sim, "partial-byte");
	flip(sim, 69, CS);
	expect_only(test, sim, "cs-idle");
}

static void serial_edges_keep_their_limits(struct kunit *test)
{
	static const struct {
		const char *rule;
		u32 low, high;
	} cases[] = {
		{ NULL, 60, 140 }, { "pulse-width", 59, 141 }, { "cycle-time", 60, 139 },
		{ NULL, 150, 50 }, { "idle-width", 151, 49 },
	};
	struct sim_device *sim;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		sim = bench(test, SIM_SPI3, 8);
		bang(sim, 0x55, 8, cases[i].low, cases[i].high);
		expect_only(test, sim, cases[i].rule);
	}

	/* Mode 1 changes the data with the rising edge. */
	sim = bench(test, SIM_SPI3, 8);
	flip(sim, 100, STROBE);
	flip(sim, 100, STROBE);
	bang(sim, 0, 7, 100, 100);
	flip(sim, 100, STROBE | MOSI);
	expect_only(test, sim, "data-hold");
}

static u8 transfer(struct sim_device *sim, unsigned int mode, u32 period)
{
	u8 tx = 0x5a, rx = 0;

	sim_serial_transfer(sim, &(struct sim_transfer){
		.tx = &tx, .rx = &rx, .len = 1, .mode = mode, .start = sim->chip.now,
		.period = (u64)period << SIM_PERIOD_SHIFT,
	});
	return rx;
}

static void transfers_keep_their_limits(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_SPI4, 8);
	struct dummy *dummy = dummy_of(sim);

	sim->chip.now += 19;
	transfer(sim, 3, 200);
	expect_only(test, sim, "addr-setup");
	KUNIT_EXPECT_EQ(test, transfer(sim, 0, 200), 0xff);
	expect_only(test, sim, NULL);
	KUNIT_EXPECT_EQ(test, dummy->last, 0x5a);
	transfer(sim, 0, 199);
	expect_only(test, sim, "cycle-time");
	transfer(sim, 0, 20000);
	expect_only(test, sim, NULL);
	transfer(sim, 0, 20001);
	expect_only(test, sim, "slow-clock");
	transfer(sim, 1, 200);
	expect_only(test, sim, "spi-mode");
	transfer(sim, 2, 200);
	expect_only(test, sim, "spi-mode");

	dummy->timing.write.addr_hold = 150;
	transfer(sim, 0, 200);
	flip(sim, 49, RS);
	expect_only(test, sim, "addr-hold");

	dummy->talks = true;
	KUNIT_EXPECT_EQ(test, transfer(sim, 0, 400), ANSWER);
	expect_only(test, sim, NULL);
	transfer(sim, 0, 399);
	expect_only(test, sim, "cycle-time");
	dummy->timing.read.data_setup = 201;
	transfer(sim, 0, 400);
	expect_only(test, sim, "access-time");

	sim->no_miso = true;
	KUNIT_EXPECT_EQ(test, transfer(sim, 0, 400), 0xff);
	sim->pull_down = true;
	KUNIT_EXPECT_EQ(test, transfer(sim, 0, 400), 0);
}

static void expect_trace(struct kunit *test, struct sim_device *sim, const char *expected)
{
	struct seq_file m = { .buf = kunit_kzalloc(test, 1024, GFP_KERNEL), .size = 1023 };
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, m.buf);
	for (i = 0; i < sim->trace.count + 2; i++)
		sim_trace_show(sim, i, &m);
	KUNIT_EXPECT_STREQ(test, m.buf, expected);
}

static void the_trace_has_a_line_per_cycle_or_select(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 16);

	flip(sim, 0, RS | 0x0abc);
	cycle(sim, STROBE);
	expect_trace(test, sim, "# chip dummy i80 16\n# 1000000000 vcc 1\n"
		     "1000001500 write cs=1 rs=1 data=0abc width=200\n");

	sim = bench(test, SIM_SPI4, 8);
	transfer(sim, 0, 400);
	transfer(sim, 0, 400);
	flip(sim, 100, RS);
	dummy_of(sim)->talks = true;
	transfer(sim, 0, 500);
	flip(sim, 100, CS);
	expect_trace(test, sim, "# chip dummy spi4 8\n# 1000000000 vcc 1\n"
		     "1000001000 serial cs=1 mode=0 @1000001000 period=400 rs=0 5a 5a @1000007500 period=500 rs=1 5a/a6 end=1000011600\n");
}

static void the_log_is_bounded(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 8);
	unsigned int i;

	for (i = 0; i < 1000; i++)
		sim_violation(&sim->chip, "rule", "%0*u", i, i);
	KUNIT_EXPECT_LT(test, strlen(sim->log.text), SIM_LOG_SIZE);
	KUNIT_EXPECT_GT(test, sim->log.dropped, 0);
	KUNIT_EXPECT_MEMEQ(test, sim->log.text, "1.000001000 rule: 0\n", 20);
}

static void the_glass_is_bonded_as_described(struct kunit *test)
{
	static const u32 segments[] = { 2, 5 }, commons[] = { 1, 2 }, too_many[] = { 2, 7 };
	static const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32_ARRAY("sim,segments", segments),
		PROPERTY_ENTRY_U32_ARRAY("sim,commons", commons),
		PROPERTY_ENTRY_BOOL("sim,segments-reversed"),
		PROPERTY_ENTRY_BOOL("sim,bgr"),
		PROPERTY_ENTRY_BOOL("sim,negative"),
		{}
	}, too_wide[] = {
		PROPERTY_ENTRY_U32_ARRAY("sim,segments", too_many),
		{}
	};
	struct sim_rig rig = { .custom = &dummy_model, .properties = properties };
	struct sim_chip *chip = sim_rig_create(test, &rig);

	KUNIT_EXPECT_EQ(test, sim_rig_pixel(chip, 0, 0), 0x7ffef9);
	KUNIT_EXPECT_EQ(test, sim_rig_pixel(chip, 4, 1), 0x7ffdfd);

	/* The noisy segment is not bonded. */
	((struct dummy *)chip->state)->noise = true;
	sim_view_changed(chip);
	SIM_EXPECT_CLEAN(test, chip);

	rig.properties = too_wide;
	KUNIT_EXPECT_EQ(test, PTR_ERR(sim_rig_try_create(test, &rig)), -EINVAL);
}

static void noise_in_view_is_logged_once(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 8);

	dummy_of(sim)->noise = true;
	sim_view_changed(&sim->chip);
	KUNIT_EXPECT_EQ(test, sim_rig_pixel(&sim->chip, 3, 2), 0x030280);
	expect_only(test, sim, "noise-shown");
}

static void the_backlight_keeps_what_it_lit(struct kunit *test)
{
	struct sim_device *sim = bench(test, SIM_I80, 8);

	KUNIT_EXPECT_EQ(test, sim->lit[2], 0);
	flip(sim, 0, LIGHT);
	flip(sim, 700, LIGHT);
	KUNIT_EXPECT_EQ(test, sim->lit[2], 0x80);
	KUNIT_EXPECT_EQ(test, sim->backlight_ons, 1);
	KUNIT_EXPECT_EQ(test, sim->backlight_ns, 700);
}

static struct kunit_case bus_cases[] = {
	KUNIT_CASE_PARAM(edges_keep_their_limits, limit_gen_params),
	KUNIT_CASE(a_coarse_clock_is_allowed_for),
	KUNIT_CASE(the_latching_edge_takes_the_old_data),
	KUNIT_CASE(cycles_need_a_ready_chip),
	KUNIT_CASE(one_side_drives_the_bus),
	KUNIT_CASE(reads_wait_for_the_chip),
	KUNIT_CASE(bursts_are_counted),
	KUNIT_CASE(serial_edges_make_bytes),
	KUNIT_CASE(serial_edges_keep_their_limits),
	KUNIT_CASE(transfers_keep_their_limits),
	KUNIT_CASE(the_trace_has_a_line_per_cycle_or_select),
	KUNIT_CASE(the_log_is_bounded),
	KUNIT_CASE(the_glass_is_bonded_as_described),
	KUNIT_CASE(noise_in_view_is_logged_once),
	KUNIT_CASE(the_backlight_keeps_what_it_lit),
	{}
};

static struct kunit_suite bus_suite = {
	.name = "gram-sim-bus",
	.test_cases = bus_cases,
};

kunit_test_suite(bus_suite);
