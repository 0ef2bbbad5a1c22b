// SPDX-License-Identifier: GPL-2.0
/*
 * Frames on hosts that take time. The clock is virtual, so these times are exact.
 * ALL_HOSTS=1 plays all scenes at full length, on every board with every host.
 */

#include <math.h>

#include "../../bench/play.h"
#include "lib/harness.h"

#define MAX_BUS_WAIT_NS	(5 * NSEC_PER_MSEC)

/* What the chip select adds to a transfer, at most */
#define SELECT_NS	700

/* @dts, and the costs that it makes for */
struct host {
	const char *name, *dts;
	unsigned int transfer_ns, long_transfer_ns, message_ns;
};

#define FIXED(us, message_us) {								\
	#us " us", "&spi { sim,transfer-ns = <" #us "000>;"				\
		   "sim,message-ns = <(" #message_us " * 1000)>; };",			\
	(us) * 1000, 0, (message_us) * 1000						\
}

static const struct host hosts[] = {
	{ "ideal", "" },
	FIXED(3, 0), FIXED(10, 5), FIXED(25, 0), FIXED(40, 15), FIXED(60, 5),
	{ "pi4", "/include/ \"pi4.dtsi\"\n", 2600, 22400, 5000 },
	{ "pi5", "/include/ \"pi5.dtsi\"\n", 25000, 0, 5000 },
	{ "beaglebone", "/include/ \"beaglebone.dtsi\"\n", 6000, 34000, 15000 },
};

static const struct host *host_named(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(hosts); i++)
		if (!strcmp(hosts[i].name, name))
			return &hosts[i];
	fail("there is no host \"%s\"", name);
}

static struct player start(const char *board, const char *dts)
{
	struct player player = { .client = NO_CLIPS, .font = canvas_new(95 * 8, 16) };

	/* Until the kernel's first tick, every sleep lasts until that tick. */
	sleep_ms(20);
	/* Only the virtual clock is exact, so this is not for a fixed board. */
	board_apply(board, dts);
	panel_attach(&player.panel, "", 0);
	file_write(player.panel.sysfs, "refresh_interval_ms", "0");
	canvas_noise(&player.font, 1);
	player_start(&player);
	return player;
}

static long long cost(const struct player *player, const char *name)
{
	return file_number(player->panel.debugfs, text("costs/%s_ns", name));
}

static void tell(const struct player *player, const struct host *host)
{
	const char *dir = text("%s/costs", player->panel.debugfs);

	file_write(dir, "frozen", "1");
	file_write(dir, "word_ns", "0");
	file_write(dir, "transfer_ns", "%u", host->transfer_ns + SELECT_NS / 2);
	file_write(dir, "long_transfer_ns", "%u", host->long_transfer_ns);
	file_write(dir, "message_ns", "%u", host->message_ns);
}

/* The second of two in a row, which is the quickest */
static double whole_ms(struct player *player)
{
	return play(player, all_new, 2, 2).ms;
}

/* Returns the time of a whole frame. A scene starts from where the last left the RAM. */
static double play_scenes(const char *board, const struct host *host, bool told,
			  const struct scene *list, unsigned int count, struct result *results)
{
	struct player player = start(board, host->dts);
	double whole;

	if (told)
		tell(&player, host);
	whole = whole_ms(&player);
	for (unsigned int i = 0; i < count; i++)
		results[i] = play(&player, &list[i], 1, list[i].frames);
	player_stop(&player);
	if (!panel_close(&player.panel))
		fail("a rule of the datasheet was broken");
	return whole;
}

static void check_scenes(struct __test_metadata *_metadata, const char *board,
			 const struct host *host, const struct scene *list, unsigned int count)
{
	struct result learned[SCENES], told[SCENES];
	const double whole = play_scenes(board, host, false, list, count, learned);
	double most_of_whole = 0, most_of_told = 0;

	play_scenes(board, host, true, list, count, told);
	for (unsigned int i = 0; i < count; i++) {
		double of_whole = learned[i].worst_ms / whole;
		double of_told = learned[i].bytes ? learned[i].ms / told[i].ms : 0;

		EXPECT_TRUE(of_whole <= 1.03 && of_told <= 1.10)
			note("%s: %.3f and %.3f", list[i].name, of_whole, of_told);
		most_of_whole = fmax(most_of_whole, of_whole);
		most_of_told = fmax(most_of_told, of_told);
	}
	note("%s, %s: at worst %.3f of a whole frame, and %.3f of a planner that is told",
	     board, host->name, most_of_whole, most_of_told);
}

