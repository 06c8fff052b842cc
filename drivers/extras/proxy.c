// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel as hosts see it
 *
 * DRM tells no host that its panel has gone, and allocates the panel's bridge on the
 * panel's device. A DRM device lives on while a program holds its card, its fbdev or
 * one of its buffers, and so would outlive both. Hosts therefore get a proxy, on a
 * device that no driver is ever unbound from, and the module cannot be unloaded while
 * anything may still call it.
 */

#include <linux/anon_inodes.h>
#include <linux/debugfs.h>
#include <linux/file.h>
#include <linux/list.h>
#include <linux/rwsem.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "proxy.h"

LIST_HEAD(auo_lvds_proxies);
/* Protects that list, and each entry's claimed and pinned. */
DEFINE_MUTEX(auo_lvds_proxies_lock);

/* Returns the real panel or NULL. Either way, auo_lvds_proxy_leave() must follow. */
struct drm_panel *auo_lvds_proxy_enter(struct drm_panel *panel)
{
	struct auo_lvds_proxy *proxy = container_of(panel, struct auo_lvds_proxy, panel);

	down_read(&proxy->lock);

	return proxy->lvds ? &proxy->lvds->panel : NULL;
}

int auo_lvds_proxy_leave(struct drm_panel *panel, int ret)
{
	up_read(&container_of(panel, struct auo_lvds_proxy, panel)->lock);

	return ret;
}

/* A file holds the module for a host, so that the kernel's code lets go of it and not ours. */
static const struct file_operations auo_lvds_hold_fops = { .owner = THIS_MODULE };

static void auo_lvds_host_released(struct drm_device *drm, void *data)
{
	struct file *hold = data;
	struct auo_lvds_proxy *proxy = hold->private_data;

	mutex_lock(&proxy->host_lock);
	cmpxchg(&proxy->host, drm, NULL);
	proxy->released = drm;
	mutex_unlock(&proxy->host_lock);

	atomic_dec(&proxy->hosts);
	fput(hold);
}

/* Hold the module for as long as @drm lives. */
void auo_lvds_proxy_track_host(struct auo_lvds_proxy *proxy, struct drm_device *drm)
{
	struct file *hold;

	if (xchg(&proxy->host, drm) == drm)
		return;

	WRITE_ONCE(proxy->connector_id, 0);
	atomic_inc(&proxy->hosts);
	hold = anon_inode_getfile("[auo-lvds]", &auo_lvds_hold_fops, proxy, O_RDONLY);
	if (!IS_ERR(hold) && !drmm_add_action(drm, auo_lvds_host_released, hold))
		return;

	/* Its release will pass unseen, so it must never be called. */
	WRITE_ONCE(proxy->host, NULL);
	if (try_module_get(THIS_MODULE))
		dev_warn(drm->dev, "out of memory: the panel's module can never be unloaded\n");
}

static int auo_lvds_proxy_prepare(struct drm_panel *panel)
{
	struct drm_panel *real = auo_lvds_proxy_enter(panel);

	return auo_lvds_proxy_leave(panel, real ? real->funcs->prepare(real) : -ENODEV);
}

static int auo_lvds_proxy_enable(struct drm_panel *panel)
{
	struct drm_panel *real = auo_lvds_proxy_enter(panel);
	int ret = real ? real->funcs->enable(real) : -ENODEV;

	if (!ret && backlight_enable(real->backlight))
		dev_err(real->dev, "the backlight failed to turn on\n");

	return auo_lvds_proxy_leave(panel, ret);
}

static int auo_lvds_proxy_disable(struct drm_panel *panel)
{
	struct drm_panel *real = auo_lvds_proxy_enter(panel);

	if (real && backlight_disable(real->backlight))
		dev_err(real->dev, "the backlight failed to turn off\n");

	return auo_lvds_proxy_leave(panel, real ? real->funcs->disable(real) : 0);
}

static int auo_lvds_proxy_unprepare(struct drm_panel *panel)
{
	struct drm_panel *real = auo_lvds_proxy_enter(panel);

	return auo_lvds_proxy_leave(panel, real ? real->funcs->unprepare(real) : 0);
}

static int auo_lvds_proxy_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds_proxy *proxy = container_of(panel, struct auo_lvds_proxy, panel);
	struct drm_panel *real;

	/* Some hosts make no bridge of their panel. */
	auo_lvds_proxy_track_host(proxy, connector->dev);
	WRITE_ONCE(proxy->connector_id, connector->base.id);

	real = auo_lvds_proxy_enter(panel);

	return auo_lvds_proxy_leave(panel, real ? real->funcs->get_modes(real, connector) : 0);
}

