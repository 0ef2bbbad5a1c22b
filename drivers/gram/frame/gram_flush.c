// SPDX-License-Identifier: GPL-2.0
/*
 * The way of a frame: convert it into the next image, scroll if that pays,
 * plan against the shadow, and have the controller write the regions.
 */

#include <linux/export.h>
#include <linux/math64.h>
#include <linux/slab.h>

#include <drm/drm_mode.h>

#include "../base/gram_compat.h"
#include "../base/gram_trace.h"
#include "../bus/gram_bus.h"
#include "gram_flush.h"
#include "gram_scroll.h"

/* The planner counts time in this fraction of a pixel byte's. */
#define GRAM_BYTE_COST		16
/* Keeps the planner's sums within 32 bits. */
#define GRAM_MAX_COST		BIT(20)

/* A plan has to save this fraction of a whole frame to be sent in its place. */
#define GRAM_DOUBT		64

static u32 gram_cost(const struct drm_gram *gram, const struct gram_prices *prices,
		     const struct drm_gram_effort *effort)
{
	u32 pixel_byte_ns = max(prices->pixel_byte_ns + gram->byte_wait_ns, 1U);
	u64 ns = (u64)effort->bytes * prices->byte_ns + (u64)effort->turns * prices->turn_ns +
		 effort->wait_ns;

	return min_t(u64, DIV_ROUND_UP_ULL(ns * GRAM_BYTE_COST, pixel_byte_ns), GRAM_MAX_COST);
}

/* Tell the planner what the bus has learned. */
static void gram_price(struct gram_frame *frame)
{
	const struct gram_prices prices = frame->bus->funcs->prices(frame->bus);
	const struct drm_gram_effort long_run = { .wait_ns = prices.long_ns };
	const struct drm_gram *gram = frame->gram;
	struct gram_grid *grid = &frame->grid;

	grid->address_cost = max(gram_cost(gram, &prices, &gram->address_effort), 1U);
	grid->window_cost = gram_cost(gram, &prices, &gram->window_effort);
	grid->long_cost = gram_cost(gram, &prices, &long_run);
	grid->short_cells = prices.short_bytes / grid->cell_bytes;
	frame->scroll_cost = gram_cost(gram, &prices, &gram->scroll_effort);
}

static void gram_free_image(void *data)
{
	kvfree(data);
}

/*
 * Only the CPU reads an image, so it need not be contiguous. Its bits start
 * clear, like the converter's margins, which then never count as changes.
 */
static u8 *gram_alloc_image(struct device *dev, size_t size)
{
	u8 *data = kvzalloc(size, GFP_KERNEL);

	return data && !devm_add_action_or_reset(dev, gram_free_image, data) ? data : NULL;
}

/* Call this once the controller is set up, with the node's part of the recipe filled in. */
int gram_flush_init(struct gram_frame *frame, struct gram_panel *panel)
{
	struct gram_recipe *recipe = &frame->recipe;
	struct gram_image *next = &frame->next;
	struct drm_gram *gram = &panel->gram;
	unsigned int i;

	frame->gram = gram;
	frame->bus = panel->bus;
	panel->image = next;

	for (i = 0; i < gram->num_sections; i++) {
		const struct drm_gram_section *section = &gram->sections[i];

		recipe->width = max(recipe->width, section->x + drm_rect_width(&section->ram));
		recipe->height = max(recipe->height, section->y + drm_rect_height(&section->ram));
	}
	if (gram->mirror)
		recipe->rotation |= DRM_MODE_REFLECT_X;
	drm_rect_init(&gram->area, 0, 0, recipe->width, recipe->height);
	frame->mode = gram->area;
	drm_rect_rotate(&frame->mode, recipe->width, recipe->height, recipe->rotation);

	*next = gram_image(gram->format, gram->chip->width, gram->ram_height);
	if (WARN_ON(ALIGN(gram->chip->width, 8) * 4 > GRAM_BUFFER_SIZE ||
		    (gram->can_scroll && (gram_scroll_scratch(next) > GRAM_BUFFER_SIZE ||
					  next->height % next->unit.height))))
		return -EINVAL;

	next->data = gram_alloc_image(gram->dev, next->size);
	frame->shadow = gram_alloc_image(gram->dev, next->size);
	frame->buffer = devm_kmalloc(gram->dev, GRAM_BUFFER_SIZE, GFP_KERNEL);
	if (!next->data || !frame->shadow || !frame->buffer)
		return -ENOMEM;

	frame->grid = (struct gram_grid) {
		.next = next->data,
		.shadow = frame->shadow,
		.pitch = next->pitch,
		.cell_bytes = gram->align * next->unit.bytes,
		.addressing = gram->chip->addressing,
		.cell_cost = gram->align * next->unit.bytes * GRAM_BYTE_COST,
	};
	gram_price(frame);
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gram_flush_init);

