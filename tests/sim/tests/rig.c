// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>
#include <linux/seq_file.h>

#include "rig.h"

#define RIG_DEFAULT_UV	3000000
#define RIG_STATE_SIZE	4096

KUNIT_DEFINE_ACTION_WRAPPER(rig_fini, sim_device_fini, struct sim_device *);
KUNIT_DEFINE_ACTION_WRAPPER(rig_remove_node, fwnode_remove_software_node, struct fwnode_handle *);

struct sim_chip *sim_rig_try_create(struct kunit *test, const struct sim_rig *rig)
{
	struct sim_device *sim = kunit_kzalloc(test, sizeof(*sim), GFP_KERNEL);
	struct fwnode_handle *fwnode;
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, sim);
	fwnode = fwnode_create_software_node(rig->properties, NULL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, fwnode);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_remove_node, fwnode), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, rig_fini, sim), 0);

	sim->chip = (struct sim_chip){
		.model = rig->custom ?: sim_model_find(rig->model),
		.fwnode = fwnode,
		.bus = rig->bus,
		.width = rig->width ?: 8,
		.id = rig->id,
		.vcc_uv = rig->vcc_uv ?: RIG_DEFAULT_UV,
		.vci_uv = rig->vci_uv ?: RIG_DEFAULT_UV,
		.osc_hz = rig->osc_hz,
		.selects = rig->selects ?: 1,
		.now = NSEC_PER_SEC,
	};
	KUNIT_ASSERT_NOT_NULL_MSG(test, sim->chip.model, "no model %s", rig->model);

	ret = sim_device_init(sim);
	return ret ? ERR_PTR(ret) : &sim->chip;
}

struct sim_chip *sim_rig_create(struct kunit *test, const struct sim_rig *rig)
{
	struct sim_chip *chip = sim_rig_try_create(test, rig);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, chip);
	return chip;
}

void sim_rig_power_up(struct sim_chip *chip)
{
	struct sim_timing timing = {};

	sim_chip_reset(chip, true);
	sim_chip_power(chip, true);
	chip->vci_on = true;
	chip->model->timing(chip, &timing);
	chip->now += timing.reset;
	sim_chip_reset(chip, false);
}

struct sim_chip *sim_rig_start_small(struct kunit *test, const char *model, struct sim_rig rig)
{
	static const u32 span[] = { 0, 8 };
	struct property_entry properties[4] = {
		PROPERTY_ENTRY_U32_ARRAY("sim,segments", span),
		PROPERTY_ENTRY_U32_ARRAY("sim,commons", span),
	};
	struct sim_chip *chip;

	if (rig.properties)
		properties[2] = *rig.properties;
	rig.properties = properties;
	rig.model = model;
	chip = sim_rig_create(test, &rig);
	sim_rig_power_up(chip);
	return chip;
}

const char *sim_rig_state(struct kunit *test, struct sim_chip *chip, const char *key)
{
	char *line, *text = kunit_kzalloc(test, RIG_STATE_SIZE, GFP_KERNEL);
	struct seq_file m = { .buf = text, .size = RIG_STATE_SIZE - 1 };
	size_t len = strlen(key);

	KUNIT_ASSERT_NOT_NULL(test, text);
	sim_glass_show(to_sim_device(chip), &m);
	while ((line = strsep(&text, "\n")))
		if (!strncmp(line, key, len) && line[len] == ' ')
			return line + len + 1;
	return "";
}

u32 sim_rig_pixel(struct sim_chip *chip, unsigned int x, unsigned int y)
{
	struct sim_device *sim = to_sim_device(chip);
	const u8 *rgb = sim->lit + (y * sim->glass.segments.count + x) * 3;

	sim_glass_render(sim, sim->lit);
	return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

bool sim_rig_broke(struct sim_chip *chip, const char *rule)
{
	char pattern[64];

	snprintf(pattern, sizeof(pattern), " %s: ", rule);
	return strstr(sim_rig_log(chip), pattern);
}

MODULE_DESCRIPTION("KUnit tests of the simulated LCD controllers");
MODULE_LICENSE("GPL");
