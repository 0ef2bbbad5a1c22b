// SPDX-License-Identifier: GPL-2.0
/*
 * The simulated HD66108 against its datasheet. A case is a short script of bus
 * cycles, waits and expectations. The clock is 500 kHz unless the board says
 * otherwise, so the chip is busy for 16 us after data and 3 us after an address.
 */
#include <linux/kernel.h>

#include "tests/common.h"
#include "tests/rig.h"

enum { DRAM, XAR, YAR, FCR, MDR, CSR };

enum op {
	OP_END, OP_AR, OP_WR, OP_SET, OP_NS, OP_CS, OP_VCC, OP_VCI, OP_RESET, OP_STUCK, OP_ALIEN,
	OP_CLEAR, OP_ROWS, OP_STATUS, OP_RD, OP_DOT, OP_DARK, OP_UPSET, OP_CHANGES, OP_DC,
	OP_HOLD, OP_LOOK, OP_LINES,
};

struct step {
	enum op op;
	int a, b, c;
};

/* Pins and single cycles, which take no time */
#define AR(value)		{ OP_AR, value }
#define WR(value)		{ OP_WR, value }
#define NS(ns)			{ OP_NS, ns }
#define CS(mask)		{ OP_CS, mask }
#define VCC(on)			{ OP_VCC, on }
#define VCI(on)			{ OP_VCI, on }
#define RESET			{ OP_RESET }
#define HOLD(reset)		{ OP_HOLD, reset }
/* Someone reads the log. */
#define LOOK			{ OP_LOOK }
/* Select a register, which turns the display off; write it; wait out busy time or tCL1. */
#define SET(reg, value)		{ OP_SET, reg, value }
#define CLEAR			{ OP_CLEAR }
/* Row data for pins @first to @last, from line @y down */
#define ROWS(y, first, last)	{ OP_ROWS, y, first, last }
/* Expectations: the address register, a data read, one dark dot, and how many there are */
#define STATUS(value)		{ OP_STATUS, value }
#define RD(value)		{ OP_RD, value }
#define DUMMY_READ		{ OP_RD, -1 }
#define DOT(x, y)		{ OP_DOT, x, y }
#define DARK(count)		{ OP_DARK, count }
#define LINES(count)		{ OP_LINES, count }
#define DC(mv)			{ OP_DC, mv }
#define UPSET(pin, y)		{ OP_UPSET, 65 * (pin) + (y) }
/* Of the view, since the last of these; -1 for any number */
#define CHANGES(count)		{ OP_CHANGES, count }

#define STEPS(...)		__VA_ARGS__
#define WAIT			NS(17000)
#define ON			AR(0x20)
#define AT(x, y)		STEPS(SET(XAR, x), SET(YAR, y), AR(DRAM))
#define POKE(x, y, value)	STEPS(AT(x, y), WR(value), WAIT)
#define PEEK(x, y, value)	STEPS(AT(x, y), DUMMY_READ, WAIT, RD(value), WAIT)
#define BLANK(fcr)		STEPS(SET(FCR, fcr), SET(MDR, 0x01), CLEAR)
/* Figure 16: 65 rows from the right, 1/66 duty; protected, and ready to be turned on */
#define FIG16			STEPS(BLANK(0x0e), ROWS(0, 164, 100), SET(FCR, 0x2e))
#define Z1			STEPS(BLANK(0x15), ROWS(0, 31, 0), ROWS(32, 133, 164), \
				      SET(FCR, 0x35))

static const struct sim_rig plain = {};
static const struct sim_rig z1 = {
	WIRED(PROP("sim,columns", 36, 131), PROP("sim,lines", 31, 0, 133, 164))
};

static const struct sim_rig z1_wide = {
	WIRED(PROP("sim,columns", 36, 131), PROP("sim,lines", 31, 0),
	      PROP("sim,right-lines", 133, 164))
};

static const struct sim_rig z1_folded = {
	WIRED(PROP("sim,columns", 36, 131), PROP("sim,lines", 31, 0),
	      PROP("sim,right-columns", 131, 35), PROP("sim,right-lines", 133, 164))
};

static const struct sim_rig rows33 = {
	WIRED(PROP("sim,columns", 0, 131), PROP("sim,lines", 164, 132))
};

