// SPDX-License-Identifier: GPL-2.0-only
/* The proxy's panel callbacks, its creation and its binding. proxy.h describes the design. */

#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/slab.h>

#include <drm/drm_bridge.h>
#include <drm/drm_edid.h>

#include "proxy.h"

LIST_HEAD(auo_lvds_proxies);
DEFINE_MUTEX(auo_lvds_proxies_lock); /* see proxy.h */

static struct auo_lvds_proxy *to_auo_lvds_proxy(struct drm_panel *panel)
{
	return container_of(panel, struct auo_lvds_proxy, panel);
}

/* Returns the real panel or NULL. Either way, auo_lvds_proxy_unlock() must follow. */
static struct auo_lvds_extras *auo_lvds_proxy_lock(struct drm_panel *panel)
{
	struct auo_lvds_proxy *proxy = to_auo_lvds_proxy(panel);

	down_read(&proxy->lock);

	return proxy->real;
}

static void auo_lvds_proxy_unlock(struct drm_panel *panel)
{
	up_read(&to_auo_lvds_proxy(panel)->lock);
}

bool auo_lvds_proxy_is_boot_on(struct auo_lvds_proxy *proxy)
{
	bool boot_on = auo_lvds_proxy_lock(&proxy->panel) && proxy->real->boot_on;

	auo_lvds_proxy_unlock(&proxy->panel);

	return boot_on;
}

static int auo_lvds_proxy_prepare(struct drm_panel *panel)
{
	struct drm_connector *connector = auo_lvds_get_connector(to_auo_lvds_proxy(panel));
	struct auo_lvds_extras *real = auo_lvds_proxy_lock(panel);
	int ret;

	if (real && connector) {
		auo_lvds_check_mode_set(real, connector);
		/* DRM does not do this for a connector that had no CRTC. */
		WRITE_ONCE(connector->state->link_status, DRM_MODE_LINK_STATUS_GOOD);
	}
	ret = real ? auo_lvds_extras_prepare(real) : -ENODEV;
	if (!real)
		queue_work(system_freezable_wq, &to_auo_lvds_proxy(panel)->stray_signal);

	auo_lvds_proxy_unlock(panel);
	if (connector)
		drm_connector_put(connector);

	return ret;
}

static int auo_lvds_proxy_enable(struct drm_panel *panel)
{
	struct auo_lvds_extras *real = auo_lvds_proxy_lock(panel);
	int ret = real ? auo_lvds_extras_enable(real) : -ENODEV;

	auo_lvds_proxy_unlock(panel);

	return ret;
}

static compat_panel_result auo_lvds_proxy_disable(struct drm_panel *panel)
{
	struct auo_lvds_extras *real = auo_lvds_proxy_lock(panel);

	if (real)
		auo_lvds_extras_disable(real);
	auo_lvds_proxy_unlock(panel);

	return COMPAT_PANEL_DONE;
}

static compat_panel_result auo_lvds_proxy_unprepare(struct drm_panel *panel)
{
	struct auo_lvds_extras *real = auo_lvds_proxy_lock(panel);

	if (real)
		auo_lvds_extras_unprepare(real);
	auo_lvds_proxy_unlock(panel);

	return COMPAT_PANEL_DONE;
}

static int auo_lvds_fill_connector(struct auo_lvds_extras *real, struct drm_connector *connector)
{
	int count, ret;

	auo_lvds_link_host(real, connector->dev->dev);

	if (real->lvds.panel.backlight)
		compat_backlight_set_display_name(real->lvds.panel.backlight, connector->name);

	auo_lvds_check_cmdline(real, connector);
	auo_lvds_record_connector(&real->edges, connector);

	/* Updating the EDID resets display_info, so do it before get_modes() fills that in. */
	if (real->eeprom.edid)
		drm_edid_connector_update(connector, real->eeprom.edid);

	auo_lvds_add_orientation(connector, real->lvds.orientation);

	count = auo_lvds_get_modes(&real->lvds.panel, connector);
	if (count < 0)
		return count;

	ret = auo_lvds_apply_parallel_bus(&real->parallel_bus, &connector->display_info);

	return ret ?: count;
}

static int auo_lvds_proxy_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct auo_lvds_extras *real;
	int count;

	auo_lvds_track_host(to_auo_lvds_proxy(panel), connector);

	real = auo_lvds_proxy_lock(panel);
	count = real ? auo_lvds_fill_connector(real, connector) : 0;
	auo_lvds_proxy_unlock(panel);

	return count;
}

static __maybe_unused enum drm_panel_orientation
auo_lvds_proxy_get_orientation(struct drm_panel *panel)
{
	enum drm_panel_orientation orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	struct auo_lvds_extras *real = auo_lvds_proxy_lock(panel);

	if (real)
		orientation = real->lvds.orientation;

	auo_lvds_proxy_unlock(panel);

	return orientation;
}

/* The status file itself is in a directory that comes and goes with the real panel. */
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
	COMPAT_GET_ORIENTATION(auo_lvds_proxy_get_orientation)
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
	INIT_WORK(&proxy->stray_signal, auo_lvds_stray_signal_work);
	mutex_init(&proxy->hotplug_lock);
	mutex_init(&proxy->host_lock);
	list_add(&proxy->node, &auo_lvds_proxies);

	return proxy;
}

void auo_lvds_proxy_free(struct auo_lvds_proxy *proxy)
{
	cancel_work_sync(&proxy->stray_signal);
	list_del(&proxy->node);
	drm_bridge_put(proxy->bridge);
	put_device(proxy->panel.dev);
}

static void auo_lvds_proxy_set(struct auo_lvds_proxy *proxy, struct auo_lvds_extras *extras)
{
	down_write(&proxy->lock);
	proxy->real = extras;
	up_write(&proxy->lock);
}

static void auo_lvds_proxy_unbind(void *data)
{
	struct auo_lvds_proxy *proxy = data;
	struct auo_lvds_extras *real = proxy->real;

	if (real) {
		drm_panel_remove(&proxy->panel);
		auo_lvds_hotplug(proxy, false);
		auo_lvds_proxy_set(proxy, NULL);
		auo_lvds_unlink_host(real);
	}

	mutex_lock(&auo_lvds_proxies_lock);
	proxy->claimed = false;
	mutex_unlock(&auo_lvds_proxies_lock);
}

/* A transmitter may still have the proxy of an earlier probe, so reuse that if it exists. */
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

	if (!proxy || devm_add_action_or_reset(dev, auo_lvds_proxy_unbind, proxy))
		return NULL;

	return proxy;
}

void auo_lvds_proxy_bind(struct auo_lvds_proxy *proxy, struct auo_lvds_extras *extras)
{
	auo_lvds_proxy_set(proxy, extras);
	drm_panel_add(&proxy->panel);
	auo_lvds_hotplug(proxy, true);
}
