// SPDX-License-Identifier: GPL-2.0
/* The table of actions, the choice among them, and a record of what was done */

#include <assert.h>
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "race.h"

#define HISTORY		64
#define MAX_DEPTH	3

enum {
	CARD	= 1 << 0,	/* takes the panel from fbdev */
	MORTAL	= 1 << 1,	/* may be killed at any point */
	HARSH	= 1 << 2,	/* takes something from under the others */
	OVERLAY	= 1 << 3,
};

/* The errors that an action may meet, at the hands of the others */
#define E(name)		(1ULL << E##name)
#define GONE		(E(NODEV) | E(NOENT) | E(NXIO))
/* An old client is still the master, the CRTC is off, or the connector is going. */
#define REFUSED		(GONE | E(ACCES) | E(INVAL))

static int do_kill(struct actor *a, struct target *t);

static const struct action {
	const char *name;
	int (*run)(struct actor *a, struct target *t);
	unsigned int weight, flags;
	uint64_t errors;
} actions[] = {
	{ "commit", do_commit, 8, CARD | MORTAL, REFUSED | E(BUSY) },
	{ "fenced commits", do_fenced_commits, 6, CARD, REFUSED | E(BUSY) },
	/* A flip keeps the origin, which fbdev may have panned out of our buffers. */
	{ "flip", do_flip, 8, CARD | MORTAL, REFUSED | E(BUSY) | E(NOSPC) },
	{ "modeset", do_modeset, 3, CARD | MORTAL, REFUSED },
	{ "modeset in steps", do_modeset_in_steps, 3, CARD | MORTAL, REFUSED | E(BUSY) },
	{ "dpms", do_dpms, 2, CARD | MORTAL, REFUSED },
	{ "dirty", do_dirty, 8, CARD | MORTAL, GONE | E(ACCES) },
	{ "vblank", do_vblank, 5, CARD | MORTAL, GONE | E(INVAL) },
	{ "exit", do_exit, 2, HARSH },
	{ "kill", do_kill, 1 },
	{ "fbdev write", do_fb_write, 4, MORTAL, GONE | E(PERM) },
	{ "fbdev mapping", do_fb_map, 4, MORTAL, GONE },
	{ "fbdev pan", do_fb_pan, 3, MORTAL, GONE | E(INVAL) | E(BUSY) },
	{ "fbdev blank", do_fb_blank, 2, MORTAL, GONE },
	{ "setting", do_setting, 8, 0, GONE | E(INVAL) },
	{ "suspend", do_suspend, 1, HARSH, E(BUSY) },
	{ "fault", do_fault, 3 },
	{ "signal", do_signal, 4 },
	{ "rebind", do_rebind, 2, HARSH, GONE | E(INVAL) },
	{ "overlay", do_overlay, 1, HARSH | OVERLAY, E(BUSY) },
};

#define NUM_ACTIONS	(sizeof(actions) / sizeof(*actions))
static_assert(NUM_ACTIONS <= 64, "each action needs a bit of race.enabled");

/* In shared memory, so that it outlasts a round that fails or hangs */
static struct record {
	atomic_uint tried[NUM_ACTIONS], done[NUM_ACTIONS];
	atomic_uint count;
	struct entry {
		uint64_t start, end;
		unsigned int actor, depth, panel, action;
		int result;
	} history[HISTORY];
} *record;

static unsigned int impossible;

void actions_init(void)
{
	record = mmap(NULL, sizeof(*record), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		      -1, 0);
	if (record == MAP_FAILED)
		fail("mmap: %m");
	impossible = overlay_is_possible() ? 0 : OVERLAY;
}

static uint64_t actions_with(unsigned int flags)
{
	uint64_t set = 0;

	for (unsigned int i = 0; i < NUM_ACTIONS; i++)
		if (actions[i].flags & flags)
			set |= 1ULL << i;
	return set;
}

/*
 * A bout leaves some actions out. The others then meet more often, fbdev gets its
 * turn, and without faults the verdict is stricter.
 */
void actions_choose(struct actor *a)
{
	uint64_t set;

	do {
		set = 0;
		for (unsigned int i = 0; i < NUM_ACTIONS; i++)
			set |= (uint64_t)!one_in(a, 3) << i;
		set &= ~actions_with(impossible | (one_in(a, 4) ? CARD : 0));
	} while (!(set & actions_with(MORTAL)));
	a->race->enabled = set;
}

