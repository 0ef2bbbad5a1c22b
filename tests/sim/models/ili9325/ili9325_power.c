// SPDX-License-Identifier: GPL-2.0
/*
 * The simulated ILI9325's LCD supply: its voltages, their limits, and the orders in which
 * it and the display start and stop. The pumps are ideal and unloaded.
 */

#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "ili9325.h"
#include "models/tft.h"

/* Figures 43 and 44 */
#define LEVELS_WAIT	MS(50)
#define PUMP_WAIT	MS(80)
/* Assumed: supplies that are switched within this time of each other are simultaneous. */
#define SIMULTANEOUS	MS(1)

#define PUMP_HALTED	7
#define TAPS		8

/* In mV */
struct ili9325_voltages {
	int vci, vci1, ddvdh, vgh, vgl, vreg1, vcomh, vcoml;
};

/* Assumed: FRS names the rate at the reset values, 336 lines of 16 clocks. */
u64 ili9325_frame_ns(const struct ili9325 *s)
{
	u32 lines = ili9325_lines(s) + ili9325_get(s, F_FP) + ili9325_get(s, F_BP);
	u32 clocks = max(ili9325_get(s, F_RTNI), 16U) << ili9325_get(s, F_DIVI);

	return div_u64((u64)lines * clocks * NSEC_PER_SEC,
		       336 * 16 * s->variant->frame_hz[ili9325_get(s, F_FRS)]);
}

/* A board with no Vci supply has Vci tied to Vcc. */
static bool has_vci(const struct ili9325 *s)
{
	return s->chip->vci_on || !s->chip->vci_uv;
}

static bool starts_supply(u16 power)
{
	return sim_field(power, F_APE) && sim_field(power, F_AP) &&
	       !sim_field(power, F_STB) && !sim_field(power, F_SLP);
}

bool ili9325_supply_runs(const struct ili9325 *s)
{
	return s->powered && starts_supply(s->reg[R_POWER]);
}

static bool has_levels(const struct ili9325 *s)
{
	return ili9325_get(s, F_DC0) != PUMP_HALTED && ili9325_get(s, F_DC1) != PUMP_HALTED &&
	       ili9325_get(s, F_VRH);
}

/* PON is not needed here, although the datasheet asks for it: real glass lights without. */
bool ili9325_drives(const struct ili9325 *s)
{
	return ili9325_supply_runs(s) && has_vci(s) && has_levels(s) && ili9325_get(s, F_SAP) &&
	       ili9325_get(s, F_GON) && ili9325_get(s, F_DTE) && ili9325_get(s, F_D) >= 2 &&
	       !ili9325_get(s, F_DM);
}

/* Sections 7.2.14 to 7.2.17 and 7.2.21 */
static struct ili9325_voltages voltages(const struct ili9325 *s)
{
	static const u8 vc[] = { 95, 90, 85, 80, 75, 70, 0, 100 };
	static const u8 vgh[] = { 6, 6, 6, 5, 5, 5, 4, 4 }, vgl[] = { 5, 4, 3, 5, 4, 3, 4, 3 };
	static const u8 vrh[] = {
		0, 200, 205, 210, 220, 230, 240, 240, 160, 165, 170, 175, 180, 185, 190, 195,
	};
	int vdv = ili9325_get(s, F_VDV), vcm = ili9325_get(s, F_VCM);
	struct ili9325_voltages v;

	v.vci = (s->chip->vci_uv ?: s->chip->vcc_uv) / 1000;
	v.vci1 = v.vci * vc[ili9325_get(s, F_VC)] / 100;
	v.ddvdh = 2 * v.vci1;
	v.vgh = v.vci1 * vgh[ili9325_get(s, F_BT)];
	v.vgl = -v.vci1 * vgl[ili9325_get(s, F_BT)];
	v.vreg1 = (ili9325_get(s, F_VCIRE) ? min(v.vci, 2500) : v.vci) *
		  vrh[ili9325_get(s, F_VRH)] / 100;
	v.vcomh = v.vreg1 * (685 + 5 * vcm) / 1000;
	v.vcoml = v.vcomh - v.vreg1 * (vdv < 16 ? 70 + 2 * vdv : 94 + 2 * (vdv - 16)) / 100;
	return v;
}

