// SPDX-License-Identifier: GPL-2.0
/*
 * Fail each SPI transfer or GPIO call in turn, of power-on, of a frame and of
 * power-off. The client does nothing to help, and within 3 s the glass and every
 * setting of the chip are as if nothing had happened.
 *
 * A phase with more cuts than its share is sampled evenly; ALL_CUTS=1 in the
 * environment tries every one. No datasheet rule may be broken.
 */

#define TEST_SECONDS (6 * 3600)

#include "lib/harness.h"

#define RECOVERY_MS	3000
#define SCROLL_ROWS	11
/* In a longer transfer, which holds pixels, only this many bytes at each end differ in kind. */
#define SHORT_TRANSFER	64
#define END_BYTES	5
/* The same for GPIO calls; between the ends, an odd stride meets every phase of a word. */
#define HEAD_CALLS	700
#define TAIL_CALLS	100
#define PIXEL_STRIDE	29
#define MAX_CUTS	8192
/* A second fault comes this early in the recovery, while the framing is out of step. */
#define RESYNC_OPERATIONS 12
#define MAX_FAILED	5
/* A fixed board has a real clock. */
#define FIXED_SAMPLES	8

GATHER(buses)

struct rig {
	const struct chip_bus *bus;
	struct panel panel;
	struct fb fb;
	struct canvas pictures[2];
	unsigned int contrasts[2];
};

/* @act is what the faults hit, and @undo gets ready for it again. */
struct phase {
	void (*act)(struct rig *rig);
	void (*undo)(struct rig *rig);
	bool ends_on;
};

/* The operation to fail, and how much of it still takes effect */
struct cut {
	unsigned int operation, bytes;
};

struct cuts {
	unsigned int count, operations;
	struct cut list[MAX_CUTS];
};

static void unblank(struct rig *rig)
{
	must(kms_dpms(&rig->panel, true), "unblanking");
}

static void blank(struct rig *rig)
{
	must(kms_dpms(&rig->panel, false), "blanking");
}

static void show(struct rig *rig, unsigned int n)
{
	canvas_copy(&rig->fb.canvas, &rig->pictures[n]);
	must(kms_dirty(&rig->panel, &rig->fb, NULL, 0), "DIRTYFB");
	if (rig->panel.first_contrast >= 0)
		file_write(rig->panel.sysfs, "contrast", "%u", rig->contrasts[n]);
}

static void show_next(struct rig *rig)
{
	show(rig, 1);
}

static void show_first(struct rig *rig)
{
	show(rig, 0);
}

static void rig_open(struct rig *rig, const struct chip_bus *bus, unsigned int width,
		     const char *more)
{
	char *dts = text("%s%s", board_glass(bus->board, width, 32, 0, 0), more);
	struct panel *panel = &rig->panel;

	if (bus->format)
		dts = text("%s&panel { format = \"%s\"; };\n", dts, bus->format);
	if (bus->include)
		dts = text("%s/include/ \"%s\"\n", dts, bus->include);
	rig->bus = bus;
	panel_open(panel, bus->board, board_can_change() ? dts : NULL);
	kms_start(panel, &rig->fb);

	/* The second picture is the first one scrolled, with a change elsewhere too. */
	for (unsigned int i = 0; i < 2; i++) {
		rig->pictures[i] = canvas_new(panel->width, panel->height);
		canvas_noise(&rig->pictures[i], 1);
	}
	canvas_scroll(&rig->pictures[1], SCROLL_ROWS);
	canvas_invert_part(&rig->pictures[1], 2, 1, 3, 2);

	/* The defaults are 32 and 64, so one less differs in every bit. */
	rig->contrasts[0] = panel->first_contrast;
	rig->contrasts[1] = panel->first_contrast - 1;
	show_first(rig);
}

/*
 * The chip's state, without counters and what only matters within a transfer.
 * Standby may lose the registers, so of a chip that is not @on only the power counts.
 */
