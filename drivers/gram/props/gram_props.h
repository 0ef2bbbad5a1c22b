/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PROPS_H__
#define __GRAM_PROPS_H__

#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include <drm/drm_gram.h>

#define GRAM_NAME_SIZE	48

void gram_vendor_name(char text[GRAM_NAME_SIZE], const struct drm_gram_driver *driver,
		      const char *name);
__printf(3, 4) void gram_fail_probe(struct drm_gram *gram, int error, const char *fmt, ...);
bool gram_has(struct drm_gram *gram, const char *name);
const char *gram_rs_name(struct drm_gram *gram);
unsigned int gram_count_gpios(struct drm_gram *gram, const char *name);
void gram_get_gpios(struct drm_gram *gram, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **lines, unsigned int count);
struct gpio_desc *gram_get_gpio(struct drm_gram *gram, const char *name, enum gpiod_flags flags);

#endif
