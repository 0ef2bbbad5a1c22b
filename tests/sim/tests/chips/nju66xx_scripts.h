/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Scripts that hold for each chip of the NJU6680's family. The chip's test first defines
 * READY, which waits out the reset, SETUP, with PALETTE, and POWER, which starts the supply.
 */
#ifndef GRAM_SIM_NJU66XX_SCRIPTS_H
#define GRAM_SIM_NJU66XX_SCRIPTS_H

#include "tests/script.h"

#define PALETTE	"93 88 00 89 00 8a 55 8b 55 8c aa 8d aa 8e ff 8f ff "
#define CLEAR32	"b0 =00*256 b1 =00*256 b2 =00*256 b3 =00*256 "
#define CLEAR	CLEAR32 "b4 =00*256 b5 =00*256 b6 =00*256 b7 =00*256 b8 =00*256 b9 =00*256 " \
		"ba =00*256 bb =00*256 bc =00*256 bd =00*256 be =00*256 bf =00*256 "
/* Segment 0 from the top: white, light gray, dark gray, black */
#define RAMP	"b0 10 00 =0c =0a "
#define GRAYS	"@0,0=255 @0,1=170 @0,2=85 @0,3=0 @1,3=255 "
#define ON	SETUP POWER CLEAR RAMP "af "

static void nju66xx_framing(struct sim_chip *chip, bool rs, u8 byte, unsigned int count)
{
	if (rs) {
		chip->model->serial(chip, false, 0xe8);
		chip->model->serial(chip, false, count - 1);
	}
	while (count--)
		chip->model->serial(chip, false, byte);
}

static const struct sim_script nju66xx_scripts[] = {
	{ "8080", { "<a0 " READY "<00", ON GRAYS "<40 .stuck <c0 .wrong-id <ca" },
	  { .bus = SIM_I80 } },
	{ "column set mid-pair", { ON "b1 10 05 =01 05 =00 =01 @5,8=170" } },
	{ "CS ends a run", { ON "b1 00 e8 ff ~01 ~01 .cs a7 @0,8=255 @0,9=0" } },
	{ "operand outlasts CS", { READY "81 .cs 10 contrast:16" } },
	{ "directions", { ON "a1 @127,3=0 @0,3=255 c8 @127,124=0 @127,126=170" } },
	{ "start line", { ON "40 02 @0,0=85 @0,1=0 @0,127=170" } },
	{ "partial", {
		ON "48 10 44 09 @0,12=0 a5 @0,8=255 @0,9=0 @0,24=0 @0,25=255 c8 @0,118=0" } },
	{ "driven lines", {
		ON "driven_lines:128 ae driven_lines:0 48 18 44 68 af driven_lines:24",
		"a5 driven_lines:0" } },
	{ "off and on again", { ON "4c 01 ae dc_mv:0 +1000000 af " GRAYS } },
	{ "duty before voltage", { ON "48 20 52 23 .judge !overdrive" } },
	{ "voltage before duty", { ON "23 52 48 20 .judge 48 80 57 26 .judge" } },
	{ "voltage back before duty", { ON "23 52 48 20 .judge 26 48 80 57 .judge !overdrive" } },
	{ "bias before voltage", { ON "54 24 .judge !overdrive" } },
	{ "ratio before contrast", { ON "25 81 3f .judge 26 81 20 .judge !overdrive" } },
	{ "overdrive by 5%", { ON "48 6c 25 .judge 48 80 26 .judge 48 6a 25 .judge !overdrive" } },
	{ "a slow change", { ON "48 20 +250000 23 .judge !overdrive" } },
	{ "two changes", { ON "48 20 +250001 23 .judge" } },
	{ "judged by the next change", { ON "48 20 23 +250001 24 !overdrive" } },
	{ "judged at a reset", { ON "48 20 23 .reset !overdrive" } },
	{ "duty before display off", { ON "48 20 ae 23 af !overdrive" } },
	{ "any order with the display off", { ON "ae 48 20 52 23 af .judge" } },
	{ "contrast up and down", { ON "81 00 .judge 81 3f 81 00 81 3f 81 10 .judge" } },
	{ "contrast up, then an area", { ON "81 3f ae 23 52 48 20 af 81 00 .judge" } },
	{ "a drive that comes back", { ON "81 3f 22 48 20 24 81 00 .judge" } },
	{ "overdrive by a glitch", {
		ON ".glitch 48 20 48 80 .judge .healed 48 20 48 80 .judge !overdrive" } },
	{ "reverse, entire", { ON "a7 @0,0=0 @0,1=85 @0,3=255 a5 @0,3=0 ae @0,3=255" } },
	{ "grays swapped", { ON "8a cc 8b cc @0,1=85 @0,2=170" } },
	{ "grays merged", { ON "8c 55 8d 55 @0,1=170 @0,2=170 @0,3=0" } },
	{ "3-frame FRC", { ON "8b f5 8a 99 @0,1=170 8b fa 8a aa @0,1=85 97 @0,1=170 @0,2=170" } },
	{ "external VOUT", { SETUP CLEAR RAMP "2b af " GRAYS },
	  { WIRED(TEXT("sim,external-supply", "vout")) } },
	{ "external reference", { READY "81 3f v0_mv:5750" },
	  { WIRED(PROP("sim,vext-microvolt", 2500000)) } },
	{ "upset", { ON "% ^16 @1,0=85 ^32776 @0,0=170 %2" } },
	{ "converter without clock", { READY "2c !power-order" } },
	{ "display unpowered", { SETUP CLEAR RAMP "af !power-order @0,3=255" } },
	{ "cut without save", { ON "ae .off !power-off" } },
	{ "V0 over VOUT", { ON "65 81 3f !v0-limit" } },
	{ "noise", { SETUP POWER "af !noise-shown" } },
	{ "half a column", { SETUP POWER "48 10 b0 =00*256 b1 =00*255 af !noise-shown" } },
	{ "noise by scroll", { SETUP POWER "48 20 " CLEAR32 "af 40 01 !noise-shown" } },
	{ "noise by duty", { SETUP POWER "48 20 " CLEAR32 "af 48 21 !noise-shown" } },
};

KUNIT_ARRAY_PARAM_DESC(nju66xx, nju66xx_scripts, name);

#endif
