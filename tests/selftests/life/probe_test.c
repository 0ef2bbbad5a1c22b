// SPDX-License-Identifier: GPL-2.0
/*
 * Each resource that the probe needs is late, taken or broken in turn.
 *
 * Kernel arguments: kmemleak=on
 */

#include <fcntl.h>
#include <glob.h>
#include <sys/ioctl.h>

#include <linux/gpio.h>

#include "lib/harness.h"
#include "lib/leaks.h"

#define OWN_BACKLIGHT	"/include/ \"own-backlight.dtsi\"\n"
#define LINES(first, last)	((2U << (last)) - (1U << (first)))

/* The lines are those of board.dtsi. */
static const struct setup {
	const char *board, *dts;
	uint32_t lines;
} setups[] = {
	{ "nju6680-spi4", NULL, LINES(16, 16) | LINES(20, 20) },
	{ "hd66770-i80-16", NULL, LINES(0, 20) },
	{ "hd66741-m68-4", OWN_BACKLIGHT, LINES(0, 3) | LINES(16, 20) },
	{ "hd66741-spi", OWN_BACKLIGHT, LINES(20, 20) },
};

static bool works(struct panel *panel, const char *dts)
{
	struct fb fb;

	panel_attach(panel, "", 0);
	kms_start(panel, &fb);
	return glass_shows(panel, &fb.canvas) &&
	       sim_state_number(panel, dts && strstr(dts, OWN_BACKLIGHT) ? "port1" : "backlight");
}

static struct binding open_unbound(struct panel *panel, const struct setup *setup)
{
	struct binding binding;

	panel_open(panel, setup->board, board_tiny(setup->board, setup->dts));
	binding = binding_of(panel->sysfs);
	binding_release(&binding);
	return binding;
}

static int take_line(unsigned int line)
{
	struct gpio_v2_line_request request = { .offsets = { line }, .num_lines = 1 };
	glob_t found;
	int fd;

	if (glob("/sys/devices/platform/gram-sim-gpio/gpiochip*", 0, NULL, &found))
		fail("the board has no GPIO chip");
	fd = must(open(text("/dev%s", strrchr(found.gl_pathv[0], '/')), O_RDWR), "the GPIO chip");
	must(ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request), "requesting a line");
	close(fd);
	return request.fd;
}

