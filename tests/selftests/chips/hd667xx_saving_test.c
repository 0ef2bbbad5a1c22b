// SPDX-License-Identifier: GPL-2.0
/* Partial display, eight colors and the quick wake on the HD66768, HD66770 and ILI9325 */

#include "lib/harness.h"
#include "lib/heal.h"
#include "lib/setting.h"

#define HD66768		"hd66768-spi3"
#define HD66770		"hd66770-spi"
#define ILI9325		"ili9325-spi"

#define WIDTH		8

static int put(const struct panel *panel, const char *name, const char *value)
{
	return file_try_write(panel->sysfs, name, value, strlen(value));
}

static int put_lines(const struct panel *panel, unsigned int y, unsigned int count)
{
	return put(panel, "active_area", text("1 %u 2 %u", y, count));
}

static void start_with_noise(struct panel *panel, struct fb *fb)
{
	kms_start(panel, fb);
	canvas_noise(&fb->canvas, 1);
	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
}

/* Whether @count lines of @picture from @y are on the glass from row @at, each @scale times */
static bool lines_show(const struct panel *panel, const struct canvas *picture, unsigned int y,
		       unsigned int count, unsigned int at, unsigned int scale)
{
	struct canvas glass = glass_read(panel, "glass"), all = glass_expected(panel, picture);
	bool ok = sim_clean(panel);

	for (unsigned int i = 0; ok && i < count * scale; i++) {
		struct canvas seen = canvas_view(&glass, 0, at + i, WIDTH, 1);
		struct canvas expected = canvas_view(&all, 0, y + i / scale, WIDTH, 1);

		ok = glass_equal(panel, &seen, &expected);
	}
	return ok;
}

static bool only_lines_show(const struct panel *panel, const struct canvas *picture,
			    unsigned int y, unsigned int count)
{
	return setting_facts(panel, text("driven_lines=%u", count)) &&
	       lines_show(panel, picture, y, count, y, 1);
}

/* Twice the middle between a dark and a light dot */
static long long drive_at(const struct panel *panel, unsigned int contrast)
{
	file_write(panel->sysfs, "contrast", "%u", contrast);
	sleep_ms(50);
	return sim_state_number(panel, "rms_dark_mv") + sim_state_number(panel, "rms_light_mv");
}

static const struct duty {
	const char *name, *dts;
	unsigned int lines;
	const char *facts;
} duties[] = {
	{ "1", "", 1, "duty=1/8 bias=1/4 BT=3 frame_millihz=82031" },
	{ "16", "", 16, "duty=1/16 bias=1/5 BT=3 frame_millihz=63100" },
	{ "17", "", 17, "duty=1/24 bias=1/6 BT=3 frame_millihz=62500" },
	{ "40", "", 40, "duty=1/40 bias=1/8 BT=1 frame_millihz=65625" },
	{ "64", "", 64, "duty=1/64 bias=1/9 BT=1 frame_millihz=63100" },
	{ "80", "", 80, "duty=1/80 bias=1/10 BT=2" },
	{ "81", "", 81, "duty=1/84 bias=1/11 BT=2 frame_millihz=62500" },
	{ "low_vci", SUPPLY(vci, 2500000), 72, "duty=1/72 bias=1/10" },
	{ "given_bias", ON_PANEL("hit,bias = \"1/7\";"), 48, "duty=1/48 bias=1/7" },
	{ "at_the_limit", ON_PANEL("hit,boost = <6>; hit,regulator-ratio = \"5.0\";"), 56,
	  "duty=1/56 bias=1/9" },
	{ "too_weak", ON_PANEL("hit,regulator-ratio = \"2.7\";"), 8, "duty=1/24" },
	{ "reference", ON_PANEL("hit,reference-microvolt = <1200000>;")
	  ON_CHIP("sim,vreflcd-microvolt = <1200000>;"), 24, "duty=1/24 VRON=0" },
	{ "eor_added", ON_PANEL("hit,inversion-lines = <12>;"), 24, "duty=1/24 NW=11 EOR=1" },
	{ "eor_kept", ON_PANEL("hit,inversion-lines = <7>; hit,inversion-eor;"), 8, "EOR=1" },
	{ "eeprom", ON_PANEL("hit,eeprom-registers = <0 0x30>;") ON_CHIP("sim,eeprom = <0x0300>;"),
	  32, "duty=1/32 bias=1/7" },
};

