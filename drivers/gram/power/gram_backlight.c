// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>

#include "../props/gram_names.h"
#include "../props/gram_props.h"
#include "gram_backlight.h"

/*
 * The backlight core counts the framebuffers that are unblanked, whichever display
 * they belong to, and puts the light out with the last. Count as one while lit.
 */
static void gram_backlight_hold(struct gram_backlight *light, struct backlight_device *backlight)
{
	if (light->held) {
		scoped_guard(mutex, &light->held->ops_lock)
			light->held->use_count--;
		put_device(&light->held->dev);
	}

	light->held = backlight;
	if (backlight) {
		get_device(&backlight->dev);
		scoped_guard(mutex, &backlight->ops_lock)
			backlight->use_count++;
	}
}

/* Looked up each time: one that hangs on the chip's outputs comes and goes with them. */
static int gram_backlight_switch(struct gram_backlight *light, bool on)
{
	struct backlight_device *backlight;
	int ret;

	if (!light->node)
		return device_property_present(light->dev, "backlight") ? -EINVAL : 0;

	backlight = of_find_backlight_by_node(light->node);
	gram_backlight_hold(light, on ? backlight : NULL);
	if (!backlight)
		return -EPROBE_DEFER;

	ret = on ? backlight_enable(backlight) : backlight_disable(backlight);
	put_device(&backlight->dev);
	return ret;
}

/* Switch it unless it is so already. After an error, the caller should try again later. */
int gram_backlight_set(struct gram_backlight *light, bool on)
{
	int ret;

	if (on == light->lit && !light->error)
		return 0;

	ret = gram_backlight_switch(light, on);
	if (ret && ret != light->error && ret != -EPROBE_DEFER)
		dev_err_ratelimited(light->dev, "cannot switch the backlight: %pe\n", ERR_PTR(ret));
	light->lit = on;
	light->error = ret;
	return ret;
}

static void gram_put_node(void *node)
{
	of_node_put(node);
}

int gram_backlight_init(struct gram_backlight *light, struct drm_gram *gram)
{
	light->dev = gram->dev;
	gram_note_name(gram, "backlight");
	/* An overlay's phandles have gone by the time that its devices are removed. */
	light->node = of_parse_phandle(dev_of_node(light->dev), "backlight", 0);

	return devm_add_action_or_reset(light->dev, gram_put_node, light->node);
}

/* Wait for the backlight, and switch it off. */
int gram_backlight_probe(struct gram_backlight *light, struct drm_gram *gram, bool may_be_late)
{
	int ret = gram_backlight_switch(light, false);

	if (ret && !(ret == -EPROBE_DEFER && may_be_late))
		gram_fail_probe(gram, ret, "backlight: cannot be used; name a backlight device");
	return gram->error;
}
