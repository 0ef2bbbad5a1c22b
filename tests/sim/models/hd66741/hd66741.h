/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated HD66741's state, and what its register values mean. */
#ifndef GRAM_SIM_HD66741_H
#define GRAM_SIM_HD66741_H

#include <linux/bitmap.h>
#include <linux/minmax.h>

#include "chip.h"
#include "models/stn.h"

#define ROWS		80
#define COLUMNS		128
#define RAM_BYTES	(ROWS / 8 * COLUMNS)
#define NO_ROW		0xff

/* Table 14: three bits to a register, numbered by DB6-3, plus 16 when SW = 1 */
enum hd66741_reg {
	R_OUTPUT = 0,		/* 1, CMS, SGS */
	R_POWER = 1,		/* AMP, SLP, STB */
	R_CT43 = 2,		/* SW, CT4, CT3 */
	R_CT20 = 3,
	R_ENTRY = 4,		/* REV, I/D, 1 */
	R_DISPLAY = 6,		/* D, DL10, 0 */
	R_NL20 = 7,
	R_DL31 = 8,
	R_SN20 = 9,
	R_SL = 10,
	R_PORT = 14,
	R_NW20 = 15,
	R_BANK = 16,
	R_BT = R_BANK + R_CT43,		/* SW, BT1, BT0 */
	R_BS = R_BANK + R_CT20,
	R_CT5 = R_BANK + R_ENTRY,	/* CT5, RDM, 0 */
	R_DL97 = R_BANK + R_DISPLAY,
	R_CN = R_BANK + R_NL20,		/* CN1, CN0, NL3 */
	R_DL64 = R_BANK + R_DL31,
	R_SN3 = R_BANK + R_SN20,
	R_PS = R_BANK + R_SL,
	R_DCC = R_BANK + R_PORT,	/* 0, DCC, B/C */
	R_EOR = R_BANK + R_NW20,	/* EOR, NW4, NW3 */
	R_COUNT
};

/* Which values of DB6-3 are instructions, and all that standby may lose */
#define REGS		(GENMASK(4, 0) | GENMASK(10, 6) | GENMASK(15, 14))
#define BANKED_REGS	(REGS & ~(BIT(R_OUTPUT) | BIT(R_POWER)))
#define ALL_REGS	(REGS | BANKED_REGS << R_BANK)
#define VOLATILE_REGS	(ALL_REGS & ~(BIT(R_POWER) | BIT(R_PORT)))

#define AMP		BIT(2)
#define SLP		BIT(1)
#define STB		BIT(0)

/* The registers with their fields joined, in the datasheet's names */
struct hd66741_fields {
	bool cms, sgs, amp, slp, stb, rev, increment, rdm, d, dcc, c_pattern, eor;
	u8 ct, bt, bs, nl, cn, sn, sl, ps, nw;
	u16 dl;
};

struct hd66741 {
	/* Straps */
	u32 external_vlcd_uv, osc_hz;
	bool opoff;

	u8 reg[R_COUNT];
	u32 stale;		/* bit n: register n has to be written before the display goes on */
	struct hd66741_fields f;
	bool sw;
	u16 ac;

	/* Interface */
	int start;		/* the serial start byte; negative until it has come */
	u8 dummies;		/* invalid bytes before the next RAM read */
	bool lower;		/* the 4-bit bus is halfway through a byte */
	u8 half;
	u8 zeros, burst_zeros;
	u64 nibble_at;
	bool contrast_sent;	/* in this chip-select period */
	bool maybe_sync;	/* this instruction may be the work of a synchronisation */
	const char *held_rule;
	char held_text[80];

	bool powered, in_reset, oscillating;
	bool inherited;		/* the picture is other software's, until the display goes off */
	bool driven, unsettled;
	u64 ready_at, stable_at, settled_at;
	u8 row[ROWS];		/* the RAM row on each common pin */

	u8 ram[RAM_BYTES];
	DECLARE_BITMAP(written, RAM_BYTES);
};

/* Table 20, in mV */
struct hd66741_levels {
	u32 vlcd, v1, v4;
};

static inline unsigned int hd66741_duty(const struct hd66741 *s)
{
	return min(8 * (s->f.nl + 1), ROWS);
}

bool hd66741_value_allowed(unsigned int reg, u8 value);
void hd66741_derive(struct hd66741 *s);
unsigned int hd66741_frame_clocks(const struct hd66741 *s);
struct hd66741_levels hd66741_levels(const struct sim_chip *chip);
struct sim_stn hd66741_drive(const struct sim_chip *chip);
void hd66741_written(struct sim_chip *chip, unsigned int reg, u8 old);
struct sim_dot hd66741_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);
u32 hd66741_look(const struct sim_chip *chip);
void hd66741_show(const struct sim_chip *chip, struct seq_file *m);

#endif