/*
 * Figure 37: the levels V0, V1, V8, V20, V43, V55, V62 and V63, in mV above a grounded VGS.
 * Assumed: the three resistors that it leaves unnamed are the HD66770's 5R, 16R and 5R.
 */
static void ladder(const struct ili9325 *s, u8 first, int vreg1, int *mv)
{
	const u16 *reg = &s->reg[first];
	const u16 slope = reg[5], amplitude = reg[6];
	const unsigned int gaps[] = { 5, 4 * (slope & 7), 5, 16, 5, 4 * (slope >> 8 & 7) };
	unsigned int taps[TAPS], r = 2 * (amplitude & 15), i;

	taps[0] = r;
	for (i = 0; i < ARRAY_SIZE(gaps); i++) {
		unsigned int unit = i == 0 || i == 5 ? 4 : 1;

		r += gaps[i];
		taps[i + 1] = r + unit * (reg[i / 2] >> (i % 2 * 8) & 7);
		r += 7 * unit;
	}
	taps[TAPS - 1] = r + 5;
	r = taps[TAPS - 1] + (amplitude >> 8 & 31) + 8;

	for (i = 0; i < TAPS; i++)
		mv[i] = DIV_ROUND_CLOSEST(vreg1 * (r - taps[i]), r);
}

/* Section 7.2.9: PTS can ground the sources for the non-lit lines, while Vcom goes on. */
static bool grounds_lines(const struct ili9325 *s)
{
	unsigned int i;

	if (s->variant->sheet != SHEET_FIRST || ili9325_get(s, F_PTS) % 4 != 2)
		return false;
	for (i = 0; i < LINES; i++)
		if (s->shows[i] == SHOWS_NON_LIT)
			return true;
	return false;
}

/*
 * A gray takes V(63 - g) of one ladder and V(g) of the other. The levels between the taps
 * are spaced alike from both ends, so the mean of the two has its extremes at the taps.
 */
void ili9325_show_voltages(const struct ili9325 *s, struct seq_file *m)
{
	struct ili9325_voltages v = voltages(s);
	int positive[TAPS], negative[TAPS], low = INT_MAX, high = INT_MIN, dc, i;
	/* Twice the mean source level that leaves no DC on a dot */
	const int balance = v.vcomh + v.vcoml + 2 * SIM_FEED_THROUGH_MV;

	seq_printf(m, "vci1_mv %d\nddvdh_mv %d\nvcl_mv %d\nvgh_mv %d\nvgl_mv %d\n",
		   v.vci1, v.ddvdh, -v.vci1, v.vgh, v.vgl);
	seq_printf(m, "vreg1out_mv %d\nvcomh_mv %d\nvcoml_mv %d\n", v.vreg1, v.vcomh, v.vcoml);

	ladder(s, R_POSITIVE, v.vreg1, positive);
	ladder(s, R_NEGATIVE, v.vreg1, negative);
	for (i = 0; i < TAPS; i += ili9325_get(s, F_CL) ? TAPS - 1 : 1) {
		int twice = positive[i] + negative[TAPS - 1 - i] - balance;

		low = min(low, twice);
		high = max(high, twice);
	}
	dc = max3(high, -low, grounds_lines(s) ? abs(balance) : 0) / 2;
	seq_printf(m, "dc_mv %d\n", ili9325_drives(s) ? dc : 0);
	seq_printf(m, "gamma_dc_mv %d\n", (high - low) / 2);
	seq_printf(m, "vcom_offset_mv %d\n", (high + low) / 4 + SIM_FEED_THROUGH_MV);
}

