// SPDX-License-Identifier: GPL-2.0
/*
 * A simulated HD66768 with its calibration EEPROM.
 *
 * Properties, all optional:
 *   sim,eeprom                 the EEPROM's words from address 0, a cell each
 *   sim,vreflcd-microvolt      what an outside circuit puts on VREFLCD
 *   sim,device-code            0x0768 as in section 9-3, or 0x0766 as in table 26
 *   sim,external-lcd-supply    the drive levels come from outside, so AP may stay 0
 *
 * The flow charts are missing from the datasheet's text. The power-on waits are
 * those of a register-compatible chip.
 */

#include <linux/errno.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/seq_file.h>

#include "hd667xx.h"
#include "models/stn.h"

#define COLUMNS		104
#define ROWS		84

enum {
	R_CONTRAST	= 0x04,
	R_PALETTE	= 0x30,
	R_PALETTE_LAST	= 0x37,
	R_EEPROM	= 0x40,
	R_EEPROM_DATA	= 0x41,
	R_EEPROM_TARGET	= 0x42,
};

#define F_CSFT	BITS(R_OUTPUT, 10, 10)
#define F_4L	BITS(R_OUTPUT, 5, 5)
#define F_RST	BITS(R_WAVEFORM, 10, 10)
#define F_BS	BITS(R_POWER, 13, 11)
#define F_BT	BITS(R_POWER, 9, 8)
#define F_VRCNT	BITS(R_CONTRAST, 13, 13)
#define F_VR	BITS(R_CONTRAST, 12, 8)
#define F_VRON	BITS(R_CONTRAST, 7, 7)
#define F_CT	BITS(R_CONTRAST, 6, 0)
#define F_BW	BITS(R_DISPLAY, 3, 3)
#define F_VL1	BITS(R_SCROLL, 7, 0)
#define F_VL2	BITS(R_SCROLL, 15, 8)
#define F_PK0	BITS(R_PALETTE, 4, 0)
#define F_PK15	BITS(R_PALETTE_LAST, 12, 8)
#define F_TE	BITS(R_EEPROM, 12, 12)
#define F_OP	BITS(R_EEPROM, 9, 8)
#define F_A	BITS(R_EEPROM, 5, 0)
#define F_DPM	BITS(R_EEPROM_TARGET, 8, 8)
#define F_IDX	BITS(R_EEPROM_TARGET, 7, 0)

#define VC_EXTERNAL	7
#define RESET_CLOCKS	10
#define DISPLAY_WAIT	MS(100)

enum { OP_PROTECT, OP_WRITE, OP_READ };
#define A_WRITE_ENABLE	0x30
#define EEPROM_WORDS	64
/* Figures missing. Assumed: one clock for each of 9 command and 16 data bits. */
#define EEPROM_CLOCKS	25
#define EEPROM_WRITE	MS(25)

#define PK_MAX		25

