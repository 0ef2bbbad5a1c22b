// SPDX-License-Identifier: GPL-2.0
/*
 * The KMS objects around the plane: one CRTC, encoder and connector, with one mode.
 */

#include <linux/delay.h>
#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>

#include "../frame/gram_flush.h"
#include "../power/gram_power.h"
#include "gram_fb.h"
#include "gram_kms.h"
#include "gram_plane.h"
#include "gram_vblank.h"

#define GRAM_MAX_FB_SIDE	2048

/* The kernel gives up on a vertical blank after a second, and each costs an interrupt. */
#define GRAM_MIN_HZ		2
#define GRAM_MAX_HZ		1000

#define GRAM_CLOSE_TRIES	10
#define GRAM_CLOSE_PAUSE_MS	20

/* A client may bring its own timings. They set the pace, and do not reach the chip. */
static enum drm_mode_status gram_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	const struct gram_kms *kms = to_gram_kms(crtc->dev);
	const u64 pixel_hz = mode->clock * 1000ULL;
	u64 lines = (u64)mode->vtotal * max_t(u16, mode->vscan, 1), pixels;

	if (mode->flags & DRM_MODE_FLAG_DBLSCAN)
		lines *= 2;
	pixels = lines * mode->htotal;

	/* The core counts the lines of a frame in 16 bits, and its pixels in an int. */
	if (lines > U16_MAX || pixels > INT_MAX)
		return MODE_BAD_VVALUE;
	if (pixel_hz < pixels * GRAM_MIN_HZ)
		return MODE_CLOCK_LOW;
	if (pixel_hz > pixels * GRAM_MAX_HZ)
		return MODE_CLOCK_HIGH;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &kms->mode);
}

static int gram_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	const struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	const struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	/* An ioctl that overtakes gram_kms_close() would leave the CRTC on for good. */
	if (READ_ONCE(to_gram_kms(crtc->dev)->closed) && new->enable &&
	    (!old->enable || (new->active && drm_atomic_crtc_needs_modeset(new))))
		return -ENODEV;
	return 0;
}

static void gram_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct gram_kms *kms = to_gram_kms(crtc->dev);

	WRITE_ONCE(kms->fbdev.blanked, false);
	gram_power_get(kms->power);
	gram_timer_on(crtc);

	/* Otherwise the plane's update follows, and powers the chip on with its picture. */
	if (!drm_atomic_get_new_crtc_state(state, crtc)->plane_mask)
		gram_plane_show_black(kms);
}

static void gram_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	gram_timer_off(crtc);
	gram_power_put(to_gram_kms(crtc->dev)->power);
}

static const struct drm_crtc_helper_funcs gram_crtc_helper_funcs = {
	.mode_valid = gram_crtc_mode_valid,
	.atomic_check = gram_crtc_atomic_check,
	.atomic_enable = gram_crtc_atomic_enable,
	.atomic_disable = gram_crtc_atomic_disable,
};

static const struct drm_crtc_funcs gram_crtc_funcs = {
	GRAM_FIRST_STATE(crtc),
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	GRAM_TIMER_FUNCS,
};

