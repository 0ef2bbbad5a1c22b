// SPDX-License-Identifier: GPL-2.0

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"
#include "leaks.h"

#define DEBUGFS		"/sys/kernel/debug"
/* kmemleak passes over younger objects. */
#define LEAK_AGE_MS	5100

struct binding binding_of(const char *device)
{
	char *driver = realpath(text("%s/driver", device), NULL);

	if (!driver)
		fail("%s has no driver", device);
	return (struct binding){ driver, text("%s", strrchr(device, '/') + 1) };
}

void binding_release(const struct binding *binding)
{
	file_write(binding->driver, "unbind", "%s", binding->device);
}

int binding_probe(const struct binding *binding)
{
	return file_try_write(binding->driver, "bind", binding->device, strlen(binding->device));
}

static bool none_match(const char *pattern)
{
	glob_t found;

	if (glob(pattern, 0, NULL, &found))
		return true;
	note("%s is still there", found.gl_pathv[0]);
	return false;
}

static bool expect(bool good, const char *what, char *evidence)
{
	if (!good)
		note("%s:\n%s", what, evidence);
	free(evidence);
	return good;
}

bool nothing_is_held(void)
{
	char *gpios = file_read(DEBUGFS, "gpio", NULL);
	char *supplies = file_read(DEBUGFS, "regulator/regulator_summary", NULL);
	char *state = file_read(SIM_ROOT, "0/state", NULL);

	/* A line in use is listed as "(name |consumer)", a supply's consumer as "device-vcc". */
	return none_match("/sys/class/drm/card*") & none_match("/sys/class/graphics/fb[0-9]*") &
	       expect(count_matches(gpios, "|") == count_matches(gpios, "|gram-sim-backlight"),
		      "a line is held", gpios) &
	       expect(!strstr(supplies, "-vc"), "a supply is held", supplies) &
	       expect(strstr(state, "\nvcc 0\n") && strstr(state, "\nvci 0\n") &&
		      strstr(state, "\nbacklight 0\n"), "the panel has power", state);
}

bool no_memory_leaked(void)
{
	char *leaks;

	if (!file_exists(DEBUGFS, "kmemleak"))
		skip("the kernel has no kmemleak");
	/* An object is reported once two scans have found it unchanged. */
	if (file_try_write(DEBUGFS, "kmemleak", "scan", 4))
		fail("kmemleak is off; boot with kmemleak=on");
	sleep_ms(LEAK_AGE_MS);
	file_write(DEBUGFS, "kmemleak", "scan");

	leaks = file_read(DEBUGFS, "kmemleak", NULL);
	file_write(DEBUGFS, "kmemleak", "clear");
	return expect(!*leaks, "kmemleak reports", leaks);
}
