/* SPDX-License-Identifier: GPL-2.0 */
/* The controllers and their plain boards, with the datasheets' figures */
#ifndef SELFTEST_WIRING_H
#define SELFTEST_WIRING_H

struct controller {
	const char *board;	/* for a test that needs one; on SPI if the chip has it */
	const char *name;	/* as boards, overlays and the simulator have it */
	const char *module, *compatible;
	const char *vendor;	/* of its properties */
	const char *deepest;	/* the default format */
};

static const struct controller controllers[] = {
	{ "hd66770-spi", "hd66770", "hd66770", "hit,hd66770", "hit", "r5g6b5" },
	{ "hd66768-spi4", "hd66768", "hd66768", "hit,hd66768", "hit", "r5g6b5" },
	{ "nju6680-spi3", "nju6680", "nju6680", "njr,nju6680", "njr", "gray2" },
	{ "st7541-spi4", "st7541", "st7541", "sitronix,st7541", "sitronix", "gray2" },
	{ "hd66741-spi", "hd66741", "hd66741", "hit,hd66741", "hit", "mono" },
	{ "hd66108-i80-8", "hd66108", "hd66108", "hit,hd66108", "hit", "mono" },
	{ "ili9325-spi", "ili9325", "ili9325_drm", "ilitek,ili9325-panel", "ilitek", "r5g6b5" },
};

struct wiring {
	const char *board;
	unsigned int width, height;
	unsigned int bus_bits;	/* 1 on SPI */
	unsigned int cycle_ns;	/* the shortest for pixels at 3.0 V; 0: the busy time rules */
	unsigned int min_uv;	/* the lowest Vcc */
};

static const struct wiring wirings[] = {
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
	{ "st7541-spi3", 128, 128, 1, 100, 1800000 },
	{ "st7541-spi4", 128, 128, 1, 100, 1800000 },
	{ "st7541-i80-8", 128, 128, 8, 400, 1800000 },
	{ "st7541-m68-8", 128, 128, 8, 400, 1800000 },
	{ "hd66741-spi", 128, 80, 1, 200, 1800000 },
	{ "hd66741-i80-4", 128, 80, 4, 380, 1800000 },
	{ "hd66741-i80-8", 128, 80, 8, 380, 1800000 },
	{ "hd66741-m68-4", 128, 80, 4, 380, 1800000 },
	{ "hd66741-m68-8", 128, 80, 8, 380, 1800000 },
	{ "hd66108-i80-8", 100, 65, 8, 0, 2700000 },
	{ "ili9325-spi", 240, 320, 1, 100, 1650000 },
	{ "ili9325-spi4", 240, 320, 1, 50, 1650000 },
	{ "ili9325-i80-8", 240, 320, 8, 100, 1650000 },
	{ "ili9325-i80-16", 240, 320, 16, 100, 1650000 },
};

/* One board, on SPI if the chip has it, for each format of each chip */
struct chip_format {
	const char *name, *board, *format;
};

static const struct chip_format chip_formats[] = {
	{ "hd66770-r5g6b5", "hd66770-spi", "r5g6b5" },
	{ "hd66768-r5g6b5", "hd66768-spi3", "r5g6b5" },
	{ "hd66768-r4g4b4", "hd66768-spi3", "r4g4b4" },
	{ "hd66768-r3g3b2", "hd66768-spi4", "r3g3b2" },
	{ "nju6680-gray2", "nju6680-spi4", "gray2" },
	{ "nju6680-mono", "nju6680-spi3", "mono" },
	{ "st7541-gray2", "st7541-spi3", "gray2" },
	{ "hd66741-mono", "hd66741-spi", "mono" },
	{ "hd66108-mono", "hd66108-i80-8", "mono" },
	{ "ili9325-r5g6b5", "ili9325-spi", "r5g6b5" },
};

/* @name is a chip's, or a board's. */
const struct controller *controller_of(const char *name);
const struct wiring *wiring_of(const char *board);

#endif
