// SPDX-License-Identifier: GPL-2.0
/*
 * Scrolling: guess from a few probes how far the picture has moved along the
 * RAM, let the planner say whether following it pays, and move the next image
 * there. The time for each step is at most proportional to the size of the RAM.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/gcd.h>
#include <linux/string.h>

#include "../base/gram_compat.h"
#include "gram_scroll.h"

/* Look for a scroll only if the changes cost this fraction of a whole frame. */
#define GRAM_SCROLL_WORTH	64

#define GRAM_PROBES		12
/* How many of the probes that find no change may try again where one is known */
#define GRAM_RETRIES		4
/* The search ends as soon as one distance is this many votes ahead. */
#define GRAM_CLEAR_LEAD		4
/* How many of the distances with most votes are looked at more closely */
#define GRAM_FINALISTS		4

/* Bytes of a row that are looked at together; they divide its pitch. */
#define GRAM_SAMPLE		8
#define GRAM_PAGE		8

/**
 * struct gram_poll - the search for a distance
 * @votes: for each distance
 * @leader: the first distance to have got most
 * @second: the most that any other has
 * @lines: the RAM line of each probe
 */
struct gram_poll {
	u8 *votes;
	unsigned int leader;
	unsigned int second;
	unsigned int lines[GRAM_PROBES];
};

static void gram_vote(struct gram_poll *poll, unsigned int distance)
{
	const unsigned int most = poll->votes[poll->leader], votes = ++poll->votes[distance];

	if (distance == poll->leader)
		return;
	poll->second = max(poll->second, min(votes, most));
	if (votes > most)
		poll->leader = distance;
}

/* @value, which is less than twice @size, modulo @size */
static unsigned int gram_wrap(unsigned int value, unsigned int size)
{
	return value < size ? value : value - size;
}

/* A digest of the pixels that line @y has in the sample at @column */
static __always_inline u32 gram_sample(const u8 *column, unsigned int pitch, unsigned int y,
				       bool paged)
{
	const u32 *words = (const u32 *)(column + (paged ? y / GRAM_PAGE : y) * pitch);
	const unsigned int bit = paged ? y % GRAM_PAGE : 0;
	const u32 mask = paged ? 0x01010101 : U32_MAX;

	return (words[0] >> bit & mask) + ror32(words[1] >> bit & mask, 5);
}

/*
 * Go down the samples at byte @x from line @start of the glass, to one that differs
 * from the one above it: plain ground would match anywhere. If the shadow has
 * something else there, vote for each distance at which it has these two.
 * Return whether there is such a sample; @line gets its RAM line, or else any.
 */
static __always_inline bool gram_probe(const struct gram_scroll *scroll, struct gram_poll *poll,
				       size_t x, unsigned int start, unsigned int *line, bool paged)
{
	const unsigned int height = scroll->next->height, pitch = scroll->next->pitch;
	const u8 *next = scroll->grid->next + x, *shadow = scroll->grid->shadow + x;
	const unsigned int top = scroll->top, end = gram_wrap(top + scroll->lines, height);
	unsigned int y = gram_wrap(top + start, height), left = scroll->lines, old_y;
	u32 upper, lower = gram_sample(next, pitch, y, paged), old_upper, old_lower;

	*line = y;
	do {
		if (!left--)
			return false;
		old_y = y;
		y = gram_wrap(y + 1, height);
		if (y == end) {
			y = top;
			old_y = top;
			lower = gram_sample(next, pitch, y, paged);
		}
		upper = lower;
		lower = gram_sample(next, pitch, y, paged);
	} while (upper == lower || (upper == gram_sample(shadow, pitch, old_y, paged) &&
				    lower == gram_sample(shadow, pitch, y, paged)));

	old_lower = gram_sample(shadow, pitch, height - 1, paged);
	for (old_y = 0; old_y < height; old_y++) {
		old_upper = old_lower;
		old_lower = gram_sample(shadow, pitch, old_y, paged);
		/* One branch that is seldom taken, not two that go either way */
		if (unlikely(!((old_upper ^ upper) | (old_lower ^ lower))))
			gram_vote(poll, gram_wrap(old_y + height - y, height));
	}
	*line = y;
	return true;
}

