// SPDX-License-Identifier: GPL-2.0
/*
 * A simulated HD66770 with its HD66771 gate driver and HD667P00 power IC.
 *
 * The companions act on what R0Ah has forwarded to them, not on the registers.
 * Line n of the scan drives gate 1 + 8 * SCN + n, or with GS = 1 gate
 * 228 - 8 * SCN - n. Common 0 is the gate that "sim,first-gate" names. Without
 * that property the commons are the 176 gates that SCN = 0 scans: G1 to G176, or
 * G53 to G228 with GS = 1, which mirrors the picture as in table 4.
 *
 * The flow charts are missing from the datasheet's text. The orders and waits
 * below are those of Hitachi's MS7290CP01 board and of the chip's successors.
 */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "hd66770.h"

#define COLUMNS		132
#define ROWS		176
#define GATES		228
#define LAST_SCAN_GATE	232	/* note to figure 23 */

/* GON, DTE and D1-0 of R07h, which take the display on and off in steps */
#define STEP_MASK	0x33
#define STEP_ON		0x33

#define TRANSFER_CLOCKS	18
#define GROUP_WAIT	MS(100)
#define PON_WAIT	MS(400)
#define STEP_WAIT	MS(50)
#define OFF_WAIT	MS(50)

/* In thousandths of VDH. No limit is given; this is twice what Hitachi's own board has. */
#define MAX_GAMMA_DC	50

static const struct hd667xx_field hd66770_fields[] = {
	{ "GS", F_GS }, { "SS", F_SS }, { "NL", F_NL, 21, 21 },
	{ "FLD", F_FLD, 1 }, { "B/C", F_BC }, { "EOR", F_EOR }, { "NW", F_NW },
	{ "SAP", F_SAP, 0, 5 }, { "BT", F_BT }, { "DC", F_DC }, { "AP", F_AP },
	{ "SLP", F_SLP }, { "STB", F_STB },
	{ "CAD", F_CAD }, { "VRN", F_VRN }, { "VRP", F_VRP },
	{ "HWM", F_HWM }, { "I/D1", F_ID1, 1 }, { "I/D0", F_ID0, 1 }, { "AM", F_AM },
	{ "LG", F_LG }, { "CP", F_CP },
	{ "PT", F_PT }, { "VLE", F_VLE, 0, 2 }, { "SPT", F_SPT },
	{ "GON", F_GON }, { "DTE", BITS(R_DISPLAY, 4, 4) }, { "CL", F_CL }, { "REV", F_REV },
	{ "D", F_D },
	{ "TE", F_TE, .trigger = true }, { "IDX", F_IDX },
	{ "NO", BITS(R_FRAME, 15, 14) }, { "SDT", BITS(R_FRAME, 13, 12) },
	{ "EQ", BITS(R_FRAME, 11, 10) }, { "DIV", F_DIV }, { "RTN", F_RTN },
	{ "VC", F_VC }, { "VRL", F_VRL }, { "PON", F_PON }, { "VRH", F_VRH },
	{ "VCOMG", F_VCOMG }, { "VDV", F_VDV }, { "VCM", F_VCM },
	{ "SCN", F_SCN, 0, 27 }, { "VL", F_VL, 0, ROWS - 1 },
	{ "SS1", F_SS1, 0, ROWS - 1 }, { "SE1", F_SE1, 0xff, ROWS - 1 },
	{ "SS2", F_SS2 }, { "SE2", F_SE2, 0xff },
	/* R16h's "HEA <= 3Fh" is a slip that the revision history corrects elsewhere. */
	{ "HSA", F_HSA, 0, COLUMNS - 1 }, { "HEA", F_HEA, COLUMNS - 1, COLUMNS - 1 },
	{ "VSA", F_VSA, 0, ROWS - 1 }, { "VEA", F_VEA, ROWS - 1, ROWS - 1 },
	{ "WM", F_WM },
	{ "PKP0", BITS(0x30, 2, 0) }, { "PKP1", BITS(0x30, 10, 8) },
	{ "PKP2", BITS(0x31, 2, 0) }, { "PKP3", BITS(0x31, 10, 8) },
	{ "PKP4", BITS(0x32, 2, 0) }, { "PKP5", BITS(0x32, 10, 8) },
	{ "PRP0", BITS(0x33, 2, 0) }, { "PRP1", BITS(0x33, 10, 8) },
	{ "PKN0", BITS(0x34, 2, 0) }, { "PKN1", BITS(0x34, 10, 8) },
	{ "PKN2", BITS(0x35, 2, 0) }, { "PKN3", BITS(0x35, 10, 8) },
	{ "PKN4", BITS(0x36, 2, 0) }, { "PKN5", BITS(0x36, 10, 8) },
	{ "PRN0", BITS(0x37, 2, 0) }, { "PRN1", BITS(0x37, 10, 8) },
	{ "VDR", F_VDR },
	{ }
};