static const struct drm_encoder_funcs gram_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int gram_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &to_gram_kms(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs gram_connector_helper_funcs = {
	.get_modes = gram_connector_get_modes,
};

static const struct drm_connector_funcs gram_connector_funcs = {
	GRAM_FIRST_STATE(connector),
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int gram_atomic_check(struct drm_device *drm, struct drm_atomic_state *state)
{
	struct gram_kms *kms = to_gram_kms(drm);
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, &kms->crtc);

	/*
	 * When the last file is closed, the kernel puts fbdev back and forgets that it was
	 * blank. Without a master, a commit can only be the kernel's.
	 */
	if (new && READ_ONCE(kms->fbdev.blanked) && !READ_ONCE(drm->master))
		new->active &= drm_atomic_get_old_crtc_state(state, &kms->crtc)->active;

	return drm_atomic_helper_check(drm, state);
}

static const struct drm_mode_config_funcs gram_mode_config_funcs = {
	.fb_create = gram_fb_create,
	.atomic_check = gram_atomic_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* This order updates the plane only on an active CRTC, and after a disable. */
static void gram_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;
	struct gram_kms *kms = to_gram_kms(drm);
	struct gram_flip flip;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);

	flip = gram_flip_begin(kms, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	gram_flip_end(kms, &flip);

	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs gram_mode_config_helper_funcs = {
	.atomic_commit_tail = gram_commit_tail,
};

/* Wait until all that has been drawn or queued is on the glass. */
void gram_kms_settle(struct gram_kms *kms)
{
	gram_fbdev_flush(kms);

	drm_modeset_lock(&kms->crtc.mutex, NULL);
	drm_crtc_commit_wait(kms->crtc.state->commit);
	drm_modeset_unlock(&kms->crtc.mutex);
}

int gram_kms_suspend(struct gram_kms *kms)
{
	int ret;

	gram_fbdev_suspend(kms);
	ret = drm_mode_config_helper_suspend(&kms->drm);
	if (ret)
		gram_fbdev_resume(kms);
	return ret;
}

int gram_kms_resume(struct gram_kms *kms)
{
	int ret = drm_mode_config_helper_resume(&kms->drm);

	gram_fbdev_resume(kms);
	return ret;
}

static bool gram_kms_is_enabled(struct gram_kms *kms)
{
	bool enabled;

	drm_modeset_lock(&kms->crtc.mutex, NULL);
	enabled = kms->crtc.state->enable;
	drm_modeset_unlock(&kms->crtc.mutex);
	return enabled;
}

/* In a worker no signal can cut the commit short, and only a lack of memory fails it. */
static void gram_kms_close_work(struct work_struct *work)
{
	struct gram_kms *kms = container_of(work, struct gram_kms, close_work);
	unsigned int tries;

	for (tries = 0; tries < GRAM_CLOSE_TRIES; tries++) {
		/* fbdev holds this while it waits for a blank, and warns if none comes. */
		scoped_guard(mutex, &kms->drm.master_mutex)
			drm_atomic_helper_shutdown(&kms->drm);
		if (!gram_kms_is_enabled(kms))
			break;
		msleep(GRAM_CLOSE_PAUSE_MS);
	}
}

/* Turn the CRTC off for good. Even if that commit fails, its timer stops. */
void gram_kms_close(struct gram_kms *kms)
{
	WRITE_ONCE(kms->closed, true);
	gram_fbdev_suspend(kms);

	queue_work(system_long_wq, &kms->close_work);
	flush_work(&kms->close_work);

	drm_modeset_lock(&kms->crtc.mutex, NULL);
	drm_crtc_commit_wait(kms->crtc.state->commit);
	gram_crtc_atomic_disable(&kms->crtc, NULL);
	drm_modeset_unlock(&kms->crtc.mutex);
}

static void gram_mode_init(struct gram_kms *kms)
{
	const struct drm_rect size = kms->frame->mode;
	struct drm_display_mode *mode = &kms->mode;

	mode->type = DRM_MODE_TYPE_DRIVER;
	mode->hdisplay = size.x2;
	mode->hsync_start = size.x2;
	mode->hsync_end = size.x2;
	mode->vdisplay = size.y2;
	mode->vsync_start = size.y2;
	mode->vsync_end = size.y2;

	/* The clock is in kHz: on tiny glass, blanking keeps the rate exact. */
	mode->htotal = max(size.x2, 100);
	mode->vtotal = max(size.y2, 100);
	mode->clock = DIV_ROUND_CLOSEST_ULL((u64)mode->htotal * mode->vtotal *
					    kms->frame->gram->frame_millihz, 1000 * 1000);
}

int gram_kms_init(struct gram_kms *kms, struct gram_power *power, int connector_type)
{
	struct drm_mode_config *config = &kms->drm.mode_config;
	struct drm_device *drm = &kms->drm;
	int ret;

	kms->power = power;
	kms->frame = power->seq.frame;
	INIT_WORK(&kms->close_work, gram_kms_close_work);

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	gram_mode_init(kms);
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = GRAM_MAX_FB_SIDE;
	config->max_height = GRAM_MAX_FB_SIDE;
	config->preferred_depth = 24;
	config->funcs = &gram_mode_config_funcs;
	config->helper_private = &gram_mode_config_helper_funcs;

	ret = gram_plane_init(kms);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL,
					&gram_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &gram_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &kms->encoder, &gram_encoder_funcs, DRM_MODE_ENCODER_NONE,
			       NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	ret = drm_connector_init(drm, &kms->connector, &gram_connector_funcs, connector_type);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &gram_connector_helper_funcs);

	ret = drm_connector_attach_encoder(&kms->connector, &kms->encoder);
	if (ret)
		return ret;

	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;
	gram_timer_init(&kms->crtc);

	/* This allocates the states, but cannot report a failure. */
	drm_mode_config_reset(drm);
	if (!kms->plane.state || !kms->crtc.state || !kms->connector.state)
		return -ENOMEM;
	return 0;
}
