/* SPDX-License-Identifier: GPL-2.0 */
/* Scripts of bus traffic and expectations for the chips with an index register. */
#ifndef GRAM_SIM_INDEX_SCRIPT_H
#define GRAM_SIM_INDEX_SCRIPT_H

#include "rig.h"

enum script_op {
	OP_END, OP_RUN, OP_WAIT, OP_VCC, OP_VCI, OP_RESET, OP_SCRAMBLE, OP_WRONG_ID, OP_UPSET,
	OP_INDEX, OP_REG, OP_AT, OP_WINDOW, OP_WORDS, OP_BYTES, OP_PERIOD, OP_SYNC,
	OP_READ, OP_DOT, OP_STATE, OP_CYCLE, OP_CHANGES, OP_JUDGE, OP_BROKE,
};

struct script_step {
	enum script_op op;
	u32 a, b, c;
	const void *data;
	const char *value;
};

#define STEPS(...)		((const struct script_step[]){ __VA_ARGS__, { } })
#define RUN(steps)		{ OP_RUN, .data = steps }
#define WAIT_NS(ns)		{ OP_WAIT, ns }
#define WAIT_US(us)		WAIT_NS((us) * 1000)
#define WAIT_MS(ms)		WAIT_US((ms) * 1000)
#define VCC(on)			{ OP_VCC, on }
#define VCI(on)			{ OP_VCI, on }
#define RESET(asserted)		{ OP_RESET, asserted }
#define SCRAMBLE		{ OP_SCRAMBLE }
#define WRONG_ID		{ OP_WRONG_ID }
#define UPSET(bit)		{ OP_UPSET, bit }

/* Each of these has a chip-select period, and a start byte where one is due. */
#define INDEX(index)		{ OP_INDEX, index }
#define REG(index, value)	{ OP_REG, index, value }
#define WORDS(count, word)	{ OP_WORDS, count, word }
#define BYTES(rs, string)	{ OP_BYTES, rs, sizeof(string) - 1, .data = string }
/* A bare serial period; RS is high from byte @rs_from on. */
#define PERIOD(rs_from, string)	{ OP_PERIOD, rs_from, sizeof(string) - 1, .data = string }
/* Four 00h index bytes, if the bus is the 8-bit one */
#define SYNC			{ OP_SYNC }

/* R21h and index 22h; the same and one word; R16h and R17h */
#define AT(address)		{ OP_AT, address }
#define PIXEL(address, word)	{ OP_AT, address, word, 1 }
#define WINDOW(columns, rows)	{ OP_WINDOW, columns, rows }

/* Expectations. A rule that is broken with no BROKE() straight after fails the test. */
#define READS(rs, word)		{ OP_READ, rs, word }
#define GRAM_READS(word)		{ OP_READ, 1, word, true }
#define DOT(seg, com, levels)	{ OP_DOT, seg, com, levels }
#define STATE(key, text)	{ OP_STATE, .data = key, .value = text }
#define CYCLE(write, read)	{ OP_CYCLE, write, read }
/* Of the view, since the last of these two */
#define CHANGES(count)		{ OP_CHANGES, count, true }
#define ANY_CHANGES		{ OP_CHANGES }
/* End the change of the drive, as a read of the log does */
#define JUDGE			{ OP_JUDGE }
#define BROKE(rule)		{ OP_BROKE, .value = rule }

struct script {
	const char *name;
	const struct script_step *steps;
	struct sim_rig rig;
};

void script_run(struct kunit *test, struct sim_chip *chip, const struct script_step *steps);

#endif
