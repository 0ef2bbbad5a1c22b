// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "clients.h"

#define MAX_PAUSE_MS	60

static void scribble(struct client *client, const struct canvas *canvas)
{
	canvas_put(canvas, random_in(&client->seed, 0, canvas->width - 1),
		   random_in(&client->seed, 0, canvas->height - 1), random_next(&client->seed));
}

/* A flip that is accepted has to get its event, whatever happens next. */
static int flip(struct client *client)
{
	const struct fb *fb = &client->all->fbs[client->calls % 2];

	scribble(client, &fb->canvas);
	return kms_flip(client->all->panel, fb);
}

static int dirty(struct client *client)
{
	const struct fb *fb = &client->all->fbs[0];

	scribble(client, &fb->canvas);
	return kms_dirty(client->all->panel, fb, NULL, 0);
}

static int modeset(struct client *client)
{
	const struct fb *fb = random_in(&client->seed, 0, 3) ? &client->all->fbs[0] : NULL;

	return kms_set_crtc(client->all->panel, fb, 0, 0);
}

static int draw_on_fbdev(struct client *client)
{
	const struct fbdev *fbdev = &client->all->fbdev;
	uint32_t pixel = random_next(&client->seed);

	scribble(client, &fbdev->canvas);
	return pwrite(fbdev->fd, &pixel, sizeof(pixel), 0) < 0 ? -errno : 0;
}

static int change_settings(struct client *client)
{
	const struct panel *panel = client->all->panel;
	bool contrast = panel->first_contrast >= 0 && client->calls % 2;
	const char *value = contrast ? text("%lld", panel->first_contrast) : "ordered";
	int ret = file_try_write(panel->sysfs, contrast ? "contrast" : "dither", value,
				 strlen(value));

	return ret == -ENOENT ? -ENODEV : ret;
}

static int (* const calls[NUM_CLIENTS])(struct client *client) = {
	flip, dirty, modeset, draw_on_fbdev, change_settings,
};

static void *run(void *data)
{
	struct client *client = data;

	for (;;) {
		bool last = client->all->stop;

		client->result = calls[client - client->all->each](client);
		client->calls++;
		if (last || client->result == -ENODEV)
			return NULL;
		sleep_ms(random_in(&client->seed, 1, MAX_PAUSE_MS));
	}
}

void clients_start(struct clients *clients, struct panel *panel, unsigned int kinds,
		   uint32_t seed)
{
	*clients = (struct clients){ panel, kinds };
	if (kinds & CLIENT_FBDEV)
		fbdev_open(panel, &clients->fbdev);
	if (kinds & CLIENTS_DRM) {
		kms_start(panel, &clients->fbs[0]);
		fb_create(panel, &clients->fbs[1], DRM_FORMAT_XRGB8888);
	}

	for (unsigned int i = 0; i < NUM_CLIENTS; i++) {
		struct client *client = &clients->each[i];

		if (!(kinds & 1 << i))
			continue;
		client->all = clients;
		client->seed = random_next(&seed);
		errno = pthread_create(&client->thread, NULL, run, client);
		if (errno)
			fail("pthread_create: %m");
		for (unsigned int ms = 1; !client->calls; ms *= 2)
			sleep_ms(ms);
	}
}

void clients_stop(struct clients *clients)
{
	clients->stop = true;
	for (unsigned int i = 0; i < NUM_CLIENTS; i++)
		if (clients->each[i].all)
			pthread_join(clients->each[i].thread, NULL);
}

bool clients_saw_removal(const struct clients *clients)
{
	bool all = true;

	for (unsigned int i = 0; i < NUM_CLIENTS; i++) {
		if (clients->each[i].all && clients->each[i].result != -ENODEV) {
			note("client %u's last call returned %d", i, clients->each[i].result);
			all = false;
		}
	}
	return all;
}

static void unmap(const struct canvas *canvas, size_t size)
{
	canvas_invert(canvas);
	must(munmap(canvas->data, size), "munmap");
}

void clients_close(struct clients *clients)
{
	if (clients->kinds & CLIENTS_DRM) {
		close(clients->panel->fd);
		clients->panel->fd = -1;
		for (unsigned int i = 0; i < 2; i++)
			unmap(&clients->fbs[i].canvas, clients->fbs[i].size);
	}
	if (clients->kinds & CLIENT_FBDEV) {
		close(clients->fbdev.fd);
		unmap(&clients->fbdev.canvas, clients->fbdev.fix.smem_len);
	}
}
