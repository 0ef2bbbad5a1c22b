// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Hitachi HD66741, a 128x80 monochrome STN controller
 *
 * An instruction has room for three bits, so most have two meanings, and the
 * SW bit picks the bank. Tables are those of the datasheet.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/time64.h>

#include "hd66741.h"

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
	hd66741_set(gram, 1, HD66741_PORT, hd->flags[HD66741_PORT]);
	hd66741_set(gram, 1, HD66741_WAVEFORM, hd->flags[HD66741_WAVEFORM] | hd->nw >> 3);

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
