// SPDX-License-Identifier: GPL-2.0-only
/* Querying the nodes and properties of a device tree. */

#include "tree/tree.h"

struct node *node_first_child(const struct node *node)
{
	return node ? node->child : NULL;
}

/* The next node in a depth-first traversal of @top, or NULL. */
struct node *node_next(const struct node *node, const struct node *top)
{
	if (node->child)
		return node->child;

	while (node != top && !node->sibling)
		node = node->parent;

	return node == top ? NULL : node->sibling;
}

struct node *node_child(const struct node *node, const char *name)
{
	for_each_child(child, node)
		if (!strcmp(child->name, name))
			return child;

	return NULL;
}

/* The child named @name, at any unit address, whose reg is @number. A missing reg counts as 0. */
struct node *node_numbered(const struct node *parent, const char *name, u32 number)
{
	for_each_child(child, parent)
		if (node_name_eq(child, name) && node_cell(child, "reg", 0, 0) == number)
			return child;

	return NULL;
}

struct property *node_property(const struct node *node, const char *name)
{
	for (struct property *p = node ? node->properties : NULL; p; p = p->next)
		if (p->change != REMOVED && !strcmp(p->name, name))
			return p;

	return NULL;
}

bool node_has(const struct node *node, const char *name)
{
	return node_property(node, name);
}

u32 node_cell(const struct node *node, const char *name, int index, u32 otherwise)
{
	const struct property *p = node_property(node, name);

	return p && p->len / 4 > index ? fdt32_ld((const fdt32_t *)p->data + index) : otherwise;
}

int node_cell_count(const struct node *node, const char *name)
{
	return node_has(node, name) ? node_property(node, name)->len / 4 : 0;
}

const char *node_string_at(const struct node *node, const char *name, int index)
{
	const struct property *p = node_property(node, name);
	const char *text = p ? p->data : NULL;

	for (int at = 0, len; p && at < p->len; at += len + 1) {
		len = strnlen(text + at, p->len - at);
		if (at + len < p->len && !index--)
			return text + at;
	}

	return NULL;
}

/* NULL if the property is absent, and empty if it holds no string. */
const char *node_string(const struct node *node, const char *name)
{
	if (!node_has(node, name))
		return NULL;

	return text_or(node_string_at(node, name, 0), "");
}

/* The index of the first string in the property that matches @pattern, or -1. */
int node_string_index(const struct node *node, const char *name, const char *pattern)
{
	const char *text;

	for (int i = 0; i < TREE_LIST_LIMIT && (text = node_string_at(node, name, i)); i++)
		if (glob_match(text, pattern))
			return i;

	return -1;
}

bool node_is_compatible(const struct node *node, const char *pattern)
{
	return node_string_index(node, "compatible", pattern) >= 0;
}

/* Whether the node has a compatible of the driver's table */
bool node_is_model(const struct node *node)
{
	for_each_model(match)
		if (node_is_compatible(node, match->compatible))
			return true;

	return false;
}

bool node_name_eq(const struct node *node, const char *name)
{
	size_t len = strlen(name);

	return node && !strncmp(node->name, name, len) && strchr("@", node->name[len]);
}

bool node_is_within(const struct node *node, const struct node *top)
{
	while (node && node != top)
		node = node->parent;

	return node;
}

/* The node or its nearest ancestor that has the property, or NULL */
struct node *node_nearest_with(const struct node *node, const char *name)
{
	while (node && !node_has(node, name))
		node = node->parent;

	return (struct node *)node;
}

/* The index is a search tree in which the next bit of the phandle selects the branch. */
static struct node **phandle_slot(struct node **slot, u32 phandle)
{
	for (u32 bits = phandle; *slot && (*slot)->phandle != phandle; bits >>= 1)
		slot = &(*slot)->branches[bits & 1];

	return slot;
}

/* If several nodes have the same phandle, it refers to the first. */
void node_index(struct node *node, u32 phandle)
{
	struct tree *t = node->tree;

	if (node->phandle || !phandle || phandle > FDT_MAX_PHANDLE)
		return;

	node->phandle = phandle;
	t->last_phandle = MAX(t->last_phandle, phandle);
	if (!tree_by_phandle(t, phandle))
		*phandle_slot(&t->phandles, phandle) = node;
}

