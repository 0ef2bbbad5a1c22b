// SPDX-License-Identifier: GPL-2.0
/*
 * From the HD66741's properties to its settings. Tables are those of the datasheet.
 */

#include <linux/math.h>
#include <linux/property.h>
#include <linux/time64.h>

#include <drm/drm_gram_fields.h>

#include "hd66741.h"

/* Steps of contrast that the default leaves on either side */
#define HD66741_CONTRAST_ROOM	4

static const struct drm_gram_field hd66741_fields[] = {
	{ "hit,boost-divider", HD66741_PORT, HD66741_DCC, DRM_GRAM_CHOICE(64, 64, 32) },
};

/* Table 8: BS2-0, and the divider's resistance in the contrast's steps of R / 20 */
static const char * const hd66741_biases[] = {
	"1/10", "1/9.5", "1/9", "1/8", "1/7", "1/6", "1/5", "1/4",
};

const u8 hd66741_dividers[] = { 200, 190, 180, 160, 140, 120, 100, 80 };

/* Table 21: the best BS for each NL */
const u8 hd66741_best_bias[] = { 7, 6, 5, 5, 4, 3, 3, 2, 1, 0 };

/* The row of RAM that shows on @row of a scan that starts with the first */
unsigned int hd66741_ram_row(unsigned int dl, unsigned int row)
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

	ram->y1 = hd66741_ram_row(hd->dl, ram->y1 - hd->full.first_row);
	ram->y2 = hd66741_ram_row(hd->dl, ram->y2 - hd->full.first_row - 1) + 1;
	hd->full.first_row = 0;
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

	hd->full.center = glass.y1 >= HD66741_CENTER_ROW;
	hd->full.first_row = hd->full.center ? HD66741_CENTER_ROW : 0;
	duty = round_up(glass.y2 - hd->full.first_row, 8);
	hd->full.nl = duty / 8 - 1;
	hd66741_setup_double_height(gram);

	hz = drm_gram_get_u32(gram, "clock-frequency", 50000, 150000, 50000);
	gram->frame_millihz = DIV_ROUND_CLOSEST(hz * 1000, clocks[hd->full.nl]);
	/* 1,000 clocks, see "Reset Function" */
	gram->ready_us = DIV_ROUND_UP(1000 * USEC_PER_SEC, hz);

	lines = drm_gram_get_u32(gram, "hit,inversion-lines", 1, 32, 0);
	if (lines) {
		hd->flags[HD66741_PORT] |= HD66741_BC;
		hd->nw = lines - 1;
	} else {
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,inversion-eor"),
				"only allowed with hit,inversion-lines");
	}
	hd->full.eor = drm_gram_get_bool(gram, "hit,inversion-eor");
	drm_gram_check_inversion(gram, "hit,inversion-lines", lines, duty, "hit,inversion-eor",
				 hd->full.eor);
}

/* Table 20: the lowest contrast at which V4 is 1.4 V or more; may be past the last */
int hd66741_min_contrast(unsigned int bs, unsigned int vlcd_mv)
{
	return max(0, HD66741_MAX_CONTRAST + 1 + hd66741_dividers[bs] - (int)(40 * vlcd_mv / 1400));
}

/* Table 20: the highest at which V1 is 0.1 V or more below VLCD */
int hd66741_max_contrast(unsigned int bs, unsigned int vlcd_mv)
{
	return HD66741_MAX_CONTRAST + 1 - DIV_ROUND_UP(100 * hd66741_dividers[bs], vlcd_mv - 100);
}

/* A tree that sets part of the drive relies on fixed defaults for the rest. */
static bool hd66741_is_tuned(struct drm_gram *gram)
{
	return drm_gram_has_any(gram, DRM_GRAM_NAMES("hit,contrast", "hit,boost", "hit,bias",
						     "hit,external-bleeder"));
}

/* Table 20: the voltage between V1 and ground */
static unsigned int hd66741_drive_mv(unsigned int bs, unsigned int vlcd_mv, int ct)
{
	return vlcd_mv * hd66741_dividers[bs] /
	       (hd66741_dividers[bs] + HD66741_MAX_CONTRAST + 1 - ct);
}

