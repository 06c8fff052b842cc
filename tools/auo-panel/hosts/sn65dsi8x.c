// SPDX-License-Identifier: GPL-2.0-only
/* TI's DSI to LVDS bridges: ti-sn65dsi83.c. Their LVDS clock is the DSI host's, divided. */

#include "hosts/host.h"

#define COMPATIBLES	"ti,sn65dsi8[34]"
#define DSI_HOSTS	"*-mipi-dsi*|*-dsi|*-dsi[01]|raspberrypi,rp1dsi"
#define MAX_LANES	4
#define LANE_MAX_KBPS	1000000
#define LINK_MIN_KHZ	25000

/* How many the tree gives, or 0 behind any other transmitter. */
unsigned int sn65dsi8x_lanes(const struct display *d)
{
	int lanes = node_cell_count(graph_endpoint(d->output, 0), "data-lanes");

	return node_is(d->output, COMPATIBLES) && lanes <= MAX_LANES ? lanes : 0;
}

static const char *sn65dsi8x_narrow(const struct display *d, struct auo_lvds_range *khz)
{
	unsigned int lanes = sn65dsi8x_lanes(d), most = LANE_MAX_KBPS * lanes / DSI_BITS_PER_PIXEL;

	khz->min = LINK_MIN_KHZ * d->desc->links;
	if (!lanes || most >= khz->max)
		return NULL;

	khz->max = most;

	return tree_printf(d->tree,
			   "on %u DSI lane%s this mode needs %u Mbit/s a lane, over the limit of %u, which allows %.2f MHz",
			   lanes, lanes == 1 ? "" : "s",
			   (d->mode.clock * DSI_BITS_PER_PIXEL / lanes + 500) / 1000,
			   LANE_MAX_KBPS / 1000, most / 1000.0);
}

static void sn65dsi8x_connect(struct display *d)
{
	static const u32 lanes[] = { 1, 2, 3, 4 };
	struct node *input = graph_endpoint(d->output, 0);
	int count = node_cell_count(graph_remote(input), "data-lanes");

	if (!input || sn65dsi8x_lanes(d))
		return;

	if (count < 1 || count > MAX_LANES)
		count = MAX_LANES;
	set_cells(input, "data-lanes", lanes, count);
	report_doubt(d->output, "that %d DSI lanes are wired to it. The tree did not say", count);
}

static void sn65dsi8x_check(const struct display *d)
{
	struct node *input = graph_endpoint(d->output, 0);
	u32 porch = d->mode.htotal - d->mode.hsync_end;

	if (node_has(d->output, "ti,dsi-lanes") && !sn65dsi8x_lanes(d))
		report_error("lanes", d->output, "list them in data-lanes of its input endpoint",
			     "it has no data-lanes; ti,dsi-lanes is another driver's binding, which uses no DRM panel");
	else if (sn65dsi8x_lanes(d) == 1 && node_cell(input, "data-lanes", 0, 0) > 1)
		report_error("lanes", input, "list each lane, as in data-lanes = <1 2 3 4>",
			     "data-lanes = <%u> is a list of one lane, and not a count",
			     node_cell(input, "data-lanes", 0, 0));
	else if (input && !sn65dsi8x_lanes(d))
		report_error("lanes", input, "list the DSI lanes, as in data-lanes = <1 2 3 4>",
			     "it has %d data-lanes, must be 1 to %d, so the bridge's probe fails",
			     node_cell_count(input, "data-lanes"), MAX_LANES);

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
	.ports.fed_by = DSI_HOSTS,
	.clock.max_khz = { 154000 },
	.clock.narrow = sn65dsi8x_narrow,
	.sequence.delay_us = 23000,
	.needs.option = "DRM_TI_SN65DSI83",
	.needs.connect = sn65dsi8x_connect,
	.needs.check = sn65dsi8x_check,
};

DEFINE_HOST(sn65dsi84) = {
	.name = "SN65DSI84",
	.compatible = "ti,sn65dsi84",
	.ports.links = 2,
	.ports.output = 2,
	.ports.fed_by = DSI_HOSTS,
	.clock.max_khz = { 154000, 154000 },
	.clock.narrow = sn65dsi8x_narrow,
	.sequence.delay_us = 23000,
	.needs.option = "DRM_TI_SN65DSI83",
	.needs.connect = sn65dsi8x_connect,
	.needs.check = sn65dsi8x_check,
};
