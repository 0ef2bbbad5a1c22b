/* SPDX-License-Identifier: GPL-2.0 */
/* The simulated HD66108's state, shared by its bus side and its glass side. */
#ifndef GRAM_SIM_HD66108_H
#define GRAM_SIM_HD66108_H

#include <linux/bitfield.h>
#include <linux/bitmap.h>

#include "chip.h"

#define HD108_PINS		165
#define HD108_YS		65
#define HD108_MAX_CHIPS		4

enum { HD108_DRAM, HD108_XAR, HD108_YAR, HD108_FCR, HD108_MDR, HD108_CSR, HD108_REGS };

/* Figures 27 and 31 to 33 */
#define HD108_AR_BUSY		BIT(7)
#define HD108_AR_STBY		BIT(6)
#define HD108_AR_DISP		BIT(5)
#define HD108_AR_REGISTER	GENMASK(2, 0)
#define HD108_FCR_INC		BIT(7)
#define HD108_FCR_WLS		BIT(6)
#define HD108_FCR_PON		BIT(5)
#define HD108_FCR_ROS		GENMASK(4, 3)
#define HD108_FCR_DUTY		GENMASK(2, 0)
#define HD108_MDR_FFS		GENMASK(4, 2)
#define HD108_MDR_DWS		GENMASK(1, 0)
#define HD108_CSR_EOR		BIT(5)
#define HD108_CSR_CLN		GENMASK(4, 0)

#define HD108_GET(lsi, name, field) \
	((unsigned int)FIELD_GET(HD108_##name##_##field, (lsi)->reg[HD108_##name]))

/* The RAM behind one X pin, a bit for each Y: a dot is then the AND of two of these. */
struct hd108_pin {
	DECLARE_BITMAP(set, HD108_YS);
	DECLARE_BITMAP(noise, HD108_YS);
};

/* One of the chips that make up the display */
struct hd108_lsi {
	struct hd108_pin ram[HD108_PINS];
	u8 ar;
	u8 reg[HD108_REGS];	/* at HD108_DRAM: the word that the next read returns */
	u8 undefined;		/* bit n: register n holds its power-on noise */
	u8 written;		/* bit n: register n was set since power-on or standby */
	bool fetched_outside;	/* reg[HD108_DRAM] comes from an invalid address */
	bool shown;		/* DISP was set by this host, and is not left over */
	u8 old_x, old_y;	/* what XAR and YAR read as until counted_at */
	u64 ready_at, counted_at, settled_at;
};

/* Pins count on across the chips: Xn of chip c is c * HD108_PINS + n. */
struct hd108_pin_list {
	unsigned int count;
	u16 pin[HD108_MAX_CHIPS * HD108_PINS];
};

/* A glass has a second half if its columns, or its lines, are cut in the middle. */
struct hd108_half {
	struct hd108_pin_list columns, lines;
};

struct hd108 {
	struct hd108_lsi lsi[HD108_MAX_CHIPS];
	struct hd108_half half[2];
	bool side_by_side;	/* the second half is on the right, not below */
	u32 bias;		/* n, where the board's levels are for 1/n */
	unsigned int chips;
	u32 row_driver;		/* lines of an external row driver, or 0 */
	u8 floating;		/* what the data lines read as if no chip drives them */
	bool powered;
	bool started;		/* RESET has come and gone since power-on */
	bool in_reset;
	bool dc;		/* the outputs are fixed with the LCD supply on */
	bool dc_told;		/* and that is logged */
	bool inherited;		/* any standby is other software's, and not this host's doing */
	u64 dc_since, dc_ns;	/* the latter for all earlier times */
	u32 clock_hz;
	u32 data_busy_ns, address_busy_ns, count_ns;
};

static inline bool hd108_is_master(const struct hd108 *hd, const struct hd108_lsi *lsi)
{
	return lsi == hd->lsi && !hd->row_driver;
}

/* Table 2 */
static inline bool hd108_is_row(const struct hd108_lsi *lsi, unsigned int x)
{
	switch (HD108_GET(lsi, FCR, ROS)) {
	case 1:
		return x >= 100;
	case 2:
		return x < 32 || x >= 132;
	case 3:
		return x >= 132;
	default:
		return false;
	}
}

static inline bool hd108_lcd_supply_is_cut(const struct sim_chip *chip)
{
	return chip->vci_uv && !chip->vci_on;
}

int hd108_wire_glass(struct sim_chip *chip);
bool hd108_levels_fixed(const struct sim_chip *chip);
u32 hd108_line_ns(const struct hd108 *hd, const struct hd108_lsi *lsi);
void hd108_check_drive(struct sim_chip *chip, const struct hd108_lsi *lsi);
void hd108_drive_written(struct sim_chip *chip);
struct sim_dot hd108_dot(const struct sim_chip *chip, unsigned int segment, unsigned int common);
u32 hd108_look(const struct sim_chip *chip);
void hd108_show(const struct sim_chip *chip, struct seq_file *m);

#endif
