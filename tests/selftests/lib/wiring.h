/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The table of controllers. Each has a CONTROLLER() in a file of chips/, which the
 * linker collects, with its boards and its datasheet's figures. A list may be left out.
 */
#ifndef SELFTEST_WIRING_H
#define SELFTEST_WIRING_H

#include <stdbool.h>
#include <stddef.h>

enum {
	START_BYTE	= 1 << 0,	/* which has an ID */
	IDENTIFIES	= 1 << 1,	/* the probe notices another chip */
};

/* A plain board */
struct wiring {
	const char *board;
	unsigned int bus_bits;		/* 1 on SPI */
	unsigned int cycle_ns;		/* the shortest for pixels at 3.0 V */
	unsigned int flags;
	/* For a serial framing that no other chip has, the format that is hardest to split */
	const char *framing;
	/* For a way of framing and addressing, the host of speed_test that it finds hardest */
	const char *hardest_host;

	/* In wirings[], these are filled in from the controller. */
	const struct controller *controller;
	unsigned int width, height, min_uv;
};

/* One board, on SPI if the chip has it, for each format */
struct chip_format {
	const char *name, *board, *format;
};

/* bus_test: the times around the chip select, at a supply voltage */
struct chip_select {
	const char *board;
	unsigned int uv, setup_ns, hold_ns;
};

/* speed_test: the transfers of a whole frame; with 0, its time may be 3% over the wire's. */
struct chip_stream {
	const char *board, *format;
	unsigned int transfers;
};

/* traffic_test: the most bytes for an 8x16 cell, two corners, all new, and a scroll by 8 */
struct chip_target {
	const char *board;
	unsigned int cell, corners, all, scroll;
};

/* traffic_test: glass on which the chip has to scroll */
struct chip_scroller {
	const char *board, *format;
	unsigned int width, height, x, y, rotation;
	bool reversed_commons;
};

/* geometry_test */
struct chip_bonding {
	const char *board, *format;
	const char *options;	/* reversed (s)egments or (c)ommons, (b)gr, (n)egative */
	unsigned int rotation;
};

/* bus_errors_test: a bus to cut, and in how many places of each phase */
struct chip_bus {
	const char *name, *board, *format;
	unsigned int samples;
	unsigned int width;	/* if a scroll does not pay on glass of 8 */
	const char *include;
};

struct chip_variant {
	const char *board, *dts;
};

/* drive_test: the RMS voltage that the defaults give a light dot */
struct chip_drive {
	const char *name, *dts;
	long long low_mv, high_mv;
};

/*
 * Firmware for the NJU6680's relatives has 1330, 1430, 1500 and 1590 mV; the first is
 * so weak that a default must not be as low.
 */
#define AS_STN_FIRMWARE	.low_mv = 1400, .high_mv = 1590

/* overlays_test: a module that is one parameter, by its file from tests/dt/run_time.py */
struct chip_module {
	const char *suffix;
	const char *chip;	/* properties of the simulated one, beside its default pins */
	const char *registers;	/* those of the module's own start-up code */
	const char *rules;	/* that those values break */
	unsigned int spi_mode, period_ns;	/* 0 on a parallel bus */
};

/* One of the kernel's drivers, on @board as changed by @dts */
struct peer {
	const char *module, *board, *dts;
};

/* For a peer whose own chip has no model, there is one that only counts. */
#define SINK(properties) "&chip { compatible = \"gram-sim,sink\"; }; &panel { " properties " };"
#define PEER_ILI9225	{ "ili9225", "hd66768-spi4", SINK("compatible = \"vot,v220hf01a-t\";") }
#define PEER_ST7586	{ "st7586", "hd66768-spi4", \
			  SINK("compatible = \"lego,ev3-lcd\"; a0-gpios = <&gpio 16 0>;") }

/*
 * A table of the benchmark. The peer gets the same SPI clock and the same pixels, in a
 * corner of its glass if that is larger.
 */
