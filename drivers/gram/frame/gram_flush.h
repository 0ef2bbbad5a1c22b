/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_FLUSH_H__
#define __GRAM_FLUSH_H__

#include "gram_convert.h"
#include "gram_plan.h"

struct gram_bus;
struct gram_panel;

/**
 * struct gram_frame - the picture on its way to the chip
 * @gram: the display
 * @bus: the way to it
 * @mode: the picture's size, as clients see it
 * @buffer: scratch memory for the converter and the scroll search
 * @recipe: how pictures are converted
 * @next: what the RAM should hold, at the scroll in @recipe
 * @next_valid: @next holds the last picture, converted by @recipe
 * @shadow: what the RAM holds
 * @shadow_valid: @shadow and @shadow_scroll can be trusted
 * @shadow_scroll: the scroll that the chip has
 * @grid: @next and @shadow for the planner
 * @plans: for each section, from gram_plan_frame(); void unless @shadow_valid
 * @scroll_cost: of a change of scroll, in the terms of @grid
 * @flushes: how many have succeeded
 */
struct gram_frame {
	struct drm_gram *gram;
	struct gram_bus *bus;
	struct drm_rect mode;
	u8 *buffer;
	struct gram_recipe recipe;
	struct gram_image next;
	bool next_valid;
	u8 *shadow;
	bool shadow_valid;
	unsigned int shadow_scroll;
	struct gram_grid grid;
	struct gram_plan plans[DRM_GRAM_MAX_SECTIONS];
	u32 scroll_cost;
	u64 flushes;
};

/* Have the next update convert the whole picture, whatever its damage. */
static inline void gram_forget_picture(struct gram_frame *frame)
{
	frame->next_valid = false;
}

/* Have the next flush write the whole RAM. */
static inline void gram_forget_ram(struct gram_frame *frame)
{
	frame->shadow_valid = false;
}

int gram_flush_init(struct gram_frame *frame, struct gram_panel *panel);
struct drm_rect gram_section_cells(const struct gram_frame *frame, unsigned int index);

/* These need the display's locks. */
void gram_set_dither(struct gram_frame *frame, bool dither);
void gram_draw(struct gram_frame *frame, const struct gram_picture *picture,
	       const struct drm_rect *clip);
void gram_plan_frame(struct gram_frame *frame);
void gram_unscroll(struct gram_frame *frame);
void gram_flush(struct gram_frame *frame);
void gram_resend(struct gram_frame *frame, const struct drm_rect *cells);

#endif
