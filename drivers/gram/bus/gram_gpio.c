// SPDX-License-Identifier: GPL-2.0
/*
 * The 8080 and 6800 buses, on GPIOs. A word takes two calls: one sets the data
 * with the strobe's leading edge, and one the trailing edge, which latches it.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include "../base/gram_compat.h"
#include "../props/gram_props.h"
#include "../props/gram_suppliers.h"
#include "gram_bus.h"

/* gpiolib sets the lines of different chips in this order, so the strobes come last. */
enum gram_line {
	GRAM_DATA,
	GRAM_RS = GRAM_DATA + 16,
	GRAM_RW,
	GRAM_CS,
	GRAM_STROBE = GRAM_CS + DRM_GRAM_MAX_SECTIONS,	/* WR or E */
	GRAM_RD,
	GRAM_NUM_LINES,
};

#define GRAM_DATA_MASK		GENMASK(GRAM_RS - 1, GRAM_DATA)
#define GRAM_ADDRESS_MASK	GENMASK(GRAM_STROBE - 1, GRAM_RS)
#define GRAM_CS_MASK		GENMASK(GRAM_STROBE - 1, GRAM_CS)
#define GRAM_STROBE_MASK	GENMASK(GRAM_RD, GRAM_STROBE)

/* A word's time can depend on how many lines change, so a sample has at least this many. */
#define GRAM_SAMPLE_WORDS	64

/**
 * struct gram_gpio - a parallel bus; the masks are of &enum gram_line
 * @bus: the common part
 * @lines: the GPIOs
 * @wired: the lines that there are
 * @levels: their logical levels
 * @unknown: those for which an error has voided @levels
 * @inputs: data lines that are surely inputs
 * @outputs: data lines that are surely outputs
 * @streaming: traffic that will make a sample of what words cost
 * @turning: the same for short accesses that change RS or direction
 */
struct gram_gpio {
	struct gram_bus bus;
	struct gpio_desc *lines[GRAM_NUM_LINES];
	unsigned long wired;
	unsigned long levels;
	unsigned long unknown;
	unsigned long inputs;
	unsigned long outputs;
	struct gram_sample streaming;
	struct gram_sample turning;
};

static struct gram_gpio *to_gram_gpio(struct gram_bus *bus)
{
	return container_of(bus, struct gram_gpio, bus);
}

static unsigned long gram_gpio_changes(const struct gram_gpio *gpio, unsigned long mask,
				       unsigned long levels)
{
	return mask & gpio->wired & ((gpio->levels ^ levels) | gpio->unknown);
}

/* Set the lines in @mask and then wait. */
static int gram_gpio_set(struct gram_gpio *gpio, unsigned long mask, unsigned long levels,
			 unsigned int ns)
{
	struct gpio_desc *lines[GRAM_NUM_LINES];
	unsigned int line, count = 0;
	unsigned long values = 0;
	int ret;

	mask = gram_gpio_changes(gpio, mask, levels);
	if (!mask)
		return 0;

	for_each_set_bit(line, &mask, GRAM_NUM_LINES) {
		values |= (levels >> line & 1) << count;
		lines[count++] = gpio->lines[line];
	}
	ret = gpiod_set_array_value_cansleep(count, lines, NULL, &values);
	gpio->levels = (gpio->levels & ~mask) | (levels & mask);
	gpio->unknown = ret ? gpio->unknown | mask : gpio->unknown & ~mask;
	ndelay(ns);
	return ret;
}

static unsigned int gram_gpio_active_ns(const struct drm_gram_cycle *cycle)
{
	return max(cycle->active, cycle->data_setup);
}

static unsigned int gram_gpio_idle_ns(const struct drm_gram_cycle *cycle)
{
	int rest = cycle->period - gram_gpio_active_ns(cycle);

	return max_t(int, rest, max3(cycle->idle, cycle->data_hold, cycle->addr_hold));
}

/* End a cycle that an error left open. */
static int gram_gpio_settle(struct gram_gpio *gpio)
{
	const struct drm_gram_timing *timing = gpio->bus.gram->timing;

	return gram_gpio_set(gpio, GRAM_STROBE_MASK, 0,
			     max(timing->write.period, timing->read.period));
}

static int gram_gpio_turn_data(struct gram_gpio *gpio, bool input)
{
	unsigned long *to = input ? &gpio->inputs : &gpio->outputs;
	unsigned long *from = input ? &gpio->outputs : &gpio->inputs;
	unsigned long todo = gpio->wired & GRAM_DATA_MASK & ~*to;
	unsigned int line;
	int ret;

	for_each_set_bit(line, &todo, GRAM_RS) {
		__clear_bit(line, from);
		if (input)
			ret = gpiod_direction_input(gpio->lines[line]);
		else
			ret = gpiod_direction_output(gpio->lines[line], gpio->levels >> line & 1);
		if (ret)
			return ret;
		__set_bit(line, to);
	}
	return 0;
}

