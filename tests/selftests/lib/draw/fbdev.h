/* SPDX-License-Identifier: GPL-2.0 */
/* A client of /dev/fbN. Its drawing reaches the glass later: check with glass_becomes(). */
#ifndef SELFTEST_FBDEV_H
#define SELFTEST_FBDEV_H

#include <linux/fb.h>

#include "canvas.h"
#include "lib/panel.h"

struct fbdev {
	int fd;
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	struct canvas canvas;	/* mapped, and of the virtual size */
};

/* Write an FB_BLANK_* to the blank file, without opening the device. */
void fbdev_blank(const struct panel *panel, int level);
void fbdev_open(struct panel *panel, struct fbdev *fbdev);
/* Send @picture through write(), not through the mapping. */
void fbdev_write(const struct fbdev *fbdev, const struct canvas *picture);
void fbdev_close(struct fbdev *fbdev);

#endif
