// SPDX-License-Identifier: GPL-2.0
/* What ordered dithering promises, seen on the glass and without the reference's formula */

#include "lib/harness.h"

#define CELL	4
#define CELLS	16

/* Each gray of 0..255 gets one whole period of the matrix. */
static void draw_grays(const struct canvas *canvas)
{
	for (unsigned int y = 0; y < canvas->height; y++)
		for (unsigned int x = 0; x < canvas->width; x++)
			canvas_put(canvas, x, y, (y / CELL * CELLS + x / CELL) * 0x010101);
}

static unsigned int cell_sum(const struct canvas *glass, unsigned int gray, unsigned int shift)
{
	struct canvas cell = canvas_view(glass, gray % CELLS * CELL, gray / CELLS * CELL,
					 CELL, CELL);
	unsigned int sum = 0;

	for (unsigned int i = 0; i < CELL * CELL; i++)
		sum += canvas_get(&cell, i % CELL, i / CELL) >> shift & 0xff;
	return sum;
}

/* Returns how many shades the channel has between pure black and pure white. */
static unsigned int check_ramp(struct __test_metadata *_metadata, const struct canvas *glass,
			       unsigned int shift)
{
	unsigned int shades = 1;

	EXPECT_EQ(0, cell_sum(glass, 0, shift));
	EXPECT_EQ(255 * CELL * CELL, cell_sum(glass, 255, shift));
	for (unsigned int gray = 1; gray < 256; gray++) {
		EXPECT_GE(cell_sum(glass, gray, shift), cell_sum(glass, gray - 1, shift))
			note("at gray %u", gray);
		shades += cell_sum(glass, gray, shift) != cell_sum(glass, gray - 1, shift);
	}
	return shades;
}

TEST_EACH(chip_formats, ramp_and_partial_updates)
{
	struct canvas plain, dithered, pieces, whole;
	struct panel panel;
	uint32_t seed = 1;
	struct fb fb;

	PANEL_OPEN(&panel, row->board,
		   text("%s&panel { format = \"%s\"; };",
			board_glass(row->board, CELL * CELLS, CELL * CELLS, 1, 0), row->format));
	kms_start(&panel, &fb);
	draw_grays(&fb.canvas);
	ASSERT_EQ(0, kms_dirty(&panel, &fb, NULL, 0));
	plain = glass_read(&panel, "glass");
	file_write(panel.sysfs, "dither", "ordered");
	dithered = glass_read(&panel, "glass");
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));

	for (unsigned int i = 0; i < 3; i++) {
		unsigned int levels = 1 << panel.format->bits[i], shift = 16 - 8 * i;
		unsigned int shades = (levels - 1) * CELL * CELL + 1;

		if (panel.format->native == DRM_FORMAT_RGB565)
			shades = levels;
		EXPECT_EQ(levels, check_ramp(_metadata, &plain, shift));
		EXPECT_EQ(shades, check_ramp(_metadata, &dithered, shift));
	}

	for (unsigned int i = 0; i < 6; i++) {
		unsigned int x = random_in(&seed, 0, 40), y = random_in(&seed, 0, 40);
		unsigned int width = random_in(&seed, 1, 23), height = random_in(&seed, 1, 23);

		EXPECT_TRUE(glass_follows(&panel, &fb, x, y, width, height));
	}
	pieces = glass_read(&panel, "glass");
	ASSERT_EQ(0, kms_dpms(&panel, false));
	ASSERT_EQ(0, kms_dpms(&panel, true));
	whole = glass_read(&panel, "glass");
	EXPECT_EQ(0, memcmp(pieces.data, whole.data, whole.pitch * whole.height));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_HARNESS_MAIN
