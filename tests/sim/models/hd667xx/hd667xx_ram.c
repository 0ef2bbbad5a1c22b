// SPDX-License-Identifier: GPL-2.0
/*
 * The GRAM of the simulated HD66768 and HD66770, and how it looks.
 *
 * With REV = 0 a set bit drives the crystal. Normal glass is normally black, as in
 * the HD66768's table 41: FFFFh is white, and an undriven dot is black.
 */

#include <linux/hash.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "hd667xx.h"

enum {
	LG_REPLACE,
	LG_OR,
	LG_AND,
	LG_EOR,
	LG_READ_MATCHES,
	LG_READ_DIFFERS,
	LG_WRITE_MATCHES,
	LG_WRITE_DIFFERS,
};

#define HWM_WORDS	4

void hd667xx_ram_forget(struct hd667xx *hd)
{
	bitmap_zero(hd->ram.written, HD667XX_MAX_PIXELS);
	hd->ram.seed = sim_noise(hd->chip);
}

static u16 word_at(const struct hd667xx_ram *ram, unsigned int i)
{
	return test_bit(i, ram->written) ? ram->words[i] : hash_32(__hash_32(i) ^ ram->seed, 16);
}

/* Noise with a bit flipped is still noise. */
void hd667xx_upset(struct sim_chip *chip, u32 bit)
{
	struct hd667xx *hd = chip->state;

	hd->ram.words[bit / 16 % (hd->kind->columns * hd->kind->rows)] ^= BIT(bit % 16);
	sim_ram_changed(chip);
}

void hd667xx_view_changed(struct hd667xx *hd)
{
	if (hd667xx_get(hd, F_D1) && !hd->inherited &&
	    !bitmap_full(hd->ram.written, hd->kind->columns * hd->kind->rows))
		sim_view_changed(hd->chip);
}

/* What the new value of register @index means for GRAM access. */
void hd667xx_ram_written(struct hd667xx *hd, u8 index, u16 old)
{
	struct hd667xx_ram *ram = &hd->ram;
	u16 value = hd->reg[index], changed = value ^ old;

	ram->checked = false;

	switch (index) {
	case R_OUTPUT:
		/* GRAM must be written again after a change of segment direction... */
		if (sim_field(changed, F_SS))
			hd667xx_ram_forget(hd);
		break;
	case R_ENTRY:
		/* ...or of colour mode. */
		if (sim_field(changed, F_SPR))
			hd667xx_ram_forget(hd);
		if (sim_field(changed, F_HWM))
			ram->address_set = false;
		break;
	case R_COLUMNS:
	case R_ROWS:
		if ((value & 0xff) > value >> 8)
			sim_violation(hd->chip, "address-range",
				      "R%02Xh = %04X ends before it starts", index, value);
		if (changed)
			ram->address_set = false;
		break;
	case R_ADDRESS:
		ram->x = value & 0xff;
		ram->y = value >> 8;
		ram->address_set = true;
		ram->latch = ram->seed;
		if (ram->x >= hd->kind->columns || ram->y >= hd->kind->rows)
			sim_violation(hd->chip, "address-range", "%04X is outside GRAM", value);
		break;
	}
}

/* High-speed rows are padded with dummy writes to whole groups. */
static unsigned int first_column(const struct hd667xx *hd, unsigned int unit)
{
	return hd667xx_get(hd, F_HSA) & ~(unit - 1);
}

static unsigned int last_column(const struct hd667xx *hd, unsigned int unit)
{
	return hd667xx_get(hd, F_HEA) | (unit - 1);
}

static bool starts_unit(const struct hd667xx *hd, unsigned int unit)
{
	return hd->ram.x % unit == (hd667xx_get(hd, F_ID0) ? 0 : unit - 1);
}

