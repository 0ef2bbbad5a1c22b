// SPDX-License-Identifier: GPL-2.0
/*
 * The commands of the simulated MIPI DCS chips. One that comes too early is carried out all
 * the same. One that is cut short breaks no rule, since a failed transfer does that.
 */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "dcs.h"

#define UNLOCKED	3
#define READ_ENABLE	BIT(4)
#define RGBSET_PARAMS	128

/* The standard commands that answer nothing and carry no pixels */
static const struct dcs_standard {
	bool known;
	u8 params;
	u16 trait;
} standard[FIRST_VENDOR] = {
	[NOP] = { true }, [SWRESET] = { true }, [SLPIN] = { true }, [SLPOUT] = { true },
	[PTLON] = { true }, [NORON] = { true }, [INVOFF] = { true }, [INVON] = { true },
	[DISPOFF] = { true }, [DISPON] = { true }, [IDMOFF] = { true }, [IDMON] = { true },
	[TEOFF] = { true }, [TEON] = { true, 1 }, [MADCTL] = { true, 1 }, [COLMOD] = { true, 1 },
	[CASET] = { true, 4 }, [RASET] = { true, 4 }, [PTLAR] = { true, 4 },
	[VSCRDEF] = { true, 6 }, [VSCSAD] = { true, 2 },
	[GAMSET] = { true, 1, HAS_GAMSET }, [RGBSET] = { true, RGBSET_PARAMS, HAS_RGBSET },
	[TESCAN] = { true, 2, HAS_BRIGHTNESS }, [WRDISBV] = { true, 1, HAS_BRIGHTNESS },
	[WRCTRLD] = { true, 1, HAS_BRIGHTNESS }, [WRCABC] = { true, 1, HAS_BRIGHTNESS },
	[WRCABCMB] = { true, 1, HAS_BRIGHTNESS },
};

static bool areas_add_up(const struct dcs *s)
{
	return dcs_word(s, VSCRDEF, 0) + dcs_word(s, VSCRDEF, 1) + dcs_word(s, VSCRDEF, 2) ==
	       s->rows;
}

static bool starts_in_area(const struct dcs *s)
{
	unsigned int top = dcs_word(s, VSCRDEF, 0), start = dcs_word(s, VSCSAD, 0);

	return start >= top && start < top + dcs_word(s, VSCRDEF, 1);
}

static unsigned int gamma_curve(const struct dcs *s)
{
	return s->reg[GAMSET][0] & 15 ? __ffs(s->reg[GAMSET][0]) : 0;
}

/* Work the view out anew, after any change of a register or a mode. */
static void settle(struct dcs *s)
{
	struct dcs_view view = {
		.vendor_digest = s->vendor_digest,
		.lines = s->rows,
		.gamma = gamma_curve(s),
		.shown = s->modes.awake && s->modes.on,
		.partial = s->modes.partial,
		.idle = s->modes.idle,
	};
	const struct dcs_field *f;
	u32 look = s->chip->look;

	s->turns = s->reg[MADCTL][0] | (s->modes.inverted ? DCS_INVERT : 0);
	for (f = s->type->fields; f && f->mask; f++) {
		u8 value = s->reg[f->code][f->param] & f->mask;

		if (f->effect == DCS_LINES)
			view.lines = min(s->rows, 8U * (value + 1));
		else if (value != f->reset)
			s->turns ^= f->effect;
	}
	view.turns = s->turns & (DCS_BGR | DCS_INVERT | DCS_SOURCES | DCS_GATES);

	if (view.partial) {
		view.first = dcs_word(s, PTLAR, 0);
		view.last = dcs_word(s, PTLAR, 1);
	}
	if (s->modes.scrolling && areas_add_up(s) && starts_in_area(s) &&
	    dcs_word(s, VSCSAD, 0) != dcs_word(s, VSCRDEF, 0)) {
		view.top = dcs_word(s, VSCRDEF, 0);
		view.height = dcs_word(s, VSCRDEF, 1);
		view.start = dcs_word(s, VSCSAD, 0);
	}
	if (view.partial || view.height)
		view.turns |= s->turns & DCS_ML;

	if (!memcmp(&view, &s->view, sizeof(view)))
		return;
	s->view = view;
	sim_settings_written(s->chip);
	if (view.shown && s->chip->look != look)
		sim_view_changed(s->chip);
}

