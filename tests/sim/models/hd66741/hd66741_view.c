// SPDX-License-Identifier: GPL-2.0
/* What the simulated HD66741 shows: its dots and its decoded settings. */

#include <linux/math.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "hd66741.h"

/* Beside the bits of the contrast's registers */
#define NEW_PERIOD	BIT(0)

/* Table 8, in twentieths of R like the contrast resistor */
static const u8 hd66741_bias[] = { 200, 190, 180, 160, 140, 120, 100, 80 };

/*
 * Table 24: the fixed lines, then the rest from the start row round and round.
 * Assumed (figure 36 is missing): DLn belongs to RAM line n, and scrolls with it.
 */
static void hd66741_scan(const struct hd66741 *s, u8 *scan)
{
	unsigned int fixed = 8 * s->f.ps, start = (8 * s->f.sn + s->f.sl) % ROWS;
	unsigned int slot = 0, i, row = 0;

	for (i = 0; slot < ROWS; i++) {
		if (i == fixed)
			row = start;
		scan[slot++] = row;
		if (s->f.dl & BIT(row / 8) && slot < ROWS)
			scan[slot++] = row;
		row = row + 1 < ROWS ? row + 1 : fixed;
	}
}

/* Table 10, and note 3 of table 24 */
static void hd66741_map_commons(struct hd66741 *s)
{
	unsigned int duty = hd66741_duty(s), pin;
	u8 scan[ROWS];

	hd66741_scan(s, scan);
	for (pin = 0; pin < ROWS; pin++) {
		unsigned int slot = s->f.cms ? ROWS - 1 - pin : pin;

		if (s->f.cn == 1)
			slot = (slot + ROWS - 16) % ROWS;
		else if (s->f.cn == 2 && slot < duty)
			slot = (slot + 8) % duty;
		s->row[pin] = slot < duty ? scan[slot] : NO_ROW;
	}
}

bool hd66741_value_allowed(unsigned int reg, u8 value)
{
	switch (reg) {
	case R_ENTRY:
		return value & 1;
	case R_CT5:
	case R_DISPLAY:
		return !(value & 1);
	case R_BT:
		return (value & 3) != 3;
	case R_CN:
		return value >> 1 != 3;
	case R_SN3:
		return value < 2;
	case R_PS:
	case R_DCC:
		return value < 4;
	default:
		return true;
	}
}

void hd66741_derive(struct hd66741 *s)
{
	const u8 *r = s->reg;

	s->f = (struct hd66741_fields){
		.cms = r[R_OUTPUT] & 2,
		.sgs = r[R_OUTPUT] & 1,
		.amp = r[R_POWER] & AMP,
		.slp = r[R_POWER] & SLP,
		.stb = r[R_POWER] & STB,
		.rev = r[R_ENTRY] & 4,
		.increment = r[R_ENTRY] & 2,
		.rdm = r[R_CT5] & 2,
		.d = r[R_DISPLAY] & 4,
		.dcc = r[R_DCC] & 2,
		.c_pattern = r[R_DCC] & 1,
		.eor = r[R_EOR] & 4,
		.ct = (r[R_CT5] & 4) << 3 | (r[R_CT43] & 3) << 3 | r[R_CT20],
		.bt = r[R_BT] & 3,
		.bs = r[R_BS],
		.nl = (r[R_CN] & 1) << 3 | r[R_NL20],
		.cn = r[R_CN] >> 1,
		.sn = (r[R_SN3] & 1) << 3 | r[R_SN20],
		.sl = r[R_SL],
		.ps = r[R_PS] & 3,
		.nw = (r[R_EOR] & 3) << 3 | r[R_NW20],
		.dl = (r[R_DISPLAY] & 2) << 8 | r[R_DL97] << 6 | r[R_DL64] << 3 | r[R_DL31],
	};
	s->driven = s->powered && s->f.d && !s->f.slp && !s->f.stb &&
		    (s->f.amp || (s->opoff && s->external_vlcd_uv));
	if (!s->f.d)
		s->inherited = false;
	if (s->driven)
		hd66741_map_commons(s);
}

/* Table 17 */
unsigned int hd66741_frame_clocks(const struct hd66741 *s)
{
	static const u16 clocks[] = { 1024, 1024, 1032, 1024, 1040, 1008, 1008, 1024, 1152, 1280 };

	return clocks[hd66741_duty(s) / 8 - 1];
}

struct hd66741_levels hd66741_levels(const struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;
	u32 vlcd = (s->external_vlcd_uv ?: (3 + s->f.bt) * chip->vci_uv) / 1000;
	u32 bias = hd66741_bias[s->f.bs], total = bias + 64 - s->f.ct;

	/* V1 rounds up and V4 down, so that neither passes its limit by rounding */
	return (struct hd66741_levels){ vlcd, DIV_ROUND_UP(vlcd * bias, total), vlcd * 40 / total };
}

