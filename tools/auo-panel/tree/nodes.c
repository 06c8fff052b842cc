// SPDX-License-Identifier: GPL-2.0-only
/* Asking about a tree's nodes. */

#include <fnmatch.h>

#include "tree/tree.h"

#define NAME_MAX_LEN 128

bool matches(const char *text, const char *pattern)
{
	char one[NAME_MAX_LEN];

	for (size_t len; *pattern; pattern += len + !!pattern[len]) {
		len = strcspn(pattern, "|");

		/* Most comparisons end within the plain start of a pattern. */
		if (strncmp(text, pattern, strcspn(pattern, "|*?[")) ||
		    strnlen(text, NAME_MAX_LEN) == NAME_MAX_LEN)
			continue;

		snprintf(one, sizeof(one), "%.*s", (int)len, pattern);
		if (!fnmatch(one, text, 0))
			return true;
	}

	return false;
}

struct node *node_first_child(const struct node *node)
{
	return node ? node->child : NULL;
}

/* The next of @top and its descendants, in the order of the source. */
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

/* The child called @name, at any unit address, whose reg is @number. None counts as 0. */
struct node *node_numbered(const struct node *parent, const char *name, u32 number)
{
	for_each_child(child, parent)
		if (node_named(child, name) && node_cell(child, "reg", 0, 0) == number)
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
	return node_has(node, name) ? node_string_at(node, name, 0) ?: "" : NULL;
}

/* The first of a property's strings that matches, or -1. */
int node_string_index(const struct node *node, const char *name, const char *pattern)
{
	const char *text;

	for (int i = 0; i < TREE_LIST_LIMIT && (text = node_string_at(node, name, i)); i++)
		if (matches(text, pattern))
			return i;

	return -1;
}

bool node_is(const struct node *node, const char *pattern)
{
	return node_string_index(node, "compatible", pattern) >= 0;
}

/* Whether the node has a compatible of the driver's table */
bool node_is_model(const struct node *node)
{
	for (const struct of_device_id *match = auo_lvds_models; match->data; match++)
		if (node_is(node, match->compatible))
			return true;

	return false;
}

bool node_named(const struct node *node, const char *name)
{
	size_t len = strlen(name);

	return node && !strncmp(node->name, name, len) && strchr("@", node->name[len]);
}

bool node_within(const struct node *node, const struct node *top)
{
	while (node && node != top)
		node = node->parent;

	return node;
}

struct node *node_follow(const struct node *node, const char *name)
{
	return node ? tree_by_phandle(node->tree, node_cell(node, name, 0, 0)) : NULL;
}

/*
 * Fills @specs, which has room for TREE_LIST_LIMIT, and returns their number. The
 * provider's property @cells counts the arguments. Returns -1 for a broken list.
 */
int node_specs(const struct node *node, const char *name, const char *cells, struct spec *specs)
{
	const struct property *p = node_property(node, name);
	const fdt32_t *cell = p ? p->data : NULL;
	int count = 0;

	for (int left = p ? p->len / 4 : 0; left; left -= 1 + specs[count++].count) {
		u32 phandle = fdt32_ld(cell++);
		struct spec spec = { tree_by_phandle(node->tree, phandle) };

		spec.count = node_cell(spec.node, cells, 0, 0);
		if (count == TREE_LIST_LIMIT || (phandle && !spec.node) || spec.count > SPEC_ARGS ||
		    spec.count >= (u32)left)
			return -1;

		for (u32 i = 0; i < spec.count; i++)
			spec.args[i] = fdt32_ld(cell++);
		specs[count] = spec;
	}

	return count;
}

/* The node itself or the nearest of its ancestors that is disabled. */
struct node *node_disabled(const struct node *node)
{
	for (; node; node = node->parent) {
		const char *status = node_string(node, "status");

		if (status && !matches(status, "okay|ok"))
			break;
	}

	return (struct node *)node;
}

bool node_enabled(const struct node *node)
{
	return node && !node_disabled(node);
}

const char *node_path(const struct node *node)
{
	if (!node->parent)
		return "/";

	return tree_printf(node->tree, "%s/%s", node->parent->parent ? node_path(node->parent) : "",
			   node->name);
}

/* A label by which an overlay may name the node, or NULL. */
const char *node_symbol(const struct node *node)
{
	const struct node *symbols = node_child(node->tree->root, "__symbols__");
	const char *path = node_path(node);

	for (const struct property *p = symbols ? symbols->properties : NULL; p; p = p->next)
		if (p->change != REMOVED && p->len == (int)strlen(path) + 1 &&
		    !memcmp(p->data, path, p->len) && matches(p->name, "[a-zA-Z_]*") &&
		    !matches(p->name, "*[!a-zA-Z0-9_]*"))
			return p->name;

	return NULL;
}

/* The first compatible node that is enabled, or else the first at all. */
struct node *tree_find(const struct tree *t, const char *pattern)
{
	struct node *first = NULL;

	for_each_node(node, t->root) {
		if (!node_is(node, pattern))
			continue;
		if (node_enabled(node))
			return node;
		first = first ?: node;
	}

	return first;
}

/* An excerpt has only what bears on the display, and leaves out the SoC's own properties. */
bool tree_is_whole(const struct tree *t)
{
	return node_child(t->root, "cpus");
}

static struct node *follow_path(struct node *node, const char *path)
{
	for (size_t len; node && *path; path += len) {
		path += strspn(path, "/");
		len = strcspn(path, "/");
		if (len)
			node = node_child(node, tree_printf(node->tree, "%.*s", (int)len, path));
	}

	return node;
}

/* By a path, a label, an alias, or a name that only one node has. */
struct node *tree_lookup(const struct tree *t, const char *name)
{
	struct node *found = NULL;
	const char *path;

	name += *name == '&';
	path = *name == '/' ? name : node_string(node_child(t->root, "__symbols__"), name) ?:
				     node_string(node_child(t->root, "aliases"), name);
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
