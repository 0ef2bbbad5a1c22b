// SPDX-License-Identifier: GPL-2.0
/*
 * Learning a host's costs, from samples whose times are worked out here.
 */

#include <kunit/test.h>

#include "bus/gram_cost.h"
#include "random.h"

#define BYTE_NS		800
#define SHORT_BYTES	3
#define MS		1000000

struct host {
	const char *name;
	u32 word, transfer, long_transfer, message;
};

struct rig {
	struct gram_costs costs;
	struct host host;
	/* Up to this much is added to a message, in so many percent of them. */
	u32 delay_ns, percent;
	struct rnd_state rnd;
};

static const struct host hosts[] = {
	{ "ideal" },
	{ "polling", 0, 2600, 22400, 5000 },
	{ "interrupts", 0, 25000, 0, 5000 },
	{ "slow", 0, 60000, 0, 20000 },
	{ "gaps between bytes", 100, 6000, 34000, 6000 },
	{ "bit-banged", 11000, 3000, 0, 1000 },
};

KUNIT_ARRAY_PARAM_DESC(host, hosts, name);

static const struct host *const polling = &hosts[1], *const interrupts = &hosts[2];

/* A message of @shorts registers and, unless @bytes is 0, one run of pixels */
static void send(struct rig *rig, u32 shorts, u32 bytes)
{
	const u32 words = shorts * SHORT_BYTES + bytes, longs = !!bytes;
	const struct host *host = &rig->host;
	struct gram_sample sample = {
		.count = {
			[GRAM_WORD] = words, [GRAM_TRANSFER] = shorts + longs,
			[GRAM_LONG] = longs, [GRAM_MESSAGE] = 1,
		},
		.wire_ns = words * BYTE_NS,
		.ns = words * (BYTE_NS + host->word) + (shorts + longs) * host->transfer +
		      longs * host->long_transfer + host->message,
	};

	if (between(&rig->rnd, 0, 99) < rig->percent)
		sample.ns += between(&rig->rnd, rig->delay_ns / 2, rig->delay_ns);
	gram_costs_add(&rig->costs, &sample);
}

static void whole_frames(struct rig *rig, unsigned int count)
{
	unsigned int i;

	while (count--) {
		for (i = 0; i < 16; i++)
			send(rig, 0, 2800);
		gram_costs_end_frame(&rig->costs);
	}
}

/* Each has one message of every kind. */
static void mixed_frames(struct rig *rig, unsigned int count)
{
	while (count--) {
		send(rig, 2, 0);
		send(rig, 32, 0);
		send(rig, 5, 256);
		send(rig, 0, 2800);
		gram_costs_end_frame(&rig->costs);
	}
}

static struct rig *rig_create(struct kunit *test, const struct host *host)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->host = *host;
	prandom_seed_state(&rig->rnd, 1);
	return rig;
}

static bool is_near(u32 ns, u32 wanted, u32 slack)
{
	return abs_diff(ns, wanted) <= slack + wanted / 50;
}

static bool knows_host(const struct rig *rig)
{
	const struct host *host = &rig->host;
	const u32 *ns = rig->costs.ns;

	return is_near(ns[GRAM_WORD], host->word, 1) &&
	       is_near(ns[GRAM_TRANSFER], host->transfer, 50) &&
	       is_near(ns[GRAM_LONG], host->long_transfer, 500) &&
	       is_near(ns[GRAM_MESSAGE], host->message, 200);
}

static void expect_known(struct kunit *test, const struct rig *rig)
{
	const u32 *ns = rig->costs.ns;

	KUNIT_EXPECT_TRUE_MSG(test, knows_host(rig), "word %u, transfer %u, long %u, message %u",
			      ns[GRAM_WORD], ns[GRAM_TRANSFER], ns[GRAM_LONG], ns[GRAM_MESSAGE]);
}

static void test_one_frame_is_enough(struct kunit *test)
{
	struct rig *rig = rig_create(test, test->param_value);

	mixed_frames(rig, 1);
	expect_known(test, rig);
}

static void test_delays_now_and_then(struct kunit *test)
{
	struct rig *rig = rig_create(test, test->param_value);
	unsigned int frame, misled = 0;

	mixed_frames(rig, 1);
	rig->delay_ns = 10 * MS;
	rig->percent = 10;
	for (frame = 0; frame < 200; frame++) {
		mixed_frames(rig, 1);
		misled += !knows_host(rig);
	}
	KUNIT_EXPECT_EQ(test, misled, 0);
}

/* Even if it is the only one of its kind for a long time */
static void test_one_slow_message(struct kunit *test)
{
	struct rig *rig = rig_create(test, polling);

	mixed_frames(rig, 1);
	whole_frames(rig, 20);
	rig->delay_ns = 50 * MS;
	rig->percent = 100;
	mixed_frames(rig, 1);
	expect_known(test, rig);
}

static struct rig *rig_after_a_bad_spell(struct kunit *test)
{
	struct rig *rig = rig_create(test, polling);

