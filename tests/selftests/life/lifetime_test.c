// SPDX-License-Identifier: GPL-2.0
/*
 * The device, its providers and its module go away, or to sleep, under busy clients.
 *
 * Kernel arguments: kmemleak=on
 */

#include <fcntl.h>
#include <glob.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "lib/clients.h"
#include "lib/harness.h"
#include "lib/leaks.h"

#define OWN_BACKLIGHT	"/include/ \"own-backlight.dtsi\""
#define PLATFORM	"/sys/devices/platform/"

/* The cycles add up to 100. */
static const struct setup {
	const char *board, *dts;
	unsigned int cycles;
} setups[] = {
	{ "hd66770-spi", NULL, 10 },
	{ "hd66768-spi4", NULL, 15 },
	{ "nju6680-m68-8", NULL, 15 },
	{ "hd66741-i80-4", NULL, 15 },
	{ "hd66741-spi", OWN_BACKLIGHT, 25 },
	{ "hd66108-i80-8", NULL, 15 },
	{ "ili9325-spi", NULL, 5 },
};

/* A DRM master keeps fbdev off the glass, so each needs its turn. */
static unsigned int kinds_for(unsigned int turn)
{
	static const unsigned int kinds[] = {
		CLIENTS_ALL, CLIENT_FBDEV | CLIENT_SYSFS, CLIENT_FLIPS | CLIENT_DIRTY,
	};

	return kinds[turn % ARRAY_SIZE(kinds)];
}

static bool works(struct panel *panel)
{
	struct fb fb;
	bool good;

	panel_attach(panel, "", 0);
	kms_start(panel, &fb);
	good = glass_shows(panel, &fb.canvas);
	munmap(fb.map, fb.size);
	return good;
}

