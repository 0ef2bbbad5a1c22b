// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>

#include <drm/drm_managed.h>

#include "gram_device.h"
#include "gram_props.h"

#define GRAM_BACKLIGHT_RETRY_MS	500

/* Looked up each time: one that hangs on the chip's outputs comes and goes with them. */
static int gram_switch_backlight(struct gram_device *gdev, bool on)
{
	struct backlight_device *backlight;
	int ret;

	if (!gdev->backlight)
		return device_property_present(gdev->gram.dev, "backlight") ? -EINVAL : 0;

	backlight = of_find_backlight_by_node(gdev->backlight);
	if (!backlight)
		return -EPROBE_DEFER;

	ret = on ? backlight_enable(backlight) : backlight_disable(backlight);
	put_device(&backlight->dev);
	return ret;
}

/* Have the backlight on exactly while the glass shows a picture. */
void gram_update_backlight(struct gram_device *gdev)
{
	bool on;
	int ret;

	guard(mutex)(&gdev->light_lock);

	scoped_guard(mutex, &gdev->lock)
		on = gram_is_showing(gdev);
	if (on == gdev->lit && !gdev->light_error)
		return;

	ret = gram_switch_backlight(gdev, on);
	if (ret && ret != gdev->light_error && ret != -EPROBE_DEFER)
		dev_err_ratelimited(gdev->gram.dev, "cannot switch the backlight: %pe\n",
				    ERR_PTR(ret));
	gdev->lit = on;
	gdev->light_error = ret;
	if (!ret)
		return;

	scoped_guard(mutex, &gdev->lock)
		gram_retry_in(gdev, GRAM_BACKLIGHT_RETRY_MS);
}

static void gram_put_node(void *node)
{
	of_node_put(node);
}

int gram_backlight_init(struct gram_device *gdev)
{
	struct device *dev = gdev->gram.dev;

	/* An overlay's phandles have gone by the time that its devices are removed. */
	gdev->backlight = of_parse_phandle(dev_of_node(dev), "backlight", 0);

	return devm_add_action_or_reset(dev, gram_put_node, gdev->backlight) ?:
	       drmm_mutex_init(&gdev->drm, &gdev->light_lock);
}

/* Wait for the backlight, and switch it off. */
int gram_backlight_probe(struct gram_device *gdev)
{
	struct drm_gram *gram = &gdev->gram;
	int ret;

	ret = gram_switch_backlight(gdev, false);
	if (ret && !(ret == -EPROBE_DEFER && gdev->has_outputs))
		gram_fail_probe(gram, ret, "backlight: cannot be used; name a backlight device");
	return gram->error;
}
