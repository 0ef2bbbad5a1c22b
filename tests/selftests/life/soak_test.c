// SPDX-License-Identifier: GPL-2.0
/*
 * A seeded mix of all that a client, the system and a bad bus can do, on glass
 * that changes every round. After each step the glass has to match the reference.
 *
 * In the environment, STEPS is the count for each controller, which its wirings
 * share, and SEED chooses the steps. The same two replay a failure.
 */

/* A long run takes days on the virtual clock. */
#define TEST_SECONDS 0

#include "lib/harness.h"
#include "lib/heal.h"

#define DEFAULT_STEPS	200
#define ROUND_STEPS	400
#define RECOVERY_MS	3000
/* The driver gives up on the power-off order after this many errors. */
#define DEAD_BUS_FAULTS	3
#define MAX_CLIPS	6
/* How much larger than the mode a framebuffer may be */
#define MAX_MARGIN	11

struct soak {
	const struct wiring *wiring;
	uint32_t seed;
	unsigned int step, faults, glitches;
	char *dts;
	char history[256];

	struct panel panel;
	struct fb fbs[2];
	bool always_powered;
	bool faulted;		/* since the picture was last seen */

	/* What the client has asked for */
	struct fb *front, *back;
	unsigned int x, y;
	bool enabled, active;
	long long contrast;
};

static unsigned int pick(struct soak *s, unsigned int min, unsigned int max)
{
	return random_in(&s->seed, min, max);
}

static bool one_in(struct soak *s, unsigned int n)
{
	return !pick(s, 0, n - 1);
}

/* Each order of magnitude below 2 to the @bits is as likely as any other. */
static unsigned int pick_scale(struct soak *s, unsigned int bits)
{
	return pick(s, 0, (1 << pick(s, 0, bits)) - 1);
}

static void remember(struct soak *s, const char *what)
{
	size_t len = strlen(s->history);

	snprintf(s->history + len, sizeof(s->history) - len, "%s%s", len ? ", " : "", what);
}

static struct canvas visible(const struct soak *s)
{
	return canvas_view(&s->front->canvas, s->x, s->y, s->panel.width, s->panel.height);
}

static void allocate(struct soak *s, struct fb *fb)
{
	const uint32_t formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565,
		s->panel.format->native,
	};
	struct canvas *canvas = &fb->canvas;
	unsigned int bytes;

	*fb = (struct fb){ .canvas.format = formats[pick(s, 0, 3)] };
	bytes = format_pitch(canvas->format, 1);
	canvas->width = s->panel.width + pick(s, 0, MAX_MARGIN);
	canvas->height = s->panel.height + pick(s, 0, MAX_MARGIN);
	canvas->pitch = format_pitch(canvas->format, canvas->width) + bytes * pick(s, 0, 3);
	fb->offset = bytes * pick(s, 0, 5);
	must(fb_allocate(&s->panel, fb), "creating a framebuffer");
	canvas_noise(canvas, random_next(&s->seed));
}

/* Change a rectangle of @canvas with sides of up to @side. */
static struct drm_mode_rect paint(struct soak *s, const struct canvas *canvas, unsigned int side)
{
	unsigned int w = pick(s, 1, side < canvas->width ? side : canvas->width);
	unsigned int h = pick(s, 1, side < canvas->height ? side : canvas->height);
	unsigned int x = pick(s, 0, canvas->width - w);
	unsigned int y = pick(s, 0, canvas->height - h);
	struct canvas part = canvas_view(canvas, x, y, w, h);

	if (one_in(s, 2))
		canvas_noise(&part, random_next(&s->seed));
	else if (one_in(s, 2))
		canvas_invert(&part);
	else
		canvas_fill(&part, random_next(&s->seed));
	return (struct drm_mode_rect){ x, y, x + w, y + h };
}

static void dirty(struct soak *s, const struct drm_clip_rect *clips, unsigned int count)
{
	must(kms_dirty(&s->panel, s->front, count ? clips : NULL, count), "DIRTYFB");
}

