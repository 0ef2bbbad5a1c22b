// SPDX-License-Identifier: GPL-2.0

#include <stdlib.h>
#include <string.h>

#include "board.h"
#include "draw/glass.h"
#include "setting.h"

static char *fact(const struct panel *panel, const char *key)
{
	if (!strcmp(key, "vrefresh"))
		return text("%u", panel->mode.vrefresh);
	if (!strcmp(key, "size"))
		return text("%ux%u", panel->width, panel->height);
	if (strcmp(key, "max_contrast"))
		return sim_state(panel, key);
	return file_exists(panel->sysfs, key) ? text("%lld", file_number(panel->sysfs, key)) :
						"none";
}

bool setting_facts(const struct panel *panel, const char *facts)
{
	char *rest = text("%s", facts), *value;
	bool ok = true;

	while ((value = strsep(&rest, " "))) {
		char *key = strsep(&value, "="), *seen = fact(panel, key);

		if (strcmp(seen, value)) {
			note("%s is %s, not %s", key, seen, value);
			ok = false;
		}
	}
	return ok;
}

static bool try_contrast(const struct panel *panel, unsigned int contrast)
{
	char *value = text("%u", contrast);

	return !file_try_write(panel->sysfs, "contrast", value, strlen(value));
}

static bool contrast_ends_work(const struct panel *panel)
{
	unsigned int max = file_number(panel->sysfs, "max_contrast"), min = 0;

	while (min <= max && !try_contrast(panel, min))
		min++;
	/* A wrong voltage counts once it has lasted a frame. */
	sleep_ms(50);
	if (!setting_facts(panel, text("contrast=%u", min)) || !try_contrast(panel, max) ||
	    try_contrast(panel, max + 1))
		return false;
	sleep_ms(50);
	return setting_facts(panel, text("contrast=%u", max));
}

static bool rate_is_the_chips(const struct panel *panel)
{
	char *millihz = key_value(sim_read(panel, "state"), "frame_millihz");

	if (!millihz || llabs(panel->mode.vrefresh * 1000LL - atoll(millihz)) <= 1000)
		return true;
	note("the mode has %u Hz, and the chip %s mHz", panel->mode.vrefresh, millihz);
	return false;
}

/* A row and a column, which reach the edges of the glass */
static bool change_shows(const struct panel *panel, const struct fb *fb)
{
	canvas_invert_part(&fb->canvas, 0, panel->height / 2, panel->width, 1);
	canvas_invert_part(&fb->canvas, panel->width - 1, 0, 1, panel->height);
	return !kms_dirty(panel, fb, NULL, 0) && glass_shows(panel, &fb->canvas);
}

static bool warns_of(const char *warning)
{
	char *log = klog_read(4);

	if (count_matches(log, "\n") == !!*warning && strstr(log, warning))
		return true;
	note("expected the warning \"%s\"; got:\n%s", warning, log);
	return false;
}

bool setting_works(const char *board, const struct setting *setting)
{
	struct panel panel;
	struct fb fb;
	bool ok;

	panel_open(&panel, board, setting->dts);
	ok = !setting->warning || warns_of(setting->warning);
	kms_start(&panel, &fb);
	must(kms_dpms(&panel, false), "blanking");
	ok &= setting_facts(&panel, "display=off");
	must(kms_dpms(&panel, true), "unblanking");
	ok &= change_shows(&panel, &fb);
	ok &= setting_facts(&panel, setting->outcome) && rate_is_the_chips(&panel);
	if (file_exists(panel.sysfs, "contrast"))
		ok &= contrast_ends_work(&panel);
	fb_destroy(&panel, &fb);
	ok &= panel_close(&panel);
	if (!ok)
		note("that was %s with %s", board, setting->dts);
	return ok;
}

