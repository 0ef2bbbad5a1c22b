// SPDX-License-Identifier: GPL-2.0
/*
 * Checked access to properties. The first fault is logged, with what is
 * allowed, and sticks in &drm_gram.error; the getter returns its default, so
 * that callers can go on and check once.
 */

#include <linux/export.h>
#include <linux/string.h>

#include "gram_props.h"

#define GRAM_CHOICES_SIZE	256

static void gram_vfail_probe(struct drm_gram *gram, int error, struct va_format message)
{
	if (!gram->error)
		gram->error = dev_err_probe(gram->dev, error, "%pV\n", &message);
}

void gram_fail_probe(struct drm_gram *gram, int error, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	gram_vfail_probe(gram, error, (struct va_format){ fmt, &args });
	va_end(args);
}

/**
 * drm_gram_refuse() - fail the probe because of a property
 * @gram: the display
 * @fmt: printf format, without a newline, for the property's name, its value
 *	and what is allowed
 * @...: arguments for @fmt
 *
 * Only the first refusal is logged.
 */
void drm_gram_refuse(struct drm_gram *gram, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	gram_vfail_probe(gram, -EINVAL, (struct va_format){ fmt, &args });
	va_end(args);
}
EXPORT_SYMBOL_GPL(drm_gram_refuse);

void gram_vendor_name(char text[GRAM_NAME_SIZE], const struct drm_gram_driver *driver,
		      const char *name)
{
	snprintf(text, GRAM_NAME_SIZE, "%s,%s", driver->vendor, name);
}

/* Whether the node has a property, which from now on counts as read */
bool gram_has(struct drm_gram *gram, const char *name)
{
	gram_note_name(gram, name);
	return device_property_present(gram->dev, name);
}

static size_t gram_property_size(const struct fwnode_handle *node, const char *name)
{
	return max(fwnode_property_count_u8(node, name), 0);
}

/* Read a property if it has exactly @count cells. */
static bool gram_read_cells(const struct fwnode_handle *node, const char *name, u32 *values,
			    size_t count)
{
	return gram_property_size(node, name) == count * sizeof(u32) &&
	       !fwnode_property_read_u32_array(node, name, values, count);
}

static bool gram_get_cells(struct drm_gram *gram, const struct fwnode_handle *node,
			   const char *name, u32 min, u32 max, u32 *values, size_t count)
{
	size_t i;

	if (!fwnode_property_present(node, name))
		return false;

	if (!gram_read_cells(node, name, values, count)) {
		drm_gram_refuse(gram, "%s: %zu bytes are not allowed; use %zu cell%s of %u to %u",
				name, gram_property_size(node, name), count, count == 1 ? "" : "s",
				min, max);
		return false;
	}

	for (i = 0; i < count; i++) {
		if (values[i] < min || values[i] > max) {
			drm_gram_refuse(gram, "%s: %u is not allowed; use %u to %u",
					name, values[i], min, max);
			memset32(values, min, count);
			return false;
		}
	}
	return true;
}

static u32 gram_get_cell(struct drm_gram *gram, const struct fwnode_handle *node,
			 const char *name, u32 min, u32 max, u32 def)
{
	u32 value;

	return gram_get_cells(gram, node, name, min, max, &value, 1) ? value : def;
}

/**
 * drm_gram_get_bool() - read a flag
 * @gram: the display
 * @name: the property
 *
 * A flag with a value is refused, since ``<0>`` would not mean what it says.
 *
 * Return: whether it is present.
 */
bool drm_gram_get_bool(struct drm_gram *gram, const char *name)
{
	size_t size = gram_property_size(dev_fwnode(gram->dev), name);

	if (size)
		drm_gram_refuse(gram, "%s: %zu bytes are not allowed; use a flag without a value",
				name, size);
	return gram_has(gram, name) && !size;
}
EXPORT_SYMBOL_GPL(drm_gram_get_bool);

/**
 * drm_gram_get_u32() - read a number
 * @gram: the display
 * @name: the property
 * @min: the least that is allowed
 * @max: the most that is allowed
 * @def: the default, which need not be in that range
 *
 * Return: its value, or @def if it is absent or refused.
 */
u32 drm_gram_get_u32(struct drm_gram *gram, const char *name, u32 min, u32 max, u32 def)
{
	if (!gram_has(gram, name) && def >= min && def <= max)
		gram_note_default(gram, "%s = <%u>;\n", name, def);
	return gram_get_cell(gram, dev_fwnode(gram->dev), name, min, max, def);
}
EXPORT_SYMBOL_GPL(drm_gram_get_u32);

/**
 * drm_gram_get_array() - read a fixed count of numbers
 * @gram: the display
 * @name: the property
 * @min: the least that is allowed
 * @max: the most that is allowed
 * @values: gets the numbers, and never one that is out of range; untouched if
 *	the property is absent
 * @count: how many there must be
 *
 * Return: false if it is absent or refused.
 */
