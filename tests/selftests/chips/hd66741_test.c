// SPDX-License-Identifier: GPL-2.0
/* The HD66741's properties, limits and ports. The figures are worked out from its datasheet. */

#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "lib/harness.h"
#include "lib/setting.h"

#define BOARD		"hd66741-spi"
#define SMALL		GLASS(24, 16, 0, 0)
#define EXTERNAL	ON_PANEL("hit,external-lcd-power;")
#define VLCD(uv)	ON_CHIP("sim,vlcd-microvolt = <" #uv ">;")
#define PORTS		ON_PANEL("gpio-controller; #gpio-cells = <2>;")

static const struct setting settings[] = {
	{ "", "duty=1/80 bias=1/10 boost=5 contrast=19 max_contrast=62 vrefresh=67" },
	{ SMALL ON_PANEL("hit,serial-id = <1>;") ON_CHIP("sim,id = <1>;"),
	  "waveform=B boost_divider=64" },

	/* Duty and bias follow the glass (tables 17 and 21). */
	{ GLASS(9, 3, 119, 0), "duty=1/8 bias=1/4 boost=3 vrefresh=84" },
	{ GLASS(37, 21, 5, 9), "duty=1/32 bias=1/6 cn=0" },
	{ GLASS(16, 72, 0, 0), "duty=1/72 bias=1/9.5 vrefresh=75" },
	{ TIMING(128, 32, 0, 16) ON_CHIP("sim,commons = <16 32>;"), "duty=1/32 cn=1" },
	{ GLASS(16, 55, 0, 25), "duty=1/64 bias=1/9 cn=1" },
	{ TIMING(20, 30, 3, 17) ON_PANEL("hit,reverse-segments; hit,reverse-commons;")
	  ON_CHIP("sim,segments = <105 20>; sim,commons = <33 30>;")
	  ON_CHIP("sim,segments-reversed; sim,commons-reversed;"), "sgs=1 cms=1 cn=1" },
	{ SMALL UNKNOWN_CLOCK, "vrefresh=49 frame_hz=49" },

	{ SMALL ON_PANEL("hit,bias = \"1/8\"; hit,boost = <5>; hit,boost-divider = <32>;")
	  ON_PANEL("hit,contrast = <21>;"),
	  "bias=1/8 boost=5 vlcd_mv=15000 boost_divider=32 contrast=21 max_contrast=62" },
	{ SMALL ON_PANEL("hit,inversion-lines = <32>;"), "waveform=C n_line=32 eor=0" },
	{ SMALL ON_PANEL("hit,inversion-lines = <27>; hit,inversion-eor;"), "n_line=27 eor=1" },
	{ SMALL ON_PANEL("hit,inversion-lines = <1>; hit,inversion-eor;"),
	  "waveform=C n_line=1 eor=1" },
	/* As in shipped phones */
	{ GLASS(8, 80, 0, 0) ON_PANEL("hit,inversion-lines = <29>;"), "n_line=29 eor=0",
	  "29 at 1/80 duty gives a line the same polarity in 15 of 29 frames" },
	{ GLASS(8, 80, 0, 0) ON_PANEL("hit,inversion-lines = <30>;"), "n_line=30 eor=0",
	  "in 2 of 3 frames, which leaves some DC; add hit,inversion-eor" },
	{ GLASS(8, 80, 0, 0) ON_PANEL("hit,inversion-lines = <30>; hit,inversion-eor;"),
	  "n_line=30 eor=1 dc_mv=0", NO_WARNING },
	{ EXTERNAL VLCD(12000000) ON_PANEL("hit,vlcd-microvolt = <12000000>;"),
	  "bias=1/10 vlcd_mv=12000 max_contrast=62" },
	{ EXTERNAL VLCD(15000000), "bias=1/6 max_contrast=61" },
	{ SMALL EXTERNAL VLCD(9000000) ON_PANEL("hit,external-bleeder;") ON_CHIP("sim,opoff;"),
	  "max_contrast=none" },

	/* The defaults, over the supply's range */
	{ SUPPLIES(1800000), "boost=5 bias=1/6 max_contrast=62" },
	{ SUPPLIES(1800000) ON_PANEL("hit,boost = <3>;"), "bias=1/7 contrast=50 max_contrast=61" },
	{ SUPPLIES(3300000), "boost=4 bias=1/10 contrast=48" },
	{ SUPPLIES(5000000), "boost=3 vlcd_mv=15000" },
	{ SUPPLY(vcc, 5500000), "boost=5" },
	{ GLASS(8, 8, 0, 0) SUPPLY(vcc, 5500000) SUPPLY(vci, 1800000), "bias=1/4 boost=4" },
	{ SUPPLIES(5000000) UNKNOWN_SUPPLIES, "boost=3 bias=1/7 contrast=50" },
};

