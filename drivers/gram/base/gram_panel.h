/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PANEL_H__
#define __GRAM_PANEL_H__

#include <linux/container_of.h>
#include <linux/mutex.h>

#include <drm/drm_gram.h>

struct gram_bus;
struct gram_image;

/**
 * struct gram_panel - what a controller's calls into the helper need to find
 * @gram: what the controller driver sees
 * @lock: protects @gram, @bus and the chip; see &struct gram_power for its place
 * @bus: the way to the chip
 * @image: the pixels that the chip is to get
 * @levels: of the chip's general-purpose outputs; NULL unless they are in use
 * @num_outputs: bits in @levels
 * @defaults: what the driver chose where the node is silent, as properties
 */
struct gram_panel {
	struct drm_gram gram;
	struct mutex lock; /* see above */
	struct gram_bus *bus;
	const struct gram_image *image;
	unsigned long *levels;
	unsigned int num_outputs;
	char *defaults;
};

static inline struct gram_panel *to_gram_panel(struct drm_gram *gram)
{
	return container_of(gram, struct gram_panel, gram);
}

/* The fastest column that holds at this supply; the slowest if that is unknown. */
static inline const struct drm_gram_timing *
gram_find_timing(const struct drm_gram_chip *chip, enum drm_gram_interface interface, u32 vcc_uv)
{
	const struct drm_gram_timing *timing, *found = NULL;

	for (timing = chip->timings; timing < chip->timings + chip->num_timings; timing++)
		if (timing->interface == interface && (!found || timing->min_uv <= vcc_uv))
			found = timing;
	return found;
}

#endif
