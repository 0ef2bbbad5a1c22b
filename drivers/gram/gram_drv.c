// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a display: registration, probe, suspend and removal.
 */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include <drm/drm_blend.h>
#include <drm/drm_gem_shmem_helper.h>

#include "bus/gram_bus.h"
#include "frame/gram_flush.h"
#include "kms/gram_kms.h"
#include "power/gram_power.h"
#include "props/gram_props.h"
#include "props/gram_unread.h"
#include "settings/gram_battery.h"
#include "settings/gram_sysfs.h"

/**
 * DOC: overview
 *
 * This helper drives small LCD controllers that keep the picture in their own
 * RAM and sit on a slow bus: SPI, or an 8080 or 6800 bus made of GPIOs. It
 * keeps a shadow of that RAM, converts each frame to the chip's format and
 * sends the cheapest set of writes that makes the two equal.
 *
 * A controller driver is a &struct drm_gram_chip, registered with
 * module_drm_gram_driver(). It knows the chip's instructions and nothing of DRM
 * or of the bus; the helper knows nothing of any one chip.
 */

#define GRAM_MAX_MM	1000

/**
 * struct gram_device - a display, made of parts that each know only those below them
 * @kms: the DRM device, which is also the device's driver data
 * @power: the state machine
 * @frame: the picture on its way
 * @panel: the controller and its bus
 *
 * All of this lives as long as the DRM device, and what it points to as long as the
 * driver is bound.
 */
struct gram_device {
	struct gram_kms kms;
	struct gram_power power;
	struct gram_frame frame;
	struct gram_panel panel;
};

/**
 * struct gram_registration - a controller, as each subsystem wants to see it
 * @driver: the controller
 * @drm: for DRM, under the chip's name
 * @fops: owned by the controller's module, so that open files pin it
 * @spi: for the SPI core
 * @platform: for parallel buses
 */
struct gram_registration {
	const struct drm_gram_driver *driver;
	struct drm_driver drm;
	struct file_operations fops;
	struct spi_driver spi;
	struct platform_driver platform;
};

static void gram_get_format(struct drm_gram *gram)
{
	static const char * const names[] = {
		[DRM_GRAM_RGB565]	= "r5g6b5",
		[DRM_GRAM_RGB444]	= "r4g4b4",
		[DRM_GRAM_RGB332]	= "r3g3b2",
		[DRM_GRAM_GRAY2_PAGES]	= "gray2",
		[DRM_GRAM_MONO_PAGES]	= "mono",
		[DRM_GRAM_MONO_ROWS]	= "mono",
	};
	const char *choices[ARRAY_SIZE(names)] = { };
	const struct drm_gram_chip *chip = gram->chip;
	unsigned int format;

	for_each_set_bit(format, &chip->formats, ARRAY_SIZE(names))
		choices[format] = names[format];
	gram->format = drm_gram_get_string(gram, "format", choices, ARRAY_SIZE(choices),
					   __ffs(chip->formats));
}

/* The properties that mean the same for every chip */
static void gram_get_panel(struct gram_device *gdev, const struct drm_gram_driver *driver)
{
	static const u32 degrees[] = { 0, 90, 180, 270 };
	static const u32 bpps[] = { 16, 32 };
	struct gram_recipe *recipe = &gdev->frame.recipe;
	struct drm_gram *gram = &gdev->panel.gram;
	char name[GRAM_NAME_SIZE];

	gram_get_format(gram);
	recipe->rotation = DRM_MODE_ROTATE_0 <<
			   drm_gram_get_choice(gram, "rotation", degrees, ARRAY_SIZE(degrees), 0);

	gdev->kms.mode.width_mm = drm_gram_get_u32(gram, "width-mm", 0, GRAM_MAX_MM, 0);
	gdev->kms.mode.height_mm = drm_gram_get_u32(gram, "height-mm", 0, GRAM_MAX_MM, 0);
	if (drm_rotation_90_or_270(recipe->rotation))
		swap(gdev->kms.mode.width_mm, gdev->kms.mode.height_mm);

	gdev->kms.fbdev.bpp = bpps[drm_gram_get_choice(gram, "linux,fbdev-bpp", bpps,
						       ARRAY_SIZE(bpps), 1)];

	gram_vendor_name(name, driver, "reverse-segments");
	gram->reverse_segments = drm_gram_get_bool(gram, name);
	gram_vendor_name(name, driver, "reverse-commons");
	gram->reverse_commons = drm_gram_get_bool(gram, name);
	gram_vendor_name(name, driver, "negative-glass");
	recipe->invert = drm_gram_get_bool(gram, name) != gram->chip->set_is_dark;
	gram_vendor_name(name, driver, "bgr");
	recipe->bgr = drm_gram_get_bool(gram, name);
	if (recipe->bgr && gram->format > DRM_GRAM_RGB332)
		drm_gram_refuse(gram, "%s: not allowed; use it on color glass", name);
}

