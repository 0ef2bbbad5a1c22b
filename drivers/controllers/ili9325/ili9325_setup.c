// SPDX-License-Identifier: GPL-2.0
/*
 * The ILI9325's properties, and the registers that they give
 */

#include <linux/device.h>
#include <linux/kernel.h>

#include <drm/drm_gram_fields.h>

#include "ili9325.h"

#define ILI9325_MAX_VCI_MV	3300
#define ILI9325_VC_DISABLED	6
#define ILI9325_MAX_VCOM_MV	6000	/* VCOMH - VCOML */
/* Assumed, from real modules' Vcom: a closing gate pulls its dot down by this much. */
#define ILI9325_FEED_THROUGH_MV	1000

static const struct drm_gram_field ili9325_scan_fields[] = {
	{ "ilitek,split-gates", ILI9325_DRIVER_OUTPUT, ILI9325_SM },
	{ "ilitek,front-porch", ILI9325_PORCHES, ILI9325_FP, DRM_GRAM_NUMBER(2, 14, 8) },
	{ "ilitek,back-porch", ILI9325_PORCHES, ILI9325_BP, DRM_GRAM_NUMBER(2, 14, 8) },
	{ "ilitek,gate-start", ILI9325_GATE_SCAN, ILI9325_SCN, DRM_GRAM_NUMBER(0, 39, 0) },
	{ "ilitek,clock-divider", ILI9325_LINE_CLOCKS, ILI9325_DIVI,
	  DRM_GRAM_CHOICE(1, 1, 2, 4, 8) },
	{ "ilitek,line-clocks", ILI9325_LINE_CLOCKS, ILI9325_RTNI, DRM_GRAM_NUMBER(16, 31, 16) },
	{ "ilitek,gate-non-overlap", ILI9325_NON_OVERLAP, ILI9325_NOWI, DRM_GRAM_NUMBER(0, 7, 6) },
};

/* The defaults keep every limit at every Vci. The sources span 4.25 V. */
static const struct drm_gram_field ili9325_power_fields[] = {
	{ "ilitek,step-up-mode", ILI9325_POWER_1, ILI9325_BT, DRM_GRAM_NUMBER(0, 7, 4) },
	{ "ilitek,amplifier-current", ILI9325_POWER_1, ILI9325_AP, DRM_GRAM_NUMBER(1, 7, 1) },
	{ "ilitek,step-up-1-clock", ILI9325_POWER_2, ILI9325_DC0, DRM_GRAM_NUMBER(0, 6, 2) },
	{ "ilitek,step-up-2-clock", ILI9325_POWER_2, ILI9325_DC1, DRM_GRAM_NUMBER(0, 6, 2) },
	{ "ilitek,vci-adjust", ILI9325_POWER_2, ILI9325_VC, DRM_GRAM_NUMBER(0, 7, 1) },
	{ "ilitek,vreg1-gain", ILI9325_POWER_3, ILI9325_VRH, DRM_GRAM_NUMBER(1, 15, 10) },
};

/* No datasheet has these, but modules' start-up code sets them. Each is sent only if given. */
static const struct drm_gram_field ili9325_undocumented[] = {
	{ "ilitek,register-e3", 0xe3, U16_MAX, DRM_GRAM_NUMBER(0, U16_MAX, DRM_GRAM_PRESET) },
	{ "ilitek,register-e5", 0xe5, U16_MAX, DRM_GRAM_NUMBER(0, U16_MAX, DRM_GRAM_PRESET) },
	{ "ilitek,register-e7", 0xe7, U16_MAX, DRM_GRAM_NUMBER(0, U16_MAX, DRM_GRAM_PRESET) },
	{ "ilitek,register-ef", 0xef, U16_MAX, DRM_GRAM_NUMBER(0, U16_MAX, DRM_GRAM_PRESET) },
	{ "ilitek,register-93", 0x93, U16_MAX, DRM_GRAM_NUMBER(0, U16_MAX, DRM_GRAM_PRESET) },
	{ "ilitek,register-98", 0x98, U16_MAX, DRM_GRAM_NUMBER(0, U16_MAX, DRM_GRAM_PRESET) },
};

