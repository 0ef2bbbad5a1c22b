// SPDX-License-Identifier: GPL-2.0
/*
 * The bus side of the simulated HD66108: registers, RAM access, standby and
 * reset. One instance stands for all the chips of a display, which share
 * everything but their chip selects.
 */
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "hd66108.h"

#define SLOWEST_CLOCK_HZ	200000
#define FAST_BUS_UV		4500000
#define MUST_BE_SET		(BIT(HD108_FCR) | BIT(HD108_MDR))

/*
 * Assumed: a level is DC once it outlasts a frame at 60 Hz, for which the
 * B-type waveform holds it anyway. A quick pass through standby is harmless.
 */
#define DC_NS			(NSEC_PER_SEC / 60)

/* Register list; the invalid bits and registers read as 0 */
static const u8 valid_bits[HD108_REGS] = { 0xff, 0x1f, 0x7f, 0xff, 0x1f, 0x3f };

static void lose_ram(struct sim_chip *chip, struct hd108_lsi *lsi)
{
	unsigned int x;

	for (x = 0; x < HD108_PINS; x++) {
		u32 bits[] = { sim_noise(chip), sim_noise(chip), sim_noise(chip) };

		bitmap_from_arr32(lsi->ram[x].set, bits, HD108_YS);
		bitmap_fill(lsi->ram[x].noise, HD108_YS);
	}
}

/* Table 5 */
static void clear_lsi(struct sim_chip *chip, struct hd108_lsi *lsi)
{
	memset(lsi, 0, sizeof(*lsi));
	lose_ram(chip, lsi);
}

static void randomise_lsi(struct sim_chip *chip, struct hd108_lsi *lsi)
{
	unsigned int i;

	clear_lsi(chip, lsi);
	for (i = 0; i < HD108_REGS; i++)
		lsi->reg[i] = sim_noise(chip) & valid_bits[i];
	lsi->ar = sim_noise(chip) & HD108_AR_REGISTER;
	lsi->undefined = GENMASK(HD108_REGS - 1, 0);
}

static unsigned int chips_in_standby(const struct hd108 *hd)
{
	unsigned int i, mask = 0;

	for (i = 0; i < hd->chips; i++)
		if (hd->lsi[i].ar & HD108_AR_STBY)
			mask |= BIT(i);
	return mask;
}

/*
 * Section 8 and note 5 forbid standby under a live LCD supply, and table 7 gives
 * RESET the same levels. What the outputs do from power-up to the first reset is
 * not told, and no host can help it.
 */
static void track_dc(struct sim_chip *chip)
{
	struct hd108 *hd = chip->state;
	u64 ns = chip->now - hd->dc_since;
	bool dc = hd108_levels_fixed(chip);

	if (hd->dc && !hd->dc_told && !hd->inherited && ns > DC_NS) {
		sim_violation(chip, "dc", "%llu ns of standby or reset with the LCD supply on", ns);
		hd->dc_told = true;
	}
	if (dc == hd->dc)
		return;
	if (hd->dc)
		hd->dc_ns += ns;
	hd->dc = dc;
	hd->dc_told = false;
	hd->dc_since = chip->now;
}

/* The host moves STBY or RESET: from here on, fixed levels are its own doing. */
static void own_dc(struct sim_chip *chip)
{
	struct hd108 *hd = chip->state;

	if (hd->dc && hd->inherited) {
		hd->dc_ns += chip->now - hd->dc_since;
		hd->dc = false;
	}
	hd->inherited = false;
}

static u32 half_clocks_ns(const struct hd108 *hd, u64 halves)
{
	return DIV_ROUND_UP_ULL(halves * NSEC_PER_SEC, 2 * hd->clock_hz);
}

