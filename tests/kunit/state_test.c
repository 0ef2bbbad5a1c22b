// SPDX-License-Identifier: GPL-2.0
/*
 * Every pair of a state and an event, on a chip that records its operations: once with
 * a bus that works, and once with a dead one.
 */

#include <kunit/device.h>
#include <kunit/test.h>

#include <drm/drm_mode.h>

#include "bus/gram_bus.h"
#include "frame/gram_flush.h"
#include "power/gram_power.h"

struct rig {
	struct gram_panel panel;
	struct gram_power power;
	struct gram_frame frame;
	struct gram_bus bus;
	unsigned long levels;
	bool dead;
	bool lost;
	char log[64];
};

static struct rig *to_rig(const struct drm_gram *gram)
{
	return container_of(gram, struct rig, panel.gram);
}

static void record(struct drm_gram *gram, const char *letter)
{
	strlcat(to_rig(gram)->log, letter, sizeof(to_rig(gram)->log));
}

static void chip_resync(struct drm_gram *gram)
{
	record(gram, "r");
}

static void chip_wake(struct drm_gram *gram)
{
	record(gram, "w");
}

static void chip_power_on(struct drm_gram *gram)
{
	record(gram, "+");
}

static void chip_display_on(struct drm_gram *gram)
{
	record(gram, "d");
}

static void chip_display_off(struct drm_gram *gram)
{
	record(gram, "q");
}

static void chip_set_drive(struct drm_gram *gram)
{
	record(gram, "a");
}

static void chip_power_off(struct drm_gram *gram)
{
	record(gram, "-");
}

static void chip_write(struct drm_gram *gram, const struct drm_rect *region)
{
	record(gram, "p");
}

static void chip_set_contrast(struct drm_gram *gram)
{
	record(gram, "c");
}

static void chip_set_outputs(struct drm_gram *gram)
{
	record(gram, "o");
}

static enum drm_gram_health chip_check(struct drm_gram *gram)
{
	return to_rig(gram)->lost ? DRM_GRAM_LOST : DRM_GRAM_RUNNING;
}

static const struct drm_gram_funcs chip_funcs = {
	.resync = chip_resync,
	.wake = chip_wake,
	.power_on = chip_power_on,
	.display_on = chip_display_on,
	.power_off = chip_power_off,
	.write = chip_write,
	.set_contrast = chip_set_contrast,
	.set_outputs = chip_set_outputs,
	.check = chip_check,
	.display_off = chip_display_off,
	.set_drive = chip_set_drive,
};

static const struct drm_gram_chip chip = { .funcs = &chip_funcs, .width = 8, .height = 1 };

static int bus_release(struct gram_bus *bus)
{
	return to_rig(bus->gram)->dead ? -EIO : 0;
}

static struct gram_prices bus_prices(struct gram_bus *bus)
{
	return (struct gram_prices){ };
}

static const struct gram_bus_funcs bus_funcs = { .release = bus_release, .prices = bus_prices };

static void idle(struct work_struct *work)
{
}

static void rig_free(void *data)
{
	struct rig *rig = data;

	rig->dead = false;
	gram_power_park(&rig->power, GRAM_REMOVE);
}

static struct rig *rig_create(struct kunit *test, struct device *dev)
{
	struct rig *rig = devm_kzalloc(dev, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	rig->bus = (struct gram_bus){ .funcs = &bus_funcs, .gram = &rig->panel.gram };
	rig->panel.bus = &rig->bus;
	rig->panel.levels = &rig->levels;
	rig->panel.gram = (struct drm_gram){
		.dev = dev, .chip = &chip, .ram_height = 1, .align = 1, .max_contrast = 1,
		.sections = { { .ram = { 0, 0, 8, 1 } } }, .num_sections = 1, .can_read = true,
	};
	rig->frame.recipe.rotation = DRM_MODE_ROTATE_0;
	KUNIT_ASSERT_EQ(test, gram_power_init(&rig->power, &rig->panel, &rig->frame), 0);
	KUNIT_ASSERT_EQ(test, gram_flush_init(&rig->frame, &rig->panel), 0);

	/* The test raises their events itself. */
	INIT_DELAYED_WORK(&rig->power.retry, idle);
	INIT_DELAYED_WORK(&rig->power.heal.work, idle);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_free, rig), 0);
	return rig;
}

/* A letter for each state and for each event, in the order of their enums */
static const char states[GRAM_NUM_STATES + 1] = "?01qrstzZkXK.";
static const char events[GRAM_NUM_EVENTS + 1] = "ipbqacoftlzkrxK.";

