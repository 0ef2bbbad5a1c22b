// SPDX-License-Identifier: GPL-2.0
/*
 * The chip's supplies and its reset line.
 *
 * Where Vci drives the glass, it is on only while there is a picture. If it cannot
 * be seen to go off, the chip keeps Vcc and stays out of reset, so that it scans.
 */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "../base/gram_panel.h"
#include "../props/gram_props.h"
#include "../props/gram_suppliers.h"
#include "gram_supply.h"

/* Assumed: the capacitors of an LCD supply take this long to drain. */
#define GRAM_DISCHARGE_MS	50

/*
 * A regulator may be switched by one of the chip's own outputs, and then takes the
 * panel's lock inside its own and its parent's. So that lock must not be held here.
 */
static int gram_call(struct gram_supplies *supplies, int (*call)(struct regulator *regulator),
		     struct regulator *regulator)
{
	struct gram_panel *panel = to_gram_panel(supplies->gram);
	int ret;

	supplies->switching = true;
	mutex_unlock(&panel->lock);
	ret = call(regulator);
	mutex_lock(&panel->lock);
	supplies->switching = false;
	return ret;
}

static bool gram_is_on(struct gram_supplies *supplies, enum gram_supply index)
{
	struct regulator *supply = supplies->regulators[index];

	return !supply || gram_call(supplies, regulator_is_enabled, supply);
}

static int gram_set_reset(struct gram_supplies *supplies, bool asserted)
{
	struct gpio_desc *reset = supplies->reset;
	unsigned long level = asserted;
	int ret;

	/* Only the array call reports errors on every kernel. */
	ret = reset ? gpiod_set_array_value_cansleep(1, &reset, NULL, &level) : 0;
	supplies->gram->error = supplies->gram->error ?: ret;
	return ret;
}

/* The supply that has this place in the order of switching on */
static enum gram_supply gram_nth(const struct gram_supplies *supplies, unsigned int place)
{
	return supplies->gram->chip->vci_first ? GRAM_NUM_SUPPLIES - 1 - place : place;
}

/* Keep only the first @count supplies. */
static void gram_lower(struct gram_supplies *supplies, unsigned int count)
{
	while (supplies->count > count) {
		const enum gram_supply index = gram_nth(supplies, supplies->count - 1);
		struct regulator *supply = supplies->regulators[index];

		/* One that stays on stays counted, and the next try is for it. */
		if (supply && gram_call(supplies, regulator_disable, supply))
			return;
		supplies->count--;
	}
}

/* Have the first @count supplies on. If one of them fails, say what to log. */
static const char *gram_raise(struct gram_supplies *supplies, unsigned int count)
{
	static const char * const tasks[] = { "switch on vcc-supply", "switch on vci-supply" };
	struct drm_gram *gram = supplies->gram;

	while (!gram->error && supplies->count < count) {
		const enum gram_supply index = gram_nth(supplies, supplies->count);
		struct regulator *supply = supplies->regulators[index];

		gram->error = supply ? gram_call(supplies, regulator_enable, supply) : 0;
		if (gram->error) {
			gram_supplies_off(supplies);
			return tasks[index];
		}
		supplies->count++;
	}
	return NULL;
}

/* Whether Vci drives the glass and is on, for all that is known */
bool gram_drive_is_on(struct gram_supplies *supplies)
{
	return supplies->gram->chip->vci_drives_glass && gram_is_on(supplies, GRAM_VCI);
}

/* Switch on a Vci that drives the glass. If that fails, say what to log. */
const char *gram_drive_on(struct gram_supplies *supplies)
{
	const char *task = gram_raise(supplies, GRAM_NUM_SUPPLIES);

	supplies->gram->lcd_live |= gram_drive_is_on(supplies);
	return task;
}

/* Release a Vci that drives the glass, and find out whether that has stopped it. */
void gram_drive_off(struct gram_supplies *supplies)
{
	const bool held = supplies->count > GRAM_VCI;

	if (!supplies->gram->chip->vci_drives_glass)
		return;

	gram_lower(supplies, GRAM_VCI);
	supplies->gram->lcd_live = supplies->stays_on || gram_drive_is_on(supplies);
	if (held && !supplies->gram->lcd_live)
		msleep(GRAM_DISCHARGE_MS);

	/* Another user may bring it back at any time, so it is not trusted again. */
	if (supplies->gram->lcd_live && supplies->count <= GRAM_VCI && !supplies->stays_on) {
		supplies->stays_on = true;
		dev_warn(supplies->gram->dev,
			 "the LCD supply cannot be switched off, so the chip scans even when blank; the glass gets DC whenever RESET is low or Vcc is off; give it a vci-supply with a switch of its own\n");
	}
}

