// SPDX-License-Identifier: GPL-2.0
/*
 * The glass side of the simulated HD66108: wiring, scan and drive waveform.
 *
 * The chip has no row scanner. At step Y of a frame every X pin puts out its
 * bit of RAM line Y, as a column level or as a row select. So a dot is dark if
 * at some step both its column's bit and its line's bit are set.
 */
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "hd66108.h"
#include "models/stn.h"

#define DWS_C_TYPE	2
/* The best for 1/64 duty. Note 4 of the DC characteristics allows none below 1/6. */
#define DEFAULT_BIAS	9
#define MIN_BIAS	6
#define MAX_BIAS	16
/* An LCD supply that the board does not wire comes and goes with Vcc. */
#define DEFAULT_LCD_MV	12000

/* Figure 31. Assumed: the testing mode scans as 1/32 does. */
static const u8 duties[8] = { 32, 34, 36, 48, 50, 64, 66, 32 };

/* Figure 32, as 2 / Ni. Assumed: the undefined code is the slowest. */
static const u8 dividers[8] = { 2, 4, 6, 8, 12, 16, 1, 16 };

static unsigned int duty(const struct hd108 *hd)
{
	return hd->row_driver ?: duties[HD108_GET(hd->lsi, FCR, DUTY)];
}

/* tCL1, equation 1 */
u32 hd108_line_ns(const struct hd108 *hd, const struct hd108_lsi *lsi)
{
	unsigned int d2 = duty(hd) < 48 ? 192 : duty(hd) < 64 ? 128 : 96;
	u64 clocks = d2 * dividers[HD108_GET(lsi, MDR, FFS)] / 2;

	return DIV_ROUND_UP_ULL(clocks * NSEC_PER_SEC, hd->clock_hz);
}

static int add_run(struct hd108 *hd, struct hd108_pin_list *list, u32 first, u32 last)
{
	u32 top = max(first, last), length = top - min(first, last) + 1;
	unsigned int i;

	if (top >= ARRAY_SIZE(list->pin) || list->count + length > ARRAY_SIZE(list->pin))
		return -EINVAL;

	for (i = 0; i < length; i++)
		list->pin[list->count++] = first < last ? first + i : first - i;
	hd->chips = max(hd->chips, top / HD108_PINS + 1);
	return 0;
}

static int read_pins(struct sim_chip *chip, const char *name, struct hd108_pin_list *list)
{
	u32 runs[2 * HD108_YS];
	int i, count, err;

	if (!fwnode_property_present(chip->fwnode, name))
		return 0;

	count = fwnode_property_count_u32(chip->fwnode, name);
	if (count <= 0 || count % 2 || count > ARRAY_SIZE(runs))
		err = -EINVAL;
	else
		err = fwnode_property_read_u32_array(chip->fwnode, name, runs, count);
	for (i = 0; !err && i < count; i += 2)
		err = add_run(chip->state, list, runs[i], runs[i + 1]);
	if (err)
		pr_err("gram-sim: %s must be up to %u <first last> runs of pins below %zu\n",
		       name, HD108_YS, ARRAY_SIZE(list->pin));
	return err;
}

static int bad_wiring(const char *why)
{
	pr_err("gram-sim: %s\n", why);
	return -EINVAL;
}

static int wire_right_half(struct sim_chip *chip)
{
	struct hd108 *hd = chip->state;
	struct hd108_half *left = &hd->half[0], *right = &hd->half[1];
	int err;

	if (right->lines.count)
		return bad_wiring("sim,right-lines excludes sim,lower-lines");
	err = read_pins(chip, "sim,right-columns", &right->columns) ?:
	      read_pins(chip, "sim,right-lines", &right->lines);
	if (err)
		return err;
	if (right->lines.count != left->lines.count)
		return bad_wiring("sim,right-lines needs as many pins as sim,lines");
	if (!right->columns.count)
		right->columns = left->columns;

	hd->side_by_side = true;
	chip->segments += right->columns.count;
	chip->commons = left->lines.count;
	return 0;
}