TEST_EACH(duties, take_the_datasheets_drive)
{
	long long full[9], last = 0;
	unsigned int max;
	struct panel panel;
	struct fb fb;
	char *before;

	PANEL_OPEN(&panel, HD66768, text(LINES(84) "%s", row->dts));
	start_with_noise(&panel, &fb);
	max = file_number(panel.sysfs, "max_contrast");
	for (unsigned int i = 0; i <= 8; i++)
		full[i] = drive_at(&panel, max * i / 8);
	before = heal_settings(&panel);

	ASSERT_EQ(0, put_lines(&panel, 3, row->lines));
	EXPECT_TRUE(setting_facts(&panel, text("dc_mv=0 %s", row->facts)));
	for (unsigned int i = 0; i <= 8; i++) {
		const long long drive = drive_at(&panel, max * i / 8);

		EXPECT_LE(llabs(drive - full[i]), full[i] * 15 / 1000);
		EXPECT_GT(drive, last);
		last = drive;
	}
	EXPECT_TRUE(only_lines_show(&panel, &fb.canvas, 3, row->lines));

	ASSERT_EQ(0, put(&panel, "active_area", "all"));
	EXPECT_STREQ(before, heal_settings(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

static const struct {
	const char *name, *dts, *reason;
} fixed_voltages[] = {
	{ "board", ON_PANEL("hit,external-lcd-power;") ON_CHIP("sim,external-lcd-supply;"),
	  "the board supplies the LCD voltage" },
	{ "eeprom", ON_PANEL("hit,eeprom-registers = <0 0x04>;") ON_CHIP("sim,eeprom = <0x21aa>;"),
	  "the EEPROM sets the LCD voltage" },
};

TEST_EACH(fixed_voltages, refuse_a_lower_duty)
{
	struct panel panel;
	uint64_t bytes;
	struct fb fb;

	PANEL_OPEN(&panel, HD66768, text(LINES(32) "%s", row->dts));
	start_with_noise(&panel, &fb);
	bytes = sim_stat(&panel, "bytes");
	EXPECT_EQ(-EOPNOTSUPP, put_lines(&panel, 0, 8));
	EXPECT_TRUE(klog_has(row->reason));
	EXPECT_EQ(0, put_lines(&panel, 0, 32));
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));
	EXPECT_TRUE(panel_close(&panel));
}

#define OFFSET			GLASS(8, 40, 0, 11)
#define REVERSED(vendor, first)	"&panel { " #vendor ",reverse-commons; };" \
				"&chip { sim,segments = <0 8>; sim,commons-reversed;" \
				"sim,commons = <" #first " 40>; };" TIMING(8, 40, 0, 11)

static const struct glass {
	const char *name, *board, *dts;
} glasses[] = {
	{ "hd66768_offset", HD66768, OFFSET },
	{ "hd66768_reversed", HD66768, REVERSED(hit, 33) },
	{ "hd66770_offset", HD66770, OFFSET },
	{ "hd66770_reversed", HD66770, REVERSED(hit, 125) },
	{ "ili9325_offset", ILI9325, OFFSET },
	{ "ili9325d_offset", "ili9325-spi4", OFFSET },
	{ "ili9325_reversed", ILI9325, REVERSED(ilitek, 269) },
	{ "ili9325_gate_start", ILI9325, TIMING(8, 40, 0, 0) ON_PANEL("ilitek,gate-start = <3>;")
	  ON_CHIP("sim,segments = <0 8>; sim,commons = <24 40>;") },
};

TEST_EACH(glasses, keep_the_pictures_place)
{
	struct panel panel;
	long long dc_mv;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, row->dts);
	start_with_noise(&panel, &fb);
	dc_mv = sim_state_number(&panel, "dc_mv");
	ASSERT_EQ(0, put_lines(&panel, 5, 9));
	EXPECT_STREQ("0 5 8 9\n", file_read(panel.sysfs, "active_area", NULL));
	EXPECT_TRUE(only_lines_show(&panel, &fb.canvas, 5, 9));
	EXPECT_EQ(dc_mv, sim_state_number(&panel, "dc_mv"));
	ASSERT_EQ(0, put_lines(&panel, 39, 1));
	EXPECT_TRUE(only_lines_show(&panel, &fb.canvas, 39, 1));
	EXPECT_TRUE(panel_close(&panel));
}

