// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "util.h"
#include "wiring.h"

const struct wiring wirings[] = {
	{ "hd66770-spi", 132, 176, 1, 100, 1800000 },
	{ "hd66770-i80-8", 132, 176, 8, 100, 1800000 },
	{ "hd66770-i80-16", 132, 176, 16, 100, 1800000 },
	{ "hd66770-m68-8", 132, 176, 8, 100, 1800000 },
	{ "hd66770-m68-16", 132, 176, 16, 100, 1800000 },
	{ "hd66768-spi3", 104, 84, 1, 100, 1700000 },
	{ "hd66768-spi4", 104, 84, 1, 100, 1700000 },
	{ "hd66768-i80-8", 104, 84, 8, 100, 1700000 },
	/* The clock cycle may be 55 ns, but half of it has to hold the data for 30. */
	{ "nju6680-spi3", 128, 128, 1, 60, 2200000 },
	{ "nju6680-spi4", 128, 128, 1, 60, 2200000 },
	{ "nju6680-i80-8", 128, 128, 8, 166, 2200000 },
	{ "nju6680-m68-8", 128, 128, 8, 166, 2200000 },
	{ "hd66741-spi", 128, 80, 1, 200, 1800000 },
	{ "hd66741-i80-4", 128, 80, 4, 380, 1800000 },
	{ "hd66741-i80-8", 128, 80, 8, 380, 1800000 },
	{ "hd66741-m68-4", 128, 80, 4, 380, 1800000 },
	{ "hd66741-m68-8", 128, 80, 8, 380, 1800000 },
	{ "hd66108-i80-8", 100, 65, 8, 0, 2700000 },
};

const struct chip_format chip_formats[] = {
	{ "hd66770-r5g6b5", "hd66770-spi", "r5g6b5" },
	{ "hd66768-r5g6b5", "hd66768-spi3", "r5g6b5" },
	{ "hd66768-r4g4b4", "hd66768-spi3", "r4g4b4" },
	{ "hd66768-r3g3b2", "hd66768-spi4", "r3g3b2" },
	{ "nju6680-gray2", "nju6680-spi4", "gray2" },
	{ "nju6680-mono", "nju6680-spi3", "mono" },
	{ "hd66741-mono", "hd66741-spi", "mono" },
	{ "hd66108-mono", "hd66108-i80-8", "mono" },
};

const struct wiring *wiring_of(const char *board)
{
	for (const struct wiring *w = wirings; w < (&wirings)[1]; w++)
		if (!strcmp(w->board, board))
			return w;
	fail("%s is not a plain board", board);
}
