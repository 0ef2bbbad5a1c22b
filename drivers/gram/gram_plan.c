// SPDX-License-Identifier: GPL-2.0
/*
 * The update planner: the cheapest writes that turn one image into another.
 *
 * Each row is cut into runs wherever a gap costs more to send than to skip,
 * which is the optimum for a chip that writes rows. Where the chip can do
 * more, a run joins one of a few open rectangles if that is no dearer than
 * writing it alone, so the result is never worse than the runs. The bounding
 * box is taken if it beats that. Every cell is looked at a bounded number of
 * times.
 */

#include <linux/export.h>
#include <linux/minmax.h>

#include "gram_compat.h"
#include "gram_plan.h"

#define GRAM_OPEN_RECTS	16

#define GRAM_TALL	BIT(0)
#define GRAM_FLAT	BIT(1)

/**
 * struct gram_sweep - one pass down the changes
 * @grid: the images
 * @write: gets the regions
 * @context: for @write
 * @shapes: the rectangles to write: GRAM_TALL, GRAM_FLAT, both or none
 * @cost: of the rectangles closed so far
 * @num_open: length of @open
 * @open: rectangles that may still grow, oldest first
 */
struct gram_sweep {
	const struct gram_grid *grid;
	gram_plan_fn write;
	void *context;
	unsigned int shapes;
	u32 cost;
	unsigned int num_open;
	struct drm_rect open[GRAM_OPEN_RECTS];
};

static bool gram_word_differs(const u8 *a, const u8 *b)
{
	return get_unaligned((const unsigned long *)a) != get_unaligned((const unsigned long *)b);
}

/* The first byte from @from that differs, or @to */
static size_t gram_first_change(const u8 *a, const u8 *b, size_t from, size_t to)
{
	while (from + sizeof(long) <= to && !gram_word_differs(a + from, b + from))
		from += sizeof(long);
	while (from < to && a[from] == b[from])
		from++;
	return from;
}

/* The byte after the last before @to that differs, or @from */
static size_t gram_last_change(const u8 *a, const u8 *b, size_t from, size_t to)
{
	while (from + sizeof(long) <= to &&
	       !gram_word_differs(a + to - sizeof(long), b + to - sizeof(long)))
		to -= sizeof(long);
	while (from < to && a[to - 1] == b[to - 1])
		to--;
	return to;
}

/* What a write of this many cells costs beside them */
static u32 gram_write_cost(const struct gram_grid *grid, u32 cells)
{
	return grid->address_cost + (cells > grid->short_cells ? grid->long_cost : 0);
}

