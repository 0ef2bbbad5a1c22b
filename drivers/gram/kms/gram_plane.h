/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PLANE_H__
#define __GRAM_PLANE_H__

struct gram_device;

int gram_plane_init(struct gram_device *gdev);
void gram_plane_show_black(struct gram_device *gdev);

#endif
