// SPDX-License-Identifier: GPL-2.0
/*
 * The bus as a controller driver sees it: bytes with RS low or high, and a
 * sticky error.
 */

#include <linux/delay.h>
#include <linux/export.h>

#include "gram_bus.h"

/* Below this, sleeping would overshoot by more than spinning wastes. */
#define GRAM_SPIN_NS	(50 * NSEC_PER_USEC)

/* List the chip's interfaces, for a message. */
const char *gram_interface_names(const struct drm_gram_chip *chip, char *text, size_t size)
{
	static const char * const names[] = {
		[DRM_GRAM_SPI_START_BYTE]	= "3-line SPI",
		[DRM_GRAM_SPI_LENGTH_PREFIX]	= "3-line SPI",
		[DRM_GRAM_SPI_4LINE]		= "4-line SPI",
		[DRM_GRAM_8080]			= "8080",
		[DRM_GRAM_6800]			= "6800",
	};
	size_t i, len = 0;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (gram_find_timing(chip, i, 0))
			len += scnprintf(text + len, size - len, "%s%s", len ? ", " : "", names[i]);
	return text;
}

/**
 * drm_gram_write() - write an instruction or its parameter
 * @gram: the display
 * @rs: the level of RS
 * @bytes: what to write, which need not be DMA-safe; a 16-bit bus takes two at
 *	a time, high byte first, and a 4-bit bus the high nibble first
 * @len: how many; at most 16
 *
 * The bytes may be queued, but are never split between chip-select periods.
 * Where RS is a line or part of a start byte, a change of it starts a new one.
 */
void drm_gram_write(struct drm_gram *gram, bool rs, const u8 *bytes, size_t len)
{
	struct gram_bus *bus = to_gram_panel(gram)->bus;

	if (WARN_ON_ONCE(len > GRAM_MAX_INSTRUCTION))
		gram->error = -EMSGSIZE;
	if (!gram->error)
		gram->error = bus->funcs->write(bus, rs, bytes, len, len, &gram->timing->write);
}
EXPORT_SYMBOL_GPL(drm_gram_write);

/**
 * drm_gram_read() - read from the chip
 * @gram: the display
 * @rs: the level of RS
 * @bytes: gets what was read, in the order of drm_gram_write()
 * @len: how many; at most 16
 *
 * Return: false if the wiring cannot read, if a serial line floats, or after
 * an error.
 */
bool drm_gram_read(struct drm_gram *gram, bool rs, u8 *bytes, size_t len)
{
	struct gram_bus *bus = to_gram_panel(gram)->bus;
	int ret;

	if (gram->error || !gram->can_read)
		return false;

	ret = bus->funcs->read(bus, rs, bytes, len);
	if (ret != -ENODATA)
		gram->error = ret;
	return !ret;
}
EXPORT_SYMBOL_GPL(drm_gram_read);

/**
 * drm_gram_read_steady() - tell a chip's answer from noise
 * @gram: the display
 * @ask: reads something that does not change, and returns it or -ENODATA
 *
 * Return: the answer if it is the same four times, else -ENODATA.
 */
int drm_gram_read_steady(struct drm_gram *gram, int (*ask)(struct drm_gram *gram))
{
	int i, answer = gram->can_read ? ask(gram) : -ENODATA;

	for (i = 1; i < 4 && answer >= 0; i++)
		if (ask(gram) != answer)
			return -ENODATA;
	return gram->error ? -ENODATA : answer;
}
EXPORT_SYMBOL_GPL(drm_gram_read_steady);

/**
 * drm_gram_wait() - send what is queued, then wait
 * @gram: the display
 * @ns: the least time to wait; may be 0
 *
 * On SPI this ends the chip-select period. After an error it returns at once,
 * and the recovery waits instead: a failed write may still have arrived.
 */
void drm_gram_wait(struct drm_gram *gram, u64 ns)
{
	struct gram_bus *bus = to_gram_panel(gram)->bus;
	unsigned long us;

	if (!gram->error && bus->funcs->flush)
		gram->error = bus->funcs->flush(bus);

	if (gram->error) {
		bus->busy_until = max(bus->busy_until, ktime_get() + ns_to_ktime(ns));
	} else if (ns < GRAM_SPIN_NS) {
		ndelay((unsigned long)ns);
	} else {
		us = DIV_ROUND_UP_ULL(ns, NSEC_PER_USEC);
		usleep_range(us, us + us / 32);
	}
}
EXPORT_SYMBOL_GPL(drm_gram_wait);

/**
 * drm_gram_select() - choose among several chips on a parallel bus
 * @gram: the display
 * @chip: the chip for all further access, below &drm_gram.num_chips
 */
void drm_gram_select(struct drm_gram *gram, unsigned int chip)
{
	to_gram_panel(gram)->bus->chip = chip;
}
EXPORT_SYMBOL_GPL(drm_gram_select);
