# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build
export KDIR

commands := $(notdir $(wildcard scripts/test*)) deb demo soak coverage mutate bench lint

.PHONY: all modules install uninstall clean $(commands)

# This installs no packages: without dtc it builds the modules alone.
all: modules
	@if command -v dtc >/dev/null && command -v cpp >/dev/null; then scripts/overlays; \
	else echo "The overlays were not built: install device-tree-compiler and cpp." >&2; fi

modules:
	+@scripts/lib/kbuild "$(KDIR)" build/modules modules

install uninstall:
	@packaging/$@

$(commands):
	@scripts/$@

clean:
	rm -rf build
