// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for the Ilitek ILI9325, ILI9325C, ILI9325D and ILI9328, 240x320 TFT
 * controllers that speak the HD66770's protocol
 */

#include <linux/kernel.h>
#include <linux/module.h>

#include "ili9325.h"

#define ILI9325_ON	(ILI9325_GON | ILI9325_DTE | ILI9325_D1 | ILI9325_D0)

/* Section 7.2.24. Figure 30 and the later chips allow less; this satisfies all. */
#define ILI9325_MIN_WINDOW	5
/* Addressing one more column takes about as long as this many pixels. */
#define ILI9325_COLUMN_PIXELS	96

static void ili9325_resync(struct drm_gram *gram)
{
	struct ili9325 *ili = gram->priv;

	ili->entry = HD667XX_UNKNOWN;
	ili->hsa = HD667XX_UNKNOWN;
	ili->hea = HD667XX_UNKNOWN;
	ili->scroll = HD667XX_UNKNOWN;
	hd667xx_resync_index(gram);
}

static void ili9325_wake(struct drm_gram *gram)
{
	struct ili9325 *ili = gram->priv;

	/* Clearing STB also stops the supply, which a running display needs. */
	if (ili->awake && !gram->lost)
		return;

	/* Standby takes only R10h, and a 4-line bus that is set to read only R66h. */
	hd667xx_set(gram, ILI9325_POWER_1, 0);
	if (gram->timing->interface == DRM_GRAM_SPI_4LINE)
		hd667xx_send(gram, ILI9325_SERIAL_DIRECTION);
	drm_gram_wait(gram, 0);
	ili->awake = !gram->error;
	ili->step = 0;
}

/* Modules of one name come with either chip, and both are driven alike. */
static int ili9325_identify(struct drm_gram *gram)
{
	int code = drm_gram_read_steady(gram, hd667xx_read_code);
	struct ili9325 *ili = gram->priv;

	if (code < 0)
		return code;

	ili->code = code;
	if (code != 0x9325 && code != 0x9328)
		return dev_err_probe(gram->dev, -ENODEV,
				     "device code is %04x, not the ILI9325's 9325 or 9328\n", code);
	return 0;
}

/* The last step of the display-on order */
static u16 ili9325_on(const struct ili9325 *ili)
{
	return ILI9325_ON | (ili->partial ? ILI9325_PTDE0 : ILI9325_BASEE);
}

static unsigned int ili9325_num_settings(const struct ili9325 *ili)
{
	return ili->num_settings + (ili->partial ? ILI9325_PARTIAL_REGS : 0);
}

/* Section 12.7. The other lines are still scanned, at the unlit level. */
static void ili9325_choose_drive(struct drm_gram *gram)
{
	const int top = gram->sections[0].ram.y1;
	struct ili9325 *ili = gram->priv;
	u16 *regs = ili->index.regs;

	ili->partial = gram->partial;
	regs[ILI9325_DISPLAY] = FIELD_PREP(ILI9325_CL, gram->eight_colors);
	/* Section 7.2.9: the amplifiers of the grays rest during those lines. */
	regs[ILI9325_NON_DISPLAY] = gram->partial ? ili->pts2 : 0;
	regs[ILI9325_PARTIAL_PLACE] = top + gram->area.y1;
	regs[ILI9325_PARTIAL_START] = top + gram->area.y1;
	regs[ILI9325_PARTIAL_END] = top + gram->area.y2 - 1;
}

static void ili9325_set_drive(struct drm_gram *gram)
{
	/* An order that was cut short must be finished with the settings that it began with. */
	if (gram->error)
		return;

	ili9325_choose_drive(gram);
	hd667xx_send(gram, ILI9325_NON_DISPLAY);
	if (gram->partial)
		hd667xx_send_range(gram, ILI9325_PARTIAL_PLACE, ILI9325_PARTIAL_END);
}

/* Figure 44, up to SAP */
static void ili9325_power_on(struct drm_gram *gram)
{
	struct ili9325 *ili = gram->priv;
	unsigned int i;

	ili9325_choose_drive(gram);
	ili->step = 0;
	ili->sources_on = false;
	hd667xx_set(gram, ILI9325_DISPLAY, 0);
	hd667xx_set(gram, ILI9325_POWER_1, 0);
	for (i = 0; i < ili9325_num_settings(ili); i++)
		hd667xx_send(gram, ili->settings[i]);
	hd667xx_send(gram, ILI9325_POWER_3);
	hd667xx_wait_ms(gram, 50);

	hd667xx_send(gram, ILI9325_POWER_1);
	hd667xx_set(gram, ILI9325_POWER_3, ili->index.regs[ILI9325_POWER_3] | ili->pon);
	hd667xx_wait_ms(gram, 80);
}

