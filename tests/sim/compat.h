/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the kernels that the simulator runs on. */
#ifndef GRAM_SIM_COMPAT_H
#define GRAM_SIM_COMPAT_H

#include <linux/version.h>

/* Setters that can fail had names of their own at first, and stable kernels took those. */
#ifdef SIM_GPIO_HAS_SET_RV
#define SIM_GPIO_SETTER(name)		name##_rv
#else
#define SIM_GPIO_SETTER(name)		name
#endif

#if defined(SIM_GPIO_HAS_SET_RV) || LINUX_VERSION_CODE >= KERNEL_VERSION(6, 17, 0)
#define SIM_GPIO_SET_CAN_FAIL		true
#define SIM_GPIO_SET_TYPE		int
#else
#define SIM_GPIO_SET_CAN_FAIL		false
#define SIM_GPIO_SET_TYPE		void
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 3, 0)
#define sim_spi_cs(spi)			spi_get_chipselect(spi, 0)
#else
#define sim_spi_cs(spi)			((spi)->chip_select)
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 6, 0)
#define sim_fdt_apply(fdt, size, id)	of_overlay_fdt_apply(fdt, size, id, NULL)
#else
#define sim_fdt_apply(fdt, size, id)	of_overlay_fdt_apply(fdt, size, id)
#endif

#endif
