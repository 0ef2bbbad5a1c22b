/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The register map that the Hitachi HD66768 and HD66770 have in common
 */
#ifndef __HD667XX_H__
#define __HD667XX_H__

#include <linux/bitfield.h>
#include <linux/bits.h>

#include "hd667xx_index.h"

#define HD667XX_START_OSCILLATION	0x00	/* reads as the device code */
#define HD667XX_DRIVER_OUTPUT		0x01
#define   HD667XX_NL			GENMASK(4, 0)
#define HD667XX_WAVEFORM		0x02
#define   HD667XX_BC			BIT(9)
#define   HD667XX_EOR			BIT(8)
#define   HD667XX_NW			GENMASK(5, 0)
#define HD667XX_POWER_1			0x03
#define   HD667XX_DC			GENMASK(7, 5)
#define   HD667XX_AP			GENMASK(4, 2)
#define   HD667XX_STB			BIT(0)
#define HD667XX_ENTRY_MODE		0x05
#define   HD667XX_HWM			BIT(9)
#define   HD667XX_ID_INCREMENT		GENMASK(5, 4)
#define HD667XX_COMPARE			0x06
#define HD667XX_DISPLAY			0x07
#define   HD667XX_VLE1			BIT(9)
#define   HD667XX_SPT			BIT(8)
#define   HD667XX_D1			BIT(1)
#define   HD667XX_D0			BIT(0)
#define HD667XX_FRAME_CYCLE		0x0b
#define   HD667XX_DIV			GENMASK(9, 8)
#define   HD667XX_RTN			GENMASK(3, 0)
#define HD667XX_SCROLL			0x11
#define HD667XX_FIRST_SCREEN		0x14
#define HD667XX_SECOND_SCREEN		0x15
#define HD667XX_HORIZONTAL_WINDOW	0x16
#define HD667XX_VERTICAL_WINDOW		0x17
#define HD667XX_WRITE_MASK		0x20
#define HD667XX_ADDRESS			0x21
#define HD667XX_GRAM			0x22

#define HD667XX_RESTORE_STEPS		5

/*
 * The bus timing that both datasheets give for 1.8 to 2.4 V: period, active, idle,
 * address set-up and hold, data set-up and hold
 */
#define HD667XX_LOW_VCC_CYCLES					\
	.min_uv = 1800000,					\
	.write = { 600, 90, 300, 10, 5, 60, 15 },		\
	.read = { 800, 350, 400, 10, 5, 200, 5 },		\
	.burst = { 200, 90, 90, 10, 5, 60, 15 }

/* From 2.4 V they differ only in the normal write. */
#define HD667XX_HIGH_VCC_CYCLES(_period, _idle)			\
	.min_uv = 2400000,					\
	.write = { _period, 40, _idle, 10, 5, 60, 15 },		\
	.read = { 500, 250, 200, 10, 5, 200, 5 },		\
	.burst = { 100, 40, 40, 10, 5, 60, 15 }

/**
 * struct hd667xx - the first member of each driver's private data
 * @index: the settings; display control lacks the bits that turn it on
 * @width: of the RAM, in pixels
 * @unit: pixels in a unit of the RAM format
 * @code: the device code that the chip gave at the probe
 * @awake: the chip is known not to be in standby
 * @window: what the horizontal window holds, or HD667XX_UNKNOWN
 * @address: the same for the address counter
 * @scroll: the same for the scroll length
 * @line: the same for the line that the status last gave
 */
struct hd667xx {
	struct hd667xx_index index;
	unsigned int width;
	unsigned int unit;
	u16 code;

	bool awake;
	u16 window;
	u16 address;
	u16 scroll;
	u16 line;
};

/* The scan has been stopped, so the line that it was at shows nothing. */
static inline void hd667xx_forget_line(struct drm_gram *gram)
{
	struct hd667xx *hd = gram->priv;

	hd->line = HD667XX_UNKNOWN;
}

/* The last four words of a high-speed write take a normal cycle to reach the RAM. */
static inline void hd667xx_end_write(struct drm_gram *gram)
{
	if (gram->burst)
		drm_gram_wait(gram, gram->timing->write.period);
}

void hd667xx_resync(struct drm_gram *gram);
void hd667xx_wake(struct drm_gram *gram);
void hd667xx_standby(struct drm_gram *gram);
int hd667xx_identify(struct drm_gram *gram, u16 expected, u16 other);
void hd667xx_scroll(struct drm_gram *gram, unsigned int lines);
void hd667xx_choose_screens(struct drm_gram *gram);
void hd667xx_load(struct drm_gram *gram);
enum drm_gram_health hd667xx_check(struct drm_gram *gram);
void hd667xx_restore(struct drm_gram *gram, unsigned int step);
void hd667xx_address(struct drm_gram *gram, const struct drm_rect *region);
void hd667xx_write(struct drm_gram *gram, const struct drm_rect *region);

void hd667xx_setup_ram(struct drm_gram *gram, unsigned int width, bool burst);
unsigned int hd667xx_get_screens(struct drm_gram *gram);
unsigned int hd667xx_get_inversion(struct drm_gram *gram, unsigned int min);
void hd667xx_get_frame_rate(struct drm_gram *gram, u32 min_hz, u32 max_hz,
			    unsigned int min_clocks, unsigned int lines);

#endif