static enum drm_panel_orientation auo_lvds_proxy_get_orientation(struct drm_panel *panel)
{
	struct drm_panel *real = auo_lvds_proxy_enter(panel);

	return auo_lvds_proxy_leave(panel, real ? auo_lvds_upstream.funcs->get_orientation(real) :
					   DRM_MODE_PANEL_ORIENTATION_UNKNOWN);
}

/* The file itself is in a folder that comes and goes with the real panel. */
static void auo_lvds_proxy_debugfs_init(struct drm_panel *panel, struct dentry *root)
{
	char target[96];

	snprintf(target, sizeof(target), "../../../../auo-lvds-%s/status", dev_name(panel->dev));
	debugfs_create_symlink("status", root, target);
}

static const struct drm_panel_funcs auo_lvds_proxy_funcs = {
	.prepare = auo_lvds_proxy_prepare,
	.enable = auo_lvds_proxy_enable,
	.disable = auo_lvds_proxy_disable,
	.unprepare = auo_lvds_proxy_unprepare,
	.get_modes = auo_lvds_proxy_get_modes,
	.get_orientation = auo_lvds_proxy_get_orientation,
	.debugfs_init = auo_lvds_proxy_debugfs_init,
};

static void auo_lvds_owner_release(struct device *owner)
{
	of_node_put(owner->of_node);
	kfree(owner);
}

static struct auo_lvds_proxy *auo_lvds_proxy_create(struct device *dev)
{
	struct device *owner = kzalloc(sizeof(*owner), GFP_KERNEL);
	struct auo_lvds_proxy *proxy = NULL;

	if (!owner)
		return NULL;

	device_initialize(owner);
	owner->release = auo_lvds_owner_release;
	device_set_node(owner, of_fwnode_handle(of_node_get(dev->of_node)));
	if (!dev_set_name(owner, "%s", dev_name(dev)))
		proxy = devm_drm_panel_alloc(owner, struct auo_lvds_proxy, panel,
					     &auo_lvds_proxy_funcs, DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR_OR_NULL(proxy)) {
		put_device(owner);
		return NULL;
	}

	init_rwsem(&proxy->lock);
	mutex_init(&proxy->host_lock);
	list_add(&proxy->node, &auo_lvds_proxies);

	return proxy;
}

static void auo_lvds_proxy_set(struct auo_lvds_proxy *proxy, struct auo_lvds *lvds)
{
	down_write(&proxy->lock);
	proxy->lvds = lvds;
	up_write(&proxy->lock);
}

void auo_lvds_proxy_hotplug(struct auo_lvds_proxy *proxy, bool plugged)
{
	struct drm_device *drm;

	mutex_lock(&proxy->host_lock);
	drm = READ_ONCE(proxy->host);
	if (drm)
		auo_lvds_set_connected(drm, READ_ONCE(proxy->connector_id), plugged);
	mutex_unlock(&proxy->host_lock);
}

static void auo_lvds_proxy_unbind(void *data)
{
	struct auo_lvds_proxy *proxy = data;

	if (proxy->lvds) {
		drm_panel_remove(&proxy->panel);
		auo_lvds_proxy_hotplug(proxy, false);
		auo_lvds_proxy_set(proxy, NULL);
	}

	mutex_lock(&auo_lvds_proxies_lock);
	proxy->claimed = false;
	mutex_unlock(&auo_lvds_proxies_lock);
}

/* The proxy for @dev, which is the one that a transmitter may still have from before. */
struct auo_lvds_proxy *auo_lvds_proxy_get(struct device *dev)
{
	struct auo_lvds_proxy *proxy = NULL, *entry;

	mutex_lock(&auo_lvds_proxies_lock);
	list_for_each_entry(entry, &auo_lvds_proxies, node)
		if (entry->panel.dev->of_node == dev->of_node)
			proxy = entry;
	proxy = proxy ?: auo_lvds_proxy_create(dev);
	if (proxy)
		proxy->claimed = true;
	mutex_unlock(&auo_lvds_proxies_lock);

	return proxy && !devm_add_action_or_reset(dev, auo_lvds_proxy_unbind, proxy) ? proxy : NULL;
}

void auo_lvds_proxy_bind(struct auo_lvds_proxy *proxy, struct auo_lvds *lvds)
{
	auo_lvds_proxy_set(proxy, lvds);
	drm_panel_add(&proxy->panel);
	auo_lvds_proxy_hotplug(proxy, true);
}
