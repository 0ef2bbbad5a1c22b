// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

/* The exit codes of kselftest.h, which defines variables and so cannot be included twice */
#define EXIT_FAIL	1
#define EXIT_SKIP	4

char *skip_reason;
static int kmsg = -1;
static FILE *klog;
static char *klog_text;

/* A page fault is dear in User-Mode Linux, so freed memory is kept for the next picture. */
static void __attribute__((constructor(101))) keep_freed_memory(void)
{
	mallopt(M_MMAP_THRESHOLD, 8 << 20);
	mallopt(M_TRIM_THRESHOLD, 32 << 20);
}

static char *vtext(const char *fmt, va_list args)
{
	char *s;

	if (vasprintf(&s, fmt, args) < 0)
		abort();
	return s;
}

static void vnote(const char *fmt, va_list args)
{
	char *s = vtext(fmt, args), *rest = s, *line;

	while ((line = strsep(&rest, "\n")))
		if (*line)
			fprintf(stderr, "# %s\n", line);
	free(s);
}

char *text(const char *fmt, ...)
{
	va_list args;
	char *s;

	va_start(args, fmt);
	s = vtext(fmt, args);
	va_end(args);
	return s;
}

void note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vnote(fmt, args);
	va_end(args);
}

void fail(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vnote(fmt, args);
	va_end(args);
	_exit(EXIT_FAIL);
}

void skip(const char *reason)
{
	if (!skip_reason)
		fail("%s", reason);
	snprintf(skip_reason, 256, "%s", reason);
	_exit(EXIT_SKIP);
}

long must(long ret, const char *what)
{
	if (ret < 0)
		fail("%s: %m", what);
	return ret;
}

void *zalloc(size_t size)
{
	void *p = calloc(1, size);

	if (!p)
		fail("out of memory");
	return p;
}

static int file_open(const char *dir, const char *name, int flags)
{
	char path[4096];

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	return open(path, flags | O_CLOEXEC);
}

bool file_exists(const char *dir, const char *name)
{
	int fd = file_open(dir, name, O_PATH);

	return fd >= 0 && !close(fd);
}

char *file_read(const char *dir, const char *name, size_t *size)
{
	int fd = file_open(dir, name, O_RDONLY);
	size_t len = 0, room = 0;
	char *data = NULL;
	ssize_t got;

	if (fd < 0)
		fail("%s/%s: %m", dir, name);
	do {
		if (len == room) {
			room = room * 4 + 4096;
			data = realloc(data, room + 1);
			if (!data)
				fail("out of memory");
		}
		got = must(read(fd, data + len, room - len), name);
		len += got;
	} while (got);
	close(fd);
	data[len] = 0;
	if (size)
		*size = len;
	return data;
}

long long file_number(const char *dir, const char *name)
{
	char *s = file_read(dir, name, NULL), *end;
	long long value = strtoll(s, &end, 10);

	if (end == s || strcmp(end, "\n"))
		fail("%s/%s is not a number and a newline: %s", dir, name, s);
	free(s);
	return value;
}

int file_try_write(const char *dir, const char *name, const void *data, size_t size)
{
	int fd = file_open(dir, name, O_WRONLY), ret;

	if (fd < 0)
		return -errno;
	ret = write(fd, data, size) < 0 ? -errno : 0;
	close(fd);
	return ret;
}

void file_write(const char *dir, const char *name, const char *fmt, ...)
{
	va_list args;
	char *s;
	int ret;

	va_start(args, fmt);
	s = vtext(fmt, args);
	va_end(args);
	ret = file_try_write(dir, name, s, strlen(s));
	if (ret)
		fail("writing \"%s\" to %s/%s: %s", s, dir, name, strerror(-ret));
	free(s);
}

char *key_value(const char *lines, const char *key)
{
	size_t len = strlen(key);

	while (*lines) {
		const char *end = strchrnul(lines, '\n');

		if (!strncmp(lines, key, len) && lines[len] == ' ')
			return strndup(lines + len + 1, end - lines - len - 1);
		lines = *end ? end + 1 : end;
	}
	return NULL;
}

unsigned int count_matches(const char *haystack, const char *needle)
{
	unsigned int count = 0;

	for (; (haystack = strstr(haystack, needle)); haystack += strlen(needle))
		count++;
	return count;
}

unsigned int from_environment(const char *name, unsigned int min, unsigned int def)
{
	const char *given = getenv(name);
	unsigned long long value;
	char *end;

	if (!given || !*given)
		return def;
	value = strtoull(given, &end, 10);
	if (*end || value < min || value > UINT32_MAX)
		fail("%s is \"%s\", not a number from %u to %u", name, given, min, UINT32_MAX);
	return value;
}

uint64_t now_ns(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * NSEC_PER_SEC + t.tv_nsec;
}

void sleep_ms(unsigned int ms)
{
	struct timespec t = { ms / 1000, ms % 1000 * NSEC_PER_MSEC };

	while (nanosleep(&t, &t) && errno == EINTR)
		;
}

void klog_mark(void)
{
	static size_t size;

	if (kmsg >= 0) {
		close(kmsg);
		fclose(klog);
		free(klog_text);
	}
	kmsg = must(open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC), "/dev/kmsg");
	lseek(kmsg, 0, SEEK_END);
	klog = open_memstream(&klog_text, &size);
}

char *klog_read(int level)
{
	char record[8192], *result, *out, *line;
	ssize_t len;

	/* A record is "priority,...;message\n" and perhaps more lines, which are dropped. */
	while ((len = read(kmsg, record, sizeof(record) - 1)) > 0) {
		record[len] = 0;
		*strchrnul(record, '\n') = 0;
		/* Each label of an overlay draws this; it would bury what matters. */
		if (!strstr(record, "property: /__symbols__/"))
			fprintf(klog, "%d%s\n", atoi(record) & 7, strchr(record, ';') + 1);
	}
	if (errno != EAGAIN)
		fail("reading the kernel log: %m");
	fflush(klog);

	result = zalloc(strlen(klog_text) + 1);
	out = result;
	for (line = klog_text; *line; line += len + 1) {
		len = strchr(line, '\n') - line;
		if (*line - '0' <= level)
			out = mempcpy(out, line + 1, len);
	}
	return result;
}

bool klog_has(const char *needle)
{
	char *log = klog_read(7);
	bool found = strstr(log, needle);

	if (!found)
		note("the kernel log lacks \"%s\"; it has:\n%s", needle, log);
	free(log);
	return found;
}

/* A Weyl sequence through MurmurHash3's finalizer */
uint32_t random_next(uint32_t *seed)
{
	uint32_t x;

	*seed += 0x9e3779b9;
	x = (*seed ^ *seed >> 16) * 0x85ebca6b;
	x = (x ^ x >> 13) * 0xc2b2ae35;
	return x ^ x >> 16;
}

unsigned int random_in(uint32_t *seed, unsigned int min, unsigned int max)
{
	return min + random_next(seed) % (max - min + 1);
}
