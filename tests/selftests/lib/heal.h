/* SPDX-License-Identifier: GPL-2.0 */
/* What the background refresh promises for faults that report nothing */
#ifndef SELFTEST_HEAL_H
#define SELFTEST_HEAL_H

#include "draw/glass.h"

#define HEAL_MS		15000

/* Whether the driver can read this panel's chip, by its wiring and the datasheet */
bool heal_can_read(const struct panel *panel);

/* The chip's settings, to hold a later state against; free it. */
char *heal_settings(const struct panel *panel);

/*
 * Wait until a pass or a restart has ended with @settings and @picture on the chip.
 * Returns the time in ms, or -1 after HEAL_MS. Broken rules are not looked at.
 */
int heal_wait(const struct panel *panel, const char *settings, const struct canvas *picture);

/* Whether the chip differs from @settings in one that its page says does not heal */
bool heal_is_excused(const struct panel *panel, const char *settings);

/* How often the driver wakes up in the next @ms. It empties the trace. */
unsigned int driver_wake_ups(unsigned int ms);

#endif
