// SPDX-License-Identifier: GPL-2.0
/*
 * The way of a frame: convert it into the next image, scroll if that pays,
 * plan against the shadow, and have the controller write the regions.
 */

#include <linux/math64.h>
#include <linux/slab.h>

#include <drm/drm_print.h>

#include "../base/gram_trace.h"
#include "../gram_device.h"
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
static void gram_price(struct gram_device *gdev)
{
	const struct gram_prices prices = gdev->bus->funcs->prices(gdev->bus);
	const struct drm_gram_effort long_run = { .wait_ns = prices.long_ns };
	const struct drm_gram *gram = &gdev->gram;
	struct gram_grid *grid = &gdev->frame.grid;

	grid->address_cost = max(gram_cost(gram, &prices, &gram->address_effort), 1U);
	grid->window_cost = gram_cost(gram, &prices, &gram->window_effort);
	grid->long_cost = gram_cost(gram, &prices, &long_run);
	grid->short_cells = prices.short_bytes / grid->cell_bytes;
	gdev->frame.scroll_cost = gram_cost(gram, &prices, &gram->scroll_effort);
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

int gram_flush_init(struct gram_device *gdev)
{
	struct gram_frame *frame = &gdev->frame;
	const struct drm_gram *gram = &gdev->gram;
	struct gram_image *next = &frame->next;

	*next = gram_image(gram->format, gdev->chip->width, gram->ram_height);
	if (drm_WARN_ON(&gdev->drm, ALIGN(gdev->chip->width, 8) * 4 > GRAM_BUFFER_SIZE ||
			(gram->can_scroll && (gram_scroll_scratch(next) > GRAM_BUFFER_SIZE ||
					      next->height % next->unit.height))))
		return -EINVAL;

	next->data = gram_alloc_image(gram->dev, next->size);
	frame->shadow = gram_alloc_image(gram->dev, next->size);
	if (!next->data || !frame->shadow)
		return -ENOMEM;

	frame->grid = (struct gram_grid) {
		.next = next->data,
		.shadow = frame->shadow,
		.pitch = next->pitch,
		.cell_bytes = gram->align * next->unit.bytes,
		.addressing = gdev->chip->addressing,
		.cell_cost = gram->align * next->unit.bytes * GRAM_BYTE_COST,
	};
	gram_price(gdev);
	return 0;
}

/* The cells of a section. Scrolling can bring any line into view. */
struct drm_rect gram_section_cells(const struct gram_device *gdev, unsigned int index)
{
	const struct drm_gram *gram = &gdev->gram;
	const struct gram_unit *unit = &gdev->frame.next.unit;
	int width = unit->width * gram->align, height = unit->height;
	struct drm_rect ram = gram->sections[index].ram;

	if (gram->can_scroll) {
		ram.y1 = 0;
		ram.y2 = gram->ram_height;
	}
	return (struct drm_rect) {
		ram.x1 / width, ram.y1 / height,
		DIV_ROUND_UP(ram.x2, width), DIV_ROUND_UP(ram.y2, height)
	};
}

void gram_set_dither(struct gram_device *gdev, bool dither)
{
	WRITE_ONCE(gdev->frame.recipe.dither, dither);
	gram_forget_picture(&gdev->frame);
}

/* Convert @clip, or with NULL the whole mode, into the next image. */
void gram_draw(struct gram_device *gdev, const struct gram_picture *picture,
	       const struct drm_rect *clip)
{
	struct gram_frame *frame = &gdev->frame;
	const struct drm_rect all = { 0, 0, gdev->kms.mode.hdisplay, gdev->kms.mode.vdisplay };
	unsigned int i;

	for (i = 0; i < gdev->gram.num_sections; i++)
		gram_convert(&frame->next, &frame->recipe, &gdev->gram.sections[i], picture,
			     clip ?: &all, gdev->buffer);
	if (!clip)
		frame->next_valid = true;
}

/* Move the picture along the RAM if that makes its plan cheaper. */
static void gram_plan_scrolling(struct gram_device *gdev)
{
	const struct drm_rect *glass = &gdev->gram.sections[0].ram;
	struct gram_frame *frame = &gdev->frame;
	const struct gram_scroll scroll = {
		.next = &frame->next,
		.grid = &frame->grid,
		.cells = gram_section_cells(gdev, 0),
		.top = (glass->y1 + frame->recipe.scroll) % frame->next.height,
		.lines = drm_rect_height(glass),
		.cost = frame->scroll_cost,
		.scratch = gdev->buffer,
	};

	frame->recipe.scroll += gram_plan_scroll(&frame->plans[0], &scroll);
	frame->recipe.scroll %= frame->next.height;
}

/* Plan for gram_flush() what has just been drawn. A repaint needs no plan. */
void gram_plan_frame(struct gram_device *gdev)
{
	unsigned int i;

	if (!gdev->frame.shadow_valid)
		return;

	if (gdev->gram.can_scroll) {
		gram_plan_scrolling(gdev);
		return;
	}

	for (i = 0; i < gdev->gram.num_sections; i++) {
		const struct drm_rect cells = gram_section_cells(gdev, i);

		gram_plan_changes(&gdev->frame.plans[i], &gdev->frame.grid, &cells);
	}
}

static void gram_write_region(void *context, const struct drm_rect *cells)
{
	struct gram_device *gdev = context;
	struct drm_rect units = *cells;

	units.x1 *= gdev->gram.align;
	units.x2 *= gdev->gram.align;
	if (!gdev->gram.error)
		gdev->chip->funcs->write(&gdev->gram, &units);
}

/* Write cells that the RAM should hold already. */
void gram_resend(struct gram_device *gdev, const struct drm_rect *cells)
{
	gram_write_area(&gdev->frame.grid, cells, gram_write_region, gdev);
	drm_gram_wait(&gdev->gram, 0);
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

static void gram_flush_section(struct gram_device *gdev, unsigned int index)
{
	struct gram_frame *frame = &gdev->frame;
	const struct drm_rect cells = gram_section_cells(gdev, index);
	const struct gram_grid *grid = &frame->grid;
	struct gram_plan *plan = &frame->plans[index];

	if (frame->shadow_valid && !plan->cost)
		return;

	if (!frame->shadow_valid || gram_is_nearly_whole(plan, grid, &cells))
		gram_plan_all(plan, grid, &cells);

	gram_plan_run(plan, grid, gram_write_region, gdev);
	gram_plan_copy(plan, grid, frame->shadow);
}

/* Make the chip's RAM and scroll those of the next image. */
void gram_flush(struct gram_device *gdev)
{
	struct gram_frame *frame = &gdev->frame;
	struct drm_gram *gram = &gdev->gram;
	const bool repaint = !frame->shadow_valid;
	const u64 bytes = gdev->bus->bytes;
	unsigned int i;

	/* The power-on has shown what the host takes, which bounds this frame's messages. */
	if (repaint)
		gram_costs_end_frame(&gdev->bus->costs);

	for (i = 0; i < gram->num_sections; i++)
		gram_flush_section(gdev, i);

	/* Scroll last: on short glass, the new lines are then written out of sight. */
	if (gram->can_scroll && (repaint || frame->recipe.scroll != frame->shadow_scroll))
		gdev->chip->funcs->scroll(gram, frame->recipe.scroll);
	frame->shadow_scroll = frame->recipe.scroll;

	drm_gram_wait(gram, 0);
	frame->shadow_valid = !gram->error;
	if (gram->error)
		return;

	if (gram_costs_end_frame(&gdev->bus->costs))
		gram_price(gdev);

	frame->flushes++;
	trace_drm_gram_flush(gram->dev, gdev->bus->bytes - bytes, frame->shadow_scroll, repaint);
}
