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

#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/iopoll.h>
#include <linux/property.h>
#include <linux/units.h>

#include <drm/drm_gram.h>

#include "inversion.h"

/* The address register, at RS low */
#define HD66108_AR_BUSY		BIT(7)
#define HD66108_AR_STBY		BIT(6)
#define HD66108_AR_DISP		BIT(5)
#define HD66108_AR_INVALID	GENMASK(4, 3)

#define HD66108_DRAM		0
#define HD66108_XAR		1
#define HD66108_YAR		2
#define HD66108_FCR		3
#define HD66108_FCR_INC		BIT(7)
#define HD66108_FCR_PON		BIT(5)
#define HD66108_FCR_ROS		GENMASK(4, 3)
#define HD66108_FCR_DUTY	GENMASK(2, 0)
#define HD66108_MDR		4
#define HD66108_MDR_FFS		GENMASK(4, 2)
#define HD66108_MDR_DWS		GENMASK(1, 0)
#define HD66108_CSR		5
#define HD66108_CSR_EOR		BIT(5)
#define HD66108_CSR_CLN		GENMASK(4, 0)

#define HD66108_PINS		165
#define HD66108_LINES		65

/* Section 6; the internal oscillator's typical rate; tCYC below 4.5 V */
#define HD66108_MIN_HZ		200000
#define HD66108_MAX_HZ		4000000
#define HD66108_TYPICAL_HZ	450000
#define HD66108_LOW_VCC_MAX_HZ	625000
#define HD66108_HIGH_VCC_UV	4500000

#define HD66108_SLOWEST_NS	(NSEC_PER_SEC / HD66108_MIN_HZ)
/* Equation 1 at its worst: D2 = 192 and Ni = 1/8 */
#define HD66108_MAX_TCL1_NS	(192 * 8 * HD66108_SLOWEST_NS)
#define HD66108_START_US	1000	/* of the oscillator; assumed */
#define HD66108_TIMEOUT_US	1000	/* the longest busy time is 40 us */

enum { HD66108_ROS_NONE, HD66108_ROS_65_R, HD66108_ROS_65_LR, HD66108_ROS_33_R };
enum { HD66108_DWS_A, HD66108_DWS_B, HD66108_DWS_C };

static const char * const hd66108_ros_names[] = {
	"none", "65-right", "65-left-right", "33-right",
};

/* Table 2, by ROS: all pins but the columns are row outputs. */
static const struct hd66108_outputs {
	u8 first_column;
	u8 columns;
	u8 default_cells;
	u32 default_row_pins[4];
} hd66108_outputs[] = {
	[HD66108_ROS_NONE]	= { 0, 165 },
	[HD66108_ROS_65_R]	= { 0, 100, 2, { 164, 100 } },		/* figure 16 */
	[HD66108_ROS_65_LR]	= { 32, 100, 4, { 31, 0, 132, 164 } },	/* order assumed */
	[HD66108_ROS_33_R]	= { 0, 132, 2, { 164, 132 } },		/* order assumed */
};

/* By DUTY, and 2 / Ni by FFS */
static const u32 hd66108_duties[] = { 32, 34, 36, 48, 50, 64, 66 };
static const u8 hd66108_dividers[] = { 2, 4, 6, 8, 12, 16, 1 };

struct hd66108 {
	bool stacked;
	u8 master, ros, duty, mdr, csr;
	/* The lines that the glass shows, and the pin that each of them selects */
	unsigned int first_line, num_lines;
	u8 row_pins[HD66108_LINES];

	unsigned int clock_ns;
	bool clock_known;
	u8 chip, disp;
	/* What each chip's registers hold, or -1 if that is unknown */
	s16 ar[DRM_GRAM_MAX_SECTIONS];
	s16 regs[DRM_GRAM_MAX_SECTIONS][HD66108_CSR + 1];
};

/* Select the @n-th chip, counting from the master, and return whether there is one. */
static bool hd66108_select(struct drm_gram *gram, unsigned int n)
{
	struct hd66108 *lcd = gram->priv;

	lcd->chip = (lcd->master + n) % gram->num_chips;
	drm_gram_select(gram, lcd->chip);
	return n < gram->num_chips;
}

static u8 hd66108_status(struct drm_gram *gram)
{
	u8 status;

	return drm_gram_read(gram, false, &status, 1) ? status : 0;
}

