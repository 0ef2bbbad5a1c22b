/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_BACKLIGHT_H__
#define __GRAM_BACKLIGHT_H__

#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/workqueue.h>

struct backlight_device;
struct device;
struct device_node;
struct drm_gram;

/**
 * struct gram_backlight - a display's share in a backlight
 * @dev: the display
 * @node: the backlight's node, or NULL
 * @entry: in the list of all displays that have one
 * @held: the backlight, while this display counts among its users
 * @lit: this display wants it on
 * @error: why it could not be switched, or 0
 * @patience: until when to look for one that is not there
 * @retry: tries again after @error
 */
struct gram_backlight {
	struct device *dev;
	struct device_node *node;
	struct list_head entry;
	struct backlight_device *held;
	bool lit;
	int error;
	ktime_t patience;
	struct delayed_work retry;
};

int gram_backlight_init(struct gram_backlight *light, struct drm_gram *gram);
int gram_backlight_probe(struct gram_backlight *light, struct drm_gram *gram);
struct device_node *gram_backlight_gpio_node(const struct gram_backlight *light);
void gram_backlight_set(struct gram_backlight *light, bool on);
void gram_backlight_rest(struct gram_backlight *light);

#endif
