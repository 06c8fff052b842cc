# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Drivers for five AU Optronics LVDS notebook panels"
DESCRIPTION = "A DRM panel driver that keeps the power sequence of these panels, \
               and a driver for their SMBus backlights."
SECTION = "kernel"

require auo-lvds.inc

inherit module

do_install:append() {
	install -D -m 644 ${S}/tools/packaging/modprobe.conf \
		${D}${nonarch_base_libdir}/modprobe.d/auo-lvds.conf
}

FILES:${PN} += "${nonarch_base_libdir}/modprobe.d"
