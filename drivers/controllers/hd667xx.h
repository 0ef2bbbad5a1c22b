/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the Hitachi HD66768 and HD66770 have in common: 16-bit registers behind
 * an index, the RAM window, the two screens and the frame cycle
 */
#ifndef __HD667XX_H__
#define __HD667XX_H__

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/device.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/property.h>
#include <linux/time64.h>

#include <drm/drm_gram.h>

#define HD667XX_START_BYTE		0x70

#define HD667XX_START_OSCILLATION	0x00	/* reads as the device code */
#define HD667XX_DRIVER_OUTPUT		0x01
#define   HD667XX_NL			GENMASK(4, 0)
#define HD667XX_WAVEFORM		0x02
#define   HD667XX_BC			BIT(9)
#define   HD667XX_EOR			BIT(8)
#define   HD667XX_NW			GENMASK(5, 0)
#define HD667XX_POWER_1			0x03
#define   HD667XX_DC			GENMASK(7, 5)
#define   HD667XX_AP			GENMASK(4, 2)
#define   HD667XX_STB			BIT(0)
#define HD667XX_ENTRY_MODE		0x05
#define   HD667XX_HWM			BIT(9)
#define   HD667XX_ID_INCREMENT		GENMASK(5, 4)
#define HD667XX_COMPARE			0x06
#define HD667XX_DISPLAY			0x07
#define   HD667XX_VLE1			BIT(9)
#define   HD667XX_SPT			BIT(8)
#define   HD667XX_D1			BIT(1)
#define   HD667XX_D0			BIT(0)
#define HD667XX_FRAME_CYCLE		0x0b
#define   HD667XX_DIV			GENMASK(9, 8)
#define   HD667XX_RTN			GENMASK(3, 0)
#define HD667XX_SCROLL			0x11
#define HD667XX_FIRST_SCREEN		0x14
#define HD667XX_SECOND_SCREEN		0x15
#define HD667XX_HORIZONTAL_WINDOW	0x16
#define HD667XX_VERTICAL_WINDOW		0x17
#define HD667XX_WRITE_MASK		0x20
#define HD667XX_ADDRESS			0x21
#define HD667XX_GRAM			0x22

#define HD667XX_HWM_PIXELS		4
#define HD667XX_MIN_VCI_MV		2500

/* No index, window, address or scroll length has this value. */
#define HD667XX_UNKNOWN			U16_MAX

/*
 * The bus timing that both datasheets give for 1.8 to 2.4 V: period, active, idle,
 * address set-up and hold, data set-up and hold
 */
#define HD667XX_LOW_VCC_CYCLES					\
	.min_uv = 1800000,					\
	.write = { 600, 90, 300, 10, 5, 60, 15 },		\
	.read = { 800, 350, 400, 10, 5, 200, 5 },		\
	.burst = { 200, 90, 90, 10, 5, 60, 15 }

/* From 2.4 V they differ only in the normal write. */
#define HD667XX_HIGH_VCC_CYCLES(_period, _idle)			\
	.min_uv = 2400000,					\
	.write = { _period, 40, _idle, 10, 5, 60, 15 },		\
	.read = { 500, 250, 200, 10, 5, 200, 5 },		\
	.burst = { 100, 40, 40, 10, 5, 60, 15 }

/**
 * struct hd667xx - the first member of each driver's private data
 * @width: of the RAM, in pixels
 * @unit: pixels in a unit of the RAM format
 * @output: the driver output control register
 * @waveform: the LCD driving waveform control register
 * @entry_mode: the entry mode register
 * @display: the display control register, without the bits that turn it on
 * @frame_cycle: the frame cycle control register
 * @awake: the chip is known not to be in standby
 * @index: what the index register holds, or HD667XX_UNKNOWN
 * @window: the same for the horizontal window
 * @address: the same for the address counter
 * @scroll: the same for the scroll length
 */
struct hd667xx {
	unsigned int width;
	unsigned int unit;
	u16 output;
	u16 waveform;
	u16 entry_mode;
	u16 display;
	u16 frame_cycle;

