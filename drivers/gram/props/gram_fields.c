// SPDX-License-Identifier: GPL-2.0
/*
 * Properties that a controller states in tables and lists.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/printk.h>
#include <linux/property.h>

#include <drm/drm_gram.h>
#include <drm/drm_gram_fields.h>

/* Return the number, or its place in the list. @def is that of the field as it stands. */
static u32 gram_get_field(struct drm_gram *gram, const struct drm_gram_field *field, u32 def)
{
	unsigned int i;

	if (field->strings)
		return drm_gram_get_string(gram, field->name, field->strings, field->count, def);

	if (field->choices) {
		for (i = 0; i < field->count; i++)
			if (field->choices[i] == field->def)
				def = i;
		return drm_gram_get_choice(gram, field->name, field->choices, field->count, def);
	}

	if (field->max)
		return drm_gram_get_u32(gram, field->name, field->min, field->max,
					field->def == DRM_GRAM_PRESET ? def : field->def);

	return drm_gram_get_bool(gram, field->name) ? field->mask >> __ffs(field->mask) : def;
}

/**
 * drm_gram_get_fields() - read a table of properties into registers
 * @gram: the display
 * @fields: the table
 * @count: its length
 * @regs: the driver's image of its registers, by &drm_gram_field.reg; bits
 *	outside the table's fields are left alone
 *
 * Return: whether any of the properties is present.
 */
bool drm_gram_get_fields(struct drm_gram *gram, const struct drm_gram_field *fields, size_t count,
			 u16 *regs)
{
	const struct drm_gram_field *field;
	bool present = false;

	for (field = fields; field < fields + count; field++) {
		const unsigned int shift = __ffs(field->mask);
		u16 *reg = &regs[field->reg];
		u32 value = (*reg & field->mask) >> shift;

		value = gram_get_field(gram, field, value - field->offset);
		*reg = (*reg & ~field->mask) | ((value + field->offset) << shift & field->mask);
		present |= device_property_present(gram->dev, field->name);
	}
	return present;
}
EXPORT_SYMBOL_GPL(drm_gram_get_fields);

/**
 * drm_gram_has_any() - look for properties, without reading them
 * @gram: the display
 * @names: the properties, from DRM_GRAM_NAMES()
 *
 * Return: whether any of them is present.
 */
bool drm_gram_has_any(struct drm_gram *gram, const char * const *names)
{
	while (*names && !device_property_present(gram->dev, *names))
		names++;
	return *names;
}
EXPORT_SYMBOL_GPL(drm_gram_has_any);

/**
 * drm_gram_forbid() - fail the probe if any of some properties is present
 * @gram: the display
 * @names: the properties, from DRM_GRAM_NAMES()
 * @fmt: printf format for the reason, which follows the property's name
 * @...: arguments for @fmt
 */
void drm_gram_forbid(struct drm_gram *gram, const char * const *names, const char *fmt, ...)
{
	va_list args;
	struct va_format reason = { fmt, &args };

	va_start(args, fmt);
	for (; *names; names++)
		if (device_property_present(gram->dev, *names))
			drm_gram_refuse(gram, "%s: %pV", *names, &reason);
	va_end(args);
}
EXPORT_SYMBOL_GPL(drm_gram_forbid);
