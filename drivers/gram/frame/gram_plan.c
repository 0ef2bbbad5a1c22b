// SPDX-License-Identifier: GPL-2.0
/*
 * The update planner: the cheapest writes that turn one image into another.
 *
 * Each row is cut into runs wherever a gap costs more to send than to skip,
 * which is the optimum for a chip that writes rows. Where the chip can do
 * more, a run joins one of a few open rectangles if that is no dearer than
 * writing it alone, so the result is never worse than the runs. The bounding
 * box is taken if it beats that. Every cell is looked at a bounded number of
 * times, and one that has not changed mostly once.
 */

#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../base/gram_compat.h"
#include "gram_plan.h"

#define GRAM_TALL	BIT(0)
#define GRAM_FLAT	BIT(1)

static __always_inline bool gram_word_differs(const u8 *a, const u8 *b)
{
	return get_unaligned((const unsigned long *)a) != get_unaligned((const unsigned long *)b);
}

/* READ_ONCE() keeps each load whole, which 32-bit ARM has an instruction for. */
static __always_inline bool gram_same(const u64 *a, const u64 *b, unsigned int i)
{
	return READ_ONCE(a[i]) == READ_ONCE(b[i]);
}

/* The first 8 bytes from @from that differ, or @to; both are multiples of 8 */
static __always_inline size_t gram_skip_same(const u8 *a, const u8 *b, size_t from, size_t to)
{
	const u64 *p = (const u64 *)(a + from), *q = (const u64 *)(b + from);
	const u64 *end = p + (to - from) / 32 * 4;

	for (; p != end; p += 4, q += 4)
		if (!gram_same(p, q, 0) || !gram_same(p, q, 1) ||
		    !gram_same(p, q, 2) || !gram_same(p, q, 3))
			break;
	for (end = (const u64 *)(a + to); p != end && gram_same(p, q, 0); p++, q++)
		;
	return (const u8 *)p - a;
}

/* The first byte from @from that differs, or @to */
static size_t gram_first_change(const u8 *a, const u8 *b, size_t from, size_t to)
{
	if (from + 8 <= to &&
	    get_unaligned((const u64 *)(a + from)) == get_unaligned((const u64 *)(b + from)))
		from = gram_skip_same(a, b, round_down(from + 8, 8), round_down(to, 8));
	if (from + 4 <= to &&
	    get_unaligned((const u32 *)(a + from)) == get_unaligned((const u32 *)(b + from)))
		from += 4;
	while (from < to && a[from] == b[from])
		from++;
	return from;
}

/* The byte after the last before @to that differs, or @from */
static __always_inline size_t gram_last_change(const u8 *a, const u8 *b, size_t from, size_t to)
{
	while (from + sizeof(long) <= to &&
	       !gram_word_differs(a + to - sizeof(long), b + to - sizeof(long)))
		to -= sizeof(long);
	while (from < to && a[to - 1] == b[to - 1])
		to--;
	return to;
}

/* The last change that steps of at most @reach bytes lead to, from the one at @at */
static __always_inline size_t gram_follow_changes(const u8 *a, const u8 *b, size_t at, size_t to,
						  size_t reach)
{
	size_t seen = 0, far, end;

	for (;;) {
		/* Try the far end of the reach first: dense changes go in leaps. */
		for (far = at + reach; far < to && a[far] != b[far]; far += reach)
			;
		at = far - reach;
		seen = max(seen, at + 1);
		far = min(far, to);
		end = gram_last_change(a, b, seen, far);
		if (end <= seen)
			return at;
		at = end - 1;
		seen = far;
	}
}

/* What a write of this many cells costs beside them */
static __always_inline u32 gram_write_cost(const struct gram_grid *grid, u32 cells)
{
	return grid->address_cost + (cells > grid->short_cells ? grid->long_cost : 0);
}

