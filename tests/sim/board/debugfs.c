// SPDX-License-Identifier: GPL-2.0
/* What a test sees of a chip, and its switches: see Documentation/simulator.rst. */

#define pr_fmt(fmt) "gram-sim: " fmt

#include <linux/backlight.h>
#include <linux/debugfs.h>
#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "board.h"

#define SIM_PPM_HEADER_SIZE	32
#define SIM_REPORT_SIZE		(SIM_LOG_SIZE + 8192)

struct dentry *sim_debugfs;

/* The state and then the violations of the chip that went last, and where the two meet */
static DEFINE_MUTEX(sim_report_lock);
static char sim_report[SIM_REPORT_SIZE];
static size_t sim_report_split;
static u32 sim_report_index;

static struct sim_device *sim_panel_lock(struct sim_panel *panel)
	__acquires(&sim_lock)
{
	spin_lock_irq(&sim_lock);
	panel->sim.chip.now = sim_now();
	return &panel->sim;
}

static void sim_panel_unlock(void)
	__releases(&sim_lock)
{
	spin_unlock_irq(&sim_lock);
}

static struct sim_panel *sim_file_panel(struct file *file)
{
	return file_inode(file)->i_private;
}

int sim_read_command(char *command, const char __user *buf, size_t len)
{
	if (len >= SIM_COMMAND_SIZE)
		return -EINVAL;
	command[len] = '\0';
	return copy_from_user(command, buf, len) ? -EFAULT : 0;
}

/* A file's private copy, so that a picture read in pieces is still one picture */
struct sim_picture {
	size_t len;
	u8 ppm[];
};

static int sim_picture_open(struct inode *inode, struct file *file)
{
	size_t size = SIM_PPM_HEADER_SIZE + sim_glass_size(&sim_file_panel(file)->sim.glass);
	struct sim_picture *picture = kvmalloc(struct_size(picture, ppm, size), GFP_KERNEL);

	if (!picture)
		return -ENOMEM;
	picture->len = 0;
	file->private_data = picture;
	return 0;
}

static int sim_picture_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);
	return 0;
}

static ssize_t sim_picture_read(struct file *file, char __user *buf, size_t len, loff_t *pos,
				bool lit)
{
	struct sim_picture *picture = file->private_data;

	if (!*pos || !picture->len) {
		struct sim_device *sim = sim_panel_lock(sim_file_panel(file));
		size_t size = sim_glass_size(&sim->glass), header;

		header = scnprintf(picture->ppm, SIM_PPM_HEADER_SIZE, "P6\n%u %u\n255\n",
				   sim->glass.segments.count, sim->glass.commons.count);
		if (lit)
			memcpy(picture->ppm + header, sim->lit, size);
		else
			sim_glass_render(sim, picture->ppm + header);
		picture->len = header + size;
		sim_panel_unlock();
	}
	return simple_read_from_buffer(buf, len, pos, picture->ppm, picture->len);
}

static ssize_t sim_glass_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return sim_picture_read(file, buf, len, pos, false);
}

static ssize_t sim_lit_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	return sim_picture_read(file, buf, len, pos, true);
}

static const struct file_operations sim_glass_fops = {
	.owner = THIS_MODULE,
	.open = sim_picture_open,
	.read = sim_glass_read,
	.llseek = default_llseek,
	.release = sim_picture_release,
};

static const struct file_operations sim_lit_fops = {
	.owner = THIS_MODULE,
	.open = sim_picture_open,
	.read = sim_lit_read,
	.llseek = default_llseek,
	.release = sim_picture_release,
};

static int sim_violations_show(struct seq_file *m, void *unused)
{
	struct sim_device *sim = sim_panel_lock(m->private);

	if (sim->chip.model->elapse)
		sim->chip.model->elapse(&sim->chip);
	sim_change_end(sim);
	seq_puts(m, sim->log.text);
	if (sim->log.dropped)
		seq_printf(m, "and %llu more\n", sim->log.dropped);
	sim_panel_unlock();
	return 0;
}

static int sim_violations_open(struct inode *inode, struct file *file)
{
	return single_open(file, sim_violations_show, inode->i_private);
}

static ssize_t sim_violations_write(struct file *file, const char __user *buf, size_t len,
				    loff_t *pos)
{
	struct sim_device *sim = sim_panel_lock(sim_file_panel(file));

	sim_change_restart(sim);
	sim_log_clear(&sim->log);
	sim_panel_unlock();
	return len;
}