TEST_EACH_IF(wirings, planner_learns, row->hardest_host)
{
	const struct scene hardest[] = {
		{ "scope traces", scene_named("scope traces")->draw, 3 },
		{ "scattered dots", scene_named("scattered dots")->draw, 3 },
	};

	if (!getenv("ALL_HOSTS"))
		check_scenes(_metadata, row->board, host_named(row->hardest_host), hardest,
			     ARRAY_SIZE(hardest));
	else
		for (unsigned int i = 0; i < ARRAY_SIZE(hosts); i++)
			check_scenes(_metadata, row->board, &hosts[i], scenes, SCENES);
}

/* Runs that a Raspberry Pi 4 does not poll, with gaps that would pay if it did */
static void stripes(struct stage *stage, unsigned int frame)
{
	for (unsigned int y = 0; y < stage->canvas.height; y++)
		for (unsigned int x = y % 2 * 17; x + 17 <= stage->canvas.width; x += 34)
			canvas_invert_part(&stage->canvas, x, y, 17, 1);
}

TEST(long_transfers_cost_more)
{
	const struct scene scene = { "stripes", stripes, 2 };

	MAY_SKIP();
	check_scenes(_metadata, "hd66768-spi3", host_named("pi4"), &scene, 1);
}

static const struct lesson {
	const char *name, *host, *dts;
} lessons[] = {
	{ "ideal", "ideal", "" },
	{ "fixed", "40 us", "" },
	{ "polling", "pi4", "" },
	{ "divided_clock", "25 us", "&spi { sim,clock-hz = <14000000>; };" },
	{ "stalls", "10 us", "&spi { sim,stall-ns = <10000000>; sim,stall-every = <101>; };" },
	{ "neighbour", "25 us", "/include/ \"touch.dtsi\"\n&touch { sim,poll-us = <500>; };" },
};

TEST_EACH(lessons, costs_in_debugfs)
{
	const struct host *host = host_named(row->host);
	struct player player = start("hd66768-spi3", text("%s%s", host->dts, row->dts));
	const bool shared = strstr(row->dts, "touch");
	const long long slack = SELECT_NS + host->transfer_ns / (shared ? 5 : 20);

	play(&player, scene_named("typing"), 1, 4);
	note("word %lld, transfer %lld, long %lld, message %lld", cost(&player, "word"),
	     cost(&player, "transfer"), cost(&player, "long_transfer"), cost(&player, "message"));
	EXPECT_LE(cost(&player, "word"), shared ? 20 : 2);
	EXPECT_LE(llabs(cost(&player, "transfer") - host->transfer_ns), slack);
	EXPECT_LE(llabs(cost(&player, "long_transfer") - host->long_transfer_ns), 2 * slack);
	EXPECT_LE(llabs(cost(&player, "message") - host->message_ns), 2 * slack);
	EXPECT_TRUE(panel_close(&player.panel));
}

/* A word is two calls, or the strobe twice and the data lines that change. */
static const struct gpio_host {
	const char *name, *dts;
	unsigned int min_ns, max_ns, turn_ns;
} gpio_hosts[] = {
	{ "ideal", "", 0, 0, 0 },
	{ "beaglebone", "/include/ \"beaglebone-gpio.dtsi\"", 795, 810, 390 },
	{ "pi5", "/include/ \"pi5-gpio.dtsi\"", 400, 1300, 200 },
};

