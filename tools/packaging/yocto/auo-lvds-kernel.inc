# SPDX-License-Identifier: GPL-2.0-only
# Require this file in a .bbappend of a kernel recipe that takes configuration fragments.
FILESEXTRAPATHS:prepend := "${AUO_LVDS_LAYERDIR}/files:"
SRC_URI += "file://auo-lvds.cfg"
