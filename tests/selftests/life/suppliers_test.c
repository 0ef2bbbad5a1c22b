// SPDX-License-Identifier: GPL-2.0
/*
 * A panel goes before all that it takes from other devices, and comes back after it. The
 * driver core sees to that only during the boot, and here not at all.
 *
 * Kernel arguments: fw_devlink=off
 */

#include "lib/harness.h"
#include "lib/leaks.h"

#define BOARD		"hd66768-spi4"
#define STATUS(label, status)	text("&%s { status = \"%s\"; };", label, status)

static const struct supplier {
	const char *name, *label, *dts;
} suppliers[] = {
	{ "vcc", "vcc", "" },
	{ "vci", "vci", "" },
	{ "backlight", "backlight", "" },
	{ "rs-line", "gpio1", "&panel { rs-gpios = <&gpio1 0 0>; };"
			      "&chip { sim,rs-pin = <&gpio1 0>; };" },
	{ "backlight-line", "gpio1", "&backlight { gpios = <&gpio1 0 0>; };"
				     "&chip { sim,backlight-pin = <&gpio1 0>; };" },
};

/* The overlay brings the supplier after the panel, and so takes it away first. */
static void start(const struct supplier *supplier, struct panel *panel, struct fb *fb)
{
	board_apply(BOARD, board_tiny(BOARD, text("%s%s%s", supplier->dts,
						  STATUS("panel", "disabled"),
						  STATUS(supplier->label, "disabled"))));
	board_amend(text("%s%s", STATUS("panel", "okay"), STATUS(supplier->label, "okay")));
	panel_attach(panel, "", 0);
	kms_start(panel, fb);
}

TEST_EACH(suppliers, overlay_takes_it_away)
{
	struct panel panel;
	struct fb fb;
	char *trace;

	start(row, &panel, &fb);
	sim_write(&panel, "trace", "\n");
	klog_mark();
	file_write(SIM_ROOT, "remove", "last");

	EXPECT_STREQ("", klog_read(3));
	EXPECT_TRUE(nothing_is_held());
	trace = sim_read(&panel, "trace");
	ASSERT_NE(NULL, strstr(trace, " backlight 0"));
	EXPECT_LT(strstr(trace, " backlight 0"), strstr(trace, " serial "));
	EXPECT_TRUE(panel_close(&panel));
}

/* Where the trace has the start of @device's own callback for this @event */
static const char *callback(const char *trace, const char *device, const char *event)
{
	const char *start = text(" %s, parent: ", device), *line = trace;

	while ((line = strstr(line + 1, start)))
		if (memmem(line, strcspn(line, "\n"), event, strlen(event)))
			return line;
	fail("%s has no %s in:\n%s", device, event, trace);
}

static const char *its_end(const char *start, const char *device)
{
	return strstr(start, text(" %s, err=0", device));
}

TEST_EACH(suppliers, it_sleeps_only_while_the_panel_does)
{
	const char *supplier = text("gram-sim-%s", row->label), *display;
	struct panel panel;
	struct fb fb;
	char *trace;

	start(row, &panel, &fb);
	display = strrchr(panel.sysfs, '/') + 1;
	file_write(TRACING, "events/power/device_pm_callback_start/enable", "1");
	file_write(TRACING, "events/power/device_pm_callback_end/enable", "1");
	system_suspend();
	file_write(TRACING, "events/power/enable", "0");
	trace = file_read(TRACING, "trace", NULL);
	fclose(fopen(TRACING "/trace", "w"));

	EXPECT_LT(its_end(callback(trace, display, "driver [suspend]"), display),
		  callback(trace, supplier, "bus [suspend]"));
	EXPECT_LT(its_end(callback(trace, supplier, "bus [resume]"), supplier),
		  callback(trace, display, "driver [resume]"));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
