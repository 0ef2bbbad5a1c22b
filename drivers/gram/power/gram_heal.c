// SPDX-License-Identifier: GPL-2.0
/*
 * Healing what no error reports. As only changes are sent, a glitch on the wire
 * would stay for ever. So now and then a pass asks the chip whether it still runs
 * and sends its registers and RAM again, in slices that clients hardly notice.
 */

#include <linux/jiffies.h>
#include <linux/math64.h>

#include "../bus/gram_bus.h"
#include "../frame/gram_flush.h"
#include "gram_heal.h"

/* With a restart of 2 s and the timer's slack, the picture is back within 15 s. */
#define GRAM_INTERVAL_MS	10000

/* A frame takes the lock twice, and so may wait for two slices. */
#define GRAM_SLICE_NS		(850 * NSEC_PER_USEC)
#define GRAM_GAP_US		1200

/* The bus rests this many times as long as a slice took, which keeps under 1%. */
#define GRAM_REST_RATIO		104

/* No slice is charged for more than this, so that one stall costs a rest of 2.6 s at most. */
#define GRAM_MAX_SLICE_NS	(25 * NSEC_PER_MSEC)

/* A longer wait is left to a timer, a shorter one to the worker. */
#define GRAM_LONG_WAIT_US	(20 * USEC_PER_MSEC)

/* Answers that must agree on a loss; the gaps double, to outlast a frame's blank lines. */
#define GRAM_SAMPLES		6

/* If a chip still seems lost after so many fresh starts, it is the read line that lies. */
#define GRAM_RESTARTS		2

static void gram_heal_rest(struct gram_heal *heal, bool again)
{
	heal->phase = GRAM_HEAL_REST;
	heal->due = again && heal->interval_ms ? ktime_add_ms(heal->began, heal->interval_ms) :
						 KTIME_MAX;
}

/* Something has been sent to a chip that is on: see to it that a pass follows. */
void gram_heal_touch(struct gram_heal *heal)
{
	ktime_t now;

	heal->active = true;
	heal->stale = true;
	if (heal->due != KTIME_MAX || !heal->interval_ms)
		return;

	now = ktime_get();
	heal->due = heal->owed ?: ktime_add_ms(now, heal->interval_ms);
	heal->owed = 0;
	mod_delayed_work(system_long_wq, &heal->work,
			 msecs_to_jiffies(max_t(s64, ktime_ms_delta(heal->due, now), 0)));
}

/* Drop the pass that is due or under way. */
void gram_heal_stop(struct gram_heal *heal)
{
	heal->active = false;
	heal->owed = 0;
	gram_heal_rest(heal, false);
	cancel_delayed_work(&heal->work);
}

/* The same, but the chip keeps its state, and so the next picture makes up for that pass. */
void gram_heal_pause(struct gram_heal *heal)
{
	const ktime_t owed = heal->due == KTIME_MAX ? heal->owed : heal->due;

	gram_heal_stop(heal);
	heal->owed = owed;
}

void gram_heal_configure(struct gram_heal *heal, unsigned int interval_ms, bool when_still)
{
	const bool active = heal->active;

	WRITE_ONCE(heal->interval_ms, interval_ms);
	WRITE_ONCE(heal->when_still, when_still);
	gram_heal_stop(heal);
	if (active)
		gram_heal_touch(heal);
}

bool gram_heal_is_due(const struct gram_heal *heal)
{
	return ktime_get() >= max(heal->due, heal->paid);
}

/* How long the worker should sleep before a slice; negative if it should end. */
long gram_heal_wait_us(struct gram_heal *heal)
{
	s64 us;

	if (heal->due == KTIME_MAX)
		return -1;

	us = max_t(s64, ktime_us_delta(max(heal->due, heal->paid), ktime_get()), 0) + 1;
	if (us < GRAM_LONG_WAIT_US)
		return us;

	mod_delayed_work(system_long_wq, &heal->work, nsecs_to_jiffies(us * NSEC_PER_USEC));
	return -1;
}

static void gram_heal_enter(struct gram_heal *heal, enum gram_heal_phase phase)
{
	heal->phase = phase;
	heal->step = 0;
	heal->section = 0;
}

/* Ask the chip once more, and say whether &gram_heal.health is now settled. */
static bool gram_heal_sample(struct gram_heal *heal)
{
	const struct drm_gram_funcs *funcs = heal->gram->chip->funcs;
	enum drm_gram_health answer = DRM_GRAM_UNSURE;

	if (funcs->check && heal->gram->can_read)
		answer = funcs->check(heal->gram);

	heal->health = heal->gram->error ? DRM_GRAM_UNSURE : answer;
	return heal->health != DRM_GRAM_LOST || ++heal->step == GRAM_SAMPLES;
}

