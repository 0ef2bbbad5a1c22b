/* SPDX-License-Identifier: GPL-2.0 */
/* What every model is held to. Its own test has the figures, as arrays of these or of rigs. */
#ifndef GRAM_SIM_COMMON_H
#define GRAM_SIM_COMMON_H

#include "rig.h"

/* Limits in ns, on this bus and at this Vcc */
struct sim_limits {
	enum sim_bus bus;
	u32 vcc_uv;
	u32 write_cycle, read_cycle, read_pulse, reset;
};

void sim_expect_limits(struct kunit *test, const char *model, const struct sim_limits *limits,
		       size_t count);

/* init() turns each of these down. */
void sim_expect_refused(struct kunit *test, const struct sim_rig *rigs, size_t count);

/* No traffic hurts the model. Each rig gets a small glass, and may have one property. */
void sim_expect_takes_garbage(struct kunit *test, const struct sim_rig *rigs, size_t count);

#endif