	bool awake;
	u16 index;
	u16 window;
	u16 address;
	u16 scroll;
};

static inline void hd667xx_wait_ms(struct drm_gram *gram, unsigned int ms)
{
	drm_gram_wait(gram, (u64)ms * NSEC_PER_MSEC);
}

static inline void hd667xx_select(struct drm_gram *gram, u8 index)
{
	struct hd667xx *hd = gram->priv;

	/* Two bytes on every bus; assumed for the HD66768's 4-line serial. */
	if (hd->index != index)
		drm_gram_command(gram, 0, index);
	hd->index = index;
}

static inline void hd667xx_set(struct drm_gram *gram, u8 index, u16 value)
{
	const u8 bytes[] = { value >> 8, value & 0xff };

	hd667xx_select(gram, index);
	drm_gram_write(gram, true, bytes, sizeof(bytes));
}

static inline void hd667xx_update(struct drm_gram *gram, u8 index, u16 *held, u16 value)
{
	if (*held != value)
		hd667xx_set(gram, index, value);
	*held = value;
}

/* Fill successive registers with two values each, the first in the low byte. */
static inline void hd667xx_set_pairs(struct drm_gram *gram, u8 index, const u32 *values,
				     size_t count)
{
	size_t i;

	for (i = 0; i < count; i += 2)
		hd667xx_set(gram, index + i / 2, values[i + 1] << 8 | values[i]);
}

/* A window or screen register for the positions from @start up to but not @end */
static inline u16 hd667xx_span(unsigned int start, unsigned int end)
{
	return (end - 1) << 8 | start;
}

static inline void hd667xx_resync(struct drm_gram *gram)
{
	enum drm_gram_interface interface = gram->timing->interface;
	struct hd667xx *hd = gram->priv;

	hd->index = HD667XX_UNKNOWN;
	hd->window = HD667XX_UNKNOWN;
	hd->address = HD667XX_UNKNOWN;
	hd->scroll = HD667XX_UNKNOWN;

	/* Four zeros bring the 8-bit bus in step; a serial word starts with CS. */
	if (gram->bus_width == 8 && (interface == DRM_GRAM_8080 || interface == DRM_GRAM_6800))
		drm_gram_command(gram, 0, 0, 0, 0);
}

static inline void hd667xx_wake(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;

	/* R00h asks for 10 ms; Hitachi's MS7290CP01 board waits 50 ms. */
	hd667xx_set(gram, HD667XX_START_OSCILLATION, 1);
	hd667xx_wait_ms(gram, 50);

	/* Clearing STB also stops the supply, which a running display needs. */
	if (hd->awake)
		return;

	hd667xx_set(gram, HD667XX_POWER_1, 0);
	drm_gram_wait(gram, 0);
	hd->awake = !gram->error;
}

static inline void hd667xx_standby(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;

	drm_gram_wait(gram, 0);
	if (gram->error)
		return;

	hd->awake = false;
	hd667xx_set(gram, HD667XX_POWER_1, HD667XX_STB);
}

static inline int hd667xx_identify(struct drm_gram *gram, u16 expected)
{
	u8 bytes[2];
	u16 code;

	if (!gram->can_read)
		return 0;

	hd667xx_select(gram, HD667XX_START_OSCILLATION);
	if (!drm_gram_read(gram, true, bytes, sizeof(bytes)))
		return 0;

	code = bytes[0] << 8 | bytes[1];
	if (code != expected)
		return dev_err_probe(gram->dev, -ENODEV,
				     "device code is %04x, not the HD66%03x's %04x\n",
				     code, expected, expected);

	return 0;
}

static inline void hd667xx_scroll(struct drm_gram *gram, unsigned int lines)
{
	struct hd667xx *hd = gram->priv;

	hd667xx_update(gram, HD667XX_SCROLL, &hd->scroll, lines);
}

