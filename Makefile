# SPDX-License-Identifier: GPL-2.0-only
# The goals. Kbuild describes the modules, and the logic lives under tools/.

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL ?= 6.12
PREFIX ?= /usr/local

KBUILD = $(MAKE) -C $(KDIR) M=$(CURDIR)
NEED = tools/fetch/packages.sh
# Debian's Python sees Debian's modules, whichever comes first in PATH.
PYTHON = $(firstword $(wildcard /usr/bin/python3) python3) -B
# $(call tree,DEFAULT): the kernel to use, as tools/fetch/kernel.sh names it.
tree = '$(if $(KSRC),$(abspath $(KSRC)),$(1))'

modules modules_install:
	@tools/packaging/check-kernel.sh $(KDIR)
	$(KBUILD) $@

tools:
	@$(MAKE) -sC tools/auo-panel O=$(CURDIR)/build

dtbs:
	@$(NEED) dtbs
	@dts/build.sh $(call tree,$(KERNEL))

install: tools
install uninstall:
	@tools/packaging/install.sh $@ '$(DESTDIR)' '$(PREFIX)'

deb:
	@$(NEED) deb
	@tools/packaging/deb.sh

demo:
	@$(NEED) demo $(if $(EDID),tools)
	@$(if $(EDID),$(MAKE) -s tools)
	@$(PYTHON) tools/board/demo.py $(call tree,$(KERNEL)) '$(PANEL)' '$(EDID)'

bench:
	@$(NEED) demo tools
	@$(MAKE) -s tools
	@$(PYTHON) tools/board/bench.py $(call tree,$(KERNEL))

test:
	@$(NEED) test
	@$(MAKE) -s tools
	@PYTHON='$(PYTHON)' tools/tests/run.sh $(call tree,$(KERNEL)) '$(EDID_CORPUS)' '$(TESTS)'

patches:
	@$(NEED) patches
	@$(MAKE) -s tools
	@$(PYTHON) tools/patches/export.py $(call tree,newest) '$(SIGNOFF)'

check-upstream:
	@$(NEED) upstream
	@$(MAKE) -s tools
	@PYTHON='$(PYTHON)' tools/tests/run.sh $(call tree,newest) '' '' upstream

clean:
	rm -rf build
	$(if $(wildcard $(KDIR)/Makefile),$(KBUILD) clean)
	find drivers \( -name '*.o' -o -name '*.ko' -o -name '*.mod*' -o -name '.*.cmd' \) -delete
	rm -f Module.symvers modules.order built-in.a .*.cmd .*.o

help:
	@echo 'For a board (KDIR=, ARCH=, CROSS_COMPILE= as for any module):'
	@echo '  modules          build both modules; the default goal'
	@echo '  modules_install  install them [INSTALL_MOD_PATH=]'
	@echo '  dtbs             build the overlays in build/dts/'
	@echo '  tools            build build/auo-panel [CROSS_COMPILE=] [STATIC=1]'
	@echo '  install          install the DKMS source and auo-panel [DESTDIR=] [PREFIX=]'
	@echo '  uninstall        remove them [DESTDIR=] [PREFIX=]'
	@echo '  deb              build Debian packages in build/deb/'
	@echo 'Under QEMU (KERNEL=6.1, 6.12 or newest, or KSRC=<kernel tree>):'
	@echo '  demo             light a panel and measure it [PANEL=b154pw04] [EDID=<file>]'
	@echo '  test             run the tests and linters [KERNEL=all] [EDID_CORPUS=] [TESTS=]'
	@echo '  bench            compare with panel-lvds and panel-simple'
	@echo 'For upstream (KSRC=<kernel tree>):'
	@echo '  patches          write the series to build/patches/ [SIGNOFF=1]'
	@echo '  check-upstream   apply, build, lint and boot them'
	@echo 'Also: clean, help'

.PHONY: modules modules_install tools dtbs install uninstall deb demo bench test patches
.PHONY: check-upstream clean help
