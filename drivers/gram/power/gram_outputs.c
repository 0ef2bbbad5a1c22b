// SPDX-License-Identifier: GPL-2.0
/*
 * A controller's general-purpose outputs as a GPIO chip
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/driver.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "../gram_device.h"

struct gram_outputs {
	struct gpio_chip chip;
	struct gram_device *gdev;
	unsigned long *levels;
};

static int gram_outputs_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int gram_outputs_get(struct gpio_chip *chip, unsigned int line)
{
	struct gram_outputs *outputs = gpiochip_get_data(chip);

	return test_bit(line, outputs->levels);
}

static int gram_outputs_drive(struct gpio_chip *chip, unsigned int line, int value)
{
	struct gram_outputs *outputs = gpiochip_get_data(chip);

	assign_bit(line, outputs->levels, value);
	gram_update_outputs(outputs->gdev);

	return 0;
}

static GRAM_GPIO_SET_TYPE gram_outputs_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (GRAM_GPIO_SET_TYPE)gram_outputs_drive(chip, line, value);
}

static void gram_outputs_release_backlight(void *backlight)
{
	device_release_driver(backlight);
	put_device(backlight);
}

/*
 * Where the backlight hangs on one of the panel's own outputs, each needs the
 * other, so the driver core links neither. Unless the backlight is bound and
 * released with the outputs, it keeps a dead line when the panel is bound again.
 */
static int gram_outputs_attach_backlight(struct gram_device *gdev)
{
	struct device_node *provider = of_parse_phandle(gdev->backlight.node, "gpios", 0);
	struct platform_device *backlight = NULL;
	struct device *dev = gdev->gram.dev;

	if (provider && provider == dev->of_node)
		backlight = of_find_device_by_node(gdev->backlight.node);
	of_node_put(provider);
	if (!backlight)
		return 0;

	if (device_attach(&backlight->dev) <= 0)
		dev_dbg(dev, "the backlight will bind later\n");

	return devm_add_action_or_reset(dev, gram_outputs_release_backlight, &backlight->dev);
}

/**
 * drm_gram_add_outputs() - offer the chip's outputs as GPIO lines
 * @gram: the display
 * @levels: a bit for each line, which &drm_gram_funcs.set_outputs sends
 * @count: how many lines there are
 *
 * Call this last in &drm_gram_funcs.setup. It does nothing unless the node is
 * a gpio-controller. So that the outputs keep their levels, blanking then neither
 * resets the chip nor releases its supplies.
 *
 * Return: 0 or a negative error code.
 */
int drm_gram_add_outputs(struct drm_gram *gram, unsigned long *levels, unsigned int count)
{
	struct gram_outputs *outputs;
	int ret;

	if (!drm_gram_get_bool(gram, "gpio-controller") || gram->error)
		return 0;

	outputs = devm_kzalloc(gram->dev, sizeof(*outputs), GFP_KERNEL);
	if (!outputs)
		return -ENOMEM;

	outputs->gdev = to_gram_device(gram);
	outputs->gdev->power.has_outputs = true;
	outputs->levels = levels;
	outputs->chip.label = dev_name(gram->dev);
	outputs->chip.parent = gram->dev;
	outputs->chip.base = -1;
	outputs->chip.ngpio = count;
	outputs->chip.can_sleep = true;
	outputs->chip.get_direction = gram_outputs_get_direction;
	outputs->chip.direction_output = gram_outputs_drive;
	outputs->chip.get = gram_outputs_get;
	outputs->chip.set = gram_outputs_set;

	ret = devm_gpiochip_add_data(gram->dev, &outputs->chip, outputs);
	if (ret)
		return dev_err_probe(gram->dev, ret, "cannot register the outputs\n");

	return gram_outputs_attach_backlight(outputs->gdev);
}
EXPORT_SYMBOL_GPL(drm_gram_add_outputs);