/* The sample that is @part of %GRAM_PROBES across @cells */
static size_t gram_column(const struct gram_grid *grid, const struct drm_rect *cells,
			  unsigned int part)
{
	size_t x = cells->x1 + drm_rect_width(cells) * part / GRAM_PROBES;

	return round_down(x * grid->cell_bytes, GRAM_SAMPLE);
}

/* How many samples of the probes' lines stand @distance lines further down in the shadow */
static __always_inline unsigned int gram_score(const struct gram_scroll *scroll,
					       const unsigned int *lines, unsigned int distance,
					       bool paged)
{
	const unsigned int height = scroll->next->height, pitch = scroll->next->pitch;
	const struct gram_grid *grid = scroll->grid;
	const size_t from = gram_column(grid, &scroll->cells, 0);
	const size_t to = scroll->cells.x2 * grid->cell_bytes;
	unsigned int i, score = 0;
	size_t x;

	for (i = 0; i < GRAM_PROBES; i++) {
		const unsigned int y = lines[i], old_y = gram_wrap(y + distance, height);

		for (x = from; x < to; x += GRAM_SAMPLE)
			score += gram_sample(grid->next + x, pitch, y, paged) ==
				 gram_sample(grid->shadow + x, pitch, old_y, paged);
	}
	return score;
}

/* Text repeats itself, so a close vote is settled by whole lines. */
static __always_inline unsigned int gram_run_off(const struct gram_scroll *scroll,
						 const struct gram_poll *poll, bool paged)
{
	const unsigned int most = poll->votes[poll->leader], height = scroll->next->height;
	unsigned int votes, n, best = 0, best_score = 0, places = GRAM_FINALISTS;

	for (votes = most; votes && votes + 1 >= most; votes--) {
		for (n = 1; n < height && places; n++) {
			unsigned int score;

			if (poll->votes[n] != votes)
				continue;
			places--;
			score = gram_score(scroll, poll->lines, n, paged);
			if (score > best_score) {
				best_score = score;
				best = n;
			}
		}
	}
	return best;
}

static __always_inline unsigned int gram_search(const struct gram_scroll *scroll,
						const struct drm_rect *changed, bool paged)
{
	/*
	 * Each probe has a strip of columns and of lines to itself, and any first few
	 * are spread out. The first and last lines are all that a long scroll keeps.
	 */
	static const u8 across[GRAM_PROBES] = { 1, 7, 4, 10, 0, 6, 3, 9, 2, 8, 5, 11 };
	static const u8 down[GRAM_PROBES] = { 0, 5, 11, 8, 7, 2, 4, 10, 9, 1, 6, 3 };
	struct gram_poll poll = { .votes = memset(scroll->scratch, 0, scroll->next->height) };
	unsigned int i, retries = GRAM_RETRIES;

	for (i = 0; i < GRAM_PROBES; i++) {
		unsigned int y = (scroll->lines - 2) * down[i] / (GRAM_PROBES - 1);
		const struct drm_rect *cells = &scroll->cells;

		while (!gram_probe(scroll, &poll, gram_column(scroll->grid, cells, across[i]), y,
				   &poll.lines[i], paged) && cells != changed && retries) {
			cells = changed;
			retries--;
		}
		if (poll.votes[poll.leader] >= poll.second + GRAM_CLEAR_LEAD)
			return poll.leader;
	}

	if (!poll.second || poll.second + 1 < poll.votes[poll.leader])
		return poll.leader;
	return gram_run_off(scroll, &poll, paged);
}

/**
 * gram_find_scroll() - guess how far the picture has moved
 * @scroll: the RAM
 * @changed: cells that hold some of the changes, in case those are hard to hit
 *
 * Return: the n for which much of what has changed on the glass already stands
 * n lines further down the RAM, which wraps; 0 if there is none.
 */
