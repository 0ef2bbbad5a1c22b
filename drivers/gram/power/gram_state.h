/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_STATE_H__
#define __GRAM_STATE_H__

#include <linux/cleanup.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

#include "../base/gram_panel.h"
#include "gram_backlight.h"
#include "gram_heal.h"
#include "gram_sequence.h"

/**
 * enum gram_state - where a display stands; Documentation/design.rst has the picture
 * @GRAM_PROBING: the chip has not been identified yet
 * @GRAM_OFF: it is powered off, and no picture is wanted
 * @GRAM_ON: it shows the picture
 * @GRAM_DOZING: only its display is off, so that it wakes quickly
 * @GRAM_REPAIRING: it shows a picture, but has missed something; a repaint is due
 * @GRAM_RESTARTING: a picture is wanted, for which it has to be started afresh
 * @GRAM_STOPPING: no picture is wanted, and it has yet to be powered off
 * @GRAM_SUSPENDED: the system sleeps
 * @GRAM_POSTPONED: the system sleeps, and a picture is pending
 * @GRAM_KEPT: the system sleeps, and the chip runs on with the last picture
 * @GRAM_SHUT_DOWN: the system is going down; only the removal may follow
 * @GRAM_LEFT_ON: the same, but the chip and its backlight run on
 * @GRAM_REMOVED: the device and all that it held have gone, for good
 * @GRAM_NUM_STATES: how many there are
 *
 * From %GRAM_SUSPENDED on, nothing uses the bus and no work is queued.
 */
enum gram_state {
	GRAM_PROBING,
	GRAM_OFF,
	GRAM_ON,
	GRAM_DOZING,
	GRAM_REPAIRING,
	GRAM_RESTARTING,
	GRAM_STOPPING,
	GRAM_SUSPENDED,
	GRAM_POSTPONED,
	GRAM_KEPT,
	GRAM_SHUT_DOWN,
	GRAM_LEFT_ON,
	GRAM_REMOVED,
	GRAM_NUM_STATES,
};

/**
 * enum gram_event - what can happen to a display
 * @GRAM_IDENTIFIED: the probe has found the chip, and left it off
 * @GRAM_PICTURE: the next image has been drawn and planned
 * @GRAM_BLANK: the CRTC is off, and the autosuspend delay is over
 * @GRAM_DOZE: the CRTC is off, but may be back soon; %GRAM_BLANK unless the chip is on
 * @GRAM_DRIVE: &drm_gram.area or &drm_gram.eight_colors has been set
 * @GRAM_CONTRAST: &drm_gram.contrast has been set
 * @GRAM_OUTPUTS: one of the chip's outputs has been set
 * @GRAM_REFRESH: a slice of the background refresh is due
 * @GRAM_RETRY: the pause after a failure is over
 * @GRAM_LCD_SUPPLY: a supply that drives the glass has come on, maybe for another user
 * @GRAM_SUSPEND: the system goes to sleep
 * @GRAM_SUSPEND_KEEP: the same, but a chip that is on is to stay so
 * @GRAM_RESUME: it wakes up
 * @GRAM_SHUTDOWN: it powers off or reboots
 * @GRAM_SHUTDOWN_KEEP: the same, but a chip that is on is to stay so
 * @GRAM_REMOVE: the driver lets go of the device, also after a failed probe
 * @GRAM_NUM_EVENTS: how many there are
 */
enum gram_event {
	GRAM_IDENTIFIED,
	GRAM_PICTURE,
	GRAM_BLANK,
	GRAM_DOZE,
	GRAM_DRIVE,
	GRAM_CONTRAST,
	GRAM_OUTPUTS,
	GRAM_REFRESH,
	GRAM_RETRY,
	GRAM_LCD_SUPPLY,
	GRAM_SUSPEND,
	GRAM_SUSPEND_KEEP,
	GRAM_RESUME,
	GRAM_SHUTDOWN,
	GRAM_SHUTDOWN_KEEP,
	GRAM_REMOVE,
	GRAM_NUM_EVENTS,
};

/**
 * struct gram_power - a display's state, and all that it switches
 * @lock: held for a whole step, and while the picture or a setting changes
 * @state: only gram_power_step() changes it
 * @failures: attempts that have failed in a row
 * @restarts: how often the chip was found lost and started afresh
 * @outputs_late: an output was set in the midst of a step
 * @in_use: the CRTC is on, and holds a count of runtime PM; only commits change this
 * @keep_suspended: the user wants %GRAM_SUSPEND_KEEP
 * @keep_shut_down: the user wants %GRAM_SHUTDOWN_KEEP
 * @seq: the chip and its supplies
 * @heal: the background refresh
 * @backlight: the backlight
 * @retry: raises %GRAM_RETRY
 * @vci_watch: hears the LCD supply come on
 * @vci_work: then raises %GRAM_LCD_SUPPLY
 *
 * A display has two locks, which guard(gram_power) takes: @lock and, inside it,
 * &gram_panel.lock. A regulator or a backlight may hang on the chip's own outputs, and
 * sets them with its locks held. So %GRAM_OUTPUTS needs only the inner lock, and a step
 * lets go of that one whenever it calls a regulator or the backlight.
 */
struct gram_power {
	struct mutex lock; /* see above */
	enum gram_state state;
	unsigned int failures;
	u64 restarts;
	bool outputs_late;
	bool in_use;
	bool keep_suspended;
	bool keep_shut_down;
	struct gram_sequencer seq;
	struct gram_heal heal;
	struct gram_backlight backlight;
	struct delayed_work retry;
	struct notifier_block vci_watch;
	struct work_struct vci_work;
};

static inline void gram_power_lock(struct gram_power *power)
{
	mutex_lock(&power->lock);
	mutex_lock(&power->seq.panel->lock);
}

static inline void gram_power_unlock(struct gram_power *power)
{
	mutex_unlock(&power->seq.panel->lock);
	mutex_unlock(&power->lock);
}

DEFINE_GUARD(gram_power, struct gram_power *, gram_power_lock(_T), gram_power_unlock(_T))

static inline bool gram_is_lit(enum gram_state state)
{
	return state == GRAM_ON || state == GRAM_REPAIRING;
}

void gram_power_step(struct gram_power *power, enum gram_event event);

#endif