static const struct setting refusals[] = {
	{ SUPPLIES(3300000) ON_PANEL("hit,boost = <5>;"),
	  "hit,boost: 5 x 3300 mV is 16500 mV; 4500 to 15000 mV" },
	{ SUPPLIES(5500000), "hit,boost: 3 x 5500 mV is 16500 mV" },
	{ SUPPLY(vci, 1200000) ON_PANEL("hit,boost = <3>;"), "hit,boost: 3 x 1200 mV is 3600 mV" },
	{ SUPPLY(vcc, 5500000) SUPPLY(vci, 1800000) ON_PANEL("hit,boost = <3>;"),
	  "hit,boost: 3 x 1800 mV is 5400 mV; 5500 to 15000 mV" },
	{ SUPPLY(vci, 4100000), "vci-supply: 4100 mV; at most Vcc + 1 V, 4000 mV" },
	{ SUPPLIES(1800000) ON_PANEL("hit,boost = <3>; hit,bias = \"1/10\";"),
	  "hit,bias: 1/10 from a VLCD of 5400 mV makes V4 1058 mV" },
	{ ON_PANEL("hit,contrast = <63>;"),
	  "hit,contrast: 63 puts V1 within 100 mV of VLCD at 1/10 bias and a VLCD of 12000 mV" },
	{ ON_PANEL("hit,boost = <3>; hit,contrast = <6>;"),
	  "6 puts V4 below 1400 mV at 1/10 bias and a VLCD of 9000 mV; 7 to 61" },
	{ ON_PANEL("hit,inversion-lines = <10>;"), "10 at 1/80 duty puts DC on the glass" },
	{ ON_PANEL("hit,inversion-lines = <16>; hit,inversion-eor;"),
	  "16 at 1/80 duty puts DC on the glass; remove hit,inversion-eor" },

	{ ON_PANEL("clock-frequency = <49999>;"), "clock-frequency" },
	{ ON_PANEL("hit,bias = \"1/11\";"), "hit,bias" },
	{ ON_PANEL("hit,boost = <6>;"), "hit,boost" },
	{ ON_PANEL("hit,boost-divider = <16>;"), "hit,boost-divider" },
	{ ON_PANEL("hit,contrast = <1 2>;"), "hit,contrast" },
	{ ON_PANEL("hit,inversion-lines = <33>;"), "hit,inversion-lines" },
	{ EXTERNAL ON_PANEL("hit,vlcd-microvolt = <15100000>;"), "hit,vlcd-microvolt" },
	{ ON_PANEL("hit,double-height-lines;"), "hit,double-height-lines" },
	{ ON_PANEL("hit,double-height-lines = <0>;"), "hit,double-height-lines" },
	{ ON_PANEL("hit,double-height-lines = <1 1 1 1 1 1 1 1 1 1 1>;"), "double-height-lines" },
	{ ON_PANEL("hit,double-height-lines = <1 10>;"), "line 10 is below the glass; 1 to 9" },

	{ ON_PANEL("hit,inversion-eor;"), "hit,inversion-eor: only allowed" },
	{ ON_PANEL("hit,vlcd-microvolt = <9000000>;"), "hit,vlcd-microvolt: only allowed" },
	{ EXTERNAL ON_PANEL("hit,boost = <3>;"), "hit,boost: not allowed" },
	{ ON_PANEL("hit,external-bleeder; hit,contrast = <3>;"), "hit,contrast: not allowed" },
	{ EXTERNAL ON_PANEL("hit,boost-divider = <32>;"), "hit,boost-divider: not allowed" },
	{ ON_PANEL("hit,external-bleeder; hit,bias = \"1/9\";"), "hit,bias: not allowed" },
};

