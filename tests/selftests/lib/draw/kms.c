// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kms.h"

#define MAX_PROPERTIES	32
#define EVENT_WAIT_MS	10000

int kms_ioctl(const struct panel *panel, unsigned long request, void *arg)
{
	return TEMP_FAILURE_RETRY(ioctl(panel->fd, request, arg)) < 0 ? -errno : 0;
}

void kms_open(struct panel *panel)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	struct drm_mode_card_res res = {
		.crtc_id_ptr = (uintptr_t)&panel->crtc, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&panel->connector, .count_connectors = 1,
	};
	struct drm_mode_get_plane_res planes = { (uintptr_t)&panel->plane, 1 };
	struct drm_mode_get_connector connector = { };
	char *path = text("/dev/dri/card%u", panel->minor);

	panel->fd = must(open(path, O_RDWR | O_CLOEXEC), path);
	must(kms_ioctl(panel, DRM_IOCTL_SET_CLIENT_CAP, &atomic), "SET_CLIENT_CAP");
	must(kms_ioctl(panel, DRM_IOCTL_MODE_GETRESOURCES, &res), "GETRESOURCES");
	must(kms_ioctl(panel, DRM_IOCTL_MODE_GETPLANERESOURCES, &planes), "GETPLANERESOURCES");

	/* Asking for no modes makes the kernel probe them. */
	for (unsigned int modes = 0; modes < 2; modes++) {
		connector = (struct drm_mode_get_connector){
			.connector_id = panel->connector,
			.modes_ptr = (uintptr_t)&panel->mode, .count_modes = modes,
		};
		must(kms_ioctl(panel, DRM_IOCTL_MODE_GETCONNECTOR, &connector), "GETCONNECTOR");
	}
	if (connector.count_modes != 1)
		fail("the connector has %u modes", connector.count_modes);
	panel->width = panel->mode.hdisplay;
	panel->height = panel->mode.vdisplay;
}

void kms_start(struct panel *panel, struct fb *fb)
{
	kms_open(panel);
	fb_create(panel, fb, DRM_FORMAT_XRGB8888);
	canvas_card(&fb->canvas);
	must(kms_set_crtc(panel, fb, 0, 0), "SETCRTC");
}

int fb_add(const struct panel *panel, struct fb *fb)
{
	struct drm_mode_fb_cmd2 cmd = {
		.width = fb->canvas.width, .height = fb->canvas.height,
		.pixel_format = fb->canvas.format, .handles = { fb->handle },
		.pitches = { fb->canvas.pitch }, .offsets = { fb->offset },
	};
	int ret = kms_ioctl(panel, DRM_IOCTL_MODE_ADDFB2, &cmd);

	fb->id = cmd.fb_id;
	fb->canvas.data = fb->map + fb->offset;
	return ret;
}

