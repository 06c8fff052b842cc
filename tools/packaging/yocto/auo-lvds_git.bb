# SPDX-License-Identifier: GPL-2.0-only
SUMMARY = "Drivers for five AU Optronics LVDS notebook panels"
DESCRIPTION = "A DRM panel driver that keeps the power sequence of these panels, \
               and a driver for their SMBus backlights."
HOMEPAGE = "${AUO_LVDS_HOMEPAGE}"
SECTION = "kernel"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# Set AUO_LVDS_GIT in local.conf to the path of your clone, AUO_LVDS_REV to its commit,
# and AUO_LVDS_HOMEPAGE to where you got it.
SRC_URI = "git://${AUO_LVDS_GIT};protocol=file;branch=main"
SRCREV = "${AUO_LVDS_REV}"
# Before Yocto 5.3, set S to the folder "git" in the work directory.

AUO_LVDS_REV ??= "${AUTOREV}"
AUO_LVDS_HOMEPAGE ??= "file://${AUO_LVDS_GIT}"

inherit module
