// SPDX-License-Identifier: GPL-2.0
/* The simulated hosts, used and misused through the kernel's own SPI, GPIO and regulator calls. */

#include <kunit/of.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/regulator/consumer.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#include "board/board.h"
#include "rig.h"

#define DISPLAY_OFF	0xae

struct hosts {
	struct sim_panel *serial, *parallel;
	struct spi_device *spi;
	struct gpio_descs *data;
	struct gpio_desc *wr;
	struct regulator *vcc;
	u8 *bytes;
};

KUNIT_DEFINE_ACTION_WRAPPER(drop_device, put_device, struct device *);
KUNIT_DEFINE_ACTION_WRAPPER(drop_gpio, gpiod_put, struct gpio_desc *);
KUNIT_DEFINE_ACTION_WRAPPER(drop_gpios, gpiod_put_array, struct gpio_descs *);
KUNIT_DEFINE_ACTION_WRAPPER(drop_regulator, regulator_put, struct regulator *);

static void *hold(struct kunit *test, kunit_action_t *drop, void *object)
{
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, object);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, drop, object), 0);
	return object;
}

static struct device *find(struct kunit *test, const struct bus_type *bus, const char *path)
{
	struct device_node *np __free(device_node) = of_find_node_by_path(path);

	return hold(test, drop_device, np ? bus_find_device_by_of_node(bus, np) : NULL);
}

static int hosts_init(struct kunit *test)
{
	const struct bus_type *platform = &platform_bus_type;
	struct hosts *h = kunit_kzalloc(test, sizeof(*h), GFP_KERNEL);
	struct device *user;

	KUNIT_ASSERT_NOT_NULL(test, h);
	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, hosts), 0);
	h->serial = dev_get_drvdata(find(test, platform, "/test-chips/test-serial"));
	h->parallel = dev_get_drvdata(find(test, platform, "/test-chips/test-parallel"));
	h->spi = to_spi_device(find(test, &spi_bus_type, "/test-spi/user@0"));

	user = find(test, platform, "/test-user");
	h->data = hold(test, drop_gpios, gpiod_get_array(user, "data", GPIOD_OUT_LOW));
	h->wr = hold(test, drop_gpio, gpiod_get(user, "wr", GPIOD_OUT_LOW));
	h->vcc = hold(test, drop_regulator, regulator_get(user, "vcc"));

	h->bytes = kunit_kmalloc(test, SZ_2K, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, h->bytes);
	memset(h->bytes, DISPLAY_OFF, SZ_2K);
	/* Past the chip's own reset */
	fsleep(1000);

	test->priv = h;
	return 0;
}

static void transfers_take_their_time(struct kunit *test)
{
	struct hosts *h = test->priv;
	const struct sim_stats *stats = &h->serial->sim.stats;
	struct spi_transfer xfers[] = {
		{ .tx_buf = h->bytes, .len = 2, .cs_change = 1,
		  .cs_change_delay = { 3, SPI_DELAY_UNIT_USECS } },
		{ .tx_buf = h->bytes, .len = 1000 },
	};
	/* Each of the two selects has half a clock more. */
	const u64 ns = 1002 * 8000 + 3000 + 2 * 500;

	KUNIT_EXPECT_EQ(test, spi_sync_transfer(h->spi, xfers, 2), 0);
	SIM_EXPECT_CLEAN(test, &h->serial->sim.chip);
	KUNIT_EXPECT_EQ(test, stats->bits, 1002 * 8);
	KUNIT_EXPECT_EQ(test, stats->messages, 1);
	KUNIT_EXPECT_GE(test, stats->bus_ns, ns);
	if (!h->serial->sim.slack)
		KUNIT_EXPECT_LT(test, stats->bus_ns, ns + 100);
}

/* Only the virtual clock has an upper bound. */
static void expect_took(struct kunit *test, ktime_t start, s64 ns)
{
	struct hosts *h = test->priv;
	s64 took = ktime_get() - start;

	KUNIT_EXPECT_GE(test, took, ns);
	if (!h->serial->sim.slack)
		KUNIT_EXPECT_LT(test, took, ns + 100);
}

static struct spi_device *real_spi(struct kunit *test)
{
	return to_spi_device(find(test, &spi_bus_type, "/test-real-spi/user@0"));
}

