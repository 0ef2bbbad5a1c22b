// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: keep_drawing drm|fbdev
 *
 * Return once every panel shows a picture, and leave clients drawing on them.
 * Chip 0 gets the kind that is named, and a second chip the other.
 */

#include <string.h>
#include <unistd.h>

#include "lib/board.h"
#include "lib/clients.h"

static void start(const char *node, unsigned int index, bool drm)
{
	struct clients *clients = zalloc(sizeof(*clients));
	struct panel *panel = zalloc(sizeof(*panel));

	panel_attach(panel, node, index);
	clients_start(clients, panel, drm ? CLIENTS_ALL : CLIENT_FBDEV | CLIENT_SYSFS, index);
	while (strcmp(sim_state(panel, "display"), "on"))
		sleep_ms(100);
}

int main(int argc, char **argv)
{
	bool drm, second = file_exists(SIM_ROOT, "1");
	int ready[2];
	char byte;

	if (argc != 2 || (strcmp(argv[1], "drm") && strcmp(argv[1], "fbdev")))
		fail("usage: keep_drawing drm|fbdev");
	drm = !strcmp(argv[1], "drm");

	must(pipe(ready), "pipe");
	if (must(fork(), "fork")) {
		close(ready[1]);
		return read(ready[0], &byte, 1) != 1;
	}

	if (second)
		start("/display1", 1, !drm);
	start(second ? "/display@" : "", 0, drm);
	must(write(ready[1], "", 1), "write");
	for (;;)
		pause();
}
