/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tables of properties that each fill one field of a register, and common rules
 */
#ifndef __DRM_GRAM_FIELDS_H__
#define __DRM_GRAM_FIELDS_H__

#include <linux/compiler.h>
#include <linux/limits.h>
#include <linux/types.h>

struct drm_gram;

/**
 * struct drm_gram_field - a property, and the register field that it fills
 * @name: the property
 * @reg: the register's index
 * @mask: the field's bits, which must be next to each other
 * @offset: added to a number, or to its place in a list, to give the field
 * @min: the least number
 * @max: the greatest number; 0 for a flag or a list
 * @def: the default number, or %DRM_GRAM_PRESET
 * @choices: the numbers that are allowed, in the order of the field's values
 * @strings: the same for strings; the default is always preset
 * @count: length of @choices or @strings
 *
 * A row gives the first three members. That makes it a flag, which sets all of
 * @mask, unless DRM_GRAM_NUMBER(), DRM_GRAM_CHOICE() or DRM_GRAM_STRING() follows.
 */
struct drm_gram_field {
	const char *name;
	u8 reg;
	u16 mask;
	int offset;
	u32 min;
	u32 max;
	u32 def;
	const u32 *choices;
	const char * const *strings;
	unsigned int count;
};

/* As a default: the field keeps what the driver has put there. */
#define DRM_GRAM_PRESET		U32_MAX

/* A number in a range */
#define DRM_GRAM_NUMBER(_min, _max, _def)	.min = (_min), .max = (_max), .def = (_def)

/* A number out of the list that follows its default */
#define DRM_GRAM_CHOICE(_def, ...)						\
	.def = (_def), .choices = (const u32 []){ __VA_ARGS__ },		\
	.count = sizeof((const u32 []){ __VA_ARGS__ }) / sizeof(u32)

/* A string out of a list */
#define DRM_GRAM_STRING(...)							\
	.strings = (const char * const []){ __VA_ARGS__ },			\
	.count = sizeof((const char * const []){ __VA_ARGS__ }) / sizeof(char *)

/* A list of properties for drm_gram_has_any() or drm_gram_forbid() */
#define DRM_GRAM_NAMES(...)	((const char * const []){ __VA_ARGS__, NULL })

bool drm_gram_get_fields(struct drm_gram *gram, const struct drm_gram_field *fields, size_t count,
			 u16 *regs);
bool drm_gram_has_any(struct drm_gram *gram, const char * const *names);
__printf(3, 4) void drm_gram_forbid(struct drm_gram *gram, const char * const *names,
				    const char *fmt, ...);
unsigned int drm_gram_inversion_frames(unsigned int lines, unsigned int duty, bool eor);
void drm_gram_check_inversion(struct drm_gram *gram, const char *name, unsigned int lines,
			      unsigned int duty, const char *eor_name, bool eor);

#endif
