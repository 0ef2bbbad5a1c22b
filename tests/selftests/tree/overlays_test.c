// SPDX-License-Identifier: GPL-2.0
/*
 * The overlays through the kernel's own overlay code, on simulated boards wired as
 * the manual says: unchanged, as released, and as the command dtoverlay passes them on
 */

#include <glob.h>
#include <libgen.h>

#include "lib/harness.h"
#include "lib/setting.h"

#define GPIO_CHIP	"compatible = \"gram-sim,gpio\"; gpio-controller; #gpio-cells = <2>;"
#define SPI_HOST	"compatible = \"gram-sim,spi\"; #address-cells = <1>; #size-cells = <0>;"
#define PI_GPIO		"gpio: gpio { " GPIO_CHIP " };"
/* The Raspberry Pi kernel's trees give spidev a label, and so a phandle. */
#define PI_SPI		PI_GPIO "aliases { spi0 = \"/soc/spi@7e204000\"; };\n"			\
			"soc { compatible = \"simple-pm-bus\"; spi: spi@7e204000 { " SPI_HOST	\
			"spidev0: spidev@0 { compatible = \"spidev\"; reg = <0>; };\n"		\
			"spidev1: spidev@1 { compatible = \"spidev\"; reg = <1>; }; }; };"
#define LOW_NIBBLE	"<&gpio 20>, <&gpio 21>, <&gpio 22>, <&gpio 23>"
#define HIGH_NIBBLE	"<&gpio 24>, <&gpio 25>, <&gpio 26>, <&gpio 27>"
#define ON_SPI0_0	"sim,bus = \"spi3\"; sim,cs-pins = <&spi 0>; sim,reset-pin = <&gpio 25>;"
#define ON_8080		"sim,bus = \"i80\"; sim,rs-pin = <&gpio 16>; sim,wr-pin = <&gpio 17>;"	\
			"sim,data-pins = " LOW_NIBBLE ", " HIGH_NIBBLE ";"

/* By the end of an overlay's name: the labels and paths that it needs, and the pins */
struct setup {
	const char *suffix;
	const char *hosts;
	const char *pins;
};

static const struct setup defaults[] = {
	{ "spi.dtbo", PI_SPI, ON_SPI0_0 },
	{
		"parallel.dtbo", PI_GPIO,
		ON_8080 "sim,cs-pins = <&gpio 13>; sim,reset-pin = <&gpio 12>;",
	}, {
		"beaglebone.dtbo",
		"gpio1: gpio { " GPIO_CHIP " }; spi0: spi { " SPI_HOST " };"
		"am33xx_pinmux: pinmux { };",
		"sim,bus = \"spi4\"; sim,cs-pins = <&spi0 0>; sim,reset-pin = <&gpio1 17>;"
		"sim,rs-pin = <&gpio1 16>;",
	},
};

static glob_t find_overlays(const char *directory, const char *suffix)
{
	glob_t found;

	board_remove();
	if (glob(text("%s/overlays/%s/*-%s", dirname(realpath("/proc/self/exe", NULL)), directory,
		      suffix), 0, NULL, &found))
		fail("there is no %s/*-%s", directory, suffix);
	return found;
}

static const char *chip_of(const char *path)
{
	return controller_of(strrchr(path, '/') + 1)->name;
}

static char *chip_node(const char *path, unsigned int index, const char *pins)
{
	return text("chip%u: chip%u { compatible = \"gram-sim,%s\"; sim,index = <%u>;\n"
		    "sim,vcc = <&rail>; %s };\n", index, index, chip_of(path), index, pins);
}

/* The simulated glass of the lines in tests/dt/run_time.py */
static char *tiny_glass(const char *path, unsigned int index)
{
	const char *both = board_glass(chip_of(path), 8, 16, 0, 0);

	return text("&chip%u %s", index, strchr(strstr(both, "&chip"), '{'));
}

static void apply_board(const char *hosts, const char *chips, const char *more)
{
	board_remove();
	klog_mark();
	board_amend(text("&{/} { chips { compatible = \"gram-sim,chips\"; %s };\n"
			 "rail: rail { compatible = \"gram-sim,supply\"; regulator-always-on; };\n"
			 "%s };\n%s%s", chips, hosts, board_supply("rail", 3300000), more));
}

