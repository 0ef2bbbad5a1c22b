// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's text console on the panel, which User-Mode Linux lacks. The
 * expected picture is drawn here from the console's font.
 */

#include <fcntl.h>
#include <linux/kd.h>
#include <sched.h>
#include <sys/ioctl.h>

#include "lib/harness.h"

#define SETTLE_MS	5000
#define GLYPH_BYTES	32

struct console {
	struct panel panel;
	struct canvas picture;
	struct winsize size;
	struct console_font_op font;
	unsigned int row;
	int fd;
};

static void put(const struct console *console, const char *string)
{
	must(write(console->fd, string, strlen(string)), "writing to the console");
}

static void console_open(struct console *console)
{
	static unsigned char glyphs[512 * GLYPH_BYTES];
	struct fbdev fbdev;

	*console = (struct console){ .font = { KD_FONT_OP_GET, 0, 8, GLYPH_BYTES, 512, glyphs } };
	panel_attach(&console->panel, "", 0);
	fbdev_open(&console->panel, &fbdev);
	console->picture = canvas_new(console->panel.width, console->panel.height);
	/* fbcon leaves an earlier picture in its margins. */
	fbdev_write(&fbdev, &console->picture);
	fbdev_close(&fbdev);

	console->fd = must(open("/dev/tty1", O_RDWR | O_NOCTTY), "/dev/tty1");
	must(ioctl(console->fd, TIOCGWINSZ, &console->size), "TIOCGWINSZ");
	must(ioctl(console->fd, KDFONTOP, &console->font), "KDFONTOP");
	/* Clear, hide the cursor and write in white. */
	put(console, "\033[2J\033[H\033[?25l\033[1;37m");
}

/* Start a new line, and fill it with letters. */
static void console_add_line(struct console *console, uint32_t seed)
{
	const unsigned int columns = console->size.ws_col, height = console->font.height;
	const struct canvas area = canvas_view(&console->picture, 0, 0, columns * 8,
					       console->size.ws_row * height);
	char *line = zalloc(columns + 1);
	unsigned int top;

	if (console->row == console->size.ws_row)
		canvas_scroll(&area, height);
	else
		console->row++;
	top = (console->row - 1) * height;

	for (unsigned int column = 0; column < columns; column++) {
		unsigned int letter = random_in(&seed, 'A', 'z');
		const unsigned char *glyph = console->font.data + letter * GLYPH_BYTES;

		line[column] = letter;
		for (unsigned int y = 0; y < height; y++)
			for (unsigned int x = 0; x < 8; x++)
				canvas_put(&area, column * 8 + x, top + y,
					   glyph[y] << x & 0x80 ? WHITE : BLACK);
	}
	/* Unlike "\n", this newline does not make the terminal split the write. */
	put(console, text("%s%s", top ? "\033E" : "", line));
}

static bool console_fill(struct console *console)
{
	for (unsigned int row = 0; row < console->size.ws_row; row++)
		console_add_line(console, row << 16);
	return glass_becomes(&console->panel, &console->picture, SETTLE_MS);
}

TEST(shows_text)
{
	struct console console;

	console_open(&console);
	EXPECT_EQ(console.panel.width / 8, console.size.ws_col);
	EXPECT_EQ(console.panel.height / console.font.height, console.size.ws_row);
	EXPECT_TRUE(console_fill(&console));
	EXPECT_EQ(1, sim_state_number(&console.panel, "backlight"));
}

TEST(returns_after_a_drm_client)
{
	struct console console;
	struct fb fb;

	console_open(&console);
	ASSERT_TRUE(console_fill(&console));
	kms_start(&console.panel, &fb);
	EXPECT_TRUE(glass_shows(&console.panel, &fb.canvas));
	fb_destroy(&console.panel, &fb);
	EXPECT_TRUE(panel_close(&console.panel));
	EXPECT_TRUE(glass_becomes(&console.panel, &console.picture, SETTLE_MS));
}

/* The mean bytes of a scroll, over more than once round the RAM */
static unsigned int scroll_bytes(struct __test_metadata *_metadata, struct console *console)
{
	const unsigned int steps = console->size.ws_row + 2;
	uint64_t before = sim_stat(&console->panel, "bytes");
	static uint32_t seed;

	for (unsigned int i = 0; i < steps; i++) {
		console_add_line(console, random_next(&seed));
		ASSERT_TRUE(glass_becomes(&console->panel, &console->picture, SETTLE_MS));
	}
	return (sim_stat(&console->panel, "bytes") - before) / steps;
}

TEST(scrolls)
{
	struct console console;
	const struct panel *panel = &console.panel;
	unsigned int usual, whole, line;

	console_open(&console);
	ASSERT_TRUE(console_fill(&console));
	usual = scroll_bytes(_metadata, &console);

	/* fbcon scrolls by redrawing, and the damage worker may catch it half way. Not now. */
	must(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }), "SCHED_FIFO");
	whole = scroll_bytes(_metadata, &console);

	line = format_pitch(panel->format->native, panel->width) * console.font.height;
	note("%u bytes a scroll, %u if never preempted; each of the %u lines of text has %u",
	     usual, whole, console.size.ws_row, line);
	if (panel->controller->keys.start_line)
		EXPECT_LE(whole, 2 * line);
}

TEST_HARNESS_MAIN
