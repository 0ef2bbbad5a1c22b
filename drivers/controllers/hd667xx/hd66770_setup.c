// SPDX-License-Identifier: GPL-2.0
/*
 * From the HD66770's properties to its registers. Tables are those of the datasheet.
 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/property.h>

#include <drm/drm_gram_fields.h>

#include "hd66770.h"

#define HD66770_LEVELS			8

/*
 * A tree that sets half of Vcom or of the gamma keeps a fixed default for the other,
 * up to this much DC in thousandths of the source range. Hitachi's board has 25.
 */
#define HD66770_MAX_DC			50

/* Assumed: a closing gate pulls its dot down by 1 V, which is this much of a VREG1 of 5 V. */
#define HD66770_FEED_THROUGH		200

/* 0.9 of VREG1, about the sources' swing, and the end of the datasheet's range, 1.23 */
#define HD66770_USUAL_VDV		10
#define HD66770_MAX_VDV			22

/**
 * struct hd66770_ladder - the resistors that make the grays of one polarity
 * @cells: PK0 to PK5, PR0 and PR1
 * @amplitude: VRP or VRN
 */
struct hd66770_ladder {
	u32 cells[HD66770_GAMMA_CELLS];
	unsigned int amplitude;
};

/* Tables 21 to 23 give the times in a line. */
static const struct drm_gram_field hd66770_scan_fields[] = {
	{ "hit,non-display-drive", HD667XX_DISPLAY, HD66770_PT, DRM_GRAM_NUMBER(0, 3, 0) },
	{ "hit,interlace", HD667XX_WAVEFORM, HD66770_FLD },
	{ "hit,gate-start", HD66770_GATE_SCAN, HD66770_SCN, DRM_GRAM_NUMBER(0, 27, 0) },
	{ "hit,gate-non-overlap", HD667XX_FRAME_CYCLE, HD66770_NO, DRM_GRAM_CHOICE(0, 0, 4, 6, 8) },
	{ "hit,source-delay", HD667XX_FRAME_CYCLE, HD66770_SDT, DRM_GRAM_NUMBER(1, 4, 1),
	  .offset = -1 },
	{ "hit,equalize", HD667XX_FRAME_CYCLE, HD66770_EQ, DRM_GRAM_NUMBER(0, 3, 0) },
};

/* The defaults of both tables are assumed to be safe: Hitachi's step-up, and the lowest gains. */
static const struct drm_gram_field hd66770_circuit_fields[] = {
	{ "hit,source-current", HD667XX_POWER_1, HD66770_SAP, DRM_GRAM_NUMBER(1, 5, 1) },
	{ "hit,step-up-clock", HD667XX_POWER_1, HD667XX_DC, DRM_GRAM_NUMBER(0, 7, 0) },
	{ "hit,amplifier-current", HD667XX_POWER_1, HD667XX_AP, DRM_GRAM_NUMBER(1, 7, 1) },
	{ "hit,cadd", HD66770_POWER_2, HD66770_CAD },
};

static const struct drm_gram_field hd66770_voltage_fields[] = {
	{ "hit,step-up-mode", HD667XX_POWER_1, HD66770_BT, DRM_GRAM_NUMBER(0, 7, 0) },
	{ "hit,vci-adjust", HD66770_POWER_3, HD66770_VC, DRM_GRAM_NUMBER(0, 7, 2) },
	{ "hit,vreg1-gain", HD66770_POWER_4, HD66770_VRH, DRM_GRAM_NUMBER(0, 15, 0) },
	{ "hit,vreg2-gain", HD66770_POWER_4, HD66770_VRL, DRM_GRAM_NUMBER(0, 15, 0) },
	{ "hit,negative-vcom", HD66770_POWER_5, HD66770_VCOMG },
	{ "hit,gamma-reference", HD66770_GAMMA_REFERENCE, HD66770_VDR, DRM_GRAM_NUMBER(0, 3, 0) },
};

