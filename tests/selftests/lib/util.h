/* SPDX-License-Identifier: GPL-2.0 */
/* Ending a test, small files, time, the kernel log and seeded numbers */
#ifndef SELFTEST_UTIL_H
#define SELFTEST_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef __printf
#define __printf(a, b) __attribute__((__format__(printf, a, b)))
#endif
#define __noreturn __attribute__((__noreturn__))

#define NSEC_PER_MSEC	1000000ULL
#define NSEC_PER_SEC	1000000000ULL

/* Where skip() leaves its reason for the harness; 256 bytes or more */
extern char *skip_reason;

/* Print a KTAP comment. fail() and skip() also end the test, without its teardown. */
__printf(1, 2) void note(const char *fmt, ...);
__printf(1, 2) __noreturn void fail(const char *fmt, ...);
__noreturn void skip(const char *reason);

/* Fail with errno's text if @ret is negative; else return it. */
long must(long ret, const char *what);
void *zalloc(size_t size);

/* A new string. A test is a short-lived process, so it need not be freed. */
__printf(1, 2) char *text(const char *fmt, ...);

bool file_exists(const char *dir, const char *name);
/* The whole file and a NUL, to be freed. @size may be NULL. */
char *file_read(const char *dir, const char *name, size_t *size);
long long file_number(const char *dir, const char *name);
/* One write(). Returns 0 or -errno. */
int file_try_write(const char *dir, const char *name, const void *data, size_t size);
__printf(3, 4) void file_write(const char *dir, const char *name, const char *fmt, ...);

/* The value in the line "@key value" of @lines, as a new string; NULL if there is none. */
char *key_value(const char *lines, const char *key);
unsigned int count_matches(const char *haystack, const char *needle);

/* The number in the variable @name, which is @min or more; @def if it is unset or empty */
unsigned int from_environment(const char *name, unsigned int min, unsigned int def);

uint64_t now_ns(void);
void sleep_ms(unsigned int ms);

/* Forget the kernel log so far. board_apply() does this. */
void klog_mark(void);
/* The messages since the mark, one a line, up to @level (3 errors, 4 warnings, 7 all) */
char *klog_read(int level);
/* Whether a message since the mark contains @needle; prints them all if not. */
bool klog_has(const char *needle);

/* Any seed will do. */
uint32_t random_next(uint32_t *seed);
/* From @min to @max, both included */
unsigned int random_in(uint32_t *seed, unsigned int min, unsigned int max);

#endif
