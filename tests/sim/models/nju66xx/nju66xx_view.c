// SPDX-License-Identifier: GPL-2.0
/* What a chip of the NJU6680's family shows: its dots and its decoded settings. */

#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "nju66xx.h"

static unsigned int nju66xx_frames(const struct nju66xx *s)
{
	return s->set.frc3 ? 3 : 4;
}

static unsigned int nju66xx_palette(const struct nju66xx *s, unsigned int gray, unsigned int frame)
{
	return s->set.palette[2 * gray + frame / 2] >> (frame % 2 * 4) & 15;
}

/* The first gray with a pulse width past the last PWM step, or -1 */
int nju66xx_overlong_gray(const struct nju66xx *s)
{
	unsigned int gray, frame;

	for (gray = 0; gray < 4; gray++)
		for (frame = 0; frame < nju66xx_frames(s); frame++)
			if (nju66xx_palette(s, gray, frame) > nju66xx_pwm_steps(s))
				return gray;
	return -1;
}

/* Summed over the frames. A width past the last step is off; see the NJU6680's table 13. */
static unsigned int nju66xx_width(const struct nju66xx *s, unsigned int gray)
{
	unsigned int frame, width = 0;

	for (frame = 0; frame < nju66xx_frames(s); frame++)
		if (nju66xx_palette(s, gray, frame) <= nju66xx_pwm_steps(s))
			width += nju66xx_palette(s, gray, frame);
	return width;
}

/*
 * The glass shows each gray by its rank among the four pulse widths, so a palette
 * in order spreads evenly, and one that merges or swaps grays does so visibly.
 */
static void nju66xx_rank_grays(struct nju66xx *s)
{
	unsigned int steps = nju66xx_pwm_steps(s), frames = nju66xx_frames(s);
	unsigned int width[4], gray, i;

	for (gray = 0; gray < 4; gray++)
		width[gray] = nju66xx_width(s, gray);

	for (gray = 0; gray < 4; gray++) {
		unsigned int rank = 0;

		for (i = 0; i < 4; i++)
			rank += width[i] < width[gray];
		s->shade[gray] = width[gray] == steps * frames ? 0 : 255 - 85 * rank;
	}
}

void nju66xx_derive(struct nju66xx *s, bool supplied)
{
	s->driven = supplied && s->powered && s->display && s->oscillator && !s->save &&
		    s->set.power == s->wired_power;
	nju66xx_rank_grays(s);
}

struct sim_stn nju66xx_drive(const struct nju66xx *s)
{
	unsigned int steps = nju66xx_pwm_steps(s) * nju66xx_frames(s);

	return (struct sim_stn){
		.mv = s->wired_power & VR ? nju66xx_v0_uv(s) / 1000 : 0,
		.bias = (5 + s->set.bias) * SIM_BIAS_UNIT,
		.duty = s->set.lines + s->set.icon,
		.lines = s->set.n_line ? s->set.n_line + 2 : 0,
		.steps = steps,
		.dark = s->set.mono ? steps : nju66xx_width(s, 3),
		.light = s->set.mono ? 0 : nju66xx_width(s, 0),
	};
}

/*
 * After the instruction that begins with @op. With the display off, Sitronix's chip
 * grounds its outputs. Assumed: so does the NJU6680, whose datasheet does not say.
 */
void nju66xx_written(struct sim_chip *chip, u8 op)
{
	const struct nju66xx *s = chip->state;
	struct sim_stn stn = nju66xx_drive(s);
	u32 parts = 0;

	if (op == 0x81 || op == 0xe2)
		parts |= BIT(0);
	if ((op & 0xf8) == 0x20 || op == 0xe2)
		parts |= BIT(1);
	sim_settings_written(chip);
	sim_drive_written(chip, sim_stn_drive(&stn, s->driven && !s->inherited, false), parts);
}

struct sim_dot nju66xx_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct nju66xx *s = chip->state;
	struct sim_dot dot = { { 255, 255, 255 } };
	unsigned int row, line, at, low, gray;

	/* Assumed: the initial COM counts along the scan, which wraps at the last pin */
	row = ((s->set.com_reverse ? LINES - 1 - common : common) - s->set.com0) % LINES;
	if (!s->driven || row >= s->set.lines)
		return dot;

	/* The first byte of a column has the high bits. */
	line = (s->set.start_line + row) % LINES;
	at = line / 8 * PAGE_BYTES + 2 * (s->set.adc ? COLUMNS - 1 - segment : segment);
	low = s->set.mono ? at : at + 1;
	gray = (s->ram[at] >> line % 8 & 1) << 1 | (s->ram[low] >> line % 8 & 1);

	dot.ram = !s->set.entire;
	/* Assumed: both act on the data, ahead of the palette, which black and white bypasses */
	if (s->set.reverse)
		gray ^= 3;
	if (s->set.entire)
		gray = 3;
	else if (!s->inherited)
		dot.noise = !test_bit(at, s->written) || !test_bit(low, s->written);
	memset(dot.level, s->set.mono ? 255 - 85 * gray : s->shade[gray], sizeof(dot.level));
	return dot;
}

u32 nju66xx_look(const struct sim_chip *chip)
{
	const struct nju66xx *s = chip->state;

	return s->driven ? sim_digest(0, &s->set, sizeof(s->set)) : 0;
}

void nju66xx_show(const struct sim_chip *chip, struct seq_file *m, unsigned int frame_hz)
{
	static const char * const grays[] = { "white", "light_gray", "dark_gray", "black" };
	const struct nju66xx *s = chip->state;
	const struct nju66xx_settings *set = &s->set;
	struct sim_stn stn = nju66xx_drive(s);
	unsigned int gray, frame;

	seq_printf(m, "display %s\nstandby %s\noscillator %s\nmode %s\n", str_on_off(s->display),
		   str_on_off(s->save), str_on_off(s->oscillator), set->mono ? "mono" : "gray");
	seq_printf(m, "duty 1/%u\nbias 1/%u\nn_line %u\nframe_hz %u\n", stn.duty, 5 + set->bias,
		   stn.lines, frame_hz);
	seq_printf(m, "converter %s\nregulator %s\nfollowers %s\n", str_on_off(set->power & VC),
		   str_on_off(set->power & VR), str_on_off(set->power & VF));
	seq_printf(m, "boost %u\nratio %u.%u\ncontrast %u\nvout_mv %u\nv0_mv %u\n", 3 + set->boost,
		   nju66xx_ratio(s) / 1000, nju66xx_ratio(s) % 1000 / 100, set->contrast,
		   nju66xx_vout_uv(chip) / 1000, nju66xx_v0_uv(s) / 1000);
	sim_stn_show(&stn, s->driven ? sim_stn_dc_mv(&stn) : 0, m);
	seq_printf(m, "adc %u\ncom_reverse %u\nreverse %s\nentire %s\n", set->adc, set->com_reverse,
		   str_on_off(set->reverse), str_on_off(set->entire));
	seq_printf(m, "start_line %u\ncom0 %u\npage %u\ncolumn %u\n", set->start_line, set->com0,
		   s->page, s->column / 2);
	seq_printf(m, "frc %u\npwm %u\n", nju66xx_frames(s), nju66xx_pwm_steps(s));
	for (gray = 0; gray < 4; gray++) {
		seq_puts(m, grays[gray]);
		for (frame = 0; frame < nju66xx_frames(s); frame++)
			seq_printf(m, "%c%u", frame ? ',' : ' ', nju66xx_palette(s, gray, frame));
		seq_putc(m, '\n');
	}
}
