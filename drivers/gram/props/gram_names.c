// SPDX-License-Identifier: GPL-2.0
/*
 * What a display's node says in vain. The getters note each name that they are
 * asked for; whatever else stands in the node is logged, as the glass may stay
 * blank for it.
 */

#include <linux/bitops.h>
#include <linux/of.h>
#include <linux/string.h>

#include "../bus/gram_bus.h"
#include "gram_names.h"
#include "gram_props.h"
#include "gram_spelling.h"

/* Names that others read. One that ends in a dash or a comma stands for all that start so. */
static const char * const gram_core_names[] = {
	"compatible", "status", "name", "phandle", "linux,phandle", "device_type", "reg",
	"#address-cells", "#size-cells", "pinctrl-", "assigned-clocks", "assigned-clock-",
	"power-domains", "power-domain-names", "dma-coherent", "dma-noncoherent", "iommus",
	"interrupts", "interrupts-extended", "interrupt-parent", "post-init-providers",
	"bootph-", "u-boot,", NULL
};

static const char * const gram_spi_names[] = {
	"spi-max-frequency", "spi-cpha", "spi-cpol", "spi-cs-high", "spi-3wire", "spi-lsb-first",
	"spi-tx-bus-width", "spi-rx-bus-width", "spi-cs-setup-delay-ns", "spi-cs-hold-delay-ns",
	"spi-cs-inactive-delay-ns", "spi-word-delay-ns",
	/* Hosts' settings that lack the prefix of the host's vendor */
	"rx-sample-delay-ns", "controller-data", "pl022,", NULL
};

static const char * const gram_gpio_chip_names[] = {
	"#gpio-cells", "gpio-line-names", "gpio-ranges", "gpio-reserved-ranges", "ngpios", NULL
};

/* The schema of panel-timing asks for most of these, though only four mean anything here. */
static const char * const gram_timing_names[] = {
	"hactive", "vactive", "hback-porch", "vback-porch", "hfront-porch", "vfront-porch",
	"hsync-len", "vsync-len", "clock-frequency", "hsync-active", "vsync-active", "de-active",
	"pixelclk-active", "syncclk-active", "name", "phandle", "linux,phandle", NULL
};

/**
 * struct gram_lookup - the search for one name among those that are read
 * @name: as it stands in the node
 * @known: something reads it
 * @guess: look for @nearest, which takes much longer than to find @known
 * @nearest: the likeliest right name, or NULL
 * @distance: of @nearest
 */
struct gram_lookup {
	const char *name;
	bool known;
	bool guess;
	const char *nearest;
	unsigned int distance;
};

static int gram_name_index(struct gram_names *names, const char *name)
{
	unsigned int i;

	for (i = 0; i < names->count; i++)
		if (!strcmp(names->text[i], name))
			return i;
	if (WARN_ON_ONCE(i == GRAM_MAX_NAMES))
		return -ENOSPC;

	strscpy(names->text[names->count++], name, GRAM_NAME_SIZE);
	return i;
}

void gram_note_name(struct drm_gram *gram, const char *name)
{
	if (gram->names)
		gram_name_index(gram->names, name);
}

void gram_note_default(struct drm_gram *gram, const char *fmt, ...)
{
	va_list args;
	size_t len;

	if (!gram->names)
		return;

	len = strlen(gram->names->defaults);
	va_start(args, fmt);
	vscnprintf(gram->names->defaults + len, GRAM_DEFAULTS_SIZE - len, fmt, args);
	va_end(args);
}

static bool gram_pin_is_active_low(const char *name)
{
	static const char * const pins[] = { "reset-gpios", "cs-gpios", "wr-gpios", "rd-gpios" };

	return match_string(pins, ARRAY_SIZE(pins), name) >= 0;
}

/* Note the flag of a line in the GPIO property @name. */
void gram_note_polarity(struct drm_gram *gram, const char *name, bool active_low)
{
	int index = gram->names ? gram_name_index(gram->names, name) : -ENOENT;

	if (index >= 0 && active_low != gram_pin_is_active_low(name))
		__set_bit(index, gram->names->inverted);
}

static void gram_look_at(struct gram_lookup *lookup, const char *right)
{
	const size_t len = strlen(right);
	unsigned int distance;

	if (right[len - 1] == '-' || right[len - 1] == ',') {
		lookup->known |= !strncmp(lookup->name, right, len);
		return;
	}

	lookup->known |= !strcmp(lookup->name, right);
	distance = lookup->guess ? gram_name_distance(lookup->name, right) : GRAM_UNLIKE;
	if (distance != GRAM_UNLIKE && (!lookup->nearest || distance < lookup->distance)) {
		lookup->nearest = right;
		lookup->distance = distance;
	}
}

static void gram_look_in(struct gram_lookup *lookup, const char * const *list)
{
	for (; *list; list++)
		gram_look_at(lookup, *list);
}

