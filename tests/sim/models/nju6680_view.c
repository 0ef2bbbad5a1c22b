// SPDX-License-Identifier: GPL-2.0
/* What the simulated NJU6680 shows: its dots and its decoded settings. */

#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "nju6680.h"

/* The PWM steps that drive @gray, summed over the frames; see table 13 */
static unsigned int nju6680_width(const struct nju6680 *s, unsigned int gray)
{
	unsigned int frame, width = 0;

	for (frame = 0; frame < nju6680_frames(s); frame++)
		if (nju6680_palette(s, gray, frame) <= nju6680_pwm_steps(s))
			width += nju6680_palette(s, gray, frame);
	return width;
}

/*
 * The glass shows each gray by its rank among the four pulse widths, so a palette
 * in order spreads evenly, and one that merges or swaps grays does so visibly.
 */
void nju6680_rank_grays(struct nju6680 *s)
{
	unsigned int steps = nju6680_pwm_steps(s), frames = nju6680_frames(s);
	unsigned int width[4], gray, i;

	for (gray = 0; gray < 4; gray++)
		width[gray] = nju6680_width(s, gray);

	for (gray = 0; gray < 4; gray++) {
		unsigned int rank = 0;

		for (i = 0; i < 4; i++)
			rank += width[i] < width[gray];
		s->shade[gray] = width[gray] == steps * frames ? 0 : 255 - 85 * rank;
	}
}

struct sim_stn nju6680_drive(const struct nju6680 *s)
{
	unsigned int steps = nju6680_pwm_steps(s) * nju6680_frames(s);

	return (struct sim_stn){
		.mv = s->wired_power & VR ? nju6680_v0_uv(s) / 1000 : 0,
		.bias = (5 + s->bias) * SIM_BIAS_UNIT,
		.duty = s->duty,
		.lines = nju6680_n_line(s),
		.steps = steps,
		.dark = s->mono ? steps : nju6680_width(s, 3),
		.light = s->mono ? 0 : nju6680_width(s, 0),
	};
}

struct sim_dot nju6680_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct nju6680 *s = chip->state;
	struct sim_dot dot = { { 255, 255, 255 } };
	unsigned int row, line, at, low, gray;

	/* Assumed: the initial COM counts along the scan, which wraps at the last pin */
	row = ((s->com_reverse ? LINES - 1 - common : common) - s->com0) % LINES;
	if (!s->driven || row >= s->duty)
		return dot;

	line = (s->start_line + row) % LINES;
	at = line / 8 * PAGE_BYTES + 2 * (s->adc ? COLUMNS - 1 - segment : segment);
	low = s->mono ? at : at + 1;
	gray = (s->ram[at] >> line % 8 & 1) << 1 | (s->ram[low] >> line % 8 & 1);

	/* Assumed: both act on the data, ahead of the palette, which black and white bypasses */
	if (s->reverse)
		gray ^= 3;
	if (s->entire)
		gray = 3;
	else if (!s->inherited)
		dot.noise = !test_bit(at, s->written) || !test_bit(low, s->written);
	memset(dot.level, s->mono ? 255 - 85 * gray : s->shade[gray], sizeof(dot.level));
	return dot;
}

u32 nju6680_look(const struct sim_chip *chip)
{
	const struct nju6680 *s = chip->state;
	const u8 settings[] = {
		s->start_line, s->com0, s->duty, s->n_line, s->power, s->ratio, s->contrast,
		s->bias, s->boost, s->pwm, s->frc3, s->adc, s->com_reverse, s->entire, s->reverse,
		s->mono,
	};

	if (!s->driven)
		return 0;
	return sim_digest(sim_digest(0, settings, sizeof(settings)), s->palette,
			  sizeof(s->palette));
}

void nju6680_show(const struct sim_chip *chip, struct seq_file *m)
{
	static const char * const grays[] = { "white", "light_gray", "dark_gray", "black" };
	const struct nju6680 *s = chip->state;
	struct sim_stn stn = nju6680_drive(s);
	unsigned int gray, frame;

	seq_printf(m, "display %s\nstandby %s\noscillator %s\nmode %s\n", str_on_off(s->display),
		   str_on_off(s->save), str_on_off(s->oscillator), s->mono ? "mono" : "gray");
	/* The datasheet's one figure: typical, with 270 kOhm */
	seq_printf(m, "duty 1/%u\nbias 1/%u\nn_line %u\nframe_hz 165\n", s->duty, 5 + s->bias,
		   nju6680_n_line(s));
	seq_printf(m, "converter %s\nregulator %s\nfollowers %s\n", str_on_off(s->power & VC),
		   str_on_off(s->power & VR), str_on_off(s->power & VF));
	seq_printf(m, "boost %u\nratio %u.%u\ncontrast %u\nvout_mv %u\nv0_mv %u\n", 3 + s->boost,
		   nju6680_ratio(s) / 1000, nju6680_ratio(s) % 1000 / 100, s->contrast,
		   nju6680_vout_uv(chip) / 1000, nju6680_v0_uv(s) / 1000);
	sim_stn_show(&stn, s->driven ? sim_stn_dc_mv(&stn) : 0, m);
	seq_printf(m, "adc %u\ncom_reverse %u\nreverse %s\nentire %s\n", s->adc, s->com_reverse,
		   str_on_off(s->reverse), str_on_off(s->entire));
	seq_printf(m, "start_line %u\ncom0 %u\npage %u\ncolumn %u\nfrc %u\npwm %u\n", s->start_line,
		   s->com0, s->page, s->column / 2, nju6680_frames(s), nju6680_pwm_steps(s));
	for (gray = 0; gray < 4; gray++) {
		seq_puts(m, grays[gray]);
		for (frame = 0; frame < nju6680_frames(s); frame++)
			seq_printf(m, "%c%u", frame ? ',' : ' ', nju6680_palette(s, gray, frame));
		seq_putc(m, '\n');
	}
}