int hd108_wire_glass(struct sim_chip *chip)
{
	struct hd108 *hd = chip->state;
	struct hd108_half *upper = &hd->half[0], *lower = &hd->half[1];
	int err;

	err = read_pins(chip, "sim,columns", &upper->columns) ?:
	      read_pins(chip, "sim,lines", &upper->lines) ?:
	      read_pins(chip, "sim,lower-columns", &lower->columns) ?:
	      read_pins(chip, "sim,lower-lines", &lower->lines);
	if (err)
		return err;

	/* The default is figure 16, or figure 15 with a row driver. */
	if (!fwnode_property_read_u32(chip->fwnode, "sim,row-driver", &hd->row_driver)) {
		if (hd->row_driver != 48 && hd->row_driver != 64)
			return bad_wiring("sim,row-driver must be 48 or 64");
		if (upper->lines.count || lower->lines.count)
			return bad_wiring("sim,row-driver excludes sim,lines and sim,lower-lines");
	} else if (!upper->lines.count) {
		add_run(hd, &upper->lines, 164, 100);
	}
	if (!upper->columns.count)
		add_run(hd, &upper->columns, 0, hd->row_driver ? 164 : 99);

	if (lower->columns.count != (lower->lines.count ? upper->columns.count : 0))
		return bad_wiring("sim,lower-columns needs sim,lower-lines and the upper width");
	chip->segments = upper->columns.count;
	chip->commons = hd->row_driver ?: upper->lines.count + lower->lines.count;

	if (fwnode_property_present(chip->fwnode, "sim,right-lines"))
		err = wire_right_half(chip);
	else if (fwnode_property_present(chip->fwnode, "sim,right-columns"))
		err = bad_wiring("sim,right-columns needs sim,right-lines");
	if (err)
		return err;
	if (hd->chips > chip->selects)
		return bad_wiring("the glass is wired to more chips than there are chip selects");

	hd->bias = DEFAULT_BIAS;
	fwnode_property_read_u32(chip->fwnode, "sim,bias", &hd->bias);
	if (hd->bias < MIN_BIAS || hd->bias > MAX_BIAS)
		return bad_wiring("sim,bias must be 6 to 16");
	return 0;
}

static void check_pins(struct sim_chip *chip, const struct hd108_lsi *lsi,
		       const struct hd108_pin_list *list, bool rows)
{
	const struct hd108 *hd = chip->state;
	unsigned int i;

	for (i = 0; i < list->count; i++) {
		unsigned int x = list->pin[i] % HD108_PINS;

		if (&hd->lsi[list->pin[i] / HD108_PINS] == lsi && hd108_is_row(lsi, x) != rows) {
			sim_violation(chip, "row-outputs", "ROS=%u, but X%u is wired to a %s",
				      HD108_GET(lsi, FCR, ROS), x, rows ? "line" : "column");
			return;
		}
	}
}

/* The A-type waveform balances within each line, and so is as good as the B-type. */
static struct sim_stn drive(const struct sim_chip *chip)
{
	const struct hd108 *hd = chip->state;
	bool c_type = !hd->row_driver && HD108_GET(hd->lsi, MDR, DWS) == DWS_C_TYPE;

	return (struct sim_stn){
		.mv = chip->vci_uv / 1000 ?: DEFAULT_LCD_MV,
		.bias = hd->bias * SIM_BIAS_UNIT,
		.duty = duty(hd),
		.lines = c_type ? HD108_GET(hd->lsi, CSR, CLN) : 0,
		.eor = HD108_GET(hd->lsi, CSR, EOR),
		.steps = 1,
		.dark = 1,
	};
}

/* Tables 4 and 7: in standby and in reset, the columns stay at V4 and the lines at V5. */
bool hd108_levels_fixed(const struct sim_chip *chip)
{
	const struct hd108 *hd = chip->state;
	unsigned int i;

	if (!hd->powered || hd108_lcd_supply_is_cut(chip))
		return false;
	for (i = 0; i < hd->chips; i++)
		if (hd->lsi[i].ar & HD108_AR_STBY)
			return true;
	return hd->in_reset;
}

/* Assumed: with the display off, the drive goes on alternating. */
static u32 dc_mv(const struct sim_chip *chip, const struct sim_stn *stn)
{
	const struct hd108 *hd = chip->state;

	if (hd108_levels_fixed(chip))
		return stn->mv / hd->bias;
	if (!hd->started || hd108_lcd_supply_is_cut(chip))
		return 0;
	return hd108_look(chip) || hd->lsi->written & BIT(HD108_MDR) ? sim_stn_dc_mv(stn) : 0;
}