/* The screens are the rows 4 to 19 and 28 to 43. */
static const struct screens {
	const char *name, *board, *dts;
	unsigned int scale;
} screens[] = {
	{ "hd66770", HD66770, "", 1 },
	{ "hd66768", HD66768, "", 1 },
	{ "hd66768_quadruple", HD66768, "hit,quadruple-height;", 4 },
};

TEST_EACH(screens, are_each_narrowed)
{
	const unsigned int scale = row->scale, each = 16 / scale;
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board,
		   text(GLASS(8, 16, 0, 4) ON_PANEL("hit,second-screen = <28 16>; %s")
			ON_CHIP("sim,commons = <0 48>;"), row->dts));
	start_with_noise(&panel, &fb);

	ASSERT_EQ(0, put_lines(&panel, 1, 2));
	EXPECT_TRUE(setting_facts(&panel, text("SPT=0 driven_lines=%u", 2 * scale)));
	EXPECT_TRUE(lines_show(&panel, &fb.canvas, 1, 2, 4 + scale, scale));

	ASSERT_EQ(0, put_lines(&panel, each - 1, 3));
	EXPECT_TRUE(setting_facts(&panel, text("SPT=1 driven_lines=%u", 3 * scale)));
	EXPECT_TRUE(lines_show(&panel, &fb.canvas, each - 1, 1, 20 - scale, scale));
	EXPECT_TRUE(lines_show(&panel, &fb.canvas, each, 2, 28, scale));

	ASSERT_EQ(0, put_lines(&panel, each + 1, 2));
	EXPECT_TRUE(setting_facts(&panel, text("SPT=0 driven_lines=%u", 2 * scale)));
	EXPECT_TRUE(lines_show(&panel, &fb.canvas, each + 1, 2, 28 + scale, scale));

	ASSERT_EQ(0, put(&panel, "active_area", "all"));
	EXPECT_TRUE(setting_facts(&panel, "SPT=1 driven_lines=32"));
	EXPECT_TRUE(lines_show(&panel, &fb.canvas, each, each, 28, scale));
	EXPECT_TRUE(panel_close(&panel));
}

static struct canvas top_bits(const struct canvas *picture)
{
	struct canvas eight = canvas_new(picture->width, picture->height);

	for (unsigned int y = 0; y < eight.height; y++)
		for (unsigned int x = 0; x < eight.width; x++)
			canvas_put(&eight, x, y,
				   (canvas_get(picture, x, y) >> 7 & 0x010101) * 0xff);
	return eight;
}

static bool colors_show(const struct panel *panel, const struct fb *fb, bool eight)
{
	const struct canvas expected = eight ? top_bits(&fb->canvas) : fb->canvas;

	return setting_facts(panel, eight ? "eight_colors=on" : "eight_colors=off") &&
	       file_number(panel->sysfs, "eight_colors") == eight && glass_shows(panel, &expected);
}

static bool has_eight_colors(const char *board)
{
	return !strncmp(board, "hd66770", 7) || !strncmp(board, "ili9325", 7);
}

TEST_EACH_IF(wirings, eight_colors_switch_both_ways, has_eight_colors(row->board))
{
	for (int first = 0; first < 2; first++) {
		struct panel panel;
		struct fb fb;

		PANEL_OPEN(&panel, row->board,
			   text(LINES(8) "%s", !first ? "" :
				text(ON_PANEL("%s,eight-colors;"),
				     controller_of(row->board)->vendor)));
		start_with_noise(&panel, &fb);
		EXPECT_TRUE(colors_show(&panel, &fb, first));
		for (int i = 1; i <= 2; i++) {
			file_write(panel.sysfs, "eight_colors", "%d", (first + i) % 2);
			canvas_invert_part(&fb.canvas, 1, 2, 5, 3);
			ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
			EXPECT_TRUE(colors_show(&panel, &fb, (first + i) % 2));
		}
		EXPECT_TRUE(panel_close(&panel));
	}
}

static const struct chip {
	const char *name, *board, *dts;
} chips[] = {
	{ "hd66768", HD66768, "" },
	{ "hd66768_read", "hd66768-i80-8", "" },
	{ "hd66770", HD66770, ON_PANEL("hit,equalize = <1>;") },
	{ "ili9325", ILI9325, ON_PANEL("ilitek,gate-lines = <32>;") },
};

/* A pass follows what is drawn. */
static bool heals_a_reset(const struct panel *panel, const struct fb *fb)
{
	char *before = heal_settings(panel);

	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
	sim_write(panel, "control", "wipe");
	sleep_ms(HEAL_MS);
	return !strcmp(before, heal_settings(panel));
}

