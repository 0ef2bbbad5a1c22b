// SPDX-License-Identifier: GPL-2.0
/*
 * The voltages that the HD66768 puts on the glass, in mV, and how a partial display
 * keeps them at a lower duty. The LCD supply, from VciL to the drive voltage V1:
 *
 *   VciL --VC--> Vci1 --x2--> Vci2 --BT--> VLPS, which feeds the amplifiers
 *   VREFLCD --VR--> VREFH --CT--> V1 --BS--> V2 to V5
 */

#include <linux/kernel.h>

#include <drm/drm_gram_fields.h>

#include "hd66768.h"

/* Table 40 */
unsigned int hd66768_best_bias(unsigned int duty)
{
	static const u8 biases[] = { 4, 5, 6, 7, 8, 8, 9, 9, 10, 10, 11 };

	return biases[(duty - 1) / 8];
}

unsigned int hd66768_bt(unsigned int boost)
{
	unsigned int bt = 0;

	while (hd66768_boosts[bt] != boost)
		bt++;
	return bt;
}

/* Tables 14 and 15: the ratios rise in thirds, and then in halves. */
unsigned int hd66768_vrefh(unsigned int vref, unsigned int vr)
{
	unsigned int tenths = vr < 16 ? DIV_ROUND_CLOSEST(10 * (vr + 6), 3) : 5 * (vr - 11);

	return DIV_ROUND_UP(vref * tenths, 10);
}

/*
 * Section 26, cautions 3 to 5: V4, V1 and V3 stay 1 V under Vci2, and 0.5 and
 * 3 V under VLPS. Caution 3 is assumed to be misprinted, as no setting meets it.
 */
unsigned int hd66768_v1_limit(unsigned int vci1, unsigned int boost, unsigned int bias)
{
	return min3((2 * vci1 - 1000) * bias / 2, boost * vci1 - 500,
		    (boost * vci1 - 3000) * bias / (bias - 2));
}

/* Table 41: CT is in series with the ladder, which is assumed to be @bias x R. */
unsigned int hd66768_v1(unsigned int vrefh, unsigned int bias, unsigned int ct)
{
	return DIV_ROUND_UP(vrefh * 20 * bias, 20 * bias + HD66768_CT_MAX - ct);
}

/*
 * The RMS voltage of a dot, in thousandths of V5. It gets all of V1 if it is @on, or
 * else 2 x V5 less, while its line is selected, and V5 for the rest of the frame.
 */
static unsigned int hd66768_rms(const struct hd66768_drive *drive, bool on)
{
	const unsigned int selected = on ? drive->bias : drive->bias - 2;

	return int_sqrt((selected * selected + drive->duty - 1) * 1000000 / drive->duty);
}

/*
 * Find the VR and CT with which @drive comes nearest to what @contrast gives the whole
 * glass, and return whether that is within 1%. A lower duty sets the dots that are on
 * and off further apart, so it is the middle between them that is kept.
 */
static bool hd66768_match(const struct hd66768 *priv, const struct hd66768_drive *drive,
			  unsigned int contrast, u16 *reg)
{
	const unsigned int limit = hd66768_v1_limit(priv->vci1, drive->boost, drive->bias);
	const u16 given = priv->hd.index.regs[HD66768_CONTRAST];
	const struct hd66768_drive *full = &priv->full;
	unsigned int vr, ct, vrefh;
	int v1, aim, best = INT_MAX;

	vrefh = hd66768_vrefh(priv->vref, FIELD_GET(HD66768_VR, given));
	aim = hd66768_v1(vrefh, full->bias, contrast) *
	      (hd66768_rms(full, true) + hd66768_rms(full, false)) * drive->bias /
	      ((hd66768_rms(drive, true) + hd66768_rms(drive, false)) * full->bias);

	for (vr = 0; vr <= FIELD_MAX(HD66768_VR); vr++) {
		vrefh = hd66768_vrefh(priv->vref, vr);
		if (vrefh > drive->boost * priv->vci1)
			continue;

		for (ct = 0; ct <= HD66768_CT_MAX; ct++) {
			v1 = hd66768_v1(vrefh, drive->bias, ct);
			if (v1 < limit && abs(v1 - aim) < best) {
				best = abs(v1 - aim);
				*reg = (given & ~HD66768_VR) | FIELD_PREP(HD66768_VR, vr) | ct;
			}
		}
	}
	return best <= aim / 100;
}

