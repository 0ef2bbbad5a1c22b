// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: bench DIRECTORY [WORD...]
 *
 * Time the scenes on simulated hosts, for these drivers and for the kernel's
 * own. DIRECTORY holds font.ppm. Each WORD picks the boards that contain it.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/board.h"
#include "lib/wiring.h"
#include "play.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

/* All but the first have their files in tests/boards. */
static const char *const hosts[] = { "ideal", "pi4", "pi5", "beaglebone" };
#define HOSTS	ARRAY_SIZE(hosts)

GATHER(matches)

static struct canvas font;

static char *host_dts(unsigned int host, bool spi)
{
	return host ? text("/include/ \"%s%s.dtsi\"\n", hosts[host], spi ? "" : "-gpio") : "";
}

static char *match_dts(const struct chip_match *match, unsigned int host)
{
	return text("%s%s", host_dts(host, match->hz),
		    match->hz ? text("&panel { spi-max-frequency = <%u>; };\n", match->hz) : "");
}

static struct player start_ours(const char *board, const char *dts, enum client client)
{
	struct player player = { .client = client, .font = font };

	panel_open(&player.panel, board, dts);
	player_start(&player);
	return player;
}

static void stop_ours(struct player *player)
{
	player_stop(player);
	if (!panel_close(&player->panel))
		fail("a rule of the datasheet was broken");
}

static struct player start_peer(const struct peer *peer, const char *dts, enum client client,
				unsigned int width, unsigned int height)
{
	struct player player = {
		.panel = {
			.fd = -1, .sim = SIM_ROOT "/0", .sysfs = "/sys/class/graphics/fb0/device",
		},
		.client = client, .font = font, .width = width, .height = height,
	};

	if (system(text("modprobe %s", peer->module)))
		fail("cannot load %s", peer->module);
	board_apply(peer->board, text("%s%s", dts, peer->dts));
	sleep_ms(2000);
	player_start(&player);
	return player;
}

static void stop_peer(struct player *player)
{
	player_stop(player);
	if (player->panel.fd >= 0)
		close(player->panel.fd);
	board_remove();
}

static void play_all(struct player *player, struct result results[SCENES])
{
	for (unsigned int i = 0; i < SCENES; i++)
		results[i] = play(player, &scenes[i], 1, scenes[i].frames);
}

/* The columns for one host: ours, the peer with the same client, and with exact clips */
static void measure(const struct chip_match *match, unsigned int host,
		    struct result results[3][SCENES])
{
	const enum client client = match->fbdev ? FBDEV : NO_CLIPS;
	const char *glass = match->width ? board_glass(match->board, match->width, match->height,
						       0, 0) : "";
	struct player player = start_ours(match->board, text("%s%s%s", match_dts(match, host),
							     glass, match->dts ?: ""),
					  client);

	player.check_each_frame = !host;
	play_all(&player, results[0]);
	stop_ours(&player);
	if (!match->peer.module || !host)
		return;

	player = start_peer(&match->peer, match_dts(match, host), client, player.width,
			    player.height);
	play_all(&player, results[1]);
	if (!match->fbdev) {
		player.client = EXACT_CLIPS;
		play_all(&player, results[2]);
	}
	stop_peer(&player);
}

static unsigned int columns(const struct chip_match *match, unsigned int host)
{
	if (!match->peer.module || !host)
		return 1;
	return match->fbdev ? 2 : 3;
}

static void show_match(const struct chip_match *match)
{
	static const char *const names[] = { "ours", "peer", "+clips" };
	const int width = match->peer.module ? 7 : 11;
	struct result results[HOSTS][3][SCENES];
	double refreshed = 0;

	for (unsigned int host = 0; host < HOSTS; host++)
		measure(match, host, results[host]);

	printf("\n%s", match->board);
	if (match->width)
		printf(", %ux%u", match->width, match->height);
	if (match->hz)
		printf(", %.3g MHz", match->hz / 1e6);
	if (match->fbdev)
		printf(", through fbdev");
	if (match->peer.module)
		printf("; the peer is %s", match->peer.module);

	printf("\n%23s", "");
	for (unsigned int host = 0; host < HOSTS; host++)
		printf(" |%*s", width * columns(match, host), hosts[host]);
	printf("\n%23s", "bytes");
	for (unsigned int host = 0; host < HOSTS; host++)
		for (unsigned int i = 0; i < columns(match, host); i++)
			printf("%s%*s", i ? "" : " |", width, names[i]);

	for (unsigned int scene = 0; scene < SCENES; scene++) {
		printf("\n%-16s%7.0f", scenes[scene].name, results[0][0][scene].bytes);
		for (unsigned int host = 0; host < HOSTS; host++)
			for (unsigned int i = 0; i < columns(match, host); i++)
				printf("%s%*.2f", i ? "" : " |", width,
				       results[host][i][scene].ms);
		refreshed += results[0][0][scene].refresh_bytes / SCENES;
	}
	printf("\n");
	if (refreshed >= 0.5)
		printf("%-16s%7.0f\n", "refresh, apart", refreshed);
}

static void show_wiring(const struct wiring *wiring)
{
	double words = 0, ideal_ms = 0, lines = 0;

	printf("%-16s", wiring->board);
	for (unsigned int host = 0; host < HOSTS; host++) {
		struct player player = start_ours(wiring->board,
						  host_dts(host, wiring->bus_bits == 1), NO_CLIPS);
		struct result result = play(&player, all_new, 1, 1);

		words = format_pitch(player.panel.format->native, player.width) * player.height *
			8.0 / wiring->bus_bits;
		stop_ours(&player);
		printf("%11.3f", result.ms);
		if (!host)
			ideal_ms = result.ms;
		if (!strcmp(hosts[host], "pi4"))
			lines = result.gpio_calls / (result.bytes * 8 / wiring->bus_bits);
	}
	printf("%11.3f", ideal_ms * NSEC_PER_MSEC / words / wiring->cycle_ns);
	if (wiring->bus_bits > 1)
		printf("%11.2f", lines);
	printf("\n");
}

