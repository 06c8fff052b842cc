################################################################################
#
# auo-lvds
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only
# For a br2-external tree that has a clone of auo-lvds beside its external.mk.

AUO_LVDS_SITE = $(AUO_LVDS_PKGDIR)/../../auo-lvds
AUO_LVDS_SITE_METHOD = local
AUO_LVDS_LICENSE = GPL-2.0
AUO_LVDS_LICENSE_FILES = LICENSE
AUO_LVDS_DEPENDENCIES = dtc libdrm host-pkgconf

define AUO_LVDS_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D) tools
endef

define AUO_LVDS_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 755 $(@D)/build/auo-panel $(TARGET_DIR)/usr/bin/auo-panel
endef

$(eval $(kernel-module))
$(eval $(generic-package))
