// SPDX-License-Identifier: GPL-2.0
/* Each wiring: its speed, its supply voltage, and what it can read */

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

TEST_EACH(wirings, full_speed)
{
	uint64_t ns, floor_ns;
	struct panel panel;
	struct fb fb;

	/* Only the virtual clock is exact, so this is not for a fixed board. */
	board_apply(row->board, board_medium(row->board));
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

	floor_ns = pixel_words(&panel, row) * row->cycle_ns;
	note("%.4f of the floor", (double)ns / floor_ns);
	EXPECT_GE(ns, floor_ns);
	EXPECT_LE(ns, floor_ns * 105 / 100);
	EXPECT_TRUE(panel_close(&panel));
}

/* Two calls a word; CS and RS need their own set-up time, and so one call for each change. */
TEST_EACH_IF(wirings, gpio_calls, row->bus_bits > 1)
{
	/* To poll a busy flag, gpiolib needs a call for each data line that turns round. */
	const char *dts = row->controller->polls ? "/include/ \"write-only.dtsi\"" : "";
	unsigned int words = 0, changes = 2;
	char *trace, rs = 0;
	struct panel panel;
	uint64_t calls;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, text("%s%s", board_small(row->board, NULL), dts));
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
	EXPECT_GE(words, pixel_words(&panel, row) * 9 / 10);
	EXPECT_LE(calls, 2 * words + changes);
	EXPECT_TRUE(panel_close(&panel));
}

/* The HD66741's Vci may be at most 1 V above Vcc. */
static char *low_supply(const struct wiring *wiring)
{
	return text("%s%s%s", board_small(wiring->board, NULL), board_supply("vcc", wiring->min_uv),
		    wiring->controller->vci_drives_lcd ? "" : board_supply("vci", 2700000));
}

/* The plain boards' SPI clock is too fast for this supply, too. */
TEST_EACH(wirings, lowest_supply)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board, low_supply(row));
	check_picture(_metadata, &panel);
}

/* The driver cannot read, and is told neither the low voltage nor the oscillator's rate. */
TEST_EACH(wirings, unknown_supply_and_write_only)
{
	static const char unknown[] =
		"/include/ \"write-only.dtsi\"\n"
		"&panel { /delete-property/ vcc-supply; /delete-property/ clock-frequency; };\n"
		"&chip { /delete-property/ clock-frequency; };\n";
	struct panel panel;

	PANEL_OPEN(&panel, row->board,
		   text("%s%s%s", low_supply(row), board_steady_vcc(row->board), unknown));
	check_picture(_metadata, &panel);
}

static void check_clock(struct __test_metadata *_metadata, const char *board, unsigned int max_hz,
			unsigned int period_ns)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, board, text("%s&panel { spi-max-frequency = <%u>; };",
				       board_small(board, NULL), max_hz));
	kms_start(&panel, &fb);
	sim_write(&panel, "trace", "\n");
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 16, 16));
	trace = sim_read(&panel, "trace");
	EXPECT_GT(count_matches(trace, "period="), 0);
	EXPECT_EQ(count_matches(trace, "period="),
		  count_matches(trace, text("period=%u ", period_ns)));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH_IF(wirings, spi_clock_is_the_chips_limit, row->bus_bits == 1)
{
	check_clock(_metadata, row->board, 64000000, row->cycle_ns);
}

TEST(spi_clock_is_the_boards_limit)
{
	check_clock(_metadata, "hd66770-spi", 1000000, 1000);
	check_clock(_metadata, "nju6680-spi4", 500000, 2000);
}

GATHER(selects)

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

TEST_EACH_IF(wirings, serial_id, row->flags & START_BYTE)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board,
		   text("%s&panel { %s,serial-id = <1>; }; &chip { sim,id = <1>; };",
			board_small(row->board, NULL), row->controller->vendor));
	check_picture(_metadata, &panel);
}

TEST_EACH_IF(wirings, another_chip, row->flags & IDENTIFIES)
{
	struct panel panel;
	char *errors;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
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
