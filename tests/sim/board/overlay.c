// SPDX-License-Identifier: GPL-2.0
/* A stack of device-tree overlays in debugfs, so that one boot can try many boards. */

#define pr_fmt(fmt) "gram-sim: " fmt

#include <linux/debugfs.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "board.h"
#include "compat.h"

static DEFINE_MUTEX(sim_overlay_lock);
static int sim_overlays[16];
static unsigned int sim_overlay_count;

static int sim_overlay_push(const void *fdt, size_t size)
{
	int ret, id = 0;

	if (sim_overlay_count == ARRAY_SIZE(sim_overlays)) {
		pr_err("no more than %u overlays can be stacked\n", sim_overlay_count);
		return -ENOSPC;
	}

	ret = sim_fdt_apply(fdt, size, &id);
	if (ret) {
		pr_err("not a whole overlay, or not one for this tree: %pe\n", ERR_PTR(ret));
		of_overlay_remove(&id);
		return ret;
	}
	sim_overlays[sim_overlay_count++] = id;
	return 0;
}

static int sim_overlay_pop(unsigned int count)
{
	int ret = 0;

	mutex_lock(&sim_overlay_lock);
	for (; count && sim_overlay_count && !ret; count--) {
		int *id = &sim_overlays[sim_overlay_count - 1];

		ret = of_overlay_remove(id);
		if (!*id)
			sim_overlay_count--;
	}
	mutex_unlock(&sim_overlay_lock);
	return ret;
}

static ssize_t sim_apply_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	void *fdt;
	int ret;

	if (len > SZ_1M)
		return -EFBIG;
	fdt = vmemdup_user(buf, len);
	if (IS_ERR(fdt))
		return PTR_ERR(fdt);

	mutex_lock(&sim_overlay_lock);
	ret = sim_overlay_push(fdt, len);
	mutex_unlock(&sim_overlay_lock);
	kvfree(fdt);

	wait_for_device_probe();
	return ret ?: len;
}

static ssize_t sim_remove_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char word[SIM_COMMAND_SIZE];
	int ret = sim_read_command(word, buf, len);

	if (ret)
		return ret;
	if (sysfs_streq(word, "all"))
		return sim_overlay_pop(UINT_MAX) ?: len;
	if (sysfs_streq(word, "last"))
		return READ_ONCE(sim_overlay_count) ? sim_overlay_pop(1) ?: len : -ENOENT;

	pr_err("remove takes \"last\" or \"all\"\n");
	return -EINVAL;
}

static const struct file_operations sim_apply_fops = {
	.owner = THIS_MODULE,
	.write = sim_apply_write,
};

static const struct file_operations sim_remove_fops = {
	.owner = THIS_MODULE,
	.write = sim_remove_write,
};

void sim_overlay_init(void)
{
	debugfs_create_file("apply", 0200, sim_debugfs, NULL, &sim_apply_fops);
	debugfs_create_file("remove", 0200, sim_debugfs, NULL, &sim_remove_fops);
}

void sim_overlay_remove_all(void)
{
	sim_overlay_pop(UINT_MAX);
}
