// SPDX-License-Identifier: GPL-2.0-only
/* Looking up a node's host, and the default behaviour of hosts. */

#include <limits.h>

#include "hosts/host.h"

extern const struct soc_driver __start_auo_soc_drivers[], __stop_auo_soc_drivers[];

/* Display controllers whose port 0 is not a display input, but an output or a camera input */
#define CONTROLLERS "fsl,imx*-ipu|renesas,du-*|renesas,*-du|ti,*-dss|rockchip,*-vop*|qcom,*-dpu|qcom,*mdp*"

/* The node or its nearest ancestor that has a compatible, such as the LDB of an lvds-channel. */
struct node *host_device(const struct node *node)
{
	while (node->parent && !node_has(node, "compatible"))
		node = node->parent;

	return (struct node *)node;
}

/*
 * The host of a device, or of a child node that is one of the device's outputs. If several hosts
 * match, the one that matches the node's earliest compatible is used.
 */
const struct host *host_of(const struct node *node)
{
	const struct host *best = NULL;
	const struct node *device;
	int least = INT_MAX;

	if (!node)
		return NULL;

	device = host_device(node);
	for_each_host(entry) {
		const struct host *host = *entry;
		int index;

		if (host->ports.child ? !node_name_eq(node, host->ports.child) : node != device)
			continue;

		index = node_string_index(device, "compatible", host->compatible);
		if (index >= 0 && index < least &&
		    (!host->has_binding || host->has_binding(device))) {
			least = index;
			best = host;
		}
	}

	return best;
}

/* The entry for the driver of @node, or NULL. */
const struct soc_driver *soc_driver_of(const struct node *node)
{
	for (const struct soc_driver *driver = __start_auo_soc_drivers;
	     driver < __stop_auo_soc_drivers; driver++)
		if (node_is_compatible(node, driver->compatible))
			return driver;

	return NULL;
}

/* Fills in the ports of both links, odd pixels first. Returns the number of links available. */
unsigned int host_lvds_ports(const struct host *host, struct node *output,
			     struct lvds_port *lvds_ports)
{
	lvds_ports[0] = (struct lvds_port){ output, host->ports.output };
	lvds_ports[1] = (struct lvds_port){ output,
					    host->ports.output + !host->ports.single_endpoint };

	return host->ports.lvds_ports ? host->ports.lvds_ports(output, lvds_ports) :
					host->ports.links;
}

/* The remote endpoint that the transmitter's driver would find on this port. */
struct node *lvds_port_remote(const struct host *host, struct lvds_port at)
{
	return graph_remote(host->ports.any_endpoint ?
			    graph_best_endpoint(graph_port(at.output, at.port)) :
			    graph_endpoint(at.output, at.port));
}

static bool is_connected(const struct node *port)
{
	struct node *end = graph_best_endpoint(port), *remote = graph_remote(end);

	return node_enabled(remote) && graph_remote(remote) == end;
}

/* The input port of @device, given that its output port is @from. Returns NULL if it has none. */
struct node *host_input(const struct node *device, const struct node *from)
{
	const struct host *host = host_of(device);
	u32 number = host ? host->ports.input : 0;

	if ((host && host->ports.is_source) || node_is_compatible(device, CONTROLLERS) ||
	    (from && graph_number(from) == number))
		return NULL;

	/*
	 * A channel has one input for each display controller, and a board may remove or disable
	 * some.
	 */
	for (u32 n = number; host && host->ports.child && n < host->ports.output; n++)
		if (is_connected(graph_port(device, n)))
			return graph_port(device, n);
	while (host && host->ports.child && number + 1 < host->ports.output &&
	       !graph_port(device, number))
		number++;

	return graph_port(device, number);
}

/* Sets @khz to the transmitter's range of pixel clocks. Returns the reason for the upper limit. */
const char *host_clock_limits(const struct display *d, struct auo_lvds_range *khz)
{
	const struct host *host = d->host;
	const char *reason;

	*khz = (struct auo_lvds_range){ 0, host->clock.max_khz[d->desc->links - 1] ?: INT_MAX };
	reason = host->clock.narrow ? host->clock.narrow(d, khz) : NULL;

	return reason ?:
			arena_printf("the %s supports at most %g MHz", host->name,
				     khz->max / 1000.0);
}