/* Load the registers that both chips have, but for power and display control. */
static inline void hd667xx_load(struct drm_gram *gram)
{
	const struct drm_rect *first = &gram->sections[0].ram;
	const struct drm_rect *last = &gram->sections[gram->num_sections - 1].ram;
	struct hd667xx *hd = gram->priv;

	hd667xx_set(gram, HD667XX_DRIVER_OUTPUT, hd->output);
	hd667xx_set(gram, HD667XX_WAVEFORM, hd->waveform);
	hd667xx_set(gram, HD667XX_ENTRY_MODE, hd->entry_mode);
	hd667xx_set(gram, HD667XX_COMPARE, 0);
	hd667xx_set(gram, HD667XX_FRAME_CYCLE, hd->frame_cycle);
	hd667xx_scroll(gram, 0);
	/* Assumed: a screen shows the RAM lines that have the numbers of its own. */
	hd667xx_set(gram, HD667XX_FIRST_SCREEN, hd667xx_span(first->y1, first->y2));
	hd667xx_set(gram, HD667XX_SECOND_SCREEN, hd667xx_span(last->y1, last->y2));
	/* A region ends where its pixels do, so this window never has to change. */
	hd667xx_set(gram, HD667XX_VERTICAL_WINDOW, hd667xx_span(0, gram->ram_height));
	hd667xx_set(gram, HD667XX_WRITE_MASK, 0);
}

/* Get the chip ready for the pixels of @region, all of which must follow. */
static inline void hd667xx_address(struct drm_gram *gram, const struct drm_rect *region)
{
	struct hd667xx *hd = gram->priv;
	unsigned int x1 = region->x1 * hd->unit, x2 = region->x2 * hd->unit;
	unsigned int hsa = hd->window & 0xff, hea = hd->window >> 8;

	/* One row does not wrap, so any window around it will do. */
	if (drm_rect_height(region) > 1) {
		hsa = x1;
		hea = x2 - 1;
	} else if (x1 < hsa || x2 - 1 > hea) {
		hsa = 0;
		hea = hd->width - 1;
	}

	/* R16h: the address must be set after the window. */
	if (hd->window != hd667xx_span(hsa, hea + 1))
		hd->address = HD667XX_UNKNOWN;
	hd667xx_update(gram, HD667XX_HORIZONTAL_WINDOW, &hd->window, hd667xx_span(hsa, hea + 1));
	hd667xx_update(gram, HD667XX_ADDRESS, &hd->address, region->y1 << 8 | x1);
	hd667xx_select(gram, HD667XX_GRAM);

	if (x2 <= hea)
		hd->address = region->y1 << 8 | x2;
	else
		hd->address = (region->y2 % gram->ram_height) << 8 | hsa;
}

static inline void hd667xx_write(struct drm_gram *gram, const struct drm_rect *region)
{
	hd667xx_address(gram, region);
	drm_gram_write_pixels(gram, region);

	/* The last four words take a normal write cycle to reach the RAM. */
	if (gram->burst)
		drm_gram_wait(gram, gram->timing->write.period);
}

/* Tell the planner how the RAM is written; @burst allows high-speed writes. */
static inline void hd667xx_setup_ram(struct drm_gram *gram, unsigned int width, bool burst)
{
	const struct drm_gram_effort one_register = { .bytes = 4, .turns = 2 };
	struct hd667xx *hd = gram->priv;

	hd->width = width;
	/* Assumed: in every format, an address and a high-speed word are a pixel. */
	hd->unit = gram->format == DRM_GRAM_RGB444 ? 2 : 1;
	hd->entry_mode |= HD667XX_ID_INCREMENT;

	/* Both reset sections: the oscillator needs 10 ms. */
	gram->ready_us = 10 * USEC_PER_MSEC;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 6, .turns = 4 };
	gram->window_effort = one_register;
	gram->scroll_effort = one_register;

	/* Whole groups of four words need no dummy writes. */
	if (burst && gram->timing->burst.period) {
		gram->burst = true;
		gram->align = HD667XX_HWM_PIXELS / hd->unit;
		gram->address_effort.wait_ns = gram->timing->write.period;
		hd->entry_mode |= HD667XX_HWM;
	}
}

