// SPDX-License-Identifier: GPL-2.0
/*
 * Each allocation of the probe fails in turn, and a frame makes none of its own.
 *
 * Kernel arguments: kmemleak=on
 */

#include <fcntl.h>
#include <glob.h>

#include "lib/harness.h"
#include "lib/leaks.h"

#define FAILSLAB	"/sys/kernel/debug/failslab"
#define MAX_SITES	1000
/* Larger blocks come from the page allocator. */
#define MAX_SLAB_BYTES	8192
#define NEVER		1000000

/* The callers of the slab allocator, in order, as "function+offset/size [module]" */
struct sites {
	unsigned int count;
	char *list[MAX_SITES];
};

static void trace_start(void)
{
	file_write(TRACING, "events/kmem/filter", "common_pid == %d", getpid());
	file_write(TRACING, "events/kmem/kmalloc/enable", "1");
	file_write(TRACING, "events/kmem/kmem_cache_alloc/enable", "1");
	close(must(open(TRACING "/trace", O_WRONLY | O_TRUNC), "emptying the trace"));
}

static void trace_mark(int marker)
{
	must(write(marker, "mark", 4), "marking the trace");
}

/* kmemleak allocates for each allocation, and radix trees and vmap now and then. */
static bool is_incidental(const char *name)
{
	return strstr(name, "kmemleak") || strstr(name, "__alloc_object") ||
	       strstr(name, "radix_tree_node") || strstr(name, "xas_alloc") ||
	       strstr(name, "vmap_area");
}

/* What this task allocated between two marks */
static void trace_stop(struct sites *sites)
{
	char *rest, *line;

	file_write(TRACING, "events/kmem/enable", "0");
	rest = strstr(file_read(TRACING, "trace", NULL), "tracing_mark_write");
	if (!strsep(&rest, "\n"))
		fail("the trace has lost its start");

	sites->count = 0;
	while ((line = strsep(&rest, "\n")) && !strstr(line, "tracing_mark_write")) {
		char *site = strstr(line, "call_site="), *bytes = strstr(line, "bytes_req=");

		if (!site || is_incidental(site) || atoi(strchr(bytes, '=') + 1) > MAX_SLAB_BYTES)
			continue;
		if (sites->count == MAX_SITES)
			fail("there are over %u allocations", MAX_SITES);
		*strstr(site, " ptr=") = 0;
		sites->list[sites->count++] = strchr(site, '=') + 1;
	}
}

static void prepare_failslab(void)
{
	glob_t caches;

	if (!file_exists(FAILSLAB, "verbose"))
		skip("the kernel has no failslab");
	if (file_read(FAILSLAB, "cache-filter", NULL)[0] == 'Y')
		return;
	if (glob("/sys/kernel/slab/*", 0, NULL, &caches))
		fail("sysfs has no slab caches");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		if (!is_incidental(caches.gl_pathv[i]))
			file_write(caches.gl_pathv[i], "failslab", "1");
	file_write(FAILSLAB, "verbose", "0");
	file_write(FAILSLAB, "ignore-gfp-wait", "N");
	file_write(FAILSLAB, "cache-filter", "Y");
}

struct prober {
	struct binding binding;
	int bind, counter, marker;
};

static void arm(int counter, unsigned int nth)
{
	char number[16];

	must(write(counter, number, sprintf(number, "%u", nth)), "arming fail-nth");
}

/* Returns how many allocations were still to come before the one that fails. */
static unsigned int disarm(int counter)
{
	char number[16];

	number[must(pread(counter, number, sizeof(number) - 1, 0), "reading fail-nth")] = 0;
	must(write(counter, "0", 1), "disarming fail-nth");
	return atoi(number);
}

/* Probe with the @nth allocation failing. Returns how many it was short of that. */
static unsigned int probe_failing(const struct prober *p, unsigned int nth, int *ret)
{
	arm(p->counter, nth);
	*ret = write(p->bind, p->binding.device, strlen(p->binding.device)) < 0 ? -errno : 0;
	return disarm(p->counter);
}

