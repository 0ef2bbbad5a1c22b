/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that a *_test.c includes:
 *
 *	TEST(upside_down)
 *	{
 *		struct panel panel;
 *		struct fb fb;
 *
 *		PANEL_OPEN(&panel, "hd66741-spi", "&panel { rotation = <180>; };");
 *		kms_start(&panel, &fb);
 *		EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
 *		EXPECT_TRUE(panel_close(&panel));
 *	}
 *
 * For a table, use a fixture with a FIXTURE_VARIANT_ADD() a row. A test costs
 * two forks and a board one run of dtc, so check several things on each board.
 */
#ifndef SELFTEST_HARNESS_H
#define SELFTEST_HARNESS_H

#include <kselftest_harness.h>

#include "board.h"
#include "fbdev.h"
#include "glass.h"
#include "kms.h"

/* These are virtual seconds, which pass quickly; scripts/test limits the real ones. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 3600

/* Let the library skip this test. Needed only by one that has no PANEL_OPEN(). */
#define MAY_SKIP() (skip_reason = _metadata->results->reason)

#define PANEL_OPEN(panel, board, dts) (MAY_SKIP(), panel_open(panel, board, dts))

#endif