static void a_real_host_adds_its_own_time(struct kunit *test)
{
	/* 8 MHz over 4 is 4 us a byte. Polled, polled, by interrupt, polled and stalled. */
	static const unsigned int lens[] = { 1, 7, 8, 1 }, adds[] = { 2000, 2000, 25000, 902000 };
	struct spi_device *spi = real_spi(test);
	struct hosts *h = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lens); i++) {
		struct spi_transfer xfer = { .tx_buf = h->bytes, .len = lens[i] };
		ktime_t start = ktime_get();

		KUNIT_EXPECT_EQ(test, spi_sync_transfer(spi, &xfer, 1), 0);
		expect_took(test, start, 7000 + lens[i] * 4000 + adds[i] + 250);
		KUNIT_EXPECT_EQ(test, xfer.effective_speed_hz, 2000000);
	}
}

static void select_delays_in_clocks(struct kunit *test)
{
	struct spi_device *spi = real_spi(test);
	struct hosts *h = test->priv;
	ktime_t start;

	spi->cs_setup = (struct spi_delay){ 3, SPI_DELAY_UNIT_SCK };
	spi->cs_hold = (struct spi_delay){ 100, SPI_DELAY_UNIT_NSECS };
	KUNIT_EXPECT_EQ(test, spi_setup(spi), -EINVAL);
	spi->cs_hold.unit = SPI_DELAY_UNIT_SCK;
	KUNIT_EXPECT_EQ(test, spi_setup(spi), 0);

	start = ktime_get();
	KUNIT_EXPECT_EQ(test, spi_write(spi, h->bytes, 1), 0);
	expect_took(test, start, 7000 + 4000 + 2000 + 250 + (3 + 16) * 500);
}

static void lines_change_one_at_a_time(struct kunit *test)
{
	struct device *user = find(test, &platform_bus_type, "/test-user");
	struct gpio_descs *lines = gpiod_get_array(user, "slow", GPIOD_OUT_LOW);
	unsigned long word = 5, back = 0;
	ktime_t start;

	hold(test, drop_gpios, lines);
	start = ktime_get();
	gpiod_set_array_value(lines->ndescs, lines->desc, lines->info, &word);
	expect_took(test, start, 3 * 2000);
	KUNIT_EXPECT_EQ(test, gpiod_get_array_value(lines->ndescs, lines->desc, NULL, &back), 0);
	KUNIT_EXPECT_EQ(test, back, word);
}

static void the_host_has_limits(struct kunit *test)
{
	struct hosts *h = test->priv;
	struct sim_chip *chip = &h->serial->sim.chip;
	struct spi_transfer xfers[] = {
		{ .tx_buf = h->bytes, .len = 750 },
		{ .tx_buf = h->bytes, .len = 751 },
	}, wide = { .tx_buf = h->bytes, .len = 2, .bits_per_word = 16 };

	KUNIT_EXPECT_EQ(test, spi_write(h->spi, h->bytes, 1001), -EMSGSIZE);
	SIM_EXPECT_RULE(test, chip, "transfer-size");
	KUNIT_EXPECT_EQ(test, spi_sync_transfer(h->spi, xfers, 2), -EMSGSIZE);
	SIM_EXPECT_RULE(test, chip, "message-size");
	KUNIT_EXPECT_EQ(test, spi_sync_transfer(h->spi, &wide, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, h->serial->sim.stats.bits, 0);
}

static void the_host_maps_its_buffers(struct kunit *test)
{
	static const u8 in_module = DISPLAY_OFF;
	u8 on_stack = DISPLAY_OFF, *virtual = vzalloc(1);
	const u8 *buffers[] = { &in_module, &on_stack, virtual };
	struct hosts *h = test->priv;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(buffers); i++) {
		KUNIT_EXPECT_EQ(test, spi_write(h->spi, buffers[i], 1), -EFAULT);
		SIM_EXPECT_RULE(test, &h->serial->sim.chip, "dma");
	}
	vfree(virtual);
}

static void transfers_fail_in_turn(struct kunit *test)
{
	struct hosts *h = test->priv;
	const struct sim_stats *stats = &h->serial->sim.stats;
	struct sim_fault *fault = &h->serial->faults[SIM_TARGET_BUS];
	unsigned int i;

	*fault = (struct sim_fault){ .skip = 1, .count = 2, .bytes = SIM_FAULT_HALF };
	for (i = 0; i < 4; i++)
		KUNIT_EXPECT_EQ(test, spi_write(h->spi, h->bytes, 10), i == 1 || i == 2 ? -EIO : 0);
	KUNIT_EXPECT_EQ(test, stats->bits, (10 + 5 + 5 + 10) * 8);

	*fault = (struct sim_fault){ .count = -1 };
	for (i = 0; i < 3; i++)
		KUNIT_EXPECT_EQ(test, spi_write(h->spi, h->bytes, 10), -EIO);
	KUNIT_EXPECT_EQ(test, stats->bits, 30 * 8);
	KUNIT_EXPECT_EQ(test, stats->operations, 7);
	KUNIT_EXPECT_EQ(test, stats->faults, 5);
	KUNIT_EXPECT_EQ(test, h->serial->sim.chip.selected, 0);
}

