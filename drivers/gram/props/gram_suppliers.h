/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SUPPLIERS_H__
#define __GRAM_SUPPLIERS_H__

#include <linux/gpio/consumer.h>

#include <drm/drm_gram.h>

struct regulator;

void gram_link(struct drm_gram *gram, struct device *supplier);
void gram_link_node(struct drm_gram *gram, struct device_node *node);
struct regulator *gram_get_regulator(struct drm_gram *gram, const char *property);

const char *gram_rs_name(struct drm_gram *gram);
unsigned int gram_count_gpios(struct drm_gram *gram, const char *name);
void gram_get_gpios(struct drm_gram *gram, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **lines, unsigned int count);
struct gpio_desc *gram_get_gpio(struct drm_gram *gram, const char *name, enum gpiod_flags flags);

#endif
