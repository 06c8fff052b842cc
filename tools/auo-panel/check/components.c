// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display subsystem is one card, which waits for every enabled device that its graph reaches.
 * So a controller that the panel does not use can keep it dark.
 */

#include "check/check.h"

static void check_component(struct node *device, const struct node *master, int depth)
{
	struct node *ports[TREE_COUNT_LIMIT];
	int count;

	if (!node_enabled(device) || device->visit == device->tree->visits ||
	    depth == TREE_COUNT_LIMIT)
		return;
	device->visit = device->tree->visits;

	/* The others go on without a node that has no driver. */
	if (requirements_of(device) || node_is(master, "allwinner,*")) {
		check_probe(device);
		check_ports(device);
	}
	if (!node_is(master, "allwinner,*") || node_is(device, "*-tcon*"))
		return;

	count = graph_children(device, "port", ports);
	for (int i = 0; i < count; i++)
		if (graph_number(ports[i]))
			for_each_child(end, ports[i])
				check_component(graph_device(graph_remote(end)), master, depth + 1);
}

void check_components(const struct node *master)
{
	const char *name = node_has(master, "ports") ? "ports" : "allwinner,pipelines";

	master->tree->visits++;
	for (int i = 0; i < MIN(node_cell_count(master, name), TREE_COUNT_LIMIT); i++) {
		struct node *node = tree_by_phandle(master->tree, node_cell(master, name, i, 0));

		while (node && matches(node->name, "port|port@*|ports"))
			node = node->parent;
		check_component(node, master, 0);
	}
}
