// SPDX-License-Identifier: GPL-2.0
/*
 * The instructions that the NJU6680 and its relatives have in common
 *
 * Tables, and the sections in brackets, are those of the NJU6680's datasheet.
 */

#include <linux/export.h>
#include <linux/module.h>
#include <linux/time64.h>

#include "nju66xx.h"

/**
 * nju66xx_resync() - the family's &drm_gram_funcs.resync
 * @gram: the display
 */
void nju66xx_resync(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;

	/* This one is harmless as an instruction, and valid as the operand of any. */
	drm_gram_command(gram, nju->cut ? nju->filler : NJU66XX_COLUMN_MSB);
	/* If it was taken for a data length, the rise of CS ends the run [4-3]. */
	drm_gram_wait(gram, 0);

	if (!gram->error)
		nju->cut = false;
	nju->page = -1;
	nju->column = -1;
}
EXPORT_SYMBOL_GPL(nju66xx_resync);

/**
 * nju66xx_wake() - the family's &drm_gram_funcs.wake
 * @gram: the display
 *
 * This stops the LCD supply, so that nju66xx_load() can change to the drive for
 * &drm_gram.area with no voltage on the glass.
 */
void nju66xx_wake(struct drm_gram *gram)
{
	/* Leaving power save would bring back whatever ran before it. */
	drm_gram_command(gram, NJU66XX_DISPLAY_OFF);
	drm_gram_command(gram, NJU66XX_POWER_CONTROL);
	drm_gram_command(gram, NJU66XX_POWER_SAVE_OFF);
	nju66xx_choose_drive(gram);
}
EXPORT_SYMBOL_GPL(nju66xx_wake);

/**
 * nju66xx_address() - set the address of the next pixels
 * @gram: the display
 * @page: their page
 * @column: their first column
 */
void nju66xx_address(struct drm_gram *gram, int page, int column)
{
	struct nju66xx *nju = gram->priv;

	if (page != nju->page)
		drm_gram_command(gram, NJU66XX_PAGE_ADDRESS | page);
	/* It takes both halves to establish a column [1-4]. */
	if (column != nju->column)
		drm_gram_command(gram, NJU66XX_COLUMN_MSB | column >> 4,
				 NJU66XX_COLUMN_LSB | (column & 0xf));

	nju->page = page;
	nju->column = column;
}
EXPORT_SYMBOL_GPL(nju66xx_address);

/**
 * nju66xx_write() - the family's &drm_gram_funcs.write
 * @gram: the display
 * @region: what to write
 */
void nju66xx_write(struct drm_gram *gram, const struct drm_rect *region)
{
	struct nju66xx *nju = gram->priv;

	nju66xx_address(gram, region->y1, region->x1);
	drm_gram_write_pixels(gram, region);
	nju->column = region->x2 % NJU66XX_SIZE;
	/* The datasheets keep the page after the last column, but firmware counts on the next. */
	if (!nju->column)
		nju->page = -1;
}
EXPORT_SYMBOL_GPL(nju66xx_write);

/**
 * nju66xx_scroll() - the family's &drm_gram_funcs.scroll
 * @gram: the display
 * @lines: how far
 */
void nju66xx_scroll(struct drm_gram *gram, unsigned int lines)
{
	struct nju66xx *nju = gram->priv;
	unsigned int com0 = nju->drive.com0;

	drm_gram_command(gram, NJU66XX_INITIAL_LINE, (com0 + lines) % NJU66XX_SIZE);
}
EXPORT_SYMBOL_GPL(nju66xx_scroll);

/* A harmless instruction whose low six bits are safe under a running regulator */
static u8 nju66xx_safe_volume(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;

	if (nju->drive.partial)
		return nju->drive.min_volume;
	if (gram->min_contrast <= NJU66XX_LAST_COLUMN_OPCODE)
		return gram->min_contrast;
	if (gram->max_contrast >= (NJU66XX_PAGE_ADDRESS & NJU66XX_MAX_CONTRAST))
		return NJU66XX_PAGE_ADDRESS | gram->max_contrast;
	return NJU66XX_POWER_SAVE_OFF;
}

/**
 * nju66xx_set_contrast() - the family's &drm_gram_funcs.set_contrast
 * @gram: the display
 */
