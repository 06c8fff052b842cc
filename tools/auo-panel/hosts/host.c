// SPDX-License-Identifier: GPL-2.0-only
/* Looking up a node's host, and the devices on its ports, whichever driver they are for. */

#include <limits.h>

#include "hosts/host.h"

extern const struct soc_driver __start_auo_soc_drivers[], __stop_auo_soc_drivers[];

/* Display controllers whose port 0 is not a display input, but an output or a camera input */
#define CONTROLLERS "fsl,imx*-ipu|renesas,du-*|renesas,*-du|ti,*-dss|rockchip,*-vop*|qcom,*-dpu|qcom,*mdp*"

/* The node or its nearest ancestor that has a compatible, such as the LDB of an lvds-channel. */
struct node *host_device(const struct node *node)
{
	struct node *device = node_nearest_with(node, "compatible");

	return device ? device : node->tree->root;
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
	lvds_ports[1] = lvds_ports[0];
	if (host->ports.lvds_ports)
		return host->ports.lvds_ports(output, lvds_ports);

	lvds_ports[1].port += !host->ports.single_endpoint;

	return host->ports.links;
}

/* The remote endpoint that the transmitter's driver would find on this port. */
struct node *lvds_port_remote(const struct host *host, struct lvds_port at)
{
	if (host->ports.any_endpoint)
		return graph_remote(graph_best_endpoint(graph_port(at.output, at.port)));

	return graph_port_remote(at.output, at.port);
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

	if (!host || !host->ports.child)
		return graph_port(device, number);

	/* A channel has an input for each display controller. Boards remove or disable some. */
	for (u32 n = number; n < host->ports.output; n++)
		if (is_connected(graph_port(device, n)))
			return graph_port(device, n);
	while (number + 1 < host->ports.output && !graph_port(device, number))
		number++;

	return graph_port(device, number);
}

/* Why the signal may not start and stop between the panel driver's callbacks, or NULL */
const char *unknown_order(const struct display *d)
{
	if (!d->host)
		return "the transmitter is unknown, and may send a signal while VDD is off";

	for_each_property(p, d->output)
		if (p->change != REMOVED && glob_match(p->name, d->host->sequence.ordering_gpios))
			return NULL;

	return d->host->sequence.unknown_order;
}

const struct host *transmitter_of(const struct node *node)
{
	const struct host *host = host_of(node);

	return host && host->ports.links &&
	       (!host->ports.is_usable || host->ports.is_usable(node)) ? host : NULL;
}

struct node *remote_device(const struct node *port)
{
	return graph_device(graph_remote(graph_best_endpoint(port)));
}

/* A panel is the end of a graph. It may have any compatible, or none in a board's base DTB. */
bool is_panel(const struct node *node)
{
	struct node *ports[TREE_COUNT_LIMIT];
	int count = graph_children(node, "port", ports);
	const struct host *host;

	if (count != 2)
		return node && count < 2 && !node_is_compatible(node, "*-connector");

	if (node_has(ports[0], "dual-lvds-odd-pixels") ||
	    node_has(ports[0], "dual-lvds-even-pixels") || node_has(node, "backlight"))
		return true;

	/* Even without odd and even properties, both ports may lead to one transmitter. */
	host = transmitter_of(remote_device(ports[0]));

	return host && host == transmitter_of(remote_device(ports[1]));
}

struct node *attached_device(const struct host *host, struct lvds_port at)
{
	struct node *device;

	if (host->ports.panel_of)
		return host->ports.panel_of(at.output);

	device = graph_device(lvds_port_remote(host, at));
	if (!device && host->ports.legacy_panel)
		return node_parse_phandle(at.output, host->ports.legacy_panel);

	return device;
}

/* The number of links on which @output sends to @panel. @host may be NULL, and so may @output. */
unsigned int attached_links(const struct host *host, const struct node *output,
			    const struct node *panel)
{
	if (host && host->ports.is_dual && host->ports.is_dual(output))
		return 2;

	return graph_port_count(panel) > 1 ? 2 : 1;
}

/* The data mapping in which @output sends to @panel, or NULL if the device tree does not say. */
const char *attached_mapping(const struct host *host, const struct node *output,
			     const struct node *panel)
{
	static const char * const names[] = { "jeida-18", "jeida-24", "vesa-24" };

	if (host && host->ports.mapping && host->ports.mapping(output))
		return host->ports.mapping(output);

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (node_string_index(panel, "data-mapping", names[i]) == 0)
			return names[i];

	return NULL;
}
