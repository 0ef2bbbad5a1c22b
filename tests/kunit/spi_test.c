// SPDX-License-Identifier: GPL-2.0
/*
 * The 3-line framings, as a recording SPI host sees them.
 */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/spi/spi.h>

#include "bus/gram_bus.h"

/* In @log, "|" is a rise of CS and "/" also the end of a message. */
struct host {
	size_t limit;
	unsigned int fail;	/* messages still to fail */
	size_t longest;
	char log[256];
	size_t len;

	struct drm_gram_timing timing;
	struct drm_gram_chip chip;
	struct drm_gram_driver driver;
	struct spi_controller *controller;
	struct drm_gram gram;
	struct gram_bus *bus;
};

static struct host *to_host(struct spi_controller *controller)
{
	return spi_controller_get_devdata(controller);
}

static size_t host_limit(struct spi_device *spi)
{
	return to_host(spi->controller)->limit ?: SIZE_MAX;
}

static int host_message(struct spi_controller *controller, struct spi_message *message)
{
	struct host *host = to_host(controller);
	struct spi_transfer *transfer;

	list_for_each_entry(transfer, &message->transfers, transfer_list) {
		bool last = list_is_last(&transfer->transfer_list, &message->transfers);

		host->len += scnprintf(host->log + host->len, sizeof(host->log) - host->len,
				       "%*phN%s", min(transfer->len, 64U), transfer->tx_buf,
				       transfer->cs_change == last ? "?" : last ? "/" : "|");
		message->actual_length += transfer->len;
	}
	host->longest = max_t(size_t, host->longest, message->actual_length);
	message->status = host->fail && host->fail-- ? -EIO : 0;
	spi_finalize_current_message(controller);
	return 0;
}

static struct host *host_create(struct kunit *test, enum drm_gram_interface interface,
				size_t limit, u32 hz)
{
	struct spi_board_info info = { .modalias = "drm-gram-test", .max_speed_hz = hz };
	struct device *parent = kunit_device_register(test, "drm-gram-spi");
	struct spi_controller *controller;
	struct spi_device *spi;
	struct host *host;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, parent);
	controller = devm_spi_alloc_host(parent, sizeof(*host));
	KUNIT_ASSERT_NOT_NULL(test, controller);
	controller->transfer_one_message = host_message;
	controller->max_transfer_size = host_limit;
	controller->num_chipselect = 2;
	KUNIT_ASSERT_EQ(test, devm_spi_register_controller(parent, controller), 0);
	spi = spi_new_device(controller, &info);
	KUNIT_ASSERT_NOT_NULL(test, spi);

	host = to_host(controller);
	host->controller = controller;
	host->limit = limit;
	host->timing = (struct drm_gram_timing) { interface, .write.period = hz ? 20 : 100 };
	host->chip = (struct drm_gram_chip) {
		.timings = &host->timing, .num_timings = 1,
		.serial_code = interface == DRM_GRAM_SPI_START_BYTE ? 0x70 : 0xe8,
	};
	host->driver = (struct drm_gram_driver) { .chip = &host->chip, .vendor = "test" };
	host->gram = (struct drm_gram) { .dev = parent, .max_run = 6 };
	host->bus = gram_spi_create(&host->gram, &host->driver, spi);
	KUNIT_ASSERT_NOT_NULL(test, host->bus);
	return host;
}

static int host_write(struct host *host, bool rs, const u8 *bytes, size_t len, size_t unit)
{
	return host->bus->funcs->write(host->bus, rs, bytes, len, unit, &host->timing.write);
}

#define START	DRM_GRAM_SPI_START_BYTE
#define LENGTH	DRM_GRAM_SPI_LENGTH_PREFIX

/* The bytes that are written count up from 1. */
static const struct literal {
	const char *name;
	enum drm_gram_interface interface;
	size_t limit;
	struct { bool rs; u8 len, unit; } writes[4];
	const char *log;
} literals[] = {
	{ "a start byte for each level of RS", START, 0,
	  { { 0, 2, 2 }, { 1, 2, 2 }, { 0, 1, 1 } }, "700102|720304|7005/" },
	{ "rows share a start byte", START, 0, { { 1, 2, 1 }, { 1, 2, 1 } }, "7201020304/" },
	{ "a start byte for each chunk", START, 18, { { 1, 21, 3 } },
	  "720102030405060708090a0b0c0d0e0f|72101112131415/" },
	{ "an instruction stays whole", START, 18, { { 0, 16, 16 }, { 0, 2, 2 } },
	  "700102030405060708090a0b0c0d0e0f10|701112/" },
	{ "a length between instructions", LENGTH, 0,
	  { { 0, 1, 1 }, { 1, 2, 2 }, { 0, 1, 1 }, { 1, 1, 1 } }, "01e801020304e80005/" },
	{ "a run grows to its limit", LENGTH, 0, { { 1, 4, 2 }, { 1, 4, 2 } },
	  "e805010203040506e8010708/" },
	{ "a run ends with its chunk", LENGTH, 19, { { 0, 12, 12 }, { 1, 6, 2 } },
	  "0102030405060708090a0b0ce8030d0e0f10|e8011112/" },
	{ "a length never ends a chunk", LENGTH, 19, { { 0, 16, 16 }, { 1, 2, 2 } },
	  "0102030405060708090a0b0c0d0e0f10|e8011112/" },
};

