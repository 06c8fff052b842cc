# SPDX-License-Identifier: GPL-2.0-only
# The make targets. Kbuild describes the modules, and the logic lives under tools/.

# Yocto names the kernel in KERNEL_SRC, and its output directory in O.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
KOUT = $(or $(O),$(KBUILD_OUTPUT),$(KDIR))
KERNEL ?= $(if $(BOARD)$(filter boards,$(MAKECMDGOALS)),newest,6.12)
PREFIX ?= /usr/local

NEED = tools/fetch/packages.sh
# Debian's Python sees Debian's modules, whichever comes first in PATH.
PYTHON = $(firstword $(wildcard /usr/bin/python3) python3) -B
RUN_MODULE = PYTHONPATH='$(CURDIR)/tools' $(PYTHON) -m
# $(call tree,DEFAULT): the kernel to use, as tools/fetch/kernel.sh names it.
tree = '$(if $(KSRC),$(if $(filter /%,$(firstword $(KSRC))),,$(CURDIR)/)$(KSRC),$(1))'
# For the targets that run Kbuild, which splits paths at spaces.
no_space = $(if $(word 2,$(1)),$(error the kernel's build system cannot work in "$(1)", \
	because that path has a space; move it))

modules modules_install:
	$(call no_space,$(CURDIR))$(call no_space,$(KDIR))
	@tools/packaging/check-kernel.sh $(KDIR) $(KOUT)
	$(MAKE) -C $(KDIR) M=$(CURDIR) $@
	@$(if $(filter modules_install,$@),$(if $(DEPMOD)$(MODLIB),, \
		tools/packaging/depmod.sh $(KOUT) '$(INSTALL_MOD_PATH)'))

tools:
	@$(MAKE) -sC tools/auo-panel O=../../build

dtbs:
	@$(NEED) dtbs
	@dts/build.sh build/dts

install: tools
install uninstall:
	@tools/packaging/install.sh $@ '$(DESTDIR)' '$(PREFIX)' $(call tree,) '$(CROSS_COMPILE)'

in-tree:
	@tools/packaging/in-tree.sh $(call tree,)

deb:
	@tools/packaging/deb.sh '$(ARCH)' '$(CROSS_COMPILE)'

demo:
	$(call no_space,$(CURDIR))
	@$(NEED) demo tools
	@$(MAKE) -s tools
	@$(RUN_MODULE) board.$(if $(BOARD),real_board,demo) $(call tree,$(KERNEL)) \
		$(if $(BOARD),'$(BOARD)') '$(PANEL)' '$(EDID)' '$(subst ','\'',$(OPTIONS))'

boards:
	$(call no_space,$(CURDIR))
	@$(NEED) demo tools
	@$(MAKE) -s tools
	@$(RUN_MODULE) board.all_boards $(call tree,$(KERNEL)) '$(TESTS)'

bench:
	$(call no_space,$(CURDIR))
	@$(NEED) demo tools
	@$(MAKE) -s tools
	@$(RUN_MODULE) board.bench $(call tree,$(KERNEL))

test test-quick test-full:
	$(call no_space,$(CURDIR))
	@$(NEED) $(if $(filter test-all,$@-$(KERNEL)),test-full,$@)
	@$(MAKE) -s tools
	@PYTHON='$(PYTHON)' tools/tests/run.sh $@ $(call tree,$(KERNEL)) '$(EDID_CORPUS)' '$(TESTS)'

test-clients:
	$(call no_space,$(CURDIR))
	@$(NEED) $@
	@PYTHON='$(PYTHON)' tools/tests/run.sh $@ '' '' '$(TESTS)'

test-system:
	@$(NEED) $@
	@PYTHON='$(PYTHON)' tools/tests/system/with-qemu-user.sh tools/tests/run.sh $@ '' '' ''

# The text reaches the cover letter as it was typed.
patches: override export TESTED := $(value TESTED)
patches:
	@$(NEED) patches
	@$(MAKE) -s tools
	@$(RUN_MODULE) patches.export $(call tree,newest) '$(SIGNOFF)' build/patches '$(PANEL)'

check-upstream:
	$(call no_space,$(CURDIR))
	@$(NEED) upstream
	@$(MAKE) -s tools
	@PYTHON='$(PYTHON)' tools/tests/run.sh $@ $(call tree,newest) '' ''

clean:
	rm -rf build
	find drivers \( -name '*.[ao]' -o -name '*.ko' -o -name '*.mod*' -o -name '.*.cmd' -o \
		-name '.*.d' -o -name modules.order \) -delete
	rm -f Module.symvers modules.order built-in.a .*.cmd .*.o

help:
	@echo 'For a board (KDIR= or KERNEL_SRC=, ARCH=, CROSS_COMPILE= as for any module):'
	@echo '  modules          build both modules; the default target'
	@echo '  modules_install  install them and run depmod [INSTALL_MOD_PATH=]'
	@echo '  dtbs             build the overlays in build/dts/'
	@echo '  tools            build build/auo-panel [CROSS_COMPILE=] [STATIC=1]'
	@echo '  install          install the DKMS source, auo-panel, the overlays, the manual'
	@echo '                   and the selftest [DESTDIR=] [PREFIX=] [KSRC=]'
	@echo '  uninstall        remove them [DESTDIR=] [PREFIX=]'
	@echo '  deb              build Debian packages for this machine in build/deb/'
	@echo '  in-tree          add the drivers to the source of a kernel, or upgrade them: KSRC='
	@echo 'Under QEMU (KERNEL=6.1, 6.12 or newest, or KSRC=<kernel tree>):'
	@echo '  demo             enable a panel and measure it [PANEL=b154pw04] [EDID=<file>]'
	@echo '                   [OPTIONS="--modeline ..." for any other panel]'
	@echo '                   or boot a real board on its SoC drivers: BOARD=<name or .dtb>'
	@echo '                   [OPTIONS=<those of auo-panel overlay>]'
	@echo '  boards           do that for all known boards, and run the mutation tests [TESTS=<pattern>]'
	@echo '  test             run the main tests and the linters, on the kernel of make demo'
	@echo '                   [TESTS=<expression>] [KERNEL=all: every test, on three kernels]'
	@echo '  test-full        also run KASAN, the fuzzer and the long tests [EDID_CORPUS=]'
	@echo '  test-clients     run Xorg, sway, Weston, plymouth and systemd-backlight on the board'
	@echo '  test-system      follow Getting started on a whole Debian, as root'
	@echo '  bench            compare with panel-lvds and panel-simple'
	@echo 'For upstream (KSRC=<kernel tree>):'
	@echo '  patches          write the series to build/patches/ [PANEL=b154ew02] [SIGNOFF=1]'
	@echo '                   [TESTED="<your test on hardware>"]'
	@echo '  check-upstream   apply, build, lint and boot them'
	@echo 'Also: test-quick (the tests that need no kernel), clean, help'

.PHONY: modules modules_install tools dtbs install uninstall in-tree deb demo bench test test-quick
.PHONY: test-full test-clients test-system boards patches check-upstream clean help