/* Take a step of figure 42. No datasheet gives the oscillator's tolerance; a fifth is allowed. */
static void ili9325_step(struct drm_gram *gram, u16 step, unsigned int frames)
{
	struct ili9325 *ili = gram->priv;

	drm_gram_wait(gram, 0);
	if (gram->error)
		return;

	hd667xx_set(gram, ILI9325_DISPLAY, ili->index.regs[ILI9325_DISPLAY] | step);
	hd667xx_wait_ms(gram, DIV_ROUND_UP(frames * 1250 * 1000, gram->frame_millihz));
	ili->step = step;
	ili->step_cut = gram->error;
}

static void ili9325_display_on(struct drm_gram *gram)
{
	struct ili9325 *ili = gram->priv;

	/* Only once: R10h then shows the check a chip that was reset while it was dark. */
	if (!ili->sources_on)
		hd667xx_set(gram, ILI9325_POWER_1, ili->index.regs[ILI9325_POWER_1] | ILI9325_SAP);
	ili->sources_on = true;

	ili9325_step(gram, ILI9325_D0, 2);
	ili9325_step(gram, ILI9325_GON | ILI9325_D0, 0);
	ili9325_step(gram, ILI9325_GON | ILI9325_D1 | ILI9325_D0, 2);
	ili9325_step(gram, ili9325_on(ili), 0);
}

static void ili9325_display_off(struct drm_gram *gram)
{
	struct ili9325 *ili = gram->priv;

	/* Join the order where the chip is; a step in doubt is taken again. */
	if (ili->step_cut)
		ili9325_step(gram, ili->step, 2);
	if (ili->step == ili9325_on(ili))
		ili9325_step(gram, ILI9325_GON | ILI9325_DTE | ILI9325_D0, 2);
	if (ili->step & ILI9325_DTE && ili->step & ILI9325_D0)
		ili9325_step(gram, ILI9325_GON | ILI9325_DTE, 2);
	ili9325_step(gram, 0, 0);
}

static void ili9325_power_off(struct drm_gram *gram)
{
	struct ili9325 *ili = gram->priv;

	ili9325_display_off(gram);
	hd667xx_set(gram, ILI9325_POWER_1, 0);
	hd667xx_send(gram, ILI9325_POWER_3);
	drm_gram_wait(gram, 0);
	if (gram->error)
		return;

	ili->awake = false;
	hd667xx_set(gram, ILI9325_POWER_1, ILI9325_STB);
}

/* The device code, read last, shows that it is the chip which has answered. */
static enum drm_gram_health ili9325_check(struct drm_gram *gram)
{
	const struct ili9325 *ili = gram->priv;
	const u16 *regs = ili->index.regs;
	u16 display = 0, power = 0;

	hd667xx_read(gram, ILI9325_DISPLAY, &display);
	hd667xx_read(gram, ILI9325_POWER_1, &power);
	if (hd667xx_read_code(gram) != ili->code)
		return DRM_GRAM_UNSURE;

	return display == (regs[ILI9325_DISPLAY] | ili9325_on(ili)) &&
	       power == (regs[ILI9325_POWER_1] | ILI9325_SAP) ? DRM_GRAM_RUNNING : DRM_GRAM_LOST;
}

/*
 * Display control and R10h are only checked: a reset chip must take them through
 * their orders, whose first steps would blank a running one. PON is part of those.
 */
static bool ili9325_restore(struct drm_gram *gram, unsigned int step, bool running)
{
	const struct ili9325 *ili = gram->priv;
	const unsigned int count = ili9325_num_settings(ili);
	unsigned int i;

	for (i = 2 * step; i < min(2 * step + 2, count); i++)
		hd667xx_send(gram, ili->settings[i]);
	if (2 * step < count)
		return true;

	if (running || !ili->pon)
		hd667xx_set(gram, ILI9325_POWER_3, ili->index.regs[ILI9325_POWER_3] | ili->pon);
	return false;
}

