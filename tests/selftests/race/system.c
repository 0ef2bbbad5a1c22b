// SPDX-License-Identifier: GPL-2.0
/* What the system does to a panel and its clients */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "race.h"

/* Files beside "contrast". A chip may lack one, or refuse a value. */
static const struct setting {
	const char *file;
	const char *values[6];
	const char *plain;	/* for the verdict, if another value would mislead it */
} settings[] = {
	{ "contrast", { "16", "24", "31", "32", "48" } },
	{ "dither", { "none", "ordered" } },
	/* Healing would hide a wrong picture. */
	{ "refresh_interval_ms", { "0", "1", "50", "5000" }, "0" },
	{ "refresh_when_still", { "0", "1" } },
	{ "active_area", { "all", "0 0 8 8", "1 3 5 4", "0 8 8 8" }, "all" },
	{ "eight_colors", { "0", "1" }, "0" },
	{ "when_suspended", { "off", "keep" } },
	{ "when_shut_down", { "off", "keep" }, "off" },
	{ "power/autosuspend_delay_ms", { "0", "20", "300", "5000" } },
};

#define NUM_SETTINGS	(sizeof(settings) / sizeof(*settings))

/* Returns 0 or -errno. A write that a signal interrupts is made again. */
static int put(const char *directory, const char *file, const char *value)
{
	int ret;

	do
		ret = file_try_write(directory, file, value, strlen(value));
	while (ret == -EINTR);
	return ret;
}

int do_setting(struct actor *a, struct target *t)
{
	const struct setting *s = &settings[pick(a, 0, NUM_SETTINGS - 1)];
	unsigned int count = 0;
	int ret;

	while (s->values[count])
		count++;
	ret = put(t->panel.sysfs, s->file, s->values[pick(a, 0, count - 1)]);
	/* The second comes from a file in power/ while there is no driver. */
	return ret == -EOPNOTSUPP || ret == -EIO ? -EINVAL : ret;
}

void settings_make_plain(struct target *t)
{
	for (const struct setting *s = settings; s < settings + NUM_SETTINGS; s++)
		if (s->plain && file_exists(t->panel.sysfs, s->file))
			file_write(t->panel.sysfs, s->file, "%s", s->plain);
}

static void ignore(int signal)
{
}

void system_prepare(void)
{
	must(sigaction(SIGUSR1, &(struct sigaction){ .sa_handler = ignore }, NULL), "sigaction");
	file_write("/sys/power", "pm_test", "devices");
	file_write("/sys/power", "sync_on_suspend", "0");
}

int do_suspend(struct actor *a, struct target *t)
{
	/* In a second asleep, work that should have been stopped has time to run. */
	put("/sys/module/suspend/parameters", "pm_test_delay", one_in(a, 4) ? "1" : "0");
	return put("/sys/power", "state", "freeze");
}

int do_fault(struct actor *a, struct target *t)
{
	static const char * const others[] = { "vcc", "vci", "backlight" };
	/*
	 * A fixed board's Vcc is always on, and would fail in its own probe. A gpio-backlight
	 * would hide its failure from the driver.
	 */
	const unsigned int first = !board_can_change(), last = 1 + a->race->failing_light;
	const char *target = one_in(a, 8) ? others[pick(a, first, last)] : "bus";
	const int count = one_in(a, 2) ? 1 : one_in(a, 4) ? -1 : (int)pick(a, 2, 9);
	const unsigned int skip = strcmp(target, "bus") ? 0 : pick_scale(a, 8);
	char fault[64];
	int ret;

	/* The regulator core cannot switch off a supply that came on despite an error. */
	sprintf(fault, "%s %u %d %u", target, skip, count, *target == 'v' ? 0 : pick_scale(a, 6));
	ret = put(t->panel.sim, "fail", fault);
	meanwhile(a, t);
	sleep_ms(pick_scale(a, 8));
	sprintf(fault, "%s 0 0", target);
	return ret ?: put(t->panel.sim, "fail", fault);
}

/* It strikes this thread, in the next call or a later one. */
void signal_soon(struct actor *a)
{
	const struct itimerspec soon = { .it_value.tv_nsec = (1 + pick_scale(a, 9)) * 100000 };

	must(timer_settime(a->timer, 0, &soon, NULL), "timer_settime");
}

int do_signal(struct actor *a, struct target *t)
{
	signal_soon(a);
	meanwhile(a, t);
	return 0;
}

/*
 * Not through the driver's "bind", as Linux does not count that as a probe: see
 * device_driver_attach(). If a supplier goes meanwhile, device_links_unbind_consumers()
 * spins on wait_for_device_probe(), and on one CPU without preemption it does so for ever.
 */
int target_probe(struct target *t)
{
	return put(t->binding.driver, "../../drivers_probe", t->binding.device) ?:
	       file_exists(t->panel.sysfs, "driver") ? 0 : -ENODEV;
}

int do_rebind(struct actor *a, struct target *t)
{
	int ret;

	a->race->unbound = true;
	if (one_in(a, 2))
		signal_soon(a);
	ret = put(t->binding.driver, "unbind", t->binding.device);
	if (ret && ret != -ENODEV)
		return ret;
	dawdle(a);
	ret = target_probe(t);
	/* A new card has a first client. */
	if (!ret)
		meanwhile(a, t);
	return ret;
}