/* Let go of every supply, whatever that does to the glass. */
void gram_supplies_release(struct gram_supplies *supplies)
{
	supplies->running = false;
	gram_lower(supplies, 0);
}

/* Let go of the supplies, but for Vcc under a live LCD supply, or a Vci that must outlast Vcc. */
void gram_supplies_off(struct gram_supplies *supplies)
{
	supplies->running = false;
	if (supplies->gram->chip->vci_first) {
		gram_lower(supplies, 1);
		if (gram_is_on(supplies, GRAM_VCC))
			return;
	}

	gram_drive_off(supplies);
	if (!supplies->gram->lcd_live)
		gram_supplies_release(supplies);
}

/* Switch the supplies on and reset the chip. If one of them fails, say what to log. */
const char *gram_supplies_on(struct gram_supplies *supplies)
{
	struct drm_gram *gram = supplies->gram;
	/* An LCD supply that firmware has left on must be claimed before it can be released. */
	const bool all = !gram->chip->vci_drives_glass || gram_drive_is_on(supplies);
	const char *task;

	gram_set_reset(supplies, true);
	task = gram_raise(supplies, all ? GRAM_NUM_SUPPLIES : GRAM_VCI);
	if (!gram->error) {
		fsleep(gram->chip->reset_us);
		gram_set_reset(supplies, false);
		fsleep(gram->ready_us);
	}
	if (gram->error && gram_drive_is_on(supplies))
		gram_set_reset(supplies, false);

	supplies->running = !gram->error;
	return task;
}

/* Assert reset and release the supplies, and say whether that has stopped the chip. */
bool gram_supplies_cut(struct gram_supplies *supplies)
{
	bool stopped;

	/* Under a live LCD supply, a chip that is left alone does the least harm. */
	gram_drive_off(supplies);
	stopped = !gram_set_reset(supplies, !supplies->gram->lcd_live) && supplies->reset;
	gram_supplies_off(supplies);
	return !supplies->gram->lcd_live && (stopped || !gram_is_on(supplies, GRAM_VCC));
}

static u32 gram_get_supply(struct gram_supplies *supplies, enum gram_supply index,
			   const char *property)
{
	struct regulator *supply = property ? gram_get_regulator(supplies->gram, property) : NULL;

	supplies->regulators[index] = supply;
	return supply ? max(regulator_get_voltage(supply), 0) : 0;
}

static void gram_put_supplies(void *data)
{
	struct gram_supplies *supplies = data;
	unsigned int i;

	for (i = 0; i < GRAM_NUM_SUPPLIES && !supplies->left_on; i++)
		regulator_put(supplies->regulators[i]);
}

static const char *gram_supply_name(struct drm_gram *gram, const char *property)
{
	return gram_has(gram, property) ? property : NULL;
}

/* Get the supplies and their voltages, and hold the chip in reset if that is safe. */
int gram_supplies_init(struct gram_supplies *supplies, struct drm_gram *gram)
{
	const struct drm_gram_chip *chip = gram->chip;
	enum gpiod_flags reset = chip->vci_drives_glass ? GPIOD_OUT_LOW : GPIOD_OUT_HIGH;
	const char *vcc;

	supplies->gram = gram;
	if (devm_add_action(gram->dev, gram_put_supplies, supplies))
		return -ENOMEM;

	/* As for panel-mipi-dbi, power-supply also feeds the logic unless that has its own. */
	vcc = gram_supply_name(gram, "vcc-supply") ?: gram_supply_name(gram, "io-supply");
	gram->vci_name = gram_supply_name(gram, "vci-supply");
	if (!vcc)
		vcc = gram_supply_name(gram, "power-supply");
	else if (!gram->vci_name)
		gram->vci_name = gram_supply_name(gram, "power-supply");

	gram->vcc_uv = gram_get_supply(supplies, GRAM_VCC, vcc);
	gram->vci_uv = gram_get_supply(supplies, GRAM_VCI, gram->vci_name);
	if (!supplies->regulators[GRAM_VCI])
		gram->vci_uv = gram->vcc_uv;

	if (gram->vcc_uv && (gram->vcc_uv < chip->min_vcc_uv || gram->vcc_uv > chip->max_vcc_uv))
		drm_gram_refuse(gram, "%s: %u mV is not allowed; use %u to %u mV", vcc,
				gram->vcc_uv / 1000, chip->min_vcc_uv / 1000,
				chip->max_vcc_uv / 1000);

	supplies->reset = gram_get_gpio(gram, "reset", reset);
	return gram->error;
}
