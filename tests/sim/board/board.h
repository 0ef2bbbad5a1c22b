/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The simulated board: providers of lines (GPIO chips, SPI hosts, supplies)
 * and the chips that the device tree wires to them. sim_lock covers all of it.
 */
#ifndef GRAM_SIM_BOARD_H
#define GRAM_SIM_BOARD_H

#include <linux/list.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "device.h"

#define SIM_BANK_LINES	64
#define SIM_PORTS	8

/* The lines of one provider */
struct sim_bank {
	struct list_head node;
	const struct device_node *np;
	u64 levels, outputs;
};

/* The wires from one provider to one chip */
struct sim_port {
	struct device_node *np;
	u64 lines;
	u32 pins[SIM_BANK_LINES];	/* that each line leads to */
};

enum sim_target {
	SIM_TARGET_BUS,
	SIM_TARGET_SPI,
	SIM_TARGET_VCC,
	SIM_TARGET_VCI,
	SIM_TARGET_BACKLIGHT,
	SIM_TARGETS
};

#define SIM_FAULT_HALF	UINT_MAX

struct sim_fault {
	unsigned int skip;
	int count;		/* negative: for ever */
	unsigned int bytes;	/* delivered before the failure */
};

/* A chip on the board */
struct sim_panel {
	struct sim_device sim;
	struct list_head node;
	u32 index;
	u32 rest;	/* the levels of pins that nothing drives */
	unsigned int port_count;
	struct sim_port ports[SIM_PORTS];
	struct sim_fault faults[SIM_TARGETS];
};

enum sim_op {
	SIM_SET,
	SIM_OUTPUT,
	SIM_INPUT,
	SIM_GET,
};

/* wiring.c */
extern spinlock_t sim_lock;
extern struct list_head sim_panels;

u64 sim_now(void);
void sim_sleep_until(u64 ns);
int devm_sim_bank_add(struct device *dev, struct sim_bank *bank);
int sim_bank_call(struct sim_bank *bank, enum sim_op op, u64 lines, u64 *levels, bool can_fail);
void sim_bank_drive(struct sim_bank *bank, u64 levels, u64 outputs);
u32 sim_panel_pins(const struct sim_panel *panel, const struct sim_bank *bank, u64 lines);
const struct sim_fault *sim_panel_fault(struct sim_panel *panel, enum sim_target target);
void sim_panel_connect(struct sim_panel *panel);

/* debugfs.c */
extern struct dentry *sim_debugfs;

#define SIM_COMMAND_SIZE	64

int sim_read_command(char *command, const char __user *buf, size_t len);
void sim_debugfs_init(void);
int devm_sim_debugfs_add(struct device *dev, struct sim_panel *panel);
void sim_panel_keep_report(struct sim_panel *panel, bool to_log);

/* overlay.c */
#ifdef CONFIG_OF_OVERLAY
void sim_overlay_init(void);
void sim_overlay_remove_all(void);
#else
static inline void sim_overlay_init(void) { }
static inline void sim_overlay_remove_all(void) { }
#endif

/* touch.c */
int sim_touch_init(void);
void sim_touch_exit(void);

extern struct platform_driver sim_panel_driver, sim_chips_driver, sim_gpio_driver;
extern struct platform_driver sim_supply_driver, sim_light_driver, sim_spi_driver;

#endif
