# SPDX-License-Identifier: GPL-2.0-only
HOMEPAGE = "${AUO_LVDS_HOMEPAGE}"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# Set AUO_LVDS_GIT in local.conf to the path of your clone, AUO_LVDS_REV to its commit,
# and AUO_LVDS_HOMEPAGE to where you got it.
# With this destsuffix, the default of S is right in every release of Yocto.
AUO_LVDS_URI = "git://${AUO_LVDS_GIT};protocol=file;branch=main;destsuffix=${BP}"
SRC_URI = "${@'${AUO_LVDS_URI}' if d.getVar('AUO_LVDS_GIT') else ''}"
SRCREV = "${@d.getVar('AUO_LVDS_REV') if d.getVar('AUO_LVDS_GIT') else 'INVALID'}"
PV = "1.6.0+git"

AUO_LVDS_GIT ??= ""
AUO_LVDS_REV ??= "${AUTOREV}"
AUO_LVDS_HOMEPAGE ??= "file://${AUO_LVDS_GIT}"

python () {
    if not d.getVar("AUO_LVDS_GIT"):
        raise bb.parse.SkipRecipe("set AUO_LVDS_GIT in local.conf to the path of your clone")
}