static char *settings(const struct rig *rig, bool on)
{
	static const char power[] = "display standby lcd_supply amp vci reset backlight";
	const char *passing = text(SIM_COUNTERS " %s", rig->panel.controller->keys.addresses);

	return sim_state_lines(&rig->panel, on ? passing : power, !on);
}

/* Wait for the @expected settings and, on a chip that is to be on, for a repaint. */
static bool settles(const struct rig *rig, const char *expected, bool on)
{
	long long frames = file_number(rig->panel.debugfs, "frames");
	uint64_t deadline = now_ns() + RECOVERY_MS * NSEC_PER_MSEC;
	bool done = false;

	for (unsigned int ms = 100; !done && now_ns() < deadline; ms *= 3) {
		uint64_t left = (deadline - now_ns()) / NSEC_PER_MSEC + 1;
		char *seen;

		sleep_ms(ms < left ? ms : left);
		if (on && file_number(rig->panel.debugfs, "frames") == frames)
			continue;
		seen = settings(rig, on);
		done = !strcmp(seen, expected);
		free(seen);
	}
	return done;
}

/* @again, if there is one, cuts the recovery. */
static bool recovers(struct rig *rig, const struct phase *phase, const char *expected,
		     const struct cut *cut, const struct cut *again)
{
	const char *fault = text("bus %u 1 %u", cut->operation, cut->bytes);
	const struct panel *panel = &rig->panel;
	uint64_t faults = sim_stat(panel, "faults");
	bool good;

	sim_write(panel, "fail", fault);
	phase->act(rig);
	if (sim_stat(panel, "faults") == faults)
		fail("\"%s\" hit nothing", fault);
	if (again) {
		const char *second = text("bus %u 1 %u", again->operation, again->bytes);

		sim_write(panel, "fail", second);
		fault = text("%s, then %s", fault, second);
	}

	good = settles(rig, expected, phase->ends_on);
	if (!good)
		note_differences(settings(rig, phase->ends_on), strdup(expected));
	good &= phase->ends_on ? glass_shows(panel, &rig->fb.canvas) : sim_clean(panel);
	if (!good) {
		note("after \"%s\"", fault);
		sim_write(panel, "violations", "\n");
	}

	sim_write(panel, "fail", "bus 0 0");
	sim_write(panel, "trace", "\n");
	phase->undo(rig);
	return good;
}

static void add_cut(struct cuts *cuts, unsigned int bytes)
{
	if (cuts->count == MAX_CUTS)
		fail("there are over %u cuts", MAX_CUTS);
	cuts->list[cuts->count++] = (struct cut){ cuts->operations, bytes };
}

/* A GPIO call that fails may or may not have taken effect. */
static void add_gpio_call(struct cuts *cuts)
{
	add_cut(cuts, 0);
	add_cut(cuts, 1);
	cuts->operations++;
}

/* In a line of the trace, each word of two letters is a byte. */
static void add_transfer(struct cuts *cuts, char *line)
{
	const bool read = strchr(line, '/');
	unsigned int len = 0;
	char *word;

	while ((word = strsep(&line, " ")))
		len += strlen(word) == 2;
	for (unsigned int bytes = 0; bytes <= len; bytes++)
		if (len <= SHORT_TRANSFER || bytes <= END_BYTES || bytes == len / 2 ||
		    bytes >= len - END_BYTES)
			add_cut(cuts, bytes);
	cuts->operations++;

	/* The answer comes in a transfer of its own. */
	if (read) {
		add_cut(cuts, 1);
		cuts->operations++;
	}
}

static void add_serial_trace(struct cuts *cuts, char *trace, bool rs_line, bool gpio_fails)
{
	char *line;

	while ((line = strsep(&trace, "\n"))) {
		bool transfer = strstr(line, " serial ");

		if (gpio_fails && (transfer ? rs_line : !!strstr(line, " reset ")))
			add_gpio_call(cuts);
		if (transfer)
			add_transfer(cuts, line);
	}
}