static const struct sim_rig external = { WIRED(PROP("sim,row-driver", 64)) };
static const struct sim_rig wide = { .selects = 2, WIRED(PROP("sim,columns", 0, 99, 165, 329)) };
static const struct sim_rig tall = {
	.selects = 2, WIRED(PROP("sim,lower-columns", 165, 264), PROP("sim,lower-lines", 329, 265))
};

static const struct property_entry pull_down[] = { PROPERTY_ENTRY_BOOL("sim,pull-down"), {} };
static const struct sim_rig pulled_down = { .properties = pull_down };
static const struct sim_rig fast_3v = { .osc_hz = 625001 };
static const struct sim_rig fast_5v = { .osc_hz = 4000000, .vcc_uv = 4500000 };
static const struct sim_rig low_vcc = { .vcc_uv = 2600000 };
static const struct sim_rig low_vlcd = { .vci_uv = 5900000 };
static const struct sim_rig high_vlcd = { .vci_uv = 15100000 };

struct script {
	const char *name;
	const struct sim_rig *board;
	const char *rule;	/* the only one that is broken, if any */
	const struct step *steps;
};

#define BREAKS(rule, name, board, ...) \
	{ name, &(board), rule, (const struct step[]){ __VA_ARGS__, {} } }
#define CLEAN(name, board, ...)	BREAKS(NULL, name, board, __VA_ARGS__)

