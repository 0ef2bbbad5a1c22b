// SPDX-License-Identifier: GPL-2.0
/*
 * The source and Vcom levels of the simulated HD66770, and the DC between them.
 *
 * Assumed: VGS is on GND, and VDH equals VREG1.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "hd66770.h"
#include "models/tft.h"

#define GRAYS		64
/* Levels count in these parts of VDH. */
#define VDH		100000
#define PERMILLE	(VDH / 1000)
/* The HD667P00's gain table is not in this datasheet. This is the highest VDH allowed. */
#define VDH_MV		5000
#define FEED_THROUGH	(SIM_FEED_THROUGH_MV * (VDH / VDH_MV))

/* Tables 37 and 38, in R */
struct ladder {
	const u16 *reg;
	unsigned int high, low, sum;
};

static struct ladder ladder_at(const struct hd667xx *hd, u8 index, u32 amplitude)
{
	struct ladder l = { &hd->reg[index] };

	l.high = 4 * (l.reg[3] & 7);
	l.low = 4 * (l.reg[3] >> 8 & 7);
	l.sum = 128 + l.high + l.low + hd667xx_get(hd, amplitude);
	return l;
}

/* The levels between @v[@from] and @v[@to] lie @step parts in @parts apart, counted from @to. */
static void divide(int *v, unsigned int from, unsigned int to, int step, int parts)
{
	unsigned int i;

	for (i = from + 1; i < to; i++)
		v[i] = v[to] + (v[from] - v[to]) * (int)(to - i) * step / parts;
}

/* Tables 41 to 44: V0 to V63 */
static void ladder_levels(const struct ladder *l, int top, int *v)
{
	static const struct { u8 level, first, step; } taps[] = {
		{ 1, 5, 4 }, { 8, 33, 1 }, { 20, 45, 1 },
		{ 43, 68, 1 }, { 55, 80, 1 }, { 62, 87, 4 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(taps); i++) {
		unsigned int r = taps[i].first + taps[i].step * (l->reg[i / 2] >> i % 2 * 8 & 7);

		r += (i > 0 ? l->high : 0) + (i == 5 ? l->low : 0);
		v[taps[i].level] = top - top * r / l->sum;
	}
	v[0] = top;
	v[63] = top - top * (120 + l->high + l->low) / l->sum;

	v[3] = v[8] + (v[1] - v[8]) * 450 / 800;
	v[60] = v[62] + (v[55] - v[62]) * 350 / 800;
	divide(v, 1, 3, 8, 24);
	divide(v, 3, 8, 4, 24);
	divide(v, 8, 20, 2, 24);
	divide(v, 20, 43, 1, 23);
	divide(v, 43, 55, 2, 24);
	for (i = 56; i < 60; i++)
		v[i] = v[60] + (v[55] - v[60]) * (int)(61 - i) * 4 / 24;
	divide(v, 60, 62, 16, 24);
}

/* Figure 15: the two levels that each gray takes, while Vcom is low and while it is high */
static void source_levels(const struct hd667xx *hd, int *positive, int *negative)
{
	struct ladder p = ladder_at(hd, R_POSITIVE, F_VRP), n = ladder_at(hd, R_NEGATIVE, F_VRN);
	u32 product = p.sum * n.sum, reference = 4 * hd667xx_get(hd, F_VDR);
	/* The note to table 41: VDR feeds both ladders. */
	int top = (u32)VDH * product / (product + reference * (p.sum + n.sum));
	unsigned int gray;

	ladder_levels(&p, top, positive);
	ladder_levels(&n, top, negative);
	for (gray = 0; gray < GRAYS / 2; gray++)
		swap(positive[gray], positive[GRAYS - 1 - gray]);
}

/*
 * The datasheet gives only the ends of the ranges of VCM and VDV, and that VCM = 15
 * selects a resistor. Assumed: steps of 0.02 and 0.03 that leave out 15, and a
 * resistor, also for 31, that is trimmed to the dots' @centre.
 */
static void vcom_levels(u16 vcom, int centre, int *low, int *high)
{
	unsigned int vcm = sim_field(vcom, F_VCM), vdv = sim_field(vcom, F_VDV);
	int swing = min(600 + 30 * (vdv - (vdv > 15)), 1230U) * PERMILLE;
	bool negative = sim_field(vcom, F_VCOMG);

	if (vcm % 16 == 15)
		*high = centre + (negative ? swing / 2 : centre);
	else
		*high = (400 + 20 * (vcm - (vcm > 15))) * PERMILLE;
	*low = negative ? *high - swing : 0;
}

/* @vcom is R0Eh as the power supply IC has it. */
struct hd66770_levels hd66770_levels(const struct hd667xx *hd, u16 vcom)
{
	int positive[GRAYS], negative[GRAYS], lowest = VDH, highest = 0, low, high, dc = 0;
	unsigned int gray, step = hd667xx_get(hd, F_CL) ? GRAYS - 1 : 1;

	source_levels(hd, positive, negative);
	for (gray = 0; gray < GRAYS; gray += step) {
		lowest = min(lowest, (positive[gray] + negative[gray]) / 2);
		highest = max(highest, (positive[gray] + negative[gray]) / 2);
	}
	vcom_levels(vcom, (lowest + highest) / 2 - FEED_THROUGH, &low, &high);

	for (gray = 0; gray < GRAYS; gray += step) {
		int up = positive[gray] - FEED_THROUGH - low;
		int down = negative[gray] - FEED_THROUGH - high;

		if (hd66770_alternates(hd))
			dc = max(dc, abs(up + down) / 2);
		else
			dc = max3(dc, abs(up), abs(down));
	}

	return (struct hd66770_levels){
		.gamma_dc = DIV_ROUND_CLOSEST(highest - lowest, PERMILLE),
		.source_centre = DIV_ROUND_CLOSEST(lowest + highest, 2 * PERMILLE),
		.vcom_centre = DIV_ROUND_CLOSEST(low + high, 2 * PERMILLE),
		.dc_mv = DIV_ROUND_CLOSEST(dc * VDH_MV, VDH),
	};
}
