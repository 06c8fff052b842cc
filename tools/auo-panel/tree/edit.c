// SPDX-License-Identifier: GPL-2.0-only
/* Editing a device tree. */

#include "tree/tree.h"

/* If @parent is NULL, the new node is the root. */
struct node *node_append(struct tree *t, struct node *parent, const char *name)
{
	struct node *node = arena_alloc(sizeof(*node));

	*node = (struct node){ .tree = t, .parent = parent, .name = name };
	if (!parent) {
		t->root = node;
		return node;
	}

	*(parent->child ? &parent->last_child->sibling : &parent->child) = node;
	parent->last_child = node;

	return node;
}

struct property *property_append(struct node *node, const char *name)
{
	struct property *property = arena_alloc(sizeof(*property));

	property->name = name;
	*(node->properties ? &node->last_property->next : &node->properties) = property;
	node->last_property = property;

	return property;
}

/* If @name is taken, a number is added to it. */
struct node *node_add(struct node *parent, const char *name)
{
	int stem = strcspn(name, "@");
	const char *unique = name;
	struct node *node;

	for (int i = 2; node_child(parent, unique) && i < TREE_LIST_LIMIT; i++)
		unique = arena_printf("%.*s-%d%s", stem, name, i, name + stem);
	if (node_child(parent, unique))
		tree_error(parent->tree, "there are already %d nodes named %s, which is the limit",
			   TREE_LIST_LIMIT, name);

	node = node_append(parent->tree, parent, unique);
	node->is_new = true;

	return node;
}

struct node *node_find_or_add(struct node *parent, const char *name)
{
	if (!node_child(parent, name))
		node_add(parent, name);

	return node_child(parent, name);
}

static void write_property(struct node *node, const char *name, const void *data, int len,
			   bool is_text, struct node **targets)
{
	struct property *p = node_property(node, name);

	if (p && p->len == len && !memcmp(p->data, data, len))
		return;

	if (!p)
		p = property_append(node, name);
	p->data = arena_copy(data, len);
	p->len = len;
	p->change = WRITTEN;
	p->is_text = is_text;
	p->targets = targets;
}

void set_bytes(struct node *node, const char *name, const void *data, int len, bool is_text)
{
	write_property(node, name, data, len, is_text, NULL);
}

void set_string(struct node *node, const char *name, const char *value)
{
	set_bytes(node, name, value, strlen(value) + 1, true);
}

void set_flag(struct node *node, const char *name)
{
	set_bytes(node, name, "", 0, false);
}

void set_cells(struct node *node, const char *name, const u32 *cells, int count)
{
	fdt32_t *data = arena_alloc(4 * count);

	for (int i = 0; i < count; i++)
		data[i] = cpu_to_fdt32(cells[i]);
	set_bytes(node, name, data, 4 * count, false);
}

void set_cell(struct node *node, const char *name, u32 value)
{
	set_cells(node, name, &value, 1);
}

static bool label_is_taken(const struct tree *t, const char *label)
{
	for_each_node(node, t->root)
		if (node->label && !strcmp(node->label, label))
			return true;

	return node_has(node_child(t->root, "__symbols__"), label);
}

/* Returns the node's phandle, and allocates a phandle and a label if the node has none. */
static u32 phandle_of(struct node *node)
{
	struct tree *t = node->tree;
	const struct node *device = node_name_eq(node, "endpoint") ? graph_device(node) : NULL;
	const struct node *named = device ? device : node;
	int len = MIN(strcspn(named->name, "@"), 32);
	char *stem, *label;

	if (node->phandle)
		return node->phandle;
	if (t->last_phandle >= FDT_MAX_PHANDLE)
		return tree_error(t, "the device tree's phandles have reached the limit of %#x",
				  FDT_MAX_PHANDLE);

	if (named->is_new && len > 4 && !strncmp(named->name + len - 4, "-auo", 4))
		len -= 4;
	stem = arena_printf("auo_%.*s", len, named->name);
	if (named != node)
		stem = arena_printf("%s_port%u", stem, graph_number(node->parent));
	for (char *c = stem; *c; c++)
		*c = isalnum((u8)*c) ? *c : '_';

	label = stem;
	for (int i = 2; label_is_taken(t, label); i++) {
		if (i == TREE_LIST_LIMIT)
			return tree_error(t,
					  "there are already %d labels starting with %s, which is the limit",
					  i, stem);
		label = arena_printf("%s_%d", stem, i);
	}

	node->label = label;
	node_index(node, t->last_phandle + 1);
	set_cell(node, "phandle", node->phandle);

	return node->phandle;
}

void set_phandle_args(struct node *node, const char *name, const struct phandle_args *specs,
		      int count)
{
	fdt32_t *cells = arena_alloc(count * (1 + MAX_PHANDLE_ARGS) * sizeof(*cells));
	struct node **targets = arena_alloc(count * (1 + MAX_PHANDLE_ARGS) * sizeof(*targets));
	int len = 0;

	for (const struct phandle_args *spec = specs; spec < specs + count; spec++) {
		targets[len] = spec->node;
		cells[len++] = cpu_to_fdt32(spec->node ? phandle_of(spec->node) : 0);
		for (u32 i = 0; i < spec->count; i++)
			cells[len++] = cpu_to_fdt32(spec->args[i]);
	}

	write_property(node, name, cells, 4 * len, false, targets);
}

void set_phandle(struct node *node, const char *name, struct node *target)
{
	set_phandle_args(node, name, &(struct phandle_args){ target }, 1);
}

/* Sets #address-cells and #size-cells for children that have a one-cell reg. */
void set_bus_cells(struct node *node)
{
	set_cell(node, "#address-cells", 1);
	set_cell(node, "#size-cells", 0);
}

void remove_property(struct node *node, const char *name)
{
	if (node_has(node, name))
		node_property(node, name)->change = REMOVED;
}

/*
 * Deletes a node. An overlay cannot do that, so @otherwise describes the consequence for a user who
 * applies the change as an overlay.
 */
void node_drop(struct node *node, const char *otherwise)
{
	struct node *parent = node->parent, **link = &parent->child, *before = NULL;
	struct node *symbols = node_child(node->tree->root, "__symbols__");

	for_each_node(part, node)
		for (const char *label; (label = node_symbol(part));)
			remove_property(symbols, label);

	for (; *link != node; link = &before->sibling)
		before = *link;
	*link = node->sibling;
	if (parent->last_child == node)
		parent->last_child = before;

	node->sibling = node->tree->dropped_nodes;
	node->tree->dropped_nodes = node;
	node->tree->dropped =
		arena_printf("an overlay cannot delete %s, %s", node_path(node), otherwise);
}

/* Enables the node and all of its ancestors. */
void node_enable(struct node *node)
{
	while ((node = node_disabled_by(node)))
		set_string(node, "status", "okay");
}

void node_disable(struct node *node)
{
	if (node && node_disabled_by(node) != node)
		set_string(node, "status", "disabled");
}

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
	struct node *group = port_group(device);

	if (grouped && group == device && !graph_port_count(device))
		group = node_add(device, "ports");

	return add_numbered(add_numbered(group, "port", port, group != device), "endpoint", number,
			    false);
}

void graph_connect(struct node *one, struct node *other)
{
	set_phandle(one, "remote-endpoint", other);
	set_phandle(other, "remote-endpoint", one);
}