static const struct script scripts[] = {
	/* Pictures */
	CLEAN("figure 16", plain, FIG16, POKE(0, 0, 0x81), POKE(12, 64, 0xff), DARK(0), ON,
	      DOT(0, 0), DOT(7, 0), DOT(96, 64), DOT(99, 64), DARK(6), AR(0), DARK(0)),
	CLEAN("reversed row data", plain, BLANK(0x0e), ROWS(0, 100, 164), SET(FCR, 0x2e),
	      POKE(0, 1, 0x80), ON, DOT(0, 63), DARK(1)),
	CLEAN("missing and doubled row data", plain, BLANK(0x0e), POKE(20, 3, 0x18),
	      POKE(0, 3, 0x40), POKE(0, 4, 0xff), SET(FCR, 0x2e), ON,
	      DOT(1, 0), DOT(1, 1), DARK(2)),
	CLEAN("lines past the duty", plain, BLANK(0x0b), ROWS(0, 164, 100), SET(FCR, 0x2b),
	      POKE(0, 47, 0x80), POKE(0, 48, 0x80), ON, DOT(0, 47), DARK(1), LINES(48)),
	CLEAN("Casio Z-1", z1, Z1, POKE(4, 0, 0x88), POKE(0, 5, 0xff), POKE(5, 32, 0x80),
	      POKE(16, 63, 0x1f), ON, DOT(0, 0), DOT(4, 32), DOT(95, 63), DARK(3)),
	CLEAN("Casio Z-1 as 192x32", z1_wide, Z1, POKE(4, 0, 0x08), POKE(5, 32, 0x80),
	      POKE(16, 63, 0x1f), ON, DOT(0, 0), DOT(100, 0), DOT(191, 31), DARK(3)),
	CLEAN("a right half of its own columns", z1_folded, Z1, POKE(4, 33, 0x10), ON,
	      DOT(192, 1), DARK(1)),
	CLEAN("no LCD supply", plain, FIG16, POKE(0, 0, 0x80), ON, VCI(0), DARK(0), VCI(1),
	      DARK(1)),
	CLEAN("33 rows", rows33, BLANK(0x19), ROWS(0, 164, 132), SET(FCR, 0x39),
	      POKE(16, 32, 0x1f), ON, DOT(131, 32), DARK(1)),
	CLEAN("external row driver", external, BLANK(0x00), POKE(20, 63, 0x0f), POKE(0, 64, 0xff),
	      ON, DOT(164, 63), DARK(1)),
	CLEAN("265x65", wide, FIG16, POKE(0, 2, 0x80), CS(2), BLANK(0x00), POKE(0, 0, 0x80),
	      POKE(20, 64, 0x08), CS(1), ON, DARK(1), CS(2), ON,
	      DOT(0, 2), DOT(100, 0), DOT(264, 64), DARK(3)),
	CLEAN("100x130", tall, CS(3), FIG16, CS(1), POKE(0, 64, 0x80), CS(2), POKE(1, 0, 0x80),
	      POKE(12, 64, 0x10), CS(3), ON, DOT(0, 64), DOT(8, 65), DOT(99, 129), DARK(3)),
	CLEAN("X increment", plain, FIG16, SET(FCR, 0xae), POKE(1, 2, 0x80), WR(0x01), WAIT, ON,
	      DOT(8, 2), DOT(23, 2), DARK(2)),
	CLEAN("Y increment", plain, FIG16, POKE(1, 2, 0x80), WR(0x01), WAIT, ON,
	      DOT(8, 2), DOT(15, 3), DARK(2)),
	CLEAN("6-bit words", plain, FIG16, SET(FCR, 0x6e), POKE(2, 0, 0xe1), PEEK(2, 0, 0x21), ON,
	      DOT(12, 0), DOT(17, 0), DARK(2)),
	CLEAN("upset", plain, FIG16, ON, CHANGES(-1), UPSET(7, 3), DOT(7, 3), DARK(1), CHANGES(1)),
	CLEAN("changes", plain, FIG16, AT(0, 0), ON, CHANGES(1), AR(0x20 | FCR), WR(0xae), WAIT,
	      ON, WR(0), WAIT, CHANGES(0), WR(0x10), WAIT, CHANGES(1), AR(0), ON, CHANGES(2),
	      AR(0x20 | MDR), WR(0), CHANGES(1)),

	/* Reads */
	CLEAN("RAM reads", plain, BLANK(0x00), POKE(20, 63, 0xff), WR(0x55), WAIT,
	      PEEK(20, 63, 0xf8), RD(0x50), WAIT, SET(FCR, 0x40), PEEK(27, 63, 0x38)),
	CLEAN("protected reads", plain, FIG16, PEEK(20, 0, 0), SET(FCR, 0x0e), PEEK(20, 0, 0x08)),
	CLEAN("invalid bits", plain, SET(XAR, 0xf4), RD(0x14), SET(YAR, 0xc0), RD(0x40),
	      SET(FCR, 0xfe), RD(0xfe), SET(MDR, 0xe2), RD(0x02), SET(CSR, 0xff), RD(0x3f),
	      AR(0x9e), STATUS(0x06), RD(0)),
	CLEAN("busy flag", plain, BLANK(0x00), AT(0, 0), WR(0), NS(15999), STATUS(0x80), NS(1),
	      STATUS(0x00), AR(YAR), RD(0), NS(999), RD(0), NS(1), RD(1),
	      WR(5), NS(2999), STATUS(0x82), NS(1), STATUS(0x02)),
	CLEAN("stuck busy flag", plain, AR(XAR), { OP_STUCK }, STATUS(0x81)),
	CLEAN("another chip", plain, AR(XAR), { OP_ALIEN }, STATUS(0x1e)),
	CLEAN("standby clears registers", plain, FIG16, SET(CSR, 1), AR(0x65), STATUS(0x40),
	      AR(0x25), STATUS(0), AR(FCR), RD(0), AR(MDR), RD(0), AR(CSR), RD(0)),
	CLEAN("reset keeps registers", plain, FIG16, AT(3, 4), AR(0x23), RESET, STATUS(0x23),
	      RD(0x2e), AR(XAR), RD(0), AR(YAR), RD(0), AR(0x40), RESET, STATUS(0)),

	/* Each rule, after the closest that may be done */
	CLEAN("ready after data", plain, BLANK(0), AT(0, 0), WR(0), NS(16000), WR(0)),
	BREAKS("busy", "write after data", plain, BLANK(0), AT(0, 0), WR(0), NS(15999), WR(0)),
	BREAKS("busy", "read after read", plain, BLANK(0), AT(0, 0), DUMMY_READ, NS(15999), RD(0)),
	CLEAN("ready after an address", plain, AR(XAR), WR(0), AR(YAR), NS(3000), WR(0)),
	BREAKS("busy", "write after an address", plain, AR(XAR), WR(0), AR(YAR), NS(2999), WR(0)),
	CLEAN("ready at 4 MHz", fast_5v, BLANK(0), AT(0, 0), WR(0), NS(2000), WR(0)),
	CLEAN("INC in time", plain, BLANK(0), AT(0, 0), WR(0), AR(FCR), NS(16000), WR(0x20),
	      NS(1000), WR(0x80)),
	BREAKS("inc-change", "INC early", plain, BLANK(0), AT(0, 0), WR(0), AR(FCR), NS(16999),
	       WR(0x80)),
	CLEAN("tCL1 of a duty", plain, BLANK(0), AR(FCR), WR(3), AR(DRAM), NS(256000), WR(0)),
	BREAKS("tcl1", "RAM after a duty", plain, BLANK(0), SET(YAR, 0), AR(FCR), WR(3), AR(DRAM),
	       NS(255999), WR(0)),
	CLEAN("tCL1 of a ratio", plain, BLANK(5), AR(MDR), WR(0x14), AR(DRAM), NS(1536000), WR(0)),
	BREAKS("tcl1", "RAM after a ratio", plain, BLANK(5), AR(MDR), WR(0x14), AR(DRAM),
	       NS(1535999), DUMMY_READ),
	BREAKS("tcl1", "MDR after a duty", plain, BLANK(0), AR(FCR), WR(3), AR(MDR), WR(1)),
	CLEAN("a slave has no duty", external, BLANK(0), AR(FCR), WR(3), AR(DRAM), WR(0), ON),
	CLEAN("power cycle", plain, FIG16, ON, AR(0), VCC(0), VCC(1), RESET, AR(0)),
	BREAKS("no-reset", "no reset", plain, VCC(0), VCC(1), AR(0)),
	BREAKS("no-reset", "the bus floats before a reset", pulled_down, VCC(0), VCC(1), STATUS(0)),
	BREAKS("power-off", "Vcc off first", plain, FIG16, ON, VCC(0)),
	BREAKS("supply-limit", "2.6 V", low_vcc, AR(0)),
	BREAKS("supply-limit", "LCD supply of 5.9 V", low_vlcd, AR(0)),
	BREAKS("supply-limit", "LCD supply of 15.1 V", high_vlcd, AR(0)),
	BREAKS("oscillator-limit", "fast clock at 3 V", fast_3v, AR(0)),
	BREAKS("reserved", "testing mode", plain, SET(FCR, 0x07)),
	BREAKS("reserved", "FFS=7", plain, SET(MDR, 0x1c)),
	BREAKS("reserved", "DWS=3", plain, SET(MDR, 0x03)),
	BREAKS("reserved", "register 6", plain, SET(6, 0)),
	BREAKS("cln-zero", "CLN=0", plain, SET(CSR, 0x20)),
	BREAKS("cln-zero", "CLN left at 0", plain, AR(0x40), AR(0), FIG16, SET(MDR, 2), ON),
	CLEAN("11 lines with EOR", plain, FIG16, SET(MDR, 2), SET(CSR, 0x2b), ON),
	BREAKS("dc", "11 lines of 66", plain, FIG16, SET(MDR, 2), SET(CSR, 11), ON, DC(1494)),
	CLEAN("9 lines, over three frames", plain, FIG16, SET(MDR, 2), SET(CSR, 9), ON, DC(498)),
	CLEAN("DC with the display off", plain, FIG16, SET(MDR, 2), SET(CSR, 9), ON, AR(0),
	      DC(498), LINES(0)),
	CLEAN("22 lines", plain, FIG16, SET(MDR, 2), SET(CSR, 22), ON, DC(0)),
	BREAKS("dc", "22 lines with EOR, live", plain, FIG16, SET(MDR, 2), SET(CSR, 22),
	       AR(0x20 | CSR), WR(0x20 | 22)),
	CLEAN("standby without the LCD supply", plain, AR(0x40), DC(1333), NS(16000000), VCI(0),
	      DC(0), NS(900000000), AR(0), VCI(1)),
	BREAKS("dc", "long standby", plain, AR(0x40), NS(17000000), VCI(0)),
	BREAKS("dc", "LCD supply in standby", plain, VCI(0), AR(0x40), VCI(1), NS(17000000), AR(0)),
	BREAKS("dc", "standby that does not end", plain, AR(0x40), NS(17000000), LOOK,
	       NS(17000000), LOOK),
	CLEAN("a short reset", plain, HOLD(1), DC(1333), NS(16000000), HOLD(0), DC(0),
	      NS(900000000), LOOK),
	CLEAN("reset without the LCD supply", plain, VCI(0), HOLD(1), NS(900000000), HOLD(0)),
	BREAKS("dc", "long reset", plain, HOLD(1), NS(17000000), HOLD(0)),
	BREAKS("dc", "standby, then reset", plain, AR(0x40), NS(9000000), HOLD(1), NS(9000000),
	       HOLD(0)),
	CLEAN("power-up before the first reset", plain, VCC(0), VCC(1), NS(900000000), RESET),
	BREAKS("standby-access", "write in standby", plain, AR(0x40), WR(0)),
	BREAKS("standby-access", "read in standby", plain, AR(0x40), RD(0)),
	BREAKS("address-range", "X 21", plain, SET(FCR, 0), SET(XAR, 21)),
	BREAKS("address-range", "X 28 of 6 bits", plain, SET(FCR, 0x40), SET(XAR, 28)),
	BREAKS("address-range", "Y 65", plain, SET(YAR, 65)),
	BREAKS("address-range", "write at X 21", plain, BLANK(0), SET(FCR, 0x80),
	       POKE(20, 0, 0), WR(0)),
	BREAKS("address-range", "read past Y 64", plain, BLANK(0), PEEK(0, 64, 0), DUMMY_READ),
	BREAKS("protection", "unprotected", plain, FIG16, SET(FCR, 0x0e), ON),
	BREAKS("row-outputs", "rows on columns", rows33, BLANK(0x09), SET(FCR, 0x29), ON, DARK(0)),
	BREAKS("row-outputs", "columns on lines", plain, BLANK(0x06), ON, DARK(0)),
	BREAKS("not-set", "MDR not set", plain, AR(0x40), AR(0), SET(FCR, 0x0e), CLEAR,
	       SET(FCR, 0x2e), ON),
	BREAKS("noise-shown", "noise in columns", external, SET(FCR, 0), SET(MDR, 1), ON),
	BREAKS("noise-shown", "noise in row data", plain, SET(FCR, 0x2e), SET(MDR, 1), CLEAR, ON),
	BREAKS("noise-shown", "reset loses RAM", plain, FIG16, ON, RESET, ON),
	BREAKS("noise-shown", "standby loses RAM", plain, FIG16, AR(0x40), AR(0), SET(FCR, 0x28),
	       SET(MDR, 1), ON),
	BREAKS("noise-shown", "a duty loses RAM", plain, FIG16, AR(0x20 | FCR), WR(0x2d)),
	BREAKS("noise-shown", "a ratio loses RAM", plain, FIG16, SET(MDR, 0x05), ON),
	CLEAN("standby order", wide, CS(2), AR(0x40), CS(1), AR(0x40), AR(0), CS(2), AR(0)),
	BREAKS("standby-order", "master in first", wide, AR(0x40)),
	BREAKS("standby-order", "in together", wide, CS(3), AR(0x40)),
	BREAKS("standby-order", "slave out first", wide, CS(2), AR(0x40), CS(1), AR(0x40),
	       CS(2), AR(0)),
	BREAKS("slave-setting", "slave's FFS", wide, FIG16, ON, CS(2), SET(FCR, 0), SET(MDR, 4),
	       CLEAR, ON),
	BREAKS("slave-setting", "slave not set", wide, FIG16, CS(2), AR(0x40), AR(0), CLEAR, ON),
	BREAKS("contention", "two chips read", wide, CS(3), AR(0), STATUS(0)),
};

