/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated MIPI DCS chips. A section with no chip named is the ST7789V's, edition 1.4. */
#ifndef GRAM_SIM_DCS_H
#define GRAM_SIM_DCS_H

#include <linux/bits.h>
#include <linux/time64.h>

#include "chip.h"

#define DCS_MAX_CELLS	(320 * 480)
#define DCS_MAX_PARAMS	16
#define DCS_SHORT_NS	(5 * NSEC_PER_MSEC)
#define DCS_LONG_NS	(120 * NSEC_PER_MSEC)

enum dcs_code {
	NOP = 0x00, SWRESET, RDDID = 0x04, RDDST = 0x09, RDDPM, RDDMADCTL, RDDCOLMOD, RDDIM, RDDSM,
	RDDSDR, SLPIN, SLPOUT, PTLON, NORON, INVOFF = 0x20, INVON, GAMSET = 0x26, DISPOFF = 0x28,
	DISPON, CASET, RASET, RAMWR, RGBSET, RAMRD, PTLAR = 0x30, VSCRDEF = 0x33, TEOFF, TEON,
	MADCTL, VSCSAD, IDMOFF, IDMON, COLMOD, RAMWRC = 0x3c, RAMRDC = 0x3e, TESCAN = 0x44,
	WRDISBV = 0x51, WRCTRLD = 0x53, WRCABC = 0x55, WRCABCMB = 0x5e,
	FIRST_VENDOR = 0xb0, RDID4 = 0xd3, RDID1 = 0xda, RDID2, RDID3, CSCON = 0xf0,
	DCS_CODES = 0x100,
};

/* MADCTL's bits, then what else a vendor's register can turn over */
#define DCS_BGR		BIT(3)
#define DCS_ML		BIT(4)
#define DCS_MV		BIT(5)
#define DCS_MX		BIT(6)
#define DCS_MY		BIT(7)
#define DCS_INVERT	BIT(8)
#define DCS_SOURCES	BIT(9)
#define DCS_GATES	BIT(10)
#define DCS_UNMODELLED	BIT(11)
#define DCS_LINES	BIT(12)	/* no switch: the field counts the gates in eights, less one */

/* COLMOD's low bits */
enum dcs_format { DCS_3_BIT = 1, DCS_12_BIT = 3, DCS_16_BIT = 5, DCS_18_BIT, DCS_24_BIT };

/* Where the chips differ */
#define HAS_CONTINUE	BIT(0)	/* 3Ch and 3Eh */
#define HAS_GAMSET	BIT(1)
#define HAS_RGBSET	BIT(2)
#define HAS_BRIGHTNESS	BIT(3)	/* and 44h */
#define HAS_GM_PINS	BIT(4)
#define HAS_LOCK	BIT(5)
#define SLOW_WAITS	BIT(6)	/* 120 ms after SWRESET, SLPIN and SLPOUT */
#define RESET_LOSES_RAM	BIT(7)
#define WHOLE_COMMANDS	BIT(8)	/* one that is cut short has no effect */
#define WRAPS		BIT(9)	/* at the window's end */
#define CONTINUE_AWAKE	BIT(10)
#define RAM_AWAKE	BIT(11)
#define CONTINUE_BUG	BIT(12)
#define READS_18_BIT	BIT(13)	/* RAM may be read only in that format */
#define SCROLLS_WHOLE	BIT(14)	/* not in partial mode */

/* Bits of a vendor's register that have @effect while they differ from @reset */
struct dcs_field {
	u8 code, param, mask, reset;
	u16 effect;
};

struct dcs_type {
	const struct sim_model *model;
	u16 columns, rows;
	u32 traits;
	u8 serial_formats, parallel_formats;	/* a bit for each enum dcs_format */
	u32 id, id4;				/* of 04h, and of D3h if the chip has it */
	u8 read_index;				/* the command that lets SPI read D3h */
	u8 ram_dummy_clocks;			/* 0: the datasheet does not say */
	struct sim_cycle_timing spi3, spi4, i80;	/* of writes */
	const struct dcs_field *fields;
};

