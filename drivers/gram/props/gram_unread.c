// SPDX-License-Identifier: GPL-2.0
/*
 * What a display's node says in vain. Whatever stands there and no getter has asked
 * for is logged, as the glass may stay blank for it.
 */

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/of.h>
#include <linux/string.h>

#include "../base/gram_panel.h"
#include "gram_props.h"
#include "gram_unread.h"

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

/* What other drivers and the labels on modules call the RS line */
static const char * const gram_rs_names[] = {
	"rs", "dc", "d-c", "dcx", "dcn", "dnc", "a0", "cd", "c-d", "cmd", "command",
	"data-command", "cmd-data", "di", "rs-dc", NULL
};

static const char * const gram_external_names[] = {
	"external-power", "external-supply", "external-vlcd", "external-vout", "external-lcd-", NULL
};

static bool gram_is_listed(const char * const *list, const char *name)
{
	for (; *list; list++) {
		const size_t len = strlen(*list);

		if (!strncmp(name, *list, len) && (!name[len] || strchr("-,", name[len - 1])))
			return true;
	}
	return false;
}

static bool gram_was_asked_for(const struct gram_names *names, const char *name)
{
	unsigned int i;

	for (i = 0; i < names->count; i++)
		if (!strcmp(names->text[i], name))
			return true;
	return false;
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

static bool gram_is_read(struct drm_gram *gram, const struct spi_device *spi, const char *name)
{
	if (gram_was_asked_for(gram->names, name) || gram_is_listed(gram_core_names, name))
		return true;
	if (to_gram_panel(gram)->levels && gram_is_listed(gram_gpio_chip_names, name))
		return true;
	return spi && (gram_is_listed(gram_spi_names, name) ||
		       gram_is_for_host(dev_of_node(gram->dev), name));
}

/* Whether the chip has four serial lines, and is being given three */
static bool gram_lacks_rs(const struct drm_gram *gram)
{
	const enum drm_gram_interface interface = gram->timing->interface;

	return (interface == DRM_GRAM_SPI_START_BYTE || interface == DRM_GRAM_SPI_LENGTH_PREFIX) &&
	       gram_find_timing(gram->chip, DRM_GRAM_SPI_4LINE, 0);
}

/* To go on without two of the properties would harm the chip, so refuse what may mean them. */
static void gram_refuse_harm(struct drm_gram *gram, const struct drm_gram_driver *driver,
			     const char *name)
{
	char plain[GRAM_NAME_SIZE], right[GRAM_NAME_SIZE], *c;

	strscpy(plain, strchr(name, ',') ? strchr(name, ',') + 1 : name, sizeof(plain));
	for (c = plain; *c; c++)
		*c = *c == '_' ? '-' : tolower(*c);

	gram_vendor_name(right, driver, "external-lcd-power");
	if (gram_was_asked_for(gram->names, right) && !device_property_present(gram->dev, right) &&
	    (gram_is_listed(gram_external_names, plain) ||
	     (strstarts(plain, "ex") && strstr(plain, "lcd-power"))))
		drm_gram_refuse(gram,
				"%s: not allowed, as the chip's booster would fight the board's supply; use %s",
				name, right);

	c = strrchr(plain, '-');
	if (!c || (strcmp(c, "-gpios") && strcmp(c, "-gpio")))
		return;
	*c = '\0';
	if (gram_is_listed(gram_rs_names, plain) && gram_lacks_rs(gram))
		drm_gram_refuse(gram,
				"%s: not allowed, as the chip would take pixels for instructions; use rs-gpios",
				name);
}

static void gram_report(struct drm_gram *gram, const char *place, const char *name)
{
	if (!gram->error)
		dev_warn(gram->dev, "%s%s: ignored; this chip and wiring have no use for it\n",
			 place, name);
}

static void gram_check_child(struct drm_gram *gram, const struct spi_device *spi,
			     const struct device_node *child)
{
	const char *name = kbasename(child->full_name);
	const struct property *prop;

	if (of_node_name_eq(child, "panel-timing")) {
		for_each_property_of_node(child, prop)
			if (!gram_is_listed(gram_timing_names, prop->name))
				gram_report(gram, "panel-timing/", prop->name);
	} else if (!gram_is_read(gram, spi, name) &&
		   !(to_gram_panel(gram)->levels && of_find_property(child, "gpio-hog", NULL))) {
		gram_report(gram, "node ", name);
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
int gram_check_unread(struct drm_gram *gram, const struct drm_gram_driver *driver,
		      const struct spi_device *spi)
{
	const struct device_node *node = dev_of_node(gram->dev);
	const struct property *prop;
	struct device_node *child;

	if (!node)
		return 0;

	for_each_property_of_node(node, prop) {
		if (gram_is_read(gram, spi, prop->name))
			continue;
		gram_refuse_harm(gram, driver, prop->name);
		gram_report(gram, "", prop->name);
	}
	for_each_available_child_of_node(node, child)
		gram_check_child(gram, spi, child);

	if (!gram->error)
		gram_check_polarities(gram, spi);
	return gram->error;
}
