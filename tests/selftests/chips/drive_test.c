// SPDX-License-Identifier: GPL-2.0
/* The voltages on the glass: what the defaults give, and what a tuned tree keeps */

#include "lib/harness.h"
#include "lib/setting.h"

#define NJU6680		"nju6680-spi4"
#define HD66741		"hd66741-spi"
#define HD66770		"hd66770-spi"

GATHER(drives)

static long long light_at(const struct panel *panel, long long contrast)
{
	file_write(panel->sysfs, "contrast", "%lld", contrast);
	sleep_ms(50);
	return sim_state_number(panel, "rms_light_mv");
}

TEST_EACH(drives, are_those_of_real_glass)
{
	struct panel panel;
	long long light;
	struct fb fb;

	PANEL_OPEN(&panel, controller_of(row->name)->board, row->dts);
	kms_start(&panel, &fb);
	light = light_at(&panel, panel.first_contrast);
	note("contrast %lld: %lld mV", panel.first_contrast, light);
	EXPECT_GE(light, row->low_mv);
	EXPECT_LE(light, row->high_mv);
	EXPECT_GE(sim_state_number(&panel, "rms_dark_mv"), light * 107 / 100);
	EXPECT_EQ(0, sim_state_number(&panel, "dc_mv"));

	EXPECT_LT(light_at(&panel, panel.first_contrast - 4), light);
	EXPECT_GT(light_at(&panel, panel.first_contrast + 4), light);
	EXPECT_TRUE(panel_close(&panel));
}

static const struct {
	const char *name, *dts;
} gammas[] = {
	{ "default", "" },
	{ "equalized", "hit,equalize = <1>;" },
	{ "stronger_amplifiers", "hit,source-current = <3>; hit,amplifier-current = <3>;" },
};

TEST_EACH(gammas, hd66770_has_no_dc)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, text(LINES(8) ON_PANEL("%s"), row->dts));
	kms_start(&panel, &fb);
	EXPECT_EQ(0, sim_state_number(&panel, "gamma_dc_permille"));
	/* Half a step of VCM */
	EXPECT_LE(sim_state_number(&panel, "dc_mv"), 50);
	EXPECT_TRUE(panel_close(&panel));
}

#define AT_3V3(lines, properties)	"" LINES(lines) SUPPLIES(3300000) ON_PANEL(properties)
#define FROM_GROUND			"VDV=0 VCOMG=0 VDR=0"

/* What version 1.0.0 chose for these trees, but for the values that gave DC */
static const struct {
	const char *board;
	struct setting setting;
} tuned[] = {
	{ NJU6680, { AT_3V3(128, "njr,contrast = <50>;"), "boost=5 ratio=6.5 bias=1/12" } },
	{ NJU6680, { AT_3V3(128, "njr,boost = <4>;"), "ratio=5.8 bias=1/12 contrast=32" } },
	{ NJU6680, { AT_3V3(128, "njr,bias = \"1/9\";"), "boost=5 ratio=5.1 contrast=32" } },
	{ NJU6680, { AT_3V3(64, "njr,regulator-ratio = \"5.8\";"), "bias=1/9 contrast=32" } },
	{ NJU6680, { LINES(128) SUPPLIES(2200000) ON_PANEL("njr,contrast = <9>;"),
		     "boost=5 ratio=5.1 bias=1/12" } },
	{ HD66741, { AT_3V3(80, "hit,contrast = <60>;"), "boost=3 bias=1/10" } },
	{ HD66741, { AT_3V3(80, "hit,boost = <4>;"), "bias=1/10 contrast=32" } },
	{ HD66741, { AT_3V3(80, "hit,bias = \"1/9\";"), "boost=3 contrast=32" } },
	{ HD66741, { LINES(80) ON_PANEL("hit,contrast = <40>;"), "boost=4 bias=1/10" } },
	{ HD66770, { AT_3V3(8, "hit,vreg1-gain = <2>;"), FROM_GROUND " VCM=13 PKP5=0 PKN0=7" } },
	{ HD66770, { AT_3V3(8, "hit,vcom-high = <15>;"), "VCM=15 VDV=0 VCOMG=0", NO_WARNING } },
	{ HD66770, { AT_3V3(8, "hit,gamma-positive = <0 1 2 3 4 6 1 0>;"),
		     FROM_GROUND " PKN0=1 PKN1=3 PKN5=7 PRN0=0 PRN1=1 gamma_dc_permille=0" } },
	/* Hitachi's board */
	{ HD66770, { AT_3V3(8, "hit,gamma-negative = <7 0 0 0 7 7 3 0>; hit,negative-vcom;"
			       "hit,vcom-amplitude = <11>;"),
		     "PKP2=0 PKP3=0 PRP1=0 VCM=30 VDV=11", NO_WARNING } },
	{ HD66770, { AT_3V3(8, "hit,gamma-negative = <0 0 0 0 0 0 0 0>;"),
		     "PKP0=7 gamma_dc_permille=0", NO_WARNING } },
	{ HD66770, { AT_3V3(8, "hit,negative-vcom;"), "VCM=20 VDV=10" } },
	/* Half of Vcom keeps the other half that version 1.1.0 chose. */
	{ HD66770, { AT_3V3(8, "hit,negative-vcom; hit,vcom-high = <30>;"), "VCM=30 VDV=10" } },
	{ HD66770, { AT_3V3(8, "hit,vcom-amplitude = <3>;"), "VCM=30 VDV=3 VCOMG=0" } },
};

TEST_EACH(tuned, tree_keeps_its_other_values)
{
	EXPECT_TRUE(setting_works(row->board, &row->setting));
}

TEST(unmirrored_gamma_is_logged)
{
	MAY_SKIP();
	board_apply(HD66770, ON_PANEL("hit,gamma-positive = <0 0 0 0 0 0 0 0>;"
				      "hit,gamma-negative = <0 0 0 0 0 0 0 0>;"));
	EXPECT_TRUE(panel_present(""));
	EXPECT_TRUE(klog_has("DC on the glass varies by 11% of the source range"));
	board_remove();
}

#define BONDED(segments, commons) \
	ON_CHIP("sim,segments = <" segments ">; sim,commons = <" commons ">;")

/* The picture is 13x16, 9 dots from the left edge of what is bonded. */
static const struct icons {
	const char *name, *board, *dts;
	unsigned int width, height;
} icons[] = {
	{ "nju6680", NJU6680, TIMING(13, 16, 9, 0) BONDED("0 128", "0 17")
	  ON_PANEL("njr,duty = <17>;"), 128, 17 },
	{ "nju6680_mono", NJU6680, TIMING(13, 16, 9, 0) BONDED("0 128", "0 16")
	  ON_PANEL("format = \"mono\";"), 128, 16 },
	{ "hd66741", HD66741, TIMING(13, 16, 9, 0) BONDED("0 128", "0 16"), 128, 16 },
	{ "hd66108", "hd66108-i80-8", TIMING(13, 16, 9, 0)
	  ON_CHIP("sim,columns = <0 99>; sim,lines = <164 149>;"), 100, 16 },
};

TEST_EACH(icons, beside_the_glass_stay_undriven)
{
	struct canvas seen, expected = canvas_new(row->width, row->height);
	struct canvas picture = canvas_view(&expected, 9, 0, 13, 16);
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, row->dts);
	kms_start(&panel, &fb);
	canvas_fill(&fb.canvas, BLACK);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));

	canvas_fill(&expected, WHITE);
	canvas_fill(&picture, BLACK);
	seen = glass_read(&panel, "glass");
	EXPECT_TRUE(glass_equal(&panel, &seen, &expected));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
