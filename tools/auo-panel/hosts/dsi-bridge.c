// SPDX-License-Identifier: GPL-2.0-only
/* What every DSI to LVDS bridge needs: data-lanes, and a DSI channel of its own. */

#include "hosts/host.h"

static bool has_lanes(const struct node *endpoint)
{
	int count = node_cell_count(endpoint, "data-lanes");

	return count >= 1 && count <= DSI_MAX_LANES;
}

void dsi_bridge_connect(struct display *d)
{
	static const u32 lanes[] = { 1, 2, 3, 4 };
	struct node *input = graph_endpoint(d->output, 0), *remote_end = graph_remote(input);
	int count = has_lanes(remote_end) ? node_cell_count(remote_end, "data-lanes") :
					    DSI_MAX_LANES;

	if (!input || has_lanes(input))
		return;

	set_cells(input, "data-lanes", lanes, count);
	report_manual_check(d->output,
			    "make sure that %d DSI lanes are wired to this bridge. The device tree has no data-lanes",
			    count);
}

/* A child of the host is on the channel in its reg. A bridge on I2C registers on channel 0. */
static bool is_on_channel_0(const struct node *device, const struct node *host_port)
{
	struct node *input = graph_endpoint(device, 0), *remote_end = graph_remote(input);

	if (!node_has(device, "compatible") || !node_enabled(device))
		return false;
	if (device->parent == graph_device(host_port))
		return !node_cell(device, "reg", 0, 1);

	/* A Raspberry Pi's firmware leaves this when a later overlay takes the host's endpoint. */
	if (!remote_end)
		return node_has(input, "remote-endpoint") && has_lanes(input);

	return remote_end->parent == host_port;
}

static void check_channel(const struct display *d, const struct node *host_end)
{
	for_each_node(node, host_end ? d->tree->root : NULL)
		if (node != d->output && node != d->panel &&
		    is_on_channel_0(node, host_end->parent))
			report_error(CHECK_BRIDGE, node,
				     "disable this device, or remove the overlay that adds it",
				     "this device and %s both take channel 0 of %s, so the probe of one of them fails",
				     node_path(d->output), node_path(graph_device(host_end)));
}

void dsi_bridge_check(const struct display *d)
{
	struct node *input = graph_endpoint(d->output, 0);

	check_channel(d, graph_remote(input));

	/*
	 * For compatibility with old device trees, Toshiba's driver also reads the host's endpoint.
	 */
	if (node_is_compatible(d->output, "toshiba,*") && !node_has(input, "data-lanes") &&
	    has_lanes(graph_remote(input)))
		return;

	if (node_cell_count(input, "data-lanes") == 1 && node_cell(input, "data-lanes", 0, 0) > 1)
		report_error(CHECK_LANES, input, "list each lane, as in data-lanes = <1 2 3 4>",
			     "data-lanes = <%u> is a list of one lane, and not a count",
			     node_cell(input, "data-lanes", 0, 0));
	else if (input && !has_lanes(input))
		report_error(CHECK_LANES, input, "list the DSI lanes, as in data-lanes = <1 2 3 4>",
			     "data-lanes has %d entries, must be 1 to %d, so the bridge's probe fails",
			     node_cell_count(input, "data-lanes"), DSI_MAX_LANES);
}
