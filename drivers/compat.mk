# SPDX-License-Identifier: GPL-2.0-only
# Finds out what the kernel's headers have, and includes compat.h ahead of each source file.
# The Kbuild file that includes this sets drivers to this directory.

# $(call has,NAME,HEADER). Stable and vendor kernels backport, so ask the
# headers and not the version.
has = $(shell grep -qsw $(1) $(srctree)/include/$(2) && echo -DHAVE_$(1))

probed := $(call has,devm_drm_panel_add,drm/drm_panel.h)
probed += $(call has,drm_of_get_panel_orientation,drm/drm_of.h)
probed += $(call has,of_drm_find_and_get_bridge,drm/drm_bridge.h)
probed += $(call has,drm_client_dev_hotplug,drm/drm_client_event.h)
probed += $(call has,drm_edid_connector_add_modes,drm/drm_edid.h)
probed += $(call has,of_property_present,linux/of.h)
probed += $(call has,of_graph_get_port_count,linux/of_graph.h)
probed += $(call has,devm_of_regulator_get_optional,linux/regulator/consumer.h)
probed += $(call has,backlight_set_display_name,linux/backlight.h)
probed += $(call has,probe_new,linux/i2c.h)
probed += $(call has,drm_atomic_commit_alloc,drm/drm_atomic.h)
probed += $(shell grep -qs 'struct drm_bridge bridge;' $(srctree)/include/drm/drm_panel.h && \
	echo -DHAVE_embedded_panel_bridge)
probed += $(shell grep -qsF 'void (*disable)' $(srctree)/include/drm/drm_panel.h && \
	echo -DHAVE_void_panel_disable)
probed += $(shell grep -qsF '(*get_orientation)' $(srctree)/include/drm/drm_panel.h && \
	echo -DHAVE_panel_get_orientation)

subdir-ccflags-y += -include $(drivers)/compat.h $(probed)