/* Raise these events. A "!" kills the bus for the next. */
static void play(struct rig *rig, const char *script)
{
	for (; *script; script++) {
		rig->dead = *script == '!';
		script += rig->dead;
		rig->log[0] = '\0';

		guard(gram_power)(&rig->power);
		/* As the probe leaves it, and as a new picture does */
		rig->power.seq.stopped |= rig->power.state == GRAM_PROBING;
		if (*script == 'p')
			gram_forget_ram(&rig->frame);
		gram_power_step(&rig->power, strchr(events, *script) - events);
	}
}

#define START	"rwo+pd"
#define STOP	"rwo-"

/* Unless the chip is on, these pairs of events do the same. */
#define BOTH(one, other, ...) \
	[one] = __VA_ARGS__, [other] = __VA_ARGS__
#define BLANKS(what)		BOTH(GRAM_BLANK, GRAM_DOZE, what)
#define SUSPENDS(what)		BOTH(GRAM_SUSPEND, GRAM_SUSPEND_KEEP, what)
#define SHUTDOWNS(what)		BOTH(GRAM_SHUTDOWN, GRAM_SHUTDOWN_KEEP, what)

/*
 * For each event: the state that follows, the one that follows on a dead bus, and after a
 * space what the chip is told on a live one. Any other event changes and sends nothing.
 */
static const struct row {
	const char *name;
	enum gram_state state;
	const char *way_there;
	const char *after[GRAM_NUM_EVENTS];
} rows[GRAM_NUM_STATES] = {
	{ "probing", GRAM_PROBING, "", { [GRAM_IDENTIFIED] = "00 ", [GRAM_REMOVE] = ".. " } },
	{ "off", GRAM_OFF, "ipb", {
		[GRAM_PICTURE] = "1s " START, [GRAM_OUTPUTS] = "0t o", SUSPENDS("zz "),
		SHUTDOWNS("XX "), [GRAM_REMOVE] = ".. ",
	} },
	{ "on", GRAM_ON, "ip", {
		[GRAM_PICTURE] = "1r p", [GRAM_BLANK] = "0t -", [GRAM_DOZE] = "qt q",
		[GRAM_CONTRAST] = "1r c", [GRAM_OUTPUTS] = "1r o", [GRAM_REFRESH] = "1r r",
		[GRAM_SUSPEND] = "ZZ -", [GRAM_SUSPEND_KEEP] = "kk ", [GRAM_SHUTDOWN] = "XX -",
		[GRAM_SHUTDOWN_KEEP] = "KK ", [GRAM_REMOVE] = ".. -",
	} },
	{ "dozing", GRAM_DOZING, "ipq", {
		[GRAM_PICTURE] = "1s pd", BLANKS("0t -"), [GRAM_DRIVE] = "qt a",
		[GRAM_CONTRAST] = "qt c", [GRAM_OUTPUTS] = "qt o", SUSPENDS("zz -"),
		SHUTDOWNS("XX -"), [GRAM_REMOVE] = ".. -",
	} },
	{ "repairing", GRAM_REPAIRING, "ip!p", {
		BLANKS("tt "), [GRAM_RETRY] = "1r rcop", SUSPENDS("ZZ " STOP),
		SHUTDOWNS("XX " STOP), [GRAM_REMOVE] = ".. " STOP,
	} },
	{ "restarting", GRAM_RESTARTING, "i!p", {
		BLANKS("tt "), [GRAM_RETRY] = "1s " STOP START, SUSPENDS("ZZ " STOP),
		SHUTDOWNS("XX " STOP), [GRAM_REMOVE] = ".. " STOP,
	} },
	{ "stopping", GRAM_STOPPING, "ip!b", {
		[GRAM_PICTURE] = "ss ", [GRAM_RETRY] = "0t " STOP, SUSPENDS("zz " STOP),
		SHUTDOWNS("XX " STOP), [GRAM_REMOVE] = ".. " STOP,
	} },
	{ "suspended", GRAM_SUSPENDED, "ipzb", {
		[GRAM_PICTURE] = "ZZ ", [GRAM_RESUME] = "0t " STOP, SHUTDOWNS("XX "),
		[GRAM_REMOVE] = ".. ",
	} },
	{ "postponed", GRAM_POSTPONED, "ipz", {
		BLANKS("zz "), [GRAM_RESUME] = "1s " STOP START, SHUTDOWNS("XX "),
		[GRAM_REMOVE] = ".. ",
	} },
	{ "kept", GRAM_KEPT, "ipkb", {
		[GRAM_PICTURE] = "kk ", [GRAM_RESUME] = "1s ro", SHUTDOWNS("XX " STOP),
		[GRAM_REMOVE] = ".. " STOP,
	} },
	{ "shut down", GRAM_SHUT_DOWN, "ipx", { [GRAM_REMOVE] = ".. " } },
	{ "left on", GRAM_LEFT_ON, "ipK", { [GRAM_REMOVE] = ".. " } },
	{ "removed", GRAM_REMOVED, "ip." },
};

