/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the NJU6680 has in common with other 128x128 gray STN controllers that
 * have its opcodes. Tables are those of its datasheet.
 */
#ifndef __NJU66XX_H__
#define __NJU66XX_H__

#include <linux/bitfield.h>
#include <linux/bits.h>
#include <linux/math.h>

#include <drm/drm_gram.h>
#include <drm/drm_gram_fields.h>

/* Table 3. The low bits of an instruction hold its operand... */
#define NJU66XX_COLUMN_LSB		0x00
#define NJU66XX_COLUMN_MSB		0x10
#define NJU66XX_LAST_COLUMN_OPCODE	0x17
#define NJU66XX_RESISTOR_RATIO		0x20
#define NJU66XX_POWER_CONTROL		0x28
#define   NJU66XX_VC			BIT(2)
#define   NJU66XX_VR			BIT(1)
#define   NJU66XX_VF			BIT(0)
#define NJU66XX_LCD_BIAS		0x50
#define   NJU66XX_B			GENMASK(2, 0)	/* 1/5 to 1/12 */
#define NJU66XX_BOOST_LEVEL		0x64
#define NJU66XX_FRC_PWM			0x90
#define   NJU66XX_FRC			BIT(2)
#define   NJU66XX_PWM			GENMASK(1, 0)
#define NJU66XX_ADC_SELECT		0xa0
#define NJU66XX_ENTIRE_DISPLAY_OFF	0xa4
#define NJU66XX_REVERSE_DISPLAY_OFF	0xa6
#define NJU66XX_POWER_SAVE_ON		0xa9
#define NJU66XX_OSCILLATOR_ON		0xab
#define NJU66XX_DISPLAY_OFF		0xae
#define NJU66XX_DISPLAY_ON		0xaf
#define NJU66XX_PAGE_ADDRESS		0xb0
#define NJU66XX_COM_SCAN		0xc0
#define   NJU66XX_COM_REVERSE		BIT(3)
#define NJU66XX_POWER_SAVE_OFF		0xe1
#define NJU66XX_N_LINE_OFF		0xe4
/* ...or, for these, the next byte does. */
#define NJU66XX_INITIAL_LINE		0x40
#define NJU66XX_INITIAL_COM0		0x44
#define NJU66XX_DUTY			0x48
#define NJU66XX_N_LINE			0x4c
#define NJU66XX_CONTRAST		0x81
#define NJU66XX_PALETTE			0x88
#define NJU66XX_PALETTE_END		0x8f
#define NJU66XX_DATA_LENGTH		0xe8

#define NJU66XX_STATUS_ON		BIT(6)

#define NJU66XX_SIZE			128
#define NJU66XX_MIN_DUTY		16
#define NJU66XX_MIN_BIAS		5
#define NJU66XX_MIN_BOOST		3
#define NJU66XX_GRAYS			4
#define NJU66XX_MAX_FRAMES		4
#define NJU66XX_MAX_CONTRAST		63
#define NJU66XX_RESET_CONTRAST		32

/* What fills these fields in a table of properties */
#define NJU66XX_B_VALUES \
	DRM_GRAM_STRING("1/5", "1/6", "1/7", "1/8", "1/9", "1/10", "1/11", "1/12")
#define NJU66XX_FRC_VALUES	DRM_GRAM_CHOICE(4, 4, 3)
#define NJU66XX_PWM_VALUES	DRM_GRAM_CHOICE(9, 9, 12, 15), .offset = 1

/**
 * struct nju66xx_names - a chip's names for the properties that have rules
 * @duty: lines in a frame
 * @inversion_lines: lines between two inversions
 * @palette: pulse widths of the grays
 * @bias: of the followers
 * @boost: factor of the converter
 * @ratio: of the regulator's internal resistors
 * @resistors: the regulator's external ones, in ohms
 * @reference: the regulator's external reference, in microvolts
 * @contrast: the electronic volume
 * @external_power: the converter is not used
 * @external_input: where the board feeds in instead
 */
struct nju66xx_names {
	const char *duty;
	const char *inversion_lines;
	const char *palette;
	const char *bias;
	const char *boost;
	const char *ratio;
	const char *resistors;
	const char *reference;
	const char *contrast;
	const char *external_power;
	const char *external_input;
};

/**
 * struct nju66xx_variant - how one chip of the family is set up
 * @names: its properties that have rules
 * @fields: its plain ones, by opcode; among them bias, FRC and PWM
 * @num_fields: length of @fields
 * @grays: the default pulse widths from white to black, in fifteenths
 * @max_vdd_mv: the highest logic supply
 * @min_vci_mv: the lowest supply of the converter
 * @max_vci_mv: the highest
 * @rated_vout_mv: the most that the converter is rated to put out
 * @max_vout_mv: the most that a tree may ask of it, with a warning above the rating
 * @dropout_mv: how far V0 stays below that output
 * @sag_percent: how much of that output the default bias leaves for the load
 * @min_v0_mv: the lowest drive voltage
 * @max_v0_mv: the highest
 * @fixed_defaults: a tree that sets part of the drive relies on defaults for the rest
 *	that do not aim at real glass
 */