static void hd66770_setup_scan(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);
	unsigned int lines, start;
	bool interlace;

	regs[HD667XX_WAVEFORM] = FIELD_PREP(HD66770_FLD, 1);
	drm_gram_get_fields(gram, hd66770_scan_fields, ARRAY_SIZE(hd66770_scan_fields), regs);
	interlace = FIELD_GET(HD66770_FLD, regs[HD667XX_WAVEFORM]) > 1;

	/* Gates are scanned from the first, whichever of them the screens use. */
	hd667xx_get_screens(gram);
	lines = gram->sections[gram->num_sections - 1].ram.y2;
	lines = max(drm_gram_get_u32(gram, "hit,gate-lines", lines, HD66770_HEIGHT, lines), 16U);

	start = regs[HD66770_GATE_SCAN];
	if (start * 8 + lines > HD66770_GATES)
		drm_gram_refuse(gram, "hit,gate-start: %u x 8 + %u lines is past the %u gates",
				start, lines, HD66770_GATES);

	/* Table 8 */
	lines = round_up(lines, 8);
	regs[HD667XX_DRIVER_OUTPUT] = FIELD_PREP(HD66770_GS, gram->reverse_commons) |
				      FIELD_PREP(HD66770_SS, gram->reverse_segments) |
				      FIELD_PREP(HD667XX_NL, lines / 8 - 1);

	/* The note to figure 74 */
	if (hd667xx_get_inversion(gram, 0) && !(regs[HD667XX_WAVEFORM] & HD667XX_EOR))
		drm_gram_refuse(gram,
				"hit,inversion-lines: %lu without hit,inversion-eor puts DC on the glass",
				FIELD_GET(HD667XX_NW, regs[HD667XX_WAVEFORM]) + 1);

	/* Table 51; a frame has 8 blank lines, or 16 when interlaced (figure 76). */
	hd667xx_get_frame_rate(gram, 100000, 600000, 16, lines + (interlace ? 16 : 8));
}

static int hd66770_resistance(const struct hd66770_ladder *ladder)
{
	return 128 + 4 * (ladder->cells[6] + ladder->cells[7]) + ladder->amplitude;
}

/* Tables 41 and 43: the eight reference levels, from V0 down, in thousandths of V0 */
static void hd66770_levels(const struct hd66770_ladder *ladder, int *levels)
{
	const u32 *pk = ladder->cells;
	const unsigned int high = 4 * pk[6], both = high + 4 * pk[7];
	const int taps[HD66770_LEVELS] = {
		0, 5 + 4 * pk[0], 33 + high + pk[1], 45 + high + pk[2], 68 + high + pk[3],
		80 + high + pk[4], 87 + both + 4 * pk[5], 120 + both,
	};
	unsigned int i;

	for (i = 0; i < HD66770_LEVELS; i++)
		levels[i] = 1000 - DIV_ROUND_CLOSEST(1000 * taps[i], hd66770_resistance(ladder));
}

/*
 * A gray takes opposite ends of the two ladders (table 27). Return the middle of
 * the grays' mean levels, and in @spread how far they lie apart.
 */
static int hd66770_mean(const struct hd66770_ladder *ladders, int *spread)
{
	int positive[HD66770_LEVELS], negative[HD66770_LEVELS];
	int i, low = INT_MAX, high = 0;

	hd66770_levels(&ladders[0], positive);
	hd66770_levels(&ladders[1], negative);
	for (i = 0; i < HD66770_LEVELS; i++) {
		low = min(low, positive[i] + negative[HD66770_LEVELS - 1 - i]);
		high = max(high, positive[i] + negative[HD66770_LEVELS - 1 - i]);
	}

	*spread = (high - low) / 2;
	return (high + low) / 4;
}

