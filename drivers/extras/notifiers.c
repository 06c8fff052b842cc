// SPDX-License-Identifier: GPL-2.0-only
/* What the proxies do when a driver comes or goes, and before a reboot */

#include <linux/i2c.h>
#include <linux/of_graph.h>
#include <linux/reboot.h>

#include <drm/drm_bridge.h>

#include "proxy.h"

static bool auo_lvds_transmitter_is_bound(struct device_node *panel)
{
	struct device_node *end = of_graph_get_next_endpoint(panel, NULL);
	struct device *transmitter = auo_lvds_get_bound_device(of_graph_get_remote_port_parent(end));

	put_device(transmitter);
	of_node_put(end);

	return transmitter;
}

static int auo_lvds_is_changing(struct device *dev, void *but)
{
	return dev != but && READ_ONCE(dev->driver) &&
	       READ_ONCE(dev->links.status) != DL_DEV_DRIVER_BOUND;
}

/*
 * Find a host that has attached the panel's bridge and not yet asked for its modes. Nothing
 * locks either, but only a probe or an unbinding frees them, or a release that was seen to
 * begin. @dev's waits for this call, and any new one for auo_lvds_proxies_lock.
 */
static void auo_lvds_proxy_find_host(struct auo_lvds_proxy *proxy, struct device *dev)
{
	struct drm_bridge *bridge;
	struct drm_device *drm;

	if (bus_for_each_dev(&platform_bus_type, NULL, dev, auo_lvds_is_changing) ||
	    bus_for_each_dev(&i2c_bus_type, NULL, dev, auo_lvds_is_changing))
		return;

	bridge = of_drm_find_and_get_bridge(proxy->panel.dev->of_node);
	drm = bridge ? READ_ONCE(bridge->dev) : NULL;
	drm_bridge_put(bridge);

	if (drm == proxy->released)
		return;

	proxy->released = NULL;
	if (drm)
		auo_lvds_proxy_track_host(proxy, drm);
}

static void auo_lvds_proxy_update(struct auo_lvds_proxy *proxy)
{
	struct device_node *np = proxy->panel.dev->of_node;
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(np);
	struct drm_panel *real = auo_lvds_proxy_enter(&proxy->panel);
	bool used = auo_lvds_proxy_leave(&proxy->panel, real && proxy->lvds->boot_on);

	drm_bridge_put(bridge);

	/* The node of an overlay that was removed has no properties left. */
	used = used || (!of_node_check_flag(np, OF_DETACHED) && auo_lvds_transmitter_is_bound(np));
	if (proxy->pinned && !used)
		module_put(THIS_MODULE);
	proxy->pinned = used && (proxy->pinned || try_module_get(THIS_MODULE));

	if (!used && !proxy->claimed && !bridge && !atomic_read(&proxy->hosts)) {
		list_del(&proxy->node);
		put_device(proxy->panel.dev);
	}
}

/* Taking a panel calls none of its callbacks, so look whenever a driver comes or goes. */
static int auo_lvds_bus_event(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct auo_lvds_proxy *proxy, *next;

	if (event < BUS_NOTIFY_BIND_DRIVER)
		return NOTIFY_DONE;

	mutex_lock(&auo_lvds_proxies_lock);
	list_for_each_entry_safe(proxy, next, &auo_lvds_proxies, node) {
		mutex_lock(&proxy->host_lock);
		if (!READ_ONCE(proxy->host) || event == BUS_NOTIFY_BOUND_DRIVER)
			auo_lvds_proxy_find_host(proxy, dev);
		/* From here on, the host is told nothing. */
		if (event == BUS_NOTIFY_UNBIND_DRIVER && proxy->host && proxy->host->dev == dev)
			WRITE_ONCE(proxy->connector_id, 0);
		mutex_unlock(&proxy->host_lock);

		if (event == BUS_NOTIFY_BOUND_DRIVER || event == BUS_NOTIFY_UNBOUND_DRIVER)
			auo_lvds_proxy_update(proxy);
	}
	mutex_unlock(&auo_lvds_proxies_lock);

	return NOTIFY_DONE;
}

/*
 * Most of Linux 6.1's hosts have no shutdown hook. This comes before any device's, while
 * the host can still stop its signal and the backlight's bus still works.
 */
static int auo_lvds_reboot_event(struct notifier_block *nb, unsigned long event, void *unused)
{
	struct auo_lvds_proxy *proxy;

	mutex_lock(&auo_lvds_proxies_lock);
	list_for_each_entry(proxy, &auo_lvds_proxies, node)
		auo_lvds_proxy_hotplug(proxy, false);
	mutex_unlock(&auo_lvds_proxies_lock);

	return NOTIFY_DONE;
}

static struct notifier_block auo_lvds_platform_notifier = { .notifier_call = auo_lvds_bus_event };
static struct notifier_block auo_lvds_i2c_notifier = { .notifier_call = auo_lvds_bus_event };
static struct notifier_block auo_lvds_reboot_notifier = { .notifier_call = auo_lvds_reboot_event };

void auo_lvds_notifiers_exit(void)
{
	struct auo_lvds_proxy *proxy, *next;

	unregister_reboot_notifier(&auo_lvds_reboot_notifier);
	bus_unregister_notifier(&i2c_bus_type, &auo_lvds_i2c_notifier);
	bus_unregister_notifier(&platform_bus_type, &auo_lvds_platform_notifier);

	list_for_each_entry_safe(proxy, next, &auo_lvds_proxies, node)
		put_device(proxy->panel.dev);
}

int auo_lvds_notifiers_init(void)
{
	int ret = bus_register_notifier(&platform_bus_type, &auo_lvds_platform_notifier) ?:
		  bus_register_notifier(&i2c_bus_type, &auo_lvds_i2c_notifier) ?:
		  register_reboot_notifier(&auo_lvds_reboot_notifier);

	if (ret)
		auo_lvds_notifiers_exit();

	return ret;
}
