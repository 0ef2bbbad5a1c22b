// SPDX-License-Identifier: GPL-2.0
/*
 * The planner: literal plans, and its promises on seeded random changes.
 */

#include <kunit/test.h>

#include "frame/gram_plan.h"
#include "random.h"

#define MAX_COLUMNS	96
#define MAX_ROWS	24
#define MAX_CELL	8
#define MAX_REGIONS	4

/* A chip that carries out a plan and adds up what that costs */
struct rig {
	struct kunit *test;
	struct gram_grid grid;
	struct drm_rect area;
	int columns;
	struct gram_plan plan;
	u8 next[MAX_COLUMNS * MAX_ROWS * MAX_CELL] __aligned(8);
	u8 shadow[MAX_COLUMNS * MAX_ROWS * MAX_CELL];
	u8 ram[MAX_COLUMNS * MAX_ROWS * MAX_CELL];
	u32 cost;
	unsigned int count;
	struct drm_rect regions[MAX_REGIONS];
};

static int rig_init(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;
	rig->test = test;
	test->priv = rig;
	return 0;
}

/* The RAM is as much wider than @columns as its alignment takes. */
static void rig_reset(struct rig *rig, struct gram_grid grid, int columns, int rows)
{
	rig->area = DRM_RECT_INIT(0, 0, columns, rows);
	while (columns * grid.cell_bytes % 8)
		columns++;
	rig->grid = grid;
	rig->grid.next = rig->next;
	rig->grid.shadow = rig->shadow;
	rig->grid.pitch = columns * grid.cell_bytes;
	rig->columns = columns;
	rig->cost = 0;
	rig->count = 0;
	memset(rig->next, 0, sizeof(rig->next));
	memset(rig->shadow, 0, sizeof(rig->shadow));
	memset(rig->ram, 0, sizeof(rig->ram));
}

static void change(struct rig *rig, int x, int y, int byte)
{
	rig->next[(y * rig->columns + x) * rig->grid.cell_bytes + byte] = 1;
}

static bool changed(const struct rig *rig, int x, int y)
{
	return memchr_inv(rig->next + (y * rig->columns + x) * rig->grid.cell_bytes, 0,
			  rig->grid.cell_bytes);
}

static u32 region_cost(const struct gram_grid *grid, int width, int height)
{
	bool window = grid->addressing == DRM_GRAM_WINDOW && height > 1;
	bool is_long = width * height > grid->short_cells;

	return grid->address_cost + window * grid->window_cost + is_long * grid->long_cost +
	       width * height * grid->cell_cost;
}

static void rig_write(void *context, const struct drm_rect *region)
{
	int y, width = drm_rect_width(region), height = drm_rect_height(region);
	struct rig *rig = context;
	const struct gram_grid *grid = &rig->grid;
	struct drm_rect inside = *region;
	struct kunit *test = rig->test;

	if (grid->addressing == DRM_GRAM_LINEAR) {
		KUNIT_ASSERT_TRUE(test, region->x1 >= 0 && width > 0 && !region->y1 && height == 1);
		KUNIT_ASSERT_LE(test, region->x2, rig->columns * rig->area.y2);
	} else {
		KUNIT_ASSERT_TRUE(test, drm_rect_intersect(&inside, &rig->area));
		KUNIT_ASSERT_TRUE(test, drm_rect_equals(&inside, region));
	}
	if (grid->addressing != DRM_GRAM_WINDOW)
		KUNIT_ASSERT_TRUE(test, height == 1 ||
				  (width == 1 && grid->addressing == DRM_GRAM_ROW_OR_COLUMN));

	for (y = region->y1; y < region->y2; y++) {
		size_t at = y * grid->pitch + region->x1 * grid->cell_bytes;

		memcpy(rig->ram + at, rig->next + at, width * grid->cell_bytes);
	}
	rig->cost += region_cost(grid, width, height);
	if (rig->count < MAX_REGIONS)
		rig->regions[rig->count] = *region;
	rig->count++;
}