static void set_register(struct sim_chip *chip, u8 reg, u8 value)
{
	chip->model->write(chip, false, reg);
	chip->model->write(chip, true, value);
	chip->now += reg == FCR || reg == MDR ? 4 * NSEC_PER_MSEC : 17000;
}

/* Needs Y increment and 8-bit words, and leaves the address at 0, 0. */
static void clear_ram(struct sim_chip *chip)
{
	int x, y;

	for (x = 20; x >= 0; x--) {
		set_register(chip, XAR, x);
		set_register(chip, YAR, 0);
		for (y = 0; y < 65; y++)
			set_register(chip, DRAM, 0);
	}
	set_register(chip, YAR, 0);
}

static void write_rows(struct sim_chip *chip, int y, int first, int last)
{
	int x, step = first < last ? 1 : -1;

	set_register(chip, YAR, y);
	for (x = first; x != last + step; x += step) {
		set_register(chip, XAR, x / 8);
		set_register(chip, DRAM, 0x80 >> x % 8);
	}
}

static int count_dark(struct sim_chip *chip)
{
	unsigned int x, y, count = 0;

	for (y = 0; y < chip->commons; y++)
		for (x = 0; x < chip->segments; x++)
			count += chip->model->dot(chip, x, y).level[0] != 255;
	return count;
}

