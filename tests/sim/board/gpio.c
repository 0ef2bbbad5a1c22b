// SPDX-License-Identifier: GPL-2.0
/* A GPIO chip of 64 lines: infinitely fast, slow, a line at a time, or an expander that sleeps. */

#include <linux/bitmap.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "board.h"
#include "compat.h"

struct sim_gpio {
	struct gpio_chip chip;
	struct sim_bank bank;
	u32 call_ns, latency_ns;
	struct device_node *spi_node;
};

/* An expander on an SPI bus needs that bus for every call. */
static void sim_gpio_use_spi(struct sim_gpio *gpio)
{
	struct device *dev = bus_find_device_by_of_node(&spi_bus_type, gpio->spi_node);

	if (dev)
		spi_w8r8(to_spi_device(dev), 0);
	put_device(dev);
}

static int sim_gpio_call(struct gpio_chip *chip, enum sim_op op, u64 lines, u64 *levels)
{
	struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);

	if (gpio->spi_node)
		sim_gpio_use_spi(gpio);
	if (gpio->latency_ns)
		sim_sleep_until(sim_now() + gpio->latency_ns);
	if (gpio->call_ns)
		ndelay(gpio->call_ns);
	return sim_bank_call(&gpio->bank, op, lines, levels,
			     op != SIM_SET || SIM_GPIO_SET_CAN_FAIL);
}

static u64 sim_gpio_lines(const unsigned long *bitmap)
{
	u64 lines;

	bitmap_to_arr64(&lines, bitmap, SIM_BANK_LINES);
	return lines;
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);

	return gpio->bank.outputs & BIT_ULL(line) ? GPIO_LINE_DIRECTION_OUT :
						    GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return sim_gpio_call(chip, SIM_INPUT, BIT_ULL(line), NULL);
}

static int sim_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	u64 levels = value ? U64_MAX : 0;

	return sim_gpio_call(chip, SIM_OUTPUT, BIT_ULL(line), &levels);
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	u64 levels;

	return sim_gpio_call(chip, SIM_GET, BIT_ULL(line), &levels) ?: levels >> line & 1;
}

static int sim_gpio_get_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	u64 lines = sim_gpio_lines(mask), levels;
	int ret = sim_gpio_call(chip, SIM_GET, lines, &levels);

	if (!ret)
		bitmap_from_u64(bits, (sim_gpio_lines(bits) & ~lines) | (levels & lines));
	return ret;
}

static SIM_GPIO_SET_TYPE sim_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	u64 levels = value ? U64_MAX : 0;

	return (SIM_GPIO_SET_TYPE)sim_gpio_call(chip, SIM_SET, BIT_ULL(line), &levels);
}

static SIM_GPIO_SET_TYPE sim_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
					       unsigned long *bits)
{
	u64 levels = sim_gpio_lines(bits);

	return (SIM_GPIO_SET_TYPE)sim_gpio_call(chip, SIM_SET, sim_gpio_lines(mask), &levels);
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_gpio *gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);

	if (!gpio)
		return -ENOMEM;
	device_property_read_u32(dev, "sim,call-ns", &gpio->call_ns);
	device_property_read_u32(dev, "sim,latency-ns", &gpio->latency_ns);
	/* Only ever compared, so it needs no reference. */
	gpio->spi_node = of_parse_phandle(dev->of_node, "sim,spi-device", 0);
	of_node_put(gpio->spi_node);

	gpio->chip = (struct gpio_chip){
		.label = dev_name(dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = SIM_BANK_LINES,
		.can_sleep = gpio->latency_ns || gpio->spi_node,
		.get_direction = sim_gpio_get_direction,
		.direction_input = sim_gpio_direction_input,
		.direction_output = sim_gpio_direction_output,
		.get = sim_gpio_get,
		.get_multiple = sim_gpio_get_multiple,
		.SIM_GPIO_SETTER(set) = sim_gpio_set,
		.SIM_GPIO_SETTER(set_multiple) = sim_gpio_set_multiple,
	};
	/* gpiolib then makes a call for each line, in the order of their numbers. */
	if (!device_property_read_u32(dev, "sim,line-ns", &gpio->call_ns)) {
		gpio->chip.get_multiple = NULL;
		gpio->chip.SIM_GPIO_SETTER(set_multiple) = NULL;
	}
	return devm_sim_bank_add(dev, &gpio->bank) ?:
	       devm_gpiochip_add_data(dev, &gpio->chip, NULL);
}

static const struct of_device_id sim_gpio_ids[] = {
	{ .compatible = "gram-sim,gpio" },
	{}
};

struct platform_driver sim_gpio_driver = {
	.driver = { .name = "gram-sim-gpio", .of_match_table = sim_gpio_ids },
	.probe = sim_gpio_probe,
};
