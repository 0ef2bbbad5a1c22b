/* SPDX-License-Identifier: GPL-2.0 */
/* What the benchmark draws */
#ifndef BENCH_SCENES_H
#define BENCH_SCENES_H

#include <drm/drm.h>

#include "lib/draw/canvas.h"

#define SCENES		12
#define MAX_CLIPS	8

struct stage {
	struct canvas canvas;
	struct canvas font;	/* ASCII from the space on, black on white */
	/* What the frame drew in, as a careful client would report it */
	struct drm_clip_rect clips[MAX_CLIPS];
	unsigned int num_clips;
};

struct scene {
	const char *name;
	/* Frame 0 sets the scene and is not counted; @frames more follow. */
	void (*draw)(struct stage *stage, unsigned int frame);
	unsigned int frames;
};

extern const struct scene scenes[SCENES];
extern const struct scene *const all_new;

const struct scene *scene_named(const char *name);

#endif