static const struct hd667xx_field hd66768_fields[] = {
	{ "CSFT", F_CSFT }, { "CMS", F_GS }, { "SGS", F_SS }, { "4L", F_4L },
	{ "NL", F_NL, 10, 10 },
	{ "RST", F_RST, .trigger = true }, { "B/C", F_BC }, { "EOR", F_EOR }, { "NW", F_NW },
	{ "BS", F_BS }, { "BT", F_BT }, { "DC", F_DC }, { "AP", F_AP }, { "SLP", F_SLP },
	{ "STB", F_STB },
	{ "VRCNT", F_VRCNT }, { "VR", F_VR }, { "VRON", F_VRON }, { "CT", F_CT },
	{ "SPR", F_SPR, 0, SPR_8BIT }, { "HWM", F_HWM }, { "I/D1", F_ID1, 1 },
	{ "I/D0", F_ID0, 1 }, { "AM", F_AM }, { "LG", F_LG }, { "CP", F_CP },
	{ "VLE", F_VLE }, { "SPT", F_SPT }, { "B/W", F_BW }, { "REV", F_REV }, { "D", F_D },
	{ "DIV", F_DIV }, { "RTN", F_RTN }, { "VC", F_VC },
	{ "VL1", F_VL1, 0, ROWS - 1 }, { "VL2", F_VL2, 0, ROWS - 1 },
	{ "SS1", F_SS1, 0, ROWS - 1 }, { "SE1", F_SE1, 0xff, ROWS - 1 },
	{ "SS2", F_SS2 }, { "SE2", F_SE2, 0xff },
	/* HEA resets to 33h as printed, so a host that relies on 67h is found out. */
	{ "HSA", F_HSA, 0, COLUMNS - 1 }, { "HEA", F_HEA, 0x33, COLUMNS - 1 },
	{ "VSA", F_VSA, 0, ROWS - 1 }, { "VEA", F_VEA, ROWS - 1, ROWS - 1 },
	{ "WM", F_WM },
	{ "PK0", F_PK0, 0, PK_MAX }, { "PK1", BITS(0x30, 12, 8), 3, PK_MAX },
	{ "PK2", BITS(0x31, 4, 0), 5, PK_MAX }, { "PK3", BITS(0x31, 12, 8), 7, PK_MAX },
	{ "PK4", BITS(0x32, 4, 0), 8, PK_MAX }, { "PK5", BITS(0x32, 12, 8), 9, PK_MAX },
	{ "PK6", BITS(0x33, 4, 0), 10, PK_MAX }, { "PK7", BITS(0x33, 12, 8), 11, PK_MAX },
	{ "PK8", BITS(0x34, 4, 0), 12, PK_MAX }, { "PK9", BITS(0x34, 12, 8), 13, PK_MAX },
	{ "PK10", BITS(0x35, 4, 0), 14, PK_MAX }, { "PK11", BITS(0x35, 12, 8), 15, PK_MAX },
	{ "PK12", BITS(0x36, 4, 0), 17, PK_MAX }, { "PK13", BITS(0x36, 12, 8), 19, PK_MAX },
	{ "PK14", BITS(0x37, 4, 0), 22, PK_MAX }, { "PK15", F_PK15, 25, PK_MAX },
	{ "TE", F_TE, .trigger = true }, { "OP", F_OP, 0, OP_READ }, { "A", F_A },
	{ "TD", BITS(R_EEPROM_DATA, 15, 0) }, { "DPM", F_DPM }, { "IDX", F_IDX, 0, R_PALETTE_LAST },
	{ }
};

struct hd66768 {
	struct hd667xx hd;
	bool external_supply;
	u32 vreflcd_uv;
	u64 display_ready_at;

	u32 eeprom[EEPROM_WORDS];
	bool eeprom_writable;
	u64 transfer_done_at, eeprom_ready_at;
	unsigned int eeprom_loads, eeprom_writes;
};

/* In mV; 0 for what comes from outside and is not known. */
struct hd66768_levels {
	u32 vci1, vci2, vlps, vrefh, v1, v3;
};

static struct hd66768 *to_hd66768(const struct hd667xx *hd)
{
	return hd->chip->state;
}

static bool hd66768_supply_runs(const struct hd667xx *hd)
{
	return hd667xx_get(hd, F_AP);
}

static unsigned int duty(const struct hd667xx *hd)
{
	return min_t(unsigned int, (hd667xx_get(hd, F_NL) + 1) * 8, ROWS);
}

static unsigned int bias(const struct hd667xx *hd)
{
	return 11 - hd667xx_get(hd, F_BS);
}

static u32 line_clocks(const struct hd667xx *hd)
{
	return (25 + hd667xx_get(hd, F_RTN)) << hd667xx_get(hd, F_DIV);
}

/* Table 17: D = 2 drives the glass as well, with no dot on. */
static bool scans(const struct hd66768 *s)
{
	return hd667xx_awake(&s->hd) && hd667xx_get(&s->hd, F_D1) &&
	       (s->external_supply || hd667xx_get(&s->hd, F_AP));
}

static bool lit(const struct hd66768 *s)
{
	return scans(s) && hd667xx_get(&s->hd, F_D) == 3;
}

static struct hd66768_levels levels(const struct hd66768 *s)
{
	static const u16 vc_permille[] = { 1000, 965, 917, 873, 833, 797, 764, 0 };
	static const u8 bt_halves[] = { 6, 4, 5, 3 };
	static const u8 vr_tenths[] = {
		20, 23, 27, 30, 33, 37, 40, 43, 47, 50, 53, 57, 60, 63, 67, 70,
		25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95, 100,
	};
	const struct hd667xx *hd = &s->hd;
	u32 vreflcd = s->vreflcd_uv / 1000, ladder = 20 * bias(hd);
	struct hd66768_levels mv;