u32 dcs_look(const struct sim_chip *chip)
{
	const struct dcs *s = chip->state;

	return s->view.shown ? sim_digest(0, &s->view, sizeof(s->view)) : 0;
}

static void set_word(struct dcs *s, u8 code, unsigned int n, u16 word)
{
	s->reg[code][2 * n] = word >> 8;
	s->reg[code][2 * n + 1] = word;
}

static void set_defaults(struct dcs *s, u8 madctl, u8 colmod)
{
	const struct dcs_field *f;

	memset(s->reg, 0, sizeof(s->reg));
	memset(s->written, 0, sizeof(s->written));
	for (f = s->type->fields; f && f->mask; f++)
		s->reg[f->code][f->param] |= f->reset;
	s->reg[MADCTL][0] = madctl;
	s->reg[COLMOD][0] = colmod;
	s->reg[GAMSET][0] = 1;
	set_word(s, CASET, 1, (madctl & DCS_MV ? s->rows : s->columns) - 1);
	set_word(s, RASET, 1, (madctl & DCS_MV ? s->columns : s->rows) - 1);
	set_word(s, PTLAR, 1, s->rows - 1);
	set_word(s, VSCRDEF, 1, s->rows);

	s->modes = (struct dcs_modes){};
	s->pointer = (struct dcs_pointer){};
	s->tearing = false;
	s->after_pixels = false;
	s->unlocked = 0;
	s->vendor_digest = 0;
	if (dcs_has(s, RESET_LOSES_RAM))
		dcs_ram_forget(s);
}

static void start_waits(struct dcs *s, const char *rule, bool slow)
{
	s->wait_rule = rule;
	s->ready_at = s->chip->now + (slow ? DCS_LONG_NS : DCS_SHORT_NS);
	s->may_wake_at = s->chip->now + DCS_LONG_NS;
	s->may_sleep_at = s->may_wake_at;
}

/* Section 7.4.5 */
void dcs_reset(struct sim_chip *chip, bool asserted)
{
	struct dcs *s = chip->state;

	if (!asserted) {
		start_waits(s, "reset-wait", s->reset_awake);
		return;
	}
	s->reset_awake = s->modes.awake;
	s->command = (struct dcs_command){};
	s->shift = (struct dcs_shift){};
	set_defaults(s, 0, DCS_18_BIT);
	settle(s);
}

void dcs_power(struct sim_chip *chip, bool on)
{
	struct dcs *s = chip->state;

	s->modes.awake = false;
	dcs_reset(chip, true);
	if (!on)
		return;
	if (!dcs_has(s, RESET_LOSES_RAM))
		dcs_ram_forget(s);
	dcs_reset(chip, false);
}

static void set_awake(struct dcs *s, bool awake)
{
	if (awake == s->modes.awake)
		return;
	sim_due(s->chip, s->wait_rule, awake ? s->may_wake_at : s->may_sleep_at,
		awake ? "SLPOUT" : "SLPIN");
	start_waits(s, "sleep-wait", dcs_has(s, SLOW_WAITS));
	s->modes.awake = awake;
}

/* The registers hold the parameters by now. */
static void carry_out(struct dcs *s, u8 code)
{
	switch (code) {
	case SWRESET:
		set_defaults(s, s->reg[MADCTL][0], s->reg[COLMOD][0]);
		start_waits(s, "reset-wait", dcs_has(s, SLOW_WAITS));
		break;
	case SLPIN:
	case SLPOUT:
		set_awake(s, code == SLPOUT);
		break;
	case PTLON:
	case NORON:
		s->modes.partial = code == PTLON;
		s->modes.scrolling = false;
		break;
	case INVOFF:
	case INVON:
		s->modes.inverted = code == INVON;
		break;
	case DISPOFF:
	case DISPON:
		s->modes.on = code == DISPON;
		break;
	case IDMOFF:
	case IDMON:
		s->modes.idle = code == IDMON;
		break;
	case TEOFF:
	case TEON:
		s->tearing = code == TEON;
		break;
	case CASET:
	case RASET:
	case MADCTL:
		s->pointer.valid = false;
		break;
	case VSCSAD:
		s->modes.scrolling = true;
		break;
	}
	settle(s);
}