TEST_EACH(gpio_hosts, gpio_costs)
{
	struct player player = start("hd66768-i80-8",
				     text("%s%s", board_small("hd66768-i80-8", NULL), row->dts));

	play(&player, scene_named("scattered dots"), 1, 3);
	note("word %lld, turn %lld", cost(&player, "word"), cost(&player, "transfer"));
	EXPECT_GE(cost(&player, "word"), row->min_ns);
	EXPECT_LE(cost(&player, "word"), row->max_ns);
	EXPECT_GE(cost(&player, "transfer"), row->turn_ns);
	EXPECT_TRUE(panel_close(&player.panel));
}

static long long host_count(const struct player *player)
{
	return file_number(player->panel.sysfs, "statistics/transfers");
}

GATHER(streams)

TEST_EACH(streams, bus_stays_busy)
{
	struct player player = start(row->board, text("%s&panel { format = \"%s\"; };",
						      "&spi { sim,transfer-ns = <25000>;"
						      "sim,message-ns = <5000>; };", row->format));
	const struct glass_format *format = player.panel.format;
	const double wire_ms = player.width * player.height * wiring_of(row->board)->cycle_ns *
			       (format->bits[0] + format->bits[1] + format->bits[2]) / 1e6;
	const double ms = whole_ms(&player);
	long long count = host_count(&player);

	canvas_invert(&player.fb.canvas);
	ASSERT_EQ(0, kms_dirty(&player.panel, &player.fb, NULL, 0));
	count = host_count(&player) - count;
	note("%.3f ms in %lld transfers", ms, count);
	EXPECT_TRUE(row->transfers ? count == row->transfers : ms <= 1.03 * wire_ms);
	EXPECT_TRUE(panel_close(&player.panel));
}

/* The buffer grows with the clock. This is an HY28B's. */
TEST(fast_bus_stays_busy)
{
	const double wire_ns = 240 * 320 * 16 / 0.048;
	struct player player;
	uint64_t ns;

	MAY_SKIP();
	player = start("ili9325-spi",
		       text("%s&panel { ilitek,overclock; spi-max-frequency = <48000000>; };"
			    "&chip { sim,proven-sck-hz = <48000000>; };",
			    host_named("25 us")->dts));
	canvas_invert(&player.fb.canvas);
	ns = now_ns();
	ASSERT_EQ(0, kms_dirty(&player.panel, &player.fb, NULL, 0));
	ns = now_ns() - ns;
	note("the pixels have the wire for %.4f of the time", wire_ns / ns);
	EXPECT_TRUE(wire_ns >= 0.97 * ns);
	EXPECT_TRUE(glass_shows(&player.panel, &player.fb.canvas));
	EXPECT_TRUE(panel_close(&player.panel));
}

/* The host's own time counts towards a message's length, and so does its slower clock. */
static const struct crowd {
	const char *name, *dts;
} crowds[] = {
	{ "slow_transfers", "&spi { sim,transfer-ns = <60000>; sim,message-ns = <15000>; };" },
	{ "slow_clock", "&spi { sim,transfer-ns = <25000>; sim,clock-hz = <10200000>; };" },
};

/* Runs that are long enough to fill a message, in as many transfers as it can have */
static void bars(struct stage *stage, unsigned int frame)
{
	for (unsigned int y = 0; y + 4 <= stage->canvas.height; y += 10)
		canvas_invert_part(&stage->canvas, y % 20, y, 50, 4);
}

TEST_EACH(crowds, neighbour_waits_little)
{
	static const char touch[] = "/include/ \"touch.dtsi\"\n&touch { sim,poll-us = <50>; };";
	struct player player = start("hd66770-spi", text("%s%s", touch, row->dts));
	const struct scene scene = { "bars", bars };
	long long wait;

	play(&player, &scene, 1, 3);
	wait = atoll(key_value(file_read(SIM_ROOT, "touch", NULL), "max_wait_ns"));
	note("%lld ns", wait);
	EXPECT_GT(wait, NSEC_PER_MSEC);
	/* That is one message. On a real machine the neighbour may lose the race once. */
	EXPECT_LE(wait, MAX_BUS_WAIT_NS / 2);
	EXPECT_TRUE(panel_close(&player.panel));
}

TEST_HARNESS_MAIN