TEST_SETTINGS(settings_reach_the_chip, setting_works, BOARD, settings)
TEST_SETTINGS(bad_settings_are_refused, setting_is_refused, BOARD, refusals)

TEST(defaults_hold_at_the_lowest_unknown_supply)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, SUPPLIES(1800000) UNKNOWN_SUPPLIES);
	kms_start(&panel, &fb);
	sleep_ms(50);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(double_height)
{
	static const struct {
		const char *dts;
		unsigned int height;
		unsigned int doubled[2][2];	/* rows of the mode: first and count */
	} cases[] = {
		{ ON_PANEL("hit,double-height-lines = <2 8>;"), 64, { { 8, 8 }, { 56, 8 } } },
		{ ON_PANEL("hit,double-height-lines = <1 2 3 4 5>;"), 40, { { 0, 40 } } },
		{ ON_PANEL("hit,double-height-lines = <6 7>;"), 64, { { 40, 16 } } },
		{ ON_PANEL("hit,double-height-lines = <9>;"), 72, { { 64, 8 } } },
		{ GLASS(30, 28, 2, 20) ON_PANEL("hit,double-height-lines = <1>;"),
		  22, { { 0, 6 } } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		unsigned int row = 0;
		struct panel panel;
		struct canvas tall;
		struct fb fb;

		PANEL_OPEN(&panel, BOARD, cases[i].dts);
		kms_start(&panel, &fb);
		ASSERT_EQ(cases[i].height, panel.height);
		canvas_noise(&fb.canvas, i);
		ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));

		tall = canvas_new(panel.width,
				  panel.height + cases[i].doubled[0][1] + cases[i].doubled[1][1]);
		for (unsigned int y = 0; y < panel.height; y++) {
			bool twice = y - cases[i].doubled[0][0] < cases[i].doubled[0][1] ||
				     y - cases[i].doubled[1][0] < cases[i].doubled[1][1];

			for (unsigned int n = 0; n <= twice; n++, row++)
				for (unsigned int x = 0; x < panel.width; x++)
					canvas_put(&tall, x, row, canvas_get(&fb.canvas, x, y));
		}
		EXPECT_TRUE(glass_shows(&panel, &tall));
		EXPECT_TRUE(panel_close(&panel));
	}
}

TEST(short_glass_scrolls)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, GLASS(64, 45, 7, 20));
	kms_start(&panel, &fb);
	/* SN and SL in both banks, and two lines of 64 columns with addresses and start bytes */
	EXPECT_TRUE(setting_scrolls(&panel, &fb, 6 + 2 * (4 + 64)));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(addresses_are_not_repeated)
{
	static const struct step steps[] = {
		/* Both halves, neither, the lower, the upper */
		{ 10, 0, 1, 1, 3 }, { 11, 0, 1, 1, 1 }, { 20, 0, 1, 1, 2 }, { 85, 0, 1, 1, 2 },
		/* After the last byte of the RAM, neither half is known. */
		{ 127, 79, 1, 1, 3 }, { 64, 0, 1, 1, 3 }, { }
	};

	MAY_SKIP();
	EXPECT_TRUE(setting_addresses("hd66741-i80-8", NULL, steps));
}

/* From 31 to 32 all three fields change, and only one order keeps between 20 and 61. */
TEST(cut_contrast_keeps_the_voltages_in_range)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD,
		   GLASS(8, 80, 0, 0) SUPPLIES(2850000) ON_PANEL("hit,boost = <3>;"));
	kms_start(&panel, &fb);
	EXPECT_TRUE(setting_survives_cuts(&panel, &fb, 31, 32));
	EXPECT_TRUE(setting_survives_cuts(&panel, &fb, 32, 31));
	EXPECT_TRUE(panel_close(&panel));
}

