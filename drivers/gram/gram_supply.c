// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's supplies and its reset line.
 */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "gram_device.h"
#include "gram_props.h"

static int gram_set_reset(struct gram_device *gdev, bool asserted)
{
	struct gpio_desc *reset = gdev->supplies.reset;
	unsigned long level = asserted;
	int ret;

	/* Only the array call reports errors on every kernel. */
	ret = reset ? gpiod_set_array_value_cansleep(1, &reset, NULL, &level) : 0;
	gdev->gram.error = gdev->gram.error ?: ret;
	return ret;
}

void gram_supplies_off(struct gram_device *gdev)
{
	struct gram_supplies *supplies = &gdev->supplies;

	supplies->running = false;
	while (supplies->count) {
		struct regulator *supply = supplies->regulators[supplies->count - 1];

		/* One that stays on stays counted, and the next try is for it. */
		if (supply && regulator_disable(supply))
			return;
		supplies->count--;
	}
}

/* Switch the supplies on and reset the chip. If one of them fails, say what to log. */
const char *gram_supplies_on(struct gram_device *gdev)
{
	static const char * const tasks[] = { "switch on vcc-supply", "switch on vci-supply" };
	struct gram_supplies *supplies = &gdev->supplies;
	struct drm_gram *gram = &gdev->gram;

	gram_set_reset(gdev, true);
	while (!gram->error && supplies->count < GRAM_NUM_SUPPLIES) {
		struct regulator *supply = supplies->regulators[supplies->count];

		gram->error = supply ? regulator_enable(supply) : 0;
		if (gram->error) {
			const char *task = tasks[supplies->count];

			gram_supplies_off(gdev);
			return task;
		}
		supplies->count++;
	}
	if (gram->error)
		return NULL;

	fsleep(gdev->chip->reset_us);
	gram_set_reset(gdev, false);
	fsleep(gram->ready_us);
	supplies->running = !gram->error;
	return NULL;
}

/* Assert reset and release the supplies, and say whether that has stopped the chip. */
bool gram_supplies_cut(struct gram_device *gdev)
{
	struct regulator *vcc = gdev->supplies.regulators[GRAM_VCC];
	bool stopped = !gram_set_reset(gdev, true) && gdev->supplies.reset;

	gram_supplies_off(gdev);
	return stopped || (vcc && !regulator_is_enabled(vcc));
}

static u32 gram_get_supply(struct gram_device *gdev, enum gram_supply index, const char *property)
{
	char name[GRAM_NAME_SIZE];
	struct device_node *node;
	struct regulator *supply;

	if (!property)
		return 0;

	/* Without a phandle, the core would hand out any regulator of that name. */
	strscpy(name, property, strlen(property) - strlen("-supply") + 1);
	node = of_parse_phandle(dev_of_node(gdev->gram.dev), property, 0);
	supply = node ? devm_regulator_get_optional(gdev->gram.dev, name) : ERR_PTR(-EINVAL);
	of_node_put(node);
	if (IS_ERR(supply)) {
		gram_fail_probe(&gdev->gram, PTR_ERR(supply),
				"%s: cannot be used; name a regulator", property);
		return 0;
	}

	gdev->supplies.regulators[index] = supply;
	return max(regulator_get_voltage(supply), 0);
}

static const char *gram_supply_name(struct drm_gram *gram, const char *property)
{
	return gram_has(gram, property) ? property : NULL;
}

/* Get the supplies and their voltages, and hold the chip in reset. */
int gram_supplies_init(struct gram_device *gdev)
{
	const struct drm_gram_chip *chip = gdev->chip;
	struct drm_gram *gram = &gdev->gram;
	const char *vcc;

	/* As for panel-mipi-dbi, power-supply also feeds the logic unless that has its own. */
	vcc = gram_supply_name(gram, "vcc-supply") ?: gram_supply_name(gram, "io-supply");
	gram->vci_name = gram_supply_name(gram, "vci-supply");
	if (!vcc)
		vcc = gram_supply_name(gram, "power-supply");
	else if (!gram->vci_name)
		gram->vci_name = gram_supply_name(gram, "power-supply");

	gram->vcc_uv = gram_get_supply(gdev, GRAM_VCC, vcc);
	gram->vci_uv = gram_get_supply(gdev, GRAM_VCI, gram->vci_name);
	if (!gdev->supplies.regulators[GRAM_VCI])
		gram->vci_uv = gram->vcc_uv;

	if (gram->vcc_uv && (gram->vcc_uv < chip->min_vcc_uv || gram->vcc_uv > chip->max_vcc_uv))
		drm_gram_refuse(gram, "%s: %u mV is not allowed; use %u to %u mV", vcc,
				gram->vcc_uv / 1000, chip->min_vcc_uv / 1000,
				chip->max_vcc_uv / 1000);

	/* Before the outputs: their consumers' probes would retry a deferred one for ever. */
	gdev->supplies.reset = gram_get_gpio(gram, "reset", GPIOD_OUT_HIGH);
	return gram->error;
}
