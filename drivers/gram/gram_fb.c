// SPDX-License-Identifier: GPL-2.0
/*
 * Framebuffers, and what fbdev's needs beyond the others.
 */

#include <linux/mm.h>
#include <linux/sizes.h>

#include <drm/drm_client.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_print.h>

#include "gram_device.h"

/* Each commit maps the whole buffer. */
#define GRAM_MAX_FB_BYTES	SZ_32M

/* Without a console on it nobody sets fbdev's mode, so the first drawing has to. */
static void gram_fbdev_light_up(struct gram_device *gdev, struct drm_fb_helper *fbdev)
{
	bool enabled;

	if (READ_ONCE(gdev->fbdev.suspended)) {
		gdev->fbdev.drawn_asleep = true;
		return;
	}

	drm_modeset_lock(&gdev->kms.crtc.mutex, NULL);
	enabled = gdev->kms.crtc.state->enable;
	drm_modeset_unlock(&gdev->kms.crtc.mutex);

	/* This does nothing while there is a DRM master. */
	if (!enabled)
		drm_client_modeset_commit(&fbdev->client);
}

/* Clients are frozen, but fbdev's deferred drawing is not. */
void gram_fbdev_suspend(struct gram_device *gdev)
{
	WRITE_ONCE(gdev->fbdev.suspended, true);
	if (gdev->drm.fb_helper)
		flush_work(&gdev->drm.fb_helper->damage_work);
}

/* Let fbdev set its mode again, and do so now if it has tried meanwhile. */
void gram_fbdev_resume(struct gram_device *gdev)
{
	struct drm_fb_helper *fbdev = gdev->drm.fb_helper;

	WRITE_ONCE(gdev->fbdev.suspended, false);
	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !fbdev)
		return;

	flush_work(&fbdev->damage_work);
	if (gdev->fbdev.drawn_asleep)
		gram_fbdev_light_up(gdev, fbdev);
	gdev->fbdev.drawn_asleep = false;
}

static int gram_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			 unsigned int color, struct drm_clip_rect *clips, unsigned int num_clips)
{
	/* drm_fb_helper_fini() clears this before it waits for the worker that calls us. */
	struct drm_fb_helper *fbdev = READ_ONCE(fb->dev->fb_helper);

	if (IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) && !file && fbdev && fbdev->fb == fb)
		gram_fbdev_light_up(drm_to_gram_device(fb->dev), fbdev);

	return drm_atomic_helper_dirtyfb(fb, file, flags, color, clips, num_clips);
}

static const struct drm_framebuffer_funcs gram_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = gram_fb_dirty,
};

/*
 * In Linux 6.12, deferred I/O points each shmem page that a client maps at the
 * inode of /dev/fbN. Releasing such a page reads that inode after it is gone,
 * or never ends, so the pages stay pinned until this has put them right.
 */
static void gram_fbdev_fb_destroy(struct drm_framebuffer *fb)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(fb->obj[0]);
	size_t i;

	for (i = 0; i < shmem->base.size >> PAGE_SHIFT; i++)
		page_folio(shmem->pages[i])->mapping = shmem->base.filp->f_mapping;
	drm_gem_shmem_unpin(shmem);
	drm_gem_fb_destroy(fb);
}

static const struct drm_framebuffer_funcs gram_fbdev_fb_funcs = {
	.destroy = gram_fbdev_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = gram_fb_dirty,
};

static int gram_fb_adopt(struct drm_framebuffer *fb, struct drm_file *file)
{
	int ret;

	if (fb->obj[0]->size > GRAM_MAX_FB_BYTES) {
		drm_dbg_kms(fb->dev, "a buffer of %zu bytes is past the limit of %u\n",
			    fb->obj[0]->size, GRAM_MAX_FB_BYTES);
		return -EINVAL;
	}

	/* Only the kernel's own clients have no open file. */
	if (file->filp)
		return 0;

	ret = drm_gem_shmem_pin(to_drm_gem_shmem_obj(fb->obj[0]));
	if (!ret)
		fb->funcs = &gram_fbdev_fb_funcs;
	return ret;
}

struct drm_framebuffer *gram_fb_create(struct drm_device *drm, struct drm_file *file,
				       const struct drm_format_info *info,
				       const struct drm_mode_fb_cmd2 *cmd)
{
	struct drm_framebuffer *fb;
	int ret;

	fb = drm_gem_fb_create_with_funcs(drm, file, info, cmd, &gram_fb_funcs);
	if (IS_ERR(fb))
		return fb;

	ret = gram_fb_adopt(fb, file);
	if (ret) {
		drm_framebuffer_put(fb);
		return ERR_PTR(ret);
	}
	return fb;
}