static void check_run(struct hd667xx *hd)
{
	static const u8 needed[] = { R_ENTRY, R_COLUMNS, R_ROWS, R_MASK };
	unsigned int hsa = hd667xx_get(hd, F_HSA), hea = hd667xx_get(hd, F_HEA);
	unsigned int i, unit = hd667xx_get(hd, F_HWM) ? HWM_WORDS : 1;
	struct hd667xx_ram *ram = &hd->ram;
	struct sim_chip *chip = hd->chip;

	for (i = 0; i < ARRAY_SIZE(needed); i++)
		hd667xx_need(hd, needed[i], "GRAM is written");
	if (hd667xx_get(hd, F_LG) >= LG_READ_MATCHES)
		hd667xx_need(hd, R_COMPARE, "GRAM is written");

	if (!ram->address_set)
		sim_violation(chip, "address-unset",
			      "GRAM is written with no address set since the window or HWM was");
	else if (ram->x < first_column(hd, unit) || ram->x > last_column(hd, unit) ||
		 ram->y < hd667xx_get(hd, F_VSA) || ram->y > hd667xx_get(hd, F_VEA))
		sim_violation(chip, "address-range", "%02X%02X is outside the window",
			      ram->y, ram->x);

	if (unit > 1) {
		if (!starts_unit(hd, unit))
			sim_violation(chip, "hwm", "column %u does not start a group", ram->x);
		if (hd667xx_get(hd, F_LG))
			sim_violation(chip, "hwm", "LG is not 0 in high-speed write mode");
		if (hea + 1 < hsa + hd->kind->min_hwm_columns)
			sim_violation(chip, "hwm", "the window is only columns %u to %u", hsa, hea);
	}

	/* Assumed: the "odd" pixel count under figure 43 is a slip, as three bytes hold two. */
	if (hd667xx_get(hd, F_SPR) == SPR_12BIT && (!starts_unit(hd, 2) || hsa % 2 || !(hea % 2)))
		sim_violation(chip, "pixel-pairs", "column %u of %u to %u splits a 12-bit pair",
			      ram->x, hsa, hea);
}

static void store(struct hd667xx *hd, unsigned int x, u16 word)
{
	struct hd667xx_ram *ram = &hd->ram;
	unsigned int i = ram->y * hd->kind->columns + x;
	u16 mask = hd->reg[R_MASK];

	if (x < hd667xx_get(hd, F_HSA) || x > hd667xx_get(hd, F_HEA) ||
	    ram->y < hd667xx_get(hd, F_VSA) || ram->y > hd667xx_get(hd, F_VEA) ||
	    x >= hd->kind->columns || ram->y >= hd->kind->rows)
		return;

	if (mask) {
		/* Noise with some bits replaced is still noise. */
		if (!test_bit(i, ram->written))
			return;
		word = (word & ~mask) | (ram->words[i] & mask);
	}
	if (hd->kind->pixel)
		hd->kind->pixel(hd, word);
	if (word != word_at(ram, i))
		sim_ram_changed(hd->chip);
	ram->words[i] = word;
	__set_bit(i, ram->written);
}

/* Returns true if @position wrapped. */
static bool step(unsigned int *position, bool up, unsigned int by, unsigned int first,
		 unsigned int last)
{
	bool wraps = up ? *position + by > last : *position < first + by;

	if (wraps)
		*position = up ? first : last;
	else
		*position += up ? by : -by;
	return wraps;
}

static bool step_x(struct hd667xx *hd, unsigned int unit)
{
	return step(&hd->ram.x, hd667xx_get(hd, F_ID0), unit, first_column(hd, unit),
		    last_column(hd, unit));
}

static bool step_y(struct hd667xx *hd)
{
	return step(&hd->ram.y, hd667xx_get(hd, F_ID1), 1, hd667xx_get(hd, F_VSA),
		    hd667xx_get(hd, F_VEA));
}

static void advance(struct hd667xx *hd, unsigned int unit)
{
	if (hd667xx_get(hd, F_AM)) {
		if (step_y(hd))
			step_x(hd, unit);
	} else if (step_x(hd, unit)) {
		step_y(hd);
	}
}

/* Assumed: a group lies along a row also when AM = 1. */
static void write_high_speed(struct hd667xx *hd, u16 word)
{
	struct hd667xx_ram *ram = &hd->ram;
	unsigned int i;

	ram->group[ram->grouped++] = word;
	if (ram->grouped < HWM_WORDS)
		return;

	ram->grouped = 0;
	for (i = 0; i < HWM_WORDS; i++)
		store(hd, hd667xx_get(hd, F_ID0) ? ram->x + i : ram->x - i, ram->group[i]);
	advance(hd, HWM_WORDS);
}

