// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Hitachi HD66108 monochrome LCD controller
 *
 * Each of the pins X0-X164 has a column of the RAM. A pin that drives a row of
 * the glass is fed from its column too: its one set bit says during which line
 * it is selected. With 65 row outputs from the right side (figure 16):
 *
 *	      X0        X99 X100     X164
 *	Y0   |   picture   | 0 0 ... 0 1 |
 *	Y64  |             | 1 0 ... 0 0 |
 *
 * Several chips appear to the helper as one RAM, each below the one before.
 */

#include <linux/iopoll.h>
#include <linux/module.h>

#include "hd66108.h"

/* Lines of row data in a step of hd66108_restore(): 0.5 ms at the slowest clock */
#define HD66108_STEP		13U

/* Select the @n-th chip, counting from the master, and return whether there is one. */
static bool hd66108_select(struct drm_gram *gram, unsigned int n)
{
	struct hd66108 *lcd = gram->priv;

	lcd->chip = (lcd->master + n) % gram->num_chips;
	drm_gram_select(gram, lcd->chip);
	return n < gram->num_chips;
}

static bool hd66108_polls(struct drm_gram *gram)
{
	const struct hd66108 *lcd = gram->priv;

	return gram->can_read && !lcd->silent;
}

/* The status repeats the address register; anything else is not the chip's answer. */
static bool hd66108_is_busy(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	u8 status;

	if (!drm_gram_read(gram, false, &status, 1))
		return false;

	lcd->silent = (status & ~HD66108_AR_BUSY) != lcd->ar[lcd->chip];
	return !lcd->silent && status & HD66108_AR_BUSY;
}

/* Wait out a busy time of at most @half_clocks (section 3.1 (2)). */
static void hd66108_wait_ready(struct drm_gram *gram, unsigned int half_clocks)
{
	struct hd66108 *lcd = gram->priv;
	const unsigned int ns = DIV_ROUND_UP(half_clocks * lcd->clock_ns, 2);
	bool busy;

	if (lcd->clock_known || !hd66108_polls(gram))
		drm_gram_wait(gram, ns);
	if (!hd66108_polls(gram))
		return;

	if (hd66108_is_busy(gram)) {
		if (read_poll_timeout(hd66108_is_busy, busy, !busy, 0, HD66108_TIMEOUT_US, false,
				      gram)) {
			gram->error = gram->error ?: -ETIMEDOUT;
		} else if (lcd->clock_known && !lcd->silent && !gram->error) {
			dev_warn(gram->dev, "the chip is slower than clock-frequency says\n");
			lcd->clock_known = false;
			lcd->clock_ns = HD66108_SLOWEST_NS;
		}
	}
	if (lcd->silent)
		drm_gram_wait(gram, ns);
}

static void hd66108_set_ar(struct drm_gram *gram, u8 reg)
{
	struct hd66108 *lcd = gram->priv;

	if (lcd->ar[lcd->chip] != (lcd->disp | reg))
		drm_gram_command(gram, lcd->disp | reg);
	lcd->ar[lcd->chip] = lcd->disp | reg;
}

static void hd66108_set(struct drm_gram *gram, u8 reg, u8 value)
{
	struct hd66108 *lcd = gram->priv;
	s16 *cached = &lcd->regs[lcd->chip][reg];

	if (*cached == value)
		return;

	*cached = value;
	hd66108_set_ar(gram, reg);
	drm_gram_write(gram, true, &value, 1);
	if (reg == HD66108_XAR || reg == HD66108_YAR)
		hd66108_wait_ready(gram, 3);
}

static void hd66108_set_fcr(struct drm_gram *gram, u8 flags)
{
	struct hd66108 *lcd = gram->priv;

	hd66108_set(gram, HD66108_FCR, flags | (lcd->settings[HD66108_FCR] & HD66108_FCR_DUTY) |
		    FIELD_PREP(HD66108_FCR_ROS, hd66108_ros(lcd, lcd->chip)));
}

/* The bits at X address @x of the selected chip that feed row outputs */
static u8 hd66108_row_mask(const struct hd66108 *lcd, unsigned int x)
{
	const struct hd66108_outputs *out = &hd66108_outputs[hd66108_ros(lcd, lcd->chip)];
	int columns = out->first_column + out->columns - 8 * x;

	if (8 * x < out->first_column)
		return 0xff;
	return out->columns == HD66108_PINS ? 0 : 0xff >> clamp(columns, 0, 8);
}

static u8 hd66108_row_data(const struct hd66108 *lcd, unsigned int x, unsigned int y)
{
	if (y < lcd->first_line || y >= lcd->first_line + lcd->num_lines)
		return 0;
	return lcd->row_pins[y] / 8 == x ? 0x80 >> lcd->row_pins[y] % 8 : 0;
}

