// SPDX-License-Identifier: GPL-2.0
/* The rules of the simulated HD66770's saving modes: eight colours and partial display. */

#include <linux/minmax.h>

#include "hd66770.h"

/* Figure 67 is missing, but the revision history gives its wait. */
#define COLOR_WAIT	MS(40)

static bool has_mid_tone(u16 word)
{
	u16 r = word & 0xf800, g = word & 0x07e0, b = word & 0x001f;

	return (r && r != 0xf800) || (g && g != 0x07e0) || (b && b != 0x001f);
}

/* Whether a screen shows this row of GRAM; the others never reach the sources. */
static bool is_shown(const struct hd667xx *hd, unsigned int row)
{
	unsigned int rows = hd->kind->rows;
	int screen;

	for (screen = 0; screen < 2; screen++) {
		unsigned int by = hd667xx_get(hd, F_VLE) & BIT(screen) ? hd667xx_get(hd, F_VL) : 0;
		unsigned int line = (row + rows - by % rows) % rows;

		if (hd667xx_screen(hd, line) == screen && line < 8 * (hd667xx_get(hd, F_NL) + 1))
			return true;
	}
	return false;
}

static bool is_halted_level(struct hd667xx *hd, unsigned int row, u16 word)
{
	if (!has_mid_tone(word) || !is_shown(hd, row))
		return false;
	sim_violation(hd->chip, "eight-color", "%04X needs a level that is halted", word);
	return true;
}

void hd66770_pixel(struct hd667xx *hd, u16 word)
{
	if (hd667xx_get(hd, F_CL) && hd667xx_get(hd, F_D1) && !hd->inherited)
		is_halted_level(hd, hd->ram.y, word);
}

static void check_eight_color(struct hd667xx *hd)
{
	unsigned int i;

	for_each_set_bit(i, hd->ram.written, HD667XX_MAX_PIXELS)
		if (is_halted_level(hd, i / hd->kind->columns, hd->ram.words[i]))
			return;
}

/* Whether a write to R14h or R15h takes lines out of the screen */
static bool narrows(u16 old, u16 value, unsigned int rows)
{
	return (value & 0xff) > (old & 0xff) || value >> 8 < min(old >> 8, (int)rows - 1);
}

/*
 * Table 48: unless PT is 0, the gates outside the screens stay off, so their dots keep
 * what they last had. Figure 78 is missing. Assumed: it takes two frames of the unlit
 * level to clear them, as it does when the display goes off.
 */
static void check_partial(struct hd667xx *hd, u8 index, u16 old, u64 frame_ns)
{
	struct hd66770 *s = to_hd66770(hd);
	bool second = hd667xx_get(hd, F_SPT);
	bool narrowed;

	if (hd667xx_get(hd, F_D) != 3)
		return;

	if (index == R_DISPLAY)
		narrowed = sim_field(old, F_D) == 3 && sim_field(old, F_SPT) && !second;
	else
		narrowed = (index == R_SCREEN1 || (index == R_SCREEN2 && second)) &&
			   narrows(old, hd->reg[index], hd->kind->rows);
	if (narrowed)
		s->cleared_at = hd->chip->now + 2 * frame_ns;
	if (hd667xx_get(hd, F_PT) && (narrowed || index == R_DISPLAY))
		sim_due(hd->chip, "partial-wait", s->cleared_at, "the stop of the unused gates");
}

/* Register @index, which held @old, has been written. */
void hd66770_check_saving(struct hd667xx *hd, u8 index, u16 old, u64 frame_ns)
{
	struct hd66770 *s = to_hd66770(hd);
	u16 changed = old ^ hd->reg[index];
	bool display = index == R_DISPLAY;

	if (!changed)
		return;
	if (display && sim_field(changed, F_CL))
		s->colors_ready_at = hd->chip->now + COLOR_WAIT;
	if (!hd667xx_get(hd, F_D1) || !hd667xx_awake(hd))
		return;

	/* Assumed: the wait is for the levels, so the sources must not use them meanwhile. */
	if (display && sim_field(changed, F_CL | F_D1))
		sim_due(hd->chip, "color-wait", s->colors_ready_at, "a picture in other colours");
	check_partial(hd, index, old, frame_ns);

	if (hd667xx_get(hd, F_CL) &&
	    (display ? sim_field(changed, F_CL | F_D1 | F_SPT | F_VLE) :
		       index == R_OUTPUT || (index >= R_SCROLL && index <= R_SCREEN2)))
		check_eight_color(hd);
}
