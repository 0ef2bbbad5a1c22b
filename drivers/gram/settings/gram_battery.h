/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_BATTERY_H__
#define __GRAM_BATTERY_H__

struct attribute_group;
struct gram_power;

extern const struct attribute_group gram_battery_group;

void gram_battery_init(struct gram_power *power);

#endif
