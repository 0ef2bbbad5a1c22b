/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_HEAL_H__
#define __GRAM_HEAL_H__

#include <linux/ktime.h>
#include <linux/workqueue.h>

#include <drm/drm_gram.h>

#define GRAM_MAX_INTERVAL_MS	3600000

struct gram_frame;

/**
 * enum gram_heal_phase - the parts of a pass, in their order
 * @GRAM_HEAL_REST: between two passes
 * @GRAM_HEAL_CHECK: ask the chip whether it still runs
 * @GRAM_HEAL_SETTINGS: send the registers again
 * @GRAM_HEAL_RAM: send the picture again
 * @GRAM_HEAL_RELIGHT: turn the display on, where that is safe
 */
enum gram_heal_phase {
	GRAM_HEAL_REST,
	GRAM_HEAL_CHECK,
	GRAM_HEAL_SETTINGS,
	GRAM_HEAL_RAM,
	GRAM_HEAL_RELIGHT,
};

/**
 * struct gram_slice - what a part of a pass has taken
 * @bytes: on the bus
 * @ns: without the time that it has waited for other users of the bus
 */
struct gram_slice {
	u32 bytes;
	u64 ns;
};

/**
 * struct gram_heal - the background refresh
 * @gram: the display
 * @frame: its picture
 * @interval_ms: from the start of a pass to that of the next; 0 for none
 * @when_still: go on while nobody draws
 * @active: the chip shows a picture
 * @stale: something was sent after the last pass began
 * @work: calls gram_heal_slice() whenever gram_heal_is_due()
 * @due: when the next slice is; KTIME_MAX for never
 * @owed: what @due was before a pause, or 0
 * @began: when the last pass did
 * @paid: until when the bus has to rest for the slices so far
 * @restored: when the last pass had sent the registers
 * @phase: of the pass
 * @step: within @phase; in the RAM, cells of @section
 * @section: of the RAM
 * @slice_cells: how many cells fit in a slice
 * @fastest: of the slices of RAM in this pass and the last, for its bytes
 * @in_pass: the same for this pass alone
 * @health: what the last check found
 * @losses: checks in a row that have found the chip lost
 * @passes: how many have ended
 * @bytes: what they have put on the bus
 */
struct gram_heal {
	struct drm_gram *gram;
	struct gram_frame *frame;
	unsigned int interval_ms;
	bool when_still;
	bool active;
	bool stale;
	struct delayed_work work;
	ktime_t due;
	ktime_t owed;
	ktime_t began;
	ktime_t paid;
	ktime_t restored;

	enum gram_heal_phase phase;
	unsigned int step;
	unsigned int section;
	unsigned int slice_cells;
	struct gram_slice fastest;
	struct gram_slice in_pass;
	enum drm_gram_health health;
	unsigned int losses;

	u64 passes;
	u64 bytes;
};

void gram_heal_init(struct gram_heal *heal, struct drm_gram *gram, struct gram_frame *frame,
		    work_func_t work);
void gram_explain_silence(struct drm_gram *gram);

/* These need the display's locks. */
void gram_heal_configure(struct gram_heal *heal, unsigned int interval_ms, bool when_still);
void gram_heal_touch(struct gram_heal *heal);
void gram_heal_stop(struct gram_heal *heal);
void gram_heal_pause(struct gram_heal *heal);
bool gram_heal_is_due(const struct gram_heal *heal);
long gram_heal_wait_us(struct gram_heal *heal);
bool gram_heal_slice(struct gram_heal *heal);
bool gram_heal_verify(struct gram_heal *heal);
enum drm_gram_health gram_heal_at_once(struct gram_heal *heal);

#endif