/* Read the glass and its second screen, and return how many lines they drive. */
static inline unsigned int hd667xx_get_screens(struct drm_gram *gram)
{
	struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	struct drm_gram_section *second = &gram->sections[1];
	unsigned int lines = drm_rect_height(&glass);
	struct hd667xx *hd = gram->priv;
	u32 screen[2];

	if (!drm_gram_get_array(gram, "hit,second-screen", 1, gram->ram_height - 1, screen, 2)) {
		hd->display |= HD667XX_VLE1;
		return lines;
	}

	if (screen[0] < glass.y2 || screen[0] + screen[1] > gram->ram_height) {
		drm_gram_refuse(gram,
				"hit,second-screen: lines %u to %u must follow the first screen's last, %d, and end by %u",
				screen[0], screen[0] + screen[1] - 1, glass.y2 - 1,
				gram->ram_height - 1);
		return lines;
	}

	drm_rect_init(&second->ram, glass.x1, screen[0], drm_rect_width(&glass), screen[1]);
	second->y = lines;
	gram->num_sections = 2;
	hd->display |= HD667XX_SPT;

	return lines + screen[1];
}

/* Return the lines between two inversions, or 0 for frame inversion. */
static inline unsigned int hd667xx_get_inversion(struct drm_gram *gram, unsigned int min)
{
	unsigned int lines = drm_gram_get_u32(gram, "hit,inversion-lines", min, 64, 0);
	bool eor = drm_gram_get_bool(gram, "hit,inversion-eor");
	struct hd667xx *hd = gram->priv;

	if (lines)
		hd->waveform |= HD667XX_BC | FIELD_PREP(HD667XX_EOR, eor) |
				FIELD_PREP(HD667XX_NW, lines - 1);
	else if (eor)
		drm_gram_refuse(gram, "hit,inversion-eor: only allowed with hit,inversion-lines");

	return lines;
}

/* Choose DIV and RTN for a frame of @lines lines of at least @min_clocks each. */
static inline void hd667xx_get_frame_rate(struct drm_gram *gram, u32 min_hz, u32 max_hz,
					  unsigned int min_clocks, unsigned int lines)
{
	u32 hz = drm_gram_get_u32(gram, "clock-frequency", min_hz, max_hz, min_hz);
	int wanted = drm_gram_get_u32(gram, "hit,frame-rate-hz", 10, 1000, 60) * 1000;
	struct hd667xx *hd = gram->priv;
	unsigned int div, rtn;
	int best = INT_MAX;
	u16 cycle = 0;

	for (div = 0; div <= FIELD_MAX(HD667XX_DIV); div++) {
		for (rtn = 0; rtn <= FIELD_MAX(HD667XX_RTN); rtn++) {
			int rate = hz * 1000 / ((min_clocks + rtn) * lines << div);

			if (abs(rate - wanted) < abs(best - wanted)) {
				best = rate;
				cycle = FIELD_PREP(HD667XX_DIV, div) | FIELD_PREP(HD667XX_RTN, rtn);
			}
		}
	}

	hd->frame_cycle |= cycle;
	gram->frame_millihz = best;
}

/* Return the supply of the step-up circuit in mV, or 0 if it is unknown. */
static inline unsigned int hd667xx_get_vci(struct drm_gram *gram, unsigned int max_mv)
{
	unsigned int mv = gram->vci_uv / 1000;

	if (mv >= HD667XX_MIN_VCI_MV && mv <= max_mv)
		return mv;

	/* A Vcc that is too low cannot be Vci as well, so the board has another. */
	if (mv && device_property_present(gram->dev, "vci-supply"))
		drm_gram_refuse(gram, "vci-supply: %u mV; %u to %u mV is allowed",
				mv, HD667XX_MIN_VCI_MV, max_mv);

	return 0;
}

#endif
