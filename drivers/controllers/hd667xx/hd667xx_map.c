// SPDX-License-Identifier: GPL-2.0
/*
 * The registers that the HD66768 and HD66770 have in common: the RAM window,
 * the two screens and the frame cycle
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/property.h>

#include <drm/drm_gram_fields.h>

#include "hd667xx.h"

#define HD667XX_HWM_PIXELS		4

/* A window or screen register for the positions from @start up to but not @end */
static u16 hd667xx_span(unsigned int start, unsigned int end)
{
	return (end - 1) << 8 | start;
}

/**
 * hd667xx_resync() - the &drm_gram_funcs.resync of both chips
 * @gram: the display
 */
void hd667xx_resync(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;

	hd->window = HD667XX_UNKNOWN;
	hd->address = HD667XX_UNKNOWN;
	hd->scroll = HD667XX_UNKNOWN;
	hd->line = HD667XX_UNKNOWN;
	hd667xx_resync_index(gram);
}
EXPORT_SYMBOL_GPL(hd667xx_resync);

/**
 * hd667xx_wake() - the &drm_gram_funcs.wake of both chips
 * @gram: the display
 */
void hd667xx_wake(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;

	/* R00h asks for 10 ms; Hitachi's MS7290CP01 board waits 50 ms. */
	hd667xx_set(gram, HD667XX_START_OSCILLATION, 1);
	hd667xx_wait_ms(gram, 50);

	/* Clearing STB also stops the supply, which a running display needs. */
	if (hd->awake && !gram->lost)
		return;

	hd667xx_set(gram, HD667XX_POWER_1, 0);
	drm_gram_wait(gram, 0);
	hd->awake = !gram->error;
}
EXPORT_SYMBOL_GPL(hd667xx_wake);

/**
 * hd667xx_standby() - enter standby, if all before it has arrived
 * @gram: the display
 */
void hd667xx_standby(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;

	drm_gram_wait(gram, 0);
	if (gram->error)
		return;

	hd->awake = false;
	hd667xx_set(gram, HD667XX_POWER_1, HD667XX_STB);
}
EXPORT_SYMBOL_GPL(hd667xx_standby);

/**
 * hd667xx_identify() - check the device code, if the wiring can read
 * @gram: the display
 * @expected: the code
 * @other: another that the datasheet gives, or @expected again
 *
 * Return: 0, -ENODEV if another chip answers, or -ENODATA if none does.
 */
int hd667xx_identify(struct drm_gram *gram, u16 expected, u16 other)
{
	int code = drm_gram_read_steady(gram, hd667xx_read_code);
	struct hd667xx *hd = gram->priv;

	if (code < 0)
		return code;

	hd->code = code;
	if (code != expected && code != other)
		return dev_err_probe(gram->dev, -ENODEV,
				     "device code is %04x, not the HD66%03x's %04x\n",
				     code, expected, expected);

	return 0;
}
EXPORT_SYMBOL_GPL(hd667xx_identify);

/**
 * hd667xx_scroll() - the &drm_gram_funcs.scroll of both chips
 * @gram: the display
 * @lines: how far
 */
void hd667xx_scroll(struct drm_gram *gram, unsigned int lines)
{
	struct hd667xx *hd = gram->priv;

	hd667xx_update(gram, HD667XX_SCROLL, &hd->scroll, lines);
}
EXPORT_SYMBOL_GPL(hd667xx_scroll);

/**
 * hd667xx_choose_screens() - make the screens' settings those for &drm_gram.area
 * @gram: the display
 */
void hd667xx_choose_screens(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);
	unsigned int i, screens = 0;

	for (i = 0; i < gram->num_sections; i++) {
		const struct drm_gram_section *section = &gram->sections[i];
		struct drm_rect ram = gram->area;

		drm_rect_translate(&ram, section->ram.x1, section->ram.y1 - section->y);
		if (!drm_rect_intersect(&ram, &section->ram))
			continue;

		/* Assumed: a screen shows the RAM lines that have the numbers of its own. */
		regs[HD667XX_SECOND_SCREEN] = hd667xx_span(ram.y1, ram.y2);
		if (!screens++)
			regs[HD667XX_FIRST_SCREEN] = regs[HD667XX_SECOND_SCREEN];
	}
	u16p_replace_bits(&regs[HD667XX_DISPLAY], screens > 1, HD667XX_SPT);
}
EXPORT_SYMBOL_GPL(hd667xx_choose_screens);

