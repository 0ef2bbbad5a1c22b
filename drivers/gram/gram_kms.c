// SPDX-License-Identifier: GPL-2.0
/*
 * The KMS objects: one plane, CRTC, encoder and connector, with one mode.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/dma-direction.h>
#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "gram_device.h"

#define GRAM_MAX_FB_SIDE	2048

/* What setting up a clip's conversion costs, in pixels */
#define GRAM_CLIP_OVERHEAD	64

static int gram_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	ret = drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, false);
	if (ret)
		return ret;

	/* The helper takes a plane that is out of sight, but the old picture would stay. */
	if (new->fb && !new->visible) {
		drm_dbg_atomic(plane->dev, "the plane must cover the CRTC\n");
		return -EINVAL;
	}
	return 0;
}

/* Convert what is damaged; once the clips add up to a frame, one whole frame is cheaper. */
static void gram_plane_draw(struct gram_device *gdev, const struct gram_picture *picture,
			    const struct drm_plane_state *old, const struct drm_plane_state *new)
{
	const int width = gdev->kms.mode.hdisplay, height = gdev->kms.mode.vdisplay;
	struct drm_atomic_helper_damage_iter iter;
	int budget = width * height;
	struct drm_rect clip;

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		budget -= drm_rect_width(&clip) * drm_rect_height(&clip) + GRAM_CLIP_OVERHEAD;
		if (budget < 0 || !gdev->frame.next_valid)
			break;

		drm_rect_translate(&clip, -picture->x, -picture->y);
		gram_draw(gdev, picture, &clip);
	}

	if (budget < 0 || !gdev->frame.next_valid)
		gram_draw(gdev, picture, NULL);
}

/* This also powers the chip on: it has nothing to show before its first frame. */
static void gram_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct iosys_map *map = &to_drm_shadow_plane_state(new)->data[0];
	struct gram_device *gdev = drm_to_gram_device(plane->dev);
	struct drm_framebuffer *fb = new->fb;
	struct gram_picture picture;
	int idx;

	if (!new->visible || !drm_dev_enter(plane->dev, &idx))
		return;

	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		drm_err_once(plane->dev, "cannot read an imported framebuffer as memory\n");
		/* The next update's clips will not cover what this one changed. */
		scoped_guard(mutex, &gdev->lock)
			gram_forget_picture(&gdev->frame);
		goto out;
	}

	picture = (struct gram_picture) {
		.data = map->vaddr,
		.format = fb->format->format,
		.pitch = fb->pitches[0],
		.x = new->src.x1 >> 16,
		.y = new->src.y1 >> 16,
		.dst = new->dst,
	};

	mutex_lock(&gdev->lock);
	if (!gdev->power.parked) {
		gram_plane_draw(gdev, &picture, old, new);
		gram_plan_frame(gdev, &picture);
		gram_show(gdev);
	}
	mutex_unlock(&gdev->lock);

	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	gram_update_backlight(gdev);
out:
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs gram_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = gram_plane_atomic_check,
	.atomic_update = gram_plane_atomic_update,
};

static const struct drm_plane_funcs gram_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static enum drm_mode_status gram_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	const struct gram_device *gdev = drm_to_gram_device(crtc->dev);

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &gdev->kms.mode);
}

static int gram_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	const struct drm_crtc_state *old = drm_atomic_get_old_crtc_state(state, crtc);
	const struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	if (!new->enable)
		return 0;

	/* An ioctl that overtakes the removal would leave a framebuffer in use for good. */
	if (!old->enable && drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;

	if (!new->plane_mask) {
		drm_dbg_atomic(crtc->dev, "the CRTC needs its plane\n");
		return -EINVAL;
	}
	return 0;
}

static bool gram_commit_is_flip(struct gram_device *gdev, struct drm_atomic_state *state)
{
	const struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &gdev->kms.crtc);
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, &gdev->kms.plane);
	const struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, &gdev->kms.plane);

	return (crtc->event && crtc->event->base.file_priv) || (new && new->fb != old->fb);
}

/*
 * An unchanged frame takes no time, so a free-running client would spin. Hold
 * back the completion of a flip, not its picture, to the glass's frame rate.
 */
static void gram_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct gram_device *gdev = drm_to_gram_device(crtc->dev);
	u32 period_us = div_u64((u64)USEC_PER_SEC * 1000, gdev->gram.frame_millihz);
	ktime_t now = ktime_get();
	s64 us;

	if (!gram_commit_is_flip(gdev, state))
		return;

	gdev->kms.last_flip = max(now, ktime_add_us(gdev->kms.last_flip, period_us));
	us = ktime_us_delta(gdev->kms.last_flip, now);
	if (us)
		usleep_range(us, us + 100);
}

static void gram_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	gram_hide(drm_to_gram_device(crtc->dev));
}

static const struct drm_crtc_helper_funcs gram_crtc_helper_funcs = {
	.mode_valid = gram_crtc_mode_valid,
	.atomic_check = gram_crtc_atomic_check,
	.atomic_flush = gram_crtc_atomic_flush,
	.atomic_disable = gram_crtc_atomic_disable,
};

static const struct drm_crtc_funcs gram_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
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
	.reset = drm_atomic_helper_connector_reset,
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
static const struct drm_mode_config_helper_funcs gram_mode_config_helper_funcs = {
	.atomic_commit_tail = drm_atomic_helper_commit_tail_rpm,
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

	ret = drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, NULL, 0);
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

static int gram_plane_init(struct gram_device *gdev)
{
	static const u32 native[] = {
		[DRM_GRAM_RGB444]	= DRM_FORMAT_XRGB4444,
		[DRM_GRAM_RGB332]	= DRM_FORMAT_RGB332,
		[DRM_GRAM_GRAY2_PAGES]	= DRM_FORMAT_R2,
		[DRM_GRAM_MONO_PAGES]	= DRM_FORMAT_R1,
		[DRM_GRAM_MONO_ROWS]	= DRM_FORMAT_R1,
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565,
		native[gdev->gram.format],
	};
	int ret;

	ret = drm_universal_plane_init(&gdev->drm, &gdev->kms.plane, 0, &gram_plane_funcs, formats,
				       ARRAY_SIZE(formats) - !native[gdev->gram.format], modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&gdev->kms.plane, &gram_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&gdev->kms.plane);

	/* To ignore alpha is to blend premultiplied pixels with black. */
	return drm_plane_create_blend_mode_property(&gdev->kms.plane,
						    BIT(DRM_MODE_BLEND_PREMULTI));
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
	config->min_width = gdev->kms.mode.hdisplay;
	config->min_height = gdev->kms.mode.vdisplay;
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

	/* The reset hooks allocate, but cannot report a failure. */
	drm_mode_config_reset(drm);
	if (!gdev->kms.plane.state || !gdev->kms.crtc.state || !gdev->kms.connector.state)
		return -ENOMEM;
	return 0;
}
