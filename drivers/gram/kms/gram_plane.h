/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_PLANE_H__
#define __GRAM_PLANE_H__

struct gram_kms;

int gram_plane_init(struct gram_kms *kms);
void gram_plane_show_black(struct gram_kms *kms);

#endif
