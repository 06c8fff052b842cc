// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the DRM devices that have an LVDS connector. No other DRM device is opened, because some
 * GPU drivers crash when they are opened.
 */

#include "display/display.h"

#define LVDS_CONNECTORS "/sys/class/drm/card*-LVDS-*"

/* The DRM device of each LVDS connector. */
struct string_list *lvds_devices(void)
{
	struct string_list *paths = glob_paths(LVDS_CONNECTORS);

	for_each_string(path, paths)
		path->name = arena_printf("/dev/dri/%s", copy_until(base_name(path->name), "-"));

	return paths;
}

/* Whether a host is sending a picture to an LVDS connector, which is not so while it is blanked */
bool lvds_connector_is_on(void)
{
	for_each_string(path, glob_paths(LVDS_CONNECTORS))
		if (find_line(arena_printf("%s/enabled", path->name), "enabled", "") &&
		    find_line(arena_printf("%s/dpms", path->name), "On", ""))
			return true;

	return false;
}