/* Carrying the plan out gives the new image, at the cost that it promised. */
static void rig_run(struct rig *rig, int seed)
{
	struct gram_plan *plan = &rig->plan;
	u32 limit;

	/* A plan that is made in stages only gets dearer. */
	gram_plan_start(plan, &rig->area);
	for (limit = seed % 3 ? U32_MAX : 0; !gram_plan_is_done(plan); limit = plan->cost) {
		u32 before = plan->cost;

		gram_plan_up_to(plan, &rig->grid, limit);
		KUNIT_ASSERT_GE(rig->test, plan->cost, before);
		KUNIT_ASSERT_TRUE(rig->test, plan->cost > limit || gram_plan_is_done(plan));
	}

	gram_plan_run(plan, &rig->grid, rig_write, rig);
	gram_plan_copy(plan, &rig->grid, rig->shadow);
	KUNIT_ASSERT_EQ_MSG(rig->test, memcmp(rig->shadow, rig->next, sizeof(rig->next)), 0,
			    "seed %d", seed);
	KUNIT_ASSERT_EQ_MSG(rig->test, memcmp(rig->ram, rig->next, sizeof(rig->ram)), 0,
			    "seed %d", seed);
	KUNIT_ASSERT_EQ_MSG(rig->test, rig->cost, plan->cost, "seed %d", seed);
}

static const struct literal {
	const char *name;
	enum drm_gram_addressing addressing;
	const char *rows[4];
	unsigned int count;
	struct drm_rect regions[MAX_REGIONS];
} literals[] = {
	{ "no change", DRM_GRAM_WINDOW, { "................" }, 0 },
	{ "a short gap is sent", DRM_GRAM_ROW, { ".#...#.........." }, 1, { { 1, 0, 6, 1 } } },
	{ "a gap dearer than an address is skipped", DRM_GRAM_ROW, { ".#.....#........" }, 2,
	  { { 1, 0, 2, 1 }, { 7, 0, 8, 1 } } },
	{ "pages go in order", DRM_GRAM_ROW,
	  { "#..............#",
	    "#..............." }, 3, { { 0, 0, 1, 1 }, { 15, 0, 16, 1 }, { 0, 1, 1, 2 } } },
	{ "a linear run crosses rows", DRM_GRAM_LINEAR,
	  { "..............#.",
	    ".#.............." }, 1, { { 14, 0, 18, 1 } } },
	{ "two corners", DRM_GRAM_WINDOW,
	  { "#...............",
	    "................",
	    "...............#" }, 2, { { 0, 0, 1, 1 }, { 15, 2, 16, 3 } } },
	{ "windows side by side, before single rows", DRM_GRAM_WINDOW,
	  { "........#.......",
	    "##............##",
	    "##............##",
	    "##.............." }, 3, { { 0, 1, 2, 4 }, { 14, 1, 16, 3 }, { 8, 0, 9, 1 } } },
	{ "a ring is one window", DRM_GRAM_WINDOW,
	  { "..###...........",
	    ".#...#..........",
	    "..###..........." }, 1, { { 1, 0, 6, 3 } } },
	{ "tall goes by columns", DRM_GRAM_ROW_OR_COLUMN,
	  { "..##............",
	    "..##............",
	    "..##............" }, 2, { { 2, 0, 3, 3 }, { 3, 0, 4, 3 } } },
	{ "wide goes by rows", DRM_GRAM_ROW_OR_COLUMN,
	  { "..###...........",
	    "..###..........." }, 2, { { 2, 0, 5, 1 }, { 2, 1, 5, 2 } } },
};

KUNIT_ARRAY_PARAM_DESC(literal, literals, name);

static void test_literal_plans(struct kunit *test)
{
	const struct literal *row = test->param_value;
	struct rig *rig = test->priv;
	int x, y;

	rig_reset(rig, (struct gram_grid) {
		.addressing = row->addressing,
		.cell_bytes = 2, .cell_cost = 1, .address_cost = 4, .window_cost = 2,
	}, 16, ARRAY_SIZE(row->rows));
	for (y = 0; y < ARRAY_SIZE(row->rows) && row->rows[y]; y++)
		for (x = 0; x < 16; x++)
			if (row->rows[y][x] == '#')
				change(rig, x, y, 1);

	rig_run(rig, 0);
	KUNIT_ASSERT_EQ(test, rig->count, row->count);
	KUNIT_EXPECT_MEMEQ(test, rig->regions, row->regions, row->count * sizeof(*row->regions));
}