static void judge_parameters(struct dcs *s, u8 code)
{
	struct sim_chip *chip = s->chip;

	if (code == VSCRDEF && !areas_add_up(s))
		sim_violation(chip, "scroll-area", "the areas do not add up to %u rows", s->rows);
	if (code == VSCSAD && !starts_in_area(s))
		sim_violation(chip, "scroll-start", "row %u is outside the scrolling area",
			      dcs_word(s, VSCSAD, 0));
	if (code == VSCSAD && s->modes.partial && dcs_has(s, SCROLLS_WHOLE))
		sim_violation(chip, "scroll-partial", "37h comes in partial mode");
	if (code == PTLAR && max(dcs_word(s, PTLAR, 0), dcs_word(s, PTLAR, 1)) >= s->rows)
		sim_violation(chip, "partial-area", "the RAM has only %u rows", s->rows);
	if (code == GAMSET && (hweight8(s->reg[code][0]) != 1 || s->reg[code][0] > 8))
		sim_violation(chip, "gamma-curve", "%02Xh names no curve", s->reg[code][0]);
}

static void take_parameters(struct dcs *s)
{
	const struct dcs_command *c = &s->command;

	memcpy(s->reg[c->code], c->params, min_t(unsigned int, c->count, DCS_MAX_PARAMS));
	carry_out(s, c->code);
}

/* ST7796S 9.3.23 */
static void turn_key(struct dcs *s, u8 key)
{
	if (key == 0xc3 || key == 0x96)
		s->unlocked |= key == 0xc3 ? 1 : 2;
	else if (key == 0x3c || key == 0x69)
		s->unlocked &= key == 0x3c ? 2 : 1;
}

static void vendor_parameter(struct dcs *s, u8 byte)
{
	unsigned int n = s->command.count++, i;
	const u8 code = s->command.code;
	const struct dcs_field *f;

	if (code == CSCON && dcs_has(s, HAS_LOCK)) {
		turn_key(s, byte);
		return;
	}
	if (n >= DCS_MAX_PARAMS)
		return;
	s->reg[code][n] = byte;
	if (code == s->type->read_index)
		return;

	for (f = s->type->fields; f && f->mask; f++)
		if (f->effect == DCS_UNMODELLED && f->code == code && f->param == n &&
		    (byte & f->mask) != f->reset)
			sim_violation(s->chip, "unmodelled", "%02Xh as parameter %u of %02Xh",
				      byte, n + 1, code);

	s->written[code] = max_t(u8, s->written[code], n + 1);
	s->vendor_digest = 0;
	for (i = FIRST_VENDOR; i < DCS_CODES; i++)
		if (s->written[i])
			s->vendor_digest = sim_digest(s->vendor_digest + i, s->reg[i],
						      s->written[i]);
	settle(s);
}

void dcs_parameter(struct dcs *s, u8 byte)
{
	struct dcs_command *c = &s->command;

	if (c->phase == DCS_IGNORED)
		return;
	if (c->phase != DCS_PARAMS) {
		sim_violation(s->chip, "extra-data", "%02Xh follows %02Xh, which takes no more",
			      byte, c->code);
		c->phase = DCS_IGNORED;
		return;
	}
	if (c->code >= FIRST_VENDOR) {
		vendor_parameter(s, byte);
		return;
	}

	if (c->count < DCS_MAX_PARAMS)
		c->params[c->count] = byte;
	if (++c->count < c->needed)
		return;
	c->phase = DCS_NONE;
	take_parameters(s);
	judge_parameters(s, c->code);
}

/* Section 9.1.4. Assumed: scrolling leaves NORON set. */
static u32 status(const struct dcs *s)
{
	const struct dcs_modes *m = &s->modes;

	return (u32)m->awake << 31 | (s->reg[MADCTL][0] & 0xfc) << 23 |
	       (s->reg[COLMOD][0] & 7) << 20 | m->idle << 19 | m->partial << 18 | m->awake << 17 |
	       (m->partial ? 0 : BIT(16)) | m->scrolling << 15 | m->inverted << 13 | m->on << 10 |
	       s->tearing << 9 | gamma_curve(s) << 6 | (s->reg[TEON][0] & 1) << 5;
}

