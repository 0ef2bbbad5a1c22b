// SPDX-License-Identifier: GPL-2.0
/*
 * The simulated ILI9325's GRAM, and how it looks.
 *
 * With REV = 0 a set bit drives the crystal. Normal glass is normally black, as it is
 * for the HD66770: 3FFFFh is white, and an undriven dot is black.
 */

#include <linux/hash.h>
#include <linux/kernel.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "ili9325.h"

void ili9325_ram_forget(struct ili9325 *s)
{
	struct ili9325_ram *ram = &s->ram;

	if (++ram->era == BIT(32 - CELL_BITS)) {
		memset(ram->cells, 0, sizeof(ram->cells));
		ram->era = 1;
	}
	ram->written = 0;
	ram->seed = sim_noise(s->chip);
}

static u32 pixel_at(const struct ili9325_ram *ram, unsigned int i)
{
	u32 cell = ram->cells[i];

	if (ili9325_cell_written(ram, cell))
		return cell & CELL_MASK;
	return hash_32(__hash_32(i) ^ ram->seed, CELL_BITS);
}

/* Note 2 of section 7.2.18: the counter is loaded when R21h is written. */
static void load_counter(struct ili9325 *s)
{
	struct ili9325_ram *ram = &s->ram;

	ram->x = (struct ili9325_axis){ .at = s->reg[R_COLUMN] & s->known[R_COLUMN] };
	ram->y = (struct ili9325_axis){ .at = s->reg[R_LINE] & s->known[R_LINE] };
	if (ili9325_get(s, F_ORG)) {
		ram->x.at = ili9325_get(s, F_ID0) ? ili9325_get(s, F_HSA) : ili9325_get(s, F_HEA);
		ram->y.at = ili9325_get(s, F_ID1) ? ili9325_get(s, F_VSA) : ili9325_get(s, F_VEA);
	}
	ram->half_set = false;
	ram->reads = 0;
}

/* What the new value of register @index means for GRAM access */
void ili9325_ram_follow(struct ili9325 *s, u8 index, u16 old)
{
	u16 changed = s->reg[index] ^ old;

	s->ram.checked = false;
	if (index == R_COLUMN)
		s->ram.half_set = true;
	else if (index == R_LINE)
		load_counter(s);
	/* Section 7.2.3: GRAM must be written again after a change of SS or BGR. */
	else if ((index == R_OUTPUT && sim_field(changed, F_SS)) ||
		 (index == R_ENTRY && sim_field(changed, F_BGR)))
		ili9325_ram_forget(s);
}

/* Figure 3, and the D's section 8.2.6: where red and blue get their sixth bit */
u32 ili9325_widen(const struct ili9325 *s, u16 word)
{
	u32 pixel = (word & 0xf800) << 2 | (word & 0x07ff) << 1;
	unsigned int epf = ili9325_get(s, F_EPF);

	if (unlikely(epf) && s->known[F_EPF >> 16]) {
		if (epf == 1)
			return pixel;
		if (epf == 2 || (word & BIT(5) && word >> 11 == (word & 31)))
			return pixel | BIT(12) | BIT(0);
	}
	return pixel | (pixel >> 5 & (BIT(12) | BIT(0)));
}

static void aim(struct ili9325_axis *axis, unsigned int start, unsigned int end, bool up)
{
	axis->first = up ? start : end;
	axis->last = up ? end : start;
	axis->step = up ? 1 : -1;
}

static unsigned int shrink_factor(const struct ili9325 *s)
{
	return (s->known[F_RSZ >> 16] ? ili9325_get(s, F_RSZ) : 0) + 1;
}

