/* SPDX-License-Identifier: GPL-2.0 */
/* Threads that keep a panel busy through every interface while something happens to it */
#ifndef SELFTEST_CLIENTS_H
#define SELFTEST_CLIENTS_H

#include <pthread.h>
#include <stdatomic.h>

#include "draw/fbdev.h"
#include "draw/kms.h"

enum {
	CLIENT_FLIPS	= 1 << 0,
	CLIENT_DIRTY	= 1 << 1,
	CLIENT_MODESETS	= 1 << 2,
	CLIENT_FBDEV	= 1 << 3,
	CLIENT_SYSFS	= 1 << 4,
};

#define NUM_CLIENTS	5
#define CLIENTS_DRM	(CLIENT_FLIPS | CLIENT_DIRTY | CLIENT_MODESETS)
#define CLIENTS_ALL	(CLIENTS_DRM | CLIENT_FBDEV | CLIENT_SYSFS)

struct clients {
	struct panel *panel;
	unsigned int kinds;
	struct fb fbs[2];
	struct fbdev fbdev;
	atomic_bool stop;

	struct client {
		struct clients *all;
		pthread_t thread;
		uint32_t seed;
		atomic_uint calls;
		int result;	/* of the last call */
	} each[NUM_CLIENTS];
};

/* Open the devices that @kinds need, and return once each client has made a call. */
void clients_start(struct clients *clients, struct panel *panel, unsigned int kinds,
		   uint32_t seed);
/* Let each client make a last call. Its files and mappings stay. */
void clients_stop(struct clients *clients);
/* Whether each last call was told that the device has gone */
bool clients_saw_removal(const struct clients *clients);
/* Close the files, draw in the mappings once more, and unmap them. */
void clients_close(struct clients *clients);

#endif
