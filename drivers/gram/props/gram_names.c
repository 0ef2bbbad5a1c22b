// SPDX-License-Identifier: GPL-2.0
/*
 * A record of what the getters have been asked for during a probe.
 */

#include <linux/bitops.h>
#include <linux/string.h>

#include "gram_names.h"

static int gram_name_index(struct gram_names *names, const char *name)
{
	unsigned int i;

	for (i = 0; i < names->count; i++)
		if (!strcmp(names->text[i], name))
			return i;
	if (WARN_ON_ONCE(i == GRAM_MAX_NAMES))
		return -ENOSPC;

	strscpy(names->text[names->count++], name, GRAM_NAME_SIZE);
	return i;
}

void gram_note_name(struct drm_gram *gram, const char *name)
{
	if (gram->names)
		gram_name_index(gram->names, name);
}

void gram_note_default(struct drm_gram *gram, const char *fmt, ...)
{
	va_list args;
	size_t len;

	if (!gram->names)
		return;

	len = strlen(gram->names->defaults);
	va_start(args, fmt);
	vscnprintf(gram->names->defaults + len, GRAM_DEFAULTS_SIZE - len, fmt, args);
	va_end(args);
}

bool gram_pin_is_active_low(const char *name)
{
	static const char * const pins[] = { "reset-gpios", "cs-gpios", "wr-gpios", "rd-gpios" };

	return match_string(pins, ARRAY_SIZE(pins), name) >= 0;
}

/* Note the flag of a line in the GPIO property @name. */
void gram_note_polarity(struct drm_gram *gram, const char *name, bool active_low)
{
	int index = gram->names ? gram_name_index(gram->names, name) : -ENOENT;

	if (index >= 0 && active_low != gram_pin_is_active_low(name))
		__set_bit(index, gram->names->inverted);
}
