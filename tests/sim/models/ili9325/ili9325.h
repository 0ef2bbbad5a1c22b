/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The simulated ILI9325's state and register fields. Sections and figures are those
 * of the first chip's datasheet, V0.43, unless the C's or the D's is named.
 */
#ifndef GRAM_SIM_ILI9325_H
#define GRAM_SIM_ILI9325_H

#include <linux/bitmap.h>

#include "chip.h"
#include "models/index.h"

#define COLUMNS		240
#define LINES		320
#define PIXELS		(COLUMNS * LINES)

enum ili9325_register {
	R_CODE		= 0x00,
	R_OUTPUT	= 0x01,
	R_ENTRY		= 0x03,
	R_DISPLAY	= 0x07,
	R_POWER		= 0x10,
	R_COLUMN	= 0x20,
	R_LINE		= 0x21,
	R_GRAM		= 0x22,
	R_POSITIVE	= 0x30,	/* the first register of each gamma ladder */
	R_NEGATIVE	= 0x37,
	R_HSA		= 0x50,
	R_VEA		= 0x53,
	R_DIRECTION	= 0x66,
	R_PARTIAL	= 0x80,	/* for each of two: place, first line, last line */
	R_OTP		= 0xa0,	/* from here on, nothing shapes the picture */
	R_COUNT		= 0x100,
};

/* The names are the datasheets'. */
#define F_SM	BITS(R_OUTPUT, 10, 10)
#define F_SS	BITS(R_OUTPUT, 8, 8)
#define F_BC	BITS(0x02, 9, 9)
#define F_EOR	BITS(0x02, 8, 8)
#define F_TRI	BITS(R_ENTRY, 15, 15)
#define F_DFM	BITS(R_ENTRY, 14, 14)
#define F_BGR	BITS(R_ENTRY, 12, 12)
#define F_ORG	BITS(R_ENTRY, 7, 7)
#define F_ID1	BITS(R_ENTRY, 5, 5)
#define F_ID0	BITS(R_ENTRY, 4, 4)
#define F_AM	BITS(R_ENTRY, 3, 3)
#define F_RCV	BITS(0x04, 9, 8)
#define F_RCH	BITS(0x04, 5, 4)
#define F_RSZ	BITS(0x04, 1, 0)
#define F_EPF	BITS(0x05, 1, 0)
#define F_PTDE	BITS(R_DISPLAY, 13, 12)
#define F_BASEE	BITS(R_DISPLAY, 8, 8)
#define F_GON	BITS(R_DISPLAY, 5, 5)
#define F_DTE	BITS(R_DISPLAY, 4, 4)
#define F_CL	BITS(R_DISPLAY, 3, 3)
#define F_D	BITS(R_DISPLAY, 1, 0)
#define F_FP	BITS(0x08, 11, 8)
#define F_BP	BITS(0x08, 3, 0)
#define F_PTS	BITS(0x09, 10, 8)
#define F_RM	BITS(0x0c, 8, 8)
#define F_DM	BITS(0x0c, 5, 4)
#define F_FMP	BITS(0x0d, 8, 0)
#define F_SAP	BITS(R_POWER, 12, 12)
#define F_BT	BITS(R_POWER, 10, 8)
#define F_APE	BITS(R_POWER, 7, 7)
#define F_AP	BITS(R_POWER, 6, 4)
#define F_SLP	BITS(R_POWER, 1, 1)
#define F_STB	BITS(R_POWER, 0, 0)
#define F_DC1	BITS(0x11, 10, 8)
#define F_DC0	BITS(0x11, 6, 4)
#define F_VC	BITS(0x11, 2, 0)
#define F_VCIRE	BITS(0x12, 7, 7)
#define F_PON	BITS(0x12, 4, 4)
#define F_VRH	BITS(0x12, 3, 0)
#define F_VDV	BITS(0x13, 12, 8)
#define F_VCM	BITS(0x29, 5, 0)
#define F_FRS	BITS(0x2b, 3, 0)
#define F_HSA	BITS(R_HSA, 7, 0)
#define F_HEA	BITS(0x51, 7, 0)
#define F_VSA	BITS(0x52, 8, 0)
#define F_VEA	BITS(R_VEA, 8, 0)
#define F_GS	BITS(0x60, 15, 15)
#define F_NL	BITS(0x60, 13, 8)
#define F_SCN	BITS(0x60, 5, 0)
#define F_NDL	BITS(0x61, 2, 2)
#define F_VLE	BITS(0x61, 1, 1)
#define F_REV	BITS(0x61, 0, 0)
#define F_RWX	BITS(R_DIRECTION, 0, 0)
#define F_VL	BITS(0x6a, 8, 0)
#define F_DIVI	BITS(0x90, 9, 8)
#define F_RTNI	BITS(0x90, 4, 0)

/* GON, DTE and D: where the display is on its way on or off */
#define STEP_MASK	0x33
#define STEP_ON		0x33

/* Which datasheet holds */
#define SHEET_FIRST	BIT(0)
#define SHEET_C		BIT(1)
#define SHEET_D		BIT(2)

