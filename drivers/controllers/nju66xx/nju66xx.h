/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the NJU6680 has in common with other 128x128 gray STN controllers that
 * have its opcodes. Tables are those of its datasheet.
 */
#ifndef __NJU66XX_H__
#define __NJU66XX_H__

#include <linux/bitfield.h>
#include <linux/bits.h>

#include <drm/drm_gram.h>
#include <drm/drm_gram_fields.h>

/* Table 3. The low bits of an instruction hold its operand... */
#define NJU66XX_COLUMN_LSB		0x00
#define NJU66XX_COLUMN_MSB		0x10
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
};

/**
 * struct nju66xx - a driver's private data, or its first member
 * @variant: the chip
 * @fixed_defaults: set before nju66xx_setup() for the drive defaults that do not aim
 *	at real glass, on which a tree that sets part of the drive relies
 * @regs: the settings: each instruction's operand, by opcode
 * @idle_status: what the status reads with the display off
 * @page: the chip's page address, or -1 if that is unknown
 * @column: the same for the column
 * @contrast_cut: the chip may be waiting for the operand of a contrast
 */
struct nju66xx {
	const struct nju66xx_variant *variant;
	bool fixed_defaults;
	u16 regs[U8_MAX + 1];
	u8 idle_status;

	int page;
	int column;
	bool contrast_cut;
};

void nju66xx_setup(struct drm_gram *gram, const struct nju66xx_variant *variant);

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
void nju66xx_power_off(struct drm_gram *gram);
int nju66xx_read_status(struct drm_gram *gram);
enum drm_gram_health nju66xx_check(struct drm_gram *gram);
bool nju66xx_restore(struct drm_gram *gram, unsigned int step, bool running);

#endif