/**
 * hd667xx_restore() - send part of the common registers, but for power and display control
 * @gram: the display
 * @step: which part, below %HD667XX_RESTORE_STEPS
 */
void hd667xx_restore(struct drm_gram *gram, unsigned int step)
{
	struct hd667xx *hd = gram->priv;

	switch (step) {
	case 0:
		hd667xx_send(gram, HD667XX_DRIVER_OUTPUT);
		hd667xx_send(gram, HD667XX_WAVEFORM);
		break;
	case 1:
		hd667xx_send(gram, HD667XX_ENTRY_MODE);
		hd667xx_set(gram, HD667XX_COMPARE, 0);
		break;
	case 2:
		hd667xx_send(gram, HD667XX_FRAME_CYCLE);
		break;
	case 3:
		hd667xx_send_range(gram, HD667XX_FIRST_SCREEN, HD667XX_SECOND_SCREEN);
		break;
	default:
		/* A region ends where its pixels do, so this window never has to change. */
		hd667xx_set(gram, HD667XX_VERTICAL_WINDOW, hd667xx_span(0, gram->ram_height));
		hd667xx_set(gram, HD667XX_WRITE_MASK, 0);
	}
	hd->address = HD667XX_UNKNOWN;
}
EXPORT_SYMBOL_GPL(hd667xx_restore);

/**
 * hd667xx_load() - load the common registers, but for power and display control
 * @gram: the display
 */
void hd667xx_load(struct drm_gram *gram)
{
	unsigned int step;

	for (step = 0; step < HD667XX_RESTORE_STEPS; step++)
		hd667xx_restore(gram, step);
	hd667xx_scroll(gram, 0);
}
EXPORT_SYMBOL_GPL(hd667xx_load);

/**
 * hd667xx_check() - the &drm_gram_funcs.check of both chips
 * @gram: the display
 *
 * The status gives the line that is being driven. It stands still after a reset,
 * in sleep and in standby; the device code shows that it is the chip which says so.
 *
 * Return: %DRM_GRAM_LOST until two calls have seen different lines.
 */
enum drm_gram_health hd667xx_check(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;
	const u16 last = hd->line;
	u8 status[2] = { };

	drm_gram_read(gram, false, status, sizeof(status));
	if (hd667xx_read_code(gram) != hd->code)
		return DRM_GRAM_UNSURE;

	hd->line = status[0];
	return last != HD667XX_UNKNOWN && last != hd->line ? DRM_GRAM_RUNNING : DRM_GRAM_LOST;
}
EXPORT_SYMBOL_GPL(hd667xx_check);

/**
 * hd667xx_address() - get the chip ready for pixels
 * @gram: the display
 * @region: where they go; all of them must follow
 */
void hd667xx_address(struct drm_gram *gram, const struct drm_rect *region)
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
EXPORT_SYMBOL_GPL(hd667xx_address);

/**
 * hd667xx_write() - the &drm_gram_funcs.write of both chips
 * @gram: the display
 * @region: what to write
 */
void hd667xx_write(struct drm_gram *gram, const struct drm_rect *region)
{
	hd667xx_address(gram, region);
	drm_gram_write_pixels(gram, region);
	hd667xx_end_write(gram);
}
EXPORT_SYMBOL_GPL(hd667xx_write);

/**
 * hd667xx_setup_ram() - tell the planner how the RAM is written
 * @gram: the display
 * @width: of the RAM, in pixels
 * @burst: allow high-speed writes
 */
void hd667xx_setup_ram(struct drm_gram *gram, unsigned int width, bool burst)
{
	const struct drm_gram_effort one_register = { .bytes = 4, .turns = 2 };
	struct hd667xx *hd = gram->priv;
	u16 *regs = hd667xx_regs(gram);

	hd->width = width;
	/* Assumed: in every format, an address and a high-speed word are a pixel. */
	hd->unit = gram->format == DRM_GRAM_RGB444 ? 2 : 1;
	regs[HD667XX_ENTRY_MODE] |= HD667XX_ID_INCREMENT;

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
		regs[HD667XX_ENTRY_MODE] |= HD667XX_HWM;
	}
}
EXPORT_SYMBOL_GPL(hd667xx_setup_ram);

