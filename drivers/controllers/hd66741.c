// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Hitachi HD66741, a 128x80 monochrome STN controller
 *
 * An instruction has room for three bits, so most have two meanings, and the
 * SW bit picks the bank. Tables are those of the datasheet.
 */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/time64.h>

#include <drm/drm_gram.h>

#include "inversion.h"

/* Table 14					   SW = 0	SW = 1 */
#define HD66741_START_OSCILLATION	0x03
#define HD66741_DRIVER_OUTPUT		0x04
#define   HD66741_CMS			BIT(1)
#define   HD66741_SGS			BIT(0)
#define HD66741_POWER			0x08
#define   HD66741_AMP			BIT(2)
#define   HD66741_STB			BIT(0)
#define HD66741_CONTRAST_1		0x10	/* CT4-3	BT1-0 */
#define   HD66741_SW			BIT(2)
#define HD66741_CONTRAST_2		0x18	/* CT2-0	BS2-0 */
#define HD66741_ENTRY_MODE		0x20	/* REV I/D 1	CT5 RDM 0 */
#define   HD66741_CT5			BIT(2)
#define   HD66741_ID			BIT(1)
#define   HD66741_GR			BIT(0)
#define HD66741_DISPLAY			0x30	/* D DL10 0	DL9-7 */
#define   HD66741_D			BIT(2)
#define HD66741_LINES			0x38	/* NL2-0	CN1-0 NL3 */
#define   HD66741_CN0			BIT(1)
#define HD66741_DOUBLE_HEIGHT		0x40	/* DL3-1	DL6-4 */
#define HD66741_SCROLL_1		0x48	/* SN2-0	0 0 SN3 */
#define HD66741_SCROLL_2		0x50	/* SL2-0	0 PS1-0 */
#define HD66741_PORT			0x70	/* PT2-0	0 DCC B/C */
#define   HD66741_DCC			BIT(1)
#define   HD66741_BC			BIT(0)
#define HD66741_WAVEFORM		0x78	/* NW2-0	EOR NW4-3 */
#define   HD66741_EOR			BIT(2)
#define HD66741_ADDRESS_UPPER		0xa0
#define HD66741_ADDRESS_LOWER		0xc0

#define HD66741_WIDTH			128
#define HD66741_HEIGHT			80
#define HD66741_NUM_LINES		(HD66741_HEIGHT / 8)
#define HD66741_CENTER_ROW		16	/* where CN0 starts the scan */
#define HD66741_NUM_PORTS		3
#define HD66741_MAX_CONTRAST		63
#define HD66741_OSCILLATOR_US		10000	/* see "Start Oscillation" */

#define HD66741_MIN_VCC_MV		1800
#define HD66741_MAX_VCC_MV		5500
#define HD66741_MIN_VLCD_MV		4500
#define HD66741_MAX_VLCD_MV		15000

/* Table 8: BS2-0, and the divider's resistance in the contrast's steps of R / 20 */
static const char * const hd66741_biases[] = {
	"1/10", "1/9.5", "1/9", "1/8", "1/7", "1/6", "1/5", "1/4",
};

static const u8 hd66741_dividers[] = { 200, 190, 180, 160, 140, 120, 100, 80 };

struct hd66741 {
	/* Fields of table 14 */
	unsigned int bt, bs, ct, nl, dl, nw;
	bool center, dcc, bc, eor, on;
	unsigned long ports;
	unsigned int first_row;		/* the RAM row that is scanned first, unscrolled */
	unsigned int start_row;		/* the same as it is now */

	/* What the chip holds: the last instruction of each kind, or 0 if unknown */
	u8 bank;
	u8 sent[2][HD66741_WAVEFORM / 8 + 1];
	int address;			/* -1 if unknown */
	bool standby;
};

/* The switch also carries part of the contrast, or the boost. */
static void hd66741_select(struct drm_gram *gram, bool sw)
{
	struct hd66741 *hd = gram->priv;
	u8 code = HD66741_CONTRAST_1 | (sw ? HD66741_SW | hd->bt : hd->ct >> 3 & 3);

	if (code != hd->bank)
		drm_gram_command(gram, code);
	hd->bank = code;
}

