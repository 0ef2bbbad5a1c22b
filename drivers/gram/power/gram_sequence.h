/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SEQUENCE_H__
#define __GRAM_SEQUENCE_H__

#include "gram_supply.h"

/* Power-off orders to try before the chip is cut off */
#define GRAM_STOP_TRIES		3

struct gram_frame;
struct gram_heal;
struct gram_panel;

/**
 * struct gram_sequencer - what the sequences have to remember of the chip
 * @panel: the chip
 * @frame: its picture
 * @supplies: its supplies and reset line
 * @stopped: it is known to be in standby or without supply, or to scan with the display off
 * @failed_stops: power-off orders that have failed since the last power-on
 * @task: what a sequence was doing when it failed, for the log; NULL if it used the bus
 * @errors: sequences that have failed
 */
struct gram_sequencer {
	struct gram_panel *panel;
	struct gram_frame *frame;
	struct gram_supplies supplies;
	bool stopped;
	unsigned int failed_stops;
	const char *task;
	u64 errors;
};

static inline const char *gram_failed_task(const struct gram_sequencer *seq)
{
	return seq->task ?: "reach the chip";
}

/* These need the display's locks. Those that return a bool say whether all went well. */
int gram_identify(struct gram_sequencer *seq);
bool gram_show(struct gram_sequencer *seq, struct gram_heal *heal);
bool gram_start(struct gram_sequencer *seq, struct gram_heal *heal);
bool gram_renew(struct gram_sequencer *seq, struct gram_heal *heal);
bool gram_stop(struct gram_sequencer *seq, bool awake);
bool gram_repair(struct gram_sequencer *seq);
bool gram_finish(struct gram_sequencer *seq);

#endif