/* The cells of a section that are in use, if any. Scrolling can bring any line into view. */
struct drm_rect gram_section_cells(const struct gram_frame *frame, unsigned int index)
{
	const struct drm_gram *gram = frame->gram;
	const struct gram_unit *unit = &frame->next.unit;
	int width = unit->width * gram->align, height = unit->height;
	const struct drm_gram_section *section = &gram->sections[index];
	struct drm_rect ram = section->ram;

	if (gram->partial) {
		ram = gram->area;
		drm_rect_translate(&ram, section->ram.x1 - section->x,
				   section->ram.y1 - section->y);
		if (!drm_rect_intersect(&ram, &section->ram))
			return (struct drm_rect) { };
	} else if (gram->can_scroll) {
		ram.y1 = 0;
		ram.y2 = gram->ram_height;
	}
	return (struct drm_rect) {
		ram.x1 / width, ram.y1 / height,
		DIV_ROUND_UP(ram.x2, width), DIV_ROUND_UP(ram.y2, height)
	};
}

void gram_set_dither(struct gram_frame *frame, bool dither)
{
	WRITE_ONCE(frame->recipe.dither, dither);
	gram_forget_picture(frame);
}

/* Convert @clip, or with NULL the whole mode, into the next image. */
void gram_draw(struct gram_frame *frame, const struct gram_picture *picture,
	       const struct drm_rect *clip)
{
	unsigned int i;

	for (i = 0; i < frame->gram->num_sections; i++)
		gram_convert(&frame->next, &frame->recipe, &frame->gram->sections[i], picture,
			     clip ?: &frame->mode, frame->buffer);
	if (!clip)
		frame->next_valid = true;
}

static struct gram_scroll gram_scroll_of(struct gram_frame *frame)
{
	const struct drm_rect *glass = &frame->gram->sections[0].ram;

	return (struct gram_scroll) {
		.next = &frame->next,
		.grid = &frame->grid,
		.cells = gram_section_cells(frame, 0),
		.top = (glass->y1 + frame->recipe.scroll) % frame->next.height,
		.lines = drm_rect_height(glass),
		.cost = frame->scroll_cost,
		.scratch = frame->buffer,
	};
}

/* Move the picture along the RAM if that makes its plan cheaper. */
static void gram_plan_scrolling(struct gram_frame *frame)
{
	const struct gram_scroll scroll = gram_scroll_of(frame);

	frame->recipe.scroll += gram_plan_scroll(&frame->plans[0], &scroll);
	frame->recipe.scroll %= frame->next.height;
}

/* Put the picture back in its own place in the RAM, which the next flush then repaints. */
void gram_unscroll(struct gram_frame *frame)
{
	const struct gram_scroll scroll = gram_scroll_of(frame);

	if (frame->recipe.scroll)
		gram_force_scroll(&scroll, frame->next.height - frame->recipe.scroll);
	frame->recipe.scroll = 0;
	gram_forget_ram(frame);
}

/* Plan for gram_flush() what has just been drawn. A repaint needs no plan. */
void gram_plan_frame(struct gram_frame *frame)
{
	unsigned int i;

	if (!frame->shadow_valid)
		return;

	if (frame->gram->can_scroll && !frame->gram->partial) {
		gram_plan_scrolling(frame);
		return;
	}

	for (i = 0; i < frame->gram->num_sections; i++) {
		const struct drm_rect cells = gram_section_cells(frame, i);

		gram_plan_changes(&frame->plans[i], &frame->grid, &cells);
	}
}

