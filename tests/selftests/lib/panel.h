/* SPDX-License-Identifier: GPL-2.0 */
/* A display under test: its device, its files and its simulated chip */
#ifndef SELFTEST_PANEL_H
#define SELFTEST_PANEL_H

#include <drm/drm.h>

#include "util.h"
#include "wiring.h"

/* A value of the "format" property */
struct glass_format {
	const char *name;
	uint32_t native;	/* the DRM format that matches it */
	unsigned int bits[3];	/* red, green, blue */
	bool gray;
};

struct panel {
	const struct controller *controller;
	char *chip;		/* "hd66770" */
	char *sysfs;		/* the card's parent device: contrast, dither, driver/ */
	char *debugfs;		/* the driver's counters */
	char *sim;		/* the simulated chip's files; NULL on a real board */
	unsigned int minor;

	/* From the device tree, not from the driver */
	const struct glass_format *format;
	unsigned int rotation;
	bool bgr;

	/* From kms_open(); the width and height also from fbdev_open() */
	int fd;
	uint32_t connector, crtc, plane;
	struct drm_mode_modeinfo mode;
	unsigned int width, height;

	long long first_contrast;	/* -1 if the chip has no contrast */
	bool first_dither;
};

/*
 * board_apply() and panel_attach(). Where the board cannot be changed, this
 * takes the one that is there if it has the same wiring and @dts is NULL or
 * empty, and skips the test otherwise.
 */
void panel_open(struct panel *panel, const char *board, const char *dts);

/*
 * Wait for a card whose node's path contains @node ("" for any), and pair it
 * with simulated chip @index. Does not open it, so the panel stays off.
 */
void panel_attach(struct panel *panel, const char *node, unsigned int index);
/* Whether there is such a card now; for probes that must fail or defer */
bool panel_present(const char *node);

/*
 * Remove the board, or put a fixed one's settings back; close and unmap the card.
 * Returns whether the chip saw no violation, up to the end of its power-off.
 */
bool panel_close(struct panel *panel);

bool panel_dithers(const struct panel *panel);
/* Detach the driver and probe again. Returns 0 or -errno; then panel_attach() anew. */
int panel_rebind(struct panel *panel);
/* Take the system's devices through suspend and resume. */
void system_suspend(void);

/* The rest skips the test on a real board. */

/* The counters in every chip's "state" */
#define SIM_COUNTERS "power_ups resets reset_ns backlight_ons backlight_ns"

/* A counter in "stats" */
uint64_t sim_stat(const struct panel *panel, const char *key);
/* A value in "state" */
char *sim_state(const struct panel *panel, const char *key);
long long sim_state_number(const struct panel *panel, const char *key);
/* The lines of "state" @with or without the @keys, which have spaces between them; free it. */
char *sim_state_lines(const struct panel *panel, const char *keys, bool with);
/* Print the lines in which two such texts differ. This cuts both up. */
void note_differences(char *seen, char *expected);
char *sim_read(const struct panel *panel, const char *name);
void sim_write(const struct panel *panel, const char *name, const char *value);

/* Whether "violations" is empty; prints it if not. True on a real board. */
bool sim_clean(const struct panel *panel);
/* The same, but for the @rules, which have spaces between them. Empties "violations". */
bool sim_broke_only(const struct panel *panel, const char *rules);

#endif
