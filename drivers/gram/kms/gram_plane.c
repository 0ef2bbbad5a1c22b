// SPDX-License-Identifier: GPL-2.0
/*
 * The primary plane. It may lie anywhere, and the glass is black around it.
 */

#include <linux/cleanup.h>
#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "../frame/gram_flush.h"
#include "../power/gram_state.h"
#include "gram_kms.h"
#include "gram_plane.h"

/* What setting up a clip's conversion costs, in pixels */
#define GRAM_CLIP_OVERHEAD	64

static int gram_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	/* An ioctl that overtakes gram_kms_close() would leave a framebuffer in use for good. */
	if (new->fb && !old->fb && READ_ONCE(to_gram_kms(plane->dev)->closed))
		return -ENODEV;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

/* Convert what is damaged. Returns false if it takes a whole frame, or that is cheaper. */
static bool gram_plane_draw_damage(struct gram_kms *kms, const struct gram_picture *picture,
				   const struct drm_plane_state *old,
				   const struct drm_plane_state *new)
{
	int budget = kms->mode.hdisplay * kms->mode.vdisplay;
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	if (!kms->frame->next_valid || !old->visible || !drm_rect_equals(&old->dst, &new->dst))
		return false;

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, picture->dst.x1 - picture->x,
				   picture->dst.y1 - picture->y);
		if (!drm_rect_intersect(&clip, &picture->dst))
			continue;

		budget -= drm_rect_width(&clip) * drm_rect_height(&clip) + GRAM_CLIP_OVERHEAD;
		if (budget < 0)
			return false;
		gram_draw(kms->frame, picture, &clip);
	}
	return true;
}

/*
 * Send @picture; with the plane's states, only its damage is converted. This also
 * powers the chip on: it has nothing to show before its first frame.
 */
static void gram_plane_show(struct gram_kms *kms, const struct gram_picture *picture,
			    const struct drm_plane_state *old, const struct drm_plane_state *new)
{
	int idx;

	if (!drm_dev_enter(&kms->drm, &idx))
		return;

	gram_power_lock(kms->power);
	if (!new || !gram_plane_draw_damage(kms, picture, old, new))
		gram_draw(kms->frame, picture, NULL);
	gram_plan_frame(kms->frame);
	gram_power_step(kms->power, GRAM_PICTURE);
	gram_power_unlock(kms->power);

	drm_dev_exit(idx);
}

void gram_plane_show_black(struct gram_kms *kms)
{
	static const struct gram_picture black;

	gram_plane_show(kms, &black, NULL, NULL);
}

static void gram_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	const struct iosys_map *map = &to_drm_shadow_plane_state(new)->data[0];
	struct gram_kms *kms = to_gram_kms(plane->dev);
	struct drm_framebuffer *fb = new->fb;
	struct gram_picture picture;

	if (!new->visible) {
		gram_plane_show_black(kms);
		return;
	}

	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		drm_err_once(plane->dev, "cannot read an imported framebuffer as memory\n");
		/* The next update's clips will not cover what this one changed. */
		scoped_guard(gram_power, kms->power)
			gram_forget_picture(kms->frame);
		return;
	}

	picture = (struct gram_picture) {
		.data = map->vaddr,
		.format = fb->format->format,
		.pitch = fb->pitches[0],
		.x = new->src.x1 >> 16,
		.y = new->src.y1 >> 16,
		.dst = kms->frame->mode,
	};
	/* The helper has clipped the plane to the mode, which stereo flags make taller. */
	if (drm_rect_intersect(&picture.dst, &new->dst))
		gram_plane_show(kms, &picture, old, new);
	else
		gram_plane_show_black(kms);

	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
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

int gram_plane_init(struct gram_kms *kms)
{
	static const u32 native[] = {
		[DRM_GRAM_RGB444]	= DRM_FORMAT_XRGB4444,
		[DRM_GRAM_RGB332]	= DRM_FORMAT_RGB332,
		[DRM_GRAM_GRAY2_PAGES]	= DRM_FORMAT_R2,
		[DRM_GRAM_MONO_PAGES]	= DRM_FORMAT_R1,
		[DRM_GRAM_MONO_ROWS]	= DRM_FORMAT_R1,
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	const u32 own = native[kms->frame->gram->format];
	const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565,
		DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888, DRM_FORMAT_RGB888, DRM_FORMAT_BGR888,
		own,
	};
	struct drm_plane *plane = &kms->plane;
	int ret;

	ret = drm_universal_plane_init(&kms->drm, plane, 0, &gram_plane_funcs, formats,
				       ARRAY_SIZE(formats) - !own, modifiers,
				       DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &gram_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	/* To ignore alpha is to blend premultiplied pixels with black. */
	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
}