int fb_allocate(const struct panel *panel, struct fb *fb)
{
	struct canvas *canvas = &fb->canvas;
	struct drm_mode_create_dumb dumb = { .width = 1024, .bpp = 32 };
	struct drm_mode_map_dumb map = { };
	int ret;

	if (!canvas->pitch)
		canvas->pitch = format_pitch(canvas->format, canvas->width);
	dumb.height = (fb->offset + canvas->pitch * canvas->height + 4095) / 4096;
	ret = kms_ioctl(panel, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	if (ret)
		return ret;
	fb->handle = dumb.handle;
	fb->size = dumb.size;

	map.handle = dumb.handle;
	must(kms_ioctl(panel, DRM_IOCTL_MODE_MAP_DUMB, &map), "MAP_DUMB");
	fb->map = mmap(NULL, fb->size, PROT_READ | PROT_WRITE, MAP_SHARED, panel->fd, map.offset);
	if (fb->map == MAP_FAILED)
		fail("mapping a dumb buffer: %m");
	return fb_add(panel, fb);
}

void fb_create(const struct panel *panel, struct fb *fb, uint32_t format)
{
	*fb = (struct fb){ .canvas = { format, panel->width, panel->height } };
	must(fb_allocate(panel, fb), "creating a framebuffer");
}

void fb_import_udmabuf(const struct panel *panel, struct fb *fb)
{
	struct udmabuf_create create = { .flags = UDMABUF_FLAGS_CLOEXEC, .size = fb->size };
	int device = open("/dev/udmabuf", O_RDWR | O_CLOEXEC);
	struct drm_prime_handle prime = { };

	if (device < 0)
		skip("the kernel has no udmabuf");
	create.memfd = must(memfd_create("picture", MFD_ALLOW_SEALING), "memfd_create");
	must(ftruncate(create.memfd, fb->size), "ftruncate");
	must(fcntl(create.memfd, F_ADD_SEALS, F_SEAL_SHRINK), "F_ADD_SEALS");
	fb->map = mmap(NULL, fb->size, PROT_READ | PROT_WRITE, MAP_SHARED, create.memfd, 0);
	if (fb->map == MAP_FAILED)
		fail("mapping the memfd: %m");

	prime.fd = must(ioctl(device, UDMABUF_CREATE, &create), "UDMABUF_CREATE");
	must(kms_ioctl(panel, DRM_IOCTL_PRIME_FD_TO_HANDLE, &prime), "PRIME_FD_TO_HANDLE");
	fb->handle = prime.handle;
	close(prime.fd);
	close(create.memfd);
	close(device);
}

void fb_destroy(const struct panel *panel, struct fb *fb)
{
	struct drm_gem_close gem = { .handle = fb->handle };

	munmap(fb->map, fb->size);
	if (fb->id)
		must(kms_ioctl(panel, DRM_IOCTL_MODE_RMFB, &fb->id), "RMFB");
	must(kms_ioctl(panel, DRM_IOCTL_GEM_CLOSE, &gem), "GEM_CLOSE");
}

int kms_set_crtc(const struct panel *panel, const struct fb *fb, unsigned int x, unsigned int y)
{
	struct drm_mode_crtc crtc = {
		.crtc_id = panel->crtc, .fb_id = fb ? fb->id : 0, .x = x, .y = y,
		.set_connectors_ptr = (uintptr_t)&panel->connector, .count_connectors = !!fb,
		.mode = panel->mode, .mode_valid = !!fb,
	};

	return kms_ioctl(panel, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

int kms_set_plane(const struct panel *panel, const struct fb *fb, int x, int y)
{
	struct drm_mode_set_plane set = { .plane_id = panel->plane };

	if (fb)
		set = (struct drm_mode_set_plane){
			.plane_id = panel->plane, .crtc_id = panel->crtc, .fb_id = fb->id,
			.crtc_x = x, .crtc_y = y,
			.crtc_w = fb->canvas.width, .crtc_h = fb->canvas.height,
			.src_w = fb->canvas.width << 16, .src_h = fb->canvas.height << 16,
		};
	return kms_ioctl(panel, DRM_IOCTL_MODE_SETPLANE, &set);
}

int kms_dirty(const struct panel *panel, const struct fb *fb,
	      const struct drm_clip_rect *clips, unsigned int num_clips)
{
	struct drm_mode_fb_dirty_cmd dirty = {
		.fb_id = fb->id, .num_clips = num_clips, .clips_ptr = (uintptr_t)clips,
	};

	return kms_ioctl(panel, DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

int kms_dpms(const struct panel *panel, bool on)
{
	struct drm_mode_connector_set_property set = {
		.value = on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF,
		.prop_id = kms_property(panel, panel->connector, "DPMS", NULL),
		.connector_id = panel->connector,
	};

	return kms_ioctl(panel, DRM_IOCTL_MODE_SETPROPERTY, &set);
}

int kms_queue_flip(const struct panel *panel, const struct fb *fb)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = panel->crtc, .fb_id = fb->id, .flags = DRM_MODE_PAGE_FLIP_EVENT,
	};

	return kms_ioctl(panel, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
}

struct vblank kms_read_event(const struct panel *panel, uint32_t type)
{
	struct pollfd readable = { panel->fd, POLLIN };
	struct drm_event_vblank event;

	if (!must(poll(&readable, 1, EVENT_WAIT_MS), "poll"))
		fail("no event came");
	if (read(panel->fd, &event, sizeof(event)) != sizeof(event) || event.base.type != type)
		fail("the event is not of type %u", type);
	return (struct vblank){
		event.sequence, event.tv_sec * NSEC_PER_SEC + event.tv_usec * 1000ULL
	};
}

uint64_t kms_wait_event(const struct panel *panel)
{
	return kms_read_event(panel, DRM_EVENT_FLIP_COMPLETE).ns;
}

int kms_flip(const struct panel *panel, const struct fb *fb)
{
	int ret = kms_queue_flip(panel, fb);

	if (!ret)
		kms_wait_event(panel);
	return ret;
}

struct vblank kms_wait_vblank(const struct panel *panel, unsigned int count)
{
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, count } };

	must(kms_ioctl(panel, DRM_IOCTL_WAIT_VBLANK, &wait), "WAIT_VBLANK");
	return (struct vblank){
		wait.reply.sequence,
		wait.reply.tval_sec * NSEC_PER_SEC + wait.reply.tval_usec * 1000ULL
	};
}

int kms_queue_vblank(const struct panel *panel, unsigned int count)
{
	union drm_wait_vblank wait = {
		.request = { _DRM_VBLANK_RELATIVE | _DRM_VBLANK_EVENT, count }
	};

	return kms_ioctl(panel, DRM_IOCTL_WAIT_VBLANK, &wait);
}

uint64_t kms_period_ns(const struct drm_mode_modeinfo *mode)
{
	return NSEC_PER_MSEC * mode->htotal * mode->vtotal / mode->clock;
}

bool kms_took_frames(const struct panel *panel, uint64_t ns, unsigned int frames)
{
	double taken = (double)ns / kms_period_ns(&panel->mode);

	if (taken >= frames * 0.98 && taken <= frames * 1.02)
		return true;
	note("that took %.2f frames, not %u", taken, frames);
	return false;
}

uint32_t kms_property(const struct panel *panel, uint32_t object, const char *name,
		      uint64_t *value)
{
	/* System calls are dear in User-Mode Linux, and all cards number properties alike. */
	static char names[256][DRM_PROP_NAME_LEN];
	uint32_t ids[MAX_PROPERTIES];
	uint64_t values[MAX_PROPERTIES];
	struct drm_mode_obj_get_properties list = {
		(uintptr_t)ids, (uintptr_t)values, MAX_PROPERTIES, object, DRM_MODE_OBJECT_ANY
	};

	must(kms_ioctl(panel, DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &list), "OBJ_GETPROPERTIES");
	for (unsigned int i = 0; i < list.count_props && i < MAX_PROPERTIES; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };
		char *known = names[ids[i] % 256];

		if (!*known) {
			must(kms_ioctl(panel, DRM_IOCTL_MODE_GETPROPERTY, &property), name);
			memcpy(known, property.name, sizeof(property.name));
		}
		if (strcmp(known, name))
			continue;
		if (value)
			*value = values[i];
		return ids[i];
	}
	fail("object %u has no property %s", object, name);
}

int kms_change(const struct panel *panel, uint32_t flags, const struct kms_change *changes)
{
	uint32_t objects[MAX_PROPERTIES], counts[MAX_PROPERTIES], ids[MAX_PROPERTIES];
	uint64_t values[MAX_PROPERTIES];
	struct drm_mode_atomic atomic = {
		.flags = flags,
		.objs_ptr = (uintptr_t)objects, .count_props_ptr = (uintptr_t)counts,
		.props_ptr = (uintptr_t)ids, .prop_values_ptr = (uintptr_t)values,
	};

	for (unsigned int i = 0; changes[i].name; i++, atomic.count_objs++) {
		objects[i] = changes[i].object;
		counts[i] = 1;
		ids[i] = kms_property(panel, changes[i].object, changes[i].name, NULL);
		values[i] = changes[i].value;
	}
	return kms_ioctl(panel, DRM_IOCTL_MODE_ATOMIC, &atomic);
}

/* Returns 0, which is no blob, for no data or on an error, which the commit then meets. */
static uint32_t blob_create(const struct panel *panel, const void *data, size_t size)
{
	struct drm_mode_create_blob blob = { (uintptr_t)data, size };

	if (size)
		kms_ioctl(panel, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob);
	return blob.blob_id;
}

static void blob_destroy(const struct panel *panel, uint32_t id)
{
	if (id)
		kms_ioctl(panel, DRM_IOCTL_MODE_DESTROYPROPBLOB, &id);
}

int kms_commit(const struct panel *panel, const struct commit *commit)
{
	const struct fb *fb = commit->fb;
	const bool on = !!fb != commit->toggle_crtc;
	uint32_t mode = blob_create(panel, &panel->mode, on ? sizeof(panel->mode) : 0);
	uint32_t clips = blob_create(panel, commit->clips,
				     commit->num_clips * sizeof(*commit->clips));
	int ret;

	ret = KMS_CHANGE(panel, commit->flags | DRM_MODE_ATOMIC_ALLOW_MODESET,
			 { panel->connector, "CRTC_ID", on ? panel->crtc : 0 },
			 { panel->crtc, "MODE_ID", mode },
			 { panel->crtc, "ACTIVE", on },
			 { panel->plane, "CRTC_ID", fb ? panel->crtc : 0 },
			 { panel->plane, "FB_ID", fb ? fb->id : 0 },
			 { panel->plane, "SRC_X", commit->x << 16 },
			 { panel->plane, "SRC_Y", commit->y << 16 },
			 { panel->plane, "SRC_W", panel->width << 16 },
			 { panel->plane, "SRC_H", panel->height << 16 },
			 { panel->plane, "CRTC_W", panel->width },
			 { panel->plane, "CRTC_H", panel->height },
			 { panel->plane, "FB_DAMAGE_CLIPS", clips });
	blob_destroy(panel, mode);
	blob_destroy(panel, clips);
	return ret;
}