/*
 * Write the picture and, without PON in @flags, the row data. A byte that they share
 * carries both, so that it is right whatever the protection does there.
 */
static void hd66108_write_run(struct drm_gram *gram, unsigned int x, unsigned int y,
			      unsigned int len, u8 flags)
{
	const struct drm_gram_cycle *cycle = &gram->timing->write;
	struct hd66108 *lcd = gram->priv;
	s16 *regs = lcd->regs[lcd->chip];
	unsigned int i;

	hd66108_set_fcr(gram, flags);
	hd66108_set(gram, HD66108_XAR, x);
	hd66108_set(gram, HD66108_YAR, y);
	hd66108_set_ar(gram, HD66108_DRAM);

	for (i = 0; i < len && !gram->error; i++) {
		u8 mask = hd66108_row_mask(lcd, x);
		u8 byte = hd66108_row_data(lcd, x, y) & mask;

		byte |= *drm_gram_pixels(gram, x, lcd->chip * HD66108_LINES + y) & ~mask;
		drm_gram_write(gram, true, &byte, 1);

		/*
		 * A timed write overlaps the busy time, with 8 clocks between rising edges
		 * of WR (assumed); a poll cannot. The first byte's poll checks the clock.
		 */
		if (hd66108_polls(gram) && (!i || !lcd->clock_known))
			hd66108_wait_ready(gram, 16);
		else
			drm_gram_wait(gram, 8 * lcd->clock_ns - (i < len - 1 ? cycle->period : 0));

		if (flags & HD66108_FCR_INC)
			regs[HD66108_XAR] = ++x;
		else
			regs[HD66108_YAR] = ++y;
	}

	/* Programming restriction (1): the address moves half a clock later. */
	drm_gram_wait(gram, DIV_ROUND_UP(lcd->clock_ns, 2));
}

static void hd66108_write(struct drm_gram *gram, const struct drm_rect *region)
{
	unsigned int width = drm_rect_width(region), height = drm_rect_height(region);
	struct hd66108 *lcd = gram->priv;
	u8 inc = width > 1 ? HD66108_FCR_INC : 0;

	lcd->chip = region->y1 / HD66108_LINES;
	drm_gram_select(gram, lcd->chip);
	/* Either direction does for a single byte. */
	if (width == height)
		inc = lcd->regs[lcd->chip][HD66108_FCR] & HD66108_FCR_INC;

	hd66108_write_run(gram, region->x1, region->y1 % HD66108_LINES, width * height,
			  inc | HD66108_FCR_PON);
}

static void hd66108_resync(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;

	memset(lcd->ar, 0xff, sizeof(lcd->ar));
	memset(lcd->regs, 0xff, sizeof(lcd->regs));
	/* A write that was cut short may still be in progress: 8.5 clocks. */
	drm_gram_wait(gram, 9 * HD66108_SLOWEST_NS);
}

/* Section 9 (7): the master is the first to leave standby and the last to enter it. */
static void hd66108_leave_standby(struct drm_gram *gram)
{
	unsigned int n;

	for (n = 0; hd66108_select(gram, n); n++) {
		drm_gram_command(gram, 0);
		drm_gram_wait(gram, HD66108_START_US * NSEC_PER_USEC);
	}
}

static void hd66108_set_display(struct drm_gram *gram, u8 disp)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int n;

	lcd->disp = disp;
	for (n = 0; hd66108_select(gram, n); n++)
		hd66108_set_ar(gram, HD66108_DRAM);
}

static void hd66108_display_on(struct drm_gram *gram)
{
	hd66108_set_display(gram, HD66108_AR_DISP);
}

/* Assumed: the outputs go on alternating, so the LCD supply may stay on. */
static void hd66108_display_off(struct drm_gram *gram)
{
	hd66108_set_display(gram, 0);
}

static void hd66108_set_waveform(struct drm_gram *gram)
{
	const struct hd66108 *lcd = gram->priv;

	if (lcd->settings[HD66108_CSR])
		hd66108_set(gram, HD66108_CSR, lcd->settings[HD66108_CSR]);
	hd66108_set(gram, HD66108_MDR, lcd->settings[HD66108_MDR]);
}

/* Set the scan and the waveform, which run whether the display is on or not. */
static void hd66108_load(struct drm_gram *gram)
{
	unsigned int n;

	/* Section 3.1 (4): a change of DUTY or FFS locks FCR, MDR and the RAM for tCL1. */
	for (n = 0; hd66108_select(gram, n); n++)
		hd66108_set_fcr(gram, 0);
	drm_gram_wait(gram, HD66108_MAX_TCL1_NS);

	for (n = 0; hd66108_select(gram, n); n++)
		hd66108_set_waveform(gram);
	drm_gram_wait(gram, HD66108_MAX_TCL1_NS);
}

