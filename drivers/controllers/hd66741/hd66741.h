/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The instructions and settings of the Hitachi HD66741
 */
#ifndef __HD66741_H__
#define __HD66741_H__

#include <linux/bitfield.h>
#include <linux/bits.h>

#include <drm/drm_gram.h>

/* Table 14					   SW = 0	SW = 1 */
#define HD66741_START_OSCILLATION	0x03
#define HD66741_DRIVER_OUTPUT		0x04
#define   HD66741_CMS			BIT(1)
#define   HD66741_SGS			BIT(0)
#define HD66741_POWER			0x08
#define   HD66741_AMP			BIT(2)
#define   HD66741_STB			BIT(0)
#define HD66741_CONTRAST_1		0x10	/* CT4-3	BT1-0 */
#define   HD66741_SW			BIT(2)
#define HD66741_CONTRAST_2		0x18	/* CT2-0	BS2-0 */
#define HD66741_ENTRY_MODE		0x20	/* REV I/D 1	CT5 RDM 0 */
#define   HD66741_CT5			BIT(2)
#define   HD66741_ID			BIT(1)
#define   HD66741_GR			BIT(0)
#define HD66741_DISPLAY			0x30	/* D DL10 0	DL9-7 */
#define   HD66741_D			BIT(2)
#define HD66741_LINES			0x38	/* NL2-0	CN1-0 NL3 */
#define   HD66741_CN0			BIT(1)
#define HD66741_DOUBLE_HEIGHT		0x40	/* DL3-1	DL6-4 */
#define HD66741_SCROLL_1		0x48	/* SN2-0	0 0 SN3 */
#define HD66741_SCROLL_2		0x50	/* SL2-0	0 PS1-0 */
#define HD66741_PORT			0x70	/* PT2-0	0 DCC B/C */
#define   HD66741_DCC			BIT(1)
#define   HD66741_BC			BIT(0)
#define HD66741_WAVEFORM		0x78	/* NW2-0	EOR NW4-3 */
#define   HD66741_EOR			BIT(2)
#define HD66741_ADDRESS_UPPER		0xa0
#define HD66741_ADDRESS_LOWER		0xc0

#define HD66741_WIDTH			128
#define HD66741_HEIGHT			80
#define HD66741_NUM_LINES		(HD66741_HEIGHT / 8)
#define HD66741_CENTER_ROW		16	/* where CN0 starts the scan */
#define HD66741_NUM_PORTS		3
#define HD66741_MAX_CONTRAST		63
/* Assumed: the datasheet has no settling time. This is 78 cycles of the slowest booster. */
#define HD66741_SUPPLY_MS		100
#define HD66741_OSCILLATOR_US		10000	/* see "Start Oscillation" */

#define HD66741_MIN_VCC_MV		1800
#define HD66741_MAX_VCC_MV		5500
#define HD66741_MIN_VLCD_MV		4500
#define HD66741_MAX_VLCD_MV		15000

/* The fields of table 14 that depend on how much of the glass is driven */
struct hd66741_drive {
	unsigned int bt, bs, ct, nl;
	bool center, eor;
	unsigned int first_row;		/* the RAM row that is scanned first, unscrolled */
};

struct hd66741 {
	struct hd66741_drive full;	/* of the whole glass; CT is the contrast */
	struct hd66741_drive drive;	/* as it is now */
	unsigned int vci_mv, min_vlcd_mv;
	const char *fixed;		/* why no other drive is possible, or NULL */
	bool settling;			/* BT has changed, and the wait for that is not over */

	/* The other fields */
	unsigned int dl, nw;
	bool on;
	/* With SW set, by instruction: DCC and B/C */
	u16 flags[HD66741_PORT + 1];
	unsigned long ports;
	unsigned int start_row;		/* the RAM row that is scanned first */

	/* What the chip holds: the last instruction of each kind, or 0 if unknown */
	u8 bank;
	u8 sent[2][HD66741_WAVEFORM / 8 + 1];
	int address;			/* -1 if unknown */
	bool standby;
	unsigned int sample;		/* the address that was last read back */
};

extern const u8 hd66741_dividers[];
extern const u8 hd66741_best_bias[];

unsigned int hd66741_ram_row(unsigned int dl, unsigned int row);
int hd66741_min_contrast(unsigned int bs, unsigned int vlcd_mv);
int hd66741_max_contrast(unsigned int bs, unsigned int vlcd_mv);
int hd66741_setup(struct drm_gram *gram);

const char *hd66741_fit_area(struct drm_gram *gram, struct drm_rect *area);
unsigned int hd66741_match(const struct hd66741 *hd, struct hd66741_drive *drive,
			   unsigned int contrast);
struct hd66741_drive hd66741_wanted_drive(struct drm_gram *gram);

#endif
