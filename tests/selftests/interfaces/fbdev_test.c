// SPDX-License-Identifier: GPL-2.0
/*
 * Programs that use /dev/fbN. In User-Mode Linux no console is on it, and so nobody
 * sets a mode.
 *
 * Kernel arguments: drm_kms_helper.drm_fbdev_overalloc=200
 */

#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <sys/wait.h>

#include "lib/harness.h"

#define POWER_ON_MS	3000
#define DEFERRED_IO_MS	1000
#define FRAMES		20

/* As "printf ... >/dev/fbN" does: a few bytes, and the file is closed at once. */
TEST_EACH(controllers, short_write_lights_the_panel)
{
	struct canvas picture, lit, expected;
	const uint32_t white = WHITE;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	fbdev_open(&panel, &fbdev);
	EXPECT_EQ(32, fbdev.var.bits_per_pixel);
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_is_blank(&panel));

	ASSERT_EQ(4, pwrite(fbdev.fd, &white, 4, 7 * fbdev.fix.line_length + 3 * 4));
	fbdev_close(&fbdev);
	picture = canvas_new(panel.width, panel.height);
	canvas_put(&picture, 3, 7, WHITE);
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_shows(&panel, &picture));

	lit = glass_read(&panel, "lit");
	expected = glass_expected(&panel, &picture);
	EXPECT_TRUE(glass_equal(&panel, &lit, &expected));
	EXPECT_TRUE(panel_close(&panel));
}

static void draw_and_exit(struct panel *panel, const struct canvas *picture)
{
	struct fbdev fbdev;
	int status;

	if (!must(fork(), "fork")) {
		fbdev_open(panel, &fbdev);
		canvas_copy(&fbdev.canvas, picture);
		_exit(0);
	}
	if (wait(&status) < 0 || status)
		fail("the drawing program failed");
}

/* The first program finds the panel off, and the second finds it on. */
TEST_EACH(controllers, mmap_and_exit)
{
	struct canvas picture = canvas_new(40, 32);
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	for (unsigned int seed = 0; seed < 2; seed++) {
		canvas_noise(&picture, seed);
		draw_and_exit(&panel, &picture);
		EXPECT_TRUE(glass_becomes(&panel, &picture, POWER_ON_MS));
	}
	EXPECT_TRUE(panel_close(&panel));
}

/* Drawing through a mapping is deferred, so this arrives while the system sleeps. */
TEST(first_drawing_during_suspend)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, "nju6680-spi3", board_small("nju6680-spi3", NULL));
	fbdev_open(&panel, &fbdev);
	system_suspend();
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_is_blank(&panel));

	page = canvas_view(&fbdev.canvas, 0, 0, panel.width, panel.height);
	canvas_card(&page);
	system_suspend();
	EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

TEST(drawing_while_blanked)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, "nju6680-spi3", board_small("nju6680-spi3", NULL));
	fbdev_open(&panel, &fbdev);
	page = canvas_view(&fbdev.canvas, 0, 0, panel.width, panel.height);
	canvas_card(&page);
	ASSERT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));

	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOBLANK, FB_BLANK_POWERDOWN));
	canvas_noise(&page, 1);
	sleep_ms(POWER_ON_MS);
	EXPECT_TRUE(glass_is_blank(&panel));
	EXPECT_EQ(0, sim_state_number(&panel, "backlight"));

	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOBLANK, FB_BLANK_UNBLANK));
	EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

TEST_EACH(controllers, panning)
{
	static const unsigned int offsets[] = { 32, 0, 5, 13 };
	struct canvas page, part;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_small(row->board, NULL));
	fbdev_open(&panel, &fbdev);
	ASSERT_EQ(2 * panel.height, fbdev.var.yres_virtual);
	canvas_noise(&fbdev.canvas, 1);

	for (unsigned int i = 0; i < ARRAY_SIZE(offsets); i++) {
		fbdev.var.yoffset = offsets[i];
		ASSERT_EQ(0, ioctl(fbdev.fd, FBIOPAN_DISPLAY, &fbdev.var));
		page = canvas_view(&fbdev.canvas, 0, offsets[i], panel.width, panel.height);
		EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));

		part = canvas_view(&page, 7, 20, 11, 12);
		canvas_invert(&part);
		EXPECT_TRUE(glass_becomes(&panel, &page, DEFERRED_IO_MS));
	}

	fbdev.var.yoffset = panel.height + 1;
	EXPECT_EQ(-1, ioctl(fbdev.fd, FBIOPAN_DISPLAY, &fbdev.var));
	fbdev_close(&fbdev);
	EXPECT_TRUE(panel_close(&panel));
}

static void pan(struct fbdev *fbdev, unsigned int y)
{
	fbdev->var.yoffset = y;
	must(ioctl(fbdev->fd, FBIOPAN_DISPLAY, &fbdev->var), "FBIOPAN_DISPLAY");
}

/* A console in text mode would answer FBIOPUT_VSCREENINFO with a picture of its own. */
static void set_console(int mode)
{
	int fd = must(open("/dev/tty0", O_RDWR | O_NOCTTY), "/dev/tty0");

	must(ioctl(fd, KDSETMODE, mode), "KDSETMODE");
	close(fd);
}

