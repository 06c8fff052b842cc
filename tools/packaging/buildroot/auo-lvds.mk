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
AUO_LVDS_DEPENDENCIES = dtc libdrm host-dtc host-pkgconf

# DRM_PANEL and VIDEOMODE_HELPERS have no prompt, and the last two of these select them.
define AUO_LVDS_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_OF)
	$(call KCONFIG_ENABLE_OPT,CONFIG_I2C)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_BACKLIGHT_CLASS_DEVICE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_LVDS_CODEC)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_PANEL_LVDS)
endef

define AUO_LVDS_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D) tools
	$(HOST_MAKE_ENV) $(@D)/dts/build.sh $(@D)/build/dts
endef

define AUO_LVDS_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 755 $(@D)/build/auo-panel $(TARGET_DIR)/usr/bin/auo-panel
	$(INSTALL) -D -m 644 -t $(TARGET_DIR)/usr/share/auo-lvds/overlays $(@D)/build/dts/*.dtbo
endef

$(eval $(kernel-module))
$(eval $(generic-package))
