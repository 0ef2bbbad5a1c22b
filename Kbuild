# SPDX-License-Identifier: GPL-2.0

# Outside a kernel tree nothing reads Kconfig: build every driver as a module.
ifneq ($(KBUILD_EXTMOD),)
export CONFIG_DRM_GRAM := m
export CONFIG_DRM_HD66108 ?= m
export CONFIG_DRM_HD66741 ?= m
export CONFIG_DRM_HD66768 ?= m
export CONFIG_DRM_HD66770 ?= m
export CONFIG_DRM_NJU6680 ?= m
endif

subdir-ccflags-y += -I$(src)/include

obj-$(CONFIG_DRM_GRAM)			+= drivers/gram/ drivers/controllers/
obj-$(CONFIG_DRM_GRAM_KUNIT_TEST)	+= tests/kunit/
obj-$(CONFIG_DRM_GRAM_SIM)		+= tests/sim/
obj-$(CONFIG_DRM_GRAM_BENCH)		+= tests/bench/
