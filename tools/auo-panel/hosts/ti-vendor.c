// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AM62's display subsystem in TI's kernels 6.1 and 6.6, which have no oldi nodes. These rules
 * come from their device trees and from tidss_kms.c of 6.1.46, which was not booted.
 */

#include "hosts/host.h"

#define SECOND_PORT 2

/*
 * Mainline 6.12 has no oldi nodes either, but it has no LVDS support and leaves port 0 unconnected.
 */
static bool dss_is_vendor(const struct node *dss)
{
	return !node_child(dss, "oldi-transmitters") &&
	       (node_has(dss, "ti,am65x-oldi-io-ctrl") || graph_remote(graph_endpoint(dss, 0)));
}

static unsigned int dss_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	lvds_ports[1].port = SECOND_PORT;

	return 2;
}

/* The driver enables the second link if the port exists, even if the port is unconnected. */
static void dss_connect(struct display *d)
{
	struct node *port = graph_port(d->output, SECOND_PORT);

	if (d->desc->links == 1 && port) {
		remove_property(graph_remote(graph_endpoint(d->output, SECOND_PORT)),
				"remote-endpoint");
		node_drop(port, "so the driver clones the picture to the second link");
	}
}

static void dss_check(const struct display *d)
{
	if (d->output != d->chain[d->chain_len - 1] || d->desc->links == 2)
		return;

	if (node_enabled(graph_remote(graph_endpoint(d->output, SECOND_PORT))))
		report_error(CHECK_LINKS, d->output,
			     "remove port@2, and the device that is connected to it",
			     "both ports are connected to an enabled node, which means two links or clone mode");
	else if (graph_port(d->output, SECOND_PORT))
		report_note(CHECK_LINKS, d->output,
			    "the node has a port@2, so the driver also powers the second link");
}

DEFINE_HOST(ti_vendor_dss) = {
	.name = "AM62 OLDI of TI's kernel",
	.compatible = "ti,am625-dss|ti,am62p51-dss",
	.has_binding = dss_is_vendor,
	.ports.links = 2,
	.ports.is_source = true,
	.ports.fixed_pixel_order = true,
	.ports.lvds_ports = dss_lvds_ports,
	.sequence.signal_before_prepare = true,
	.sequence.signal_after_unprepare = true,
	.properties.reads = "max-memory-bandwidth|ti,am65x-oldi-io-ctrl",
	.properties.requires = "reg|reg-names|interrupts|clocks|clock-names",
	.needs.kconfig = "DRM_TIDSS",
	.needs.connect = dss_connect,
	.needs.check = dss_check,
};
