// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: bench DIRECTORY
 *
 * Count bytes, bus time and GPIO calls on the simulated boards, for these
 * drivers and for the kernel's own. DIRECTORY holds font.ppm.
 */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/board.h"
#include "lib/glass.h"
#include "lib/wiring.h"
#include "scenes.h"

/* The HD66108 is busy for 8 clocks of the plain board's 500 kHz. */
#define HD66108_BUSY_NS	16000

static struct canvas font;

/* Averages a frame */
struct result {
	double bytes, messages, bus_ns, gpio_calls, floor;
};

static struct peer {
	const char *name, *properties;
	double bytes[2][SCENES];	/* without and with clips */
} peers[] = {
	{ "ili9225", "compatible = \"vot,v220hf01a-t\";" },
	{ "st7586", "compatible = \"lego,ev3-lcd\"; a0-gpios = <&gpio 16 0>;" },
	{ "ssd130x", "compatible = \"solomon,ssd1306\"; dc-gpios = <&gpio 16 0>;" },
};

static const struct match {
	const char *board;
	const struct peer *peer;
} matches[] = {
	{ "hd66770-spi", &peers[0] },
	{ "hd66768-spi3", &peers[0] },
	{ "nju6680-spi4", &peers[1] },
	{ "hd66741-spi", &peers[2] },
	{ "hd66108-i80-8", &peers[2] },
};

/* Which bytes of its unit differ between two dots of the plain boards' formats */
static unsigned int changed_bytes(const struct glass_format *format, uint32_t a, uint32_t b)
{
	uint32_t diff = a ^ b;

	if (format->gray)
		return (diff & 0xff) >> (8 - format->bits[0]);
	return (diff & 0xf8e000 ? 1 : 0) | (diff & 0x001cf8 ? 2 : 0);
}

/* How many bytes of an unscrolled RAM differ between two glasses */
static unsigned int floor_of(const struct panel *panel, const struct canvas *a,
			     const struct canvas *b)
{
	unsigned int across = strcmp(panel->chip, "hd66108") ? 1 : 8;
	unsigned int down = panel->format->gray ? 8 / across : 1, count = 0;

	for (unsigned int top = 0; top < a->height; top += down) {
		for (unsigned int left = 0; left < a->width; left += across) {
			unsigned int bytes = 0;

			for (unsigned int i = 0; i < across * down; i++) {
				unsigned int x = left + i % across, y = top + i / across;

				if (x < a->width && y < a->height)
					bytes |= changed_bytes(panel->format, canvas_get(a, x, y),
							       canvas_get(b, x, y));
			}
			count += __builtin_popcount(bytes);
		}
	}
	return count;
}

static void count(const struct panel *panel, struct result *result, double weight)
{
	result->bytes += weight * sim_stat(panel, "bytes");
	result->messages += weight * sim_stat(panel, "messages");
	result->bus_ns += weight * sim_stat(panel, "bus_ns");
	result->gpio_calls += weight * sim_stat(panel, "gpio_calls");
}

/* Our panels have a format, and their glass is checked after every frame. */
static struct result play(const struct panel *panel, const struct fb *fb,
			  const struct scene *scene, bool clips)
{
	struct stage stage = { fb->canvas, font };
	struct canvas before = { }, after;
	struct result sum = { };

	canvas_fill(&stage.canvas, BLACK);
	for (unsigned int frame = 0; frame <= scene->frames; frame++) {
		bool clipped = clips && frame;

		stage.num_clips = 0;
		scene->draw(&stage, frame);
		sleep_ms(20);
		if (frame == 1)
			count(panel, &sum, -1);
		if (!clipped || stage.num_clips)
			must(kms_dirty(panel, fb, clipped ? stage.clips : NULL,
				       clipped ? stage.num_clips : 0), "DIRTYFB");
		if (!panel->format)
			continue;

		if (!glass_shows(panel, &stage.canvas))
			fail("%s: the glass is wrong", scene->name);
		after = glass_read(panel, "glass");
		if (frame)
			sum.floor += floor_of(panel, &before, &after);
		free(before.data);
		before = after;
	}
	count(panel, &sum, 1);
	free(before.data);
	return (struct result){
		sum.bytes / scene->frames, sum.messages / scene->frames, sum.bus_ns / scene->frames,
		sum.gpio_calls / scene->frames, sum.floor / scene->frames,
	};
}

static struct panel apply_peer(const char *board, const char *properties)
{
	board_apply(board, text("&chip { compatible = \"gram-sim,sink\"; }; &panel { %s };",
				properties));
	sleep_ms(2000);
	return (struct panel){ .fd = -1, .sim = SIM_ROOT "/0" };
}

