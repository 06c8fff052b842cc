# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Drivers for five AU Optronics LVDS notebook panels"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# Set AUO_LVDS_GIT in local.conf to the path of your clone, and pin SRCREV for a release.
SRC_URI = "git://${AUO_LVDS_GIT};protocol=file;branch=main"
SRCREV = "${AUTOREV}"
PV = "git"
# Releases from 5.3 on set this themselves: drop the line there.
S = "${WORKDIR}/git"

inherit module
