// SPDX-License-Identifier: GPL-2.0
/*
 * Power and recovery. Clients only say what they want, a picture or none;
 * gram_attempt() moves the chip towards that from whatever is known of it.
 * After an error a worker makes further attempts, and clients keep off the bus
 * until one succeeds, so that a dead bus holds nobody up.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/log2.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_managed.h>

#include "../base/gram_trace.h"
#include "../gram_device.h"

/* Repaints to try before the chip is started afresh */
#define GRAM_REPAIRS		3
/* Power-off orders to try before the chip is cut off */
#define GRAM_STOP_TRIES		3

#define GRAM_MIN_BACKOFF_MS	10
#define GRAM_MAX_BACKOFF_MS	500
#define GRAM_BACKLIGHT_RETRY_MS	500

static const char gram_usual_task[] = "reach the chip";

/* End a sequence of operations, and say whether all of it went well. */
static bool gram_finish(struct gram_device *gdev)
{
	int ret = gdev->bus->funcs->release(gdev->bus);

	gdev->gram.error = gdev->gram.error ?: ret;
	if (!gdev->gram.error)
		return true;

	gdev->power.errors++;
	gram_forget_ram(&gdev->frame);
	trace_drm_gram_bus_error(gdev->gram.dev, gdev->gram.error);
	return false;
}

static void gram_send_outputs(struct gram_device *gdev)
{
	if (gdev->power.has_outputs)
		gdev->chip->funcs->set_outputs(&gdev->gram);
}

static void gram_wake(struct gram_device *gdev)
{
	const struct drm_gram_funcs *funcs = gdev->chip->funcs;
	s64 busy_us = ktime_us_delta(gdev->bus->busy_until, ktime_get());

	if (busy_us > 0)
		fsleep(busy_us);

	/* An error may have left a strobe active, which must not outlast the reset. */
	gdev->gram.error = gdev->bus->funcs->release(gdev->bus);
	gdev->power.state = GRAM_UNKNOWN;
	gram_forget_ram(&gdev->frame);
	if (!gdev->gram.error && !gdev->supplies.running)
		gdev->power.task = gram_supplies_on(gdev) ?: gdev->power.task;
	gram_drive_off(gdev);

	funcs->resync(&gdev->gram);
	funcs->wake(&gdev->gram);
	gram_send_outputs(gdev);
}

/* The last resort: a reset at least stops the chip from driving the glass. */
static void gram_cut_off(struct gram_device *gdev)
{
	/* Outputs need the chip back, so with them the attempts go on. */
	if (gram_supplies_cut(gdev) && !gdev->power.has_outputs)
		gdev->power.state = GRAM_OFF;
}

/* Power the chip off. @awake says that it is known to take instructions. */
static bool gram_stop(struct gram_device *gdev, bool awake)
{
	/* A chip that has to be reset anyway has no order to finish. */
	if (!gdev->supplies.running && gdev->supplies.reset && !gdev->power.has_outputs &&
	    !gdev->gram.lcd_live && !gram_drive_is_on(gdev)) {
		gram_cut_off(gdev);
		return gdev->power.state == GRAM_OFF;
	}

	if (!awake)
		gram_wake(gdev);
	gram_drive_off(gdev);
	gdev->chip->funcs->power_off(&gdev->gram);
	if (!gram_finish(gdev)) {
		gdev->power.state = GRAM_UNKNOWN;
		if (++gdev->power.failed_stops >= GRAM_STOP_TRIES)
			gram_cut_off(gdev);
		return false;
	}

	gdev->power.state = GRAM_OFF;
	if (!gdev->power.has_outputs)
		gram_supplies_off(gdev);
	return true;
}