/* Returns what an expectation found; any other step returns its own argument. */
static int take_step(struct kunit *test, struct sim_chip *chip, const struct step *step)
{
	int mv;

	switch (step->op) {
	case OP_AR:
	case OP_WR:
		chip->model->write(chip, step->op == OP_WR, step->a);
		break;
	case OP_SET:
		set_register(chip, step->a, step->b);
		break;
	case OP_NS:
		chip->now += step->a;
		break;
	case OP_CS:
		sim_chip_select(chip, step->a);
		break;
	case OP_VCC:
		sim_chip_power(chip, step->a);
		break;
	case OP_VCI:
		chip->vci_on = step->a;
		chip->model->vci(chip);
		break;
	case OP_RESET:
		sim_rig_power_up(chip);
		break;
	case OP_HOLD:
		sim_chip_reset(chip, step->a);
		break;
	case OP_LOOK:
		chip->model->elapse(chip);
		sim_change_end(to_sim_device(chip));
		break;
	case OP_STUCK:
		chip->stuck_busy = true;
		break;
	case OP_ALIEN:
		chip->wrong_id = true;
		break;
	case OP_CLEAR:
		clear_ram(chip);
		break;
	case OP_ROWS:
		write_rows(chip, step->a, step->b, step->c);
		break;
	case OP_STATUS:
	case OP_RD:
		return chip->model->read(chip, step->op == OP_RD);
	case OP_DOT:
		return chip->model->dot(chip, step->a, step->b).level[0] ? -1 : step->a;
	case OP_DARK:
		return count_dark(chip);
	case OP_UPSET:
		chip->model->upset(chip, step->a);
		break;
	case OP_CHANGES:
		return sim_rig_changes(chip);
	case OP_DC:
		return kstrtoint(sim_rig_state(test, chip, "dc_mv"), 10, &mv) ?: mv;
	case OP_LINES:
		return kstrtoint(sim_rig_state(test, chip, "driven_lines"), 10, &mv) ?: mv;
	case OP_END:
		break;
	}
	return step->a;
}

