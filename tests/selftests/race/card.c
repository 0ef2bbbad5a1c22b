// SPDX-License-Identifier: GPL-2.0
/*
 * A DRM client that several threads share, on a card that may go at any time.
 * Unlike lib/kms.c it takes every error in its stride.
 */

#include <errno.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/draw/fbdev.h"
#include "race.h"

#define NUM_FBS		2
#define NUM_MODES	3

struct client {
	struct target *target;
	int fd;
	atomic_uint users;
	atomic_bool master, gone;
	struct fb fbs[NUM_FBS];
	struct drm_mode_modeinfo modes[NUM_MODES];
	uint32_t blobs[NUM_MODES];
	atomic_uint mode;

	/* Each request for an event carries a random token, so the sums tell a mix-up. */
	atomic_int events_owed;
	atomic_uint tokens_owed;
};

struct request {
	struct client *client;
	unsigned int count;
	uint32_t objects[NUM_PROPERTIES], counts[NUM_PROPERTIES], ids[NUM_PROPERTIES];
	uint64_t values[NUM_PROPERTIES];
};

/* While nothing else goes on. This leaves the card closed. */
void card_learn(struct target *t)
{
	static const char * const names[NUM_PROPERTIES] = {
		"CRTC_ID", "MODE_ID", "ACTIVE", "OUT_FENCE_PTR",
		"CRTC_ID", "FB_ID", "SRC_Y", "SRC_W", "SRC_H", "CRTC_W", "CRTC_H", "IN_FENCE_FD",
	};
	struct panel *panel = &t->panel;

	kms_open(panel);
	for (unsigned int i = 0; i < NUM_PROPERTIES; i++) {
		t->properties[i].object = i >= PLANE_CRTC ? panel->plane :
					  i >= MODE_ID ? panel->crtc : panel->connector;
		t->properties[i].id = kms_property(panel, t->properties[i].object, names[i], NULL);
	}
	t->dpms = kms_property(panel, panel->connector, "DPMS", NULL);
	close(panel->fd);
	panel->fd = -1;
}

static int client_call(struct client *client, unsigned long request, void *arg)
{
	int ret = call(client->fd, request, arg);

	if (ret == -ENODEV)
		client->gone = true;
	return ret;
}

static int add_fb(struct client *client, struct fb *fb)
{
	const unsigned int width = client->target->panel.width;
	const unsigned int height = client->target->panel.height;
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
	struct drm_mode_fb_cmd2 cmd = { 0, width, height, DRM_FORMAT_XRGB8888 };
	struct drm_mode_map_dumb map = { };
	int ret;

	ret = client_call(client, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	cmd.handles[0] = dumb.handle;
	cmd.pitches[0] = dumb.pitch;
	ret = ret ?: client_call(client, DRM_IOCTL_MODE_MAP_DUMB, &map) ?:
		     client_call(client, DRM_IOCTL_MODE_ADDFB2, &cmd);
	if (ret)
		return ret;

	fb->map = map_shared(client->fd, dumb.size, map.offset);
	if (!fb->map)
		return -errno;
	fb->id = cmd.fb_id;
	fb->size = dumb.size;
	fb->canvas = (struct canvas){ DRM_FORMAT_XRGB8888, width, height, dumb.pitch, fb->map };
	canvas_noise(&fb->canvas, fb->id);
	return 0;
}

/* The panel's own mode, one that keeps flips pending for long, and one that keeps the timer busy */
static int add_mode(struct client *client, unsigned int i)
{
	static const unsigned int hz[NUM_MODES] = { 0, 8, 250 };
	struct drm_mode_modeinfo *mode = &client->modes[i];
	struct drm_mode_create_blob blob = { (uintptr_t)mode, sizeof(*mode) };
	int ret;

	*mode = client->target->panel.mode;
	if (hz[i])
		mode->clock = mode->htotal * mode->vtotal * hz[i] / 1000;
	ret = client_call(client, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob);
	client->blobs[i] = blob.blob_id;
	return ret;
}

static struct client *client_open(struct target *t)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	int ret, fd = node_open(t, "drm/card*", "/dev/dri");
	struct client *client;

	if (fd < 0)
		return NULL;
	client = zalloc(sizeof(*client));
	*client = (struct client){ t, fd, 1 };
	ret = client_call(client, DRM_IOCTL_SET_CLIENT_CAP, &atomic);
	for (unsigned int i = 0; i < NUM_FBS && !ret; i++)
		ret = add_fb(client, &client->fbs[i]);
	for (unsigned int i = 0; i < NUM_MODES && !ret; i++)
		ret = add_mode(client, i);
	if (!ret)
		return client;

	if (ret != -ENODEV)
		fail("setting a client up: error %d", ret);
	client_put(client);
	return NULL;
}

