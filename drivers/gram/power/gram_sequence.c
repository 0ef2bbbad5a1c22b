// SPDX-License-Identifier: GPL-2.0
/*
 * The orders in which a chip's operations and its supplies take it from on to off
 * and back. gram_state.c says when.
 */

#include <linux/delay.h>

#include "../base/gram_trace.h"
#include "../bus/gram_bus.h"
#include "../frame/gram_flush.h"
#include "gram_heal.h"
#include "gram_sequence.h"

/* End a sequence of operations. */
bool gram_finish(struct gram_sequencer *seq)
{
	struct drm_gram *gram = &seq->panel->gram;
	struct gram_bus *bus = seq->panel->bus;
	int ret = bus->funcs->release(bus);

	gram->error = gram->error ?: ret;
	if (!gram->error)
		return true;

	seq->errors++;
	gram_forget_ram(seq->frame);
	trace_drm_gram_bus_error(gram->dev, gram->error);
	return false;
}

static void gram_wake(struct gram_sequencer *seq)
{
	struct drm_gram *gram = &seq->panel->gram;
	struct gram_bus *bus = seq->panel->bus;
	s64 busy_us = ktime_us_delta(bus->busy_until, ktime_get());

	if (busy_us > 0)
		fsleep(busy_us);

	/* An error may have left a strobe active, which must not outlast the reset. */
	gram->error = bus->funcs->release(bus);
	seq->stopped = false;
	gram_forget_ram(seq->frame);
	if (!gram->error && !seq->supplies.running)
		seq->task = gram_supplies_on(&seq->supplies);
	gram_drive_off(&seq->supplies);

	gram->chip->funcs->resync(gram);
	gram->chip->funcs->wake(gram);
	if (seq->panel->levels)
		gram->chip->funcs->set_outputs(gram);
}

/* The last resort: a reset at least stops the chip from driving the glass. */
static void gram_cut_off(struct gram_sequencer *seq)
{
	/* Outputs need the chip back, so with them the attempts go on. */
	seq->stopped = gram_supplies_cut(&seq->supplies) && !seq->panel->levels;
}

/* Power the chip off unless it is so. @awake says that it is known to take instructions. */
bool gram_stop(struct gram_sequencer *seq, bool awake)
{
	struct gram_supplies *supplies = &seq->supplies;
	struct drm_gram *gram = &seq->panel->gram;

	/* Another user may have switched the LCD supply on under a chip that does not scan. */
	if (seq->stopped && (gram->lcd_live || !gram_drive_is_on(supplies)))
		return true;

	/* A chip that has to be reset anyway has no order to finish. */
	if (!supplies->running && supplies->reset && !seq->panel->levels && !gram->lcd_live &&
	    !gram_drive_is_on(supplies)) {
		gram_cut_off(seq);
		return seq->stopped;
	}

	if (!awake)
		gram_wake(seq);
	gram_drive_off(supplies);
	gram->chip->funcs->power_off(gram);
	if (!gram_finish(seq)) {
		if (++seq->failed_stops >= GRAM_STOP_TRIES)
			gram_cut_off(seq);
		return false;
	}

	seq->stopped = true;
	if (!seq->panel->levels)
		gram_supplies_off(supplies);
	return true;
}

/* Have a running chip show the next image. &drm_gram.lost says if it does not. */
bool gram_show(struct gram_sequencer *seq, struct gram_heal *heal)
{
	struct drm_gram *gram = &seq->panel->gram;

	gram_flush(seq->frame);
	seq->task = gram_drive_on(&seq->supplies) ?: seq->task;
	gram->chip->funcs->display_on(gram);
	gram->lost = gram_heal_verify(heal);
	return gram_finish(seq);
}

/* The same for a chip that is stopped */
bool gram_start(struct gram_sequencer *seq, struct gram_heal *heal)
{
	struct drm_gram *gram = &seq->panel->gram;

	seq->failed_stops = 0;
	gram_wake(seq);
	gram->chip->funcs->power_on(gram);
	return gram_show(seq, heal);
}

/* The same for one that may or may not be running. It keeps its supplies. */
bool gram_renew(struct gram_sequencer *seq, struct gram_heal *heal)
{
	struct drm_gram *gram = &seq->panel->gram;

	gram_wake(seq);
	gram->chip->funcs->power_off(gram);
	return gram_finish(seq) && gram_start(seq, heal);
}

/* Send a chip that is on all that an error may have kept from it. */
bool gram_repair(struct gram_sequencer *seq)
{
	struct drm_gram *gram = &seq->panel->gram;
	struct gram_bus *bus = seq->panel->bus;

	/* A write whose strobe was left active only takes effect now. */
	gram->error = bus->funcs->release(bus);
	gram->chip->funcs->resync(gram);
	if (gram->max_contrast)
		gram->chip->funcs->set_contrast(gram);
	if (seq->panel->levels)
		gram->chip->funcs->set_outputs(gram);
	gram_flush(seq->frame);
	return gram_finish(seq);
}

/* Check that the right chip is there and leave it off, whatever ran before. */
int gram_identify(struct gram_sequencer *seq)
{
	struct drm_gram *gram = &seq->panel->gram;
	int ret = 0;

	gram_wake(seq);
	if (gram->chip->funcs->identify)
		ret = gram->chip->funcs->identify(gram);
	if (ret == -ENODATA) {
		if (gram->can_read && !gram->error)
			gram_explain_silence(gram);
		gram->can_read = false;
		ret = 0;
	}

	if (gram_finish(seq) && !ret && gram_stop(seq, true))
		return 0;

	ret = ret ?: dev_err_probe(gram->dev, gram->error, "cannot %s\n", gram_failed_task(seq));
	gram_cut_off(seq);
	return ret;
}
