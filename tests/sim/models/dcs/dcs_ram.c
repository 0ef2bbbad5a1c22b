// SPDX-License-Identifier: GPL-2.0
/* The RAM of the simulated MIPI DCS chips: windows, formats, and what the outputs show. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "dcs.h"

/* A cell has six bits each of red, green and blue; until it is written, noise lies over them. */
#define CELL_BITS	18
#define CELL_MASK	GENMASK(CELL_BITS - 1, 0)
#define CELL_WRITTEN	BIT(CELL_BITS)

void dcs_ram_forget(struct dcs *s)
{
	memset(s->ram, 0, s->columns * s->rows * sizeof(*s->ram));
	s->seed = sim_noise(s->chip);
}

static u32 cell_value(const struct dcs *s, const u32 *cell)
{
	u32 n = cell - s->ram;

	return (*cell & CELL_WRITTEN ? *cell : *cell ^ sim_digest(s->seed, &n, sizeof(n))) &
	       CELL_MASK;
}

void dcs_upset(struct sim_chip *chip, u32 bit)
{
	struct dcs *s = chip->state;

	s->ram[bit / CELL_BITS % (s->columns * s->rows)] ^= BIT(bit % CELL_BITS);
	sim_ram_changed(chip);
}

/* ILI9341 9.3: the mirrors act on the RAM's axes, after the exchange. NULL outside the RAM. */
static u32 *cell_at(struct dcs *s, unsigned int x, unsigned int y)
{
	if (s->turns & DCS_MV)
		swap(x, y);
	if (x >= s->columns || y >= s->rows)
		return NULL;
	if (s->turns & DCS_MX)
		x = s->columns - 1 - x;
	if (s->turns & DCS_MY)
		y = s->rows - 1 - y;
	return &s->ram[y * s->columns + x];
}

static void rewind_pointer(struct dcs *s)
{
	struct dcs_pointer *p = &s->pointer;

	*p = (struct dcs_pointer){
		.left = dcs_word(s, CASET, 0), .right = dcs_word(s, CASET, 1),
		.top = dcs_word(s, RASET, 0), .bottom = dcs_word(s, RASET, 1),
		.x = dcs_word(s, CASET, 0), .y = dcs_word(s, RASET, 0),
		.valid = true,
	};
	if (p->left > p->right || p->top > p->bottom || !cell_at(s, p->right, p->bottom))
		sim_violation(s->chip, "window", "columns %u to %u, rows %u to %u, with MV = %u",
			      p->left, p->right, p->top, p->bottom, !!(s->turns & DCS_MV));
}

static bool has_format(const struct dcs *s)
{
	u8 formats = dcs_is_parallel(s) ? s->type->parallel_formats : s->type->serial_formats;

	return formats & BIT(s->reg[COLMOD][0] & 7);
}

/* Assumed: a format that the bus lacks leaves the chip at 18 bits. */
static enum dcs_format format(const struct dcs *s)
{
	return has_format(s) ? s->reg[COLMOD][0] & 7 : DCS_18_BIT;
}

static void begin_read(struct dcs *s)
{
	s->command.phase = DCS_ANSWER;
	s->command.dummy_clocks = s->ram_dummy_clocks ?: 8;
	if (!dcs_is_parallel(s) && !s->ram_dummy_clocks)
		sim_violation(s->chip, "read-unknown", "no datasheet gives the dummy clocks");
	if (dcs_has(s, READS_18_BIT) && format(s) != DCS_18_BIT)
		sim_violation(s->chip, "read-format", "RAM is read with COLMOD at %02Xh",
			      s->reg[COLMOD][0]);
}

void dcs_ram_begin(struct dcs *s, u8 code)
{
	const bool resumes = code == RAMWRC || code == RAMRDC;
	struct dcs_pointer *p = &s->pointer;

	if (!s->modes.awake && dcs_has(s, RAM_AWAKE | (code == RAMWRC ? CONTINUE_AWAKE : 0)))
		sim_violation(s->chip, "asleep", "%02Xh needs SLPOUT", code);
	if (resumes && !p->valid)
		sim_violation(s->chip, "continue", "%02Xh follows a new window or MADCTL", code);
	if (!resumes || !p->valid)
		rewind_pointer(s);
	p->count = 0;
	p->resumed = code == RAMWRC;

	if (code == RAMRD || code == RAMRDC) {
		begin_read(s);
		return;
	}
	s->command.phase = DCS_PIXELS;
	s->after_pixels = true;
	if (!has_format(s))
		sim_violation(s->chip, "format", "COLMOD %02Xh does not work on this bus",
			      s->reg[COLMOD][0]);
}

/* The cell under the pointer, which moves on; NULL if there is none */
static u32 *next_cell(struct dcs *s)
{
	struct dcs_pointer *p = &s->pointer;
	u32 *cell;

	if (unlikely(p->past_end)) {
		if (!p->complained)
			sim_violation(s->chip, "overrun", "more pixels than the window holds");
		p->complained = true;
		if (!dcs_has(s, WRAPS))
			return NULL;
	}

	cell = cell_at(s, p->x, p->y);
	if (p->x++ < p->right)
		return cell;
	p->x = p->left;
	if (p->y++ >= p->bottom) {
		p->y = p->top;
		p->past_end = true;
	}
	return cell;
}