static const struct kind {
	const char *name;
	enum drm_gram_addressing addressing;
} kinds[] = {
	{ "row", DRM_GRAM_ROW },
	{ "linear", DRM_GRAM_LINEAR },
	{ "window", DRM_GRAM_WINDOW },
	{ "row or column", DRM_GRAM_ROW_OR_COLUMN },
};

KUNIT_ARRAY_PARAM_DESC(kind, kinds, name);

static void random_grid(struct rig *rig, struct rnd_state *rnd,
			enum drm_gram_addressing addressing, int columns, int rows)
{
	rig_reset(rig, (struct gram_grid) {
		.addressing = addressing,
		.cell_bytes = between(rnd, 1, MAX_CELL),
		.cell_cost = between(rnd, 1, 16),
		.address_cost = between(rnd, 1, 1 << between(rnd, 1, 11)),
		.window_cost = between(rnd, 0, 40),
	}, columns, rows);
}

/* Noise of any density, checkerboards or blocks, within the area */
static void random_changes(struct rig *rig, struct rnd_state *rnd)
{
	int x, y, style = between(rnd, 0, 2), period = between(rnd, 1, 12);
	u32 blocks = prandom_u32_state(rnd) & prandom_u32_state(rnd);

	for (y = rig->area.y1; y < rig->area.y2; y++)
		for (x = rig->area.x1; x < rig->area.x2; x++)
			if (style == 0 ? !between(rnd, 0, period * period / 2) :
			    style == 1 ? (x + y) % (period + 1) == 0 :
					 blocks >> (x / period + 7 * (y / period)) % 32 & 1)
				change(rig, x, y, between(rnd, 0, rig->grid.cell_bytes - 1));
}

static void test_beats_simple_plans(struct kunit *test)
{
	const struct kind *kind = test->param_value;
	struct rig *rig = test->priv;
	const struct gram_grid *grid = &rig->grid;
	struct rnd_state rnd;
	int seed, x, y;

	for (seed = 1; seed <= 300; seed++) {
		struct drm_rect box = { INT_MAX, INT_MAX, 0, 0 };
		u32 run_per_row = 0, box_cost;
		int width, height;

		prandom_seed_state(&rnd, seed);
		random_grid(rig, &rnd, kind->addressing, between(&rnd, 4, MAX_COLUMNS),
			    between(&rnd, 3, MAX_ROWS));
		rig->area.x1 = between(&rnd, 0, 2);
		rig->area.y1 = between(&rnd, 0, 2);
		rig->area.x2 -= between(&rnd, 0, 1);
		random_changes(rig, &rnd);
		rig_run(rig, seed);

		for (y = 0; y < rig->area.y2; y++) {
			int first = INT_MAX, end = 0;

			for (x = 0; x < rig->columns; x++) {
				if (changed(rig, x, y)) {
					first = min(first, x);
					end = x + 1;
				}
			}
			if (!end)
				continue;
			run_per_row += region_cost(grid, end - first, 1);
			box = (struct drm_rect) {
				min(box.x1, first), min(box.y1, y), max(box.x2, end), y + 1
			};
		}
		KUNIT_ASSERT_LE_MSG(test, rig->cost, run_per_row, "seed %d", seed);
		if (!run_per_row)
			continue;

		width = drm_rect_width(&box);
		height = drm_rect_height(&box);
		box_cost = height * region_cost(grid, width, 1);
		if (kind->addressing == DRM_GRAM_WINDOW)
			box_cost = region_cost(grid, width, height);
		if (kind->addressing == DRM_GRAM_ROW_OR_COLUMN)
			box_cost = min(box_cost, width * region_cost(grid, 1, height));
		KUNIT_ASSERT_LE_MSG(test, rig->cost, box_cost, "seed %d", seed);
	}
}

