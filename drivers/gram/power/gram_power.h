/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_POWER_H__
#define __GRAM_POWER_H__

#include "gram_state.h"

int gram_power_init(struct gram_power *power, struct gram_panel *panel, struct gram_frame *frame);
int gram_power_probe(struct gram_power *power);
void gram_power_raise(struct gram_power *power, enum gram_event event);
void gram_power_redrive(struct gram_power *power);
void gram_power_get(struct gram_power *power);
void gram_power_put(struct gram_power *power);
void gram_power_park(struct gram_power *power, enum gram_event event);

#endif
