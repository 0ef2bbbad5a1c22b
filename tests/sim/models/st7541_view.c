// SPDX-License-Identifier: GPL-2.0
/* What the simulated ST7541 shows: its dots and its decoded settings. */

#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "st7541.h"
#include "stn.h"

/* Summed over the frames. A width past the last step is the off level. */
static unsigned int st7541_width(const struct st7541 *s, unsigned int gray)
{
	unsigned int frame, width = 0;

	for (frame = 0; frame < st7541_frames(s); frame++)
		if (st7541_palette(s, gray, frame) <= st7541_pwm_steps(s))
			width += st7541_palette(s, gray, frame);
	return width;
}

static unsigned int st7541_full_width(const struct st7541 *s)
{
	return st7541_pwm_steps(s) * st7541_frames(s);
}

/* As on the NJU6680, the glass shows each gray by its rank among the four pulse widths. */
void st7541_derive(struct sim_chip *chip)
{
	struct st7541 *s = chip->state;
	unsigned int width[4], gray, other;

	s->driven = s->powered && s->display && s->oscillator && !s->save &&
		    s->set.power == s->wired_power && (st7541_has_vdd2(chip) || !s->set.power);

	for (gray = 0; gray < 4; gray++)
		width[gray] = st7541_width(s, gray);
	for (gray = 0; gray < 4; gray++) {
		s->shade[gray] = 255;
		for (other = 0; other < 4; other++)
			s->shade[gray] -= width[other] < width[gray] ? 85 : 0;
		if (width[gray] == st7541_full_width(s))
			s->shade[gray] = 0;
	}
}

struct sim_dot st7541_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct st7541 *s = chip->state;
	struct sim_dot dot = { { 255, 255, 255 } };
	unsigned int row, line, at, gray;

	/* Assumed: the initial COM0 counts along the scan. */
	row = (s->set.com_reverse ? LINES - 1 - common : common) - s->set.com0;
	if (!s->driven || row >= s->set.lines)
		return dot;

	/* Figure 10: the first byte of a column has the high bits. */
	line = (s->set.start_line + row) % LINES;
	at = line / 8 * PAGE_BYTES + 2 * (s->set.adc ? COLUMNS - 1 - segment : segment);
	gray = (s->ram[at] >> line % 8 & 1) << 1 | (s->ram[at + 1] >> line % 8 & 1);

	if (s->set.reverse)
		gray ^= 3;
	if (s->set.entire)
		gray = 3;
	else if (!s->inherited)
		dot.noise = !test_bit(at, s->written) || !test_bit(at + 1, s->written);
	memset(dot.level, s->shade[gray], sizeof(dot.level));
	return dot;
}

u32 st7541_look(const struct sim_chip *chip)
{
	const struct st7541 *s = chip->state;

	return s->driven ? sim_digest(0, &s->set, sizeof(s->set)) : 0;
}

static struct sim_stn st7541_drive(const struct st7541 *s)
{
	return (struct sim_stn){
		.mv = s->wired_power & VR ? st7541_v0_uv(s) / 1000 : 0,
		.bias = (5 + s->set.bias) * SIM_BIAS_UNIT,
		.duty = st7541_duty(s),
		.lines = st7541_n_line(s),
		.steps = st7541_full_width(s),
		.dark = st7541_width(s, 3),
		.light = st7541_width(s, 0),
	};
}

void st7541_show(const struct sim_chip *chip, struct seq_file *m)
{
	static const char * const grays[] = { "white", "light_gray", "dark_gray", "black" };
	static const u8 hz[] = {
		77, 51, 55, 58, 63, 67, 68, 70, 73, 75, 80, 85, 91, 102, 113, 123,
	};
	const struct st7541 *s = chip->state;
	const struct st7541_settings *set = &s->set;
	struct sim_stn stn = st7541_drive(s);
	unsigned int gray, frame;

	seq_printf(m, "display %s\nstandby %s\noscillator %s\nmode gray\n", str_on_off(s->display),
		   str_on_off(s->save), str_on_off(s->oscillator));
	seq_printf(m, "duty 1/%u\nbias 1/%u\nn_line %u\nframe_hz %u\n", st7541_duty(s),
		   5 + set->bias, st7541_n_line(s), hz[set->rate]);
	seq_printf(m, "converter %s\nregulator %s\nfollowers %s\n", str_on_off(set->power & VC),
		   str_on_off(set->power & VR), str_on_off(set->power & VF));
	seq_printf(m, "efficiency %u\nhigh_power %s\n", 1 + set->efficient,
		   str_on_off(set->high_power));
	seq_printf(m, "boost %u\nratio %u.%u\ncontrast %u\nvout_mv %u\nv0_mv %u\n", 3 + set->boost,
		   st7541_ratio(s) / 1000, st7541_ratio(s) % 1000 / 100, set->contrast,
		   st7541_vout_uv(chip) / 1000, st7541_v0_uv(s) / 1000);
	sim_stn_show(&stn, s->driven ? sim_stn_dc_mv(&stn) : 0, m);
	seq_printf(m, "adc %u\ncom_reverse %u\nreverse %s\nentire %s\nicon %s\n", set->adc,
		   set->com_reverse, str_on_off(set->reverse), str_on_off(set->entire),
		   str_on_off(set->icon));
	seq_printf(m, "start_line %u\ncom0 %u\npage %u\ncolumn %u\nread_modify_write %s\n",
		   set->start_line, set->com0, s->page, s->column / 2, str_on_off(s->modifying));
	seq_printf(m, "frc %u\npwm %u\n", st7541_frames(s), st7541_pwm_steps(s));
	for (gray = 0; gray < 4; gray++) {
		seq_puts(m, grays[gray]);
		for (frame = 0; frame < st7541_frames(s); frame++)
			seq_printf(m, "%c%u", frame ? ',' : ' ', st7541_palette(s, gray, frame));
		seq_putc(m, '\n');
	}
}
