// SPDX-License-Identifier: GPL-2.0-only
/* The orientation property, on hosts that never ask a panel for it */

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>

#include "extras.h"

/*
 * Such a host first calls the panel when its connector is registered, and DRM then
 * warns of any new property. A program that has already listed the connector's sees
 * this one the next time that it does, which is better than a picture upside down.
 */
void auo_lvds_add_orientation(struct drm_connector *connector,
			      enum drm_panel_orientation orientation)
{
	enum drm_connector_registration_state state;
	struct drm_device *drm = connector->dev;
	bool hide;

	if (orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN ||
	    connector->display_info.panel_orientation != DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		return;

	mutex_lock(&connector->mutex);
	state = connector->registration_state;

	/* The property itself is made only once for a device. */
	hide = drm->registered && !drm->mode_config.panel_orientation_property;
	if (hide)
		drm->registered = false;
	connector->registration_state = DRM_CONNECTOR_INITIALIZING;
	drm_connector_set_panel_orientation(connector, orientation);
	connector->registration_state = state;
	if (hide && !drm_dev_is_unplugged(drm))
		drm->registered = true;

	mutex_unlock(&connector->mutex);
}