/* New rows with a few gaps, or noise, on a host that takes longer to start a long write */
static void test_long_writes(struct kunit *test)
{
	const struct kind *kind = test->param_value;
	struct rig *rig = test->priv;
	struct rnd_state rnd;
	int seed, y;

	for (seed = 1; seed <= 100; seed++) {
		prandom_seed_state(&rnd, seed);
		random_grid(rig, &rnd, kind->addressing, between(&rnd, 4, MAX_COLUMNS), MAX_ROWS);
		rig->grid.short_cells = between(&rnd, 0, 200);
		rig->grid.long_cost = between(&rnd, 0, 300);
		random_changes(rig, &rnd);
		for (y = 0; seed % 2 && y < MAX_ROWS; y++)
			if (between(&rnd, 0, 7))
				memset(rig->next + y * rig->grid.pitch, 1,
				       rig->area.x2 * rig->grid.cell_bytes);
		rig_run(rig, seed);

		gram_plan_all(&rig->plan, &rig->grid, &rig->area);
		KUNIT_ASSERT_LE_MSG(test, rig->cost, rig->plan.cost, "seed %d", seed);
	}
}

/* The cheapest of all sets of cells that hold the changes, each stretch as one run */
static u32 brute_force(const struct rig *rig, unsigned int cells)
{
	u32 set, needed = 0, row_starts = 0, best = U32_MAX;
	unsigned int i, width = rig->area.x2;

	for (i = 0; i < cells; i++) {
		needed |= changed(rig, i % width, i / width) << i;
		if (rig->grid.addressing == DRM_GRAM_ROW && i % width == 0)
			row_starts |= BIT(i);
	}
	for (set = needed; set < BIT(cells); set = (set + 1) | needed)
		best = min(best, hweight32(set) * rig->grid.cell_cost +
			   hweight32(set & (~(set << 1) | row_starts)) * rig->grid.address_cost);
	return best;
}

static void test_pages_are_optimal(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct rnd_state rnd;
	int seed, rows;

	for (seed = 1; seed <= 400; seed++) {
		prandom_seed_state(&rnd, seed);
		/* Columns that only pad a linear RAM would count as gaps. */
		rows = between(&rnd, 1, seed % 2 ? 3 : 2);
		random_grid(rig, &rnd, seed % 2 ? DRM_GRAM_ROW : DRM_GRAM_LINEAR, 16 / rows, rows);
		random_changes(rig, &rnd);
		rig_run(rig, seed);
		KUNIT_ASSERT_EQ_MSG(test, rig->cost, brute_force(rig, rig->area.x2 * rows),
				    "seed %d", seed);
	}
}

static void test_all_ignores_the_shadow(struct kunit *test)
{
	const struct kind *kind = test->param_value;
	struct rig *rig = test->priv;
	int x, y;

	rig_reset(rig, (struct gram_grid) {
		.addressing = kind->addressing, .cell_bytes = 1, .cell_cost = 1, .address_cost = 3,
	}, 16, 8);
	rig->area = DRM_RECT_INIT(3, 1, 5, 6);
	memset(rig->ram, 0xff, sizeof(rig->ram));

	gram_plan_all(&rig->plan, &rig->grid, &rig->area);
	gram_plan_run(&rig->plan, &rig->grid, rig_write, rig);
	KUNIT_EXPECT_EQ(test, rig->cost, rig->plan.cost);
	for (y = 1; y < 7; y++)
		for (x = 3; x < 8; x++)
			KUNIT_ASSERT_EQ(test, rig->ram[16 * y + x], 0);
}

static struct kunit_case plan_cases[] = {
	KUNIT_CASE_PARAM(test_literal_plans, literal_gen_params),
	KUNIT_CASE_PARAM(test_beats_simple_plans, kind_gen_params),
	KUNIT_CASE_PARAM(test_long_writes, kind_gen_params),
	KUNIT_CASE(test_pages_are_optimal),
	KUNIT_CASE_PARAM(test_all_ignores_the_shadow, kind_gen_params),
	{ }
};

static struct kunit_suite plan_suite = {
	.name = "drm-gram-plan",
	.init = rig_init,
	.test_cases = plan_cases,
};

kunit_test_suite(plan_suite);
