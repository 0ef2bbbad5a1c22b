// SPDX-License-Identifier: GPL-2.0
/* The ST7541 in the tests that all chips share */

#include "lib/setting.h"

CONTROLLER(st7541) = {
	"st7541-spi4", "st7541", "st7541", "sitronix,st7541", "sitronix", "gray2",
	.width = 128, .height = 128, .min_uv = 1800000, .max_uv = 3300000, .reset_ns = 1500,
	.contrast = true,
	.allows = { "\"gray2\"", "8", "3-line SPI, 4-line SPI, 8080, 6800", 1, 1000, "mono" },
	.keys = { "start_line", "page column", "read_modify_write" },
	.heal = {
		.never = "high_power",
		.needs_reading = "display converter regulator followers",
		.variant = {
			"st7541-spi3", ON_PANEL("sitronix,high-power; sitronix,duty = <64>;"),
		},
	},
	.wirings = ROWS(wiring,
		{ "st7541-spi3", 1, 100, 0, "gray2" },
		{ "st7541-spi4", 1, 100, 0, NULL, "pi4" },
		{ "st7541-i80-8", 8, 400 },
		{ "st7541-m68-8", 8, 400 }),
	.formats = ROWS(chip_format, { "st7541-gray2", "st7541-spi3", "gray2" }),
	.selects = ROWS(chip_select,
		{ "st7541-spi3", 1800000, 40, 100 }, { "st7541-spi4", 1800000, 60, 100 },
		{ "st7541-spi3", 2700000, 30, 60 }, { "st7541-spi4", 2700000, 30, 60 },
		{ "st7541-spi3", 3300000, 20, 40 }, { "st7541-spi4", 3300000, 20, 40 }),
	/* At 10 MHz a frame is too long for one message. */
	.streams = ROWS(chip_stream, { "st7541-spi3", "gray2", 2 }),
	.targets = ROWS(chip_target, { "st7541-spi4", 40, 12, 4150, 300 }),
	.bondings = ROWS(chip_bonding,
		{ "st7541-spi4", "gray2", "s" }, { "st7541-m68-8", "gray2", "cn", 270 }),
	.buses = ROWS(chip_bus,
		{ "st7541-spi3", "st7541-spi3", NULL, 20 },
		{ "st7541-i80-8", "st7541-i80-8", NULL, 20 }),
	/* 1330 and 1430 mV are this chip's firmware; 1500 and 1590 are the ST7571's, in u8g2. */
	.drives = ROWS(chip_drive,
		{ "st7541_3v3", LINES(128) SUPPLIES(3300000), AS_STN_FIRMWARE },
		{ "st7541_3v0", LINES(128), AS_STN_FIRMWARE },
		{ "st7541_2v4", LINES(128) SUPPLIES(2400000), AS_STN_FIRMWARE },
		{ "st7541_64_lines", LINES(64) SUPPLIES(3300000), AS_STN_FIRMWARE },
		{ "st7541_16_lines", LINES(16), AS_STN_FIRMWARE }),
	.matches = ROWS(chip_match, { "st7541-spi4", 10000000, PEER_ST7586 }),
};
