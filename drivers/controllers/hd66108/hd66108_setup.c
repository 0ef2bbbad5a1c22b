// SPDX-License-Identifier: GPL-2.0
/*
 * From the HD66108's properties to its settings and the layout of its glass
 */

#include <linux/bitmap.h>
#include <linux/property.h>
#include <linux/units.h>

#include <drm/drm_gram_fields.h>

#include "hd66108.h"

/* CL1 is high for 35 us, and low for as long. */
#define HD66108_MIN_LINE_US	70

const struct hd66108_outputs hd66108_outputs[] = {
	[HD66108_ROS_NONE]	= { 0, 165 },
	[HD66108_ROS_65_R]	= { 0, 100, 2, { 164, 100 } },		/* figure 16 */
	[HD66108_ROS_65_LR]	= { 32, 100, 4, { 31, 0, 132, 164 } },	/* order assumed */
	[HD66108_ROS_33_R]	= { 0, 132, 2, { 164, 132 } },		/* order assumed */
};

/* By DUTY, and 2 / Ni by FFS */
static const u32 hd66108_duties[] = { 32, 34, 36, 48, 50, 64, 66 };
static const u8 hd66108_dividers[] = { 2, 4, 6, 8, 12, 16, 1 };

static const struct drm_gram_field hd66108_fields[] = {
	{ "hit,row-outputs", HD66108_FCR, HD66108_FCR_ROS,
	  DRM_GRAM_STRING("none", "65-right", "65-left-right", "33-right") },
	{ "hit,inversion-lines", HD66108_CSR, HD66108_CSR_CLN, DRM_GRAM_NUMBER(1, 31, 0) },
	{ "hit,inversion-eor", HD66108_CSR, HD66108_CSR_EOR },
};

