// SPDX-License-Identifier: GPL-2.0
/*
 * Commits that only say what has been drawn. They wait for the bus, and not for a
 * vertical blank; drm_atomic_helper_dirtyfb() leaves no mark that would tell them
 * from flips.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_property.h>

#include "gram_damage.h"
#include "gram_kms.h"

static int gram_damage_try(struct drm_atomic_state *state, const struct drm_framebuffer *fb,
			   struct drm_property_blob *clips)
{
	struct drm_plane_state *new;

	new = drm_atomic_get_plane_state(state, &to_gram_kms(state->dev)->plane);
	if (IS_ERR(new))
		return PTR_ERR(new);
	if (!new->fb || (fb && new->fb != fb))
		return 0;

	drm_property_replace_blob(&new->fb_damage_clips, clips);
	drm_atomic_get_new_crtc_state(state, new->crtc)->async_flip = true;
	return drm_atomic_commit(state);
}

/* Show @fb again if it is on the plane, or with NULL whatever is; without @clips, all of it. */
static int gram_damage_commit(struct drm_device *drm, const struct drm_framebuffer *fb,
			      struct drm_property_blob *clips, bool interruptible)
{
	struct drm_atomic_state *state = drm_atomic_state_alloc(drm);
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, interruptible ? DRM_MODESET_ACQUIRE_INTERRUPTIBLE : 0);
	state->acquire_ctx = &ctx;
	while ((ret = gram_damage_try(state, fb, clips)) == -EDEADLK) {
		drm_atomic_state_clear(state);
		ret = drm_modeset_backoff(&ctx);
		if (ret)
			break;
	}

	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);
	return ret;
}

int gram_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		  unsigned int color, struct drm_clip_rect *clips, unsigned int num_clips)
{
	/* A copy is a pair of clips, which the kernel takes to have its target first. */
	const unsigned int step = flags & DRM_MODE_FB_DIRTY_ANNOTATE_COPY ? 2 : 1;
	struct drm_property_blob *blob = NULL;
	struct drm_mode_rect *rect;
	unsigned int i;
	int ret;

	if (num_clips) {
		blob = drm_property_create_blob(fb->dev, num_clips / step * sizeof(*rect), NULL);
		if (IS_ERR(blob))
			return PTR_ERR(blob);

		for (i = 0, rect = blob->data; i + step <= num_clips; i += step)
			*rect++ = (struct drm_mode_rect) {
				clips[i].x1, clips[i].y1, clips[i].x2, clips[i].y2
			};
	}

	ret = gram_damage_commit(fb->dev, fb, blob, file);
	drm_property_blob_put(blob);
	return ret;
}

int gram_redraw(struct gram_kms *kms)
{
	return gram_damage_commit(&kms->drm, NULL, NULL, false);
}
