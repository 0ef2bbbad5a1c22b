/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated HD66770's own registers, and the levels that they give. */
#ifndef GRAM_SIM_HD66770_H
#define GRAM_SIM_HD66770_H

#include "hd667xx.h"

enum {
	R_AMPLITUDE	= 0x04,
	R_TRANSFER	= 0x0a,
	R_REGULATOR	= 0x0d,
	R_VCOM		= 0x0e,
	R_GATE_START	= 0x0f,
	R_POSITIVE	= 0x30,	/* four registers for each gamma ladder */
	R_NEGATIVE	= 0x34,
};

#define F_FLD	BITS(R_WAVEFORM, 11, 10)
#define F_SAP	BITS(R_POWER, 13, 11)
#define F_BT	BITS(R_POWER, 10, 8)
#define F_CAD	BITS(R_AMPLITUDE, 15, 15)
#define F_VRN	BITS(R_AMPLITUDE, 12, 8)
#define F_VRP	BITS(R_AMPLITUDE, 4, 0)
#define F_PT	BITS(R_DISPLAY, 12, 11)
#define F_GON	BITS(R_DISPLAY, 5, 5)
#define F_CL	BITS(R_DISPLAY, 3, 3)
#define F_TE	BITS(R_TRANSFER, 8, 8)
#define F_IDX	BITS(R_TRANSFER, 2, 0)
#define F_VRL	BITS(R_REGULATOR, 11, 8)
#define F_PON	BITS(R_REGULATOR, 4, 4)
#define F_VRH	BITS(R_REGULATOR, 3, 0)
#define F_VCOMG	BITS(R_VCOM, 13, 13)
#define F_VDV	BITS(R_VCOM, 12, 8)
#define F_VCM	BITS(R_VCOM, 4, 0)
#define F_SCN	BITS(R_GATE_START, 4, 0)
#define F_VL	BITS(R_SCROLL, 7, 0)
#define F_VDR	BITS(0x3f, 1, 0)

struct hd66770 {
	struct hd667xx hd;
	u32 first_gate;

	u16 sent[R_GATE_START + 1];	/* the companions' copies of their fields */
	bool boosting;			/* PON has followed the supply's start */
	unsigned int group;		/* of the last transfer */
	u64 transfer_done_at;
	u64 group_at;			/* the last transfer of the power-on order */
	u64 step_at;			/* the last step of the display */
	u64 power_ready_at;		/* for the next step, up or down */
	u64 colors_ready_at;		/* for the display, after a change of CL */
	u64 cleared_at;			/* the lines outside the screens have lost their picture */
};

static inline struct hd66770 *to_hd66770(const struct hd667xx *hd)
{
	return hd->chip->state;
}

struct hd66770_levels {
	/* In thousandths of VDH */
	int gamma_dc;		/* by how much the mean source level varies over the grays */
	int source_centre;	/* the middle of that range */
	int vcom_centre;

	int dc_mv;		/* across a dot of the worst gray */
};

/* Note to figure 74. It follows that the line count starts anew with each frame. */
static inline bool hd66770_alternates(const struct hd667xx *hd)
{
	return !hd667xx_get(hd, F_BC) || hd667xx_get(hd, F_EOR);
}

struct hd66770_levels hd66770_levels(const struct hd667xx *hd, u16 vcom);

/* hd66770_saving.c */
void hd66770_pixel(struct hd667xx *hd, u16 word);
void hd66770_check_saving(struct hd667xx *hd, u8 index, u16 old, u64 frame_ns);

#endif
