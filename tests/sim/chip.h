/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The contract between the simulator's core and a chip model.
 *
 * The core turns pin edges and SPI transfers into bytes and bus cycles, holds
 * them against the model's timing table, and bonds a glass to the model's
 * outputs. A model is plain state: it never sleeps, locks or reads a clock.
 */
#ifndef GRAM_SIM_CHIP_H
#define GRAM_SIM_CHIP_H

#include <linux/compiler.h>
#include <linux/types.h>

struct fwnode_handle;
struct seq_file;
struct sim_chip;

enum sim_bus {
	SIM_SPI3,	/* no RS pin: start byte or length prefix */
	SIM_SPI4,
	SIM_I80,
	SIM_M68,
};

/* Minima in ns for one direction, as the datasheet prints them; 0 for none. */
struct sim_cycle_timing {
	u32 cycle;	/* strobe to strobe, or the serial clock's period */
	u32 active;	/* WR or RD low, E high; serial clock low */
	u32 idle;	/* WR or RD high, E low; serial clock high */
	u32 addr_setup;	/* CS, RS and R/W before the strobe or the first clock */
	u32 addr_hold;	/* CS, RS and R/W after the strobe or the last clock */
	u32 data_setup;	/* write: before the latching edge; read: the access time */
	u32 data_hold;
};

struct sim_timing {
	struct sim_cycle_timing write, read;
	u32 cs_idle;	/* serial: CS high between two periods */
	u32 reset;	/* RESET low */
	u32 max_clock;	/* serial: the longest period, the only maximum here */
};

/* What the crossing of one segment (or three, in colour) and one common shows. */
struct sim_dot {
	u8 level[3];	/* 0 dark to 255 light on normal glass, lowest segment pin first */
	bool noise : 1;	/* it comes from RAM that nobody has written */
	bool ram : 1;	/* it comes from RAM at all */
};

/* The RMS voltage across a passive glass's dots; 0 if the model cannot know it */
struct sim_drive {
	u32 full_mv;	/* of a dot that is fully on, were the display on */
	u32 now_mv;	/* of the strongest that a dot can get now */
	bool shown;	/* the display is on */
};

/**
 * struct sim_model - one kind of chip; the operations are called only while
 * Vcc is on, except @init, @power, @elapse, @dot, @look and @show
 */
struct sim_model {
	/** @name: the board's simulated chip has the compatible "gram-sim,<name>" */
	const char *name;
	/** @state_size: bytes at &sim_chip.state, zeroed before @init */
	size_t state_size;
	/** @init: check the straps; set &sim_chip.segments and .commons */
	int (*init)(struct sim_chip *chip);
	/** @power: Vcc came or went; at power-up, RAM and undefined registers are noise */
	void (*power)(struct sim_chip *chip, bool on);
	/**
	 * @vci: optional; &sim_chip.vci_on changed. On a board with no Vci supply, a
	 * model with this sees vci_uv as 0, and any other sees Vci tied to Vcc.
	 */
	void (*vci)(struct sim_chip *chip);
	/** @reset: RESET changed, or is low at power-up; the core checks the width */
	void (*reset)(struct sim_chip *chip, bool asserted);
	/** @scramble: take any state that other software could have left behind */
	void (*scramble)(struct sim_chip *chip);
	/** @upset: optional; flip bit @bit of RAM, taken modulo the RAM's size in bits */
	void (*upset)(struct sim_chip *chip, u32 bit);
	/** @elapse: optional; log what has lasted too long by now, before the log is read */
	void (*elapse)(struct sim_chip *chip);
	/** @timing: the limits for the next cycle, at this supply and in this mode */
	void (*timing)(const struct sim_chip *chip, struct sim_timing *timing);
	/** @select: optional; &sim_chip.selected changed */
	void (*select)(struct sim_chip *chip);
	/** @serial: one byte in; return the byte out, or -1 if the chip drives nothing */
	int (*serial)(struct sim_chip *chip, bool rs, u8 byte);
	/**
	 * @serial_out: what the next @serial will return, with no side effect, since
	 * a bit-banged host reads it before the byte is in; NULL if always -1
	 */
	int (*serial_out)(const struct sim_chip *chip);
	/**
	 * @clock: optional, for a chip whose words are not bytes, in place of @serial_out;
	 * one bit in; return the bit out, or -1. @serial must act as eight of these.
	 */
	int (*clock)(struct sim_chip *chip, bool rs, bool bit);
	/** @write: one parallel cycle of &sim_chip.width bits */
	void (*write)(struct sim_chip *chip, bool rs, u16 word);
	/** @read: the same, from the chip */
	u16 (*read)(struct sim_chip *chip, bool rs);
	/** @dot: by output pin, counted from 0, after scan direction, scroll and on/off */
	struct sim_dot (*dot)(const struct sim_chip *chip, unsigned int segment,
			      unsigned int common);
	/**
	 * @look: optional; sim_digest() of every setting that bears on the picture or
	 * the drive, and of no address or entry mode; 0 while the glass shows nothing
	 */
	u32 (*look)(const struct sim_chip *chip);
	/** @show: decoded settings as "key value" lines, for the "state" file */
	void (*show)(const struct sim_chip *chip, struct seq_file *m);
};

