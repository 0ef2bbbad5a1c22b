// SPDX-License-Identifier: GPL-2.0
/*
 * Power and recovery as a state machine. Clients only say what they want, a picture
 * or none. After an error a worker makes further attempts, and clients keep off the
 * bus until one succeeds, so that a dead bus holds nobody up.
 */

#include <linux/export.h>
#include <linux/log2.h>

#include "../base/gram_compat.h"
#include "../bus/gram_bus.h"
#include "../frame/gram_flush.h"
#include "gram_state.h"

/* Repaints to try before the chip is started afresh */
#define GRAM_REPAIRS		3

#define GRAM_MIN_BACKOFF_MS	10
#define GRAM_MAX_BACKOFF_MS	500

/**
 * enum gram_outcome - how the work for an event has ended
 * @GRAM_DONE: well
 * @GRAM_FAILED: with an error
 * @GRAM_GARBLED: with an error that a repaint would not mend
 * @GRAM_LOST: without an error, but the chip says that it has lost its state
 */
enum gram_outcome {
	GRAM_DONE,
	GRAM_FAILED,
	GRAM_GARBLED,
	GRAM_LOST,
};

/**
 * struct gram_rule - what an event does in a state
 * @next: the state that follows; without one, the event is passed over
 * @work: what has to be done first, if anything
 * @failed: the state that follows if that fails
 */
struct gram_rule {
	enum gram_state next;
	enum gram_outcome (*work)(struct gram_power *power);
	enum gram_state failed;
};

static enum gram_outcome gram_do_stop(struct gram_power *power)
{
	const bool awake = power->state == GRAM_ON || power->state == GRAM_DOZING;

	return gram_stop(&power->seq, awake) ? GRAM_DONE : GRAM_FAILED;
}

/* The outcome of a sequence that ends with gram_show() */
static enum gram_outcome gram_shown(const struct gram_power *power, bool done)
{
	if (!done)
		return GRAM_FAILED;
	return power->seq.panel->gram.lost ? GRAM_LOST : GRAM_DONE;
}

static enum gram_outcome gram_do_start(struct gram_power *power)
{
	return gram_shown(power, gram_stop(&power->seq, false) &&
				 gram_start(&power->seq, &power->heal));
}

static enum gram_outcome gram_do_repair(struct gram_power *power)
{
	return gram_repair(&power->seq) ? GRAM_DONE : GRAM_FAILED;
}

static enum gram_outcome gram_do_flush(struct gram_power *power)
{
	gram_flush(power->seq.frame);
	return gram_finish(&power->seq) ? GRAM_DONE : GRAM_FAILED;
}

/* Run one of the chip's operations. */
static enum gram_outcome gram_tell(struct gram_power *power, void (*call)(struct drm_gram *gram))
{
	call(&power->seq.panel->gram);
	if (gram_finish(&power->seq))
		return GRAM_DONE;

	power->seq.stopped = false;
	return GRAM_FAILED;
}

static enum gram_outcome gram_do_contrast(struct gram_power *power)
{
	return gram_tell(power, power->seq.panel->gram.chip->funcs->set_contrast);
}

static enum gram_outcome gram_do_outputs(struct gram_power *power)
{
	return gram_tell(power, power->seq.panel->gram.chip->funcs->set_outputs);
}

static enum gram_outcome gram_do_doze(struct gram_power *power)
{
	return gram_tell(power, power->seq.panel->gram.chip->funcs->display_off);
}

static enum gram_outcome gram_do_drive(struct gram_power *power)
{
	return gram_tell(power, power->seq.panel->gram.chip->funcs->set_drive);
}

static enum gram_outcome gram_do_show(struct gram_power *power)
{
	return gram_shown(power, gram_show(&power->seq, &power->heal));
}

/* The chip's supply may have been cut after all. */
static enum gram_outcome gram_do_look(struct gram_power *power)
{
	const enum drm_gram_health health = gram_heal_at_once(&power->heal);

