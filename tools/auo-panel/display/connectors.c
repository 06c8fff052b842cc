// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding the DRM devices that have an LVDS connector. No other DRM device is opened, because some
 * GPU drivers crash when they are opened.
 */

#include "display/display.h"

/* Fills @found with the connectors' sysfs paths. On success, the caller calls globfree(). */
bool find_lvds_connectors(glob_t *found)
{
	return !glob("/sys/class/drm/card*-LVDS-*", 0, NULL, found);
}

const char *connector_device(const char *connector)
{
	static char device[32];

	connector = base_name(connector);
	snprintf(device, sizeof(device), "/dev/dri/%.*s", (int)strcspn(connector, "-"), connector);

	return device;
}

/* Whether a host is sending a picture to an LVDS connector, which is not so while it is blanked */
bool lvds_connector_is_on(void)
{
	glob_t connectors;
	bool on = false;

	if (!find_lvds_connectors(&connectors))
		return false;

	for (size_t i = 0; i < connectors.gl_pathc; i++) {
		const char *path = connectors.gl_pathv[i];

		on |= find_line(arena_printf("%s/enabled", path), "enabled", "") &&
		      find_line(arena_printf("%s/dpms", path), "On", "");
	}
	globfree(&connectors);

	return on;
}
