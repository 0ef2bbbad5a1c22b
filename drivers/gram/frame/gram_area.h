/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_AREA_H__
#define __GRAM_AREA_H__

#include <drm/drm_rect.h>

struct gram_frame;

bool gram_area_is_valid(const struct gram_frame *frame, const u32 numbers[4]);
const char *gram_area_fit(const struct gram_frame *frame, const u32 numbers[4],
			  struct drm_rect *area);

/* These need the display's locks. */
bool gram_area_set(struct gram_frame *frame, const struct drm_rect *area);
struct drm_rect gram_area_get(const struct gram_frame *frame);

#endif
