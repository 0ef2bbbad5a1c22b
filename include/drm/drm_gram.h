/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helper for LCD controllers that keep the picture in their own RAM (GRAM)
 */
#ifndef __DRM_GRAM_H__
#define __DRM_GRAM_H__

#include <linux/device/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/spi/spi.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

struct drm_gram;
struct gram_names;
struct gram_registration;

/**
 * enum drm_gram_format - layout of the chip's RAM
 * @DRM_GRAM_RGB565: a unit is one pixel in two bytes, high byte first
 * @DRM_GRAM_RGB444: a unit is two pixels in three bytes: RG, BR, GB
 * @DRM_GRAM_RGB332: a unit is one pixel in a byte
 * @DRM_GRAM_GRAY2_PAGES: a unit is eight pixels down, the top one in bit 0, in
 *	two bytes: their high bits, then their low bits
 * @DRM_GRAM_MONO_PAGES: a unit is eight pixels down, the top one in bit 0
 * @DRM_GRAM_MONO_ROWS: a unit is eight pixels across, the left one in bit 7
 *
 * The RAM is a grid of units, the least that can be written.
 */
enum drm_gram_format {
	DRM_GRAM_RGB565,
	DRM_GRAM_RGB444,
	DRM_GRAM_RGB332,
	DRM_GRAM_GRAY2_PAGES,
	DRM_GRAM_MONO_PAGES,
	DRM_GRAM_MONO_ROWS,
};

/**
 * enum drm_gram_addressing - the shapes that the chip writes in one go
 * @DRM_GRAM_WINDOW: any rectangle
 * @DRM_GRAM_ROW: part of one row of units
 * @DRM_GRAM_LINEAR: the address runs on from row to row; a region is part of
 *	row 0, as if all rows stood end to end
 * @DRM_GRAM_ROW_OR_COLUMN: part of one row or of one column
 */
enum drm_gram_addressing {
	DRM_GRAM_WINDOW,
	DRM_GRAM_ROW,
	DRM_GRAM_LINEAR,
	DRM_GRAM_ROW_OR_COLUMN,
};

/**
 * enum drm_gram_interface - a bus and its framing
 * @DRM_GRAM_SPI_START_BYTE: 3-line; each chip-select period opens with a byte
 *	that holds an ID, RS in bit 1 and R/W in bit 0
 * @DRM_GRAM_SPI_LENGTH_PREFIX: 3-line; an opcode and a count less one announce
 *	each run of bytes with RS high
 * @DRM_GRAM_SPI_4LINE: RS is a GPIO
 * @DRM_GRAM_8080: parallel, with WR and RD
 * @DRM_GRAM_6800: parallel, with E and R/W
 */
enum drm_gram_interface {
	DRM_GRAM_SPI_START_BYTE,
	DRM_GRAM_SPI_LENGTH_PREFIX,
	DRM_GRAM_SPI_4LINE,
	DRM_GRAM_8080,
	DRM_GRAM_6800,
};

/**
 * struct drm_gram_cycle - the limits of one kind of bus cycle, in ns
 * @period: strobe to strobe, or the serial clock's period; 0 if there is no
 *	such cycle
 * @active: WR or RD low, E high; unused on SPI
 * @idle: WR or RD high, E low; on SPI, CS high between two periods
 * @addr_setup: CS, RS and R/W before the strobe or the first clock
 * @addr_hold: CS, RS and R/W after the strobe or the last clock
 * @data_setup: before the latching edge; for a read, the access time; unused
 *	on SPI
 * @data_hold: after the latching edge; unused on SPI
 */
struct drm_gram_cycle {
	u16 period;
	u16 active;
	u16 idle;
	u16 addr_setup;
	u16 addr_hold;
	u16 data_setup;
	u16 data_hold;
};

/**
 * struct drm_gram_timing - one column of a datasheet's bus timing
 * @interface: the bus that it is for
 * @min_uv: the lowest Vcc at which it holds
 * @write: any write
 * @read: any read
 * @burst: pixels on a parallel bus while &drm_gram.burst is set
 */