static const struct file_operations sim_violations_fops = {
	.owner = THIS_MODULE,
	.open = sim_violations_open,
	.read = seq_read,
	.write = sim_violations_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static int sim_stats_show(struct seq_file *m, void *unused)
{
	const struct sim_device *sim = sim_panel_lock(m->private);
	const struct sim_stats *stats = &sim->stats;

	seq_printf(m, "bytes %llu\nmessages %llu\ngpio_calls %llu\nbus_ns %llu\n",
		   stats->bits >> 3, stats->messages, stats->gpio_calls, stats->bus_ns);
	seq_printf(m, "operations %llu\nfaults %llu\n", stats->operations, stats->faults);
	seq_printf(m, "cycles %llu\nglitches %llu\nchanges %llu\n", stats->cycles, stats->glitches,
		   sim->chip.changes);
	sim_panel_unlock();
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_stats);

static int sim_state_show(struct seq_file *m, void *unused)
{
	const struct sim_device *sim = sim_panel_lock(m->private);
	const struct sim_chip *chip = &sim->chip;

	sim_glass_show(sim, m);
	seq_printf(m, "look %u\n", chip->look);
	seq_printf(m, "vcc %d\nvci %d\nreset %d\nbacklight %d\n",
		   sim->powered, chip->vci_on, sim->in_reset, sim->backlight);
	seq_printf(m, "power_ups %llu\nresets %llu\nreset_ns %llu\n",
		   sim->power_ups, sim->resets, sim->reset_ns);
	seq_printf(m, "backlight_ons %llu\nbacklight_ns %llu\n", sim->backlight_ons,
		   sim->backlight_ns + (sim->backlight ? chip->now - sim->backlight_at : 0));
	sim_panel_unlock();
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_state);

static void *sim_trace_start(struct seq_file *m, loff_t *pos)
	__acquires(&sim_lock)
{
	return *pos <= sim_panel_lock(m->private)->trace.count + 1 ? pos : NULL;
}

static void *sim_trace_next(struct seq_file *m, void *item, loff_t *pos)
{
	const struct sim_panel *panel = m->private;

	return ++*pos <= panel->sim.trace.count + 1 ? pos : NULL;
}

static void sim_trace_stop(struct seq_file *m, void *item)
	__releases(&sim_lock)
{
	sim_panel_unlock();
}

static int sim_trace_item(struct seq_file *m, void *item)
{
	const struct sim_panel *panel = m->private;

	sim_trace_show(&panel->sim, *(loff_t *)item, m);
	return 0;
}

static const struct seq_operations sim_trace_sops = {
	.start = sim_trace_start,
	.next = sim_trace_next,
	.stop = sim_trace_stop,
	.show = sim_trace_item,
};

static int sim_trace_open(struct inode *inode, struct file *file)
{
	int ret = seq_open(file, &sim_trace_sops);

	if (!ret)
		((struct seq_file *)file->private_data)->private = inode->i_private;
	return ret;
}

static ssize_t sim_trace_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	sim_trace_clear(&sim_panel_lock(sim_file_panel(file))->trace);
	sim_panel_unlock();
	return len;
}

static const struct file_operations sim_trace_fops = {
	.owner = THIS_MODULE,
	.open = sim_trace_open,
	.read = seq_read,
	.write = sim_trace_write,
	.llseek = seq_lseek,
	.release = seq_release,
};

static ssize_t sim_fail_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	static const char *const targets[SIM_TARGETS] = {
		"bus", "spi", "vcc", "vci", "backlight",
	};
	char command[SIM_COMMAND_SIZE], name[16] = "", bytes[16] = "0", excess;
	struct sim_panel *panel = sim_file_panel(file);
	struct sim_fault fault = { .bytes = SIM_FAULT_HALF };
	int fields, target, ret;

	ret = sim_read_command(command, buf, len);
	if (ret)
		return ret;
	fields = sscanf(command, "%15s %u %d %15s %c", name, &fault.skip, &fault.count, bytes,
			&excess);
	target = match_string(targets, SIM_TARGETS, name);
	if (fields < 3 || fields > 4 || target < 0 ||
	    (strcmp(bytes, "half") && kstrtouint(bytes, 0, &fault.bytes))) {
		pr_err("fail takes bus|spi|vcc|vci|backlight SKIP COUNT [BYTES|half]\n");
		return -EINVAL;
	}

	sim_panel_lock(panel);
	panel->faults[target] = fault;
	sim_panel_unlock();
	return len;
}

static const struct file_operations sim_fail_fops = {
	.owner = THIS_MODULE,
	.write = sim_fail_write,
};

