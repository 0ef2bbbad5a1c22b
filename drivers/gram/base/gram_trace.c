// SPDX-License-Identifier: GPL-2.0

/* Sparse cannot follow the tracepoint macros. */
#ifndef __CHECKER__
#define CREATE_TRACE_POINTS
#include "gram_trace.h"
#endif
