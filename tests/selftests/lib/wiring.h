/* SPDX-License-Identifier: GPL-2.0 */
/* The plain boards, with their datasheets' figures */
#ifndef SELFTEST_WIRING_H
#define SELFTEST_WIRING_H

struct wiring {
	const char *board;
	unsigned int width, height;
	unsigned int bus_bits;	/* 1 on SPI */
	unsigned int cycle_ns;	/* the shortest for pixels at 3.0 V; 0: the busy time rules */
	unsigned int min_uv;	/* the lowest Vcc */
};

extern const struct wiring wirings[18];

/* One board, on SPI if the chip has it, for each format of each chip */
struct chip_format {
	const char *name, *board, *format;
};

extern const struct chip_format chip_formats[8];

const struct wiring *wiring_of(const char *board);

#endif