/* Open any display's fbdev, and light it with its first page. */
static void start(struct __test_metadata *_metadata, struct panel *panel, struct fbdev *fbdev)
{
	PANEL_OPEN_ANY(panel, "hd66768-spi4", board_small("hd66768-spi4", NULL));
	fbdev_open(panel, fbdev);
	if (fbdev->var.yres_virtual < 2 * panel->height)
		skip("fbdev has only one page");
	set_console(KD_GRAPHICS);
	pan(fbdev, 0);
}

static void finish(struct __test_metadata *_metadata, struct panel *panel, struct fbdev *fbdev)
{
	pan(fbdev, 0);
	set_console(KD_TEXT);
	fbdev_close(fbdev);
	EXPECT_TRUE(panel_close(panel));
}

static struct canvas shown_page(const struct fbdev *fbdev)
{
	return canvas_view(&fbdev->canvas, 0, fbdev->var.yoffset, fbdev->var.xres, fbdev->var.yres);
}

/* Complement bytes through write(), and check the glass. */
static bool write_shows(const struct panel *panel, const struct fbdev *fbdev, size_t offset,
			size_t length)
{
	struct canvas page = shown_page(fbdev);
	uint8_t *bytes = zalloc(length);

	for (size_t i = 0; i < length; i++)
		bytes[i] = ~fbdev->canvas.data[offset + i];
	must(pwrite(fbdev->fd, bytes, length, offset), "writing to fbdev");
	sleep_ms(30);
	if (glass_becomes(panel, &page, DEFERRED_IO_MS))
		return true;
	note("after %zu bytes at %zu, with rows of %u from row %u", length, offset, page.pitch,
	     fbdev->var.yoffset);
	return false;
}

static void check_writes(struct __test_metadata *_metadata, const struct panel *panel,
			 const struct fbdev *fbdev)
{
	const size_t row = fbdev->fix.line_length, page = row * panel->height;
	const size_t dot = fbdev->var.bits_per_pixel / 8, end = dot * panel->width;
	const size_t writes[][2] = {
		{ 0, row }, { page - row, row }, { 5 * row + end - dot, dot },
		{ 6 * row + dot + 1, row - dot - 1 }, { 7 * row, dot }, { 9 * row - dot, 2 * dot },
		{ 10 * row, 2 * row }, { page - row + end - dot, dot },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(writes); i++)
		EXPECT_TRUE(write_shows(panel, fbdev, fbdev->var.yoffset * row + writes[i][0],
					writes[i][1]));
}

TEST(every_write_shows)
{
	struct fbdev fbdev;
	struct panel panel;
	size_t row;

	start(_metadata, &panel, &fbdev);
	check_writes(_metadata, &panel, &fbdev);

	/* From within the last row into the second page */
	row = fbdev.fix.line_length;
	EXPECT_TRUE(write_shows(&panel, &fbdev, row * panel.height - row / 2, row));
	finish(_metadata, &panel, &fbdev);
}

TEST(second_page)
{
	struct canvas page, hidden;
	struct fbdev fbdev;
	struct panel panel;

	start(_metadata, &panel, &fbdev);

	/* What was drawn out of sight is there when the pan returns. */
	hidden = canvas_view(&fbdev.canvas, 0, panel.height, panel.width, panel.height);
	canvas_card(&hidden);
	pan(&fbdev, panel.height);
	EXPECT_TRUE(glass_shows(&panel, &hidden));

	check_writes(_metadata, &panel, &fbdev);
	canvas_invert(&hidden);
	EXPECT_TRUE(glass_becomes(&panel, &hidden, DEFERRED_IO_MS));

	/* Half of each page, by the other way to pan */
	fbdev.var.yoffset = panel.height / 2;
	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOPUT_VSCREENINFO, &fbdev.var));
	page = shown_page(&fbdev);
	EXPECT_TRUE(glass_shows(&panel, &page));
	EXPECT_TRUE(write_shows(&panel, &fbdev, page.pitch * (panel.height - 2), 4 * page.pitch));
	finish(_metadata, &panel, &fbdev);
}

/* With rows of 160 bytes, the second 4 KiB begin within the last of 26. */
TEST(mapped_end_of_the_last_row)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, "hd66768-spi4", board_glass("hd66768-spi4", 40, 26, 0, 0));
	fbdev_open(&panel, &fbdev);
	pan(&fbdev, 0);
	page = shown_page(&fbdev);
	canvas_put(&page, 39, 25, WHITE);
	EXPECT_TRUE(glass_becomes(&panel, &page, DEFERRED_IO_MS));
	finish(_metadata, &panel, &fbdev);
}

static void wait_for_vsync(struct fbdev *fbdev)
{
	must(ioctl(fbdev->fd, FBIO_WAITFORVSYNC, &(uint32_t){ 0 }), "FBIO_WAITFORVSYNC");
}

static void pan_in_place(struct fbdev *fbdev)
{
	pan(fbdev, fbdev->var.yoffset);
}

static void swap_pages(struct fbdev *fbdev)
{
	pan(fbdev, fbdev->var.yres - fbdev->var.yoffset);
}

