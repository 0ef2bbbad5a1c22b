/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_BACKLIGHT_H__
#define __GRAM_BACKLIGHT_H__

#include <linux/types.h>

struct backlight_device;
struct device;
struct device_node;
struct drm_gram;

/**
 * struct gram_backlight - a display's backlight
 * @dev: the display
 * @node: the backlight's node, or NULL
 * @held: the backlight, while this display counts among its users
 * @lit: it is meant to be on
 * @error: why it could not be switched, or 0
 */
struct gram_backlight {
	struct device *dev;
	struct device_node *node;
	struct backlight_device *held;
	bool lit;
	int error;
};

int gram_backlight_init(struct gram_backlight *light, struct drm_gram *gram);
int gram_backlight_probe(struct gram_backlight *light, struct drm_gram *gram, bool may_be_late);
int gram_backlight_set(struct gram_backlight *light, bool on);

#endif
