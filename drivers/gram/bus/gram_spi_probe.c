// SPDX-License-Identifier: GPL-2.0
/*
 * Setting up the SPI bus: its framing, its clock and the host's limits.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "../base/gram_compat.h"
#include "../props/gram_props.h"
#include "../props/gram_suppliers.h"
#include "gram_spi.h"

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

static void gram_spi_choose_clock(struct gram_spi *gspi, struct drm_gram *gram,
				  const struct drm_gram_driver *driver)
{
	const u32 max_hz = NSEC_PER_SEC / gram->timing->write.period;
	const u32 min_hz = max(driver->chip->serial_min_hz, GRAM_SPI_MIN_HZ);
	struct spi_device *spi = gspi->spi;
	char name[GRAM_NAME_SIZE];
	u32 hz = spi->max_speed_hz;

	gram_vendor_name(name, driver, "overclock");
	if (!drm_gram_get_bool(gram, name))
		hz = min_not_zero(hz, max_hz);
	else if (device_property_read_u32(gram->dev, "spi-max-frequency", &hz) || !hz)
		drm_gram_refuse(gram, "%s: needs spi-max-frequency, which then is the only limit",
				name);
	else if (hz > max_hz)
		dev_info(gram->dev, "%s: writing at up to %u Hz; the datasheet allows %u\n",
			 name, hz, max_hz);

	if (hz < min_hz)
		drm_gram_refuse(gram, "spi-max-frequency: %u is not allowed; use at least %u",
				hz, min_hz);
	if (gram->error)
		return;
	spi->max_speed_hz = hz;

	if (!strcmp(dev_driver_string(spi->controller->dev.parent), "spi_gpio"))
		dev_warn(gram->dev,
			 "spi-gpio ignores the clock limit of %u Hz; fast GPIOs may garble the picture\n",
			 hz);
}

/* Lengthen a chip-select delay to the chip's minimum, and express it in @unit. */
static void gram_spi_need_delay(const struct spi_device *spi, struct spi_delay *delay, u16 min_ns,
				u8 unit)
{
	const int clock_ns = max_t(u32, NSEC_PER_SEC / spi->max_speed_hz, 1);
	int ns = spi_delay_to_ns(delay, NULL);

	if (delay->unit == SPI_DELAY_UNIT_SCK)
		ns = min_t(u64, (u64)delay->value * clock_ns, U16_MAX);

	/* spi-tegra114 sets neither set-up nor hold time if one of them is 0. */
	if (unit == SPI_DELAY_UNIT_SCK)
		*delay = (struct spi_delay) {
			.value = clamp(DIV_ROUND_UP(max_t(int, ns, min_ns), clock_ns), 1, 255),
			.unit = unit,
		};
	else if (ns < min_ns)
		*delay = (struct spi_delay) { .value = min_ns, .unit = unit };
}

static int gram_spi_setup(struct spi_device *spi, const struct drm_gram_cycle *cycle, u8 unit)
{
	spi->bits_per_word = BITS_PER_BYTE;
	gram_spi_need_delay(spi, &spi->cs_setup, cycle->addr_setup, unit);
	gram_spi_need_delay(spi, &spi->cs_hold, cycle->addr_hold, unit);
	gram_spi_need_delay(spi, &spi->cs_inactive, cycle->idle, unit);
	return spi_setup(spi);
}

static void gram_spi_set_up_host(struct gram_spi *gspi, struct drm_gram *gram)
{
	struct spi_device *spi = gspi->spi;
	size_t size;
	int ret;

	/* Of the hosts that time the chip select, some take only ns and some only clocks. */
	ret = gram_spi_setup(spi, &gram->timing->write, SPI_DELAY_UNIT_NSECS);
	if (ret == -EINVAL && spi->controller->set_cs_timing) {
		dev_info(gram->dev, "giving the SPI host its chip-select delays in clocks\n");
		ret = gram_spi_setup(spi, &gram->timing->write, SPI_DELAY_UNIT_SCK);
	}
	if (ret) {
		gram_fail_probe(gram, ret, "the SPI host cannot be set up");
		return;
	}

	gram_spi_set_hz(gspi, spi->max_speed_hz);
	size = clamp_t(size_t, GRAM_SPI_MESSAGE_NS / gspi->byte_ns, GRAM_SPI_MIN_BUFFER,
		       GRAM_SPI_MAX_BUFFER);
	gspi->max_message = min(size, spi_max_message_size(spi));
	gspi->max_transfer = min(gspi->max_message, spi_max_transfer_size(spi));
	if (gspi->max_transfer < GRAM_SPI_MIN_TRANSFER) {
		drm_gram_refuse(gram, "the SPI host takes %zu bytes at a time; %u are needed",
				gspi->max_transfer, GRAM_SPI_MIN_TRANSFER);
		return;
	}

	gspi->buffer = devm_kmalloc(gram->dev, size, GFP_KERNEL);
	if (!gspi->buffer)
		gram->error = -ENOMEM;
}

struct gram_bus *gram_spi_create(struct drm_gram *gram, const struct drm_gram_driver *driver,
				 struct spi_device *spi)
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
	gram->bus_width = BITS_PER_BYTE;
	gram->num_chips = 1;

	gram_spi_check_wiring(gram, spi);
	gspi->rs_gpio = gram_get_gpio(gram, gram_rs_name(gram), GPIOD_OUT_LOW);
	if (!gram->error)
		gram_spi_choose_framing(gspi, gram, driver);
	if (!gram->error)
		gram_spi_choose_clock(gspi, gram, driver);
	if (!gram->error)
		gram_spi_set_up_host(gspi, gram);
	return gram->error ? NULL : &gspi->bus;
}
EXPORT_SYMBOL_IF_KUNIT(gram_spi_create);
