// SPDX-License-Identifier: GPL-2.0
/*
 * An overlay that brings the panels, their supplies and their light, in any order.
 * It only enables their nodes, so the simulated chips stay to be judged.
 */

#include <errno.h>
#include <string.h>

#include "race.h"

static const char * const labels[] = { "panel", "vcc", "vci", "backlight", "panel1", "vcc1" };

#define NUM_LABELS	(sizeof(labels) / sizeof(*labels))

/*
 * Starting from the root, as real overlays do. If the node itself is a fragment's target,
 * fw_devlink_refresh_fwnode() warns when it finds its driver half bound or half unbound.
 */
static char *fragment(char *path, const char *status)
{
	char *dts = text("status = \"%s\";", status), *slash;

	for (; (slash = strrchr(path, '/')); *slash = 0)
		dts = text("%s { %s };", slash + 1, dts);
	return text("&{/} { %s };\n", dts);
}

/* The devices come in the order of the overlay, and go in the reverse. */
static void apply(struct actor *a, const char *status)
{
	const char *left[NUM_LABELS], *dts = "";

	memcpy(left, labels, sizeof(left));
	for (unsigned int i = NUM_LABELS; i--;) {
		const unsigned int place = pick(a, 0, i);
		const char *label = left[place];

		left[place] = left[i];
		if (file_exists(SYMBOLS, label))
			dts = text("%s%s", dts, fragment(file_read(SYMBOLS, label, NULL), status));
	}
	board_amend(dts);
}

bool overlay_is_possible(void)
{
	return file_exists(SIM_ROOT, "apply");
}

/* Take the devices from the board, and give them to the overlay. */
void overlay_begin(struct actor *a)
{
	apply(a, "disabled");
	apply(a, "okay");
}

void overlay_end(void)
{
	file_write(SIM_ROOT, "remove", "last");
	file_write(SIM_ROOT, "remove", "last");
}

int do_overlay(struct actor *a, struct target *t)
{
	struct race *race = a->race;

	if (pthread_mutex_trylock(&race->overlay_lock))
		return -EBUSY;
	race->unbound = true;
	if (one_in(a, 2))
		signal_soon(a);
	file_write(SIM_ROOT, "remove", "last");
	dawdle(a);
	apply(a, "okay");
	pthread_mutex_unlock(&race->overlay_lock);

	meanwhile(a, t);
	return 0;
}