/* Also those that stay 0, since a chip without a reset line may hold anything. */
static const u8 ili9325_settings[] = {
	ILI9325_DRIVER_OUTPUT, ILI9325_WAVEFORM, ILI9325_PORCHES, ILI9325_NON_DISPLAY,
	ILI9325_FRAME_MARK, ILI9325_RGB_INTERFACE, ILI9325_MARK_LINE, ILI9325_POWER_2,
	ILI9325_POWER_4, ILI9325_POWER_7, ILI9325_FRAME_RATE, ILI9325_VSA, ILI9325_VEA,
	ILI9325_GATE_SCAN, ILI9325_BASE_IMAGE, ILI9325_LINE_CLOCKS, ILI9325_NON_OVERLAP,
	0x30, 0x31, 0x32, 0x35, 0x36, 0x37, 0x38, 0x39, 0x3c, 0x3d,	/* gamma */
	ILI9325_PARTIAL_PLACE, ILI9325_PARTIAL_START, ILI9325_PARTIAL_END,
};

static void ili9325_list_settings(struct drm_gram *gram, const struct ili9325_variant *variant)
{
	struct ili9325 *ili = gram->priv;
	unsigned int i, n = 0;

	BUILD_BUG_ON(ARRAY_SIZE(ili9325_undocumented) + ARRAY_SIZE(ili9325_settings) + 2 >
		     ARRAY_SIZE(ili->settings));

	if (gram->timing->interface == DRM_GRAM_SPI_4LINE)
		ili->settings[n++] = ILI9325_SERIAL_DIRECTION;
	for (i = 0; i < ARRAY_SIZE(ili9325_undocumented); i++)
		if (drm_gram_get_fields(gram, &ili9325_undocumented[i], 1, ili->index.regs))
			ili->settings[n++] = ili9325_undocumented[i].reg;
	ili->settings[n++] = variant->revised ? ILI9325_DATA_FORMAT : ILI9325_RESIZE;

	memcpy(ili->settings + n, ili9325_settings, sizeof(ili9325_settings));
	ili->num_settings = n + ARRAY_SIZE(ili9325_settings) - ILI9325_PARTIAL_REGS;
}

/* Return the lines that are scanned. */
static unsigned int ili9325_setup_gates(struct drm_gram *gram)
{
	const struct drm_rect glass = drm_gram_get_glass(gram, NULL);
	u16 *regs = hd667xx_regs(gram);
	const unsigned int start = regs[ILI9325_GATE_SCAN], most = ILI9325_HEIGHT - 8 * start;
	unsigned int lines;

	if (glass.y2 > most)
		drm_gram_refuse(gram, "ilitek,gate-start: %u x 8 + %d lines is past the %u gates",
				start, glass.y2, ILI9325_HEIGHT);
	lines = round_up(drm_gram_get_u32(gram, "ilitek,gate-lines", glass.y2, most, most), 8);

	/* No datasheet says how a scroll wraps on fewer lines. */
	gram->can_scroll = lines == ILI9325_HEIGHT;
	regs[ILI9325_BASE_IMAGE] = FIELD_PREP(ILI9325_VLE, gram->can_scroll);
	regs[ILI9325_DRIVER_OUTPUT] |= FIELD_PREP(ILI9325_SS, gram->reverse_segments);
	regs[ILI9325_GATE_SCAN] |= FIELD_PREP(ILI9325_GS, gram->reverse_commons) |
				   FIELD_PREP(ILI9325_NL, lines / 8 - 1);

	/* A region ends where its pixels do, so this window never has to change. */
	regs[ILI9325_VEA] = ILI9325_HEIGHT - 1;
	return lines;
}

