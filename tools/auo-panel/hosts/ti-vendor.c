// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AM62's display subsystem in TI's own kernels, 6.1 and 6.6, which has no oldi nodes.
 * This is from their device trees and 6.1.46's tidss_kms.c. It was not booted.
 */

#include "hosts/host.h"

#define SECOND_PORT 2

/* Mainline 6.12 has no oldi nodes either, and no LVDS, so it leaves these ports unjoined. */
static bool dss_is_vendors(const struct node *dss)
{
	return !node_child(dss, "oldi-transmitters") &&
	       (node_has(dss, "ti,am65x-oldi-io-ctrl") || graph_remote(graph_endpoint(dss, 0)));
}

static unsigned int dss_outlets(struct node *output, struct outlet *outlets)
{
	outlets[1].port = SECOND_PORT;

	return 2;
}

/* The driver goes by whether the port exists, and not by what is on it. */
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
		report_error("links", d->output, "remove its port@2, and the device on it",
			     "both ports lead to an enabled node, which means two links or clone mode");
	else if (graph_port(d->output, SECOND_PORT))
		report_note("links", d->output,
			    "it has a port@2, so its driver powers the second link too");
}

DEFINE_HOST(ti_vendor_dss) = {
	.name = "AM62 OLDI of TI's kernel",
	.compatible = "ti,am625-dss|ti,am62p51-dss",
	.has_binding = dss_is_vendors,
	.ports.links = 2,
	.ports.is_source = true,
	.ports.odd_first = true,
	.ports.outlets = dss_outlets,
	.sequence.data_first = true,
	.sequence.data_last = true,
	.properties.reads = "max-memory-bandwidth|ti,am65x-oldi-io-ctrl",
	.properties.requires = "reg|reg-names|interrupts|clocks|clock-names",
	.needs.option = "DRM_TIDSS",
	.needs.connect = dss_connect,
	.needs.check = dss_check,
};