/* Wait out a busy time of at most @half_clocks (section 3.1 (2)). */
static void hd66108_wait_ready(struct drm_gram *gram, unsigned int half_clocks)
{
	struct hd66108 *lcd = gram->priv;
	u8 status;

	if (lcd->clock_known || !gram->can_read)
		drm_gram_wait(gram, DIV_ROUND_UP(half_clocks * lcd->clock_ns, 2));
	if (!(hd66108_status(gram) & HD66108_AR_BUSY))
		return;

	if (read_poll_timeout(hd66108_status, status, !(status & HD66108_AR_BUSY), 0,
			      HD66108_TIMEOUT_US, false, gram)) {
		gram->error = gram->error ?: -ETIMEDOUT;
	} else if (lcd->clock_known && !gram->error) {
		dev_warn(gram->dev, "the chip is slower than clock-frequency says\n");
		lcd->clock_known = false;
		lcd->clock_ns = HD66108_SLOWEST_NS;
	}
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

/* Side by side, the master drives the rows for all. */
static u8 hd66108_ros(const struct hd66108 *lcd, unsigned int chip)
{
	return lcd->stacked || chip == lcd->master ? lcd->ros : HD66108_ROS_NONE;
}

static void hd66108_set_fcr(struct drm_gram *gram, u8 flags)
{
	struct hd66108 *lcd = gram->priv;

	hd66108_set(gram, HD66108_FCR, flags | FIELD_PREP(HD66108_FCR_DUTY, lcd->duty) |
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
 * Write the row data and, with PON in @flags, the picture. A byte that they share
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

		if (flags & HD66108_FCR_PON)
			byte |= *drm_gram_pixels(gram, x, lcd->chip * HD66108_LINES + y) & ~mask;
		drm_gram_write(gram, true, &byte, 1);

		/*
		 * A timed write overlaps the busy time, with 8 clocks between rising edges
		 * of WR (assumed); a poll cannot. The first byte's poll checks the clock.
		 */
		if (gram->can_read && (!i || !lcd->clock_known))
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

static void hd66108_power_off(struct drm_gram *gram)
{
	unsigned int n = gram->num_chips;

	hd66108_set_display(gram, 0);
	while (n--) {
		hd66108_select(gram, n);
		drm_gram_command(gram, HD66108_AR_STBY);
	}
	hd66108_resync(gram);
}

/* RESET leaves FCR as it was, testing mode included; standby clears it (tables 5 and 8). */
static void hd66108_wake(struct drm_gram *gram)
{
	hd66108_leave_standby(gram);
	hd66108_power_off(gram);
	hd66108_leave_standby(gram);
}

/* The invalid bits read as 0, which tells the chip from a bus that holds its charge. */
static int hd66108_identify(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int n;
	u8 status;

	for (n = 0; hd66108_select(gram, n); n++) {
		hd66108_set_ar(gram, HD66108_AR_INVALID | HD66108_CSR);
		if (drm_gram_read(gram, false, &status, 1) &&
		    (status & ~HD66108_AR_BUSY) != HD66108_CSR)
			return dev_err_probe(gram->dev, -ENODEV,
					     "chip %u is no HD66108: status is 0x%02x, not 0x%02x\n",
					     lcd->chip, status, HD66108_CSR);
	}

	return 0;
}

static void hd66108_power_on(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int lines = min_t(u32, hd66108_duties[lcd->duty], HD66108_LINES);
	unsigned int n, x;

	/* Section 3.1 (4): a change of DUTY or FFS locks FCR, MDR and the RAM for tCL1. */
	for (n = 0; hd66108_select(gram, n); n++)
		hd66108_set_fcr(gram, 0);
	drm_gram_wait(gram, HD66108_MAX_TCL1_NS);

	for (n = 0; hd66108_select(gram, n); n++) {
		if (lcd->csr)
			hd66108_set(gram, HD66108_CSR, lcd->csr);
		hd66108_set(gram, HD66108_MDR, lcd->mdr);
	}
	drm_gram_wait(gram, HD66108_MAX_TCL1_NS);

	/* Programming restriction (2): every scanned line needs row data, if only zeros. */
	for (n = 0; hd66108_select(gram, n); n++) {
		for (x = 0; x < DIV_ROUND_UP(HD66108_PINS, 8); x++)
			if (hd66108_row_mask(lcd, x))
				hd66108_write_run(gram, x, 0, lines, 0);
		hd66108_set_fcr(gram, HD66108_FCR_PON);
	}
}

/* Fill in the row pins from Y0 on, and return for how many lines there are any. */
static unsigned int hd66108_setup_row_pins(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	const struct hd66108_outputs *out = &hd66108_outputs[lcd->ros];
	int i, cells = device_property_count_u32(gram->dev, "hit,row-pins");
	DECLARE_BITMAP(taken, HD66108_PINS) = { };
	u32 runs[2 * HD66108_LINES] = { }, pin;
	unsigned int lines = 0;

	if (!device_property_present(gram->dev, "hit,row-pins")) {
		if (lcd->ros == HD66108_ROS_NONE)
			return HD66108_LINES;
		cells = out->default_cells;
		memcpy(runs, out->default_row_pins, sizeof(out->default_row_pins));
	} else if (cells < 2 || cells % 2 || cells > ARRAY_SIZE(runs)) {
		drm_gram_refuse(gram, "hit,row-pins: %d cells; 1 to %d pairs are allowed",
				max(cells, 0), HD66108_LINES);
		return 0;
	} else if (!drm_gram_get_array(gram, "hit,row-pins", 0, HD66108_PINS - 1, runs, cells)) {
		return 0;
	}

	bitmap_set(taken, out->first_column, out->columns);
	for (i = 0; i < cells; i += 2) {
		for (pin = runs[i];; pin += pin < runs[i + 1] ? 1 : -1) {
			if (__test_and_set_bit(pin, taken)) {
				drm_gram_refuse(gram,
						"hit,row-pins: X%u is repeated or a column; pins outside X%u-X%u are allowed, once each",
						pin, out->first_column,
						out->first_column + out->columns - 1);
				return 0;
			}
			lcd->row_pins[lines++] = pin;
			if (pin == runs[i + 1])
				break;
		}
	}

	return lines;
}

/* Give each chip its part of @glass, whose X runs on through the columns of all chips. */
static void hd66108_share_glass(struct drm_gram *gram, const struct drm_rect *glass)
{
	struct hd66108 *lcd = gram->priv;
	int chip, left = hd66108_outputs[hd66108_ros(lcd, 0)].first_column;

	gram->ram_height = gram->num_chips * HD66108_LINES;
	gram->num_sections = 0;

	for (chip = 0; chip < gram->num_chips; chip++) {
		const struct hd66108_outputs *out = &hd66108_outputs[hd66108_ros(lcd, chip)];
		struct drm_gram_section part = {
			.ram = DRM_RECT_INIT(left, lcd->first_line, out->columns, lcd->num_lines),
		};

		if (drm_rect_intersect(&part.ram, glass)) {
			part.x = part.ram.x1 - glass->x1;
			if (lcd->stacked && chip != gram->reverse_commons)
				part.y = lcd->num_lines;
			drm_rect_translate(&part.ram, out->first_column - left,
					   chip * HD66108_LINES);
			gram->sections[gram->num_sections++] = part;
		}
		if (!lcd->stacked)
			left += out->columns;
	}
}

static void hd66108_setup_glass(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int i, lines, halves, width;
	struct drm_rect glass;

	lcd->ros = drm_gram_get_string(gram, "hit,row-outputs", hd66108_ros_names,
				       ARRAY_SIZE(hd66108_ros_names), HD66108_ROS_65_R);
	lcd->master = drm_gram_get_u32(gram, "hit,master", 0, gram->num_chips - 1, 0);
	lcd->stacked = drm_gram_get_bool(gram, "hit,stacked");
	if (lcd->stacked && gram->num_chips != 2)
		drm_gram_refuse(gram, "hit,stacked: cs-gpios gives %u chips; only 2 are allowed",
				gram->num_chips);
	if (lcd->ros == HD66108_ROS_NONE && gram->reverse_commons)
		drm_gram_refuse(gram, "hit,reverse-commons: not allowed with row outputs \"none\"");

	/* An HD61203 row driver has 64 outputs. */
	lcd->duty = drm_gram_get_choice(gram, "hit,duty", hd66108_duties,
					ARRAY_SIZE(hd66108_duties),
					ARRAY_SIZE(hd66108_duties) - 1 - !lcd->ros);
	lines = min(hd66108_setup_row_pins(gram), hd66108_duties[lcd->duty]);
	if (gram->error)
		return;

	halves = lcd->stacked ? 2 : 1;
	width = hd66108_outputs[lcd->ros].columns + (gram->num_chips / halves - 1) * HD66108_PINS;
	drm_rect_init(&glass, hd66108_outputs[hd66108_ros(lcd, 0)].first_column, 0,
		      width, halves * lines);
	glass = drm_gram_get_glass(gram, &glass);

	lcd->first_line = glass.y1;
	lcd->num_lines = drm_rect_height(&glass) / halves;
	if (drm_rect_height(&glass) % halves || lcd->first_line + lcd->num_lines > lines) {
		drm_gram_refuse(gram,
				"hit,stacked: vactive is %d and vback-porch %d; two equal halves that end by line %u are allowed",
				drm_rect_height(&glass), glass.y1, lines);
		return;
	}
	hd66108_share_glass(gram, &glass);

	if (!device_property_present(gram->dev, "hit,duty"))
		while (lcd->duty &&
		       hd66108_duties[lcd->duty - 1] >= lcd->first_line + lcd->num_lines)
			lcd->duty--;

	gram->mirror = gram->reverse_segments;
	for (i = 0; gram->reverse_commons && i < lcd->num_lines / 2; i++)
		swap(lcd->row_pins[lcd->first_line + i],
		     lcd->row_pins[lcd->first_line + lcd->num_lines - 1 - i]);
}

static void hd66108_setup_clock(struct drm_gram *gram)
{
	u32 hz = drm_gram_get_u32(gram, "clock-frequency", HD66108_MIN_HZ, HD66108_MAX_HZ, 0);
	/* Up to 150 Hz, the nearest rate leaves CL1 its 35 us high and 35 us low. */
	int wanted = MILLI * drm_gram_get_u32(gram, "hit,frame-rate-hz", 30, 150, 80);
	struct hd66108 *lcd = gram->priv;
	unsigned int ffs, duty = hd66108_duties[lcd->duty];
	unsigned int d2 = duty < 48 ? 192 : duty < 64 ? 128 : 96;
	int best = INT_MAX;

	if (hz > HD66108_LOW_VCC_MAX_HZ && gram->vcc_uv && gram->vcc_uv < HD66108_HIGH_VCC_UV)
		drm_gram_refuse(gram, "clock-frequency: %u Hz at %u mV; at most %u Hz is allowed",
				hz, gram->vcc_uv / 1000, HD66108_LOW_VCC_MAX_HZ);

	lcd->clock_known = hz;
	lcd->clock_ns = DIV_ROUND_UP(NSEC_PER_SEC, hz ?: HD66108_MIN_HZ);
	hz = hz ?: HD66108_TYPICAL_HZ;

	/* Equation 1: a line takes D2 / Ni clocks. */
	for (ffs = 0; ffs < ARRAY_SIZE(hd66108_dividers); ffs++) {
		unsigned int clocks = d2 * hd66108_dividers[ffs] / 2;
		int rate = DIV_ROUND_CLOSEST_ULL((u64)hz * MILLI, clocks * duty);

		if (abs(rate - wanted) < best) {
			best = abs(rate - wanted);
			gram->frame_millihz = rate;
			lcd->mdr = FIELD_PREP(HD66108_MDR_FFS, ffs);
		}
	}
}

static void hd66108_setup_waveform(struct drm_gram *gram)
{
	u32 cln = drm_gram_get_u32(gram, "hit,inversion-lines", 1, FIELD_MAX(HD66108_CSR_CLN), 0);
	bool half_line = drm_gram_get_bool(gram, "hit,inversion-half-line");
	bool eor = drm_gram_get_bool(gram, "hit,inversion-eor");
	struct hd66108 *lcd = gram->priv;

	if (cln && half_line)
		drm_gram_refuse(gram,
				"hit,inversion-half-line: not allowed with hit,inversion-lines");
	if (!cln && eor)
		drm_gram_refuse(gram, "hit,inversion-eor: only allowed with hit,inversion-lines");
	hit_check_inversion(gram, cln, eor, hd66108_duties[lcd->duty]);

	lcd->mdr |= FIELD_PREP(HD66108_MDR_DWS,
			       cln ? HD66108_DWS_C : half_line ? HD66108_DWS_A : HD66108_DWS_B);
	lcd->csr = FIELD_PREP(HD66108_CSR_CLN, cln) | (eor ? HD66108_CSR_EOR : 0);
}

static int hd66108_setup(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;

	/* DC characteristics: Vcc - Vee, for which Vcc is no stand-in */
	if (gram->vci_uv && device_property_present(gram->dev, "vci-supply") &&
	    (gram->vci_uv < 6 * MICRO || gram->vci_uv > 15 * MICRO))
		drm_gram_refuse(gram, "vci-supply: %u mV; 6000 to 15000 mV is allowed",
				gram->vci_uv / 1000);

	hd66108_setup_glass(gram);
	hd66108_setup_clock(gram);
	hd66108_setup_waveform(gram);
	gram->ready_us = HD66108_START_US;
	gram->byte_wait_ns = 8 * lcd->clock_ns - gram->timing->write.period;
	gram->address_effort.bytes = gram->can_read ? 8 : 5;
	gram->address_effort.turns = 6;
	gram->address_effort.wait_ns = 7 * lcd->clock_ns / 2 + gram->timing->write.period;

	return 0;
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
};

module_drm_gram_driver("hit", "hd66108", hd66108_chip);

MODULE_DESCRIPTION("Hitachi HD66108 DRM driver");
MODULE_LICENSE("GPL");
