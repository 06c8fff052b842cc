################################################################################
#
# auo-lvds
#
################################################################################

# SPDX-License-Identifier: GPL-2.0-only
# For a br2-external tree that has a clone of auo-lvds beside its external.mk.

AUO_LVDS_VERSION = 1.6.0
AUO_LVDS_SITE = $(AUO_LVDS_PKGDIR)/../../auo-lvds
AUO_LVDS_SITE_METHOD = local
AUO_LVDS_LICENSE = GPL-2.0
AUO_LVDS_LICENSE_FILES = LICENSE
AUO_LVDS_DEPENDENCIES = host-dtc linux

ifeq ($(BR2_PACKAGE_AUO_LVDS_MODULES),y)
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

# The default image has neither udev nor mdev, so its init script loads the modules.
define AUO_LVDS_INSTALL_MODULE_RULES
	$(INSTALL) -D -m 644 $(@D)/tools/packaging/modprobe.conf \
		$(TARGET_DIR)/etc/modprobe.d/auo-lvds.conf
	$(INSTALL) -D -m 644 $(@D)/tools/packaging/modules-load.conf \
		$(TARGET_DIR)/etc/modules-load.d/auo-lvds.conf
endef
endif

ifeq ($(BR2_PACKAGE_AUO_LVDS_TOOL),y)
AUO_LVDS_DEPENDENCIES += dtc json-c libdrm libpng zlib host-pkgconf

define AUO_LVDS_BUILD_TOOL
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -C $(@D) tools
endef

define AUO_LVDS_INSTALL_TOOL
	$(INSTALL) -D -m 755 $(@D)/build/auo-panel $(TARGET_DIR)/usr/bin/auo-panel
endef
endif

define AUO_LVDS_BUILD_CMDS
	$(AUO_LVDS_BUILD_TOOL)
	$(HOST_MAKE_ENV) $(@D)/dts/build.sh $(@D)/build/dts
	$(TARGET_MAKE_ENV) $(MAKE) -C $(@D)/kselftest KSRC=$(LINUX_DIR) \
		CROSS_COMPILE=$(TARGET_CROSS) OUTPUT=$(@D)/build
endef

define AUO_LVDS_INSTALL_TARGET_CMDS
	$(AUO_LVDS_INSTALL_TOOL)
	$(AUO_LVDS_INSTALL_MODULE_RULES)
	$(INSTALL) -D -m 755 $(@D)/build/auo_lvds_test $(TARGET_DIR)/usr/bin/auo_lvds_test
	$(INSTALL) -D -m 644 -t $(TARGET_DIR)/usr/share/auo-lvds/overlays $(@D)/build/dts/*.dtbo
endef

ifeq ($(BR2_PACKAGE_AUO_LVDS_MODULES),y)
$(eval $(kernel-module))
endif
$(eval $(generic-package))