static void put_pixel(struct dcs *s, u32 red, u32 green, u32 blue)
{
	u32 *cell, value = CELL_WRITTEN | red << 12 | green << 6 | blue;
	struct dcs_pointer *p = &s->pointer;

	if (unlikely(p->resumed) && dcs_has(s, CONTINUE_BUG) && p->x == p->right)
		sim_violation(s->chip, "continue", "3Ch resumes in the window's last column");
	p->resumed = false;

	cell = next_cell(s);
	if (cell && *cell != value) {
		*cell = value;
		sim_ram_changed(s->chip);
	}
}

/* Assumed: the top bits fill the missing low ones. */
static u32 widen(u32 value, unsigned int bits)
{
	value &= BIT(bits) - 1;
	return value << (6 - bits) | value >> (2 * bits - 6);
}

static void put_3_bits(struct dcs *s, u32 v)
{
	put_pixel(s, v & 4 ? 63 : 0, v & 2 ? 63 : 0, v & 1 ? 63 : 0);
}

/* Section 8.8. Most formats are a stream of bits, however wide the bus is. */
void dcs_ram_write(struct dcs *s, u16 data, unsigned int width)
{
	const enum dcs_format f = format(s);
	const unsigned int size = f == DCS_12_BIT ? 12 : f == DCS_16_BIT ? 16 : 24;
	struct dcs_pointer *p = &s->pointer;
	u32 v;

	if (f == DCS_3_BIT) {
		put_3_bits(s, data >> 3);
		put_3_bits(s, data);
		return;
	}
	if (f == DCS_12_BIT && width == 16)
		width = 12;

	p->bits = p->bits << width | (data & (BIT(width) - 1));
	p->count += width;
	if (p->count < size)
		return;
	p->count -= size;
	v = p->bits >> p->count;

	if (f == DCS_16_BIT) {
		put_pixel(s, widen(v >> 11, 5), v >> 5 & 63, widen(v, 5));
	} else if (f != DCS_12_BIT) {
		put_pixel(s, v >> 18 & 63, v >> 10 & 63, v >> 2 & 63);
	} else {
		put_pixel(s, widen(v >> 8, 4), widen(v >> 4, 4), widen(v, 4));
		if (p->count && p->past_end && !p->complained)
			sim_violation(s->chip, "odd-pixel", "the window ends within a pair");
	}
}

/* Red, green and blue, each in the top six bits of a byte */
u8 dcs_ram_read(struct dcs *s)
{
	struct dcs_pointer *p = &s->pointer;

	if (!p->count) {
		/* A read may run past the end: the host has to round it up to whole words. */
		const u32 *cell = p->past_end ? NULL : next_cell(s);

		p->bits = cell ? cell_value(s, cell) : sim_noise(s->chip);
		p->count = CELL_BITS;
	}
	p->count -= 6;
	return (p->bits >> p->count & 63) << 2;
}

/* Sections 9.1.24, 9.1.25 and 9.1.29; -1 for a line that shows no RAM */
static int row_on_line(const struct dcs *s, unsigned int line)
{
	const struct dcs_view *v = &s->view;
	const bool from_bottom = v->turns & DCS_ML;

	if (!v->shown || line >= v->lines)
		return -1;
	if (v->turns & DCS_GATES)
		line = v->lines - 1 - line;
	if (from_bottom)
		line = s->rows - 1 - line;

	if (v->partial && (v->first <= v->last ? line < v->first || line > v->last :
						 line < v->first && line > v->last))
		return -1;
	if (line >= v->top && line < v->top + v->height)
		line = v->top + (v->start - v->top + line - v->top) % v->height;
	return from_bottom ? s->rows - 1 - line : line;
}

struct sim_dot dcs_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct dcs *s = chip->state;
	const struct dcs_view *v = &s->view;
	struct sim_dot dot = { .level = { 255, 255, 255 } };
	int row = row_on_line(s, common);
	const u32 *cell;
	unsigned int i;
	u32 value;

	if (row < 0)
		return dot;
	if (v->turns & DCS_SOURCES)
		segment = s->columns - 1 - segment;
	cell = &s->ram[row * s->columns + segment];
	value = cell_value(s, cell);

	for (i = 0; i < 3; i++) {
		u8 level = value >> 6 * (v->turns & DCS_BGR ? i : 2 - i) & 63;

		if (v->idle)
			level = level & BIT(5) ? 63 : 0;
		if (v->turns & DCS_INVERT)
			level ^= 63;
		dot.level[i] = level << 2 | level >> 4;
	}
	dot.ram = true;
	dot.noise = !(*cell & CELL_WRITTEN);
	return dot;
}