/* Sections 7.2.24 and 10. The window takes four writes, so only an access can judge it. */
static bool may_access(struct ili9325 *s)
{
	unsigned int hsa = ili9325_get(s, F_HSA), hea = ili9325_get(s, F_HEA);
	unsigned int vsa = ili9325_get(s, F_VSA), vea = ili9325_get(s, F_VEA);
	struct ili9325_ram *ram = &s->ram;
	struct sim_chip *chip = s->chip;

	if (!ili9325_accepts(s))
		return false;
	if (ili9325_get(s, F_RM)) {
		sim_violation(chip, "external-interface", "RM gives GRAM to the RGB interface");
		return false;
	}
	if (hsa > hea || hea >= COLUMNS || vsa > vea || vea >= LINES) {
		sim_violation(chip, "window-range", "the window is columns %u-%u and lines %u-%u",
			      hsa, hea, vsa, vea);
		return false;
	}
	if (ram->x.at < hsa || ram->x.at > hea || ram->y.at < vsa || ram->y.at > vea) {
		sim_violation(chip, "address-range", "%u,%u is outside the window %u-%u,%u-%u",
			      ram->x.at, ram->y.at, hsa, hea, vsa, vea);
		return false;
	}

	/* Chapter 10 allows any size; the registers' own section is stricter. */
	if (hea - hsa < s->variant->min_window || vsa == vea)
		sim_violation(chip, "window-size", "the window is %ux%u, under %ux2",
			      hea - hsa + 1, vea - vsa + 1, s->variant->min_window + 1);
	if (ram->half_set)
		sim_violation(chip, "address-order", "R20h was written and R21h not after it");
	if (ili9325_get(s, F_ORG) && (s->reg[R_COLUMN] || s->reg[R_LINE]))
		sim_violation(chip, "origin", "ORG allows only the address 0");

	aim(&ram->x, hsa, hea, ili9325_get(s, F_ID0));
	aim(&ram->y, vsa, vea, ili9325_get(s, F_ID1));
	ram->x.source = (hea - hsa + 1) * shrink_factor(s) + ili9325_get(s, F_RCH);
	ram->y.source = (vea - vsa + 1) * shrink_factor(s) + ili9325_get(s, F_RCV);
	return true;
}

/* Section 12.8: of each n x n pixels the first is kept, and the remainder is dropped. */
static bool keeps(const struct ili9325_axis *axis, unsigned int n)
{
	return !(axis->taken % n) && axis->taken / n <= abs((int)(axis->last - axis->first));
}

static bool survives_resizing(struct ili9325_axis *fast, struct ili9325_axis *slow, unsigned int n)
{
	bool kept = keeps(fast, n) && keeps(slow, n);

	if (++fast->taken >= fast->source) {
		fast->taken = 0;
		slow->taken = (slow->taken + 1) % slow->source;
	}
	return kept;
}

/* Returns whether the axis has wrapped. Assumed: the window's end leads to its start. */
static bool advance(struct ili9325_axis *axis)
{
	bool wraps = axis->at == axis->last;

	axis->at = wraps ? axis->first : axis->at + axis->step;
	return wraps;
}

void ili9325_ram_write(struct ili9325 *s, u32 pixel)
{
	struct ili9325_ram *ram = &s->ram;
	const u16 entry = s->reg[R_ENTRY];
	struct ili9325_axis *fast = sim_field(entry, F_AM) ? &ram->y : &ram->x;
	struct ili9325_axis *slow = sim_field(entry, F_AM) ? &ram->x : &ram->y;
	u32 *cell;

	if (unlikely(!ram->checked)) {
		ram->checked = true;
		ram->refused = !may_access(s);
		if (ram->reads)
			sim_violation(s->chip, "read-increment", "a write follows a GRAM read");
		ram->reads = 0;
	}
	if (unlikely(ram->refused))
		return;
	if (unlikely(shrink_factor(s) > 1) && !survives_resizing(fast, slow, shrink_factor(s)))
		return;

	if (sim_field(entry, F_BGR))
		pixel = (pixel & 63) << 12 | (pixel & 63 << 6) | pixel >> 12;
	cell = &ram->cells[ram->y.at * COLUMNS + ram->x.at];
	if (!ili9325_cell_written(ram, *cell))
		ram->written++;
	pixel |= ram->era << CELL_BITS;
	if (*cell != pixel)
		sim_ram_changed(s->chip);
	*cell = pixel;

	if (advance(fast))
		advance(slow);
}

/* Figure 28 reads GRAM as it is, so what BGR swapped comes back swapped. */
u32 ili9325_ram_peek(const struct ili9325 *s)
{
	const struct ili9325_ram *ram = &s->ram;

	if (!ili9325_awake(s) || ram->x.at >= COLUMNS || ram->y.at >= LINES)
		return ram->seed & CELL_MASK;
	return pixel_at(ram, ram->y.at * COLUMNS + ram->x.at);
}

/*
 * The first read is the dummy. Section 7.2.18 says that reads leave the counter alone, and
 * figures 29 and 31 that they move it, so each pixel that is read needs its own address.
 */
void ili9325_ram_read(struct ili9325 *s)
{
	struct ili9325_ram *ram = &s->ram;

	ram->checked = false;
	if (!ram->reads && may_access(s) && ili9325_get(s, F_ORG))
		sim_violation(s->chip, "origin", "GRAM is read with ORG = 1");
	if (ram->reads == 2)
		sim_violation(s->chip, "read-increment", "a second pixel is read at one address");
	ram->reads = min(ram->reads + 1, 3U);
}