static bool answer(struct dcs *s, u32 value, unsigned int bytes)
{
	s->command.phase = DCS_ANSWER;
	s->command.answer = value;
	s->command.answer_bytes = bytes;
	/* Section 8.4.3 */
	s->command.dummy_clocks = bytes > 1;
	return true;
}

/* SPI gets the one byte that the index names, where 0 is the parallel bus's dummy. */
static bool answer_id4(struct dcs *s)
{
	u32 id = s->type->id4 ^ (s->chip->wrong_id ? 0x0f0f : 0);
	u8 *index = s->reg[s->type->read_index];
	unsigned int n = *index & 15;
	bool enabled = *index & READ_ENABLE;

	if (dcs_is_parallel(s))
		return answer(s, id, 3);
	*index = 0;
	return enabled ? answer(s, n <= 3 ? id >> (24 - 8 * n) : 0, 1) : answer(s, 0, 3);
}

/* Sections 9.1.3 to 9.1.10; false if @code reads no register */
static bool begin_answer(struct dcs *s, u8 code)
{
	u32 id = s->type->id ^ (s->chip->wrong_id ? 0x0f0f0f : 0);
	const struct dcs_modes *m = &s->modes;

	switch (code) {
	case RDDID:
		return answer(s, id, 3);
	case RDID1 ... RDID3:
		return answer(s, id >> 8 * (RDID3 - code), 1);
	case RDDST:
		return answer(s, status(s), 4);
	case RDDPM:
		return answer(s, m->awake << 7 | m->idle << 6 | m->partial << 5 | m->awake << 4 |
				 (m->partial ? 0 : BIT(3)) | m->on << 2, 1);
	case RDDMADCTL:
		return answer(s, s->reg[MADCTL][0] & 0xfc, 1);
	case RDDCOLMOD:
		return answer(s, s->reg[COLMOD][0] & 0x77, 1);
	case RDDIM:
		return answer(s, m->scrolling << 7 | m->inverted << 5 | gamma_curve(s), 1);
	case RDDSM:
		return answer(s, s->tearing << 7 | (s->reg[TEON][0] & 1) << 6, 1);
	case RDDSDR:
		return answer(s, m->awake ? 0xc0 : 0, 1);
	}
	return false;
}

static void begin_vendor(struct dcs *s, u8 code)
{
	if (dcs_has(s, HAS_LOCK) && s->unlocked != UNLOCKED && code != CSCON)
		sim_violation(s->chip, "locked", "%02Xh comes before F0h C3h and F0h 96h", code);
	else if (code == RDID4 && s->type->id4)
		answer_id4(s);
	else
		s->command.phase = DCS_PARAMS;
}

/* Section 8.5 */
static void end_command(struct dcs *s)
{
	const struct dcs_command *c = &s->command;

	if (c->phase == DCS_PIXELS)
		s->cut_short += s->pointer.count && !s->pointer.past_end;
	if (c->phase != DCS_PARAMS || c->code >= FIRST_VENDOR)
		return;
	s->cut_short++;
	if (c->count && !dcs_has(s, WHOLE_COMMANDS))
		take_parameters(s);
}

void dcs_command(struct dcs *s, u8 code)
{
	struct dcs_command *c = &s->command;

	end_command(s);
	*c = (struct dcs_command){ .code = code, .phase = DCS_IGNORED };
	if (code != NOP)
		s->after_pixels = false;
	if (s->ready_at) {
		sim_due(s->chip, s->wait_rule, s->ready_at, "the next command");
		s->ready_at = 0;
	}

	if (begin_answer(s, code))
		return;
	if (code >= FIRST_VENDOR) {
		begin_vendor(s, code);
	} else if (code == RAMWR || code == RAMRD ||
		   ((code == RAMWRC || code == RAMRDC) && dcs_has(s, HAS_CONTINUE))) {
		dcs_ram_begin(s, code);
	} else if (!standard[code].known || standard[code].trait & ~s->type->traits) {
		sim_violation(s->chip, "unknown-command", "%02Xh", code);
	} else {
		c->needed = standard[code].params;
		c->phase = c->needed ? DCS_PARAMS : DCS_NONE;
		if (!c->needed)
			carry_out(s, code);
	}
}

