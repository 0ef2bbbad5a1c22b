// SPDX-License-Identifier: GPL-2.0
/* A regulator and a backlight. Each provides one line, and can fail to switch on. */

#include <linux/backlight.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

struct sim_supply {
	struct sim_bank bank;
	struct regulator_desc desc;
	u32 uv;
};

static int sim_switch(struct sim_bank *bank, bool on)
{
	u64 level = on;

	return sim_bank_call(bank, SIM_OUTPUT, 1, &level, on);
}

static int sim_supply_enable(struct regulator_dev *rdev)
{
	return sim_switch(rdev_get_drvdata(rdev), true);
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	return sim_switch(rdev_get_drvdata(rdev), false);
}

static int sim_supply_is_enabled(struct regulator_dev *rdev)
{
	const struct sim_bank *bank = rdev_get_drvdata(rdev);

	return bank->levels;
}

static int sim_supply_get_voltage(struct regulator_dev *rdev)
{
	return container_of(rdev->desc, struct sim_supply, desc)->uv;
}

static const struct regulator_ops sim_supply_ops = {
	.get_voltage = sim_supply_get_voltage,
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static int sim_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_supply *supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	u32 max_uv = 0;

	if (!supply)
		return -ENOMEM;
	supply->desc = (struct regulator_desc){
		.name = dev_name(dev),
		.type = REGULATOR_VOLTAGE,
		.owner = THIS_MODULE,
		.ops = &sim_supply_ops,
	};

	device_property_read_u32(dev, "regulator-min-microvolt", &supply->uv);
	device_property_read_u32(dev, "regulator-max-microvolt", &max_uv);
	if (!supply->uv || supply->uv != max_uv)
		return dev_err_probe(dev, -EINVAL,
				     "regulator-min-microvolt and -max-microvolt must be equal\n");
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &supply->desc);
	if (!config.init_data)
		return -ENOMEM;
	config.driver_data = &supply->bank;

	return devm_sim_bank_add(dev, &supply->bank) ?:
	       PTR_ERR_OR_ZERO(devm_regulator_register(dev, &supply->desc, &config));
}

static const struct of_device_id sim_supply_ids[] = {
	{ .compatible = "gram-sim,supply" },
	{}
};

struct platform_driver sim_supply_driver = {
	.driver = { .name = "gram-sim-supply", .of_match_table = sim_supply_ids },
	.probe = sim_supply_probe,
};

static int sim_light_update(struct backlight_device *light)
{
	return sim_switch(bl_get_data(light), backlight_get_brightness(light));
}

static const struct backlight_ops sim_light_ops = {
	.update_status = sim_light_update,
};

static int sim_light_probe(struct platform_device *pdev)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = 1,
		.brightness = 1,
		.state = BL_CORE_FBBLANK,
	};
	struct device *dev = &pdev->dev;
	struct sim_bank *bank = devm_kzalloc(dev, sizeof(*bank), GFP_KERNEL);

	if (!bank)
		return -ENOMEM;
	return devm_sim_bank_add(dev, bank) ?:
	       PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, dev_name(dev), dev, bank,
							      &sim_light_ops, &props));
}

static const struct of_device_id sim_light_ids[] = {
	{ .compatible = "gram-sim,light" },
	{}
};

struct platform_driver sim_light_driver = {
	.driver = { .name = "gram-sim-light", .of_match_table = sim_light_ids },
	.probe = sim_light_probe,
};
