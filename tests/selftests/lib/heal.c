// SPDX-License-Identifier: GPL-2.0

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"
#include "heal.h"
#include "wiring.h"

#define POLL_MS		250

bool heal_can_read(const struct panel *panel)
{
	char *node = text("%s/of_node", panel->sysfs);

	if (file_exists(node, "write-only"))
		return false;
	if (file_exists(node, "data-gpios"))
		return file_exists(node, "rd-gpios") || file_exists(node, "rw-gpios");
	return panel->controller->heal.reads_on_spi && !file_exists(node, "rs-gpios");
}

char *heal_settings(const struct panel *panel)
{
	const struct controller *c = panel->controller;
	/* What a chip that has healed need not have as before */
	const char *passing = text(SIM_COUNTERS " look %s %s %s", c->keys.addresses,
				   c->keys.start_line ?: "", c->keys.unused ?: "");
	char *lines = sim_state_lines(panel, passing, false), *line = lines, *end;

	/* Whole registers, as "R01 0x0100", repeat the fields; no driver knows the other bits. */
	while ((end = strchr(line, '\n'))) {
		if (*line == 'R' && !strncmp(line + 3, " 0x", 3))
			memmove(line, end + 1, strlen(end));
		else
			line = end + 1;
	}
	return lines;
}

static bool is_healed(const struct panel *panel, const char *settings, const struct canvas *picture)
{
	char *now = heal_settings(panel);
	bool healed = !strcmp(now, settings) && glass_matches(panel, picture);

	free(now);
	return healed;
}

static long long progress(const struct panel *panel)
{
	return file_number(panel->debugfs, "refreshes") + file_number(panel->debugfs, "frames");
}

int heal_wait(const struct panel *panel, const char *settings, const struct canvas *picture)
{
	const unsigned int interval = file_number(panel->sysfs, "refresh_interval_ms");
	const uint64_t start = now_ns();
	const long long seen = progress(panel);

	for (unsigned int ms = 0; ms < HEAL_MS; ms = (now_ns() - start) / NSEC_PER_MSEC) {
		sleep_ms(ms + 2000 < interval ? 2000 : POLL_MS);
		if (progress(panel) != seen && is_healed(panel, settings, picture))
			return (now_ns() - start) / NSEC_PER_MSEC;
	}
	return -1;
}

/* Whether one of the lines of "state" that have these @keys is not among @settings */
static bool differs(const struct panel *panel, const char *settings, const char *keys)
{
	char *lines = sim_state_lines(panel, keys, true), *rest = lines, *line;
	char *all = text("\n%s", settings);
	bool found = false;

	while ((line = strsep(&rest, "\n")) && *line)
		found |= !strstr(all, text("\n%s\n", line));
	free(lines);
	free(all);
	return found;
}

bool heal_is_excused(const struct panel *panel, const char *settings)
{
	const struct controller *c = panel->controller;

	return differs(panel, settings, c->heal.never ?: "") ||
	       (!heal_can_read(panel) && differs(panel, settings, c->heal.needs_reading ?: ""));
}

unsigned int driver_wake_ups(unsigned int ms)
{
	fclose(fopen(TRACING "/trace", "w"));
	file_write(TRACING, "events/workqueue/workqueue_execute_start/enable", "1");
	sleep_ms(ms);
	file_write(TRACING, "events/workqueue/workqueue_execute_start/enable", "0");
	return count_matches(file_read(TRACING, "trace", NULL), "function gram_");
}