/* Make instruction @op of bank @sw hold the low three of @bits. */
static void hd66741_set(struct drm_gram *gram, bool sw, u8 op, unsigned int bits)
{
	struct hd66741 *hd = gram->priv;
	u8 code = op | (bits & 7);

	if (code == hd->sent[sw][op / 8])
		return;

	hd66741_select(gram, sw);
	drm_gram_command(gram, code);
	hd->sent[sw][op / 8] = code;
}

static void hd66741_set_display(struct drm_gram *gram, bool on)
{
	struct hd66741 *hd = gram->priv;

	hd->on = on;
	hd66741_set(gram, 0, HD66741_DISPLAY, FIELD_PREP(HD66741_D, on) | hd->dl >> 9 << 1);
}

/* Send what differs from struct hd66741, and leave SW clear. */
static void hd66741_update(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;
	unsigned int sn = hd->start_row / 8;

	/* NL and SN end at 9, so bit 3 is set last and cleared first. */
	if (hd->nl >> 3)
		hd66741_set(gram, 0, HD66741_LINES, hd->nl);
	if (sn >> 3)
		hd66741_set(gram, 0, HD66741_SCROLL_1, sn);

	hd66741_set(gram, 1, HD66741_CONTRAST_2, hd->bs);
	hd66741_set(gram, 1, HD66741_ENTRY_MODE, FIELD_PREP(HD66741_CT5, hd->ct >> 5));
	hd66741_set(gram, 1, HD66741_DISPLAY, hd->dl >> 6);
	hd66741_set(gram, 1, HD66741_LINES, FIELD_PREP(HD66741_CN0, hd->center) | hd->nl >> 3);
	hd66741_set(gram, 1, HD66741_DOUBLE_HEIGHT, hd->dl >> 3);
	hd66741_set(gram, 1, HD66741_SCROLL_1, sn >> 3);
	hd66741_set(gram, 1, HD66741_SCROLL_2, 0);
	hd66741_set(gram, 1, HD66741_PORT,
		    FIELD_PREP(HD66741_DCC, hd->dcc) | FIELD_PREP(HD66741_BC, hd->bc));
	hd66741_set(gram, 1, HD66741_WAVEFORM, FIELD_PREP(HD66741_EOR, hd->eor) | hd->nw >> 3);

	hd66741_select(gram, 0);
	hd66741_set(gram, 0, HD66741_CONTRAST_2, hd->ct);
	hd66741_set(gram, 0, HD66741_ENTRY_MODE, HD66741_ID | HD66741_GR);
	hd66741_set(gram, 0, HD66741_LINES, hd->nl);
	hd66741_set(gram, 0, HD66741_DOUBLE_HEIGHT, hd->dl);
	hd66741_set(gram, 0, HD66741_SCROLL_1, sn);
	hd66741_set(gram, 0, HD66741_SCROLL_2, hd->start_row);
	hd66741_set(gram, 0, HD66741_PORT, READ_ONCE(hd->ports));
	hd66741_set(gram, 0, HD66741_WAVEFORM, hd->nw);
	hd66741_set_display(gram, hd->on);
}

static void hd66741_resync(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	/* Figure 20. The first nibble may complete an instruction, so no register is trusted. */
	if (gram->bus_width == 4)
		drm_gram_command(gram, 0, 0);

	memset(hd->sent, 0, sizeof(hd->sent));
	hd->bank = 0;
	hd->address = -1;
}

static void hd66741_wake(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	/* Sleep mode refuses to start the oscillator, but every mode leads to standby. */
	drm_gram_command(gram, HD66741_POWER | HD66741_STB);
	drm_gram_command(gram, HD66741_START_OSCILLATION);
	drm_gram_wait(gram, HD66741_OSCILLATOR_US * NSEC_PER_USEC);
	drm_gram_command(gram, HD66741_POWER);
	hd->standby = false;
	hd66741_set_display(gram, false);
}

/* Assumed: each half of the address can be set without the other. */
static void hd66741_address(struct drm_gram *gram, int address)
{
	struct hd66741 *hd = gram->priv;

	if (hd->address < 0 || address / 64 != hd->address / 64)
		drm_gram_command(gram, HD66741_ADDRESS_UPPER | address / 64);
	if (hd->address < 0 || address % 64 != hd->address % 64)
		drm_gram_command(gram, HD66741_ADDRESS_LOWER | address % 64);
	hd->address = -1;
}

