// SPDX-License-Identifier: GPL-2.0
/*
 * With CONFIG_VT, User-Mode Linux has no console. This lends the guest the
 * host's descriptors 3 to 5 as /dev/host0 to /dev/host2, and sends the kernel
 * log to descriptor 2. Unlike a tty they pass bytes and end-of-file unchanged.
 */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/workqueue.h>
#include <os.h>

#define HOST_LOG_FD	2
#define HOST_FIRST_FD	3
#define HOST_NR_POLL	7
#define HOST_WAIT_MS	10

static struct miscdevice host_devices[3];
static DECLARE_WAIT_QUEUE_HEAD(host_pollers);

static int host_fd(struct file *file)
{
	return HOST_FIRST_FD + ((struct miscdevice *)file->private_data - host_devices);
}

/* The kernel exports no way to call the host's poll(). */
static bool host_ready(int fd, short events, long timeout_ms)
{
	struct pollfd pollfd = { .fd = fd, .events = events };
	long ret;

	asm volatile("syscall" : "=a" (ret)
		     : "0" (HOST_NR_POLL), "D" (&pollfd), "S" (1L), "d" (timeout_ms)
		     : "rcx", "r11", "memory");
	return ret > 0;
}

/* Waiting on the host stops the whole guest, so the two take turns. */
static int host_wait(struct file *file, short events)
{
	bool block = !(file->f_flags & O_NONBLOCK);

	while (!host_ready(host_fd(file), events, block ? HOST_WAIT_MS : 0)) {
		if (!block)
			return -EAGAIN;
		if (msleep_interruptible(HOST_WAIT_MS))
			return -ERESTARTSYS;
	}
	return 0;
}

static ssize_t host_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	void *page __free(kfree) = kmalloc(PAGE_SIZE, GFP_KERNEL | __GFP_NOFAIL);
	int ret;

	ret = host_wait(file, POLLIN) ?: os_read_file(host_fd(file), page, min(len, PAGE_SIZE));
	return ret > 0 && copy_to_user(buf, page, ret) ? -EFAULT : ret;
}

static ssize_t host_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	void *page __free(kfree) = kmalloc(PAGE_SIZE, GFP_KERNEL | __GFP_NOFAIL);
	size_t done = 0;
	int ret = 0;

	while (done < len && ret >= 0) {
		size_t size = min(len - done, PAGE_SIZE);

		if (copy_from_user(page, buf + done, size))
			return done ?: -EFAULT;
		/* A slow reader must not cost virtual time. */
		host_ready(host_fd(file), POLLOUT, -1);
		ret = os_write_file(host_fd(file), page, size);
		if (ret == -EAGAIN || ret == -EINTR)
			ret = 0;
		done += max(ret, 0);
	}
	if (ret == -EPIPE)
		send_sig(SIGPIPE, current, 0);
	return done ?: ret;
}

static void host_repoll(struct work_struct *work)
{
	host_ready(HOST_FIRST_FD, POLLIN, HOST_WAIT_MS);
	wake_up_interruptible(&host_pollers);
}

static DECLARE_DELAYED_WORK(host_repoll_work, host_repoll);

static __poll_t host_poll(struct file *file, poll_table *table)
{
	if (host_fd(file) != HOST_FIRST_FD)
		return EPOLLOUT | EPOLLWRNORM;

	poll_wait(file, &host_pollers, table);
	if (host_ready(HOST_FIRST_FD, POLLIN, 0))
		return EPOLLIN | EPOLLRDNORM;
	schedule_delayed_work(&host_repoll_work, msecs_to_jiffies(10 * HOST_WAIT_MS));
	return 0;
}

static const struct file_operations host_fops = {
	.owner = THIS_MODULE,
	.open = stream_open,
	.read = host_read,
	.write = host_write,
	.poll = host_poll,
};

static void host_console_write(struct console *console, const char *text, unsigned int len)
{
	os_write_file(HOST_LOG_FD, text, len);
}

static struct console host_console = {
	.name = "host",
	.write = host_console_write,
	.flags = CON_PRINTBUFFER | CON_ENABLED,
	.index = -1,
};

/* There is no way out: the guest would lose its voice. */
static int __init host_init(void)
{
	static const char *const names[] = { "host0", "host1", "host2" };
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(host_devices); i++) {
		host_devices[i] = (struct miscdevice){
			.minor = MISC_DYNAMIC_MINOR, .name = names[i], .fops = &host_fops,
			.mode = 0666,
		};
		ret = misc_register(&host_devices[i]);
		if (ret) {
			while (i--)
				misc_deregister(&host_devices[i]);
			return ret;
		}
	}
	register_console(&host_console);
	return 0;
}
module_init(host_init);

MODULE_DESCRIPTION("The host's standard streams in User-Mode Linux");
MODULE_LICENSE("GPL");