/* The shared client, which is opened anew once it has seen its card go; NULL without a card */
struct client *client_get(struct target *t)
{
	struct client *client, *old = NULL;

	pthread_mutex_lock(&t->lock);
	if (!t->client || t->client->gone) {
		old = t->client;
		t->client = client_open(t);
	}
	client = t->client;
	if (client)
		client->users++;
	pthread_mutex_unlock(&t->lock);

	if (old)
		client_put(old);
	if (client && !client->master)
		client->master = !client_call(client, DRM_IOCTL_SET_MASTER, NULL);
	return client;
}

bool client_is_current(struct client *client)
{
	return !client_call(client, DRM_IOCTL_VERSION, &(struct drm_version){ });
}

static void read_events(struct client *client)
{
	struct drm_event_vblank events[16];
	ssize_t size = read(client->fd, events, sizeof(events));

	if (size < 0 && errno != EAGAIN && errno != EINTR)
		fail("reading events: %m");
	for (int i = 0; i < size / (int)sizeof(*events); i++) {
		client->events_owed--;
		client->tokens_owed -= events[i].user_data;
	}
}

/* A call that asks for an event with @token. If it succeeds, that event has to come. */
static int call_for_event(struct client *client, unsigned long request, void *arg, uint32_t token)
{
	int ret = client_call(client, request, arg);

	if (!ret) {
		client->events_owed++;
		client->tokens_owed += token;
	}
	/* Only now and then, to leave the next call no time, but before the queue is full */
	if (client->events_owed > 8)
		read_events(client);
	return ret;
}

/* The last user collects the events, also from a card that has gone. */
void client_put(struct client *client)
{
	struct pollfd readable = { client->fd, POLLIN };

	if (--client->users)
		return;
	do
		read_events(client);
	while (client->events_owed > 0 && TEMP_FAILURE_RETRY(poll(&readable, 1, PATIENCE_MS)) > 0);
	if (client->events_owed || client->tokens_owed)
		fail("%d events are owed, and tokens of %#x", client->events_owed,
		     client->tokens_owed);

	close(client->fd);
	for (unsigned int i = 0; i < NUM_FBS && client->fbs[i].map; i++)
		munmap(client->fbs[i].map, client->fbs[i].size);
	free(client);
}

void client_drop(struct target *t)
{
	struct client *client;

	pthread_mutex_lock(&t->lock);
	client = t->client;
	t->client = NULL;
	pthread_mutex_unlock(&t->lock);
	if (client)
		client_put(client);
}

static void release(struct client **client)
{
	if (*client)
		client_put(*client);
}

#define __released __attribute__((__cleanup__(release)))

static void set(struct request *r, enum property which, uint64_t value)
{
	r->objects[r->count] = r->client->target->properties[which].object;
	r->ids[r->count] = r->client->target->properties[which].id;
	r->counts[r->count] = 1;
	r->values[r->count++] = value;
}

static const struct fb *pick_fb(struct actor *a, struct client *client)
{
	return &client->fbs[pick(a, 0, NUM_FBS - 1)];
}

/* Mostly the last one again, which spares a modeset */
static unsigned int pick_mode(struct actor *a, struct client *client)
{
	if (one_in(a, 8))
		client->mode = pick(a, 0, NUM_MODES - 1);
	return client->mode;
}

static void set_mode(struct actor *a, struct request *r)
{
	set(r, CONNECTOR_CRTC, r->client->target->panel.crtc);
	set(r, MODE_ID, r->client->blobs[pick_mode(a, r->client)]);
}

static void set_active(struct actor *a, struct request *r)
{
	set(r, ACTIVE, true);
}

static void set_plane(struct actor *a, struct request *r)
{
	const struct panel *panel = &r->client->target->panel;

	set(r, PLANE_CRTC, panel->crtc);
	set(r, FB_ID, pick_fb(a, r->client)->id);
	set(r, SRC_Y, 0);
	set(r, SRC_W, panel->width << 16);
	set(r, SRC_H, panel->height << 16);
	set(r, CRTC_W, panel->width);
	set(r, CRTC_H, panel->height);
}