/* The datasheet does not say what the dots get with the display off, so that is not judged. */
void hd108_drive_written(struct sim_chip *chip)
{
	const struct hd108 *hd = chip->state;
	struct sim_stn stn = drive(chip);

	sim_drive_written(chip, sim_stn_drive(&stn, chip->look && hd->lsi->shown, false), 0);
}

/* Section 5 leaves out which n fail to alternate. Assumed: the line count runs on. */
static void check_c_waveform(struct sim_chip *chip, const struct hd108_lsi *lsi)
{
	struct sim_stn stn = drive(chip);

	if (!stn.lines || lsi->undefined & BIT(HD108_CSR))
		sim_violation(chip, "cln-zero", "C-type waveform, but CLN is not set");
	else if (sim_stn_never_alternates(&stn))
		sim_violation(chip, "dc", "CLN=%u, EOR=%u never alternates at 1/%u duty",
			      stn.lines, stn.eor, stn.duty);
}

/* What must hold for as long as @lsi drives the glass */
void hd108_check_drive(struct sim_chip *chip, const struct hd108_lsi *lsi)
{
	const struct hd108 *hd = chip->state;
	unsigned int i, ratio = HD108_GET(lsi, MDR, FFS);

	/* Table 3: the board's mid-voltages suit only the ROS that it is wired for. */
	for (i = 0; i < ARRAY_SIZE(hd->half); i++) {
		check_pins(chip, lsi, &hd->half[i].columns, false);
		check_pins(chip, lsi, &hd->half[i].lines, true);
	}

	if (hd108_is_master(hd, lsi) && HD108_GET(lsi, MDR, DWS) == DWS_C_TYPE)
		check_c_waveform(chip, lsi);

	/* Section 9 (5). Assumed: all chips have one clock, so they need one FFS. */
	for (i = 0; i < hd->chips; i++)
		if (hd->lsi[i].shown && HD108_GET(&hd->lsi[i], MDR, FFS) != ratio)
			sim_violation(chip, "slave-setting", "chips %u and %td differ in FFS",
				      i, lsi - hd->lsi);
}

/* Assumed: a pin of the wrong kind, like one that is off, darkens nothing. */
static const struct hd108_pin *driven(const struct hd108 *hd, unsigned int pin, bool row)
{
	const struct hd108_lsi *lsi = &hd->lsi[pin / HD108_PINS];
	unsigned int x = pin % HD108_PINS;

	return lsi->ar & HD108_AR_DISP && hd108_is_row(lsi, x) == row ? &lsi->ram[x] : NULL;
}

struct sim_dot hd108_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common)
{
	const struct hd108 *hd = chip->state;
	const struct hd108_half *half = hd->half;
	unsigned int steps = min_t(unsigned int, duty(hd), HD108_YS);
	struct sim_dot dot = { .level = { 255, 255, 255 } };
	const struct hd108_pin *column, *line;
	bool dark;

	/* The master's standby stops the scan of every chip (table 4). */
	if (!hd->started || (!hd->row_driver && hd->lsi->ar & HD108_AR_STBY) ||
	    hd108_lcd_supply_is_cut(chip))
		return dot;

	if (hd->side_by_side && segment >= half->columns.count) {
		segment -= half->columns.count;
		half++;
	} else if (!hd->row_driver && common >= half->lines.count) {
		common -= half->lines.count;
		half++;
	}
	column = driven(hd, half->columns.pin[segment], false);
	if (!column)
		return dot;

	if (hd->row_driver) {
		dark = test_bit(common, column->set);
		dot.noise = test_bit(common, column->noise);
		dot.ram = true;
	} else {
		line = driven(hd, half->lines.pin[common], true);
		if (!line)
			return dot;
		dark = bitmap_intersects(line->set, column->set, steps);
		dot.noise = bitmap_intersects(line->set, column->noise, steps) ||
			    !bitmap_empty(line->noise, steps);
		dot.ram = !bitmap_empty(line->set, steps);
	}
	if (dark)
		memset(dot.level, 0, sizeof(dot.level));
	return dot;
}

