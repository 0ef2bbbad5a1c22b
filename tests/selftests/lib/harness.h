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
 * TEST_EACH() runs a test for each row of a table, such as wirings. A test
 * costs a fork and a board an overlay, so check several things on each board.
 */
#ifndef SELFTEST_HARNESS_H
#define SELFTEST_HARNESS_H

#include <kselftest_harness.h>

#include "board.h"
#include "draw/fbdev.h"
#include "draw/glass.h"
#include "draw/kms.h"
#include "wiring.h"

/* These are virtual seconds, which pass quickly; scripts/test limits the real ones. */
#ifndef TEST_SECONDS
#define TEST_SECONDS 3600
#endif
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT TEST_SECONDS

/* Let the library skip this test. Needed only by one that has no PANEL_OPEN(). */
#define MAY_SKIP() (skip_reason = _metadata->results->reason)

#define PANEL_OPEN(panel, board, dts) (MAY_SKIP(), panel_open(panel, board, dts))

/* For a test that suits any display: where the board cannot be changed, it takes that one. */
#define PANEL_OPEN_ANY(panel, board, dts) \
	(board_can_change() ? PANEL_OPEN(panel, board, dts) : panel_attach(panel, "", 0))

static inline void add_rows(const char *table, const char *name, typeof(__active_test->fn) fn,
			    const void *rows, size_t size, size_t bytes, bool (*keep)(const void *))
{
	const size_t count = bytes ? bytes / size : count_rows(rows, size);
	struct __fixture_metadata *fixture = zalloc(sizeof(*fixture));
	struct __test_metadata *test = zalloc(sizeof(*test));

	fixture->name = table;
	*test = (struct __test_metadata){
		.name = name, .fn = fn, .fixture = fixture, .termsig = -1,
		.timeout = TEST_TIMEOUT_DEFAULT,
	};
	__register_test(test);

	for (size_t i = 0; i < count; i++) {
		struct __fixture_variant_metadata *variant = zalloc(sizeof(*variant));
		const char *const *row = rows + i * size;

		if (!keep(row))
			continue;
		variant->data = row;
		variant->name = *row;
		for (size_t j = 0; j < i; j++)
			if (!strcmp(*row, *(const char *const *)(rows + j * size)))
				variant->name = text("%s/%zu", *row, i);
		__register_fixture_variant(fixture, variant);
	}
	if (!fixture->variant)
		fail("%s has no row for %s", table, name);
	__register_fixture(fixture);
}

/* Of an array; a pointer has 0, and leads to a list that ends with an empty row. */
#define TABLE_BYTES(rows) \
	(__builtin_types_compatible_p(typeof(rows), typeof(&(rows)[0])) ? 0 : sizeof(rows))

/*
 * Like TEST(), once for each element of @rows that meets the @condition. That and the
 * body see it as "row". An element starts with a string, which names the result.
 */
#define TEST_EACH_IF(rows, name, condition)						\
	static void name(struct __test_metadata *_metadata, typeof(&(rows)[0]) row);	\
	static void run_##name(struct __test_metadata *_metadata,			\
			       struct __fixture_variant_metadata *variant)		\
	{										\
		MAY_SKIP();								\
		if (!setjmp(_metadata->env))						\
			name(_metadata, variant->data);					\
		__test_check_assert(_metadata);						\
	}										\
	static bool keep_##name(const void *data)					\
	{										\
		typeof(&(rows)[0]) row = data;						\
											\
		return row && (condition);						\
	}										\
	static void __attribute__((constructor)) add_##name(void)			\
	{										\
		add_rows(#rows, #name, run_##name, rows, sizeof(*(rows)),		\
			 TABLE_BYTES(rows), keep_##name);					\
	}										\
	static void name(struct __test_metadata *_metadata, typeof(&(rows)[0]) row)

#define TEST_EACH(rows, name) TEST_EACH_IF(rows, name, true)

#endif
