// SPDX-License-Identifier: GPL-2.0
/*
 * Guess what the author of a device tree meant by a name.
 */

#include <linux/ctype.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../base/gram_compat.h"
#include "gram_names.h"
#include "gram_spelling.h"

/* A shorter word within another says nothing. */
#define GRAM_LEAST_PART		5

/* What other drivers and modules' pin labels call the same things; only for hints */
static const struct {
	const char *right, *others;
} gram_synonyms[] = {
	{ "rs-gpios", "dc d-c dcx dcn dnc a0 cd c-d cmd command data-command cmd-data di rs-dc" },
	{ "reset-gpios", "rst res rts nrst rstn nreset resetn resx resb xres" },
	{ "data-gpios", "db d bus" },
	{ "e-gpios", "en enable" },
	{ "backlight", "led-gpios bl-gpios blk-gpios backlight-gpios" },
	{ "vcc-supply", "vdd vddi vddio vdd1 iovcc vio logic" },
	{ "vci-supply", "vdd2 avdd vlcd vee vbat" },
	{ "rotation", "rotate orientation" },
	{ "panel-timing", "width height hactive vactive display-timings col-offset com-offset" },
	{ "external-lcd-power", "external-supply external-vlcd external-vout" },
	{ "frame-rate-hz", "fps" },
	{ "serial-id", "startbyte" },
	{ "negative-glass", "invert inverted invert-colors" },
	{ "reverse-segments", "segment-no-remap segment-remap mirror-x" },
	{ "reverse-commons", "com-invdir mirror-y" },
};

/* Copy @name without its vendor prefix, in the usual case and punctuation. */
static void gram_plain_name(char text[GRAM_NAME_SIZE], const char *name)
{
	const char *comma = strchr(name, ',');
	size_t len;

	name = comma ? comma + 1 : name;
	for (len = 0; name[len] && len < GRAM_NAME_SIZE - 2; len++)
		text[len] = name[len] == '_' ? '-' : tolower(name[len]);
	if (len > 5 && !strncmp(text + len - 5, "-gpio", 5))
		text[len++] = 's';
	text[len] = '\0';
}

/* Cut off an ending that two names share: it makes any two lines or supplies look alike. */
static void gram_cut_ending(char *a, char *b)
{
	char *end_a = strrchr(a, '-'), *end_b = strrchr(b, '-');

	if (end_a && end_b && !strcmp(end_a, end_b) &&
	    (!strcmp(end_a, "-gpios") || !strcmp(end_a, "-supply"))) {
		*end_a = '\0';
		*end_b = '\0';
	}
}

static bool gram_has_word(const char *words, const char *word)
{
	size_t len;

	for (; *words; words += len + !!words[len]) {
		len = strcspn(words, " ");
		if (len == strlen(word) && !strncmp(words, word, len))
			return true;
	}
	return false;
}

/* Letters to add, drop, change or exchange with their neighbour */
static unsigned int gram_count_edits(const char *a, const char *b)
{
	u8 rows[3][GRAM_NAME_SIZE];
	size_t i, j, len_a = strlen(a), len_b = strlen(b);

	for (i = 0; i <= len_a; i++) {
		const u8 *last = rows[(i + 2) % 3], *before = rows[(i + 1) % 3];
		u8 *row = rows[i % 3];

		for (j = 0; j <= len_b; j++) {
			if (!i || !j) {
				row[j] = i + j;
				continue;
			}
			row[j] = min3(last[j] + 1, row[j - 1] + 1,
				      last[j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				row[j] = min_t(u8, row[j], before[j - 2] + 1);
		}
	}
	return rows[len_a % 3][len_b];
}

/**
 * gram_name_distance() - how far a name is from one that it may stand for
 * @written: the name in the device tree
 * @right: a name that is read
 *
 * Return: the lower the likelier; %GRAM_UNLIKE if it is no good guess.
 */
unsigned int gram_name_distance(const char *written, const char *right)
{
	char a[GRAM_NAME_SIZE], b[GRAM_NAME_SIZE];
	const char *others = "";
	unsigned int i, edits;

	gram_plain_name(a, written);
	gram_plain_name(b, right);
	for (i = 0; i < ARRAY_SIZE(gram_synonyms); i++)
		if (!strcmp(b, gram_synonyms[i].right))
			others = gram_synonyms[i].others;

	gram_cut_ending(a, b);
	if (!strcmp(a, b))
		return 0;
	/* A line stands only for a line, and a supply for a supply. */
	if (gram_has_word(others, a) && !strstr(b, "-gpios") && !strstr(b, "-supply"))
		return 1;

	edits = gram_count_edits(a, b);
	if (3 * edits <= max(strlen(a), strlen(b)) ||
	    (strlen(a) >= GRAM_LEAST_PART && strstr(b, a)))
		return 1 + edits;
	return GRAM_UNLIKE;
}
EXPORT_SYMBOL_IF_KUNIT(gram_name_distance);
