// SPDX-License-Identifier: GPL-2.0
/* Odd SPI hosts and GPIO chips, and a bus or GPIO chip that others use too */

#include <sys/wait.h>

#include "lib/harness.h"
#include "lib/setting.h"

#define MAX_BUS_WAIT_NS	(5 * NSEC_PER_MSEC)

#define TEST_EACH_FRAMING(name) TEST_EACH_IF(wirings, name, row->framing)

static bool draws(struct panel *panel)
{
	struct fb fb;

	kms_start(panel, &fb);
	return glass_shows(panel, &fb.canvas) &&
	       glass_follows(panel, &fb, 0, 0, panel->width, panel->height) &&
	       glass_follows(panel, &fb, 5, 3, 21, 19);
}

static void check_board(struct __test_metadata *_metadata, const char *board, const char *dts)
{
	struct panel panel;

	PANEL_OPEN(&panel, board, dts);
	EXPECT_TRUE(draws(&panel))
		note("with:\n%s", dts);
	EXPECT_TRUE(panel_close(&panel));
}

/* The host logs a violation for what is too long, and for memory that it cannot map. */
TEST_EACH_FRAMING(size_limits)
{
	static const unsigned int limits[][2] = {
		{ 32, 32 }, { 63, 4096 }, { 64, 100 }, { 4096, 4096 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(limits); i++)
		check_board(_metadata, row->board,
			    text("%s&spi { sim,max-transfer-size = <%u>;\n"
				 "sim,max-message-size = <%u>; };",
				 limits[i][0] < 4096 ? board_small(row->board, row->framing) :
						       board_medium(row->board),
				 limits[i][0], limits[i][1]));
}

TEST_EACH_FRAMING(bytes_only_and_no_miso)
{
	static const char *const hosts[] = {
		"&spi { sim,8-bit-only; sim,no-rx; };",
		"&chip { sim,no-miso; sim,pull-down; }; &panel { spi-cpol; spi-cpha; };",
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(hosts); i++)
		check_board(_metadata, row->board,
			    text("%s%s", board_small(row->board, row->framing), hosts[i]));
}

TEST_EACH_FRAMING(bit_banged)
{
	check_board(_metadata, row->board,
		    text("%s/include/ \"spi-gpio.dtsi\"", board_glass(row->board, 26, 22, 0, 0)));
	EXPECT_EQ(1, count_matches(klog_read(4), "spi-gpio ignores the clock limit"));
}

/* As on Tegra. The SPI core adds no delay there, so the chip's limits test ours. */
TEST_EACH_FRAMING(select_delays_in_clocks)
{
	struct panel panel;

	PANEL_OPEN(&panel, row->board, text("%s&spi { sim,cs-delays-in-clocks; };",
					    board_small(row->board, row->framing)));
	/* The second probe finds the delays that the first one left. */
	ASSERT_EQ(0, panel_rebind(&panel));
	panel_attach(&panel, "", 0);
	EXPECT_TRUE(draws(&panel));
	EXPECT_EQ(0, count_matches(klog_read(4), "spi-gpio"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH_FRAMING(overclock)
{
	const char *flag = text("%s,overclock", row->controller->vendor);
	struct panel panel;
	struct fb fb;
	char *trace;

	PANEL_OPEN(&panel, row->board, text("%s&panel { %s; spi-max-frequency = <40000000>; };",
					    board_small(row->board, row->framing), flag));
	EXPECT_TRUE(klog_has(text("%s: writing at up to 40000000 Hz; the datasheet allows", flag)));
	kms_start(&panel, &fb);

	/* The probe's read, on the one wiring that has any, stays within its own limit. */
	trace = sim_read(&panel, "trace");
	if (!strcmp(row->board, "hd66770-spi"))
		EXPECT_TRUE(strstr(trace, "period=260 rs=0 73 "));
	EXPECT_EQ(0, count_matches(trace, "period=25 rs=0 73 "));
	EXPECT_GT(count_matches(trace, "period=25 "), 0);
	EXPECT_TRUE(strstr(sim_read(&panel, "violations"), "cycle-time"));
	board_remove();
}

static uint64_t touch_value(const char *key)
{
	return strtoull(key_value(file_read(SIM_ROOT, "touch", NULL), key), NULL, 10);
}

/* At 500 kHz, each of these frames takes several times as long as the other device may wait. */
TEST_EACH_FRAMING(shared_with_touch)
{
	static const char *const clocks[] = { "", "&panel { spi-max-frequency = <500000>; };" };

	for (unsigned int i = 0; i < ARRAY_SIZE(clocks); i++) {
		check_board(_metadata, row->board, text("/include/ \"touch.dtsi\"\n%s%s",
							board_medium(row->board), clocks[i]));
		EXPECT_GT(touch_value("polls"), 50);
		EXPECT_GT(touch_value("max_wait_ns"), 0);
		EXPECT_LE(touch_value("max_wait_ns"), MAX_BUS_WAIT_NS);
	}
}

TEST(rs_on_an_expander_on_the_same_bus)
{
	check_board(_metadata, "nju6680-spi4",
		    text("%s/include/ \"touch.dtsi\"\n&gpio { sim,spi-device = <&touch>; };",
			 board_small("nju6680-spi4", NULL)));
}

static const struct pins {
	const char *name, *board;
	bool scattered, expander;
} pins[] = {
	{ "hd66770-m68-8-scattered", "hd66770-m68-8", true },
	{ "hd66768-i80-8-scattered", "hd66768-i80-8", true },
	{ "hd66108-i80-8-scattered", "hd66108-i80-8", true },
	{ "nju6680-i80-8-both", "nju6680-i80-8", true, true },
	{ "nju6680-spi4-expander", "nju6680-spi4", false, true },
	{ "hd66770-i80-16-expander", "hd66770-i80-16", false, true },
	{ "hd66741-m68-4-expander", "hd66741-m68-4", false, true },
	{ "hd66108-i80-8-expander", "hd66108-i80-8", false, true },
};

TEST_EACH(pins, odd_gpios)
{
	check_board(_metadata, row->board,
		    text("%s%s%s", board_glass(row->board, 26, 22, 0, 0),
			 row->scattered ? "/include/ \"scattered.dtsi\"\n" : "",
			 row->expander ? "/include/ \"expander.dtsi\"\n" : ""));
}

/* Where gpiolib sets one line after another, set-up and hold times must hold all the same. */
static const char *const parallel[] = {
	"hd66770-i80-16", "hd66770-m68-8", "nju6680-m68-8", "hd66741-i80-4", "hd66108-i80-8",
	"ili9325-i80-8",
};

TEST_EACH(parallel, a_line_at_a_time)
{
	check_board(_metadata, *row,
		    text("%s/include/ \"pi4-gpio.dtsi\"", board_glass(*row, 26, 22, 0, 0)));
}

/* Both are NJU6680s, so that any state that a driver shares between devices shows. */
static const struct pair {
	const char *name, *board, *first, *second, *dts;
} pairs[] = {
	{
		"one_expander", "nju6680-m68-8", "display", "display1",
		"/include/ \"second-panel.dtsi\"\n/include/ \"expander.dtsi\"\n"
	}, {
		"one_spi_bus", "nju6680-spi4", "display@0", "display@1",
		"&chips { chip1: chip1 { compatible = \"gram-sim,nju6680\"; sim,index = <1>;\n"
		"	sim,bus = \"spi4\"; sim,cs-pins = <&spi 1>;\n"
		"	sim,rs-pin = <&gpio 48>; }; };\n"
		"&spi { panel1: display@1 { compatible = \"njr,nju6680\"; reg = <1>;\n"
		"	spi-max-frequency = <1000000>; spi-cpol; spi-cpha;\n"
		"	rs-gpios = <&gpio 48 0>; }; };\n"
	},
};

TEST_EACH(pairs, two_panels_at_once)
{
	static const char second_glass[] =
		"&panel1 { format = \"mono\"; rotation = <90>;\n"
		"	panel-timing { hactive = <32>; vactive = <48>; }; };\n"
		"&chip1 { sim,segments = <0 32>; sim,commons = <0 48>; };\n";
	struct panel first, second;
	int status;
	pid_t pid;

	board_apply(row->board, text("%s%s%s", board_small(row->board, NULL), row->dts,
				     second_glass));
	panel_attach(&first, row->first, 0);
	panel_attach(&second, row->second, 1);

	pid = must(fork(), "fork");
	if (!pid)
		_exit(!draws(&second));
	EXPECT_TRUE(draws(&first));
	must(waitpid(pid, &status, 0), "waitpid");
	EXPECT_EQ(0, status);
	EXPECT_TRUE(panel_close(&first));
}

TEST(unusable_hosts_are_refused)
{
	static const struct setting refusals[] = {
		{ "&spi { sim,max-transfer-size = <17>; };",
		  "the SPI host takes 17 bytes at a time; 18 are needed" },
		/* With a host that cannot do this, the SPI core refuses it first. */
		{ "/include/ \"spi-gpio.dtsi\"\n" ON_PANEL("spi-lsb-first;"),
		  "spi-lsb-first: not allowed" },
		{ ON_PANEL("njr,overclock; /delete-property/ spi-max-frequency;"),
		  "njr,overclock: needs spi-max-frequency" },
	};

	MAY_SKIP();
	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++)
		EXPECT_TRUE(setting_is_refused("nju6680-spi4", &refusals[i]));
}

TEST_HARNESS_MAIN
