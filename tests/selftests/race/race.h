/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of the race test share */
#ifndef SELFTEST_RACE_H
#define SELFTEST_RACE_H

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

#include "lib/board.h"
#include "lib/draw/kms.h"
#include "lib/leaks.h"

#define SYMBOLS		"/sys/firmware/devicetree/base/__symbols__"
#define MAX_PANELS	2
/* For what has to happen at all. A busy host can make any one step slow. */
#define PATIENCE_MS	30000

enum property {
	CONNECTOR_CRTC, MODE_ID, ACTIVE, OUT_FENCE_PTR,
	PLANE_CRTC, FB_ID, SRC_Y, SRC_W, SRC_H, CRTC_W, CRTC_H, IN_FENCE_FD,
	NUM_PROPERTIES
};

/* A panel's device, through all the cards that it gets */
struct target {
	struct panel panel;	/* of the first card; the ids of all are alike */
	struct binding binding;
	struct {
		uint32_t object, id;
	} properties[NUM_PROPERTIES];
	uint32_t dpms;
	uint64_t faults;	/* the simulator's count at the last verdict */

	pthread_mutex_t lock;
	struct client *client;	/* the open card that the threads share, or NULL */
};

struct race {
	struct target targets[MAX_PANELS];
	unsigned int count;
	const char *light_key;	/* in the first chip's "state" */
	bool shared_light, failing_light;
	uint64_t enabled;	/* a bit for each action of this bout */
	atomic_int steps;	/* left in this bout */
	atomic_bool unbound;	/* in this bout; one panel may take the other along */
	pthread_mutex_t overlay_lock;
};

/* A thread, or a process that is about to be killed */
struct actor {
	struct race *race;
	unsigned int number, depth;
	uint32_t seed;
	pthread_t thread;
	timer_t timer;		/* sends it SIGUSR1 */
};

static inline unsigned int pick(struct actor *a, unsigned int min, unsigned int max)
{
	return random_in(&a->seed, min, max);
}

static inline bool one_in(struct actor *a, unsigned int n)
{
	return !pick(a, 0, n - 1);
}

/* Each order of magnitude below 2 to the @bits is as likely as any other. */
static inline unsigned int pick_scale(struct actor *a, unsigned int bits)
{
	return pick(a, 0, (1 << pick(a, 0, bits)) - 1);
}

static inline struct target *pick_target(struct actor *a)
{
	return &a->race->targets[pick(a, 0, a->race->count - 1)];
}

/* actions.c */
void actions_init(void);
void actions_choose(struct actor *a);
int act(struct actor *a, struct target *t);
void meanwhile(struct actor *a, struct target *t);
void meanwhile_harshly(struct actor *a, struct target *t);
void dawdle(struct actor *a);
const char *action_never_done(void);
void actions_note_history(void);
void actions_note_counts(void);

/* Each action returns 0, or the -errno of the call that ended it. */

/* card.c */
void card_learn(struct target *t);
struct client *client_get(struct target *t);
bool client_is_current(struct client *client);
void client_put(struct client *client);
void client_drop(struct target *t);
bool client_sees_picture(struct client *client, struct canvas *picture);
int client_show(struct actor *a, struct client *client);
int do_commit(struct actor *a, struct target *t);
int do_fenced_commits(struct actor *a, struct target *t);
int do_flip(struct actor *a, struct target *t);
int do_modeset(struct actor *a, struct target *t);
int do_modeset_in_steps(struct actor *a, struct target *t);
int do_dpms(struct actor *a, struct target *t);
int do_dirty(struct actor *a, struct target *t);
int do_vblank(struct actor *a, struct target *t);
int do_exit(struct actor *a, struct target *t);

/* nodes.c */
int node_open(const struct target *t, const char *pattern, const char *directory);
int call(int fd, unsigned long request, void *arg);
void *map_shared(int fd, size_t size, uint64_t offset);
struct drm_clip_rect paint(struct actor *a, const struct canvas *canvas);
int do_fb_write(struct actor *a, struct target *t);
int do_fb_map(struct actor *a, struct target *t);
int do_fb_pan(struct actor *a, struct target *t);
int do_fb_blank(struct actor *a, struct target *t);

/* system.c */
void system_prepare(void);
void signal_soon(struct actor *a);
void settings_make_plain(struct target *t);
int target_probe(struct target *t);
int do_setting(struct actor *a, struct target *t);
int do_suspend(struct actor *a, struct target *t);
int do_fault(struct actor *a, struct target *t);
int do_signal(struct actor *a, struct target *t);
int do_rebind(struct actor *a, struct target *t);

/* overlay.c */
bool overlay_is_possible(void);
void overlay_begin(struct actor *a);
void overlay_end(void);
int do_overlay(struct actor *a, struct target *t);

/* verdict.c */
void verdict_on_bout(struct actor *a);
void verdict_on_round(struct actor *a);

#endif