static void play(struct kunit *test, struct sim_chip *chip, const struct step *steps)
{
	int i, found;

	for (i = 0; steps[i].op != OP_END; i++) {
		found = take_step(test, chip, &steps[i]);
		if (steps[i].a >= 0)
			KUNIT_EXPECT_EQ_MSG(test, found, steps[i].a, "step %d", i);
	}
}

#define PLAY(test, chip, ...)	play(test, chip, (const struct step[]){ __VA_ARGS__, {} })

static struct sim_chip *try_board(struct kunit *test, struct sim_rig rig)
{
	rig.model = "hd66108";
	rig.bus = SIM_I80;
	rig.vci_uv = rig.vci_uv ?: 12000000;
	return sim_rig_try_create(test, &rig);
}

static struct sim_chip *start(struct kunit *test, struct sim_rig rig)
{
	struct sim_chip *chip;

	rig.osc_hz = rig.osc_hz ?: 500000;
	chip = try_board(test, rig);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, chip);
	sim_rig_power_up(chip);
	sim_chip_select(chip, 1);
	return chip;
}

static void script_name(const struct script *script, char *name)
{
	strscpy(name, script->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(script, scripts, script_name);

static void hd66108_script(struct kunit *test)
{
	const struct script *script = test->param_value;
	struct sim_chip *chip = start(test, *script->board);

	play(test, chip, script->steps);
	if (!script->rule) {
		SIM_EXPECT_CLEAN(test, chip);
		return;
	}
	KUNIT_EXPECT_EQ_MSG(test, to_sim_device(chip)->log.count, 1, "%s", sim_rig_log(chip));
	SIM_EXPECT_RULE(test, chip, script->rule);
}

/* With no reset line, a pass through standby makes any state known. */
static void hd66108_recovery(struct kunit *test)
{
	static const struct step recover[] = {
		CS(2), AR(0x40), CS(1), AR(0x40), AR(0), CS(2), AR(0),
		CS(3), AR(FCR), CS(1), STATUS(FCR), RD(0), CS(2), STATUS(FCR), RD(0), {}
	};
	struct sim_chip *chip = start(test, wide);
	unsigned int i, seen = 0;

	for (i = 0; i < 24; i++) {
		chip->model->scramble(chip);
		seen |= chip->model->read(chip, false);
		play(test, chip, recover);
	}
	KUNIT_EXPECT_EQ(test, seen, 0x67);
	PLAY(test, chip, BLANK(0), POKE(0, 9, 0x80), ON, CS(1), FIG16, ON, DOT(100, 9), DARK(1));
	SIM_EXPECT_CLEAN(test, chip);
}

static void hd66108_unwired_supply_is_live(struct kunit *test)
{
	struct sim_chip *chip = start(test, plain);

	chip->vci_uv = 0;
	PLAY(test, chip, VCI(0), AR(0x40), DC(1333), NS(17000000), VCC(0), DC(0), NS(5));
	SIM_EXPECT_RULE(test, chip, "dc");
	KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "dc_ns"), "17000000");
}