static void set_all(struct actor *a, struct request *r)
{
	set_mode(a, r);
	set_active(a, r);
	set_plane(a, r);
}

static int commit(struct actor *a, struct request *r, uint32_t flags)
{
	struct drm_mode_atomic atomic = {
		.flags = flags | DRM_MODE_ATOMIC_ALLOW_MODESET, .count_objs = r->count,
		.objs_ptr = (uintptr_t)r->objects, .count_props_ptr = (uintptr_t)r->counts,
		.props_ptr = (uintptr_t)r->ids, .prop_values_ptr = (uintptr_t)r->values,
		.user_data = random_next(&a->seed),
	};

	if (flags & DRM_MODE_PAGE_FLIP_EVENT)
		return call_for_event(r->client, DRM_IOCTL_MODE_ATOMIC, &atomic, atomic.user_data);
	return client_call(r->client, DRM_IOCTL_MODE_ATOMIC, &atomic);
}

static uint32_t pick_flags(struct actor *a)
{
	return (one_in(a, 2) ? DRM_MODE_ATOMIC_NONBLOCK : 0) |
	       (one_in(a, 2) ? DRM_MODE_PAGE_FLIP_EVENT : 0);
}

int client_show(struct actor *a, struct client *client)
{
	struct request r = { client };

	set_all(a, &r);
	return commit(a, &r, DRM_MODE_PAGE_FLIP_EVENT);
}

int do_commit(struct actor *a, struct target *t)
{
	struct client *client __released = client_get(t);
	struct request r = { client };

	if (!client)
		return -ENODEV;
	if (one_in(a, 12)) {
		set(&r, ACTIVE, false);
	} else if (one_in(a, 12)) {
		set(&r, PLANE_CRTC, 0);
		set(&r, FB_ID, 0);
	} else {
		set_all(a, &r);
	}
	return commit(a, &r, pick_flags(a));
}

/* The mode, the power and the picture, in commits of their own with no time between them */
int do_modeset_in_steps(struct actor *a, struct target *t)
{
	static typeof(set_mode) * const steps[][3] = {
		{ set_mode, set_active, set_plane }, { set_mode, set_plane, set_active },
	};
	struct client *client __released = client_get(t);
	const unsigned int order = pick(a, 0, 1);
	int ret = client ? 0 : -ENODEV;

	for (unsigned int i = 0; i < 3 && !ret; i++) {
		struct request r = { client };

		steps[order][i](a, &r);
		ret = commit(a, &r, one_in(a, 2) ? DRM_MODE_ATOMIC_NONBLOCK : 0);
	}
	return ret;
}

/* Not by poll(): its callback would stay for the copy of @fence that a fork() has made. */
static void await_fence(int fence)
{
	struct sync_file_info info = { };

	for (unsigned int ms = 4; fence >= 0; ms *= 2) {
		info.num_fences = 0;
		must(call(fence, SYNC_IOC_FILE_INFO, &info), "SYNC_IOC_FILE_INFO");
		if (info.status) {
			close(fence);
			return;
		}
		if (ms > PATIENCE_MS)
			fail("a commit's fence was never signalled");
		sleep_ms(ms);
	}
}

/*
 * A commit waits for the fence of another, on either panel.
 *
 * The first card stays open until both are over, for Linux does not survive a wait
 * for the fence of a card that has been freed: drm_crtc_create_fence() gives it the
 * CRTC's lock and no reference, and dma_fence_wait_timeout() takes that lock.
 */
int do_fenced_commits(struct actor *a, struct target *t)
{
	struct target *next = &a->race->targets[(t - a->race->targets + 1) % a->race->count];
	struct client *source __released = client_get(one_in(a, 4) ? t : next);
	struct client *client __released = client_get(t);
	struct request first = { source }, second = { client };
	int32_t fences[2] = { -1, -1 };
	int ret;

	if (!source || !client)
		return -ENODEV;
	set_all(a, &first);
	set(&first, OUT_FENCE_PTR, (uintptr_t)&fences[0]);
	/* A blocking commit on each makes way for one that is not. */
	ret = client_show(a, client) ?: client_show(a, source) ?:
	      commit(a, &first, pick_flags(a) | DRM_MODE_ATOMIC_NONBLOCK);
	if (ret)
		return ret;

	set_all(a, &second);
	set(&second, IN_FENCE_FD, fences[0]);
	set(&second, OUT_FENCE_PTR, (uintptr_t)&fences[1]);
	ret = commit(a, &second, pick_flags(a) | (source != client && one_in(a, 2) ?
						  DRM_MODE_ATOMIC_NONBLOCK : 0));
	if (!ret)
		meanwhile_harshly(a, t);
	await_fence(fences[1]);
	await_fence(fences[0]);
	return ret;
}

