// SPDX-License-Identifier: GPL-2.0
/*
 * The settings that save power, from the device tree and in sysfs
 */

#include <linux/ctype.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../frame/gram_area.h"
#include "../frame/gram_flush.h"
#include "../kms/gram_kms.h"
#include "../power/gram_power.h"
#include "gram_battery.h"

static const char * const gram_sleeps[] = { "off", "keep" };

static struct gram_power *gram_power_of(struct device *dev)
{
	return ((struct gram_kms *)dev_get_drvdata(dev))->power;
}

static int gram_cannot(struct device *dev, const struct device_attribute *attr, const char *why)
{
	dev_warn_ratelimited(dev, "%s: not allowed, as %s\n", attr->attr.name, why);
	return -EOPNOTSUPP;
}

static ssize_t active_area_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gram_power *power = gram_power_of(dev);
	struct drm_rect area;

	guard(gram_power)(power);

	if (!power->seq.panel->gram.partial)
		return sysfs_emit(buf, "all\n");

	area = gram_area_get(power->seq.frame);
	return sysfs_emit(buf, "%d %d %d %d\n", area.x1, area.y1, drm_rect_width(&area),
			  drm_rect_height(&area));
}

/* Whether @text is four numbers and nothing else. sscanf() would let one overflow. */
static bool gram_parse_numbers(const char *text, u32 numbers[4])
{
	char word[12];
	unsigned int i;
	int len;

	for (i = 0; i < 4; i++, text += len)
		if (sscanf(text, "%11s%n", word, &len) != 1 || kstrtou32(word, 10, &numbers[i]) ||
		    (text[len] && !isspace(text[len])))
			return false;
	return !*skip_spaces(text);
}

static ssize_t active_area_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct gram_power *power = gram_power_of(dev);
	struct gram_frame *frame = power->seq.frame;
	const bool all = sysfs_streq(buf, "all");
	struct drm_rect area;
	const char *why;
	u32 n[4];

	if (!all && !(gram_parse_numbers(buf, n) && gram_area_is_valid(frame, n)))
		return -EINVAL;

	guard(gram_power)(power);

	why = gram_area_fit(frame, all ? NULL : n, &area);
	if (why)
		return gram_cannot(dev, attr, why);
	if (gram_area_set(frame, &area))
		gram_power_redrive(power);
	return count;
}
static DEVICE_ATTR_RW(active_area);

static ssize_t eight_colors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(gram_power_of(dev)->seq.panel->gram.eight_colors));
}

static ssize_t eight_colors_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct gram_power *power = gram_power_of(dev);
	struct drm_gram *gram = &power->seq.panel->gram;
	bool on;

	if (kstrtobool(buf, &on))
		return -EINVAL;

	guard(gram_power)(power);

	if (on != gram->eight_colors) {
		WRITE_ONCE(gram->eight_colors, on);
		gram_forget_ram(power->seq.frame);
		gram_power_redrive(power);
	}
	return count;
}
static DEVICE_ATTR_RW(eight_colors);

static const char *gram_why_not_keep(const struct drm_gram *gram)
{
	if (gram->chip->vci_drives_glass)
		return "the glass would get DC if the chip stopped under its LCD supply";
	return gram->no_keep;
}

static ssize_t gram_store_keep(struct device *dev, struct device_attribute *attr, const char *buf,
			       bool *keep)
{
	const char *why = gram_why_not_keep(&gram_power_of(dev)->seq.panel->gram);
	int index = sysfs_match_string(gram_sleeps, buf);

	if (index < 0)
		return index;
	if (index && why)
		return gram_cannot(dev, attr, why);

	WRITE_ONCE(*keep, index);
	return 0;
}

static ssize_t when_suspended_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", gram_sleeps[READ_ONCE(gram_power_of(dev)->keep_suspended)]);
}

static ssize_t when_suspended_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	return gram_store_keep(dev, attr, buf, &gram_power_of(dev)->keep_suspended) ?: count;
}
static DEVICE_ATTR_RW(when_suspended);

static ssize_t when_shut_down_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", gram_sleeps[READ_ONCE(gram_power_of(dev)->keep_shut_down)]);
}

static ssize_t when_shut_down_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	return gram_store_keep(dev, attr, buf, &gram_power_of(dev)->keep_shut_down) ?: count;
}
static DEVICE_ATTR_RW(when_shut_down);

static struct attribute *gram_battery_attrs[] = {
	&dev_attr_active_area.attr,
	&dev_attr_eight_colors.attr,
	&dev_attr_when_suspended.attr,
	&dev_attr_when_shut_down.attr,
	NULL
};

static umode_t gram_battery_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct drm_gram *gram = &gram_power_of(kobj_to_dev(kobj))->seq.panel->gram;

	if (attr == &dev_attr_active_area.attr)
		return gram->chip->funcs->fit_area ? attr->mode : 0;
	if (attr == &dev_attr_eight_colors.attr)
		return gram->has_eight_colors ? attr->mode : 0;
	return attr->mode;
}

const struct attribute_group gram_battery_group = {
	.attrs = gram_battery_attrs,
	.is_visible = gram_battery_is_visible,
};

static bool gram_get_keep(struct drm_gram *gram, const char *name)
{
	const bool keep = drm_gram_get_string(gram, name, gram_sleeps, ARRAY_SIZE(gram_sleeps), 0);

	if (keep && gram_why_not_keep(gram))
		drm_gram_refuse(gram, "%s: \"keep\" is not allowed, as %s; use \"off\"", name,
				gram_why_not_keep(gram));
	return keep;
}

static void gram_get_area(struct gram_frame *frame)
{
	static const char name[] = "linux,active-area";
	struct drm_gram *gram = frame->gram;
	struct drm_rect area;
	const char *why;
	u32 n[4];

	if (gram->error || !gram->chip->funcs->fit_area ||
	    !drm_gram_get_array(gram, name, 0, U16_MAX, n, ARRAY_SIZE(n)))
		return;

	if (!gram_area_is_valid(frame, n)) {
		drm_gram_refuse(gram, "%s: %ux%u at %u,%u is not allowed; use a part of %dx%d",
				name, n[2], n[3], n[0], n[1], frame->mode.x2, frame->mode.y2);
		return;
	}

	why = gram_area_fit(frame, n, &area);
	if (why)
		drm_gram_refuse(gram, "%s: not allowed, as %s", name, why);
	else
		gram_area_set(frame, &area);
}

/* Read the properties; a refusal is left in &drm_gram.error. */
void gram_battery_init(struct gram_power *power)
{
	struct drm_gram *gram = &power->seq.panel->gram;

	power->keep_suspended = gram_get_keep(gram, "linux,when-suspended");
	power->keep_shut_down = gram_get_keep(gram, "linux,when-shut-down");
	gram_get_area(power->seq.frame);
}