/* Where @addressing is a constant, only its own case is left. */
static __always_inline u32 gram_size_cost(const struct gram_grid *grid,
					  enum drm_gram_addressing addressing,
					  u32 width, u32 height)
{
	u32 cost = width * height * grid->cell_cost;

	switch (addressing) {
	case DRM_GRAM_WINDOW:
		return cost + gram_write_cost(grid, width * height) +
		       (height > 1 ? grid->window_cost : 0);
	case DRM_GRAM_ROW_OR_COLUMN:
		return cost + min(width, height) * gram_write_cost(grid, max(width, height));
	default:
		return cost + height * gram_write_cost(grid, width);
	}
}

/* Write a rectangle in the shapes that the chip takes. */
static void gram_write_rect(const struct gram_grid *grid, const struct drm_rect *rect,
			    gram_plan_fn write, void *context)
{
	struct drm_rect part = *rect;

	if (grid->addressing == DRM_GRAM_WINDOW) {
		write(context, rect);
	} else if (grid->addressing == DRM_GRAM_ROW_OR_COLUMN &&
		   drm_rect_width(rect) < drm_rect_height(rect)) {
		for (part.x2 = part.x1 + 1; part.x1 < rect->x2; drm_rect_translate(&part, 1, 0))
			write(context, &part);
	} else {
		for (part.y2 = part.y1 + 1; part.y1 < rect->y2; drm_rect_translate(&part, 0, 1))
			write(context, &part);
	}
}

/* A linear RAM is one long row. */
static struct drm_rect gram_unroll(const struct gram_grid *grid, const struct drm_rect *area)
{
	int columns;

	if (grid->addressing != DRM_GRAM_LINEAR)
		return *area;
	columns = grid->pitch / grid->cell_bytes;
	return (struct drm_rect) {
		area->y1 * columns + area->x1, 0, (area->y2 - 1) * columns + area->x2, 1
	};
}

/**
 * gram_area_cost() - what it costs to write everything
 * @grid: the costs
 * @area: the cells to write; not empty
 *
 * Return: the cost.
 */
u32 gram_area_cost(const struct gram_grid *grid, const struct drm_rect *area)
{
	const struct drm_rect rect = gram_unroll(grid, area);

	return gram_size_cost(grid, grid->addressing, drm_rect_width(&rect),
			      drm_rect_height(&rect));
}

/**
 * gram_write_area() - go through the regions that write everything
 * @grid: the addressing
 * @area: the cells to write; not empty
 * @write: gets each region, in cells
 * @context: for @write
 */
void gram_write_area(const struct gram_grid *grid, const struct drm_rect *area,
		     gram_plan_fn write, void *context)
{
	const struct drm_rect rect = gram_unroll(grid, area);

	gram_write_rect(grid, &rect, write, context);
}

static void gram_sweep_close(struct gram_sweep *sweep, struct gram_open_rect *open)
{
	const struct gram_open_rect *last = &sweep->open[--sweep->num_open];

	sweep->closed(sweep->context, &open->rect);
	if (open < last)
		memmove(open, open + 1, (last - open) * sizeof(*open));
}

static void gram_sweep_finish(struct gram_sweep *sweep)
{
	unsigned int i;

	for (i = 0; i < sweep->num_open; i++)
		sweep->closed(sweep->context, &sweep->open[i].rect);
	sweep->num_open = 0;
}