static void ili9325_setup_scan(struct drm_gram *gram, const struct ili9325_variant *variant)
{
	const int hz = drm_gram_get_u32(gram, "ilitek,frame-rate-hz", 30, 112, 70);
	unsigned int i, frs = 0, porches, clocks, nowi;
	u16 *regs = hd667xx_regs(gram);

	drm_gram_get_fields(gram, ili9325_scan_fields, ARRAY_SIZE(ili9325_scan_fields), regs);

	porches = FIELD_GET(ILI9325_FP, regs[ILI9325_PORCHES]) +
		  FIELD_GET(ILI9325_BP, regs[ILI9325_PORCHES]);
	if (porches > 16)
		drm_gram_refuse(gram,
				"ilitek,front-porch, ilitek,back-porch: %u lines together; at most 16 are allowed",
				porches);

	nowi = FIELD_GET(ILI9325_NOWI, regs[ILI9325_NON_OVERLAP]);
	if (variant->revised && (nowi < 1 || nowi > 6))
		dev_warn(gram->dev, "ilitek,gate-non-overlap: %u; the datasheet allows 1 to 6\n",
			 nowi);

	for (i = 1; variant->frame_hz[i]; i++)
		if (abs(variant->frame_hz[i] - hz) < abs(variant->frame_hz[frs] - hz))
			frs = i;
	regs[ILI9325_FRAME_RATE] = frs;

	/* Assumed: section 7.2.22 is for the reset values, 336 lines of 16 clocks. */
	clocks = FIELD_GET(ILI9325_RTNI, regs[ILI9325_LINE_CLOCKS]) <<
		 FIELD_GET(ILI9325_DIVI, regs[ILI9325_LINE_CLOCKS]);
	gram->frame_millihz = variant->frame_hz[frs] * 1000 * 336 * 16 /
			      ((ili9325_setup_gates(gram) + porches) * clocks);
	if (gram->frame_millihz < 10 * 1000 || gram->frame_millihz > 1000 * 1000)
		drm_gram_refuse(gram,
				"ilitek,frame-rate-hz: the lines and their clocks make it %u Hz; 10 to 1000 Hz is allowed",
				gram->frame_millihz / 1000);
}

/* Modules in daily use pass these limits, so this only warns. */
static void ili9325_check_level(struct drm_gram *gram, const char *level, int mv, int min, int max,
				const char *properties)
{
	if (!gram->error && (mv < min || mv > max))
		dev_warn(gram->dev, "%s: %s is %d mV; the datasheet allows %d to %d mV\n",
			 properties, level, mv, min, max);
}

/* Sections 7.2.17 and 7.2.21, in mV */
static int ili9325_vcom_swing(int vreg1, int vdv)
{
	return vreg1 * ((vdv < 16 ? 70 : 62) + 2 * vdv) / 100;
}

/*
 * By default Vcom swings around the dots' center, a little wider than the sources, as on
 * real modules. A tree that gives one value has tuned it against a fixed other.
 */
static void ili9325_setup_vcom(struct drm_gram *gram, int vreg1, int min_high)
{
	const int center = vreg1 / 2 - ILI9325_FEED_THROUGH_MV;
	u16 *regs = hd667xx_regs(gram);
	int vcm = 63, vdv = 15, swing, high;

	if (!drm_gram_has_any(gram, DRM_GRAM_NAMES("ilitek,vcom-high", "ilitek,vcom-amplitude"))) {
		/* From 16 on, VDV + 31 counts fiftieths of VREG1OUT; VCM + 137 counts 200ths. */
		swing = max(vreg1 + 500, 2 * (min_high - center));
		vdv = min(DIV_ROUND_CLOSEST(50 * swing, vreg1), 50 * ILI9325_MAX_VCOM_MV / vreg1);
		vdv = clamp(vdv - 31, 16, 31);
		high = max(center + ili9325_vcom_swing(vreg1, vdv) / 2, min_high);
		vcm = clamp(DIV_ROUND_UP(200 * high, vreg1) - 137, 0, 63);
	}

	vdv = drm_gram_get_u32(gram, "ilitek,vcom-amplitude", 0, 31, vdv);
	regs[ILI9325_POWER_4] = FIELD_PREP(ILI9325_VDV, vdv);
	regs[ILI9325_POWER_7] = drm_gram_get_u32(gram, "ilitek,vcom-high", 0, 63, vcm);
}

