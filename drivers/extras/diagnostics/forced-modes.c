// SPDX-License-Identifier: GPL-2.0-only
/* A panel driver cannot veto a mode, so warn of those that the panel did not offer. */

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>

#include "../extras.h"

/* The DRM core adds the mode of video= unless the panel has one like it. */
void auo_lvds_check_cmdline(struct auo_lvds_extras *extras, struct drm_connector *connector)
{
	const struct drm_cmdline_mode *asked = &connector->cmdline_mode;
	struct auo_lvds *lvds = &extras->lvds;
	const struct drm_display_mode *mode;

	if (extras->cmdline_checked || !asked->specified || !asked->xres)
		return;

	extras->cmdline_checked = true;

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

/* Called in an atomic commit, which keeps the connector's and the CRTC's new state in place. */
void auo_lvds_check_mode_set(struct auo_lvds_extras *extras, struct drm_connector *connector)
{
	struct drm_crtc *crtc = connector->state ? connector->state->crtc : NULL;
	char reason[AUO_LVDS_REASON_LEN];

	if (!crtc || extras->mode_warned ||
	    auo_lvds_mode_valid(extras->lvds.desc, &crtc->state->mode, reason))
		return;

	dev_warn(extras->lvds.panel.dev,
		 "the mode that was set is outside the limits of %s: %s; use one that %s offers\n",
		 extras->lvds.desc->name, reason, connector->name);
	extras->mode_warned = true;
}