/* Tables 17 and 18, by IDX. PON has the slot that table 18 still calls VRH4. */
static const u32 hd66770_groups[8][7] = {
	[0] = { F_GON, F_VCOMG, F_BT, F_DC, F_AP, F_SLP },
	[1] = { F_CAD, F_VRL, F_PON, F_VRH, F_VC },
	[2] = { F_VDV, F_VCM },
	[6] = { F_GS, F_NL, F_SCN },
	[7] = { F_FLD },
};

static unsigned int sent(const struct hd66770 *s, u32 field)
{
	return sim_field(s->sent[field >> 16], field);
}

static bool hd66770_supply_runs(const struct hd667xx *hd)
{
	return sent(to_hd66770(hd), F_AP);
}

static unsigned int lines(unsigned int nl)
{
	return (nl + 1) * 8;
}

static u32 line_clocks(const struct hd667xx *hd)
{
	return (16 + hd667xx_get(hd, F_RTN)) << hd667xx_get(hd, F_DIV);
}

/* A frame has 8 blank lines, or 16 if interlaced ("AC Drive Timing"). */
static u32 frame_clocks(const struct hd667xx *hd)
{
	return line_clocks(hd) *
	       (lines(hd667xx_get(hd, F_NL)) + (hd667xx_get(hd, F_FLD) == 3 ? 16 : 8));
}

static bool lit(const struct hd66770 *s)
{
	const struct hd667xx *hd = &s->hd;

	return hd667xx_awake(hd) && (hd->reg[R_DISPLAY] & STEP_MASK) == STEP_ON &&
	       hd667xx_get(hd, F_SAP) && sent(s, F_GON) && sent(s, F_AP) && sent(s, F_PON);
}

static bool group_is_current(const struct hd66770 *s, unsigned int group)
{
	const u32 *field;

	for (field = hd66770_groups[group]; *field; field++)
		if (sent(s, *field) != hd667xx_get(&s->hd, *field))
			return false;
	return true;
}

static void forward(struct hd66770 *s, unsigned int group)
{
	const u32 *field;

	for (field = hd66770_groups[group]; *field; field++) {
		unsigned int index = *field >> 16;

		s->sent[index] = (s->sent[index] & ~*field) | (s->hd.reg[index] & *field);
	}
}

static void forward_all(struct hd66770 *s)
{
	unsigned int group;

	for (group = 0; group < ARRAY_SIZE(hd66770_groups); group++)
		forward(s, group);
}

static void check_forwarded(struct hd66770 *s, const char *what)
{
	unsigned int group;

	for (group = 0; group < ARRAY_SIZE(hd66770_groups); group++)
		if (!group_is_current(s, group))
			sim_violation(s->hd.chip, "not-forwarded",
				      "%s before the transfer with IDX = %u", what, group);
}

/* A PON that was left set needs no second step. */
static void supply_started(struct hd66770 *s)
{
	hd667xx_check_supply_start(&s->hd);
	s->boosting = sent(s, F_PON);
	if (s->boosting)
		s->power_ready_at = s->hd.chip->now + PON_WAIT;
}