/* Sections 7.2.14 to 7.2.17 and 7.2.21, and figure 45, with unloaded pumps */
static void ili9325_setup_levels(struct drm_gram *gram, const struct ili9325_variant *variant)
{
	static const u8 vc_percent[] = { 95, 90, 85, 80, 75, 70, 0, 100 };
	static const u8 vrh_percent[] = {
		0, 200, 205, 210, 220, 230, 240, 240, 160, 165, 170, 175, 180, 185, 190, 195,
	};
	static const u8 vgh_times[] = { 6, 6, 6, 5, 5, 5, 4, 4 };
	static const u8 vgl_times[] = { 5, 4, 3, 5, 4, 3, 4, 3 };
	const u16 *regs = hd667xx_regs(gram);
	const int bt = FIELD_GET(ILI9325_BT, regs[ILI9325_POWER_1]);
	const int vci = hd667xx_get_vci(gram, ILI9325_MAX_VCI_MV) ?: ILI9325_MAX_VCI_MV;
	const int vci1 = vci * vc_percent[regs[ILI9325_POWER_2] & ILI9325_VC] / 100;
	const int vgh = vci1 * vgh_times[bt], vgl = -vci1 * vgl_times[bt], top = 2 * vci1 - 200;
	const int vreg1 = (regs[ILI9325_POWER_3] & ILI9325_VCIRE ? 2500 : vci) *
			  vrh_percent[regs[ILI9325_POWER_3] & ILI9325_VRH] / 100;
	const int min_vcomh = variant->revised ? vci + 200 : 3000;
	int vcomh, swing;

	/* After a refusal VRH may be 0. */
	if (gram->error)
		return;

	ili9325_setup_vcom(gram, vreg1, min_vcomh);
	vcomh = vreg1 * (685 + 5 * regs[ILI9325_POWER_7]) / 1000;
	swing = ili9325_vcom_swing(vreg1, FIELD_GET(ILI9325_VDV, regs[ILI9325_POWER_4]));

	ili9325_check_level(gram, "DDVDH", 2 * vci1, 4500, 6000, "ilitek,vci-adjust");
	ili9325_check_level(gram, "VGH", vgh, 10000, variant->max_vgh_mv, "ilitek,step-up-mode");
	ili9325_check_level(gram, "VGL", vgl, variant->min_vgl_mv, -5000, "ilitek,step-up-mode");
	ili9325_check_level(gram, "VGH - VGL", vgh - vgl, 0, variant->max_swing_mv,
			    "ilitek,step-up-mode");
	ili9325_check_level(gram, "VREG1OUT", vreg1, 3000, top, "ilitek,vreg1-gain");
	ili9325_check_level(gram, "VCOMH", vcomh, min_vcomh, top, "ilitek,vcom-high");
	ili9325_check_level(gram, "VCOML", vcomh - swing, variant->vcl_margin_mv - vci1,
			    variant->max_vcoml_mv, "ilitek,vcom-high, ilitek,vcom-amplitude");
	ili9325_check_level(gram, "VCOMH - VCOML", swing, 0, ILI9325_MAX_VCOM_MV,
			    "ilitek,vcom-amplitude");
}

