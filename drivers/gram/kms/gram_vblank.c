// SPDX-License-Identifier: GPL-2.0
/*
 * The chips do not tell when they scan, so vertical blanks come from a timer.
 * They never hold a picture back; they only decide when its commit completes.
 */

#include <linux/delay.h>
#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_vblank.h>

#include "../frame/gram_flush.h"
#include "gram_kms.h"
#include "gram_vblank.h"

/* Sleep until the next vertical blank or, if the CRTC is off, until there would be one. */
void gram_vblank_wait(struct gram_kms *kms)
{
	struct drm_crtc *crtc = &kms->crtc;
	u32 period_us, past_us;
	u64 count;

	if (drm_crtc_vblank_get(crtc)) {
		period_us = USEC_PER_SEC * 1000 / kms->frame->gram->frame_millihz;
		div_u64_rem(ktime_to_us(ktime_get()), period_us, &past_us);
		usleep_range(period_us - past_us, period_us - past_us + 100);
		return;
	}

	count = drm_crtc_accurate_vblank_count(crtc);
	wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc), drm_crtc_vblank_count(crtc) != count,
			   HZ);
	drm_crtc_vblank_put(crtc);
}

/*
 * Call this before the picture is sent: a vertical blank that passes meanwhile
 * counts. To wait for the next would cost a slow bus up to half of its frames.
 *
 * A client that gets an event or a fence needs a time stamp from after its
 * request. Any other only has to be kept from spinning, to one commit a frame;
 * a loop that also waits for the vertical blank then still runs at full rate.
 * With &drm_crtc_state.async_flip, which only gram_damage.c sets, there is no pace.
 */
struct gram_flip gram_flip_begin(struct gram_kms *kms, struct drm_atomic_state *state)
{
	struct drm_crtc *crtc = &kms->crtc;
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct gram_flip flip = { };

	if (!crtc_state || !crtc_state->event)
		return flip;

	swap(flip.event, crtc_state->event);
	flip.paced = !crtc_state->async_flip && !drm_crtc_vblank_get(crtc);
	if (flip.paced && (flip.event->base.file_priv || flip.event->base.fence))
		flip.after = drm_crtc_accurate_vblank_count(crtc);
	else
		flip.after = kms->last_flip;
	return flip;
}

/* The chip has the picture: complete the commit now, or at the next vertical blank. */
void gram_flip_end(struct gram_kms *kms, const struct gram_flip *flip)
{
	struct drm_crtc *crtc = &kms->crtc;

	if (!flip->event)
		return;

	spin_lock_irq(&kms->drm.event_lock);
	if (!flip->paced) {
		drm_crtc_send_vblank_event(crtc, flip->event);
	} else if (drm_crtc_accurate_vblank_count(crtc) > flip->after) {
		kms->last_flip = drm_crtc_vblank_count(crtc);
		drm_crtc_send_vblank_event(crtc, flip->event);
		drm_crtc_vblank_put(crtc);
	} else {
		/* The event takes the reference along. */
		drm_crtc_arm_vblank_event(crtc, flip->event);
		kms->last_flip = flip->event->sequence;
	}
	spin_unlock_irq(&kms->drm.event_lock);
}