/*
 * The drive that common glass wants. Table 26 has 6 to 8 V at 1/32 duty and 12 to
 * 15 V at 1/80; these RMS voltages of a light dot give 7 V and 12.2 V there.
 */
static unsigned int hd66741_aim_mv(const struct hd66741 *hd)
{
	const int duty = 8 * (hd->full.nl + 1), divider = hd66741_dividers[hd->full.bs];
	const unsigned int light_mv = 1410 + (duty - 32) * 220 / 48;

	/* At 1/b bias, RMS = drive / b x sqrt(((b - 2)^2 + duty - 1) / duty). */
	return light_mv * divider * 32 /
	       int_sqrt(((divider - 40) * (divider - 40) + 400 * (duty - 1)) * 1024 / duty);
}

static unsigned int hd66741_most_mv(unsigned int bs, unsigned int vlcd_mv, int room)
{
	return hd66741_drive_mv(bs, vlcd_mv, hd66741_max_contrast(bs, vlcd_mv) - room);
}

/* The contrast that reaches the aim, as far as it leaves room to adjust both ways */
static int hd66741_best_contrast(const struct hd66741 *hd, unsigned int vlcd_mv, int min, int max)
{
	const int room = min_t(int, HD66741_CONTRAST_ROOM, (max - min) / 2);
	int ct = min + room;

	while (ct < max - room && hd66741_drive_mv(hd->full.bs, vlcd_mv, ct) < hd66741_aim_mv(hd))
		ct++;
	return ct;
}

/* @vlcd_mv is VLCD if @known, and otherwise the least that it can be. */
static void hd66741_setup_contrast(struct drm_gram *gram, unsigned int vlcd_mv, bool known)
{
	const bool aim = known && !hd66741_is_tuned(gram);
	struct hd66741 *hd = gram->priv;
	struct hd66741_drive *full = &hd->full;
	int min, max, ct;

	/* A lower bias makes do with a lower voltage. */
	while (hd66741_min_contrast(full->bs, vlcd_mv) > hd66741_max_contrast(full->bs, vlcd_mv))
		full->bs++;
	while (aim && full->bs < ARRAY_SIZE(hd66741_biases) - 1 &&
	       hd66741_most_mv(full->bs, vlcd_mv, 0) < hd66741_aim_mv(hd) * 97 / 100)
		full->bs++;
	full->bs = drm_gram_get_string(gram, "hit,bias", hd66741_biases, ARRAY_SIZE(hd66741_biases),
				       full->bs);

	min = hd66741_min_contrast(full->bs, vlcd_mv);
	max = hd66741_max_contrast(full->bs, vlcd_mv);
	if (known && min > max)
		drm_gram_refuse(gram,
				"hit,bias: %s from a VLCD of %u mV makes V4 %u mV; at least 1400 mV is needed",
				hd66741_biases[full->bs], vlcd_mv, 40 * vlcd_mv /
				(hd66741_dividers[full->bs] + HD66741_MAX_CONTRAST + 1 - max));

	gram->min_contrast = known ? min : 0;
	gram->max_contrast = max;
	if (aim)
		ct = hd66741_best_contrast(hd, vlcd_mv, min, max);
	else
		ct = min > max ? 32 : clamp(32, min, max);
	gram->contrast = drm_gram_get_u32(gram, "hit,contrast", 0, HD66741_MAX_CONTRAST, ct);
	if (gram->contrast < gram->min_contrast || gram->contrast > max)
		drm_gram_refuse(gram,
				"hit,contrast: %u puts %s at %s bias and a VLCD of %u mV; %u to %d is allowed",
				gram->contrast, gram->contrast > max ?
				"V1 within 100 mV of VLCD" : "V4 below 1400 mV",
				hd66741_biases[full->bs], vlcd_mv, gram->min_contrast, max);
	full->ct = gram->contrast;
}