static void draw_clips(struct soak *s)
{
	unsigned int count = pick(s, 1, MAX_CLIPS);
	struct drm_clip_rect clips[MAX_CLIPS];

	for (unsigned int i = 0; i < count; i++) {
		struct drm_mode_rect r = paint(s, &s->front->canvas, 1 + pick_scale(s, 5));

		clips[i] = (struct drm_clip_rect){ r.x1, r.y1, r.x2, r.y2 };
	}
	dirty(s, clips, count);
}

static void draw_sparse(struct soak *s)
{
	struct canvas view = visible(s);

	for (unsigned int dots = pick_scale(s, 6); dots; dots--)
		paint(s, &view, 1);
	dirty(s, NULL, 0);
}

static void draw_noise(struct soak *s)
{
	struct canvas view = visible(s);

	canvas_noise(&view, random_next(&s->seed));
	dirty(s, NULL, 0);
}

/* Along the chip's rows, whichever way the panel is mounted */
static void draw_scroll(struct soak *s)
{
	struct canvas view = visible(s), old = canvas_new(view.width, view.height);
	unsigned int lines = 1 + pick_scale(s, 4);
	unsigned int dx = s->panel.rotation % 180 ? lines % view.width : 0;
	unsigned int dy = s->panel.rotation % 180 ? 0 : lines % view.height;
	unsigned int back = pick(s, 0, 1), w = view.width - dx, h = view.height - dy;
	struct canvas from = canvas_view(&old, dx * !back, dy * !back, w, h);
	struct canvas to = canvas_view(&view, dx * back, dy * back, w, h);

	canvas_copy(&old, &view);
	canvas_noise(&view, random_next(&s->seed));
	canvas_copy(&to, &from);
	free(old.data);
	if (one_in(s, 3))
		paint(s, &view, 4);
	dirty(s, NULL, 0);
}

/* A modeset if the panel is off, and otherwise a change of the plane */
static void show(struct soak *s)
{
	must(kms_set_crtc(&s->panel, s->front, s->x, s->y), "SETCRTC");
	s->enabled = true;
	s->active = true;
}

static void choose_origin(struct soak *s)
{
	s->x = pick(s, 0, s->front->canvas.width - s->panel.width);
	s->y = pick(s, 0, s->front->canvas.height - s->panel.height);
}

static void pan(struct soak *s)
{
	choose_origin(s);
	show(s);
}

static void swap_buffers(struct soak *s)
{
	struct fb *shown = s->back;

	s->back = s->front;
	s->front = shown;
}

/* To another buffer, which holds the old picture, give or take a detail, or its own */
static void flip(struct soak *s)
{
	struct canvas old = visible(s), new;
	struct commit commit = { s->back };

	swap_buffers(s);
	choose_origin(s);
	new = visible(s);
	if (!one_in(s, 4)) {
		canvas_copy(&new, &old);
		paint(s, &new, 8);
	}
	commit.x = s->x;
	commit.y = s->y;
	commit.flags = DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_ATOMIC_NONBLOCK;
	must(kms_commit(&s->panel, &commit), "flipping");
	kms_wait_event(&s->panel);
	s->enabled = true;
	s->active = true;
}

static void flip_with_damage(struct soak *s)
{
	struct drm_mode_rect clip = paint(s, &s->front->canvas, 16);

	must(kms_commit(&s->panel, &(struct commit){ s->front, s->x, s->y, &clip, 1 }), "a commit");
	s->enabled = true;
	s->active = true;
}

static void change_format(struct soak *s)
{
	fb_destroy(&s->panel, s->back);
	allocate(s, s->back);
	swap_buffers(s);
	pan(s);
}

static void blank(struct soak *s)
{
	s->enabled &= !one_in(s, 3);
	must(s->enabled ? kms_dpms(&s->panel, false) : kms_set_crtc(&s->panel, NULL, 0, 0),
	     "blanking");
	s->active = false;
}

