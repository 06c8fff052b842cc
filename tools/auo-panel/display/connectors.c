// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the DRM devices that have an LVDS connector. No other DRM device is opened, because some
 * GPU drivers crash when they are opened.
 */

#include "display/display.h"

#define LVDS_CONNECTORS "/sys/class/drm/card*-LVDS-*"

/* The DRM device of each LVDS connector. The list ends with NULL. */
char **lvds_devices(void)
{
	char **paths = glob_paths(LVDS_CONNECTORS);

	for (char **path = paths; *path; path++) {
		const char *name = base_name(*path);

		*path = arena_printf("/dev/dri/%.*s", (int)strcspn(name, "-"), name);
	}

	return paths;
}

/* Whether a host is sending a picture to an LVDS connector, which is not so while it is blanked */
bool lvds_connector_is_on(void)
{
	for (char **path = glob_paths(LVDS_CONNECTORS); *path; path++)
		if (find_line(arena_printf("%s/enabled", *path), "enabled", "") &&
		    find_line(arena_printf("%s/dpms", *path), "On", ""))
			return true;

	return false;
}
