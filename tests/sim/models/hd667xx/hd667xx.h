/* SPDX-License-Identifier: GPL-2.0 */
/* What the simulated HD66768 and HD66770 share: framing, registers and GRAM. */
#ifndef GRAM_SIM_HD667XX_H
#define GRAM_SIM_HD667XX_H

#include <linux/bitmap.h>

#include "chip.h"
#include "models/index.h"

enum hd667xx_register {
	R_OSCILLATION	= 0x00,
	R_OUTPUT	= 0x01,
	R_WAVEFORM	= 0x02,
	R_POWER		= 0x03,
	R_ENTRY		= 0x05,
	R_COMPARE	= 0x06,
	R_DISPLAY	= 0x07,
	R_FRAME		= 0x0b,	/* the HD66768's table 26 says 08h, its section 9-12 0Bh */
	R_VCI		= 0x0c,
	R_SCROLL	= 0x11,
	R_SCREEN1	= 0x14,
	R_SCREEN2	= 0x15,
	R_COLUMNS	= 0x16,
	R_ROWS		= 0x17,
	R_MASK		= 0x20,
	R_ADDRESS	= 0x21,
	R_GRAM		= 0x22,
	R_COUNT		= 0x80,
};

/* The names are the datasheets'. */
#define F_SS	BITS(R_OUTPUT, 8, 8)	/* SGS on the HD66768 */
#define F_GS	BITS(R_OUTPUT, 9, 9)	/* CMS on the HD66768 */
#define F_NL	BITS(R_OUTPUT, 4, 0)
#define F_BC	BITS(R_WAVEFORM, 9, 9)
#define F_EOR	BITS(R_WAVEFORM, 8, 8)
#define F_NW	BITS(R_WAVEFORM, 5, 0)
#define F_DC	BITS(R_POWER, 7, 5)
#define F_AP	BITS(R_POWER, 4, 2)
#define F_SLP	BITS(R_POWER, 1, 1)
#define F_STB	BITS(R_POWER, 0, 0)
#define F_SPR	BITS(R_ENTRY, 15, 14)	/* always 0 on the HD66770 */
#define F_HWM	BITS(R_ENTRY, 9, 9)
#define F_ID1	BITS(R_ENTRY, 5, 5)
#define F_ID0	BITS(R_ENTRY, 4, 4)
#define F_AM	BITS(R_ENTRY, 3, 3)
#define F_LG	BITS(R_ENTRY, 2, 0)
#define F_CP	BITS(R_COMPARE, 15, 0)
#define F_VLE	BITS(R_DISPLAY, 10, 9)
#define F_SPT	BITS(R_DISPLAY, 8, 8)
#define F_REV	BITS(R_DISPLAY, 2, 2)
#define F_D	BITS(R_DISPLAY, 1, 0)
#define F_D1	BITS(R_DISPLAY, 1, 1)
#define F_DIV	BITS(R_FRAME, 9, 8)
#define F_RTN	BITS(R_FRAME, 3, 0)
#define F_VC	BITS(R_VCI, 2, 0)
#define F_SE1	BITS(R_SCREEN1, 15, 8)
#define F_SS1	BITS(R_SCREEN1, 7, 0)
#define F_SE2	BITS(R_SCREEN2, 15, 8)
#define F_SS2	BITS(R_SCREEN2, 7, 0)
#define F_HEA	BITS(R_COLUMNS, 15, 8)
#define F_HSA	BITS(R_COLUMNS, 7, 0)
#define F_VEA	BITS(R_ROWS, 15, 8)
#define F_VSA	BITS(R_ROWS, 7, 0)
#define F_WM	BITS(R_MASK, 15, 0)

enum hd667xx_format { SPR_16BIT, SPR_12BIT, SPR_8BIT };

#define HD667XX_MAX_PIXELS	(132 * 176)

/* Register bits that no field names must be written as 0. */
struct hd667xx_field {
	const char *name;
	u32 bits;
	u16 reset;
	u16 max;	/* higher values are disabled; 0 if none is */
	bool trigger;	/* starts something and is not kept */
};

struct hd667xx;

struct hd667xx_kind {
	u16 device_code, other_code;		/* its own, and what "wrong_id" gives */
	unsigned int columns, rows;
	unsigned int last_index;	/* test registers follow */
	unsigned int min_hwm_columns;
	u32 min_vcc_uv, max_vcc_uv, max_vci_uv;
	u32 min_osc_hz, max_osc_hz;
	const struct hd667xx_field *fields;	/* ends with an empty entry */
	u64 sleep_registers;			/* bit n: Rn is accepted in sleep mode */

	/* Register @index, which held @old, has been given @value */
	void (*written)(struct hd667xx *hd, u8 index, u16 old, u16 value);
	/* The value of a readable register of the chip's own, else -1 */
	int (*read)(struct hd667xx *hd, u8 index);
	u16 (*status)(struct hd667xx *hd);
	/* Optional: a pixel is on its way to GRAM */
	void (*pixel)(struct hd667xx *hd, u16 word);
	bool (*supply_runs)(const struct hd667xx *hd);
};