TEST_EACH(setups, line_is_taken)
{
	struct panel panel;
	struct binding binding = open_unbound(&panel, row);

	for (unsigned int line = 0; line < 32; line++) {
		int fd;

		if (!(row->lines >> line & 1))
			continue;
		fd = take_line(line);
		klog_mark();
		EXPECT_EQ(-EBUSY, binding_probe(&binding));
		close(fd);
		ASSERT_TRUE(klog_has("-gpios: entry") && nothing_is_held())
			note("with line %u taken", line);
	}
	ASSERT_EQ(0, binding_probe(&binding));
	EXPECT_TRUE(works(&panel, row->dts));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(setups, supply_fails)
{
	static const char * const supplies[] = { "vcc", "vci" };
	struct panel panel;
	struct binding binding = open_unbound(&panel, row);

	for (unsigned int i = 0; i < ARRAY_SIZE(supplies); i++) {
		file_write(panel.sim, "fail", "%s 0 -1", supplies[i]);
		EXPECT_EQ(-EIO, binding_probe(&binding));
		file_write(panel.sim, "fail", "%s 0 0", supplies[i]);
		ASSERT_TRUE(nothing_is_held());
	}
	ASSERT_EQ(0, binding_probe(&binding));
	EXPECT_TRUE(works(&panel, row->dts));
	EXPECT_TRUE(panel_close(&panel));
}

/* From any operation on; a parallel bus has hundreds, of which the later are sampled. */
TEST_EACH(setups, bus_dies)
{
	struct panel panel;
	struct binding binding = open_unbound(&panel, row);
	/* A strobe that the dead bus left active ends as the next probe requests its lines. */
	const char *stuck = wiring_of(row->board)->bus_bits > 1 ? "addr-hold data-hold" : "";
	unsigned int skip;

	for (skip = 0;; skip += 1 + skip / 8) {
		int ret;

		file_write(panel.sim, "fail", "bus %u -1", skip);
		ret = binding_probe(&binding);
		sim_write(&panel, "fail", "bus 0 0");
		if (!ret)
			break;
		ASSERT_EQ(-EIO, ret);
		ASSERT_TRUE(nothing_is_held() && sim_broke_only(&panel, stuck))
			note("after %u operations", skip);
	}
	EXPECT_GT(skip, 3);
	EXPECT_TRUE(sim_broke_only(&panel, stuck));
	EXPECT_TRUE(works(&panel, row->dts));
	EXPECT_TRUE(panel_close(&panel));
}

#define DISABLED(label)		"&" label " { status = \"disabled\"; };"
/* Move a line to the second GPIO chip, which starts out disabled. */
#define MOVED(name, pin, flag)	"&panel { " name "-gpios = <&gpio1 0 " #flag ">; };" \
				"&chip { sim," pin " = <&gpio1 0>; };"
#define MOVED_DATA		"&panel { data-gpios = <&gpio 0 0>, <&gpio 1 0>, <&gpio1 2 0>," \
				"<&gpio 3 0>; }; &chip { sim,data-pins = <&gpio 0>, <&gpio 1>," \
				"<&gpio1 2>, <&gpio 3>; };"

static const struct latecomer {
	const char *board, *label, *dts;
} latecomers[] = {
	{ "nju6680-spi4", "vcc", DISABLED("vcc") },
	{ "nju6680-spi4", "vci", DISABLED("vci") },
	{ "nju6680-spi4", "backlight", DISABLED("backlight") },
	{ "nju6680-spi4", "gpio1", MOVED("rs", "rs-pin", 0) },
	{ "nju6680-spi4", "gpio1", MOVED("reset", "reset-pin", 1) },
	{ "hd66741-i80-4", "vci", DISABLED("vci") },
	{ "hd66741-i80-4", "backlight", DISABLED("backlight") },
	{ "hd66741-i80-4", "gpio1", MOVED("cs", "cs-pins", 1) },
	{ "hd66741-i80-4", "gpio1", MOVED("wr", "wr-pin", 1) },
	{ "hd66741-i80-4", "gpio1", MOVED("rd", "rd-pin", 1) },
	{ "hd66741-i80-4", "gpio1", MOVED("rs", "rs-pin", 0) },
	{ "hd66741-i80-4", "gpio1", MOVED_DATA },
	{ "hd66741-m68-4", "gpio1", MOVED("e", "e-pin", 0) },
	{ "hd66741-m68-4", "gpio1", MOVED("rw", "rw-pin", 0) },
	{ "hd66741-m68-4", "gpio1", OWN_BACKLIGHT MOVED("reset", "reset-pin", 1) },
	{ "hd66741-spi", "vcc", OWN_BACKLIGHT DISABLED("vcc") },
	{ "hd66741-spi", "gpio1", OWN_BACKLIGHT MOVED("reset", "reset-pin", 1) },
};

TEST_EACH(latecomers, probe_defers)
{
	struct panel panel;

	board_apply(row->board, board_tiny(row->board, row->dts));
	sleep_ms(100);
	EXPECT_TRUE(nothing_is_held());
	EXPECT_STREQ("", klog_read(3));

	board_amend(text("&%s { status = \"okay\"; };", row->label));
	EXPECT_TRUE(works(&panel, row->dts));
	EXPECT_TRUE(panel_close(&panel));
}

/* Under a foreign vendor only the SPI id matches. Of this family, only the D has 72 Hz. */
TEST(spi_id_alone_finds_its_own_chip)
{
	struct panel panel;

	PANEL_OPEN(&panel, "ili9325-spi",
		   board_tiny("ili9325-spi", "&panel { compatible = \"acme,ili9325d-panel\"; };"
					     "&chip { sim,variant = \"ili9325d\"; };"));
	EXPECT_TRUE(works(&panel, NULL));
	EXPECT_EQ(72, panel.mode.vrefresh);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_NO_LEAKS()

TEST_HARNESS_MAIN
