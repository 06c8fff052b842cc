// SPDX-License-Identifier: GPL-2.0-only
/* TI's DSI to LVDS bridges: ti-sn65dsi83.c. Their LVDS clock is the DSI host's, divided. */

#include "hosts/host.h"

#define COMPATIBLES	"ti,sn65dsi8[34]"
#define LANE_MAX_KBPS	1000000
#define LINK_MIN_KHZ	25000
#define MAX_KHZ		154000

/* How many the tree gives, or 0 behind any other transmitter. */
unsigned int sn65dsi8x_lanes(const struct display *d)
{
	int lanes = node_cell_count(graph_endpoint(d->output, 0), "data-lanes");

	return node_is(d->output, COMPATIBLES) && lanes <= DSI_MAX_LANES ? lanes : 0;
}

/* The pixel clocks that it carries, in kHz */
struct auo_lvds_range sn65dsi8x_clocks(unsigned int lanes, unsigned int links)
{
	u32 most = LANE_MAX_KBPS * lanes / DSI_BITS_PER_PIXEL;

	return (struct auo_lvds_range){ links * LINK_MIN_KHZ, MIN(most, MAX_KHZ) };
}

static const char *sn65dsi8x_narrow(const struct display *d, struct auo_lvds_range *khz)
{
	unsigned int lanes = sn65dsi8x_lanes(d);

	*khz = sn65dsi8x_clocks(lanes ?: DSI_MAX_LANES, d->desc->links);
	if (khz->max == MAX_KHZ)
		return NULL;

	return tree_printf(d->tree,
			   "on %u DSI lane%s this mode needs %u Mbit/s a lane, over the limit of %u, which allows %.2f MHz",
			   lanes, lanes == 1 ? "" : "s",
			   (d->mode.clock * DSI_BITS_PER_PIXEL / lanes + 500) / 1000,
			   LANE_MAX_KBPS / 1000, khz->max / 1000.0);
}

static void sn65dsi8x_check(const struct display *d)
{
	u32 porch = d->mode.htotal - d->mode.hsync_end;

	dsi_bridge_check(d);
	if (porch / d->desc->links > PORCH_MAX)
		report_error("timing", d->output,
			     "move the excess to hfront-porch or hsync-len in a panel-timing",
			     "the horizontal back porch is %u a link, over the %d that its register holds",
			     porch / d->desc->links, PORCH_MAX);
	else if (porch > PORCH_MAX)
		report_note("timing", d->output,
			    "the back porch of %u fits only if the kernel halves it for two links, which needs dual_factor in ti-sn65dsi83.c: old kernels lack it, as do NXP's up to 6.12.49",
			    porch);
}

DEFINE_HOST(sn65dsi83) = {
	.name = "SN65DSI83",
	.compatible = "ti,sn65dsi83",
	.ports.links = 1,
	.ports.output = 2,
	.ports.looks_back = true,
	.ports.fed_by = DSI_HOSTS,
	.clock.narrow = sn65dsi8x_narrow,
	.sequence.delay_us = 23000,
	.properties.reads = "enable-gpio|enable-gpios|vcc-supply",
	.properties.requires = "reg",
	.needs.option = "DRM_TI_SN65DSI83",
	.needs.connect = dsi_bridge_connect,
	.needs.check = sn65dsi8x_check,
};

DEFINE_HOST(sn65dsi84) = {
	.name = "SN65DSI84",
	.compatible = "ti,sn65dsi84",
	.ports.links = 2,
	.ports.output = 2,
	.ports.looks_back = true,
	.ports.fed_by = DSI_HOSTS,
	.clock.narrow = sn65dsi8x_narrow,
	.sequence.delay_us = 23000,
	.properties.reads = "enable-gpio|enable-gpios|vcc-supply",
	.properties.requires = "reg",
	.needs.option = "DRM_TI_SN65DSI83",
	.needs.connect = dsi_bridge_connect,
	.needs.check = sn65dsi8x_check,
};