static int apply_overlay(const char *path)
{
	const char *name = strrchr(path, '/') + 1;
	size_t size;
	char *dtbo = file_read(dirname(text("%s", path)), name, &size);
	int ret = file_try_write(SIM_ROOT, "apply", dtbo, size);

	note("%s%s", name, ret ? klog_read(7) : "");
	return ret;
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

TEST_EACH(defaults, show_a_picture)
{
	glob_t found = find_overlays("today", row->suffix);

	for (char **path = found.gl_pathv; *path; path++) {
		struct panel panel;
		struct fb fb;

		apply_board(row->hosts, chip_node(*path, 0, row->pins), "");
		ASSERT_EQ(0, apply_overlay(*path));

		panel_attach(&panel, "", 0);
		EXPECT_STREQ(controller_of(chip_of(*path))->module, autoloads(&panel));
		EXPECT_EQ(0, count_matches(klog_read(4), ": ignored"));
		kms_start(&panel, &fb);
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		/* The chip has seen RESET low, for long enough, and now sees it high. */
		EXPECT_GT(sim_state_number(&panel, "resets"), 0);
		EXPECT_EQ(0, sim_state_number(&panel, "reset"));
		fb_destroy(&panel, &fb);
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST_EACH(defaults, released_ones_probe)
{
	glob_t found = find_overlays("[0-9]*", row->suffix);
	char *hosts = text("%s", row->hosts), *label = strstr(hosts, "spidev0:");

	/* At run time, those of 1.0.0 cannot replace a spidev that has a phandle. */
	if (label)
		memset(label, ' ', strlen("spidev0:"));

	for (char **path = found.gl_pathv; *path; path++) {
		struct panel panel;

		apply_board(hosts, chip_node(*path, 0, row->pins), "");
		ASSERT_EQ(0, apply_overlay(*path));
		panel_attach(&panel, "", 0);
		EXPECT_STREQ(controller_of(chip_of(*path))->module, autoloads(&panel));
		EXPECT_EQ(0, count_matches(klog_read(4), ": ignored"));
		EXPECT_TRUE(panel_close(&panel));
	}
}

/* Whether the light is on, by the name of its node */
static bool is_lit(const char *path, const char *place)
{
	return !file_number(text("/sys/class/backlight/backlight-%s-%s", chip_of(path), place),
			    "bl_power");
}

static const struct setup parallel[] = {
	{
		"parallel.byte.dtbo", PI_GPIO,
		ON_8080 "sim,cs-pins = <&gpio 7>; sim,rd-pin = <&gpio 4>;",
	}, {
		"parallel.nibble.dtbo", PI_GPIO,
		"sim,bus = \"m68\"; sim,rs-pin = <&gpio 16>; sim,e-pin = <&gpio 17>;"
		"sim,rw-pin = <&gpio 4>; sim,cs-pins = <&gpio 13>; sim,reset-pin = <&gpio 12>;"
		"sim,data-pins = " HIGH_NIBBLE ";",
	},
};

TEST_EACH(parallel, at_run_time)
{
	glob_t found = find_overlays("run-time", row->suffix);

	for (char **path = found.gl_pathv; *path; path++) {
		struct panel panel;
		struct fb fb;

		apply_board(row->hosts, chip_node(*path, 0, row->pins), tiny_glass(*path, 0));
		ASSERT_EQ(0, apply_overlay(*path));
		panel_attach(&panel, "", 0);
		EXPECT_FALSE(is_lit(*path, "parallel"));
		kms_start(&panel, &fb);
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		EXPECT_TRUE(is_lit(*path, "parallel"));

		/* As "dtoverlay -r" does: the panel has to go before its supply and its light. */
		fb_destroy(&panel, &fb);
		close(panel.fd);
		file_write(SIM_ROOT, "remove", "last");
		EXPECT_FALSE(panel_present(""));
		EXPECT_TRUE(sim_clean(&panel));
		board_remove();
	}
}

GATHER(modules)

/* Each limit that the chip sees passed has had its warning. */
TEST_EACH(modules, known_module)
{
	const char *path = find_overlays("run-time", row->suffix).gl_pathv[0];
	const struct setup *setup = &defaults[row->period_ns ? 0 : 1];
	struct panel panel;
	struct fb fb;

	apply_board(setup->hosts, chip_node(path, 0, text("%s%s", setup->pins, row->chip)), "");
	ASSERT_EQ(0, apply_overlay(path));
	panel_attach(&panel, "", 0);
	EXPECT_EQ(0, count_matches(klog_read(4), ": ignored"));
	EXPECT_EQ(count_matches(row->rules, "-limit"), count_matches(klog_read(4), "allows"))
		note("%s", klog_read(4));

	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_matches(&panel, &fb.canvas));
	EXPECT_TRUE(setting_facts(&panel, row->registers));
	EXPECT_TRUE(sim_broke_only(&panel, row->rules));

	/* Drawing and the power-off break no rule. */
	sim_write(&panel, "trace", "\n");
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 0, 8, 8));
	if (row->period_ns) {
		EXPECT_TRUE(strstr(sim_read(&panel, "trace"), text(" mode=%u ", row->spi_mode)));
		EXPECT_TRUE(strstr(sim_read(&panel, "trace"), text(" period=%u ", row->period_ns)));
	}
	fb_destroy(&panel, &fb);
	EXPECT_TRUE(panel_close(&panel));
}

