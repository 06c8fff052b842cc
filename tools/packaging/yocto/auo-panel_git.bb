# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Bring-up command and overlays for AU Optronics LVDS notebook panels"
DESCRIPTION = "Identifies a panel by its EDID, writes the overlay that puts it on a board, \
               and says why a screen is dark."
SECTION = "console/utils"

require auo-lvds.inc

DEPENDS = "dtc dtc-native json-c libdrm libpng zlib"

inherit pkgconfig

do_configure[noexec] = "1"

do_compile() {
	oe_runmake tools
	dts/build.sh build/dts
}

do_install() {
	install -D -m 755 build/auo-panel ${D}${bindir}/auo-panel
	install -D -m 644 -t ${D}${datadir}/auo-lvds/overlays build/dts/*.dtbo
}

FILES:${PN} += "${datadir}/auo-lvds"
RRECOMMENDS:${PN} = "auo-lvds"
