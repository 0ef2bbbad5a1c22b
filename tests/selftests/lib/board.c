// SPDX-License-Identifier: GPL-2.0

#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board.h"

static bool changeable;

/* A stock kernel has no way to apply an overlay, so it boots with its board. */
static void __attribute__((constructor(101))) look_for_simulator(void)
{
	changeable = file_exists(SIM_ROOT, "apply") && file_exists("/proc", "exitcode");
}

bool board_can_change(void)
{
	return changeable;
}

bool wiring_is_usual(const struct wiring *wiring)
{
	return !changeable || getenv("ALL_WIRINGS") ||
	       !strcmp(wiring->board, wiring->controller->board);
}

bool wiring_is_sample(const struct wiring *wiring)
{
	return wiring_is_usual(wiring) ||
	       !strcmp(wiring->board, controller_8080(wiring->controller));
}

/* The Makefile puts the boards beside the programs. */
static char *board_directory(void)
{
	char path[4096] = "";

	must(readlink("/proc/self/exe", path, sizeof(path) - 1), "/proc/self/exe");
	return text("%s/boards", dirname(path));
}

static void apply(const char *source)
{
	static const char *directory;
	size_t size;
	char *dtbo;
	int ret;

	directory = directory ?: board_directory();
	dtbo = dtc_compile(source, directory, &size);
	ret = file_try_write(SIM_ROOT, "apply", dtbo, size);
	if (ret)
		fail("the kernel refused this overlay: %s\n%s\n%s", strerror(-ret), source,
		     klog_read(7));
	free(dtbo);
}

void board_apply(const char *name, const char *dts)
{
	board_remove();
	klog_mark();
	apply(text("/include/ \"%s.dts\"\n%s\n", name, dts ?: ""));
}

void board_amend(const char *dts)
{
	apply(text("/dts-v1/;\n/plugin/;\n%s\n", dts));
}

void board_remove(void)
{
	if (!board_can_change())
		skip("the board cannot be changed");
	file_write(SIM_ROOT, "remove", "all");
}

char *board_glass(const char *name, unsigned int width, unsigned int height,
		  unsigned int x, unsigned int y)
{
	char *size = text("hactive = <%u>; vactive = <%u>;", width, height);
	char *offset = text("hback-porch = <%u>; vback-porch = <%u>;", x, y);
	char *bond = text("sim,segments = <%u %u>; sim,commons = <%u %u>;", x, width, y, height);

	if (controller_of(name)->bond)
		bond = controller_of(name)->bond(width, height, x, y);
	return text("&panel { panel-timing { %s %s }; };\n&chip { %s };\n", size, offset, bond);
}

char *board_small(const char *name, const char *format)
{
	char *glass = board_glass(name, 40, 32, 0, 0);

	return format ? text("%s&panel { format = \"%s\"; };\n", glass, format) : glass;
}

char *board_medium(const char *name)
{
	const struct controller *c = controller_of(name);
	const unsigned int rows = 16384 / c->width;

	return board_glass(name, c->width, rows < c->height ? rows : c->height, 0, 0);
}

char *board_supply(const char *label, unsigned int microvolts)
{
	return text("&%s { regulator-min-microvolt = <%u>; regulator-max-microvolt = <%u>; };\n",
		    label, microvolts, microvolts);
}

const char *board_steady_vcc(const char *name)
{
	return text("&vcc { regulator-always-on; };\n%s",
		    controller_of(name)->vci_first ? "&vci { regulator-boot-on; };\n" : "");
}

const char *board_vendor(const char *name)
{
	return controller_of(name)->vendor;
}

char *board_tiny(const char *name, const char *dts)
{
	return text("%s%s\n", board_glass(name, 8, 16, 0, 0), dts ?: "");
}
