// SPDX-License-Identifier: GPL-2.0-only
/* Ports and endpoints, found as the kernel's of_graph helpers find them. */

#include "tree/tree.h"

/* A "ports" node hides any port beside it. */
struct node *port_group(const struct node *device)
{
	struct node *ports = node_child(device, "ports");

	return ports ? ports : (struct node *)device;
}

/*
 * Fills @nodes, which has TREE_COUNT_LIMIT entries, with the ports of a device or the endpoints of
 * a port, sorted by reg. Returns their number.
 */
int graph_children(const struct node *parent, const char *name, struct node **nodes)
{
	int count = 0, i;

	for_each_child(node, port_group(parent)) {
		if (!node_name_eq(node, name))
			continue;
		if (count == TREE_COUNT_LIMIT)
			return tree_error(parent->tree, "%s has more than the limit of %d %ss",
					  node_path(parent), TREE_COUNT_LIMIT, name);

		for (i = count++; i && graph_number(nodes[i - 1]) > graph_number(node); i--)
			nodes[i] = nodes[i - 1];
		nodes[i] = node;
	}

	return count;
}

int graph_port_count(const struct node *device)
{
	struct node *ports[TREE_COUNT_LIMIT];

	return graph_children(device, "port", ports);
}

u32 graph_number(const struct node *port_or_endpoint)
{
	return node_cell(port_or_endpoint, "reg", 0, 0);
}

struct node *graph_port(const struct node *device, u32 number)
{
	return node_numbered(port_group(device), "port", number);
}

/* Endpoint 0 of a port, which is the only endpoint that most drivers look at. */
struct node *graph_endpoint(const struct node *device, u32 port)
{
	return node_numbered(graph_port(device, port), "endpoint", 0);
}

struct node *graph_port_remote(const struct node *device, u32 port)
{
	return graph_remote(graph_endpoint(device, port));
}

static int endpoint_score(const struct node *end)
{
	struct node *remote = graph_remote(end);
	const char *compatible = node_string(graph_device(remote), "compatible");

	if (!node_enabled(remote))
		return !!remote + (remote && node_enabled(end));

	return 2 + node_enabled(end) + (graph_remote(remote) == end) +
	       (compatible && !strchr(compatible, ' '));
}

/*
 * The port's first endpoint that leads to a usable device. Failing that, the first endpoint that is
 * connected at all, and failing that, the first endpoint.
 */
struct node *graph_best_endpoint(const struct node *port)
{
	struct node *ends[TREE_COUNT_LIMIT], *best = NULL;
	int count = graph_children(port, "endpoint", ends);

	for (int i = 0; i < count; i++)
		if (!best || endpoint_score(ends[i]) > endpoint_score(best))
			best = ends[i];

	return best;
}

/* The remote endpoint, or NULL if remote-endpoint does not point at the child of a port. */
struct node *graph_remote(const struct node *endpoint)
{
	struct node *remote = node_parse_phandle(endpoint, "remote-endpoint");

	return graph_device(remote) && node_name_eq(remote->parent, "port") ? remote : NULL;
}

struct node *graph_device(const struct node *node)
{
	if (node && !node_name_eq(node, "port"))
		node = node->parent;
	node = node ? node->parent : NULL;

	return node_name_eq(node, "ports") ? node->parent : (struct node *)node;
}
