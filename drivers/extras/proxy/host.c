// SPDX-License-Identifier: GPL-2.0-only
/* Tracking the DRM device that uses a proxy. proxy.h has the locking and lifetime rules. */

#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/module.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "proxy.h"

/* A file holds the module reference, so that kernel code drops it after our code has returned. */
static const struct file_operations auo_lvds_pin_fops = { .owner = THIS_MODULE };

static void auo_lvds_host_released(struct drm_device *drm, void *data)
{
	struct file *pin = data;
	struct auo_lvds_proxy *proxy = pin->private_data;

	mutex_lock(&proxy->hotplug_lock);
	if (proxy->unbound_host == drm)
		proxy->unbound_host = NULL;
	if (proxy->force.host == drm)
		proxy->force.host = NULL;

	mutex_lock(&proxy->host_lock);
	if (proxy->host == drm)
		proxy->host = NULL;
	mutex_unlock(&proxy->host_lock);
	mutex_unlock(&proxy->hotplug_lock);

	atomic_dec(&proxy->num_hosts);
	fput(pin);
}

/* Keep the proxy and the module until @drm is released. Returns whether we will see that. */
static bool auo_lvds_pin_for_host(struct auo_lvds_proxy *proxy, struct drm_device *drm)
{
	struct file *pin;

	atomic_inc(&proxy->num_hosts);
	pin = anon_inode_getfile("[auo-lvds]", &auo_lvds_pin_fops, proxy, O_RDONLY);
	if (!IS_ERR(pin) && !drmm_add_action(drm, auo_lvds_host_released, pin))
		return true;

	if (try_module_get(THIS_MODULE))
		dev_warn(drm->dev, "out of memory: the panel's module can never be unloaded\n");

	return false;
}

void auo_lvds_track_host(struct auo_lvds_proxy *proxy, struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;

	mutex_lock(&proxy->host_lock);
	if (proxy->host != drm)
		proxy->host = auo_lvds_pin_for_host(proxy, drm) ? drm : NULL;
	proxy->connector_id = connector->base.id;
	mutex_unlock(&proxy->host_lock);
}

/* Called before the driver of any platform or I2C device is unbound. */
void auo_lvds_host_unbinding(struct auo_lvds_proxy *proxy, struct device *dev)
{
	mutex_lock(&proxy->hotplug_lock);
	mutex_lock(&proxy->host_lock);
	if (proxy->host && proxy->host->dev == dev)
		proxy->unbound_host = proxy->host;
	mutex_unlock(&proxy->host_lock);
	mutex_unlock(&proxy->hotplug_lock);
}

/*
 * Return a reference to the panel's connector, or NULL. The caller keeps the DRM device from
 * being released, by holding hotplug_lock or by running in one of that device's commits.
 */
struct drm_connector *auo_lvds_get_connector(struct auo_lvds_proxy *proxy)
{
	struct drm_connector *connector = NULL;

	/* An unregistered device keeps its connector IDs, but the connectors may be freed. */
	mutex_lock(&proxy->host_lock);
	if (proxy->host && READ_ONCE(proxy->host->registered))
		connector = drm_connector_lookup(proxy->host, NULL, proxy->connector_id);
	mutex_unlock(&proxy->host_lock);

	return connector;
}
