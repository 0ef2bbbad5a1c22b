// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's supplies and its reset line.
 *
 * Where Vci drives the glass, it is on only while there is a picture. If it cannot
 * be seen to go off, the chip keeps Vcc and stays out of reset, so that it scans.
 */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "../gram_device.h"
#include "../props/gram_props.h"

/* Assumed: the capacitors of an LCD supply take this long to drain. */
#define GRAM_DISCHARGE_MS	50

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

/* The supply that has this place in the order of switching on */
static enum gram_supply gram_nth(const struct gram_device *gdev, unsigned int place)
{
	return gdev->chip->vci_first ? GRAM_NUM_SUPPLIES - 1 - place : place;
}

/* Keep only the first @count supplies. */
static void gram_lower(struct gram_device *gdev, unsigned int count)
{
	struct gram_supplies *supplies = &gdev->supplies;

	while (supplies->count > count) {
		const enum gram_supply index = gram_nth(gdev, supplies->count - 1);
		struct regulator *supply = supplies->regulators[index];

		/* One that stays on stays counted, and the next try is for it. */
		if (supply && regulator_disable(supply))
			return;
		supplies->count--;
	}
}

/* Have the first @count supplies on. If one of them fails, say what to log. */
static const char *gram_raise(struct gram_device *gdev, unsigned int count)
{
	static const char * const tasks[] = { "switch on vcc-supply", "switch on vci-supply" };
	struct gram_supplies *supplies = &gdev->supplies;
	struct drm_gram *gram = &gdev->gram;

	while (!gram->error && supplies->count < count) {
		const enum gram_supply index = gram_nth(gdev, supplies->count);
		struct regulator *supply = supplies->regulators[index];

		gram->error = supply ? regulator_enable(supply) : 0;
		if (gram->error) {
			gram_supplies_off(gdev);
			return tasks[index];
		}
		supplies->count++;
	}
	return NULL;
}

/* Whether Vci drives the glass and is on, for all that is known */
bool gram_drive_is_on(struct gram_device *gdev)
{
	struct regulator *vci = gdev->supplies.regulators[GRAM_VCI];

	return gdev->chip->vci_drives_glass && (!vci || regulator_is_enabled(vci));
}

/* Switch on a Vci that drives the glass. If that fails, say what to log. */
const char *gram_drive_on(struct gram_device *gdev)
{
	const char *task = gram_raise(gdev, GRAM_NUM_SUPPLIES);

	gdev->gram.lcd_live |= gram_drive_is_on(gdev);
	return task;
}

/* Release a Vci that drives the glass, and find out whether that has stopped it. */
void gram_drive_off(struct gram_device *gdev)
{
	struct gram_supplies *supplies = &gdev->supplies;
	const bool held = supplies->count > GRAM_VCI;

	if (!gdev->chip->vci_drives_glass)
		return;

	gram_lower(gdev, GRAM_VCI);
	gdev->gram.lcd_live = supplies->stays_on || gram_drive_is_on(gdev);
	if (held && !gdev->gram.lcd_live)
		msleep(GRAM_DISCHARGE_MS);

	/* Another user may bring it back at any time, so it is not trusted again. */
	if (gdev->gram.lcd_live && supplies->count <= GRAM_VCI && !supplies->stays_on) {
		supplies->stays_on = true;
		dev_warn(gdev->gram.dev,
			 "the LCD supply cannot be switched off, so the chip scans even when blank; the glass gets DC whenever RESET is low or Vcc is off; give it a vci-supply with a switch of its own\n");
	}
}

/* Let go of every supply, whatever that does to the glass. */
void gram_supplies_release(struct gram_device *gdev)
{
	gdev->supplies.running = false;
	gram_lower(gdev, 0);
}

/* Let go of the supplies, but for Vcc under a live LCD supply, or a Vci that must outlast Vcc. */
void gram_supplies_off(struct gram_device *gdev)
{
	struct regulator *vcc = gdev->supplies.regulators[GRAM_VCC];

	gdev->supplies.running = false;
	if (gdev->chip->vci_first) {
		gram_lower(gdev, 1);
		if (!vcc || regulator_is_enabled(vcc))
			return;
	}

	gram_drive_off(gdev);
	if (!gdev->gram.lcd_live)
		gram_supplies_release(gdev);
}

/* Switch the supplies on and reset the chip. If one of them fails, say what to log. */
const char *gram_supplies_on(struct gram_device *gdev)
{
	/* An LCD supply that firmware has left on must be claimed before it can be released. */
	const bool all = !gdev->chip->vci_drives_glass || gram_drive_is_on(gdev);
	struct drm_gram *gram = &gdev->gram;
	const char *task;

	gram_set_reset(gdev, true);
	task = gram_raise(gdev, all ? GRAM_NUM_SUPPLIES : GRAM_VCI);
	if (!gram->error) {
		fsleep(gdev->chip->reset_us);
		gram_set_reset(gdev, false);
		fsleep(gram->ready_us);
	}
	if (gram->error && gram_drive_is_on(gdev))
		gram_set_reset(gdev, false);

	gdev->supplies.running = !gram->error;
	return task;
}

/* Assert reset and release the supplies, and say whether that has stopped the chip. */
bool gram_supplies_cut(struct gram_device *gdev)
{
	struct regulator *vcc = gdev->supplies.regulators[GRAM_VCC];
	bool stopped;

	/* Under a live LCD supply, a chip that is left alone does the least harm. */
	gram_drive_off(gdev);
	stopped = !gram_set_reset(gdev, !gdev->gram.lcd_live) && gdev->supplies.reset;
	gram_supplies_off(gdev);
	return !gdev->gram.lcd_live && (stopped || (vcc && !regulator_is_enabled(vcc)));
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

/* Get the supplies and their voltages, and hold the chip in reset if that is safe. */
int gram_supplies_init(struct gram_device *gdev)
{
	const struct drm_gram_chip *chip = gdev->chip;
	struct drm_gram *gram = &gdev->gram;
	enum gpiod_flags reset = chip->vci_drives_glass ? GPIOD_OUT_LOW : GPIOD_OUT_HIGH;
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
	gdev->supplies.reset = gram_get_gpio(gram, "reset", reset);
	return gram->error;
}
