/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_COST_H__
#define __GRAM_COST_H__

#include <linux/types.h>

struct dentry;

/* A long transfer shows its own cost if it takes at most half of this, and from this a word's. */
#define GRAM_BULK_NS	NSEC_PER_MSEC

/**
 * enum gram_term - what a host spends time on, beyond the time on the wire
 * @GRAM_WORD: a byte on SPI, or a word on GPIOs
 * @GRAM_TRANSFER: an SPI transfer, or a change of RS on GPIOs
 * @GRAM_LONG: what a transfer adds to that if it is too long to be polled
 * @GRAM_MESSAGE: an SPI message
 * @GRAM_NUM_TERMS: how many there are
 */
enum gram_term {
	GRAM_WORD,
	GRAM_TRANSFER,
	GRAM_LONG,
	GRAM_MESSAGE,
	GRAM_NUM_TERMS,
};

/**
 * struct gram_sample - some traffic that has been timed
 * @count: how much of each term it had
 * @wire_ns: the time that it needs on the wire
 * @ns: the time that it took
 */
struct gram_sample {
	u32 count[GRAM_NUM_TERMS];
	u64 wire_ns;
	u64 ns;
};

/**
 * struct gram_record - the fastest of some samples
 * @fastest: that one
 * @samples: how many there were; stops at a few
 */
struct gram_record {
	struct gram_sample fastest;
	unsigned int samples;
};

/**
 * struct gram_costs - what has been learned of a host; starts as zeros
 * @ns: the cost of each term
 * @frozen: leave @ns alone; for experiments, through debugfs
 * @news: there are samples that @ns does not reflect
 * @frames: frames with samples since @recent was started
 * @recent: for each term, of the samples that show it best
 * @older: what @recent was before that
 * @ever: the same since the probe
 */
struct gram_costs {
	u32 ns[GRAM_NUM_TERMS];
	bool frozen;
	bool news;
	unsigned int frames;
	struct gram_record recent[GRAM_NUM_TERMS];
	struct gram_record older[GRAM_NUM_TERMS];
	struct gram_record ever[GRAM_NUM_TERMS];
};

void gram_costs_add(struct gram_costs *costs, const struct gram_sample *sample);
bool gram_costs_end_frame(struct gram_costs *costs);
void gram_costs_debugfs_init(struct gram_costs *costs, struct dentry *parent);

#endif
