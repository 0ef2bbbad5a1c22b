/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that differs between the supported kernels. Stable kernels backport, so
 * this tests for features and not for version numbers. GRAM_HAS_* come from the
 * top Kbuild.
 */
#ifndef __GRAM_COMPAT_H__
#define __GRAM_COMPAT_H__

#include <linux/platform_device.h>

#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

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

#ifdef GRAM_HAS_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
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

/* int, or void where setting a line cannot fail */
#define GRAM_GPIO_SET_TYPE	typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#ifdef GRAM_HAS_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define GRAM_DRIVER_COMPAT_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#define gram_fbdev_setup(drm)	drm_client_setup(drm, NULL)
#elif defined(GRAM_HAS_FBDEV_SHMEM_H)
#define GRAM_DRIVER_COMPAT_OPS
#define gram_fbdev_setup(drm)	drm_fbdev_shmem_setup(drm, 32)
#else
#ifdef GRAM_HAS_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#define GRAM_DRIVER_COMPAT_OPS	.date = "0"
#define gram_fbdev_setup(drm)	drm_fbdev_generic_setup(drm, 32)
#endif

#endif