static bool gram_start(struct gram_device *gdev)
{
	gdev->power.failed_stops = 0;
	gram_wake(gdev);
	gdev->chip->funcs->power_on(&gdev->gram);
	gram_flush(gdev);
	gdev->power.task = gram_drive_on(gdev) ?: gdev->power.task;
	gdev->chip->funcs->display_on(&gdev->gram);
	gdev->gram.lost = gram_heal_verify(gdev);
	if (!gram_finish(gdev))
		return false;

	gdev->power.state = GRAM_ON;
	return true;
}

/* Send the picture to a chip that is on; after an error, all that it may have missed. */
static bool gram_update(struct gram_device *gdev)
{
	if (gdev->power.failures) {
		/* A write whose strobe was left active only takes effect now. */
		gdev->gram.error = gdev->bus->funcs->release(gdev->bus);
		gdev->chip->funcs->resync(&gdev->gram);
		if (gdev->gram.max_contrast)
			gdev->chip->funcs->set_contrast(&gdev->gram);
		gram_send_outputs(gdev);
	}
	gram_flush(gdev);
	return gram_finish(gdev);
}

static void gram_retry_in(struct gram_device *gdev, unsigned int ms)
{
	if (!gdev->power.parked)
		queue_delayed_work(system_long_wq, &gdev->power.retry, msecs_to_jiffies(ms));
}

static void gram_failed(struct gram_device *gdev)
{
	int ms = min(GRAM_MIN_BACKOFF_MS << min(gdev->power.failures, 8U), GRAM_MAX_BACKOFF_MS);
	s64 busy_ms = ktime_ms_delta(gdev->bus->busy_until, ktime_get());

	if (is_power_of_2(++gdev->power.failures))
		dev_err_ratelimited(gdev->gram.dev, "cannot %s: %pe (attempt %u)\n",
				    gdev->power.task, ERR_PTR(gdev->gram.error),
				    gdev->power.failures);

	/* Wait for the chip here, and not later with the lock held. */
	gram_retry_in(gdev, max_t(s64, ms, busy_ms + 1));
}

static bool gram_is_showing(const struct gram_device *gdev)
{
	return gdev->power.wanted && gdev->power.state == GRAM_ON &&
	       gdev->power.failures <= GRAM_REPAIRS;
}

/* Leave a chip that has lost its state to the worker, which puts the light out first. */
static void gram_restart(struct gram_device *gdev)
{
	gdev->gram.lost = true;
	gdev->power.state = GRAM_UNKNOWN;
	gdev->power.failures = 1;
	gdev->power.restarts++;
	gram_heal_stop(&gdev->heal);
	gram_retry_in(gdev, GRAM_MIN_BACKOFF_MS);
}

static void gram_attempt(struct gram_device *gdev)
{
	const bool awake = gdev->power.state == GRAM_ON && !gdev->power.failures;
	bool done = true;

	lockdep_assert_held(&gdev->lock);

	gdev->gram.error = 0;
	gdev->power.task = gram_usual_task;
	if (gram_is_showing(gdev)) {
		done = gram_update(gdev);
	} else {
		if (gdev->power.state != GRAM_OFF)
			done = gram_stop(gdev, awake);
		if (done && gdev->power.wanted)
			done = gram_start(gdev);
	}

	if (!done) {
		gram_failed(gdev);
		return;
	}

	gdev->power.failures = 0;
	if (gdev->power.state != GRAM_ON)
		return;
	if (gdev->gram.lost)
		gram_restart(gdev);
	else
		gram_heal_touch(&gdev->heal);
}

/* Have the backlight on exactly while the glass shows a picture. */
void gram_update_backlight(struct gram_device *gdev)
{
	bool on;

	guard(mutex)(&gdev->power.light_lock);

	scoped_guard(mutex, &gdev->lock)
		on = gram_is_showing(gdev);
	if (!gram_backlight_set(&gdev->backlight, on))
		return;

	scoped_guard(mutex, &gdev->lock)
		gram_retry_in(gdev, GRAM_BACKLIGHT_RETRY_MS);
}