/* On this bus an instruction outlasts a frame, so each value on the way drives the glass. */
TEST(values_on_the_way_are_allowed)
{
	struct panel panel;
	uint32_t seed = 1;
	struct fb fb;

	PANEL_OPEN(&panel, "hd66741-i80-8",
		   GLASS(64, 80, 0, 0) SUPPLIES(2850000) ON_PANEL("hit,boost = <3>;")
		   "&gpio { sim,latency-ns = <10000000>; };");
	kms_start(&panel, &fb);
	/* Between 31 and 39, no order of the three fields keeps in range without a detour. */
	for (unsigned int contrast = 20; contrast <= 61; contrast++) {
		file_write(panel.sysfs, "contrast", "31");
		file_write(panel.sysfs, "contrast", "%u", contrast);
		file_write(panel.sysfs, "contrast", "%u", random_in(&seed, 20, 61));
	}
	EXPECT_TRUE(sim_clean(&panel));
	EXPECT_TRUE(setting_scrolls(&panel, &fb, 6 + 2 * (2 + 64)));
	EXPECT_TRUE(panel_close(&panel));
}

static bool try_area(const struct panel *panel, const char *area)
{
	return !file_try_write(panel->sysfs, "active_area", area, strlen(area));
}

static long long drive_mv(const struct panel *panel)
{
	return (sim_state_number(panel, "rms_dark_mv") +
		sim_state_number(panel, "rms_light_mv")) / 2;
}

/* Whether the glass shows rows @y to @y + @height of @fb, and no dark dot elsewhere */
static bool strip_shows(const struct panel *panel, const struct fb *fb, unsigned int y,
			unsigned int height)
{
	struct canvas strip = canvas_new(panel->width, panel->height);

	canvas_fill(&strip, WHITE);
	for (unsigned int row = y; row < y + height; row++)
		for (unsigned int x = 0; x < panel->width; x++)
			canvas_put(&strip, x, row, canvas_get(&fb->canvas, x, row));
	return glass_shows(panel, &strip);
}

static const struct strip {
	const char *dts;
	unsigned int asked[2], driven[2];	/* first row and count */
	const char *facts;
} strips[] = {
	/* Table 26 */
	{ LINES(80), { 16, 32 }, { 16, 32 }, "duty=1/32 bias=1/6 boost=3 cn=1" },
	{ LINES(80), { 15, 2 }, { 0, 24 }, "duty=1/24 bias=1/6 boost=3 cn=0" },
	{ LINES(80), { 79, 1 }, { 16, 64 }, "duty=1/64 bias=1/9 cn=1" },
	{ LINES(80), { 0, 65 }, { 0, 72 }, "duty=1/72 bias=1/9.5 cn=0" },
	/* At a lower duty, even 3x boost would be too much for the least contrast. */
	{ LINES(80), { 0, 1 }, { 0, 16 }, "duty=1/16 bias=1/5 boost=3" },
	{ LINES(80) SUPPLIES(3300000), { 16, 1 }, { 16, 32 }, "duty=1/32 boost=3" },
	{ LINES(80) SUPPLIES(1800000), { 0, 64 }, { 0, 64 }, "duty=1/64 bias=1/6" },
	{ GLASS(8, 61, 3, 5), { 11, 30 }, { 11, 32 }, "duty=1/32 cn=1" },
	{ GLASS(8, 60, 0, 20), { 0, 20 }, { 0, 20 }, "duty=1/24 cn=1" },
	{ LINES(80) ON_PANEL("hit,reverse-commons;") ON_CHIP("sim,commons-reversed;"),
	  { 20, 20 }, { 16, 24 }, "duty=1/24 cms=1 cn=1" },
	/* Each of these counts would leave DC at 1/32 duty with the EOR of the whole glass. */
	{ LINES(80) ON_PANEL("hit,inversion-lines = <16>;"),
	  { 0, 32 }, { 0, 32 }, "eor=1 dc_mv=0" },
	{ LINES(80) ON_PANEL("hit,inversion-lines = <32>; hit,inversion-eor;"),
	  { 0, 32 }, { 0, 32 }, "eor=0 dc_mv=0" },
};

static bool try_contrast(const struct panel *panel, unsigned int contrast)
{
	char *value = text("%u", contrast);

	return !file_try_write(panel->sysfs, "contrast", value, strlen(value));
}