static int gram_gpio_address(struct gram_gpio *gpio, bool rs, bool read,
			     const struct drm_gram_cycle *cycle)
{
	unsigned long levels = BIT(GRAM_CS + gpio->bus.chip) | rs << GRAM_RS | read << GRAM_RW;

	return gram_gpio_settle(gpio) ?:
	       gram_gpio_set(gpio, GRAM_ADDRESS_MASK, levels, cycle->addr_setup) ?:
	       gram_gpio_turn_data(gpio, read);
}

/* An access of @len bytes that began at @start, with the lines at @levels, has succeeded. */
static void gram_gpio_learn(struct gram_gpio *gpio, u64 start, unsigned long levels, size_t len,
			    const struct drm_gram_cycle *cycle, bool reversed)
{
	const unsigned int words = len * BITS_PER_BYTE / gpio->bus.gram->bus_width;
	const bool turned = (levels ^ gpio->levels) & BIT(GRAM_RS);
	struct gram_sample *sample = &gpio->streaming;

	if ((turned || reversed) && len <= GRAM_MAX_INSTRUCTION) {
		sample = &gpio->turning;
		sample->count[GRAM_TRANSFER] += turned;
	}
	sample->count[GRAM_WORD] += words;
	sample->wire_ns += words * (gram_gpio_active_ns(cycle) + gram_gpio_idle_ns(cycle));
	sample->ns += ktime_get_ns() - start;

	if (sample->count[GRAM_WORD] >= GRAM_SAMPLE_WORDS) {
		gram_costs_add(&gpio->bus.costs, sample);
		memset(sample, 0, sizeof(*sample));
	}
}

static int gram_gpio_write(struct gram_bus *bus, bool rs, const u8 *bytes, size_t len,
			   size_t unit, const struct drm_gram_cycle *cycle)
{
	const unsigned int active = gram_gpio_active_ns(cycle), idle = gram_gpio_idle_ns(cycle);
	const unsigned int width = bus->gram->bus_width;
	struct gram_gpio *gpio = to_gram_gpio(bus);
	const unsigned long levels = gpio->levels, inputs = gpio->inputs;
	const u64 start = ktime_get_ns();
	size_t bit;
	int ret;

	ret = gram_gpio_address(gpio, rs, false, cycle);

	for (bit = 0; bit < len * BITS_PER_BYTE && !ret; bit += width) {
		const u8 *at = bytes + bit / BITS_PER_BYTE;
		unsigned long word;

		if (width == 16)
			word = get_unaligned_be16(at);
		else
			word = *at >> (BITS_PER_BYTE - width - bit % BITS_PER_BYTE);

		ret = gram_gpio_set(gpio, GRAM_DATA_MASK | BIT(GRAM_STROBE),
				    word | BIT(GRAM_STROBE), active) ?:
		      gram_gpio_set(gpio, BIT(GRAM_STROBE), 0, idle);
	}
	bus->bytes += bit / BITS_PER_BYTE;
	if (!ret)
		gram_gpio_learn(gpio, start, levels, len, cycle, inputs);
	cond_resched();
	return ret;
}

static int gram_gpio_read(struct gram_bus *bus, bool rs, u8 *bytes, size_t len)
{
	const struct drm_gram_cycle *cycle = &bus->gram->timing->read;
	const unsigned int width = bus->gram->bus_width;
	struct gram_gpio *gpio = to_gram_gpio(bus);
	const unsigned long strobe = BIT(gpio->lines[GRAM_RD] ? GRAM_RD : GRAM_STROBE);
	const unsigned long levels = gpio->levels, inputs = gpio->inputs;
	const u64 start = ktime_get_ns();
	size_t bit;
	int ret;

	memset(bytes, 0, len);
	ret = gram_gpio_address(gpio, rs, true, cycle);

	for (bit = 0; bit < len * BITS_PER_BYTE && !ret; bit += width) {
		u8 *at = bytes + bit / BITS_PER_BYTE;
		unsigned long word = 0;

		ret = gram_gpio_set(gpio, strobe, strobe, gram_gpio_active_ns(cycle)) ?:
		      gpiod_get_array_value_cansleep(width, gpio->lines, NULL, &word) ?:
		      gram_gpio_set(gpio, strobe, 0, gram_gpio_idle_ns(cycle));

		if (width == 16)
			put_unaligned_be16(word, at);
		else
			*at = *at << width | word;
	}
	bus->bytes += bit / BITS_PER_BYTE;
	if (!ret && !inputs)
		gram_gpio_learn(gpio, start, levels, len, cycle, true);
	return ret;
}

static int gram_gpio_release(struct gram_bus *bus)
{
	struct gram_gpio *gpio = to_gram_gpio(bus);

	/* After a read, so that the lines do not float and the next frame need not turn them. */
	return gram_gpio_settle(gpio) ?: gram_gpio_set(gpio, GRAM_CS_MASK, 0, 0) ?:
	       gram_gpio_turn_data(gpio, false);
}

