# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build
export KDIR

.PHONY: all modules install uninstall deb demo test test-boards test-clients test-install \
	soak coverage mutate bench lint clean

# This installs no packages: without dtc it builds the modules alone.
all: modules
	@if command -v dtc >/dev/null && command -v cpp >/dev/null; then scripts/overlays; \
	else echo "The overlays were not built: install device-tree-compiler and cpp." >&2; fi

modules:
	+@scripts/kbuild "$(KDIR)" build/modules modules

install uninstall deb demo test test-boards test-clients test-install soak coverage mutate \
bench lint:
	@scripts/$@

clean:
	rm -rf build
