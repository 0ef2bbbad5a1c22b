/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the simulated NJU6680 and its relatives share: RAM, framing, most opcodes and
 * the drive. Each chip keeps its own rules and limits, from its own datasheet.
 */
#ifndef GRAM_SIM_NJU66XX_H
#define GRAM_SIM_NJU66XX_H

#include <linux/bitmap.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "chip.h"
#include "models/stn.h"

#define LINES		128
#define COLUMNS		128
#define PAGE_BYTES	(2 * COLUMNS)
#define DOT_BYTES	(LINES / 8 * PAGE_BYTES)
/* With a page of icons, where a chip has them */
#define RAM_BYTES	(DOT_BYTES + PAGE_BYTES)

#define MIN_LINES	16

/* Power control */
#define VC		BIT(2)
#define VR		BIT(1)
#define VF		BIT(0)

/* What bears on the picture or the drive; bytes only, so that it can be hashed as a whole */
struct nju66xx_settings {
	u8 start_line, com0, lines, n_line, power, ratio, contrast, bias, boost, pwm;
	u8 palette[8];
	bool frc3, adc, com_reverse, entire, reverse;
	/* 0 on a chip that lacks them */
	u8 rate;
	bool mono, icon, efficient, high_power;
};

/* The first member of each model's state */
struct nju66xx {
	/* Straps */
	u8 wired_power;		/* the power control that the board is built for */
	u32 external_ratio, vref_uv;

	struct nju66xx_settings set;
	bool save, oscillator, display;

	/* The address */
	u8 page;
	u8 column;		/* the internal one: two to a segment */
	bool past_end;		/* the column has wrapped since the page was set */

	/* Interface */
	u8 opcode;		/* waits for its second byte; 0 for none */
	unsigned int run;	/* display bytes left on the 3-line bus */

	bool powered, in_reset;
	bool inherited;		/* the picture is other software's, until the display goes off */
	bool driven;
	u8 shade[4];
	u64 ready_at, vc_at, vr_at, vf_at;	/* deadlines of the reset and the power-on */

	u8 ram[RAM_BYTES];
	DECLARE_BITMAP(written, RAM_BYTES);
};

/* A board with no supply of its own for the converter has that tied to VDD. */
static inline u32 nju66xx_vci_uv(const struct sim_chip *chip)
{
	return chip->vci_uv ?: chip->vcc_uv;
}

static inline bool nju66xx_has_vci(const struct sim_chip *chip)
{
	return chip->vci_on || !chip->vci_uv;
}

static inline u32 nju66xx_vout_uv(const struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;

	return (3 + s->set.boost) * nju66xx_vci_uv(chip);
}

/* In thousandths */
static inline u32 nju66xx_ratio(const struct nju66xx *s)
{
	return s->external_ratio ?: 2300 + 700 * s->set.ratio;
}

/* Equations 1 and 2 of either datasheet */
static inline u32 nju66xx_v0_uv(const struct nju66xx *s)
{
	return div_u64((u64)nju66xx_ratio(s) * (210 - 63 + s->set.contrast) * s->vref_uv, 210000);
}

static inline unsigned int nju66xx_pwm_steps(const struct nju66xx *s)
{
	return s->set.pwm < 2 ? 9 : 6 + 3 * s->set.pwm;
}

static inline bool nju66xx_resetting(const struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;

	return s->in_reset || chip->now < s->ready_at;
}

/* nju66xx.c */
int nju66xx_init(struct sim_chip *chip);
void nju66xx_soft_reset(struct nju66xx *s);
void nju66xx_reset(struct nju66xx *s);
void nju66xx_forget(struct sim_chip *chip, unsigned int ram_bytes);
void nju66xx_scramble(struct sim_chip *chip, void (*forget)(struct sim_chip *chip),
		      const u8 *opcodes, unsigned int opcode_count);
bool nju66xx_has_operand(u8 op);
bool nju66xx_set_address(struct nju66xx *s, u8 op);
bool nju66xx_first_byte(struct nju66xx *s, u8 op);
void nju66xx_second_byte(struct nju66xx *s, u8 opcode, u8 value);
void nju66xx_store(struct sim_chip *chip, u8 byte);
u8 nju66xx_status(const struct sim_chip *chip);
bool nju66xx_check_display_power(struct sim_chip *chip);
int nju66xx_serial(struct sim_chip *chip, bool rs, u8 byte);
void nju66xx_select(struct sim_chip *chip);
void nju66xx_upset(struct sim_chip *chip, u32 bit);

/* nju66xx_view.c */
void nju66xx_derive(struct nju66xx *s, bool supplied);
int nju66xx_overlong_gray(const struct nju66xx *s);
struct sim_stn nju66xx_drive(const struct nju66xx *s);
void nju66xx_written(struct sim_chip *chip, u8 op);
struct sim_dot nju66xx_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);
u32 nju66xx_look(const struct sim_chip *chip);
void nju66xx_show(const struct sim_chip *chip, struct seq_file *m, unsigned int frame_hz);

#endif
