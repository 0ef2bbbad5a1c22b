// SPDX-License-Identifier: GPL-2.0
/*
 * The SPI bus. Writes are framed into one DMA-safe buffer and leave as few
 * messages, with one transfer for each chip-select period.
 *
 * Messages are sent one at a time. Filling the buffer is a memcpy(), which costs
 * less than the thread switches of spi_async(), and a message that was queued
 * behind one that failed could reach the chip as instructions.
 */

#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/ptp_clock_kernel.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>
#include <linux/timekeeping.h>

#include "../base/gram_compat.h"
#include "gram_spi.h"

/* spi-bcm2835 polls below 30 us at 9 clocks a byte. Other hosts draw the line near there. */
#define GRAM_SPI_POLL_NS	(30000 * 8 / 9)
/* A start byte and a register are short at any clock. */
#define GRAM_SPI_MIN_SHORT	4
/* A dearer transfer is a neighbour's doing, and shorter messages would only make it worse. */
#define GRAM_SPI_SLOWEST_NS	100000

static struct gram_spi *to_gram_spi(struct gram_bus *bus)
{
	return container_of(bus, struct gram_spi, bus);
}

/* The line is ours alone, and its GPIO chip may need this bus, which is thus not locked. */
static int gram_spi_set_rs(struct gram_spi *gspi)
{
	unsigned long level = gspi->rs;

	return gspi->rs_gpio ? gpiod_set_array_value_cansleep(1, &gspi->rs_gpio, NULL, &level) : 0;
}

static int gram_spi_is_other(struct device *dev, void *own)
{
	return dev != own;
}

/* The most bytes in a message of one transfer */
static size_t gram_spi_message_bytes(const struct gram_spi *gspi)
{
	if (!gspi->shared)
		return gspi->max_message;
	return clamp_t(size_t, GRAM_SPI_MESSAGE_NS / gspi->byte_ns, GRAM_SPI_MIN_TRANSFER,
		       gspi->max_message);
}

static unsigned int gram_spi_short_bytes(const struct gram_spi *gspi)
{
	return max_t(unsigned int, GRAM_SPI_POLL_NS / gspi->byte_ns, GRAM_SPI_MIN_SHORT);
}

/* The message has been sent, in @ns. */
static void gram_spi_learn(struct gram_spi *gspi, u64 ns)
{
	const u32 hz = gspi->transfers[0].effective_speed_hz;
	struct gram_sample sample = {
		.count = { [GRAM_TRANSFER] = gspi->num_transfers, [GRAM_MESSAGE] = 1 },
		.ns = ns,
	};
	unsigned int i, short_bytes;

	/* Hosts round the clock down to one that they can divide to, and some say so. */
	if (hz >= GRAM_SPI_MIN_HZ && hz != gspi->hz)
		gram_spi_set_hz(gspi, hz);

	short_bytes = gram_spi_short_bytes(gspi);
	for (i = 0; i < gspi->num_transfers; i++) {
		sample.count[GRAM_WORD] += gspi->transfers[i].len;
		sample.count[GRAM_LONG] += gspi->transfers[i].len > short_bytes;
	}
	sample.wire_ns = div_u64((u64)sample.count[GRAM_WORD] * BITS_PER_BYTE * NSEC_PER_SEC,
				 gspi->hz);
	gram_costs_add(&gspi->bus.costs, &sample);
	gspi->has_sent_long |= sample.count[GRAM_LONG] > 0;
}

/*
 * Send a message, and find out how long it waited for a neighbour: the SPI core stamps
 * a transfer as it begins. The few hosts that do so themselves turn interrupts off for it.
 */
static int gram_spi_send(struct gram_spi *gspi, struct spi_message *message)
{
	struct spi_transfer *first = list_first_entry(&message->transfers, struct spi_transfer,
						      transfer_list);
	struct ptp_system_timestamp stamp = { };
	ktime_t start;
	s64 waited_ns;
	int ret;

	if (!gspi->shared || gspi->spi->controller->ptp_sts_supported)
		return spi_sync(gspi->spi, message);

	first->ptp_sts = &stamp;
	start = ktime_get_real();
	ret = spi_sync(gspi->spi, message);
	first->ptp_sts = NULL;

	waited_ns = gram_stamp_time(&stamp) - start;
	if (waited_ns > GRAM_SPI_SLOWEST_NS)
		gspi->bus.waited_ns += waited_ns;
	return ret;
}

