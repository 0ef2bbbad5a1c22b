// SPDX-License-Identifier: GPL-2.0
/* The record of a chip's bus: binary as it is written, text as it is read. */

#include <linux/export.h>
#include <linux/gfp.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "device.h"

#define SIM_TRACE_EVENTS	BIT(20)
#define SIM_PAGE_EVENTS		(PAGE_SIZE / sizeof(struct sim_event))
#define SIM_TRACE_PAGES		(SIM_TRACE_EVENTS / SIM_PAGE_EVENTS)

int sim_trace_init(struct sim_trace *trace)
{
	trace->pages = kvcalloc(SIM_TRACE_PAGES, sizeof(*trace->pages), GFP_KERNEL);
	return trace->pages ? 0 : -ENOMEM;
}

void sim_trace_clear(struct sim_trace *trace)
{
	unsigned int i;

	for (i = 0; i * SIM_PAGE_EVENTS < trace->count; i++)
		free_page((unsigned long)trace->pages[i]);
	trace->count = 0;
	trace->dropped = 0;
}

static struct sim_event *sim_trace_event(const struct sim_trace *trace, unsigned int i)
{
	return &trace->pages[i / SIM_PAGE_EVENTS][i % SIM_PAGE_EVENTS];
}

/* Pages come as they are needed, and not from the slab, where tests inject failures. */
static bool sim_trace_grow(struct sim_trace *trace)
{
	void *page;

	if (trace->count == SIM_TRACE_EVENTS || trace->dropped)
		return false;
	page = (void *)__get_free_page(GFP_ATOMIC | __GFP_NOWARN);
	trace->pages[trace->count / SIM_PAGE_EVENTS] = page;
	return page;
}

void sim_trace_add(struct sim_trace *trace, struct sim_event event)
{
	if (trace->count % SIM_PAGE_EVENTS || sim_trace_grow(trace))
		*sim_trace_event(trace, trace->count++) = event;
	else
		trace->dropped++;
}

static bool sim_event_leaves_line_open(const struct sim_event *event)
{
	return event && (event->kind == SIM_EVENT_SELECT || event->kind == SIM_EVENT_BYTE);
}

static void sim_trace_show_byte(const struct sim_event *event, const struct sim_event *last,
				struct seq_file *m)
{
	bool first = !last || last->kind != SIM_EVENT_BYTE;

	if (!sim_event_leaves_line_open(last))
		seq_printf(m, "%llu serial cs=%x", event->time, event->pins);
	if (first || event->mode != last->mode)
		seq_printf(m, " mode=%u", event->mode);
	/* The period is rounded down, so a byte may start up to 8 ns late. */
	if (first || event->time - last->time - 8ULL * last->ns > 8)
		seq_printf(m, " @%llu", event->time);
	if (first || event->ns != last->ns)
		seq_printf(m, " period=%u", event->ns);
	if (first || event->rs != last->rs)
		seq_printf(m, " rs=%u", event->rs);
	seq_printf(m, " %02x", event->value & 0xff);
	if (event->answered)
		seq_printf(m, "/%02x", event->value >> 8);
}

/* Item 0 is the heading, 1 to count are the events, and the one after is the end. */
void sim_trace_show(const struct sim_device *sim, unsigned int item, struct seq_file *m)
{
	static const char *const pin_names[] = {
		[SIM_RESET] = "reset", [SIM_VCC] = "vcc", [SIM_VCI] = "vci",
		[SIM_BACKLIGHT] = "backlight",
	};
	const struct sim_trace *trace = &sim->trace;
	const struct sim_event *event, *last;

	if (!item) {
		seq_printf(m, "# chip %s %s %u\n", sim->chip.model->name,
			   sim_bus_names[sim->chip.bus], sim->chip.width);
		return;
	}
	if (item > trace->count + 1)
		return;

	last = item > 1 ? sim_trace_event(trace, item - 2) : NULL;
	if (item > trace->count) {
		if (sim_event_leaves_line_open(last))
			seq_putc(m, '\n');
		if (trace->dropped)
			seq_printf(m, "# dropped %llu\n", trace->dropped);
		return;
	}

	event = sim_trace_event(trace, item - 1);
	if (event->kind == SIM_EVENT_BYTE) {
		sim_trace_show_byte(event, last, m);
		return;
	}
	if (sim_event_leaves_line_open(last)) {
		if (event->kind == SIM_EVENT_DESELECT)
			seq_printf(m, " end=%llu", event->time);
		seq_putc(m, '\n');
	}

	switch (event->kind) {
	case SIM_EVENT_WRITE:
	case SIM_EVENT_READ:
		seq_printf(m, "%llu %s cs=%x rs=%u data=%0*x width=%u\n", event->time,
			   event->kind == SIM_EVENT_READ ? "read" : "write", event->pins,
			   event->rs, sim->chip.width / 4, event->value, event->ns);
		break;
	case SIM_EVENT_SELECT:
		seq_printf(m, "%llu serial cs=%x", event->time, event->pins);
		break;
	case SIM_EVENT_PIN:
		seq_printf(m, "# %llu %s %u\n", event->time, pin_names[event->pins], event->value);
		break;
	}
}
EXPORT_SYMBOL_GPL(sim_trace_show);
