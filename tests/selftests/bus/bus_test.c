// SPDX-License-Identifier: GPL-2.0
/* Each wiring: its speed, its supply voltage, and what it can read */

#include <endian.h>

#include "lib/harness.h"

static uint64_t pixel_words(const struct panel *panel, const struct wiring *wiring)
{
	return format_pitch(panel->format->native, panel->width) * panel->height * 8 /
	       wiring->bus_bits;
}

static void check_picture(struct __test_metadata *_metadata, struct panel *panel)
{
	struct fb fb;

	kms_start(panel, &fb);
	EXPECT_TRUE(glass_shows(panel, &fb.canvas));
	EXPECT_TRUE(glass_follows(panel, &fb, 5, 3, 21, 19));
	EXPECT_TRUE(panel_close(panel));
}

/* The HD66108 is busy for eight clocks after each byte. */
static uint64_t busy_ns(const struct panel *panel)
{
	uint32_t *hz = (uint32_t *)file_read(panel->sysfs, "of_node/clock-frequency", NULL);

	return 8 * NSEC_PER_SEC / be32toh(*hz);
}

TEST_EACH(wirings, full_speed)
{
	uint64_t ns, floor_ns;
	struct panel panel;
	struct fb fb;

	/* Only the virtual clock is exact, so this is not for a fixed board. */
	board_apply(row->board, NULL);
	panel_attach(&panel, "", 0);
	kms_open(&panel);
	fb_create(&panel, &fb, DRM_FORMAT_XRGB8888);
	canvas_noise(&fb.canvas, 1);
	ASSERT_EQ(0, kms_set_crtc(&panel, &fb, 0, 0));

	/* A shorter gap would count as bus time. */
	sleep_ms(2);
	ns = sim_stat(&panel, "bus_ns");
	canvas_invert(&fb.canvas);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	ns = sim_stat(&panel, "bus_ns") - ns;
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

	floor_ns = pixel_words(&panel, row) * (row->cycle_ns ?: busy_ns(&panel));
	note("%.4f of the floor", (double)ns / floor_ns);
	EXPECT_GE(ns, floor_ns);
	EXPECT_LE(ns, floor_ns * 105 / 100);
	EXPECT_TRUE(panel_close(&panel));
}

static const struct parallel {
	const char *board, *dts;
} parallel[] = {
	{ "hd66770-i80-8" }, { "hd66770-i80-16" }, { "hd66770-m68-8" }, { "hd66770-m68-16" },
	{ "hd66768-i80-8" }, { "nju6680-i80-8" }, { "nju6680-m68-8" }, { "hd66741-i80-4" },
	{ "hd66741-i80-8" }, { "hd66741-m68-4" }, { "hd66741-m68-8" },
	{ "st7541-i80-8" }, { "st7541-m68-8" },
	{ "ili9325-i80-8" }, { "ili9325-i80-16" },
	/* To poll the busy flag, gpiolib needs a call for each data line that turns round. */
	{ "hd66108-i80-8", "/include/ \"write-only.dtsi\"" },
};

/* Two calls a word; CS and RS need their own set-up time, and so one call for each change. */
TEST_EACH(parallel, gpio_calls)
{
	unsigned int words = 0, changes = 2;
	char *trace, rs = 0;
	struct panel panel;
	uint64_t calls;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, text("%s%s", board_small(row->board, NULL), row->dts ?: ""));
	kms_start(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	calls = sim_stat(&panel, "gpio_calls");
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, panel.width, panel.height));
	calls = sim_stat(&panel, "gpio_calls") - calls;

	for (trace = sim_read(&panel, "trace"); (trace = strstr(trace, " rs=")); words++) {
		trace += strlen(" rs=");
		changes += rs && rs != *trace;
		rs = *trace;
	}
	EXPECT_GE(words, pixel_words(&panel, wiring_of(row->board)) * 9 / 10);
	EXPECT_LE(calls, 2 * words + changes);
	EXPECT_TRUE(panel_close(&panel));
}

/* The HD66741's Vci may be at most 1 V above Vcc; the HD66108's is its LCD supply. */
static char *low_supply(const struct wiring *wiring)
{
	return text("%s%s%s", board_small(wiring->board, NULL), board_supply("vcc", wiring->min_uv),
		    strstr(wiring->board, "hd66108") ? "" : board_supply("vci", 2700000));
}

/* The plain boards' SPI clock is too fast for this supply, too. */
TEST_EACH(wirings, lowest_supply)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board, low_supply(row));
	check_picture(_metadata, &panel);
}

/* The driver is told neither the voltage, which is the lowest, nor the oscillator's rate. */
TEST_EACH(wirings, unknown_supply)
{
	static const char unknown[] =
		"&panel { /delete-property/ vcc-supply; /delete-property/ clock-frequency; };\n"
		"&chip { /delete-property/ clock-frequency; };\n";
	struct panel panel;

	PANEL_OPEN(&panel, row->board,
		   text("%s%s%s", low_supply(row), board_steady_vcc(row->board), unknown));
	check_picture(_metadata, &panel);
}

TEST_EACH(wirings, write_only)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board,
		   text("/include/ \"write-only.dtsi\"\n%s", board_small(row->board, NULL)));
	check_picture(_metadata, &panel);
}

