/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the kernels that the simulator runs on. */
#ifndef GRAM_SIM_COMPAT_H
#define GRAM_SIM_COMPAT_H

/* Setters that can fail had names of their own at first, and stable kernels took those. */
#ifdef SIM_GPIO_HAS_SET_RV
#define SIM_GPIO_SETTER(name)		name##_rv
#else
#define SIM_GPIO_SETTER(name)		name
#endif

#define SIM_GPIO_SET_TYPE	typeof(((struct gpio_chip *)NULL)->SIM_GPIO_SETTER(set)(NULL, 0, 0))
#define SIM_GPIO_SET_CAN_FAIL	__builtin_types_compatible_p(SIM_GPIO_SET_TYPE, int)

#ifdef SIM_OVERLAY_HAS_BASE
#define sim_fdt_apply(fdt, size, id)	of_overlay_fdt_apply(fdt, size, id, NULL)
#else
#define sim_fdt_apply(fdt, size, id)	of_overlay_fdt_apply(fdt, size, id)
#endif

#endif