	if (hd667xx_get(hd, F_VRCNT))
		vreflcd = hd667xx_get(hd, F_VRON) ? 3000 : 0;

	mv.vci1 = hd667xx_vci_uv(hd) / 1000 * vc_permille[hd667xx_get(hd, F_VC)] / 1000;
	mv.vci2 = 2 * mv.vci1;
	mv.vlps = mv.vci2 * bt_halves[hd667xx_get(hd, F_BT)] / 2;
	mv.vrefh = vreflcd * vr_tenths[hd667xx_get(hd, F_VR)] / 10;
	/*
	 * Figure 85 is missing. Assumed: the contrast resistor, in steps of R / 20,
	 * feeds the usual ladder of R, R, (bias - 4) R, R and R.
	 */
	mv.v1 = mv.vrefh * ladder / (ladder + 127 - hd667xx_get(hd, F_CT));
	mv.v3 = mv.v1 * (bias(hd) - 2) / bias(hd);
	return mv;
}

/* The glass is normally black. Table 37: a palette value is a pulse width in 25ths. */
static struct sim_stn drive(const struct hd66768 *s)
{
	const struct hd667xx *hd = &s->hd;

	return (struct sim_stn){
		.mv = s->external_supply ? 0 : levels(s).v1,
		.bias = bias(hd) * SIM_BIAS_UNIT,
		.duty = duty(hd),
		.lines = hd667xx_get(hd, F_BC) ? hd667xx_get(hd, F_NW) + 1 : 0,
		.eor = hd667xx_get(hd, F_EOR),
		.steps = PK_MAX,
		.dark = min_t(unsigned int, hd667xx_get(hd, F_PK0), PK_MAX),
		.light = min_t(unsigned int, hd667xx_get(hd, F_PK15), PK_MAX),
	};
}

/* The cautions of section 26. The third is garbled and left out. */
static void check_levels(struct hd66768 *s)
{
	struct hd66768_levels mv = levels(s);
	struct sim_chip *chip = s->hd.chip;
	/* Table 12's ratios are meant to give 2.75 V from round supplies, and miss by 1 mV. */
	u32 vci1_cv = DIV_ROUND_CLOSEST(mv.vci1, 10);

	if (s->external_supply || hd667xx_get(&s->hd, F_VC) == VC_EXTERNAL)
		return;

	if (vci1_cv < 250 || vci1_cv > 275)
		sim_violation(chip, "voltage", "Vci1 is %u mV, outside 2500 to 2750", mv.vci1);
	if (mv.vlps > 17000)
		sim_violation(chip, "voltage", "VLPS is %u mV, above 17000", mv.vlps);
	if (mv.v1 + 500 > mv.vlps)
		sim_violation(chip, "voltage", "V1 is %u mV, not 500 below VLPS at %u",
			      mv.v1, mv.vlps);
	if (mv.v3 + 3000 > mv.vlps)
		sim_violation(chip, "voltage", "V3 is %u mV, not 3000 below VLPS at %u",
			      mv.v3, mv.vlps);
}

static void check_display(struct hd66768 *s)
{
	struct hd667xx *hd = &s->hd;
	struct sim_stn stn = drive(s);

	hd667xx_check_display(hd);
	if (!s->external_supply && !hd667xx_get(hd, F_AP))
		sim_violation(hd->chip, "power-order", "the display is on without the LCD supply");

	if (sim_stn_never_alternates(&stn))
		sim_violation(hd->chip, "dc-bias", "%u-line inversion at 1/%u duty with EOR = %u",
			      stn.lines, stn.duty, stn.eor);
}

static void power_written(struct hd66768 *s, u16 old)
{
	struct hd667xx *hd = &s->hd;

	if (hd667xx_get(hd, F_AP) && !sim_field(old, F_AP)) {
		hd667xx_check_supply_start(hd);
		hd667xx_need(hd, R_VCI, "the LCD supply starts");
		hd667xx_need(hd, R_CONTRAST, "the LCD supply starts");
		s->display_ready_at = hd->chip->now + DISPLAY_WAIT;
	}
	if (hd667xx_get(hd, F_STB) && (hd667xx_get(hd, F_D) || hd667xx_get(hd, F_AP)))
		sim_violation(hd->chip, "power-order", "standby comes before D = 0 and AP = 0");
}