/* Add the cells from @x1 to @x2 of row @y to the open rectangle that they cost least in. */
static __always_inline void gram_sweep_add(struct gram_sweep *sweep, const struct gram_grid *grid,
					   enum drm_gram_addressing addressing,
					   int x1, int x2, int y)
{
	const bool rows_only = addressing == DRM_GRAM_ROW || addressing == DRM_GRAM_LINEAR;
	struct gram_open_rect *open = sweep->open, *end = open + sweep->num_open, *best = NULL;
	u32 least = gram_size_cost(grid, addressing, x2 - x1, 1);

	if (addressing == DRM_GRAM_LINEAR) {
		x1 += y * (grid->pitch / grid->cell_bytes);
		x2 += y * (grid->pitch / grid->cell_bytes);
		y = 0;
	}

	for (; open != end; open++) {
		u32 width = max(open->rect.x2, x2) - min(open->rect.x1, x1);
		u32 extra = gram_size_cost(grid, addressing, width, y + 1 - open->rect.y1) -
			    open->cost;

		if (extra <= least) {
			least = extra;
			best = open;
		}
	}

	sweep->cost += least;
	if (best) {
		best->rect.x1 = min(best->rect.x1, x1);
		best->rect.x2 = max(best->rect.x2, x2);
		best->rect.y2 = y + 1;
		best->cost += least;
		return;
	}

	if (sweep->num_open == (rows_only ? 1 : GRAM_OPEN_RECTS))
		gram_sweep_close(sweep, sweep->open);
	sweep->open[sweep->num_open++] = (struct gram_open_rect) { { x1, y, x2, y + 1 }, least };
}

/* Close what cannot reach row @y for less than a new address. */
static __always_inline void gram_sweep_retire(struct gram_sweep *sweep,
					      const struct gram_grid *grid,
					      enum drm_gram_addressing addressing, int y)
{
	struct gram_open_rect *open = sweep->open;
	unsigned int left;

	for (left = sweep->num_open; left && addressing != DRM_GRAM_LINEAR; left--) {
		u32 gap = (y - open->rect.y2) * drm_rect_width(&open->rect);

		if (addressing == DRM_GRAM_ROW || gap * grid->cell_cost > grid->address_cost)
			gram_sweep_close(sweep, open);
		else
			open++;
	}
}

/* Take in the runs of row @y, the first change of which is in byte @at. */
static __always_inline void gram_sweep_runs(struct gram_sweep *sweep, const struct gram_grid *grid,
					    enum drm_gram_addressing addressing,
					    const u8 *wanted, size_t at, size_t to, int y)
{
	const size_t size = grid->cell_bytes, reach = sweep->reach;
	const u8 *shadow = grid->shadow + y * grid->pitch;
	struct drm_rect *box = &sweep->box;
	int x1, x2;

	gram_sweep_retire(sweep, grid, addressing, y);
	do {
		x1 = at / size;
		/* The reach counts from the end of a cell, which only this loop knows. */
		do {
			at = gram_follow_changes(wanted, shadow, at, to, reach);
			x2 = at / size + 1;
			at += reach;
			if (at < to)
				at = gram_first_change(wanted, shadow, at, to);
		} while (at < min(x2 * size + reach, to));

		gram_sweep_add(sweep, grid, addressing, x1, x2, y);
		if (!box->y2)
			*box = (struct drm_rect) { x1, y, x2 };
		box->x1 = min(box->x1, x1);
		box->x2 = max(box->x2, x2);
		box->y2 = y + 1;
	} while (at < to);
}

static noinline void gram_sweep_row(struct gram_sweep *sweep, const struct gram_grid *grid,
				    const u8 *wanted, size_t at, size_t to, int y)
{
	/* The large RAMs have windows, so those get code of their own. */
	if (grid->addressing == DRM_GRAM_WINDOW)
		gram_sweep_runs(sweep, grid, DRM_GRAM_WINDOW, wanted, at, to, y);
	else
		gram_sweep_runs(sweep, grid, grid->addressing, wanted, at, to, y);
}

/*
 * The common case of a large change: a window as wide as @area is the only open
 * rectangle, and one byte in each reach shows row @y to be one run. Let it grow.
 */
static __always_inline bool gram_sweep_grow(struct gram_sweep *sweep, const struct gram_grid *grid,
					    const struct drm_rect *area, const u8 *wanted,
					    const u8 *shadow, size_t from, size_t to, int y)
{
	struct gram_open_rect *open = sweep->open;
	const u32 width = drm_rect_width(area);
	const size_t reach = sweep->reach;

	if (sweep->num_open != 1 || open->rect.y2 != y || drm_rect_width(&open->rect) != width ||
	    open->rect.y1 == y - 1 || grid->addressing != DRM_GRAM_WINDOW)
		return false;

	for (; from < to; from += reach)
		if (wanted[from] == shadow[from])
			return false;
	if (wanted[to - 1] == shadow[to - 1])
		return false;

	sweep->cost -= open->cost;
	open->cost = gram_size_cost(grid, DRM_GRAM_WINDOW, width, y + 1 - open->rect.y1);
	sweep->cost += open->cost;
	open->rect.y2 = y + 1;
	sweep->box.y2 = y + 1;
	return true;
}

