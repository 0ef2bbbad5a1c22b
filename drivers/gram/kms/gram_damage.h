/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_DAMAGE_H__
#define __GRAM_DAMAGE_H__

struct drm_clip_rect;
struct drm_file;
struct drm_framebuffer;
struct gram_kms;

int gram_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
		  unsigned int color, struct drm_clip_rect *clips, unsigned int num_clips);
int gram_redraw(struct gram_kms *kms);

#endif