	if (!gram_finish(&power->seq))
		return GRAM_FAILED;
	if (health == DRM_GRAM_LOST)
		return GRAM_LOST;
	if (health == DRM_GRAM_UNSURE)
		return gram_shown(power, gram_renew(&power->seq, &power->heal));
	return power->seq.panel->levels ? gram_do_outputs(power) : GRAM_DONE;
}

/* The shadow no longer tells what a refresh will have put in the RAM. */
static enum gram_outcome gram_do_forget(struct gram_power *power)
{
	gram_forget_ram(power->seq.frame);
	return GRAM_DONE;
}

static enum gram_outcome gram_do_refresh(struct gram_power *power)
{
	const bool settings = power->heal.phase == GRAM_HEAL_SETTINGS;
	const bool lost = gram_heal_slice(&power->heal);

	if (!gram_finish(&power->seq)) {
		gram_heal_stop(&power->heal);
		return settings ? GRAM_GARBLED : GRAM_FAILED;
	}
	if (!lost)
		return GRAM_DONE;

	dev_warn_ratelimited(power->seq.panel->gram.dev,
			     "the chip has lost its state; restarting it\n");
	return GRAM_LOST;
}

/* Count and log a failure, and say for how many ms to pause after it. */
static unsigned int gram_note_failure(struct gram_power *power)
{
	int ms = min(GRAM_MIN_BACKOFF_MS << min(power->failures, 8U), GRAM_MAX_BACKOFF_MS);
	const struct gram_panel *panel = power->seq.panel;

	if (is_power_of_2(++power->failures))
		dev_err_ratelimited(panel->gram.dev, "cannot %s: %pe (attempt %u)\n",
				    gram_failed_task(&power->seq), ERR_PTR(panel->gram.error),
				    power->failures);

	/* Wait for the chip in the pause, and not later with the locks held. */
	return max_t(s64, ms, ktime_ms_delta(panel->bus->busy_until, ktime_get()) + 1);
}

static enum gram_outcome gram_attempt(struct gram_power *power,
				      enum gram_outcome (*work)(struct gram_power *power))
{
	power->seq.panel->gram.error = 0;
	power->seq.task = NULL;
	return work(power);
}

static enum gram_outcome gram_do_stop_again(struct gram_power *power)
{
	return gram_stop(&power->seq, false) ? GRAM_DONE : GRAM_FAILED;
}

/* Power everything off now, as there will be no later attempt. */
static enum gram_outcome gram_do_park(struct gram_power *power)
{
	enum gram_outcome outcome = gram_do_stop(power);
	unsigned int tries;

	for (tries = 0; outcome != GRAM_DONE && tries < GRAM_STOP_TRIES; tries++) {
		gram_note_failure(power);
		outcome = gram_attempt(power, gram_do_stop_again);
	}
	gram_supplies_off(&power->seq.supplies);

	/* The outputs will need their supplies and levels back. */
	if (power->seq.panel->levels)
		power->seq.stopped = false;
	return GRAM_DONE;
}

static enum gram_outcome gram_do_release(struct gram_power *power)
{
	gram_supplies_release(&power->seq.supplies);
	return GRAM_DONE;
}

/* Some SPI hosts, such as the Raspberry Pi's, remove their devices in a shutdown. */
static enum gram_outcome gram_do_leave(struct gram_power *power)
{
	power->seq.supplies.left_on = true;
	return GRAM_DONE;
}

static enum gram_outcome gram_do_remove(struct gram_power *power)
{
	gram_do_park(power);
	return gram_do_release(power);
}

/* The ways out of each state in which the bus is in use */
#define GRAM_WAYS_OUT(asleep)						\
	[GRAM_SUSPEND]		= { asleep, gram_do_park },		\
	[GRAM_SHUTDOWN]		= { GRAM_SHUT_DOWN, gram_do_park },	\
	[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_remove }