struct drm_gram_timing {
	enum drm_gram_interface interface;
	u32 min_uv;
	struct drm_gram_cycle write;
	struct drm_gram_cycle read;
	struct drm_gram_cycle burst;
};

/**
 * struct drm_gram_effort - what a sequence of instructions puts on the bus
 * @bytes: how many bytes, without the framing's own
 * @turns: how often RS changes
 * @wait_ns: how long it keeps the chip busy
 */
struct drm_gram_effort {
	unsigned int bytes;
	unsigned int turns;
	unsigned int wait_ns;
};

/**
 * enum drm_gram_health - what reading says of a chip that should be on
 * @DRM_GRAM_UNSURE: nothing; also for an answer that may be noise
 * @DRM_GRAM_RUNNING: an answer that a dead or floating line cannot give shows it on
 * @DRM_GRAM_LOST: it seems to have been reset or stopped
 */
enum drm_gram_health {
	DRM_GRAM_UNSURE,
	DRM_GRAM_RUNNING,
	DRM_GRAM_LOST,
};

/**
 * struct drm_gram_funcs - a controller's operations
 *
 * All but @setup run with the device locked and the supplies on. Bus errors
 * stick in &drm_gram.error and turn later calls into no-ops, so an operation
 * is a flat sequence that checks nothing; the helper recovers.
 */
struct drm_gram_funcs {
	/**
	 * @setup: Read the chip's properties, call drm_gram_get_glass() and
	 * fill in &struct drm_gram. The bus must not be used yet. A refused
	 * property fails the probe whatever this returns.
	 */
	int (*setup)(struct drm_gram *gram);

	/**
	 * @resync: Forget all cached chip state and bring the chip's framing
	 * back in step, wherever a transfer was cut short. Runs after a reset
	 * and after an error, also in standby, and to start a background refresh.
	 */
	void (*resync)(struct drm_gram *gram);

	/**
	 * @wake: Make the chip accept every instruction. Follows @resync, in
	 * any state of the chip: the board may have no reset line.
	 */
	void (*wake)(struct drm_gram *gram);

	/**
	 * @identify: Optional. Follows @wake once, during the probe. Log the
	 * cause and return an error if another chip answers. If none does,
	 * return -ENODATA: the helper warns, and goes on without reading.
	 */
	int (*identify)(struct drm_gram *gram);

	/**
	 * @power_on: Follows @wake. Turn the display off, load every register,
	 * the contrast too, and start the LCD supply.
	 */
	void (*power_on)(struct drm_gram *gram);

	/** @display_on: Follows the first frame. */
	void (*display_on)(struct drm_gram *gram);

	/**
	 * @power_off: Turn the display and the LCD supply off and enter
	 * standby, from any point after @wake.
	 */
	void (*power_off)(struct drm_gram *gram);

	/**
	 * @write: Address @region, which is in units and has a shape that
	 * &drm_gram_chip.addressing allows, and send its pixels.
	 */
	void (*write)(struct drm_gram *gram, const struct drm_rect *region);

	/**
	 * @scroll: Optional. Show RAM line (n + @lines) modulo the RAM's height
	 * where line n shows unscrolled. Also runs with every full repaint.
	 */
	void (*scroll)(struct drm_gram *gram, unsigned int lines);

	/**
	 * @set_contrast: Optional. Send &drm_gram.contrast to a chip that is
	 * powered on. Also runs when an error is repaired and after @restore,
	 * but never if &drm_gram.max_contrast is 0.
	 */
	void (*set_contrast)(struct drm_gram *gram);

	/**
	 * @set_outputs: Needed with drm_gram_add_outputs(). Send the levels of
	 * the chip's general-purpose outputs, also in standby.
	 */
	void (*set_outputs)(struct drm_gram *gram);

	/**
	 * @check: Optional. Find out by reading whether a chip that was turned
	 * on still is. The helper asks again after %DRM_GRAM_LOST, and starts
	 * the chip afresh only if it says so several times within 40 ms.
	 */
	enum drm_gram_health (*check)(struct drm_gram *gram);

