/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The registers that the Hitachi HD66770 adds to those of its family
 */
#ifndef __HD66770_H__
#define __HD66770_H__

#include "hd667xx.h"

#define HD66770_WIDTH			132
#define HD66770_HEIGHT			176
#define HD66770_GATES			228

/* Driver output control */
#define   HD66770_GS			BIT(9)
#define   HD66770_SS			BIT(8)
/* LCD driving waveform control */
#define   HD66770_FLD			GENMASK(11, 10)
/* Power control 1 */
#define   HD66770_SAP			GENMASK(13, 11)
#define   HD66770_BT			GENMASK(10, 8)
/* Display control */
#define   HD66770_PT			GENMASK(12, 11)
#define   HD66770_GON			BIT(5)
#define   HD66770_DTE			BIT(4)
#define   HD66770_CL			BIT(3)
/* Frame cycle control */
#define   HD66770_NO			GENMASK(15, 14)
#define   HD66770_SDT			GENMASK(13, 12)
#define   HD66770_EQ			GENMASK(11, 10)

#define HD66770_POWER_2			0x04
#define   HD66770_CAD			BIT(15)
#define   HD66770_VRN			GENMASK(12, 8)
#define   HD66770_VRP			GENMASK(4, 0)
#define HD66770_GATE_INTERFACE		0x0a
#define   HD66770_TE			BIT(8)
#define HD66770_POWER_3			0x0c
#define   HD66770_VC			GENMASK(2, 0)
#define HD66770_POWER_4			0x0d
#define   HD66770_VRL			GENMASK(11, 8)
#define   HD66770_PON			BIT(4)
#define   HD66770_VRH			GENMASK(3, 0)
#define HD66770_POWER_5			0x0e
#define   HD66770_VCOMG			BIT(13)
#define   HD66770_VDV			GENMASK(12, 8)
#define   HD66770_VCM			GENMASK(4, 0)
#define HD66770_GATE_SCAN		0x0f
#define   HD66770_SCN			GENMASK(4, 0)
#define HD66770_GAMMA_POSITIVE		0x30
#define HD66770_GAMMA_NEGATIVE		0x34
#define HD66770_GAMMA_END		0x37
#define   HD66770_GAMMA_CELLS		8
#define HD66770_GAMMA_REFERENCE		0x3f
#define   HD66770_VDR			GENMASK(1, 0)

int hd66770_setup(struct drm_gram *gram);

#endif
