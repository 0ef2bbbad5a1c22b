// SPDX-License-Identifier: GPL-2.0
/*
 * The rule "overdrive": on the way from one drive to another, no step may be stronger
 * than both. The bus does not say where a change begins or ends, so this keeps the
 * steps that follow each other closely and looks for a lone peak among them.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "device.h"

/* Longer than the 200 ms that a converter is given between two steps */
#define SIM_CHANGE_GAP_NS	(250 * NSEC_PER_MSEC)
#define SIM_OVERDRIVE_PERCENT	5

static u64 sim_mishaps(const struct sim_device *sim)
{
	return sim->stats.glitches + sim->stats.faults;
}

static bool sim_comes_near(const struct sim_step *step, u32 peak)
{
	return step->drive.full_mv * (100 + SIM_OVERDRIVE_PERCENT) >= peak * 100;
}

static void sim_change_judge(struct sim_device *sim)
{
	const struct sim_change *change = &sim->change;
	const struct sim_step *steps = change->steps;
	unsigned int first = change->count, end = 0, near = 0, i;
	u32 peak = 0;

	for (i = 0; i < change->count; i++)
		peak = max(peak, steps[i].drive.now_mv);
	for (i = 0; i < change->count; i++) {
		if (!sim_comes_near(&steps[i], peak))
			continue;
		first = min(first, i);
		end = i + 1;
		near++;
	}
	/* A drive that comes back is one that was meant. */
	if (!first || end == change->count || near != end - first)
		return;
	/* A user turned the contrast up and down again. */
	if (steps[first].by_contrast && steps[end].by_contrast && change->contrast_repeated)
		return;

	sim_violation(&sim->chip, "overdrive", "%u mV RMS on the way from %u to %u mV", peak,
		      steps[0].drive.full_mv, steps[change->count - 1].drive.full_mv);
}

/* Judge the change that is under way; the next starts from its last step. */
void sim_change_end(struct sim_device *sim)
{
	struct sim_change *change = &sim->change;

	if (!change->count)
		return;
	if (change->mishaps == sim_mishaps(sim))
		sim_change_judge(sim);

	change->steps[0] = change->steps[change->count - 1];
	change->count = 1;
	change->contrast_parts = 0;
	change->contrast_repeated = false;
}
EXPORT_SYMBOL_GPL(sim_change_end);

/* The same, where the host knows the chip's state again whatever faults were injected */
void sim_change_restart(struct sim_device *sim)
{
	sim_change_end(sim);
	sim->change.mishaps = sim_mishaps(sim);
}
EXPORT_SYMBOL_GPL(sim_change_restart);

void sim_drive_written(struct sim_chip *chip, struct sim_drive drive, u32 contrast_part)
{
	struct sim_device *sim = to_sim_device(chip);
	struct sim_change *change = &sim->change;
	struct sim_step last = change->steps[change->count ? change->count - 1 : 0];
	bool moved = drive.full_mv != last.drive.full_mv || drive.now_mv != last.drive.now_mv;

	if (!moved && !contrast_part)
		return;

	/* A contrast that the display goes off with was not on the way to anything. */
	if (chip->now - change->at > SIM_CHANGE_GAP_NS || change->count == SIM_CHANGE_STEPS ||
	    (last.by_contrast && last.drive.shown && !drive.shown))
		sim_change_end(sim);
	/* Nor is the drive that it comes on with. */
	if (drive.shown && !last.drive.shown) {
		sim_change_end(sim);
		change->count = 0;
	}

	change->at = chip->now;
	change->contrast_repeated |= !!(change->contrast_parts & contrast_part);
	change->contrast_parts |= contrast_part;
	if (moved)
		change->steps[change->count++] = (struct sim_step){ drive, contrast_part };
}
