// SPDX-License-Identifier: GPL-2.0
/* Registers, reset, sleep and standby of the simulated HD66768 and HD66770. */

#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "hd667xx.h"

#define OSCILLATOR_WAIT	MS(10)
/* Figures missing: a board's published power-on waits this long for the oscillator. */
#define SUPPLY_WAIT	MS(50)
#define MIN_VCI_UV	2500000

u64 hd667xx_clocks(const struct hd667xx *hd, u32 clocks)
{
	return div_u64((u64)clocks * NSEC_PER_SEC, hd->osc_hz);
}

/* The line being driven now, for the status register. Sleep and standby halt the scan. */
unsigned int hd667xx_raster(const struct hd667xx *hd, u32 line_clocks, unsigned int lines)
{
	u32 line;

	if (!hd667xx_get(hd, F_D) || !hd667xx_awake(hd))
		return 0;
	div_u64_rem(div64_u64(hd->chip->now, hd667xx_clocks(hd, line_clocks)), lines, &line);
	return line;
}

void hd667xx_need(struct hd667xx *hd, u8 index, const char *what)
{
	if (__test_and_clear_bit(index, hd->lost))
		sim_violation(hd->chip, "register-lost",
			      "%s, but R%02Xh has not been set since power-up or standby",
			      what, index);
}

static void randomize_field(struct hd667xx *hd, const struct hd667xx_field *f)
{
	u32 noise = sim_noise(hd->chip) >> 8;

	if (!f->trigger)
		sim_field_put(hd->reg, f->bits, f->max ? noise % (f->max + 1) : noise);
}

/* Assumed: power-up and standby leave the display and the LCD supply as they are. */
static void lose_contents(struct hd667xx *hd)
{
	const struct hd667xx_field *f;

	for (f = hd->kind->fields; f->name; f++) {
		u8 index = f->bits >> 16;

		if (index == R_POWER || index == R_DISPLAY)
			continue;
		randomize_field(hd, f);
		__set_bit(index, hd->lost);
	}
	hd->ram.address_set = false;
	hd667xx_ram_forget(hd);
}

void hd667xx_load_defaults(struct hd667xx *hd)
{
	const struct hd667xx_field *f;
	u16 output = hd->reg[R_OUTPUT], entry = hd->reg[R_ENTRY];

	for (f = hd->kind->fields; f->name; f++)
		sim_field_put(hd->reg, f->bits, f->reset);
	bitmap_zero(hd->lost, R_COUNT);
	hd->index = 0;
	hd->inherited = false;
	hd->oscillating = true;

	hd667xx_ram_written(hd, R_OUTPUT, output);
	hd667xx_ram_written(hd, R_ENTRY, entry);
	hd->reg[R_ADDRESS] = 0;
	hd667xx_ram_written(hd, R_ADDRESS, 0);
}

static void start_oscillator(struct hd667xx *hd)
{
	hd->oscillating = true;
	hd->ready_at = hd->chip->now + OSCILLATOR_WAIT;
	/* The way out of standby has only the datasheet's wait. */
	hd->supply_ready_at = hd667xx_get(hd, F_STB) ? 0 : hd->chip->now + SUPPLY_WAIT;
}

/* At both edges of RESET: the oscillator's wait counts from the later. */
void hd667xx_reset(struct hd667xx *hd)
{
	memset(&hd->bus, 0, sizeof(hd->bus));
	hd667xx_load_defaults(hd);
	start_oscillator(hd);
}

void hd667xx_power(struct hd667xx *hd, bool on)
{
	const struct hd667xx_kind *kind = hd->kind;
	struct sim_chip *chip = hd->chip;

	if (!on && hd->powered && !hd->inherited &&
	    (kind->supply_runs(hd) || (hd667xx_awake(hd) && hd667xx_get(hd, F_D1))))
		sim_violation(chip, "supply-cut", "Vcc goes while the LCD is driven");

	/* Without Vcc the registers stay on show as the host left them. */
	hd->powered = on;
	if (!on)
		return;
	hd667xx_reset(hd);
	lose_contents(hd);

	if (chip->vcc_uv < kind->min_vcc_uv || chip->vcc_uv > kind->max_vcc_uv)
		sim_violation(chip, "voltage", "Vcc is %u uV, outside %u to %u",
			      chip->vcc_uv, kind->min_vcc_uv, kind->max_vcc_uv);
	if (hd->osc_hz < kind->min_osc_hz || hd->osc_hz > kind->max_osc_hz)
		sim_violation(chip, "oscillator-rate", "the clock is %u Hz, outside %u to %u",
			      hd->osc_hz, kind->min_osc_hz, kind->max_osc_hz);
}

void hd667xx_vci(struct sim_chip *chip)
{
	struct hd667xx *hd = chip->state;

	if (!chip->vci_on && !hd->inherited && hd->kind->supply_runs(hd))
		sim_violation(chip, "supply-cut", "Vci goes while the LCD supply runs");
}