int do_flip(struct actor *a, struct target *t)
{
	struct client *client __released = client_get(t);
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = t->panel.crtc, .flags = DRM_MODE_PAGE_FLIP_EVENT,
		.user_data = random_next(&a->seed),
	};
	int ret;

	if (!client)
		return -ENODEV;
	flip.fb_id = pick_fb(a, client)->id;
	ret = call_for_event(client, DRM_IOCTL_MODE_PAGE_FLIP, &flip, flip.user_data);
	if (!ret)
		meanwhile(a, t);
	return ret;
}

int do_modeset(struct actor *a, struct target *t)
{
	struct client *client __released = client_get(t);
	struct drm_mode_crtc crtc = {
		.crtc_id = t->panel.crtc, .set_connectors_ptr = (uintptr_t)&t->panel.connector,
	};

	if (!client)
		return -ENODEV;
	if (!one_in(a, 4)) {
		client->mode = pick(a, 0, NUM_MODES - 1);
		crtc.mode = client->modes[client->mode];
		crtc.mode_valid = true;
		crtc.fb_id = pick_fb(a, client)->id;
		crtc.count_connectors = 1;
	}
	return client_call(client, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

int do_dpms(struct actor *a, struct target *t)
{
	struct client *client __released = client_get(t);
	struct drm_mode_connector_set_property set = {
		one_in(a, 2) ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF, t->dpms, t->panel.connector,
	};

	return client ? client_call(client, DRM_IOCTL_MODE_SETPROPERTY, &set) : -ENODEV;
}

/* Only this draws in a client's buffers, so the driver hears of every change. */
int do_dirty(struct actor *a, struct target *t)
{
	struct client *client __released = client_get(t);
	struct drm_mode_fb_dirty_cmd dirty = { };
	struct drm_clip_rect clip;
	const struct fb *fb;

	if (!client)
		return -ENODEV;
	fb = pick_fb(a, client);
	dirty.fb_id = fb->id;
	if (one_in(a, 4)) {
		canvas_scroll(&fb->canvas, pick(a, 1, 9));
	} else {
		clip = paint(a, &fb->canvas);
		dirty.clips_ptr = (uintptr_t)&clip;
		dirty.num_clips = 1;
	}
	return client_call(client, DRM_IOCTL_MODE_DIRTYFB, &dirty);
}

int do_vblank(struct actor *a, struct target *t)
{
	struct client *client __released = client_get(t);
	const uint32_t token = random_next(&a->seed);
	union drm_wait_vblank wait = { .request = { _DRM_VBLANK_RELATIVE, pick(a, 0, 2), token } };

	if (!client)
		return -ENODEV;
	if (one_in(a, 2))
		return client_call(client, DRM_IOCTL_WAIT_VBLANK, &wait);
	wait.request.type |= _DRM_VBLANK_EVENT;
	return call_for_event(client, DRM_IOCTL_WAIT_VBLANK, &wait, token);
}

int do_exit(struct actor *a, struct target *t)
{
	client_drop(t);
	return 0;
}

/* Whether the CRTC is on. If so, @picture gets what the plane holds, be it ours or fbdev's. */
bool client_sees_picture(struct client *client, struct canvas *picture)
{
	struct panel panel = client->target->panel;
	uint64_t active, id, x, y;
	struct fbdev fbdev;
	struct canvas view;

	panel.fd = client->fd;
	kms_property(&panel, panel.crtc, "ACTIVE", &active);
	kms_property(&panel, panel.plane, "FB_ID", &id);
	canvas_fill(picture, BLACK);
	if (!active || !id)
		return active;

	for (unsigned int i = 0; i < NUM_FBS; i++) {
		if (client->fbs[i].id == id) {
			canvas_copy(picture, &client->fbs[i].canvas);
			return true;
		}
	}
	kms_property(&panel, panel.plane, "SRC_X", &x);
	kms_property(&panel, panel.plane, "SRC_Y", &y);
	fbdev_open(&panel, &fbdev);
	view = canvas_view(&fbdev.canvas, x >> 16, y >> 16, panel.width, panel.height);
	canvas_copy(picture, &view);
	fbdev_close(&fbdev);
	return true;
}