static bool strip_works(const char *board, const struct strip *strip)
{
	long long full_mv[64] = { }, contrast;
	struct panel panel;
	struct fb fb;
	char *area;
	bool ok;

	panel_open(&panel, board, strip->dts);
	kms_start(&panel, &fb);
	contrast = file_number(panel.sysfs, "contrast");
	for (unsigned int i = 0; i < ARRAY_SIZE(full_mv); i++)
		if (try_contrast(&panel, i))
			full_mv[i] = drive_mv(&panel);
	try_contrast(&panel, contrast);

	ok = try_area(&panel, text("1 %u 2 %u", strip->asked[0], strip->asked[1]));
	area = file_read(panel.sysfs, "active_area", NULL);
	ok &= !strcmp(area, text("0 %u 8 %u\n", strip->driven[0], strip->driven[1]));
	ok &= setting_facts(&panel, strip->facts);
	ok &= strip_shows(&panel, &fb, strip->driven[0], strip->driven[1]);
	for (unsigned int i = 0; i < ARRAY_SIZE(full_mv); i++) {
		if (!full_mv[i])
			continue;
		ok &= try_contrast(&panel, i);
		sleep_ms(50);
		if (llabs(drive_mv(&panel) - full_mv[i]) * 100 > 3 * full_mv[i]) {
			note("contrast %u: %lld mV, from %lld", i, drive_mv(&panel), full_mv[i]);
			ok = false;
		}
	}

	ok &= try_contrast(&panel, contrast) && try_area(&panel, "all") &&
	      drive_mv(&panel) == full_mv[contrast] && glass_shows(&panel, &fb.canvas);
	ok &= panel_close(&panel);
	if (!ok)
		note("that was %s with %s", area, strip->dts);
	return ok;
}

TEST_SETTINGS(strips_keep_the_drive, strip_works, BOARD, strips)

TEST(strip_of_doubled_lines)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, LINES(80) ON_PANEL("hit,double-height-lines = <1 3>;"));
	kms_start(&panel, &fb);
	EXPECT_TRUE(try_area(&panel, "0 16 8 2"));
	EXPECT_STREQ("0 0 8 20\n", file_read(panel.sysfs, "active_area", NULL));
	EXPECT_TRUE(setting_facts(&panel, "duty=1/32 cn=0"));
	EXPECT_TRUE(panel_close(&panel));
}

static bool strip_is_refused(const char *board, const struct setting *setting)
{
	struct panel panel;
	struct fb fb;
	bool ok;

	panel_open(&panel, board, setting->dts);
	kms_start(&panel, &fb);
	ok = !try_area(&panel, "0 16 8 32") && klog_has(setting->outcome) &&
	     setting_facts(&panel, "duty=1/80") && glass_shows(&panel, &fb.canvas);
	return panel_close(&panel) && ok;
}

static const struct setting fixed_drives[] = {
	{ LINES(80) EXTERNAL VLCD(12000000) ON_PANEL("hit,vlcd-microvolt = <12000000>;"),
	  "the board supplies VLCD" },
	{ LINES(80) ON_PANEL("hit,external-bleeder;") ON_CHIP("sim,opoff;"),
	  "the board supplies V1-V5" },
	{ LINES(80) UNKNOWN_SUPPLIES, "no regulator reports the voltage of Vci" },
	{ LINES(80) SUPPLIES(5000000), "no lower duty can keep the drive" },
};

TEST_SETTINGS(strips_need_a_lower_voltage, strip_is_refused, BOARD, fixed_drives)

/* In the strip, contrast 40 has 3x boost and a high CT, and 62 has 4x and a lower one. */
static const struct change {
	const char *name, *board, *file, *from, *to, *facts;
	unsigned int y, height;
} changes[] = {
	{ "more_boost", BOARD, "contrast", "40", "62", "boost=4", 16, 32 },
	{ "less_boost", "hd66741-i80-4", "contrast", "62", "40", "boost=3", 16, 32 },
	{ "to_strip", BOARD, "active_area", "all", "0 16 8 32", "duty=1/32 boost=3", 16, 32 },
	{ "from_strip", BOARD, "active_area", "0 0 8 16", "all", "boost=5", 0, 80 },
};

