// SPDX-License-Identifier: GPL-2.0
/*
 * The property getters: what they return, and when they refuse.
 */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/property.h>

#include <drm/drm_gram.h>

enum getter { NUMBER, CHOICE, STRING, FLAG, PAIR };

#define DEFAULT		9

static const u32 good[] = { 2, 5 }, bad[] = { 3, 6 };
static const char * const two_strings[] = { "one", "two" };

static const struct row {
	const char *name;
	enum getter getter;
	struct property_entry properties[2];
	u32 result;
	bool refused;
} rows[] = {
	{ "absent number", NUMBER, { }, DEFAULT },
	{ "lowest number", NUMBER, { PROPERTY_ENTRY_U32("p", 2) }, 2 },
	{ "highest number", NUMBER, { PROPERTY_ENTRY_U32("p", 5) }, 5 },
	{ "number too low", NUMBER, { PROPERTY_ENTRY_U32("p", 1) }, DEFAULT, true },
	{ "number too high", NUMBER, { PROPERTY_ENTRY_U32("p", 6) }, DEFAULT, true },
	{ "number as a byte", NUMBER, { PROPERTY_ENTRY_U8("p", 3) }, DEFAULT, true },
	{ "number as a flag", NUMBER, { PROPERTY_ENTRY_BOOL("p") }, DEFAULT, true },
	{ "two numbers", NUMBER, { PROPERTY_ENTRY_U32_ARRAY("p", good) }, DEFAULT, true },
	{ "absent choice", CHOICE, { }, DEFAULT },
	{ "listed choice", CHOICE, { PROPERTY_ENTRY_U32("p", 5) }, 1 },
	{ "unlisted choice", CHOICE, { PROPERTY_ENTRY_U32("p", 3) }, DEFAULT, true },
	{ "two choices", CHOICE, { PROPERTY_ENTRY_U32_ARRAY("p", good) }, DEFAULT, true },
	{ "absent string", STRING, { }, DEFAULT },
	{ "string after a hole", STRING, { PROPERTY_ENTRY_STRING("p", "two") }, 2 },
	{ "start of a string", STRING, { PROPERTY_ENTRY_STRING("p", "tw") }, DEFAULT, true },
	{ "two strings", STRING, { PROPERTY_ENTRY_STRING_ARRAY("p", two_strings) }, DEFAULT, true },
	{ "absent flag", FLAG, { }, false },
	{ "flag", FLAG, { PROPERTY_ENTRY_BOOL("p") }, true },
	{ "flag with a value", FLAG, { PROPERTY_ENTRY_U32("p", 0) }, false, true },
	{ "absent pair", PAIR, { }, DEFAULT },
	{ "pair", PAIR, { PROPERTY_ENTRY_U32_ARRAY("p", good) }, 5 },
	{ "pair out of range", PAIR, { PROPERTY_ENTRY_U32_ARRAY("p", bad) }, 2, true },
	{ "half a pair", PAIR, { PROPERTY_ENTRY_U32("p", 3) }, DEFAULT, true },
};

KUNIT_ARRAY_PARAM_DESC(row, rows, name);

static u32 get(struct drm_gram *gram, enum getter getter)
{
	static const char * const strings[] = { "one", NULL, "two" };
	u32 pair[] = { DEFAULT, DEFAULT };

	switch (getter) {
	case NUMBER:
		return drm_gram_get_u32(gram, "p", 2, 5, DEFAULT);
	case CHOICE:
		return drm_gram_get_choice(gram, "p", good, ARRAY_SIZE(good), DEFAULT);
	case STRING:
		return drm_gram_get_string(gram, "p", strings, ARRAY_SIZE(strings), DEFAULT);
	case FLAG:
		return drm_gram_get_bool(gram, "p");
	default:
		drm_gram_get_array(gram, "p", 2, 5, pair, ARRAY_SIZE(pair));
		return pair[1];
	}
}

static void test_getter(struct kunit *test)
{
	struct drm_gram gram = { .dev = kunit_device_register(test, "drm-gram-props") };
	const struct row *row = test->param_value;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, gram.dev);
	KUNIT_ASSERT_EQ(test, device_create_managed_software_node(gram.dev, row->properties, NULL),
			0);

	KUNIT_EXPECT_EQ(test, get(&gram, row->getter), row->result);
	KUNIT_EXPECT_EQ(test, gram.error, row->refused ? -EINVAL : 0);

	/* An earlier error stays. */
	gram.error = -EPROBE_DEFER;
	get(&gram, row->getter);
	KUNIT_EXPECT_EQ(test, gram.error, -EPROBE_DEFER);
}

static struct kunit_case props_cases[] = {
	KUNIT_CASE_PARAM(test_getter, row_gen_params),
	{ }
};

static struct kunit_suite props_suite = {
	.name = "drm-gram-props",
	.test_cases = props_cases,
};

kunit_test_suite(props_suite);
