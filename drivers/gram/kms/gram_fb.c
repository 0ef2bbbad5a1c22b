// SPDX-License-Identifier: GPL-2.0
/*
 * Framebuffers
 */

#include <linux/sizes.h>

#include <drm/drm_file.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "gram_damage.h"
#include "gram_fb.h"
#include "gram_fbdev.h"

/* Each commit maps the whole buffer. */
#define GRAM_MAX_FB_BYTES	SZ_32M

static const struct drm_framebuffer_funcs gram_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = gram_fb_dirty,
};

static int gram_fb_adopt(struct drm_framebuffer *fb, struct drm_file *file)
{
	if (fb->obj[0]->size > GRAM_MAX_FB_BYTES) {
		drm_dbg_kms(fb->dev, "a buffer of %zu bytes is past the limit of %u\n",
			    fb->obj[0]->size, GRAM_MAX_FB_BYTES);
		return -EINVAL;
	}

	/* Only the kernel's own clients have no open file. */
	return file->filp ? 0 : gram_fbdev_adopt(fb);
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