static int perform(struct actor *a, struct target *t, uint64_t set, bool by_weight)
{
	unsigned int total = 0, chosen = 0, place;
	struct entry *entry;
	int ret;

	for (unsigned int i = 0; i < NUM_ACTIONS; i++) {
		unsigned int weight = by_weight ? actions[i].weight : 1;

		if (!(set >> i & 1))
			continue;
		total += weight;
		if (pick(a, 1, total) <= weight)
			chosen = i;
	}

	place = record->count++;
	entry = &record->history[place % HISTORY];
	*entry = (struct entry){ now_ns(), 0, a->number, a->depth, t - a->race->targets, chosen };
	a->depth++;
	ret = actions[chosen].run(a, t);
	a->depth--;
	if (record->count - place <= HISTORY) {
		entry->end = now_ns();
		entry->result = ret;
	}

	record->tried[chosen]++;
	record->done[chosen] += !ret;
	if (ret && (ret <= -64 || !(actions[chosen].errors >> -ret & 1)))
		fail("%s: %s", actions[chosen].name, strerror(-ret));
	return ret;
}

int act(struct actor *a, struct target *t)
{
	return perform(a, t, a->race->enabled, true);
}

/*
 * For an action to call while its window is open: a fence pending, a fault armed. Left
 * to chance, the rare actions would seldom fall into one.
 */
void meanwhile(struct actor *a, struct target *t)
{
	if (a->depth < MAX_DEPTH && !one_in(a, 4))
		perform(a, t, a->race->enabled, false);
}

/* The same, but by preference with an action that takes something away */
void meanwhile_harshly(struct actor *a, struct target *t)
{
	const uint64_t harsh = a->race->enabled & actions_with(HARSH);

	if (a->depth < MAX_DEPTH && harsh && !one_in(a, 3))
		perform(a, t, harsh, true);
	else
		meanwhile(a, t);
}

/* From no time at all to a few frames */
void dawdle(struct actor *a)
{
	if (!one_in(a, 4))
		usleep(pick_scale(a, 8) * 250);
}

/* A client in a process of its own dies in the midst of its calls. */
static int do_kill(struct actor *a, struct target *t)
{
	struct actor victim = { .number = a->number, .seed = random_next(&a->seed), .depth = 1 };
	int status;
	pid_t pid;

	if (one_in(a, 2))
		client_drop(t);
	pid = must(fork(), "fork");
	if (!pid) {
		close_range(STDERR_FILENO + 1, ~0U, 0);
		victim.race = a->race;
		victim.race->enabled &= actions_with(MORTAL);
		for (unsigned int i = 0; i < victim.race->count; i++) {
			pthread_mutex_init(&victim.race->targets[i].lock, NULL);
			victim.race->targets[i].client = NULL;
		}
		for (unsigned int steps = pick(&victim, 1, 8); steps; steps--)
			act(&victim, t);
		_exit(0);
	}

	usleep(pick_scale(a, 10) * 1000);
	kill(pid, SIGKILL);
	must(TEMP_FAILURE_RETRY(waitpid(pid, &status, 0)), "waitpid");
	if (status && status != SIGKILL)
		fail("a client ended with status %#x", status);
	return 0;
}

/* An action that has never succeeded has tested little. NULL if there is none. */
const char *action_never_done(void)
{
	for (unsigned int i = 0; i < NUM_ACTIONS; i++)
		if (!record->done[i] && !(actions[i].flags & impossible))
			return actions[i].name;
	return NULL;
}

void actions_note_history(void)
{
	for (unsigned int i = record->count > HISTORY ? record->count - HISTORY : 0;
	     i < record->count; i++) {
		const struct entry *e = &record->history[i % HISTORY];

		note("%.6f thread %u, panel %u: %*s%s, %s", e->start / 1e9, e->actor, e->panel,
		     2 * e->depth, "", actions[e->action].name,
		     e->end ? text("until %.6f: %s", e->end / 1e9, strerror(-e->result)) :
			      "unfinished");
	}
}

void actions_note_counts(void)
{
	for (unsigned int i = 0; i < NUM_ACTIONS; i++)
		note("%u of %u succeeded: %s", record->done[i], record->tried[i], actions[i].name);
}