u32 hd108_look(const struct sim_chip *chip)
{
	const struct hd108 *hd = chip->state;
	const struct hd108_lsi *lsi;
	bool displays = false;
	u32 digest = 0;

	for (lsi = hd->lsi; lsi < hd->lsi + hd->chips; lsi++) {
		bool master = hd108_is_master(hd, lsi);
		bool c_type = master && HD108_GET(lsi, MDR, DWS) == DWS_C_TYPE;
		const u8 settings[] = {
			lsi->ar & (HD108_AR_DISP | HD108_AR_STBY), HD108_GET(lsi, FCR, ROS),
			HD108_GET(lsi, MDR, FFS), master ? HD108_GET(lsi, FCR, DUTY) : 0,
			master ? HD108_GET(lsi, MDR, DWS) : 0, c_type ? lsi->reg[HD108_CSR] : 0,
		};

		digest = sim_digest(digest, settings, sizeof(settings));
		displays |= lsi->ar & HD108_AR_DISP;
	}
	return hd->started && displays && !hd108_lcd_supply_is_cut(chip) ? digest : 0;
}

static const char *on_off(bool on)
{
	return on ? "on" : "off";
}

/* What each chip has to itself (table 6) */
static void show_lsi(struct seq_file *m, const char *prefix, const struct hd108_lsi *lsi)
{
	static const char * const outputs[] = { "none", "65-right", "65-left-right", "33-right" };
	static const char * const ratios[] = {
		"1", "1/2", "1/3", "1/4", "1/6", "1/8", "2", "reserved"
	};

	seq_printf(m, "%sdisplay %s\n", prefix, on_off(lsi->ar & HD108_AR_DISP));
	seq_printf(m, "%sstandby %s\n", prefix, on_off(lsi->ar & HD108_AR_STBY));
	seq_printf(m, "%sregister %lu\n", prefix, lsi->ar & HD108_AR_REGISTER);
	seq_printf(m, "%sx_address %u\n", prefix, lsi->reg[HD108_XAR]);
	seq_printf(m, "%sy_address %u\n", prefix, lsi->reg[HD108_YAR]);
	seq_printf(m, "%sincrement %s\n", prefix, HD108_GET(lsi, FCR, INC) ? "x" : "y");
	seq_printf(m, "%sword_length %u\n", prefix, HD108_GET(lsi, FCR, WLS) ? 6 : 8);
	seq_printf(m, "%sprotection %s\n", prefix, on_off(HD108_GET(lsi, FCR, PON)));
	seq_printf(m, "%srow_outputs %s\n", prefix, outputs[HD108_GET(lsi, FCR, ROS)]);
	seq_printf(m, "%sdivision_ratio %s\n", prefix, ratios[HD108_GET(lsi, MDR, FFS)]);
}

void hd108_show(const struct sim_chip *chip, struct seq_file *m)
{
	static const char * const waveforms[] = { "A", "B", "C", "reserved" };
	const struct hd108 *hd = chip->state;
	const struct hd108_lsi *lsi = hd->lsi;
	/* Assumed: a frame is one tCL1 a line. Section 6 rounds, and has D1 upside down. */
	u32 frame_ns = duty(hd) * hd108_line_ns(hd, lsi);
	struct sim_stn stn = drive(chip);
	char prefix[sizeof("chip4294967295_")];
	unsigned int i;

	seq_printf(m, "chips %u\n", hd->chips);
	seq_printf(m, "mode %s\n", hd->row_driver ? "slave" : "master");
	seq_printf(m, "duty 1/%u\n", duty(hd));
	seq_printf(m, "testing_mode %s\n", on_off(HD108_GET(lsi, FCR, DUTY) == 7));
	seq_printf(m, "awaits_reset %d\n", !hd->started);
	seq_printf(m, "clock_hz %u\n", hd->clock_hz);
	seq_printf(m, "frame_hz %u\n", DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, frame_ns));
	seq_printf(m, "waveform %s\n", waveforms[HD108_GET(lsi, MDR, DWS)]);
	seq_printf(m, "counting_lines %u\n", HD108_GET(lsi, CSR, CLN));
	seq_printf(m, "eor %s\n", on_off(HD108_GET(lsi, CSR, EOR)));
	sim_stn_show(&stn, dc_mv(chip, &stn), m);
	seq_printf(m, "dc_ns %llu\n", hd->dc_ns + (hd->dc ? chip->now - hd->dc_since : 0));
	show_lsi(m, "", lsi);
	for (i = 1; i < hd->chips; i++) {
		snprintf(prefix, sizeof(prefix), "chip%u_", i);
		show_lsi(m, prefix, &hd->lsi[i]);
	}
}
