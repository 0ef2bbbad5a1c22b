// SPDX-License-Identifier: GPL-2.0
/*
 * Mistakes in the wiring and in the properties that all chips have. Each fails
 * the probe with one line, and before any supply starts.
 *
 * One overlay has a node for each mistake. They probe in turn and give their
 * lines back, so all of them can name the same ones.
 */

#include "lib/harness.h"

#define MAX_MISTAKES	64
#define FOUR_LINES	"<&gpio 0 0>, <&gpio 1 0>, <&gpio 2 0>, <&gpio 3 0>"
#define SEVEN_LINES	FOUR_LINES ", <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>"
#define FREE_LINE	"cannot be used; name a free line of a GPIO chip"

struct mistakes {
	const struct controller *chip;
	char *dts;
	unsigned int count;
	const char *changes[MAX_MISTAKES], *messages[MAX_MISTAKES];
};

/* @before and @after go around the properties of a good node, which @change then alters. */
static void add(struct mistakes *m, const char *before, const char *after, const char *change,
		const char *message)
{
	if (m->count == MAX_MISTAKES)
		fail("there are over %u mistakes", MAX_MISTAKES);
	m->dts = text("%s&{/} { %s compatible = \"%s\"; reset-gpios = <&gpio 20 1>;\n"
		      "vcc-supply = <&vcc>; backlight = <&backlight>; %s };\n&bad%u { %s };\n",
		      m->dts, before, m->chip->compatible, after, m->count, change);
	m->changes[m->count] = change;
	m->messages[m->count++] = message;
}

static void on_8080(struct mistakes *m, const char *change, const char *message)
{
	add(m, text("bad%u: bad%u {", m->count, m->count),
	    "data-gpios = " SEVEN_LINES ", <&gpio 7 0>; rs-gpios = <&gpio 16 0>;\n"
	    "wr-gpios = <&gpio 17 1>; rd-gpios = <&gpio 18 1>; cs-gpios = <&gpio 19 1>; };",
	    change, message);
}

static void on_spi(struct mistakes *m, const char *change, const char *message)
{
	add(m, text("host%u { compatible = \"gram-sim,spi\"; #address-cells = <1>;\n"
		    "#size-cells = <0>; bad%u: display@0 {", m->count, m->count),
	    "reg = <0>; spi-max-frequency = <1000000>; }; };", change, message);
}

static void add_parallel_wiring(struct mistakes *m)
{
	static const char as_6800[] = "/delete-property/ wr-gpios; e-gpios = <&gpio 17 0>;";
	const struct controller *chip = m->chip;
	const char *width = text("lines are not allowed; use %s", chip->allows.widths);

	on_8080(m, "/delete-property/ wr-gpios;",
		"wr-gpios: missing; use it for 8080, or e-gpios for 6800");
	on_8080(m, "/delete-property/ rs-gpios;",
		"rs-gpios: missing; a parallel bus needs one line");
	on_8080(m, "e-gpios = <&gpio 30 0>;",
		"e-gpios: not allowed with wr-gpios; use 8080 or 6800 lines");
	on_8080(m, "rw-gpios = <&gpio 30 0>;",
		"rw-gpios: not allowed with wr-gpios; use 8080 or 6800 lines");
	on_8080(m, as_6800, "rd-gpios: not allowed with e-gpios; use 8080 or 6800 lines");
	if (!strstr(chip->allows.buses, "6800"))
		on_8080(m, text("%s /delete-property/ rd-gpios;", as_6800),
			text("e-gpios: a 6800 bus is not allowed; use %s", chip->allows.buses));

	on_8080(m, "/delete-property/ data-gpios;", text("data-gpios: 0 %s", width));
	on_8080(m, "data-gpios = " SEVEN_LINES ";", text("data-gpios: 7 %s", width));
	if (strchr(chip->allows.widths, '4'))
		on_8080(m, "data-gpios = " SEVEN_LINES ", " SEVEN_LINES ", <0>, <0>;",
			text("data-gpios: 16 %s", width));
	else
		on_8080(m, "data-gpios = " FOUR_LINES ";", text("data-gpios: 4 %s", width));
	on_8080(m, "cs-gpios = " SEVEN_LINES ";",
		text("cs-gpios: 7 lines are not allowed; use at most %u", chip->allows.selects));
	on_8080(m, "reset-gpios = " FOUR_LINES ";", "reset-gpios: 4 lines are not allowed; use 1");

	on_8080(m, "data-gpios = " SEVEN_LINES ", <0>;", "data-gpios: entry 7 " FREE_LINE);
	on_8080(m, "data-gpios = " SEVEN_LINES ", <&gpio 6 0>;", "data-gpios: entry 7 " FREE_LINE);
	on_8080(m, "rs-gpios = <&gpio 17 0>;", "rs-gpios: entry 0 " FREE_LINE);
	on_8080(m, "reset-gpios = <0>;", "reset-gpios: entry 0 " FREE_LINE);
	on_8080(m, "cs-gpios;", "cs-gpios: entry 0 " FREE_LINE);
}

