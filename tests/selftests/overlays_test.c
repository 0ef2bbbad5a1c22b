// SPDX-License-Identifier: GPL-2.0
/* Each shipped overlay, unchanged, on a simulated board wired as the manual says */

#include <glob.h>
#include <libgen.h>

#include "lib/harness.h"

#define GPIO_CHIP	"compatible = \"gram-sim,gpio\"; gpio-controller; #gpio-cells = <2>;"
#define SPI_HOST	"compatible = \"gram-sim,spi\"; #address-cells = <1>; #size-cells = <0>;"

/* By the end of an overlay's name: the labels and paths that it needs, and the pins */
static const struct {
	const char *suffix;
	const char *hosts;
	const char *pins;
} boards[] = {
	{
		"spi.dtbo",
		"gpio: gpio { " GPIO_CHIP " };"
		"soc { compatible = \"simple-pm-bus\"; spi: spi@7e204000 { " SPI_HOST " }; };",
		"sim,bus = \"spi3\"; sim,cs-pins = <&spi 0>; sim,reset-pin = <&gpio 25>;",
	}, {
		"parallel.dtbo",
		"gpio: gpio { " GPIO_CHIP " };",
		"sim,bus = \"i80\"; sim,cs-pins = <&gpio 13>; sim,reset-pin = <&gpio 12>;"
		"sim,rs-pin = <&gpio 16>; sim,wr-pin = <&gpio 17>;"
		"sim,data-pins = <&gpio 20>, <&gpio 21>, <&gpio 22>, <&gpio 23>,\n"
		"<&gpio 24>, <&gpio 25>, <&gpio 26>, <&gpio 27>;",
	}, {
		"beaglebone.dtbo",
		"gpio1: gpio { " GPIO_CHIP " }; spi0: spi { " SPI_HOST " };"
		"am33xx_pinmux: pinmux { };",
		"sim,bus = \"spi4\"; sim,cs-pins = <&spi0 0>; sim,reset-pin = <&gpio1 17>;"
		"sim,rs-pin = <&gpio1 16>;",
	},
};

static void apply_board(const char *chip, const char *suffix)
{
	size_t i;

	for (i = 0; strcmp(boards[i].suffix, suffix);)
		if (++i == ARRAY_SIZE(boards))
			fail("no board is wired for *-%s", suffix);

	board_remove();
	klog_mark();
	board_amend(text("&{/} { chips { compatible = \"gram-sim,chips\";\n"
			 "chip0 { compatible = \"gram-sim,%s\"; sim,vcc = <&rail>; %s }; };\n"
			 "rail: rail { compatible = \"gram-sim,supply\"; regulator-always-on; };\n"
			 "%s };\n%s", chip, boards[i].pins, boards[i].hosts,
			 board_supply("rail", 3300000)));
}

/* The module that udev would load for the display */
static char *autoloads(const struct panel *panel)
{
	static char module[64];
	FILE *out = popen(text("modprobe -R \"$(cat '%s/modalias')\"", panel->sysfs), "r");

	if (!out || fscanf(out, "%63s", module) != 1)
		fail("no module has the alias %s", file_read(panel->sysfs, "modalias", NULL));
	pclose(out);
	return module;
}

TEST(show_a_picture)
{
	char *directory = text("%s/overlays", dirname(realpath("/proc/self/exe", NULL)));
	glob_t found;

	MAY_SKIP();
	board_remove();
	ASSERT_EQ(0, glob(text("%s/*.dtbo", directory), 0, NULL, &found));
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *name = strrchr(found.gl_pathv[i], '/') + 1, *suffix = text("%s", name);
		char *chip = strsep(&suffix, "-"), *dtbo;
		struct panel panel;
		struct fb fb;
		size_t size;

		note("%s", name);
		apply_board(chip, suffix);
		dtbo = file_read(directory, name, &size);
		ASSERT_EQ(0, file_try_write(SIM_ROOT, "apply", dtbo, size));

		panel_attach(&panel, "", 0);
		EXPECT_STREQ(panel.controller->module, autoloads(&panel));
		kms_start(&panel, &fb);
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		/* The chip has seen RESET low, for long enough, and now sees it high. */
		EXPECT_GT(sim_state_number(&panel, "resets"), 0);
		EXPECT_EQ(0, sim_state_number(&panel, "reset"));
		fb_destroy(&panel, &fb);
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST_HARNESS_MAIN