static bool is_spidev(unsigned int select)
{
	glob_t found;

	return !glob(text("/sys/bus/spi/devices/spi*.%u/modalias", select), 0, NULL, &found) &&
	       !strcmp(file_read(dirname(found.gl_pathv[0]), "modalias", NULL), "spi:spidev\n");
}

TEST(two_panels_at_run_time)
{
	static const char * const places[] = { "spi", "spi0-1" };
	glob_t first, second;

	MAY_SKIP();
	first = find_overlays("run-time", "spi.first.dtbo");
	second = find_overlays("run-time", "spi.second.dtbo");
	ASSERT_EQ(first.gl_pathc, second.gl_pathc);
	for (size_t i = 0; i < first.gl_pathc; i++) {
		const char *path = first.gl_pathv[i];
		struct panel panels[2];
		struct fb fbs[2];

		apply_board(PI_SPI,
			    text("%s%s", chip_node(path, 0, ON_SPI0_0),
				 chip_node(path, 1, "sim,bus = \"spi3\"; sim,cs-pins = <&spi 1>;"
					   "sim,reset-pin = <&gpio 24>;")),
			    text("%s%s", tiny_glass(path, 0), tiny_glass(path, 1)));
		ASSERT_EQ(0, apply_overlay(path));
		EXPECT_TRUE(!is_spidev(0) && is_spidev(1));
		ASSERT_EQ(0, apply_overlay(second.gl_pathv[i]));

		for (unsigned int n = 0; n < 2; n++) {
			panel_attach(&panels[n], text("display@%u", n), n);
			EXPECT_FALSE(is_lit(path, places[n]));
			kms_start(&panels[n], &fbs[n]);
			EXPECT_TRUE(glass_shows(&panels[n], &fbs[n].canvas));
			EXPECT_TRUE(is_lit(path, places[n]));
			EXPECT_GT(sim_state_number(&panels[n], "resets"), 0);
		}
		EXPECT_EQ(180, panels[1].rotation);

		/* As "dtoverlay -r" does */
		fb_destroy(&panels[1], &fbs[1]);
		close(panels[1].fd);
		file_write(SIM_ROOT, "remove", "last");
		EXPECT_TRUE(is_spidev(1) && !panel_present("display@1"));
		EXPECT_TRUE(sim_clean(&panels[1]));
		EXPECT_TRUE(is_lit(path, places[0]) && glass_shows(&panels[0], &fbs[0].canvas));
		fb_destroy(&panels[0], &fbs[0]);
		EXPECT_TRUE(panel_close(&panels[0]));
	}
}

TEST_HARNESS_MAIN
