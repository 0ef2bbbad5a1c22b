// SPDX-License-Identifier: GPL-2.0
/*
 * A vertical blank timer for kernels before 6.19, which have none of their own.
 * The blanks keep their phase while it rests, so that their count is exact.
 */

#include <linux/math64.h>

#include <drm/drm_vblank.h>

#include "../gram_device.h"

#ifndef DRM_CRTC_VBLANK_TIMER_FUNCS

static struct gram_vblank_timer *gram_timer_of(struct drm_crtc *crtc)
{
	return &drm_to_gram_device(crtc->dev)->vblank.timer;
}

static ktime_t gram_timer_last_blank(const struct gram_vblank_timer *timer)
{
	const ktime_t now = ktime_get();
	u32 past_ns;

	div_u64_rem(ktime_sub(now, timer->epoch), timer->period_ns, &past_ns);
	return ktime_sub_ns(now, past_ns);
}

static void gram_timer_start(struct gram_vblank_timer *timer)
{
	hrtimer_start(&timer->hrtimer, ktime_add_ns(gram_timer_last_blank(timer), timer->period_ns),
		      HRTIMER_MODE_ABS);
}

/*
 * The timer stops itself: to cancel it from &drm_crtc_funcs.disable_vblank would
 * deadlock. Unlike hrtimer_forward(), starting it is safe against another start.
 */
static enum hrtimer_restart gram_timer_expired(struct hrtimer *hrtimer)
{
	struct gram_vblank_timer *timer = container_of(hrtimer, struct gram_vblank_timer, hrtimer);

	drm_handle_vblank(timer->vblank->dev, timer->vblank->pipe);
	if (READ_ONCE(timer->vblank->enabled))
		gram_timer_start(timer);
	return HRTIMER_NORESTART;
}

int gram_vblank_timer_enable(struct drm_crtc *crtc)
{
	gram_timer_start(gram_timer_of(crtc));
	return 0;
}

bool gram_vblank_timer_stamp(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = gram_timer_last_blank(gram_timer_of(crtc));
	return true;
}

void gram_vblank_on(struct drm_crtc *crtc)
{
	struct gram_vblank_timer *timer = gram_timer_of(crtc);

	hrtimer_setup(&timer->hrtimer, gram_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->vblank = &crtc->dev->vblank[drm_crtc_index(crtc)];
	timer->period_ns = timer->vblank->framedur_ns;
	timer->epoch = ktime_get();

	crtc->dev->vblank_disable_immediate = true;
	drm_crtc_vblank_on(crtc);
}

void gram_vblank_off(struct drm_crtc *crtc)
{
	drm_crtc_vblank_off(crtc);
	hrtimer_cancel(&gram_timer_of(crtc)->hrtimer);
}

#endif