/**
 * drm_gram_pixels() - look at the image that is being written
 * @gram: the display
 * @x: the column of units
 * @y: the row of units
 *
 * Return: that unit's bytes, for a driver that has to send them one by one.
 */
const u8 *drm_gram_pixels(struct drm_gram *gram, unsigned int x, unsigned int y)
{
	return gram_image_at(to_gram_panel(gram)->image, x, y);
}
EXPORT_SYMBOL_GPL(drm_gram_pixels);

/**
 * drm_gram_write_pixels() - write a region of the image, row by row, with RS high
 * @gram: the display
 * @region: as given to &drm_gram_funcs.write
 */
void drm_gram_write_pixels(struct drm_gram *gram, const struct drm_rect *region)
{
	const struct drm_gram_cycle *cycle = gram_pixel_cycle(gram);
	const struct gram_panel *panel = to_gram_panel(gram);
	size_t unit = panel->image->unit.bytes;
	struct gram_bus *bus = panel->bus;
	int y;

	for (y = region->y1; y < region->y2 && !gram->error; y++)
		gram->error = bus->funcs->write(bus, true, drm_gram_pixels(gram, region->x1, y),
						drm_rect_width(region) * unit, unit, cycle);
}
EXPORT_SYMBOL_GPL(drm_gram_write_pixels);

static void gram_write_region(void *context, const struct drm_rect *cells)
{
	struct gram_frame *frame = context;
	struct drm_rect units = *cells;

	units.x1 *= frame->gram->align;
	units.x2 *= frame->gram->align;
	if (!frame->gram->error)
		frame->gram->chip->funcs->write(frame->gram, &units);
}

/* Write cells that the RAM should hold already. */
void gram_resend(struct gram_frame *frame, const struct drm_rect *cells)
{
	gram_write_area(&frame->grid, cells, gram_write_region, frame);
	drm_gram_wait(frame->gram, 0);
}

/*
 * Where a whole frame is one run, its cost is the surer, as hosts differ in which
 * transfers they poll. It also leaves a window set for the next.
 */
static bool gram_is_nearly_whole(const struct gram_plan *plan, const struct gram_grid *grid,
				 const struct drm_rect *cells)
{
	const u32 whole = gram_area_cost(grid, cells);

	return (grid->addressing == DRM_GRAM_WINDOW || grid->addressing == DRM_GRAM_LINEAR) &&
	       plan->cost + grid->address_cost + grid->window_cost > whole - whole / GRAM_DOUBT;
}

static void gram_flush_section(struct gram_frame *frame, unsigned int index)
{
	const struct drm_rect cells = gram_section_cells(frame, index);
	const struct gram_grid *grid = &frame->grid;
	struct gram_plan *plan = &frame->plans[index];

	if (!drm_rect_visible(&cells) || (frame->shadow_valid && !plan->cost))
		return;

	if (!frame->shadow_valid || gram_is_nearly_whole(plan, grid, &cells))
		gram_plan_all(plan, grid, &cells);

	gram_plan_run(plan, grid, gram_write_region, frame);
	gram_plan_copy(plan, grid, frame->shadow);
}

/* Make the chip's RAM and scroll those of the next image. */
void gram_flush(struct gram_frame *frame)
{
	struct drm_gram *gram = frame->gram;
	const bool repaint = !frame->shadow_valid;
	const u64 bytes = frame->bus->bytes;
	unsigned int i;

	/* The power-on has shown what the host takes, which bounds this frame's messages. */
	if (repaint)
		gram_costs_end_frame(&frame->bus->costs);

	for (i = 0; i < gram->num_sections; i++)
		gram_flush_section(frame, i);

	/* Scroll last: on short glass, the new lines are then written out of sight. */
	if (gram->can_scroll && (repaint || frame->recipe.scroll != frame->shadow_scroll))
		gram->chip->funcs->scroll(gram, frame->recipe.scroll);
	frame->shadow_scroll = frame->recipe.scroll;

	drm_gram_wait(gram, 0);
	frame->shadow_valid = !gram->error;
	if (gram->error)
		return;

	if (gram_costs_end_frame(&frame->bus->costs))
		gram_price(frame);

	frame->flushes++;
	trace_drm_gram_flush(gram->dev, frame->bus->bytes - bytes, frame->shadow_scroll, repaint);
}