static void rehearse(const struct prober *p, struct sites *sites)
{
	unsigned int count;
	int ret;

	binding_release(&p->binding);
	trace_start();
	trace_mark(p->marker);
	count = NEVER - probe_failing(p, NEVER, &ret);
	trace_mark(p->marker);
	trace_stop(sites);
	binding_release(&p->binding);
	if (ret || count != sites->count)
		fail("the probe returned %d after %u allocations, and the trace has %u", ret, count,
		     sites->count);
}

/*
 * Where Linux 6.12 itself goes wrong, whatever the driver: from the first
 * allocation in @from up to the next in @until, or with "" in that one alone
 */
static const struct kernel_bug {
	const char *from, *until;
} kernel_bugs[] = {
	/* drm_minor_alloc() keeps the error pointer, and put_device() then follows it. */
	{ "drm_sysfs_minor_alloc+", "drm_gem_init+" },
	/* drm_dev_register() fails but leaves "registered" set, so the clean-up warns. */
	{ "drm_sysfs_connector_add+", "kobject_uevent_env+" },
	/* It returns from within its loop over the connectors, and holds one for good. */
	{ "drm_client_modeset_probe+", "" },
	/* If register_framebuffer() fails, the fbdev client never frees its buffer. */
	{ "fb_add_videomode+", "" },
};

static unsigned int find_site(const struct sites *sites, unsigned int i, const char *function)
{
	while (i < sites->count && !strstr(sites->list[i], function))
		i++;
	return i;
}

static bool is_kernel_bug(const struct sites *sites, unsigned int index)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(kernel_bugs); i++) {
		unsigned int first = find_site(sites, 0, kernel_bugs[i].from);

		if (index >= first && index < find_site(sites, first + 1, kernel_bugs[i].until))
			return true;
	}
	return false;
}

/*
 * From the first KMS property on, every board allocates alike. So only one goes
 * on to the end, unless ALL_ALLOCATIONS=1 is in the environment.
 */
static const struct setup {
	const char *board, *dts;
	bool to_the_end;
} setups[] = {
	{ "nju6680-spi4", NULL, true },
	{ "hd66741-i80-4" },
	{ "hd66741-spi", "/include/ \"own-backlight.dtsi\"" },
};

TEST_EACH(setups, allocation_fails)
{
	unsigned int end, tried = 0, refused = 0;
	static struct sites sites;
	struct panel panel;
	struct prober p;
	struct fb fb;
	int ret;

	prepare_failslab();
	PANEL_OPEN(&panel, row->board, board_tiny(row->board, row->dts));
	p.binding = binding_of(panel.sysfs);
	p.bind = must(open(text("%s/bind", p.binding.driver), O_WRONLY), "bind");
	p.counter = must(open("/proc/thread-self/fail-nth", O_RDWR), "fail-nth");
	p.marker = must(open(TRACING "/trace_marker", O_WRONLY), "trace_marker");
	rehearse(&p, &sites);
	end = sites.count;
	if (!row->to_the_end && !getenv("ALL_ALLOCATIONS"))
		end = find_site(&sites, 0, "drm_property_create+") + 1;

	for (unsigned int i = 0; i < end; i++) {
		if (is_kernel_bug(&sites, i))
			continue;
		/* For whoever has to read a crash */
		file_write("/dev", "kmsg", "failing allocation %u, in %s\n", i + 1, sites.list[i]);
		EXPECT_EQ(0, probe_failing(&p, i + 1, &ret));
		tried++;
		refused += !!ret;
		if (!ret)
			binding_release(&p.binding);
		ASSERT_TRUE(nothing_is_held() && sim_clean(&panel))
			note("allocation %u, in %s, made the probe return %d", i + 1, sites.list[i],
			     ret);
	}
	note("%u of %u allocations failed, and %u of them ended the probe", tried, sites.count,
	     refused);

	ASSERT_EQ(0, binding_probe(&p.binding));
	panel_attach(&panel, "", 0);
	EXPECT_EQ(0, panel.minor);
	kms_start(&panel, &fb);
	EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
	EXPECT_TRUE(panel_close(&panel));
}