/* Some SPI hosts read settings of their own from their devices' nodes. */
static bool gram_is_for_host(const struct device_node *node, const char *name)
{
	const size_t len = strcspn(name, ",");
	const char *compatible;
	struct property *prop;

	of_property_for_each_string(node->parent, "compatible", prop, compatible)
		if (name[len] && !strncmp(name, compatible, len + 1))
			return true;
	return false;
}

static struct gram_lookup gram_search(struct drm_gram *gram, const struct spi_device *spi,
				      const char *name, bool guess)
{
	struct gram_lookup lookup = { .name = name, .guess = guess };
	bool outputs = false;
	unsigned int i;

	for (i = 0; i < gram->names->count; i++) {
		gram_look_at(&lookup, gram->names->text[i]);
		outputs |= !strcmp(gram->names->text[i], "gpio-controller");
	}

	gram_look_in(&lookup, gram_core_names);
	if (outputs && device_property_present(gram->dev, "gpio-controller"))
		gram_look_in(&lookup, gram_gpio_chip_names);
	if (spi) {
		gram_look_in(&lookup, gram_spi_names);
		lookup.known |= gram_is_for_host(dev_of_node(gram->dev), name);
	}
	return lookup;
}

static struct gram_lookup gram_look_up(struct drm_gram *gram, const struct spi_device *spi,
				       const char *name)
{
	const struct gram_lookup lookup = gram_search(gram, spi, name, false);

	return lookup.known ? lookup : gram_search(gram, spi, name, true);
}

/* What going on without the property @right would do to the chip; NULL if no harm */
static const char *gram_harm(struct drm_gram *gram, const struct drm_gram_chip *chip,
			     const char *right)
{
	const enum drm_gram_interface interface = gram->timing->interface;

	if (!right || device_property_present(gram->dev, right))
		return NULL;

	if (!strcmp(right, "rs-gpios") && gram_find_timing(chip, DRM_GRAM_SPI_4LINE, 0) &&
	    (interface == DRM_GRAM_SPI_START_BYTE || interface == DRM_GRAM_SPI_LENGTH_PREFIX))
		return "the chip would take pixels for instructions";
	if (strstr(right, ",external-lcd-power"))
		return "the chip's booster would fight the board's supply";
	return NULL;
}

static void gram_report(struct drm_gram *gram, const char *place,
			const struct gram_lookup *lookup)
{
	if (lookup->known || gram->error)
		return;

	if (lookup->nearest)
		dev_warn(gram->dev, "%s%s: ignored; did you mean %s?\n", place, lookup->name,
			 lookup->nearest);
	else
		dev_warn(gram->dev, "%s%s: ignored; this chip and wiring have no use for it\n",
			 place, lookup->name);
}

static void gram_check_child(struct drm_gram *gram, const struct spi_device *spi,
			     const struct device_node *child)
{
	struct gram_lookup lookup = gram_look_up(gram, spi, kbasename(child->full_name));
	const struct property *prop;

	if (!of_node_name_eq(child, "panel-timing")) {
		lookup.known |= of_find_property(child, "gpio-hog", NULL) &&
				gram_look_up(gram, spi, "#gpio-cells").known;
		gram_report(gram, "node ", &lookup);
		return;
	}

	for_each_property_of_node(child, prop) {
		lookup = (struct gram_lookup) { .name = prop->name, .guess = true };
		gram_look_in(&lookup, gram_timing_names);
		gram_report(gram, "panel-timing/", &lookup);
	}
}

/* An inverter on the board makes either flag right, so this only warns. */
static void gram_check_polarities(struct drm_gram *gram, const struct spi_device *spi)
{
	static const char * const flags[] = { "GPIO_ACTIVE_HIGH (0)", "GPIO_ACTIVE_LOW (1)" };
	unsigned int i;

	for_each_set_bit(i, gram->names->inverted, GRAM_MAX_NAMES) {
		const char *name = gram->names->text[i];
		const bool low = gram_pin_is_active_low(name);

		dev_warn(gram->dev, "%s: the flag is %s; use %s unless the board inverts the line\n",
			 name, flags[!low], flags[low]);
	}

	if (spi && device_property_present(gram->dev, "spi-cs-high"))
		dev_warn(gram->dev,
			 "spi-cs-high: CS is active low; remove it unless the board inverts the line\n");
}

/* Log what nothing has read. This fails only where going on can harm the chip. */
int gram_check_names(struct drm_gram *gram, const struct drm_gram_chip *chip,
		     const struct spi_device *spi)
{
	const struct device_node *node = dev_of_node(gram->dev);
	const struct property *prop;
	struct device_node *child;

	if (!node)
		return 0;

	for_each_property_of_node(node, prop) {
		const struct gram_lookup lookup = gram_look_up(gram, spi, prop->name);
		const char *harm = lookup.known ? NULL : gram_harm(gram, chip, lookup.nearest);

		if (harm)
			drm_gram_refuse(gram, "%s: not allowed, as %s; use %s", prop->name, harm,
					lookup.nearest);
		gram_report(gram, "", &lookup);
	}
	for_each_available_child_of_node(node, child)
		gram_check_child(gram, spi, child);

	if (!gram->error)
		gram_check_polarities(gram, spi);
	return gram->error;
}
