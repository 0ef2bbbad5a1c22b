// SPDX-License-Identifier: GPL-2.0
/*
 * What a display's node takes from other devices.
 *
 * Each of those gets a device link, so that the display is unbound, suspended and shut
 * down before it, and resumed after it. The driver core infers such links only during
 * the boot, and only with fw_devlink on.
 */

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "../base/gram_compat.h"
#include "../base/gram_panel.h"
#include "gram_props.h"
#include "gram_suppliers.h"

static bool gram_is_within(const struct device *dev, const struct device *other)
{
	while (dev && dev != other)
		dev = dev->parent;
	return dev;
}

/*
 * Link to @supplier, which may be NULL. The link brings the display back with it, unless
 * the chip has outputs: a supplier that needs those could then never be bound again.
 */
void gram_link(struct drm_gram *gram, struct device *supplier)
{
	const u32 flags = to_gram_panel(gram)->levels ? DL_FLAG_AUTOREMOVE_CONSUMER :
							DL_FLAG_AUTOPROBE_CONSUMER;
	struct device_link *link = NULL;
	enum dl_dev_state state;

	if (gram->error || !supplier || gram_is_within(gram->dev, supplier))
		return;

	state = READ_ONCE(supplier->links.status);
	if (state == DL_DEV_NO_DRIVER)
		return;

	/* The driver core warns if a probe fails with a link to one that has not ended. */
	if (state == DL_DEV_DRIVER_BOUND)
		link = device_link_add(gram->dev, supplier, flags);
	if (state == DL_DEV_DRIVER_BOUND && !link)
		dev_info(gram->dev, "cannot link to %s, which may go first\n", dev_name(supplier));
	else if (!link || READ_ONCE(link->status) != DL_STATE_CONSUMER_PROBE)
		gram_fail_probe(gram, -EPROBE_DEFER, "%s is not ready", dev_name(supplier));
}

/* The platform bus comes last, as the cells of a power management chip share its node. */
static struct device *gram_find_device(const struct device_node *node)
{
	struct device *dev = NULL;

	if (IS_REACHABLE(CONFIG_I2C))
		dev = bus_find_device_by_of_node(&i2c_bus_type, node);
	return dev ?: bus_find_device_by_of_node(&spi_bus_type, node) ?:
		      bus_find_device_by_of_node(&platform_bus_type, node);
}

/* Link to the device that @node describes, or of which it describes a part. */
void gram_link_node(struct drm_gram *gram, struct device_node *node)
{
	struct device *supplier = NULL;

	for (of_node_get(node); node && !supplier; node = of_get_next_parent(node))
		supplier = gram_find_device(node);
	of_node_put(node);

	gram_link(gram, supplier);
	put_device(supplier);
}

/* Get the regulator that @property names, to be put; NULL if that is refused. */
struct regulator *gram_get_regulator(struct drm_gram *gram, const char *property)
{
	struct device_node *node = of_parse_phandle(dev_of_node(gram->dev), property, 0);
	struct regulator *supply = ERR_PTR(-EINVAL);
	char name[GRAM_NAME_SIZE];

	/* Without a phandle, the core would hand out any regulator of that name. */
	if (node && !gram->error) {
		strscpy(name, property, strlen(property) - strlen("-supply") + 1);
		/* Before, so that it cannot go once it is held; after, if it has only just come. */
		gram_link_node(gram, node);
		supply = regulator_get_optional(gram->dev, name);
		gram_link_node(gram, node);
	}
	of_node_put(node);
	if (!IS_ERR(supply))
		return supply;

	gram_fail_probe(gram, PTR_ERR(supply), "%s: cannot be used; name a regulator", property);
	return NULL;
}

unsigned int gram_count_gpios(struct drm_gram *gram, const char *name)
{
	return max(gpiod_count(gram->dev, name), 0);
}

/* RS is "dc" to panel-mipi-dbi and its kind. */
const char *gram_rs_name(struct drm_gram *gram)
{
	return gram_count_gpios(gram, "rs") || !device_property_present(gram->dev, "dc-gpios") ?
	       "rs" : "dc";
}

/* Request the first @count lines of "<name>-gpios"; if it is absent, they are NULL. */
void gram_get_gpios(struct drm_gram *gram, const char *name, enum gpiod_flags flags,
		    struct gpio_desc **lines, unsigned int count)
{
	char property[GRAM_NAME_SIZE];
	unsigned int i;

	/* gpiolib falls back on the singular. */
	snprintf(property, sizeof(property), "%s-gpio", name);
	if (device_property_present(gram->dev, property))
		gram_note_name(gram, property);

	/* An empty entry must not pass for a line that is not wired. */
	strlcat(property, "s", sizeof(property));
	if (!gram_has(gram, property) && !gram_count_gpios(gram, name))
		return;

	for (i = 0; i < count && !gram->error; i++) {
		struct gpio_desc *line = devm_gpiod_get_index(gram->dev, name, i, flags);

		if (IS_ERR(line)) {
			gram_fail_probe(gram, PTR_ERR(line),
					"%s: entry %u cannot be used; name a free line of a GPIO chip",
					property, i);
			return;
		}
		lines[i] = line;
		gram_note_polarity(gram, property, gpiod_is_active_low(line));
		gram_link(gram, gram_gpio_provider(line));
	}
}

/* Request the only line of "<name>-gpios"; NULL if it is absent or refused. */
struct gpio_desc *gram_get_gpio(struct drm_gram *gram, const char *name, enum gpiod_flags flags)
{
	unsigned int count = gram_count_gpios(gram, name);
	struct gpio_desc *line = NULL;

	if (count > 1)
		drm_gram_refuse(gram, "%s-gpios: %u lines are not allowed; use 1", name, count);
	gram_get_gpios(gram, name, flags, &line, 1);
	return line;
}
