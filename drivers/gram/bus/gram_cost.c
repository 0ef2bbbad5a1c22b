// SPDX-License-Identifier: GPL-2.0
/*
 * What the host costs, learned from the traffic that frames need anyway.
 *
 * A sample takes its time on the wire, and so much for each word, transfer and
 * message. Each term has a kind of sample that shows it best, which makes four
 * equations. Preemption and other users of the bus only ever add time, so of
 * each kind the fastest sample of the last few frames counts.
 *
 * A kind that those frames lack falls back to its fastest ever. Otherwise a bad
 * spell could last: a planner that takes transfers to be dear stops making the
 * ones that would show it better.
 */

#include <linux/debugfs.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "../base/gram_compat.h"
#include "gram_cost.h"

/* A sample is forgotten after once to twice this many frames. */
#define GRAM_COST_FRAMES	4
/* Fewer samples than this may all have been unlucky. */
#define GRAM_COST_QUORUM	3

/* Kinds lie a factor of two apart, so that each round at least halves the error. */
#define GRAM_FEW_TRANSFERS	2
#define GRAM_COST_ROUNDS	8

/* Leaves room to add up a few costs in 32 bits. */
#define GRAM_COST_MAX_NS	(100 * NSEC_PER_MSEC)

/* The term that @sample shows best, or GRAM_NUM_TERMS if it lies between two kinds */
static enum gram_term gram_sample_kind(const struct gram_sample *sample)
{
	const u32 transfers = sample->count[GRAM_TRANSFER];
	const u64 bulk_ns = (u64)sample->count[GRAM_LONG] * GRAM_BULK_NS;

	if (!transfers || (bulk_ns && sample->wire_ns >= bulk_ns))
		return GRAM_WORD;
	if (bulk_ns)
		return 2 * sample->wire_ns <= bulk_ns ? GRAM_LONG : GRAM_NUM_TERMS;
	if (transfers >= 2 * GRAM_FEW_TRANSFERS || !sample->count[GRAM_MESSAGE])
		return GRAM_TRANSFER;
	return transfers <= GRAM_FEW_TRANSFERS ? GRAM_MESSAGE : GRAM_NUM_TERMS;
}

/* The time of @sample that the wire and the other terms leave to @term; may be negative */
static s64 gram_sample_rest(const struct gram_costs *costs, const struct gram_sample *sample,
			    enum gram_term term)
{
	s64 rest = sample->ns - sample->wire_ns;
	unsigned int i;

	for (i = 0; i < GRAM_NUM_TERMS; i++)
		if (i != term)
			rest -= (u64)sample->count[i] * costs->ns[i];
	return rest;
}

static void gram_record_add(const struct gram_costs *costs, struct gram_record *record,
			    const struct gram_sample *sample, enum gram_term term)
{
	const struct gram_sample *fastest = &record->fastest;

	if (!record->samples ||
	    gram_sample_rest(costs, sample, term) * fastest->count[term] <
	    gram_sample_rest(costs, fastest, term) * sample->count[term])
		record->fastest = *sample;
	if (record->samples < GRAM_COST_QUORUM)
		record->samples++;
}

/**
 * gram_costs_add() - learn from traffic that has succeeded
 * @costs: what is known so far
 * @sample: the traffic
 */
void gram_costs_add(struct gram_costs *costs, const struct gram_sample *sample)
{
	const enum gram_term term = gram_sample_kind(sample);

	costs->news = true;
	if (term == GRAM_NUM_TERMS || !sample->count[term])
		return;

	gram_record_add(costs, &costs->recent[term], sample, term);
	gram_record_add(costs, &costs->ever[term], sample, term);
}
EXPORT_SYMBOL_IF_KUNIT(gram_costs_add);

/* The sample to go by; it has no @term if there has never been one. */
static struct gram_sample gram_costs_choose(const struct gram_costs *costs, enum gram_term term)
{
	const struct gram_record *older = &costs->older[term];
	struct gram_record both = costs->recent[term];

	if (both.samples + older->samples < GRAM_COST_QUORUM)
		return costs->ever[term].fastest;
	if (older->samples)
		gram_record_add(costs, &both, &older->fastest, term);
	return both.fastest;
}

static u32 gram_costs_solve_for(const struct gram_costs *costs, const struct gram_sample *sample,
				enum gram_term term, u32 max)
{
	const s64 rest = gram_sample_rest(costs, sample, term);

	if (rest <= 0 || !sample->count[term])
		return 0;
	return min_t(u64, div_u64(rest, sample->count[term]), max);
}

static void gram_costs_solve(struct gram_costs *costs)
{
	struct gram_sample samples[GRAM_NUM_TERMS];
	u32 max[GRAM_NUM_TERMS], before[GRAM_NUM_TERMS];
	const struct gram_sample *many = &samples[GRAM_TRANSFER];
	unsigned int term, round;

	for (term = 0; term < GRAM_NUM_TERMS; term++) {
		samples[term] = gram_costs_choose(costs, term);
		max[term] = GRAM_COST_MAX_NS;
	}

	/*
	 * To take transfers as too cheap does the most harm. So they get all the blame
	 * until a message with many tells the two apart, and most of that one's.
	 */
	if (!many->count[GRAM_TRANSFER])
		swap(samples[GRAM_TRANSFER], samples[GRAM_MESSAGE]);
	max[GRAM_MESSAGE] = clamp_t(s64, many->ns - many->wire_ns, 0, GRAM_COST_MAX_NS) >> 2;

	for (round = 0; round < GRAM_COST_ROUNDS; round++) {
		memcpy(before, costs->ns, sizeof(before));
		for (term = 0; term < GRAM_NUM_TERMS; term++)
			costs->ns[term] = gram_costs_solve_for(costs, &samples[term], term,
							       max[term]);
		if (!memcmp(before, costs->ns, sizeof(before)))
			break;
	}
}

/**
 * gram_costs_end_frame() - bring &gram_costs.ns up to date
 * @costs: what is known so far
 *
 * Frames that send nothing do not count, so an idle display forgets nothing.
 *
 * Return: whether the costs may have changed.
 */
bool gram_costs_end_frame(struct gram_costs *costs)
{
	if (READ_ONCE(costs->frozen))
		return true;
	if (!costs->news)
		return false;

	gram_costs_solve(costs);
	costs->news = false;
	if (++costs->frames == GRAM_COST_FRAMES) {
		memcpy(costs->older, costs->recent, sizeof(costs->older));
		memset(costs->recent, 0, sizeof(costs->recent));
		costs->frames = 0;
	}
	return true;
}
EXPORT_SYMBOL_IF_KUNIT(gram_costs_end_frame);

void gram_costs_debugfs_init(struct gram_costs *costs, struct dentry *parent)
{
	struct dentry *dir = debugfs_create_dir("costs", parent);

	debugfs_create_u32("word_ns", 0644, dir, &costs->ns[GRAM_WORD]);
	debugfs_create_u32("transfer_ns", 0644, dir, &costs->ns[GRAM_TRANSFER]);
	debugfs_create_u32("long_transfer_ns", 0644, dir, &costs->ns[GRAM_LONG]);
	debugfs_create_u32("message_ns", 0644, dir, &costs->ns[GRAM_MESSAGE]);
	debugfs_create_bool("frozen", 0644, dir, &costs->frozen);
}