static void ili9325_setup_power(struct drm_gram *gram)
{
	u16 *regs = hd667xx_regs(gram);
	unsigned int dc0, dc1;

	regs[ILI9325_POWER_1] = ILI9325_APE;
	if (!drm_gram_get_bool(gram, "ilitek,vci-reference"))
		regs[ILI9325_POWER_3] = ILI9325_VCIRE;
	drm_gram_get_fields(gram, ili9325_power_fields, ARRAY_SIZE(ili9325_power_fields), regs);

	if (FIELD_GET(ILI9325_VC, regs[ILI9325_POWER_2]) == ILI9325_VC_DISABLED)
		drm_gram_refuse(gram, "ilitek,vci-adjust: 6 is not allowed; use 0 to 5, or 7");

	/* The note to section 7.2.15: the first pump must not be the slower. */
	dc0 = FIELD_GET(ILI9325_DC0, regs[ILI9325_POWER_2]);
	dc1 = FIELD_GET(ILI9325_DC1, regs[ILI9325_POWER_2]);
	if (dc0 > dc1 + 2)
		drm_gram_refuse(gram,
				"ilitek,step-up-1-clock: %u is not allowed with ilitek,step-up-2-clock %u; use 0 to %u",
				dc0, dc1, dc1 + 2);
}

static void ili9325_put_gamma(struct drm_gram *gram, u8 index, const u32 *curve,
			      const u32 *amplitude)
{
	if (amplitude[0] > 15)
		drm_gram_refuse(gram,
				"ilitek,gamma-amplitude: %u is not allowed in the first and third cell; use 0 to 15",
				amplitude[0]);

	hd667xx_put_pairs(gram, index, curve, 6);
	hd667xx_put_pairs(gram, index + ILI9325_GAMMA_GRADIENT, curve + 6, 2);
	hd667xx_put_pairs(gram, index + ILI9325_GAMMA_AMPLITUDE, amplitude, 2);
}

/* The defaults suit real glass, and the two ladders mirror, which leaves no gray with DC. */
static void ili9325_setup_gamma(struct drm_gram *gram)
{
	u32 positive[] = { 0, 0, 6, 5, 4, 1, 7, 2 }, negative[] = { 6, 3, 2, 1, 7, 7, 2, 7 };
	u32 amplitude[] = { 15, 0, 4, 22 };

	drm_gram_get_array(gram, "ilitek,gamma-positive", 0, 7, positive, ARRAY_SIZE(positive));
	drm_gram_get_array(gram, "ilitek,gamma-negative", 0, 7, negative, ARRAY_SIZE(negative));
	drm_gram_get_array(gram, "ilitek,gamma-amplitude", 0, 31, amplitude, ARRAY_SIZE(amplitude));

	ili9325_put_gamma(gram, ILI9325_GAMMA_POSITIVE, positive, amplitude);
	ili9325_put_gamma(gram, ILI9325_GAMMA_NEGATIVE, negative, amplitude + 2);
}

void ili9325_setup_variant(struct drm_gram *gram, const struct ili9325_variant *variant)
{
	const bool legacy = drm_gram_get_bool(gram, "ilitek,legacy-fields") || !variant->revised;
	struct ili9325 *ili = gram->priv;
	u16 *regs = ili->index.regs;

	if (!drm_gram_get_bool(gram, "ilitek,frame-inversion"))
		regs[ILI9325_WAVEFORM] = ILI9325_BC | FIELD_PREP(ILI9325_EOR, legacy);
	regs[ILI9325_WAVEFORM] |= FIELD_PREP(ILI9325_ONE, legacy);
	ili->pon = FIELD_PREP(ILI9325_PON, legacy);
	ili->pts2 = FIELD_PREP(ILI9325_PTS2, !variant->revised);

	gram->has_eight_colors = true;
	gram->eight_colors = drm_gram_get_bool(gram, "ilitek,eight-colors");

	ili9325_list_settings(gram, variant);
	ili9325_setup_scan(gram, variant);
	ili9325_setup_power(gram);
	ili9325_setup_gamma(gram);
	ili9325_setup_levels(gram, variant);
}