void hd667xx_scramble(struct hd667xx *hd)
{
	struct sim_chip *chip = hd->chip;
	const struct hd667xx_field *f;

	lose_contents(hd);
	for (f = hd->kind->fields; f->name; f++)
		randomize_field(hd, f);

	hd->inherited = true;
	hd->darkened = false;
	hd->oscillating = !hd667xx_get(hd, F_STB);
	hd->ready_at = 0;
	hd->supply_ready_at = 0;
	hd->index = sim_noise(chip) & BIT(8) ? R_GRAM : R_POWER;
	hd->ram.checked = false;

	memset(&hd->bus, 0, sizeof(hd->bus));
	if (chip->bus >= SIM_I80 && chip->width == 8) {
		hd->bus.phase.parts = sim_noise(chip) >> 8 & 1;
		hd->bus.phase.rs = true;
		hd->bus.word = sim_noise(chip) & 0xff00;
	}
}

void hd667xx_init(struct sim_chip *chip, const struct hd667xx_kind *kind)
{
	struct hd667xx *hd = chip->state;

	hd->chip = chip;
	hd->kind = kind;
	hd->device_code = kind->device_code;
	hd->osc_hz = chip->osc_hz ?: kind->min_osc_hz;
	chip->segments = kind->columns;
	chip->commons = kind->rows;
}

void hd667xx_check_supply_start(struct hd667xx *hd)
{
	struct sim_chip *chip = hd->chip;
	u32 vci_uv = hd667xx_vci_uv(hd);

	sim_due(hd->chip, "power-wait", hd->supply_ready_at, "the LCD supply's start");
	if (chip->vci_uv && !chip->vci_on)
		sim_violation(chip, "power-order", "the LCD supply starts without Vci");
	else if (vci_uv < MIN_VCI_UV || vci_uv > hd->kind->max_vci_uv)
		sim_violation(chip, "voltage", "Vci is %u uV, outside %u to %u",
			      vci_uv, MIN_VCI_UV, hd->kind->max_vci_uv);
}

static bool shapes_picture(const struct hd667xx *hd, u8 index)
{
	switch (index) {
	case R_SCROLL:
		return hd667xx_get(hd, F_VLE);
	case R_SCREEN2:
		return hd667xx_get(hd, F_SPT);
	case R_COMPARE:
	case R_COLUMNS:
	case R_ROWS:
	case R_MASK:
	case 0x0a:	/* the HD66770's transfer control */
		return false;
	default:
		return index < 0x40;
	}
}

u32 hd667xx_look(const struct hd667xx *hd)
{
	u16 settings[0x40] = { };
	unsigned int index;

	for (index = 0; index < ARRAY_SIZE(settings); index++)
		if (shapes_picture(hd, index))
			settings[index] = hd->reg[index];
	settings[R_ENTRY] = hd667xx_get(hd, F_SPR);
	settings[R_ADDRESS] = 0;
	return sim_digest(0, settings, sizeof(settings));
}

/* What both chips ask of their registers while the glass is driven. */
void hd667xx_check_display(struct hd667xx *hd)
{
	unsigned int ss1 = hd667xx_get(hd, F_SS1), se1 = hd667xx_get(hd, F_SE1);
	unsigned int ss2 = hd667xx_get(hd, F_SS2), se2 = hd667xx_get(hd, F_SE2);
	unsigned int index;

	for_each_set_bit(index, hd->lost, R_COUNT)
		if (shapes_picture(hd, index))
			hd667xx_need(hd, index, "the display is on");

	if (ss1 > se1)
		sim_violation(hd->chip, "screen-range", "the first screen is lines %u to %u",
			      ss1, se1);
	if (hd667xx_get(hd, F_SPT) && (se1 >= ss2 || ss2 > se2 || se2 >= hd->kind->rows))
		sim_violation(hd->chip, "screen-range", "the screens are lines %u-%u and %u-%u",
			      ss1, se1, ss2, se2);
}

void hd667xx_set_index(struct hd667xx *hd, u16 word)
{
	hd->index = word % R_COUNT;
	if (hd->index > hd->kind->last_index)
		sim_violation(hd->chip, "reserved-register", "R%02Xh is a test register",
			      hd->index);

	/* An unfinished high-speed group never reaches GRAM. */
	hd->ram.grouped = 0;
	hd->ram.checked = false;
}

/*
 * Assumed: R00h is harmless in sleep mode, whose oscillator already runs. A host
 * that cannot tell sleep from standby has no other way to wake the chip.
 */
bool hd667xx_accepts(struct hd667xx *hd, u8 index)
{
	if (index == R_OSCILLATION || index == R_POWER)
		return true;

	if (hd667xx_get(hd, F_STB)) {
		sim_violation(hd->chip, "standby-access", "R%02Xh is used in standby", index);
		return false;
	}
	if (hd667xx_get(hd, F_SLP) &&
	    (index >= 64 || !(hd->kind->sleep_registers & BIT_ULL(index)))) {
		sim_violation(hd->chip, "sleep-access", "R%02Xh is used in sleep mode", index);
		return false;
	}
	return true;
}

