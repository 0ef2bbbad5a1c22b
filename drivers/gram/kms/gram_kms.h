/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_KMS_H__
#define __GRAM_KMS_H__

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

struct gram_device;

/**
 * struct gram_kms - the KMS objects
 * @plane: the primary plane
 * @crtc: the CRTC
 * @encoder: the encoder
 * @connector: the connector
 * @mode: the only mode
 */
struct gram_kms {
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
};

int gram_kms_init(struct gram_device *gdev, int connector_type);
int gram_kms_redraw(struct gram_device *gdev);
int gram_kms_suspend(struct gram_device *gdev);
int gram_kms_resume(struct gram_device *gdev);

#endif
