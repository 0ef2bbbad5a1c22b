// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "util.h"
#include "wiring.h"

const struct controller *controller_of(const char *name)
{
	size_t length = strcspn(name, "-");

	for (const struct controller *c = controllers; c < (&controllers)[1]; c++)
		if (strlen(c->name) == length && !strncmp(c->name, name, length))
			return c;
	fail("%s is not in the table of controllers", name);
}

const struct wiring *wiring_of(const char *board)
{
	for (const struct wiring *w = wirings; w < (&wirings)[1]; w++)
		if (!strcmp(w->board, board))
			return w;
	fail("%s is not a plain board", board);
}
