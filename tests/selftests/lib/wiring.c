// SPDX-License-Identifier: GPL-2.0

#include <stdlib.h>
#include <string.h>

#include "util.h"
#include "wiring.h"

/* The linker's names for the ends of the section */
extern const struct controller __start_chips[], __stop_chips[];

const struct controller *controllers;
const struct wiring *wirings;
const struct chip_format *chip_formats;
size_t num_controllers, num_wirings, num_chip_formats;

size_t count_rows(const void *rows, size_t size)
{
	size_t count = 0;

	while (rows && *(const char *const *)(rows + count * size))
		count++;
	return count;
}

void *gather_rows(size_t offset, size_t size)
{
	void *all = NULL;
	size_t used = 0;

	for (const struct controller *c = controllers; c->name; c++) {
		const void *rows = *(const void *const *)((const void *)c + offset);
		const size_t more = count_rows(rows, size) * size;

		all = realloc(all, used + more + size);
		if (!all)
			fail("out of memory");
		if (more)
			memcpy(all + used, rows, more);
		used += more;
		memset(all + used, 0, size);
	}
	return all;
}

static int by_name(const void *a, const void *b)
{
	return strcmp(((const struct controller *)a)->name, ((const struct controller *)b)->name);
}

static void __attribute__((constructor(101))) collect_chips(void)
{
	struct controller *all;
	struct wiring *w;

	num_controllers = __stop_chips - __start_chips;
	all = zalloc((num_controllers + 1) * sizeof(*all));
	memcpy(all, __start_chips, num_controllers * sizeof(*all));
	qsort(all, num_controllers, sizeof(*all), by_name);
	controllers = all;

	chip_formats = gather_rows(offsetof(struct controller, formats), sizeof(*chip_formats));
	num_chip_formats = count_rows(chip_formats, sizeof(*chip_formats));

	w = gather_rows(offsetof(struct controller, wirings), sizeof(*w));
	for (wirings = w; w->board; w++, num_wirings++) {
		w->controller = controller_of(w->board);
		w->width = w->controller->width;
		w->height = w->controller->height;
		w->min_uv = w->controller->min_uv;
	}
}

const struct controller *controller_of(const char *name)
{
	size_t length = strcspn(name, "-_");

	for (const struct controller *c = controllers; c->name; c++)
		if (strlen(c->name) == length && !strncmp(c->name, name, length))
			return c;
	fail("%s is not in the table of controllers", name);
}

const struct wiring *wiring_of(const char *board)
{
	for (const struct wiring *w = wirings; w->board; w++)
		if (!strcmp(w->board, board))
			return w;
	fail("%s is not a plain board", board);
}

const char *controller_8080(const struct controller *controller)
{
	for (const struct wiring *w = controller->wirings; w->board; w++)
		if (!strcmp(w->board + strlen(controller->name), "-i80-8"))
			return w->board;
	return controller->board;
}
