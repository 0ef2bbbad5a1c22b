// SPDX-License-Identifier: GPL-2.0

#include <linux/kernel.h>
#include <linux/string.h>

#include "script.h"

struct script_run {
	struct kunit *test;
	struct sim_chip *chip;
	sim_framing_fn *framing;
	const char *name, *word;
};

static void script_expect(struct script_run *run, int got, int want)
{
	KUNIT_EXPECT_EQ_MSG(run->test, got, want, "%s: %s", run->name, run->word);
}

void sim_script_next_period(struct sim_chip *chip)
{
	sim_chip_select(chip, 0);
	sim_chip_select(chip, 1);
}

struct sim_chip *sim_script_start(struct kunit *test, const char *model, struct sim_rig rig)
{
	struct sim_chip *chip;

	rig.model = model;
	chip = sim_rig_create(test, &rig);
	sim_rig_power_up(chip);
	sim_chip_select(chip, 1);
	return chip;
}

static void script_cycle(struct sim_chip *chip, bool rs, u8 word)
{
	if (chip->bus < SIM_I80)
		chip->model->serial(chip, rs, word);
	else
		chip->model->write(chip, rs, word);
}

static void script_send(struct script_run *run, bool rs, u8 byte, unsigned int count)
{
	struct sim_chip *chip = run->chip;

	if (chip->bus == SIM_SPI3) {
		run->framing(chip, rs, byte, count);
		return;
	}
	while (count--) {
		if (chip->width == 4)
			script_cycle(chip, rs, byte >> 4);
		script_cycle(chip, rs, chip->width == 4 ? byte & 15 : byte);
	}
}

static int script_receive(struct script_run *run, bool rs)
{
	struct sim_chip *chip = run->chip;
	int byte;

	if (chip->bus < SIM_I80) {
		byte = chip->model->serial_out(chip);
		script_expect(run, chip->model->serial(chip, rs, 0), byte);
		return byte;
	}
	byte = chip->model->read(chip, rs);
	return chip->width == 4 ? byte << 4 | chip->model->read(chip, rs) : byte;
}

static bool script_event(struct sim_chip *chip, const char *event)
{
	if (!strcmp(event, "cs"))
		sim_script_next_period(chip);
	else if (!strcmp(event, "reset"))
		sim_rig_power_up(chip);
	else if (!strcmp(event, "off") || !strcmp(event, "on"))
		sim_chip_power(chip, !strcmp(event, "on"));
	else if (!strcmp(event, "no-vci"))
		chip->vci_on = false;
	else if (!strcmp(event, "scramble"))
		chip->model->scramble(chip);
	else if (!strcmp(event, "judge"))
		sim_change_end(to_sim_device(chip));
	else if (!strcmp(event, "glitch"))
		to_sim_device(chip)->stats.glitches++;
	else if (!strcmp(event, "healed"))
		sim_change_restart(to_sim_device(chip));
	else if (!strcmp(event, "stuck"))
		chip->stuck_busy = true;
	else if (!strcmp(event, "wrong-id"))
		chip->wrong_id = true;
	else
		return false;
	return true;
}

/* Returns false for a word that is not in the language. */
static bool script_word(struct script_run *run, const char *word)
{
	struct sim_chip *chip = run->chip;
	const char *colon = strchr(word, ':');
	bool rs = word[1] == '=';
	unsigned int a, b = 1, c;

	if (colon) {
		char key[32];

		strscpy(key, word, min_t(size_t, colon - word + 1, sizeof(key)));
		KUNIT_EXPECT_STREQ_MSG(run->test, sim_rig_state(run->test, chip, key), colon + 1,
				       "%s: %s", run->name, word);
	} else if (word[0] == '.') {
		return script_event(chip, word + 1);
	} else if (word[0] == '<') {
		int byte = script_receive(run, rs);

		if (!kstrtouint(word + 1 + rs, 16, &a))
			script_expect(run, byte, a);
	} else if (word[0] == '~' && !kstrtouint(word + 1 + rs, 16, &a)) {
		script_cycle(chip, rs, a);
	} else if (word[0] == '^' && !kstrtouint(word + 1, 10, &a)) {
		chip->model->upset(chip, a);
	} else if (word[0] == '%') {
		b = sim_rig_changes(chip);
		if (!kstrtouint(word + 1, 10, &a))
			script_expect(run, b, a);
	} else if (word[0] == '+' && !kstrtouint(word + 1, 10, &a)) {
		chip->now += (u64)a * NSEC_PER_USEC;
	} else if (sscanf(word, "@%u,%u=%u", &a, &b, &c) == 3) {
		script_expect(run, chip->model->dot(chip, a, b).level[0], c);
	} else if (sscanf(word, "=%x*%u", &a, &b) >= 1) {
		script_send(run, true, a, b);
	} else if (!kstrtouint(word, 16, &a)) {
		script_send(run, false, a, 1);
	} else {
		return false;
	}
	return true;
}

static void script_expect_clean(struct script_run *run)
{
	KUNIT_EXPECT_STREQ_MSG(run->test, sim_rig_log(run->chip), "", "%s: after %s", run->name,
			       run->word);
	sim_rig_clear(run->chip);
}

void sim_script_run(struct kunit *test, struct sim_chip *chip, sim_framing_fn *framing,
		    const struct sim_script *script)
{
	struct script_run run = { test, chip, framing, script->name, "power-up" };
	char *rest, *word;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(script->lines) && script->lines[i]; i++) {
		size_t size = strlen(script->lines[i]) + 1;

		rest = kunit_kmalloc(test, size, GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, rest);
		memcpy(rest, script->lines[i], size);

		while ((word = strsep(&rest, " "))) {
			if (word[0] == '!') {
				SIM_EXPECT_RULE(test, chip, word + 1);
			} else if (word[0]) {
				script_expect_clean(&run);
				run.word = word;
				KUNIT_ASSERT_TRUE_MSG(test, script_word(&run, word), "%s?", word);
			}
		}
	}
	script_expect_clean(&run);
}
