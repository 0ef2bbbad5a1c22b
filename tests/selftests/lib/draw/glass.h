/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the glass should show, worked out a pixel at a time and with nothing from
 * the drivers, against what the simulated chip does show. A picture is a canvas
 * of the mode's size; for a larger framebuffer, take a canvas_view().
 */
#ifndef SELFTEST_GLASS_H
#define SELFTEST_GLASS_H

#include "kms.h"

/* The simulator's "glass" or "lit"; free its data. Skips the test on a real board. */
struct canvas glass_read(const struct panel *panel, const char *name);
/* @picture in the panel's format, rotation and present dither; free its data. */
struct canvas glass_expected(const struct panel *panel, const struct canvas *picture);
/* Whether every dot has the same level in both; prints where they differ if not. */
bool glass_equal(const struct panel *panel, const struct canvas *seen,
		 const struct canvas *expected);
/* Whether the glass shows @picture, whatever rules were broken; prints nothing. */
bool glass_matches(const struct panel *panel, const struct canvas *picture);

/*
 * Whether the glass shows @picture and no rule has been broken. On a real board
 * this pauses for whoever is watching, and is true.
 */
bool glass_shows(const struct panel *panel, const struct canvas *picture);
/* The same, within @ms */
bool glass_becomes(const struct panel *panel, const struct canvas *picture, unsigned int ms);
/* Draw noise in a part of @fb, report it by DIRTYFB, and check the whole glass. */
bool glass_follows(const struct panel *panel, const struct fb *fb, unsigned int x, unsigned int y,
		   unsigned int width, unsigned int height);
/* Report all of @fb, and return the bytes that cross the bus. Wrong glass ends the test. */
uint64_t glass_cost(const struct panel *panel, const struct fb *fb);
/* Whether all dots are alike, as on a panel that is off */
bool glass_is_blank(const struct panel *panel);

#endif