static int gram_spi_flush(struct gram_bus *bus)
{
	struct gram_spi *gspi = to_gram_spi(bus);
	struct spi_message message;
	u64 start;
	int ret;

	if (!gspi->num_transfers)
		return 0;

	gspi->transfers[gspi->num_transfers - 1].cs_change = false;
	spi_message_init_with_transfers(&message, gspi->transfers, gspi->num_transfers);
	start = ktime_get_ns();
	ret = gram_spi_set_rs(gspi) ?: gram_spi_send(gspi, &message);
	if (!ret)
		gram_spi_learn(gspi, ktime_get_ns() - start);

	bus->bytes += message.actual_length;
	gspi->num_transfers = 0;
	gspi->used = 0;
	cond_resched();
	return ret;
}

/* How many bytes still fit in the open chip-select period */
static size_t gram_spi_room(const struct gram_spi *gspi)
{
	if (!gspi->num_transfers)
		return 0;
	return min(gspi->limit - gspi->used,
		   gspi->max_transfer - gspi->transfers[gspi->num_transfers - 1].len);
}

static void gram_spi_append(struct gram_spi *gspi, const u8 *bytes, size_t len)
{
	memcpy(gspi->buffer + gspi->used, bytes, len);
	gspi->used += len;
	gspi->transfers[gspi->num_transfers - 1].len += len;
}

/* How many bytes could be sent in the host's time for the open transfer */
static size_t gram_spi_overhead(const struct gram_spi *gspi)
{
	const u32 *costs = gspi->bus.costs.ns;
	u32 ns = costs[GRAM_TRANSFER];

	if (gspi->transfers[gspi->num_transfers - 1].len > gram_spi_short_bytes(gspi))
		ns += costs[GRAM_LONG];
	return min_t(u32, ns, GRAM_SPI_SLOWEST_NS) / gspi->byte_ns;
}

/* Start a chip-select period with room for @len bytes. */
static int gram_spi_open(struct gram_spi *gspi, bool rs, size_t len)
{
	int ret;

	/* Some hosts use DMA only on aligned buffers. */
	gspi->used = ALIGN(gspi->used, sizeof(u32));
	if (gspi->num_transfers)
		gspi->time_left -= min(gspi->time_left, gram_spi_overhead(gspi));
	gspi->limit = min(gspi->limit, gspi->time_left);

	if (!gspi->num_transfers || gspi->num_transfers == GRAM_SPI_TRANSFERS ||
	    gspi->used + len > gspi->limit || (gspi->rs_gpio && rs != gspi->rs)) {
		ret = gram_spi_flush(&gspi->bus);
		if (ret)
			return ret;
		/* An overlay can add a neighbour at any time. */
		gspi->shared = device_for_each_child(&gspi->spi->controller->dev, &gspi->spi->dev,
						     gram_spi_is_other);
		gspi->time_left = gspi->shared ? GRAM_SPI_MESSAGE_NS / gspi->byte_ns : SIZE_MAX;
		gspi->limit = gram_spi_message_bytes(gspi);

		/* Whole frames may have no transfer that is brief enough to learn from. */
		if (!gspi->has_sent_long)
			gspi->limit = clamp_t(size_t, GRAM_BULK_NS / 2 / gspi->byte_ns,
					      GRAM_SPI_MIN_TRANSFER, gspi->limit);
	}

	gspi->transfers[gspi->num_transfers++] = (struct spi_transfer) {
		.tx_buf = gspi->buffer + gspi->used,
		.cs_change = true,
		/* In any other unit, no delay means 10 us. */
		.cs_change_delay.unit = SPI_DELAY_UNIT_NSECS,
		.cs_change_delay.value = gspi->bus.gram->timing->write.idle,
	};
	gspi->run = 0;
	return 0;
}

/* Frame bytes for a chip that takes RS from a line or from a start byte. */
static ssize_t gram_spi_frame_by_period(struct gram_spi *gspi, bool rs, size_t unit)
{
	u8 start = gspi->code | (rs ? GRAM_START_RS : 0);
	int ret;

	if (rs != gspi->rs || gram_spi_room(gspi) < unit) {
		ret = gram_spi_open(gspi, rs, sizeof(start) + unit);
		if (ret)
			return ret;
		if (!gspi->rs_gpio)
			gram_spi_append(gspi, &start, sizeof(start));
	}
	return gram_spi_room(gspi);
}

/* Frame bytes for a chip that takes all as instructions but for announced runs. */
static ssize_t gram_spi_frame_by_length(struct gram_spi *gspi, bool rs, size_t unit)
{
	const u8 prefix[GRAM_SPI_PREFIX] = { gspi->code };
	const size_t max_run = gspi->bus.gram->max_run;
	size_t need = unit + (rs ? sizeof(prefix) : 0);
	int ret;

	if (!rs || gspi->run + unit > max_run || gram_spi_room(gspi) < unit)
		gspi->run = 0;
	if (!gspi->run && gram_spi_room(gspi) < need) {
		ret = gram_spi_open(gspi, rs, need);
		if (ret)
			return ret;
	}
	if (!rs)
		return gram_spi_room(gspi);

	if (!gspi->run)
		gram_spi_append(gspi, prefix, sizeof(prefix));
	return min(gram_spi_room(gspi), max_run - gspi->run);
}