/* The chip has neither a device code nor a status, but its RAM can be read back. */
static int hd66741_identify(struct drm_gram *gram)
{
	static const u8 pattern[] = { 0x5a, 0xc3 };
	u8 back[1 + sizeof(pattern)];	/* the first read is invalid */

	if (!gram->can_read)
		return 0;

	hd66741_update(gram);
	hd66741_address(gram, 0);
	drm_gram_write(gram, true, pattern, sizeof(pattern));
	hd66741_address(gram, 0);
	if (drm_gram_read(gram, true, back, sizeof(back)) &&
	    memcmp(back + 1, pattern, sizeof(pattern)))
		return dev_err_probe(gram->dev, -ENODEV,
				     "RAM reads back %2phN; an HD66741 answers %2phN\n",
				     back + 1, pattern);

	return 0;
}

static void hd66741_power_on(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	drm_gram_command(gram, HD66741_DRIVER_OUTPUT |
			 FIELD_PREP(HD66741_CMS, gram->reverse_commons) |
			 FIELD_PREP(HD66741_SGS, gram->reverse_segments));
	hd->ct = gram->contrast;
	hd->start_row = hd->first_row;
	hd66741_update(gram);

	drm_gram_command(gram, HD66741_POWER | HD66741_AMP);
	/* Assumed: the datasheet has no settling time. This is 78 cycles of the slowest booster. */
	drm_gram_wait(gram, 100 * NSEC_PER_MSEC);
}

static void hd66741_display_on(struct drm_gram *gram)
{
	hd66741_set_display(gram, true);
}

static void hd66741_power_off(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	hd66741_set_display(gram, false);
	drm_gram_command(gram, HD66741_POWER);
	drm_gram_wait(gram, 0);
	hd->standby = !gram->error;
	drm_gram_command(gram, HD66741_POWER | HD66741_STB);
}

static void hd66741_write(struct drm_gram *gram, const struct drm_rect *region)
{
	struct hd66741 *hd = gram->priv;

	hd66741_address(gram, region->x1);
	drm_gram_write_pixels(gram, region);
	/* Past the end of the RAM, the counter is undefined. */
	if (region->x2 < HD66741_WIDTH * HD66741_NUM_LINES)
		hd->address = region->x2;
}

static void hd66741_scroll(struct drm_gram *gram, unsigned int lines)
{
	struct hd66741 *hd = gram->priv;

	hd->start_row = (hd->first_row + lines) % HD66741_HEIGHT;
	hd66741_update(gram);
}

/* CT takes three instructions. Whether one of them leads from @a to @b */
static bool hd66741_is_one_step(unsigned int a, unsigned int b)
{
	return !((a ^ b) & ~GENMASK(2, 0)) || !((a ^ b) & ~GENMASK(4, 3)) || (a ^ b) == BIT(5);
}

/* Take the shortest way that stays in the safe range, or the direct one if there is none. */
static void hd66741_set_contrast(struct drm_gram *gram)
{
	u8 next[HD66741_MAX_CONTRAST + 1], queue[HD66741_MAX_CONTRAST + 1] = { gram->contrast };
	u64 seen = BIT_ULL(gram->contrast);
	struct hd66741 *hd = gram->priv;
	unsigned int i, ct, count = 1;

	memset(next, gram->contrast, sizeof(next));
	for (i = 0; i < count; i++) {
		for (ct = gram->min_contrast; ct <= gram->max_contrast; ct++) {
			if (seen & BIT_ULL(ct) || !hd66741_is_one_step(ct, queue[i]))
				continue;
			seen |= BIT_ULL(ct);
			next[ct] = queue[i];
			queue[count++] = ct;
		}
	}

	do {
		hd->ct = next[hd->ct];
		hd66741_update(gram);
	} while (hd->ct != gram->contrast);
}

static void hd66741_set_outputs(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	/* Standby refuses a change of bank, but was entered with SW clear. */
	if (!hd->standby)
		hd66741_select(gram, 0);
	hd->sent[0][HD66741_PORT / 8] = HD66741_PORT | READ_ONCE(hd->ports);
	drm_gram_command(gram, hd->sent[0][HD66741_PORT / 8]);
}

