/* SPDX-License-Identifier: GPL-2.0 */
/* Playing a scene to any driver, and timing its frames on the virtual clock */
#ifndef BENCH_PLAY_H
#define BENCH_PLAY_H

#include "lib/draw/fbdev.h"
#include "lib/draw/kms.h"
#include "scenes.h"

enum client {
	NO_CLIPS,	/* DIRTYFB on all that the scene may draw in */
	EXACT_CLIPS,	/* DIRTYFB on what it did draw in */
	FBDEV,		/* copies what it drew into the mapping of /dev/fbN */
};

struct player {
	struct panel panel;	/* without a format for a peer, whose glass is not checked */
	enum client client;
	struct canvas font;
	/* A scene is this large; a peer's glass may be larger. */
	unsigned int width, height;
	bool check_each_frame;	/* and not only the last */

	struct fb fb;
	struct fbdev fbdev;
};

/* Means for a frame, but for @worst_ms */
struct result {
	double ms, worst_ms;
	double bytes;		/* without those of the background refresh */
	double refresh_bytes, gpio_calls;
};

/* Turn on the display of @player->panel. A size of 0 becomes that of the glass. */
void player_start(struct player *player);
void player_stop(struct player *player);

/*
 * Play frames 0 to @last, and count those from @first on. A frame's time is that
 * of the DIRTYFB call. fbdev sends later, so there it is the time on the bus.
 */
struct result play(struct player *player, const struct scene *scene, unsigned int first,
		   unsigned int last);

#endif
