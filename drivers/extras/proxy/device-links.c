// SPDX-License-Identifier: GPL-2.0-only
/* Device links, so that the panel is powered off before any of its suppliers goes or suspends */

#include <linux/device.h>
#include <linux/of.h>

#include "proxy.h"

/*
 * Return a reference to the bound device that provides @np, or NULL, and drop the reference on
 * @np. A node such as an LDB channel or a PMIC's regulator belongs to the device of its parent.
 */
struct device *auo_lvds_get_bound_device(struct device_node *np)
{
	struct device *dev = NULL;

	for (; !dev && of_device_is_available(np); np = of_get_next_parent(np))
		if (of_property_present(np, "compatible"))
			dev = get_dev_from_fwnode(of_fwnode_handle(np));
	of_node_put(np);

	if (dev && !READ_ONCE(dev->driver)) {
		put_device(dev);
		return NULL;
	}

	return dev;
}

/* fw_devlink can be turned off, and does not know ddc-i2c-bus. */
void auo_lvds_link_suppliers(struct device *panel)
{
	static const char * const names[] = {
		"power-supply", "vedid-supply", "enable-gpios", "backlight", "ddc-i2c-bus",
	};
	struct device *supplier;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		supplier = auo_lvds_get_bound_device(of_parse_phandle(panel->of_node, names[i], 0));
		if (supplier)
			device_link_add(panel, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
		put_device(supplier);
	}
}

void auo_lvds_unlink_host(struct auo_lvds_extras *extras)
{
	if (extras->linked_host)
		device_link_remove(extras->linked_host, extras->lvds.panel.dev);
	put_device(extras->linked_host);
	extras->linked_host = NULL;
}

/*
 * The host turns the panel off when it suspends, so it must suspend before the panel's suppliers,
 * such as a GPIO expander, and resume after them. The link is stateless, and so unbinds nothing.
 */
void auo_lvds_link_host(struct auo_lvds_extras *extras, struct device *host)
{
	if (host == extras->linked_host)
		return;

	auo_lvds_unlink_host(extras);
	if (device_link_add(host, extras->lvds.panel.dev, DL_FLAG_STATELESS))
		extras->linked_host = get_device(host);
}
