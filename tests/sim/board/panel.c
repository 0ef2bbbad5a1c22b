// SPDX-License-Identifier: GPL-2.0
/* A simulated chip's device-tree node: its straps, and where its pins lead. */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/irqflags.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/property.h>

#include "board.h"

#define SIM_DEFAULT_UV		3000000
/* Long enough for deferred I/O and a first retry to show that they outlived the shutdown */
#define SIM_SHUTDOWN_WATCH_MS	250

static const struct sim_pin_property {
	const char *name;
	enum sim_pin first;
	unsigned int max;
} sim_pin_properties[] = {
	{ "sim,data-pins", SIM_DATA, SIM_CS - SIM_DATA },
	{ "sim,cs-pins", SIM_CS, SIM_RS - SIM_CS },
	{ "sim,rs-pin", SIM_RS, 1 },
	{ "sim,wr-pin", SIM_STROBE, 1 },
	{ "sim,rd-pin", SIM_READ, 1 },
	{ "sim,e-pin", SIM_STROBE, 1 },
	{ "sim,rw-pin", SIM_READ, 1 },
	{ "sim,sck-pin", SIM_STROBE, 1 },
	{ "sim,mosi-pin", SIM_MOSI, 1 },
	{ "sim,miso-pin", SIM_MISO, 1 },
	{ "sim,reset-pin", SIM_RESET, 1 },
	{ "sim,backlight-pin", SIM_BACKLIGHT, 1 },
};

/* Takes over the reference to @np. */
static int sim_panel_wire(struct sim_panel *panel, struct device_node *np, u32 line, u32 pins)
{
	struct sim_port *port = panel->ports;

	while (port < panel->ports + panel->port_count && port->np != np)
		port++;
	if (line >= SIM_BANK_LINES || port == panel->ports + SIM_PORTS) {
		of_node_put(np);
		return -EINVAL;
	}

	if (port->np)
		of_node_put(np);
	else
		panel->port_count++;
	port->np = np;
	port->lines |= BIT_ULL(line);
	port->pins[line] |= pins;
	return 0;
}

static int sim_panel_read_pins(struct device *dev, struct sim_panel *panel, u32 *wired)
{
	const struct sim_pin_property *property;
	struct of_phandle_args args;
	unsigned int i, n;

	for (i = 0; i < ARRAY_SIZE(sim_pin_properties); i++) {
		property = &sim_pin_properties[i];
		for (n = 0; ; n++) {
			u32 pin = n < property->max ? BIT(property->first + n) : 0;
			int ret = of_parse_phandle_with_fixed_args(dev->of_node, property->name,
								   1, n, &args);

			if (ret == -ENOENT)
				break;
			if (ret || sim_panel_wire(panel, args.np, args.args[0], pin) || !pin)
				return dev_err_probe(dev, -EINVAL,
						     "%s takes up to %u <&provider line>, with lines below %u\n",
						     property->name, property->max, SIM_BANK_LINES);
			*wired |= pin;
		}
	}
	return 0;
}

static int sim_panel_read_supply(struct device *dev, struct sim_panel *panel, const char *name,
				 u32 pins, u32 *uv)
{
	struct device_node *np = of_parse_phandle(dev->of_node, name, 0);

	*uv = SIM_DEFAULT_UV;
	if (!np) {
		panel->rest |= pins;
		return 0;
	}
	of_property_read_u32(np, "regulator-min-microvolt", uv);
	if (sim_panel_wire(panel, np, 0, pins))
		return dev_err_probe(dev, -EINVAL, "%s: over %u providers\n", name, SIM_PORTS);
	return 0;
}

static int sim_panel_read_supplies(struct device *dev, struct sim_panel *panel)
{
	struct sim_chip *chip = &panel->sim.chip;
	bool has_vci = device_property_present(dev, "sim,vci");
	bool tied = !has_vci && !chip->model->vci;
	int ret;

	ret = sim_panel_read_supply(dev, panel, "sim,vcc",
				    BIT(SIM_VCC) | (tied ? BIT(SIM_VCI) : 0), &chip->vcc_uv);
	if (tied)
		chip->vci_uv = chip->vcc_uv;
	if (ret || !has_vci)
		return ret;
	return sim_panel_read_supply(dev, panel, "sim,vci", BIT(SIM_VCI), &chip->vci_uv);
}

