/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_OUTPUTS_H__
#define __GRAM_OUTPUTS_H__

struct gram_power;

int gram_outputs_publish(struct gram_power *power);

#endif
