// SPDX-License-Identifier: GPL-2.0
/* How many bytes a frame takes when the client gives no damage, and how often frames come */

#include "lib/harness.h"

/* Move the picture by @rows along the glass's columns, and draw noise in what that uncovers. */
static void scroll(const struct panel *panel, const struct fb *fb, int rows)
{
	bool across = panel->rotation % 180;
	int length = across ? panel->width : panel->height;
	struct canvas old = canvas_new(panel->width, panel->height);
	static uint32_t seed;

	canvas_copy(&old, &fb->canvas);
	for (unsigned int y = 0; y < panel->height; y++) {
		for (unsigned int x = 0; x < panel->width; x++) {
			int from = (across ? x : y) + rows;
			uint32_t colour = random_next(&seed);

			if (from >= 0 && from < length)
				colour = canvas_get(&old, across ? from : x, across ? y : from);
			canvas_put(&fb->canvas, x, y, colour);
		}
	}
	free(old.data);
}

GATHER(targets)

TEST_EACH(targets, bytes)
{
	uint64_t same, cell, corners, all, scrolled = 0;
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, NULL);
	kms_start(&panel, &fb);
	canvas_noise(&fb.canvas, 1);
	glass_cost(&panel, &fb);

	same = glass_cost(&panel, &fb);
	canvas_invert_part(&fb.canvas, 16, 16, 8, 16);
	cell = glass_cost(&panel, &fb);
	canvas_invert_part(&fb.canvas, 0, 0, 1, 1);
	canvas_invert_part(&fb.canvas, panel.width - 1, panel.height - 1, 1, 1);
	corners = glass_cost(&panel, &fb);
	canvas_invert(&fb.canvas);
	all = glass_cost(&panel, &fb);

	/* The worst of enough steps to go once round the RAM */
	for (unsigned int y = 0; y <= panel.height; y += 8) {
		uint64_t step = sim_stat(&panel, "bytes");

		scroll(&panel, &fb, 8);
		ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
		step = sim_stat(&panel, "bytes") - step;
		/* A wrong row stays on the glass for longer than this. */
		if (y % 32 == panel.height / 8 * 8 % 32)
			ASSERT_TRUE(glass_shows(&panel, &fb.canvas));
		scrolled = step > scrolled ? step : scrolled;
	}

	note("unchanged %u, cell %u, corners %u, all %u, scroll %u", (unsigned int)same,
	     (unsigned int)cell, (unsigned int)corners, (unsigned int)all, (unsigned int)scrolled);
	EXPECT_EQ(0, same);
	EXPECT_LE(cell, row->cell);
	EXPECT_LE(corners, row->corners);
	EXPECT_LE(all, row->all);
	EXPECT_LE(scrolled, row->scroll);
	EXPECT_TRUE(panel_close(&panel));
}

GATHER(scrollers)

TEST_EACH(scrollers, hardware_scroll)
{
	static const int steps[] = { 1, 8, -3, 13, -16, -1, 21, 24, -7 };
	/* For the scroll register and two addresses, and in each new row for the odd pixel */
	const unsigned int overhead = 64, row_overhead = 4;
	char *dts = board_glass(row->board, row->width, row->height, row->x, row->y);
	unsigned int page, row_bytes;
	struct panel panel;
	struct fb fb;

	if (row->reversed_commons)
		dts = text("%s&panel { %s,reverse-commons; }; &chip { sim,commons-reversed; };",
			   dts, board_vendor(row->board));
	PANEL_OPEN(&panel, row->board, text("%s&panel { format = \"%s\"; rotation = <%u>; };", dts,
					    row->format, row->rotation));
	kms_start(&panel, &fb);
	canvas_noise(&fb.canvas, 1);
	glass_cost(&panel, &fb);

	page = panel.format->gray ? 8 : 1;
	row_bytes = row->width * page * (panel.format->gray ? panel.format->bits[0] :
		    panel.format->bits[0] + panel.format->bits[1] + panel.format->bits[2]) / 8;
	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		/* New rows can straddle pages. */
		unsigned int pages = (abs(steps[i]) + 2 * (page - 1)) / page;

		scroll(&panel, &fb, steps[i]);
		EXPECT_LE(glass_cost(&panel, &fb), pages * (row_bytes + row_overhead) + overhead)
			note("scrolling by %d", steps[i]);
	}

	/* Other updates find their place in the scrolled RAM, and blanking starts afresh. */
	EXPECT_TRUE(glass_follows(&panel, &fb, 3, 0, 9, panel.height));
	EXPECT_TRUE(glass_follows(&panel, &fb, 0, 5, panel.width, 7));
	ASSERT_EQ(0, kms_dpms(&panel, false));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

/* A mark that moves on plain ground is a scrolled picture too, but cheaper to redraw. */
TEST_EACH(targets, scroll_only_when_cheaper)
{
	struct canvas ground;
	struct panel panel;
	uint64_t redraw;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_glass(row->board, 96, 48, 0, 0));
	kms_start(&panel, &fb);
	ground = canvas_view(&fb.canvas, 0, 0, 96, 48);
	canvas_fill(&ground, WHITE);
	canvas_invert_part(&fb.canvas, 16, 32, 4, 8);
	glass_cost(&panel, &fb);

	canvas_invert_part(&fb.canvas, 16, 32, 4, 8);
	redraw = glass_cost(&panel, &fb);
	canvas_invert_part(&fb.canvas, 16, 16, 4, 8);
	redraw += glass_cost(&panel, &fb);

	canvas_invert_part(&fb.canvas, 16, 16, 4, 8);
	canvas_invert_part(&fb.canvas, 16, 0, 4, 8);
	EXPECT_LE(glass_cost(&panel, &fb), redraw);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(chip_formats, flips_are_paced)
{
	const unsigned int frames = 8;
	uint64_t period, start, bytes;
	struct panel panel;
	struct fb fbs[2];

	PANEL_OPEN(&panel, row->board, board_small(row->board, row->format));
	kms_start(&panel, &fbs[0]);
	fb_create(&panel, &fbs[1], DRM_FORMAT_XRGB8888);
	canvas_card(&fbs[1].canvas);
	EXPECT_GE(panel.mode.vrefresh, 20);
	EXPECT_LE(panel.mode.vrefresh, 200);
	period = kms_period_ns(&panel.mode);

	bytes = sim_stat(&panel, "bytes");
	ASSERT_EQ(0, kms_flip(&panel, &fbs[1]));
	start = now_ns();
	for (unsigned int i = 0; i < frames; i++)
		ASSERT_EQ(0, kms_flip(&panel, &fbs[i % 2]));
	EXPECT_TRUE(kms_took_frames(&panel, now_ns() - start, frames));
	EXPECT_EQ(bytes, sim_stat(&panel, "bytes"));

	start = now_ns();
	for (unsigned int i = 0; i < frames; i++) {
		canvas_invert_part(&fbs[1].canvas, i, i, 1, 1);
		ASSERT_EQ(0, kms_dirty(&panel, &fbs[1], NULL, 0));
	}
	EXPECT_LT(now_ns() - start, period / 2);
	EXPECT_TRUE(glass_shows(&panel, &fbs[1].canvas));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