static void hd66770_mirror(struct hd66770_ladder *to, const struct hd66770_ladder *from)
{
	unsigned int i;

	for (i = 0; i < 6; i++)
		to->cells[i] = 7 - from->cells[5 - i];
	to->cells[6] = from->cells[7];
	to->cells[7] = from->cells[6];
}

/* Read the positive and the negative ladder, and return whether the tree gives any of it. */
static bool hd66770_setup_gamma(struct drm_gram *gram, struct hd66770_ladder *ladders)
{
	bool positive, negative, given;
	u32 amplitude[2] = { };
	int spread;

	positive = drm_gram_get_array(gram, "hit,gamma-positive", 0, 7, ladders[0].cells,
				      HD66770_GAMMA_CELLS);
	negative = drm_gram_get_array(gram, "hit,gamma-negative", 0, 7, ladders[1].cells,
				      HD66770_GAMMA_CELLS);
	given = drm_gram_get_array(gram, "hit,gamma-amplitude", 0, 31, amplitude, 2);
	ladders[0].amplitude = amplitude[0];
	ladders[1].amplitude = amplitude[1];

	/* A negative ladder alone may have been tuned against zeros, as on Hitachi's board. */
	hd66770_mean(ladders, &spread);
	if (!negative)
		hd66770_mirror(&ladders[1], &ladders[0]);
	else if (!positive && spread > HD66770_MAX_DC)
		hd66770_mirror(&ladders[0], &ladders[1]);

	hd66770_mean(ladders, &spread);
	if (spread > HD66770_MAX_DC && !gram->error)
		dev_warn(gram->dev,
			 "%s: the ladders do not mirror each other, so that DC on the glass varies by %d%% of the source range\n",
			 positive && negative ? "hit,gamma-negative" : "hit,gamma-amplitude",
			 DIV_ROUND_CLOSEST(spread, 10));

	hd667xx_put_pairs(gram, HD66770_GAMMA_POSITIVE, ladders[0].cells, HD66770_GAMMA_CELLS);
	hd667xx_put_pairs(gram, HD66770_GAMMA_NEGATIVE, ladders[1].cells, HD66770_GAMMA_CELLS);
	hd667xx_regs(gram)[HD66770_POWER_2] |= FIELD_PREP(HD66770_VRP, amplitude[0]) |
					       FIELD_PREP(HD66770_VRN, amplitude[1]);
	return given || positive || negative;
}

/* In thousandths of VREG1. VDR is in series with both ladders (table 41). */
static int hd66770_source_center(const struct hd66770_ladder *ladders, unsigned int vdr)
{
	int spread, mean = hd66770_mean(ladders, &spread);
	int a = hd66770_resistance(&ladders[0]), b = hd66770_resistance(&ladders[1]);

	return mean * a * b / (a * b + 4 * (int)vdr * (a + b));
}

/* VCM and VDV have a gap in their codes after each run of 15. */
static bool hd66770_is_step(unsigned int code)
{
	return code % 16 != 15;
}

/* Of VREG1 too. Assumed: VCM rises from 0.40 by 0.02, and VDV from 0.60 by 0.03. */
static int hd66770_vcom_center(unsigned int vcm, unsigned int vdv, bool vcomg)
{
	int high = 400 + 20 * (vcm - vcm / 16);

	return high - (vcomg ? min(600 + 30 * (vdv - vdv / 16), 1230U) : high) / 2;
}

/*
 * By default Vcom swings around the dots' center, which is below the sources' @center. A tree
 * that gives one of VCM and VDV has tuned it against the other, which so must not follow that.
 */