	/**
	 * @restore: Optional. Send part @step, from 0, of the registers again,
	 * and return whether there are more. A part is about 12 bytes; frames
	 * may come between two. It must not show on a chip that runs and, unless
	 * @check has just found it @running, must be safe on one that was reset.
	 */
	bool (*restore)(struct drm_gram *gram, unsigned int step, bool running);

	/**
	 * @display_off: Optional; needed with @set_drive. Turn only the display
	 * of a running chip off, in a way that the glass can bear for any time.
	 * The RAM and the LCD supply stay, so that @display_on is quick. Any
	 * operation but @check and @restore may come before that.
	 */
	void (*display_off)(struct drm_gram *gram);

	/**
	 * @fit_area: Optional. Widen @area, a part of the unrotated picture, to
	 * the least that the chip can drive. If that is impossible on this
	 * board, return why, as words for the log; else NULL. This must neither
	 * use the bus nor change anything else.
	 */
	const char *(*fit_area)(struct drm_gram *gram, struct drm_rect *area);

	/**
	 * @set_drive: Needed with @fit_area or &drm_gram.has_eight_colors.
	 * Follows @display_off. Take the chip from the &drm_gram.area and
	 * &drm_gram.eight_colors that it has to the present ones, which
	 * @power_on heeds too. All that is to be shown is then written, with
	 * @scroll, before @display_on. After an error, @power_off follows.
	 */
	void (*set_drive)(struct drm_gram *gram);
};

/**
 * struct drm_gram_chip - description of a controller
 * @funcs: its operations
 * @priv_size: bytes to allocate, zeroed, for &drm_gram.priv
 * @width: of the RAM, in pixels
 * @height: of the RAM, in pixels
 * @formats: BIT() of each &enum drm_gram_format; the lowest is the default
 * @set_is_dark: on normal glass, a set bit is dark
 * @addressing: the shapes that &drm_gram_funcs.write takes
 * @timings: a column for each interface and supply range, the slowest of an
 *	interface first; the chip has the interfaces that appear here
 * @num_timings: length of @timings
 * @bus_widths: the parallel widths that it has, of 4, 8 and 16, ORed
 * @max_chips: how many chips, with a chip select each, can share a parallel
 *	bus as one display; 0 is 1, and %DRM_GRAM_MAX_SECTIONS the most
 * @serial_code: the start byte with ID, RS and R/W clear, or the opcode of the
 *	length prefix
 * @serial_dummy: bytes to discard at the start of a serial read
 * @serial_min_hz: the slowest serial clock, or 0
 * @min_vcc_uv: the lowest logic supply
 * @max_vcc_uv: the highest logic supply
 * @reset_us: how long RESET stays low
 * @vci_drives_glass: Vci is the LCD's own supply, which only the board can stop,
 *	and a chip that does not scan puts DC on the glass; see &drm_gram.lcd_live
 * @vci_first: Vci comes on before Vcc and goes off after it; not with @vci_drives_glass
 */
struct drm_gram_chip {
	const struct drm_gram_funcs *funcs;
	size_t priv_size;

	unsigned int width;
	unsigned int height;
	unsigned long formats;
	bool set_is_dark;
	enum drm_gram_addressing addressing;

	const struct drm_gram_timing *timings;
	unsigned int num_timings;
	unsigned int bus_widths;
	unsigned int max_chips;
	u8 serial_code;
	u8 serial_dummy;
	u32 serial_min_hz;

	u32 min_vcc_uv;
	u32 max_vcc_uv;
	unsigned int reset_us;
	bool vci_drives_glass;
	bool vci_first;
};

#define DRM_GRAM_MAX_SECTIONS	4

/**
 * struct drm_gram_section - a part of the glass and the RAM behind it
 * @ram: the RAM, in pixels; two sections never share a line of it
 * @x: where the unrotated picture has the left edge of @ram
 * @y: where it has the top edge
 */
struct drm_gram_section {
	struct drm_rect ram;
	unsigned int x;
	unsigned int y;
};