/* Each limit is logged when it is passed, and not again until it has been kept. */
struct ili9325_verdict {
	struct ili9325 *s;
	u32 bit, broken;
};

static bool newly(struct ili9325_verdict *verdict, bool broken)
{
	u32 bit = BIT(verdict->bit++);

	if (broken)
		verdict->broken |= bit;
	return broken && !(verdict->s->broken & bit);
}

static void check_range(struct ili9325_verdict *verdict, const char *rule, const char *name,
			int mv, int low, int high)
{
	if (newly(verdict, mv < low || mv > high))
		sim_violation(verdict->s->chip, rule, "%s is %d mV, outside %d to %d",
			      name, mv, low, high);
}

/* Chapter 2 and figure 45. VCL's limits follow from DDVDH's. Too little matters only in use. */
static void check_pumps(struct ili9325_verdict *verdict, const struct ili9325_voltages *v,
			bool in_use)
{
	const struct ili9325 *s = verdict->s;
	unsigned int dc0 = ili9325_get(s, F_DC0), dc1 = ili9325_get(s, F_DC1);

	check_range(verdict, "supply-limit", "Vci", v->vci, 2500, 3300);
	check_range(verdict, "ddvdh-limit", "DDVDH", v->ddvdh, in_use ? 4500 : 0, 6000);
	check_range(verdict, "vgh-limit", "VGH", v->vgh, in_use ? 10000 : 0,
		    s->variant->max_vgh_mv);
	check_range(verdict, "vgl-limit", "VGL", v->vgl, s->variant->min_vgl_mv,
		    in_use ? -5000 : 0);
	check_range(verdict, "gate-swing-limit", "VGH - VGL", v->vgh - v->vgl, 0,
		    s->variant->max_gate_swing_mv);
	check_range(verdict, "vreg1out-limit", "VREG1OUT", v->vreg1, in_use ? 3000 : 0,
		    v->ddvdh - 200);
	if (newly(verdict, dc1 != PUMP_HALTED && dc0 > dc1 + 2))
		sim_violation(s->chip, "pump-rate", "with DC0 = %u and DC1 = %u, pump 1 is slower",
			      dc0, dc1);
}

/* Figure 45 and the C's like it end VCOML at -1 V, the D's and all lists of features at 0. */
static void check_vcom(struct ili9325_verdict *verdict, const struct ili9325_voltages *v)
{
	const struct ili9325_variant *variant = verdict->s->variant;

	check_range(verdict, "vcom-limit", "VCOMH", v->vcomh,
		    variant->sheet == SHEET_FIRST ? 3000 : v->vci + 200, v->ddvdh - 200);
	check_range(verdict, "vcom-limit", "VCOML", v->vcoml,
		    variant->vcoml_margin_mv - v->vci1, variant->sheet == SHEET_D ? 0 : -1000);
	check_range(verdict, "vcom-limit", "VCOMH - VCOML", v->vcomh - v->vcoml, 0, 6000);
}

/* Sections 7.2.7 and 7.2.26 to 7.2.29 */
static bool partial_images_fit(const struct ili9325 *s)
{
	unsigned int shown = ili9325_get(s, F_PTDE), ends[2], i;
	const u16 *image = &s->reg[R_PARTIAL];

	for (i = 0; i < 2; i++) {
		const u16 *it = image + 3 * i;

		ends[i] = it[0] + it[2] - it[1];
		if (shown & BIT(i) && (ili9325_get(s, F_BASEE) || it[1] > it[2] || it[2] >= LINES))
			return false;
	}
	return shown != 3 || ends[0] < image[3] || ends[1] < image[0];
}

