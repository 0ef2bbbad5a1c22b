/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A DRM client. Calls that return int give 0 or -errno; the others fail the
 * test on an error.
 */
#ifndef SELFTEST_KMS_H
#define SELFTEST_KMS_H

#include "canvas.h"
#include "lib/panel.h"

struct fb {
	struct canvas canvas;
	unsigned int offset;
	uint32_t id, handle;
	uint8_t *map;
	size_t size;
};

struct vblank {
	uint32_t sequence;
	uint64_t ns;
};

struct commit {
	const struct fb *fb;	/* NULL turns the plane and the CRTC off */
	unsigned int x, y;	/* the source origin */
	const struct drm_mode_rect *clips;
	unsigned int num_clips;
	uint32_t flags;		/* DRM_MODE_PAGE_FLIP_EVENT, DRM_MODE_ATOMIC_* */
	bool toggle_crtc;	/* the CRTC is off with @fb, or on without */
};

/* A property and its new value */
struct kms_change {
	uint32_t object;
	const char *name;
	uint64_t value;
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
/* All of @fb, or with NULL nothing, with its top left corner at @x, @y on the CRTC */
int kms_set_plane(const struct panel *panel, const struct fb *fb, int x, int y);
int kms_dirty(const struct panel *panel, const struct fb *fb,
	      const struct drm_clip_rect *clips, unsigned int num_clips);
int kms_dpms(const struct panel *panel, bool on);
/* Queue a flip, whose event kms_wait_event() collects. */
int kms_queue_flip(const struct panel *panel, const struct fb *fb);
/* The next event, which must be of this DRM_EVENT_ @type; fails after 10 s. */
struct vblank kms_read_event(const struct panel *panel, uint32_t type);
/* The same for a flip's; returns its time stamp in ns. */
uint64_t kms_wait_event(const struct panel *panel);
/* Queue a flip and wait for its event. */
int kms_flip(const struct panel *panel, const struct fb *fb);

/* Wait for @count vertical blanks, and return the last. */
struct vblank kms_wait_vblank(const struct panel *panel, unsigned int count);
/* Ask for an event after @count vertical blanks. */
int kms_queue_vblank(const struct panel *panel, unsigned int count);
uint64_t kms_period_ns(const struct drm_mode_modeinfo *mode);
/* Whether @frames took this long at the rate of @panel's mode, to 2%; prints it if not. */
bool kms_took_frames(const struct panel *panel, uint64_t ns, unsigned int frames);

/* An atomic commit of just these changes, which end with an empty one */
int kms_change(const struct panel *panel, uint32_t flags, const struct kms_change *changes);
#define KMS_CHANGE(panel, flags, ...) \
	kms_change(panel, flags, (struct kms_change[]) { __VA_ARGS__, {} })
/* An atomic commit of the whole state, which may be a modeset */
int kms_commit(const struct panel *panel, const struct commit *commit);
/* The id of an object's property. @value may be NULL. */
uint32_t kms_property(const struct panel *panel, uint32_t object, const char *name,
		      uint64_t *value);

#endif
