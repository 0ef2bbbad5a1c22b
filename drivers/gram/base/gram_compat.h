/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that differs between the supported kernels. Stable kernels backport, so
 * this tests for features and not for version numbers, wherever a header shows
 * them. GRAM_HAS_* come from the top Kbuild.
 */
#ifndef __GRAM_COMPAT_H__
#define __GRAM_COMPAT_H__

#include <linux/hrtimer.h>
#include <linux/platform_device.h>
#include <linux/version.h>

#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_vblank.h>

#ifdef GRAM_HAS_LINUX_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#ifdef GRAM_HAS_KUNIT_VISIBILITY_H
#include <kunit/visibility.h>
#else
#define EXPORT_SYMBOL_IF_KUNIT(symbol)
#endif

#ifdef GRAM_HAS_FBDEV_SHMEM_H
#include <drm/drm_fbdev_shmem.h>
#endif

#ifdef GRAM_HAS_VBLANK_HELPER_H
#include <drm/drm_vblank_helper.h>
#endif

#ifdef GRAM_HAS_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
#define drm_atomic_state_alloc	drm_atomic_commit_alloc
#define drm_atomic_state_clear	drm_atomic_commit_clear
#define drm_atomic_state_put	drm_atomic_commit_put
#endif

/* The code has the newest argument lists; these drop what an older kernel lacks. */
#ifndef GRAM_HAS_FB_FORMAT_INFO
#define gram_fb_create(drm, file, info, cmd)	gram_fb_create(drm, file, cmd)
#define drm_gem_fb_create_with_funcs(drm, file, info, cmd, funcs) \
	drm_gem_fb_create_with_funcs(drm, file, cmd, funcs)
#endif

#ifndef GRAM_HAS_PLATFORM_MOD_NAME
#define __platform_driver_register(drv, owner, name)	__platform_driver_register(drv, owner)
#endif

#ifndef GRAM_HAS_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* The hook that gives a CRTC or connector its first state. Linux 7.4 has only the new one. */
#ifdef GRAM_HAS_CREATE_STATE
#define GRAM_FIRST_STATE(object) .atomic_create_state = drm_atomic_helper_##object##_create_state
#else
#define GRAM_FIRST_STATE(object) .reset = drm_atomic_helper_##object##_reset
#endif

#ifdef GRAM_HAS_GPIO_DEVICE
#define gram_gpio_provider(line)	(gpio_device_to_device(gpiod_to_gpio_device(line))->parent)
#else
#define gram_gpio_provider(line)	(gpiod_to_chip(line)->parent)
#endif

/* When the SPI core took a time stamp, on the real-time clock */
#ifdef GRAM_HAS_PTP_SNAPSHOT
#define gram_stamp_time(stamp)		((stamp)->pre_sts.systime)
#else
#define gram_stamp_time(stamp)		timespec64_to_ktime((stamp)->pre_ts)
#endif

#ifdef CONFIG_PM
#define gram_autosuspend_delay(dev)	READ_ONCE((dev)->power.autosuspend_delay)
#else
#define gram_autosuspend_delay(dev)	0
#endif

/* int, or void where setting a line cannot fail */
#define GRAM_GPIO_SET_TYPE	typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#ifdef GRAM_HAS_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define GRAM_DRIVER_COMPAT_OPS	.fbdev_probe = gram_fbdev_probe
#define gram_client_setup	drm_client_setup_with_color_mode
#elif defined(GRAM_HAS_FBDEV_SHMEM_H)
#define GRAM_DRIVER_COMPAT_OPS
#define gram_client_setup	drm_fbdev_shmem_setup
#else
#ifdef GRAM_HAS_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#define GRAM_DRIVER_COMPAT_OPS	.date = "0"
#define gram_client_setup	drm_fbdev_generic_setup
#endif

#ifdef GRAM_HAS_FB_HELPER_INFO
#define gram_fb_helper_info(helper)	((helper)->info)
#else
#define gram_fb_helper_info(helper)	((helper)->fbdev)
#endif

/* The faults that gram_fbdev.c works round. No header shows whether the last is mended. */
#define GRAM_FBDEV_DRAWS_IN_A_COPY	(!__is_defined(GRAM_HAS_FBDEV_SHMEM_H))
#define GRAM_FBDEV_TAKES_PAGES \
	(__is_defined(GRAM_HAS_FBDEV_SHMEM_H) && !__is_defined(GRAM_HAS_WRPROTECT_RANGE))
#define GRAM_FBDEV_LOSES_ROW_ENDS	(LINUX_VERSION_CODE < KERNEL_VERSION(7, 1, 0))

#endif
