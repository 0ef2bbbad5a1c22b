/* SPDX-License-Identifier: GPL-2.0 */
/* The ILI9325's registers. Sections and figures are those of datasheet V0.43. */
#ifndef __ILI9325_H__
#define __ILI9325_H__

#include <linux/bitfield.h>
#include <linux/bits.h>

#include "../hd667xx/hd667xx_index.h"

#define ILI9325_WIDTH			240
#define ILI9325_HEIGHT			320

#define ILI9325_DRIVER_OUTPUT		0x01
#define   ILI9325_SM			BIT(10)
#define   ILI9325_SS			BIT(8)
#define ILI9325_WAVEFORM		0x02
#define   ILI9325_ONE			BIT(10)
#define   ILI9325_BC			BIT(9)
#define   ILI9325_EOR			BIT(8)
#define ILI9325_ENTRY_MODE		0x03
#define   ILI9325_ID_INCREMENT		GENMASK(5, 4)
#define   ILI9325_AM			BIT(3)
#define ILI9325_RESIZE			0x04	/* not on the C and D */
#define ILI9325_DATA_FORMAT		0x05	/* only there */
#define ILI9325_DISPLAY			0x07
#define   ILI9325_PTDE0			BIT(12)
#define   ILI9325_BASEE			BIT(8)
#define   ILI9325_GON			BIT(5)
#define   ILI9325_DTE			BIT(4)
#define   ILI9325_CL			BIT(3)
#define   ILI9325_D1			BIT(1)
#define   ILI9325_D0			BIT(0)
#define ILI9325_PORCHES			0x08
#define   ILI9325_FP			GENMASK(11, 8)
#define   ILI9325_BP			GENMASK(3, 0)
#define ILI9325_NON_DISPLAY		0x09
#define   ILI9325_PTS2			BIT(10)
#define ILI9325_FRAME_MARK		0x0a
#define ILI9325_RGB_INTERFACE		0x0c
#define ILI9325_MARK_LINE		0x0d
#define ILI9325_POWER_1			0x10
#define   ILI9325_SAP			BIT(12)
#define   ILI9325_BT			GENMASK(10, 8)
#define   ILI9325_APE			BIT(7)
#define   ILI9325_AP			GENMASK(6, 4)
#define   ILI9325_STB			BIT(0)
#define ILI9325_POWER_2			0x11
#define   ILI9325_DC1			GENMASK(10, 8)
#define   ILI9325_DC0			GENMASK(6, 4)
#define   ILI9325_VC			GENMASK(2, 0)
#define ILI9325_POWER_3			0x12
#define   ILI9325_VCIRE			BIT(7)
#define   ILI9325_PON			BIT(4)
#define   ILI9325_VRH			GENMASK(3, 0)
#define ILI9325_POWER_4			0x13
#define   ILI9325_VDV			GENMASK(12, 8)
#define ILI9325_COLUMN			0x20
#define ILI9325_LINE			0x21
#define ILI9325_GRAM			0x22
#define ILI9325_POWER_7			0x29
#define   ILI9325_VCM			GENMASK(5, 0)
#define ILI9325_FRAME_RATE		0x2b
#define ILI9325_GAMMA_POSITIVE		0x30
#define ILI9325_GAMMA_NEGATIVE		0x37
#define   ILI9325_GAMMA_GRADIENT	5	/* from either */
#define   ILI9325_GAMMA_AMPLITUDE	6
#define ILI9325_HSA			0x50
#define ILI9325_HEA			0x51
#define ILI9325_VSA			0x52
#define ILI9325_VEA			0x53
#define ILI9325_GATE_SCAN		0x60
#define   ILI9325_GS			BIT(15)
#define   ILI9325_NL			GENMASK(13, 8)
#define   ILI9325_SCN			GENMASK(5, 0)
#define ILI9325_BASE_IMAGE		0x61
#define   ILI9325_VLE			BIT(1)
#define ILI9325_SERIAL_DIRECTION	0x66	/* C and D */
#define ILI9325_SCROLL			0x6a
#define ILI9325_PARTIAL_PLACE		0x80
#define ILI9325_PARTIAL_START		0x81
#define ILI9325_PARTIAL_END		0x82
#define   ILI9325_PARTIAL_REGS		3
#define ILI9325_LINE_CLOCKS		0x90
#define   ILI9325_DIVI			GENMASK(9, 8)
#define   ILI9325_RTNI			GENMASK(4, 0)
#define ILI9325_NON_OVERLAP		0x92
#define   ILI9325_NOWI			GENMASK(10, 8)

/**
 * struct ili9325_variant - what differs between the chips
 * @chip: for the helper, and what a compatible's data points at
 * @revised: it has the registers of the C and D
 * @frame_hz: the frame rate for each FRS; 0 where that is prohibited
 * @max_vgh_mv: the tightest of its datasheet's limits
 * @min_vgl_mv: the same
 * @max_swing_mv: the same for VGH - VGL
 * @vcl_margin_mv: how far VCOML must stay above VCL
 * @max_vcoml_mv: the highest VCOML in the diagram of the voltages
 */
struct ili9325_variant {
	struct drm_gram_chip chip;
	bool revised;
	u8 frame_hz[16];
	int max_vgh_mv;
	int min_vgl_mv;
	int max_swing_mv;
	int vcl_margin_mv;
	int max_vcoml_mv;
};

/**
 * struct ili9325 - a display
 * @index: the settings; display control, R10h and R12h lack the bits of the power orders
 * @settings: the registers that can be sent at any time, in the order to send them
 * @num_settings: length of @settings, without those of the partial image at its end
 * @pon: ILI9325_PON, or 0 on a chip without it
 * @pts2: the same for ILI9325_PTS2
 * @code: the device code that the chip gave at the probe
 * @awake: the chip is known not to be in standby
 * @sources_on: SAP has been set since the supply was started
 * @partial: the chip shows a partial image in place of the base image
 * @step: display control, as last sent
 * @step_cut: an error leaves @step in doubt
 * @entry: what the entry mode holds, or HD667XX_UNKNOWN
 * @hsa: the same for the window's first column
 * @hea: the same for its last
 * @scroll: the same for the scroll length
 */
struct ili9325 {
	struct hd667xx_index index;
	u8 settings[40];
	unsigned int num_settings;
	u16 pon;
	u16 pts2;
	u16 code;

	bool awake;
	bool sources_on;
	bool partial;
	u16 step;
	bool step_cut;
	u16 entry;
	u16 hsa;
	u16 hea;
	u16 scroll;
};

void ili9325_setup_variant(struct drm_gram *gram, const struct ili9325_variant *variant);

#endif
