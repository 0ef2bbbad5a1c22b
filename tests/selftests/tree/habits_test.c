// SPDX-License-Identifier: GPL-2.0
/*
 * Device trees as people write them, with other drivers' habits. Each either
 * works or has its cause in the log.
 */

#include "lib/harness.h"

static bool has_property(const struct panel *panel, const char *name)
{
	return file_exists(text("%s/of_node", panel->sysfs), name);
}

/* Whether the warnings are these and no others */
static bool warns(const char *const *lines, unsigned int count)
{
	char *log = klog_read(4);
	bool good = count_matches(log, "\n") == count;

	for (unsigned int i = 0; i < count; i++) {
		if (count_matches(log, text(": %s\n", lines[i])) != 1) {
			note("not logged once: %s", lines[i]);
			good = false;
		}
	}
	if (!good)
		note("the log:\n%s", log);
	return good;
}

static bool lights(struct panel *panel)
{
	struct fb fb;

	kms_start(panel, &fb);
	return glass_shows(panel, &fb.canvas);
}

#define NO_USE	"ignored; this chip and wiring have no use for it"

TEST_EACH(controllers, unread_names_are_logged)
{
	const bool spi = wiring_of(row->board)->bus_bits == 1;
	const char *vendor = row->vendor;
	const char *const lines[] = {
		"rotate: " NO_USE,
		"negative-glass: " NO_USE,
		"acme,reverse-commons: " NO_USE,
		text("%s,reverse-segmnets: " NO_USE, vendor),
		"node panel-timings: " NO_USE,
		"panel-timing/hback-proch: " NO_USE,
		spi ? "spi-cplo: " NO_USE : "spi-cs-setup-delay-ns: " NO_USE,
	};
	const char *dts =
		text("&panel { rotate = <90>; negative-glass; acme,reverse-commons;\n"
		     "%s,reverse-segmnets;\n"
		     "%s status = \"okay\"; pinctrl-names = \"sleep\"; bootph-all;\n"
		     "spi-cs-setup-delay-ns = <100>;\n"
		     "panel-timings { }; old { status = \"disabled\"; };\n"
		     "panel-timing { hback-proch = <1>; hsync-len = <0>; }; };", vendor,
		     spi ? "spi-cplo; gram-sim,host-setting;" : "");
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, dts));
	EXPECT_TRUE(warns(lines, ARRAY_SIZE(lines)));
	EXPECT_TRUE(lights(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(another_chips_property_is_logged_once_despite_a_deferral)
{
	static const char * const lines[] = { "hit,gate-start: " NO_USE };
	struct panel panel;

	board_apply("hd66741-spi", "&panel { hit,gate-start = <1>; };\n"
				   "&backlight { status = \"disabled\"; };");
	board_amend("&backlight { status = \"okay\"; };");
	panel_attach(&panel, "", 0);
	EXPECT_TRUE(warns(lines, 1));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct harm {
	const char *board, *name;
} harms[] = {
	{ "nju6680-spi4", "a0-gpios" },
	{ "nju6680-spi4", "cd-gpios" },
	{ "nju6680-spi4", "njr,rs-gpios" },
	{ "nju6680-spi4", "dc_gpios" },
	{ "hd66768-spi4", "dcx-gpios" },
	{ "nju6680-spi4", "hit,external-lcd-power" },
	{ "nju6680-i80-8", "njr,external-lcd-pwoer" },
	{ "hd66768-spi3", "external-lcd-power" },
	{ "hd66741-spi", "hit,external-power" },
};

TEST_EACH(harms, harm_is_refused)
{
	const bool rs = strstr(row->name, "gpios");

	board_apply(row->board, text("&panel { %s %s%s; };",
				     rs ? "/delete-property/ rs-gpios;" : "",
				     row->name, rs ? " = <&gpio 16 0>" : ""));
	EXPECT_FALSE(panel_present(""));
	EXPECT_TRUE(klog_has(text("%s: not allowed, as the chip", row->name)));
	EXPECT_TRUE(klog_has(rs ? "; use rs-gpios\n" :
				  text("; use %s,external-lcd-power\n", board_vendor(row->board))));
	EXPECT_EQ(0, count_matches(file_read(SIM_ROOT, "0/trace", NULL), " vcc 1"));
	board_remove();
}

/* The helper reads these names, so one chip with each kind of wiring shows it. */
static bool is_sample(const struct wiring *wiring)
{
	return strstr(wiring->board, "hd66768") || strstr(wiring->board, "m68-4");
}

TEST_EACH_IF(wirings, mipi_dbi_names_work, is_sample(row))
{
	const bool rs = row->bus_bits > 1 || strstr(row->board, "spi4");
	const char *dts = text("&panel { /delete-property/ rs-gpios; %s write-only;\n"
			       "/delete-property/ vcc-supply; io-supply = <&vcc>;\n"
			       "/delete-property/ vci-supply; power-supply = <&vci>; };",
			       rs ? "dc-gpios = <&gpio 16 0>;" : "");
	/* A serial read is a start byte and zeros, after which the chip's bytes stand. */
	const char *read = row->bus_bits > 1 ? " read " : "00/";
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, dts));
	EXPECT_TRUE(lights(&panel));
	EXPECT_TRUE(warns(NULL, 0));
	EXPECT_EQ(0, count_matches(sim_read(&panel, "trace"), read));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(power_supply_alone_feeds_the_logic)
{
	struct panel panel;

	PANEL_OPEN(&panel, "nju6680-spi4",
		   "&panel { /delete-property/ vcc-supply; /delete-property/ vci-supply;\n"
		   "power-supply = <&vcc>; }; &chip { /delete-property/ sim,vci; };");
	EXPECT_EQ(0, sim_state_number(&panel, "vcc"));
	EXPECT_TRUE(lights(&panel));
	EXPECT_TRUE(warns(NULL, 0));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct pin {
	const char *name;
	unsigned int line;
	bool low;
} pins[] = {
	{ "reset", 20, true }, { "rs", 16 }, { "cs", 19, true }, { "wr", 17, true },
	{ "rd", 18, true }, { "e", 17 }, { "rw", 18 },
};

/* All at once: with any of them wrong the chip is of no use, so only the log counts. */
TEST_EACH_IF(wirings, opposite_flags_are_logged, is_sample(row))
{
	const char *lines[ARRAY_SIZE(pins)], *dts = "write-only;";
	unsigned int count = 0;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, NULL);
	EXPECT_TRUE(warns(NULL, 0));
	for (const struct pin *pin = pins; pin < pins + ARRAY_SIZE(pins); pin++) {
		static const char * const flags[] = { "HIGH (0)", "LOW (1)" };

		if (!has_property(&panel, text("%s-gpios", pin->name)))
			continue;
		dts = text("%s %s-gpios = <&gpio %u %u>;", dts, pin->name, pin->line, !pin->low);
		lines[count++] = text("%s-gpios: the flag is GPIO_ACTIVE_%s; use GPIO_ACTIVE_%s %s",
				      pin->name, flags[!pin->low], flags[pin->low],
				      "unless the board inverts the line");
	}
	EXPECT_TRUE(panel_close(&panel));

	board_apply(row->board, text("&panel { %s };", dts));
	EXPECT_TRUE(panel_present(""));
	EXPECT_TRUE(warns(lines, count));
	board_remove();
}

TEST_HARNESS_MAIN