static int gram_spi_write(struct gram_bus *bus, bool rs, const u8 *bytes, size_t len,
			  size_t unit, const struct drm_gram_cycle *cycle)
{
	const bool by_length = bus->gram->timing->interface == DRM_GRAM_SPI_LENGTH_PREFIX;
	struct gram_spi *gspi = to_gram_spi(bus);

	while (len) {
		ssize_t room = by_length ? gram_spi_frame_by_length(gspi, rs, unit) :
					   gram_spi_frame_by_period(gspi, rs, unit);
		size_t count;

		if (room < 0)
			return room;

		count = min_t(size_t, len, rounddown(room, unit));
		gram_spi_append(gspi, bytes, count);
		gspi->rs = rs;
		if (by_length && rs) {
			gspi->run += count;
			gspi->buffer[gspi->used - gspi->run - 1] = gspi->run - 1;
		}
		bytes += count;
		len -= count;
	}
	return 0;
}

static int gram_spi_read(struct gram_bus *bus, bool rs, u8 *bytes, size_t len)
{
	struct gram_spi *gspi = to_gram_spi(bus);
	u32 hz = min_t(u32, gspi->spi->max_speed_hz, NSEC_PER_SEC / bus->gram->timing->read.period);
	u8 *in = gspi->buffer + GRAM_SPI_MIN_BUFFER / 2;
	struct spi_transfer transfers[] = {
		{ .tx_buf = gspi->buffer, .len = 1, .speed_hz = hz },
		{ .rx_buf = in, .len = gspi->dummy + len, .speed_hz = hz },
	};
	struct spi_message message;
	int ret;

	ret = gram_spi_flush(bus);
	if (ret)
		return ret;

	gspi->buffer[0] = gspi->code | GRAM_START_READ | (rs ? GRAM_START_RS : 0);
	spi_message_init_with_transfers(&message, transfers, ARRAY_SIZE(transfers));
	ret = gram_spi_send(gspi, &message);
	if (ret)
		return ret;

	bus->bytes += transfers[0].len + transfers[1].len;
	memcpy(bytes, in + gspi->dummy, len);
	return memchr_inv(bytes, 0x00, len) && memchr_inv(bytes, 0xff, len) ? 0 : -ENODATA;
}

static struct gram_prices gram_spi_prices(struct gram_bus *bus)
{
	const struct gram_spi *gspi = to_gram_spi(bus);
	const u32 *ns = bus->costs.ns;
	struct gram_prices prices = {
		.byte_ns = gspi->byte_ns + ns[GRAM_WORD],
		.short_bytes = gram_spi_short_bytes(gspi),
		.long_ns = ns[GRAM_LONG],
	};

	switch (bus->gram->timing->interface) {
	case DRM_GRAM_SPI_4LINE:
		prices.turn_ns = ns[GRAM_TRANSFER] + ns[GRAM_MESSAGE];
		break;
	case DRM_GRAM_SPI_START_BYTE:
		prices.turn_ns = ns[GRAM_TRANSFER] + ns[GRAM_MESSAGE] / GRAM_SPI_TRANSFERS +
				 prices.byte_ns;
		prices.short_bytes--;
		break;
	default:
		/* All runs share a transfer, and each has two turns and a prefix. */
		prices.turn_ns = GRAM_SPI_PREFIX * prices.byte_ns / 2;
		prices.long_ns = 0;
		break;
	}

	/* A host that takes little at a time makes each byte dearer. */
	if (gspi->max_transfer < gram_spi_message_bytes(gspi))
		prices.byte_ns += (ns[GRAM_TRANSFER] + ns[GRAM_LONG]) / gspi->max_transfer;
	if (gspi->max_message < GRAM_SPI_MESSAGE_NS / gspi->byte_ns)
		prices.byte_ns += (ns[GRAM_TRANSFER] + ns[GRAM_MESSAGE]) / gspi->max_message;
	prices.pixel_byte_ns = prices.byte_ns;
	return prices;
}

const struct gram_bus_funcs gram_spi_funcs = {
	.write = gram_spi_write,
	.read = gram_spi_read,
	.flush = gram_spi_flush,
	.release = gram_spi_flush,
	.prices = gram_spi_prices,
};
