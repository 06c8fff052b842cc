// SPDX-License-Identifier: GPL-2.0-only
/* The video= option of the kernel's command line */

#include <drm/drm_connector.h>

#include "extras.h"

/* DRM adds the mode of video= unless the panel has one like it, and cannot be stopped. */
void auo_lvds_check_cmdline(struct auo_lvds *lvds, struct drm_connector *connector)
{
	const struct drm_cmdline_mode *asked = &connector->cmdline_mode;
	const struct drm_display_mode *mode;

	if (!asked->specified || !asked->xres)
		return;

	for (mode = lvds->modes; mode < lvds->modes + lvds->num_modes; mode++)
		if (mode->hdisplay == asked->xres && mode->vdisplay == asked->yres &&
		    (!asked->refresh_specified || drm_mode_vrefresh(mode) == asked->refresh))
			return;

	dev_warn(lvds->panel.dev,
		 "video= asks %s for %dx%d at %d Hz, but %s takes %ux%u at %d Hz; remove it from the kernel's command line\n",
		 connector->name, asked->xres, asked->yres,
		 asked->refresh_specified ? asked->refresh : 60, lvds->desc->name,
		 lvds->modes->hdisplay, lvds->modes->vdisplay, drm_mode_vrefresh(lvds->modes));
}
