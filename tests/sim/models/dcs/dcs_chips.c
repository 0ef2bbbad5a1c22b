// SPDX-License-Identifier: GPL-2.0
/*
 * The table of the simulated MIPI DCS chips, and their straps. The datasheets are those of the
 * ST7789V (1.4), ST7735S (1.1), ST7796S (1.0), ILI9341 (1.11) and ILI9486L (0.06). The ILI9488
 * is assumed to be an ILI9486L with another code and shorter write cycles.
 */

#define pr_fmt(fmt) "gram-sim: " fmt

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/string.h>

#include "dcs.h"

#define RESET_NS		10000
#define RS_NS			10
#define ST7789VW_HZ		62500000
#define MAX_DUMMY_CLOCKS	32

#define FORMATS_16_18	(BIT(DCS_16_BIT) | BIT(DCS_18_BIT))
#define FORMATS_12_18	(BIT(DCS_12_BIT) | FORMATS_16_18)
#define FORMATS_3_18	(BIT(DCS_3_BIT) | BIT(DCS_18_BIT))
#define ILI948X_TRAITS	(HAS_CONTINUE | HAS_BRIGHTNESS | RESET_LOSES_RAM | WHOLE_COMMANDS | \
			 RAM_AWAKE)

/* Sections 9.2.1, 9.2.10 and 9.2.28. The RAM's axes are as the reset value of C0h leaves them. */
static const struct dcs_field st7789_fields[] = {
	{ 0xb0, 0, 0x13, 0x00, DCS_UNMODELLED }, { 0xb0, 1, 0x0b, 0x00, DCS_UNMODELLED },
	{ 0xc0, 0, 0x40, 0x00, DCS_MY }, { 0xc0, 0, 0x20, 0x20, DCS_BGR },
	{ 0xc0, 0, 0x10, 0x00, DCS_INVERT }, { 0xc0, 0, 0x08, 0x08, DCS_MX },
	{ 0xc0, 0, 0x02, 0x00, DCS_MV }, { 0xc0, 0, 0x01, 0x00, DCS_GATES },
	{ 0xe4, 0, 0x3f, 0x27, DCS_LINES }, { 0xe4, 1, 0x3f, 0x00, DCS_UNMODELLED },
	{ 0xe4, 2, 0x04, 0x00, DCS_UNMODELLED }, { 0xe4, 2, 0x01, 0x00, DCS_GATES },
	{}
};

/* ILI9341 8.3.7 and 8.3.28 */
static const struct dcs_field ili9341_fields[] = {
	{ 0xb6, 1, 0x80, 0x80, DCS_INVERT }, { 0xb6, 1, 0x40, 0x00, DCS_GATES },
	{ 0xb6, 1, 0x20, 0x00, DCS_SOURCES }, { 0xb6, 1, 0x10, 0x00, DCS_UNMODELLED },
	{ 0xb6, 2, 0x3f, 0x27, DCS_LINES },
	{ 0xf6, 0, 0x80, 0x00, DCS_MY }, { 0xf6, 0, 0x40, 0x00, DCS_MX },
	{ 0xf6, 0, 0x20, 0x00, DCS_MV }, { 0xf6, 0, 0x08, 0x00, DCS_BGR },
	{ 0xf6, 1, 0x03, 0x00, DCS_UNMODELLED }, { 0xf6, 2, 0x2e, 0x00, DCS_UNMODELLED },
	{}
};

/* B6h of the ILI9486L (8.2.56) and of the ST7796S */
static const struct dcs_field hvga_fields[] = {
	{ 0xb6, 0, 0x30, 0x00, DCS_UNMODELLED }, { 0xb6, 1, 0x40, 0x00, DCS_GATES },
	{ 0xb6, 1, 0x20, 0x00, DCS_SOURCES }, { 0xb6, 1, 0x10, 0x00, DCS_UNMODELLED },
	{ 0xb6, 2, 0x3f, 0x3b, DCS_LINES },
	{}
};