KUNIT_ARRAY_PARAM_DESC(literal, literals, name);

static void test_literal_framing(struct kunit *test)
{
	const struct literal *row = test->param_value;
	struct host *host = host_create(test, row->interface, row->limit, 0);
	u8 bytes[32], *at = bytes;
	int i;

	for (i = 0; i < sizeof(bytes); i++)
		bytes[i] = i + 1;
	for (i = 0; i < ARRAY_SIZE(row->writes); at += row->writes[i++].len)
		KUNIT_ASSERT_EQ(test, 0, host_write(host, row->writes[i].rs, at, row->writes[i].len,
						    row->writes[i].unit));
	KUNIT_ASSERT_EQ(test, host->bus->funcs->release(host->bus), 0);
	KUNIT_EXPECT_STREQ(test, host->log, row->log);
}

static void test_messages_are_brief(struct kunit *test)
{
	struct spi_board_info neighbour = { .modalias = "drm-gram-test", .chip_select = 1 };
	struct host *host = host_create(test, START, 0, 1000000);
	u8 *bytes = kunit_kzalloc(test, 1000, GFP_KERNEL);

	/* With nobody waiting, only the first is: 0.5 ms, to show what a long transfer costs. */
	KUNIT_ASSERT_NOT_NULL(test, bytes);
	KUNIT_ASSERT_EQ(test, host_write(host, true, bytes, 1000, 1), 0);
	KUNIT_ASSERT_EQ(test, host->bus->funcs->release(host->bus), 0);
	KUNIT_EXPECT_EQ(test, host->longest, 1002 - 62);

	host->longest = 0;
	host->bus->bytes = 0;
	KUNIT_ASSERT_NOT_NULL(test, spi_new_device(host->controller, &neighbour));
	KUNIT_ASSERT_EQ(test, host_write(host, true, bytes, 1000, 1), 0);
	KUNIT_ASSERT_EQ(test, host->bus->funcs->release(host->bus), 0);
	KUNIT_EXPECT_EQ(test, host->longest, 281);
	KUNIT_EXPECT_EQ(test, host->bus->bytes, 1004);
}

/* With 30 us for each message, the wire is then busy for 98.6% of the time. */
static void test_qvga_at_48_mhz(struct kunit *test)
{
	struct host *host = host_create(test, START, 0, 48000000);
	u8 *row = kunit_kzalloc(test, 240 * 2, GFP_KERNEL);
	unsigned int y;

	KUNIT_ASSERT_NOT_NULL(test, row);
	for (y = 0; y < 320; y++)
		KUNIT_ASSERT_EQ(test, host_write(host, true, row, 240 * 2, 2), 0);
	KUNIT_ASSERT_EQ(test, host->bus->funcs->release(host->bus), 0);
	/* A start byte for each of 13 messages, of at most 2.25 ms */
	KUNIT_EXPECT_EQ(test, host->bus->bytes, 153600 + 13);
	KUNIT_EXPECT_LE(test, host->longest, 13500);
}

static void test_new_run_after_an_error(struct kunit *test)
{
	struct host *host = host_create(test, LENGTH, 0, 0);
	static const u8 bytes[] = { 1, 2 };

	host->fail = 1;
	KUNIT_ASSERT_EQ(test, host_write(host, true, bytes, 2, 1), 0);
	KUNIT_EXPECT_EQ(test, host->bus->funcs->release(host->bus), -EIO);
	KUNIT_ASSERT_EQ(test, host_write(host, true, bytes, 1, 1), 0);
	KUNIT_EXPECT_EQ(test, host->bus->funcs->release(host->bus), 0);
	KUNIT_EXPECT_STREQ(test, host->log, "e8010102/e80001/");
}

static struct kunit_case spi_cases[] = {
	KUNIT_CASE_PARAM(test_literal_framing, literal_gen_params),
	KUNIT_CASE(test_messages_are_brief),
	KUNIT_CASE(test_qvga_at_48_mhz),
	KUNIT_CASE(test_new_run_after_an_error),
	{ }
};

static struct kunit_suite spi_suite = {
	.name = "drm-gram-spi",
	.test_cases = spi_cases,
};

kunit_test_suite(spi_suite);