static void hd66770_setup_vcom(struct drm_gram *gram, int center)
{
	const bool has_vcm = device_property_present(gram->dev, "hit,vcom-high");
	bool has_vdv = device_property_present(gram->dev, "hit,vcom-amplitude");
	u16 *reg = &hd667xx_regs(gram)[HD66770_POWER_5];
	const bool vcomg = *reg & HD66770_VCOMG;
	/* The defaults come last, for the getters to record. */
	int vcm = has_vcm ? drm_gram_get_u32(gram, "hit,vcom-high", 0, 31, 0) : 30;
	int vdv = has_vdv ? drm_gram_get_u32(gram, "hit,vcom-amplitude", 0, 31, 0) : 0;
	int m, v, best, slack = HD66770_MAX_DC;

	if (!has_vcm && !has_vdv) {
		center -= HD66770_FEED_THROUGH;
		slack = 0;
		vdv = vcomg ? HD66770_USUAL_VDV : 0;
		has_vdv = true;
	}

	best = abs(hd66770_vcom_center(vcm, vdv, vcomg) - center);
	if (best <= slack || !hd66770_is_step(vcm) || (vcomg && !hd66770_is_step(vdv)))
		best = 0;

	for (m = 30; m >= 0; m--) {
		for (v = 0; v <= 30; v++) {
			int off = abs(hd66770_vcom_center(m, v, vcomg) - center);

			if (off < best && (has_vcm ? m == vcm : hd66770_is_step(m)) &&
			    (has_vdv ? v == vdv : hd66770_is_step(v))) {
				best = off;
				vcm = m;
				vdv = v;
			}
		}
	}

	*reg |= FIELD_PREP(HD66770_VCM, drm_gram_get_u32(gram, "hit,vcom-high", 0, 31, vcm)) |
		FIELD_PREP(HD66770_VDV, drm_gram_get_u32(gram, "hit,vcom-amplitude", 0, 31, vdv));
	if (!hd66770_is_step(vdv) && !gram->error)
		dev_warn(gram->dev,
			 "hit,vcom-amplitude: %d is not known to be a valid code; use 0 to 14 or 16 to %d\n",
			 vdv, HD66770_MAX_VDV);
	else if (vcomg && vdv > HD66770_MAX_VDV && !gram->error)
		dev_warn(gram->dev,
			 "hit,vcom-amplitude: %d; the datasheet allows a swing of 1.23 x VREG1, which is %d\n",
			 vdv, HD66770_MAX_VDV);
}

static void hd66770_setup_power(struct drm_gram *gram)
{
	struct hd66770_ladder ladders[2] = { };
	u16 *regs = hd667xx_regs(gram);
	unsigned int eq = FIELD_GET(HD66770_EQ, regs[HD667XX_FRAME_CYCLE]);
	bool tuned;

	/* Note 5 to figure 69 */
	hd667xx_get_vci(gram, 3300);
	drm_gram_get_fields(gram, hd66770_circuit_fields, ARRAY_SIZE(hd66770_circuit_fields), regs);
	tuned = drm_gram_get_fields(gram, hd66770_voltage_fields,
				    ARRAY_SIZE(hd66770_voltage_fields), regs);
	tuned |= hd66770_setup_gamma(gram, ladders);
	tuned |= drm_gram_has_any(gram, DRM_GRAM_NAMES("hit,vcom-high", "hit,vcom-amplitude"));

	/* Table 1: equalizing shorts the sources to Vcom, which must not be negative. */
	if (regs[HD66770_POWER_5] & HD66770_VCOMG && eq)
		drm_gram_refuse(gram, "hit,equalize: %u; only 0 is allowed with hit,negative-vcom",
				eq);

	/* From ground, a Vcom around the dots' center swings less than the sources do. */
	if (!tuned && !eq)
		regs[HD66770_POWER_5] |= HD66770_VCOMG;

	hd66770_setup_vcom(gram, hd66770_source_center(ladders, regs[HD66770_GAMMA_REFERENCE]));
}

int hd66770_setup(struct drm_gram *gram)
{
	gram->has_eight_colors = true;
	gram->eight_colors = drm_gram_get_bool(gram, "hit,eight-colors");
	hd66770_setup_scan(gram);
	hd667xx_setup_ram(gram, HD66770_WIDTH, !gram->eight_colors);
	hd66770_setup_power(gram);

	return 0;
}
