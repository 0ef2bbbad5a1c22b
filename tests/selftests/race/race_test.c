// SPDX-License-Identifier: GPL-2.0
/*
 * Several threads do all that clients and the system can do to a panel, at once and in
 * a seeded order: see the table in actions.c. A round has a board of its own, and a few
 * bouts with a verdict after each.
 *
 * In the environment, ROUNDS is the count for each test and SEED that of the first round;
 * each further one takes the next. BOARDS, with spaces between them, narrows the wirings.
 * The scheduler has its say too, so a seed may need several runs to fail again.
 *
 * Kernel arguments: drm_kms_helper.drm_fbdev_overalloc=200 no_console_suspend
 */

/* A long run takes days on the virtual clock. Each round has a limit. */
#define TEST_SECONDS 0

#include <glob.h>

#include "lib/harness.h"
#include "race.h"

/* The sanitizers make a round cost five times as much. */
#define DEFAULT_ROUNDS	(file_exists("/proc", "lockdep") ? 4 : 14)
#define THREADS		5
#define BOUTS		3
#define BOUT_STEPS	80
#define ROUND_SECONDS	600
/* To give an action that has not succeeded yet more chances */
#define EXTRA_ROUNDS	10

/* Each controller in turn, on any of its wirings. The two tests start half the table apart. */
static const char *choose_board(struct actor *a, unsigned int seed)
{
	const size_t turn = seed + (a->race->count - 1) * num_controllers / 2;
	const char *only = getenv("BOARDS"), *board = NULL;
	unsigned int count = 0;

	for (const struct wiring *w = wirings; w->board; w++) {
		bool fits = only && *only ? !!strstr(text(" %s ", only), text(" %s ", w->board)) :
					    w->controller == &controllers[turn % num_controllers];

		if (fits && one_in(a, ++count))
			board = w->board;
	}
	if (!board)
		fail("BOARDS is \"%s\", which names no plain board", only);
	return board;
}

/* Small glass leaves the time to the events. */
static void build_board(struct actor *a, unsigned int seed)
{
	const char *board = choose_board(a, seed);
	const char *light_key = controller_of(board)->keys.output;
	const bool own_light = light_key && one_in(a, 2);
	char *dts = board_glass(board, pick(a, 8, 40), pick(a, 16, 32), 0, 0);

	dts = text("%s&panel { rotation = <%u>; };\n", dts, 90 * pick(a, 0, 3));
	a->race->failing_light = !own_light && one_in(a, 2);
	if (own_light) {
		a->race->light_key = light_key;
		dts = text("%s/include/ \"own-backlight.dtsi\"\n", dts);
	}
	a->race->shared_light = a->race->count > 1 && one_in(a, 2);
	if (a->race->failing_light)
		dts = text("%s/include/ \"failing-backlight.dtsi\"\n", dts);
	if (one_in(a, 4))
		dts = text("%s/include/ \"write-only.dtsi\"\n", dts);
	/* Without preemption, only a bus that sleeps lets others in. */
	if (one_in(a, 4))
		dts = text("%s/include/ \"expander.dtsi\"\n", dts);
	if (a->race->count > 1)
		dts = text("%s/include/ \"second-panel.dtsi\"\n/include/ \"small-second.dtsi\"\n",
			   dts);
	if (a->race->shared_light)
		dts = text("%s&panel1 { backlight = <&backlight>; };\n", dts);
	board_apply(board, dts);
}

static void attach(struct race *race, unsigned int index)
{
	struct target *t = &race->targets[index];

	panel_attach(&t->panel, file_read(SYMBOLS, index ? "panel1" : "panel", NULL), index);
	t->faults = sim_stat(&t->panel, "faults");
	t->binding = binding_of(t->panel.sysfs);
	pthread_mutex_init(&t->lock, NULL);
	card_learn(t);
}

static void *run_thread(void *data)
{
	struct actor *a = data;
	struct sigevent to_me = {
		.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGUSR1, ._sigev_un._tid = gettid(),
	};

	must(timer_create(CLOCK_MONOTONIC, &to_me, &a->timer), "timer_create");
	while (a->race->steps-- > 0) {
		/* Refusals are quick, and would use the steps up while one slow action lasts. */
		if (act(a, pick_target(a)))
			sleep_ms(pick(a, 10, 150));
		else
			dawdle(a);
	}
	timer_delete(a->timer);
	return NULL;
}

