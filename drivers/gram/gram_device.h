/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_DEVICE_H__
#define __GRAM_DEVICE_H__

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_gram.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "gram_bus.h"
#include "gram_compat.h"
#include "gram_convert.h"
#include "gram_plan.h"

struct drm_minor;
struct regulator;

/**
 * enum gram_state - what is known of the chip
 * @GRAM_UNKNOWN: nothing; it has to be powered off before it is powered on
 * @GRAM_OFF: it is in standby or without supply
 * @GRAM_ON: it shows a picture
 */
enum gram_state {
	GRAM_UNKNOWN,
	GRAM_OFF,
	GRAM_ON,
};

enum gram_supply {
	GRAM_VCC,
	GRAM_VCI,
	GRAM_NUM_SUPPLIES,
};

/**
 * struct gram_device - a display, as the helper sees it
 * @gram: what the controller driver sees
 * @chip: the controller
 * @drm: the DRM device
 * @plane: the primary plane
 * @crtc: the CRTC
 * @encoder: the encoder
 * @connector: the connector
 * @mode: the only mode
 * @last_flip: when the last page flip completed
 * @suspended: the KMS state is put away, and fbdev must not set a mode
 * @drawn_asleep: fbdev has drawn while @suspended was set
 * @lock: protects the bus, @gram and the members from here to @errors
 * @bus: the way to the chip
 * @buffer: the transfer buffer; between transfers, scratch memory
 * @recipe: how pictures are converted
 * @next: what the RAM should hold, at the scroll in @recipe
 * @next_valid: @next holds the last picture, converted by @recipe
 * @shadow: what the RAM holds
 * @shadow_valid: @shadow and @shadow_scroll can be trusted
 * @shadow_scroll: the scroll that the chip has
 * @grid: @next and @shadow for the planner
 * @plans: for each section, from gram_plan_frame(); void unless @shadow_valid
 * @scroll_cost: of a change of scroll, in the terms of @grid
 * @backlight: the backlight's node, or NULL
 * @reset: the reset line, or NULL
 * @supplies: the regulators, or NULL
 * @supplied: how many of them have been switched on
 * @running: all of them are on, and the chip has come out of reset
 * @busy_until: when the chip is done with what it may have got despite an error
 * @has_outputs: the chip's general-purpose outputs are in use
 * @state: of the chip
 * @wanted: the CRTC is active and has had a picture
 * @parked: the bus must not be used: before the probe, in suspend, and after
 *	shutdown or removal
 * @failures: attempts that have failed in a row
 * @failed_stops: power-off orders that have failed since the last power-on
 * @task: what the last attempt was doing when it failed, for the log
 * @frames: flushes that succeeded
 * @errors: attempts that failed
 * @retry: makes the next attempt
 * @light_lock: protects what follows; outside @lock, as the backlight may hang on the chip
 * @lit: the backlight is meant to be on
 * @light_error: why it could not be switched, or 0
 */
struct gram_device {
	struct drm_gram gram;
	const struct drm_gram_chip *chip;

	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	ktime_t last_flip;
	bool suspended;
	bool drawn_asleep;

	struct mutex lock; /* see above */
	struct gram_bus *bus;
	u8 *buffer;

	struct gram_recipe recipe;
	struct gram_image next;
	bool next_valid;
	u8 *shadow;
	bool shadow_valid;
	unsigned int shadow_scroll;
	struct gram_grid grid;
	struct gram_plan plans[DRM_GRAM_MAX_SECTIONS];
	u32 scroll_cost;

	struct device_node *backlight;
	struct gpio_desc *reset;
	struct regulator *supplies[GRAM_NUM_SUPPLIES];
	unsigned int supplied;
	bool running;
	ktime_t busy_until;
	bool has_outputs;
	enum gram_state state;
	bool wanted;
	bool parked;
	unsigned int failures;
	unsigned int failed_stops;
	const char *task;
	u64 frames;
	u64 errors;

	struct delayed_work retry;
	struct mutex light_lock; /* see above */
	bool lit;
	int light_error;
};

static inline struct gram_device *to_gram_device(struct drm_gram *gram)
{
	return container_of(gram, struct gram_device, gram);
}

static inline struct gram_device *drm_to_gram_device(struct drm_device *drm)
{
	return container_of(drm, struct gram_device, drm);
}

static inline const struct drm_gram_cycle *gram_pixel_cycle(const struct drm_gram *gram)
{
	return gram->burst ? &gram->timing->burst : &gram->timing->write;
}

/* gram_backlight.c */
int gram_backlight_init(struct gram_device *gdev);
int gram_backlight_probe(struct gram_device *gdev);
void gram_update_backlight(struct gram_device *gdev);

/* gram_fb.c */
struct drm_framebuffer *gram_fb_create(struct drm_device *drm, struct drm_file *file,
				       const struct drm_format_info *info,
				       const struct drm_mode_fb_cmd2 *cmd);
void gram_fbdev_resume(struct gram_device *gdev);

/* gram_flush.c; all but the first need the lock */
int gram_flush_init(struct gram_device *gdev);
void gram_draw(struct gram_device *gdev, const struct gram_picture *picture,
	       const struct drm_rect *clip);
void gram_plan_frame(struct gram_device *gdev, const struct gram_picture *picture);
void gram_flush(struct gram_device *gdev);

/* gram_kms.c */
int gram_kms_init(struct gram_device *gdev, int connector_type);
int gram_kms_redraw(struct gram_device *gdev);
int gram_kms_suspend(struct gram_device *gdev);
int gram_kms_resume(struct gram_device *gdev);

/* gram_power.c; the first four need the lock */
bool gram_is_showing(const struct gram_device *gdev);
void gram_retry_in(struct gram_device *gdev, unsigned int ms);
void gram_show(struct gram_device *gdev);
void gram_send_contrast(struct gram_device *gdev);
void gram_update_outputs(struct gram_device *gdev);
void gram_hide(struct gram_device *gdev);
void gram_park(struct gram_device *gdev);
void gram_unpark(struct gram_device *gdev);
int gram_power_init(struct gram_device *gdev);
int gram_power_probe(struct gram_device *gdev);

/* gram_supply.c; all but the first need the lock */
int gram_supplies_init(struct gram_device *gdev);
void gram_supplies_on(struct gram_device *gdev);
void gram_supplies_off(struct gram_device *gdev);
void gram_cut_off(struct gram_device *gdev);

/* gram_sysfs.c */
extern const struct attribute_group *gram_groups[];
void gram_debugfs_init(struct drm_minor *minor);

#endif