static bool hd66741_is_enough(struct drm_gram *gram, unsigned int vlcd_mv)
{
	const struct hd66741 *hd = gram->priv;

	/* The fixed default is the least boost that makes the lowest contrast usable. */
	if (hd66741_is_tuned(gram))
		return !hd66741_min_contrast(hd->full.bs, vlcd_mv);
	return hd66741_most_mv(hd->full.bs, vlcd_mv, HD66741_CONTRAST_ROOM) >= hd66741_aim_mv(hd);
}

/* Returns VLCD in mV, or 0 if Vci is unknown. */
static unsigned int hd66741_setup_booster(struct drm_gram *gram)
{
	unsigned int boost = 3, vci_mv = DIV_ROUND_UP(gram->vci_uv, 1000);
	/* "Booster Characteristics": its output is at least Vcc. */
	unsigned int min_mv = max_t(u32, gram->vcc_uv / 1000, HD66741_MIN_VLCD_MV);
	struct hd66741 *hd = gram->priv;

	if (gram->vcc_uv && gram->vci_uv > gram->vcc_uv + 1000000)
		drm_gram_refuse(gram, "%s: %u mV; at most Vcc + 1 V, %u mV, is allowed",
				gram->vci_name, vci_mv, gram->vcc_uv / 1000 + 1000);

	while (vci_mv && boost < 5 && (boost + 1) * vci_mv <= HD66741_MAX_VLCD_MV &&
	       (boost * vci_mv < min_mv || !hd66741_is_enough(gram, boost * vci_mv)))
		boost++;
	boost = drm_gram_get_u32(gram, "hit,boost", 3, 5, boost);
	if (vci_mv && (boost * vci_mv < min_mv || boost * vci_mv > HD66741_MAX_VLCD_MV))
		drm_gram_refuse(gram, "hit,boost: %u x %u mV is %u mV; %u to %u mV is allowed",
				boost, vci_mv, boost * vci_mv, min_mv, HD66741_MAX_VLCD_MV);

	hd->full.bt = boost - 3;
	hd->vci_mv = vci_mv;
	hd->min_vlcd_mv = min_mv;
	if (!vci_mv)
		hd->fixed = "no regulator reports the voltage of Vci";

	return boost * vci_mv;
}

static void hd66741_setup_supply(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;
	unsigned int vlcd_mv, least_mv;

	hd->full.bs = hd66741_best_bias[hd->full.nl];

	if (drm_gram_get_bool(gram, "hit,external-lcd-power")) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,boost", "hit,boost-divider"),
				"not allowed with hit,external-lcd-power");
		vlcd_mv = drm_gram_get_u32(gram, "hit,vlcd-microvolt", HD66741_MIN_VLCD_MV * 1000,
					   HD66741_MAX_VLCD_MV * 1000, 0) / 1000;
		least_mv = HD66741_MIN_VLCD_MV;
		hd->fixed = "the board supplies VLCD, which the chip cannot lower";
	} else {
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,vlcd-microvolt"),
				"only allowed with hit,external-lcd-power");
		vlcd_mv = hd66741_setup_booster(gram);
		least_mv = (hd->full.bt + 3) * HD66741_MIN_VCC_MV;
	}

	if (drm_gram_get_bool(gram, "hit,external-bleeder")) {
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,contrast", "hit,bias"),
				"not allowed with hit,external-bleeder");
		hd->fixed = "the board supplies V1-V5, which the chip cannot lower";
	} else if (!gram->error) {
		hd66741_setup_contrast(gram, vlcd_mv ?: least_mv, vlcd_mv);
	}
}

int hd66741_setup(struct drm_gram *gram)
{
	struct hd66741 *hd = gram->priv;

	drm_gram_get_fields(gram, hd66741_fields, ARRAY_SIZE(hd66741_fields), hd->flags);
	hd66741_setup_scan(gram);
	hd66741_setup_supply(gram);
	hd->drive = hd->full;

	/* Doubled lines would move with the picture. */
	gram->can_scroll = !hd->dl;
	gram->relight_ms = HD66741_SUPPLY_MS;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 2 };
	gram->scroll_effort = (struct drm_gram_effort){ .bytes = 2, .turns = 1 };

	return drm_gram_add_outputs(gram, &hd->ports, HD66741_NUM_PORTS);
}