void nju66xx_set_contrast(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;
	const struct nju66xx_drive *drive = &nju->drive;
	const struct nju66xx_level level = nju66xx_level(nju, drive, gram->contrast);

	/* Whichever ratio the chip has, the step between is at the lower one. */
	if (drive->partial && level.ratio == drive->ratio)
		drm_gram_command(gram, NJU66XX_RESISTOR_RATIO | level.ratio);

	/* Sent on its own, so that nju66xx_resync() knows which instruction was cut. */
	drm_gram_wait(gram, 0);
	if (gram->error)
		return;

	drm_gram_command(gram, NJU66XX_CONTRAST, level.volume);
	drm_gram_wait(gram, 0);
	nju->cut = gram->error;
	nju->filler = nju66xx_safe_volume(gram);

	if (level.ratio != drive->ratio)
		drm_gram_command(gram, NJU66XX_RESISTOR_RATIO | level.ratio);
}
EXPORT_SYMBOL_GPL(nju66xx_set_contrast);

/**
 * nju66xx_has_margins() - tell whether nju66xx_clear() is needed
 * @gram: the display
 *
 * Return: whether the chip scans RAM that no frame writes. An icon may be bonded there.
 */
bool nju66xx_has_margins(struct drm_gram *gram)
{
	return drm_rect_width(&gram->sections[0].ram) < NJU66XX_SIZE || !gram->can_scroll;
}
EXPORT_SYMBOL_GPL(nju66xx_has_margins);

/**
 * nju66xx_clear() - leave every dot undriven; the chip must be in gray mode
 * @gram: the display
 */
void nju66xx_clear(struct drm_gram *gram)
{
	static const u8 undriven[16];
	struct nju66xx *nju = gram->priv;
	unsigned int page, i;

	for (page = 0; page < NJU66XX_SIZE / 8; page++) {
		nju66xx_address(gram, page, 0);
		for (i = 0; i < 2 * NJU66XX_SIZE; i += sizeof(undriven))
			drm_gram_write(gram, true, undriven, sizeof(undriven));
		nju->page = -1;
	}
}
EXPORT_SYMBOL_GPL(nju66xx_clear);

static void nju66xx_send_scan(struct drm_gram *gram, const struct nju66xx_drive *drive)
{
	drm_gram_command(gram, NJU66XX_DUTY, drive->duty);
	if (drive->n_line)
		drm_gram_command(gram, NJU66XX_N_LINE, drive->n_line);
	drm_gram_command(gram, NJU66XX_INITIAL_COM0, drive->com0);
	if (!gram->can_scroll)
		nju66xx_scroll(gram, 0);
	drm_gram_command(gram, NJU66XX_ADC_SELECT | gram->reverse_segments);
	drm_gram_command(gram, NJU66XX_COM_SCAN |
			 FIELD_PREP(NJU66XX_COM_REVERSE, gram->reverse_commons));
	drm_gram_command(gram, NJU66XX_ENTIRE_DISPLAY_OFF);
	drm_gram_command(gram, NJU66XX_REVERSE_DISPLAY_OFF);
}

static void nju66xx_send_drive(struct drm_gram *gram, const struct nju66xx_drive *drive)
{
	const struct nju66xx_level level = nju66xx_level(gram->priv, drive, gram->contrast);

	drm_gram_command(gram, NJU66XX_OSCILLATOR_ON);
	drm_gram_command(gram, NJU66XX_BOOST_LEVEL | drive->boost);
	drm_gram_command(gram, NJU66XX_RESISTOR_RATIO | level.ratio);
	drm_gram_command(gram, NJU66XX_LCD_BIAS | drive->bias);
}

/* The reset palette shows black as white (table 13). */
static void nju66xx_send_grays(struct drm_gram *gram, const u16 *regs)
{
	unsigned int i;

	drm_gram_command(gram, NJU66XX_FRC_PWM | regs[NJU66XX_FRC_PWM]);
	for (i = NJU66XX_PALETTE; i <= NJU66XX_PALETTE_END; i++)
		drm_gram_command(gram, i, regs[i]);
}

/**
 * nju66xx_load() - load the common registers and start the oscillator
 * @gram: the display
 */
void nju66xx_load(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;

	drm_gram_command(gram, NJU66XX_N_LINE_OFF);
	nju66xx_send_scan(gram, &nju->drive);
	nju66xx_send_drive(gram, &nju->drive);
	drm_gram_command(gram, NJU66XX_CONTRAST,
			 nju66xx_level(nju, &nju->drive, gram->contrast).volume);
	nju66xx_send_grays(gram, nju->regs);
}
EXPORT_SYMBOL_GPL(nju66xx_load);

