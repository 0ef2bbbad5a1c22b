/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_KMS_H__
#define __GRAM_KMS_H__

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "gram_fbdev.h"
#include "gram_timer.h"

struct gram_frame;
struct gram_power;

/**
 * struct gram_kms - a display, as DRM sees it
 * @drm: the device
 * @frame: where its pictures go
 * @power: what sends them
 * @plane: the primary plane
 * @crtc: the CRTC
 * @encoder: the encoder
 * @connector: the connector
 * @mode: the only mode
 * @fbdev: belongs to gram_fbdev.c
 * @timer: belongs to gram_timer.c
 * @last_flip: the vertical blank with which the last paced commit completed
 * @closed: after a shutdown or the removal, nothing can be turned on any more
 * @close_work: turns everything off then
 */
struct gram_kms {
	struct drm_device drm;
	struct gram_frame *frame;
	struct gram_power *power;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct gram_fbdev fbdev;
	struct gram_timer timer;
	u64 last_flip;
	bool closed;
	struct work_struct close_work;
};

static inline struct gram_kms *to_gram_kms(struct drm_device *drm)
{
	return container_of(drm, struct gram_kms, drm);
}

int gram_kms_init(struct gram_kms *kms, struct gram_power *power, int connector_type);
void gram_kms_settle(struct gram_kms *kms);
int gram_kms_suspend(struct gram_kms *kms);
int gram_kms_resume(struct gram_kms *kms);
void gram_kms_close(struct gram_kms *kms);

#endif