static void gram_retry(struct work_struct *work)
{
	struct gram_device *gdev = container_of(work, struct gram_device, power.retry.work);

	mutex_lock(&gdev->lock);
	if (gdev->power.failures && !gdev->power.parked)
		gram_attempt(gdev);
	mutex_unlock(&gdev->lock);
	gram_update_backlight(gdev);
}

/* Do a slice of the background refresh if one is due, and say how long to sleep. */
static long gram_try_heal(struct gram_device *gdev)
{
	bool lost, settings;

	guard(mutex)(&gdev->lock);

	/* A recovery ends with a new frame, which calls for a new pass. */
	if (gdev->power.failures)
		gram_heal_stop(&gdev->heal);
	if (!gram_heal_is_due(&gdev->heal))
		return gram_heal_wait_us(&gdev->heal);

	settings = gdev->heal.phase == GRAM_HEAL_SETTINGS;
	lost = gram_heal_slice(gdev);
	if (!gram_finish(gdev)) {
		/* A repaint would not mend a register whose write was cut. */
		if (settings)
			gdev->power.state = GRAM_UNKNOWN;
		gram_heal_stop(&gdev->heal);
		gram_failed(gdev);
	} else if (lost) {
		dev_warn_ratelimited(gdev->gram.dev, "the chip has lost its state; restarting it\n");
		gram_restart(gdev);
	}
	return gram_heal_wait_us(&gdev->heal);
}

static void gram_heal_work(struct work_struct *work)
{
	struct gram_device *gdev = container_of(work, struct gram_device, heal.work.work);
	long us;

	while ((us = gram_try_heal(gdev)) >= 0)
		usleep_range(us, us + 100);
	gram_update_backlight(gdev);
}

/* Put the next image on the glass, or leave that to a recovery that is under way. */
void gram_show(struct gram_device *gdev)
{
	gdev->power.wanted = true;
	if (!gdev->power.failures)
		gram_attempt(gdev);
}

/* Send a setting now; a recovery that is under way sends it anyway. */
static void gram_send(struct gram_device *gdev, void (*set)(struct drm_gram *gram))
{
	if (gdev->power.failures || gdev->power.parked)
		return;

	set(&gdev->gram);
	if (gram_finish(gdev)) {
		if (gram_is_showing(gdev))
			gram_heal_touch(&gdev->heal);
		return;
	}

	if (gdev->power.state == GRAM_OFF)
		gdev->power.state = GRAM_UNKNOWN;
	gram_failed(gdev);
}

void gram_send_contrast(struct gram_device *gdev)
{
	if (gdev->power.state == GRAM_ON)
		gram_send(gdev, gdev->chip->funcs->set_contrast);
}

void gram_update_outputs(struct gram_device *gdev)
{
	guard(mutex)(&gdev->lock);
	gram_send(gdev, gdev->chip->funcs->set_outputs);
}

/* Turn the backlight off, and then the chip, or leave that to a recovery. */
void gram_hide(struct gram_device *gdev)
{
	scoped_guard(mutex, &gdev->lock) {
		gdev->power.wanted = false;
		gram_forget_picture(&gdev->frame);
		gram_heal_stop(&gdev->heal);
	}
	gram_update_backlight(gdev);

	guard(mutex)(&gdev->lock);
	if (!gdev->power.parked && !gdev->power.failures)
		gram_attempt(gdev);
}

/* Power everything off, and keep off the bus until gram_unpark(). */
void gram_park(struct gram_device *gdev)
{
	unsigned int tries;

	gram_hide(gdev);
	scoped_guard(mutex, &gdev->lock) {
		tries = gdev->power.parked ? 0 : GRAM_STOP_TRIES;
		gdev->power.parked = true;
		/* A client may have slipped another frame in. */
		gdev->power.wanted = false;
		gram_heal_stop(&gdev->heal);
		while (tries-- && gdev->power.state != GRAM_OFF)
			gram_attempt(gdev);
		gram_supplies_off(gdev);
	}
	cancel_delayed_work_sync(&gdev->heal.work);
	cancel_delayed_work_sync(&gdev->power.retry);
	gram_update_backlight(gdev);
}

