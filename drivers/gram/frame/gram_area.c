// SPDX-License-Identifier: GPL-2.0
/*
 * The part of the glass that is driven. Users give it as X, Y, width and height in the
 * mode; the controller sees it in the unrotated picture.
 */

#include "gram_area.h"
#include "gram_flush.h"

bool gram_area_is_valid(const struct gram_frame *frame, const u32 numbers[4])
{
	return numbers[2] && (u64)numbers[0] + numbers[2] <= frame->mode.x2 &&
	       numbers[3] && (u64)numbers[1] + numbers[3] <= frame->mode.y2;
}

/*
 * Find the @area that the chip would drive for these valid @numbers, or with NULL for
 * all of the glass. Returns why it cannot, or NULL.
 */
const char *gram_area_fit(const struct gram_frame *frame, const u32 numbers[4],
			  struct drm_rect *area)
{
	const struct gram_recipe *recipe = &frame->recipe;
	const struct drm_rect all = { 0, 0, recipe->width, recipe->height };

	*area = all;
	if (!numbers)
		return NULL;

	drm_rect_init(area, numbers[0], numbers[1], numbers[2], numbers[3]);
	drm_rect_rotate_inv(area, recipe->width, recipe->height, recipe->rotation);
	return drm_rect_equals(area, &all) ? NULL :
					     frame->gram->chip->funcs->fit_area(frame->gram, area);
}

/* Send only @area from now on, and all of it next. Returns whether that is a change. */
bool gram_area_set(struct gram_frame *frame, const struct drm_rect *area)
{
	struct drm_gram *gram = frame->gram;

	if (drm_rect_equals(area, &gram->area))
		return false;

	gram->area = *area;
	gram->partial = drm_rect_width(area) < frame->recipe.width ||
			drm_rect_height(area) < frame->recipe.height;
	gram_unscroll(frame);
	return true;
}

/* What is driven, in the mode */
struct drm_rect gram_area_get(const struct gram_frame *frame)
{
	struct drm_rect area = frame->gram->area;

	drm_rect_rotate(&area, frame->recipe.width, frame->recipe.height, frame->recipe.rotation);
	return area;
}
