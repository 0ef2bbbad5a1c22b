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

/* Bytes that are read back at a time, and a prime that takes them all over the RAM */
#define HD66741_SAMPLE		3
#define HD66741_SAMPLE_STRIDE	521

/* The switch also carries part of the contrast, or the boost. */
static void hd66741_select(struct drm_gram *gram, bool sw)
{
	struct hd66741 *hd = gram->priv;
	u8 code = HD66741_CONTRAST_1 | (sw ? HD66741_SW | hd->drive.bt : hd->drive.ct >> 3 & 3);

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

static unsigned int hd66741_display_bits(const struct hd66741 *hd)
{
	return FIELD_PREP(HD66741_D, hd->on) | hd->dl >> 9 << 1;
}

static void hd66741_set_display(struct drm_gram *gram, bool on)
{
	struct hd66741 *hd = gram->priv;

	hd->on = on;
	hd66741_set(gram, 0, HD66741_DISPLAY, hd66741_display_bits(hd));
}

/* Send what differs from struct hd66741, and leave SW clear. */
static void hd66741_update(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;
	const struct hd66741_drive *drive = &hd->drive;
	unsigned int sn = hd->start_row / 8;

	/* NL and SN end at 9, so bit 3 is set last and cleared first. */
	if (drive->nl >> 3)
		hd66741_set(gram, 0, HD66741_LINES, drive->nl);
	if (sn >> 3)
		hd66741_set(gram, 0, HD66741_SCROLL_1, sn);

	hd66741_set(gram, 1, HD66741_CONTRAST_2, drive->bs);
	hd66741_set(gram, 1, HD66741_ENTRY_MODE, FIELD_PREP(HD66741_CT5, drive->ct >> 5));
	hd66741_set(gram, 1, HD66741_DISPLAY, hd->dl >> 6);
	hd66741_set(gram, 1, HD66741_LINES,
		    FIELD_PREP(HD66741_CN0, drive->center) | drive->nl >> 3);
	hd66741_set(gram, 1, HD66741_DOUBLE_HEIGHT, hd->dl >> 3);
	hd66741_set(gram, 1, HD66741_SCROLL_1, sn >> 3);
	hd66741_set(gram, 1, HD66741_SCROLL_2, 0);
	hd66741_set(gram, 1, HD66741_PORT, hd->flags[HD66741_PORT]);
	hd66741_set(gram, 1, HD66741_WAVEFORM, FIELD_PREP(HD66741_EOR, drive->eor) | hd->nw >> 3);

	hd66741_select(gram, 0);
	hd66741_set(gram, 0, HD66741_CONTRAST_2, drive->ct);
	hd66741_set(gram, 0, HD66741_ENTRY_MODE, HD66741_ID | HD66741_GR);
	hd66741_set(gram, 0, HD66741_LINES, drive->nl);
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

	if (!gram->refreshing)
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
static int hd66741_read_sample(struct drm_gram *gram)
{
	const struct hd66741 *hd = gram->priv;
	u8 back[1 + HD66741_SAMPLE];	/* the first read is invalid */

	hd66741_address(gram, hd->sample);
	if (!drm_gram_read(gram, true, back, sizeof(back)))
		return -ENODATA;
	return back[1] << 16 | back[2] << 8 | back[3];
}

/* Three bytes that are alike are also what floating lines give. */
static bool hd66741_is_uniform(int sample)
{
	return sample >> 8 == (sample & 0xffff);
}

static int hd66741_identify(struct drm_gram *gram)
{
	int sample;

	if (!gram->can_read)
		return 0;

	hd66741_update(gram);
	hd66741_address(gram, 0);
	drm_gram_write(gram, true, (const u8 []){ 0x5a, 0xc3, 0x96 }, HD66741_SAMPLE);
	sample = drm_gram_read_steady(gram, hd66741_read_sample);
	if (sample < 0 || hd66741_is_uniform(sample))
		return -ENODATA;
	if (sample != 0x5ac396)
		return dev_err_probe(gram->dev, -ENODEV,
				     "RAM reads back %06x; an HD66741 answers 5ac396\n", sample);

	return 0;
}

/* Move on to another place in the RAM that has been written, and return what it holds. */
static int hd66741_next_sample(struct drm_gram *gram, unsigned int first, unsigned int count)
{
	struct hd66741 *hd = gram->priv;
	const u8 *bytes;

	hd->sample = first + (hd->sample + HD66741_SAMPLE_STRIDE - first) % count;
	bytes = drm_gram_pixels(gram, hd->sample, 0);
	return bytes[0] << 16 | bytes[1] << 8 | bytes[2];
}

static enum drm_gram_health hd66741_check(struct drm_gram *gram)
{
	const struct drm_rect *ram = &gram->sections[0].ram;
	const int first = (ram->y1 + gram->area.y1) / 8 * HD66741_WIDTH + ram->x1;
	const int end = (ram->y1 + gram->area.y2 - 1) / 8 * HD66741_WIDTH + ram->x2;
	const int count = end - first - HD66741_SAMPLE + 1;
	int expected, wrong, tries = count;

	if (count < 1)
		return DRM_GRAM_UNSURE;

	hd66741_select(gram, 0);
	drm_gram_command(gram, HD66741_ENTRY_MODE | HD66741_ID | HD66741_GR);
	expected = hd66741_next_sample(gram, first, count);
	wrong = hd66741_read_sample(gram) ^ expected;
	if (!!(wrong >> 16) + !!(wrong & 0xff00) + !!(wrong & 0xff) > 1 &&
	    drm_gram_read_steady(gram, hd66741_read_sample) == (wrong ^ expected))
		return DRM_GRAM_LOST;
	if (wrong || !hd66741_is_uniform(expected))
		return wrong ? DRM_GRAM_UNSURE : DRM_GRAM_RUNNING;

	while (tries-- && hd66741_is_uniform(expected))
		expected = hd66741_next_sample(gram, first, count);
	if (hd66741_is_uniform(expected) || hd66741_read_sample(gram) != expected)
		return DRM_GRAM_UNSURE;
	return DRM_GRAM_RUNNING;
}

static void hd66741_load(struct drm_gram *gram)
{
	drm_gram_command(gram, HD66741_DRIVER_OUTPUT |
			 FIELD_PREP(HD66741_CMS, gram->reverse_commons) |
			 FIELD_PREP(HD66741_SGS, gram->reverse_segments));
	hd66741_update(gram);
	drm_gram_command(gram, HD66741_POWER | HD66741_AMP);
}

/* The helper writes only behind the glass, but an icon may be bonded anywhere. */
static void hd66741_clear(struct drm_gram *gram)
{
	static const u8 undriven[16];
	const struct drm_rect *ram = &gram->sections[0].ram;
	const struct hd66741 *hd = gram->priv;
	unsigned int i;

	/* For scrolling it also writes the lines above the glass, but not while partial. */
	if (drm_rect_width(ram) == HD66741_WIDTH && gram->can_scroll &&
	    (!gram->partial || ram->y1 < hd->full.first_row + 8))
		return;

	hd66741_address(gram, 0);
	for (i = 0; i < HD66741_WIDTH * HD66741_NUM_LINES; i += sizeof(undriven))
		drm_gram_write(gram, true, undriven, sizeof(undriven));
}

static void hd66741_power_on(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	hd->drive = hd66741_wanted_drive(gram);
	hd->start_row = hd->drive.first_row;
	hd->settling = false;
	hd->sample = 0;
	hd66741_load(gram);
	hd66741_clear(gram);
	drm_gram_wait(gram, HD66741_SUPPLY_MS * NSEC_PER_MSEC);
}

/* Twice, as sleep refuses all but the last instruction. D waits for the RAM. */
static bool hd66741_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	struct hd66741 *hd = gram->priv;

	memset(hd->sent, 0, sizeof(hd->sent));
	hd->bank = 0;
	hd->sent[0][HD66741_DISPLAY / 8] = HD66741_DISPLAY | hd66741_display_bits(hd);
	hd66741_load(gram);
	return !step;
}

static void hd66741_display_on(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	hd->sent[0][HD66741_DISPLAY / 8] = 0;
	hd66741_set_display(gram, true);
}

/* With D clear, all outputs are at ground. */
static void hd66741_display_off(struct drm_gram *gram)
{
	hd66741_set_display(gram, false);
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

	hd->start_row = (hd->drive.first_row + lines) % HD66741_HEIGHT;
	hd66741_update(gram);
}

/* The fields take many instructions, so the glass is grounded meanwhile. */
static void hd66741_change_drive(struct drm_gram *gram, const struct hd66741_drive *drive)
{
	struct hd66741 *hd = gram->priv;
	const bool on = hd->on;

	hd66741_set_display(gram, false);
	drm_gram_wait(gram, 0);

	/* A repair sends &hd66741.drive in any order, to a display that may still be on. */
	if (!gram->error) {
		hd->settling |= drive->bt != hd->drive.bt;
		hd->drive = *drive;
		hd->start_row = drive->first_row;
	}
	/* BT only travels with the switch. */
	if (hd->settling)
		hd66741_select(gram, 1);
	hd66741_update(gram);
	if (hd->settling)
		drm_gram_wait(gram, HD66741_SUPPLY_MS * NSEC_PER_MSEC);
	hd->settling &= !!gram->error;

	hd66741_set_display(gram, on);
}

static void hd66741_set_drive(struct drm_gram *gram)
{
	const struct hd66741_drive drive = hd66741_wanted_drive(gram);

	hd66741_change_drive(gram, &drive);
}

/* CT takes three instructions. Whether one of them leads from @a to @b */
static bool hd66741_is_one_step(unsigned int a, unsigned int b)
{
	return !((a ^ b) & ~GENMASK(2, 0)) || !((a ^ b) & ~GENMASK(4, 3)) || (a ^ b) == BIT(5);
}

/* Take the shortest way that stays in the safe range, or the direct one if there is none. */
static void hd66741_step_contrast(struct drm_gram *gram)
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
		hd->drive.ct = next[hd->drive.ct];
		hd66741_update(gram);
	} while (hd->drive.ct != gram->contrast);
}

static void hd66741_set_contrast(struct drm_gram *gram)
{
	const struct hd66741 *hd = gram->priv;
	struct hd66741_drive drive = hd->drive;

	if (drive.nl == hd->full.nl) {
		hd66741_step_contrast(gram);
		return;
	}

	hd66741_match(hd, &drive, gram->contrast);
	if (drive.bt != hd->drive.bt || drive.ct != hd->drive.ct || hd->settling)
		hd66741_change_drive(gram, &drive);
	else
		hd66741_update(gram);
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
	.check = hd66741_check,
	.restore = hd66741_restore,
	.display_off = hd66741_display_off,
	.fit_area = hd66741_fit_area,
	.set_drive = hd66741_set_drive,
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