static void scattered_lines_make_one_word(struct kunit *test)
{
	struct hosts *h = test->priv;
	struct sim_device *sim = &h->parallel->sim;
	u64 calls = sim->stats.gpio_calls;
	unsigned long word = 0xd;
	ktime_t start = ktime_get();

	gpiod_set_array_value_cansleep(h->data->ndescs, h->data->desc, h->data->info, &word);
	KUNIT_EXPECT_EQ(test, sim->pins & 0xf, 0xd);
	KUNIT_EXPECT_EQ(test, sim->stats.gpio_calls - calls, 3);
	KUNIT_EXPECT_GE(test, ktime_get() - start, 25000);
	KUNIT_EXPECT_TRUE(test, gpiod_cansleep(h->data->desc[2]));

	/* A line that nothing drives is pulled up. */
	KUNIT_EXPECT_EQ(test, gpiod_get_value(h->data->desc[1]), 0);
	gpiod_direction_input(h->data->desc[1]);
	KUNIT_EXPECT_EQ(test, gpiod_get_value(h->data->desc[1]), 1);
}

static void gpio_calls_fail(struct kunit *test)
{
	struct hosts *h = test->priv;
	struct sim_fault *fault = &h->parallel->faults[SIM_TARGET_BUS];
	struct gpio_desc *line = h->data->desc[0];

	*fault = (struct sim_fault){ .count = 2 };
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(line, 1), -EIO);
	KUNIT_EXPECT_EQ(test, gpiod_get_value(line), -EIO);
	KUNIT_EXPECT_EQ(test, gpiod_get_value(line), 0);

	*fault = (struct sim_fault){ .count = 1, .bytes = 1 };
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(line, 1), -EIO);
	KUNIT_EXPECT_EQ(test, gpiod_get_value(line), 1);
}

static void atomic_context_is_seen(struct kunit *test)
{
	struct hosts *h = test->priv;

	gpiod_set_value(h->data->desc[0], 1);
	SIM_EXPECT_CLEAN(test, &h->parallel->sim.chip);
	local_irq_disable();
	gpiod_set_value(h->data->desc[0], 0);
	local_irq_enable();
	SIM_EXPECT_RULE(test, &h->parallel->sim.chip, "atomic-context");
}

static void the_supply_reaches_the_chip(struct kunit *test)
{
	struct hosts *h = test->priv;
	struct sim_device *sim = &h->parallel->sim;

	KUNIT_EXPECT_EQ(test, regulator_get_voltage(h->vcc), 2500000);
	KUNIT_EXPECT_EQ(test, sim->chip.vcc_uv, 2500000);

	h->parallel->faults[SIM_TARGET_VCC].count = 1;
	KUNIT_EXPECT_EQ(test, regulator_enable(h->vcc), -EIO);
	KUNIT_EXPECT_FALSE(test, sim->powered);
	KUNIT_EXPECT_EQ(test, regulator_enable(h->vcc), 0);
	KUNIT_EXPECT_TRUE(test, sim->powered && sim->chip.vci_on);
	KUNIT_EXPECT_EQ(test, regulator_disable(h->vcc), 0);
	KUNIT_EXPECT_FALSE(test, sim->powered);
}

static struct kunit_case host_cases[] = {
	KUNIT_CASE(transfers_take_their_time),
	KUNIT_CASE(a_real_host_adds_its_own_time),
	KUNIT_CASE(select_delays_in_clocks),
	KUNIT_CASE(lines_change_one_at_a_time),
	KUNIT_CASE(the_host_has_limits),
	KUNIT_CASE(the_host_maps_its_buffers),
	KUNIT_CASE(transfers_fail_in_turn),
	KUNIT_CASE(scattered_lines_make_one_word),
	KUNIT_CASE(gpio_calls_fail),
	KUNIT_CASE(atomic_context_is_seen),
	KUNIT_CASE(the_supply_reaches_the_chip),
	{}
};

static struct kunit_suite host_suite = {
	.name = "gram-sim-host",
	.init = hosts_init,
	.test_cases = host_cases,
};

kunit_test_suite(host_suite);
