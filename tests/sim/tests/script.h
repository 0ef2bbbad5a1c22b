/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tests of the byte-wide chips, as scripts of words between spaces:
 *
 *	ab		an instruction byte, framed for the bus
 *	=ab =ab*9	RAM data, once or nine times
 *	~ab ~=ab	one bare cycle or serial byte, with RS low or high
 *	<ab <=ab <=	read a byte with RS low or high, and expect ab or anything
 *	+200		wait so many microseconds
 *	.cs		end a chip-select period and start the next
 *	.reset .off .on .no-vci .scramble .stuck .wrong-id
 *	.judge		end the change of the drive, as a read of the log does
 *	.glitch .healed	count an injected fault; empty the log after it
 *	^12		flip this bit of RAM
 *	%2 %		expect so many changes of the view since the last %, or any
 *	@3,5=170	expect this level on segment 3 and common 5
 *	key:value	expect this decoded setting
 *	!rule		expect that the word before broke this rule
 *
 * The chip starts as RESET rises. Any violation that is not expected fails.
 */
#ifndef GRAM_SIM_SCRIPT_H
#define GRAM_SIM_SCRIPT_H

#include "rig.h"

struct sim_script {
	const char *name;
	const char *lines[8];
	struct sim_rig rig;
};

/* How a chip takes instructions and data on its 3-line bus */
typedef void sim_framing_fn(struct sim_chip *chip, bool rs, u8 byte, unsigned int count);

void sim_script_next_period(struct sim_chip *chip);
struct sim_chip *sim_script_start(struct kunit *test, const char *model, struct sim_rig rig);
void sim_script_run(struct kunit *test, struct sim_chip *chip, sim_framing_fn *framing,
		    const struct sim_script *script);

#endif