static const struct gram_rule gram_rules[GRAM_NUM_STATES][GRAM_NUM_EVENTS] = {
	[GRAM_PROBING] = {
		[GRAM_IDENTIFIED]	= { GRAM_OFF },
		[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_release },
	},
	[GRAM_OFF] = {
		[GRAM_PICTURE]		= { GRAM_ON, gram_do_start, GRAM_RESTARTING },
		[GRAM_OUTPUTS]		= { GRAM_OFF, gram_do_outputs, GRAM_STOPPING },
		[GRAM_LCD_SUPPLY]	= { GRAM_OFF, gram_do_stop, GRAM_STOPPING },
		GRAM_WAYS_OUT(GRAM_SUSPENDED),
	},
	[GRAM_ON] = {
		[GRAM_PICTURE]		= { GRAM_ON, gram_do_flush, GRAM_REPAIRING },
		[GRAM_BLANK]		= { GRAM_OFF, gram_do_stop, GRAM_STOPPING },
		[GRAM_CONTRAST]		= { GRAM_ON, gram_do_contrast, GRAM_REPAIRING },
		[GRAM_OUTPUTS]		= { GRAM_ON, gram_do_outputs, GRAM_REPAIRING },
		[GRAM_REFRESH]		= { GRAM_ON, gram_do_refresh, GRAM_REPAIRING },
		[GRAM_DOZE]		= { GRAM_DOZING, gram_do_doze, GRAM_STOPPING },
		[GRAM_SUSPEND_KEEP]	= { GRAM_KEPT },
		[GRAM_SHUTDOWN_KEEP]	= { GRAM_LEFT_ON },
		GRAM_WAYS_OUT(GRAM_POSTPONED),
	},
	[GRAM_DOZING] = {
		[GRAM_PICTURE]		= { GRAM_ON, gram_do_show, GRAM_RESTARTING },
		[GRAM_BLANK]		= { GRAM_OFF, gram_do_stop, GRAM_STOPPING },
		[GRAM_DRIVE]		= { GRAM_DOZING, gram_do_drive, GRAM_STOPPING },
		[GRAM_CONTRAST]		= { GRAM_DOZING, gram_do_contrast, GRAM_STOPPING },
		[GRAM_OUTPUTS]		= { GRAM_DOZING, gram_do_outputs, GRAM_STOPPING },
		GRAM_WAYS_OUT(GRAM_SUSPENDED),
	},
	[GRAM_REPAIRING] = {
		[GRAM_BLANK]		= { GRAM_STOPPING },
		[GRAM_RETRY]		= { GRAM_ON, gram_do_repair, GRAM_REPAIRING },
		GRAM_WAYS_OUT(GRAM_POSTPONED),
	},
	[GRAM_RESTARTING] = {
		[GRAM_BLANK]		= { GRAM_STOPPING },
		[GRAM_RETRY]		= { GRAM_ON, gram_do_start, GRAM_RESTARTING },
		GRAM_WAYS_OUT(GRAM_POSTPONED),
	},
	[GRAM_STOPPING] = {
		[GRAM_PICTURE]		= { GRAM_RESTARTING },
		[GRAM_RETRY]		= { GRAM_OFF, gram_do_stop, GRAM_STOPPING },
		GRAM_WAYS_OUT(GRAM_SUSPENDED),
	},
	[GRAM_SUSPENDED] = {
		[GRAM_PICTURE]		= { GRAM_POSTPONED },
		[GRAM_RESUME]		= { GRAM_OFF, gram_do_stop, GRAM_STOPPING },
		[GRAM_SHUTDOWN]		= { GRAM_SHUT_DOWN },
		[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_release },
	},
	[GRAM_POSTPONED] = {
		[GRAM_BLANK]		= { GRAM_SUSPENDED },
		[GRAM_RESUME]		= { GRAM_ON, gram_do_start, GRAM_RESTARTING },
		[GRAM_SHUTDOWN]		= { GRAM_SHUT_DOWN },
		[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_release },
	},
	[GRAM_KEPT] = {
		[GRAM_PICTURE]		= { GRAM_KEPT, gram_do_forget },
		[GRAM_RESUME]		= { GRAM_ON, gram_do_look, GRAM_RESTARTING },
		[GRAM_SHUTDOWN]		= { GRAM_SHUT_DOWN, gram_do_park },
		[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_remove },
	},
	[GRAM_SHUT_DOWN] = {
		[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_release },
	},
	[GRAM_LEFT_ON] = {
		[GRAM_REMOVE]		= { GRAM_REMOVED, gram_do_leave },
	},
};

