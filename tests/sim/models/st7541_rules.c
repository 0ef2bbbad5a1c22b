// SPDX-License-Identifier: GPL-2.0
/* What the simulated ST7541 asks of its supply and of the settings that drive the glass. */

#include "st7541.h"

/* Figure 25: 3x, a wait, the converter, the final factor, a wait, and then the other two */
void st7541_power_steps(struct sim_chip *chip, u8 power)
{
	struct st7541 *s = chip->state;
	u8 rising = power & ~s->set.power;

	if (rising & VC)
		s->vr_at = chip->now + STAGE_NS;
	if (rising & VR)
		s->vf_at = chip->now + REGULATOR_NS;
	if (!(power & VC) || !rising || s->inherited)
		return;

	if (rising & VC && s->set.boost)
		sim_violation(chip, "boost-order", "converter started at %ux, not 3x",
			      3 + s->set.boost);
	if (power & VF && !(power & VR))
		sim_violation(chip, "power-order", "followers on before the regulator");
	else if (rising & VC && chip->now < s->vc_at)
		sim_violation(chip, "power-wait", "converter on within 200 ms of its settings");
	else if (power & VR && chip->now < s->vr_at)
		sim_violation(chip, "power-wait", "regulator on within 200 ms of the converter");
	else if (power & VF && chip->now < s->vf_at)
		sim_violation(chip, "power-wait", "followers on within 10 ms of the regulator");
}

/* The limiting values and the DC characteristics; the converter is ideal and unloaded. */
static void st7541_check_supply(struct sim_chip *chip)
{
	const struct st7541 *s = chip->state;
	u32 vdd2 = st7541_vdd2_uv(chip), vout = st7541_vout_uv(chip), v0 = st7541_v0_uv(s);

	if (s->set.power & VC) {
		if (!s->oscillator)
			sim_violation(chip, "power-order", "converter on without the oscillator");
		if (!st7541_has_vdd2(chip))
			sim_violation(chip, "power-order", "converter on without VDD2");
		if (vdd2 < 2400000 || vdd2 > 3300000)
			sim_violation(chip, "supply-limit", "VDD2 is %u uV, outside 2.4 to 3.3 V",
				      vdd2);
		if (vout > 15000000)
			sim_violation(chip, "boost-limit", "VOUT is %u uV, over 15 V", vout);
	}
	if (!(s->set.power & VR))
		return;
	if (v0 > 15000000 || (s->driven && v0 < 3500000))
		sim_violation(chip, "v0-limit", "V0 is %u uV, outside 3.5 to 15 V", v0);
	else if (s->set.power & VC && v0 >= vout)
		sim_violation(chip, "v0-limit", "V0 is %u uV, not under VOUT at %u uV", v0, vout);
}

static bool st7541_palette_fits(const struct st7541 *s)
{
	unsigned int gray, frame;

	for (gray = 0; gray < 4; gray++)
		for (frame = 0; frame < st7541_frames(s); frame++)
			if (st7541_palette(s, gray, frame) > st7541_pwm_steps(s))
				return false;
	return true;
}

static void st7541_check_drive(struct sim_chip *chip)
{
	const struct st7541 *s = chip->state;
	unsigned int n = st7541_n_line(s);

	if (!s->oscillator)
		sim_violation(chip, "power-order", "display on without the oscillator");
	else if (s->set.power != s->wired_power)
		sim_violation(chip, "power-order", "display on with power control %u, wired for %u",
			      s->set.power, s->wired_power);

	/* "Set N-line Inversion": then each line has the same polarity in every frame. */
	if (n && st7541_duty(s) % (2 * n) == 0)
		sim_violation(chip, "dc-bias", "%u-line inversion at 1/%u duty", n, st7541_duty(s));
	if (!st7541_palette_fits(s))
		sim_violation(chip, "palette", "a pulse width is past %u-level PWM",
			      st7541_pwm_steps(s));
	/* The icons' common is not among the outputs that a glass can be bonded to here. */
	if (s->set.icon &&
	    find_next_zero_bit(s->written, RAM_BYTES, ICON_PAGE * PAGE_BYTES) < RAM_BYTES)
		sim_violation(chip, "noise-shown", "the icons show RAM that was never written");
}

void st7541_check_settings(struct sim_chip *chip)
{
	const struct st7541 *s = chip->state;

	st7541_check_supply(chip);
	if (s->display)
		st7541_check_drive(chip);
}

/* Figure 28 */
void st7541_check_cut(struct sim_chip *chip, const char *supply)
{
	const struct st7541 *s = chip->state;

	if (!s->save && !s->inherited && (s->display || s->set.power))
		sim_violation(chip, "power-off", "%s cut before power save", supply);
}