static void add_serial_wiring(struct mistakes *m)
{
	const struct controller *chip = m->chip;
	const char *id = text("%s,serial-id", chip->vendor);
	bool start_byte = false;

	for (const struct wiring *w = chip->wirings; w->board; w++)
		start_byte |= w->flags & START_BYTE;

	if (!strstr(chip->allows.buses, "4-line")) {
		on_spi(m, "rs-gpios = <&gpio 16 0>;",
		       text("rs-gpios: 4-line SPI is not allowed; use %s", chip->allows.buses));
		on_spi(m, "dc-gpios = <&gpio 16 0>;",
		       text("dc-gpios: 4-line SPI is not allowed; use %s", chip->allows.buses));
	}
	if (!strstr(chip->allows.buses, "3-line")) {
		on_spi(m, "", text("reg: 3-line SPI is not allowed; use %s", chip->allows.buses));
		return;
	}

	on_spi(m, "spi-cpha;", "spi-cpha: SPI mode 1 is not allowed; use mode 0 or 3");
	on_spi(m, "spi-cpol;", "spi-cpol: SPI mode 2 is not allowed; use mode 0 or 3");
	on_spi(m, "wr-gpios = <&gpio 17 1>;",
	       "wr-gpios: not allowed on SPI; use it on a parallel bus");
	on_spi(m, "spi-max-frequency = <100>;",
	       text("spi-max-frequency: 100 is not allowed; use at least %u",
		    chip->allows.min_spi_hz));
	on_spi(m, text("%s = <2>;", id),
	       start_byte ? text("%s: 2 is not allowed; use 0 to 1", id) :
			    text("%s: not allowed; only a start byte has an ID", id));
}

static void add_axis(struct mistakes *m, char axis, unsigned int most)
{
	const char *timing = text("panel-timing { %cactive = <8>;", axis == 'h' ? 'v' : 'h');
	const unsigned int sizes[] = { 0, most + 1, 0x80000000, 0xffffffff };
	/* With a size of 16, the last of these ends at 8 in 32 bits. */
	const unsigned int offsets[] = { most - 15, 0x7fffffff, 0xfffffff8 };

	on_8080(m, text("%s };", timing),
		text("%cactive: missing from panel-timing; use 1 to %u", axis, most));
	on_8080(m, text("%s %cactive = <8 8>; };", timing, axis),
		text("%cactive: 8 bytes are not allowed; use 1 cell of 1 to %u", axis, most));
	for (unsigned int i = 0; i < ARRAY_SIZE(sizes); i++)
		on_8080(m, text("%s %cactive = <%u>; };", timing, axis, sizes[i]),
			text("%cactive: %u is not allowed; use 1 to %u", axis, sizes[i], most));
	for (unsigned int i = 0; i < ARRAY_SIZE(offsets); i++)
		on_8080(m, text("%s %cactive = <16>; %cback-porch = <%u>; };", timing, axis, axis,
				offsets[i]),
			text("%cback-porch: %u is not allowed; use 0 to %u", axis, offsets[i],
			     most - 16));
}

static void add_geometry(struct mistakes *m)
{
	add_axis(m, 'h', m->chip->width);
	add_axis(m, 'v', m->chip->height);
}