/**
 * nju66xx_restore() - the family's &drm_gram_funcs.restore
 * @gram: the display
 * @step: which part
 * @running: the display is known to be on
 *
 * A reset chip has to start its supply in stages, which would make a running one
 * flicker, and must not be turned on without it.
 *
 * Return: whether there are more parts.
 */
bool nju66xx_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	const struct nju66xx *nju = gram->priv;
	const u16 *regs = nju->regs;

	switch (step) {
	case 0:
		nju66xx_send_drive(gram, &nju->drive);
		if (running)
			drm_gram_command(gram, NJU66XX_POWER_CONTROL | regs[NJU66XX_POWER_CONTROL]);
		drm_gram_command(gram, NJU66XX_POWER_SAVE_OFF);
		return true;
	case 1:
		if (!nju->drive.n_line)
			drm_gram_command(gram, NJU66XX_N_LINE_OFF);
		nju66xx_send_scan(gram, &nju->drive);
		return true;
	case 2:
		nju66xx_send_grays(gram, regs);
		return true;
	default:
		return false;
	}
}
EXPORT_SYMBOL_GPL(nju66xx_restore);

/**
 * nju66xx_read_status() - read the status, for drm_gram_read_steady()
 * @gram: the display
 *
 * Return: the status, or -ENODATA for lines that are pulled up or that hold the
 * last instruction of nju66xx_wake().
 */
int nju66xx_read_status(struct drm_gram *gram)
{
	u8 status;

	if (!drm_gram_read(gram, false, &status, 1))
		return -ENODATA;
	return status == 0xff || status == NJU66XX_POWER_SAVE_OFF ? -ENODATA : status;
}
EXPORT_SYMBOL_GPL(nju66xx_read_status);

/**
 * nju66xx_check() - the family's &drm_gram_funcs.check
 * @gram: the display
 *
 * Return: what the status says of the display.
 */
enum drm_gram_health nju66xx_check(struct drm_gram *gram)
{
	const struct nju66xx *nju = gram->priv;
	const int status = nju66xx_read_status(gram);

	if (status == (nju->idle_status | NJU66XX_STATUS_ON))
		return DRM_GRAM_RUNNING;
	return status == nju->idle_status ? DRM_GRAM_LOST : DRM_GRAM_UNSURE;
}
EXPORT_SYMBOL_GPL(nju66xx_check);

/**
 * nju66xx_start_supply() - start those circuits of the LCD supply that the board uses
 * @gram: the display
 *
 * Assumed: the order and the waits are those used with the S6B0741 and ST7541.
 */
void nju66xx_start_supply(struct drm_gram *gram)
{
	struct nju66xx *nju = gram->priv;
	unsigned int circuit, running = 0;

	/* Converter, regulator, followers: each settles before the next loads it. */
	for (circuit = NJU66XX_VC; circuit; circuit >>= 1) {
		if (!(nju->regs[NJU66XX_POWER_CONTROL] & circuit))
			continue;
		running |= circuit;
		drm_gram_command(gram, NJU66XX_POWER_CONTROL | running);
		drm_gram_wait(gram, (circuit == NJU66XX_VF ? 10 : 200) * NSEC_PER_MSEC);
	}
}
EXPORT_SYMBOL_GPL(nju66xx_start_supply);

/**
 * nju66xx_display_on() - the family's &drm_gram_funcs.display_on
 * @gram: the display
 */
void nju66xx_display_on(struct drm_gram *gram)
{
	drm_gram_command(gram, NJU66XX_DISPLAY_ON);
}
EXPORT_SYMBOL_GPL(nju66xx_display_on);

/**
 * nju66xx_display_off() - the family's &drm_gram_funcs.display_off
 * @gram: the display
 */
void nju66xx_display_off(struct drm_gram *gram)
{
	drm_gram_command(gram, NJU66XX_DISPLAY_OFF);
}
EXPORT_SYMBOL_GPL(nju66xx_display_off);

/**
 * nju66xx_power_off() - the family's &drm_gram_funcs.power_off
 * @gram: the display
 */
void nju66xx_power_off(struct drm_gram *gram)
{
	drm_gram_command(gram, NJU66XX_DISPLAY_OFF);
	drm_gram_command(gram, NJU66XX_POWER_SAVE_ON);
}
EXPORT_SYMBOL_GPL(nju66xx_power_off);

MODULE_DESCRIPTION("Shared code of the NJU6680 DRM driver and its relatives");
MODULE_LICENSE("GPL");