/* Fill in the row pins from Y0 on, and return for how many lines there are any. */
static unsigned int hd66108_setup_row_pins(struct drm_gram *gram, unsigned int ros)
{
	struct hd66108 *lcd = gram->priv;
	const struct hd66108_outputs *out = &hd66108_outputs[ros];
	int i, cells = device_property_count_u32(gram->dev, "hit,row-pins");
	DECLARE_BITMAP(taken, HD66108_PINS) = { };
	u32 runs[2 * HD66108_LINES] = { }, pin;
	unsigned int lines = 0;

	if (device_property_present(gram->dev, "hit,row-pins") &&
	    (cells < 2 || cells % 2 || cells > ARRAY_SIZE(runs))) {
		drm_gram_refuse(gram, "hit,row-pins: %d cells; 1 to %d pairs are allowed",
				max(cells, 0), HD66108_LINES);
		return 0;
	}

	if (!drm_gram_get_array(gram, "hit,row-pins", 0, HD66108_PINS - 1, runs, max(cells, 2))) {
		if (ros == HD66108_ROS_NONE)
			return HD66108_LINES;
		cells = out->default_cells;
		memcpy(runs, out->default_row_pins, sizeof(out->default_row_pins));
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

/* Put the later half of the lines to the right of the earlier. */
static void hd66108_fold_glass(struct drm_gram *gram, const struct drm_rect *glass)
{
	const struct hd66108 *lcd = gram->priv;
	const struct hd66108_outputs *out = &hd66108_outputs[hd66108_ros(lcd, 0)];
	const int width = drm_rect_width(glass) / 2, height = drm_rect_height(glass);
	const int end = out->first_column + out->columns;
	unsigned int i;

	if (drm_rect_width(glass) % 2 || glass->x1 + width > end)
		drm_gram_refuse(gram,
				"hit,folded: hactive is %d and hback-porch %d; two equal halves that end by X%d are allowed",
				drm_rect_width(glass), glass->x1, end - 1);

	gram->num_sections = 2;
	for (i = 0; i < gram->num_sections; i++)
		gram->sections[i] = (struct drm_gram_section) {
			.ram = DRM_RECT_INIT(glass->x1, glass->y1 + i * height, width, height),
			.x = i * width,
		};
}

/* Read the glass, which has at most @lines lines a chip. */
static void hd66108_setup_glass(struct drm_gram *gram, unsigned int ros, unsigned int lines)
{
	struct hd66108 *lcd = gram->priv;
	const unsigned int halves = lcd->stacked ? 2 : 1, folds = lcd->folded ? 2 : 1;
	unsigned int width;
	struct drm_rect glass;

	width = hd66108_outputs[ros].columns + (gram->num_chips / halves - 1) * HD66108_PINS;
	drm_rect_init(&glass, hd66108_outputs[hd66108_ros(lcd, 0)].first_column, 0,
		      folds * width, max(halves * lines / folds, 1U));
	glass = drm_gram_get_glass(gram, &glass);

	lcd->first_line = glass.y1;
	lcd->num_lines = drm_rect_height(&glass) * folds / halves;
	if (drm_rect_height(&glass) % halves || lcd->first_line + lcd->num_lines > lines)
		drm_gram_refuse(gram,
				"%s: vactive is %d and vback-porch %d; two equal halves that end by line %u are allowed",
				lcd->folded ? "hit,folded" : "hit,stacked",
				drm_rect_height(&glass), glass.y1, lines);
	else if (lcd->folded)
		hd66108_fold_glass(gram, &glass);
	else
		hd66108_share_glass(gram, &glass);
}

static void hd66108_setup_halves(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;

	lcd->master = drm_gram_get_u32(gram, "hit,master", 0, gram->num_chips - 1, 0);
	lcd->stacked = drm_gram_get_bool(gram, "hit,stacked");
	if (lcd->stacked && gram->num_chips != 2)
		drm_gram_refuse(gram, "hit,stacked: cs-gpios gives %u chips; only 2 are allowed",
				gram->num_chips);
	lcd->folded = drm_gram_get_bool(gram, "hit,folded");
	if (lcd->folded && gram->num_chips != 1)
		drm_gram_refuse(gram, "hit,folded: cs-gpios gives %u chips; only 1 is allowed",
				gram->num_chips);
}

static unsigned int hd66108_get_duty(struct drm_gram *gram, unsigned int def)
{
	return drm_gram_get_choice(gram, "hit,duty", hd66108_duties, ARRAY_SIZE(hd66108_duties),
				   def);
}

/* Each section of a chip shows its lines from the bottom up. */
static void hd66108_reverse_rows(struct hd66108 *lcd)
{
	const unsigned int height = lcd->num_lines / (lcd->folded ? 2 : 1);
	unsigned int top, i;

	for (top = lcd->first_line; top < lcd->first_line + lcd->num_lines; top += height)
		for (i = 0; i < height / 2; i++)
			swap(lcd->row_pins[top + i], lcd->row_pins[top + height - 1 - i]);
}

static void hd66108_setup_scan(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int ros = FIELD_GET(HD66108_FCR_ROS, lcd->settings[HD66108_FCR]);
	/* An HD61203 row driver has 64 outputs. */
	unsigned int lines, duty = ARRAY_SIZE(hd66108_duties) - 1 - !ros;

	hd66108_setup_halves(gram);
	if (ros == HD66108_ROS_NONE && gram->reverse_commons)
		drm_gram_refuse(gram, "hit,reverse-commons: not allowed with row outputs \"none\"");

	if (device_property_present(gram->dev, "hit,duty"))
		duty = hd66108_get_duty(gram, duty);
	lines = min(hd66108_setup_row_pins(gram, ros), hd66108_duties[duty]);
	if (!gram->error)
		hd66108_setup_glass(gram, ros, lines);
	if (gram->error)
		return;

	while (duty && hd66108_duties[duty - 1] >= lcd->first_line + lcd->num_lines)
		duty--;
	duty = hd66108_get_duty(gram, duty);
	lcd->duty = hd66108_duties[duty];
	lcd->settings[HD66108_FCR] |= FIELD_PREP(HD66108_FCR_DUTY, duty);

	gram->mirror = gram->reverse_segments;
	if (gram->reverse_commons)
		hd66108_reverse_rows(lcd);
}

static void hd66108_setup_clock(struct drm_gram *gram)
{
	static const char * const ratios[] = { "1", "1/2", "1/3", "1/4", "1/6", "1/8", "2" };
	u32 hz = drm_gram_get_u32(gram, "clock-frequency", HD66108_MIN_HZ, HD66108_MAX_HZ, 0);
	/* Up to 150 Hz, the nearest rate leaves a line long enough. */
	int wanted = MILLI * drm_gram_get_u32(gram, "hit,frame-rate-hz", 30, 150, 80);
	struct hd66108 *lcd = gram->priv;
	unsigned int i, ffs = 0, duty = lcd->duty;
	unsigned int d2 = duty < 48 ? 192 : duty < 64 ? 128 : 96;
	int rates[ARRAY_SIZE(hd66108_dividers)];

	if (hz > HD66108_LOW_VCC_MAX_HZ && gram->vcc_uv && gram->vcc_uv < HD66108_HIGH_VCC_UV)
		drm_gram_refuse(gram, "clock-frequency: %u Hz at %u mV; at most %u Hz is allowed",
				hz, gram->vcc_uv / 1000, HD66108_LOW_VCC_MAX_HZ);

	lcd->clock_known = hz;
	lcd->clock_ns = DIV_ROUND_UP(NSEC_PER_SEC, hz ?: HD66108_MIN_HZ);
	hz = hz ?: HD66108_TYPICAL_HZ;

	/* Equation 1: a line takes D2 / Ni clocks. */
	for (i = 0; i < ARRAY_SIZE(rates); i++) {
		unsigned int clocks = d2 * hd66108_dividers[i] / 2;

		rates[i] = DIV_ROUND_CLOSEST_ULL((u64)hz * MILLI, clocks * duty);
		if (abs(rates[i] - wanted) < abs(rates[ffs] - wanted))
			ffs = i;
	}

	if (device_property_present(gram->dev, "hit,frame-rate-hz"))
		drm_gram_forbid(gram, DRM_GRAM_NAMES("hit,clock-ratio"),
				"not allowed with hit,frame-rate-hz");
	i = drm_gram_get_string(gram, "hit,clock-ratio", ratios, ARRAY_SIZE(ratios), ffs);
	if (i != ffs && rates[i] / MILLI * duty > USEC_PER_SEC / HD66108_MIN_LINE_US)
		drm_gram_refuse(gram,
				"hit,clock-ratio: %s at %u Hz makes a line shorter than %u us",
				ratios[i], hz, HD66108_MIN_LINE_US);

	gram->frame_millihz = rates[i];
	lcd->settings[HD66108_MDR] = FIELD_PREP(HD66108_MDR_FFS, i);
}

static void hd66108_setup_waveform(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;
	unsigned int cln = FIELD_GET(HD66108_CSR_CLN, lcd->settings[HD66108_CSR]);
	unsigned int dws = cln ? HD66108_DWS_C : HD66108_DWS_B;
	bool eor = lcd->settings[HD66108_CSR] & HD66108_CSR_EOR;

	if (drm_gram_get_bool(gram, "hit,inversion-half-line")) {
		if (cln)
			drm_gram_refuse(gram,
					"hit,inversion-half-line: not allowed with hit,inversion-lines");
		dws = HD66108_DWS_A;
	}
	if (!cln && eor)
		drm_gram_refuse(gram, "hit,inversion-eor: only allowed with hit,inversion-lines");
	drm_gram_check_inversion(gram, "hit,inversion-lines", cln, lcd->duty,
				 "hit,inversion-eor", eor);

	lcd->settings[HD66108_MDR] |= FIELD_PREP(HD66108_MDR_DWS, dws);
}

int hd66108_setup(struct drm_gram *gram)
{
	struct hd66108 *lcd = gram->priv;

	/* DC characteristics: Vcc - Vee, for which Vcc is no stand-in */
	if (gram->vci_uv && gram->vci_name &&
	    (gram->vci_uv < 6 * MICRO || gram->vci_uv > 15 * MICRO))
		drm_gram_refuse(gram, "%s: %u mV; 6000 to 15000 mV is allowed", gram->vci_name,
				gram->vci_uv / 1000);

	lcd->settings[HD66108_FCR] = FIELD_PREP(HD66108_FCR_ROS, HD66108_ROS_65_R);
	drm_gram_get_fields(gram, hd66108_fields, ARRAY_SIZE(hd66108_fields), lcd->settings);
	hd66108_setup_scan(gram);
	if (gram->error)
		return gram->error;

	hd66108_setup_clock(gram);
	hd66108_setup_waveform(gram);
	gram->ready_us = HD66108_START_US;
	gram->byte_wait_ns = 8 * lcd->clock_ns - gram->timing->write.period;
	gram->address_effort.bytes = gram->can_read ? 8 : 5;
	gram->address_effort.turns = 6;
	gram->address_effort.wait_ns = 7 * lcd->clock_ns / 2 + gram->timing->write.period;

	return 0;
}
