/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SUPPLY_H__
#define __GRAM_SUPPLY_H__

#include <linux/types.h>

struct gpio_desc;
struct gram_device;
struct regulator;

enum gram_supply {
	GRAM_VCC,
	GRAM_VCI,
	GRAM_NUM_SUPPLIES,
};

/**
 * struct gram_supplies - the chip's supplies and its reset line
 * @reset: the reset line, or NULL
 * @regulators: each may be NULL
 * @count: how many of them have been switched on
 * @running: those that the logic needs are on, and the chip has come out of reset
 * @stays_on: an LCD supply has been seen on without this display wanting it
 */
struct gram_supplies {
	struct gpio_desc *reset;
	struct regulator *regulators[GRAM_NUM_SUPPLIES];
	unsigned int count;
	bool running;
	bool stays_on;
};

int gram_supplies_init(struct gram_device *gdev);

/* These need the lock. */
const char *gram_supplies_on(struct gram_device *gdev);
void gram_supplies_off(struct gram_device *gdev);
void gram_supplies_release(struct gram_device *gdev);
bool gram_supplies_cut(struct gram_device *gdev);
const char *gram_drive_on(struct gram_device *gdev);
void gram_drive_off(struct gram_device *gdev);
bool gram_drive_is_on(struct gram_device *gdev);

#endif