	mixed_frames(rig, 1);
	rig->delay_ns = 4 * MS;
	rig->percent = 100;
	mixed_frames(rig, 30);
	KUNIT_EXPECT_GT(test, rig->costs.ns[GRAM_TRANSFER], 10 * polling->transfer);
	rig->percent = 0;
	return rig;
}

static void test_one_good_frame_ends_a_bad_spell(struct kunit *test)
{
	struct rig *rig = rig_after_a_bad_spell(test);

	mixed_frames(rig, 1);
	expect_known(test, rig);
}

/* The misled planner sends only whole frames, which have no short transfer. */
static void test_a_bad_spell_is_forgotten(struct kunit *test)
{
	struct rig *rig = rig_after_a_bad_spell(test);

	whole_frames(rig, 8);
	expect_known(test, rig);
}

static void test_a_slower_host_is_believed(struct kunit *test)
{
	struct rig *rig = rig_create(test, polling);

	mixed_frames(rig, 10);
	rig->host = *interrupts;
	mixed_frames(rig, 8);
	expect_known(test, rig);
}

/* Small messages that all met a neighbour must not make transfers look free. */
static void test_transfers_keep_the_blame(struct kunit *test)
{
	struct rig *rig = rig_create(test, interrupts);

	rig->delay_ns = 4 * MS;
	rig->percent = 100;
	send(rig, 2, 0);
	rig->percent = 0;
	send(rig, 32, 0);
	gram_costs_end_frame(&rig->costs);
	KUNIT_EXPECT_GE(test, rig->costs.ns[GRAM_TRANSFER], interrupts->transfer * 3 / 4);
}

/* As on 4-line SPI, where only the sum matters */
static void test_one_transfer_a_message(struct kunit *test)
{
	struct rig *rig = rig_create(test, polling);

	send(rig, 1, 0);
	send(rig, 0, 256);
	gram_costs_end_frame(&rig->costs);
	rig->host.transfer += rig->host.message;
	rig->host.message = 0;
	expect_known(test, rig);
}

static void test_gpio_words_and_turns(struct kunit *test)
{
	static const struct gram_sample samples[] = {
		{ .count = { [GRAM_WORD] = 264 }, 264 * 100, 264 * (100 + 800) },
		{ .count = { [GRAM_WORD] = 64, [GRAM_TRANSFER] = 32 }, 64 * 300,
		  64 * (300 + 800) + 32 * 400 },
	};
	struct rig *rig = rig_create(test, &(struct host){ "GPIO", 800, 400 });

	gram_costs_add(&rig->costs, &samples[0]);
	gram_costs_add(&rig->costs, &samples[1]);
	gram_costs_end_frame(&rig->costs);
	expect_known(test, rig);
}

static void test_idle_and_frozen(struct kunit *test)
{
	struct rig *rig = rig_create(test, polling);
	unsigned int i;

	mixed_frames(rig, 1);
	rig->host = *interrupts;
	mixed_frames(rig, 10);
	for (i = 0; i < 100; i++)
		KUNIT_EXPECT_FALSE(test, gram_costs_end_frame(&rig->costs));
	expect_known(test, rig);

	rig->costs.frozen = true;
	rig->costs.ns[GRAM_TRANSFER] = 1;
	mixed_frames(rig, 10);
	KUNIT_EXPECT_EQ(test, rig->costs.ns[GRAM_TRANSFER], 1);
}

/* A clock that only ticks in jiffies, and a machine that stood still for a day */
static void test_absurd_times(struct kunit *test)
{
	struct gram_sample sample = { .count = { 96, 32, 0, 1 }, .wire_ns = 96 * BYTE_NS };
	struct rig *rig = rig_create(test, &hosts[0]);

	gram_costs_add(&rig->costs, &sample);
	gram_costs_end_frame(&rig->costs);
	expect_known(test, rig);

	rig = rig_create(test, &hosts[0]);
	sample.ns = 86400ULL * 1000 * MS;
	gram_costs_add(&rig->costs, &sample);
	gram_costs_end_frame(&rig->costs);
	KUNIT_EXPECT_EQ(test, rig->costs.ns[GRAM_TRANSFER], 100 * MS);
	mixed_frames(rig, 1);
	expect_known(test, rig);
}

static struct kunit_case cost_cases[] = {
	KUNIT_CASE_PARAM(test_one_frame_is_enough, host_gen_params),
	KUNIT_CASE_PARAM(test_delays_now_and_then, host_gen_params),
	KUNIT_CASE(test_one_slow_message),
	KUNIT_CASE(test_one_good_frame_ends_a_bad_spell),
	KUNIT_CASE(test_a_bad_spell_is_forgotten),
	KUNIT_CASE(test_a_slower_host_is_believed),
	KUNIT_CASE(test_transfers_keep_the_blame),
	KUNIT_CASE(test_one_transfer_a_message),
	KUNIT_CASE(test_gpio_words_and_turns),
	KUNIT_CASE(test_idle_and_frozen),
	KUNIT_CASE(test_absurd_times),
	{ }
};

static struct kunit_suite cost_suite = {
	.name = "drm-gram-cost",
	.test_cases = cost_cases,
};

kunit_test_suite(cost_suite);