static int sim_panel_read(struct device *dev, struct sim_panel *panel)
{
	struct sim_device *sim = &panel->sim;
	struct sim_chip *chip = &sim->chip;
	const char *name = "";
	u32 wired = 0;
	int ret;

	chip->model = device_get_match_data(dev);
	if (!chip->model)
		return dev_err_probe(dev, -ENODEV, "no model has this compatible\n");

	device_property_read_string(dev, "sim,bus", &name);
	ret = match_string(sim_bus_names, ARRAY_SIZE(sim_bus_names), name);
	if (ret < 0)
		return dev_err_probe(dev, ret, "sim,bus is \"%s\", not spi3, spi4, i80 or m68\n",
				     name);
	chip->bus = ret;

	ret = sim_panel_read_pins(dev, panel, &wired) ?: sim_panel_read_supplies(dev, panel);
	if (ret)
		return ret;

	chip->fwnode = dev_fwnode(dev);
	chip->width = sim_is_serial(sim) ? 8 : hweight32(wired & SIM_DATA_PINS);
	chip->selects = hweight32(wired & SIM_CS_PINS) ?: 1;
	device_property_read_u32(dev, "sim,index", &panel->index);
	device_property_read_u32(dev, "sim,id", &chip->id);
	device_property_read_u32(dev, "clock-frequency", &chip->osc_hz);
	sim->no_miso = device_property_present(dev, "sim,no-miso");
	sim->pull_down = device_property_present(dev, "sim,pull-down");
	sim->scramble = device_property_present(dev, "sim,scramble");
	sim->backlight_active_low = device_property_present(dev, "sim,backlight-active-low");
	sim->reset_by_rc = !(wired & BIT(SIM_RESET));

	panel->rest |= BIT(SIM_RESET) | (SIM_CS_PINS & ~BIT(SIM_CS)) | (wired & BIT(SIM_CS));
	if (!sim->pull_down)
		panel->rest |= SIM_DATA_PINS;
	if (chip->bus == SIM_I80)
		panel->rest |= BIT(SIM_STROBE) | BIT(SIM_READ);
	if (sim->backlight_active_low)
		panel->rest |= BIT(SIM_BACKLIGHT);
	return 0;
}

/* The clock's smallest step; the virtual clock makes none while interrupts are off. */
static u32 sim_clock_step(void)
{
	u64 step = U64_MAX, last = sim_now();
	unsigned int i;

	for (i = 0; i < 100; i++) {
		u64 now = sim_now();

		if (now != last)
			step = min(step, now - last);
		last = now;
	}
	return step == U64_MAX ? 0 : step;
}

static void sim_panel_free(void *data)
{
	struct sim_panel *panel = data;

	while (panel->port_count)
		of_node_put(panel->ports[--panel->port_count].np);
	sim_device_fini(&panel->sim);
}

static void sim_panel_disconnect(void *data)
{
	struct sim_panel *panel = data;

	spin_lock_irq(&sim_lock);
	list_del(&panel->node);
	spin_unlock_irq(&sim_lock);
	sim_panel_keep_report(panel, false);
}

static int sim_panel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_panel *panel, *other;
	int ret;

	panel = devm_kzalloc(dev, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;
	platform_set_drvdata(pdev, panel);

	ret = devm_add_action_or_reset(dev, sim_panel_free, panel) ?: sim_panel_read(dev, panel);
	if (ret)
		return ret;
	ret = sim_device_init(&panel->sim);
	if (ret)
		return dev_err_probe(dev, ret, "the model does not take this wiring or glass\n");

	spin_lock_irq(&sim_lock);
	list_for_each_entry(other, &sim_panels, node)
		if (other->index == panel->index)
			ret = -EBUSY;
	if (!ret) {
		panel->sim.slack = sim_clock_step();
		sim_panel_connect(panel);
	}
	spin_unlock_irq(&sim_lock);
	if (ret)
		return dev_err_probe(dev, ret, "another chip has sim,index %u\n", panel->index);

	return devm_add_action_or_reset(dev, sim_panel_disconnect, panel) ?:
	       devm_sim_debugfs_add(dev, panel);
}

/* Chips are older than their panels' devices, so they are shut down after them. */
static void sim_panel_shutdown(struct platform_device *pdev)
{
	struct sim_panel *panel = platform_get_drvdata(pdev);

	spin_lock_irq(&sim_lock);
	panel->sim.shut_down = true;
	spin_unlock_irq(&sim_lock);

	msleep(SIM_SHUTDOWN_WATCH_MS);
	sim_panel_keep_report(panel, true);

	/* A preempted writer may hold the console, and would keep the report from ever showing. */
	console_lock();
	console_unlock();
}

struct platform_driver sim_panel_driver = {
	.driver = { .name = "gram-sim-chip", .of_match_table = sim_model_ids },
	.probe = sim_panel_probe,
	.shutdown = sim_panel_shutdown,
};

/* One node holds all chips and comes first, so that no driver finds a bus with nothing on it. */
static int sim_chips_probe(struct platform_device *pdev)
{
	return devm_of_platform_populate(&pdev->dev);
}

static const struct of_device_id sim_chips_ids[] = {
	{ .compatible = "gram-sim,chips" },
	{}
};
MODULE_DEVICE_TABLE(of, sim_chips_ids);

struct platform_driver sim_chips_driver = {
	.driver = { .name = "gram-sim-chips", .of_match_table = sim_chips_ids },
	.probe = sim_chips_probe,
};