static void unblank(struct soak *s)
{
	if (s->enabled)
		must(kms_dpms(&s->panel, true), "unblanking");
	else
		show(s);
	s->active = true;
}

static void change_contrast(struct soak *s)
{
	char value[16];
	long long contrast;
	int ret;

	if (s->contrast < 0)
		return;

	/* The drive voltage has a lower limit too. */
	contrast = pick(s, 0, file_number(s->panel.sysfs, "max_contrast"));
	ret = file_try_write(s->panel.sysfs, "contrast", value, sprintf(value, "%lld", contrast));
	if (!ret)
		s->contrast = contrast;
	else if (ret != -EINVAL || contrast >= s->panel.first_contrast)
		fail("contrast %lld: %s", contrast, strerror(-ret));
}

static void change_dither(struct soak *s)
{
	bool ordered = !panel_dithers(&s->panel);

	file_write(s->panel.sysfs, "dither", ordered ? "ordered" : "none");
	if (panel_dithers(&s->panel) != ordered)
		fail("dither kept its value");
}

static void suspend(struct soak *s)
{
	system_suspend();
}

static const struct action {
	const char *name;
	void (*run)(struct soak *s);
	unsigned int weight, weight_in_fault;
} actions[] = {
	{ "clips", draw_clips, 60, 6 },
	{ "sparse", draw_sparse, 40, 4 },
	{ "scroll", draw_scroll, 40, 8 },
	{ "noise", draw_noise, 6, 2 },
	{ "pan", pan, 10, 2 },
	{ "flip", flip, 8, 2 },
	{ "damage", flip_with_damage, 4, 1 },
	{ "format", change_format, 4, 1 },
	{ "contrast", change_contrast, 8, 4 },
	{ "dither", change_dither, 5, 2 },
	{ "blank", blank, 3, 5 },
	{ "unblank", unblank, 2, 5 },
	{ "suspend", suspend, 1, 1 },
};

static void act(struct soak *s, bool in_fault)
{
	const struct action *action, *chosen = NULL;
	unsigned int total = 0;

	for (action = actions; action < actions + ARRAY_SIZE(actions); action++) {
		unsigned int weight = in_fault ? action->weight_in_fault : action->weight;

		/* Little is learnt in the dark. */
		if (action->run == unblank && !s->active)
			weight *= 20;
		total += weight;
		if (pick(s, 1, total) <= weight)
			chosen = action;
	}
	remember(s, chosen->name);
	chosen->run(s);
}

/* Some actions under a fault, and then the time that recovery may take */
static void act_under_fault(struct soak *s)
{
	static const char * const others[] = { "vcc", "vci", "backlight" };
	uint64_t faults = sim_stat(&s->panel, "faults");
	const char *target = one_in(s, 8) ? others[pick(s, 0, 2)] : "bus";
	int count = one_in(s, 2) ? 1 : one_in(s, 4) ? -1 : (int)pick(s, 2, 9);
	unsigned int bits = strcmp(target, "bus") ? 0 : s->wiring->bus_bits > 1 ? 10 : 6;
	unsigned int skip = pick_scale(s, bits), bytes = pick_scale(s, 6);
	char fault[64];

	/* The regulator core cannot switch off a supply that came on despite an error. */
	sprintf(fault, "%s %u %d %u", target, skip, count, *target == 'v' ? 0 : bytes);
	remember(s, fault);
	sim_write(&s->panel, "fail", fault);
	for (unsigned int n = pick(s, 1, 3); n; n--) {
		act(s, true);
		sleep_ms(pick_scale(s, 10));
	}
	file_write(s->panel.sim, "fail", "%s 0 0", target);

	faults = sim_stat(&s->panel, "faults") - faults;
	if (!faults)
		return;
	s->faults++;
	s->faulted = true;
	sleep_ms(RECOVERY_MS);

	/* A cut transfer excuses nothing. Only on a dead bus may a driven LCD lose its supply. */
	if (!strcmp(target, "bus") && faults >= DEAD_BUS_FAULTS && !s->always_powered &&
	    !sim_broke_only(&s->panel, "supply-cut power-off"))
		fail("a dead bus does not explain that");
}