struct hd667xx_bus {
	struct sim_phase phase;
	u16 word;
	u32 packed;		/* bytes of a 12-bit pixel pair */
	unsigned int packed_bytes;
	u64 hwm_done_at;	/* the last high-speed write has reached GRAM */

	/* Serial, within one chip-select period */
	unsigned int count;
	u8 start;
	bool driving;
	u8 out;
	bool had_pixels, had_instruction;
};

struct hd667xx_ram {
	unsigned int x, y;
	bool address_set;
	bool checked, refused;	/* this run of pixels has been held against the rules */
	u16 latch;
	u16 group[4];
	unsigned int grouped;
	u32 seed;
	DECLARE_BITMAP(written, HD667XX_MAX_PIXELS);
	u16 words[HD667XX_MAX_PIXELS];
};

/* The first member of either model's state. */
struct hd667xx {
	struct sim_chip *chip;
	const struct hd667xx_kind *kind;
	u32 osc_hz, device_code;
	struct sim_timing timing, hwm_timing;

	bool powered, oscillating;
	/*
	 * Other software left the chip in this state. The host cannot read it, so
	 * the rules of order rest until it has the display and the supply in hand.
	 */
	bool inherited, darkened;
	u64 ready_at;		/* for any instruction */
	u64 supply_ready_at;	/* for starting the LCD supply */

	u8 index;
	u16 reg[R_COUNT];
	DECLARE_BITMAP(lost, R_COUNT);	/* undefined since power-up or standby */

	struct hd667xx_bus bus;
	struct hd667xx_ram ram;
};

static inline unsigned int hd667xx_get(const struct hd667xx *hd, u32 field)
{
	return sim_field(hd->reg[field >> 16], field);
}

/* A board with no Vci supply has Vci tied to Vcc. */
static inline u32 hd667xx_vci_uv(const struct hd667xx *hd)
{
	return hd->chip->vci_uv ?: hd->chip->vcc_uv;
}

/* Neither off, asleep nor in standby. */
static inline bool hd667xx_awake(const struct hd667xx *hd)
{
	return hd->powered && !hd667xx_get(hd, F_STB) && !hd667xx_get(hd, F_SLP);
}

/* hd667xx.c */
void hd667xx_init(struct sim_chip *chip, const struct hd667xx_kind *kind);
void hd667xx_power(struct hd667xx *hd, bool on);
void hd667xx_vci(struct sim_chip *chip);
void hd667xx_reset(struct hd667xx *hd);
void hd667xx_load_defaults(struct hd667xx *hd);
void hd667xx_scramble(struct hd667xx *hd);
void hd667xx_set_index(struct hd667xx *hd, u16 word);
bool hd667xx_accepts(struct hd667xx *hd, u8 index);
void hd667xx_write_register(struct hd667xx *hd, u8 index, u16 value);
u16 hd667xx_read_word(struct hd667xx *hd, bool rs);
void hd667xx_need(struct hd667xx *hd, u8 index, const char *what);
void hd667xx_check_supply_start(struct hd667xx *hd);
void hd667xx_check_display(struct hd667xx *hd);
u64 hd667xx_clocks(const struct hd667xx *hd, u32 clocks);
unsigned int hd667xx_raster(const struct hd667xx *hd, u32 line_clocks, unsigned int lines);
u32 hd667xx_look(const struct hd667xx *hd);
void hd667xx_show(const struct hd667xx *hd, struct seq_file *m, bool lit, u32 frame_clocks);

/* hd667xx_bus.c: these serve as the models' operations */
void hd667xx_timing(const struct sim_chip *chip, struct sim_timing *timing);
void hd667xx_select(struct sim_chip *chip);
int hd667xx_serial(struct sim_chip *chip, bool rs, u8 byte);
int hd667xx_serial_out(const struct sim_chip *chip);
void hd667xx_write(struct sim_chip *chip, bool rs, u16 word);
u16 hd667xx_read(struct sim_chip *chip, bool rs);

/* hd667xx_ram.c */
void hd667xx_ram_forget(struct hd667xx *hd);
void hd667xx_ram_written(struct hd667xx *hd, u8 index, u16 old);
void hd667xx_ram_write(struct hd667xx *hd, u16 word);
u16 hd667xx_ram_read(struct hd667xx *hd);
void hd667xx_upset(struct sim_chip *chip, u32 bit);
void hd667xx_view_changed(struct hd667xx *hd);
int hd667xx_screen(const struct hd667xx *hd, unsigned int line);
struct sim_dot hd667xx_dot(const struct hd667xx *hd, unsigned int segment, unsigned int row);

#endif