static void hd66108_inherited_standby(struct kunit *test)
{
	struct sim_chip *chip = start(test, plain);

	do
		chip->model->scramble(chip);
	while (chip->model->read(chip, false) != 0x40);
	PLAY(test, chip, NS(900000000), VCI(0), VCI(1), NS(900000000), LOOK, AR(0x40),
	     NS(16000000), LOOK);
	SIM_EXPECT_CLEAN(test, chip);
	PLAY(test, chip, NS(1000000), LOOK);
	SIM_EXPECT_RULE(test, chip, "dc");
}

static void hd66108_duties_and_ratios(struct kunit *test)
{
	static const struct {
		u8 duty, ffs;
		const char *shown_duty, *ratio, *frame_hz;
		int lines;
	} cases[] = {
		{ 0, 0, "1/32", "1", "81", 32 }, { 1, 1, "1/34", "1/2", "38", 34 },
		{ 2, 2, "1/36", "1/3", "24", 36 }, { 3, 3, "1/48", "1/4", "20", 48 },
		{ 4, 4, "1/50", "1/6", "13", 50 }, { 5, 5, "1/64", "1/8", "10", 64 },
		{ 6, 6, "1/66", "2", "158", 65 },
	};
	struct sim_chip *chip = start(test, plain);
	unsigned int i, y;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		PLAY(test, chip, SET(FCR, 0x08 | cases[i].duty), SET(MDR, cases[i].ffs << 2),
		     CLEAR);
		for (y = 0; y < 65; y++)
			set_register(chip, DRAM, 0x80);
		PLAY(test, chip, ROWS(0, 164, 100), SET(FCR, 0x28 | cases[i].duty), ON,
		     DARK(cases[i].lines));
		KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "duty"), cases[i].shown_duty);
		KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "division_ratio"),
				   cases[i].ratio);
		KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "frame_hz"), cases[i].frame_hz);
	}
	SIM_EXPECT_CLEAN(test, chip);
}

static void hd66108_state(struct kunit *test)
{
	static const char * const lines[][2] = {
		{ "chips", "2" }, { "mode", "master" }, { "display", "on" }, { "standby", "off" },
		{ "waveform", "C" }, { "counting_lines", "13" }, { "eor", "on" },
		{ "increment", "x" }, { "word_length", "6" }, { "protection", "on" },
		{ "row_outputs", "65-right" }, { "x_address", "27" }, { "y_address", "4" },
		{ "chip1_display", "off" }, { "chip1_standby", "on" },
		{ "chip1_row_outputs", "none" }, { "rms_dark_mv", "1983" },
		{ "rms_light_mv", "1752" },
	};
	static const struct step steps[] = {
		FIG16, SET(FCR, 0xee), SET(MDR, 2), SET(CSR, 0x2d), AT(27, 4), ON,
		CS(2), AR(0x40), {}
	};
	struct sim_chip *chip = start(test, wide);
	unsigned int i;

	play(test, chip, steps);
	for (i = 0; i < ARRAY_SIZE(lines); i++)
		KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, lines[i][0]), lines[i][1]);
	SIM_EXPECT_CLEAN(test, chip);
}

