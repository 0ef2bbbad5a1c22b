// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight. Displays may share one, which is then on while any of them wants it.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/fb.h>

#include "../base/gram_panel.h"
#include "../props/gram_props.h"
#include "../props/gram_suppliers.h"
#include "gram_backlight.h"

#define GRAM_LIGHT_RETRY_MS	500
/* For its module to be loaded; after that, each picture still looks for it. */
#define GRAM_LIGHT_PATIENCE_MS	30000

/*
 * The backlight core counts the framebuffers that are unblanked, whichever display they
 * belong to, and puts the light out with the last. Newer kernels also count down for one
 * that they never counted up. So a lit display counts for more than all of them together.
 */
#define GRAM_LIGHT_USERS	(FB_MAX + 1)

/* The lock also protects each entry. It nests inside &gram_power.lock. */
static LIST_HEAD(gram_lights);
static DEFINE_MUTEX(gram_lights_lock);

static void gram_backlight_hold(struct gram_backlight *light, struct backlight_device *backlight)
{
	struct backlight_device *held = light->held;

	if (backlight) {
		get_device(&backlight->dev);
		scoped_guard(mutex, &backlight->ops_lock)
			backlight->use_count += GRAM_LIGHT_USERS;
	}
	if (held) {
		scoped_guard(mutex, &held->ops_lock)
			held->use_count = max(held->use_count - GRAM_LIGHT_USERS, 0);
		put_device(&held->dev);
	}
	light->held = backlight;
}

static bool gram_backlight_is_wanted(const struct device_node *node)
{
	const struct gram_backlight *light;

	list_for_each_entry(light, &gram_lights, entry)
		if (light->node == node && light->lit)
			return true;
	return false;
}

/* Looked up each time: one that hangs on the chip's outputs comes and goes with them. */
static int gram_backlight_switch(struct gram_backlight *light)
{
	struct backlight_device *backlight = of_find_backlight_by_node(light->node);
	int ret;

	gram_backlight_hold(light, light->lit ? backlight : NULL);
	if (!backlight)
		return -EPROBE_DEFER;

	/* The lock keeps its driver from leaving meanwhile. */
	mutex_lock(&backlight->ops_lock);
	if (gram_backlight_is_wanted(light->node))
		ret = backlight_enable(backlight);
	else
		ret = backlight_disable(backlight);
	mutex_unlock(&backlight->ops_lock);

	put_device(&backlight->dev);
	return ret;
}

/* Returns false if it is missing although it is wanted, and nothing will look for it again. */
static bool gram_backlight_try(struct gram_backlight *light)
{
	const int ret = gram_backlight_switch(light);
	const bool missing = ret == -EPROBE_DEFER;

	if (ret && ret != light->error && !missing)
		dev_err_ratelimited(light->dev, "cannot switch the backlight: %pe\n", ERR_PTR(ret));
	light->error = ret;

	if (missing && (!light->lit || ktime_after(ktime_get(), light->patience)))
		return !light->lit;
	if (ret)
		queue_delayed_work(system_long_wq, &light->retry,
				   msecs_to_jiffies(GRAM_LIGHT_RETRY_MS));
	return true;
}

static void gram_backlight_retry(struct work_struct *work)
{
	struct gram_backlight *light = container_of(work, struct gram_backlight, retry.work);

	guard(mutex)(&gram_lights_lock);

	if (light->error && !gram_backlight_try(light))
		dev_warn(light->dev, "backlight: %pOF has no driver, so the light stays off\n",
			 light->node);
}

/* Say whether this display wants the light. A failure is tried again in the background. */
void gram_backlight_set(struct gram_backlight *light, bool on)
{
	if (!light->node)
		return;

	guard(mutex)(&gram_lights_lock);

	if (on != light->lit)
		light->patience = ktime_add_ms(ktime_get(), GRAM_LIGHT_PATIENCE_MS);
	else if (!light->error)
		return;
	light->lit = on;
	gram_backlight_try(light);
}

/* Make no more attempts until the next gram_backlight_set(). */
void gram_backlight_rest(struct gram_backlight *light)
{
	cancel_delayed_work_sync(&light->retry);
}

/* The node of the GPIO chip that switches it, if there is one; put it. */
struct device_node *gram_backlight_gpio_node(const struct gram_backlight *light)
{
	return of_parse_phandle(light->node, "gpios", 0);
}

static void gram_backlight_remove(void *data)
{
	struct gram_backlight *light = data;

	scoped_guard(mutex, &gram_lights_lock)
		list_del(&light->entry);
	of_node_put(light->node);
}

int gram_backlight_init(struct gram_backlight *light, struct drm_gram *gram)
{
	light->dev = gram->dev;
	INIT_DELAYED_WORK(&light->retry, gram_backlight_retry);
	if (!gram_has(gram, "backlight"))
		return 0;

	/* An overlay's phandles have gone by the time that its devices are removed. */
	light->node = of_parse_phandle(dev_of_node(light->dev), "backlight", 0);
	if (!light->node) {
		drm_gram_refuse(gram, "backlight: cannot be used; name a backlight device");
		return 0;
	}

	scoped_guard(mutex, &gram_lights_lock)
		list_add(&light->entry, &gram_lights);
	return devm_add_action_or_reset(light->dev, gram_backlight_remove, light);
}

/*
 * Wait for the backlight, and switch it off unless another display has it on.
 *
 * One that is there before the chip's outputs does not need them, and can be linked to.
 * If the chip has outputs, any other may be waiting for those.
 */
int gram_backlight_probe(struct gram_backlight *light, struct drm_gram *gram)
{
	struct backlight_device *backlight;
	struct device_node *provider;

	if (!light->node)
		return 0;

	provider = gram_backlight_gpio_node(light);
	gram_link_node(gram, provider);
	backlight = provider == gram->dev->of_node ? NULL : of_find_backlight_by_node(light->node);
	of_node_put(provider);
	if (backlight) {
		gram_link(gram, backlight->dev.parent);
		put_device(&backlight->dev);
	}

	guard(mutex)(&gram_lights_lock);

	light->error = gram_backlight_switch(light);
	if (light->error && !(light->error == -EPROBE_DEFER && to_gram_panel(gram)->levels))
		gram_fail_probe(gram, light->error,
				"backlight: cannot be used; name a backlight device");
	return gram->error;
}