struct chip_match {
	const char *board;
	unsigned int hz;		/* 0 on a parallel bus */
	struct peer peer;		/* may be empty */
	unsigned int width, height;	/* 0 for the plain board's glass */
	bool fbdev;			/* is the client of both */
	const char *dts;		/* for our board; may be NULL */
};

struct controller {
	const char *board;	/* for a test that needs one; on SPI if the chip has it */
	const char *name;	/* as boards, overlays and the simulator have it */
	const char *module, *compatible;
	const char *vendor;	/* of its properties */
	const char *deepest;	/* the default format */

	unsigned int width, height;	/* of the plain boards' glass, which is the largest */
	unsigned int min_uv, max_uv;	/* of Vcc */
	unsigned int reset_ns;		/* the shortest pulse */
	unsigned int wake_ms;		/* from a display that alone is off; 0 for at most 50 */
	bool contrast;
	bool vci_first;			/* and then Vcc */
	bool vci_drives_lcd;		/* so that the chip has to scan while Vci is on */
	bool polls;			/* a busy flag after each byte, if it can read */
	bool keeps_colours;		/* within a pixel, when the segments are reversed */
	/* The simulated chip's properties for glass, if not sim,segments and sim,commons */
	char *(*bond)(unsigned int width, unsigned int height, unsigned int x, unsigned int y);

	/* bad_tree_test: what the probe's messages allow */
	struct {
		const char *formats, *widths, *buses;
		unsigned int selects, min_spi_hz;
		const char *other_format;	/* one that only other chips have */
	} allows;

	/* Keys in the simulator's "state", with spaces between them */
	struct {
		const char *start_line;	/* NULL if the chip does not scroll */
		const char *addresses;	/* these matter only within a transfer */
		const char *unused;	/* by the plain boards */
		const char *output;	/* the one that own-backlight.dtsi takes, if it has any */
	} keys;

	/* The background refresh, as the controller's page has it */
	struct {
		bool reads_on_spi;
		const char *never, *needs_reading;	/* keys of what does not heal */
		const char *after_reset;		/* rules that it cannot help breaking */
		struct chip_variant variant;		/* settings that give it more to send */
	} heal;

	const struct wiring *wirings;
	const struct chip_format *formats;
	const struct chip_select *selects;
	const struct chip_stream *streams;
	const struct chip_target *targets;
	const struct chip_scroller *scrollers;
	const struct chip_bonding *bondings;
	const struct chip_bus *buses;
	const struct chip_drive *drives;
	const struct chip_module *modules;
	const struct chip_match *matches;
};

#define CONTROLLER(id) \
	static const struct controller id \
	__attribute__((used, section("chips"), aligned(sizeof(void *))))

/* One of a controller's lists */
#define ROWS(type, ...)	((const struct type[]){ __VA_ARGS__, { } })

/* Those of all chips, by the chips' names. Like any list, each ends with an empty row. */
extern const struct controller *controllers;
extern const struct wiring *wirings;
extern const struct chip_format *chip_formats;
extern size_t num_controllers, num_wirings, num_chip_formats;

/* Of a list whose rows have @size bytes and start with a string; it may be NULL. */
size_t count_rows(const void *rows, size_t size);
void *gather_rows(size_t offset, size_t size);

/* Define @list as that member of all controllers, end to end. */
#define GATHER(list)									\
	static typeof(*controllers->list) *list;					\
	static void __attribute__((constructor(102))) gather_##list(void)		\
	{										\
		list = gather_rows(offsetof(struct controller, list), sizeof(*(list)));	\
	}

/* @name is a chip's, or starts with that and a hyphen or an underscore. */
const struct controller *controller_of(const char *name);
const struct wiring *wiring_of(const char *board);
/* The chip's board with 8 bits of 8080, or else its usual one */
const char *controller_8080(const struct controller *controller);

#endif