bool drm_gram_get_array(struct drm_gram *gram, const char *name, u32 min, u32 max,
			u32 *values, size_t count)
{
	gram_note_name(gram, name);
	return gram_get_cells(gram, dev_fwnode(gram->dev), name, min, max, values, count);
}
EXPORT_SYMBOL_GPL(drm_gram_get_array);

/**
 * drm_gram_get_choice() - read one number out of a list
 * @gram: the display
 * @name: the property
 * @choices: the numbers that are allowed
 * @count: length of @choices
 * @def: the default index
 *
 * Return: its index in @choices, or @def if it is absent or refused.
 */
unsigned int drm_gram_get_choice(struct drm_gram *gram, const char *name,
				 const u32 *choices, size_t count, unsigned int def)
{
	const struct fwnode_handle *node = dev_fwnode(gram->dev);
	char list[GRAM_CHOICES_SIZE];
	size_t i, len = 0;
	bool readable;
	u32 value;

	if (!gram_has(gram, name)) {
		if (def < count)
			gram_note_default(gram, "%s = <%u>;\n", name, choices[def]);
		return def;
	}

	readable = gram_read_cells(node, name, &value, 1);
	for (i = 0; i < count; i++) {
		if (readable && value == choices[i])
			return i;
		len += scnprintf(list + len, sizeof(list) - len, "%s%u", len ? ", " : "",
				 choices[i]);
	}

	if (readable)
		drm_gram_refuse(gram, "%s: %u is not allowed; use %s", name, value, list);
	else
		drm_gram_refuse(gram, "%s: %zu bytes are not allowed; use 1 cell of %s",
				name, gram_property_size(node, name), list);
	return def;
}
EXPORT_SYMBOL_GPL(drm_gram_get_choice);

/**
 * drm_gram_get_string() - read one string out of a list
 * @gram: the display
 * @name: the property
 * @choices: the strings that are allowed; NULL entries are passed over
 * @count: length of @choices
 * @def: the default index
 *
 * Return: its index in @choices, or @def if it is absent or refused.
 */
unsigned int drm_gram_get_string(struct drm_gram *gram, const char *name,
				 const char * const *choices, size_t count, unsigned int def)
{
	const struct fwnode_handle *node = dev_fwnode(gram->dev);
	char list[GRAM_CHOICES_SIZE];
	const char *value = NULL;
	size_t i, len = 0;

	if (!gram_has(gram, name)) {
		if (def < count && choices[def])
			gram_note_default(gram, "%s = \"%s\";\n", name, choices[def]);
		return def;
	}

	if (fwnode_property_string_array_count(node, name) == 1)
		fwnode_property_read_string(node, name, &value);
	for (i = 0; i < count; i++) {
		if (!choices[i])
			continue;
		if (value && !strcmp(value, choices[i]))
			return i;
		len += scnprintf(list + len, sizeof(list) - len, "%s\"%s\"", len ? ", " : "",
				 choices[i]);
	}

	if (value)
		drm_gram_refuse(gram, "%s: \"%s\" is not allowed; use %s", name, value, list);
	else
		drm_gram_refuse(gram, "%s: %zu bytes are not allowed; use one string of %s",
				name, gram_property_size(node, name), list);
	return def;
}
EXPORT_SYMBOL_GPL(drm_gram_get_string);

/* Narrow the span from *@start to *@end to what panel-timing gives for one axis. */
static void gram_get_span(struct drm_gram *gram, const struct fwnode_handle *timing,
			  const char *active, const char *porch, int *start, int *end)
{
	u32 room = *end - *start;
	u32 size = gram_get_cell(gram, timing, active, 1, room, room);

	if (!fwnode_property_present(timing, active))
		drm_gram_refuse(gram, "%s: missing from panel-timing; use 1 to %u", active, room);
	*start = gram_get_cell(gram, timing, porch, *start, *end - size, *start);
	*end = *start + size;
}

/**
 * drm_gram_get_glass() - read the size and place of the glass
 * @gram: the display
 * @area: the pixels of the RAM that can be glass, or NULL for all of it
 *
 * Makes the glass that ``panel-timing`` describes the display's only section.
 * The back porches count from the RAM's origin and default to that of @area.
 *
 * Return: the glass, within @area even if it is refused; without
 * ``panel-timing``, all of @area.
 */
struct drm_rect drm_gram_get_glass(struct drm_gram *gram, const struct drm_rect *area)
{
	struct fwnode_handle *timing = device_get_named_child_node(gram->dev, "panel-timing");
	struct drm_rect glass = { 0, 0, gram->chip->width, gram->ram_height };

	gram_note_name(gram, "panel-timing");
	if (area)
		glass = *area;
	if (timing) {
		gram_get_span(gram, timing, "hactive", "hback-porch", &glass.x1, &glass.x2);
		gram_get_span(gram, timing, "vactive", "vback-porch", &glass.y1, &glass.y2);
		fwnode_handle_put(timing);
	}

	gram->sections[0] = (struct drm_gram_section) { .ram = glass };
	gram->num_sections = 1;
	return glass;
}
EXPORT_SYMBOL_GPL(drm_gram_get_glass);