unsigned int gram_find_scroll(const struct gram_scroll *scroll, const struct drm_rect *changed)
{
	if (scroll->lines < 2)
		return 0;
	return scroll->next->unit.height > 1 ? gram_search(scroll, changed, true) :
					       gram_search(scroll, changed, false);
}
EXPORT_SYMBOL_IF_KUNIT(gram_find_scroll);

/**
 * struct gram_shift - the next image on its way down the RAM
 * @rows: the RAM's height in rows of units
 * @whole: whole rows that it moves by
 * @bits: lines of a page that it moves by beyond those
 * @top: the RAM line at which the glass then starts
 * @cost: what the move has to save
 */
struct gram_shift {
	unsigned int rows;
	unsigned int whole;
	unsigned int bits;
	unsigned int top;
	u32 cost;
};

/* The line of the glass that RAM line @y is after the move; past its last if it is not shown */
static unsigned int gram_glass_line(const struct gram_scroll *scroll, const struct gram_shift *move,
				    unsigned int y)
{
	return gram_wrap(y + scroll->next->height - move->top, scroll->next->height);
}

/*
 * Put page @y of the moved image together in @out, from the @page that moves
 * there and the one @above that. Lines off the glass stay as the shadow has them.
 */
static void gram_move_page(const struct gram_scroll *scroll, const struct gram_shift *move,
			   unsigned int y, u8 *out, const u8 *page, const u8 *above)
{
	const unsigned int pitch = scroll->next->pitch, bits = move->bits;
	const u8 *shadow = scroll->grid->shadow + y * pitch;
	unsigned long shown = 0, low;
	unsigned int i;

	for (i = 0; i < GRAM_PAGE; i++)
		shown |= (gram_glass_line(scroll, move, y * GRAM_PAGE + i) < scroll->lines) << i;
	shown = REPEAT_BYTE(shown);
	low = REPEAT_BYTE(BIT(bits) - 1);

	for (i = 0; i < pitch; i += sizeof(long)) {
		unsigned long word = (*(const unsigned long *)(page + i) << bits & ~low) |
				     (*(const unsigned long *)(above + i) >> (8 - bits) & low);

		*(unsigned long *)(out + i) = (word & shown) |
					      (*(const unsigned long *)(shadow + i) & ~shown);
	}
}

/* Plan some more rows of the moved image, without moving it. */
static void gram_plan_moved(const struct gram_scroll *scroll, const struct gram_shift *move,
			    struct gram_plan *plan, u32 limit)
{
	const unsigned int y = plan->rest.y1, height = move->rows;
	const unsigned int from = gram_wrap(y + height - move->whole, height);
	const struct gram_image *next = scroll->next;
	const u8 *wanted = gram_image_at(next, 0, from);
	unsigned int line, rows;

	if (next->unit.height > 1) {
		gram_move_page(scroll, move, y, scroll->scratch, wanted,
			       gram_image_at(next, 0, (from ?: height) - 1));
		gram_plan_rows(plan, scroll->grid, scroll->scratch, 1, limit);
		return;
	}

	/* As far as the next edge of the glass, or of the RAM on either side */
	line = gram_glass_line(scroll, move, y);
	if (line < scroll->lines) {
		rows = min(scroll->lines - line, height - from);
	} else {
		rows = height - line;
		wanted = scroll->grid->shadow + y * next->pitch;
	}
	gram_plan_rows(plan, scroll->grid, wanted, min(rows, height - y), limit);
}

/* Move every row down and round, cycle by cycle, so that each is copied once. */
static void gram_rotate_rows(const struct gram_image *image, const struct gram_shift *move,
			     u8 *kept)
{
	const unsigned int rows = move->rows, back = rows - move->whole, pitch = image->pitch;
	unsigned int first = move->whole ? gcd(rows, back) : 0, from;
	u8 *data = image->data;

	while (first--) {
		u8 *to = data + first * pitch;

		memcpy(kept, to, pitch);
		for (from = gram_wrap(first + back, rows); from != first;
		     from = gram_wrap(from + back, rows)) {
			memcpy(to, data + from * pitch, pitch);
			to = data + from * pitch;
		}
		memcpy(to, kept, pitch);
	}
}