static bool palette_is_default(const struct hd667xx *hd)
{
	const struct hd667xx_field *f;

	for (f = hd66768_fields; f->name; f++)
		if (f->bits >> 16 >= R_PALETTE && f->bits >> 16 <= R_PALETTE_LAST &&
		    hd667xx_get(hd, f->bits) != f->reset)
			return false;
	return true;
}

static void display_written(struct hd66768 *s, u16 old)
{
	struct hd667xx *hd = &s->hd;

	if (hd667xx_get(hd, F_D1) && !sim_field(old, F_D1))
		sim_due(hd->chip, "power-wait", s->display_ready_at, "the display's start");
	if (hd667xx_get(hd, F_BW) && !sim_field(old, F_BW) && !palette_is_default(hd))
		sim_violation(hd->chip, "palette", "B/W is set with a changed palette");
}

static void eeprom_transfer(struct hd66768 *s)
{
	struct hd667xx *hd = &s->hd;
	unsigned int address = hd667xx_get(hd, F_A);

	sim_due(hd->chip, "eeprom-wait", s->eeprom_ready_at, "a transfer after an EEPROM write");
	s->transfer_done_at = hd->chip->now + hd667xx_clocks(hd, EEPROM_CLOCKS);

	switch (hd667xx_get(hd, F_OP)) {
	case OP_PROTECT:
		if (address && address != A_WRITE_ENABLE)
			sim_violation(hd->chip, "reserved-value", "A is %u with OP = 0", address);
		else
			s->eeprom_writable = address;
		break;
	case OP_WRITE:
		hd667xx_need(hd, R_EEPROM_DATA, "the EEPROM is written");
		s->eeprom_ready_at = s->transfer_done_at + EEPROM_WRITE;
		if (s->eeprom_writable) {
			s->eeprom[address] = hd->reg[R_EEPROM_DATA];
			s->eeprom_writes++;
		}
		break;
	case OP_READ:
		hd667xx_need(hd, R_EEPROM_TARGET, "the EEPROM is read");
		if (hd667xx_get(hd, F_DPM) && hd667xx_get(hd, F_IDX) <= R_PALETTE_LAST) {
			hd667xx_write_register(hd, hd667xx_get(hd, F_IDX), s->eeprom[address]);
			s->eeprom_loads++;
		}
		break;
	}
}

static void forget_waits(struct hd66768 *s)
{
	s->display_ready_at = 0;
	s->transfer_done_at = 0;
}

static void check_value(struct hd667xx *hd, u8 index)
{
	unsigned int lg = hd667xx_get(hd, F_LG);

	if (index == R_OUTPUT && hd667xx_get(hd, F_4L) && hd667xx_get(hd, F_CSFT))
		sim_violation(hd->chip, "reserved-value", "4L needs CSFT = 0");
	if (index == R_WAVEFORM && hd667xx_get(hd, F_BC) && !hd667xx_get(hd, F_NW))
		sim_violation(hd->chip, "reserved-value", "NW is 0 with B/C = 1");
	if (index == R_ENTRY && lg && lg < 6)
		sim_violation(hd->chip, "reserved-value", "LG is %u, which table 33 lacks", lg);
}

static void drive_written(struct hd66768 *s, u8 index)
{
	struct sim_stn stn = drive(s);
	bool own = !s->hd.inherited;

	sim_drive_written(s->hd.chip, sim_stn_drive(&stn, own && lit(s), own && scans(s)),
			  index == R_CONTRAST);
}

static void hd66768_written(struct hd667xx *hd, u8 index, u16 old, u16 value)
{
	struct hd66768 *s = to_hd66768(hd);

	if (index == R_WAVEFORM && sim_field(value, F_RST)) {
		hd667xx_load_defaults(hd);
		drive_written(s, R_CONTRAST);
		forget_waits(s);
		hd->ready_at = hd->chip->now + hd667xx_clocks(hd, RESET_CLOCKS);
		return;
	}
	if (index >= R_EEPROM) {
		sim_due(hd->chip, "transfer-busy", s->transfer_done_at, "an EEPROM instruction");
		if (index == R_EEPROM && sim_field(value, F_TE))
			eeprom_transfer(s);
		return;
	}

	check_value(hd, index);
	drive_written(s, index);
	if (hd->inherited)
		return;

	if (index == R_POWER)
		power_written(s, old);
	if (index == R_DISPLAY)
		display_written(s, old);
	if (hd667xx_get(hd, F_AP) &&
	    (index == R_POWER || index == R_CONTRAST || index == R_VCI || index == R_DISPLAY))
		check_levels(s);
	if (hd667xx_get(hd, F_D1) && hd667xx_awake(hd))
		check_display(s);
}

