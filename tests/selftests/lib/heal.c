// SPDX-License-Identifier: GPL-2.0

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "heal.h"
#include "wiring.h"

#define POLL_MS		250

/* Keys in "state" for what does not heal, as each controller's page has it */
static const struct limits {
	const char *chip;
	bool reads_on_spi;
	const char *ever, *without_reading;
} limits[] = {
	{ "hd66770", true, "", "D GON DTE VLE SPT PT CL REV VRL VRH PON lcd_supply" },
	{ "hd66768", false, "", "" },
	{ "nju6680", false, "mode", "display converter regulator followers" },
	{ "st7541", false, "high_power", "display converter regulator followers" },
	{ "hd66741", false, "", "standby" },
	{ "hd66108", false, "", "awaits_reset" },
	{ "ili9325", true, "",
	  "display standby sleep PTDE BASEE GON DTE CL D SAP BT APE AP VCIRE PON VRH" },
};

/* What a chip that has healed need not have as before */
static const char passing[] =
	/* Counters */
	"power_ups resets reset_ns backlight_ons backlight_ns eeprom_loads eeprom_writes dc_ns "
	/* Addresses */
	"AD AM HSA HEA IDX page column address register x_address y_address increment "
	/* The scroll */
	"VL VL1 start_line look "
	/* These act only on a transfer or a waveform that the plain boards do not use. */
	"OP A TD DPM counting_lines read_modify_write "
	/* Nor do they use the ILI9325's partial images. */
	"PTDP0 PTSA0 PTEA0 PTDP1 PTSA1 PTEA1";

static const struct limits *limits_of(const struct panel *panel)
{
	for (const struct limits *l = limits; l < (&limits)[1]; l++)
		if (!strcmp(l->chip, panel->controller->name))
			return l;
	fail("nothing says what heals on the %s", panel->controller->name);
}

bool heal_can_read(const struct panel *panel)
{
	char *node = text("%s/of_node", panel->sysfs);

	if (file_exists(node, "write-only"))
		return false;
	if (file_exists(node, "data-gpios"))
		return file_exists(node, "rd-gpios") || file_exists(node, "rw-gpios");
	return limits_of(panel)->reads_on_spi && !file_exists(node, "rs-gpios");
}

char *heal_settings(const struct panel *panel)
{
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
	const struct limits *l = limits_of(panel);

	return differs(panel, settings, l->ever) ||
	       (!heal_can_read(panel) && differs(panel, settings, l->without_reading));
}
