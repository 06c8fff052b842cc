// SPDX-License-Identifier: GPL-2.0-only
/* The clock edge and format of a parallel bus that feeds the LVDS transmitter */

#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_connector.h>

#include "../extras.h"

/*
 * Raspberry Pi OS has no driver for a transmitter, so the panel is connected to the DPI output
 * directly. The drivers of these outputs take their format from the connector.
 */
static const char * const auo_lvds_dpi_hosts[] = { "brcm,bcm2835-dpi", "raspberrypi,rp1dpi", NULL };

static u32 auo_lvds_clock_edge(struct device_node *panel)
{
	struct device_node *timing = of_get_child_by_name(panel, "panel-timing");
	u32 active;
	int ret;

	ret = of_property_read_u32(timing, "pixelclk-active", &active);
	of_node_put(timing);
	if (ret)
		return 0;

	return active ? DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE : DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE;
}

static int auo_lvds_parse_bus_width(struct device *dev, struct device_node *endpoint, u32 *format)
{
	u32 width;

	if (of_property_read_u32(endpoint, "bus-width", &width))
		return 0;

	if (width != 18 && width != 24)
		return dev_err_probe(dev, -EINVAL, "bus-width of %pOF is %u, must be 18 or 24\n",
				     endpoint, width);

	*format = width == 18 ? MEDIA_BUS_FMT_RGB666_1X18 : MEDIA_BUS_FMT_RGB666_1X24_CPADHI;

	return 0;
}

/* A transmitter inside a SoC or behind DSI has a fixed clock edge, so @bus then stays empty. */
int auo_lvds_parse_parallel_bus(struct device *dev, struct auo_lvds_parallel_bus *bus)
{
	struct device_node *endpoint, *remote, *host;
	int ret = 0;

	if (!of_graph_is_present(dev->of_node))
		return 0;

	endpoint = of_graph_get_endpoint_by_regs(dev->of_node, 0, -1);
	remote = of_graph_get_remote_endpoint(endpoint);
	host = of_graph_get_port_parent(remote);

	if (of_device_compatible_match(host, auo_lvds_encoders)) {
		bus->flags = auo_lvds_clock_edge(dev->of_node);
	} else if (of_device_compatible_match(host, auo_lvds_dpi_hosts)) {
		bus->flags = auo_lvds_clock_edge(dev->of_node);
		ret = auo_lvds_parse_bus_width(dev, remote, &bus->format);
	}

	of_node_put(host);
	of_node_put(remote);
	of_node_put(endpoint);

	return ret;
}

int auo_lvds_apply_parallel_bus(const struct auo_lvds_parallel_bus *bus,
				struct drm_display_info *info)
{
	info->bus_flags |= bus->flags;

	return bus->format ? drm_display_info_set_bus_formats(info, &bus->format, 1) : 0;
}