static ssize_t sim_command_write(struct file *file, const char __user *buf, size_t len,
				 int (*obey)(struct sim_device *sim, const char *command))
{
	char command[SIM_COMMAND_SIZE];
	int ret;

	ret = sim_read_command(command, buf, len);
	if (ret)
		return ret;
	ret = obey(sim_panel_lock(sim_file_panel(file)), command);
	sim_panel_unlock();
	return ret ?: (ssize_t)len;
}

static ssize_t sim_glitch_file_write(struct file *file, const char __user *buf, size_t len,
				     loff_t *pos)
{
	return sim_command_write(file, buf, len, sim_glitch_arm);
}

static const struct file_operations sim_glitch_fops = {
	.owner = THIS_MODULE,
	.write = sim_glitch_file_write,
};

static ssize_t sim_control_write(struct file *file, const char __user *buf, size_t len,
				 loff_t *pos)
{
	return sim_command_write(file, buf, len, sim_glitch_now);
}

static const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.write = sim_control_write,
};

/* To @m, or to the kernel log if that is NULL */
static void sim_report_print(struct seq_file *m)
{
	const char *line, *end;

	for (line = sim_report; (end = strchr(line, '\n')); line = end + 1) {
		const char *kind = line < sim_report + sim_report_split ? "state" : "violation";
		int len = end - line;

		if (m)
			seq_printf(m, "%u %s %.*s\n", sim_report_index, kind, len, line);
		else
			pr_notice("final: %u %s %.*s\n", sim_report_index, kind, len, line);
	}
}

void sim_panel_keep_report(struct sim_panel *panel, bool to_log)
{
	struct seq_file m = { .buf = sim_report, .size = SIM_REPORT_SIZE - 1, .private = panel };

	mutex_lock(&sim_report_lock);
	sim_report_index = panel->index;
	sim_state_show(&m, NULL);
	sim_report_split = m.count;
	sim_violations_show(&m, NULL);
	sim_report[m.count] = '\0';
	if (to_log)
		sim_report_print(NULL);
	mutex_unlock(&sim_report_lock);
}

static int sim_removed_show(struct seq_file *m, void *unused)
{
	mutex_lock(&sim_report_lock);
	sim_report_print(m);
	mutex_unlock(&sim_report_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_removed);

static void sim_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int devm_sim_debugfs_add(struct device *dev, struct sim_panel *panel)
{
	struct dentry *dir;
	char name[12];

	snprintf(name, sizeof(name), "%u", panel->index);
	dir = debugfs_create_dir(name, sim_debugfs);
	debugfs_create_file("glass", 0444, dir, panel, &sim_glass_fops);
	debugfs_create_file("lit", 0444, dir, panel, &sim_lit_fops);
	debugfs_create_file("violations", 0644, dir, panel, &sim_violations_fops);
	debugfs_create_file("stats", 0444, dir, panel, &sim_stats_fops);
	debugfs_create_file("state", 0444, dir, panel, &sim_state_fops);
	debugfs_create_file("trace", 0644, dir, panel, &sim_trace_fops);
	debugfs_create_file("fail", 0200, dir, panel, &sim_fail_fops);
	debugfs_create_file("glitch", 0200, dir, panel, &sim_glitch_fops);
	debugfs_create_file("control", 0200, dir, panel, &sim_control_fops);
	debugfs_create_bool("noisy_read", 0644, dir, &panel->sim.noisy_read);
	debugfs_create_bool("stuck_busy", 0644, dir, &panel->sim.chip.stuck_busy);
	debugfs_create_bool("wrong_id", 0644, dir, &panel->sim.chip.wrong_id);

	return devm_add_action_or_reset(dev, sim_debugfs_remove, dir);
}

#ifdef GRAM_HAS_NOTIFY_BLANK
/* What fbdev does as it blanks a framebuffer, if FB_BACKLIGHT is set. Debian leaves that out. */
static int sim_blank_set(void *data, u64 value)
{
	backlight_notify_blank_all(NULL, false, true);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(sim_blank_fops, NULL, sim_blank_set, "%llu\n");
#endif

void sim_debugfs_init(void)
{
	sim_debugfs = debugfs_create_dir("gram-sim", NULL);
	debugfs_create_file("removed", 0444, sim_debugfs, NULL, &sim_removed_fops);
#ifdef GRAM_HAS_NOTIFY_BLANK
	debugfs_create_file_unsafe("blank", 0200, sim_debugfs, NULL, &sim_blank_fops);
#endif
}