/**
 * struct drm_gram - a display, as its controller driver sees it
 *
 * The helper sets the members up to @reverse_commons before
 * &drm_gram_funcs.setup, which fills in or adjusts those after it.
 *
 * @dev: the SPI or platform device
 * @priv: the driver's own state
 * @names: the helper's own
 * @error: the first error since the helper last looked; an operation that
 *	finds a fault of its own, such as a time-out, sets it if it is 0
 * @lost: the chip has been reset or stopped behind the driver's back, so that
 *	&drm_gram_funcs.wake must forget what it knew of it
 * @refreshing: this &drm_gram_funcs.resync starts a background refresh, so what
 *	&drm_gram_funcs.restore will send anyway need not be forgotten
 * @format: from the ``format`` property
 * @timing: the column in use, and with it the interface
 * @bus_width: bits in a bus word; 8 on SPI
 * @can_read: the wiring can read
 * @num_chips: how many chip selects there are; at least 1
 * @vcc_uv: the logic supply, or 0 if unknown
 * @vci_uv: the booster's supply; @vcc_uv if the board names none
 * @vci_name: the property that names that supply, or NULL
 * @lcd_live: with &drm_gram_chip.vci_drives_glass, that supply is or may be on, so
 *	no operation may stop the scan; &drm_gram_funcs.power_off omits standby
 * @reverse_segments: the glass is bonded from the last segment to the first
 * @reverse_commons: the glass is bonded from the last common to the first
 * @mirror: reverse the segments in software, for a chip that cannot
 * @ram_height: from the chip; several chips stack their RAM
 * @sections: the glass; together they make up the DRM mode
 * @num_sections: length of @sections
 * @frame_millihz: the rate at which the glass is scanned; not 0
 * @ready_us: the wait after a reset before the chip may be accessed
 * @relight_ms: if not 0, a background refresh ends with
 *	&drm_gram_funcs.display_on, at least this long after &drm_gram_funcs.restore
 * @can_scroll: from &drm_gram_funcs.scroll; the helper clears it unless there is
 *	a single section
 * @burst: send pixels with &drm_gram_timing.burst
 * @align: regions start and end on multiples of this many units across
 * @max_run: most bytes after one length prefix; that framing needs it
 * @address_effort: of starting a region
 * @window_effort: what a region of several rows adds to that
 * @scroll_effort: of &drm_gram_funcs.scroll
 * @byte_wait_ns: how long each byte of pixels keeps the chip busy
 * @contrast: the present contrast
 * @min_contrast: its lowest safe value
 * @max_contrast: its highest safe value; 0 if there is no contrast control
 * @chip: the controller that the device has matched; set by the helper
 * @area: the part of the unrotated picture to drive, as &drm_gram_funcs.fit_area left
 *	it; all of it unless @partial. The helper sets both after &drm_gram_funcs.setup.
 * @partial: @area is less than the glass; the scroll is then always 0
 * @has_eight_colors: the chip has a mode of eight colors
 * @eight_colors: it is to use that mode; &drm_gram_funcs.setup gives the first choice
 * @no_keep: if the glass could get DC from a chip that runs on without its host,
 *	why, as words for the log; implied by &drm_gram_chip.vci_drives_glass
 */
struct drm_gram {
	struct device *dev;
	void *priv;
	struct gram_names *names;
	int error;
	bool lost;
	bool refreshing;
	enum drm_gram_format format;
	const struct drm_gram_timing *timing;
	unsigned int bus_width;
	bool can_read;
	unsigned int num_chips;
	u32 vcc_uv;
	u32 vci_uv;
	const char *vci_name;
	bool lcd_live;
	bool reverse_segments;
	bool reverse_commons;

	bool mirror;
	unsigned int ram_height;
	struct drm_gram_section sections[DRM_GRAM_MAX_SECTIONS];
	unsigned int num_sections;
	unsigned int frame_millihz;
	unsigned int ready_us;
	unsigned int relight_ms;
	bool can_scroll;
	bool burst;
	unsigned int align;
	unsigned int max_run;
	struct drm_gram_effort address_effort;
	struct drm_gram_effort window_effort;
	struct drm_gram_effort scroll_effort;
	unsigned int byte_wait_ns;
	unsigned int contrast;
	unsigned int min_contrast;
	unsigned int max_contrast;

	const struct drm_gram_chip *chip;
	struct drm_rect area;
	bool partial;
	bool has_eight_colors;
	bool eight_colors;
	const char *no_keep;
};