/* Figure missing. Assumed: 010 is AND, 011 is EOR, and whole words are compared. */
static bool operate(const struct hd667xx *hd, u16 *word)
{
	u16 latch = hd->ram.latch, compare = hd->reg[R_COMPARE];

	switch (hd667xx_get(hd, F_LG)) {
	case LG_OR:
		*word |= latch;
		break;
	case LG_AND:
		*word &= latch;
		break;
	case LG_EOR:
		*word ^= latch;
		break;
	case LG_READ_MATCHES:
		return latch == compare;
	case LG_READ_DIFFERS:
		return latch != compare;
	case LG_WRITE_MATCHES:
		return *word == compare;
	case LG_WRITE_DIFFERS:
		return *word != compare;
	}
	return true;
}

void hd667xx_ram_write(struct hd667xx *hd, u16 word)
{
	struct hd667xx_ram *ram = &hd->ram;

	if (!ram->checked) {
		ram->checked = true;
		ram->refused = !hd667xx_accepts(hd, R_GRAM);
		if (!ram->refused)
			check_run(hd);
	}
	if (ram->refused)
		return;

	if (hd667xx_get(hd, F_HWM)) {
		write_high_speed(hd, word);
		return;
	}
	if (operate(hd, &word))
		store(hd, ram->x, word);
	advance(hd, 1);
}

/* A read returns the latch and refills it; the address stays. Assumed: in any colour mode. */
u16 hd667xx_ram_read(struct hd667xx *hd)
{
	struct hd667xx_ram *ram = &hd->ram;
	u16 word = ram->latch;

	if (hd667xx_get(hd, F_HWM))
		sim_violation(hd->chip, "hwm", "GRAM is read in high-speed write mode");
	if (ram->x < hd->kind->columns && ram->y < hd->kind->rows)
		ram->latch = word_at(ram, ram->y * hd->kind->columns + ram->x);
	return word;
}

/* The screen that drives @line: 0, 1, or -1 for none. */
int hd667xx_screen(const struct hd667xx *hd, unsigned int line)
{
	if (line >= hd667xx_get(hd, F_SS1) && line <= hd667xx_get(hd, F_SE1))
		return 0;
	if (hd667xx_get(hd, F_SPT) &&
	    line >= hd667xx_get(hd, F_SS2) && line <= hd667xx_get(hd, F_SE2))
		return 1;
	return -1;
}

static __always_inline u8 level(u16 word, unsigned int top, unsigned int bits)
{
	unsigned int max = BIT(bits) - 1;

	return DIV_ROUND_CLOSEST(((word >> (top - bits)) & max) * 255, max);
}

static __always_inline struct sim_dot levels(u16 word, int r, int g, int b)
{
	return (struct sim_dot){ { level(word, 16, r), level(word, 11, g), level(word, 5, b) } };
}

struct sim_dot hd667xx_dot(const struct hd667xx *hd, unsigned int segment, unsigned int row)
{
	unsigned int columns = hd->kind->columns;
	bool mirrored = hd667xx_get(hd, F_SS);
	unsigned int i = row * columns + (mirrored ? columns - 1 - segment : segment);
	u16 word = word_at(&hd->ram, i);
	struct sim_dot dot;

	if (hd667xx_get(hd, F_REV))
		word = ~word;

	switch (hd667xx_get(hd, F_SPR)) {
	case SPR_16BIT:
		dot = levels(word, 5, 6, 5);
		break;
	case SPR_12BIT:
		dot = levels(word, 4, 4, 4);
		break;
	default:
		dot = levels(word, 3, 3, 2);
	}

	/* The shift direction turns the pins round, so red moves to the highest of the three. */
	if (mirrored)
		swap(dot.level[0], dot.level[2]);
	dot.ram = true;
	dot.noise = !hd->inherited && !test_bit(i, hd->ram.written);
	return dot;
}