static int hd108_init(struct sim_chip *chip)
{
	struct hd108 *hd = chip->state;

	if (chip->bus != SIM_I80 || chip->width != 8) {
		pr_err("gram-sim: the HD66108 has only an 8-bit 8080 bus\n");
		return -EINVAL;
	}

	hd->clock_hz = chip->osc_hz ?: SLOWEST_CLOCK_HZ;
	if (hd->clock_hz < SLOWEST_CLOCK_HZ || hd->clock_hz > 4000000) {
		pr_err("gram-sim: the HD66108 runs at 200 kHz to 4 MHz, not %u Hz\n", hd->clock_hz);
		return -EINVAL;
	}

	/* Section 3.1 (2) and programming restriction (1), always at their longest */
	hd->data_busy_ns = half_clocks_ns(hd, 16);
	hd->address_busy_ns = half_clocks_ns(hd, 3);
	hd->count_ns = half_clocks_ns(hd, 17);

	hd->floating = fwnode_property_present(chip->fwnode, "sim,pull-down") ? 0 : 0xff;
	return hd108_wire_glass(chip);
}

static void check_ratings(struct sim_chip *chip)
{
	const struct hd108 *hd = chip->state;

	if (chip->vcc_uv && (chip->vcc_uv < 2700000 || chip->vcc_uv > 6000000))
		sim_violation(chip, "supply-limit", "Vcc is %u uV, not 2.7 to 6 V", chip->vcc_uv);
	if (chip->vci_uv && (chip->vci_uv < 6000000 || chip->vci_uv > 15000000))
		sim_violation(chip, "supply-limit", "Vcc - Vee is %u uV, not 6 to 15 V",
			      chip->vci_uv);
	/* AC characteristics (2): tCYC is at least 1.6 us */
	if (chip->vcc_uv < FAST_BUS_UV && hd->clock_hz > 625000)
		sim_violation(chip, "oscillator-limit", "%u Hz needs a Vcc of 4.5 V", hd->clock_hz);
}

static void hd108_power(struct sim_chip *chip, bool on)
{
	struct hd108 *hd = chip->state;
	unsigned int i;

	/* Assumed from section 7: the display goes off before Vcc does. */
	for (i = 0; !on && i < hd->chips; i++)
		if (hd->lsi[i].shown)
			sim_violation(chip, "power-off", "Vcc went with chip %u's display on", i);
	if (on)
		check_ratings(chip);

	/* Assumed from section 7: DISP alone comes up as 0. */
	for (i = 0; i < hd->chips; i++)
		randomise_lsi(chip, &hd->lsi[i]);
	hd->powered = on;
	hd->started = false;
	hd->in_reset = false;
	track_dc(chip);
}

/* Table 8 */
static void hd108_reset(struct sim_chip *chip, bool asserted)
{
	struct hd108 *hd = chip->state;
	struct hd108_lsi *lsi;

	hd->started = !asserted;
	hd->in_reset = asserted;
	own_dc(chip);

	for (lsi = hd->lsi; asserted && lsi < hd->lsi + hd->chips; lsi++) {
		lsi->ar &= ~HD108_AR_STBY;
		lsi->reg[HD108_XAR] = 0;
		lsi->reg[HD108_YAR] = 0;
		lsi->counted_at = 0;
		lsi->shown = false;
		lose_ram(chip, lsi);
	}
	track_dc(chip);
}

static void hd108_scramble(struct sim_chip *chip)
{
	struct hd108 *hd = chip->state;
	struct hd108_lsi *lsi;

	for (lsi = hd->lsi; lsi < hd->lsi + hd->chips; lsi++) {
		if (sim_noise(chip) % 4) {
			randomise_lsi(chip, lsi);
			lsi->ar |= sim_noise(chip) & HD108_AR_DISP;
		} else {
			clear_lsi(chip, lsi);
			lsi->ar = HD108_AR_STBY;
		}
	}
	hd->started = !hd->in_reset;
	hd->inherited = !hd->in_reset;
	track_dc(chip);
}

static void hd108_upset(struct sim_chip *chip, u32 bit)
{
	struct hd108 *hd = chip->state;
	unsigned int pin = bit / HD108_YS % (hd->chips * HD108_PINS);

	__change_bit(bit % HD108_YS, hd->lsi[pin / HD108_PINS].ram[pin % HD108_PINS].set);
	sim_ram_changed(chip);
}

