/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What older kernels lack of the newest one's interfaces. Kbuild includes this
 * ahead of each driver, and defines HAVE_<name> for each name that it finds in
 * the kernel's headers.
 */

#ifndef AUO_LVDS_COMPAT_H
#define AUO_LVDS_COMPAT_H

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_panel.h>

/* Once a part of drm_client.h */
#ifdef HAVE_drm_client_dev_hotplug
#include <drm/drm_client_event.h>
#endif

#ifndef devm_drm_panel_alloc
static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

#ifndef HAVE_devm_drm_panel_add
static inline void compat_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

static inline int devm_drm_panel_add(struct device *dev, struct drm_panel *panel)
{
	drm_panel_add(panel);

	return devm_add_action_or_reset(dev, compat_panel_remove, panel);
}
#endif

/* Older kernels look a supply up only for a device, so borrow the device of @node. */
#ifndef HAVE_devm_of_regulator_get_optional
static inline void compat_device_put(void *dev)
{
	put_device(dev);
}

static inline void compat_regulator_put(void *regulator)
{
	regulator_put(regulator);
}

static inline struct regulator *
devm_of_regulator_get_optional(struct device *dev, struct device_node *node, const char *id)
{
	struct platform_device *owner = of_find_device_by_node(node);
	struct regulator *regulator;
	int ret;

	ret = owner ? devm_add_action_or_reset(dev, compat_device_put, &owner->dev) : -ENODEV;
	if (ret)
		return ERR_PTR(ret);

	regulator = regulator_get_optional(&owner->dev, id);
	if (IS_ERR(regulator))
		return regulator;

	ret = devm_add_action_or_reset(dev, compat_regulator_put, regulator);

	return ret ? ERR_PTR(ret) : regulator;
}
#endif

/*
 * compat_panel_bridge_in_use() returns whether a host may still call the panel of @np through a
 * panel bridge. *@last keeps a reference from one call to the next, and starts as NULL.
 */
#ifdef HAVE_of_drm_find_and_get_bridge
/* Bridges are reference-counted, so one can stay attached after it has been unlisted. */
static inline bool compat_panel_bridge_in_use(struct device_node *np, struct drm_bridge **last)
{
	struct drm_bridge *listed;

	if (*last && READ_ONCE((*last)->dev))
		return true;

	listed = of_drm_find_and_get_bridge(np);
	if (!listed)
		return false;

	drm_bridge_put(*last);
	*last = listed;

	/* An embedded bridge is listed with its panel, so being listed says nothing of hosts. */
	return !__is_defined(HAVE_embedded_panel_bridge) || READ_ONCE(listed->dev);
}
#else
/* A host frees the bridge when it unlists it, at any time. So the pointer is never followed. */
static inline bool compat_panel_bridge_in_use(struct device_node *np, struct drm_bridge **last)
{
	return of_drm_find_bridge(np);
}

#define drm_bridge_put(bridge) ((void)(bridge))
#endif

/* Two changes to struct drm_panel_funcs that have been proposed, and are in no release yet */
#ifdef HAVE_void_panel_disable
#define compat_panel_result void
#define COMPAT_PANEL_DONE
#else
#define compat_panel_result int
#define COMPAT_PANEL_DONE 0
#endif

#ifdef HAVE_panel_get_orientation
#define COMPAT_GET_ORIENTATION(...) .get_orientation = __VA_ARGS__,
#else
#define COMPAT_GET_ORIENTATION(...)
#endif

/* struct drm_atomic_commit was renamed. A macro of that name would hit the function too. */
#ifdef HAVE_drm_atomic_commit_alloc
#define compat_atomic_commit drm_atomic_commit
#else
#define compat_atomic_commit drm_atomic_state
#define drm_atomic_commit_alloc drm_atomic_state_alloc
#define drm_atomic_commit_put drm_atomic_state_put
#endif

#ifndef HAVE_drm_of_get_panel_orientation
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

/* Before the two were split, an update also added the EDID's modes, unchecked. */
#ifndef HAVE_drm_edid_connector_add_modes
#define drm_edid_connector_update(connector, edid) \
	drm_connector_update_edid_property(connector, drm_edid_raw(edid))
#endif

#ifndef HAVE_of_property_present
#define of_property_present of_property_read_bool
#endif

#ifndef HAVE_of_graph_get_port_count
static inline unsigned int of_graph_get_port_count(struct device_node *np)
{
	struct device_node *ports = of_get_child_by_name(np, "ports"), *child;
	unsigned int count = 0;

	for_each_child_of_node(ports ?: np, child)
		count += of_node_name_eq(child, "port");
	of_node_put(ports);

	return count;
}
#endif

/* Only Raspberry Pi's kernel has this. Its desktop finds an output's backlight by that name. */
static inline void compat_backlight_set_display_name(struct backlight_device *bd, const char *name)
{
#ifdef HAVE_backlight_set_display_name
	backlight_set_display_name(bd, name);
#endif
}

#ifndef BACKLIGHT_POWER_OFF
#define BACKLIGHT_POWER_ON FB_BLANK_UNBLANK
#define BACKLIGHT_POWER_OFF FB_BLANK_POWERDOWN
#endif

/* An I2C driver's one-argument probe had this name. */
#if defined(HAVE_probe_new) && defined(AUO_LVDS_BACKLIGHT_DRIVER)
#define probe probe_new
#endif

#ifdef AUO_LVDS_BACKLIGHT_DRIVER
MODULE_VERSION(AUO_LVDS_VERSION);
#endif

#endif /* AUO_LVDS_COMPAT_H */