static void swap_and_wait(struct fbdev *fbdev)
{
	swap_pages(fbdev);
	wait_for_vsync(fbdev);
}

static void swap_by_screeninfo(struct fbdev *fbdev)
{
	fbdev->var.yoffset = fbdev->var.yres - fbdev->var.yoffset;
	must(ioctl(fbdev->fd, FBIOPUT_VSCREENINFO, &fbdev->var), "FBIOPUT_VSCREENINFO");
}

static void draw_and_wait(struct fbdev *fbdev)
{
	canvas_put(&fbdev->canvas, 0, 0, ~canvas_get(&fbdev->canvas, 0, 0));
	wait_for_vsync(fbdev);
}

/* The first two rounds find the phase. */
static bool keeps_pace(const struct panel *panel, struct fbdev *fbdev, typeof(swap_pages) *step)
{
	uint64_t begin;

	step(fbdev);
	step(fbdev);
	begin = now_ns();
	for (unsigned int i = 0; i < FRAMES; i++)
		step(fbdev);
	return kms_took_frames(panel, now_ns() - begin, FRAMES);
}

TEST(loops_run_at_the_modes_rate)
{
	static typeof(swap_pages) *const steps[] = {
		wait_for_vsync, pan_in_place, swap_pages, swap_and_wait, swap_by_screeninfo,
		draw_and_wait,
	};
	struct fbdev fbdev;
	struct panel panel;

	start(_metadata, &panel, &fbdev);
	memset(fbdev.canvas.data, 0, fbdev.fix.smem_len);
	sleep_ms(DEFERRED_IO_MS);

	/* While another program is the DRM master */
	kms_open(&panel);
	EXPECT_TRUE(keeps_pace(&panel, &fbdev, wait_for_vsync));
	ASSERT_EQ(0, kms_ioctl(&panel, DRM_IOCTL_DROP_MASTER, NULL));

	for (unsigned int i = 0; i < ARRAY_SIZE(steps); i++) {
		EXPECT_TRUE(keeps_pace(&panel, &fbdev, steps[i]))
			note("in loop %u", i);
	}

	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOBLANK, FB_BLANK_POWERDOWN));
	EXPECT_TRUE(keeps_pace(&panel, &fbdev, wait_for_vsync));
	ASSERT_EQ(0, ioctl(fbdev.fd, FBIOBLANK, FB_BLANK_UNBLANK));
	finish(_metadata, &panel, &fbdev);
}

/* The kernel alone would take 50 ms, which is three frames. */
TEST(waiting_shows_what_is_mapped)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, "hd66768-spi4", board_small("hd66768-spi4", NULL));
	fbdev_open(&panel, &fbdev);
	pan(&fbdev, 0);
	page = shown_page(&fbdev);
	wait_for_vsync(&fbdev);
	for (unsigned int i = 0; i < 3; i++) {
		draw_and_wait(&fbdev);
		EXPECT_TRUE(glass_shows(&panel, &page));
	}
	finish(_metadata, &panel, &fbdev);
}

/* The card stays open, as under logind, so the kernel does not restore fbdev. */
TEST(drawing_takes_the_plane_back)
{
	struct fbdev fbdev;
	struct panel panel;
	struct fb fb;

	start(_metadata, &panel, &fbdev);
	kms_start(&panel, &fb);
	fb_destroy(&panel, &fb);
	ASSERT_EQ(0, kms_ioctl(&panel, DRM_IOCTL_DROP_MASTER, NULL));
	EXPECT_TRUE(write_shows(&panel, &fbdev, 0, 3 * fbdev.fix.line_length));
	finish(_metadata, &panel, &fbdev);
}

static const struct depth {
	const char *board;
	unsigned int bpp;
} depths[] = {
	{ "hd66770-spi", 16 }, { "nju6680-spi4", 16 }, { "hd66741-spi", 32 },
};

TEST_EACH(depths, bits_per_pixel)
{
	struct canvas page;
	struct fbdev fbdev;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, text("%s&panel { linux,fbdev-bpp = <%u>; };",
					    board_small(row->board, NULL), row->bpp));
	fbdev_open(&panel, &fbdev);
	ASSERT_EQ(row->bpp, fbdev.var.bits_per_pixel);
	EXPECT_EQ(row->bpp == 16 ? 11 : 16, fbdev.var.red.offset);
	EXPECT_EQ(row->bpp == 16 ? 6 : 8, fbdev.var.green.length);

	page = shown_page(&fbdev);
	canvas_card(&page);
	EXPECT_TRUE(glass_becomes(&panel, &page, POWER_ON_MS));
	check_writes(_metadata, &panel, &fbdev);
	finish(_metadata, &panel, &fbdev);
}

TEST(other_depths_are_refused)
{
	MAY_SKIP();
	board_apply("hd66741-spi", "&panel { linux,fbdev-bpp = <24>; };");
	EXPECT_FALSE(panel_present(""));
	EXPECT_TRUE(klog_has("linux,fbdev-bpp"));
	EXPECT_TRUE(klog_has("16, 32"));
	board_remove();
}

TEST_HARNESS_MAIN
