/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_FB_H__
#define __GRAM_FB_H__

#include "../base/gram_compat.h"

struct drm_framebuffer *gram_fb_create(struct drm_device *drm, struct drm_file *file,
				       const struct drm_format_info *info,
				       const struct drm_mode_fb_cmd2 *cmd);

#endif
