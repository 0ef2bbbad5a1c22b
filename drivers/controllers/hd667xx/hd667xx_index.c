// SPDX-License-Identifier: GPL-2.0
/*
 * 16-bit registers behind an index
 */

#include <linux/export.h>
#include <linux/module.h>

#include "hd667xx_index.h"

/**
 * hd667xx_resync_index() - forget the index, and make the next byte a high one
 * @gram: the display
 */
void hd667xx_resync_index(struct drm_gram *gram)
{
	enum drm_gram_interface interface = gram->timing->interface;
	struct hd667xx_index *hd = gram->priv;

	hd->selected = HD667XX_UNKNOWN;

	/* Four zeros bring the 8-bit bus in step; a serial word starts with CS. */
	if (gram->bus_width == 8 && (interface == DRM_GRAM_8080 || interface == DRM_GRAM_6800))
		drm_gram_command(gram, 0, 0, 0, 0);
}
EXPORT_SYMBOL_GPL(hd667xx_resync_index);

/**
 * hd667xx_select() - select a register, unless it is selected
 * @gram: the display
 * @index: the register
 */
void hd667xx_select(struct drm_gram *gram, u8 index)
{
	struct hd667xx_index *hd = gram->priv;
	const u8 bytes[] = { 0, index };

	/* That the HD66768's 4-line serial takes two is assumed. */
	if (hd->selected != index)
		drm_gram_write(gram, false, bytes + hd->one_byte, sizeof(bytes) - hd->one_byte);
	hd->selected = index;
}
EXPORT_SYMBOL_GPL(hd667xx_select);

/**
 * hd667xx_set() - write a register
 * @gram: the display
 * @index: the register
 * @value: what to write
 */
void hd667xx_set(struct drm_gram *gram, u8 index, u16 value)
{
	const u8 bytes[] = { value >> 8, value & 0xff };

	hd667xx_select(gram, index);
	drm_gram_write(gram, true, bytes, sizeof(bytes));
}
EXPORT_SYMBOL_GPL(hd667xx_set);

/**
 * hd667xx_update() - write a register, unless it holds the value
 * @gram: the display
 * @index: the register
 * @held: what it holds, or HD667XX_UNKNOWN; gets @value
 * @value: what it is to hold
 */
void hd667xx_update(struct drm_gram *gram, u8 index, u16 *held, u16 value)
{
	if (*held != value)
		hd667xx_set(gram, index, value);
	*held = value;
}
EXPORT_SYMBOL_GPL(hd667xx_update);

/**
 * hd667xx_send() - write a register's setting
 * @gram: the display
 * @index: the register
 */
void hd667xx_send(struct drm_gram *gram, u8 index)
{
	hd667xx_set(gram, index, hd667xx_regs(gram)[index]);
}
EXPORT_SYMBOL_GPL(hd667xx_send);

/**
 * hd667xx_send_range() - write the settings of successive registers
 * @gram: the display
 * @first: the first register
 * @last: the last
 */
void hd667xx_send_range(struct drm_gram *gram, u8 first, u8 last)
{
	unsigned int index;

	for (index = first; index <= last; index++)
		hd667xx_send(gram, index);
}
EXPORT_SYMBOL_GPL(hd667xx_send_range);

/**
 * hd667xx_read() - read a register
 * @gram: the display
 * @index: the register
 * @value: gets its value
 *
 * Return: false if the wiring cannot read, or after an error.
 */
bool hd667xx_read(struct drm_gram *gram, u8 index, u16 *value)
{
	u8 bytes[2];

	if (!gram->can_read)
		return false;

	hd667xx_select(gram, index);
	if (!drm_gram_read(gram, true, bytes, sizeof(bytes)))
		return false;

	*value = bytes[0] << 8 | bytes[1];
	return true;
}
EXPORT_SYMBOL_GPL(hd667xx_read);

/**
 * hd667xx_read_code() - read the device code, for drm_gram_read_steady()
 * @gram: the display
 *
 * Return: register 0, or -ENODATA if both bytes are alike, as on lines that float.
 */
int hd667xx_read_code(struct drm_gram *gram)
{
	u16 code;

	return hd667xx_read(gram, 0, &code) && code >> 8 != (code & 0xff) ? code : -ENODATA;
}
EXPORT_SYMBOL_GPL(hd667xx_read_code);

/**
 * hd667xx_put_pairs() - make a list the settings of successive registers
 * @gram: the display
 * @index: the first register
 * @values: two for each register, the first for its low byte
 * @count: length of @values
 */
void hd667xx_put_pairs(struct drm_gram *gram, u8 index, const u32 *values, size_t count)
{
	size_t i;

	for (i = 0; i < count; i += 2)
		hd667xx_regs(gram)[index + i / 2] = values[i + 1] << 8 | values[i];
}
EXPORT_SYMBOL_GPL(hd667xx_put_pairs);

/**
 * hd667xx_get_vci() - check the supply of the step-up circuit
 * @gram: the display
 * @max_mv: the most that it may be
 *
 * Return: its voltage in mV, or 0 if that is unknown.
 */
unsigned int hd667xx_get_vci(struct drm_gram *gram, unsigned int max_mv)
{
	unsigned int mv = gram->vci_uv / 1000;

	if (mv >= HD667XX_MIN_VCI_MV && mv <= max_mv)
		return mv;

	/* A Vcc that is too low cannot be Vci as well, so the board has another. */
	if (mv && gram->vci_name)
		drm_gram_refuse(gram, "%s: %u mV; %u to %u mV is allowed", gram->vci_name,
				mv, HD667XX_MIN_VCI_MV, max_mv);

	return 0;
}
EXPORT_SYMBOL_GPL(hd667xx_get_vci);

MODULE_DESCRIPTION("Shared code of the Hitachi HD667xx DRM drivers and their relatives");
MODULE_LICENSE("GPL");