/* Properties, for &drm_gram_funcs.setup. One that no getter asks for is logged as ignored. */
__printf(2, 3) void drm_gram_refuse(struct drm_gram *gram, const char *fmt, ...);
bool drm_gram_get_bool(struct drm_gram *gram, const char *name);
u32 drm_gram_get_u32(struct drm_gram *gram, const char *name, u32 min, u32 max, u32 def);
bool drm_gram_get_array(struct drm_gram *gram, const char *name, u32 min, u32 max,
			u32 *values, size_t count);
unsigned int drm_gram_get_choice(struct drm_gram *gram, const char *name,
				 const u32 *choices, size_t count, unsigned int def);
unsigned int drm_gram_get_string(struct drm_gram *gram, const char *name,
				 const char * const *choices, size_t count, unsigned int def);
struct drm_rect drm_gram_get_glass(struct drm_gram *gram, const struct drm_rect *area);
int drm_gram_add_outputs(struct drm_gram *gram, unsigned long *levels, unsigned int count);

/* The bus, for all other operations */
void drm_gram_write(struct drm_gram *gram, bool rs, const u8 *bytes, size_t len);
void drm_gram_write_pixels(struct drm_gram *gram, const struct drm_rect *region);
const u8 *drm_gram_pixels(struct drm_gram *gram, unsigned int x, unsigned int y);
bool drm_gram_read(struct drm_gram *gram, bool rs, u8 *bytes, size_t len);
int drm_gram_read_steady(struct drm_gram *gram, int (*ask)(struct drm_gram *gram));
void drm_gram_wait(struct drm_gram *gram, u64 ns);
void drm_gram_select(struct drm_gram *gram, unsigned int chip);

/**
 * drm_gram_command() - write the given bytes with RS low
 * @gram: the display
 * @...: the bytes of one instruction
 */
#define drm_gram_command(gram, ...) do {				\
	const u8 __bytes[] = { __VA_ARGS__ };				\
									\
	drm_gram_write(gram, false, __bytes, sizeof(__bytes));		\
} while (0)

/**
 * struct drm_gram_driver - what module_drm_gram_driver() registers
 * @chip: the controller
 * @vendor: the prefix of its properties
 * @owner: the driver's module
 * @of_ids: its compatibles; the data of one, if any, takes the place of @chip
 * @spi_ids: the same without the vendor, for the SPI core; the first names the DRM driver
 * @registration: the helper's own
 */
struct drm_gram_driver {
	const struct drm_gram_chip *chip;
	const char *vendor;
	struct module *owner;
	const struct of_device_id *of_ids;
	const struct spi_device_id *spi_ids;
	struct gram_registration *registration;
};

int drm_gram_register(struct drm_gram_driver *driver);
void drm_gram_unregister(struct drm_gram_driver *driver);

/**
 * module_drm_gram_driver() - register a controller on the SPI and platform buses
 * @_vendor: the vendor prefix, a string literal
 * @_name: the rest of the compatible, a string literal
 * @_chip: its &struct drm_gram_chip
 *
 * A driver with several compatibles fills in &struct drm_gram_driver itself.
 */
#define module_drm_gram_driver(_vendor, _name, _chip)			\
	static const struct of_device_id drm_gram_of_ids[] = {		\
		{ .compatible = _vendor "," _name },			\
		{ }							\
	};								\
	MODULE_DEVICE_TABLE(of, drm_gram_of_ids);			\
	static const struct spi_device_id drm_gram_spi_ids[] = {	\
		{ .name = _name },					\
		{ }							\
	};								\
	MODULE_DEVICE_TABLE(spi, drm_gram_spi_ids);			\
	static struct drm_gram_driver drm_gram_this_driver = {		\
		.chip = &(_chip),					\
		.vendor = _vendor,					\
		.owner = THIS_MODULE,					\
		.of_ids = drm_gram_of_ids,				\
		.spi_ids = drm_gram_spi_ids,				\
	};								\
	module_driver(drm_gram_this_driver, drm_gram_register, drm_gram_unregister)

#endif