static void check_scan(struct ili9325_verdict *verdict)
{
	const struct ili9325 *s = verdict->s;
	unsigned int porches = ili9325_get(s, F_FP) + ili9325_get(s, F_BP);
	unsigned int lines = ili9325_lines(s);
	bool first = s->variant->sheet == SHEET_FIRST;
	struct sim_chip *chip = s->chip;

	if (newly(verdict, !has_levels(s) || !ili9325_get(s, F_SAP)))
		sim_violation(chip, "power-order", "the display runs without SAP or a level");
	if (newly(verdict, first && !ili9325_get(s, F_PON)))
		sim_violation(chip, "vgl-off", "the display runs with PON = 0");
	if (newly(verdict, first && ili9325_get(s, F_BC) && !ili9325_get(s, F_EOR)))
		sim_violation(chip, "inversion", "line inversion needs EOR = 1");
	if (newly(verdict, porches > 16))
		sim_violation(chip, "porch", "FP and BP make %u lines, over 16", porches);
	if (newly(verdict, ili9325_get(s, F_FMP) > lines + porches))
		sim_violation(chip, "reserved-value", "FMP is past the frame's last line");
	if (newly(verdict, 8 * ili9325_get(s, F_SCN) + lines > LINES))
		sim_violation(chip, "gate-range", "%u lines from SCN = %u pass gate %u",
			      lines, ili9325_get(s, F_SCN), LINES);
	/* No datasheet says whether the scroll then wraps at the last line or at 320. */
	if (newly(verdict, ili9325_get(s, F_VLE) && ili9325_get(s, F_VL) && lines < LINES))
		sim_violation(chip, "scroll-range", "the picture scrolls on %u lines", lines);
	if (newly(verdict, !partial_images_fit(s)))
		sim_violation(chip, "partial-image", "an image is out of range or under another");
	if (newly(verdict, ili9325_get(s, F_DM)))
		sim_violation(chip, "external-interface", "DM waits for a VSYNC that is not wired");
}

void ili9325_check_limits(struct ili9325 *s)
{
	struct ili9325_voltages v = voltages(s);
	struct ili9325_verdict verdict = { s };

	if (ili9325_supply_runs(s)) {
		check_pumps(&verdict, &v, ili9325_get(s, F_D));
		if (ili9325_get(s, F_D)) {
			check_vcom(&verdict, &v);
			check_scan(&verdict);
		}
	}
	s->broken = verdict.broken;
}

