/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_TIMER_H__
#define __GRAM_TIMER_H__

#include <linux/spinlock.h>

#include "../base/gram_compat.h"

#ifdef DRM_CRTC_VBLANK_TIMER_FUNCS
#define GRAM_TIMER_FUNCS	DRM_CRTC_VBLANK_TIMER_FUNCS
#define gram_timer_off		drm_crtc_vblank_off

struct gram_timer { };

static inline void gram_timer_init(struct drm_crtc *crtc) { }

/* The kernel's timer loses its phase when it stops, so let it bridge short pauses. */
static inline void gram_timer_on(struct drm_crtc *crtc)
{
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = 100 };

	drm_crtc_vblank_on_config(crtc, &config);
}
#else
#define GRAM_TIMER_FUNCS \
	.enable_vblank = gram_timer_enable, .get_vblank_timestamp = gram_timer_stamp

/**
 * struct gram_timer - the source of vertical blanks
 * @hrtimer: expires at the next blank, while somebody waits
 * @vblank: the core's state
 * @lock: protects @epoch and @period_ns, for which the core may ask at any time
 * @epoch: when the CRTC was last enabled, which counts as a blank
 * @period_ns: of its mode; never 0
 */
struct gram_timer {
	struct hrtimer hrtimer;
	struct drm_vblank_crtc *vblank;
	spinlock_t lock; /* see above */
	ktime_t epoch;
	u32 period_ns;
};

int gram_timer_enable(struct drm_crtc *crtc);
bool gram_timer_stamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq);
void gram_timer_init(struct drm_crtc *crtc);
void gram_timer_on(struct drm_crtc *crtc);
void gram_timer_off(struct drm_crtc *crtc);
#endif

#endif
