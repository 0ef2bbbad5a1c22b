// SPDX-License-Identifier: GPL-2.0
/*
 * Healing what no error reports. As only changes are sent, a glitch on the wire
 * would stay for ever. So now and then a pass asks the chip whether it still runs
 * and sends its registers and RAM again, in slices that clients hardly notice.
 */

#include <linux/jiffies.h>
#include <linux/math64.h>

#include "../gram_device.h"

/* With a restart of 2 s and the timer's slack, the picture is back within 15 s. */
#define GRAM_INTERVAL_MS	10000

/* A frame takes the lock twice, and so may wait for two slices. */
#define GRAM_SLICE_NS		(850 * NSEC_PER_USEC)
#define GRAM_GAP_US		1200

/* The bus rests this many times as long as a slice took, which keeps under 1%. */
#define GRAM_REST_RATIO		104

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
	heal->active = true;
	heal->stale = true;
	if (heal->due != KTIME_MAX || !heal->interval_ms)
		return;

	heal->began = ktime_get();
	gram_heal_rest(heal, true);
	mod_delayed_work(system_long_wq, &heal->work, msecs_to_jiffies(heal->interval_ms));
}

/* Drop the pass that is due or under way. */
void gram_heal_stop(struct gram_heal *heal)
{
	heal->active = false;
	gram_heal_rest(heal, false);
	cancel_delayed_work(&heal->work);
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
static bool gram_heal_sample(struct gram_device *gdev)
{
	const struct drm_gram_funcs *funcs = gdev->chip->funcs;
	enum drm_gram_health answer = DRM_GRAM_UNSURE;
	struct gram_heal *heal = &gdev->heal;

	if (funcs->check && gdev->gram.can_read)
		answer = funcs->check(&gdev->gram);

	heal->health = gdev->gram.error ? DRM_GRAM_UNSURE : answer;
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
static bool gram_heal_judge(struct gram_device *gdev)
{
	struct gram_heal *heal = &gdev->heal;

	if (heal->health == DRM_GRAM_RUNNING)
		heal->losses = 0;
	if (heal->health != DRM_GRAM_LOST || heal->losses > GRAM_RESTARTS)
		return false;
	if (heal->losses++ < GRAM_RESTARTS && heal->interval_ms)
		return true;

	heal->losses = GRAM_RESTARTS + 1;
	gram_explain_silence(&gdev->gram);
	return false;
}

/* Check a chip that has just been turned on, and say whether to do so again. */
bool gram_heal_verify(struct gram_device *gdev)
{
	struct gram_heal *heal = &gdev->heal;

	gram_heal_enter(heal, GRAM_HEAL_CHECK);
	while (!gram_heal_sample(gdev))
		drm_gram_wait(&gdev->gram, (u64)gram_heal_gap_us(heal) * NSEC_PER_USEC);
	gram_heal_rest(heal, false);
	return gram_heal_judge(gdev);
}

static void gram_heal_begin(struct gram_device *gdev)
{
	struct gram_heal *heal = &gdev->heal;

	/* What an idle bus has saved up pays for no more than one pass. */
	heal->began = ktime_get();
	heal->paid = max(heal->paid, ktime_sub_ms(heal->began, heal->interval_ms));
	heal->stale = false;
	gram_heal_enter(heal, GRAM_HEAL_CHECK);
	gdev->gram.refreshing = true;
	gdev->chip->funcs->resync(&gdev->gram);
	gdev->gram.refreshing = false;
}

static void gram_heal_settings(struct gram_device *gdev)
{
	const struct drm_gram_funcs *funcs = gdev->chip->funcs;
	struct gram_heal *heal = &gdev->heal;
	struct drm_gram *gram = &gdev->gram;

	if (funcs->restore && funcs->restore(gram, heal->step++, heal->health == DRM_GRAM_RUNNING))
		return;

	if (gram->max_contrast)
		funcs->set_contrast(gram);
	if (gram->can_scroll)
		funcs->scroll(gram, gdev->frame.shadow_scroll);
	heal->restored = ktime_get();
	gram_heal_enter(heal, GRAM_HEAL_RAM);
}

/* Send whole rows, or part of one; the time that it takes sizes the next slice. */
static void gram_heal_ram(struct gram_device *gdev)
{
	struct gram_heal *heal = &gdev->heal;
	const struct drm_rect all = gram_section_cells(gdev, heal->section);
	const unsigned int width = drm_rect_width(&all), x = heal->step % width;
	const ktime_t start = ktime_get();
	struct drm_rect cells;
	unsigned int count;

	drm_rect_init(&cells, all.x1 + x, all.y1 + heal->step / width, heal->slice_cells,
		      x ? 1 : max(heal->slice_cells / width, 1U));
	drm_rect_intersect(&cells, &all);
	gram_resend(gdev, &cells);

	count = drm_rect_width(&cells) * drm_rect_height(&cells);
	heal->slice_cells = clamp_t(u64, div64_u64((u64)count * GRAM_SLICE_NS,
						   ktime_get() - start + 1), 1, U16_MAX);
	heal->step += count;
	if (heal->step < width * drm_rect_height(&all))
		return;

	heal->step = 0;
	if (++heal->section == gdev->gram.num_sections)
		gram_heal_enter(heal, GRAM_HEAL_RELIGHT);
}

/* Do the next part of a pass, and say whether the chip needs a fresh start instead. */
bool gram_heal_slice(struct gram_device *gdev)
{
	const ktime_t start = ktime_get();
	struct gram_heal *heal = &gdev->heal;
	struct drm_gram *gram = &gdev->gram;
	const u64 bytes = gdev->bus->bytes;
	bool lost = false;
	ktime_t now;

	switch (heal->phase) {
	case GRAM_HEAL_REST:
		gram_heal_begin(gdev);
		break;
	case GRAM_HEAL_CHECK:
		if (!gram_heal_sample(gdev))
			break;
		lost = gram_heal_judge(gdev);
		gram_heal_enter(heal, GRAM_HEAL_SETTINGS);
		break;
	case GRAM_HEAL_SETTINGS:
		gram_heal_settings(gdev);
		break;
	case GRAM_HEAL_RAM:
		gram_heal_ram(gdev);
		break;
	case GRAM_HEAL_RELIGHT:
		if (gram->relight_ms)
			gdev->chip->funcs->display_on(gram);
		heal->passes++;
		gram_heal_rest(heal, heal->stale || heal->when_still);
		break;
	}
	gram->error = gram->error ?: gdev->bus->funcs->release(gdev->bus);

	now = ktime_get();
	heal->bytes += gdev->bus->bytes - bytes;
	heal->paid += (now - start) * GRAM_REST_RATIO;
	if (heal->phase != GRAM_HEAL_REST)
		heal->due = ktime_add_us(now, gram_heal_gap_us(heal));
	if (heal->phase == GRAM_HEAL_RELIGHT)
		heal->due = max(heal->due, ktime_add_ms(heal->restored, gram->relight_ms));
	return lost;
}

void gram_heal_init(struct gram_device *gdev, work_func_t work)
{
	struct gram_heal *heal = &gdev->heal;
	struct drm_gram *gram = &gdev->gram;

	INIT_DELAYED_WORK(&heal->work, work);
	heal->due = KTIME_MAX;
	heal->slice_cells = 1;
	heal->interval_ms = drm_gram_get_u32(gram, "linux,refresh-interval-ms", 0,
					     GRAM_MAX_INTERVAL_MS, GRAM_INTERVAL_MS);
	heal->when_still = drm_gram_get_bool(gram, "linux,refresh-when-still");
}