static void supply_stopped(struct hd66770 *s, bool gates_were_on)
{
	struct hd667xx *hd = &s->hd;

	if (gates_were_on || hd->reg[R_DISPLAY] & STEP_MASK)
		sim_violation(hd->chip, "power-order", "the LCD supply stops before the display");
	else if (s->step_at)
		sim_due(hd->chip, "power-wait", s->step_at + OFF_WAIT, "the LCD supply's stop");
	s->power_ready_at = hd->chip->now + OFF_WAIT;
}

/* From the supply's start to PON, each transfer is given time to settle. */
static void supply_rising(struct hd66770 *s)
{
	struct hd667xx *hd = &s->hd;

	if (s->group == 1 && sent(s, F_PON)) {
		sim_due(hd->chip, "power-wait", s->group_at + 2 * GROUP_WAIT, "PON");
		check_forwarded(s, "PON is set");
		s->power_ready_at = hd->chip->now + PON_WAIT;
	} else {
		sim_due(hd->chip, "power-wait", s->group_at + GROUP_WAIT, "a power-on transfer");
	}
}

static void transfer(struct hd66770 *s, unsigned int group)
{
	bool ran = sent(s, F_AP), gates_were_on = sent(s, F_GON);
	struct hd667xx *hd = &s->hd;
	u64 now = hd->chip->now;

	forward(s, group);
	s->group = group;
	s->transfer_done_at = now + hd667xx_clocks(hd, TRANSFER_CLOCKS);

	if (!hd->inherited) {
		if (!ran && sent(s, F_AP))
			supply_started(s);
		else if (ran && !sent(s, F_AP))
			supply_stopped(s, gates_were_on);
		else if (ran && !s->boosting)
			supply_rising(s);

		if (gates_were_on != sent(s, F_GON))
			s->step_at = now;
	}

	s->group_at = now;
	if (!sent(s, F_AP))
		s->boosting = false;
	else if (group == 1)
		s->boosting = sent(s, F_PON);
	hd667xx_view_changed(hd);
}

static void transfer_written(struct hd66770 *s, u16 value)
{
	unsigned int group = sim_field(value, F_IDX);
	struct hd667xx *hd = &s->hd;

	sim_due(hd->chip, "transfer-busy", s->transfer_done_at, "a write to R0Ah");
	if (!hd66770_groups[group][0])
		sim_violation(hd->chip, "reserved-value", "IDX is %u", group);
	else if (sim_field(value, F_TE))
		transfer(s, group);
}

static void display_stepped(struct hd66770 *s, u8 from, u8 to)
{
	static const struct { u8 from, to, frames; u64 wait; } steps[] = {
		{ 0x00, 0x01 }, { 0x01, 0x21, 2, STEP_WAIT }, { 0x21, 0x23, 2, STEP_WAIT },
		{ 0x23, 0x33 },
		{ 0x33, 0x32 }, { 0x32, 0x22, 2 }, { 0x22, 0x00, 2 },
		/* Assumed: a start may be given up while DTE still holds the gates off. */
		{ 0x01, 0x00 }, { 0x21, 0x00 }, { 0x23, 0x00 }, { 0x23, 0x22 },
	};
	struct hd667xx *hd = &s->hd;
	u64 frame_ns = hd667xx_clocks(hd, frame_clocks(hd));
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++)
		if (steps[i].from == from && steps[i].to == to)
			break;
	if (i == ARRAY_SIZE(steps))
		sim_violation(hd->chip, "display-order", "GON, DTE and D go from %02X to %02X",
			      from, to);
	else
		sim_due(hd->chip, "display-wait",
			s->step_at + max(steps[i].wait, steps[i].frames * frame_ns),
			    "a step of the display");
	s->step_at = hd->chip->now;

	if (!from && !s->boosting)
		sim_violation(hd->chip, "power-order", "the display starts before the LCD supply");
	else if (!from)
		sim_due(hd->chip, "power-wait", s->power_ready_at, "the display's start");
	if (hd667xx_get(hd, F_D) == 3)
		check_forwarded(s, "the display is on");
}