static struct gram_prices gram_gpio_prices(struct gram_bus *bus)
{
	const struct drm_gram *gram = bus->gram;
	const u32 word_ns = bus->costs.ns[GRAM_WORD], width = gram->bus_width;

	return (struct gram_prices) {
		.byte_ns = (gram->timing->write.period + word_ns) * BITS_PER_BYTE / width,
		.pixel_byte_ns = (gram_pixel_cycle(gram)->period + word_ns) * BITS_PER_BYTE / width,
		.turn_ns = bus->costs.ns[GRAM_TRANSFER],
	};
}

static const struct gram_bus_funcs gram_gpio_funcs = {
	.write = gram_gpio_write,
	.read = gram_gpio_read,
	.release = gram_gpio_release,
	.prices = gram_gpio_prices,
};

static void gram_gpio_choose_interface(struct gram_gpio *gpio, struct drm_gram *gram,
				       const struct drm_gram_chip *chip)
{
	struct gpio_desc *wr = gram_get_gpio(gram, "wr", GPIOD_OUT_LOW);
	struct gpio_desc *rd = gram_get_gpio(gram, "rd", GPIOD_OUT_LOW);
	struct gpio_desc *e = gram_get_gpio(gram, "e", GPIOD_OUT_LOW);
	struct gpio_desc *rw = gram_get_gpio(gram, "rw", GPIOD_OUT_LOW);
	char names[GRAM_NAME_SIZE];

	if (!wr && !e)
		drm_gram_refuse(gram, "wr-gpios: missing; use it for 8080, or e-gpios for 6800");
	else if (wr && (e || rw))
		drm_gram_refuse(gram, "%s-gpios: not allowed with wr-gpios; use 8080 or 6800 lines",
				e ? "e" : "rw");
	else if (e && rd)
		drm_gram_refuse(gram, "rd-gpios: not allowed with e-gpios; use 8080 or 6800 lines");

	gram->timing = gram_find_timing(chip, wr ? DRM_GRAM_8080 : DRM_GRAM_6800, gram->vcc_uv);
	if (!gram->timing)
		drm_gram_refuse(gram, "%s bus is not allowed; use %s",
				wr ? "wr-gpios: an 8080" : "e-gpios: a 6800",
				gram_interface_names(chip, names, sizeof(names)));

	gpio->lines[GRAM_STROBE] = wr ?: e;
	gpio->lines[GRAM_RD] = rd;
	gpio->lines[GRAM_RW] = rw;
	gram->can_read = rd || rw;
}

static void gram_gpio_get_data(struct gram_gpio *gpio, struct drm_gram *gram,
			       const struct drm_gram_chip *chip)
{
	unsigned int width = gram_count_gpios(gram, "data");
	unsigned int widths = chip->bus_widths;

	if (is_power_of_2(width) && (width & widths))
		gram_get_gpios(gram, "data", GPIOD_OUT_LOW, &gpio->lines[GRAM_DATA], width);
	else if (is_power_of_2(widths))
		drm_gram_refuse(gram, "data-gpios: %u lines are not allowed; use %u",
				width, widths);
	else
		drm_gram_refuse(gram, "data-gpios: %u lines are not allowed; use %lu or %lu", width,
				BIT(__ffs(widths)), BIT(__fls(widths)));
	gram->bus_width = width;
}

struct gram_bus *gram_gpio_create(struct drm_gram *gram, const struct drm_gram_chip *chip)
{
	unsigned int line, selects, max_selects = max(chip->max_chips, 1U);
	struct gram_gpio *gpio;

	gpio = devm_kzalloc(gram->dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio) {
		gram->error = -ENOMEM;
		return NULL;
	}
	gpio->bus.funcs = &gram_gpio_funcs;
	gpio->bus.gram = gram;

	/* Deselect first: the other lines may glitch as they become outputs. */
	selects = gram_count_gpios(gram, "cs");
	if (selects > max_selects)
		drm_gram_refuse(gram, "cs-gpios: %u lines are not allowed; use at most %u",
				selects, max_selects);
	gram->num_chips = clamp(selects, 1U, max_selects);
	gram_get_gpios(gram, "cs", GPIOD_OUT_LOW, &gpio->lines[GRAM_CS], gram->num_chips);

	gram_gpio_choose_interface(gpio, gram, chip);
	gpio->lines[GRAM_RS] = gram_get_gpio(gram, gram_rs_name(gram), GPIOD_OUT_LOW);
	if (!gpio->lines[GRAM_RS])
		drm_gram_refuse(gram, "rs-gpios: missing; a parallel bus needs one line");
	gram_gpio_get_data(gpio, gram, chip);
	if (gram->error)
		return NULL;

	for (line = 0; line < GRAM_NUM_LINES; line++)
		__assign_bit(line, &gpio->wired, gpio->lines[line]);
	gpio->outputs = GRAM_DATA_MASK;
	return &gpio->bus;
}
