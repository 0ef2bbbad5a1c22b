// SPDX-License-Identifier: GPL-2.0
/* The partial display of the NJU6680 and the ST7541, whose regulator has to follow the duty */

#include <math.h>

#include "lib/harness.h"
#include "lib/heal.h"
#include "lib/setting.h"

#define NJU6680		"nju6680-spi4"
#define ST7541		"st7541-spi4"
#define TALL		LINES(128)

static int set_area(const struct panel *panel, const char *area)
{
	return file_try_write(panel->sysfs, "active_area", area, strlen(area));
}

static int set_contrast(const struct panel *panel, unsigned int contrast)
{
	const char *number = text("%u", contrast);

	return file_try_write(panel->sysfs, "contrast", number, strlen(number));
}

static double drive_mv(const struct panel *panel)
{
	return (sim_state_number(panel, "rms_dark_mv") +
		sim_state_number(panel, "rms_light_mv")) / 2.0;
}

static bool drive_is(const struct panel *panel, double mv)
{
	if (fabs(drive_mv(panel) - mv) <= 0.03 * mv)
		return sim_clean(panel);
	note("the drive is %.0f mV, and not %.0f", drive_mv(panel), mv);
	return false;
}

static bool rows_show(const struct panel *panel, const struct fb *fb, unsigned int y,
		      unsigned int count)
{
	struct canvas seen = glass_read(panel, "glass"), want = glass_expected(panel, &fb->canvas);
	struct canvas one = canvas_view(&seen, 0, y, seen.width, count);
	struct canvas other = canvas_view(&want, 0, y, seen.width, count);

	return glass_equal(panel, &one, &other);
}

static const struct strip {
	const char *name, *board, *dts, *wish;
	unsigned int y, lines;
	const char *facts;
} strips[] = {
	/* Fewer lines would need under 6 V at the lowest contrast. */
	{ "nju6680_least", NJU6680, TALL, "0 127 8 1", 96, 32, "duty=1/32 bias=1/7 boost=3" },
	{ "nju6680_half", NJU6680, TALL, "0 3 8 64", 3, 64, "duty=1/64 bias=1/9 boost=4" },
	{ "nju6680_most", NJU6680, TALL, "0 1 8 127", 1, 127, "bias=1/12 boost=5" },
	{ "nju6680_unknown_supply", NJU6680, TALL UNKNOWN_SUPPLIES, "0 0 8 100", 0, 100,
	  "bias=1/8 boost=5" },
	{ "nju6680_own_vout", NJU6680, TALL ON_PANEL("njr,external-lcd-power; format = \"mono\";")
	  ON_CHIP("sim,external-supply = \"vout\";"), "0 9 8 40", 9, 40, "converter=off" },
	{ "nju6680_reversed", "nju6680-m68-8", TIMING(8, 90, 0, 7) ON_PANEL("njr,reverse-commons;")
	  ON_CHIP("sim,segments = <0 8>; sim,commons = <31 90>; sim,commons-reversed;"),
	  "0 41 8 45", 41, 45, "duty=1/45 com0=48" },
	{ "nju6680_long_duty", NJU6680, GLASS(8, 64, 0, 60) ON_PANEL("njr,duty = <100>;"),
	  "0 5 8 50", 5, 50, "duty=1/50 com0=65" },
	{ "nju6680_inversion", NJU6680, LINES(117) ON_PANEL("njr,inversion-lines = <13>;"),
	  "0 0 8 39", 0, 39, "n_line=13 dc_mv=0" },
	{ "nju6680_bad_inversion", NJU6680, LINES(117) ON_PANEL("njr,inversion-lines = <13>;"),
	  "0 0 8 52", 0, 52, "n_line=0 dc_mv=0" },
	{ "st7541_least", ST7541, TALL, "0 127 8 1", 112, 16, "duty=1/16 bias=1/5 boost=3" },
	{ "st7541_3v3", "st7541-i80-8", TALL SUPPLIES(3300000), "0 50 8 48", 50, 48,
	  "duty=1/48 bias=1/8 boost=3" },
	{ "st7541_offset", "st7541-spi3", GLASS(8, 100, 0, 20), "0 80 8 20", 80, 20, "com0=100" },
};

