/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PROPS_H__
#define __GRAM_PROPS_H__

#include <linux/property.h>

#include "gram_names.h"

void gram_vendor_name(char text[GRAM_NAME_SIZE], const struct drm_gram_driver *driver,
		      const char *name);
__printf(3, 4) void gram_fail_probe(struct drm_gram *gram, int error, const char *fmt, ...);
bool gram_has(struct drm_gram *gram, const char *name);

#endif