/* The settings that bear on the picture; a reset zeroes them */
struct dcs_modes {
	bool awake, on, partial, scrolling, idle, inverted;
};

/* What dot() goes by, worked out from the registers. It is hashed, so it has no holes. */
struct dcs_view {
	u32 vendor_digest;
	u16 turns, lines;
	u16 first, last;		/* the partial area */
	u16 top, height, start;		/* the scrolling area; no height while it stands still */
	u16 gamma;
	bool shown, partial, idle, unused;
};

struct dcs_command {
	u8 code;
	enum { DCS_NONE, DCS_IGNORED, DCS_PARAMS, DCS_PIXELS, DCS_ANSWER } phase;
	unsigned int count, needed;
	u8 params[DCS_MAX_PARAMS];
	u32 answer;
	unsigned int answer_bytes;	/* 0: it comes from RAM */
	unsigned int dummy_clocks, cycles;
};

struct dcs_pointer {
	u16 x, y, left, right, top, bottom;
	bool valid, past_end, complained, resumed;
	u32 bits;		/* of the pixel that is under way */
	unsigned int count;
};

struct dcs_shift {
	u16 word;
	unsigned int bits;
	u32 clocks;		/* of a read */
	u8 out;
};

struct dcs {
	struct sim_chip *chip;
	const struct dcs_type *type;
	unsigned int columns, rows;
	bool shift_register;
	u32 ram_dummy_clocks;
	struct sim_timing timing;
	struct sim_cycle_timing pixel_timing;

	u8 reg[DCS_CODES][DCS_MAX_PARAMS];
	u8 written[DCS_CODES];	/* how many of a vendor's parameters */
	struct dcs_modes modes;
	struct dcs_view view;
	u16 turns;		/* MADCTL and INVON, as the vendor's registers leave them */
	bool tearing, reset_awake, after_pixels;
	u8 unlocked;
	u32 vendor_digest, cut_short;
	u64 ready_at, may_sleep_at, may_wake_at;
	const char *wait_rule;

	struct dcs_command command;
	struct dcs_pointer pointer;
	struct dcs_shift shift;
	u32 seed;
	u32 ram[DCS_MAX_CELLS];
};

static inline bool dcs_has(const struct dcs *s, u32 trait)
{
	return s->type->traits & trait;
}

static inline u16 dcs_word(const struct dcs *s, u8 code, unsigned int n)
{
	return s->reg[code][2 * n] << 8 | s->reg[code][2 * n + 1];
}

static inline bool dcs_is_parallel(const struct dcs *s)
{
	return s->chip->bus == SIM_I80 || s->shift_register;
}

static inline bool dcs_reads_ram(const struct dcs *s)
{
	return s->command.phase == DCS_ANSWER && !s->command.answer_bytes;
}

/* dcs.c */
void dcs_command(struct dcs *s, u8 code);
void dcs_parameter(struct dcs *s, u8 byte);
void dcs_power(struct sim_chip *chip, bool on);
void dcs_reset(struct sim_chip *chip, bool asserted);
void dcs_scramble(struct sim_chip *chip);
u32 dcs_look(const struct sim_chip *chip);
void dcs_show(const struct sim_chip *chip, struct seq_file *m);

/* dcs_bus.c */
void dcs_timing(const struct sim_chip *chip, struct sim_timing *timing);
void dcs_select(struct sim_chip *chip);
int dcs_clock(struct sim_chip *chip, bool rs, bool bit);
int dcs_serial(struct sim_chip *chip, bool rs, u8 byte);
void dcs_write(struct sim_chip *chip, bool rs, u16 word);
u16 dcs_read(struct sim_chip *chip, bool rs);

/* dcs_ram.c */
void dcs_ram_forget(struct dcs *s);
void dcs_ram_begin(struct dcs *s, u8 code);
void dcs_ram_write(struct dcs *s, u16 data, unsigned int width);
u8 dcs_ram_read(struct dcs *s);
void dcs_upset(struct sim_chip *chip, u32 bit);
struct sim_dot dcs_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);

#endif
