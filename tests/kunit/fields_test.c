// SPDX-License-Identifier: GPL-2.0
/*
 * Tables of properties: what each kind of row puts in its register.
 */

#include <kunit/device.h>
#include <kunit/test.h>
#include <linux/property.h>

#include <drm/drm_gram.h>
#include <drm/drm_gram_fields.h>

static const struct drm_gram_field fields[] = {
	{ "flag", 0, 0xc000 },
	{ "number", 0, 0x0f00, DRM_GRAM_NUMBER(1, 9, 4), .offset = -1 },
	{ "preset", 0, 0x00f0, DRM_GRAM_NUMBER(0, 15, DRM_GRAM_PRESET) },
	{ "choice", 1, 0x0030, DRM_GRAM_CHOICE(32, 64, 32, 16) },
	{ "string", 1, 0x0003, DRM_GRAM_STRING("a", "b", "c") },
};

/* Both registers start as 0x5555. */
static const struct row {
	const char *name;
	struct property_entry properties[2];
	u16 regs[2];
	bool refused;
} rows[] = {
	{ "defaults", { }, { 0x5355, 0x5555 } },
	{ "flag", { PROPERTY_ENTRY_BOOL("flag") }, { 0xd355, 0x5555 } },
	{ "number", { PROPERTY_ENTRY_U32("number", 9) }, { 0x5855, 0x5555 } },
	{ "bad number", { PROPERTY_ENTRY_U32("number", 10) }, { 0x5355, 0x5555 }, true },
	{ "preset", { PROPERTY_ENTRY_U32("preset", 0) }, { 0x5305, 0x5555 } },
	{ "choice", { PROPERTY_ENTRY_U32("choice", 16) }, { 0x5355, 0x5565 } },
	{ "bad choice", { PROPERTY_ENTRY_U32("choice", 8) }, { 0x5355, 0x5555 }, true },
	{ "string", { PROPERTY_ENTRY_STRING("string", "c") }, { 0x5355, 0x5556 } },
	{ "bad string", { PROPERTY_ENTRY_STRING("string", "d") }, { 0x5355, 0x5555 }, true },
};

KUNIT_ARRAY_PARAM_DESC(row, rows, name);

static void test_fields(struct kunit *test)
{
	struct drm_gram gram = { .dev = kunit_device_register(test, "drm-gram-fields") };
	const struct row *row = test->param_value;
	u16 regs[] = { 0x5555, 0x5555 };

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, gram.dev);
	KUNIT_ASSERT_EQ(test, device_create_managed_software_node(gram.dev, row->properties, NULL),
			0);

	KUNIT_EXPECT_EQ(test, drm_gram_get_fields(&gram, fields, ARRAY_SIZE(fields), regs),
			!!row->properties[0].name);
	KUNIT_EXPECT_MEMEQ(test, regs, row->regs, sizeof(regs));
	KUNIT_EXPECT_EQ(test, gram.error, row->refused ? -EINVAL : 0);

	gram.error = 0;
	drm_gram_forbid(&gram, DRM_GRAM_NAMES("other", "flag"), "not allowed");
	KUNIT_EXPECT_EQ(test, gram.error, strcmp(row->name, "flag") ? 0 : -EINVAL);
}

static struct kunit_case fields_cases[] = {
	KUNIT_CASE_PARAM(test_fields, row_gen_params),
	{ }
};

static struct kunit_suite fields_suite = {
	.name = "drm-gram-fields",
	.test_cases = fields_cases,
};

kunit_test_suite(fields_suite);
