// SPDX-License-Identifier: GPL-2.0
/* Device nodes that may go at any time, and the programs that use /dev/fbN */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/draw/fbdev.h"
#include "race.h"

/* The node in @directory of the child of @t's device that matches @pattern, or -errno */
int node_open(const struct target *t, const char *pattern, const char *directory)
{
	char path[512];
	glob_t found;
	int fd;

	snprintf(path, sizeof(path), "%s/%s", t->panel.sysfs, pattern);
	if (glob(path, 0, NULL, &found))
		return -ENOENT;
	snprintf(path, sizeof(path), "%s%s", directory, strrchr(found.gl_pathv[0], '/'));
	fd = TEMP_FAILURE_RETRY(open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC));
	if (fd < 0) {
		if (errno != ENOENT && errno != ENODEV && errno != ENXIO)
			fail("%s: %m", path);
		fd = -ENOENT;
	} else if (access(found.gl_pathv[0], F_OK)) {
		/* The number has passed to the other panel. */
		close(fd);
		fd = -ENOENT;
	}
	globfree(&found);
	return fd;
}

/* Returns 0 or -errno. As in libdrm, a call that a signal interrupts is made again. */
int call(int fd, unsigned long request, void *arg)
{
	return TEMP_FAILURE_RETRY(ioctl(fd, request, arg)) < 0 ? -errno : 0;
}

/* NULL and errno on an error. A child does not get the mapping, which would hold the file. */
void *map_shared(int fd, size_t size, uint64_t offset)
{
	void *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);

	if (map == MAP_FAILED)
		return NULL;
	madvise(map, size, MADV_DONTFORK);
	return map;
}

struct drm_clip_rect paint(struct actor *a, const struct canvas *canvas)
{
	unsigned int w = pick(a, 1, canvas->width), h = pick(a, 1, canvas->height);
	unsigned int x = pick(a, 0, canvas->width - w), y = pick(a, 0, canvas->height - h);
	struct canvas part = canvas_view(canvas, x, y, w, h);

	canvas_noise(&part, random_next(&a->seed));
	return (struct drm_clip_rect){ x, y, x + w, y + h };
}

/* Run @use on the open device, which other actions may outlast or cut short. */
static int with_fbdev(struct actor *a, struct target *t,
		      int (*use)(struct actor *a, struct target *t, struct fbdev *fbdev))
{
	struct fbdev fbdev = { node_open(t, "graphics/fb*", "/dev") };
	int ret;

	if (fbdev.fd < 0)
		return fbdev.fd;
	ret = call(fbdev.fd, FBIOGET_VSCREENINFO, &fbdev.var) ?:
	      call(fbdev.fd, FBIOGET_FSCREENINFO, &fbdev.fix) ?: use(a, t, &fbdev);
	close(fbdev.fd);
	return ret;
}

static int write_bytes(struct actor *a, struct target *t, struct fbdev *fbdev)
{
	const unsigned int total = fbdev->fix.line_length * fbdev->var.yres_virtual;
	const unsigned int start = pick(a, 0, total - 1);
	uint32_t words[1024];
	size_t size = 1 + pick_scale(a, 12);

	size = size < total - start ? size : total - start;
	for (unsigned int i = 0; i * sizeof(*words) < size; i++)
		words[i] = random_next(&a->seed);
	return pwrite(fbdev->fd, words, size, start) < 0 ? -errno : 0;
}

int do_fb_write(struct actor *a, struct target *t)
{
	return with_fbdev(a, t, write_bytes);
}

static int draw_in_mapping(struct actor *a, struct target *t, struct fbdev *fbdev)
{
	const struct canvas canvas = {
		DRM_FORMAT_XRGB8888, fbdev->var.xres_virtual, fbdev->var.yres_virtual,
		fbdev->fix.line_length, map_shared(fbdev->fd, fbdev->fix.smem_len, 0),
	};
	uint32_t crtc = 0;
	int ret = 0;

	if (!canvas.data)
		return -errno;
	paint(a, &canvas);
	meanwhile(a, t);
	paint(a, &canvas);
	if (one_in(a, 2))
		ret = call(fbdev->fd, FBIO_WAITFORVSYNC, &crtc);
	munmap(canvas.data, fbdev->fix.smem_len);
	return ret;
}

int do_fb_map(struct actor *a, struct target *t)
{
	return with_fbdev(a, t, draw_in_mapping);
}

static int pan(struct actor *a, struct target *t, struct fbdev *fbdev)
{
	fbdev->var.yoffset = pick(a, 0, fbdev->var.yres_virtual - fbdev->var.yres);
	return call(fbdev->fd, one_in(a, 2) ? FBIOPAN_DISPLAY : FBIOPUT_VSCREENINFO, &fbdev->var);
}

int do_fb_pan(struct actor *a, struct target *t)
{
	return with_fbdev(a, t, pan);
}

static int blank(struct actor *a, struct target *t, struct fbdev *fbdev)
{
	uintptr_t level = one_in(a, 2) ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN;

	return call(fbdev->fd, FBIOBLANK, (void *)level);
}

int do_fb_blank(struct actor *a, struct target *t)
{
	return with_fbdev(a, t, blank);
}