/* Run the phase undisturbed to learn where it can be cut. Returns the settings at its end. */
static char *rehearse(struct rig *rig, const struct phase *phase, struct cuts *cuts)
{
	const struct panel *panel = &rig->panel;
	char *expected, *trace;
	uint64_t operations;

	phase->act(rig);
	phase->undo(rig);

	operations = sim_stat(panel, "operations");
	sim_write(panel, "trace", "\n");
	phase->act(rig);
	operations = sim_stat(panel, "operations") - operations;
	expected = settings(rig, phase->ends_on);

	if (wiring_of(rig->bus->board)->bus_bits > 1) {
		/* Far from both ends there are only pixels. */
		while (cuts->operations < operations)
			if (cuts->operations < HEAD_CALLS || !(cuts->operations % PIXEL_STRIDE) ||
			    cuts->operations + TAIL_CALLS >= operations)
				add_gpio_call(cuts);
			else
				cuts->operations++;
	} else {
		trace = sim_read(panel, "trace");
		add_serial_trace(cuts, strdup(trace), false, false);
		/* On this kernel a GPIO can fail too. */
		if (cuts->operations < operations) {
			cuts->count = 0;
			cuts->operations = 0;
			add_serial_trace(cuts, trace, strstr(rig->bus->board, "spi4"), true);
		}
		if (cuts->operations != operations)
			fail("the trace explains %u operations, not %u", cuts->operations,
			     (unsigned int)operations);
	}
	phase->undo(rig);
	return expected;
}

static void cut_everywhere(struct __test_metadata *_metadata, struct rig *rig,
			   const struct phase *phase)
{
	unsigned int count, samples, failed = 0;
	static struct cuts cuts;
	uint32_t seed = 1;
	char *expected;

	expected = rehearse(rig, phase, &cuts);
	count = cuts.count;
	if (!count)
		skip("a GPIO cannot fail on this kernel");
	ASSERT_TRUE(sim_clean(&rig->panel));

	samples = board_can_change() ? rig->bus->samples : FIXED_SAMPLES;
	if (getenv("ALL_CUTS") || samples > count)
		samples = count;
	note("%u of %u cuts", samples, count);

	for (unsigned int i = 0; i < samples && failed < MAX_FAILED; i++) {
		unsigned int n = random_in(&seed, i * count / samples,
					   (i + 1) * count / samples - 1);
		const struct cut again = {
			random_in(&seed, 0, RESYNC_OPERATIONS), random_in(&seed, 0, 3)
		};

		failed += !recovers(rig, phase, expected, &cuts.list[n], NULL);
		if (i % 4 == 0 || getenv("ALL_CUTS"))
			failed += !recovers(rig, phase, expected, &cuts.list[n], &again);
	}
	EXPECT_EQ(0, failed);
	EXPECT_TRUE(panel_close(&rig->panel));
}

TEST_EACH(buses, power_on)
{
	struct rig rig;

	rig_open(&rig, row, 8, "");
	blank(&rig);
	cut_everywhere(_metadata, &rig, &(struct phase){ unblank, blank, true });
}

/* Whether the second picture moves the chip's start line */
static bool scrolls(struct rig *rig)
{
	char *line[2];

	for (unsigned int n = 2; n--;) {
		show(rig, n);
		line[n] = sim_state(&rig->panel, rig->panel.controller->keys.start_line);
	}
	return strcmp(line[0], line[1]);
}

TEST_EACH(buses, frame)
{
	struct rig rig;

	rig_open(&rig, row, row->width ?: 8, "");
	if (rig.panel.controller->keys.start_line)
		ASSERT_TRUE(scrolls(&rig));
	cut_everywhere(_metadata, &rig, &(struct phase){ show_next, show_first, true });
}

TEST_EACH(buses, power_off)
{
	struct rig rig;

	/* Without its supply, the chip could not show how it was left. */
	rig_open(&rig, row, 8, board_steady_vcc(row->board));
	cut_everywhere(_metadata, &rig, &(struct phase){ blank, unblank, false });
}

TEST_HARNESS_MAIN