static void hd66108_standby(struct drm_gram *gram)
{
	unsigned int n = gram->num_chips;

	while (n--) {
		hd66108_select(gram, n);
		drm_gram_command(gram, HD66108_AR_STBY);
	}
	hd66108_resync(gram);
}

/* Section 8: standby fixes the outputs. */
static void hd66108_power_off(struct drm_gram *gram)
{
	hd66108_display_off(gram);
	if (gram->lcd_live)
		hd66108_load(gram);
	else
		hd66108_standby(gram);
}

/*
 * RESET leaves the registers as they were, and standby clears them (tables 5 and 8).
 * Without it, hd66108_load() overwrites them all the same.
 */
static void hd66108_wake(struct drm_gram *gram)
{
	hd66108_leave_standby(gram);
	hd66108_display_off(gram);
	if (gram->lcd_live)
		return;

	hd66108_standby(gram);
	hd66108_leave_standby(gram);
}

/* The invalid bits read as 0, which tells the chip from a bus that holds its charge. */
static int hd66108_read_status(struct drm_gram *gram)
{
	const u8 ar = HD66108_AR_INVALID | HD66108_CSR;
	u8 status;

	hd66108_set_ar(gram, ar);
	if (!drm_gram_read(gram, false, &status, 1) || !status || status == 0xff || status == ar)
		return -ENODATA;
	return status & ~HD66108_AR_BUSY;
}

static int hd66108_identify(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int n;
	int status;

	for (n = 0; hd66108_select(gram, n); n++) {
		status = drm_gram_read_steady(gram, hd66108_read_status);
		if (status < 0)
			return status;
		if (status != HD66108_CSR)
			return dev_err_probe(gram->dev, -ENODEV,
					     "chip %u is no HD66108: status is 0x%02x, not 0x%02x\n",
					     lcd->chip, status, HD66108_CSR);
	}

	return 0;
}

/* Whether a frame writes X address @x of the selected chip on every line that has a row */
static bool hd66108_is_picture(struct drm_gram *gram, int x, unsigned int lines)
{
	const struct hd66108 *lcd = gram->priv;
	const struct drm_rect column = DRM_RECT_INIT(8 * x, lcd->chip * HD66108_LINES, 8, lines);
	unsigned int i;

	/* A row driver outside selects every line. */
	if (!FIELD_GET(HD66108_FCR_ROS, lcd->settings[HD66108_FCR]) && lcd->num_lines < lines)
		return false;

	for (i = 0; i < gram->num_sections; i++) {
		struct drm_rect ram = gram->sections[i].ram;

		if (drm_rect_intersect(&ram, &column))
			return true;
	}
	return false;
}

static void hd66108_power_on(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int lines = min_t(u32, lcd->duty, HD66108_LINES);
	unsigned int n, x;

	hd66108_load(gram);

	/*
	 * Programming restriction (2): every scanned line needs row data, if only zeros.
	 * Columns beside the glass get zeros too, as an icon may be bonded there.
	 */
	for (n = 0; hd66108_select(gram, n); n++) {
		for (x = 0; x < DIV_ROUND_UP(HD66108_PINS, 8); x++)
			if (hd66108_row_mask(lcd, x) || !hd66108_is_picture(gram, x, lines))
				hd66108_write_run(gram, x, 0, lines, 0);
		hd66108_set_fcr(gram, HD66108_FCR_PON);
	}
}

/* What times the selected chip's scan, and its status */
static int hd66108_read_settings(struct drm_gram *gram)
{
	u8 fcr = 0, mdr = 0, status = 0;

	hd66108_set_ar(gram, HD66108_FCR);
	drm_gram_read(gram, true, &fcr, 1);
	hd66108_set_ar(gram, HD66108_MDR);
	drm_gram_read(gram, true, &mdr, 1);
	drm_gram_read(gram, false, &status, 1);
	return (status & ~HD66108_AR_BUSY) << 16 | (fcr & HD66108_FCR_DUTY) << 8 | mdr;
}

/* RESET keeps the registers but not the RAM: whether most of a few bytes are wrong */
static bool hd66108_ram_is_lost(struct drm_gram *gram)
{
	const struct drm_rect *ram = &gram->sections[0].ram;
	const unsigned int count = min(drm_rect_height(ram), 4), columns = drm_rect_width(ram);
	struct hd66108 *lcd = gram->priv;
	const unsigned int x = (ram->x1 + lcd->samples++ * 8 % columns) / 8;
	unsigned int i, wrong = 0;
	u8 byte = 0;

	lcd->chip = ram->y1 / HD66108_LINES;
	drm_gram_select(gram, lcd->chip);
	hd66108_set_fcr(gram, HD66108_FCR_PON);
	hd66108_set(gram, HD66108_XAR, x);
	hd66108_set(gram, HD66108_YAR, ram->y1 % HD66108_LINES);
	hd66108_set_ar(gram, HD66108_DRAM);

	/* Section 3.1 (3): the first read is a dummy. */
	for (i = 0; i <= count; i++) {
		drm_gram_read(gram, true, &byte, 1);
		hd66108_wait_ready(gram, 16);
		if (i)
			byte ^= *drm_gram_pixels(gram, x, ram->y1 + i - 1);
		wrong += i && byte & ~hd66108_row_mask(lcd, x);
	}
	lcd->regs[lcd->chip][HD66108_YAR] = -1;
	drm_gram_wait(gram, DIV_ROUND_UP(lcd->clock_ns, 2));
	return 2 * wrong > count;
}