/* Returns the bits that the register keeps, or -1 if there is no such register. */
static int check_value(struct hd667xx *hd, u8 index, u16 value)
{
	const struct hd667xx_field *f;
	u16 known = 0, kept = 0;

	if (index == R_ADDRESS)
		return U16_MAX;

	for (f = hd->kind->fields; f->name; f++) {
		if (f->bits >> 16 != index)
			continue;
		known |= f->bits;
		if (!f->trigger)
			kept |= f->bits;
		if (f->max && sim_field(value, f->bits) > f->max)
			sim_violation(hd->chip, "reserved-value", "%s is %u, above %u", f->name,
				      sim_field(value, f->bits), f->max);
	}

	if (!known) {
		sim_violation(hd->chip, "reserved-register", "there is no R%02Xh", index);
		return -1;
	}
	if (value & ~known)
		sim_violation(hd->chip, "reserved-bits", "R%02Xh = %04X sets the fixed bits %04X",
			      index, value, value & ~known);
	return kept;
}

static void standby_written(struct hd667xx *hd, bool was_standby)
{
	if (hd667xx_get(hd, F_STB)) {
		hd->oscillating = false;
		if (!was_standby)
			lose_contents(hd);
	} else if (!hd->oscillating) {
		sim_violation(hd->chip, "standby-exit", "STB is cleared before R00h is set");
		hd->oscillating = true;
	}
}

void hd667xx_write_register(struct hd667xx *hd, u8 index, u16 value)
{
	u16 old = hd->reg[index];
	int kept;

	if (!hd667xx_accepts(hd, index))
		return;

	if (index == R_OSCILLATION) {
		if (value & 1)
			start_oscillator(hd);
		else
			sim_violation(hd->chip, "reserved-value", "R00h is written with DB0 low");
		return;
	}

	kept = check_value(hd, index, value);
	if (kept < 0)
		return;
	hd->reg[index] = value & kept;
	__clear_bit(index, hd->lost);

	if (index == R_DISPLAY && !hd667xx_get(hd, F_D))
		hd->darkened = true;
	else if (index == R_DISPLAY && hd->darkened)
		hd->inherited = false;

	hd667xx_ram_written(hd, index, old);
	if (index >= R_COLUMNS && index <= R_ADDRESS)
		return;

	hd->kind->written(hd, index, old, value);
	if (index == R_POWER)
		standby_written(hd, sim_field(old, F_STB));
	if (hd->darkened && !hd->kind->supply_runs(hd))
		hd->inherited = false;
	sim_settings_written(hd->chip);
	if (old != hd->reg[index])
		hd667xx_view_changed(hd);
}

u16 hd667xx_read_word(struct hd667xx *hd, bool rs)
{
	struct sim_chip *chip = hd->chip;
	int value;

	if (!rs) {
		if (hd667xx_get(hd, F_STB))
			sim_violation(chip, "standby-access", "the status is read in standby");
		return hd->kind->status(hd);
	}

	if (!hd667xx_accepts(hd, hd->index))
		return sim_noise(chip);
	if (hd->index == R_OSCILLATION)
		return chip->wrong_id ? hd->kind->other_code : hd->device_code;
	if (hd->index == R_GRAM)
		return hd667xx_ram_read(hd);

	value = hd->kind->read(hd, hd->index);
	if (value >= 0)
		return value;
	sim_violation(chip, "write-only", "R%02Xh cannot be read", hd->index);
	return sim_noise(chip);
}

void hd667xx_show(const struct hd667xx *hd, struct seq_file *m, bool lit, u32 frame_clocks)
{
	const struct hd667xx_field *f;

	seq_printf(m, "display %s\n", str_on_off(lit));
	seq_printf(m, "standby %s\n", str_on_off(hd667xx_get(hd, F_STB)));
	seq_printf(m, "sleep %s\n", str_on_off(hd667xx_get(hd, F_SLP)));
	seq_printf(m, "lcd_supply %s\n", str_on_off(hd->powered && hd->kind->supply_runs(hd)));
	seq_printf(m, "inversion_lines %u\n",
		   hd667xx_get(hd, F_BC) ? hd667xx_get(hd, F_NW) + 1 : 0);
	seq_printf(m, "oscillator_hz %u\n", hd->osc_hz);
	seq_printf(m, "frame_hz %u\n", DIV_ROUND_CLOSEST(hd->osc_hz, frame_clocks));
	seq_printf(m, "frame_millihz %llu\n", div_u64(hd->osc_hz * 1000ULL, frame_clocks));
	seq_printf(m, "AD %u\n", hd->ram.y << 8 | hd->ram.x);

	for (f = hd->kind->fields; f->name; f++)
		if (!f->trigger)
			seq_printf(m, "%s %u\n", f->name, hd667xx_get(hd, f->bits));
}
