# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Selftest for AU Optronics LVDS notebook panels"
DESCRIPTION = "Compares the modes of each attached panel with those of its datasheet."
SECTION = "kernel"

require auo-lvds.inc

# The harness is part of the kernel's source.
do_compile[depends] += "virtual/kernel:do_shared_workdir"
PACKAGE_ARCH = "${MACHINE_ARCH}"

do_configure[noexec] = "1"

do_compile() {
	oe_runmake -C kselftest KSRC=${STAGING_KERNEL_DIR} CC="${CC}"
}

do_install() {
	install -D -m 755 kselftest/auo_lvds_test ${D}${bindir}/auo_lvds_test
}