/* The row of RAM that shows on @row of a scan that starts with the first */
static unsigned int hd66741_ram_row(unsigned int dl, unsigned int row)
{
	unsigned int line;

	for (line = 0; row >= 8 << (dl >> line & 1); line++)
		row -= 8 << (dl >> line & 1);

	return 8 * line + (row >> (dl >> line & 1));
}

static void hd66741_setup_double_height(struct drm_gram *gram)
{
	static const char name[] = "hit,double-height-lines";
	int i, count = device_property_count_u32(gram->dev, name);
	struct drm_rect *ram = &gram->sections[0].ram;
	struct hd66741 *hd = gram->priv;
	u32 lines[HD66741_NUM_LINES];

	count = clamp(count, 1, HD66741_NUM_LINES);
	if (!drm_gram_get_array(gram, name, 1, HD66741_NUM_LINES, lines, count))
		return;

	for (i = 0; i < count; i++)
		hd->dl |= BIT(lines[i] - 1);

	ram->y1 = hd66741_ram_row(hd->dl, ram->y1 - hd->first_row);
	ram->y2 = hd66741_ram_row(hd->dl, ram->y2 - hd->first_row - 1) + 1;
	hd->first_row = 0;
	if (fls(hd->dl) > DIV_ROUND_UP(ram->y2, 8))
		drm_gram_refuse(gram, "%s: line %d is below the glass; 1 to %d is allowed",
				name, fls(hd->dl), DIV_ROUND_UP(ram->y2, 8));
}

static void hd66741_setup_scan(struct drm_gram *gram)
{
	/* Table 17: oscillator clocks in a frame, by NL */
	static const u16 clocks[] = { 1024, 1024, 1032, 1024, 1040, 1008, 1008, 1024, 1152, 1280 };
	struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	struct hd66741 *hd = gram->priv;
	unsigned int duty, lines, hz;

	hd->center = glass.y1 >= HD66741_CENTER_ROW;
	hd->first_row = hd->center ? HD66741_CENTER_ROW : 0;
	duty = round_up(glass.y2 - hd->first_row, 8);
	hd->nl = duty / 8 - 1;
	hd66741_setup_double_height(gram);

	hz = drm_gram_get_u32(gram, "clock-frequency", 50000, 150000, 50000);
	gram->frame_millihz = DIV_ROUND_CLOSEST(hz * 1000, clocks[hd->nl]);
	/* 1,000 clocks, see "Reset Function" */
	gram->ready_us = DIV_ROUND_UP(1000 * USEC_PER_SEC, hz);

	lines = drm_gram_get_u32(gram, "hit,inversion-lines", 1, 32, 0);
	hd->eor = drm_gram_get_bool(gram, "hit,inversion-eor");
	hd->bc = lines;
	hd->nw = lines ? lines - 1 : 0;
	if (!lines && hd->eor)
		drm_gram_refuse(gram, "hit,inversion-eor: only allowed with hit,inversion-lines");
	hit_check_inversion(gram, lines, hd->eor, duty);
}

/* Table 20: the lowest contrast at which V4 is 1.4 V or more; may be past the last */
static int hd66741_min_contrast(unsigned int bs, unsigned int vlcd_mv)
{
	return max(0, HD66741_MAX_CONTRAST + 1 + hd66741_dividers[bs] - (int)(40 * vlcd_mv / 1400));
}

/* Table 20: the highest at which V1 is 0.1 V or more below VLCD */
static int hd66741_max_contrast(unsigned int bs, unsigned int vlcd_mv)
{
	return HD66741_MAX_CONTRAST + 1 - DIV_ROUND_UP(100 * hd66741_dividers[bs], vlcd_mv - 100);
}