/* Whether another user has switched the LCD supply on under a chip that does not scan */
static bool gram_is_exposed(struct gram_device *gdev)
{
	return gdev->power.state == GRAM_OFF && !gdev->gram.lcd_live && gram_drive_is_on(gdev);
}

static void gram_vci_work(struct work_struct *work)
{
	struct gram_device *gdev = container_of(work, struct gram_device, power.vci_work);

	guard(mutex)(&gdev->lock);

	if (gdev->power.parked || !gram_is_exposed(gdev))
		return;
	gdev->power.state = GRAM_UNKNOWN;
	gram_attempt(gdev);
}

/* This runs under the regulator's lock, which nests inside the device's. */
static int gram_vci_event(struct notifier_block *block, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_ENABLE)
		schedule_work(&container_of(block, struct gram_power, vci_watch)->vci_work);
	return NOTIFY_OK;
}

static int gram_watch_vci(struct gram_device *gdev)
{
	struct regulator *vci = gdev->supplies.regulators[GRAM_VCI];

	if (!vci || !gdev->chip->vci_drives_glass)
		return 0;

	gdev->power.vci_watch.notifier_call = gram_vci_event;
	return devm_work_autocancel(gdev->gram.dev, &gdev->power.vci_work, gram_vci_work) ?:
	       devm_regulator_register_notifier(vci, &gdev->power.vci_watch);
}

void gram_unpark(struct gram_device *gdev)
{
	guard(mutex)(&gdev->lock);

	gdev->power.parked = false;
	/* The outputs need their supplies and levels back. */
	if (gdev->power.has_outputs || gram_is_exposed(gdev))
		gdev->power.state = GRAM_UNKNOWN;
	gram_attempt(gdev);
}

int gram_power_init(struct gram_device *gdev)
{
	gdev->power.parked = true;
	gdev->power.task = gram_usual_task;
	INIT_DELAYED_WORK(&gdev->power.retry, gram_retry);
	gram_heal_init(gdev, gram_heal_work);

	return drmm_mutex_init(&gdev->drm, &gdev->lock) ?:
	       drmm_mutex_init(&gdev->drm, &gdev->power.light_lock) ?:
	       gram_backlight_init(&gdev->backlight, &gdev->gram) ?: gram_supplies_init(gdev);
}

static int gram_identify(struct gram_device *gdev)
{
	struct drm_gram *gram = &gdev->gram;
	int ret = 0;

	guard(mutex)(&gdev->lock);

	gram_wake(gdev);
	if (gdev->chip->funcs->identify)
		ret = gdev->chip->funcs->identify(gram);
	if (ret == -ENODATA) {
		if (gram->can_read && !gram->error)
			gram_explain_silence(gram);
		gram->can_read = false;
		ret = 0;
	}

	if (gram_finish(gdev) && !ret && gram_stop(gdev, true)) {
		gdev->power.parked = false;
		return 0;
	}

	ret = ret ?: dev_err_probe(gram->dev, gram->error, "cannot %s\n", gdev->power.task);
	gram_cut_off(gdev);
	gram_supplies_release(gdev);
	return ret;
}

static void gram_power_remove(void *data)
{
	struct gram_device *gdev = data;

	gram_park(gdev);
	scoped_guard(mutex, &gdev->lock)
		gram_supplies_release(gdev);
}

/* Check that the right chip is there and leave it off, whatever ran before. */
int gram_power_probe(struct gram_device *gdev)
{
	return gram_watch_vci(gdev) ?: gram_identify(gdev) ?:
	       devm_add_action_or_reset(gdev->gram.dev, gram_power_remove, gdev);
}