static unsigned int gram_heal_gap_us(const struct gram_heal *heal)
{
	return heal->phase == GRAM_HEAL_CHECK ? GRAM_GAP_US / 2 << heal->step : GRAM_GAP_US;
}

void gram_explain_silence(struct drm_gram *gram)
{
	if (gram->timing->interface == DRM_GRAM_SPI_START_BYTE)
		dev_warn(gram->dev,
			 "the chip does not answer; if MISO is not wired, add write-only; else check its supply, RESET, CS, mode pins and serial-id\n");
	else
		dev_warn(gram->dev,
			 "the chip does not answer; check its supply, RESET, CS, mode pins, and the read and data lines; if they cannot read, add write-only\n");
}

/* Whether what the check has found calls for a fresh start */
static bool gram_heal_judge(struct gram_heal *heal)
{
	if (heal->health == DRM_GRAM_RUNNING)
		heal->losses = 0;
	if (heal->health != DRM_GRAM_LOST || heal->losses > GRAM_RESTARTS)
		return false;
	if (heal->losses++ < GRAM_RESTARTS && heal->interval_ms)
		return true;

	heal->losses = GRAM_RESTARTS + 1;
	gram_explain_silence(heal->gram);
	return false;
}

static void gram_heal_ask(struct gram_heal *heal)
{
	gram_heal_enter(heal, GRAM_HEAL_CHECK);
	while (!gram_heal_sample(heal))
		drm_gram_wait(heal->gram, (u64)gram_heal_gap_us(heal) * NSEC_PER_USEC);
	gram_heal_rest(heal, false);
}

/* Check a chip that has just been turned on, and say whether to do so again. */
bool gram_heal_verify(struct gram_heal *heal)
{
	gram_heal_ask(heal);
	return gram_heal_judge(heal);
}

static void gram_heal_begin(struct gram_heal *heal)
{
	/* What an idle bus has saved up pays for no more than one pass. */
	heal->began = ktime_get();
	heal->paid = max(heal->paid, ktime_sub_ms(heal->began, heal->interval_ms));
	heal->stale = false;
	if (heal->in_pass.bytes)
		heal->fastest = heal->in_pass;
	heal->in_pass.bytes = 0;
	gram_heal_enter(heal, GRAM_HEAL_CHECK);
	heal->gram->refreshing = true;
	heal->gram->chip->funcs->resync(heal->gram);
	heal->gram->refreshing = false;
}

static void gram_heal_settings(struct gram_heal *heal)
{
	const struct drm_gram_funcs *funcs = heal->gram->chip->funcs;
	struct drm_gram *gram = heal->gram;

	if (funcs->restore && funcs->restore(gram, heal->step++, heal->health == DRM_GRAM_RUNNING))
		return;

	if (gram->max_contrast)
		funcs->set_contrast(gram);
	if (gram->can_scroll)
		funcs->scroll(gram, heal->frame->shadow_scroll);
	heal->restored = ktime_get();
	gram_heal_enter(heal, GRAM_HEAL_RAM);
}

/* Send whole rows of @all, or part of one, and say how many cells those were. */
static unsigned int gram_heal_rows(struct gram_heal *heal, const struct drm_rect *all)
{
	const unsigned int width = drm_rect_width(all), x = heal->step % width;
	struct drm_rect cells;

	drm_rect_init(&cells, all->x1 + x, all->y1 + heal->step / width, heal->slice_cells,
		      x ? 1 : max(heal->slice_cells / width, 1U));
	drm_rect_intersect(&cells, all);
	gram_resend(heal->frame, &cells);
	return drm_rect_width(&cells) * drm_rect_height(&cells);
}

static unsigned int gram_heal_ram(struct gram_heal *heal)
{
	const struct drm_rect all = gram_section_cells(heal->frame, heal->section);
	const unsigned int count = drm_rect_visible(&all) ? gram_heal_rows(heal, &all) : 0;

	heal->step += count;
	if (heal->step == drm_rect_width(&all) * drm_rect_height(&all)) {
		heal->step = 0;
		if (++heal->section == heal->gram->num_sections)
			gram_heal_enter(heal, GRAM_HEAL_RELIGHT);
	}
	return count;
}

static void gram_keep_faster(struct gram_slice *record, const struct gram_slice *slice)
{
	if (!record->bytes || slice->ns * record->bytes < record->ns * slice->bytes)
		*record = *slice;
}

/*
 * The time that @slice has needed of the bus. A host that stalls and a worker that is
 * preempted only add time, so that is no more than the fastest slice shows it to be.
 */