/* Contrast control, for the drive that the chip has */
u16 hd66768_contrast(struct drm_gram *gram)
{
	const struct hd66768 *priv = gram->priv;
	u16 reg = hd667xx_regs(gram)[HD66768_CONTRAST] | gram->contrast;

	if (priv->drive.duty != priv->full.duty)
		hd66768_match(priv, &priv->drive, gram->contrast, &reg);
	return reg;
}

/* Section 22: the DIV and RTN that bring @duty nearest to the frame rate of @full */
static u16 hd66768_cycle(const struct hd66768_drive *full, unsigned int duty)
{
	const unsigned int least = HD66768_MIN_LINE_CLOCKS, most = least + FIELD_MAX(HD667XX_RTN);
	const unsigned int frame = (least + FIELD_GET(HD667XX_RTN, full->cycle)) * full->duty <<
				   FIELD_GET(HD667XX_DIV, full->cycle);
	unsigned int clocks, div = 0;

	/* A line has 25 to 40 clocks, and then 50 to 80. */
	while (div < FIELD_MAX(HD667XX_DIV) && frame >= (most + 2 * least) / 2 * duty << div)
		div++;
	clocks = clamp(DIV_ROUND_CLOSEST(frame, duty << div), least, most);

	return FIELD_PREP(HD667XX_DIV, div) | FIELD_PREP(HD667XX_RTN, clocks - least);
}

/* Fill in @drive for its duty, with the least boost that reaches every contrast, if any does. */
static bool hd66768_lower(struct drm_gram *gram, struct hd66768_drive *drive)
{
	const u16 waveform = hd667xx_regs(gram)[HD667XX_WAVEFORM];
	const unsigned int n = FIELD_GET(HD667XX_NW, waveform) + 1;
	const struct hd66768 *priv = gram->priv;
	const struct hd66768_drive *full = &priv->full;
	u16 reg;

	drive->bias = min(hd66768_best_bias(drive->duty), full->bias);
	drive->cycle = hd66768_cycle(full, drive->duty);

	/* The polarities must repeat after an even number of frames, or they leave DC. */
	drive->eor = full->eor;
	if (waveform & HD667XX_BC && drm_gram_inversion_frames(n, drive->duty, full->eor) % 2)
		drive->eor = !full->eor;

	for (drive->boost = HD66768_MIN_BOOST; drive->boost <= full->boost; drive->boost++)
		if (hd66768_match(priv, drive, gram->max_contrast, &reg) &&
		    hd66768_match(priv, drive, 0, &reg))
			return true;
	return false;
}

/* Make the settings those for &drm_gram.area. */
void hd66768_choose_drive(struct drm_gram *gram)
{
	struct hd66768 *priv = gram->priv;
	struct hd66768_drive *drive = &priv->drive;
	u16 *regs = hd667xx_regs(gram);

	hd667xx_choose_screens(gram);
	if (priv->no_partial)
		return;

	drive->duty = gram->partial ? round_up(drm_rect_height(&gram->area), 8) : priv->full.duty;
	while (drive->duty < priv->full.duty && !hd66768_lower(gram, drive))
		drive->duty += 8;
	if (drive->duty >= priv->full.duty)
		*drive = priv->full;

	u16p_replace_bits(&regs[HD667XX_DRIVER_OUTPUT], (drive->duty - 1) / 8, HD667XX_NL);
	u16p_replace_bits(&regs[HD667XX_WAVEFORM], drive->eor, HD667XX_EOR);
	u16p_replace_bits(&regs[HD667XX_POWER_1], 11 - drive->bias, HD66768_BS);
	u16p_replace_bits(&regs[HD667XX_POWER_1], hd66768_bt(drive->boost), HD66768_BT);
	regs[HD667XX_FRAME_CYCLE] = drive->cycle;
}