static void ili9325_send_region(struct drm_gram *gram, const struct drm_rect *region, bool down)
{
	struct ili9325 *ili = gram->priv;
	u16 hsa = ili->hsa, hea = ili->hea;

	/* One row or column does not wrap, so any window around it will do. */
	if (!down && drm_rect_height(region) > 1) {
		hsa = region->x1;
		hea = region->x2 - 1;
	} else if (region->x1 < hsa || region->x2 - 1 > hea) {
		hsa = 0;
		hea = ILI9325_WIDTH - 1;
	}

	hd667xx_update(gram, ILI9325_ENTRY_MODE, &ili->entry,
		       ILI9325_ID_INCREMENT | FIELD_PREP(ILI9325_AM, down));
	hd667xx_update(gram, ILI9325_HSA, &ili->hsa, hsa);
	hd667xx_update(gram, ILI9325_HEA, &ili->hea, hea);

	/* Section 7.2.18: it is the line that loads the counter. */
	hd667xx_set(gram, ILI9325_COLUMN, region->x1);
	hd667xx_set(gram, ILI9325_LINE, region->y1);
	hd667xx_select(gram, ILI9325_GRAM);
	drm_gram_write_pixels(gram, region);
}

/* A region that is too narrow for a window goes widened, or column by column. */
static void ili9325_write(struct drm_gram *gram, const struct drm_rect *region)
{
	const int width = drm_rect_width(region), height = drm_rect_height(region);
	struct drm_rect part = *region;

	if (width >= ILI9325_MIN_WINDOW || height == 1) {
		ili9325_send_region(gram, region, false);
	} else if ((ILI9325_MIN_WINDOW - width) * height < (width - 1) * ILI9325_COLUMN_PIXELS) {
		part.x1 = min(region->x1, ILI9325_WIDTH - ILI9325_MIN_WINDOW);
		part.x2 = part.x1 + ILI9325_MIN_WINDOW;
		ili9325_send_region(gram, &part, false);
	} else {
		for (part.x2 = part.x1 + 1; part.x1 < region->x2; drm_rect_translate(&part, 1, 0))
			ili9325_send_region(gram, &part, true);
	}
}

static void ili9325_scroll(struct drm_gram *gram, unsigned int lines)
{
	struct ili9325 *ili = gram->priv;

	hd667xx_update(gram, ILI9325_SCROLL, &ili->scroll, lines);
}

static int ili9325_setup(struct drm_gram *gram);

static const struct drm_gram_funcs ili9325_funcs = {
	.setup = ili9325_setup,
	.resync = ili9325_resync,
	.wake = ili9325_wake,
	.identify = ili9325_identify,
	.power_on = ili9325_power_on,
	.display_on = ili9325_display_on,
	.power_off = ili9325_power_off,
	.write = ili9325_write,
	.scroll = ili9325_scroll,
	.check = ili9325_check,
	.restore = ili9325_restore,
	.display_off = ili9325_display_off,
	.fit_area = hd667xx_fit_area,
	.set_drive = ili9325_set_drive,
};

/* Section 13.4. A serial read leaves more than tSOD between the clock's edges. */
#define ILI9325_READ		{ 300, 150, 150, 5, 5, 100, 5 }
#define ILI9325_SERIAL(_ns)	{ .period = _ns, .addr_setup = 10, .addr_hold = 50 }

/* The last is for the C alone, whose write cycles are assumed: its datasheet leaves them open. */
static const struct drm_gram_timing ili9325_timings[] = {
	{ DRM_GRAM_8080, .write = { 100, 50, 50, 10, 5, 10, 15 }, .read = ILI9325_READ },
	{ DRM_GRAM_SPI_START_BYTE, .write = ILI9325_SERIAL(100), .read = ILI9325_SERIAL(250) },
	{ DRM_GRAM_SPI_4LINE, .write = ILI9325_SERIAL(100) },
};

static const struct drm_gram_timing ili9325d_timings[] = {
	{ DRM_GRAM_8080, .write = { 80, 50, 15, 10, 5, 10, 15 }, .read = ILI9325_READ },
	{ DRM_GRAM_SPI_START_BYTE, .write = ILI9325_SERIAL(50), .read = ILI9325_SERIAL(250) },
	{ DRM_GRAM_SPI_4LINE, .write = ILI9325_SERIAL(50) },
};

