// SPDX-License-Identifier: GPL-2.0
/*
 * The HD66108's outputs freeze in standby and in reset, so it may enter them only
 * while the board's LCD supply is off. The model logs any time at which it is not.
 */

#include <stdlib.h>

#include "lib/harness.h"
#include "lib/setting.h"

#define BOARD		"hd66108-i80-8"
#define VCC_STAYS	"&vcc { regulator-always-on; };"
#define VCI_STAYS	"&vci { regulator-always-on; };"
#define UNNAMED		ON_PANEL("/delete-property/ vci-supply;")
#define WARNING		"the LCD supply cannot be switched off"

/* With the glass's own scan, which is not what standby leaves in the registers */
#define SCANS \
	"display=off standby=off reset=0 vcc=1 row_outputs=65-right waveform=B duty=1/32"

static const struct supply {
	const char *name, *dts;
	const char *blank, *unbound;
	bool warns;
} supplies[] = {
	{ "switched", "", "vci=0 vcc=0", "vci=0 vcc=0" },
	{ "switched_alone", VCC_STAYS, "vci=0 standby=on", "vci=0 standby=on" },
	{ "left_on_by_firmware", VCC_STAYS "&vci { regulator-boot-on; };",
	  "vci=0 standby=on", "vci=0 standby=on" },
	{ "always_on", VCC_STAYS VCI_STAYS, SCANS, SCANS, true },
	{ "unnamed", VCC_STAYS VCI_STAYS UNNAMED, SCANS, SCANS, true },
	{ "no_reset", "/include/ \"no-reset.dtsi\"\n", SCANS, SCANS, true },
	/* Vcc is kept for as long as there is a driver to keep it. */
	{ "only_vcc_switched", VCI_STAYS, SCANS, "vcc=0", true },
};

static bool settles_as(const struct panel *panel, const char *facts)
{
	sleep_ms(2000);
	return setting_facts(panel, facts) & sim_clean(panel);
}

static void let_go(const struct panel *panel)
{
	file_write(panel->sysfs, "driver/unbind", "%s", strrchr(panel->sysfs, '/') + 1);
}

TEST_EACH(supplies, every_stop)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, row->dts));
	EXPECT_TRUE(settles_as(&panel, row->blank));
	EXPECT_EQ(row->warns, count_matches(klog_read(4), WARNING));

	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(settles_as(&panel, row->blank));
	system_suspend();
	EXPECT_TRUE(settles_as(&panel, row->blank));

	ASSERT_EQ(0, kms_dpms(&panel, true));
	system_suspend();
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_EQ(row->warns, count_matches(klog_read(4), WARNING));

	let_go(&panel);
	EXPECT_TRUE(settles_as(&panel, row->unbound));
	EXPECT_TRUE(panel_close(&panel));
}

/* A busy flag that sticks fails every attempt, and leaves the reset line working. */
TEST(last_resort_holds_no_reset)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, board_tiny(BOARD, VCC_STAYS VCI_STAYS));
	kms_start(&panel, &fb);
	sim_write(&panel, "stuck_busy", "1");
	canvas_invert(&fb.canvas);
	kms_dirty(&panel, &fb, NULL, 0);
	EXPECT_TRUE(settles_as(&panel, "standby=off"));
	sim_write(&panel, "stuck_busy", "0");
	EXPECT_TRUE(glass_becomes(&panel, &fb.canvas, 3000));

	/* Here each call fails but takes effect, also those for the reset line. */
	sim_write(&panel, "fail", "bus 0 -1 1");
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(settles_as(&panel, "standby=off reset=0"));
	let_go(&panel);
	EXPECT_TRUE(settles_as(&panel, "standby=off reset=0"));
	sim_write(&panel, "fail", "bus 0 0");
	EXPECT_TRUE(panel_close(&panel));
}

static const struct {
	const char *name, *dts;
} failures[] = {
	{ "refused", ON_PANEL("hit,duty = <33>;") },
	{ "deferred", "&backlight { status = \"disabled\"; };" },
	{ "no_second_chip", ON_PANEL("cs-gpios = <&gpio 19 1>, <&gpio 22 1>;") },
};

TEST_EACH(failures, failed_probe_holds_no_reset)
{
	struct panel panel = { .sim = SIM_ROOT "/0" };

	board_apply(BOARD, text("%s%s", VCC_STAYS VCI_STAYS, row->dts));
	EXPECT_TRUE(settles_as(&panel, "standby=off reset=0"));
	board_remove();
}

#define SECOND_HD66108 "/include/ \"second-panel.dtsi\"\n" \
	"&vcc1 { regulator-always-on; };" \
	"&panel1 { compatible = \"hit,hd66108\"; vci-supply = <&vci>;" \
	"panel-timing { hactive = <8>; vactive = <8>; }; };" \
	"&chip1 { compatible = \"gram-sim,hd66108\"; sim,vci = <&vci>;" \
	"sim,columns = <0 7>; sim,lines = <164 157>; };"

TEST(another_user_switches_the_supply_on)
{
	struct panel first, second;
	struct fb fb;

	MAY_SKIP();
	board_apply(BOARD, board_tiny(BOARD, VCC_STAYS SECOND_HD66108));
	panel_attach(&second, "display1", 1);
	first = (struct panel){ .sim = SIM_ROOT "/0" };
	EXPECT_TRUE(settles_as(&first, "vci=0 standby=on"));

	kms_start(&second, &fb);
	EXPECT_TRUE(glass_shows(&second, &fb.canvas));
	EXPECT_TRUE(settles_as(&first, "vci=1 " SCANS));
	EXPECT_EQ(1, count_matches(klog_read(4), WARNING));

	/* Once it is known to be shared, the supply is not trusted to stay off. */
	ASSERT_EQ(0, kms_dpms(&second, false));
	system_suspend();
	EXPECT_TRUE(settles_as(&first, "vci=0 " SCANS));
	EXPECT_TRUE(panel_close(&second));
}

TEST_HARNESS_MAIN
