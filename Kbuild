# SPDX-License-Identifier: GPL-2.0-only

# Out of tree, no Kconfig has chosen.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_PANEL_AUO_LVDS ?= m
CONFIG_BACKLIGHT_AUO_SMBUS ?= m
endif

obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += drivers/gpu/drm/panel/panel-auo-lvds.o
obj-$(CONFIG_BACKLIGHT_AUO_SMBUS) += drivers/video/backlight/auo-smbus-bl.o

# Nothing in the panel driver is hot.
CFLAGS_drivers/gpu/drm/panel/panel-auo-lvds.o += -Os

# $(call has,NAME,HEADER). Stable and vendor kernels backport, so ask the
# headers and not the version.
has = $(shell grep -qsw $(1) $(srctree)/include/$(2) && echo -DHAVE_$(1))

ccflags-y += -include $(firstword $(wildcard $(src)/drivers/compat.h) \
				  $(srctree)/$(src)/drivers/compat.h)
ccflags-y += $(call has,devm_drm_panel_add,drm/drm_panel.h)
ccflags-y += $(call has,drm_of_get_panel_orientation,drm/drm_of.h)
ccflags-y += $(call has,drm_edid_connector_add_modes,drm/drm_edid.h)
CFLAGS_drivers/video/backlight/auo-smbus-bl.o += $(call has,probe_new,linux/i2c.h)
