/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SYSFS_H__
#define __GRAM_SYSFS_H__

struct attribute_group;
struct drm_minor;

extern const struct attribute_group *gram_groups[];

void gram_debugfs_init(struct drm_minor *minor);

#endif
