// SPDX-License-Identifier: GPL-2.0-only
/* Checks of a device's ports and endpoints. */

#include "check/check.h"

#define JOIN_THEM "make the remote-endpoint properties of the two endpoints point at each other"

/* The endpoint whose remote-endpoint points at @end, or NULL. */
static struct node *find_endpoint_to(const struct node *end)
{
	for_each_node(node, end->tree->root)
		if (node_name_eq(node->parent, "port") && graph_remote(node) == end)
			return node;

	return NULL;
}

/*
 * Checks the input @port and returns its remote endpoint, preferring an enabled one. Every driver
 * follows its output to the next device, but only some drivers follow their input back.
 */
struct node *check_port(struct node *port)
{
	struct node *best = graph_best_endpoint(port), *end = best ? best : port;
	struct node *remote = graph_remote(end);
	const struct host *host = host_of(graph_device(port));
	struct node *off;

	if (!remote && node_parse_phandle(end, "remote-endpoint")) {
		report_error(CHECK_ENDPOINT, end, JOIN_THEM,
			     "remote-endpoint points at %s, which is not an endpoint of a port",
			     node_path(node_parse_phandle(end, "remote-endpoint")));
	} else if (!remote && !node_has(end, "remote-endpoint") && find_endpoint_to(end) &&
		   !(host && host->ports.follows_input)) {
		remote = find_endpoint_to(end);
		report_warning(CHECK_ENDPOINT, end, JOIN_THEM,
			       "remote-endpoint does not point back at %s, which some drivers require",
			       node_path(remote));
	} else if (!remote) {
		report_error(CHECK_ENDPOINT, end, JOIN_THEM, "the endpoint is not connected");
	} else if (node_parse_phandle(remote, "remote-endpoint") != end) {
		report_error(CHECK_ENDPOINT, remote, JOIN_THEM,
			     "remote-endpoint does not point back at %s",
			     node_path(end));
	}

	if (remote && remote->parent->parent == graph_device(remote) &&
	    node_child(graph_device(remote), "ports"))
		report_error(CHECK_ENDPOINT, remote->parent, "move the port into the ports node",
			     "the kernel ignores this port, because the device also has a ports node");

	off = node_disabled_by(remote);
	if (off && node_enabled(graph_device(remote)))
		report_warning(CHECK_DISABLED, off, "set status = \"okay\"",
			       "the node is disabled, and some drivers then ignore the connection");
	else
		check_enabled(graph_device(remote), "the path from the host to the panel");

	return remote;
}

/* The kernel numbers a port or an endpoint by its reg, and not by its name. */
static void check_number(const struct node *node, bool strict)
{
	if (node_has(node, "reg") || !glob_match(node->name, "*@*"))
		return;

	if (strict || !glob_match(node->name, "*@0"))
		report_warning(CHECK_ENDPOINT, node,
			       "add a reg property that equals the unit address",
			       "the node has no reg, %s",
			       strict ? "which the driver uses to number the devices" :
			       "so the kernel treats it as number 0");
}

/* drm_of_find_possible_crtcs() gives up at the first endpoint that leads nowhere. */
void check_ports(const struct node *device)
{
	const struct soc_driver *driver = soc_driver_of(device);
	bool numbered = driver && driver->numbered_by_graph;
	const struct host *host = host_of(device);

	for_each_child(port, port_group(device)) {
		if (!node_name_eq(port, "port"))
			continue;

		check_number(port, false);
		for_each_child(end, port) {
			check_number(end, numbered);
			if (graph_remote(end))
				continue;

			if (host && host->ports.needs_all_endpoints)
				report_error(CHECK_ENDPOINT, end,
					     "connect the endpoint, or delete it",
					     "the endpoint is not connected");
			else if (numbered && !graph_number(port))
				report_warning(CHECK_ENDPOINT, end,
					       "connect the endpoint, or delete it",
					       "the endpoint is not connected, and the driver numbers the device by its inputs");
		}
	}
}
