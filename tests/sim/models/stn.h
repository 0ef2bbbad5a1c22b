/* SPDX-License-Identifier: GPL-2.0 */
/* The voltages that a multiplexed drive puts across the dots of a passive glass. */
#ifndef GRAM_SIM_STN_H
#define GRAM_SIM_STN_H

#include "chip.h"

/* Some chips have half steps of bias, so it counts in these parts of a step. */
#define SIM_BIAS_UNIT	20

struct sim_stn {
	u32 mv;			/* between the outer levels; 0 if the model cannot know */
	unsigned int bias;	/* n x SIM_BIAS_UNIT for 1/n */
	unsigned int duty;
	unsigned int lines;	/* between inversions; 0 for one in each frame */
	bool eor;		/* with @lines: one more in each frame */
	/* Of the @steps that a line is selected for, those that drive a dark and a light dot */
	unsigned int steps, dark, light;
};

bool sim_stn_never_alternates(const struct sim_stn *stn);
u32 sim_stn_dc_mv(const struct sim_stn *stn);
struct sim_drive sim_stn_drive(const struct sim_stn *stn, bool shown, bool scanning);
void sim_stn_show(const struct sim_stn *stn, u32 dc_mv, struct seq_file *m);

#endif
