/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SUPPLY_H__
#define __GRAM_SUPPLY_H__

#include <linux/types.h>

struct drm_gram;
struct gpio_desc;
struct regulator;

enum gram_supply {
	GRAM_VCC,
	GRAM_VCI,
	GRAM_NUM_SUPPLIES,
};

/**
 * struct gram_supplies - the chip's supplies and its reset line
 * @gram: the display
 * @reset: the reset line, or NULL
 * @regulators: each may be NULL
 * @count: how many of them have been switched on
 * @running: those that the logic needs are on, and the chip has come out of reset
 * @stays_on: an LCD supply has been seen on without this display wanting it
 * @left_on: they are to outlast the driver, as the system is going down
 * @switching: a regulator is being called, for which &gram_panel.lock has been let go
 */
struct gram_supplies {
	struct drm_gram *gram;
	struct gpio_desc *reset;
	struct regulator *regulators[GRAM_NUM_SUPPLIES];
	unsigned int count;
	bool running;
	bool stays_on;
	bool left_on;
	bool switching;
};

int gram_supplies_init(struct gram_supplies *supplies, struct drm_gram *gram);

/* These need the display's locks. */
const char *gram_supplies_on(struct gram_supplies *supplies);
void gram_supplies_off(struct gram_supplies *supplies);
void gram_supplies_release(struct gram_supplies *supplies);
bool gram_supplies_cut(struct gram_supplies *supplies);
const char *gram_drive_on(struct gram_supplies *supplies);
void gram_drive_off(struct gram_supplies *supplies);
bool gram_drive_is_on(struct gram_supplies *supplies);

#endif
