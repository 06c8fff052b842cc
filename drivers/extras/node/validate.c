// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the node beyond the upstream driver's. Each error names the value and the limit. */

#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <drm/drm_of.h>

#include "../extras.h"

/* A panel on Tegra needs no port. On i.MX6 and RK3288, one port carries both links. */
static int auo_lvds_validate_ports(struct device *dev, const struct auo_lvds_desc *desc)
{
	unsigned int count = 0, odd = 0, even = 0, marked = 0;
	struct device_node *ports, *port;

	ports = of_get_child_by_name(dev->of_node, "ports");
	for_each_child_of_node(ports ?: dev->of_node, port) {
		bool is_odd = of_property_read_bool(port, "dual-lvds-odd-pixels");
		bool is_even = of_property_read_bool(port, "dual-lvds-even-pixels");

		if (!of_node_name_eq(port, "port"))
			continue;

		count++;
		odd += is_odd;
		even += is_even;
		marked += is_odd || is_even;
	}
	of_node_put(ports);

	/* auo_lvds_parse_node() rejects more ports than links. */
	if (count <= desc->links && (count < 2 ? marked : odd != 1 || even != 1 || marked != 2))
		return dev_err_probe(dev, -EINVAL,
				     "%u odd and %u even marks on %u ports, must be %s\n",
				     odd, even, count, count == 1 ? "none" : "one on each");

	return 0;
}

static int auo_lvds_validate_properties(struct device *dev, const struct auo_lvds_desc *desc)
{
	int format = drm_of_lvds_get_data_mapping(dev->of_node);
	const char *name;
	u32 degrees = 0;

	if (!of_property_read_string(dev->of_node, "data-mapping", &name) &&
	    format != desc->bus_format && format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is \"%s\", must be jeida-18 or jeida-24%s\n",
				     name, format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG ?
				     ": the panel would get each colour's low six bits" : "");

	of_property_read_u32(dev->of_node, "rotation", &degrees);
	if (degrees % 90 || degrees > 270)
		return dev_err_probe(dev, -EINVAL, "rotation is %d, must be 0, 90, 180 or 270\n",
				     degrees);

	return 0;
}

int auo_lvds_validate(struct device *dev, const struct auo_lvds_desc *desc)
{
	int ret;

	ret = auo_lvds_validate_ports(dev, desc);
	if (ret)
		return ret;

	return auo_lvds_validate_properties(dev, desc);
}
