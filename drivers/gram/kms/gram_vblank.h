/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_VBLANK_H__
#define __GRAM_VBLANK_H__

#include "../base/gram_compat.h"

struct drm_atomic_state;
struct gram_kms;

/**
 * struct gram_flip - a commit on its way
 * @event: completes it; NULL if the CRTC is off throughout
 * @paced: it holds a reference on the vertical blank
 * @after: it completes no earlier than the vertical blank that follows this one
 */
struct gram_flip {
	struct drm_pending_vblank_event *event;
	bool paced;
	u64 after;
};

void gram_vblank_wait(struct gram_kms *kms);
struct gram_flip gram_flip_begin(struct gram_kms *kms, struct drm_atomic_state *state);
void gram_flip_end(struct gram_kms *kms, const struct gram_flip *flip);

#endif