static void check_display(struct hd667xx *hd)
{
	unsigned int nl = lines(hd667xx_get(hd, F_NL));
	unsigned int last = hd667xx_get(hd, hd667xx_get(hd, F_SPT) ? F_SE2 : F_SE1);
	struct sim_chip *chip = hd->chip;

	hd667xx_check_display(hd);

	/* Tables 46 and 47. The reset value, FFh, stands for the last line. */
	if (last < ROWS && last >= hd667xx_get(hd, F_SS1) + nl)
		sim_violation(chip, "screen-range", "lines %u to %u are more than NL's %u",
			      hd667xx_get(hd, F_SS1), last, nl);
	if (8 * hd667xx_get(hd, F_SCN) + nl > LAST_SCAN_GATE)
		sim_violation(chip, "gate-range", "%u lines from SCN = %u pass gate %u",
			      nl, hd667xx_get(hd, F_SCN), LAST_SCAN_GATE);
	if (!hd66770_alternates(hd))
		sim_violation(chip, "dc-bias", "n-line inversion needs EOR = 1 (figure 74)");
	if (!hd667xx_get(hd, F_SAP))
		sim_violation(chip, "power-order", "the display is on with SAP = 0");
}

/* No setting of Vcom cancels DC that differs from gray to gray. */
static void check_gamma(struct hd66770 *s)
{
	int spread = hd66770_levels(&s->hd, s->sent[R_VCOM]).gamma_dc;

	if (spread > MAX_GAMMA_DC)
		sim_violation(s->hd.chip, "dc-gamma",
			      "the ladders' mean varies by %d/1000 of VDH over the grays", spread);
}

static void standby_entered(struct hd66770 *s)
{
	struct hd667xx *hd = &s->hd;

	sim_due(hd->chip, "transfer-busy", s->transfer_done_at, "standby");
	if (hd->inherited)
		return;
	if (sent(s, F_AP) || hd->reg[R_DISPLAY] & STEP_MASK)
		sim_violation(hd->chip, "power-order", "standby comes before the power-off");
	else
		sim_due(hd->chip, "power-wait", s->power_ready_at, "standby");
}

static void hd66770_written(struct hd667xx *hd, u8 index, u16 old, u16 value)
{
	struct hd66770 *s = to_hd66770(hd);
	u16 changed = old ^ hd->reg[index];

	if (index == R_TRANSFER) {
		transfer_written(s, value);
		return;
	}

	if (!group_is_current(s, s->group))
		sim_due(hd->chip, "transfer-busy", s->transfer_done_at, "a change in transit");
	if (index == R_OUTPUT && !hd667xx_get(hd, F_NL))
		sim_violation(hd->chip, "reserved-value", "NL is 0");
	if (index == R_WAVEFORM && !(hd667xx_get(hd, F_FLD) & 1))
		sim_violation(hd->chip, "reserved-value", "FLD is %u", hd667xx_get(hd, F_FLD));
	if (index == R_POWER && sim_field(changed & value, F_STB))
		standby_entered(s);

	if (hd->inherited)
		return;
	if (index == R_DISPLAY && changed & STEP_MASK)
		display_stepped(s, old & STEP_MASK, value & STEP_MASK);
	hd66770_check_saving(hd, index, old, hd667xx_clocks(hd, frame_clocks(hd)));
	if (!hd667xx_get(hd, F_D1) || !hd667xx_awake(hd))
		return;
	check_display(hd);
	if (changed && (index == R_DISPLAY || index == R_AMPLITUDE || index >= R_POSITIVE))
		check_gamma(s);
}

static int hd66770_read(struct hd667xx *hd, u8 index)
{
	bool busy = hd->chip->stuck_busy || hd->chip->now < to_hd66770(hd)->transfer_done_at;

	if (index != R_TRANSFER)
		return -1;
	return hd->reg[R_TRANSFER] | (busy ? (u16)F_TE : 0);
}

static u16 hd66770_status(struct hd667xx *hd)
{
	return hd667xx_raster(hd, line_clocks(hd), lines(hd667xx_get(hd, F_NL))) << 8;
}

