/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The proxy: the drm_panel that hosts find in place of the real one
 *
 * DRM tells no host that its panel has gone, and allocates the panel bridge on the panel's
 * device. A DRM device lives on while a program holds its device node, its fbdev or one of its
 * buffers, so it can outlive both. Hosts therefore get a proxy, which belongs to a device that
 * no driver is ever unbound from.
 *
 * Lifetime
 *
 * - The real panel lives from probe to unbind. While it is gone, the proxy stops any signal.
 * - A proxy is created by the first probe of its node, and later probes reuse it. The bus
 *   notifier frees it once it is not claimed, not pinned, and no tracked DRM device is left.
 * - A proxy is pinned, and so holds a module reference, while the panel is boot-on, its
 *   transmitter is bound, or a host still has its panel bridge. Taking a panel calls none of its
 *   callbacks, so this is evaluated whenever a platform or I2C driver binds or unbinds.
 * - A DRM device is tracked from its first get_modes(), which is the only source of @host. It
 *   then holds a module reference until its release, which clears @host.
 *
 * Locks, outermost first
 *
 * 1. auo_lvds_proxies_lock protects the list of proxies, and @claimed, @pinned and @bridge.
 * 2. @hotplug_lock is held while we change the host's connector. The unbinding of the host's
 *    driver and the release of @host both wait for it. It protects @unbound_host and @force.
 * 3. drm_connector.mutex makes drm_dev_unregister() wait too, whichever bus the host is on.
 * 4. The DRM core's mode_config.mutex and modeset locks, under which the callbacks run.
 * 5. @host_lock protects @host and @connector_id. Or @lock, which protects @real.
 */

#ifndef AUO_LVDS_PROXY_H
#define AUO_LVDS_PROXY_H

#include <linux/list.h>
#include <linux/rwsem.h>

#include "../extras.h"

/**
 * struct auo_lvds_force - The force setting of a connector that we have forced off
 * @host: The DRM device of that connector, or NULL if no setting is saved
 * @value: The setting from the command line or from sysfs
 */
struct auo_lvds_force {
	const struct drm_device *host;
	enum drm_connector_force value;
};

/**
 * struct auo_lvds_proxy - The proxy of one device-tree node
 * @panel: The panel that hosts find
 * @lock: Held for reading during each call of @real, and for writing to change @real
 * @real: The real panel while its driver is bound, or NULL
 * @node: Entry in auo_lvds_proxies
 * @claimed: The node's driver is probing or bound
 * @pinned: We hold a module reference for the bootloader, the transmitter or @bridge
 * @bridge: The panel bridge that was last seen, for compat_panel_bridge_in_use() alone
 * @hotplug_lock: See above
 * @unbound_host: @host, if its driver has begun to unbind
 * @stray_signal: Stops an output that was started while there was no real panel
 * @force: The user's force setting, while the connector is forced off
 * @host_lock: See above
 * @host: The DRM device that last called get_modes(), until its release
 * @connector_id: The connector of that call
 * @num_hosts: Number of tracked DRM devices
 */
struct auo_lvds_proxy {
	struct drm_panel panel;
	struct rw_semaphore lock;
	struct auo_lvds_extras *real;

	struct list_head node;
	bool claimed;
	bool pinned;
	struct drm_bridge *bridge;

	struct mutex hotplug_lock; /* see above */
	const struct drm_device *unbound_host;
	struct work_struct stray_signal;
	struct auo_lvds_force force;

	struct mutex host_lock; /* see above */
	struct drm_device *host;
	u32 connector_id;
	atomic_t num_hosts;
};

/* proxy.c */
extern struct list_head auo_lvds_proxies;
extern struct mutex auo_lvds_proxies_lock;

bool auo_lvds_proxy_is_boot_on(struct auo_lvds_proxy *proxy);
void auo_lvds_proxy_free(struct auo_lvds_proxy *proxy);

/* device-links.c */
void auo_lvds_link_host(struct auo_lvds_extras *extras, struct device *host);
void auo_lvds_unlink_host(struct auo_lvds_extras *extras);

/* host.c */
void auo_lvds_track_host(struct auo_lvds_proxy *proxy, struct drm_connector *connector);
void auo_lvds_host_unbinding(struct auo_lvds_proxy *proxy, struct device *dev);
struct drm_connector *auo_lvds_get_connector(struct auo_lvds_proxy *proxy);

/* hotplug.c */
void auo_lvds_hotplug(struct auo_lvds_proxy *proxy, bool connected);
void auo_lvds_stray_signal_work(struct work_struct *work);

/* orientation.c */
void auo_lvds_add_orientation(struct drm_connector *connector,
			      enum drm_panel_orientation orientation);

#endif /* AUO_LVDS_PROXY_H */
