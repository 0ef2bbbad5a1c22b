// SPDX-License-Identifier: GPL-2.0
/* The HD66770 in the tests that all chips share */

#include "lib/setting.h"

CONTROLLER(hd66770) = {
	"hd66770-spi", "hd66770", "hd66770", "hit,hd66770", "hit", "r5g6b5",
	.width = 132, .height = 176, .min_uv = 1800000, .max_uv = 3300000, .reset_ns = 1000000,
	.wake_ms = 250,
	.allows = { "\"r5g6b5\"", "8 or 16", "3-line SPI, 8080, 6800", 1, 50000, "mono" },
	.keys = { "VL", "AD AM HSA HEA IDX" },
	.heal = {
		.reads_on_spi = true,
		.needs_reading = "D GON DTE VLE SPT PT CL REV VRL VRH PON lcd_supply",
		.variant = { "hd66770-spi", ON_PANEL("hit,interlace; hit,equalize = <1>;") },
	},
	.wirings = ROWS(wiring,
		{ "hd66770-spi", 1, 100, START_BYTE | IDENTIFIES, "r5g6b5", "25 us" },
		{ "hd66770-i80-8", 8, 100, IDENTIFIES },
		{ "hd66770-i80-16", 16, 100, IDENTIFIES },
		{ "hd66770-m68-8", 8, 100, IDENTIFIES },
		{ "hd66770-m68-16", 16, 100, IDENTIFIES }),
	.formats = ROWS(chip_format, { "hd66770-r5g6b5", "hd66770-spi", "r5g6b5" }),
	.selects = ROWS(chip_select,
		{ "hd66770-spi", 1800000, 20, 60 }, { "hd66770-spi", 2400000, 20, 60 }),
	.streams = ROWS(chip_stream, { "hd66770-spi", "r5g6b5" }),
	.targets = ROWS(chip_target, { "hd66770-spi", 290, 60, 46700, 2400 }),
	.scrollers = ROWS(chip_scroller,
		{ "hd66770-spi", "r5g6b5", 32, 176 },
		{ "hd66770-i80-16", "r5g6b5", 32, 61, 4, 0 },
		{ "hd66770-spi", "r5g6b5", 31, 64, 5, 11, 90 },
		{ "hd66770-spi", "r5g6b5", 32, 176, .reversed_commons = true }),
	.bondings = ROWS(chip_bonding,
		{ "hd66770-spi", "r5g6b5", "s" },
		{ "hd66770-spi", "r5g6b5", "cn" },
		{ "hd66770-spi", "r5g6b5", "b" },
		{ "hd66770-i80-16", "r5g6b5", "scbn", 90 }),
	.buses = ROWS(chip_bus,
		{ "hd66770-spi", "hd66770-spi", NULL, 70 },
		{ "hd66770-i80-8", "hd66770-i80-8", NULL, 20 },
		{ "hd66770-m68-16", "hd66770-m68-16", NULL, 20 }),
	.matches = ROWS(chip_match, { "hd66770-spi", 10000000, PEER_ILI9225 }, { "hd66770-i80-8" }),
};