static const struct hd667xx_kind hd66770_kind = {
	.device_code = 0x0770,
	.other_code = 0x0766,
	.columns = COLUMNS,
	.rows = ROWS,
	.last_index = 0x3f,
	.min_hwm_columns = 4,	/* table 32 */
	.min_vcc_uv = 1800000,
	.max_vcc_uv = 3300000,
	.max_vci_uv = 3300000,
	.min_osc_hz = 100000,
	.max_osc_hz = 600000,
	.fields = hd66770_fields,
	.sleep_registers = BIT_ULL(R_AMPLITUDE) | BIT_ULL(R_TRANSFER) | BIT_ULL(R_VCI) |
			   BIT_ULL(R_REGULATOR) | BIT_ULL(R_VCOM),
	.written = hd66770_written,
	.read = hd66770_read,
	.status = hd66770_status,
	.pixel = hd66770_pixel,
	.supply_runs = hd66770_supply_runs,
};

static void set_timing(struct hd667xx *hd)
{
	/* Below and from 2.4 V. Tables 52 to 59 give both parallel buses the same figures. */
	static const struct sim_cycle_timing
	normal[]       = { { 600,  90, 300, 10,  5,  60, 15 }, { 250,  40,  70, 10,  5,  60, 15 } },
	high_speed[]   = { { 200,  90,  90, 10,  5,  60, 15 }, { 100,  40,  40, 10,  5,  60, 15 } },
	read[]         = { { 800, 350, 400, 10,  5, 200,  0 }, { 500, 250, 200, 10,  5, 200,  0 } },
	/* Tables 60 and 61 */
	serial[]       = { { 100,  40,  40, 20, 60,  30, 30 }, { 100,  40,  40, 20, 60,  30, 30 } },
	serial_read[]  = { { 250, 120, 120, 20, 60, 200,  0 }, { 150,  70,  70, 20, 60, 130,  0 } };
	bool column = hd->chip->vcc_uv >= 2400000, spi = hd->chip->bus == SIM_SPI3;

	hd->timing.write = spi ? serial[column] : normal[column];
	hd->timing.read = spi ? serial_read[column] : read[column];
	hd->timing.reset = MS(1);
	hd->hwm_timing = hd->timing;
	if (!spi)
		hd->hwm_timing.write = high_speed[column];
}

static int hd66770_init(struct sim_chip *chip)
{
	struct hd66770 *s = chip->state;

	if (chip->bus == SIM_SPI4 ||
	    (chip->bus != SIM_SPI3 && chip->width != 8 && chip->width != 16))
		return -EINVAL;
	if (!fwnode_property_read_u32(chip->fwnode, "sim,first-gate", &s->first_gate) &&
	    (!s->first_gate || s->first_gate > GATES))
		return -EINVAL;

	hd667xx_init(chip, &hd66770_kind);
	set_timing(&s->hd);
	return 0;
}

/* Assumed: the companions share the HD66770's Vcc and RESET, and its reset values. */
static void reset_companions(struct hd66770 *s)
{
	forward_all(s);
	s->boosting = false;
	s->transfer_done_at = 0;
	s->step_at = 0;
	s->power_ready_at = 0;
	s->colors_ready_at = 0;
	s->cleared_at = 0;
}

static void hd66770_power(struct sim_chip *chip, bool on)
{
	struct hd66770 *s = chip->state;

	if (!on && !sent(s, F_AP))
		sim_due(s->hd.chip, "power-wait", s->power_ready_at, "the cut of Vcc");
	hd667xx_power(&s->hd, on);
	reset_companions(s);
	set_timing(&s->hd);
	/* The companions come up in their own state, not with the HD66770's noise. */
	memset(s->sent, 0, sizeof(s->sent));
}

static void hd66770_reset(struct sim_chip *chip, bool asserted)
{
	struct hd66770 *s = chip->state;

	hd667xx_reset(&s->hd);
	reset_companions(s);
}

