// SPDX-License-Identifier: GPL-2.0-only
/* Allocating nodes and properties, and indexing the nodes by phandle. */

#include <search.h>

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

static int by_phandle(const void *one, const void *other)
{
	const struct node *a = one, *b = other;

	return (a->phandle > b->phandle) - (a->phandle < b->phandle);
}

static void keep_node(void *node)
{
}

static void release_index(void *index)
{
	tdestroy(*(void **)index, keep_node);
}

void node_index(struct node *node, u32 phandle)
{
	struct tree *t = node->tree;

	if (node->phandle || !phandle || phandle > FDT_MAX_PHANDLE)
		return;

	if (!t->phandles)
		t->phandles = arena_alloc_managed(sizeof(void *), release_index);

	node->phandle = phandle;
	t->last_phandle = MAX(t->last_phandle, phandle);
	check_alloc(tsearch(node, t->phandles, by_phandle));
}

struct node *tree_by_phandle(const struct tree *t, u32 phandle)
{
	struct node key = { .phandle = phandle };
	struct node **found = t->phandles ? tfind(&key, t->phandles, by_phandle) : NULL;

	return found ? *found : NULL;
}
