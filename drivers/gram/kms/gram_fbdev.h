/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_FBDEV_H__
#define __GRAM_FBDEV_H__

#include <linux/fb.h>
#include <linux/workqueue.h>

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct drm_framebuffer;
struct gram_kms;

/**
 * struct gram_fbdev - what fbdev needs beyond the kernel's emulation
 * @bpp: its bits in a pixel, 16 or 32
 * @ops: @kernel_ops, with some replaced
 * @kernel_ops: the emulation's operations
 * @kernel_deferred_work: its worker for what is drawn through a mapping
 * @blanked: fbdev has been told to blank, and nothing has been turned on since
 * @suspended: the KMS state is put away or closed, and fbdev must not commit
 * @drawn_asleep: fbdev has drawn while @suspended was set
 */
struct gram_fbdev {
	unsigned int bpp;
	struct fb_ops ops;
	const struct fb_ops *kernel_ops;
	work_func_t kernel_deferred_work;
	bool blanked;
	bool suspended;
	bool drawn_asleep;
};

#ifdef CONFIG_DRM_FBDEV_EMULATION
int gram_fbdev_adopt(struct drm_framebuffer *fb);
int gram_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
void gram_fbdev_attach(struct gram_kms *kms);
void gram_fbdev_flush(struct gram_kms *kms);
void gram_fbdev_suspend(struct gram_kms *kms);
void gram_fbdev_resume(struct gram_kms *kms);
#else
#define gram_fbdev_probe NULL
static inline int gram_fbdev_adopt(struct drm_framebuffer *fb) { return 0; }
static inline void gram_fbdev_attach(struct gram_kms *kms) { }
static inline void gram_fbdev_flush(struct gram_kms *kms) { }
static inline void gram_fbdev_suspend(struct gram_kms *kms) { }
static inline void gram_fbdev_resume(struct gram_kms *kms) { }
#endif

#endif