/* Figure 42 */
static void display_stepped(struct ili9325 *s, u8 from, u8 to)
{
	static const struct { u8 from, to, frames; } steps[] = {
		{ 0x00, 0x01 }, { 0x01, 0x21, 2 }, { 0x21, 0x23 }, { 0x23, 0x33, 2 },
		{ 0x33, 0x31 }, { 0x31, 0x30, 2 }, { 0x30, 0x00, 2 },
		/* Assumed: a start may be given up while DTE still stops the gates. */
		{ 0x01, 0x00 }, { 0x21, 0x00 }, { 0x23, 0x00 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++)
		if (steps[i].from == from && steps[i].to == to)
			break;
	if (i == ARRAY_SIZE(steps))
		sim_violation(s->chip, "display-order", "GON, DTE and D go from %02X to %02X",
			      from, to);
	else
		sim_due(s->chip, "display-wait", s->step_at + steps[i].frames * ili9325_frame_ns(s),
			"a step of the display");
	s->step_at = s->chip->now;

	if (!from && !ili9325_supply_runs(s))
		sim_violation(s->chip, "power-order", "the display starts before the LCD supply");
	else if (!from)
		sim_due(s->chip, "power-wait", s->stable_at, "the display's start");
}

static void supply_started(struct ili9325 *s)
{
	if (!has_vci(s))
		sim_violation(s->chip, "power-order", "the LCD supply starts without Vci");
	if (!ili9325_get(s, F_VRH))
		sim_violation(s->chip, "levels-late", "the LCD supply starts before VRH is set");
	else
		sim_due(s->chip, "power-wait", s->levels_at, "the LCD supply's start");
	s->stable_at = s->chip->now + PUMP_WAIT;
}

/* Figures 42 to 44, and section 7.2.14 on SAP */
static void power_written(struct ili9325 *s, u16 old)
{
	const u16 power = s->reg[R_POWER], rising = power & ~old;
	bool ran = starts_supply(old), runs = starts_supply(power);
	bool rests = sim_field(rising, F_STB) || sim_field(rising, F_SLP);

	if (!ran && runs)
		supply_started(s);
	if (ran && !runs && s->reg[R_DISPLAY] & STEP_MASK)
		sim_violation(s->chip, "power-order", "the LCD supply stops before the display");
	else if (rests && sim_field(power, F_AP))
		sim_violation(s->chip, "power-order", "sleep or standby comes before AP = 0");

	if (runs && sim_field(ran ? rising : power, F_SAP))
		sim_due(s->chip, "source-early", s->stable_at, "SAP");
}

/* The bits of @field that the write just made has changed */
static unsigned int changed(const struct ili9325 *s, u16 old, u32 field)
{
	return s->index == field >> 16 ? sim_field(old ^ s->reg[s->index], field) : 0;
}

static bool pump_started(const struct ili9325 *s, u16 old, u32 field)
{
	return changed(s, old, field) && sim_field(old, field) == PUMP_HALTED;
}

/* The indexed register, which held @old, has been written. */
void ili9325_check_order(struct ili9325 *s, u16 old)
{
	bool runs = ili9325_supply_runs(s);
	bool pon = s->variant->sheet == SHEET_FIRST && changed(s, old, F_PON) &&
		   ili9325_get(s, F_PON);
	u64 now = s->chip->now;

	if (s->index == R_POWER)
		power_written(s, old);
	else if (changed(s, old, F_GON | F_DTE | F_D))
		display_stepped(s, old & STEP_MASK, s->reg[R_DISPLAY] & STEP_MASK);

	/* Assumed: once the supply has settled, its levels may be tuned. */
	if (changed(s, old, F_VC) || changed(s, old, F_VCIRE | F_VRH) || changed(s, old, F_VCM) ||
	    changed(s, old, F_VDV)) {
		if (runs && now < s->stable_at)
			sim_violation(s->chip, "levels-late", "R%02Xh changes as the pumps start",
				      s->index);
		else if (!runs)
			s->levels_at = now + LEVELS_WAIT;
	}

	if (pon && !runs)
		sim_due(s->chip, "power-wait", s->levels_at, "PON");
	if (runs && (pon || pump_started(s, old, F_DC0) || pump_started(s, old, F_DC1)))
		s->stable_at = now + PUMP_WAIT;
}

/* Figure 44: Vci comes first and goes last, or with IOVcc, which is the board's Vcc. */
void ili9325_check_vcc(struct ili9325 *s, bool on)
{
	struct sim_chip *chip = s->chip;

	if (on && (chip->vcc_uv < 1650000 || chip->vcc_uv > 3300000))
		sim_violation(chip, "supply-limit", "IOVcc is %u uV, outside 1.65 to 3.3 V",
			      chip->vcc_uv);
	if (!on && !s->inherited && ili9325_supply_runs(s))
		sim_violation(chip, "supply-cut", "IOVcc goes while the LCD supply runs");
	if (!on && s->vci_cut_at && chip->now > s->vci_cut_at + SIMULTANEOUS)
		sim_violation(chip, "supply-order", "Vci went %llu ns before IOVcc",
			      chip->now - s->vci_cut_at);
	s->powered_at = chip->now;
	s->vci_cut_at = 0;
}

void ili9325_vci(struct sim_chip *chip)
{
	struct ili9325 *s = chip->state;

	if (chip->vci_on && chip->now > s->powered_at + SIMULTANEOUS)
		sim_violation(chip, "supply-order", "Vci comes %llu ns after IOVcc",
			      chip->now - s->powered_at);
	if (!chip->vci_on && !s->inherited && ili9325_supply_runs(s))
		sim_violation(chip, "supply-cut", "Vci goes while the LCD supply runs");
	s->vci_cut_at = chip->vci_on ? 0 : chip->now;
	ili9325_map_view(s);
}