/* @vlcd_mv is VLCD if @known, and otherwise the least that it can be. */
static void hd66741_setup_contrast(struct drm_gram *gram, unsigned int vlcd_mv, bool known)
{
	struct hd66741 *hd = gram->priv;
	int min, max;

	/* A lower bias makes do with a lower voltage. */
	while (hd66741_min_contrast(hd->bs, vlcd_mv) > hd66741_max_contrast(hd->bs, vlcd_mv))
		hd->bs++;
	hd->bs = drm_gram_get_string(gram, "hit,bias", hd66741_biases, ARRAY_SIZE(hd66741_biases),
				     hd->bs);

	min = hd66741_min_contrast(hd->bs, vlcd_mv);
	max = hd66741_max_contrast(hd->bs, vlcd_mv);
	if (known && min > max)
		drm_gram_refuse(gram,
				"hit,bias: %s from a VLCD of %u mV makes V4 %u mV; at least 1400 mV is needed",
				hd66741_biases[hd->bs], vlcd_mv, 40 * vlcd_mv /
				(hd66741_dividers[hd->bs] + HD66741_MAX_CONTRAST + 1 - max));

	gram->min_contrast = known ? min : 0;
	gram->max_contrast = max;
	gram->contrast = drm_gram_get_u32(gram, "hit,contrast", 0, HD66741_MAX_CONTRAST,
					  min > max ? 32 : clamp(32, min, max));
	if (gram->contrast < gram->min_contrast || gram->contrast > max)
		drm_gram_refuse(gram,
				"hit,contrast: %u puts %s at %s bias and a VLCD of %u mV; %u to %d is allowed",
				gram->contrast, gram->contrast > max ?
				"V1 within 100 mV of VLCD" : "V4 below 1400 mV",
				hd66741_biases[hd->bs], vlcd_mv, gram->min_contrast, max);
	hd->ct = gram->contrast;
}

/* Returns VLCD in mV, or 0 if Vci is unknown. */
static unsigned int hd66741_setup_booster(struct drm_gram *gram)
{
	static const u32 dividers[] = { 64, 32 };
	unsigned int boost = 3, vci_mv = DIV_ROUND_UP(gram->vci_uv, 1000);
	/* "Booster Characteristics": its output is at least Vcc. */
	unsigned int min_mv = max_t(u32, gram->vcc_uv / 1000, HD66741_MIN_VLCD_MV);
	struct hd66741 *hd = gram->priv;

	if (gram->vcc_uv && gram->vci_uv > gram->vcc_uv + 1000000)
		drm_gram_refuse(gram, "vci-supply: %u mV; at most Vcc + 1 V, %u mV, is allowed",
				vci_mv, gram->vcc_uv / 1000 + 1000);

	/* By default, the least that makes the lowest contrast usable */
	while (vci_mv && boost < 5 && (boost + 1) * vci_mv <= HD66741_MAX_VLCD_MV &&
	       (boost * vci_mv < min_mv || hd66741_min_contrast(hd->bs, boost * vci_mv)))
		boost++;
	boost = drm_gram_get_u32(gram, "hit,boost", 3, 5, boost);
	if (vci_mv && (boost * vci_mv < min_mv || boost * vci_mv > HD66741_MAX_VLCD_MV))
		drm_gram_refuse(gram, "hit,boost: %u x %u mV is %u mV; %u to %u mV is allowed",
				boost, vci_mv, boost * vci_mv, min_mv, HD66741_MAX_VLCD_MV);

	hd->bt = boost - 3;
	hd->dcc = drm_gram_get_choice(gram, "hit,boost-divider", dividers, ARRAY_SIZE(dividers), 0);

	return boost * vci_mv;
}

static void hd66741_setup_supply(struct drm_gram *gram)
{
	/* Table 21: the best BS for each NL */
	static const u8 best_bias[] = { 7, 6, 5, 5, 4, 3, 3, 2, 1, 0 };
	struct hd66741 *hd = gram->priv;
	unsigned int vlcd_mv, least_mv;

	hd->bs = best_bias[hd->nl];

	if (drm_gram_get_bool(gram, "hit,external-lcd-power")) {
		if (device_property_present(gram->dev, "hit,boost"))
			drm_gram_refuse(gram,
					"hit,boost: not allowed with hit,external-lcd-power");
		if (device_property_present(gram->dev, "hit,boost-divider"))
			drm_gram_refuse(gram,
					"hit,boost-divider: not allowed with hit,external-lcd-power");
		vlcd_mv = drm_gram_get_u32(gram, "hit,vlcd-microvolt", HD66741_MIN_VLCD_MV * 1000,
					   HD66741_MAX_VLCD_MV * 1000, 0) / 1000;
		least_mv = HD66741_MIN_VLCD_MV;
	} else {
		if (device_property_present(gram->dev, "hit,vlcd-microvolt"))
			drm_gram_refuse(gram,
					"hit,vlcd-microvolt: only allowed with hit,external-lcd-power");
		vlcd_mv = hd66741_setup_booster(gram);
		least_mv = (hd->bt + 3) * HD66741_MIN_VCC_MV;
	}

	if (drm_gram_get_bool(gram, "hit,external-bleeder")) {
		if (device_property_present(gram->dev, "hit,contrast"))
			drm_gram_refuse(gram,
					"hit,contrast: not allowed with hit,external-bleeder");
		if (device_property_present(gram->dev, "hit,bias"))
			drm_gram_refuse(gram, "hit,bias: not allowed with hit,external-bleeder");
	} else if (!gram->error) {
		hd66741_setup_contrast(gram, vlcd_mv ?: least_mv, vlcd_mv);
	}
}

