// SPDX-License-Identifier: GPL-2.0

#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <drm/drm_fourcc.h>

#include "board.h"
#include "panel.h"

#define MAX_CARDS	8
#define PROBE_WAIT_MS	5000

static const struct glass_format formats[] = {
	{ "r5g6b5", DRM_FORMAT_RGB565, { 5, 6, 5 } },
	{ "r4g4b4", DRM_FORMAT_XRGB4444, { 4, 4, 4 } },
	{ "r3g3b2", DRM_FORMAT_RGB332, { 3, 3, 2 } },
	{ "gray2", DRM_FORMAT_R2, { 2, 2, 2 }, true },
	{ "mono", DRM_FORMAT_R1, { 1, 1, 1 }, true },
	{ }
};

static char *card_device(unsigned int minor)
{
	return text("/sys/class/drm/card%u/device", minor);
}

static const struct controller *find_card(const char *node, unsigned int *minor)
{
	for (*minor = 0; *minor < MAX_CARDS; ++*minor) {
		char *device = card_device(*minor), *driver;

		/* The driver core adds "dither" only after a deferred probe has returned. */
		if (!file_exists(device, "of_node/compatible") || !file_exists(device, "dither") ||
		    !strstr(realpath(text("%s/of_node", device), NULL) ?: "", node))
			continue;
		/* A driver has its chip's name, and may have several compatibles. */
		driver = realpath(text("%s/driver", device), NULL);
		for (const struct controller *c = controllers; c->name; c++)
			if (driver && strstr(driver, c->name))
				return c;
	}
	return NULL;
}

bool panel_present(const char *node)
{
	unsigned int minor;

	return find_card(node, &minor);
}

static char *property(const struct panel *panel, const char *name, size_t *size)
{
	char *node = text("%s/of_node", panel->sysfs);

	return file_exists(node, name) ? file_read(node, name, size) : NULL;
}

void panel_attach(struct panel *panel, const char *node, unsigned int index)
{
	const struct controller *chip;
	const uint32_t *rotation;
	const char *format;

	*panel = (struct panel){ .fd = -1, .first_contrast = -1 };
	for (unsigned int ms = 10; !(chip = find_card(node, &panel->minor)); ms *= 2) {
		if (ms > PROBE_WAIT_MS)
			fail("no card appeared; the kernel log has:\n%s", klog_read(7));
		sleep_ms(ms);
	}
	panel->chip = text("%s", chip->name);
	panel->controller = chip;
	panel->sysfs = realpath(card_device(panel->minor), NULL);
	panel->debugfs = text("/sys/kernel/debug/dri/%u/gram", panel->minor);
	panel->sim = text(SIM_ROOT "/%u", index);
	if (!file_exists(panel->sim, "glass"))
		panel->sim = NULL;

	format = property(panel, "format", NULL) ?: chip->deepest;
	for (panel->format = formats; strcmp(panel->format->name, format);)
		if (!(++panel->format)->name)
			fail("the driver took the unknown format %s", format);
	rotation = (uint32_t *)property(panel, "rotation", NULL);
	panel->rotation = rotation ? be32toh(*rotation) : 0;
	panel->bgr = property(panel, text("%s,bgr", chip->vendor), NULL);

	if (file_exists(panel->sysfs, "contrast"))
		panel->first_contrast = file_number(panel->sysfs, "contrast");
	panel->first_dither = panel_dithers(panel);
}

/* Whether @board, such as "hd66770-i80-8", has this panel's chip and wiring */
static bool is_wired_as(const struct panel *panel, const char *board)
{
	const size_t gpio_size = 3 * sizeof(uint32_t);
	size_t size;

	if (property(panel, "data-gpios", &size))
		return !strcmp(board, text("%s-%s-%zu", panel->chip,
					   property(panel, "wr-gpios", NULL) ? "i80" : "m68",
					   size / gpio_size));
	if (property(panel, "rs-gpios", NULL))
		return !strcmp(board, text("%s-spi4", panel->chip));
	return !strcmp(board, text("%s-spi3", panel->chip)) ||
	       !strcmp(board, text("%s-spi", panel->chip));
}

void panel_open(struct panel *panel, const char *board, const char *dts)
{
	if (board_can_change() || (dts && *dts)) {
		board_apply(board, dts);
		panel_attach(panel, "", 0);
		return;
	}
	klog_mark();
	panel_attach(panel, "", 0);
	if (!is_wired_as(panel, board))
		skip("the board cannot be changed");
}

static bool removed_clean(void)
{
	char *last = file_read(SIM_ROOT, "removed", NULL);
	char *violation = strstr(last, " violation ");

	if (violation)
		note("by the end of the power-off:%s", violation);
	return !violation;
}