struct sim_chip {
	const struct sim_model *model;
	void *state;

	/* Straps and surroundings, set by the core before init() */
	const struct fwnode_handle *fwnode;	/* for a model's own "sim," properties */
	enum sim_bus bus;
	unsigned int width;	/* of the parallel bus */
	unsigned int id;	/* level of the serial ID pin */
	unsigned int selects;	/* how many chip selects are wired; at least 1 */
	bool cs_tied;		/* the first is low whatever the host does */
	u32 vcc_uv, vci_uv;
	u32 osc_hz;		/* 0: the model takes its datasheet's slowest */

	/* Set by the model in init() */
	unsigned int segments, commons;
	u32 reset_wait_ns;	/* the longest wait after a reset, if that is over 50 ms */

	/* Kept current by the core */
	u64 now;		/* ns */
	unsigned int selected;	/* bit n: chip select n is active */
	bool vci_on;
	bool rs;		/* of the serial byte that timing() is asked about */
	u32 look;		/* what the model's look() last returned */
	u64 changes;		/* of what a viewer sees */

	/* Switches for tests, which the model honours */
	bool stuck_busy;	/* a busy flag never reads as ready */
	bool wrong_id;		/* the device code or status reads as another chip's */
};

/* Log a broken rule. @rule is a short fixed name that tests match, as "standby-access". */
__printf(3, 4)
void sim_violation(struct sim_chip *chip, const char *rule, const char *fmt, ...);

/* Log @rule if @what, which happens now, had to wait until @deadline. */
void sim_due(struct sim_chip *chip, const char *rule, u64 deadline, const char *what);

/* Other RAM has come into view (display on, scroll, duty): the core looks for noise. */
void sim_view_changed(struct sim_chip *chip);

/* Call after each instruction that may have changed what look() returns. */
void sim_settings_written(struct sim_chip *chip);

/*
 * On a passive glass, call after each instruction that may have changed @drive. One that
 * sets the contrast or the regulator's ratio passes a bit of its own as @contrast_part.
 */
void sim_drive_written(struct sim_chip *chip, struct sim_drive drive, u32 contrast_part);

/* Call when RAM takes a value that it did not have. */
static inline void sim_ram_changed(struct sim_chip *chip)
{
	chip->changes += !!chip->look;
}

/* A hash that is never 0; @digest is that of earlier data, or 0. */
u32 sim_digest(u32 digest, const void *data, size_t size);

/* Seeded noise, the same in every run. */
u32 sim_noise(struct sim_chip *chip);

/*
 * A file under models/ brings a chip, or several, by starting a line with
 * "const struct sim_model sim_<name> =". Kbuild lists those in SIM_MODELS().
 */
#define SIM_MODEL(name)	sim_##name
#define SIM_ALL_MODELS	SIM_MODELS(SIM_MODEL)
extern const struct sim_model SIM_ALL_MODELS;

#endif
