/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SCROLL_H__
#define __GRAM_SCROLL_H__

#include <linux/minmax.h>

#include "gram_image.h"
#include "gram_plan.h"

/**
 * struct gram_scroll - a RAM that can be scrolled
 * @next: the image that is wanted, at the present scroll; it has whole rows of units
 * @grid: that image, the shadow and the costs
 * @cells: the glass's columns, over the whole height of the RAM
 * @top: the RAM line at the top of the glass, at the present scroll
 * @lines: the height of the glass, which wraps at the end of the RAM
 * @cost: of a change of scroll
 * @scratch: gram_scroll_scratch() bytes, aligned to 8
 */
struct gram_scroll {
	const struct gram_image *next;
	const struct gram_grid *grid;
	struct drm_rect cells;
	unsigned int top;
	unsigned int lines;
	u32 cost;
	void *scratch;
};

/* A byte for each line while searching; after that, a row and a plan */
static inline size_t gram_scroll_scratch(const struct gram_image *image)
{
	return max_t(size_t, image->height, image->pitch + sizeof(struct gram_plan));
}

unsigned int gram_find_scroll(const struct gram_scroll *scroll, const struct drm_rect *changed);
void gram_force_scroll(const struct gram_scroll *scroll, unsigned int distance);
unsigned int gram_plan_scroll(struct gram_plan *plan, const struct gram_scroll *scroll);

#endif
