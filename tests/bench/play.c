// SPDX-License-Identifier: GPL-2.0

#include <stdlib.h>
#include <unistd.h>

#include "lib/draw/glass.h"
#include "play.h"

/* fbdev collects changes for 50 ms, and a frame has no longer gap than this. */
#define FBDEV_DELAY_MS	100
#define FBDEV_GAP_MS	10

static uint64_t refresh_bytes(const struct panel *panel)
{
	return panel->format ? file_number(panel->debugfs, "refresh_bytes") : 0;
}

static void wait_for_fbdev(const struct panel *panel)
{
	uint64_t bytes;

	sleep_ms(FBDEV_DELAY_MS);
	do {
		bytes = sim_stat(panel, "bytes");
		sleep_ms(FBDEV_GAP_MS);
	} while (sim_stat(panel, "bytes") != bytes);
}

void player_start(struct player *player)
{
	struct panel *panel = &player->panel;

	if (player->client == FBDEV) {
		/* The bus's time would include that of the refresh. */
		if (panel->format)
			file_write(panel->sysfs, "refresh_interval_ms", "0");
		fbdev_open(panel, &player->fbdev);
		canvas_fill(&player->fbdev.canvas, BLACK);
		sleep_ms(2000);
	} else {
		kms_start(panel, &player->fb);
	}
	player->width = player->width ?: panel->width;
	player->height = player->height ?: panel->height;
	if (player->width > panel->width || player->height > panel->height)
		fail("%ux%u does not fit on glass of %ux%u", player->width, player->height,
		     panel->width, panel->height);
}

void player_stop(struct player *player)
{
	if (player->client == FBDEV)
		fbdev_close(&player->fbdev);
	else
		fb_destroy(&player->panel, &player->fb);
}

static uint64_t send_by_fbdev(struct player *player, const struct stage *stage)
{
	const struct panel *panel = &player->panel;
	uint64_t start = sim_stat(panel, "bus_ns");

	for (unsigned int i = 0; i < stage->num_clips; i++) {
		const struct drm_clip_rect *clip = &stage->clips[i];
		unsigned int width = clip->x2 - clip->x1, height = clip->y2 - clip->y1;
		struct canvas from = canvas_view(&stage->canvas, clip->x1, clip->y1, width, height);
		struct canvas to = canvas_view(&player->fbdev.canvas, clip->x1, clip->y1, width,
					       height);

		canvas_copy(&to, &from);
	}
	wait_for_fbdev(panel);
	return sim_stat(panel, "bus_ns") - start;
}

/* Returns the time that the frame took. */
static uint64_t send_frame(struct player *player, struct stage *stage, bool all)
{
	uint64_t start;

	if (all) {
		stage->clips[0] = (struct drm_clip_rect){ 0, 0, player->width, player->height };
		stage->num_clips = 1;
	}
	if (player->client == FBDEV)
		return send_by_fbdev(player, stage);

	start = now_ns();
	if (stage->num_clips)
		must(kms_dirty(&player->panel, &player->fb, stage->clips, stage->num_clips),
		     "DIRTYFB");
	return now_ns() - start;
}

static void count(const struct panel *panel, struct result *result, double weight)
{
	double refreshed = refresh_bytes(panel);

	result->bytes += weight * (sim_stat(panel, "bytes") - refreshed);
	result->refresh_bytes += weight * refreshed;
	result->gpio_calls += weight * sim_stat(panel, "gpio_calls");
}

struct result play(struct player *player, const struct scene *scene, unsigned int first,
		   unsigned int last)
{
	const bool fbdev = player->client == FBDEV;
	const struct panel *panel = &player->panel;
	const double weight = 1.0 / (last + 1 - first);
	const struct canvas shown = canvas_view(fbdev ? &player->fbdev.canvas : &player->fb.canvas,
						0, 0, player->width, player->height);
	struct stage stage = { shown, player->font };
	struct result result = { };

	if (fbdev)
		stage.canvas = canvas_new(shown.width, shown.height);
	canvas_fill(&stage.canvas, BLACK);
	for (unsigned int frame = 0; frame <= last; frame++) {
		double ms;

		stage.num_clips = 0;
		scene->draw(&stage, frame);
		sleep_ms(20);
		if (frame == first)
			count(panel, &result, -weight);
		ms = send_frame(player, &stage, !frame || player->client == NO_CLIPS) / 1e6;
		if (frame >= first) {
			result.ms += weight * ms;
			result.worst_ms = ms > result.worst_ms ? ms : result.worst_ms;
		}
		if (panel->format && (player->check_each_frame || frame == last) &&
		    !glass_shows(panel, &shown))
			fail("%s: the glass is wrong", scene->name);
	}
	count(panel, &result, weight);
	if (fbdev)
		free(stage.canvas.data);
	return result;
}
