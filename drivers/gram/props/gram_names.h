/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_NAMES_H__
#define __GRAM_NAMES_H__

#include <drm/drm_gram.h>

#define GRAM_NAME_SIZE		48
#define GRAM_MAX_NAMES		128
#define GRAM_DEFAULTS_SIZE	1536

/**
 * struct gram_names - the properties and child nodes that a probe has asked for
 * @inverted: GPIO properties whose flag is the opposite of the chip's polarity
 * @count: length of @text
 * @text: the names
 * @defaults: a line for each number or string that the node leaves to the driver
 */
struct gram_names {
	DECLARE_BITMAP(inverted, GRAM_MAX_NAMES);
	unsigned int count;
	char text[GRAM_MAX_NAMES][GRAM_NAME_SIZE];
	char defaults[GRAM_DEFAULTS_SIZE];
};

void gram_note_name(struct drm_gram *gram, const char *name);
__printf(2, 3) void gram_note_default(struct drm_gram *gram, const char *fmt, ...);
void gram_note_polarity(struct drm_gram *gram, const char *name, bool active_low);
bool gram_pin_is_active_low(const char *name);

#endif