static void run_bout(struct actor *a)
{
	struct actor actors[THREADS];

	actions_choose(a);
	a->race->steps = BOUT_STEPS;
	for (unsigned int i = 0; i < a->race->count; i++)
		if (one_in(a, 2))
			client_drop(&a->race->targets[i]);

	for (unsigned int i = 0; i < THREADS; i++) {
		actors[i] = (struct actor){ a->race, i, .seed = random_next(&a->seed) };
		errno = pthread_create(&actors[i].thread, NULL, run_thread, &actors[i]);
		if (errno)
			fail("pthread_create: %m");
	}
	for (unsigned int i = 0; i < THREADS; i++)
		pthread_join(actors[i].thread, NULL);
	verdict_on_bout(a);
}

static void run_round(unsigned int seed, unsigned int panels)
{
	struct race race = {
		.count = panels, .light_key = "backlight",
		.overlay_lock = PTHREAD_MUTEX_INITIALIZER,
	};
	struct actor a = { &race, .seed = seed };

	a.seed = random_next(&a.seed) + panels;
	klog_mark();
	if (board_can_change())
		build_board(&a, seed);
	for (unsigned int i = 0; i < panels; i++)
		attach(&race, i);
	system_prepare();
	if (overlay_is_possible())
		overlay_begin(&a);

	for (unsigned int i = 0; i < BOUTS; i++)
		run_bout(&a);
	verdict_on_round(&a);

	file_write("/sys/power", "pm_test", "none");
	if (board_can_change()) {
		board_remove();
		return;
	}
	if (overlay_is_possible())
		overlay_end();
	for (unsigned int i = 0; i < panels; i++)
		target_probe(&race.targets[i]);
}

/* Of the whole system, as a worker may hold what the round waits for */
static void note_blocked_tasks(void)
{
	glob_t tasks;

	if (glob("/proc/[0-9]*/task/*", 0, NULL, &tasks))
		return;
	for (size_t i = 0; i < tasks.gl_pathc; i++) {
		const char *task = tasks.gl_pathv[i];

		if (strstr(file_read(task, "stat", NULL), ") D "))
			note("%s is blocked in %s\n%s", strtok(file_read(task, "comm", NULL), "\n"),
			     file_read(task, "wchan", NULL),
			     file_exists(task, "stack") ? file_read(task, "stack", NULL) : "");
	}
}

static void wake(int signal)
{
}

/* The library ends a process that fails, and one may hang, so a parent tells what led to it. */
static bool round_passes(unsigned int seed, unsigned int panels)
{
	pid_t pid = must(fork(), "fork");
	int status = -1;

	if (!pid) {
		run_round(seed, panels);
		_exit(KSFT_PASS);
	}
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = wake }, NULL);
	alarm(ROUND_SECONDS);
	if (waitpid(pid, &status, 0) < 0) {
		note("no end after %u s", ROUND_SECONDS);
		note_blocked_tasks();
		kill(pid, SIGKILL);
	}
	alarm(0);
	if (WIFEXITED(status) && WEXITSTATUS(status) == KSFT_SKIP)
		_exit(KSFT_SKIP);
	if (WIFSIGNALED(status))
		note("the round died of signal %d", WTERMSIG(status));
	return !status;
}

static void run_rounds(unsigned int panels)
{
	const unsigned int first = from_environment("SEED", 0, 1);
	const unsigned int rounds = from_environment("ROUNDS", 1, DEFAULT_ROUNDS);

	if (!file_exists(SIM_ROOT, ""))
		skip("there is no simulator");
	actions_init();
	for (unsigned int i = 0; i < rounds || action_never_done(); i++) {
		if (i == rounds + EXTRA_ROUNDS)
			fail("SEED=%u: \"%s\" never succeeded", first, action_never_done());
		/* Beforehand, as the kernel may crash */
		note("SEED=%u", first + i);
		if (!round_passes(first + i, panels)) {
			actions_note_history();
			fail("SEED=%u ROUNDS=1 BOARDS=\"%s\" failed", first + i,
			     getenv("BOARDS") ?: "");
		}
	}
	actions_note_counts();
}

TEST(one_panel)
{
	MAY_SKIP();
	run_rounds(1);
}

TEST(two_panels)
{
	MAY_SKIP();
	run_rounds(2);
}

TEST_HARNESS_MAIN