static void add_properties(struct mistakes *m)
{
	const struct controller *chip = m->chip;
	const char *vendor = chip->vendor;

	on_8080(m, "format = \"yuv\";",
		text("format: \"yuv\" is not allowed; use %s", chip->allows.formats));
	on_8080(m, text("format = \"%s\";", chip->allows.other_format),
		text("format: \"%s\" is not allowed; use %s", chip->allows.other_format,
		     chip->allows.formats));
	on_8080(m, "format = <16>;",
		text("format: 4 bytes are not allowed; use one string of %s",
		     chip->allows.formats));
	on_8080(m, "rotation = <45>;", "rotation: 45 is not allowed; use 0, 90, 180, 270");
	on_8080(m, "rotation = \"90\";",
		"rotation: 3 bytes are not allowed; use 1 cell of 0, 90, 180, 270");
	on_8080(m, "width-mm = <1001>;", "width-mm: 1001 is not allowed; use 0 to 1000");
	on_8080(m, "height-mm;", "height-mm: 0 bytes are not allowed; use 1 cell of 0 to 1000");
	on_8080(m, text("%s,reverse-commons = <0>;", vendor),
		text("%s,reverse-commons: 4 bytes are not allowed; use a flag without a value",
		     vendor));
	if (!strstr(chip->allows.formats, "r5g6b5"))
		on_8080(m, text("%s,bgr;", vendor),
			text("%s,bgr: not allowed; use it on color glass", vendor));
	on_8080(m, "backlight = <0>;", "backlight: cannot be used; name a backlight device");

	/* Of several mistakes, only the first is reported. */
	on_8080(m, "rotation = <1>; width-mm = <9999>; /delete-property/ rs-gpios;",
		"rotation: 1 is not allowed; use 0, 90, 180, 270");
}

static void add_supplies(struct mistakes *m)
{
	const struct controller *chip = m->chip;
	const unsigned int min_mv = chip->min_uv / 1000, max_mv = chip->max_uv / 1000;
	const unsigned int millivolts[] = { min_mv - 1, max_mv + 1 };

	for (unsigned int i = 0; i < ARRAY_SIZE(millivolts); i++) {
		m->dts = text("%s&{/} { odd%u: odd%u { compatible = \"gram-sim,supply\"; }; };\n%s",
			      m->dts, i, i, board_supply(text("odd%u", i), 1000 * millivolts[i]));
		on_8080(m, text("vcc-supply = <&odd%u>; vci-supply = <&vci>;", i),
			text("vcc-supply: %u mV is not allowed; use %u to %u mV", millivolts[i],
			     min_mv, max_mv));
	}
	on_8080(m, "vcc-supply = <0>;", "vcc-supply: cannot be used; name a regulator");
}

/* The next of the driver's lines in @log, without the device and the error's name */
static char *next_message(char **log, const char *driver)
{
	char *line, *error;

	while ((line = strsep(log, "\n"))) {
		if (strncmp(line, driver, strlen(driver)))
			continue;
		error = strstr(line, ": error -");
		return strstr(error ? error + 1 : line, ": ") + 2;
	}
	return "";
}

TEST_EACH(controllers, each_mistake_is_named)
{
	struct mistakes m = { row, "&panel { status = \"disabled\"; };\n" };
	char *log, *trace;

	add_parallel_wiring(&m);
	add_serial_wiring(&m);
	add_geometry(&m);
	add_properties(&m);
	add_supplies(&m);
	board_apply(controller_8080(row), m.dts);
	EXPECT_FALSE(panel_present(""));

	log = klog_read(4);
	for (unsigned int i = 0; i < m.count; i++) {
		const char *message = next_message(&log, row->name);

		ASSERT_STREQ(m.messages[i], message)
			note("with: %s", m.changes[i]);
		/* The driver core's own line comes next. */
		message = next_message(&log, row->name);
		ASSERT_NE(NULL, strstr(message, "failed with error"))
			note("with: %s\nthere is also: %s", m.changes[i], message);
	}

	trace = file_read(SIM_ROOT, "0/trace", NULL);
	EXPECT_EQ(0, count_matches(trace, " vcc 1") + count_matches(trace, " vci 1") +
		     count_matches(trace, " write ") + count_matches(trace, " read "))
		note("%.1000s", trace);
	board_remove();
}

TEST_HARNESS_MAIN
