/* SPDX-License-Identifier: GPL-2.0-only */
/* What proxy.c and notifiers.c share */

#ifndef AUO_LVDS_PROXY_H
#define AUO_LVDS_PROXY_H

#include <linux/list.h>
#include <linux/rwsem.h>

#include "extras.h"

/**
 * struct auo_lvds_proxy - What stands for one node, for as long as anything may use it
 * @panel: The panel that hosts find
 * @lock: Held for reading during each call of @lvds, and for writing to change it
 * @lvds: The real panel while its driver is bound, or NULL
 * @node: In auo_lvds_proxies
 * @host_lock: Keeps @host from being released while it is told of the panel
 * @host: The DRM device that last used the panel, while that lives
 * @released: The last one that began its release; only to be compared
 * @connector_id: Its connector for the panel, once that has been probed
 * @hosts: How many such devices live
 * @claimed: The node's driver is probing or bound
 * @pinned: The module is held for the transmitter or the boot loader
 */
struct auo_lvds_proxy {
	struct drm_panel panel;
	struct rw_semaphore lock;
	struct auo_lvds *lvds;

	struct list_head node;
	struct mutex host_lock; /* see above */
	struct drm_device *host;
	const struct drm_device *released;
	u32 connector_id;
	atomic_t hosts;
	bool claimed;
	bool pinned;
};

extern struct list_head auo_lvds_proxies;
extern struct mutex auo_lvds_proxies_lock;

struct drm_panel *auo_lvds_proxy_enter(struct drm_panel *panel);
int auo_lvds_proxy_leave(struct drm_panel *panel, int ret);
void auo_lvds_proxy_track_host(struct auo_lvds_proxy *proxy, struct drm_device *drm);
void auo_lvds_proxy_hotplug(struct auo_lvds_proxy *proxy, bool plugged);

#endif /* AUO_LVDS_PROXY_H */
