/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A chip on the bench, for KUnit. A test calls the model's operations itself,
 * so bus timing is not checked, and lets time pass by adding to chip->now:
 *
 *	chip = sim_rig_create(test, &(struct sim_rig){ "nju6680", SIM_SPI4 });
 *	sim_rig_power_up(chip);
 *	SIM_EXPECT_CLEAN(test, chip);
 *	chip->model->serial(chip, false, 0xff);
 *	SIM_EXPECT_RULE(test, chip, "reserved-instruction");
 *
 * sim_chip_power(), sim_chip_reset() and sim_chip_select() move single pins.
 */
#ifndef GRAM_SIM_RIG_H
#define GRAM_SIM_RIG_H

#include <kunit/test.h>
#include <linux/property.h>
#include <linux/time64.h>

#include "device.h"

struct sim_rig {
	const char *model;
	enum sim_bus bus;
	unsigned int width;	/* 0: 8 bits */
	unsigned int id;
	u32 vcc_uv, vci_uv;	/* 0: 3.0 V */
	u32 osc_hz;
	unsigned int selects;	/* 0: one chip select */
	const struct property_entry *properties;	/* the glass's and the model's own */
	const struct sim_model *custom;			/* in place of @model */
};

/* A rig's properties, in place; PROPERTY_ENTRY_U32() and its like are not constants there. */
#define WIRED(...)	.properties = (const struct property_entry[]){ __VA_ARGS__, {} }
#define FLAG(key)	{ .name = key, .is_inline = true }
#define PROP(key, ...) { .name = key, .type = DEV_PROP_U32, \
	.length = sizeof((u32[]){ __VA_ARGS__ }), .pointer = (const u32[]){ __VA_ARGS__ } }
#define TEXT(key, text) { .name = key, .type = DEV_PROP_STRING, \
	.length = sizeof(char *), .pointer = (const char *[]){ text } }

/* An unpowered chip that lasts until the test ends; the first returns init()'s error. */
struct sim_chip *sim_rig_try_create(struct kunit *test, const struct sim_rig *rig);
struct sim_chip *sim_rig_create(struct kunit *test, const struct sim_rig *rig);

/* Both supplies and a reset of the shortest legal width; returns as RESET rises. */
void sim_rig_power_up(struct sim_chip *chip);

/*
 * A chip just out of reset, with at most one property. Its glass is only the first
 * 8 x 8 dots, since a model has it rendered whenever the view changes.
 */
struct sim_chip *sim_rig_start_small(struct kunit *test, const char *model, struct sim_rig rig);

/* What the model's show() prints for @key, or "" */
const char *sim_rig_state(struct kunit *test, struct sim_chip *chip, const char *key);

/* What a viewer sees at @x, @y, as 0xRRGGBB */
u32 sim_rig_pixel(struct sim_chip *chip, unsigned int x, unsigned int y);

/* How often what a viewer sees has changed since the last call */
static inline unsigned int sim_rig_changes(struct sim_chip *chip)
{
	unsigned int changes = chip->changes;

	chip->changes = 0;
	return changes;
}

bool sim_rig_broke(struct sim_chip *chip, const char *rule);

static inline const char *sim_rig_log(struct sim_chip *chip)
{
	return to_sim_device(chip)->log.text;
}

static inline void sim_rig_clear(struct sim_chip *chip)
{
	sim_log_clear(&to_sim_device(chip)->log);
}

/* Both empty the log after they have looked at it. */
#define SIM_EXPECT_RULE(test, chip, rule) do {						\
	struct sim_chip *__chip = (chip);						\
	const char *__rule = (rule);							\
											\
	KUNIT_EXPECT_TRUE_MSG(test, sim_rig_broke(__chip, __rule), "no %s in:\n%s",	\
			      __rule, sim_rig_log(__chip));				\
	sim_rig_clear(__chip);								\
} while (0)

#define SIM_EXPECT_CLEAN(test, chip) do {						\
	struct sim_chip *__chip = (chip);						\
											\
	KUNIT_EXPECT_STREQ(test, sim_rig_log(__chip), "");				\
	sim_rig_clear(__chip);								\
} while (0)

#endif