/* The bus stops at each point in turn, which shows the drive that the glass has there. */
TEST_EACH(changes, cut_does_not_overdrive)
{
	struct panel panel;
	unsigned int cut;
	long long most;
	struct fb fb;

	PANEL_OPEN(&panel, row->board,
		   LINES(80) ON_PANEL("linux,active-area = <0 16 8 32>;")
		   ON_PANEL("linux,refresh-interval-ms = <0>;"));
	kms_start(&panel, &fb);
	file_write(panel.sysfs, row->file, "%s", row->to);
	most = drive_mv(&panel);
	for (cut = 0;; cut++) {
		const uint64_t faults = sim_stat(&panel, "faults");

		file_write(panel.sysfs, row->file, "%s", row->from);
		if (drive_mv(&panel) > most)
			most = drive_mv(&panel);
		file_write(panel.sim, "fail", "bus %u -1 %u", cut / 2, cut % 2 * (1 + cut % 7));
		file_try_write(panel.sysfs, row->file, row->to, strlen(row->to));
		if (sim_state_number(&panel, "driven_lines"))
			EXPECT_LE(drive_mv(&panel), most);
		sim_write(&panel, "fail", "bus 0 0");
		if (sim_stat(&panel, "faults") == faults)
			break;

		sleep_ms(2000);
		ASSERT_TRUE(setting_facts(&panel, row->facts) &&
			    strip_shows(&panel, &fb, row->y, row->height))
			note("at cut %u", cut);
	}
	EXPECT_GT(cut, 2);
	EXPECT_TRUE(panel_close(&panel));
}

/* The RAM outside the strip has never been written, so reading it back would show a loss. */
TEST(strip_heals)
{
	static const char * const faults[] = { "reset", "wipe", "upset 3000" };
	struct panel panel;
	char *look;
	struct fb fb;

	PANEL_OPEN(&panel, "hd66741-i80-8",
		   ON_PANEL("linux,active-area = <0 16 8 32>; linux,refresh-when-still;"));
	kms_start(&panel, &fb);
	look = sim_state(&panel, "look");
	sleep_ms(60000);
	EXPECT_TRUE(setting_facts(&panel, "resets=2") && strip_shows(&panel, &fb, 16, 32));
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		sim_write(&panel, "control", faults[i]);
		sleep_ms(15000);
		sim_write(&panel, "violations", "\n");
		EXPECT_STREQ(look, sim_state(&panel, "look"));
		EXPECT_TRUE(strip_shows(&panel, &fb, 16, 32));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* The scan starts a line above the glass, where rows are bonded too. */
TEST(line_above_a_strip_is_cleared)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD,
		   TIMING(128, 72, 0, 8) ON_PANEL("linux,active-area = <0 0 8 24>;"));
	kms_start(&panel, &fb);
	EXPECT_TRUE(setting_facts(&panel, "duty=1/32 cn=0"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST(oscillator_settles_after_a_failed_transfer)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, SMALL);
	kms_start(&panel, &fb);
	/* The power-off fails, and then the repair, after start byte, standby and oscillator. */
	sim_write(&panel, "fail", "bus 0 2 3");
	ASSERT_EQ(0, kms_dpms(&panel, false));
	sleep_ms(1000);
	EXPECT_EQ(2, sim_stat(&panel, "faults"));
	EXPECT_TRUE(panel_close(&panel));
}

/* Here the attempts follow each other at once, with no worker's pause between them. */
TEST(oscillator_settles_at_removal)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, SMALL);
	kms_start(&panel, &fb);
	sim_write(&panel, "fail", "bus 0 2 3");
	ASSERT_EQ(0, panel_rebind(&panel));
	EXPECT_EQ(2, sim_stat(&panel, "faults"));
	EXPECT_TRUE(panel_close(&panel));
}

