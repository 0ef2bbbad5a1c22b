// SPDX-License-Identifier: GPL-2.0
/* The glass: which of a chip's outputs a viewer sees, where, and in which colour. */

#define pr_fmt(fmt) "gram-sim: " fmt

#include <linux/export.h>
#include <linux/printk.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "device.h"

static int sim_span_read(const struct fwnode_handle *fwnode, const char *name,
			 const char *reversed, u32 outputs, struct sim_span *span)
{
	u32 cells[2] = { 0, outputs };

	if (fwnode_property_present(fwnode, name) &&
	    fwnode_property_read_u32_array(fwnode, name, cells, 2)) {
		pr_err("%s needs two cells, the first output and the count\n", name);
		return -EINVAL;
	}
	if (!cells[1] || cells[0] >= outputs || cells[1] > outputs - cells[0]) {
		pr_err("%s = <%u %u> is not within the chip's %u outputs\n",
		       name, cells[0], cells[1], outputs);
		return -EINVAL;
	}

	span->first = cells[0];
	span->count = cells[1];
	span->reversed = fwnode_property_present(fwnode, reversed);
	return 0;
}

int sim_glass_bond(struct sim_device *sim)
{
	const struct fwnode_handle *fwnode = sim->chip.fwnode;
	struct sim_glass *glass = &sim->glass;
	int ret;

	ret = sim_span_read(fwnode, "sim,segments", "sim,segments-reversed",
			    sim->chip.segments, &glass->segments) ?:
	      sim_span_read(fwnode, "sim,commons", "sim,commons-reversed",
			    sim->chip.commons, &glass->commons);
	if (ret)
		return ret;
	glass->bgr = fwnode_property_present(fwnode, "sim,bgr");
	glass->negative = fwnode_property_present(fwnode, "sim,negative");

	sim->lit = kvzalloc(sim_glass_size(glass), GFP_KERNEL);
	return sim->lit ? 0 : -ENOMEM;
}

static unsigned int sim_span_output(struct sim_span span, unsigned int i)
{
	return span.first + (span.reversed ? span.count - 1 - i : i);
}

/* Look at every dot, and log the first that shows noise. @rgb may be NULL. */
void sim_glass_render(struct sim_device *sim, u8 *rgb)
{
	const struct sim_glass glass = sim->glass;
	const u8 invert = glass.negative ? 0xff : 0;
	struct sim_chip *chip = &sim->chip;
	typeof(chip->model->dot) look = chip->model->dot;
	unsigned int x, y;

	for (y = 0; y < glass.commons.count; y++) {
		unsigned int common = sim_span_output(glass.commons, y);

		for (x = 0; x < glass.segments.count; x++) {
			struct sim_dot dot = look(chip, sim_span_output(glass.segments, x), common);

			if (unlikely(dot.noise) && !sim->noise_seen) {
				sim->noise_seen = true;
				sim_violation(chip, "noise-shown",
					      "the dot at %u,%u shows RAM that was never written",
					      x, y);
			}
			if (!rgb)
				continue;
			*rgb++ = (glass.bgr ? dot.level[2] : dot.level[0]) ^ invert;
			*rgb++ = dot.level[1] ^ invert;
			*rgb++ = (glass.bgr ? dot.level[0] : dot.level[2]) ^ invert;
		}
	}
}
EXPORT_SYMBOL_GPL(sim_glass_render);

/* The model's settings, and what only the glass's wiring can tell */
void sim_glass_show(const struct sim_device *sim, struct seq_file *m)
{
	const struct sim_chip *chip = &sim->chip;
	const struct sim_span commons = sim->glass.commons;
	unsigned int y, lines = 0;

	for (y = 0; y < commons.count; y++)
		lines += chip->model->dot(chip, sim->glass.segments.first, commons.first + y).ram;
	chip->model->show(chip, m);
	seq_printf(m, "driven_lines %u\n", lines);
}
EXPORT_SYMBOL_GPL(sim_glass_show);

void sim_view_changed(struct sim_chip *chip)
{
	struct sim_device *sim = to_sim_device(chip);

	sim->noise_seen = false;
	sim_glass_render(sim, NULL);
}
EXPORT_SYMBOL_GPL(sim_view_changed);