TEST_EACH_IF(chips, eight_colors_last, has_eight_colors(row->board))
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, text(LINES(8) "%s", row->dts));
	start_with_noise(&panel, &fb);
	file_write(panel.sysfs, "eight_colors", "1");
	sim_write(&panel, "control", "upset 200");
	sleep_ms(HEAL_MS);
	sim_write(&panel, "violations", "\n");
	EXPECT_TRUE(colors_show(&panel, &fb, true));
	ASSERT_EQ(0, kms_dpms(&panel, false) ?: kms_dpms(&panel, true));
	EXPECT_TRUE(colors_show(&panel, &fb, true));
	system_suspend();
	EXPECT_TRUE(colors_show(&panel, &fb, true));
	EXPECT_TRUE(heals_a_reset(&panel, &fb));
	EXPECT_TRUE(colors_show(&panel, &fb, true));

	/* A change while the chip waits for a quick wake */
	file_write(panel.sysfs, "power/autosuspend_delay_ms", "5000");
	for (int eight = 0; eight < 2; eight++) {
		ASSERT_EQ(0, kms_dpms(&panel, false));
		file_write(panel.sysfs, "eight_colors", "%d", eight);
		ASSERT_EQ(0, kms_dpms(&panel, true));
		EXPECT_TRUE(colors_show(&panel, &fb, eight));
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(chips, partial_display_heals)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, text(LINES(32) "%s", row->dts));
	start_with_noise(&panel, &fb);
	ASSERT_EQ(0, put_lines(&panel, 9, 7));
	EXPECT_TRUE(heals_a_reset(&panel, &fb));
	EXPECT_TRUE(only_lines_show(&panel, &fb.canvas, 9, 7));
	EXPECT_TRUE(panel_close(&panel));
}

/* Without a reset line, the driver has to finish the order that the failure cut. */
TEST_EACH_IF(chips, change_survives_each_failed_transfer, !strstr(row->board, "i80"))
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, text(LINES(32) NO_RESET "%s", row->dts));
	start_with_noise(&panel, &fb);
	for (int way = 0; way < 2 + has_eight_colors(row->board); way++) {
		const char *file = way == 2 ? "eight_colors" : "active_area";
		const char * const values[] = { "all", "0 9 8 2", "all", "0", "1" };
		const uint64_t faults = sim_stat(&panel, "faults");
		unsigned int n;

		for (n = 0; sim_stat(&panel, "faults") == faults + n; n++) {
			ASSERT_EQ(0, put(&panel, file, values[way + way / 2]));
			file_write(panel.sim, "fail", "bus %u 1 %s", n, n % 3 ? "half" : "3");
			put(&panel, file, values[way + way / 2 + 1]);
			sim_write(&panel, "fail", "bus 0 0");
			sleep_ms(2500);
			ASSERT_TRUE(way ? glass_shows(&panel, way == 1 ? &fb.canvas :
						      (struct canvas[]){ top_bits(&fb.canvas) }) :
					  only_lines_show(&panel, &fb.canvas, 9, 2))
				note("way %d, transfer %u", way, n);
		}
		EXPECT_GE(n, 8);
	}
	EXPECT_TRUE(panel_close(&panel));
}

TEST(equalizing_is_back_after_a_quick_wake)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, HD66770, LINES(8) ON_PANEL("hit,equalize = <2>;"));
	file_write(panel.sysfs, "power/autosuspend_delay_ms", "5000");
	kms_start(&panel, &fb);
	ASSERT_EQ(0, kms_dpms(&panel, false));
	EXPECT_TRUE(setting_facts(&panel, "EQ=0 PON=1 display=off dc_mv=0"));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(setting_facts(&panel, "EQ=2"));
	EXPECT_TRUE(panel_close(&panel));
}

/* The ILI9325 shows it at once; the others are mended by the next pass. */
TEST_EACH(chips, reset_before_a_quick_wake_heals)
{
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, text(LINES(8) "%s", row->dts));
	file_write(panel.sysfs, "power/autosuspend_delay_ms", "5000");
	start_with_noise(&panel, &fb);
	ASSERT_EQ(0, kms_dpms(&panel, false));
	sim_write(&panel, "control", "wipe");
	sleep_ms(100);
	ASSERT_EQ(0, kms_dpms(&panel, true));
	sleep_ms(strcmp(row->board, ILI9325) ? HEAL_MS : 1000);
	sim_write(&panel, "violations", "\n");
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
