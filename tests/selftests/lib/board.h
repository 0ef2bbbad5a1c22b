/* SPDX-License-Identifier: GPL-2.0 */
/* Simulated boards, applied and removed at run time */
#ifndef SELFTEST_BOARD_H
#define SELFTEST_BOARD_H

#include "util.h"
#include "wiring.h"

#define SIM_ROOT	"/sys/kernel/debug/gram-sim"
#define TRACING		"/sys/kernel/tracing"

/* Whether boards can come and go: in User-Mode Linux, but not on a stock kernel */
bool board_can_change(void);

/*
 * For tests to which the wiring matters little or not at all: whether it is its chip's
 * usual one, or that or its 8-bit 8080. Any is with ALL_WIRINGS=1, and on a fixed board.
 */
bool wiring_is_usual(const struct wiring *wiring);
bool wiring_is_sample(const struct wiring *wiring);

/*
 * Replace the board with @name from tests/boards, changed by @dts, which may be
 * NULL. @dts does not go through cpp: use numbers for GPIO flags, and
 * /include/ "touch.dtsi" for a file. The probe has run when this returns, unless
 * it was deferred; it may have failed.
 */
void board_apply(const char *name, const char *dts);
/* Apply a further overlay, which may use the board's labels. */
void board_amend(const char *dts);
void board_remove(void);
/* An overlay's blob, to be freed. A mistake ends the test, with dtc's message. */
char *dtc_compile(const char *source, const char *directory, size_t *size);

/* @dts for glass of this size, bonded to the outputs from @x and @y on */
char *board_glass(const char *name, unsigned int width, unsigned int height,
		  unsigned int x, unsigned int y);
/* @dts for @format (NULL: the default) on glass of 40x32, which keeps a test quick */
char *board_small(const char *name, const char *format);
/* @dts for glass of the full width, and no more than 16384 dots */
char *board_medium(const char *name);
/* @dts, which may be NULL, on glass of 8x16, for tests that power on many times */
char *board_tiny(const char *name, const char *dts);
/* @dts that sets the supply with this label */
char *board_supply(const char *label, unsigned int microvolts);
/* @dts for a Vcc that is always on; a chip whose Vci must come first has that from the start. */
const char *board_steady_vcc(const char *name);
/* The prefix of the properties of this board's chip, such as "hit" */
const char *board_vendor(const char *name);

#endif
