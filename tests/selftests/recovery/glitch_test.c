// SPDX-License-Identifier: GPL-2.0
/*
 * Strike each place in a frame's traffic with each kind of fault that reports
 * nothing. The client does not help, and within 15 s the glass and the settings
 * are right again, unless the controller's page says otherwise.
 *
 * The glitches are sampled evenly; ALL_GLITCHES=1 in the environment tries all.
 */

#define TEST_SECONDS 0

#include "lib/harness.h"
#include "lib/heal.h"

#define SAMPLES		10
#define SCROLL_ROWS	8
#define MAX_FAILED	5

struct rig {
	struct panel panel;
	struct fb fb;
	struct canvas pictures[2];
	unsigned int cycles, kinds, seed;
	char *settings;
	unsigned int tried, healed, longest_ms;
};

static void show(struct rig *rig, unsigned int n)
{
	struct canvas *picture = &rig->pictures[n];
	struct canvas foot = canvas_view(picture, 0, picture->height - SCROLL_ROWS, picture->width,
					 SCROLL_ROWS);

	/* Otherwise the RAM would still hold these rows from the last time. */
	if (n)
		canvas_noise(&foot, ++rig->seed);
	canvas_copy(&rig->fb.canvas, picture);
	must(kms_dirty(&rig->panel, &rig->fb, NULL, 0), "DIRTYFB");
	if (rig->panel.first_contrast >= 0)
		file_write(rig->panel.sysfs, "contrast", "%lld", rig->panel.first_contrast - n);
}

/* The frame under test scrolls where that pays, changes a spot, and sets the contrast. */
static void rig_open(struct rig *rig, const struct wiring *wiring, const char *dts)
{
	struct panel *panel = &rig->panel;
	uint64_t cycles;

	dts = text("%s%s", board_glass(wiring->board, 8, 24, 0, 0), dts);
	panel_open(panel, wiring->board, dts);
	kms_start(panel, &rig->fb);
	for (unsigned int i = 0; i < 2; i++) {
		rig->pictures[i] = canvas_new(panel->width, panel->height);
		canvas_noise(&rig->pictures[i], 1);
	}
	canvas_scroll(&rig->pictures[1], SCROLL_ROWS);
	canvas_invert_part(&rig->pictures[1], 2, 1, 3, 2);

	show(rig, 1);
	show(rig, 0);
	cycles = sim_stat(panel, "cycles");
	show(rig, 1);
	rig->cycles = sim_stat(panel, "cycles") - cycles;
	rig->kinds = 4 + (wiring->bus_bits > 1 ? wiring->bus_bits : 8);
	rig->settings = heal_settings(panel);
}

static char *glitch_at(const struct rig *rig, unsigned int place, unsigned int kind)
{
	switch (kind) {
	case 0:
		return text("lose %u", place);
	case 1:
		return text("extra %u %u", place, place % 4);
	case 2:
		return text("reset %u", place);
	case 3:
		return text("flip %u rs", place);
	default:
		return text("flip %u %u", place, kind - 4);
	}
}

static bool survives(struct rig *rig, const char *glitch)
{
	const struct panel *panel = &rig->panel;
	const uint64_t struck = sim_stat(panel, "glitches");
	bool good = true;
	int ms;

	show(rig, 0);
	if (!glass_shows(panel, &rig->fb.canvas)) {
		note("a frame after the last healing goes wrong");
		good = false;
	}

	/* 3-line SPI has no RS line to flip. */
	if (file_try_write(panel->sim, "glitch", glitch, strlen(glitch)))
		return good;
	show(rig, 1);
	sim_write(panel, "glitch", "none");
	if (sim_stat(panel, "glitches") == struck)
		return good;

	ms = heal_wait(panel, rig->settings, &rig->fb.canvas);
	rig->tried++;
	rig->healed += ms >= 0;
	if (ms > (int)rig->longest_ms)
		rig->longest_ms = ms;

	if (ms < 0 && !heal_is_excused(panel, rig->settings)) {
		note("\"%s\" does not heal", glitch);
		note_differences(heal_settings(panel), strdup(rig->settings));
		good = false;
	}
	if (ms < 0) {
		must(kms_dpms(panel, false), "blanking");
		must(kms_dpms(panel, true), "unblanking");
	}
	sim_write(panel, "violations", "\n");
	return good;
}

static void strike_all(struct __test_metadata *_metadata, const struct wiring *wiring, bool blind)
{
	unsigned int total, stride = 1, failed = 0;
	struct rig rig = { };

	rig_open(&rig, wiring, blind ? "/include/ \"write-only.dtsi\"" : "");
	total = rig.cycles * rig.kinds;
	/* One past a multiple of the kinds meets each of them in turn. */
	if (!getenv("ALL_GLITCHES"))
		stride = rig.cycles / SAMPLES * rig.kinds + 1;

	for (unsigned int i = (wiring - wirings) * 5 % stride;
	     i < total && failed < MAX_FAILED && (stride == 1 || rig.tried < SAMPLES); i += stride)
		failed += !survives(&rig, glitch_at(&rig, i / rig.kinds, i % rig.kinds));

	note("%s, %s: %u of %u glitches heal, in at most %u ms", wiring->board,
	     heal_can_read(&rig.panel) ? "reading" : "write-only", rig.healed, rig.tried,
	     rig.longest_ms);
	EXPECT_EQ(0, failed);
	EXPECT_GE(rig.tried, SAMPLES / 2);
	EXPECT_TRUE(panel_close(&rig.panel));
}

TEST_EACH(wirings, heals)
{
	strike_all(_metadata, row, false);
}

/* The 8-bit bus is the one on which every chip can go out of step. */
TEST_EACH(controllers, heals_without_reading)
{
	strike_all(_metadata, wiring_of(controller_8080(row)), true);
}

TEST_HARNESS_MAIN