static int hd66768_read(struct hd667xx *hd, u8 index)
{
	bool busy = hd->chip->stuck_busy || hd->chip->now < to_hd66768(hd)->transfer_done_at;

	if (index != R_EEPROM)
		return -1;
	return hd->reg[R_EEPROM] | (busy ? (u16)F_TE : 0);
}

static u16 hd66768_status(struct hd667xx *hd)
{
	return hd667xx_raster(hd, line_clocks(hd), duty(hd)) << 8 | hd667xx_get(hd, F_CT);
}

static const struct hd667xx_kind hd66768_kind = {
	.device_code = 0x0768,
	.other_code = 0x0770,
	.columns = COLUMNS,
	.rows = ROWS,
	.last_index = R_EEPROM_TARGET,
	.min_vcc_uv = 1700000,
	.max_vcc_uv = 3600000,
	.max_vci_uv = 3600000,
	.min_osc_hz = 140000,
	.max_osc_hz = 315000,
	.fields = hd66768_fields,
	.written = hd66768_written,
	.read = hd66768_read,
	.status = hd66768_status,
	.supply_runs = hd66768_supply_runs,
};

static void set_timing(struct hd667xx *hd)
{
	/* From 1.7, 1.8 and 2.4 V: tables 46 to 51, and 52 to 57 for either serial interface */
	static const struct {
		struct sim_cycle_timing normal, high_speed, read, serial;
		u32 cs_idle;
	} columns[] = {
		{ { 900, 120, 400, 20, 10, 60, 30 }, { 900, 120, 400, 20, 10, 60, 30 },
		  { 1000, 450, 450, 20, 10, 250 }, { 150, 70, 70, 40, 320, 70, 70 }, 150 },
		{ { 600, 90, 300, 10, 5, 60, 15 }, { 200, 90, 90, 10, 5, 60, 15 },
		  { 800, 350, 400, 10, 5, 200 }, { 125, 50, 50, 20, 280, 50, 50 }, 125 },
		{ { 300, 40, 100, 10, 5, 60, 15 }, { 100, 40, 40, 10, 5, 60, 15 },
		  { 500, 250, 200, 10, 5, 200 }, { 100, 40, 40, 20, 200, 40, 40 }, 100 },
	};
	unsigned int i = (hd->chip->vcc_uv >= 1800000) + (hd->chip->vcc_uv >= 2400000);

	/* Table 58; the text asks for only 200 us. */
	hd->timing.reset = MS(1);

	if (hd->chip->bus == SIM_I80) {
		hd->timing.write = columns[i].normal;
		hd->timing.read = columns[i].read;
		hd->hwm_timing = hd->timing;
		hd->hwm_timing.write = columns[i].high_speed;
	} else {
		hd->timing.write = columns[i].serial;
		hd->timing.cs_idle = columns[i].cs_idle;
		hd->hwm_timing = hd->timing;
	}
}

static int hd66768_init(struct sim_chip *chip)
{
	int words = fwnode_property_count_u32(chip->fwnode, "sim,eeprom");
	struct hd66768 *s = chip->state;

	if (chip->bus == SIM_M68 || (chip->bus == SIM_I80 && chip->width != 8) ||
	    words > EEPROM_WORDS)
		return -EINVAL;

	memset32(s->eeprom, U16_MAX, EEPROM_WORDS);
	if (words > 0)
		fwnode_property_read_u32_array(chip->fwnode, "sim,eeprom", s->eeprom, words);
	fwnode_property_read_u32(chip->fwnode, "sim,vreflcd-microvolt", &s->vreflcd_uv);
	s->external_supply = fwnode_property_present(chip->fwnode, "sim,external-lcd-supply");

	hd667xx_init(chip, &hd66768_kind);
	set_timing(&s->hd);
	fwnode_property_read_u32(chip->fwnode, "sim,device-code", &s->hd.device_code);
	return s->hd.device_code == 0x0768 || s->hd.device_code == 0x0766 ? 0 : -EINVAL;
}