static void hd66108_timing(struct kunit *test)
{
	struct sim_chip *chip = try_board(test, (struct sim_rig){ .vcc_uv = 4499999 });
	struct sim_timing timing;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, chip);
	KUNIT_EXPECT_STREQ(test, sim_rig_state(test, chip, "clock_hz"), "200000");
	chip->model->timing(chip, &timing);
	KUNIT_EXPECT_EQ(test, timing.write.active, 1000);
	KUNIT_EXPECT_EQ(test, timing.write.addr_setup, 500);
	KUNIT_EXPECT_EQ(test, timing.read.data_setup, 500);
	KUNIT_EXPECT_EQ(test, timing.reset, 20000);

	chip->vcc_uv = 4500000;
	chip->model->timing(chip, &timing);
	KUNIT_EXPECT_EQ(test, timing.write.active, 190);
	KUNIT_EXPECT_EQ(test, timing.write.addr_setup, 0);
	KUNIT_EXPECT_EQ(test, timing.read.data_setup, 150);
}

static const struct sim_rig bad_boards[] = {
	{ .width = 4 },
	{ .osc_hz = 199999 },
	{ .osc_hz = 4000001 },
	{ WIRED(PROP("sim,lines", 164, 100, 99)) },
	{ WIRED(PROP("sim,columns", 0, 165)) },
	{ .selects = 4, WIRED(PROP("sim,columns", 0, 660)) },
	{ .selects = 2, WIRED(PROP("sim,lower-lines", 329, 265)) },
	{ WIRED(PROP("sim,right-lines", 31, 0)) },
	{ WIRED(PROP("sim,right-columns", 0, 99)) },
	{ WIRED(PROP("sim,bias", 5)) },
	{ WIRED(PROP("sim,row-driver", 65)) },
	{ WIRED(PROP("sim,row-driver", 64), PROP("sim,lines", 164, 100)) },
};

static void hd66108_bad_boards(struct kunit *test)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bad_boards); i++)
		KUNIT_EXPECT_EQ_MSG(test, PTR_ERR(try_board(test, bad_boards[i])), -EINVAL,
				    "board %u", i);
}

static void hd66108_takes_garbage(struct kunit *test)
{
	const struct sim_rig rigs[] = {
		{ "hd66108", SIM_I80 },
	};

	sim_expect_takes_garbage(test, rigs, ARRAY_SIZE(rigs));
}

/* A change of duty also loses the RAM, so this breaks two rules. */
static void hd66108_low_duty_in_passing(struct kunit *test)
{
	struct sim_chip *chip = start(test, plain);

	PLAY(test, chip, FIG16, ON, AR(0x20 | FCR), WR(0x28), NS(2000000), WR(0x2e), LOOK);
	SIM_EXPECT_RULE(test, chip, "overdrive");
}

static struct kunit_case hd66108_cases[] = {
	KUNIT_CASE_PARAM(hd66108_script, script_gen_params),
	KUNIT_CASE(hd66108_recovery),
	KUNIT_CASE(hd66108_unwired_supply_is_live),
	KUNIT_CASE(hd66108_inherited_standby),
	KUNIT_CASE(hd66108_duties_and_ratios),
	KUNIT_CASE(hd66108_state),
	KUNIT_CASE(hd66108_timing),
	KUNIT_CASE(hd66108_bad_boards),
	KUNIT_CASE(hd66108_takes_garbage),
	KUNIT_CASE(hd66108_low_duty_in_passing),
	{}
};

static struct kunit_suite hd66108_suite = {
	.name = "gram-sim-hd66108",
	.test_cases = hd66108_cases,
};

kunit_test_suite(hd66108_suite);