/* AC characteristics (1) and (2); "Reset Function" */
static void hd108_timing(const struct sim_chip *chip, struct sim_timing *timing)
{
	static const struct sim_timing fast = {
		.write = { .active = 190, .idle = 190, .data_setup = 100 },
		.read = { .active = 190, .idle = 190, .data_setup = 150 },
		.reset = 20000,
	}, slow = {
		.write = { .active = 1000, .idle = 1000, .addr_setup = 500, .addr_hold = 100,
			   .data_setup = 1000 },
		.read = { .active = 1000, .idle = 1000, .addr_setup = 500, .addr_hold = 100,
			  .data_setup = 500 },
		.reset = 20000,
	};

	*timing = chip->vcc_uv >= FAST_BUS_UV ? fast : slow;
}

/* Section 9 (7); @before has a bit for each chip that was in standby before this cycle. */
static void check_standby_order(struct sim_chip *chip, struct hd108_lsi *lsi, unsigned int before)
{
	const struct hd108 *hd = chip->state;
	bool entering = lsi->ar & HD108_AR_STBY;

	if (hd->row_driver)
		return;

	if (entering && lsi == hd->lsi && (before | 1) != GENMASK(hd->chips - 1, 0))
		sim_violation(chip, "standby-order", "the master entered standby before a slave");
	if (!entering && lsi != hd->lsi && before & 1)
		sim_violation(chip, "standby-order", "a slave left standby before the master");
}

static void display_on(struct sim_chip *chip, struct hd108_lsi *lsi)
{
	const struct hd108 *hd = chip->state;

	/* Sections 8 and 9, "Internal Registers" 5 and 6 */
	if (~lsi->written & MUST_BE_SET)
		sim_violation(chip, hd108_is_master(hd, lsi) ? "not-set" : "slave-setting",
			      "display on before chip %td's FCR and MDR are set", lsi - hd->lsi);
	/* Section 4.2 */
	if (HD108_GET(lsi, FCR, ROS) && !HD108_GET(lsi, FCR, PON))
		sim_violation(chip, "protection", "display on with the row data unprotected");

	lsi->shown = true;
	hd108_check_drive(chip, lsi);
	sim_view_changed(chip);
}

static void write_address(struct sim_chip *chip, struct hd108_lsi *lsi, u8 value,
			  unsigned int in_standby)
{
	/* Section 8: going in or out, the other bits are ignored. */
	if ((lsi->ar | value) & HD108_AR_STBY) {
		bool changed = (lsi->ar ^ value) & HD108_AR_STBY;

		if (!(lsi->ar & HD108_AR_STBY))
			clear_lsi(chip, lsi);
		lsi->ar = value & HD108_AR_STBY;
		if (changed)
			check_standby_order(chip, lsi, in_standby);
		own_dc(chip);
		track_dc(chip);
		return;
	}

	lsi->ar = value & (HD108_AR_DISP | HD108_AR_REGISTER);
	if (!(value & HD108_AR_DISP))
		lsi->shown = false;
	else if (!lsi->shown)
		display_on(chip, lsi);
}

static bool is_early(struct sim_chip *chip, u64 until, const char *rule, const char *what)
{
	if (chip->now >= until)
		return false;

	sim_violation(chip, rule, "%s %llu ns early", what, until - chip->now);
	return true;
}

static unsigned int word_length(const struct hd108_lsi *lsi)
{
	return HD108_GET(lsi, FCR, WLS) ? 6 : 8;
}

/* Section 3.2 */
static bool is_outside(const struct hd108_lsi *lsi, unsigned int x, unsigned int y)
{
	return x * word_length(lsi) >= HD108_PINS || y >= HD108_YS;
}

/*
 * Move one word to RAM from @value, or from RAM to the read latch. Assumed:
 * protection goes by the bit where its edge is inside a word, and reads as 0.
 */
static void move_word(struct sim_chip *chip, struct hd108_lsi *lsi, bool write, u8 value)
{
	unsigned int x = lsi->reg[HD108_XAR] * word_length(lsi), y = lsi->reg[HD108_YAR];
	unsigned long y_bit = BIT_MASK(y);
	bool protect = HD108_GET(lsi, FCR, PON);
	u8 bit, fetched = 0;

	for (bit = BIT(word_length(lsi) - 1); bit && x < HD108_PINS; bit >>= 1, x++) {
		unsigned long *set = &lsi->ram[x].set[BIT_WORD(y)];

		if (protect && hd108_is_row(lsi, x))
			continue;
		if (write) {
			if (!(value & bit) != !(*set & y_bit))
				sim_ram_changed(chip);
			*set = value & bit ? *set | y_bit : *set & ~y_bit;
			lsi->ram[x].noise[BIT_WORD(y)] &= ~y_bit;
		} else if (*set & y_bit) {
			fetched |= bit;
		}
	}
	if (!write)
		lsi->reg[HD108_DRAM] = fetched;
}

