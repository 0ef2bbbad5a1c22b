/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_POWER_H__
#define __GRAM_POWER_H__

#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/workqueue.h>

struct gram_device;

/**
 * enum gram_state - what is known of the chip
 * @GRAM_UNKNOWN: nothing; it has to be powered off before it is powered on
 * @GRAM_OFF: it is in standby or without supply, or scans with the display off
 * @GRAM_ON: it shows a picture
 */
enum gram_state {
	GRAM_UNKNOWN,
	GRAM_OFF,
	GRAM_ON,
};

/**
 * struct gram_power - where the chip is, and where it should be
 * @state: of the chip
 * @wanted: the CRTC is active and has had a picture
 * @parked: the bus must not be used: before the probe, in suspend, and after
 *	shutdown or removal
 * @has_outputs: the chip's general-purpose outputs are in use
 * @failures: attempts that have failed in a row
 * @failed_stops: power-off orders that have failed since the last power-on
 * @task: what the last attempt was doing when it failed, for the log
 * @errors: attempts that failed
 * @restarts: how often the chip was found lost and started afresh
 * @retry: makes the next attempt
 * @vci_watch: hears an LCD supply come on, as its other users may make it
 * @vci_work: then has a chip that is off scan
 * @light_lock: protects the backlight; outside the device's lock, as the
 *	backlight may hang on the chip
 */
struct gram_power {
	enum gram_state state;
	bool wanted;
	bool parked;
	bool has_outputs;
	unsigned int failures;
	unsigned int failed_stops;
	const char *task;
	u64 errors;
	u64 restarts;
	struct delayed_work retry;
	struct notifier_block vci_watch;
	struct work_struct vci_work;
	struct mutex light_lock; /* see above */
};

int gram_power_init(struct gram_device *gdev);
int gram_power_probe(struct gram_device *gdev);
void gram_update_backlight(struct gram_device *gdev);
void gram_update_outputs(struct gram_device *gdev);
void gram_hide(struct gram_device *gdev);
void gram_park(struct gram_device *gdev);
void gram_unpark(struct gram_device *gdev);

/* These need the lock. */
void gram_show(struct gram_device *gdev);
void gram_send_contrast(struct gram_device *gdev);

#endif
