// SPDX-License-Identifier: GPL-2.0
/*
 * The voltages that a multiplexed drive puts across the dots of a passive glass.
 *
 * At a bias of 1/B, a dot has V while its line is selected and it is driven, and
 * V (B - 2) / B if it is not. For the rest of the frame it has V / B, with a sign
 * that follows the other dots of its column.
 */

#include <linux/gcd.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/seq_file.h>

#include "stn.h"

/*
 * The frames after which the polarities repeat. The line count runs on across
 * frames, or EOR would never be needed: the waveform has a period of 2n lines, a
 * frame moves it on by the duty, and EOR by another half period.
 */
static unsigned int sim_stn_period(const struct sim_stn *stn)
{
	unsigned int n = stn->lines;

	return n ? 2 * n / gcd(stn->duty + stn->eor * n, 2 * n) : 2;
}

bool sim_stn_never_alternates(const struct sim_stn *stn)
{
	return sim_stn_period(stn) == 1;
}

/*
 * In an odd period each line has one polarity once more than the other. The worst
 * picture makes all of those add up in one dot.
 */
u32 sim_stn_dc_mv(const struct sim_stn *stn)
{
	unsigned int period = sim_stn_period(stn);

	if (!(period % 2) || !stn->duty)
		return 0;
	return div_u64((u64)stn->mv * (stn->bias + (stn->duty - 1) * SIM_BIAS_UNIT),
		       stn->bias * stn->duty * period);
}

static u32 sim_stn_rms_mv(const struct sim_stn *stn, unsigned int driven)
{
	u32 on = stn->bias, off = stn->bias - 2 * SIM_BIAS_UNIT;
	u32 squares;

	if (!stn->duty)
		return 0;
	squares = driven * on * on + (stn->steps - driven) * off * off +
		  stn->steps * (stn->duty - 1) * SIM_BIAS_UNIT * SIM_BIAS_UNIT;
	return int_sqrt(div_u64((u64)stn->mv * stn->mv * squares,
				stn->steps * stn->duty * on * on));
}

/* @scanning: with the display off, the lines are still selected in turn, with no dot on. */
struct sim_drive sim_stn_drive(const struct sim_stn *stn, bool shown, bool scanning)
{
	u32 full = sim_stn_rms_mv(stn, stn->steps);

	return (struct sim_drive){
		.full_mv = full,
		.now_mv = shown ? full : scanning ? sim_stn_rms_mv(stn, 0) : 0,
		.shown = shown,
	};
}

void sim_stn_show(const struct sim_stn *stn, u32 dc_mv, struct seq_file *m)
{
	seq_printf(m, "rms_dark_mv %u\nrms_light_mv %u\ndc_mv %u\n",
		   sim_stn_rms_mv(stn, stn->dark), sim_stn_rms_mv(stn, stn->light), dc_mv);
}