/* After a dip in Vcc the chip ignores the bus until it is reset, so silence is a loss too. */
static enum drm_gram_health hd66108_check(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	const int expected = (lcd->disp | HD66108_MDR) << 16 | lcd->settings[HD66108_MDR] |
			     (lcd->settings[HD66108_FCR] & HD66108_FCR_DUTY) << 8;
	unsigned int n;
	int answer;

	for (n = 0; hd66108_select(gram, n); n++) {
		if (hd66108_read_settings(gram) == expected)
			continue;
		answer = drm_gram_read_steady(gram, hd66108_read_settings);
		return answer < 0 || answer == expected ? DRM_GRAM_UNSURE : DRM_GRAM_LOST;
	}

	lcd->silent = false;
	return hd66108_ram_is_lost(gram) ? DRM_GRAM_LOST : DRM_GRAM_RUNNING;
}

/* Should a register change, the tCL1 that locks the RAM passes between two steps. */
static bool hd66108_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	struct hd66108 *lcd = gram->priv;
	const unsigned int lines = min_t(u32, lcd->duty, HD66108_LINES);
	unsigned int n, x, y;

	for (n = 0; hd66108_select(gram, n); n++) {
		if (!step--) {
			/* Section 8: a write that ends a stray standby does nothing else. */
			drm_gram_command(gram, lcd->disp);
			lcd->ar[lcd->chip] = -1;
			return true;
		}
		if (!step--) {
			hd66108_set_waveform(gram);
			return true;
		}
		if (!step--) {
			hd66108_set_fcr(gram, HD66108_FCR_PON);
			return true;
		}
		for (x = 0; x < DIV_ROUND_UP(HD66108_PINS, 8); x++) {
			for (y = 0; y < lines && hd66108_row_mask(lcd, x); y += HD66108_STEP) {
				if (step--)
					continue;
				hd66108_write_run(gram, x, y, min(lines - y, HD66108_STEP), 0);
				hd66108_set_fcr(gram, HD66108_FCR_PON);
				return true;
			}
		}
	}
	return false;
}

static const struct drm_gram_funcs hd66108_funcs = {
	.setup = hd66108_setup,
	.resync = hd66108_resync,
	.wake = hd66108_wake,
	.identify = hd66108_identify,
	.power_on = hd66108_power_on,
	.display_on = hd66108_display_on,
	.power_off = hd66108_power_off,
	.write = hd66108_write,
	.check = hd66108_check,
	.restore = hd66108_restore,
	.display_off = hd66108_display_off,
};

/* AC characteristics (2), (1): period, active, idle, set-up and hold of address and of data */
static const struct drm_gram_timing hd66108_timings[] = {
	{
		.interface = DRM_GRAM_8080,
		.min_uv = 2700000,
		.write = { 2000, 1000, 1000, 500, 100, 1000, 0 },
		.read = { 2000, 1000, 1000, 500, 100, 500, 0 },
	}, {
		.interface = DRM_GRAM_8080,
		.min_uv = HD66108_HIGH_VCC_UV,
		.write = { 380, 190, 190, 0, 0, 100, 0 },
		.read = { 380, 190, 190, 0, 0, 150, 0 },
	},
};

static const struct drm_gram_chip hd66108_chip = {
	.funcs = &hd66108_funcs,
	.priv_size = sizeof(struct hd66108),
	.width = HD66108_PINS,
	.height = HD66108_LINES,
	.formats = BIT(DRM_GRAM_MONO_ROWS),
	.set_is_dark = true,
	.addressing = DRM_GRAM_ROW_OR_COLUMN,
	.timings = hd66108_timings,
	.num_timings = ARRAY_SIZE(hd66108_timings),
	.bus_widths = 8,
	.max_chips = DRM_GRAM_MAX_SECTIONS,
	.min_vcc_uv = 2700000,
	.max_vcc_uv = 6000000,
	.reset_us = 20,
	.vci_drives_glass = true,
};

module_drm_gram_driver("hit", "hd66108", hd66108_chip);

MODULE_DESCRIPTION("Hitachi HD66108 DRM driver");
MODULE_LICENSE("GPL");