static int gram_setup_controller(struct drm_gram *gram)
{
	const struct drm_gram_chip *chip = gram->chip;
	int ret;

	gram->priv = devm_kzalloc(gram->dev, chip->priv_size, GFP_KERNEL);
	if (!gram->priv)
		return -ENOMEM;
	gram->ram_height = chip->height;
	gram->can_scroll = chip->funcs->scroll;
	gram->align = 1;

	ret = chip->funcs->setup(gram);
	gram->can_scroll &= gram->num_sections == 1;
	return gram->error ?: ret;
}

/* All that reads the node; no supply starts before this has passed. */
static int gram_configure(struct gram_device *gdev, const struct drm_gram_driver *driver,
			  struct spi_device *spi)
{
	struct gram_panel *panel = &gdev->panel;
	struct drm_gram *gram = &panel->gram;
	int ret;

	gram_get_panel(gdev, driver);
	ret = gram_power_init(&gdev->power, panel, &gdev->frame);
	if (ret)
		return ret;

	panel->bus = spi ? gram_spi_create(gram, driver, spi) : gram_gpio_create(gram, gram->chip);
	if (!panel->bus)
		return gram->error;
	if (drm_gram_get_bool(gram, "write-only"))
		gram->can_read = false;

	ret = gram_setup_controller(gram);
	if (ret)
		return ret;

	ret = gram_flush_init(&gdev->frame, panel);
	if (ret)
		return ret;

	gram_battery_init(&gdev->power);
	if (gram->error)
		return gram->error;

	ret = gram_kms_init(&gdev->kms, &gdev->power,
			    spi ? DRM_MODE_CONNECTOR_SPI : DRM_MODE_CONNECTOR_DPI);
	if (ret)
		return ret;

	ret = gram_backlight_probe(&gdev->power.backlight, gram);
	if (ret)
		return ret;

	panel->defaults = devm_kstrdup(gram->dev, gram->names->defaults, GFP_KERNEL);
	if (!panel->defaults)
		return -ENOMEM;

	/* Last, so that a probe that is deferred does not say it all twice. */
	return gram_check_unread(gram, driver, spi);
}

/* An SPI id, which also matches under another vendor, is a compatible without its vendor. */
static const struct drm_gram_chip *gram_match(struct device *dev, const struct spi_device *spi,
					      const struct drm_gram_driver *driver)
{
	const void *chip = device_get_match_data(dev);
	const struct of_device_id *id;

	for (id = driver->of_ids; spi && !chip && id && id->compatible[0]; id++) {
		const char *comma = strchr(id->compatible, ',');

		if (comma && !strcmp(comma + 1, spi->modalias))
			chip = id->data;
	}
	return chip ?: driver->chip;
}

/*
 * Every way out stops the chip before the CRTC, so that no client can light it again in
 * between, and so that it is stopped whatever becomes of the commit.
 */
static void gram_remove(void *data)
{
	struct gram_kms *kms = data;

	gram_power_park(kms->power, GRAM_REMOVE);
	gram_kms_close(kms);
	drm_dev_unplug(&kms->drm);
}

static int gram_probe(struct device *dev, const struct gram_registration *registration,
		      struct spi_device *spi)
{
	struct drm_gram_driver driver = *registration->driver;
	struct gram_device *gdev;
	struct drm_gram *gram;
	int ret;

	gdev = devm_drm_dev_alloc(dev, &registration->drm, struct gram_device, kms.drm);
	if (IS_ERR(gdev))
		return PTR_ERR(gdev);
	driver.chip = gram_match(dev, spi, &driver);
	gram = &gdev->panel.gram;
	gram->chip = driver.chip;
	gram->dev = dev;
	dev_set_drvdata(dev, &gdev->kms);

	gram->names = kzalloc(sizeof(*gram->names), GFP_KERNEL);
	if (!gram->names)
		return -ENOMEM;
	ret = gram_configure(gdev, &driver, spi);
	kfree(gram->names);
	gram->names = NULL;
	if (ret)
		return ret;

	ret = gram_power_probe(&gdev->power);
	if (ret)
		return ret;

	/* Importing a buffer maps it for this device, though only the CPU reads it. */
	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	/* Power-on is mostly waiting, for up to a second. gram_suppliers.c sees to the order. */
	device_enable_async_suspend(dev);

	ret = drm_dev_register(&gdev->kms.drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, gram_remove, &gdev->kms);
	if (ret)
		return ret;

	gram_client_setup(&gdev->kms.drm, gdev->kms.fbdev.bpp);
	gram_fbdev_attach(&gdev->kms);
	return 0;
}

static void gram_shutdown(struct device *dev)
{
	struct gram_kms *kms = dev_get_drvdata(dev);
	const bool keep = READ_ONCE(kms->power->keep_shut_down);

	if (keep)
		gram_kms_settle(kms);
	gram_power_park(kms->power, keep ? GRAM_SHUTDOWN_KEEP : GRAM_SHUTDOWN);
	gram_kms_close(kms);
}

