// SPDX-License-Identifier: GPL-2.0
/* What has to hold once the threads have stopped */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/draw/glass.h"
#include "race.h"

/* The driver gives up on the power-off order after this many errors. */
#define DEAD_BUS_FAULTS	3
/* Longer than fbdev defers its drawing */
#define DEFERRED_MS	100

/* A probe may have failed under a fault, or lost a race with another. */
static struct client *revive(struct target *t)
{
	for (unsigned int ms = 10; ms < PATIENCE_MS; ms *= 2) {
		struct client *client = client_get(t);

		if (client && client_is_current(client))
			return client;
		if (client) {
			client_put(client);
			continue;
		}
		target_probe(t);
		sleep_ms(ms);
	}
	fail("%s has no card; the kernel log has:\n%s", t->binding.device, klog_read(7));
}

/* What is wrong with a chip whose CRTC is @on with @picture; NULL if nothing */
static const char *flaw(const struct panel *panel, bool on, const struct canvas *picture)
{
	if (!on)
		return glass_is_blank(panel) ? NULL : "shows something, though its CRTC is off";
	if (!sim_state_number(panel, "look"))
		return "shows nothing";
	if (!glass_matches(panel, picture))
		return "does not show what its plane holds";
	if (panel->first_contrast >= 0 &&
	    sim_state_number(panel, "contrast") != file_number(panel->sysfs, "contrast"))
		return "has another contrast than sysfs";
	return NULL;
}

/*
 * Nobody commits any more, so the driver has to get there by itself: each glass shows what
 * DRM's state says, and the light is on while any of its panels is.
 */
static void await_glass(struct race *race, struct client **clients)
{
	for (unsigned int ms = 20;; ms *= 2) {
		const char *wrong = NULL;
		bool light = false;

		for (unsigned int i = 0; i < race->count && !wrong; i++) {
			const struct panel *panel = &race->targets[i].panel;
			struct canvas picture = canvas_new(panel->width, panel->height);
			bool on = client_sees_picture(clients[i], &picture);

			light |= on && (!i || race->shared_light);
			wrong = flaw(panel, on, &picture);
			if (wrong && ms > PATIENCE_MS) {
				if (on)
					glass_shows(panel, &picture);
				fail("panel %u %s", i, wrong);
			}
			free(picture.data);
		}
		if (!wrong && sim_state_number(&race->targets[0].panel, race->light_key) == light)
			return;
		if (ms > PATIENCE_MS)
			fail("the backlight is %s", light ? "off" : "on");
		sleep_ms(ms);
	}
}

/* Returns whether any fault has struck since the last time. */
static bool check_rules(struct target *t, bool unbound)
{
	const uint64_t faults = sim_stat(&t->panel, "faults") - t->faults;
	const char *excused = "";

	/* A cut transfer excuses nothing. Only on a dead bus may a driven LCD lose its supply. */
	if (faults >= DEAD_BUS_FAULTS)
		excused = "supply-cut power-off";
	/*
	 * A driver may have to leave a strobe active. The next one cannot know that its
	 * deselect ends a cycle, and takes the other lines at once.
	 */
	if (faults && unbound)
		excused = text("%s addr-hold data-hold", excused);
	t->faults += faults;

	if (!sim_broke_only(&t->panel, excused))
		fail("%u faults do not explain that on %s", (unsigned int)faults, t->panel.sysfs);
	return faults;
}

/* DRM reports a time-out or a failed shutdown as a mere error, and goes on. */
static void check_log(struct race *race, bool faulted)
{
	char *log = klog_read(4), *rest = log, *line;

	while ((line = strsep(&rest, "\n"))) {
		bool bad = strstr(line, "*ERROR*") || !strncmp(line, "WARNING:", 8) ||
			   strstr(line, "BUG");

		/* Without a fault, a driver has only a setting to complain of. */
		if (!bad && (faulted || strstr(line, ": not allowed")))
			continue;
		for (unsigned int i = 0; i < race->count; i++)
			bad |= !!strstr(line, text(" %s: ", race->targets[i].binding.device));
		if (bad)
			fail("the kernel reported: %s", line);
	}
	free(log);
	klog_mark();
}

static void check_records(struct race *race)
{
	bool faulted = false;

	for (unsigned int i = 0; i < race->count; i++)
		faulted |= check_rules(&race->targets[i], race->unbound);
	race->unbound = false;
	check_log(race, faulted);
}

static void judge(struct actor *a, bool show)
{
	struct client *clients[MAX_PANELS];
	struct race *race = a->race;

	sleep_ms(DEFERRED_MS);
	for (unsigned int i = 0; i < race->count; i++) {
		clients[i] = revive(&race->targets[i]);
		settings_make_plain(&race->targets[i]);
		errno = show ? -client_show(a, clients[i]) : 0;
		if (errno)
			fail("panel %u takes no picture: %m", i);
	}
	await_glass(race, clients);
	check_records(race);
	for (unsigned int i = 0; i < race->count; i++)
		client_put(clients[i]);
}

void verdict_on_bout(struct actor *a)
{
	judge(a, false);
}

/* The panels still work, every event has come, and the drivers leave nothing behind. */
void verdict_on_round(struct actor *a)
{
	struct race *race = a->race;

	judge(a, true);
	/* The second first, as its light may hang on the other's outputs */
	for (unsigned int i = race->count; i--;) {
		binding_release(&race->targets[i].binding);
		client_drop(&race->targets[i]);
		if (!glass_is_blank(&race->targets[i].panel))
			fail("panel %u shows something without a driver", i);
	}
	/* Time for a timer or a worker that has outlived its device */
	sleep_ms(300);
	check_records(race);
	if (board_can_change() && !nothing_is_held())
		fail("the drivers have gone");
}