struct sim_stn hd66741_drive(const struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;

	return (struct sim_stn){
		.mv = s->opoff ? 0 : hd66741_levels(chip).v1,
		.bias = hd66741_bias[s->f.bs] * SIM_BIAS_UNIT / 20,
		.duty = hd66741_duty(s),
		.lines = s->f.c_pattern ? s->f.nw + 1 : 0,
		.eor = s->f.eor,
		.steps = 1,
		.dark = 1,
	};
}

/* Register @reg, which held @old, has been written. With D = 0 the outputs are grounded. */
void hd66741_written(struct sim_chip *chip, unsigned int reg, u8 old)
{
	struct sim_stn stn = hd66741_drive(chip);
	struct hd66741 *s = chip->state;
	u32 parts = 0;

	/*
	 * CT4-3 also come with each switch of the bank. Two settings of the contrast need
	 * have no instruction in common, so each chip-select period counts as a setting.
	 */
	if (reg == R_CT20 || reg == R_CT5 || (reg == R_CT43 && (old ^ s->reg[reg]) & 3)) {
		parts = BIT(reg) | (s->contrast_sent ? 0 : NEW_PERIOD);
		s->contrast_sent = true;
	}
	sim_settings_written(chip);
	sim_drive_written(chip, sim_stn_drive(&stn, s->driven && !s->inherited, false), parts);
}

struct sim_dot hd66741_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct hd66741 *s = chip->state;
	struct sim_dot dot = { { 255, 255, 255 } };
	unsigned int row = s->row[common], at;

	if (!s->driven || row == NO_ROW)
		return dot;

	at = row / 8 * COLUMNS + (s->f.sgs ? COLUMNS - 1 - segment : segment);
	if ((s->ram[at] >> row % 8 & 1) != s->f.rev)
		memset(dot.level, 0, sizeof(dot.level));
	dot.ram = true;
	dot.noise = !s->inherited && !test_bit(at, s->written);
	return dot;
}

/* The ports count, since one may switch the backlight. */
u32 hd66741_look(const struct sim_chip *chip)
{
	const struct hd66741 *s = chip->state;
	u8 settings[R_COUNT];
	unsigned int reg;

	if (!s->driven)
		return 0;
	for (reg = 0; reg < R_COUNT; reg++)
		settings[reg] = ALL_REGS & BIT(reg) ? s->reg[reg] : 0;
	/* Without SW, I/D and RDM, and the bits that are the opcode's */
	settings[R_OUTPUT] &= 3;
	settings[R_CT43] &= 3;
	settings[R_BT] &= 3;
	settings[R_ENTRY] &= ~2;
	settings[R_CT5] &= ~2;
	return sim_digest(0, settings, sizeof(settings));
}

void hd66741_show(const struct sim_chip *chip, struct seq_file *m)
{
	const struct hd66741 *s = chip->state;
	const struct hd66741_fields *f = &s->f;
	struct hd66741_levels v = hd66741_levels(chip);
	struct sim_stn stn = hd66741_drive(chip);
	unsigned int bias = hd66741_bias[f->bs], port, reg, inhibited = 0;

	seq_printf(m, "display %s\nstandby %s\nsleep %s\namp %s\noscillator %s\n", str_on_off(f->d),
		   str_on_off(f->stb), str_on_off(f->slp), str_on_off(f->amp),
		   str_on_off(s->oscillating));
	seq_printf(m, "duty 1/%u\nbias 1/%u%s\nframe_hz %u\n", 8 * (f->nl + 1), bias / 20,
		   bias % 20 ? ".5" : "", DIV_ROUND_CLOSEST(s->osc_hz, hd66741_frame_clocks(s)));
	seq_printf(m, "boost %u\nboost_divider %u\ncontrast %u\nvlcd_mv %u\nv1_mv %u\nv4_mv %u\n",
		   3 + f->bt, f->dcc ? 32 : 64, f->ct, v.vlcd, v.v1, v.v4);
	sim_stn_show(&stn, s->driven ? sim_stn_dc_mv(&stn) : 0, m);
	seq_printf(m, "waveform %c\nn_line %u\neor %u\n", f->c_pattern ? 'C' : 'B', f->nw + 1,
		   f->eor);
	seq_printf(m, "cms %u\nsgs %u\nreverse %s\ncn %u\ndouble_height 0x%03x\n", f->cms, f->sgs,
		   str_on_off(f->rev), f->cn, f->dl);
	seq_printf(m, "start_line %u\nfixed_lines %u\n", 8 * f->sn + f->sl, f->ps);
	seq_printf(m, "sw %u\naddress 0x%03x\nincrement %u\nrdm %u\n", s->sw, s->ac, f->increment,
		   f->rdm);
	for (reg = 0; reg < R_COUNT; reg++)
		inhibited += !hd66741_value_allowed(reg, s->reg[reg]);
	seq_printf(m, "inhibited_values %u\n", inhibited);
	for (port = 0; port < 3; port++)
		seq_printf(m, "port%u %u\n", port, s->reg[R_PORT] >> port & 1);
}