static void hd66768_power(struct sim_chip *chip, bool on)
{
	struct hd66768 *s = chip->state;

	hd667xx_power(&s->hd, on);
	set_timing(&s->hd);
	forget_waits(s);
	s->eeprom_writable = false;
}

static void hd66768_reset(struct sim_chip *chip, bool asserted)
{
	struct hd66768 *s = chip->state;

	hd667xx_reset(&s->hd);
	forget_waits(s);
}

static void hd66768_scramble(struct sim_chip *chip)
{
	struct hd66768 *s = chip->state;

	hd667xx_scramble(&s->hd);
	forget_waits(s);
}

/* How many lines the scan has driven before it comes to @line of @screen. */
static unsigned int scan_position(const struct hd667xx *hd, int screen, unsigned int line)
{
	if (!screen)
		return line - hd667xx_get(hd, F_SS1);
	return line - hd667xx_get(hd, F_SS2) + hd667xx_get(hd, F_SE1) - hd667xx_get(hd, F_SS1) + 1;
}

/*
 * Figures 13 and 77 are missing. Assumed: the glass is bonded to suit CSFT; with 4L
 * a line drives four commons at once, and duty, screens and scroll still count
 * lines; VL is added to the line's own row, wherever its screen starts.
 */
static struct sim_dot hd66768_dot(const struct sim_chip *chip, unsigned int segment,
				  unsigned int common)
{
	const struct hd66768 *s = chip->state;
	const struct hd667xx *hd = &s->hd;
	unsigned int line = hd667xx_get(hd, F_GS) ? ROWS - 1 - common : common;
	struct sim_dot dot = { };
	int screen;

	if (hd667xx_get(hd, F_4L))
		line /= 4;
	screen = hd667xx_screen(hd, line);
	if (!lit(s) || screen < 0 || scan_position(hd, screen, line) >= duty(hd))
		return dot;

	if (hd667xx_get(hd, F_BW)) {
		memset(dot.level, hd667xx_get(hd, F_REV) ? 0 : 255, sizeof(dot.level));
		return dot;
	}

	if (hd667xx_get(hd, F_VLE) & BIT(screen))
		line = (line + hd667xx_get(hd, screen ? F_VL2 : F_VL1)) % ROWS;
	return hd667xx_dot(hd, segment, line);
}

static u32 hd66768_look(const struct sim_chip *chip)
{
	const struct hd66768 *s = chip->state;

	return lit(s) ? hd667xx_look(&s->hd) : 0;
}

static void hd66768_show(const struct sim_chip *chip, struct seq_file *m)
{
	static const u32 colors[] = { 65536, 4096, 256, 0 };
	const struct hd66768 *s = chip->state;
	const struct hd667xx *hd = &s->hd;
	struct hd66768_levels mv = levels(s);
	struct sim_stn stn = drive(s);

	hd667xx_show(hd, m, lit(s), line_clocks(hd) * duty(hd));
	seq_printf(m, "duty 1/%u\nbias 1/%u\n", duty(hd), bias(hd));
	seq_printf(m, "contrast %u\n", hd667xx_get(hd, F_CT));
	seq_printf(m, "colors %u\n", colors[hd667xx_get(hd, F_SPR)]);
	seq_printf(m, "vci1_mv %u\nvci2_mv %u\nvlps_mv %u\n", mv.vci1, mv.vci2, mv.vlps);
	seq_printf(m, "vrefh_mv %u\nv1_mv %u\nv3_mv %u\n", mv.vrefh, mv.v1, mv.v3);
	sim_stn_show(&stn, scans(s) ? sim_stn_dc_mv(&stn) : 0, m);
	seq_printf(m, "eeprom_loads %u\neeprom_writes %u\n", s->eeprom_loads, s->eeprom_writes);
}

const struct sim_model sim_hd66768 = {
	.name = "hd66768",
	.state_size = sizeof(struct hd66768),
	.init = hd66768_init,
	.power = hd66768_power,
	.vci = hd667xx_vci,
	.reset = hd66768_reset,
	.scramble = hd66768_scramble,
	.upset = hd667xx_upset,
	.timing = hd667xx_timing,
	.select = hd667xx_select,
	.serial = hd667xx_serial,
	.write = hd667xx_write,
	.read = hd667xx_read,
	.dot = hd66768_dot,
	.look = hd66768_look,
	.show = hd66768_show,
};