static void measure_peer(struct peer *peer)
{
	struct panel panel = apply_peer("hd66768-spi4", peer->properties);
	struct fb fb;

	kms_start(&panel, &fb);
	for (unsigned int i = 0; i < 2 * SCENES; i++)
		peer->bytes[i % 2][i / 2] = play(&panel, &fb, &scenes[i / 2], i % 2).bytes;
	fb_destroy(&panel, &fb);
	close(panel.fd);
	board_remove();
}

static void print_ratio(double value, double to)
{
	if (to)
		printf("%9.2f", value / to);
	else
		printf("%9s", "-");
}

static void show_scenes(const struct match *match)
{
	const struct peer *peer = match->peer;
	const double peer_full = peer->bytes[0][all_new - scenes];
	struct result results[SCENES];
	struct panel panel;
	struct fb fb;

	panel_open(&panel, match->board, NULL);
	kms_start(&panel, &fb);
	for (unsigned int i = 0; i < SCENES; i++)
		results[i] = play(&panel, &fb, &scenes[i], false);
	fb_destroy(&panel, &fb);
	if (!panel_close(&panel))
		fail("a rule of the datasheet was broken");

	printf("\n%-16s%7s%6s%9s%8s%9s%9s%9s%9s\n", match->board, "bytes", "msgs", "/floor",
	       "share", peer->name, "ratio", "clipped", "ratio");
	for (unsigned int i = 0; i < SCENES; i++) {
		double share = results[i].bytes / results[all_new - scenes].bytes;

		printf("%-16s%7.0f%6.0f", scenes[i].name, results[i].bytes, results[i].messages);
		print_ratio(results[i].bytes, results[i].floor);
		printf("%7.2f%%", 100 * share);
		for (unsigned int clips = 0; clips < 2; clips++) {
			printf("%8.2f%%", 100 * peer->bytes[clips][i] / peer_full);
			print_ratio(share, peer->bytes[clips][i] / peer_full);
		}
		printf("\n");
	}
}

static void show_bus(const struct wiring *wiring)
{
	struct result result;
	struct panel panel;
	struct fb fb;
	double words;

	panel_open(&panel, wiring->board, NULL);
	kms_start(&panel, &fb);
	result = play(&panel, &fb, all_new, false);
	words = result.floor * 8 / wiring->bus_bits;
	printf("%-16s%9.3f%9.3f", wiring->board, result.bus_ns / NSEC_PER_MSEC,
	       result.bus_ns / words / (wiring->cycle_ns ?: HD66108_BUSY_NS));
	if (wiring->bus_bits > 1)
		printf("%12.2f", result.gpio_calls / (result.bytes * 8 / wiring->bus_bits));
	printf("\n");
	fb_destroy(&panel, &fb);
	if (!panel_close(&panel))
		fail("a rule of the datasheet was broken");
}

/* fbtft drives the lines itself, so its strobe and data take their raw levels. */
static void show_fbtft(void)
{
	static uint32_t pixels[240 * 320 / 2];
	char *lines = "<&gpio 0 0>";
	struct result result = { };
	struct panel panel;
	uint32_t seed = 1;
	int fd;

	for (unsigned int i = 1; i < 8; i++)
		lines = text("%s, <&gpio %u 0>", lines, i);
	lines = text("db-gpios = %s; dc-gpios = <&gpio 16 0>; wr-gpios = <&gpio 17 0>;", lines);
	panel = apply_peer("hd66768-i80-8",
			   text("compatible = \"ilitek,ili9340\"; buswidth = <8>; %s", lines));

	for (unsigned int i = 0; i < sizeof(pixels) / sizeof(*pixels); i++)
		pixels[i] = random_next(&seed);
	fd = must(open("/dev/fb0", O_WRONLY), "/dev/fb0");
	count(&panel, &result, -1);
	must(write(fd, pixels, sizeof(pixels)), "writing to fbtft");
	sleep_ms(1000);
	count(&panel, &result, 1);
	if (result.bytes < sizeof(pixels))
		fail("fbtft sent only %.0f bytes", result.bytes);
	printf("%-16s%9s%9s%12.2f\n", "fbtft, 8 bits", "-", "-", result.gpio_calls / result.bytes);
	close(fd);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		fail("usage: bench DIRECTORY");
	setlinebuf(stdout);
	font = canvas_load(argv[1], "font.ppm");

	for (unsigned int i = 0; i < sizeof(peers) / sizeof(*peers); i++)
		measure_peer(&peers[i]);
	printf("Traffic a frame, from a client that gives no damage clips\n");
	for (unsigned int i = 0; i < sizeof(matches) / sizeof(*matches); i++)
		show_scenes(&matches[i]);

	printf("\nAn all-new frame\n\n%-16s%9s%9s%12s\n", "", "bus ms", "/ideal", "calls/word");
	for (unsigned int i = 0; i < sizeof(wirings) / sizeof(*wirings); i++)
		show_bus(&wirings[i]);
	show_fbtft();
	return 0;
}