void dcs_scramble(struct sim_chip *chip)
{
	struct dcs *s = chip->state;
	u32 noise = sim_noise(chip);
	const struct dcs_field *f;

	set_defaults(s, noise >> 24, noise & BIT(8) ? DCS_16_BIT : DCS_18_BIT);
	dcs_ram_forget(s);
	s->modes = (struct dcs_modes){
		.awake = noise & BIT(0), .on = noise & BIT(1), .partial = noise & BIT(2),
		.scrolling = noise & BIT(3), .idle = noise & BIT(4), .inverted = noise & BIT(5),
	};
	s->unlocked = noise & BIT(6) ? UNLOCKED : 0;
	set_word(s, CASET, 0, sim_noise(chip) % (dcs_word(s, CASET, 1) + 1));
	set_word(s, RASET, 0, sim_noise(chip) % (dcs_word(s, RASET, 1) + 1));
	set_word(s, PTLAR, 0, sim_noise(chip) % s->rows);
	set_word(s, VSCSAD, 0, sim_noise(chip) % s->rows);
	for (f = s->type->fields; f && f->mask; f++)
		if (f->effect < DCS_UNMODELLED)
			s->reg[f->code][f->param] ^= sim_noise(chip) & f->mask;

	s->command = (struct dcs_command){};
	s->shift = (struct dcs_shift){};
	s->ready_at = 0;
	s->may_sleep_at = 0;
	s->may_wake_at = 0;
	settle(s);
	if (noise & BIT(7))
		dcs_command(s, RAMWR);
}

static void show_switch(struct seq_file *m, const char *key, bool on)
{
	seq_printf(m, "%s %s\n", key, on ? "on" : "off");
}

void dcs_show(const struct sim_chip *chip, struct seq_file *m)
{
	static const u32 colors[8] = {
		[DCS_3_BIT] = 8, [DCS_12_BIT] = 4096, [DCS_16_BIT] = 65536,
		[DCS_18_BIT] = 262144, [DCS_24_BIT] = 262144,
	};
	static const struct {
		const char *name;
		u8 code, n;
	} words[] = {
		{ "XS", CASET, 0 }, { "XE", CASET, 1 }, { "YS", RASET, 0 }, { "YE", RASET, 1 },
		{ "PSL", PTLAR, 0 }, { "PEL", PTLAR, 1 }, { "TFA", VSCRDEF, 0 },
		{ "VSA", VSCRDEF, 1 }, { "BFA", VSCRDEF, 2 }, { "VSP", VSCSAD, 0 },
	};
	const struct dcs *s = chip->state;
	unsigned int i;

	show_switch(m, "display", s->view.shown);
	show_switch(m, "sleep", !s->modes.awake);
	show_switch(m, "partial", s->modes.partial);
	show_switch(m, "scrolling", s->modes.scrolling);
	show_switch(m, "eight_colors", s->modes.idle);
	show_switch(m, "inverted", s->modes.inverted);
	show_switch(m, "tearing_signal", s->tearing);
	seq_printf(m, "colors %u\n", s->modes.idle ? 8 : colors[s->reg[COLMOD][0] & 7]);
	seq_printf(m, "duty 1/%u\n", s->view.lines);
	seq_printf(m, "cut_short %u\n", s->cut_short);
	seq_printf(m, "MADCTL 0x%02x\nCOLMOD 0x%02x\n", s->reg[MADCTL][0], s->reg[COLMOD][0]);
	for (i = 0; i < ARRAY_SIZE(words); i++)
		seq_printf(m, "%s %u\n", words[i].name, dcs_word(s, words[i].code, words[i].n));
	for (i = FIRST_VENDOR; i < DCS_CODES; i++)
		if (s->written[i])
			seq_printf(m, "R%02X %*phN\n", i, s->written[i], s->reg[i]);
}
