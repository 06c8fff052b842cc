// SPDX-License-Identifier: GPL-2.0-only
/* Checking a video= option, whose syntax is that of the kernel's Documentation/fb/modedb.rst. */

#include <math.h>

#include "check/check.h"

#define REMOVE "remove the option from the kernel command line"

/* @mode is the panel's own, and has no clock if it is not known. */
void check_video_option(struct node *panel, const struct drm_display_mode *mode, const char *value)
{
	const char *colon = strchr(value, ':'), *rest = colon ? colon + 1 : value;
	const char *spec = copy_until(rest, ",");
	unsigned int width, height;

	/* Without a name, the option applies to every connector. */
	if (colon && !glob_match(value, "LVDS-1:*")) {
		/* Some hosts name the connector after their own output. */
		if (glob_match(value, "LVDS-*|DPI-*|DSI-*|Unknown-*"))
			report_note(CHECK_VIDEO, panel,
				    "video=%s overrides the device tree if it names the panel's connector",
				    value);
	} else if (glob_match(spec, "d|[0-9]*d")) {
		report_error(CHECK_VIDEO, panel, REMOVE, "video=%s turns the panel off", value);
	} else if (sscanf(spec, "%9ux%9u", &width, &height) != 2) {
		report_note(CHECK_VIDEO, panel, "video=%s overrides the device tree", value);
	} else if (!mode->clock) {
		report_warning(CHECK_VIDEO, panel, REMOVE, "video=%s overrides the panel's own mode",
			       value);
	} else if (width != mode->hdisplay || height != mode->vdisplay) {
		report_error(CHECK_VIDEO, panel, REMOVE,
			     "video=%s overrides the panel's mode, which is %ux%u", value,
			     mode->hdisplay, mode->vdisplay);
	} else if (strchr(spec, '@') && fabs(atof(strchr(spec, '@') + 1) - mode_rate(mode)) > 0.5) {
		report_warning(CHECK_VIDEO, panel, REMOVE,
			       "video=%s overrides the panel's mode, which is at %.0f Hz", value,
			       mode_rate(mode));
	}
}
