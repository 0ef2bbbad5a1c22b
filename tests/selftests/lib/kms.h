/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A DRM client. Calls that return int give 0 or -errno; the others fail the
 * test on an error.
 */
#ifndef SELFTEST_KMS_H
#define SELFTEST_KMS_H

#include "canvas.h"
#include "panel.h"

struct fb {
	struct canvas canvas;
	unsigned int offset;
	uint32_t id, handle;
	uint8_t *map;
	size_t size;
};

struct commit {
	const struct fb *fb;	/* NULL turns the plane and the CRTC off */
	unsigned int x, y;	/* the source origin */
	const struct drm_mode_rect *clips;
	unsigned int num_clips;
	uint32_t flags;		/* DRM_MODE_PAGE_FLIP_EVENT, DRM_MODE_ATOMIC_* */
};

int kms_ioctl(const struct panel *panel, unsigned long request, void *arg);
/* Open the card as its master, and find its objects and mode. */
void kms_open(struct panel *panel);
/* kms_open(), then show a new XRGB8888 @fb of the mode's size with canvas_card(). */
void kms_start(struct panel *panel, struct fb *fb);

/* A mapped dumb buffer of the mode's size, tightly packed */
void fb_create(const struct panel *panel, struct fb *fb, uint32_t format);
/* The same with the format, size, pitch (0: tight) and offset that are in @fb */
int fb_allocate(const struct panel *panel, struct fb *fb);
/* Give @fb a handle and a mapping of a dma-buf of @fb->size that another driver exports. */
void fb_import_udmabuf(const struct panel *panel, struct fb *fb);
/* Only add the framebuffer, for a caller that has its own handle and mapping. */
int fb_add(const struct panel *panel, struct fb *fb);
void fb_destroy(const struct panel *panel, struct fb *fb);

/* The legacy calls. @fb may be NULL to turn the CRTC off. */
int kms_set_crtc(const struct panel *panel, const struct fb *fb, unsigned int x, unsigned int y);
int kms_dirty(const struct panel *panel, const struct fb *fb,
	      const struct drm_clip_rect *clips, unsigned int num_clips);
int kms_dpms(const struct panel *panel, bool on);
/* Queue a flip, whose event kms_wait_event() collects. */
int kms_queue_flip(const struct panel *panel, const struct fb *fb);
/* Returns the event's time stamp in ns; fails after 10 s. */
uint64_t kms_wait_event(const struct panel *panel);
/* Both of the above */
int kms_flip(const struct panel *panel, const struct fb *fb);

/* An atomic commit of the whole state, which may be a modeset */
int kms_commit(const struct panel *panel, const struct commit *commit);
/* The id of an object's property. @value may be NULL. */
uint32_t kms_property(const struct panel *panel, uint32_t object, const char *name,
		      uint64_t *value);

#endif