/* The timings are from ST7789V and ST7796S 7.4, ST7735S 8, ILI9341 18.3 and ILI9486L 17.3. */
static const struct dcs_type dcs_types[] = {
	{
		.model = &sim_st7789, .columns = 240, .rows = 320, .id = 0x858552,
		.traits = HAS_CONTINUE | HAS_GAMSET | HAS_BRIGHTNESS | CONTINUE_BUG | READS_18_BIT,
		.serial_formats = FORMATS_12_18 | BIT(DCS_24_BIT),
		.parallel_formats = FORMATS_12_18 | BIT(DCS_24_BIT),
		.spi3 = { 66, 15, 15, 15, 15, 10, 10 }, .spi4 = { 66, 15, 15, 15, 15, 10, 10 },
		.i80 = { 66, 15, 15, 0, 10, 10, 10 },
		.fields = st7789_fields,
	}, {
		.model = &sim_st7735, .columns = 132, .rows = 162, .id = 0x7c89f0,
		.traits = HAS_GAMSET | HAS_RGBSET | HAS_GM_PINS | SLOW_WAITS | READS_18_BIT |
			  SCROLLS_WHOLE,
		.serial_formats = FORMATS_12_18, .parallel_formats = FORMATS_12_18,
		.spi3 = { 66, 15, 15, 15, 15, 10, 10 }, .spi4 = { 66, 15, 15, 45, 45, 10, 10 },
		.i80 = { 66, 15, 15, 0, 10, 10, 10 },
	}, {
		.model = &sim_st7796, .columns = 320, .rows = 480,
		.id4 = 0x7796, .read_index = 0xfb,
		.traits = HAS_CONTINUE | HAS_BRIGHTNESS | HAS_LOCK,
		.serial_formats = FORMATS_16_18, .parallel_formats = FORMATS_16_18,
		.spi3 = { 66, 15, 15, 15, 15, 10, 10 }, .spi4 = { 66, 15, 15, 15, 15, 10, 10 },
		.i80 = { 66, 15, 15, 0, 10, 10, 10 },
		.fields = hvga_fields,
	}, {
		.model = &sim_ili9341, .columns = 240, .rows = 320,
		.id4 = 0x9341, .read_index = 0xd9, .ram_dummy_clocks = 8,
		.traits = HAS_CONTINUE | HAS_GAMSET | HAS_RGBSET | HAS_BRIGHTNESS | WRAPS |
			  CONTINUE_AWAKE | SCROLLS_WHOLE,
		.serial_formats = FORMATS_16_18, .parallel_formats = FORMATS_16_18,
		.spi3 = { 100, 40, 40, 60, 65, 30, 30 }, .spi4 = { 100, 40, 40, 40, 40, 30, 30 },
		.i80 = { 66, 15, 15, 0, 0, 10, 10 },
		.fields = ili9341_fields,
	}, {
		.model = &sim_ili9486, .columns = 320, .rows = 480,
		.id4 = 0x9486, .read_index = 0xfb, .traits = ILI948X_TRAITS,
		.serial_formats = FORMATS_3_18, .parallel_formats = FORMATS_16_18,
		.spi3 = { 66, 15, 15, 60, 65, 10, 10 }, .spi4 = { 66, 15, 15, 15, 15, 10, 10 },
		.i80 = { 50, 15, 15, 0, 0, 10, 10 },
		.fields = hvga_fields,
	}, {
		.model = &sim_ili9488, .columns = 320, .rows = 480,
		.id4 = 0x9488, .read_index = 0xfb, .traits = ILI948X_TRAITS,
		.serial_formats = FORMATS_3_18, .parallel_formats = FORMATS_16_18,
		.spi3 = { 66, 15, 15, 60, 65, 10, 10 }, .spi4 = { 50, 15, 15, 15, 15, 10, 10 },
		.i80 = { 40, 15, 15, 0, 0, 10, 10 },
		.fields = hvga_fields,
	},
};

static const struct sim_cycle_timing serial_read = { 150, 60, 60, 60, 65, 50 };
static const struct sim_cycle_timing parallel_read = { 160, 45, 90, 0, 0, 40 };
/* Assumed, for 74HC logic at 3.3 V */
static const struct sim_cycle_timing shift_register_write = { 50, 20, 20, 15, 15, 10, 10 };

static int refuse(const struct dcs *s, const char *why)
{
	pr_err("%s: %s\n", s->chip->model->name, why);
	return -EINVAL;
}

/* A clock that works proves its period and its half periods, and nothing of CS or of reads. */
static void allow_clock(struct sim_cycle_timing *write, u32 hz)
{
	u32 period = NSEC_PER_SEC / hz;

	write->cycle = min(write->cycle, period);
	write->active = min(write->active, period / 2);
	write->idle = min(write->idle, period / 2);
	write->data_setup = min(write->data_setup, period / 2);
	write->data_hold = min(write->data_hold, period / 2);
}

