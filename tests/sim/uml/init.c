// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's first process. scripts/sim leaves these beside it:
 *
 *   stdio.ko     the module behind /dev/host*
 *   modules      paths, each ended by a zero byte
 *   board.dtbo   unless the board is "none"
 *   command      the directory and the arguments, likewise
 *   environment  likewise
 *   private      directories that get an empty file system, likewise
 *   shared       directories of the host that those must not hide, parents first
 *   reboot       if the run is to end with one
 *
 * It answers with the command's exit status in "status".
 */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIMULATOR_FAILED	125
#define SHUTDOWN_SECONDS	120

static void finish(int status)
{
	FILE *file = fopen("status", "w");

	if (file) {
		fprintf(file, "%d\n", status);
		fclose(file);
	}
	sync();
	if (!fork())
		reboot(access("reboot", F_OK) ? RB_POWER_OFF : RB_AUTOBOOT);

	/* A deadlocked driver blocks that for ever; the death of init then makes a panic. */
	for (unsigned int left = SHUTDOWN_SECONDS; left;)
		left = sleep(left);
	fprintf(stderr, "sim: the shutdown has not ended after %u s\n", SHUTDOWN_SECONDS);
	exit(status);
}

static void check(int ok, const char *action, const char *object)
{
	if (ok)
		return;
	fprintf(stderr, "sim: cannot %s %s: %s\n", action, object, strerror(errno));
	/* Until there is a console, only a panic, as at init's death, prints the kernel's log. */
	if (getpid() == 1 && !access("/dev/host0", F_OK))
		reboot(RB_POWER_OFF);
	exit(SIMULATOR_FAILED);
}

static char *read_file(const char *path, size_t *size)
{
	int fd = open(path, O_RDONLY);
	struct stat st;
	char *data;

	check(fd >= 0 && !fstat(fd, &st), "open", path);
	*size = st.st_size;
	data = malloc(*size + 1);
	check(data && read(fd, data, *size) == st.st_size, "read", path);
	close(fd);
	return data;
}

static char **read_list(const char *path)
{
	size_t size, count = 0;
	char *data = read_file(path, &size), *item;
	char **list = calloc(size + 1, sizeof(*list));

	check(!!list, "hold", path);
	for (item = data; item < data + size; item += strlen(item) + 1)
		list[count++] = item;
	return list;
}

static void write_file(const char *path, const void *data, size_t size, const char *what)
{
	int fd = open(path, O_WRONLY);

	check(fd >= 0 && write(fd, data, size) == (ssize_t)size, "apply", what);
	close(fd);
}

static void load_module(const char *path)
{
	int fd = open(path, O_RDONLY);

	check(fd >= 0 && (!syscall(SYS_finit_module, fd, "", 0) || errno == EEXIST), "load", path);
	close(fd);
}

static void mount_new(const char *type, const char *path)
{
	mkdir(path, 0755);
	check(!mount(type, path, type, 0, NULL), "mount", path);
}

static void make_directories(char *path)
{
	for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0755);
	}
	mkdir(path, 0755);
}

/* The project, its cache and the caller may be anywhere, also below /dev or /run. */
static void mount_private(void)
{
	char **path, *source;

	/* A bind mount leaves out what is mounted below it. */
	mkdir("host", 0755);
	check(!mount("/", "host", NULL, MS_BIND, NULL), "mount", "the host's files");
	for (path = read_list("private"); *path; path++)
		mount_new("tmpfs", *path);
	for (path = read_list("shared"); *path; path++) {
		check(asprintf(&source, "host%s", *path) > 0, "hold", *path);
		if (!access(*path, F_OK) || access(source, F_OK))
			continue;
		make_directories(*path);
		check(!mount(source, *path, NULL, MS_BIND, NULL), "mount", *path);
	}
}

static void open_streams(void)
{
	static const char *const links[] = { "/dev/stdin", "/dev/stdout", "/dev/stderr" };
	char path[32];
	int i, fd;

	load_module("stdio.ko");
	for (i = 0; i < 3; i++) {
		snprintf(path, sizeof(path), "/dev/host%d", i);
		fd = open(path, i ? O_WRONLY : O_RDONLY);
		check(fd >= 0 && dup2(fd, i) == i, "open", path);
		if (fd != i)
			close(fd);
		snprintf(path, sizeof(path), "/proc/self/fd/%d", i);
		check(!symlink(path, links[i]), "create", links[i]);
	}
	check(!symlink("/proc/self/fd", "/dev/fd"), "create", "/dev/fd");
}

static int run_command(void)
{
	char **command = read_list("command"), **environment = read_list("environment");
	pid_t child = fork(), pid;
	int status;

	check(child >= 0, "start", command[1]);
	if (!child) {
		setsid();
		check(!chdir(command[0]), "enter", command[0]);
		environ = environment;
		execvp(command[1], command + 1);
		status = errno == ENOENT ? 127 : 126;
		fprintf(stderr, "sim: %s: %s\n", command[1], strerror(errno));
		_exit(status);
	}

	do {
		pid = wait(&status);
	} while (pid != child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int main(int argc, char **argv)
{
	char **module;
	size_t size;

	check(argc && !chdir(dirname(argv[0])), "enter", "the run's directory");
	if (!access("status", F_OK))	/* this is the boot after the reboot */
		reboot(RB_POWER_OFF);

	open_streams();
	mount_new("proc", "/proc");
	mount_new("sysfs", "/sys");
	mount_new("debugfs", "/sys/kernel/debug");
	mount_new("tracefs", "/sys/kernel/tracing");
	mount_new("devpts", "/dev/pts");
	mount_private();
	/* The host's modules are not this kernel's. */
	write_file("/proc/sys/kernel/modprobe", "\n", 1, "an empty modprobe path");

	for (module = read_list("modules"); *module; module++)
		load_module(*module);
	if (!access("board.dtbo", F_OK)) {
		const char *board = read_file("board.dtbo", &size);

		write_file("/sys/kernel/debug/gram-sim/apply", board, size, "the board");
	}

	finish(run_command());
}