static int hd66741_setup(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	hd66741_setup_scan(gram);
	hd66741_setup_supply(gram);

	/* Doubled lines would move with the picture. */
	gram->can_scroll = !hd->dl;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 2 };
	gram->scroll_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 1 };

	return drm_gram_add_outputs(gram, &hd->ports, HD66741_NUM_PORTS);
}

static const struct drm_gram_funcs hd66741_funcs = {
	.setup = hd66741_setup,
	.resync = hd66741_resync,
	.wake = hd66741_wake,
	.identify = hd66741_identify,
	.power_on = hd66741_power_on,
	.display_on = hd66741_display_on,
	.power_off = hd66741_power_off,
	.write = hd66741_write,
	.scroll = hd66741_scroll,
	.set_contrast = hd66741_set_contrast,
	.set_outputs = hd66741_set_outputs,
};

/*
 * Period, active, idle, address set-up and hold, data set-up and hold. There is
 * no serial read: the chip would answer on SDA, which most hosts keep driving.
 */
static const struct drm_gram_timing hd66741_timings[] = {
	{
		.interface = DRM_GRAM_SPI_START_BYTE,
		.min_uv = 1800000,
		.write = { .period = 500, .addr_setup = 60, .addr_hold = 200 },
	}, {
		.interface = DRM_GRAM_SPI_START_BYTE,
		.min_uv = 2700000,
		.write = { .period = 200, .addr_setup = 60, .addr_hold = 200 },
	}, {
		.interface = DRM_GRAM_8080,
		.min_uv = 1800000,
		.write = { 600, 120, 300, 50, 20, 60, 20 },
		.read = { 800, 350, 300, 50, 20, 300 },
	}, {
		.interface = DRM_GRAM_8080,
		.min_uv = 2700000,
		.write = { 380, 70, 150, 50, 20, 60, 20 },
		.read = { 500, 250, 150, 50, 20, 200 },
	}, {
		.interface = DRM_GRAM_6800,
		.min_uv = 1800000,
		.write = { 600, 120, 300, 50, 20, 60, 20 },
		.read = { 800, 350, 300, 50, 20, 300 },
	}, {
		.interface = DRM_GRAM_6800,
		.min_uv = 2700000,
		.write = { 380, 70, 150, 50, 20, 60, 20 },
		.read = { 500, 250, 150, 50, 20, 200 },
	},
};

static const struct drm_gram_chip hd66741_chip = {
	.funcs = &hd66741_funcs,
	.priv_size = sizeof(struct hd66741),
	.width = HD66741_WIDTH,
	.height = HD66741_HEIGHT,
	.formats = BIT(DRM_GRAM_MONO_PAGES),
	.set_is_dark = true,
	.addressing = DRM_GRAM_LINEAR,
	.timings = hd66741_timings,
	.num_timings = ARRAY_SIZE(hd66741_timings),
	.bus_widths = 4 | 8,
	.serial_code = 0x70,	/* table 15 */
	.serial_min_hz = 50000,
	.min_vcc_uv = HD66741_MIN_VCC_MV * 1000,
	.max_vcc_uv = HD66741_MAX_VCC_MV * 1000,
	.reset_us = 1000,	/* tRES */
};

module_drm_gram_driver("hit", "hd66741", hd66741_chip);

MODULE_DESCRIPTION("Hitachi HD66741 DRM driver");
MODULE_LICENSE("GPL");
