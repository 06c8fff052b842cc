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

static void auo_lvds_stop(struct drm_connector *connector)
{
	if (auo_lvds_stop_output(connector))
		dev_err(connector->dev->dev, "cannot stop %s before its panel loses power\n",
			connector->name);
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

static void auo_lvds_disconnect(struct auo_lvds_proxy *proxy, struct drm_connector *connector)
{
	auo_lvds_force_status(connector, &proxy->force, false);
	drm_sysfs_hotplug_event(connector->dev);
	drm_client_dev_hotplug(connector->dev);
	auo_lvds_stop(connector);
}

static void auo_lvds_connect(struct auo_lvds_proxy *proxy, struct drm_connector *connector)
{
	auo_lvds_force_status(connector, &proxy->force, true);

	/* Xorg misses that the output was stopped, and sets its mode again only for this. */
	drm_connector_set_link_status_property(connector, DRM_MODE_LINK_STATUS_BAD);
	drm_sysfs_hotplug_event(connector->dev);
	drm_client_dev_hotplug(connector->dev);
}

/* A disconnected connector gets no event for this, or its client might set the mode again. */
static void auo_lvds_stop_stray(struct auo_lvds_proxy *proxy, struct drm_connector *connector)
{
	auo_lvds_stop(connector);
	if (proxy->force.host != connector->dev)
		auo_lvds_connect(proxy, connector);
}

static void auo_lvds_change_connector(struct auo_lvds_proxy *proxy,
				      void (*change)(struct auo_lvds_proxy *proxy,
						     struct drm_connector *connector))
{
	struct drm_connector *connector;

	mutex_lock(&proxy->hotplug_lock);

	connector = auo_lvds_get_connector(proxy);
	if (connector) {
		mutex_lock(&connector->mutex);
		if (connector->dev != proxy->unbound_host &&
		    connector->registration_state == DRM_CONNECTOR_REGISTERED)
			change(proxy, connector);
		mutex_unlock(&connector->mutex);
		drm_connector_put(connector);
	}

	mutex_unlock(&proxy->hotplug_lock);
}

void auo_lvds_hotplug(struct auo_lvds_proxy *proxy, bool connected)
{
	auo_lvds_change_connector(proxy, connected ? auo_lvds_connect : auo_lvds_disconnect);
}

/* DRM lets a program set a mode on a disconnected connector, and the panel then has no VDD. */
void auo_lvds_stray_signal_work(struct work_struct *work)
{
	auo_lvds_change_connector(container_of(work, struct auo_lvds_proxy, stray_signal),
				  auo_lvds_stop_stray);
}