static u32 gram_rect_cost(const struct gram_grid *grid, const struct drm_rect *rect)
{
	u32 width = drm_rect_width(rect), height = drm_rect_height(rect);
	u32 cost = width * height * grid->cell_cost;

	switch (grid->addressing) {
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

static void gram_sweep_close(struct gram_sweep *sweep, unsigned int index)
{
	struct drm_rect *rect = &sweep->open[index];

	sweep->cost += gram_rect_cost(sweep->grid, rect);
	if (sweep->shapes & (drm_rect_height(rect) > 1 ? GRAM_TALL : GRAM_FLAT))
		gram_write_rect(sweep->grid, rect, sweep->write, sweep->context);
	memmove(rect, rect + 1, (--sweep->num_open - index) * sizeof(*rect));
}

static void gram_sweep_add(struct gram_sweep *sweep, const struct drm_rect *run)
{
	const struct gram_grid *grid = sweep->grid;
	u32 least = gram_rect_cost(grid, run);
	struct drm_rect *best = NULL, grown;
	unsigned int i;

	for (i = 0; i < sweep->num_open; i++) {
		struct drm_rect *open = &sweep->open[i];
		struct drm_rect both = {
			min(open->x1, run->x1), open->y1, max(open->x2, run->x2), run->y2
		};
		u32 extra = gram_rect_cost(grid, &both) - gram_rect_cost(grid, open);

		if (extra <= least) {
			least = extra;
			best = open;
			grown = both;
		}
	}
	if (best) {
		*best = grown;
		return;
	}

	if (sweep->num_open == GRAM_OPEN_RECTS)
		gram_sweep_close(sweep, 0);
	sweep->open[sweep->num_open++] = *run;
}

/* Close what cannot reach row @y for less than a new address. */
static void gram_sweep_retire(struct gram_sweep *sweep, int y)
{
	const struct gram_grid *grid = sweep->grid;
	bool rows_only = grid->addressing == DRM_GRAM_ROW;
	unsigned int i = 0;

	while (i < sweep->num_open) {
		const struct drm_rect *open = &sweep->open[i];
		u32 gap = (y - open->y2) * drm_rect_width(open);

		if (rows_only || gap * grid->cell_cost > grid->address_cost)
			gram_sweep_close(sweep, i);
		else
			i++;
	}
}

static void gram_sweep_row(struct gram_sweep *sweep, int x, int limit, int y)
{
	const struct gram_grid *grid = sweep->grid;
	const u8 *a = grid->next + y * grid->pitch, *b = grid->shadow + y * grid->pitch;
	const int reach = DIV_ROUND_UP(grid->address_cost, grid->cell_cost);
	const size_t size = grid->cell_bytes;

	while ((x = gram_first_change(a, b, x * size, limit * size) / size) < limit) {
		struct drm_rect run = { x, y, x + 1, y + 1 };

		/* Look back from the far end of the reach: dense changes go in leaps. */
		x = run.x2;
		while (x < min(run.x2 + reach, limit)) {
			int far = min(run.x2 + reach, limit), end = far;

			while (end > x &&
			       gram_first_change(a, b, (end - 1) * size, end * size) == end * size)
				end--;
			if (end > x)
				run.x2 = end;
			x = far;
		}
		gram_sweep_add(sweep, &run);
	}
}

static u32 gram_sweep(const struct gram_grid *grid, const struct drm_rect *box,
		      unsigned int shapes, gram_plan_fn write, void *context)
{
	struct gram_sweep sweep = {
		.grid = grid, .write = write, .context = context, .shapes = shapes,
	};
	int y;

	for (y = box->y1; y < box->y2; y++) {
		gram_sweep_retire(&sweep, y);
		gram_sweep_row(&sweep, box->x1, box->x2, y);
	}
	while (sweep.num_open)
		gram_sweep_close(&sweep, 0);
	return sweep.cost;
}

/* A linear RAM is one long row. */
static struct drm_rect gram_unroll(const struct gram_grid *grid, const struct drm_rect *area)
{
	int columns = grid->pitch / grid->cell_bytes;

	if (grid->addressing != DRM_GRAM_LINEAR)
		return *area;
	return (struct drm_rect) {
		area->y1 * columns + area->x1, 0, (area->y2 - 1) * columns + area->x2, 1
	};
}

/**
 * gram_plan_compare() - find the bounding box of the changes
 * @grid: the images
 * @area: the cells to look at
 *
 * Return: the box, which is empty if nothing changed.
 */
struct drm_rect gram_plan_compare(const struct gram_grid *grid, const struct drm_rect *area)
{
	const size_t size = grid->cell_bytes, from = area->x1 * size, to = area->x2 * size;
	size_t left = to, right = from;
	struct drm_rect box = { };
	int y;

	for (y = area->y1; y < area->y2; y++) {
		const u8 *a = grid->next + y * grid->pitch, *b = grid->shadow + y * grid->pitch;
		size_t first = gram_first_change(a, b, from, to);

		if (first == to)
			continue;
		if (!box.y2)
			box.y1 = y;
		box.y2 = y + 1;
		left = min(left, first);
		right = gram_last_change(a, b, right, to);
	}
	if (box.y2) {
		box.x1 = left / size;
		box.x2 = DIV_ROUND_UP(right, size);
	}
	return box;
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_compare);

/**
 * gram_plan_changes() - plan to write what differs
 * @grid: the images and costs
 * @area: the cells to look at
 *
 * Return: the plan, which costs 0 if nothing changed.
 */
struct gram_plan gram_plan_changes(const struct gram_grid *grid, const struct drm_rect *area)
{
	struct drm_rect cells = gram_unroll(grid, area);
	struct gram_plan plan = { .box = gram_plan_compare(grid, &cells) };
	u32 box_cost = gram_rect_cost(grid, &plan.box);

	plan.cost = gram_sweep(grid, &plan.box, 0, NULL, NULL);
	if (box_cost <= plan.cost && plan.cost) {
		plan.whole = true;
		plan.cost = box_cost;
	}
	return plan;
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_changes);

/**
 * gram_plan_all() - plan to write everything, whatever the shadow holds
 * @grid: the images and costs
 * @area: the cells to write
 *
 * Return: the plan.
 */
struct gram_plan gram_plan_all(const struct gram_grid *grid, const struct drm_rect *area)
{
	struct gram_plan plan = { .box = gram_unroll(grid, area), .whole = true };

	plan.cost = gram_rect_cost(grid, &plan.box);
	return plan;
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_all);

/**
 * gram_plan_run() - go through a plan's regions
 * @grid: the images and costs that it was made from
 * @plan: the plan
 * @write: gets each region, in cells; regions may overlap
 * @context: for @write
 */
void gram_plan_run(const struct gram_grid *grid, const struct gram_plan *plan,
		   gram_plan_fn write, void *context)
{
	if (plan->whole) {
		gram_write_rect(grid, &plan->box, write, context);
	} else if (grid->addressing == DRM_GRAM_WINDOW) {
		/* Single rows come last, so that they can share one wide window. */
		gram_sweep(grid, &plan->box, GRAM_TALL, write, context);
		gram_sweep(grid, &plan->box, GRAM_FLAT, write, context);
	} else {
		gram_sweep(grid, &plan->box, GRAM_TALL | GRAM_FLAT, write, context);
	}
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_run);