void ili9325_upset(struct sim_chip *chip, u32 bit)
{
	struct ili9325 *s = chip->state;

	s->ram.cells[bit / CELL_BITS % PIXELS] ^= BIT(bit % CELL_BITS);
	sim_ram_changed(chip);
}

/* Sections 7.2.3 and 7.2.25: the line of the scan that drives @common; out of range if none */
static unsigned int scan_line(const struct ili9325 *s, unsigned int common)
{
	unsigned int gate = s->split_gates ? 2 * common % LINES + 2 * common / LINES : common;

	if (ili9325_get(s, F_GS))
		gate = LINES - 1 - gate;
	if (ili9325_get(s, F_SM))
		gate = gate / 2 + gate % 2 * LINES / 2;
	return gate - 8 * ili9325_get(s, F_SCN);
}

static int shown_on(const struct ili9325 *s, unsigned int line)
{
	const u16 *image = &s->reg[R_PARTIAL];
	unsigned int i;

	if (line >= ili9325_lines(s))
		return SHOWS_NOTHING;
	if (ili9325_get(s, F_D) != 3)
		return SHOWS_NON_LIT;
	if (ili9325_get(s, F_BASEE))
		return (line + (ili9325_get(s, F_VLE) ? ili9325_get(s, F_VL) : 0)) % LINES;

	for (i = 0; i < 2; i++, image += 3)
		if (ili9325_get(s, F_PTDE) & BIT(i) && line >= image[0] &&
		    image[1] + line - image[0] <= min_t(u16, image[2], LINES - 1))
			return image[1] + line - image[0];
	return SHOWS_NON_LIT;
}

/* Work out once what ili9325_dot() would need for each of 76800 dots. */
void ili9325_map_view(struct ili9325 *s)
{
	bool drives = ili9325_drives(s);
	unsigned int i;

	for (i = 0; i < LINES; i++)
		s->shows[i] = drives ? shown_on(s, scan_line(s, i)) : SHOWS_NOTHING;

	for (i = 0; drives && i < 64; i++) {
		unsigned int level = ili9325_get(s, F_REV) ? 63 - i : i;

		if (ili9325_get(s, F_CL))
			level = level & 32 ? 63 : 0;
		s->levels[1][i] = DIV_ROUND_CLOSEST(level * 255, 63);
		/* A level that five bits widen to looks as those five bits should. */
		s->levels[0][i] = level % 2 == level / 32 ? DIV_ROUND_CLOSEST(level / 2 * 255, 31) :
							    s->levels[1][i];
	}
}

/*
 * SS turns the pixels round, but not the three pins of each: in figure 34 it takes
 * BGR as well to bring red to the highest.
 */
struct sim_dot ili9325_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct ili9325 *s = chip->state;
	int line = s->shows[common];
	unsigned int i;
	u32 pixel;

	if (line < 0) {
		u8 level = line == SHOWS_NON_LIT && ili9325_get(s, F_NDL) ? 255 : 0;

		return (struct sim_dot){ { level, level, level } };
	}

	i = line * COLUMNS + (ili9325_get(s, F_SS) ? COLUMNS - 1 - segment : segment);
	pixel = pixel_at(&s->ram, i);
	return (struct sim_dot){
		.level = { s->levels[0][pixel >> 12], s->levels[1][pixel >> 6 & 63],
			   s->levels[0][pixel & 63] },
		.noise = !ili9325_cell_written(&s->ram, s->ram.cells[i]) && !s->inherited,
		.ram = true,
	};
}

u32 ili9325_look(const struct sim_chip *chip)
{
	/* The registers of the drive; s->shows stands for those that place the picture. */
	static const u8 drive[] = {
		0x01, 0x02, 0x08, 0x09, 0x10, 0x11, 0x12, 0x13, 0x29, 0x2b, 0x30,
		0x31, 0x32, 0x35, 0x36, 0x37, 0x38, 0x39, 0x3c, 0x3d, 0x90, 0x92,
	};
	const struct ili9325 *s = chip->state;
	u16 settings[ARRAY_SIZE(drive) + 3] = {
		ili9325_get(s, F_CL), ili9325_get(s, F_NDL), ili9325_get(s, F_REV),
	};
	unsigned int i;

	if (!ili9325_drives(s))
		return 0;
	for (i = 0; i < ARRAY_SIZE(drive); i++)
		settings[i + 3] = s->reg[drive[i]] & s->known[drive[i]];
	return sim_digest(sim_digest(0, settings, sizeof(settings)), s->shows, sizeof(s->shows));
}
