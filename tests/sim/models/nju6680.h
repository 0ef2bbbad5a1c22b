/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated NJU6680's state, and what its register values mean. */
#ifndef GRAM_SIM_NJU6680_H
#define GRAM_SIM_NJU6680_H

#include <linux/bitmap.h>
#include <linux/math64.h>

#include "chip.h"
#include "stn.h"

#define LINES		128
#define COLUMNS		128
#define PAGE_BYTES	(2 * COLUMNS)
#define RAM_BYTES	(LINES / 8 * PAGE_BYTES)

/* Power control set */
#define VC		BIT(2)
#define VR		BIT(1)
#define VF		BIT(0)

struct nju6680 {
	/* Straps */
	u8 wired_power;		/* the row of table 2 that the board is built for */
	u32 external_ratio, vref_uv;

	/* Registers */
	u8 page, start_line, com0, duty, n_line, power, ratio, contrast, bias, boost, pwm;
	u8 column;		/* the internal address: two to a segment */
	bool wrapped;		/* the column has passed 127 since the page was set */
	u8 palette[8];
	bool frc3, adc, com_reverse, entire, reverse, save, oscillator, display, mono;

	/* Interface */
	u8 opcode;		/* waits for its second byte; 0 for none */
	unsigned int run;	/* display bytes left on the 3-line bus */

	bool powered, in_reset;
	bool inherited;		/* the picture is other software's, until the display goes off */
	bool driven;
	u8 shade[4];
	u64 ready_at, vc_at, vr_at, vf_at;

	u8 ram[RAM_BYTES];
	DECLARE_BITMAP(written, RAM_BYTES);
};

static inline u32 nju6680_ratio(const struct nju6680 *s)
{
	return s->external_ratio ?: 2300 + 700 * s->ratio;
}

static inline u32 nju6680_vout_uv(const struct sim_chip *chip)
{
	const struct nju6680 *s = chip->state;

	return (3 + s->boost) * chip->vci_uv;
}

/* Equations [1] and [2] */
static inline u32 nju6680_v0_uv(const struct nju6680 *s)
{
	return div_u64((u64)nju6680_ratio(s) * (210 - 63 + s->contrast) * s->vref_uv, 210 * 1000);
}

static inline unsigned int nju6680_pwm_steps(const struct nju6680 *s)
{
	return s->pwm < 2 ? 9 : 6 + 3 * s->pwm;
}

static inline unsigned int nju6680_frames(const struct nju6680 *s)
{
	return s->frc3 ? 3 : 4;
}

static inline unsigned int nju6680_n_line(const struct nju6680 *s)
{
	return s->n_line ? s->n_line + 2 : 0;
}

static inline unsigned int nju6680_palette(const struct nju6680 *s, unsigned int gray,
					   unsigned int frame)
{
	return s->palette[2 * gray + frame / 2] >> (frame % 2 * 4) & 15;
}

void nju6680_rank_grays(struct nju6680 *s);
struct sim_stn nju6680_drive(const struct nju6680 *s);
struct sim_dot nju6680_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);
u32 nju6680_look(const struct sim_chip *chip);
void nju6680_show(const struct sim_chip *chip, struct seq_file *m);

#endif
