// SPDX-License-Identifier: GPL-2.0
/* Glass of any size, anywhere in the RAM, mounted and bonded any way round */

#include "lib/harness.h"

struct place {
	unsigned int width, height, x, y;
};

/* The card has an exact border and no symmetry; the corners change, and on small glass more. */
static void check_board(struct __test_metadata *_metadata, const char *board, const char *dts)
{
	struct panel panel;
	unsigned int w, h;
	struct fb fb;

	PANEL_OPEN(&panel, board, dts);
	kms_start(&panel, &fb);
	w = panel.width;
	h = panel.height;
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas) &&
		    (w > 64 || glass_follows(&panel, &fb, 0, 0, w, h)) &&
		    glass_follows(&panel, &fb, 0, 0, 3, 5) &&
		    glass_follows(&panel, &fb, w - 5, 0, 5, 3) &&
		    glass_follows(&panel, &fb, 0, h - 2, 9, 2) &&
		    glass_follows(&panel, &fb, w - 1, h - 9, 1, 9) &&
		    (w > 64 || glass_follows(&panel, &fb, 3, 7, w - 8, h - 10)))
		note("with:\n%s", dts);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(chip_formats, rotation_size_and_offset)
{
	const struct wiring *whole = wiring_of(row->board);
	const struct place places[] = {
		{ 37, 27, 5, 3 },
		{ 29, 43, 1, 0 },
		{ 51, 19, whole->width - 51, whole->height - 19 },
		{ 23, 35, 10, 13 },
	};

	/* Each format meets the places at other rotations. */
	for (unsigned int i = 0; i < 4; i++) {
		const struct place *p = &places[(i + (row - chip_formats)) % 4];

		check_board(_metadata, row->board,
			    text("%s&panel { format = \"%s\"; rotation = <%u>; };",
				 board_glass(row->board, p->width, p->height, p->x, p->y),
				 row->format, 90 * i));
	}
}

TEST(size_in_mm_turns_with_the_picture)
{
	for (unsigned int degrees = 0; degrees < 360; degrees += 90) {
		struct drm_mode_get_connector connector = { };
		struct panel panel;

		PANEL_OPEN(&panel, "hd66741-spi",
			   text("&panel { width-mm = <48>; height-mm = <30>; rotation = <%u>; };",
				degrees));
		kms_open(&panel);
		connector.connector_id = panel.connector;
		ASSERT_EQ(0, kms_ioctl(&panel, DRM_IOCTL_MODE_GETCONNECTOR, &connector));
		EXPECT_EQ(degrees % 180 ? 30 : 48, connector.mm_width);
		EXPECT_EQ(degrees % 180 ? 48 : 30, connector.mm_height);
		EXPECT_TRUE(panel_close(&panel));
	}
}

/* The parallel buses have their own alignment: words, nibbles and groups of four pixels. */
TEST_EACH(wirings, odd_glass)
{
	check_board(_metadata, row->board,
		    text("%s&panel { rotation = <%zu>; };", board_glass(row->board, 33, 21, 7, 9),
			 90 * ((row - wirings) % 4)));
}

GATHER(bondings)

/* Telling the driver how the simulated glass is bonded gives an upright, true picture. */
TEST_EACH(bondings, bonding)
{
	static const struct {
		const char *panel, *chip;
	} flags[] = {
		{ "reverse-segments", "segments-reversed" },
		{ "reverse-commons", "commons-reversed" },
		{ "bgr", "bgr" },
		{ "negative-glass", "negative" },
	};
	char *dts = text("&panel { format = \"%s\"; rotation = <%u>; };\n", row->format,
			 row->rotation);

	for (unsigned int i = 0; i < ARRAY_SIZE(flags); i++) {
		bool set = strchr(row->options, "scbn"[i]);

		if (set)
			dts = text("%s&panel { %s,%s; };\n", dts, board_vendor(row->board),
				   flags[i].panel);
		/* The panel's bgr counts from the left of the glass, the chip's from pin 0. */
		if ("scbn"[i] == 'b' && row->format[0] == 'r' && strchr(row->options, 's') &&
		    !controller_of(row->board)->keeps_colours)
			set = !set;
		if (set)
			dts = text("%s&chip { sim,%s; };\n", dts, flags[i].chip);
	}
	check_board(_metadata, row->board, dts);
}

/* The offset is in the RAM, so on a reversed scan it counts from the last output. */
TEST_EACH_IF(controllers, reversed_with_offset, !row->bond)
{
	const struct place p = { 37, 27, 5, 3 };
	char *dts = board_glass(row->board, p.width, p.height, p.x, p.y);

	dts = text("%s&panel { %s,reverse-segments; %s,reverse-commons; };\n", dts, row->vendor,
		   row->vendor);
	dts = text("%s&chip { sim,segments = <%u %u>; sim,commons = <%u %u>; };\n", dts,
		   row->width - p.x - p.width, p.width, row->height - p.y - p.height, p.height);
	check_board(_metadata, row->board,
		    text("%s&chip { sim,segments-reversed; sim,commons-reversed; %s };", dts,
			 row->keeps_colours ? "" : "sim,bgr;"));
}

TEST_HARNESS_MAIN
