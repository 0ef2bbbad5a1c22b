/* SPDX-License-Identifier: GPL-2.0 */
#ifndef __GRAM_SPELLING_H__
#define __GRAM_SPELLING_H__

#include <linux/limits.h>

#define GRAM_UNLIKE	UINT_MAX

unsigned int gram_name_distance(const char *written, const char *right);

#endif
