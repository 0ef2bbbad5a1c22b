// SPDX-License-Identifier: GPL-2.0
/*
 * The guess at what a name in a device tree was meant to be.
 */

#include <kunit/test.h>

#include "props/gram_spelling.h"

static const char * const names[] = {
	"rotation", "format", "backlight", "panel-timing", "vcc-supply", "vci-supply", "cs-gpios",
	"rs-gpios", "rd-gpios", "reset-gpios", "data-gpios", "hit,bgr", "hit,bias", "hit,boost",
	"hit,contrast", "hit,frame-rate-hz", "hit,external-lcd-power", "hit,reverse-commons",
};

static const struct row {
	const char *written, *meant;
} rows[] = {
	{ "bgr", "hit,bgr" },
	{ "hitachi,boost", "hit,boost" },
	{ "hit,rotation", "rotation" },
	{ "hit,contrats", "hit,contrast" },
	{ "hit,bais", "hit,bias" },
	{ "HIT,Frame_Rate", "hit,frame-rate-hz" },
	{ "external-power", "hit,external-lcd-power" },
	{ "hit,external-lcd-supply", "hit,external-lcd-power" },
	{ "solomon,com-invdir", "hit,reverse-commons" },
	{ "rotate", "rotation" },
	{ "led-gpios", "backlight" },
	{ "a0-gpios", "rs-gpios" },
	{ "cd-gpio", "rs-gpios" },
	{ "rs_gpios", "rs-gpios" },
	{ "rst-gpios", "reset-gpios" },
	{ "db-gpios", "data-gpios" },
	{ "vdd-supply", "vcc-supply" },
	{ "panel-timings", "panel-timing" },
	{ "te-gpios" },
	{ "cmd" },
	{ "debug" },
	{ "x," },
	{ "a-name-that-is-much-longer-than-any-which-a-driver-could-ask-for-gpio" },
};

KUNIT_ARRAY_PARAM_DESC(row, rows, written);

static void test_nearest(struct kunit *test)
{
	const struct row *row = test->param_value;
	unsigned int i, least = GRAM_UNLIKE;
	const char *nearest = "";

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		unsigned int distance = gram_name_distance(row->written, names[i]);

		if (distance < least) {
			least = distance;
			nearest = names[i];
		}
	}
	KUNIT_EXPECT_STREQ(test, nearest, row->meant ?: "");
}

static struct kunit_case spelling_cases[] = {
	KUNIT_CASE_PARAM(test_nearest, row_gen_params),
	{ }
};

static struct kunit_suite spelling_suite = {
	.name = "drm-gram-spelling",
	.test_cases = spelling_cases,
};

kunit_test_suite(spelling_suite);
