// SPDX-License-Identifier: GPL-2.0
/*
 * A vertical blank timer for kernels before 6.19, which have none of their own.
 * The blanks keep their phase while it rests, so that their count is exact.
 */

#include <linux/math64.h>

#include <drm/drm_vblank.h>

#include "gram_kms.h"

#ifndef DRM_CRTC_VBLANK_TIMER_FUNCS

static struct gram_timer *gram_timer_of(struct drm_crtc *crtc)
{
	return &to_gram_kms(crtc->dev)->timer;
}

/* The time of the last blank, or of the one that comes so many @later */
static ktime_t gram_timer_blank(struct gram_timer *timer, unsigned int later)
{
	unsigned long flags;
	ktime_t time;
	u32 past_ns;

	spin_lock_irqsave(&timer->lock, flags);
	time = ktime_get();
	div_u64_rem(ktime_sub(time, timer->epoch), timer->period_ns, &past_ns);
	time = time - past_ns + later * timer->period_ns;
	spin_unlock_irqrestore(&timer->lock, flags);
	return time;
}

static void gram_timer_start(struct gram_timer *timer)
{
	hrtimer_start(&timer->hrtimer, gram_timer_blank(timer, 1), HRTIMER_MODE_ABS);
}

/*
 * The timer stops itself: to cancel it from &drm_crtc_funcs.disable_vblank would
 * deadlock. Unlike hrtimer_forward(), starting it is safe against another start.
 */
static enum hrtimer_restart gram_timer_expired(struct hrtimer *hrtimer)
{
	struct gram_timer *timer = container_of(hrtimer, struct gram_timer, hrtimer);

	drm_handle_vblank(timer->vblank->dev, timer->vblank->pipe);
	if (READ_ONCE(timer->vblank->enabled))
		gram_timer_start(timer);
	return HRTIMER_NORESTART;
}

int gram_timer_enable(struct drm_crtc *crtc)
{
	gram_timer_start(gram_timer_of(crtc));
	return 0;
}

bool gram_timer_stamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = gram_timer_blank(gram_timer_of(crtc), 0);
	return true;
}

void gram_timer_init(struct drm_crtc *crtc)
{
	struct gram_timer *timer = gram_timer_of(crtc);

	hrtimer_setup(&timer->hrtimer, gram_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	spin_lock_init(&timer->lock);
	timer->vblank = &crtc->dev->vblank[drm_crtc_index(crtc)];
	/* A commit asks for a stamp, for its fences' deadline, while the first enable is queued. */
	timer->period_ns = NSEC_PER_MSEC;
	crtc->dev->vblank_disable_immediate = true;
}

void gram_timer_on(struct drm_crtc *crtc)
{
	struct gram_timer *timer = gram_timer_of(crtc);

	scoped_guard(spinlock_irqsave, &timer->lock) {
		timer->period_ns = timer->vblank->framedur_ns;
		timer->epoch = ktime_get();
	}
	drm_crtc_vblank_on(crtc);
}

void gram_timer_off(struct drm_crtc *crtc)
{
	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&gram_timer_of(crtc)->hrtimer);
}

#endif
