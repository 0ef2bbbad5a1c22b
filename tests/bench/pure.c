// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's own copy of the helper's pure functions, which drm_gram.ko
 * exports only to kernels with KUnit.
 */

#include "base/gram_compat.h"

#undef EXPORT_SYMBOL_IF_KUNIT
#define EXPORT_SYMBOL_IF_KUNIT(...)

#include "frame/gram_convert.c"
#include "frame/gram_pack.c"
#include "frame/gram_plan.c"
#include "frame/gram_scroll.c"
