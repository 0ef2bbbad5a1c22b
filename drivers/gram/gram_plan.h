/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PLAN_H__
#define __GRAM_PLAN_H__

#include <drm/drm_gram.h>

/**
 * struct gram_grid - two images as cells, and what writing them costs
 * @next: the image that is wanted
 * @shadow: the image that the chip has
 * @pitch: bytes from row to row; for a linear RAM, those of a row's cells
 * @cell_bytes: the size of a cell, the least that is written
 * @addressing: the shapes that can be written
 * @cell_cost: of sending a cell
 * @address_cost: of starting a region; not 0
 * @window_cost: what a window of several rows adds to that
 * @short_cells: the most cells in a write that is spared @long_cost
 * @long_cost: what a longer write adds, as on a host that polls only short ones
 */
struct gram_grid {
	const u8 *next;
	const u8 *shadow;
	unsigned int pitch;
	unsigned int cell_bytes;
	enum drm_gram_addressing addressing;
	u32 cell_cost;
	u32 address_cost;
	u32 window_cost;
	unsigned int short_cells;
	u32 long_cost;
};

/**
 * struct gram_plan - how to turn the shadow into the next image
 * @box: the cells that hold all changes; empty if there is none
 * @whole: write all of @box
 * @cost: of the writes
 *
 * The regions are not stored, as there can be thousands: gram_plan_run() finds
 * them again, so the images must stay as they are until it returns.
 */
struct gram_plan {
	struct drm_rect box;
	bool whole;
	u32 cost;
};

typedef void (*gram_plan_fn)(void *context, const struct drm_rect *region);

struct drm_rect gram_plan_compare(const struct gram_grid *grid, const struct drm_rect *area);
struct gram_plan gram_plan_changes(const struct gram_grid *grid, const struct drm_rect *area);
struct gram_plan gram_plan_all(const struct gram_grid *grid, const struct drm_rect *area);
void gram_plan_run(const struct gram_grid *grid, const struct gram_plan *plan,
		   gram_plan_fn write, void *context);

#endif
