/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_VBLANK_H__
#define __GRAM_VBLANK_H__

#include <linux/mutex.h>

#include "../base/gram_compat.h"

struct drm_atomic_state;
struct gram_device;

/**
 * struct gram_vblank - vertical blanks, and the pace that they set
 * @timer: makes them
 * @last_flip: the one with which the last paced commit completed
 * @hurry_lock: held by @hurried; outside the modeset locks
 * @hurried: the task whose commits are not paced, or NULL
 */
struct gram_vblank {
	struct gram_vblank_timer timer;
	u64 last_flip;
	struct mutex hurry_lock; /* see above */
	struct task_struct *hurried;
};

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

int gram_vblank_init(struct gram_device *gdev);
void gram_vblank_wait(struct gram_device *gdev);

int gram_hurry_begin(struct gram_device *gdev, bool interruptible);
void gram_hurry_end(struct gram_device *gdev);

struct gram_flip gram_flip_begin(struct gram_device *gdev, struct drm_atomic_state *state);
void gram_flip_end(struct gram_device *gdev, const struct gram_flip *flip);

#endif
