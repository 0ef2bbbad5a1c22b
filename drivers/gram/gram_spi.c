// SPDX-License-Identifier: GPL-2.0
/*
 * The SPI bus. Writes are framed into one DMA-safe buffer and leave as few
 * messages, with one transfer for each chip-select period.
 */

#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "gram_bus.h"
#include "gram_compat.h"
#include "gram_props.h"

#define GRAM_SPI_TRANSFERS	32
#define GRAM_SPI_PREFIX		2
#define GRAM_SPI_MIN_TRANSFER	(GRAM_SPI_PREFIX + GRAM_MAX_INSTRUCTION)

/* Another device may lose the race for the bus once; two messages stay under 5 ms. */
#define GRAM_SPI_MESSAGE_MS	2

/* Assumed, for the planner: what a host spends on starting one of each. */
#define GRAM_SPI_TRANSFER_NS	1000
#define GRAM_SPI_MESSAGE_NS	4000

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
 * @max_transfer: most bytes in a transfer
 * @max_message: most bytes in a message
 * @buffer: the message's bytes
 * @used: how many there are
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

	u8 *buffer;
	size_t used;
	bool rs;
	size_t run;
	unsigned int num_transfers;
	struct spi_transfer transfers[GRAM_SPI_TRANSFERS];
};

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

static int gram_spi_flush(struct gram_bus *bus)
{
	struct gram_spi *gspi = to_gram_spi(bus);
	struct spi_message message;
	int ret;

	if (!gspi->num_transfers)
		return 0;

	gspi->transfers[gspi->num_transfers - 1].cs_change = false;
	spi_message_init_with_transfers(&message, gspi->transfers, gspi->num_transfers);
	ret = gram_spi_set_rs(gspi) ?: spi_sync(gspi->spi, &message);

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
	return min(gspi->max_message - gspi->used,
		   gspi->max_transfer - gspi->transfers[gspi->num_transfers - 1].len);
}

static void gram_spi_append(struct gram_spi *gspi, const u8 *bytes, size_t len)
{
	memcpy(gspi->buffer + gspi->used, bytes, len);
	gspi->used += len;
	gspi->transfers[gspi->num_transfers - 1].len += len;
}