static int request_ports(const struct panel *panel)
{
	struct gpio_v2_line_request request = {
		.offsets = { 0, 1, 2 },
		.num_lines = 3,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	glob_t found;
	int fd;

	if (glob(text("%s/gpiochip*", panel->sysfs), 0, NULL, &found))
		fail("the panel has no GPIO chip");
	fd = must(open(text("/dev%s", strrchr(found.gl_pathv[0], '/')), O_RDWR), "the GPIO chip");
	must(ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request), "requesting the ports");
	close(fd);
	return request.fd;
}

static bool ports_are(const struct panel *panel, int fd, unsigned int bits)
{
	struct gpio_v2_line_values values = { .mask = 7 };

	must(ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values), "reading the ports");
	return values.bits == bits &&
	       setting_facts(panel, text("port0=%u port1=%u port2=%u", bits & 1, bits >> 1 & 1,
					 bits >> 2));
}

static bool ports_become(const struct panel *panel, int fd, unsigned int bits)
{
	struct gpio_v2_line_values values = { .bits = bits, .mask = 7 };

	must(ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values), "setting the ports");
	return ports_are(panel, fd, bits);
}

TEST(ports_keep_their_levels)
{
	struct panel panel;
	struct fb fb;
	int fd;

	PANEL_OPEN(&panel, "hd66741-m68-4", SMALL PORTS);
	fd = request_ports(&panel);
	EXPECT_TRUE(ports_become(&panel, fd, 5));
	kms_start(&panel, &fb);
	EXPECT_TRUE(ports_are(&panel, fd, 5));
	EXPECT_TRUE(ports_become(&panel, fd, 6));

	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(setting_facts(&panel, "standby=on"));
	EXPECT_TRUE(ports_are(&panel, fd, 6));
	EXPECT_TRUE(ports_become(&panel, fd, 3));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(ports_are(&panel, fd, 3));
	EXPECT_TRUE(setting_facts(&panel, "resets=1 power_ups=1 waveform=B boost_divider=64"));

	system_suspend();
	EXPECT_TRUE(ports_are(&panel, fd, 3));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	close(fd);
	EXPECT_TRUE(panel_close(&panel));
}

TEST(ports_recover_on_a_blank_panel)
{
	struct panel panel;
	int fd;

	PANEL_OPEN(&panel, BOARD, SMALL PORTS);
	fd = request_ports(&panel);
	sim_write(&panel, "fail", "bus 0 1");
	must(ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &(struct gpio_v2_line_values){ 6, 7 }),
	     "setting the ports");
	EXPECT_EQ(1, sim_stat(&panel, "faults"));
	sleep_ms(1000);
	EXPECT_TRUE(ports_are(&panel, fd, 6));

	system_suspend();
	EXPECT_TRUE(setting_facts(&panel, "vcc=1 power_ups=2 standby=on"));
	EXPECT_TRUE(ports_are(&panel, fd, 6));
	close(fd);
	EXPECT_TRUE(panel_close(&panel));
}

TEST(backlight_on_a_port_survives_rebinding)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, BOARD, SMALL PORTS "&backlight { gpios = <&panel 1 0>; };"
		   "&vcc { regulator-always-on; };"
		   ON_PANEL("/delete-property/ reset-gpios;")
		   ON_CHIP("/delete-property/ sim,reset-pin;"));
	for (unsigned int i = 0; i < 3; i++) {
		EXPECT_TRUE(setting_facts(&panel, "port1=0"));
		kms_start(&panel, &fb);
		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		EXPECT_TRUE(setting_facts(&panel, "port0=0 port1=1 port2=0"));
		ASSERT_EQ(0, kms_dpms(&panel, false));
		EXPECT_TRUE(setting_facts(&panel, "port1=0"));
		ASSERT_EQ(0, kms_dpms(&panel, true));
		EXPECT_TRUE(setting_facts(&panel, "port1=1"));
		system_suspend();
		EXPECT_TRUE(setting_facts(&panel, "port1=1"));

		ASSERT_EQ(0, panel_rebind(&panel));
		panel_attach(&panel, "", 0);
	}
	kms_start(&panel, &fb);
	file_write(panel.sysfs, "driver/unbind", "%s", strrchr(panel.sysfs, '/') + 1);
	EXPECT_TRUE(setting_facts(&panel, "port1=0 standby=on"));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