/* A mapping keeps the card open, and with it the device and its node. */
static void close_card(struct panel *panel)
{
	char *maps = file_read("/proc/self", "maps", NULL), *rest = maps, *line;
	char *card = text("/dev/dri/card%u", panel->minor);
	unsigned long start, end;

	while ((line = strsep(&rest, "\n")))
		if (strstr(line, card) && sscanf(line, "%lx-%lx", &start, &end) == 2)
			munmap((void *)start, end - start);
	free(maps);
	if (panel->fd >= 0)
		close(panel->fd);
	panel->fd = -1;
}

/* In this order, so that fbdev does not draw a frame that nobody looks at */
static void unbind_and_close(struct panel *panel)
{
	if (file_exists(panel->sysfs, "driver"))
		file_write(panel->sysfs, "driver/unbind", "%s", strrchr(panel->sysfs, '/') + 1);
	close_card(panel);
}

bool panel_close(struct panel *panel)
{
	if (board_can_change()) {
		unbind_and_close(panel);
		board_remove();
		return removed_clean();
	}
	if (panel->first_contrast >= 0)
		file_write(panel->sysfs, "contrast", "%lld", panel->first_contrast);
	file_write(panel->sysfs, "dither", panel->first_dither ? "ordered" : "none");
	close_card(panel);
	return sim_clean(panel);
}

bool panel_dithers(const struct panel *panel)
{
	char *dither = file_read(panel->sysfs, "dither", NULL);
	bool ordered = !strcmp(dither, "ordered\n");

	free(dither);
	return ordered;
}

int panel_rebind(struct panel *panel)
{
	char *driver = realpath(text("%s/driver", panel->sysfs), NULL);
	char *device = strrchr(panel->sysfs, '/') + 1;

	unbind_and_close(panel);
	return file_try_write(driver, "bind", device, strlen(device));
}

void system_suspend(void)
{
	if (!file_exists("/sys/power", "pm_test"))
		skip("the kernel cannot test suspend");
	/* By default the test spins for 5 s. */
	file_try_write("/sys/module/suspend/parameters", "pm_test_delay", "1", 1);
	file_write("/sys/power", "pm_test", "devices");
	file_write("/sys/power", "state", "freeze");
	file_write("/sys/power", "pm_test", "none");
}

static const char *sim_directory(const struct panel *panel)
{
	if (!panel->sim)
		skip("there is no simulator");
	return panel->sim;
}

char *sim_read(const struct panel *panel, const char *name)
{
	return file_read(sim_directory(panel), name, NULL);
}

void sim_write(const struct panel *panel, const char *name, const char *value)
{
	file_write(sim_directory(panel), name, "%s", value);
}

static char *sim_value(const struct panel *panel, const char *name, const char *key)
{
	char *lines = sim_read(panel, name), *value = key_value(lines, key);

	if (!value)
		fail("%s has no \"%s\":\n%s", name, key, lines);
	free(lines);
	return value;
}

static long long sim_number(const struct panel *panel, const char *name, const char *key)
{
	char *value = sim_value(panel, name, key), *end;
	long long number = strtoll(value, &end, 0);

	if (*end)
		fail("%s in %s is \"%s\", not a number", key, name, value);
	free(value);
	return number;
}

uint64_t sim_stat(const struct panel *panel, const char *key)
{
	return sim_number(panel, "stats", key);
}

char *sim_state(const struct panel *panel, const char *key)
{
	return sim_value(panel, "state", key);
}

char *sim_state_lines(const struct panel *panel, const char *keys, bool with)
{
	char *state = sim_read(panel, "state"), *rest = state, *line;
	char *kept = zalloc(strlen(state) + 1), *end = kept, *list = text(" %s ", keys);

	while ((line = strsep(&rest, "\n")) && *line) {
		char key[64];

		snprintf(key, sizeof(key), " %.*s ", (int)strcspn(line, " "), line);
		if (!!strstr(list, key) == with)
			end += sprintf(end, "%s\n", line);
	}
	free(list);
	free(state);
	return kept;
}

void note_differences(char *seen, char *expected)
{
	char *ours, *theirs;

	while ((ours = strsep(&seen, "\n")) && (theirs = strsep(&expected, "\n")))
		if (strcmp(ours, theirs))
			note("the chip has \"%s\", not \"%s\"", ours, theirs);
}

long long sim_state_number(const struct panel *panel, const char *key)
{
	return sim_number(panel, "state", key);
}

bool sim_clean(const struct panel *panel)
{
	char *violations = panel->sim ? sim_read(panel, "violations") : NULL;
	bool clean = !violations || !*violations;

	if (!clean)
		note("violations:\n%.1000s", violations);
	free(violations);
	return clean;
}

bool sim_broke_only(const struct panel *panel, const char *rules)
{
	char *violations = sim_read(panel, "violations"), *rest = violations, *line;
	bool only = true;

	while ((line = strsep(&rest, "\n")) && *line) {
		char *rule = strchr(line, ' ');

		if (!strstr(text(" %s ", rules), text("%.*s ", (int)strcspn(rule, ":"), rule))) {
			note("violation: %s", line);
			only = false;
		}
	}
	free(violations);
	sim_write(panel, "violations", "\n");
	return only;
}