/* Start a chip-select period with room for @len bytes. */
static int gram_spi_open(struct gram_spi *gspi, bool rs, size_t len)
{
	int ret;

	/* Some hosts use DMA only on aligned buffers. */
	gspi->used = ALIGN(gspi->used, sizeof(u32));
	if (gspi->num_transfers == GRAM_SPI_TRANSFERS || gspi->used + len > gspi->max_message ||
	    (gspi->rs_gpio && rs != gspi->rs)) {
		ret = gram_spi_flush(&gspi->bus);
		if (ret)
			return ret;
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
	/* Far enough from the start byte not to share a cache line with it */
	u8 *in = gspi->buffer + GRAM_BUFFER_SIZE / 2;
	struct spi_transfer transfers[] = {
		{ .tx_buf = gspi->buffer, .len = 1, .speed_hz = hz },
		{ .rx_buf = in, .len = gspi->dummy + len, .speed_hz = hz },
	};
	int ret;

	ret = gram_spi_flush(bus);
	if (ret)
		return ret;

	gspi->buffer[0] = gspi->code | GRAM_START_READ | (rs ? GRAM_START_RS : 0);
	ret = spi_sync_transfer(gspi->spi, transfers, ARRAY_SIZE(transfers));
	if (ret)
		return ret;

	bus->bytes += transfers[0].len + transfers[1].len;
	memcpy(bytes, in + gspi->dummy, len);
	return memchr_inv(bytes, 0x00, len) && memchr_inv(bytes, 0xff, len) ? 0 : -ENODATA;
}

static const struct gram_bus_funcs gram_spi_funcs = {
	.write = gram_spi_write,
	.read = gram_spi_read,
	.flush = gram_spi_flush,
	.release = gram_spi_flush,
};

static void gram_spi_check_wiring(struct drm_gram *gram, const struct spi_device *spi)
{
	static const char * const parallel[] = {
		"data-gpios", "cs-gpios", "wr-gpios", "rd-gpios", "e-gpios", "rw-gpios",
	};
	unsigned int i, mode = spi->mode & SPI_MODE_X_MASK;

	for (i = 0; i < ARRAY_SIZE(parallel); i++)
		if (device_property_present(gram->dev, parallel[i]))
			drm_gram_refuse(gram, "%s: not allowed on SPI; use it on a parallel bus",
					parallel[i]);

	/* The chips sample on the rising edge. */
	if (mode == SPI_MODE_1 || mode == SPI_MODE_2)
		drm_gram_refuse(gram, "%s: SPI mode %u is not allowed; use mode 0 or 3",
				mode == SPI_MODE_1 ? "spi-cpha" : "spi-cpol", mode);
	if (spi->mode & SPI_LSB_FIRST)
		drm_gram_refuse(gram, "spi-lsb-first: not allowed; the chip takes the MSB first");
}

static void gram_spi_choose_framing(struct gram_spi *gspi, struct drm_gram *gram,
				    const struct drm_gram_driver *driver)
{
	const struct drm_gram_chip *chip = driver->chip;
	char text[GRAM_NAME_SIZE];

	if (gspi->rs_gpio)
		gram->timing = gram_find_timing(chip, DRM_GRAM_SPI_4LINE, gram->vcc_uv);
	else
		gram->timing = gram_find_timing(chip, DRM_GRAM_SPI_START_BYTE, gram->vcc_uv) ?:
			       gram_find_timing(chip, DRM_GRAM_SPI_LENGTH_PREFIX, gram->vcc_uv);
	if (!gram->timing) {
		gram_interface_names(chip, text, sizeof(text));
		if (gspi->rs_gpio)
			drm_gram_refuse(gram, "%s-gpios: 4-line SPI is not allowed; use %s",
					gram_rs_name(gram), text);
		else
			drm_gram_refuse(gram, "reg: 3-line SPI is not allowed; use %s", text);
		return;
	}

	gspi->code = chip->serial_code;
	gspi->dummy = chip->serial_dummy;
	gram_vendor_name(text, driver, "serial-id");
	if (gram->timing->interface != DRM_GRAM_SPI_START_BYTE) {
		if (device_property_present(gram->dev, text))
			drm_gram_refuse(gram, "%s: not allowed; only a start byte has an ID", text);
		return;
	}

	if (drm_gram_get_u32(gram, text, 0, 1, 0))
		gspi->code |= GRAM_START_ID;
	gram->can_read = gram->timing->read.period && !(gspi->spi->mode & SPI_NO_RX) &&
			 !(gspi->spi->controller->flags & SPI_CONTROLLER_NO_RX);
}

/* Lengthen a chip-select delay to the chip's minimum. */
static void gram_spi_need_delay(struct spi_delay *delay, u16 ns)
{
	if (spi_delay_to_ns(delay, NULL) < ns)
		*delay = (struct spi_delay) { .value = ns, .unit = SPI_DELAY_UNIT_NSECS };
}

static void gram_spi_set_timing(struct gram_spi *gspi, struct drm_gram *gram,
				const struct drm_gram_chip *chip)
{
	const struct drm_gram_cycle *cycle = &gram->timing->write;
	struct spi_device *spi = gspi->spi;
	u32 max_hz = NSEC_PER_SEC / cycle->period;
	u32 min_hz = max(chip->serial_min_hz, 1000U);
	size_t bytes_per_ms;
	int ret;

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, max_hz);
	if (spi->max_speed_hz < min_hz) {
		drm_gram_refuse(gram, "spi-max-frequency: %u is not allowed; use at least %u",
				spi->max_speed_hz, min_hz);
		return;
	}

	spi->bits_per_word = 8;
	gram_spi_need_delay(&spi->cs_setup, cycle->addr_setup);
	gram_spi_need_delay(&spi->cs_hold, cycle->addr_hold);
	gram_spi_need_delay(&spi->cs_inactive, cycle->idle);
	ret = spi_setup(spi);
	if (ret) {
		gram_fail_probe(gram, ret, "the SPI host cannot be set up");
		return;
	}

	bytes_per_ms = spi->max_speed_hz / BITS_PER_BYTE / MSEC_PER_SEC;
	gspi->max_message = clamp_t(size_t, bytes_per_ms * GRAM_SPI_MESSAGE_MS,
				    GRAM_SPI_MIN_TRANSFER, GRAM_BUFFER_SIZE);
	gspi->max_message = min(gspi->max_message, spi_max_message_size(spi));
	gspi->max_transfer = min(gspi->max_message, spi_max_transfer_size(spi));
	if (gspi->max_transfer < GRAM_SPI_MIN_TRANSFER)
		drm_gram_refuse(gram, "the SPI host takes %zu bytes at a time; %u are needed",
				gspi->max_transfer, GRAM_SPI_MIN_TRANSFER);

	gspi->bus.serial_ns = NSEC_PER_SEC / spi->max_speed_hz * BITS_PER_BYTE;
	gspi->bus.turn_ns = cycle->addr_setup + cycle->addr_hold + cycle->idle;
	if (gram->timing->interface == DRM_GRAM_SPI_4LINE)
		gspi->bus.turn_ns += GRAM_SPI_MESSAGE_NS;
	else if (gram->timing->interface == DRM_GRAM_SPI_START_BYTE)
		gspi->bus.turn_ns += GRAM_SPI_TRANSFER_NS + gspi->bus.serial_ns;
	else
		gspi->bus.turn_ns = GRAM_SPI_PREFIX * gspi->bus.serial_ns / 2;
}

struct gram_bus *gram_spi_create(struct drm_gram *gram, const struct drm_gram_driver *driver,
				 struct spi_device *spi, u8 *buffer)
{
	struct gram_spi *gspi;

	gspi = devm_kzalloc(gram->dev, sizeof(*gspi), GFP_KERNEL);
	if (!gspi) {
		gram->error = -ENOMEM;
		return NULL;
	}
	gspi->bus.funcs = &gram_spi_funcs;
	gspi->bus.gram = gram;
	gspi->spi = spi;
	gspi->buffer = buffer;
	gram->bus_width = BITS_PER_BYTE;
	gram->num_chips = 1;

	gram_spi_check_wiring(gram, spi);
	gspi->rs_gpio = gram_get_gpio(gram, gram_rs_name(gram), GPIOD_OUT_LOW);
	if (!gram->error)
		gram_spi_choose_framing(gspi, gram, driver);
	if (!gram->error)
		gram_spi_set_timing(gspi, gram, driver->chip);
	return gram->error ? NULL : &gspi->bus;
}
EXPORT_SYMBOL_IF_KUNIT(gram_spi_create);
