// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: shows NODE CHIP FILE...
 *
 * Wait until simulated chip number CHIP, which the display at NODE drives, has
 * shown each PPM file in turn. For pictures that another program draws.
 */

#include <stdlib.h>

#include "lib/draw/glass.h"

#define POLL_MS		25
#define PATIENCE_MS	10000

static void await(const struct panel *panel, const char *name)
{
	struct canvas picture = canvas_load(".", name);
	struct canvas expected = glass_expected(panel, &picture);

	for (unsigned int ms = 0; ms < PATIENCE_MS; ms += POLL_MS) {
		struct canvas seen = glass_read(panel, "glass");
		bool equal = glass_equal(panel, &seen, &expected);

		free(seen.data);
		if (equal)
			return;
		sleep_ms(POLL_MS);
	}
	fail("the glass never showed %s", name);
}

int main(int argc, char **argv)
{
	struct panel panel;

	if (argc < 4)
		fail("usage: shows NODE CHIP FILE...");
	panel_attach(&panel, argv[1], atoi(argv[2]));
	for (int i = 3; i < argc; i++)
		await(&panel, argv[i]);
	return !sim_clean(&panel);
}
