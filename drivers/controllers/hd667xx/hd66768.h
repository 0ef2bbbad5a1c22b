/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The registers that the Hitachi HD66768 adds to those of its family
 */
#ifndef __HD66768_H__
#define __HD66768_H__

#include "hd667xx.h"

#define HD66768_WIDTH			104
#define HD66768_HEIGHT			84

/* Driver output control */
#define   HD66768_CSFT			BIT(10)
#define   HD66768_CMS			BIT(9)
#define   HD66768_SGS			BIT(8)
#define   HD66768_4L			BIT(5)
/* Power control 1 */
#define   HD66768_BS			GENMASK(13, 11)
#define   HD66768_BT			GENMASK(9, 8)
/* Entry mode */
#define   HD66768_SPR_4096		BIT(14)
#define   HD66768_SPR_256		BIT(15)

#define HD66768_CONTRAST		0x04	/* its setting lacks CT */
#define   HD66768_VRCNT			BIT(13)
#define   HD66768_VR			GENMASK(12, 8)
#define   HD66768_VRON			BIT(7)
#define   HD66768_CT_MAX		127
#define HD66768_POWER_2			0x0c
#define   HD66768_VC_LOWEST		6
#define   HD66768_VC_EXTERNAL		7
#define HD66768_PALETTE			0x30
#define HD66768_PALETTE_END		0x37
#define HD66768_EEPROM_1		0x40
#define   HD66768_TE			BIT(12)
#define   HD66768_OP_READ		BIT(9)
#define HD66768_EEPROM_3		0x42
#define   HD66768_DPM			BIT(8)

/* Assumed: the supply settles in the time that related chips take. */
#define HD66768_SUPPLY_MS		100

#define HD66768_MIN_VCI1_MV		2500
#define HD66768_MAX_VCI1_MV		2750

#define HD66768_MIN_BOOST		3
#define HD66768_MIN_LINE_CLOCKS		25

/**
 * struct hd66768_drive - how the glass is multiplexed
 * @duty: lines in a frame
 * @bias: V1 as a multiple of V5
 * @boost: VLPS as a multiple of Vci1
 * @eor: the polarity also changes with each frame
 * @cycle: frame cycle control
 */
struct hd66768_drive {
	unsigned int duty;
	unsigned int bias;
	unsigned int boost;
	bool eor;
	u16 cycle;
};

/**
 * struct hd66768 - a display; voltages are in mV
 * @hd: the settings, for @drive
 * @full: the drive of the whole glass, which gives the contrast its meaning
 * @drive: the one that the chip has
 * @vci1: the least that Vci1 can be
 * @vref: VREFLCD
 * @no_partial: why the drive cannot be lowered, or NULL
 * @eeprom: pairs of an EEPROM address and the register that it is for
 * @eeprom_cells: length of @eeprom
 * @dozed: the display alone has been off since the EEPROM was last read
 */
struct hd66768 {
	struct hd667xx hd;
	struct hd66768_drive full;
	struct hd66768_drive drive;
	unsigned int vci1;
	unsigned int vref;
	const char *no_partial;
	u32 eeprom[2 * 10];
	unsigned int eeprom_cells;
	bool dozed;
};

/* Table 9, by BT */
static const u32 hd66768_boosts[] __maybe_unused = { 6, 4, 5, 3 };

int hd66768_setup(struct drm_gram *gram);

unsigned int hd66768_best_bias(unsigned int duty);
unsigned int hd66768_bt(unsigned int boost);
unsigned int hd66768_vrefh(unsigned int vref, unsigned int vr);
unsigned int hd66768_v1(unsigned int vrefh, unsigned int bias, unsigned int ct);
unsigned int hd66768_v1_limit(unsigned int vci1, unsigned int boost, unsigned int bias);
void hd66768_choose_drive(struct drm_gram *gram);
u16 hd66768_contrast(struct drm_gram *gram);

#endif
