/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM drm_gram

#if !defined(__GRAM_TRACE_H__) || defined(TRACE_HEADER_MULTI_READ)
#define __GRAM_TRACE_H__

#include <linux/device.h>
#include <linux/tracepoint.h>

#define GRAM_TRACE_NAME_SIZE	32

TRACE_EVENT(drm_gram_flush,
	    TP_PROTO(const struct device *dev, unsigned int bytes, unsigned int scroll,
		     bool repaint),
	    TP_ARGS(dev, bytes, scroll, repaint),
	    TP_STRUCT__entry(__array(char, name, GRAM_TRACE_NAME_SIZE)
			     __field(unsigned int, bytes)
			     __field(unsigned int, scroll)
			     __field(bool, repaint)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), GRAM_TRACE_NAME_SIZE);
			   __entry->bytes = bytes;
			   __entry->scroll = scroll;
			   __entry->repaint = repaint;),
	    TP_printk("%s bytes=%u scroll=%u repaint=%d", __entry->name, __entry->bytes,
		      __entry->scroll, __entry->repaint)
);

TRACE_EVENT(drm_gram_bus_error,
	    TP_PROTO(const struct device *dev, int error),
	    TP_ARGS(dev, error),
	    TP_STRUCT__entry(__array(char, name, GRAM_TRACE_NAME_SIZE)
			     __field(int, error)),
	    TP_fast_assign(strscpy(__entry->name, dev_name(dev), GRAM_TRACE_NAME_SIZE);
			   __entry->error = error;),
	    TP_printk("%s error=%d", __entry->name, __entry->error)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE gram_trace
#include <trace/define_trace.h>