/* As many pixels as the HD66770 has. fbtft keeps to no cycle time. */
static void show_fbtft(void)
{
	struct peer peer = { "fb_ili9340", "hd66768-i80-8" };
	char *lines = "<&gpio 0 0>";
	double calls = 0;

	for (unsigned int i = 1; i < 8; i++)
		lines = text("%s, <&gpio %u 0>", lines, i);
	peer.dts = text(SINK("compatible = \"ilitek,ili9340\"; buswidth = <8>; db-gpios = %s;"
			     "dc-gpios = <&gpio 16 0>; wr-gpios = <&gpio 17 1>;"
			     "width = <132>; height = <176>;"), lines);

	printf("%-16s%11s", "fbtft, 8 bits", "-");
	for (unsigned int host = 1; host < HOSTS; host++) {
		struct player player = start_peer(&peer, host_dts(host, false), FBDEV, 132, 176);
		struct result result = play(&player, all_new, 1, 1);

		stop_peer(&player);
		if (result.bytes < 132 * 176 * 2 || result.bytes > 132 * 176 * 2 * 1.01)
			fail("fbtft sent %.0f bytes", result.bytes);
		printf("%11.3f", result.ms);
		if (!strcmp(hosts[host], "pi4"))
			calls = result.gpio_calls / result.bytes;
	}
	printf("%11s%11.2f\n", "-", calls);
}

static void show_buses(void)
{
	printf("\nAn all-new frame of noise. \"/paper\" is the ideal host's time over the\n"
	       "datasheet's least, and \"lines\" the GPIO lines that a Pi writes for a word.\n"
	       "\n%16s", "");
	for (unsigned int host = 0; host < HOSTS; host++)
		printf("%11s", hosts[host]);
	printf("%11s%11s\n", "/paper", "lines");
	for (unsigned int i = 0; i < num_wirings; i++)
		show_wiring(&wirings[i]);
	show_fbtft();
}

static double wake_ms(const struct panel *panel, unsigned int delay_ms)
{
	uint64_t start;

	file_write(panel->sysfs, "power/autosuspend_delay_ms", "%u", delay_ms);
	must(kms_dpms(panel, false), "blanking");
	sleep_ms(1000);
	start = now_ns();
	must(kms_dpms(panel, true), "unblanking");
	return (double)(now_ns() - start) / NSEC_PER_MSEC;
}

/* Of the second minute of a clock that ticks each second */
static unsigned long long clock_bytes(struct player *player, unsigned int interval_ms)
{
	const struct scene *clock = scene_named("ticking clock");
	struct stage stage = { .canvas = player->fb.canvas, .font = font };
	uint64_t bytes = 0, next = now_ns();

	file_write(player->panel.sysfs, "refresh_interval_ms", "%u", interval_ms);
	for (unsigned int second = 0; second < 120; second++) {
		if (second == 60)
			bytes = sim_stat(&player->panel, "bytes");
		stage.num_clips = 0;
		clock->draw(&stage, second);
		must(kms_dirty(&player->panel, &player->fb, NULL, 0), "DIRTYFB");
		next += NSEC_PER_SEC;
		sleep_ms((next - now_ns()) / NSEC_PER_MSEC);
	}
	return sim_stat(&player->panel, "bytes") - bytes;
}

static void show_power(void)
{
	printf("\nOn the Pi 4's host: ms to wake after and within the autosuspend delay, and the\n"
	       "bytes in a minute of a clock, with a refresh each 10 s, each 60 s and none.\n"
	       "\n%16s%11s%11s%11s%11s%11s\n", "", "after", "within", "10 s", "60 s", "none");
	for (const struct controller *chip = controllers; chip->name; chip++) {
		const bool spi = wiring_of(chip->board)->bus_bits == 1;
		struct player player = start_ours(chip->board, host_dts(1, spi), NO_CLIPS);

		printf("%-16s%11.1f", chip->board, wake_ms(&player.panel, 0));
		printf("%11.1f", wake_ms(&player.panel, 5000));
		printf("%11llu", clock_bytes(&player, 10000));
		printf("%11llu", clock_bytes(&player, 60000));
		printf("%11llu\n", clock_bytes(&player, 0));
		stop_ours(&player);
	}
}

static bool is_picked(const char *name, char **words)
{
	for (char **word = words; *word; word++)
		if (strstr(name, *word))
			return true;
	return !*words;
}

int main(int argc, char **argv)
{
	if (argc < 2)
		fail("usage: bench DIRECTORY [WORD...]");
	for (char **word = argv + 2; *word; word++) {
		bool known = strstr("buses", *word) || strstr("power", *word);

		for (unsigned int i = 0; matches[i].board; i++)
			known |= !!strstr(matches[i].board, *word);
		if (!known)
			fail("the benchmark has no board with \"%s\" in its name", *word);
	}
	setlinebuf(stdout);
	font = canvas_load(argv[1], "font.ppm");

	printf("Milliseconds a frame on simulated hosts, and our bytes on the ideal one.\n"
	       "The client gives no damage clips, but for \"+clips\": the peer with exact ones.\n");
	for (unsigned int i = 0; matches[i].board; i++)
		if (is_picked(matches[i].board, argv + 2))
			show_match(&matches[i]);
	if (is_picked("buses", argv + 2))
		show_buses();
	if (is_picked("power", argv + 2))
		show_power();
	return 0;
}