bool setting_is_refused(const char *board, const struct setting *setting)
{
	char *log, *power_ups;
	bool ok;

	board_apply(board, setting->dts);
	log = klog_read(3);
	power_ups = key_value(file_read(SIM_ROOT, "0/state", NULL), "power_ups");
	ok = !panel_present("") && strstr(log, setting->outcome) && !strcmp(power_ups, "0") &&
	     !strcmp(key_value(file_read(SIM_ROOT, "0/stats", NULL), "bytes"), "0") &&
	     count_matches(log, ": error -") == 1;
	if (!ok)
		note("%s with %s: expected \"%s\"; got %s power-ups and:\n%s", board, setting->dts,
		     setting->outcome, power_ups, log);
	board_remove();
	return ok;
}

bool setting_addresses(const char *board, const char *dts, const struct step *steps)
{
	struct panel panel;
	bool ok = true;
	struct fb fb;

	panel_open(&panel, board, dts);
	kms_start(&panel, &fb);
	for (const struct step *s = steps; s->width; s++) {
		unsigned int bytes;

		canvas_invert_part(&fb.canvas, s->x, s->y, s->width, s->height);
		bytes = glass_cost(&panel, &fb);
		if (bytes != s->bytes || (s->facts && !setting_facts(&panel, s->facts))) {
			note("step %td took %u bytes of %u", s - steps, bytes, s->bytes);
			ok = false;
		}
	}
	return panel_close(&panel) && ok;
}

unsigned int setting_order_survives(const struct panel *panel, const struct fb *fb,
				    const char *off_facts)
{
	const uint64_t faults = sim_stat(panel, "faults");
	const bool on = !off_facts;
	unsigned int n;

	for (n = 0; sim_stat(panel, "faults") == faults + n; n++) {
		must(kms_dpms(panel, !on), "DPMS");
		if (!on && !glass_shows(panel, &fb->canvas))
			return 0;
		file_write(panel->sim, "fail", "bus %u 1 %s", n, n % 3 ? "half" : "3");
		must(kms_dpms(panel, on), "DPMS");
		sim_write(panel, "fail", "bus 0 0");
		sleep_ms(1000);
		if (on ? !glass_shows(panel, &fb->canvas) :
			 !setting_facts(panel, off_facts) || !sim_clean(panel)) {
			note("at transfer %u", n);
			return 0;
		}
	}
	return n - 1;
}

bool setting_scrolls(const struct panel *panel, const struct fb *fb, unsigned int bytes)
{
	static const int steps[] = { 1, 8, -3, -8, -5, 7 };
	bool ok = true;

	canvas_noise(&fb->canvas, 1);
	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
	for (unsigned int i = 0; ok && i < 24; i++) {
		int rows = i < 6 ? steps[i] : 7;
		unsigned int sent;
		struct canvas fresh = canvas_view(&fb->canvas, 0,
						  rows > 0 ? panel->height - rows : 0,
						  panel->width, abs(rows));

		canvas_scroll(&fb->canvas, rows);
		canvas_noise(&fresh, 2 + i);
		sent = glass_cost(panel, fb);
		ok = sent <= bytes;
		if (!ok)
			note("step %u, by %d rows, took %u bytes", i, rows, sent);
	}
	return ok;
}

bool setting_survives_cuts(const struct panel *panel, const struct fb *fb, unsigned int a,
			   unsigned int b)
{
	for (unsigned int cut = 0;; cut++) {
		long long faults = sim_stat(panel, "faults");

		file_write(panel->sysfs, "contrast", "%u", a);
		file_write(panel->sim, "fail", "bus %u 1 %u", cut / 4, cut % 4);
		try_contrast(panel, b);
		sim_write(panel, "fail", "bus 0 0");
		if (sim_stat(panel, "faults") == faults)
			return cut > 0;

		sleep_ms(200);
		if (!glass_shows(panel, &fb->canvas) ||
		    !setting_facts(panel, text("contrast=%lld",
					       file_number(panel->sysfs, "contrast")))) {
			note("operation %u was cut after %u bytes", cut / 4, cut % 4);
			return false;
		}
	}
}