static const struct gram_rule *gram_rule_for(enum gram_state state, enum gram_event event)
{
	/* What these events come down to unless the chip is on */
	static const enum gram_event plain[GRAM_NUM_EVENTS] = {
		[GRAM_DOZE]		= GRAM_BLANK,
		[GRAM_SUSPEND_KEEP]	= GRAM_SUSPEND,
		[GRAM_SHUTDOWN_KEEP]	= GRAM_SHUTDOWN,
	};

	if (plain[event] && state != GRAM_ON)
		event = plain[event];
	return &gram_rules[state][event];
}

static void gram_light(struct gram_power *power, bool on)
{
	mutex_unlock(&power->seq.panel->lock);
	gram_backlight_set(&power->backlight, on);
	mutex_lock(&power->seq.panel->lock);
}

/* Do the work of @rule, and say which state follows. */
static enum gram_state gram_follow(struct gram_power *power, const struct gram_rule *rule)
{
	const enum gram_outcome outcome = gram_attempt(power, rule->work);
	unsigned int ms = GRAM_MIN_BACKOFF_MS;

	if (outcome == GRAM_DONE) {
		power->failures = 0;
		return rule->next;
	}

	if (outcome == GRAM_LOST) {
		power->seq.panel->gram.lost = true;
		power->failures = 1;
		power->restarts++;
	} else {
		ms = gram_note_failure(power);
	}
	queue_delayed_work(system_long_wq, &power->retry, msecs_to_jiffies(ms));

	if (outcome != GRAM_FAILED ||
	    (rule->failed == GRAM_REPAIRING && power->failures > GRAM_REPAIRS))
		return GRAM_RESTARTING;
	return rule->failed;
}

/**
 * gram_power_step() - take a display from its state to the next
 * @power: the display, with the locks that &struct gram_power describes
 * @event: what has happened
 *
 * The backlight goes out before the chip is told to stop, and comes on once it shows
 * the picture.
 */
void gram_power_step(struct gram_power *power, enum gram_event event)
{
	const struct gram_rule *rule = gram_rule_for(power->state, event);

	lockdep_assert_held(&power->seq.panel->lock);

	if (!rule->next)
		return;

	if (gram_is_lit(power->state) && !gram_is_lit(rule->next) && rule->next != GRAM_LEFT_ON) {
		gram_light(power, false);
		/* That may have been one of the outputs, and have failed. */
		rule = gram_rule_for(power->state, event);
	}

	power->state = rule->work ? gram_follow(power, rule) : rule->next;

	if (power->state == GRAM_DOZING)
		gram_heal_pause(&power->heal);
	else if (!gram_is_lit(power->state))
		gram_heal_stop(&power->heal);
	else if (power->state == GRAM_ON && event != GRAM_REFRESH)
		gram_heal_touch(&power->heal);

	if (event == GRAM_OUTPUTS || power->state >= GRAM_SUSPENDED)
		return;

	gram_light(power, gram_is_lit(power->state));
	if (power->outputs_late) {
		power->outputs_late = false;
		gram_power_step(power, GRAM_OUTPUTS);
	}
}
EXPORT_SYMBOL_IF_KUNIT(gram_power_step);