static const struct clock {
	const char *board;
	unsigned int max_hz, period_ns;
} clocks[] = {
	{ "hd66770-spi", 64000000, 100 },
	{ "hd66768-spi3", 64000000, 100 },
	{ "hd66768-spi4", 64000000, 100 },
	{ "nju6680-spi3", 64000000, 60 },
	{ "nju6680-spi4", 64000000, 60 },
	{ "st7541-spi3", 64000000, 100 },
	{ "st7541-spi4", 64000000, 100 },
	{ "hd66741-spi", 64000000, 200 },
	{ "ili9325-spi", 64000000, 100 },
	{ "ili9325-spi4", 64000000, 50 },
	{ "hd66770-spi", 1000000, 1000 },
	{ "nju6680-spi4", 500000, 2000 },
};

/* The clock is the lower of the board's limit and the chip's. */
TEST_EACH(clocks, spi_clock)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, row->board, text("%s&panel { spi-max-frequency = <%u>; };",
					    board_small(row->board, NULL), row->max_hz));
	kms_start(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 16, 16));
	trace = sim_read(&panel, "trace");
	EXPECT_GT(count_matches(trace, "period="), 0);
	EXPECT_EQ(count_matches(trace, "period="),
		  count_matches(trace, text("period=%u ", row->period_ns)));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct select {
	const char *board;
	unsigned int uv, setup_ns, hold_ns;
} selects[] = {
	{ "hd66770-spi", 1800000, 20, 60 }, { "hd66770-spi", 2400000, 20, 60 },
	{ "hd66768-spi3", 1700000, 40, 320 }, { "hd66768-spi4", 1700000, 40, 320 },
	{ "hd66768-spi3", 1800000, 20, 280 }, { "hd66768-spi4", 1800000, 20, 280 },
	{ "hd66768-spi3", 2400000, 20, 200 }, { "hd66768-spi4", 2400000, 20, 200 },
	{ "nju6680-spi3", 2200000, 60, 55 }, { "nju6680-spi4", 2200000, 60, 55 },
	{ "nju6680-spi3", 3000000, 30, 27 }, { "nju6680-spi4", 3000000, 30, 27 },
	{ "st7541-spi3", 1800000, 40, 100 }, { "st7541-spi4", 1800000, 60, 100 },
	{ "st7541-spi3", 2700000, 30, 60 }, { "st7541-spi4", 2700000, 30, 60 },
	{ "st7541-spi3", 3300000, 20, 40 }, { "st7541-spi4", 3300000, 20, 40 },
	{ "hd66741-spi", 1800000, 60, 200 }, { "hd66741-spi", 2700000, 60, 200 },
	{ "ili9325-spi", 1650000, 10, 50 }, { "ili9325-spi4", 3300000, 10, 50 },
};

/* The simulated host adds half a clock of its own, which would hide a delay that is short. */
TEST_EACH(selects, select_times)
{
	const unsigned int period = 1000;
	unsigned long long selected, start, end;
	unsigned int bytes = 0;
	struct panel panel;
	char *trace, *line, *word;

	PANEL_OPEN(&panel, row->board,
		   text("%s%s&panel { spi-max-frequency = <%llu>; %s };",
			board_supply("vcc", row->uv), board_supply("vci", 2700000),
			NSEC_PER_SEC / period,
			"/delete-property/ spi-cpha; /delete-property/ spi-cpol;"));
	trace = sim_read(&panel, "trace");
	do {
		line = strsep(&trace, "\n");
		ASSERT_NE(NULL, line);
	} while (sscanf(line, "%llu serial cs=1 mode=0 @%llu", &selected, &start) != 2);

	end = strtoull(strrchr(line, '=') + 1, NULL, 10);
	while ((word = strsep(&line, " ")))
		bytes += strlen(word) == 2;
	EXPECT_GE(start, selected + row->setup_ns);
	EXPECT_GE(end, start + 8 * bytes * period + period / 2 + row->hold_ns);
	EXPECT_TRUE(panel_close(&panel));
}

static const char *const start_byte[] = {
	"hd66770-spi", "hd66768-spi3", "hd66741-spi", "ili9325-spi",
};

TEST_EACH(start_byte, serial_id)
{
	struct panel panel;

	PANEL_OPEN(&panel, *row, text("%s&panel { %s,serial-id = <1>; }; &chip { sim,id = <1>; };",
				      board_small(*row, NULL), board_vendor(*row)));
	check_picture(_metadata, &panel);
}

/* Of the serial wirings, only the HD66770's and the ILI9325's start byte have a pin for MISO. */
static const char *const readable[] = {
	"hd66770-spi", "hd66770-i80-8", "hd66770-i80-16", "hd66770-m68-8", "hd66770-m68-16",
	"hd66768-i80-8", "nju6680-i80-8", "nju6680-m68-8", "hd66741-i80-4", "hd66741-i80-8",
	"hd66741-m68-4", "hd66741-m68-8", "hd66108-i80-8",
	"ili9325-spi", "ili9325-i80-8", "ili9325-i80-16",
};

TEST_EACH(readable, another_chip)
{
	struct panel panel;
	char *errors;

	PANEL_OPEN(&panel, *row, board_small(*row, NULL));
	sim_write(&panel, "wrong_id", "1");
	klog_mark();
	EXPECT_EQ(-ENODEV, panel_rebind(&panel));
	EXPECT_FALSE(panel_present(""));

	/* The message, after the device's name, says which chip was expected. */
	errors = klog_read(3);
	note("%s", errors);
	EXPECT_TRUE(strcasestr(strstr(errors, ": ") ?: "", panel.chip));
	EXPECT_EQ(0, sim_state_number(&panel, "vcc"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
