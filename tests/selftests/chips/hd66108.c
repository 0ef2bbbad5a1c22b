// SPDX-License-Identifier: GPL-2.0
/* The HD66108 in the tests that all chips share */

#include "lib/setting.h"

static char *bond(unsigned int width, unsigned int height, unsigned int x, unsigned int y)
{
	return text("sim,columns = <%u %u>; sim,lines = <%u %u>;", x, x + width - 1, 164 - y,
		    165 - y - height);
}

CONTROLLER(hd66108) = {
	"hd66108-i80-8", "hd66108", "hd66108", "hit,hd66108", "hit", "mono",
	.width = 100, .height = 65, .min_uv = 2700000, .max_uv = 6000000, .reset_ns = 20000,
	.vci_drives_lcd = true, .polls = true, .bond = bond,
	.allows = { "\"mono\"", "8", "8080", 4, .other_format = "r3g3b2" },
	.keys = { NULL, "register x_address y_address increment", "counting_lines dc_ns" },
	.heal = {
		.needs_reading = "awaits_reset",
		/* Whatever selects one of its registers also turns its display on. */
		.after_reset = "noise-shown",
		.variant = {
			"hd66108-i80-8", ON_PANEL("hit,inversion-lines = <7>; hit,inversion-eor;"),
		},
	},
	/* It is busy for 8 clocks of the plain board's 500 kHz. */
	.wirings = ROWS(wiring, { "hd66108-i80-8", 8, 16000, IDENTIFIES }),
	.formats = ROWS(chip_format, { "hd66108-mono", "hd66108-i80-8", "mono" }),
	.bondings = ROWS(chip_bonding,
		{ "hd66108-i80-8", "mono", "s" },
		{ "hd66108-i80-8", "mono", "c" },
		{ "hd66108-i80-8", "mono", "scn", 90 }),
	.buses = ROWS(chip_bus, { "hd66108-i80-8", "hd66108-i80-8", NULL, 20 }),
	.matches = ROWS(chip_match, { "hd66108-i80-8" }),
};
