# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build
export KDIR

.PHONY: all modules install uninstall deb demo test test-boards test-clients soak bench lint clean

all: modules

modules:
	+@scripts/kbuild "$(KDIR)" build/modules modules

install uninstall deb demo test test-boards test-clients soak bench lint:
	@scripts/$@

clean:
	rm -rf build