TEST_EACH(strips, keep_every_contrast)
{
	unsigned int first, max;
	double whole[64] = { };
	struct panel panel;
	struct fb fb;
	char *look;

	PANEL_OPEN(&panel, row->board, row->dts);
	kms_start(&panel, &fb);
	look = sim_state(&panel, "look");
	first = file_number(panel.sysfs, "contrast");
	max = file_number(panel.sysfs, "max_contrast");
	for (unsigned int i = 0; i <= max; i++)
		if (!set_contrast(&panel, i))
			whole[i] = drive_mv(&panel);

	ASSERT_EQ(0, set_area(&panel, row->wish));
	EXPECT_STREQ(text("0 %u 8 %u\n", row->y, row->lines),
		     file_read(panel.sysfs, "active_area", NULL));
	EXPECT_TRUE(setting_facts(&panel, row->facts));

	/* Down and up again, through the step at which the ratio changes */
	for (unsigned int i = 0; i <= 2 * max; i++) {
		const unsigned int contrast = i < max ? max - i : i - max;

		ASSERT_EQ(whole[contrast] ? 0 : -EINVAL, set_contrast(&panel, contrast));
		ASSERT_TRUE(!whole[contrast] || drive_is(&panel, whole[contrast]));
	}

	sleep_ms(HEAL_MS);
	EXPECT_TRUE(drive_is(&panel, whole[max]));
	EXPECT_TRUE(rows_show(&panel, &fb, row->y, row->lines));

	ASSERT_EQ(0, set_contrast(&panel, first) ?: set_area(&panel, "all"));
	EXPECT_STREQ(look, sim_state(&panel, "look"));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct refusal {
	const char *name, *board, *dts, *file, *value, *cause;
} refusals[] = {
	{ "v0", NJU6680, TALL ON_CHIP("sim,external-supply = \"v0\";")
	  ON_PANEL("njr,external-lcd-power; njr,external-lcd-input = \"v0\";"),
	  "active_area", "0 0 8 64", "the board supplies the LCD voltage" },
	{ "resistors", ST7541, TALL ON_CHIP("sim,external-ratio = <6000>;")
	  ON_PANEL("sitronix,regulator-resistors-ohms = <100000 500000>;"),
	  "active_area", "0 0 8 64", "resistors on the board set the LCD voltage" },
	{ "inversion", NJU6680, TALL ON_PANEL("njr,inversion-lines = <7>;"),
	  "when_suspended", "keep", "inversion lines leaves some DC" },
};

TEST_EACH(refusals, name_their_cause)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, row->dts);
	kms_start(&panel, &fb);
	EXPECT_EQ(-EOPNOTSUPP,
		  file_try_write(panel.sysfs, row->file, row->value, strlen(row->value)));
	EXPECT_TRUE(klog_has(row->cause));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

enum change { CONTRAST, AREA, REFRESH };

/* Each starts from a strip at the first contrast, and is cut in its first transfers and bytes. */
static const struct cut {
	const char *name, *board;
	enum change change;
	unsigned int from, to, transfers, bytes;
} cuts[] = {
	{ "nju6680_ratio_up", NJU6680, CONTRAST, 0, 59, 2, 2 },
	{ "nju6680_ratio_down", NJU6680, CONTRAST, 59, 0, 2, 2 },
	{ "st7541_ratio_up", "st7541-spi3", CONTRAST, 0, 59, 2, 2 },
	{ "nju6680_area", NJU6680, AREA, 59, 59, 4, 20 },
	{ "st7541_area", ST7541, AREA, 0, 0, 6, 8 },
	{ "nju6680_refresh", NJU6680, REFRESH, 59, 59, 4, 6 },
	{ "st7541_refresh", ST7541, REFRESH, 59, 59, 5, 6 },
};

TEST_EACH(cuts, never_overdrive)
{
	struct panel panel;
	struct fb fb;
	double mv;

	PANEL_OPEN(&panel, row->board, TALL);
	kms_start(&panel, &fb);
	ASSERT_EQ(0, set_contrast(&panel, row->to));
	mv = drive_mv(&panel);

	for (unsigned int i = 0; i < row->transfers * row->bytes; i++) {
		ASSERT_EQ(0, set_area(&panel, "0 64 8 32") ?: set_contrast(&panel, row->from));
		file_write(panel.sim, "fail", "spi %u 1 %u", i / row->bytes, i % row->bytes);
		if (row->change == CONTRAST) {
			set_contrast(&panel, row->to);
		} else if (row->change == AREA) {
			set_area(&panel, "0 0 8 100");
		} else {
			file_write(panel.sysfs, "refresh_interval_ms", "10000");
			for (int ms = 0; ms < HEAL_MS && sim_stat(&panel, "faults") == i; ms += 100)
				sleep_ms(100);
		}
		ASSERT_EQ(i + 1, sim_stat(&panel, "faults"));
		sim_write(&panel, "fail", "spi 0 0");
		sleep_ms(1500);
		ASSERT_TRUE(drive_is(&panel, mv) && rows_show(&panel, &fb, 64, 32))
			note("transfer %u was cut after %u bytes", i / row->bytes, i % row->bytes);
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
