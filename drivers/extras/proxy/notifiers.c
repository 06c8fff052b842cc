// SPDX-License-Identifier: GPL-2.0-only
/* The bus and reboot notifiers of the proxies. proxy.h has the locking and lifetime rules. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/reboot.h>

#include "proxy.h"

static bool auo_lvds_transmitter_is_bound(struct device_node *panel)
{
	struct device_node *endpoint;
	struct device *transmitter;

	/* The node of an overlay that was removed has no properties left. */
	if (of_node_check_flag(panel, OF_DETACHED))
		return false;

	endpoint = of_graph_get_next_endpoint(panel, NULL);
	transmitter = auo_lvds_get_bound_device(of_graph_get_remote_port_parent(endpoint));
	put_device(transmitter);
	of_node_put(endpoint);

	return transmitter;
}

static void auo_lvds_proxy_update(struct auo_lvds_proxy *proxy)
{
	struct device_node *np = proxy->panel.dev->of_node;
	bool in_use = compat_panel_bridge_in_use(np, &proxy->bridge) ||
		      auo_lvds_proxy_is_boot_on(proxy) || auo_lvds_transmitter_is_bound(np);

	if (proxy->pinned && !in_use)
		module_put(THIS_MODULE);
	proxy->pinned = in_use && (proxy->pinned || try_module_get(THIS_MODULE));

	if (!in_use && !proxy->claimed && !atomic_read(&proxy->num_hosts))
		auo_lvds_proxy_free(proxy);
}

static int auo_lvds_bus_event(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct auo_lvds_proxy *proxy, *next;

	if (event != BUS_NOTIFY_BOUND_DRIVER && event != BUS_NOTIFY_UNBIND_DRIVER &&
	    event != BUS_NOTIFY_UNBOUND_DRIVER)
		return NOTIFY_DONE;

	mutex_lock(&auo_lvds_proxies_lock);
	list_for_each_entry_safe(proxy, next, &auo_lvds_proxies, node) {
		if (event == BUS_NOTIFY_UNBIND_DRIVER)
			auo_lvds_host_unbinding(proxy, dev);
		else
			auo_lvds_proxy_update(proxy);
	}
	mutex_unlock(&auo_lvds_proxies_lock);

	return NOTIFY_DONE;
}

/*
 * Most hosts in Linux 6.1 have no shutdown callback. This notifier runs before any device is shut
 * down, while the host can still stop its signal and the backlight's bus still works.
 */
static int auo_lvds_reboot_event(struct notifier_block *nb, unsigned long event, void *unused)
{
	struct auo_lvds_proxy *proxy;

	mutex_lock(&auo_lvds_proxies_lock);
	list_for_each_entry(proxy, &auo_lvds_proxies, node)
		auo_lvds_hotplug(proxy, false);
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
		auo_lvds_proxy_free(proxy);
}

int auo_lvds_notifiers_init(void)
{
	int ret;

	ret = bus_register_notifier(&platform_bus_type, &auo_lvds_platform_notifier);
	if (!ret)
		ret = bus_register_notifier(&i2c_bus_type, &auo_lvds_i2c_notifier);
	if (!ret)
		ret = register_reboot_notifier(&auo_lvds_reboot_notifier);
	if (ret)
		auo_lvds_notifiers_exit();

	return ret;
}