/**
 * hd667xx_get_screens() - read the glass and its second screen
 * @gram: the display
 *
 * Return: how many lines they drive.
 */
unsigned int hd667xx_get_screens(struct drm_gram *gram)
{
	struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	struct drm_gram_section *second = &gram->sections[1];
	unsigned int lines = drm_rect_height(&glass);
	u16 *regs = hd667xx_regs(gram);
	u32 screen[2];

	if (!drm_gram_get_array(gram, "hit,second-screen", 1, gram->ram_height - 1, screen, 2)) {
		regs[HD667XX_DISPLAY] |= HD667XX_VLE1;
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

	return lines + screen[1];
}
EXPORT_SYMBOL_GPL(hd667xx_get_screens);

/**
 * hd667xx_get_inversion() - read the driving waveform
 * @gram: the display
 * @min: the fewest lines between two inversions; with 0, the default is every line
 *
 * Return: the lines between two inversions, or 0 for frame inversion.
 */
unsigned int hd667xx_get_inversion(struct drm_gram *gram, unsigned int min)
{
	unsigned int lines = drm_gram_get_u32(gram, "hit,inversion-lines", min, 64, !min);
	bool eor = drm_gram_get_bool(gram, "hit,inversion-eor");
	u16 *regs = hd667xx_regs(gram);

	if (!device_property_present(gram->dev, "hit,inversion-lines")) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,inversion-eor"),
				"only allowed with hit,inversion-lines");
		eor = true;
	}

	if (lines)
		regs[HD667XX_WAVEFORM] |= HD667XX_BC | FIELD_PREP(HD667XX_EOR, eor) |
					  FIELD_PREP(HD667XX_NW, lines - 1);
	return lines;
}
EXPORT_SYMBOL_GPL(hd667xx_get_inversion);

/**
 * hd667xx_get_frame_rate() - choose DIV and RTN, unless the tree gives them
 * @gram: the display
 * @min_hz: the slowest oscillator
 * @max_hz: the fastest
 * @min_clocks: the clocks in a line when RTN is 0
 * @lines: the lines in a frame
 */
void hd667xx_get_frame_rate(struct drm_gram *gram, u32 min_hz, u32 max_hz,
			    unsigned int min_clocks, unsigned int lines)
{
	static const u32 dividers[] = { 1, 2, 4, 8 };
	u32 hz = drm_gram_get_u32(gram, "clock-frequency", min_hz, max_hz, min_hz);
	int wanted = drm_gram_get_u32(gram, "hit,frame-rate-hz", 10, 1000, 60) * 1000;
	u16 *regs = hd667xx_regs(gram);
	unsigned int div, rtn, given_div, given_clocks;
	int best = INT_MAX;
	u16 cycle = 0;

	given_div = drm_gram_get_choice(gram, "hit,clock-divider", dividers, ARRAY_SIZE(dividers),
					UINT_MAX);
	given_clocks = drm_gram_get_u32(gram, "hit,line-clocks", min_clocks,
					min_clocks + FIELD_MAX(HD667XX_RTN), 0);
	if (device_property_present(gram->dev, "hit,frame-rate-hz"))
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,clock-divider", "hit,line-clocks"),
				"not allowed with hit,frame-rate-hz");

	for (div = 0; div <= FIELD_MAX(HD667XX_DIV); div++) {
		for (rtn = 0; rtn <= FIELD_MAX(HD667XX_RTN); rtn++) {
			int rate = hz * 1000 / ((min_clocks + rtn) * lines << div);

			if ((given_div != UINT_MAX && div != given_div) ||
			    (given_clocks && min_clocks + rtn != given_clocks))
				continue;
			if (abs(rate - wanted) < abs(best - wanted)) {
				best = rate;
				cycle = FIELD_PREP(HD667XX_DIV, div) | FIELD_PREP(HD667XX_RTN, rtn);
			}
		}
	}

	regs[HD667XX_FRAME_CYCLE] |= cycle;
	gram->frame_millihz = best;
}
EXPORT_SYMBOL_GPL(hd667xx_get_frame_rate);
