// SPDX-License-Identifier: GPL-2.0-only
/* The properties of the panel's node */

#include <linux/media-bus-format.h>
#include <linux/of_graph.h>

#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_of.h>

#include "panel-auo-lvds.h"

int auo_lvds_parse_node(struct auo_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	unsigned int ports = of_graph_get_port_count(dev->of_node);
	int ret, format = lvds->desc->bus_format;
	struct display_timing timing;
	struct auo_lvds_limit bad;
	struct videomode vm;
	u64 htotal, vtotal;

	if (ports > lvds->desc->links)
		return dev_err_probe(dev, -EINVAL, "%u ports, but the panel has links for %u\n",
				     ports, lvds->desc->links);

	if (of_property_present(dev->of_node, "data-mapping"))
		format = drm_of_lvds_get_data_mapping(dev->of_node);

	/* jeida-24 keeps each colour's top six bits on the first three pairs. */
	if (format != lvds->desc->bus_format && format != MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL, "data-mapping must be jeida-18 or jeida-24\n");
	lvds->bus_format = format;

	ret = drm_of_get_panel_orientation(dev->of_node, &lvds->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation must be 0, 90, 180 or 270\n");

	lvds->modes = lvds->desc->modes;
	lvds->num_modes = lvds->desc->num_modes;

	/* This is for a host that cannot make the table's clocks, so it is the only mode. */
	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return 0;
	if (ret)
		return dev_err_probe(dev, ret, "panel-timing is incomplete\n");

	videomode_from_timing(&timing, &vm);
	if (vm.flags & (DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_INTERLACED |
			DISPLAY_FLAGS_DOUBLESCAN | DISPLAY_FLAGS_DOUBLECLK))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: must not be interlaced or doubled, and de-active must be 1\n");

	htotal = (u64)vm.hactive + vm.hfront_porch + vm.hsync_len + vm.hback_porch;
	vtotal = (u64)vm.vactive + vm.vfront_porch + vm.vsync_len + vm.vback_porch;
	if (!auo_lvds_check_timing(lvds->desc, vm.pixelclock / 1000, vm.hactive, vm.vactive,
				   htotal, vtotal, &bad))
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %llu, the limit is %u\n",
				     bad.name, bad.value,
				     bad.value < bad.range.min ? bad.range.min : bad.range.max);

	/* Hosts differ in their default sync polarity, so default to active low. */
	vm.flags |= DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW;
	drm_display_mode_from_videomode(&vm, &lvds->timing);
	lvds->modes = &lvds->timing;
	lvds->num_modes = 1;

	return 0;
}