struct nju66xx_variant {
	struct nju66xx_names names;
	const struct drm_gram_field *fields;
	size_t num_fields;
	u8 grays[NJU66XX_GRAYS];

	unsigned int max_vdd_mv;
	unsigned int min_vci_mv;
	unsigned int max_vci_mv;
	unsigned int rated_vout_mv;
	unsigned int max_vout_mv;
	unsigned int dropout_mv;
	unsigned int sag_percent;
	unsigned int min_v0_mv;
	unsigned int max_v0_mv;
	bool fixed_defaults;
};

/**
 * struct nju66xx_drive - the operands that depend on how much of the glass is driven
 * @partial: that is not all of it
 * @duty: lines in a frame
 * @com0: the first of them
 * @n_line: of the inversion; 0 for each frame
 * @bias: from 0 for 1/5
 * @boost: from 0 for 3x
 * @ratio: of the regulator; if @partial, the higher contrasts may take the next
 * @min_volume: if @partial, the lowest at which @ratio makes a V0 that is allowed
 */
struct nju66xx_drive {
	bool partial;
	unsigned int duty;
	unsigned int com0;
	unsigned int n_line;
	unsigned int bias;
	unsigned int boost;
	unsigned int ratio;
	unsigned int min_volume;
};

/**
 * struct nju66xx_level - a setting of the regulator
 * @ratio: of its resistors
 * @volume: the electronic volume, which is the contrast if all the glass is driven
 */
struct nju66xx_level {
	unsigned int ratio;
	unsigned int volume;
};

/**
 * struct nju66xx - a driver's private data, or its first member
 * @variant: the chip
 * @fixed_defaults: &nju66xx_variant.fixed_defaults applies to this tree
 * @regs: the settings: each instruction's operand, by opcode
 * @whole: the drive for the whole glass
 * @fixed_v0: why V0 cannot be lowered for a part of it, or NULL
 * @vci_mv: the least that the converter's supply may be
 * @vref_mv: the regulator's reference
 * @first_contrast: the tree's, or the default
 * @idle_status: what the status reads with the display off
 * @drive: the drive that the chip has, or is being started with
 * @page: the chip's page address, or -1 if that is unknown
 * @column: the same for the column
 * @dozed: the display alone has been off since it was last turned on
 * @cut: the chip may be waiting for a contrast, for which only @filler is safe
 * @filler: that byte, which is also harmless as an instruction
 */
struct nju66xx {
	const struct nju66xx_variant *variant;
	bool fixed_defaults;
	u16 regs[U8_MAX + 1];
	struct nju66xx_drive whole;
	const char *fixed_v0;
	unsigned int vci_mv;
	unsigned int vref_mv;
	unsigned int first_contrast;
	u8 idle_status;

	struct nju66xx_drive drive;
	int page;
	int column;
	bool dozed;
	bool cut;
	u8 filler;
};

/* Equations 1 and 2 [3-2] and table 7: V0 in 2100ths of the reference */
static inline unsigned int nju66xx_gain(unsigned int ratio, unsigned int volume)
{
	return (23 + 7 * ratio) * (210 - NJU66XX_MAX_CONTRAST + volume);
}

/* V0 at the highest volume */
static inline unsigned int nju66xx_full_mv(unsigned int vref_mv, unsigned int ratio)
{
	return vref_mv * nju66xx_gain(ratio, NJU66XX_MAX_CONTRAST) / 2100;
}

static inline unsigned int nju66xx_v0_mv(unsigned int full_mv, unsigned int volume)
{
	return DIV_ROUND_UP(full_mv * (210 - NJU66XX_MAX_CONTRAST + volume), 210);
}

void nju66xx_setup(struct drm_gram *gram, const struct nju66xx_variant *variant);

unsigned int nju66xx_best_bias(unsigned int duty);
unsigned int nju66xx_least_boost(const struct nju66xx *nju, unsigned int boost,
				 unsigned int top_mv, unsigned int usual_mv);
struct nju66xx_level nju66xx_level(const struct nju66xx *nju, const struct nju66xx_drive *drive,
				   unsigned int contrast);
const char *nju66xx_fit_area(struct drm_gram *gram, struct drm_rect *area);
void nju66xx_choose_drive(struct drm_gram *gram);

void nju66xx_resync(struct drm_gram *gram);
void nju66xx_wake(struct drm_gram *gram);
void nju66xx_address(struct drm_gram *gram, int page, int column);
void nju66xx_write(struct drm_gram *gram, const struct drm_rect *region);
void nju66xx_scroll(struct drm_gram *gram, unsigned int lines);
void nju66xx_set_contrast(struct drm_gram *gram);
bool nju66xx_has_margins(struct drm_gram *gram);
void nju66xx_clear(struct drm_gram *gram);
void nju66xx_load(struct drm_gram *gram);
void nju66xx_start_supply(struct drm_gram *gram);
void nju66xx_display_on(struct drm_gram *gram);
void nju66xx_display_off(struct drm_gram *gram);
void nju66xx_power_off(struct drm_gram *gram);
int nju66xx_read_status(struct drm_gram *gram);
enum drm_gram_health nju66xx_check(struct drm_gram *gram);
bool nju66xx_restore(struct drm_gram *gram, unsigned int step, bool running);

#endif