TEST_EACH(setups, unbind_and_bind)
{
	uint32_t seed = row - setups;
	struct binding binding;
	struct clients clients;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, row->dts));
	binding = binding_of(panel.sysfs);
	for (unsigned int i = 0; i < row->cycles; i++) {
		clients_start(&clients, &panel, kinds_for(i), random_next(&seed));
		sleep_ms(random_in(&seed, 0, 60));
		binding_release(&binding);
		clients_stop(&clients);
		ASSERT_TRUE(clients_saw_removal(&clients) && nothing_is_held() && sim_clean(&panel))
			note("in cycle %u", i);
		clients_close(&clients);

		/* A card keeps its number for as long as anything refers to it. */
		ASSERT_EQ(0, binding_probe(&binding));
		panel_attach(&panel, "", 0);
		ASSERT_EQ(0, panel.minor);
	}
	EXPECT_TRUE(works(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

/* The old card's last close must not switch off what is now the new card's. */
TEST_EACH(setups, old_clients_outlive_a_new_card)
{
	struct panel old, new;
	struct binding binding;
	struct clients clients;
	uint64_t bytes;

	PANEL_OPEN(&old, row->board, board_tiny(row->board, row->dts));
	binding = binding_of(old.sysfs);
	clients_start(&clients, &old, CLIENTS_DRM | CLIENT_FBDEV, 1);
	binding_release(&binding);
	ASSERT_EQ(0, binding_probe(&binding));
	EXPECT_TRUE(works(&new));

	bytes = sim_stat(&new, "bytes");
	clients_stop(&clients);
	EXPECT_TRUE(clients_saw_removal(&clients));
	clients_close(&clients);
	sleep_ms(200);
	EXPECT_EQ(bytes, sim_stat(&new, "bytes"));
	EXPECT_EQ(1, sim_state_number(&new, row->dts ? "port1" : "backlight"));
	EXPECT_TRUE(panel_close(&new));
}

static bool removed_dark(void)
{
	char *report = file_read(SIM_ROOT, "removed", NULL);
	bool dark = strstr(report, " state vcc 0\n") && strstr(report, " state backlight 0\n") &&
		    !strstr(report, " violation ");

	if (!dark)
		note("the chip was left with:\n%s", report);
	return dark;
}

/*
 * Any open card holds its parent, and a platform device holds its node, which
 * the kernel reports as a leak if the node's overlay goes. So on a parallel bus
 * the overlay that goes under the clients is one that only enables the node.
 */
TEST_EACH(setups, overlay_removal)
{
	const bool serial = wiring_of(row->board)->bus_bits == 1;
	struct clients clients;
	struct panel panel;

	for (unsigned int i = 0; i < 2; i++) {
		board_apply(row->board,
			    board_tiny(row->board,
				       serial ? row->dts : "&panel { status = \"disabled\"; };"));
		if (!serial)
			board_amend("&panel { status = \"okay\"; };");
		panel_attach(&panel, "", 0);
		ASSERT_EQ(0, panel.minor);

		clients_start(&clients, &panel, kinds_for(i), i);
		file_write(SIM_ROOT, "remove", "last");
		clients_stop(&clients);
		EXPECT_TRUE(clients_saw_removal(&clients));
		clients_close(&clients);
		board_remove();
		EXPECT_TRUE(removed_dark());
	}
}

static const struct provider {
	const char *device, *board;
} providers[] = {
	{ "gram-sim-spi", "nju6680-spi4" },
	{ "gram-sim-gpio", "hd66741-m68-8" },
	{ "gram-sim-vci", "hd66768-spi3" },
	{ "gram-sim-backlight", "hd66770-i80-16" },
};

/* The driver core takes the panel away first, while it can still be powered off. */
TEST_EACH(providers, provider_goes_and_returns)
{
	struct binding binding;
	struct clients clients;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, NULL));
	binding = binding_of(text(PLATFORM "%s", row->device));
	clients_start(&clients, &panel, CLIENTS_ALL, 1);
	binding_release(&binding);
	clients_stop(&clients);
	EXPECT_TRUE(clients_saw_removal(&clients));
	clients_close(&clients);
	EXPECT_TRUE(nothing_is_held());

	ASSERT_EQ(0, binding_probe(&binding));
	EXPECT_TRUE(works(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

static int unload(const char *module)
{
	return syscall(SYS_delete_module, module, O_NONBLOCK) ? -errno : 0;
}

static void load(const char *module)
{
	int fd = must(open(text("%s/%s.ko", getenv("SIM_MODULES"), module), O_RDONLY), module);

	must(syscall(SYS_finit_module, fd, "", 0), module);
	close(fd);
}

TEST_EACH(setups, module_unload)
{
	struct drm_prime_handle prime = { .flags = DRM_CLOEXEC };
	struct clients clients, settings;
	struct panel panel;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, row->dts));

	/* Files, mappings and exported buffers each pin the module. */
	clients_start(&clients, &panel, CLIENTS_DRM, 1);
	prime.handle = clients.fbs[0].handle;
	EXPECT_EQ(-EWOULDBLOCK, unload(panel.controller->module));
	ASSERT_EQ(0, kms_ioctl(&panel, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime));
	clients_stop(&clients);
	clients_close(&clients);
	EXPECT_EQ(-EWOULDBLOCK, unload(panel.controller->module));
	close(prime.fd);
	clients_start(&clients, &panel, CLIENT_FBDEV, 1);
	EXPECT_EQ(-EWOULDBLOCK, unload(panel.controller->module));

	clients_start(&settings, &panel, CLIENT_SYSFS, 1);
	clients_stop(&clients);
	clients_close(&clients);
	if (row->dts) {
		/* As with any GPIO chip, so does the user of a line. */
		struct binding light = binding_of(PLATFORM "gram-sim-backlight");

		EXPECT_EQ(-EWOULDBLOCK, unload(panel.controller->module));
		binding_release(&light);
	}

	/* Sysfs does not, and nor does drawing that is still on its way. */
	ASSERT_EQ(0, unload(panel.controller->module));
	clients_stop(&settings);
	EXPECT_TRUE(clients_saw_removal(&settings));
	EXPECT_TRUE(nothing_is_held());

	load(panel.controller->module);
	EXPECT_TRUE(works(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

/* Adds each module to the @count in @unloaded, and returns their new number. */
static unsigned int unload_with_users(const char *module, const char **unloaded, unsigned int count)
{
	glob_t users;

	while (!glob(text("/sys/module/%s/holders/*", module), 0, NULL, &users))
		count = unload_with_users(strrchr(users.gl_pathv[0], '/') + 1, unloaded, count);
	if (unload(module))
		fail("%s does not unload", module);
	unloaded[count] = module;
	return count + 1;
}

/* A retry that outlived the helper would run into freed code. */
TEST(helper_unloads_during_a_recovery)
{
	const char *modules[32];
	unsigned int count;
	struct panel panel;

	PANEL_OPEN(&panel, "hd66770-spi", board_tiny("hd66770-spi", NULL));
	ASSERT_TRUE(works(&panel));
	sim_write(&panel, "fail", "bus 0 -1");
	close(panel.fd);
	sleep_ms(100);
	ASSERT_GT(file_number(panel.debugfs, "errors"), 1);

	count = unload_with_users("drm_gram", modules, 0);
	EXPECT_GT(count, num_controllers);
	sim_write(&panel, "fail", "bus 0 0");
	sleep_ms(1000);
	EXPECT_TRUE(nothing_is_held());
	/* With the reset line dead too, nothing could stop the LCD before its supplies went. */
	EXPECT_TRUE(sim_broke_only(&panel, "supply-cut"));

	while (count--)
		load(modules[count]);
	EXPECT_TRUE(works(&panel));
	EXPECT_TRUE(panel_close(&panel));
}

/* Each cut of the supply fills the simulated RAM with noise. */
TEST_EACH(setups, suspend_cuts_the_supplies)
{
	const char *light = row->dts ? "port1" : "backlight";
	struct clients clients;
	struct panel panel;
	long long power_ups;

	PANEL_OPEN(&panel, row->board, board_tiny(row->board, row->dts));
	clients_start(&clients, &panel, CLIENT_FBDEV, 1);
	sleep_ms(1500);
	power_ups = sim_state_number(&panel, "power_ups");
	system_suspend();
	clients_stop(&clients);
	sleep_ms(100);
	EXPECT_EQ(power_ups + 1, sim_state_number(&panel, "power_ups"));
	EXPECT_TRUE(glass_shows(&panel, &clients.fbdev.canvas));
	EXPECT_EQ(1, sim_state_number(&panel, light));

	/* A blank panel stays so, though deferred drawing arrives while the system sleeps. */
	must(ioctl(clients.fbdev.fd, FBIOBLANK, FB_BLANK_POWERDOWN), "FBIOBLANK");
	canvas_card(&clients.fbdev.canvas);
	system_suspend();
	sleep_ms(1000);
	EXPECT_TRUE(glass_is_blank(&panel));
	EXPECT_EQ(0, sim_state_number(&panel, light));
	clients_close(&clients);

	clients_start(&clients, &panel, CLIENT_FLIPS | CLIENT_DIRTY | CLIENT_SYSFS, 1);
	system_suspend();
	clients_stop(&clients);
	ASSERT_EQ(0, kms_set_crtc(&panel, &clients.fbs[1], 0, 0));
	EXPECT_TRUE(glass_shows(&panel, &clients.fbs[1].canvas));
	EXPECT_EQ(1, sim_state_number(&panel, light));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_NO_LEAKS()

TEST_HARNESS_MAIN