/* Make the next image what gram_plan_moved() has planned for. */
static void gram_move_image(const struct gram_scroll *scroll, const struct gram_shift *move)
{
	const struct gram_image *next = scroll->next;
	u8 *kept = scroll->scratch;
	unsigned int y;

	gram_rotate_rows(next, move, kept);

	if (next->unit.height == 1) {
		unsigned int i;

		for (i = scroll->lines; i < move->rows; i++) {
			y = gram_wrap(move->top + i, move->rows);
			memcpy(gram_image_at(next, 0, y), scroll->grid->shadow + y * next->pitch,
			       next->pitch);
		}
		return;
	}

	memcpy(kept, gram_image_at(next, 0, move->rows - 1), next->pitch);
	for (y = move->rows; y--; ) {
		u8 *page = gram_image_at(next, 0, y);

		gram_move_page(scroll, move, y, page, page, y ? page - next->pitch : kept);
	}
}

/*
 * Make the plans for both places side by side, always the cheaper one, until
 * that is done. The loser, which is often by far the harder, is never finished.
 */
static bool gram_move_pays(const struct gram_scroll *scroll, const struct gram_shift *move,
			   struct gram_plan *still, struct gram_plan *moved)
{
	gram_plan_start(moved, &scroll->cells);
	for (;;) {
		if (still->cost <= moved->cost + move->cost) {
			if (gram_plan_is_done(still))
				return false;
			gram_plan_up_to(still, scroll->grid, moved->cost + move->cost);
		} else {
			if (gram_plan_is_done(moved))
				return true;
			gram_plan_moved(scroll, move, moved, still->cost - move->cost);
		}
	}
}

static struct gram_shift gram_shift_by(const struct gram_scroll *scroll, unsigned int distance)
{
	const struct gram_image *next = scroll->next;

	return (struct gram_shift) {
		.rows = next->height / next->unit.height,
		.whole = distance / next->unit.height,
		.bits = distance % next->unit.height,
		.top = gram_wrap(scroll->top + distance, next->height),
		.cost = scroll->cost,
	};
}

/* Move the next image down the RAM by @distance lines, whatever that costs. */
void gram_force_scroll(const struct gram_scroll *scroll, unsigned int distance)
{
	const struct gram_shift move = gram_shift_by(scroll, distance);

	gram_move_image(scroll, &move);
}

/**
 * gram_plan_scroll() - plan to write what differs, with a scroll if that is cheaper
 * @plan: gets the plan
 * @scroll: the RAM
 *
 * Return: the lines by which the next image has been moved down the RAM, and by
 * which the chip has to scroll; 0 if it stays.
 */
unsigned int gram_plan_scroll(struct gram_plan *plan, const struct gram_scroll *scroll)
{
	const u32 worth = max(gram_area_cost(scroll->grid, &scroll->cells) / GRAM_SCROLL_WORTH,
			      scroll->cost);
	const struct gram_image *next = scroll->next;
	struct gram_plan *moved = scroll->scratch + next->pitch;
	struct gram_shift move;
	unsigned int distance;

	gram_plan_start(plan, &scroll->cells);
	gram_plan_up_to(plan, scroll->grid, worth);
	distance = plan->cost > worth ? gram_find_scroll(scroll, &plan->sweep.box) : 0;
	if (!distance) {
		gram_plan_up_to(plan, scroll->grid, U32_MAX);
		return 0;
	}

	move = gram_shift_by(scroll, distance);
	/* Text that fitted the pages will straddle them, so a chance match is not enough. */
	if (move.bits)
		move.cost = worth;
	if (!gram_move_pays(scroll, &move, plan, moved))
		return 0;

	gram_move_image(scroll, &move);
	*plan = *moved;
	return distance;
}
EXPORT_SYMBOL_IF_KUNIT(gram_plan_scroll);
