// SPDX-License-Identifier: GPL-2.0
/*
 * A controller's general-purpose outputs as a GPIO chip
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/driver.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "../base/gram_compat.h"
#include "gram_outputs.h"
#include "gram_state.h"

static int gram_outputs_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int gram_outputs_get(struct gpio_chip *chip, unsigned int line)
{
	const struct gram_power *power = gpiochip_get_data(chip);

	return test_bit(line, power->seq.panel->levels);
}

/* Whoever calls this may hold a regulator's lock or a backlight's; see &struct gram_power. */
static int gram_outputs_drive(struct gpio_chip *chip, unsigned int line, int value)
{
	struct gram_power *power = gpiochip_get_data(chip);

	guard(mutex)(&power->seq.panel->lock);

	if (gram_outputs_get(chip, line) == !!value)
		return 0;

	assign_bit(line, power->seq.panel->levels, value);
	if (power->seq.supplies.switching)
		power->outputs_late = true;
	else
		gram_power_step(power, GRAM_OUTPUTS);
	return 0;
}

static GRAM_GPIO_SET_TYPE gram_outputs_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (GRAM_GPIO_SET_TYPE)gram_outputs_drive(chip, line, value);
}

/* Looked up anew, as an overlay may bring the backlight's device after the panel's. */
static void gram_outputs_release_backlight(void *node)
{
	struct platform_device *backlight = of_find_device_by_node(node);

	if (backlight)
		device_release_driver(&backlight->dev);
	platform_device_put(backlight);
}

/*
 * Where the backlight hangs on one of the panel's own outputs, each needs the
 * other, so the driver core links neither. Unless the backlight is bound and
 * released with the outputs, it keeps a dead line when the panel is bound again.
 */
static int gram_outputs_attach_backlight(struct gram_backlight *light)
{
	struct device_node *provider = gram_backlight_gpio_node(light);
	const bool own = provider && provider == light->dev->of_node;
	struct platform_device *backlight;

	of_node_put(provider);
	if (!own)
		return 0;

	backlight = of_find_device_by_node(light->node);
	if (!backlight || device_attach(&backlight->dev) <= 0)
		dev_dbg(light->dev, "the backlight will bind later\n");
	platform_device_put(backlight);
	gram_backlight_set(light, false);

	return devm_add_action_or_reset(light->dev, gram_outputs_release_backlight, light->node);
}

/* Register the GPIO chip, if the controller has asked for one. */
int gram_outputs_publish(struct gram_power *power)
{
	const struct gram_panel *panel = power->seq.panel;
	struct device *dev = panel->gram.dev;
	struct gpio_chip *chip;
	int ret;

	if (!panel->levels)
		return 0;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->base = -1;
	chip->ngpio = panel->num_outputs;
	chip->can_sleep = true;
	chip->get_direction = gram_outputs_get_direction;
	chip->direction_output = gram_outputs_drive;
	chip->get = gram_outputs_get;
	chip->set = gram_outputs_set;

	ret = devm_gpiochip_add_data(dev, chip, power);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the outputs\n");

	return gram_outputs_attach_backlight(&power->backlight);
}

/**
 * drm_gram_add_outputs() - offer the chip's outputs as GPIO lines
 * @gram: the display
 * @levels: a bit for each line, which &drm_gram_funcs.set_outputs sends
 * @count: how many lines there are
 *
 * Call this in &drm_gram_funcs.setup. It does nothing unless the node is a
 * gpio-controller. The lines appear once the chip has been identified. So that they
 * keep their levels, blanking then neither resets the chip nor releases its supplies.
 *
 * Return: 0 or a negative error code.
 */
int drm_gram_add_outputs(struct drm_gram *gram, unsigned long *levels, unsigned int count)
{
	if (drm_gram_get_bool(gram, "gpio-controller")) {
		to_gram_panel(gram)->levels = levels;
		to_gram_panel(gram)->num_outputs = count;
	}
	return 0;
}
EXPORT_SYMBOL_GPL(drm_gram_add_outputs);