/*
 * Take in the rows of @area, the first of which should hold @wanted, until the
 * changes cost more than @limit. Return the row after the last.
 */
static int gram_sweep(struct gram_sweep *sweep, const struct gram_grid *grid,
		      const struct drm_rect *area, const u8 *wanted, u32 limit)
{
	const size_t from = area->x1 * grid->cell_bytes, to = area->x2 * grid->cell_bytes;
	const size_t pitch = grid->pitch, first = round_down(from, 8), last = round_up(to, 8);
	const u8 *shadow = grid->shadow + area->y1 * pitch;
	int y;

	sweep->reach = DIV_ROUND_UP(grid->address_cost, grid->cell_cost) * grid->cell_bytes;
	for (y = area->y1; y < area->y2; y++, wanted += pitch, shadow += pitch) {
		size_t at = gram_skip_same(wanted, shadow, first, last);

		if (at >= to)
			continue;
		if (!gram_sweep_grow(sweep, grid, area, wanted, shadow, from, to, y)) {
			at = gram_first_change(wanted, shadow, max(at, from), to);
			if (at < to)
				gram_sweep_row(sweep, grid, wanted, at, to, y);
		}
		if (sweep->cost > limit && gram_area_cost(grid, &sweep->box) > limit)
			return y + 1;
	}
	return y;
}

static void gram_plan_keep(void *context, const struct drm_rect *rect)
{
	struct gram_plan *plan = context;

	if (plan->num_rects < GRAM_KEPT_RECTS)
		plan->rects[plan->num_rects] = *rect;
	plan->num_rects++;
}

/**
 * gram_plan_start() - begin a plan that is made row by row
 * @plan: the plan; it must not move until it is done
 * @area: the cells to look at
 */
void gram_plan_start(struct gram_plan *plan, const struct drm_rect *area)
{
	plan->cost = 0;
	plan->rest = *area;
	plan->whole = false;
	plan->sweep = (struct gram_sweep) { .closed = gram_plan_keep, .context = plan };
	plan->num_rects = 0;
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_start);

/**
 * gram_plan_rows() - plan more rows, unless it gets too dear first
 * @plan: a plan that has been started
 * @grid: the shadow and the costs
 * @wanted: what the first rows of &gram_plan.rest are to hold, laid out as the shadow is
 * @rows: how many; they are within &gram_plan.rest
 * @limit: stop after the row that makes the plan cost more than this
 */
void gram_plan_rows(struct gram_plan *plan, const struct gram_grid *grid, const u8 *wanted,
		    unsigned int rows, u32 limit)
{
	struct gram_sweep *sweep = &plan->sweep;
	struct drm_rect area = plan->rest;

	area.y2 = area.y1 + rows;
	plan->rest.y1 = gram_sweep(sweep, grid, &area, wanted, limit);
	if (sweep->cost) {
		u32 box_cost = gram_area_cost(grid, &sweep->box);

		plan->whole = box_cost <= sweep->cost;
		plan->cost = min(box_cost, sweep->cost);
	}
	if (gram_plan_is_done(plan))
		gram_sweep_finish(sweep);
}

/**
 * gram_plan_up_to() - plan the rest of the next image, unless it gets too dear first
 * @plan: a plan that has been started
 * @grid: the images and costs
 * @limit: stop after the row that makes the plan cost more than this
 */
void gram_plan_up_to(struct gram_plan *plan, const struct gram_grid *grid, u32 limit)
{
	gram_plan_rows(plan, grid, grid->next + plan->rest.y1 * grid->pitch,
		       drm_rect_height(&plan->rest), limit);
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_up_to);

