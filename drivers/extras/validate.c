// SPDX-License-Identifier: GPL-2.0-only
/* Nodes that would mis-drive a panel, each refused with its value and its limit */

#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_of.h>

#include "extras.h"

static int auo_lvds_validate_timing(struct device *dev, const struct auo_lvds_desc *desc)
{
	struct display_timing timing;
	struct auo_lvds_breach bad;
	struct videomode vm;
	u64 htotal, vtotal;

	/* The core reports one that cannot be read. */
	if (of_get_display_timing(dev->of_node, "panel-timing", &timing))
		return 0;

	videomode_from_timing(&timing, &vm);
	if (vm.flags & DISPLAY_FLAGS_DE_LOW)
		return dev_err_probe(dev, -EINVAL, "panel-timing: de-active is 0, must be 1\n");
	if (vm.flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			DISPLAY_FLAGS_DOUBLECLK))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: must not be interlaced or doubled\n");

	htotal = (u64)vm.hactive + vm.hfront_porch + vm.hsync_len + vm.hback_porch;
	vtotal = (u64)vm.vactive + vm.vfront_porch + vm.vsync_len + vm.vback_porch;
	bad = auo_lvds_check_timing(desc, vm.pixelclock / 1000, vm.hactive, vm.vactive,
				    htotal, vtotal);
	if (bad.is_rate && !bad.range.max)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: %s is %u.%03u Hz, must be %u or more\n",
				     bad.name, (u32)bad.value / 1000, (u32)bad.value % 1000,
				     bad.range.min);
	if (bad.is_rate)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: %s is %u.%03u Hz, must be %u to %u\n", bad.name,
				     (u32)bad.value / 1000, (u32)bad.value % 1000,
				     bad.range.min, bad.range.max);
	if (bad.name && bad.range.min == bad.range.max)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %llu, must be %u\n",
				     bad.name, bad.value, bad.range.min);
	if (bad.name)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %llu, must be %u to %u\n",
				     bad.name, bad.value, bad.range.min, bad.range.max);

	return 0;
}

/* Tegra points at its panel and needs no port. i.MX6 and RK3288 have one for two links. */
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

	if (count > desc->links)
		return dev_err_probe(dev, -EINVAL, "%u ports, but %s has %s\n", count, desc->name,
				     desc->links == 1 ? "one link" : "two links");

	if (count < 2 ? marked : odd != 1 || even != 1 || marked != 2)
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
	return auo_lvds_validate_ports(dev, desc) ?: auo_lvds_validate_properties(dev, desc) ?:
	       auo_lvds_validate_timing(dev, desc);
}
