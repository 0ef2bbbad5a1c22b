/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PLAN_H__
#define __GRAM_PLAN_H__

#include <drm/drm_gram.h>

/**
 * struct gram_grid - two images as cells, and what writing them costs
 * @next: the image that is wanted
 * @shadow: the image that the chip has
 * @pitch: bytes from row to row; for a linear RAM, those of a row's cells. It is
 *	a multiple of 8, and both images are aligned to that.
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

#define GRAM_OPEN_RECTS		16
#define GRAM_KEPT_RECTS		32

typedef void (*gram_plan_fn)(void *context, const struct drm_rect *region);

/**
 * struct gram_sweep - one pass down the changes
 * @closed: gets each rectangle that grows no more
 * @context: for @closed
 * @reach: the bytes of a row that cost as much as an address
 * @box: the cells that hold all changes so far; empty if there is none
 * @cost: of all rectangles so far
 * @num_open: length of @open
 * @open: rectangles that may still grow and their costs, oldest first
 */
struct gram_sweep {
	gram_plan_fn closed;
	void *context;
	size_t reach;
	struct drm_rect box;
	u32 cost;
	unsigned int num_open;
	struct gram_open_rect {
		struct drm_rect rect;
		u32 cost;
	} open[GRAM_OPEN_RECTS];
};

/**
 * struct gram_plan - how to turn the shadow into the next image
 * @cost: of the writes; it only rises while the plan is made
 * @rest: the cells that are still to be looked at
 * @whole: write all of &gram_sweep.box
 * @sweep: the planner's state
 * @num_rects: how many rectangles it has closed
 * @rects: the first of them
 *
 * There can be thousands of rectangles. If they do not fit, gram_plan_run()
 * finds them again, so the images must stay as they are until it returns.
 */
struct gram_plan {
	u32 cost;
	struct drm_rect rest;
	bool whole;
	struct gram_sweep sweep;
	unsigned int num_rects;
	struct drm_rect rects[GRAM_KEPT_RECTS];
};

static inline bool gram_plan_is_done(const struct gram_plan *plan)
{
	return plan->rest.y1 >= plan->rest.y2;
}

u32 gram_area_cost(const struct gram_grid *grid, const struct drm_rect *area);
void gram_write_area(const struct gram_grid *grid, const struct drm_rect *area,
		     gram_plan_fn write, void *context);

void gram_plan_start(struct gram_plan *plan, const struct drm_rect *area);
void gram_plan_rows(struct gram_plan *plan, const struct gram_grid *grid, const u8 *wanted,
		    unsigned int rows, u32 limit);
void gram_plan_up_to(struct gram_plan *plan, const struct gram_grid *grid, u32 limit);
void gram_plan_changes(struct gram_plan *plan, const struct gram_grid *grid,
		       const struct drm_rect *area);
void gram_plan_all(struct gram_plan *plan, const struct gram_grid *grid,
		   const struct drm_rect *area);
void gram_plan_run(const struct gram_plan *plan, const struct gram_grid *grid,
		   gram_plan_fn write, void *context);
void gram_plan_copy(const struct gram_plan *plan, const struct gram_grid *grid, u8 *shadow);

#endif