/* A read fetches for the next one, which is why the first is a dummy (section 3.1 (3)). */
static void access_ram(struct sim_chip *chip, struct hd108_lsi *lsi, bool write, u8 value)
{
	const struct hd108 *hd = chip->state;
	unsigned int counter = HD108_GET(lsi, FCR, INC) ? HD108_XAR : HD108_YAR;
	u8 x = lsi->reg[HD108_XAR], y = lsi->reg[HD108_YAR];
	bool outside = is_outside(lsi, x, y);

	if (write ? outside : lsi->fetched_outside)
		sim_violation(chip, "address-range", "RAM %s past the end, now at X %u, Y %u",
			      write ? "write" : "read", x, y);
	lsi->fetched_outside = outside && !write;
	if (!is_early(chip, lsi->settled_at, "tcl1", "RAM access") && !outside)
		move_word(chip, lsi, write, value);

	lsi->old_x = x;
	lsi->old_y = y;
	lsi->reg[counter] = (lsi->reg[counter] + 1) & valid_bits[counter];
	lsi->ready_at = chip->now + hd->data_busy_ns;
	lsi->counted_at = chip->now + hd->count_ns;
}

static void write_counter(struct sim_chip *chip, struct hd108_lsi *lsi, unsigned int n, u8 value)
{
	const struct hd108 *hd = chip->state;
	bool is_x = n == HD108_XAR;

	if (is_outside(lsi, is_x ? value : 0, is_x ? 0 : value))
		sim_violation(chip, "address-range", "%c address %u", is_x ? 'X' : 'Y', value);

	lsi->reg[n] = value;
	*(is_x ? &lsi->old_x : &lsi->old_y) = value;
	lsi->reg[HD108_DRAM] = sim_noise(chip);
	lsi->fetched_outside = false;
	lsi->ready_at = chip->now + hd->address_busy_ns;
}

static void write_setting(struct sim_chip *chip, struct hd108_lsi *lsi, unsigned int n, u8 value)
{
	const struct hd108 *hd = chip->state;
	u8 changed = lsi->undefined & BIT(n) ? 0xff : lsi->reg[n] ^ value;
	u8 retimes = 0, redrives = 0xff;

	lsi->reg[n] = value;
	lsi->undefined &= ~BIT(n);
	lsi->written |= BIT(n);

	/* Section 3.1 (4) frees only the other registers during tCL1. */
	if (n != HD108_CSR)
		is_early(chip, lsi->settled_at, "tcl1", "FCR or MDR write");

	switch (n) {
	case HD108_FCR:
		if (HD108_GET(lsi, FCR, DUTY) == 7)
			sim_violation(chip, "reserved", "DUTY=7 is the testing mode");
		if (changed & HD108_FCR_INC)
			is_early(chip, lsi->counted_at, "inc-change", "INC changed");
		/* Table 6: a slave ignores its DUTY bits. */
		retimes = hd108_is_master(hd, lsi) ? HD108_FCR_DUTY : 0;
		redrives = retimes | HD108_FCR_ROS;
		break;
	case HD108_MDR:
		if (HD108_GET(lsi, MDR, FFS) == 7 || HD108_GET(lsi, MDR, DWS) == 3)
			sim_violation(chip, "reserved", "MDR=%02x has FFS=7 or DWS=3", value);
		retimes = HD108_MDR_FFS;
		break;
	case HD108_CSR:
		if (!HD108_GET(lsi, CSR, CLN))
			sim_violation(chip, "cln-zero", "CLN=0 written");
		break;
	}

	/* "Internal Registers" 5 and 6. Assumed: tCL1 is that of the new setting. */
	if (changed & retimes) {
		lsi->settled_at = chip->now + hd108_line_ns(hd, lsi);
		lose_ram(chip, lsi);
	}
	if (lsi->shown && changed & redrives) {
		hd108_check_drive(chip, lsi);
		sim_view_changed(chip);
	}
}

