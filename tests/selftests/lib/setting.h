/* SPDX-License-Identifier: GPL-2.0 */
/* Checks that each controller's table of device-tree settings goes through */
#ifndef SELFTEST_SETTING_H
#define SELFTEST_SETTING_H

#include "draw/kms.h"

#define ON_PANEL(properties)	"&panel { " properties " };"
#define ON_CHIP(properties)	"&chip { " properties " };"
#define SUPPLY(label, uv)	"&" #label " { regulator-min-microvolt = <" #uv ">;" \
				"regulator-max-microvolt = <" #uv ">; };"
#define SUPPLIES(uv)		"&vcc { regulator-min-microvolt = <" #uv ">;" \
				"regulator-max-microvolt = <" #uv ">; };" SUPPLY(vci, uv)
/* The chip stays powered, and the driver cannot learn the voltage. */
#define UNKNOWN_SUPPLIES	"&vcc { regulator-always-on; }; &vci { regulator-always-on; };" \
				ON_PANEL("/delete-property/ vcc-supply;" \
					 "/delete-property/ vci-supply;")
#define CLOCK(hz)		"&panel { clock-frequency = <" #hz ">; };" \
				"&chip { clock-frequency = <" #hz ">; };"
#define UNKNOWN_CLOCK		"&panel { /delete-property/ clock-frequency; };" \
				"&chip { /delete-property/ clock-frequency; };"
#define TIMING(w, h, x, y)	ON_PANEL("panel-timing { hactive = <" #w ">; vactive = <" #h ">;" \
					 "hback-porch = <" #x ">; vback-porch = <" #y ">; };")
#define GLASS(w, h, x, y)	"&chip { sim,segments = <" #x " " #w ">;" \
				"sim,commons = <" #y " " #h ">; };" TIMING(w, h, x, y)
/* Narrow glass is quick to draw. */
#define LINES(count)		GLASS(8, count, 0, 0)

#define NO_RESET	"/include/ \"no-reset.dtsi\"\n"
#define WRITE_ONLY	"/include/ \"write-only.dtsi\"\n"

#define NO_WARNING	""

struct setting {
	const char *dts;
	const char *outcome;
	const char *warning;	/* part of the only one; NO_WARNING; NULL if it does not matter */
};

/*
 * Whether each "key=value" in @facts holds. A key is one of the chip's "state",
 * "max_contrast" ("none" if the file is absent), or the mode's "vrefresh" or "size".
 */
bool setting_facts(const struct panel *panel, const char *facts);

/*
 * Whether @board with @setting, blanked once, shows a picture and a change to it,
 * has the facts in its outcome and the chip's frame rate in its mode, and breaks no
 * rule at either end of the contrasts that sysfs accepts.
 */
bool setting_works(const char *board, const struct setting *setting);

/* Whether the probe fails, before any supply or byte, with one line that holds the outcome */
bool setting_is_refused(const char *board, const struct setting *setting);

/* A test that each element of @settings passes @check, which is one of those two */
#define TEST_SETTINGS(name, check, board, settings)			\
	TEST(name)							\
	{								\
		MAY_SKIP();						\
		for (size_t i = 0; i < ARRAY_SIZE(settings); i++)	\
			EXPECT_TRUE(check(board, (settings) + i));	\
	}

/* A part to invert, the bytes that this takes, and any facts that then hold */
struct step {
	unsigned int x, y, width, height, bytes;
	const char *facts;
};

/* Whether @board with @dts goes through @steps, which end with an empty one */
bool setting_addresses(const char *board, const char *dts, const struct step *steps);

/*
 * Fail each transfer of the power-on in turn, or with @off_facts of the power-off.
 * Returns their number if it always got to @fb on the glass, or to those facts; else 0.
 */
unsigned int setting_order_survives(const struct panel *panel, const struct fb *fb,
				    const char *off_facts);

/* Whether @fb, scrolled both ways through the whole RAM, shows for at most @bytes a step */
bool setting_scrolls(const struct panel *panel, const struct fb *fb, unsigned int bytes);

/*
 * Whether @fb is shown again, with no rule broken, when a change of contrast
 * between @a and @b fails at each of its operations and bytes in turn
 */
bool setting_survives_cuts(const struct panel *panel, const struct fb *fb, unsigned int a,
			   unsigned int b);

#endif