static int gram_sleep(struct gram_kms *kms, bool keep)
{
	int ret;

	if (keep)
		gram_kms_settle(kms);
	gram_power_park(kms->power, keep ? GRAM_SUSPEND_KEEP : GRAM_SUSPEND);
	ret = gram_kms_suspend(kms);
	if (ret)
		gram_power_raise(kms->power, GRAM_RESUME);
	return ret;
}

static int gram_suspend(struct device *dev)
{
	struct gram_kms *kms = dev_get_drvdata(dev);

	return gram_sleep(kms, READ_ONCE(kms->power->keep_suspended));
}

static int gram_resume(struct device *dev)
{
	struct gram_kms *kms = dev_get_drvdata(dev);

	gram_power_raise(kms->power, GRAM_RESUME);
	return gram_kms_resume(kms);
}

/* Hibernation cuts the supplies, and the kernel that boots next resets the chip. */
static int gram_freeze(struct device *dev)
{
	return gram_sleep(dev_get_drvdata(dev), false);
}

/* The CRTC has been off for the autosuspend delay. Its next picture is the way back. */
static int gram_runtime_suspend(struct device *dev)
{
	struct gram_kms *kms = dev_get_drvdata(dev);

	gram_power_raise(kms->power, GRAM_BLANK);
	return 0;
}

static const struct dev_pm_ops gram_pm_ops = {
	.suspend = gram_suspend,
	.resume = gram_resume,
	.freeze = gram_freeze,
	.thaw = gram_resume,
	.poweroff = gram_freeze,
	.restore = gram_resume,
	.runtime_suspend = gram_runtime_suspend,
};

static int gram_spi_probe(struct spi_device *spi)
{
	return gram_probe(&spi->dev,
			  container_of(spi->dev.driver, struct gram_registration, spi.driver), spi);
}

static void gram_spi_shutdown(struct spi_device *spi)
{
	gram_shutdown(&spi->dev);
}

static int gram_platform_probe(struct platform_device *pdev)
{
	return gram_probe(&pdev->dev,
			  container_of(pdev->dev.driver, struct gram_registration, platform.driver),
			  NULL);
}

static void gram_platform_shutdown(struct platform_device *pdev)
{
	gram_shutdown(&pdev->dev);
}

DEFINE_DRM_GEM_FOPS(gram_fops);

static const struct drm_driver gram_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.debugfs_init = gram_debugfs_init,
	.desc = "LCD controller with its own RAM",
	.major = 1,
	DRM_GEM_SHMEM_DRIVER_OPS,
	GRAM_DRIVER_COMPAT_OPS
};

/**
 * drm_gram_register() - register a controller on the SPI and platform buses
 * @driver: the controller
 *
 * Drivers use module_drm_gram_driver(), which calls this. A controller is
 * registered also on a bus that it lacks, so that the probe can say so.
 *
 * Return: 0, or a negative error code.
 */
int drm_gram_register(struct drm_gram_driver *driver)
{
	const struct device_driver common = {
		.name = driver->spi_ids->name,
		.of_match_table = driver->of_ids,
		.dev_groups = gram_groups,
		.pm = pm_ptr(&gram_pm_ops),
	};
	struct gram_registration *registration;
	int ret;

	registration = kzalloc(sizeof(*registration), GFP_KERNEL);
	if (!registration)
		return -ENOMEM;
	registration->driver = driver;
	driver->registration = registration;

	registration->fops = gram_fops;
	registration->fops.owner = driver->owner;
	registration->drm = gram_drm_driver;
	registration->drm.name = (char *)common.name;
	registration->drm.fops = &registration->fops;

	registration->spi.driver = common;
	registration->spi.id_table = driver->spi_ids;
	registration->spi.probe = gram_spi_probe;
	registration->spi.shutdown = gram_spi_shutdown;
	ret = __spi_register_driver(driver->owner, &registration->spi);
	if (ret)
		goto err_free;

	registration->platform.driver = common;
	registration->platform.probe = gram_platform_probe;
	registration->platform.shutdown = gram_platform_shutdown;
	ret = __platform_driver_register(&registration->platform, driver->owner, common.name);
	if (ret)
		goto err_unregister;
	return 0;

err_unregister:
	spi_unregister_driver(&registration->spi);
err_free:
	kfree(registration);
	return ret;
}
EXPORT_SYMBOL_GPL(drm_gram_register);

/**
 * drm_gram_unregister() - undo drm_gram_register()
 * @driver: the controller
 */
void drm_gram_unregister(struct drm_gram_driver *driver)
{
	platform_driver_unregister(&driver->registration->platform);
	spi_unregister_driver(&driver->registration->spi);
	kfree(driver->registration);
}
EXPORT_SYMBOL_GPL(drm_gram_unregister);

MODULE_DESCRIPTION("DRM helper for LCD controllers with their own RAM");
MODULE_VERSION(GRAM_VERSION);
MODULE_LICENSE("GPL");
