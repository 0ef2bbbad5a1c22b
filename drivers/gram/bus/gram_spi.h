/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SPI_H__
#define __GRAM_SPI_H__

#include <linux/math.h>
#include <linux/spi/spi.h>

#include "gram_bus.h"

#define GRAM_SPI_TRANSFERS	32
#define GRAM_SPI_PREFIX		2
#define GRAM_SPI_MIN_HZ		1000U
#define GRAM_SPI_MIN_TRANSFER	(GRAM_SPI_PREFIX + GRAM_MAX_INSTRUCTION)

/* Another device may lose the race for the bus once; two messages stay under 5 ms. */
#define GRAM_SPI_MESSAGE_NS	2250000
/* Enough for that time at 58 MHz, and a size that kmalloc() still finds easily */
#define GRAM_SPI_MAX_BUFFER	SZ_16K
/* For a host without another device; also keeps a read's two transfers a cache line apart */
#define GRAM_SPI_MIN_BUFFER	SZ_4K

#define GRAM_START_ID		BIT(2)
#define GRAM_START_RS		BIT(1)
#define GRAM_START_READ		BIT(0)

/**
 * struct gram_spi - an SPI bus and the message being built
 * @bus: the common part
 * @spi: the device
 * @rs_gpio: the RS line, if there is one
 * @code: the start byte or the length prefix's opcode
 * @dummy: bytes to discard at the start of a read
 * @max_transfer: most bytes in a transfer, for the host
 * @max_message: most bytes in a message, for the host and for @buffer
 * @hz: the clock that the host really gives
 * @byte_ns: a byte at that clock
 * @has_sent_long: a transfer that is too long to be polled has been timed
 * @buffer: the message's bytes
 * @used: how many there are
 * @shared: the host has another device, which must not wait long
 * @time_left: how many there is time for, after the host's share
 * @limit: how many there may be
 * @rs: the level of RS for the last of them
 * @run: bytes since the last length prefix
 * @num_transfers: length of @transfers
 * @transfers: the message's chip-select periods
 */
struct gram_spi {
	struct gram_bus bus;
	struct spi_device *spi;
	struct gpio_desc *rs_gpio;
	u8 code;
	u8 dummy;
	size_t max_transfer;
	size_t max_message;
	u32 hz;
	u32 byte_ns;
	bool has_sent_long;

	u8 *buffer;
	size_t used;
	bool shared;
	size_t time_left;
	size_t limit;
	bool rs;
	size_t run;
	unsigned int num_transfers;
	struct spi_transfer transfers[GRAM_SPI_TRANSFERS];
};

extern const struct gram_bus_funcs gram_spi_funcs;

static inline void gram_spi_set_hz(struct gram_spi *gspi, u32 hz)
{
	gspi->hz = hz;
	gspi->byte_ns = DIV_ROUND_UP_ULL((u64)BITS_PER_BYTE * NSEC_PER_SEC, hz);
}

#endif
