// SPDX-License-Identifier: GPL-2.0
/*
 * Run-time settings in sysfs, and counters in debugfs.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>

#include <drm/drm_file.h>

#include "../bus/gram_bus.h"
#include "../frame/gram_flush.h"
#include "../kms/gram_damage.h"
#include "../kms/gram_kms.h"
#include "../power/gram_state.h"
#include "gram_battery.h"
#include "gram_sysfs.h"

static ssize_t contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gram_kms *kms = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(kms->frame->gram->contrast));
}

static ssize_t contrast_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct gram_kms *kms = dev_get_drvdata(dev);
	unsigned int value;

	if (kstrtouint(buf, 10, &value) || value < kms->frame->gram->min_contrast ||
	    value > kms->frame->gram->max_contrast)
		return -EINVAL;

	guard(gram_power)(kms->power);
	WRITE_ONCE(kms->frame->gram->contrast, value);
	gram_power_step(kms->power, GRAM_CONTRAST);
	return count;
}
static DEVICE_ATTR_RW(contrast);

static ssize_t max_contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gram_kms *kms = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", kms->frame->gram->max_contrast);
}
static DEVICE_ATTR_RO(max_contrast);

static const char * const gram_dithers[] = { "none", "ordered" };

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gram_kms *kms = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", gram_dithers[READ_ONCE(kms->frame->recipe.dither)]);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct gram_kms *kms = dev_get_drvdata(dev);
	int index = sysfs_match_string(gram_dithers, buf);

	if (index < 0)
		return index;

	scoped_guard(gram_power, kms->power)
		gram_set_dither(kms->frame, index);
	return gram_redraw(kms) ?: count;
}
static DEVICE_ATTR_RW(dither);

static ssize_t refresh_interval_ms_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	const struct gram_kms *kms = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(kms->power->heal.interval_ms));
}

static ssize_t refresh_interval_ms_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	struct gram_kms *kms = dev_get_drvdata(dev);
	unsigned int ms;

	if (kstrtouint(buf, 10, &ms) || ms > GRAM_MAX_INTERVAL_MS)
		return -EINVAL;

	guard(gram_power)(kms->power);
	gram_heal_configure(&kms->power->heal, ms, kms->power->heal.when_still);
	return count;
}
static DEVICE_ATTR_RW(refresh_interval_ms);

static ssize_t refresh_when_still_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gram_kms *kms = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(kms->power->heal.when_still));
}

static ssize_t refresh_when_still_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct gram_kms *kms = dev_get_drvdata(dev);
	bool on;

	if (kstrtobool(buf, &on))
		return -EINVAL;

	guard(gram_power)(kms->power);
	gram_heal_configure(&kms->power->heal, kms->power->heal.interval_ms, on);
	return count;
}
static DEVICE_ATTR_RW(refresh_when_still);

static struct attribute *gram_attrs[] = {
	&dev_attr_contrast.attr,
	&dev_attr_max_contrast.attr,
	&dev_attr_dither.attr,
	&dev_attr_refresh_interval_ms.attr,
	&dev_attr_refresh_when_still.attr,
	NULL
};

static umode_t gram_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct gram_kms *kms = dev_get_drvdata(kobj_to_dev(kobj));

	if (attr == &dev_attr_contrast.attr || attr == &dev_attr_max_contrast.attr)
		return kms->frame->gram->max_contrast ? attr->mode : 0;
	return attr->mode;
}

static const struct attribute_group gram_group = {
	.attrs = gram_attrs,
	.is_visible = gram_attr_is_visible,
};

const struct attribute_group *gram_groups[] = { &gram_group, &gram_battery_group, NULL };

static int gram_defaults_show(struct seq_file *m, void *unused)
{
	seq_puts(m, m->private);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(gram_defaults);

void gram_debugfs_init(struct drm_minor *minor)
{
	struct dentry *dir = debugfs_create_dir("gram", minor->debugfs_root);
	struct gram_kms *kms = to_gram_kms(minor->dev);

	debugfs_create_file("defaults", 0444, dir, kms->power->seq.panel->defaults,
			    &gram_defaults_fops);
	debugfs_create_u64("frames", 0444, dir, &kms->frame->flushes);
	debugfs_create_u64("bytes", 0444, dir, &kms->frame->bus->bytes);
	debugfs_create_u64("errors", 0444, dir, &kms->power->seq.errors);
	gram_costs_debugfs_init(&kms->frame->bus->costs, dir);
	debugfs_create_u64("restarts", 0444, dir, &kms->power->restarts);
	debugfs_create_u64("refreshes", 0444, dir, &kms->power->heal.passes);
	debugfs_create_u64("refresh_bytes", 0444, dir, &kms->power->heal.bytes);
}