static bool is_awake(struct sim_chip *chip, const struct hd108_lsi *lsi)
{
	if (!(lsi->ar & HD108_AR_STBY))
		return true;

	sim_violation(chip, "standby-access", "data register access in standby");
	return false;
}

/* Assumed: busy time runs from one latching edge to the next. */
static void write_data(struct sim_chip *chip, struct hd108_lsi *lsi, u8 value)
{
	unsigned int n = lsi->ar & HD108_AR_REGISTER;

	if (!is_awake(chip, lsi) || is_early(chip, lsi->ready_at, "busy", "write"))
		return;

	if (n == HD108_DRAM)
		access_ram(chip, lsi, true, value);
	else if (n <= HD108_YAR)
		write_counter(chip, lsi, n, value & valid_bits[n]);
	else if (n < HD108_REGS)
		write_setting(chip, lsi, n, value & valid_bits[n]);
	else
		sim_violation(chip, "reserved", "write to register %u", n);
}

static u8 read_data(struct sim_chip *chip, struct hd108_lsi *lsi)
{
	unsigned int n = lsi->ar & HD108_AR_REGISTER;
	u8 value;

	if (!is_awake(chip, lsi) || n >= HD108_REGS)
		return 0;

	value = lsi->reg[n];
	if (n == HD108_DRAM) {
		value &= GENMASK(word_length(lsi) - 1, 0);
		if (!is_early(chip, lsi->ready_at, "busy", "RAM read"))
			access_ram(chip, lsi, false, 0);
	} else if (n <= HD108_YAR && chip->now < lsi->counted_at) {
		/* Programming restriction (1) */
		value = n == HD108_XAR ? lsi->old_x : lsi->old_y;
	}
	return value;
}

/* The chips that take this cycle */
static unsigned long listening(struct sim_chip *chip)
{
	const struct hd108 *hd = chip->state;

	if (hd->started)
		return chip->selected & GENMASK(hd->chips - 1, 0);

	sim_violation(chip, "no-reset", "access before the reset that must follow power-on");
	return 0;
}

static void hd108_write(struct sim_chip *chip, bool rs, u16 word)
{
	struct hd108 *hd = chip->state;
	unsigned long chips = listening(chip);
	unsigned int i, in_standby = chips_in_standby(hd);
	u32 look = chip->look;

	for_each_set_bit(i, &chips, HD108_MAX_CHIPS) {
		if (rs)
			write_data(chip, &hd->lsi[i], word);
		else
			write_address(chip, &hd->lsi[i], word, in_standby);
	}
	sim_settings_written(chip);
	if (chip->look != look)
		hd108_drive_written(chip);
}

static u16 hd108_read(struct sim_chip *chip, bool rs)
{
	struct hd108 *hd = chip->state;
	unsigned long chips = listening(chip);
	struct hd108_lsi *lsi;
	u8 value;

	if (!chips)
		return hd->floating;
	if (chips & (chips - 1))
		sim_violation(chip, "contention", "read from chips %#lx at once", chips);

	lsi = &hd->lsi[__ffs(chips)];
	if (rs)
		value = read_data(chip, lsi);
	else if (chip->stuck_busy || chip->now < lsi->ready_at)
		value = lsi->ar | HD108_AR_BUSY;
	else
		value = lsi->ar;

	/* There is no device code: another chip echoes nothing, and sets the invalid bits. */
	return chip->wrong_id ? value ^ 0x1f : value;
}

const struct sim_model sim_hd66108 = {
	.name = "hd66108",
	.state_size = sizeof(struct hd108),
	.init = hd108_init,
	.power = hd108_power,
	.vci = track_dc,
	.reset = hd108_reset,
	.scramble = hd108_scramble,
	.upset = hd108_upset,
	.elapse = track_dc,
	.timing = hd108_timing,
	.write = hd108_write,
	.read = hd108_read,
	.dot = hd108_dot,
	.look = hd108_look,
	.show = hd108_show,
};
