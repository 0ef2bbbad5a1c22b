// SPDX-License-Identifier: GPL-2.0
/* The HD66741 in the tests that all chips share */

#include "lib/setting.h"

/* Table 26 has 12 to 15 V at 1/80 duty and 1/10 bias, and 6 to 8 V at 1/32 and 1/6. */
#define TABLE_80	.low_mv = 1604, .high_mv = 2005
#define TABLE_32	.low_mv = 1212, .high_mv = 1616

#define PEER_SSD130X	{ "ssd130x-spi", "hd66768-spi4", \
			  SINK("compatible = \"solomon,ssd1306\"; dc-gpios = <&gpio 16 0>;") }

CONTROLLER(hd66741) = {
	"hd66741-spi", "hd66741", "hd66741", "hit,hd66741", "hit", "mono",
	.width = 128, .height = 80, .min_uv = 1800000, .max_uv = 5500000, .reset_ns = 1000000,
	.contrast = true,
	.allows = { "\"mono\"", "4 or 8", "3-line SPI, 8080, 6800", 1, 50000, "gray2" },
	.keys = { "start_line", "address increment", .output = "port1" },
	.heal = {
		.needs_reading = "standby",
		.variant = { "hd66741-m68-4", "/include/ \"own-backlight.dtsi\"" },
	},
	.wirings = ROWS(wiring,
		{ "hd66741-spi", 1, 200, START_BYTE, "mono", "60 us" },
		{ "hd66741-i80-4", 4, 380, IDENTIFIES },
		{ "hd66741-i80-8", 8, 380, IDENTIFIES },
		{ "hd66741-m68-4", 4, 380, IDENTIFIES },
		{ "hd66741-m68-8", 8, 380, IDENTIFIES }),
	.formats = ROWS(chip_format, { "hd66741-mono", "hd66741-spi", "mono" }),
	.selects = ROWS(chip_select,
		{ "hd66741-spi", 1800000, 60, 200 }, { "hd66741-spi", 2700000, 60, 200 }),
	.streams = ROWS(chip_stream, { "hd66741-spi", "mono", 2 }),
	.targets = ROWS(chip_target, { "hd66741-spi", 30, 14, 1290, 160 }),
	.scrollers = ROWS(chip_scroller,
		{ "hd66741-spi", "mono", 128, 80 },
		{ "hd66741-m68-4", "mono", 96, 64, 7, 0, 270 },
		{ "hd66741-spi", "mono", 101, 61, 0, 5, 180 },
		{ "hd66741-spi", "mono", 128, 80, .reversed_commons = true }),
	.bondings = ROWS(chip_bonding,
		{ "hd66741-spi", "mono", "s" },
		{ "hd66741-spi", "mono", "c" },
		{ "hd66741-m68-4", "mono", "scn", 270 }),
	.buses = ROWS(chip_bus,
		{ "hd66741-spi", "hd66741-spi", NULL, 70, 40 },
		{ "hd66741-i80-4", "hd66741-i80-4", NULL, 20, 40 },
		{ "hd66741-m68-8", "hd66741-m68-8", NULL, 20, 40 }),
	.drives = ROWS(chip_drive,
		{ "hd66741_3v3", LINES(80) SUPPLIES(3300000), TABLE_80 },
		{ "hd66741_3v0", LINES(80), TABLE_80 },
		{ "hd66741_5v0", LINES(80) SUPPLIES(5000000), TABLE_80 },
		{ "hd66741_2v4", LINES(80) SUPPLIES(2400000), 1550, 2005 },
		{ "hd66741_1v8", LINES(80) SUPPLIES(1800000), 1500, 2005 },
		{ "hd66741_64_lines", LINES(64) SUPPLIES(3300000), 1500, 1616 },
		{ "hd66741_32_lines", LINES(32) SUPPLIES(3300000), TABLE_32 },
		{ "hd66741_16_lines", LINES(16), TABLE_32 }),
	.matches = ROWS(chip_match, { "hd66741-spi", 5000000, PEER_SSD130X, 128, 64 }),
};