static void hd66770_scramble(struct sim_chip *chip)
{
	struct hd66770 *s = chip->state;

	hd667xx_scramble(&s->hd);
	if (sim_noise(chip) & BIT(8))
		s->hd.reg[R_DISPLAY] |= STEP_ON;
	reset_companions(s);
	s->boosting = sent(s, F_AP) && sent(s, F_PON);
}

/* The line of the scan that drives @common; out of range if none does. */
static unsigned int line_of(const struct hd66770 *s, unsigned int common)
{
	bool reversed = sent(s, F_GS);
	unsigned int gate = common + (s->first_gate ?: reversed ? GATES - ROWS + 1 : 1);

	if (gate > GATES)
		return UINT_MAX;
	return (reversed ? GATES - gate : gate - 1) - 8 * sent(s, F_SCN);
}

static struct sim_dot hd66770_dot(const struct sim_chip *chip, unsigned int segment,
				  unsigned int common)
{
	const struct hd66770 *s = chip->state;
	const struct hd667xx *hd = &s->hd;
	unsigned int i, line = line_of(s, common);
	struct sim_dot dot = { };
	int screen;

	if (!lit(s) || line >= ROWS || line >= lines(sent(s, F_NL)))
		return dot;
	screen = hd667xx_screen(hd, line);
	if (screen < 0)
		return dot;

	if (hd667xx_get(hd, F_VLE) & BIT(screen))
		line = (line + hd667xx_get(hd, F_VL)) % ROWS;
	dot = hd667xx_dot(hd, segment, line);

	if (hd667xx_get(hd, F_CL))
		for (i = 0; i < ARRAY_SIZE(dot.level); i++)
			dot.level[i] = dot.level[i] > 127 ? 255 : 0;
	return dot;
}

static u32 hd66770_look(const struct sim_chip *chip)
{
	const struct hd66770 *s = chip->state;

	return lit(s) ? sim_digest(hd667xx_look(&s->hd), s->sent, sizeof(s->sent)) : 0;
}

/* The HD667P00's voltage tables are not in this datasheet, so its settings stay codes. */
static void hd66770_show(const struct sim_chip *chip, struct seq_file *m)
{
	const struct hd66770 *s = chip->state;
	const struct hd667xx *hd = &s->hd;
	struct hd66770_levels levels = hd66770_levels(hd, s->sent[R_VCOM]);
	unsigned int group, pending = 0, skipped = 8 * sent(s, F_SCN);

	for (group = 0; group < ARRAY_SIZE(hd66770_groups); group++)
		pending += !group_is_current(s, group);

	hd667xx_show(hd, m, lit(s), frame_clocks(hd));
	seq_printf(m, "duty 1/%u\n", lines(sent(s, F_NL)));
	seq_printf(m, "colors %u\n", hd667xx_get(hd, F_CL) ? 8 : 65536);
	seq_printf(m, "eight_colors %s\n", str_on_off(hd667xx_get(hd, F_CL)));
	seq_printf(m, "fields %u\n", sent(s, F_FLD));
	seq_printf(m, "first_gate %d\n", sent(s, F_GS) ? GATES - skipped : skipped + 1);
	seq_printf(m, "pending_transfers %u\n", pending);
	seq_printf(m, "gamma_dc_permille %d\nsource_centre_permille %d\n", levels.gamma_dc,
		   levels.source_centre);
	seq_printf(m, "vcom_centre_permille %d\ndc_mv %d\n", levels.vcom_centre,
		   lit(s) ? levels.dc_mv : 0);
}

const struct sim_model sim_hd66770 = {
	.name = "hd66770",
	.state_size = sizeof(struct hd66770),
	.init = hd66770_init,
	.power = hd66770_power,
	.vci = hd667xx_vci,
	.reset = hd66770_reset,
	.scramble = hd66770_scramble,
	.upset = hd667xx_upset,
	.timing = hd667xx_timing,
	.select = hd667xx_select,
	.serial = hd667xx_serial,
	.serial_out = hd667xx_serial_out,
	.write = hd667xx_write,
	.read = hd667xx_read,
	.dot = hd66770_dot,
	.look = hd66770_look,
	.show = hd66770_show,
};