/* A frame under a fault that reports nothing, and then the time that healing may take */
static void draw_under_glitch(struct soak *s)
{
	static const char * const kinds[] = { "lose", "extra", "reset", "flip" };
	static const char * const now[] = { "reset", "wipe", "scramble", "upset 99" };
	static typeof(draw_clips) * const draws[] = { draw_clips, draw_sparse, draw_scroll };
	const unsigned int kind = pick(s, 0, 3), place = pick_scale(s, 7), bit = pick(s, 0, 3);
	const bool at_once = one_in(s, 4);
	const struct canvas picture = visible(s);
	char *glitch, *settings;

	/* Start the interval anew, so that the glitch strikes the frame and not a pass. */
	file_write(s->panel.sysfs, "refresh_when_still", "0");
	settings = heal_settings(&s->panel);
	glitch = kind < 3 ? text("%s %u", kinds[kind], place) : text("flip %u %u", place, bit);
	remember(s, at_once ? now[kind] : glitch);
	sim_write(&s->panel, at_once ? "control" : "glitch", at_once ? now[kind] : glitch);
	draws[pick(s, 0, 2)](s);
	sim_write(&s->panel, "glitch", "none");
	s->glitches++;

	if (heal_wait(&s->panel, settings, &picture) < 0) {
		if (!heal_is_excused(&s->panel, settings)) {
			note_differences(heal_settings(&s->panel), settings);
			fail("that does not heal");
		}
		must(kms_dpms(&s->panel, false) ?: kms_dpms(&s->panel, true), "blanking");
	}
	sim_write(&s->panel, "violations", "\n");
	free(settings);
}

static bool state_is(const char *state, const char *key, long long expected)
{
	char *value = key_value(state, key);
	bool same = value && strtoll(value, NULL, 0) == expected;

	if (!same)
		note("%s is %s, not %lld", key, value, expected);
	free(value);
	return same;
}

static bool is_right(struct soak *s)
{
	char *state = sim_read(&s->panel, "state");
	struct canvas picture = visible(s);
	bool right = state_is(state, "backlight", s->active) &
		     state_is(state, "vcc", s->active || s->always_powered);

	if (s->active && s->contrast >= 0)
		right &= state_is(state, "contrast", s->contrast);
	/* Holding the chip in reset is the driver's last resort. */
	s->faulted &= !s->active;
	if (!s->active && s->always_powered && s->panel.controller->vci_drives_lcd)
		right &= strstr(state, "standby off") && state_is(state, "reset", 0);
	else if (!s->active && s->always_powered && !strstr(state, "standby on"))
		right &= state_is(state, "reset", 1) && s->faulted;
	free(state);

	if (s->active)
		return glass_shows(&s->panel, &picture) && right;
	return sim_clean(&s->panel) && glass_is_blank(&s->panel) && right;
}

static bool same_chip(const char *a, const char *b)
{
	return !strncmp(a, b, strcspn(a, "-") + 1);
}

/* Mostly small, for speed, but now and then all the way across the RAM */
static void choose_span(struct soak *s, unsigned int room, unsigned int odds, unsigned int *size,
			unsigned int *offset)
{
	*size = one_in(s, odds) ? room - pick_scale(s, 3) : pick(s, 1, 36);
	*offset = one_in(s, 4) ? 0 : one_in(s, 3) ? room - *size : pick(s, 0, room - *size);
}

