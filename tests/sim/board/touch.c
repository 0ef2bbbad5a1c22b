// SPDX-License-Identifier: GPL-2.0
/* A second SPI device, which polls like a touch controller and notes how long it had to wait. */

#include <linux/debugfs.h>
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>

#include "board.h"

#define SIM_TOUCH_POLL_US	2000
#define SIM_TOUCH_BYTES		3

static u64 sim_touch_polls, sim_touch_max_wait;

static int sim_touch_thread(void *data)
{
	struct spi_device *spi = data;
	u64 own_ns = div_u64(8ULL * SIM_TOUCH_BYTES * NSEC_PER_SEC, spi->max_speed_hz);
	u32 poll_us = SIM_TOUCH_POLL_US;

	device_property_read_u32(&spi->dev, "sim,poll-us", &poll_us);
	set_freezable();
	while (!kthread_freezable_should_stop(NULL)) {
		u64 start = sim_now(), wait;
		int ret = spi_write(spi, spi_get_drvdata(spi), SIM_TOUCH_BYTES);

		wait = sim_now() - start;
		wait -= min(wait, own_ns);
		spin_lock_irq(&sim_lock);
		sim_touch_polls += !ret;
		sim_touch_max_wait = max(sim_touch_max_wait, wait);
		spin_unlock_irq(&sim_lock);

		sim_sleep_until(sim_now() + (u64)poll_us * NSEC_PER_USEC);
	}
	return 0;
}

static void sim_touch_stop(void *task)
{
	kthread_stop(task);
}

static int sim_touch_probe(struct spi_device *spi)
{
	void *buf = devm_kzalloc(&spi->dev, SIM_TOUCH_BYTES, GFP_KERNEL);
	struct task_struct *task;

	if (!buf)
		return -ENOMEM;
	spi_set_drvdata(spi, buf);

	spin_lock_irq(&sim_lock);
	sim_touch_polls = 0;
	sim_touch_max_wait = 0;
	spin_unlock_irq(&sim_lock);

	task = kthread_run(sim_touch_thread, spi, "gram-sim-touch");
	if (IS_ERR(task))
		return PTR_ERR(task);
	/* As the thread of an interrupt would be */
	sched_set_fifo(task);
	return devm_add_action_or_reset(&spi->dev, sim_touch_stop, task);
}

static int sim_touch_show(struct seq_file *m, void *unused)
{
	spin_lock_irq(&sim_lock);
	seq_printf(m, "polls %llu\nmax_wait_ns %llu\n", sim_touch_polls, sim_touch_max_wait);
	spin_unlock_irq(&sim_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_touch);

static const struct of_device_id sim_touch_of_ids[] = {
	{ .compatible = "gram-sim,touch" },
	{}
};

static const struct spi_device_id sim_touch_spi_ids[] = {
	{ .name = "touch" },
	{}
};

static struct spi_driver sim_touch_driver = {
	.driver = { .name = "gram-sim-touch", .of_match_table = sim_touch_of_ids },
	.id_table = sim_touch_spi_ids,
	.probe = sim_touch_probe,
};

int sim_touch_init(void)
{
	debugfs_create_file("touch", 0444, sim_debugfs, NULL, &sim_touch_fops);
	return spi_register_driver(&sim_touch_driver);
}

void sim_touch_exit(void)
{
	spi_unregister_driver(&sim_touch_driver);
}