/**
 * gram_plan_changes() - plan to write what differs
 * @plan: gets the plan, which costs 0 if nothing changed
 * @grid: the images and costs
 * @area: the cells to look at
 */
void gram_plan_changes(struct gram_plan *plan, const struct gram_grid *grid,
		       const struct drm_rect *area)
{
	gram_plan_start(plan, area);
	gram_plan_up_to(plan, grid, U32_MAX);
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_changes);

/**
 * gram_plan_all() - plan to write everything, whatever the shadow holds
 * @plan: gets the plan
 * @grid: the images and costs
 * @area: the cells to write
 */
void gram_plan_all(struct gram_plan *plan, const struct gram_grid *grid,
		   const struct drm_rect *area)
{
	gram_plan_start(plan, &(struct drm_rect) { });
	plan->cost = gram_area_cost(grid, area);
	plan->whole = true;
	plan->sweep.box = *area;
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_all);

/**
 * struct gram_pass - the writing of some of a plan's rectangles
 * @grid: the images
 * @shapes: which: GRAM_TALL, GRAM_FLAT or both
 * @write: gets the regions
 * @context: for @write
 */
struct gram_pass {
	const struct gram_grid *grid;
	unsigned int shapes;
	gram_plan_fn write;
	void *context;
};

static void gram_pass_rect(void *context, const struct drm_rect *rect)
{
	const struct gram_pass *pass = context;

	if (pass->shapes & (drm_rect_height(rect) > 1 ? GRAM_TALL : GRAM_FLAT))
		gram_write_rect(pass->grid, rect, pass->write, pass->context);
}

static void gram_pass_again(struct gram_pass *pass, const struct drm_rect *box)
{
	struct gram_sweep sweep = { .closed = gram_pass_rect, .context = pass };
	const struct gram_grid *grid = pass->grid;

	gram_sweep(&sweep, grid, box, grid->next + box->y1 * grid->pitch, U32_MAX);
	gram_sweep_finish(&sweep);
}

static void gram_pass(struct gram_pass *pass, const struct gram_plan *plan, unsigned int shapes)
{
	unsigned int i;

	pass->shapes = shapes;
	if (plan->num_rects > GRAM_KEPT_RECTS)
		gram_pass_again(pass, &plan->sweep.box);
	else
		for (i = 0; i < plan->num_rects; i++)
			gram_pass_rect(pass, &plan->rects[i]);
}

/**
 * gram_plan_run() - go through a plan's regions
 * @plan: a plan that is done
 * @grid: the images and costs that it was made from
 * @write: gets each region, in cells; regions may overlap
 * @context: for @write
 */
void gram_plan_run(const struct gram_plan *plan, const struct gram_grid *grid,
		   gram_plan_fn write, void *context)
{
	struct gram_pass pass = { .grid = grid, .write = write, .context = context };

	if (plan->whole) {
		gram_write_area(grid, &plan->sweep.box, write, context);
	} else if (grid->addressing == DRM_GRAM_WINDOW) {
		/* Single rows come last, so that they can share one wide window. */
		gram_pass(&pass, plan, GRAM_TALL);
		gram_pass(&pass, plan, GRAM_FLAT);
	} else {
		gram_pass(&pass, plan, GRAM_TALL | GRAM_FLAT);
	}
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_run);

/**
 * gram_plan_copy() - bring the shadow up to date once a plan has been run
 * @plan: the plan
 * @grid: the images
 * @shadow: the shadow of @grid
 */
void gram_plan_copy(const struct gram_plan *plan, const struct gram_grid *grid, u8 *shadow)
{
	const struct drm_rect *box = &plan->sweep.box;
	size_t from = box->y1 * grid->pitch + box->x1 * grid->cell_bytes;
	size_t to = (box->y2 - 1) * grid->pitch + box->x2 * grid->cell_bytes;

	if (plan->cost)
		memcpy(shadow + from, grid->next + from, to - from);
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_copy);