static int read_serial_timing(struct dcs *s)
{
	const struct fwnode_handle *fwnode = s->chip->fwnode;
	struct sim_timing *t = &s->timing;
	const char *variant;
	u32 hz;

	t->write = s->chip->bus == SIM_SPI3 ? s->type->spi3 : s->type->spi4;
	if (s->shift_register)
		t->write = shift_register_write;
	t->read = serial_read;
	t->cs_idle = 40;
	if (s->chip->cs_tied) {
		t->write.addr_setup = RS_NS;
		t->write.addr_hold = RS_NS;
	}

	if (!fwnode_property_read_string(fwnode, "sim,variant", &variant)) {
		if (s->type->model != &sim_st7789 || strcmp(variant, "st7789vw"))
			return refuse(s, "the only sim,variant is the st7789's st7789vw");
		allow_clock(&t->write, ST7789VW_HZ);
	}

	s->pixel_timing = t->write;
	if (!fwnode_property_read_u32(fwnode, "sim,proven-sck-hz", &hz)) {
		if (!hz)
			return refuse(s, "sim,proven-sck-hz is 0");
		allow_clock(&s->pixel_timing, hz);
	}

	s->ram_dummy_clocks = s->type->ram_dummy_clocks;
	if (!fwnode_property_read_u32(fwnode, "sim,ram-dummy-clocks", &s->ram_dummy_clocks) &&
	    (!s->ram_dummy_clocks || s->ram_dummy_clocks > MAX_DUMMY_CLOCKS))
		return refuse(s, "sim,ram-dummy-clocks is not 1 to 32");
	return 0;
}

static int read_bus(struct dcs *s)
{
	const struct sim_chip *chip = s->chip;

	s->timing.reset = RESET_NS;
	s->shift_register = fwnode_property_present(chip->fwnode, "sim,shift-register");
	if (s->shift_register && chip->bus != SIM_SPI4)
		return refuse(s, "sim,shift-register needs the bus spi4");
	if (chip->bus == SIM_SPI3 || chip->bus == SIM_SPI4)
		return read_serial_timing(s);

	if (chip->bus != SIM_I80 || (chip->width != 8 && chip->width != 16))
		return refuse(s, "the parallel bus is i80, with 8 or 16 bits");
	if (fwnode_property_present(chip->fwnode, "sim,proven-sck-hz"))
		return refuse(s, "sim,proven-sck-hz needs a serial bus");
	s->timing.write = s->type->i80;
	s->timing.read = parallel_read;
	s->timing.read.addr_hold = s->type->i80.addr_hold;
	return 0;
}

/* ST7735S 9.9 */
static int read_size(struct dcs *s)
{
	u32 gm;

	s->columns = s->type->columns;
	s->rows = s->type->rows;
	if (fwnode_property_read_u32(s->chip->fwnode, "sim,gm", &gm))
		return 0;
	if (!dcs_has(s, HAS_GM_PINS) || gm == 2 || gm > 3)
		return refuse(s, "sim,gm is 0, 1 or 3, and only the st7735 has it");
	if (gm) {
		s->columns = gm == 1 ? 132 : 128;
		s->rows = gm == 1 ? 132 : 160;
	}
	return 0;
}

static int dcs_init(struct sim_chip *chip)
{
	struct dcs *s = chip->state;
	int ret;

	s->chip = chip;
	s->type = dcs_types;
	while (s->type->model != chip->model)
		s->type++;
	ret = read_size(s) ?: read_bus(s);
	if (ret)
		return ret;

	chip->segments = s->columns;
	chip->commons = s->rows;
	chip->reset_wait_ns = DCS_LONG_NS;
	dcs_power(chip, false);
	return 0;
}

#define DCS_MODEL(chip_name) {			\
	.name = chip_name,			\
	.state_size = sizeof(struct dcs),	\
	.init = dcs_init,			\
	.power = dcs_power,			\
	.reset = dcs_reset,			\
	.scramble = dcs_scramble,		\
	.upset = dcs_upset,			\
	.timing = dcs_timing,			\
	.select = dcs_select,			\
	.serial = dcs_serial,			\
	.clock = dcs_clock,			\
	.write = dcs_write,			\
	.read = dcs_read,			\
	.dot = dcs_dot,				\
	.look = dcs_look,			\
	.show = dcs_show,			\
}

const struct sim_model sim_st7789 = DCS_MODEL("st7789");
const struct sim_model sim_st7735 = DCS_MODEL("st7735");
const struct sim_model sim_st7796 = DCS_MODEL("st7796");
const struct sim_model sim_ili9341 = DCS_MODEL("ili9341");
const struct sim_model sim_ili9486 = DCS_MODEL("ili9486");
const struct sim_model sim_ili9488 = DCS_MODEL("ili9488");
