// SPDX-License-Identifier: GPL-2.0
/*
 * The owner of the workers and the notifier that raise the state machine's events.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>

#include "../base/gram_compat.h"
#include "../frame/gram_flush.h"
#include "gram_outputs.h"
#include "gram_power.h"

void gram_power_raise(struct gram_power *power, enum gram_event event)
{
	guard(gram_power)(power);
	gram_power_step(power, event);
}

/* &drm_gram.area or &drm_gram.eight_colors has been set. This needs the display's locks. */
void gram_power_redrive(struct gram_power *power)
{
	const bool lit = gram_is_lit(power->state);

	if (lit)
		gram_power_step(power, GRAM_DOZE);
	gram_power_step(power, GRAM_DRIVE);
	if (lit)
		gram_power_step(power, GRAM_PICTURE);
}

/* The CRTC has been turned on, and so the device is in use. */
void gram_power_get(struct gram_power *power)
{
	power->in_use = true;
	pm_runtime_get_sync(power->seq.panel->gram.dev);
}

/* The CRTC has been turned off. Without a delay, the chip is off when this returns. */
void gram_power_put(struct gram_power *power)
{
	struct drm_gram *gram = &power->seq.panel->gram;
	const bool doze = gram->chip->funcs->display_off && gram_autosuspend_delay(gram->dev);

	if (!power->in_use)
		return;
	power->in_use = false;

	scoped_guard(gram_power, power) {
		gram_forget_picture(power->seq.frame);
		gram_power_step(power, doze ? GRAM_DOZE : GRAM_BLANK);
	}
	pm_runtime_mark_last_busy(gram->dev);
	pm_runtime_put_autosuspend(gram->dev);
}

/* Raise a suspend, a shutdown or %GRAM_REMOVE, and stop every worker. */
void gram_power_park(struct gram_power *power, enum gram_event event)
{
	gram_power_raise(power, event);

	cancel_delayed_work_sync(&power->heal.work);
	cancel_delayed_work_sync(&power->retry);
	cancel_work_sync(&power->vci_work);
	gram_backlight_rest(&power->backlight);
}
EXPORT_SYMBOL_IF_KUNIT(gram_power_park);

static void gram_retry_work(struct work_struct *work)
{
	gram_power_raise(container_of(work, struct gram_power, retry.work), GRAM_RETRY);
}

/* Do a slice of the background refresh if one is due, and say how long to sleep. */
static long gram_try_heal(struct gram_power *power)
{
	guard(gram_power)(power);

	/* A recovery ends with a new frame, which calls for a new pass. */
	if (power->state == GRAM_REPAIRING)
		gram_heal_stop(&power->heal);
	if (gram_heal_is_due(&power->heal))
		gram_power_step(power, GRAM_REFRESH);
	return gram_heal_wait_us(&power->heal);
}

static void gram_heal_work(struct work_struct *work)
{
	struct gram_power *power = container_of(work, struct gram_power, heal.work.work);
	long us;

	while ((us = gram_try_heal(power)) >= 0)
		usleep_range(us, us + 100);
}

static void gram_vci_work(struct work_struct *work)
{
	gram_power_raise(container_of(work, struct gram_power, vci_work), GRAM_LCD_SUPPLY);
}

/* This runs under the regulator's lock, which nests inside &gram_power.lock. */
static int gram_vci_event(struct notifier_block *block, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_ENABLE)
		schedule_work(&container_of(block, struct gram_power, vci_watch)->vci_work);
	return NOTIFY_OK;
}

static int gram_watch_vci(struct gram_power *power)
{
	struct regulator *vci = power->seq.supplies.regulators[GRAM_VCI];

	if (!vci || !power->seq.panel->gram.chip->vci_drives_glass)
		return 0;

	power->vci_watch.notifier_call = gram_vci_event;
	return devm_regulator_register_notifier(vci, &power->vci_watch);
}

/* Read the node, and get the supplies. Nothing is switched on yet. */
int gram_power_init(struct gram_power *power, struct gram_panel *panel, struct gram_frame *frame)
{
	mutex_init(&power->lock);
	mutex_init(&panel->lock);
	power->seq.panel = panel;
	power->seq.frame = frame;
	INIT_DELAYED_WORK(&power->retry, gram_retry_work);
	INIT_WORK(&power->vci_work, gram_vci_work);
	gram_heal_init(&power->heal, &panel->gram, frame, gram_heal_work);

	return gram_backlight_init(&power->backlight, &panel->gram) ?:
	       gram_supplies_init(&power->seq.supplies, &panel->gram);
}
EXPORT_SYMBOL_IF_KUNIT(gram_power_init);

static void gram_power_remove(void *power)
{
	gram_power_park(power, GRAM_REMOVE);
}

/* Identify the chip and leave it off. Only then may others have its outputs. */
int gram_power_probe(struct gram_power *power)
{
	struct device *dev = power->seq.panel->gram.dev;
	int ret;

	/* In this order, the notifier has gone when the workers are stopped for good. */
	ret = devm_add_action_or_reset(dev, gram_power_remove, power) ?: gram_watch_vci(power);
	if (ret)
		return ret;

	gram_power_lock(power);
	ret = gram_identify(&power->seq);
	if (!ret)
		gram_power_step(power, GRAM_IDENTIFIED);
	gram_power_unlock(power);
	if (ret)
		return ret;

	ret = devm_pm_runtime_enable(dev);
	if (ret)
		return ret;
	pm_runtime_use_autosuspend(dev);

	return gram_outputs_publish(power);
}
