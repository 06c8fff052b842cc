// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel whose driver is unbound, as its host sees it
 *
 * Unbinding the host too would stop the signal, but few hosts survive that under an
 * open card. So the output is turned off and reported unplugged, as a monitor's is.
 */

#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_lock.h>
#include <drm/drm_sysfs.h>

#include "extras.h"

static int auo_lvds_stop_output(struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_mode_set off = { };
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	off.crtc = connector->state ? connector->state->crtc : NULL;
	ret = off.crtc ? off.crtc->funcs->set_config(&off, &ctx) : 0;
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

void auo_lvds_set_connected(struct drm_device *drm, u32 connector_id, bool plugged)
{
	struct drm_connector *connector;

	/* An open card keeps the connectors of a host that was unbound, but not what they call. */
	if (!READ_ONCE(drm->registered))
		return;

	connector = drm_connector_lookup(drm, NULL, connector_id);
	if (!connector)
		return;

	/* As a write to its status in sysfs does */
	mutex_lock(&drm->mode_config.mutex);
	connector->force = plugged ? connector->cmdline_mode.force : DRM_FORCE_OFF;
	connector->funcs->fill_modes(connector, drm->mode_config.max_width,
				     drm->mode_config.max_height);
	mutex_unlock(&drm->mode_config.mutex);

	drm_sysfs_hotplug_event(drm);
	drm_client_dev_hotplug(drm);
	if (!plugged && auo_lvds_stop_output(connector))
		dev_err(drm->dev, "cannot stop %s before its panel loses power\n", connector->name);

	drm_connector_put(connector);
}