/*
 * udmabuf allocates when it is first read, too late for the commit to fail. This
 * counts the allocations and goes back from the last, as dma_buf_vmap() warns
 * if one of its own, which come earlier, fails.
 */
TEST(unreadable_frame_is_made_up_for)
{
	const struct drm_clip_rect corner = { 0, 0, 1, 1 };
	struct panel panel;
	unsigned int nth = 100000;
	struct fb first;
	int counter, ret;

	MAY_SKIP();
	prepare_failslab();
	PANEL_OPEN(&panel, "nju6680-spi4", board_tiny("nju6680-spi4", NULL));
	counter = must(open("/proc/thread-self/fail-nth", O_RDWR), "fail-nth");
	kms_start(&panel, &first);

	while (nth && !strstr(klog_read(7), "cannot read an imported framebuffer")) {
		struct fb fb = { .canvas = first.canvas, .size = 0x10000 };

		fb_import_udmabuf(&panel, &fb);
		ASSERT_EQ(0, fb_add(&panel, &fb));
		canvas_noise(&fb.canvas, nth);

		arm(counter, nth);
		ret = kms_set_crtc(&panel, &fb, 0, 0);
		nth -= disarm(counter) ?: 1;
		if (!ret) {
			ASSERT_EQ(0, kms_dirty(&panel, &fb, &corner, 1));
			EXPECT_TRUE(glass_shows(&panel, &fb.canvas));
		}
		ASSERT_EQ(0, kms_set_crtc(&panel, &first, 0, 0));
		fb_destroy(&panel, &fb);
	}
	EXPECT_TRUE(klog_has("cannot read an imported framebuffer"));
	EXPECT_TRUE(panel_close(&panel));
}

static void trace_frame(const struct panel *panel, const struct fb *fb, struct sites *sites)
{
	int marker = must(open(TRACING "/trace_marker", O_WRONLY), "trace_marker");

	trace_start();
	trace_mark(marker);
	must(kms_dirty(panel, fb, NULL, 0), "DIRTYFB");
	trace_mark(marker);
	trace_stop(sites);
	close(marker);
}

/* Not by their count: lock debugging makes the odd commit start over. */
static bool allocates_like(const struct panel *panel, const struct fb *fb, const struct sites *idle)
{
	static struct sites sites;

	trace_frame(panel, fb, &sites);
	for (unsigned int i = 0; i < sites.count; i++) {
		if (find_site(idle, 0, sites.list[i]) == idle->count) {
			note("%s allocates", sites.list[i]);
			return false;
		}
	}
	return glass_shows(panel, &fb->canvas);
}

/* The DRM core allocates for any commit; sending pixels must add nothing to that. */
TEST_EACH_IF(wirings, frames_allocate_nothing, wiring_is_sample(row))
{
	static struct sites idle;
	struct panel panel;
	struct fb fb;

	PANEL_OPEN(&panel, row->board, board_glass(row->board, 16, 40, 0, 0));
	kms_start(&panel, &fb);
	file_write(panel.sysfs, "dither", "ordered");
	trace_frame(&panel, &fb, &idle);
	EXPECT_GT(idle.count, 0);
	for (unsigned int i = 0; i < idle.count; i++) {
		EXPECT_TRUE(!strncmp(idle.list[i], "drm_", 4) && !strstr(idle.list[i], "gram"))
			note("%s allocates", idle.list[i]);
	}

	canvas_noise(&fb.canvas, 1);
	EXPECT_TRUE(allocates_like(&panel, &fb, &idle));
	canvas_scroll(&fb.canvas, 8);
	EXPECT_TRUE(allocates_like(&panel, &fb, &idle));
	EXPECT_TRUE(panel_close(&panel));
}

TEST_NO_LEAKS()

TEST_HARNESS_MAIN
