# SPDX-License-Identifier: GPL-2.0

# Inside an older kernel with O=, $(src) does not lead here.
gram-top := $(dir $(lastword $(MAKEFILE_LIST)))
export GRAM_VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"$$/\1/p' $(gram-top)dkms.conf)

# Outside a kernel tree nothing reads Kconfig: build every driver as a module.
ifneq ($(KBUILD_EXTMOD),)
export CONFIG_DRM_GRAM := m
gram-options := $(shell sed -n 's/^obj-..\(CONFIG_[A-Z0-9_]*\).*/\1/p' \
			$(gram-top)drivers/controllers/Kbuild)
$(foreach o,$(gram-options),$(eval export $(o) ?= m))

# Nor does anything check its dependencies. "make clean" reads no configuration.
gram-needs := MMU OF GPIOLIB SPI BACKLIGHT_CLASS_DEVICE DRM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER
gram-lacks := $(strip $(foreach o,$(gram-needs),$(if $(CONFIG_$(o)),,CONFIG_$(o))))
ifneq ($(and $(CONFIG_CC_VERSION_TEXT),$(gram-lacks)),)
$(error tinygram needs a kernel built with $(gram-lacks); see Documentation/kernels.rst)
endif
endif

subdir-ccflags-y += -I$(gram-top)include

# What gram_compat.h cannot find out with the preprocessor
gram-probe = $(shell grep -qs '$(2)' $(srctree)/include/$(3) && echo -DGRAM_HAS_$(1))
subdir-ccflags-y += $(call gram-probe,ATOMIC_COMMIT,^struct drm_atomic_commit {,drm/drm_atomic.h)
subdir-ccflags-y += $(call gram-probe,FB_FORMAT_INFO,drm_format_info \*info,drm/drm_mode_config.h)
subdir-ccflags-y += $(call gram-probe,PLATFORM_MOD_NAME,mod_name,linux/platform_device.h)
subdir-ccflags-y += $(call gram-probe,GPIO_DEVICE,gpio_device_to_device,linux/gpio/driver.h)
subdir-ccflags-y += $(call gram-probe,PTP_SNAPSHOT,pre_sts;,linux/ptp_clock_kernel.h)
# For the simulator
subdir-ccflags-y += $(call gram-probe,NOTIFY_BLANK,backlight_notify_blank_all,linux/backlight.h)
# For the benchmark
subdir-ccflags-y += $(call gram-probe,FORMAT_CONV_STATE,_conv_state,drm/drm_format_helper.h)
subdir-ccflags-y += $(call gram-probe,RGB565BE,to_rgb565be,drm/drm_format_helper.h)
subdir-ccflags-y += $(call gram-probe,CREATE_STATE,connector_create_state,drm/drm_atomic_state_helper.h)
subdir-ccflags-y += $(call gram-probe,FB_HELPER_INFO,struct fb_info \*info;,drm/drm_fb_helper.h)
subdir-ccflags-y += $(call gram-probe,HRTIMER_SETUP,void hrtimer_setup,linux/hrtimer.h)
subdir-ccflags-y += $(call gram-probe,WRPROTECT_RANGE,mapping_wrprotect_range,linux/rmap.h)
# Debian 12's sparse has no __has_include().
subdir-ccflags-y += $(call gram-probe,LINUX_UNALIGNED_H,.,linux/unaligned.h)
subdir-ccflags-y += $(call gram-probe,KUNIT_VISIBILITY_H,.,kunit/visibility.h)
subdir-ccflags-y += $(call gram-probe,FBDEV_SHMEM_H,.,drm/drm_fbdev_shmem.h)
subdir-ccflags-y += $(call gram-probe,FBDEV_GENERIC_H,.,drm/drm_fbdev_generic.h)
subdir-ccflags-y += $(call gram-probe,DRM_CLIENTS_DIR,.,drm/clients/drm_client_setup.h)
subdir-ccflags-y += $(call gram-probe,VBLANK_HELPER_H,.,drm/drm_vblank_helper.h)

obj-$(CONFIG_DRM_GRAM)			+= drivers/gram/ drivers/controllers/

# The package has no tests, and "make clean" enters even what is not configured.
ifneq ($(wildcard $(src)/tests),)
obj-$(CONFIG_DRM_GRAM_KUNIT_TEST)	+= tests/kunit/
obj-$(CONFIG_DRM_GRAM_SIM)		+= tests/sim/
obj-$(CONFIG_DRM_GRAM_BENCH)		+= tests/bench/
endif