static u64 gram_heal_needed_ns(const struct gram_heal *heal, const struct gram_slice *slice)
{
	const struct gram_slice *fastest = &heal->fastest;

	if (!fastest->bytes)
		return min_t(u64, slice->ns, GRAM_SLICE_NS);
	return min(slice->ns, div_u64(fastest->ns * max(slice->bytes, fastest->bytes),
				      fastest->bytes));
}

/* Have the bus rest for @slice. If it had @cells of the RAM, it also sizes the next. */
static void gram_heal_charge(struct gram_heal *heal, const struct gram_slice *slice,
			     unsigned int cells)
{
	u64 ns;

	if (cells && !heal->gram->error) {
		gram_keep_faster(&heal->fastest, slice);
		gram_keep_faster(&heal->in_pass, slice);
	}

	ns = gram_heal_needed_ns(heal, slice);
	heal->bytes += slice->bytes;
	heal->paid += ns * GRAM_REST_RATIO;
	if (cells)
		heal->slice_cells = clamp_t(u64, div64_u64((u64)cells * GRAM_SLICE_NS, ns + 1), 1,
					    U16_MAX);
}

/* Do the next part of a pass, and say whether the chip needs a fresh start instead. */
bool gram_heal_slice(struct gram_heal *heal)
{
	struct gram_bus *bus = heal->frame->bus;
	const u64 bytes = bus->bytes, waited_ns = bus->waited_ns;
	const ktime_t start = ktime_get();
	struct drm_gram *gram = heal->gram;
	struct gram_slice slice;
	unsigned int cells = 0;
	bool lost = false;
	ktime_t now;

	switch (heal->phase) {
	case GRAM_HEAL_REST:
		gram_heal_begin(heal);
		break;
	case GRAM_HEAL_CHECK:
		if (!gram_heal_sample(heal))
			break;
		lost = gram_heal_judge(heal);
		gram_heal_enter(heal, GRAM_HEAL_SETTINGS);
		break;
	case GRAM_HEAL_SETTINGS:
		gram_heal_settings(heal);
		break;
	case GRAM_HEAL_RAM:
		cells = gram_heal_ram(heal);
		break;
	case GRAM_HEAL_RELIGHT:
		if (gram->relight_ms)
			gram->chip->funcs->display_on(gram);
		heal->passes++;
		gram_heal_rest(heal, heal->stale || heal->when_still);
		break;
	}
	gram->error = gram->error ?: bus->funcs->release(bus);

	now = ktime_get();
	slice.bytes = bus->bytes - bytes;
	slice.ns = now - start;
	/* Waits are timed on a clock that can be set. */
	if (bus->waited_ns - waited_ns < slice.ns)
		slice.ns -= bus->waited_ns - waited_ns;
	slice.ns = min_t(u64, slice.ns, GRAM_MAX_SLICE_NS);
	gram_heal_charge(heal, &slice, cells);

	if (heal->phase != GRAM_HEAL_REST)
		heal->due = ktime_add_us(now, gram_heal_gap_us(heal));
	if (heal->phase == GRAM_HEAL_RELIGHT)
		heal->due = max(heal->due, ktime_add_ms(heal->restored, gram->relight_ms));
	return lost;
}

/*
 * Find out about a chip that has been left alone, whatever the interval. One that a pass
 * brings back from a reset, which its check may not see, gets one now, with no rest after it.
 */
enum drm_gram_health gram_heal_at_once(struct gram_heal *heal)
{
	const ktime_t paid = heal->paid;

	gram_heal_begin(heal);
	gram_heal_ask(heal);
	if (heal->health == DRM_GRAM_LOST && heal->losses > GRAM_RESTARTS)
		heal->health = DRM_GRAM_UNSURE;
	if (heal->health == DRM_GRAM_LOST || !heal->gram->relight_ms)
		return heal->health;

	gram_heal_enter(heal, GRAM_HEAL_SETTINGS);
	do {
		gram_heal_slice(heal);
		if (heal->phase != GRAM_HEAL_REST)
			drm_gram_wait(heal->gram, max_t(s64, heal->due - ktime_get(), 0));
	} while (heal->phase != GRAM_HEAL_REST && !heal->gram->error);

	gram_heal_rest(heal, false);
	heal->paid = paid;
	return DRM_GRAM_RUNNING;
}

void gram_heal_init(struct gram_heal *heal, struct drm_gram *gram, struct gram_frame *frame,
		    work_func_t work)
{
	heal->gram = gram;
	heal->frame = frame;
	INIT_DELAYED_WORK(&heal->work, work);
	heal->due = KTIME_MAX;
	heal->slice_cells = 1;
	heal->interval_ms = drm_gram_get_u32(gram, "linux,refresh-interval-ms", 0,
					     GRAM_MAX_INTERVAL_MS, GRAM_INTERVAL_MS);
	heal->when_still = drm_gram_get_bool(gram, "linux,refresh-when-still");
}
