// SPDX-License-Identifier: GPL-2.0-only
/*
 * Disconnecting a panel whose driver is unbound, and connecting it again
 *
 * Unbinding the host too would stop the LVDS signal, but few hosts survive that while their DRM
 * device is open. So the output is turned off and reported as disconnected, as a monitor's is.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_lock.h>
#include <drm/drm_sysfs.h>

#include "proxy.h"

/* Take @connector off its CRTC, and leave the CRTC running for the cloned outputs. */
static int auo_lvds_detach_clone(struct drm_connector *connector,
				 struct drm_modeset_acquire_ctx *ctx)
{
	struct compat_atomic_commit *commit = drm_atomic_commit_alloc(connector->dev);
	struct drm_connector_state *conn_state;
	int ret;

	if (!commit)
		return -ENOMEM;

	commit->acquire_ctx = ctx;
	conn_state = drm_atomic_get_connector_state(commit, connector);
	ret = PTR_ERR_OR_ZERO(conn_state);
	if (!ret)
		ret = drm_atomic_set_crtc_for_connector(conn_state, NULL);
	if (!ret)
		ret = drm_atomic_commit(commit);
	drm_atomic_commit_put(commit);

	return ret;
}

static int auo_lvds_stop_output(struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_mode_set off = { };
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	off.crtc = connector->state ? connector->state->crtc : NULL;
	if (off.crtc && off.crtc->state->connector_mask != drm_connector_mask(connector))
		ret = auo_lvds_detach_clone(connector, &ctx);
	else if (off.crtc)
		ret = off.crtc->funcs->set_config(&off, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return ret;
}

/* Do what a write to the connector's status in sysfs does, but keep the user's own setting. */
static void auo_lvds_force_status(struct drm_connector *connector, struct auo_lvds_force *force,
				  bool connected)
{
	struct drm_mode_config *config = &connector->dev->mode_config;
	bool saved = force->host == connector->dev;

	mutex_lock(&config->mutex);

	if (!connected && !saved) {
		force->value = connector->force;
		connector->force = DRM_FORCE_OFF;
	} else if (connected && saved && connector->force == DRM_FORCE_OFF) {
		connector->force = force->value;
	}
	force->host = connected ? NULL : connector->dev;

	connector->funcs->fill_modes(connector, config->max_width, config->max_height);

	mutex_unlock(&config->mutex);
}

static void auo_lvds_hotplug_connector(struct drm_connector *connector,
				       struct auo_lvds_force *force, bool connected)
{
	struct drm_device *drm = connector->dev;

	auo_lvds_force_status(connector, force, connected);
	drm_sysfs_hotplug_event(drm);
	drm_client_dev_hotplug(drm);

	if (!connected && auo_lvds_stop_output(connector))
		dev_err(drm->dev, "cannot stop %s before its panel loses power\n", connector->name);
}

void auo_lvds_hotplug(struct auo_lvds_proxy *proxy, bool connected)
{
	struct drm_connector *connector;

	mutex_lock(&proxy->hotplug_lock);

	connector = auo_lvds_get_connector(proxy);
	if (connector) {
		mutex_lock(&connector->mutex);
		if (connector->dev != proxy->unbound_host &&
		    connector->registration_state == DRM_CONNECTOR_REGISTERED)
			auo_lvds_hotplug_connector(connector, &proxy->force, connected);
		mutex_unlock(&connector->mutex);
		drm_connector_put(connector);
	}

	mutex_unlock(&proxy->hotplug_lock);
}