KUNIT_ARRAY_PARAM_DESC(row, rows, name);

static struct device *device_create_for(struct kunit *test)
{
	struct device *dev = kunit_device_register(test, "drm-gram-state");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	return dev;
}

static bool is_failing(char state)
{
	return strchr("rst", state);
}

static void check_pair(struct kunit *test, struct rig *rig, enum gram_event event, bool dead)
{
	const struct row *row = test->param_value;
	const char *after = row->after[event], script[] = { '!', events[event], '\0' };
	const char next = after ? after[dead] : states[row->state];

	play(rig, row->way_there);
	KUNIT_ASSERT_EQ(test, rig->power.state, row->state);

	play(rig, script + !dead);
	KUNIT_EXPECT_EQ_MSG(test, states[rig->power.state], next, "after %s", script + !dead);
	if (!dead || !after)
		KUNIT_EXPECT_STREQ_MSG(test, rig->log, after ? after + 3 : "", "after %s",
				       script + !dead);

	/* Whatever has failed is tried again, and only a picture is refreshed. */
	if (is_failing(next))
		KUNIT_EXPECT_TRUE(test, delayed_work_pending(&rig->power.retry));
	if (next != 'r')
		KUNIT_EXPECT_EQ(test, delayed_work_pending(&rig->power.heal.work), next == '1');
}

static void test_every_event(struct kunit *test)
{
	struct device *dev = device_create_for(test);
	unsigned int event;

	for (event = 0; event < GRAM_NUM_EVENTS; event++) {
		check_pair(test, rig_create(test, dev), event, false);
		check_pair(test, rig_create(test, dev), event, true);
	}
}

static void test_three_repairs_and_then_a_restart(struct kunit *test)
{
	struct rig *rig = rig_create(test, device_create_for(test));

	play(rig, "ip!p!t!t");
	KUNIT_EXPECT_EQ(test, rig->power.state, GRAM_REPAIRING);
	play(rig, "!t");
	KUNIT_EXPECT_EQ(test, rig->power.state, GRAM_RESTARTING);
}

/* The first two slices begin a pass and ask the chip. */
static void test_cut_register_takes_a_restart(struct kunit *test)
{
	struct rig *rig = rig_create(test, device_create_for(test));

	play(rig, "ipff!f");
	KUNIT_EXPECT_EQ(test, rig->power.state, GRAM_RESTARTING);
}

static void test_lost_chip_is_restarted(struct kunit *test)
{
	struct rig *rig = rig_create(test, device_create_for(test));

	play(rig, "ip");
	rig->lost = true;
	play(rig, "fffffff");
	KUNIT_EXPECT_EQ(test, rig->power.state, GRAM_RESTARTING);
	KUNIT_EXPECT_TRUE(test, rig->panel.gram.lost);

	rig->lost = false;
	play(rig, "t");
	KUNIT_EXPECT_EQ(test, rig->power.state, GRAM_ON);
	KUNIT_EXPECT_EQ(test, rig->power.restarts, 1);
}

static void test_output_set_during_a_step_follows_it(struct kunit *test)
{
	struct rig *rig = rig_create(test, device_create_for(test));

	play(rig, "ip");
	rig->power.outputs_late = true;
	play(rig, "p");
	KUNIT_EXPECT_STREQ(test, rig->log, "po");
}

static void test_parking_leaves_no_work(struct kunit *test)
{
	static const enum gram_event ways[] = { GRAM_SUSPEND, GRAM_SHUTDOWN, GRAM_REMOVE };
	struct device *dev = device_create_for(test);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ways); i++) {
		struct rig *rig = rig_create(test, dev);

		play(rig, "ip!p");
		gram_power_park(&rig->power, ways[i]);
		KUNIT_EXPECT_FALSE(test, delayed_work_pending(&rig->power.retry));
		KUNIT_EXPECT_FALSE(test, delayed_work_pending(&rig->power.heal.work));
	}
}

static struct kunit_case state_cases[] = {
	KUNIT_CASE_PARAM(test_every_event, row_gen_params),
	KUNIT_CASE(test_three_repairs_and_then_a_restart),
	KUNIT_CASE(test_cut_register_takes_a_restart),
	KUNIT_CASE(test_lost_chip_is_restarted),
	KUNIT_CASE(test_output_set_during_a_step_follows_it),
	KUNIT_CASE(test_parking_leaves_no_work),
	{ }
};

static struct kunit_suite state_suite = {
	.name = "drm-gram-state",
	.test_cases = state_cases,
};

kunit_test_suite(state_suite);
