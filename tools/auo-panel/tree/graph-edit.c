// SPDX-License-Identifier: GPL-2.0-only
/* Adding and connecting ports and endpoints. */

#include "tree/tree.h"

/*
 * Applying an overlay merges its "port" into an existing "port@1", so a node that has siblings
 * always gets a unit address.
 */
static struct node *add_numbered(struct node *parent, const char *name, u32 number, bool numbered)
{
	struct node *node = node_numbered(parent, name, number), *others[TREE_COUNT_LIMIT];

	if (node)
		return node;
	if (!number && !numbered && !graph_children(parent, name, others))
		return node_add(parent, name);

	set_bus_cells(parent);
	node = node_add(parent, arena_printf("%s@%x", name, number));
	set_cell(node, "reg", number);

	return node;
}

/* Finds or adds an endpoint. With @grouped, a device's first port is added below "ports". */
struct node *graph_add_endpoint(struct node *device, u32 port, u32 number, bool grouped)
{
	struct node *group = port_group(device), *ports[TREE_COUNT_LIMIT];

	if (grouped && group == device && !graph_children(device, "port", ports))
		group = node_add(device, "ports");

	return add_numbered(add_numbered(group, "port", port, group != device), "endpoint", number,
			    false);
}

void graph_connect(struct node *one, struct node *other)
{
	set_phandle(one, "remote-endpoint", other);
	set_phandle(other, "remote-endpoint", one);
}