struct node *tree_by_phandle(const struct tree *t, u32 phandle)
{
	struct node *top = t->phandles;

	return *phandle_slot(&top, phandle);
}

struct node *node_parse_phandle(const struct node *node, const char *name)
{
	return node ? tree_by_phandle(node->tree, node_cell(node, name, 0, 0)) : NULL;
}

/*
 * Parses a list of phandles with arguments into @specs, which has TREE_LIST_LIMIT entries. @cells
 * names the provider's property that gives the number of arguments. Returns the number of entries,
 * or -1 if the list is malformed.
 */
int node_phandle_args(const struct node *node, const char *name, const char *cells,
		      struct phandle_args *specs)
{
	const struct property *p = node_property(node, name);
	const fdt32_t *cell = p ? p->data : NULL;
	int count = 0;

	for (int left = p ? p->len / 4 : 0; left; left -= 1 + specs[count++].count) {
		u32 phandle = fdt32_ld(cell++);
		struct phandle_args spec = { tree_by_phandle(node->tree, phandle) };

		spec.count = node_cell(spec.node, cells, 0, 0);
		if (count == TREE_LIST_LIMIT || (phandle && !spec.node) ||
		    spec.count > MAX_PHANDLE_ARGS || spec.count >= (u32)left)
			return -1;

		for (u32 i = 0; i < spec.count; i++)
			spec.args[i] = fdt32_ld(cell++);
		specs[count] = spec;
	}

	return count;
}

/* The node or its nearest ancestor that is disabled, or NULL if the node is enabled. */
struct node *node_disabled_by(const struct node *node)
{
	for (; node; node = node->parent) {
		const char *status = node_string(node, "status");

		if (status && !glob_match(status, "okay|ok"))
			break;
	}

	return (struct node *)node;
}

bool node_enabled(const struct node *node)
{
	return node && !node_disabled_by(node);
}

const char *node_path(const struct node *node)
{
	if (!node->parent)
		return "/";

	return arena_printf("%s/%s", node->parent->parent ? node_path(node->parent) : "",
			    node->name);
}

/* A label by which an overlay may name the node, or NULL. */
const char *node_symbol(const struct node *node)
{
	const struct node *symbols = node_child(node->tree->root, "__symbols__");
	const char *path = node_path(node);

	for (const struct property *p = symbols ? symbols->properties : NULL; p; p = p->next)
		if (p->change != REMOVED && p->len == (int)strlen(path) + 1 &&
		    !memcmp(p->data, path, p->len) && glob_match(p->name, "[a-zA-Z_]*") &&
		    !glob_match(p->name, "*[!a-zA-Z0-9_]*"))
			return p->name;

	return NULL;
}

/* The first enabled node with a matching compatible, or else the first disabled one. */
struct node *tree_find_compatible(const struct tree *t, const char *pattern)
{
	struct node *first = NULL;

	for_each_node(node, t->root) {
		if (!node_is_compatible(node, pattern))
			continue;
		if (node_enabled(node))
			return node;
		if (!first)
			first = node;
	}

	return first;
}

/* A device tree without /cpus is an excerpt, which may omit the SoC's own properties. */
bool tree_is_complete(const struct tree *t)
{
	return node_child(t->root, "cpus");
}

static struct node *follow_path(struct node *node, const char *path)
{
	for (size_t len; node && *path; path += len) {
		path += strspn(path, "/");
		len = strcspn(path, "/");
		if (len)
			node = node_child(node, arena_printf("%.*s", (int)len, path));
	}

	return node;
}

/* Finds a node by its path, a label, an alias, or a name that is unique in the tree. */
struct node *tree_lookup(const struct tree *t, const char *name)
{
	struct node *found = NULL;
	const char *path;

	name += *name == '&';
	if (*name == '/')
		return follow_path(t->root, name);

	path = node_string(node_child(t->root, "__symbols__"), name);
	if (!path)
		path = node_string(node_child(t->root, "aliases"), name);
	if (path)
		return follow_path(t->root, path);

	for_each_node(node, t->root) {
		if (!*name || strcmp(node->name, name))
			continue;
		if (found)
			return NULL;
		found = node;
	}

	return found;
}

struct node *tree_by_alias(const struct tree *t, const char *alias)
{
	const char *path = node_string(node_child(t->root, "aliases"), alias);

	return path ? tree_lookup(t, path) : NULL;
}
