/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_DEVICE_H__
#define __GRAM_DEVICE_H__

#include <linux/mutex.h>

#include <drm/drm_device.h>
#include <drm/drm_gram.h>

#include "base/gram_compat.h"
#include "bus/gram_bus.h"
#include "frame/gram_flush.h"
#include "kms/gram_fbdev.h"
#include "kms/gram_kms.h"
#include "kms/gram_vblank.h"
#include "power/gram_backlight.h"
#include "power/gram_heal.h"
#include "power/gram_power.h"
#include "power/gram_supply.h"

/**
 * struct gram_device - a display, as the helper sees it
 * @gram: what the controller driver sees
 * @chip: the controller
 * @defaults: what the driver chose where the node is silent, as properties
 * @drm: the DRM device
 * @kms: belongs to gram_kms.c
 * @fbdev: belongs to gram_fbdev.c
 * @vblank: belongs to gram_vblank.c
 * @lock: protects @gram and the members from here to @bus
 * @power: belongs to gram_power.c
 * @heal: belongs to gram_heal.c
 * @frame: belongs to gram_flush.c
 * @supplies: belongs to gram_supply.c
 * @buffer: scratch memory for the converter and the scroll search
 * @bus: the way to the chip
 * @backlight: belongs to gram_backlight.c
 *
 * Once the probe has filled a part in, only its owner changes it. Calls go down
 * this list and never up.
 */
struct gram_device {
	struct drm_gram gram;
	const struct drm_gram_chip *chip;
	char *defaults;
	struct drm_device drm;

	struct gram_kms kms;
	struct gram_fbdev fbdev;
	struct gram_vblank vblank;

	struct mutex lock; /* see above */
	struct gram_power power;
	struct gram_heal heal;
	struct gram_frame frame;
	struct gram_supplies supplies;
	u8 *buffer;
	struct gram_bus *bus;

	struct gram_backlight backlight;
};

static inline struct gram_device *to_gram_device(struct drm_gram *gram)
{
	return container_of(gram, struct gram_device, gram);
}

static inline struct gram_device *drm_to_gram_device(struct drm_device *drm)
{
	return container_of(drm, struct gram_device, drm);
}

#endif
