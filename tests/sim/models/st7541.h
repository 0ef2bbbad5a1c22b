/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated ST7541's state, and what its register values mean. */
#ifndef GRAM_SIM_ST7541_H
#define GRAM_SIM_ST7541_H

#include <linux/bitmap.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "chip.h"

#define LINES		128
#define COLUMNS		128
#define PAGE_BYTES	(2 * COLUMNS)
#define ICON_PAGE	(LINES / 8)
#define RAM_BYTES	((ICON_PAGE + 1) * PAGE_BYTES)

/* Figure 25 */
#define STAGE_NS	(200 * NSEC_PER_MSEC)
#define REGULATOR_NS	(10 * NSEC_PER_MSEC)

/* Power Control */
#define VC		BIT(2)
#define VR		BIT(1)
#define VF		BIT(0)

/* What bears on the picture or the drive; bytes only, so that it can be hashed as a whole */
struct st7541_settings {
	u8 start_line, com0, lines, n_line, power, ratio, contrast, bias, boost, pwm, rate;
	u8 palette[8];
	bool frc3, adc, com_reverse, entire, reverse, icon, efficient, high_power;
};

struct st7541 {
	/* Straps */
	u8 wired_power;		/* the row of table 4 that the board is built for */
	u32 external_ratio, vref_uv, status_id;

	struct st7541_settings set;
	bool save, oscillator, display, high_power_enabled;

	/* The address */
	u8 page;
	u8 column;		/* the internal one: two to a segment */
	bool past_end;		/* the column has wrapped since the page was set */
	bool modifying;		/* read-modify-write */
	u8 saved_column;
	u8 holder;		/* what the next read of RAM gives */
	bool held_past_end;

	/* Interface */
	u8 opcode;		/* waits for its second byte; 0 for none */
	unsigned int run;	/* display bytes left on the 3-line bus */

	bool powered, in_reset;
	bool inherited;		/* the picture is other software's, until the display goes off */
	bool driven;
	u8 shade[4];
	u64 ready_at, vc_at, vr_at, vf_at;	/* when each may come */

	u8 ram[RAM_BYTES];
	DECLARE_BITMAP(written, RAM_BYTES);
};

/* A board with no supply of its own for VDD2 has it tied to VDD. */
static inline u32 st7541_vdd2_uv(const struct sim_chip *chip)
{
	return chip->vci_uv ?: chip->vcc_uv;
}

static inline bool st7541_has_vdd2(const struct sim_chip *chip)
{
	return chip->vci_on || !chip->vci_uv;
}

static inline u32 st7541_vout_uv(const struct sim_chip *chip)
{
	const struct st7541 *s = chip->state;

	return (3 + s->set.boost) * st7541_vdd2_uv(chip);
}

/* Table 6, in thousandths */
static inline u32 st7541_ratio(const struct st7541 *s)
{
	return s->external_ratio ?: 2300 + 700 * s->set.ratio;
}

/* Equations 1 and 2 */
static inline u32 st7541_v0_uv(const struct st7541 *s)
{
	return div_u64((u64)st7541_ratio(s) * (210 - 63 + s->set.contrast) * s->vref_uv, 210000);
}

static inline unsigned int st7541_duty(const struct st7541 *s)
{
	return s->set.lines + s->set.icon;
}

static inline unsigned int st7541_n_line(const struct st7541 *s)
{
	return s->set.n_line ? s->set.n_line + 2 : 0;
}

static inline unsigned int st7541_pwm_steps(const struct st7541 *s)
{
	return s->set.pwm < 2 ? 9 : 6 + 3 * s->set.pwm;
}

static inline unsigned int st7541_frames(const struct st7541 *s)
{
	return s->set.frc3 ? 3 : 4;
}

static inline unsigned int st7541_palette(const struct st7541 *s, unsigned int gray,
					  unsigned int frame)
{
	return s->set.palette[2 * gray + frame / 2] >> (frame % 2 * 4) & 15;
}

/* st7541_rules.c */
void st7541_power_steps(struct sim_chip *chip, u8 power);
void st7541_check_settings(struct sim_chip *chip);
void st7541_check_cut(struct sim_chip *chip, const char *supply);

/* st7541_view.c */
void st7541_derive(struct sim_chip *chip);
struct sim_dot st7541_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);
u32 st7541_look(const struct sim_chip *chip);
void st7541_show(const struct sim_chip *chip, struct seq_file *m);

#endif