#define ILI9325_CHIP(_timings, _count) {					\
	.funcs = &ili9325_funcs,						\
	.priv_size = sizeof(struct ili9325),					\
	.width = ILI9325_WIDTH,							\
	.height = ILI9325_HEIGHT,						\
	.formats = BIT(DRM_GRAM_RGB565),					\
	.addressing = DRM_GRAM_WINDOW,						\
	.timings = _timings,							\
	.num_timings = _count,							\
	.bus_widths = 8 | 16,							\
	.serial_code = HD667XX_START_BYTE,					\
	.serial_dummy = 1,							\
	.min_vcc_uv = 1650000,							\
	.max_vcc_uv = 3300000,							\
	.reset_us = 1000,							\
	.vci_first = true,							\
}

static const struct ili9325_variant ili9325_first = {
	.chip = ILI9325_CHIP(ili9325_timings, ARRAY_SIZE(ili9325_timings) - 1),
	.frame_hz = { 30, 31, 33, 35, 38, 40, 43, 47, 51, 56, 62, 70, 80, 93, 112 },
	.max_vgh_mv = 15000, .min_vgl_mv = -12500, .max_swing_mv = 32000, .vcl_margin_mv = 500,
	.max_vcoml_mv = -1000,
};

static const struct ili9325_variant ili9325_c = {
	.chip = ILI9325_CHIP(ili9325_timings, ARRAY_SIZE(ili9325_timings)),
	.revised = true,
	.frame_hz = { 30, 31, 33, 35, 38, 40, 43, 47, 51, 56, 62, 70, 80, 93 },
	.max_vgh_mv = 16500, .min_vgl_mv = -15000, .max_swing_mv = 30000, .vcl_margin_mv = 500,
	.max_vcoml_mv = -1000,
};

static const struct ili9325_variant ili9325_d = {
	.chip = ILI9325_CHIP(ili9325d_timings, ARRAY_SIZE(ili9325d_timings)),
	.revised = true,
	.frame_hz = { 30, 32, 34, 36, 38, 41, 44, 48, 52, 58, 64, 72, 83, 97 },
	.max_vgh_mv = 20000, .min_vgl_mv = -15000, .max_swing_mv = 30000, .vcl_margin_mv = 200,
};

static int ili9325_setup(struct drm_gram *gram)
{
	const bool short_index = gram->timing->interface == DRM_GRAM_SPI_4LINE;
	const unsigned int index = short_index ? 1 : 2, write = index + 2;
	struct ili9325 *ili = gram->priv;

	ili->index.one_byte = short_index;
	/* Section 13.3 */
	gram->ready_us = 50 * USEC_PER_MSEC;
	gram->address_effort = (struct drm_gram_effort){ .bytes = 2 * write + index, .turns = 6 };
	gram->window_effort = (struct drm_gram_effort){ .bytes = 2 * write, .turns = 4 };
	gram->scroll_effort = (struct drm_gram_effort){ .bytes = write, .turns = 2 };

	ili9325_setup_variant(gram, container_of(gram->chip, struct ili9325_variant, chip));
	return 0;
}

/* fbtft's driver has "ilitek,ili9325", and "ili9325" on both buses. */
static const struct of_device_id ili9325_of_ids[] = {
	{ .compatible = "ilitek,ili9325-panel", .data = &ili9325_first.chip },
	{ .compatible = "ilitek,ili9325c-panel", .data = &ili9325_c.chip },
	{ .compatible = "ilitek,ili9325d-panel", .data = &ili9325_d.chip },
	{ .compatible = "ilitek,ili9328-panel", .data = &ili9325_first.chip },
	{ }
};
MODULE_DEVICE_TABLE(of, ili9325_of_ids);

static const struct spi_device_id ili9325_spi_ids[] = {
	{ .name = "ili9325-panel" },
	{ .name = "ili9325c-panel" },
	{ .name = "ili9325d-panel" },
	{ .name = "ili9328-panel" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ili9325_spi_ids);

static struct drm_gram_driver ili9325_driver = {
	.chip = &ili9325_first.chip,
	.vendor = "ilitek",
	.owner = THIS_MODULE,
	.of_ids = ili9325_of_ids,
	.spi_ids = ili9325_spi_ids,
};
module_driver(ili9325_driver, drm_gram_register, drm_gram_unregister);

MODULE_DESCRIPTION("Ilitek ILI9325 DRM driver");
MODULE_LICENSE("GPL");
