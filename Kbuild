# SPDX-License-Identifier: GPL-2.0-only

# Out of tree, no Kconfig has chosen.
ifneq ($(KBUILD_EXTMOD),)
export CONFIG_DRM_PANEL_AUO_LVDS ?= m
export CONFIG_BACKLIGHT_AUO_SMBUS ?= m
endif

obj-y += drivers/gpu/drm/panel/ drivers/video/backlight/

# Before Linux 6.10, $(src) of a directory in the kernel's tree is relative to that tree.
drivers := $(if $(wildcard $(src)/dkms.conf),,$(srctree)/)$(src)/drivers
version := $(shell sed -n s/^PACKAGE_VERSION=//p $(drivers)/../dkms.conf)

include $(drivers)/compat.mk
subdir-ccflags-y += -DAUO_LVDS_VERSION='$(version)'
