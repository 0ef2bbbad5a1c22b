/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_FB_H__
#define __GRAM_FB_H__

#include "gram_compat.h"

struct gram_device;

/**
 * struct gram_fbdev - what fbdev needs
 * @suspended: the KMS state is put away, and fbdev must not set a mode
 * @drawn_asleep: fbdev has drawn while @suspended was set
 */
struct gram_fbdev {
	bool suspended;
	bool drawn_asleep;
};

struct drm_framebuffer *gram_fb_create(struct drm_device *drm, struct drm_file *file,
				       const struct drm_format_info *info,
				       const struct drm_mode_fb_cmd2 *cmd);
void gram_fbdev_suspend(struct gram_device *gdev);
void gram_fbdev_resume(struct gram_device *gdev);

#endif
