/* SPDX-License-Identifier: GPL-2.0 */
/* Seeded numbers, the same in every run */
#ifndef __GRAM_TEST_RANDOM_H__
#define __GRAM_TEST_RANDOM_H__

#include <linux/prandom.h>

/* From @low to @high, both included */
static inline int between(struct rnd_state *rnd, int low, int high)
{
	return low + prandom_u32_state(rnd) % (high - low + 1);
}

#endif
