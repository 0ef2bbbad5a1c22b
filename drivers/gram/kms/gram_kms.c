// SPDX-License-Identifier: GPL-2.0
/*
 * The KMS objects around the plane: one CRTC, encoder and connector, with one mode.
 */

#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>

#include "../gram_device.h"
#include "gram_fb.h"
#include "gram_plane.h"

#define GRAM_MAX_FB_SIDE	2048

/* The kernel gives up on a vertical blank after a second, and each costs an interrupt. */
#define GRAM_MIN_HZ		2
#define GRAM_MAX_HZ		1000

/* A client may bring its own timings. They set the pace, and do not reach the chip. */
static enum drm_mode_status gram_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	const struct gram_device *gdev = drm_to_gram_device(crtc->dev);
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

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &gdev->kms.mode);
}

static int gram_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	const struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	const struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	/* An ioctl that overtakes the removal would leave the CRTC on for good. */
	if (new->enable && !old->enable && drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;
	return 0;
}

static void gram_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	gram_vblank_on(crtc);

	/* Otherwise the plane's update follows, and powers the chip on with its picture. */
	if (!drm_atomic_get_new_crtc_state(state, crtc)->plane_mask)
		gram_plane_show_black(drm_to_gram_device(crtc->dev));
}

static void gram_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	gram_vblank_off(crtc);
	gram_hide(drm_to_gram_device(crtc->dev));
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
	GRAM_VBLANK_TIMER_FUNCS,
};

static const struct drm_encoder_funcs gram_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int gram_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &drm_to_gram_device(connector->dev)->kms.mode);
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

static const struct drm_mode_config_funcs gram_mode_config_funcs = {
	.fb_create = gram_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* This order updates the plane only on an active CRTC, and after a disable. */
static void gram_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;
	struct gram_device *gdev = drm_to_gram_device(drm);
	struct gram_flip flip;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);

	flip = gram_flip_begin(gdev, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	gram_flip_end(gdev, &flip);

	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs gram_mode_config_helper_funcs = {
	.atomic_commit_tail = gram_commit_tail,
};

/* Commit the present framebuffer again. */
int gram_kms_redraw(struct gram_device *gdev)
{
	struct drm_framebuffer *fb;
	int ret;

	drm_modeset_lock(&gdev->kms.plane.mutex, NULL);
	fb = gdev->kms.plane.state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&gdev->kms.plane.mutex);
	if (!fb)
		return 0;

	ret = gram_fb_dirty(fb, NULL, 0, 0, NULL, 0);
	drm_framebuffer_put(fb);
	return ret;
}

int gram_kms_suspend(struct gram_device *gdev)
{
	int ret;

	gram_fbdev_suspend(gdev);
	ret = drm_mode_config_helper_suspend(&gdev->drm);
	if (ret)
		gram_fbdev_resume(gdev);
	return ret;
}

int gram_kms_resume(struct gram_device *gdev)
{
	int ret = drm_mode_config_helper_resume(&gdev->drm);

	gram_fbdev_resume(gdev);
	return ret;
}

static void gram_mode_init(struct gram_device *gdev)
{
	struct drm_rect size = { 0, 0, gdev->frame.recipe.width, gdev->frame.recipe.height };
	struct drm_display_mode *mode = &gdev->kms.mode;

	drm_rect_rotate(&size, size.x2, size.y2, gdev->frame.recipe.rotation);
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
					    gdev->gram.frame_millihz, 1000 * 1000);
}

int gram_kms_init(struct gram_device *gdev, int connector_type)
{
	struct drm_mode_config *config = &gdev->drm.mode_config;
	struct drm_device *drm = &gdev->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	gram_mode_init(gdev);
	config->min_width = 1;
	config->min_height = 1;
	config->max_width = GRAM_MAX_FB_SIDE;
	config->max_height = GRAM_MAX_FB_SIDE;
	config->preferred_depth = 24;
	config->funcs = &gram_mode_config_funcs;
	config->helper_private = &gram_mode_config_helper_funcs;

	ret = gram_plane_init(gdev);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &gdev->kms.crtc, &gdev->kms.plane, NULL,
					&gram_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&gdev->kms.crtc, &gram_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &gdev->kms.encoder, &gram_encoder_funcs, DRM_MODE_ENCODER_NONE,
			       NULL);
	if (ret)
		return ret;
	gdev->kms.encoder.possible_crtcs = drm_crtc_mask(&gdev->kms.crtc);

	ret = drm_connector_init(drm, &gdev->kms.connector, &gram_connector_funcs, connector_type);
	if (ret)
		return ret;
	drm_connector_helper_add(&gdev->kms.connector, &gram_connector_helper_funcs);

	ret = drm_connector_attach_encoder(&gdev->kms.connector, &gdev->kms.encoder);
	if (ret)
		return ret;

	ret = gram_vblank_init(gdev);
	if (ret)
		return ret;

	/* This allocates the states, but cannot report a failure. */
	drm_mode_config_reset(drm);
	if (!gdev->kms.plane.state || !gdev->kms.crtc.state || !gdev->kms.connector.state)
		return -ENOMEM;
	return 0;
}
