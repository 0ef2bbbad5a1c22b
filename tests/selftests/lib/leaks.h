/* SPDX-License-Identifier: GPL-2.0 */
/* What a driver that has gone may have left behind */
#ifndef SELFTEST_LEAKS_H
#define SELFTEST_LEAKS_H

#include "panel.h"

/* A device and its driver, in sysfs */
struct binding {
	char *driver, *device;
};

struct binding binding_of(const char *device);
void binding_release(const struct binding *binding);
/* Returns 0 or -errno. */
int binding_probe(const struct binding *binding);

/*
 * Whether, with the driver gone, no card, GPIO line or supply is held and chip 0
 * is dark and without power
 */
bool nothing_is_held(void);
/* Whether kmemleak finds nothing new; prints what it does find. Skips without kmemleak. */
bool no_memory_leaked(void);

/* Goes last in a file. A plain TEST() would run before the tables. */
#define TEST_NO_LEAKS()							\
	static const char * const after[] = { "all" };			\
	TEST_EACH(after, no_leaks)					\
	{								\
		EXPECT_TRUE(no_memory_leaked());			\
	}

#endif
