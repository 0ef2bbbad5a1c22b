// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fbdev.h"

/* The framebuffer's directory in sysfs */
static const char *fbdev_sysfs(const struct panel *panel)
{
	const char *path;
	glob_t found;

	if (glob(text("%s/graphics/fb*", panel->sysfs), 0, NULL, &found))
		fail("%s has no framebuffer device", panel->sysfs);
	path = text("%s", found.gl_pathv[0]);
	globfree(&found);
	return path;
}

void fbdev_blank(const struct panel *panel, int level)
{
	file_write(fbdev_sysfs(panel), "blank", "%d", level);
}

void fbdev_open(struct panel *panel, struct fbdev *fbdev)
{
	const char *path = text("/dev%s", strrchr(fbdev_sysfs(panel), '/'));
	void *map;

	fbdev->fd = must(open(path, O_RDWR | O_CLOEXEC), path);
	must(ioctl(fbdev->fd, FBIOGET_VSCREENINFO, &fbdev->var), "FBIOGET_VSCREENINFO");
	must(ioctl(fbdev->fd, FBIOGET_FSCREENINFO, &fbdev->fix), "FBIOGET_FSCREENINFO");
	if (fbdev->var.bits_per_pixel != 16 && fbdev->var.bits_per_pixel != 32)
		fail("%s has %u bits a pixel", path, fbdev->var.bits_per_pixel);
	map = mmap(NULL, fbdev->fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fbdev->fd, 0);
	if (map == MAP_FAILED)
		fail("mapping %s: %m", path);

	fbdev->canvas = (struct canvas){
		fbdev->var.bits_per_pixel == 16 ? DRM_FORMAT_RGB565 : DRM_FORMAT_XRGB8888,
		fbdev->var.xres_virtual, fbdev->var.yres_virtual, fbdev->fix.line_length, map
	};
	panel->width = fbdev->var.xres;
	panel->height = fbdev->var.yres;
}

void fbdev_write(const struct fbdev *fbdev, const struct canvas *picture)
{
	struct canvas copy = fbdev->canvas;
	size_t size = copy.pitch * picture->height;

	copy.data = zalloc(size);
	canvas_copy(&copy, picture);
	if (must(pwrite(fbdev->fd, copy.data, size, 0), "writing to fbdev") != size)
		fail("fbdev took only part of a frame");
	free(copy.data);
}

void fbdev_close(struct fbdev *fbdev)
{
	munmap(fbdev->canvas.data, fbdev->fix.smem_len);
	close(fbdev->fd);
}