struct ili9325_variant {
	const char *name;
	u8 sheet;
	u16 device_code;
	u8 min_window;			/* the least HEA - HSA */
	int max_vgh_mv, min_vgl_mv, max_gate_swing_mv;
	int vcoml_margin_mv;		/* above VCL */
	const u8 *frame_hz;		/* by FRS */
	const struct sim_cycle_timing *parallel, *serial;
};

struct ili9325_bus {
	struct sim_phase phase;
	u32 bits;			/* of the word or pixel under way */

	/* Serial: the start byte, and how many bytes a read has had */
	bool started, addressed, reading;
	u8 start;
	unsigned int answered;
};

/* One direction of the address counter's way through the window */
struct ili9325_axis {
	unsigned int at, first, last;
	int step;
	unsigned int taken, source;	/* pixels of the picture before it is resized */
};

struct ili9325_ram {
	struct ili9325_axis x, y;
	bool half_set;			/* R20h has been written and R21h not yet */
	bool checked, refused;		/* this run of pixels has been held against the rules */
	unsigned int reads;		/* since the address was set */

	/* A cell is written if it has today's @era above its 18 bits. */
	u32 era, seed;
	unsigned int written;
	u32 cells[PIXELS];
};

#define CELL_BITS	18
#define CELL_MASK	((u32)GENMASK(CELL_BITS - 1, 0))

/* What a common shows, if not a line of RAM */
enum { SHOWS_NOTHING = -1, SHOWS_NON_LIT = -2 };

struct ili9325 {
	struct sim_chip *chip;
	const struct ili9325_variant *variant;
	bool split_gates;
	struct sim_timing timing;
	u16 known[R_COUNT];		/* the documented bits; 0 if the register is not */

	bool powered;
	/*
	 * Other software left the chip in this state. The host cannot know it, so the
	 * rules of order rest until it has stopped the display and the LCD supply.
	 */
	bool inherited;
	u64 powered_at, vci_cut_at;
	u64 ready_at;			/* for any access */
	u64 levels_at;			/* for starting the pumps */
	u64 stable_at;			/* for SAP and the display */
	u64 step_at;			/* the display's last step */
	u32 broken;			/* limits that are passed now, and have been logged */

	u8 index;
	u16 reg[R_COUNT];
	DECLARE_BITMAP(stray, R_COUNT);	/* undocumented, and written since the reset */

	s16 shows[LINES];		/* by common */
	u8 levels[2][64];		/* of red and blue, and of green */
	struct ili9325_bus bus;
	struct ili9325_ram ram;
};

static inline unsigned int ili9325_get(const struct ili9325 *s, u32 field)
{
	return sim_field(s->reg[field >> 16], field);
}

static inline bool ili9325_awake(const struct ili9325 *s)
{
	return s->powered && !ili9325_get(s, F_STB) && !ili9325_get(s, F_SLP);
}

static inline unsigned int ili9325_lines(const struct ili9325 *s)
{
	return 8 * (ili9325_get(s, F_NL) + 1);
}

static inline bool ili9325_cell_written(const struct ili9325_ram *ram, u32 cell)
{
	return cell >> CELL_BITS == ram->era;
}

/* ili9325.c */
bool ili9325_accepts(struct ili9325 *s);
void ili9325_set_index(struct ili9325 *s, u8 index);
void ili9325_write_register(struct ili9325 *s, u16 value);
u16 ili9325_peek_register(const struct ili9325 *s);
void ili9325_register_read(struct ili9325 *s);

/* ili9325_bus.c: these serve as the model's operations */
void ili9325_select(struct sim_chip *chip);
int ili9325_serial(struct sim_chip *chip, bool rs, u8 byte);
int ili9325_serial_out(const struct sim_chip *chip);
void ili9325_write(struct sim_chip *chip, bool rs, u16 word);
u16 ili9325_read(struct sim_chip *chip, bool rs);

/* ili9325_power.c */
u64 ili9325_frame_ns(const struct ili9325 *s);
bool ili9325_supply_runs(const struct ili9325 *s);
bool ili9325_drives(const struct ili9325 *s);
void ili9325_check_order(struct ili9325 *s, u16 old);
void ili9325_check_limits(struct ili9325 *s);
void ili9325_check_vcc(struct ili9325 *s, bool on);
void ili9325_vci(struct sim_chip *chip);
void ili9325_show_voltages(const struct ili9325 *s, struct seq_file *m);

/* ili9325_ram.c */
void ili9325_ram_forget(struct ili9325 *s);
void ili9325_ram_follow(struct ili9325 *s, u8 index, u16 old);
u32 ili9325_widen(const struct ili9325 *s, u16 word);
void ili9325_ram_write(struct ili9325 *s, u32 pixel);
u32 ili9325_ram_peek(const struct ili9325 *s);
void ili9325_ram_read(struct ili9325 *s);
void ili9325_upset(struct sim_chip *chip, u32 bit);
void ili9325_map_view(struct ili9325 *s);
struct sim_dot ili9325_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);
u32 ili9325_look(const struct sim_chip *chip);

#endif
