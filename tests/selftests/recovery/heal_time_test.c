// SPDX-License-Identifier: GPL-2.0
/* How long healing takes: whatever else holds the bus up, and on the manual's slow boards */

#include "lib/harness.h"
#include "lib/heal.h"

#define HOST(name)	"/include/ \"" name ".dtsi\"\n"
#define STALLS(ns, n)	"&spi { sim,stall-ns = <" #ns ">; sim,stall-every = <" #n ">; };"
#define SPI_HZ(hz)	"&panel { spi-max-frequency = <" #hz ">; };"
/* Its messages of 3 bytes take this clock's time, with next to no pause between them. */
#define NEIGHBOUR(hz)	HOST("touch") "&touch { spi-max-frequency = <" #hz ">;" \
			"sim,poll-us = <10>; };"

static const struct board {
	const char *name, *board, *dts;
	unsigned int seconds;
} hindered[] = {
	{ "busy neighbour", "hd66770-spi", HOST("pi4") NEIGHBOUR(10000) },
	{ "neighbour with long messages", "hd66741-spi", HOST("pi5") NEIGHBOUR(1500) },
	{ "host that often stalls", "hd66770-spi", HOST("pi4") STALLS(20000000, 20) },
	{ "host that stalls for long", "hd66770-spi", STALLS(300000000, 150) },
}, slow[] = {
	/* Documentation/healing.rst has these times. */
	{ "ili9325 at 10 MHz", "ili9325-spi", HOST("pi4"), 16 },
	{ "ili9325 on a BeagleBone's GPIOs", "ili9325-i80-8", HOST("beaglebone-gpio"), 16 },
	{ "hd66770 at 1 MHz", "hd66770-spi", HOST("pi4") SPI_HZ(1000000), 43 },
	{ "nju6680 on an expander", "nju6680-i80-8", HOST("expander"), 24 },
};

static void wait_for_pass(const struct panel *panel)
{
	const long long passes = file_number(panel->debugfs, "refreshes");

	for (unsigned int i = 0; file_number(panel->debugfs, "refreshes") == passes; i++) {
		if (i == 1000)
			fail("no pass has ended in 100 s");
		sleep_ms(100);
	}
}

/* Returns the ms that it took. */
static unsigned int start(const struct board *board, struct panel *panel, struct fb *fb)
{
	uint64_t begin;

	panel_open(panel, board->board,
		   text("%s&panel { linux,refresh-when-still; };", board->dts));
	begin = now_ns();
	kms_start(panel, fb);
	return (now_ns() - begin) / NSEC_PER_MSEC;
}

/* Just after a pass, a reset waits longest for the next, and an upset for all of it. */
TEST_EACH(hindered, faults_heal_in_time)
{
	static const char * const faults[] = { "reset", "upset 3000", "reset" };
	struct panel panel;
	char *settings;
	struct fb fb;

	start(row, &panel, &fb);
	settings = heal_settings(&panel);
	for (unsigned int i = 0; i < ARRAY_SIZE(faults); i++) {
		wait_for_pass(&panel);
		sim_write(&panel, "control", faults[i]);
		ASSERT_GE(heal_wait(&panel, settings, &fb.canvas), 0)
			note("after \"%s\"", faults[i]);
	}
	sim_write(&panel, "violations", "\n");
	EXPECT_TRUE(panel_close(&panel));
}

/* At worst a fault waits for a whole round, and then for a fresh start. */
TEST_EACH(slow, round_and_restart_take_the_manuals_time)
{
	struct panel panel;
	unsigned int ms;
	uint64_t begin;
	struct fb fb;

	ms = start(row, &panel, &fb);
	wait_for_pass(&panel);
	begin = now_ns();
	wait_for_pass(&panel);
	ms += (now_ns() - begin) / NSEC_PER_MSEC;
	EXPECT_EQ(row->seconds, (ms + 999) / 1000);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