static void choose_board(struct soak *s)
{
	const char *board = s->wiring->board, *format = NULL;
	unsigned int width, height, x, y, formats = 0;

	for (unsigned int i = 0; i < num_chip_formats; i++)
		if (same_chip(board, chip_formats[i].board) && one_in(s, ++formats))
			format = chip_formats[i].format;
	choose_span(s, s->wiring->height, 8, &height, &y);
	/* Of tall glass, a strip is enough. */
	choose_span(s, s->wiring->width, height > 36 ? 1000 : 12, &width, &x);
	s->dts = text("%s&panel { format = \"%s\"; rotation = <%u>; };\n%s\n",
		      board_glass(board, width, height, x, y), format, 90 * pick(s, 0, 3),
		      "/include/ \"failing-backlight.dtsi\"");

	if (one_in(s, 4))
		s->dts = text("%s&panel { %s,negative-glass; }; &chip { sim,negative; };\n",
			      s->dts, board_vendor(board));
	if (one_in(s, 4))
		s->dts = text("%s/include/ \"write-only.dtsi\"\n", s->dts);
	if (one_in(s, 5))
		s->dts = text("%s&panel { /delete-property/ reset-gpios; };\n%s\n", s->dts,
			      "&chip { /delete-property/ sim,reset-pin; };");
	if (s->wiring->bus_bits == 1 && one_in(s, 3))
		s->dts = text("%s&spi { sim,max-transfer-size = <%u>; };\n", s->dts,
			      pick(s, 32, 99));
	s->always_powered = one_in(s, 4);
	if (s->always_powered)
		s->dts = text("%s&vcc { regulator-always-on; }; &vci { regulator-always-on; };\n",
			      s->dts);
}

static void start_round(struct soak *s)
{
	panel_open(&s->panel, s->wiring->board, s->dts);
	kms_open(&s->panel);
	s->contrast = s->panel.first_contrast;
	s->front = &s->fbs[0];
	s->back = &s->fbs[1];
	allocate(s, s->front);
	allocate(s, s->back);
	pan(s);
}

static bool run_round(struct soak *s, unsigned int end)
{
	start_round(s);
	for (; s->step < end; s->step++) {
		*s->history = 0;
		if (one_in(s, 25))
			act_under_fault(s);
		else if (s->active && one_in(s, 40))
			draw_under_glitch(s);
		else
			act(s, false);
		if (!is_right(s))
			return false;
	}
	return panel_close(&s->panel);
}

TEST_EACH(wirings, soak)
{
	const unsigned int seed = from_environment("SEED", 0, 1);
	const unsigned int total = from_environment("STEPS", 1, DEFAULT_STEPS);
	unsigned int sharers = 0, steps;
	struct soak *s;
	int status;

	for (unsigned int i = 0; i < num_wirings; i++)
		sharers += same_chip(row->board, wirings[i].board);
	steps = (total - 1) / sharers + 1;

	/* The library ends a process that fails, so a parent says how far it came. */
	s = mmap(NULL, sizeof(*s), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	ASSERT_NE(MAP_FAILED, s);
	s->wiring = row;
	s->seed = seed;
	s->seed = random_next(&s->seed) + (row - wirings);
	s->seed = random_next(&s->seed);

	while (s->step < steps) {
		unsigned int end = steps - s->step > ROUND_STEPS ? s->step + ROUND_STEPS : steps;

		choose_board(s);
		if (!must(fork(), "fork"))
			_exit(run_round(s, end) ? KSFT_PASS : KSFT_FAIL);
		must(wait(&status), "wait");
		if (WIFEXITED(status) && WEXITSTATUS(status) == KSFT_SKIP)
			_exit(KSFT_SKIP);
		if (status)
			fail("SEED=%u STEPS=%u: %s failed at step %u (%s) with:\n%s", seed, total,
			     row->board, s->step, s->history, s->dts);
	}
	note("SEED=%u: %u steps, %u of them with faults and %u with glitches", seed, s->step,
	     s->faults, s->glitches);
}

TEST_HARNESS_MAIN
