/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The registers and settings of the Hitachi HD66108
 */
#ifndef __HD66108_H__
#define __HD66108_H__

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/time64.h>

#include <drm/drm_gram.h>

/* The address register, at RS low */
#define HD66108_AR_BUSY		BIT(7)
#define HD66108_AR_STBY		BIT(6)
#define HD66108_AR_DISP		BIT(5)
#define HD66108_AR_INVALID	GENMASK(4, 3)

#define HD66108_DRAM		0
#define HD66108_XAR		1
#define HD66108_YAR		2
#define HD66108_FCR		3
#define HD66108_FCR_INC		BIT(7)
#define HD66108_FCR_PON		BIT(5)
#define HD66108_FCR_ROS		GENMASK(4, 3)
#define HD66108_FCR_DUTY	GENMASK(2, 0)
#define HD66108_MDR		4
#define HD66108_MDR_FFS		GENMASK(4, 2)
#define HD66108_MDR_DWS		GENMASK(1, 0)
#define HD66108_CSR		5
#define HD66108_CSR_EOR		BIT(5)
#define HD66108_CSR_CLN		GENMASK(4, 0)

#define HD66108_PINS		165
#define HD66108_LINES		65

/* Section 6; the internal oscillator's typical rate; tCYC below 4.5 V */
#define HD66108_MIN_HZ		200000
#define HD66108_MAX_HZ		4000000
#define HD66108_TYPICAL_HZ	450000
#define HD66108_LOW_VCC_MAX_HZ	625000
#define HD66108_HIGH_VCC_UV	4500000

#define HD66108_SLOWEST_NS	(NSEC_PER_SEC / HD66108_MIN_HZ)
/* Equation 1 at its worst: D2 = 192 and Ni = 1/8 */
#define HD66108_MAX_TCL1_NS	(192 * 8 * HD66108_SLOWEST_NS)
#define HD66108_START_US	1000	/* of the oscillator; assumed */
#define HD66108_TIMEOUT_US	1000	/* the longest busy time is 40 us */

enum { HD66108_ROS_NONE, HD66108_ROS_65_R, HD66108_ROS_65_LR, HD66108_ROS_33_R };
enum { HD66108_DWS_A, HD66108_DWS_B, HD66108_DWS_C };

/* Table 2, by ROS: all pins but the columns are row outputs. */
struct hd66108_outputs {
	u8 first_column;
	u8 columns;
	u8 default_cells;
	u32 default_row_pins[4];
};

extern const struct hd66108_outputs hd66108_outputs[];

struct hd66108 {
	/* FCR without INC and PON, MDR and CSR */
	u16 settings[HD66108_CSR + 1];
	bool stacked, folded;
	u8 master;
	unsigned int duty;
	/* The lines that the glass shows, and the pin that each of them selects */
	unsigned int first_line, num_lines;
	u8 row_pins[HD66108_LINES];

	unsigned int clock_ns;
	bool clock_known;
	/* The last status was not the chip's, so waits are timed. */
	bool silent;
	unsigned int samples;
	u8 chip, disp;
	/* What each chip's registers hold, or -1 if that is unknown */
	s16 ar[DRM_GRAM_MAX_SECTIONS];
	s16 regs[DRM_GRAM_MAX_SECTIONS][HD66108_CSR + 1];
};

/* Side by side, the master drives the rows for all. */
static inline u8 hd66108_ros(const struct hd66108 *lcd, unsigned int chip)
{
	if (!lcd->stacked && chip != lcd->master)
		return HD66108_ROS_NONE;
	return FIELD_GET(HD66108_FCR_ROS, lcd->settings[HD66108_FCR]);
}

int hd66108_setup(struct drm_gram *gram);

#endif
