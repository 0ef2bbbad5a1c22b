// SPDX-License-Identifier: GPL-2.0
/*
 * A test of the models' method. The kernel's fb_ili9325 has lit real glass for years, so
 * it must draw the right picture on the simulated ILI9325, and break just the rules that
 * simulator-ili9325.rst lays at its door. It must also live beside our driver.
 */

#include <errno.h>
#include <glob.h>
#include <stdlib.h>

#include "lib/harness.h"
#include "lib/setting.h"

#define ITS_FAULTS	"reset-width undocumented-register levels-late source-early " \
			"ddvdh-limit vgl-limit vreg1out-limit vgl-off display-order noise-shown"
#define FLUSH_MS	1000

/* The glass that its start-up values are for, at the 3.3 V that its comments name */
#define MODULE \
	"&chip { sim,bgr; sim,negative; sim,segments-reversed; sim,commons-reversed; };" \
	"&panel { compatible = \"ilitek,ili9325\"; bgr; /delete-property/ backlight; };" \
	"&vcc { regulator-always-on; }; &vci { regulator-always-on; };"

#define SERIAL		"&panel { buswidth = <8>; startbyte = <0x70>; spi-cpol; spi-cpha; };"

#define FOUR(a, b, c, d) "<&gpio " #a " 0>, <&gpio " #b " 0>, <&gpio " #c " 0>, <&gpio " #d " 0>"

/* It has no delays of its own, so the GPIO calls must take time, as real ones do. */
#define SIXTEEN_BITS \
	"&gpio { sim,call-ns = <60>; };" \
	"&panel { buswidth = <16>; dc-gpios = <&gpio 16 0>; db-gpios = " FOUR(0, 1, 2, 3) ", " \
	FOUR(4, 5, 6, 7) ", " FOUR(8, 9, 10, 11) ", " FOUR(12, 13, 14, 15) "; };"

static const struct setup {
	const char *name;
	const char *board;
	const char *dts;
	unsigned int rotate;
} setups[] = {
	{ "start byte", "ili9325-spi", SERIAL },
	/* The simulated host would hold CS for only half a clock. */
	{ "as an HY28B", "ili9325-spi",
	  SERIAL "&panel { spi-max-frequency = <48000000>; spi-cs-hold-delay-ns = <50>; };"
	  "&chip { sim,proven-sck-hz = <48000000>; };", 270 },
	{ "upside down", "ili9325-spi", SERIAL, 180 },
	{ "16 bits", "ili9325-i80-16", SIXTEEN_BITS, 90 },
};

static char *framebuffer_parent(void)
{
	glob_t found;

	if (glob("/sys/bus/*/drivers/fb_ili9325/*/graphics", 0, NULL, &found))
		fail("fb_ili9325 has no framebuffer:\n%s", klog_read(7));
	return text("%s/..", found.gl_pathv[0]);
}

/* Empties "violations". */
static bool broke_exactly(const struct panel *panel, const char *rules)
{
	char *log = sim_read(panel, "violations"), *rest = text("%s", rules), *rule;
	bool all = true;

	while ((rule = strsep(&rest, " "))) {
		if (!strstr(log, text(" %s: ", rule))) {
			note("%s was not broken", rule);
			all = false;
		}
	}
	return sim_broke_only(panel, rules) && all;
}

TEST_EACH(setups, draws_the_right_picture)
{
	static const struct glass_format rgb565 = { "rgb565", DRM_FORMAT_RGB565, { 5, 6, 5 } };
	/* fbtft turns the picture anticlockwise, and the "rotation" property clockwise. */
	struct panel panel = {
		.chip = "ili9325", .sim = SIM_ROOT "/0", .fd = -1, .format = &rgb565,
		.rotation = (360 - row->rotate) % 360,
	};
	struct canvas part;
	struct fbdev fbdev;

	board_remove();
	ASSERT_EQ(system("modprobe fb_ili9325"), 0);
	/* Until the first tick after the boot, a short sleep lasts until that tick. */
	sleep_ms(20);
	board_apply(row->board, text("%s%s%s%s&panel { rotate = <%u>; };", MODULE, row->dts,
				     board_supply("vcc", 3300000), board_supply("vci", 3300000),
				     row->rotate));
	panel.sysfs = framebuffer_parent();
	EXPECT_TRUE(broke_exactly(&panel, ITS_FAULTS));
	EXPECT_EQ(sim_state_number(&panel, "gamma_dc_mv"), 0);
	/* Without a gamma property it ends with these, which the preset hy28b-2017 must have. */
	EXPECT_TRUE(setting_facts(&panel,
				  "R30=0x0000 R31=0x0506 R32=0x0104 R35=0x0207 R36=0x000f"));
	EXPECT_TRUE(setting_facts(&panel,
				  "R37=0x0306 R38=0x0102 R39=0x0707 R3C=0x0702 R3D=0x1604"));

	/* From here on it must break no rule: a whole picture, and then some of its lines. */
	fbdev_open(&panel, &fbdev);
	canvas_card(&fbdev.canvas);
	sleep_ms(FLUSH_MS);
	EXPECT_TRUE(glass_shows(&panel, &fbdev.canvas));

	part = canvas_view(&fbdev.canvas, 33, 101, 150, 20);
	canvas_noise(&part, row->rotate);
	sleep_ms(FLUSH_MS);
	EXPECT_TRUE(glass_shows(&panel, &fbdev.canvas));

	fbdev_close(&fbdev);
	board_remove();
}

/* What udev would load for a device, and then the driver that has it */
static char *claimants(const char *device)
{
	const char *driver = realpath(text("%s/driver", device), NULL) ?: "/";
	FILE *out = popen(text("modprobe -R \"$(cat '%s/modalias')\" | sort -u | xargs", device),
			  "r");
	char modules[128] = "";

	if (!out || !fgets(modules, sizeof(modules), out))
		fail("modprobe does not answer");
	pclose(out);
	return text("%s%s", modules, strrchr(driver, '/'));
}

/* Whether the @other driver declines the device when it is free, and its own takes it back */
static bool rebinds_only_to(const char *device, const char *other)
{
	const char *name = strrchr(device, '/') + 1;
	char *own = realpath(text("%s/driver", device), NULL);
	const size_t len = strlen(name);

	file_write(own, "unbind", "%s", name);
	return file_try_write(text("%s/../%s", own, other), "bind", name, len) == -ENODEV &&
	       !file_try_write(own, "bind", name, len);
}

static const struct setup rivals[] = {
	{ "spi", "ili9325-spi", SERIAL },
	{ "platform", "ili9325-i80-16", SIXTEEN_BITS },
};

TEST_EACH(rivals, neither_takes_the_others_device)
{
	struct panel panel;
	char *device;

	board_remove();
	ASSERT_EQ(system("modprobe fb_ili9325"), 0);

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, NULL));
	EXPECT_STREQ("ili9325_drm\n/ili9325-panel", claimants(panel.sysfs));
	EXPECT_TRUE(rebinds_only_to(panel.sysfs, "fb_ili9325"));
	EXPECT_TRUE(panel_close(&panel));

	board_apply(row->board, text("%s%s", MODULE, row->dts));
	device = realpath(framebuffer_parent(), NULL);
	EXPECT_STREQ("fb_ili9325\n/fb_ili9325", claimants(device));
	EXPECT_TRUE(rebinds_only_to(device, "ili9325-panel"));
	board_remove();
}

TEST_HARNESS_MAIN
