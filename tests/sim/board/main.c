// SPDX-License-Identifier: GPL-2.0

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/kasan.h>
#include <linux/math64.h>
#include <linux/module.h>

#include "board.h"

/* With a tree that is there at boot, this order has each chip ready before its host. */
static struct platform_driver *const sim_drivers[] = {
	&sim_panel_driver, &sim_chips_driver,
	&sim_supply_driver, &sim_light_driver, &sim_gpio_driver, &sim_spi_driver,
};

/*
 * In User-Mode Linux, KASAN leaves the red zones of an unloaded module's globals
 * poisoned, and then reports whatever is next mapped at their addresses.
 */
static int sim_module_event(struct notifier_block *block, unsigned long state, void *data)
{
#if defined(CONFIG_UML) && defined(CONFIG_KASAN) && !defined(CONFIG_KASAN_VMALLOC)
	const struct module *module = data;

	if (state != MODULE_STATE_GOING)
		return NOTIFY_DONE;

	for_class_mod_mem_type(type, core)
		__memset(kasan_mem_to_shadow(module->mem[type].base), 0,
			 module->mem[type].size >> KASAN_SHADOW_SCALE_SHIFT);
#endif
	return NOTIFY_DONE;
}

static struct notifier_block sim_module_notifier = { .notifier_call = sim_module_event };

/*
 * On a real clock, ndelay() is a loop that was timed at boot. If the machine was busy then,
 * every delay is short, and a driver gets the blame. Take the fastest of many short runs.
 */
static void __init sim_calibrate_delay(void)
{
#ifdef CONFIG_UML
	const unsigned long loops = 20000;
	unsigned int i;

	for (i = 0; i < 200 && time_travel_mode == TT_MODE_OFF; i++) {
		u64 start = sim_now();

		__delay(loops);
		loops_per_jiffy = max_t(u64, loops_per_jiffy,
					div64_u64((u64)loops * TICK_NSEC, sim_now() - start + 1));
	}
#endif
}

static int __init sim_init(void)
{
	int ret;

	sim_calibrate_delay();
	sim_debugfs_init();
	ret = sim_touch_init();
	if (ret)
		goto err_debugfs;
	ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret)
		goto err_touch;
	sim_overlay_init();
	register_module_notifier(&sim_module_notifier);
	return 0;

err_touch:
	sim_touch_exit();
err_debugfs:
	debugfs_remove(sim_debugfs);
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	unregister_module_notifier(&sim_module_notifier);
	sim_overlay_remove_all();
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	sim_touch_exit();
	debugfs_remove(sim_debugfs);
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated LCD controllers and their hosts");
MODULE_LICENSE("GPL");
