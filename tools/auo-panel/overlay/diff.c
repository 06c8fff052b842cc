// SPDX-License-Identifier: GPL-2.0-only
/*
 * Building the overlay that turns the original device tree into the edited one. Each fragment names
 * its target by path. A reference to an existing node uses the node's label if the DTB has symbols,
 * and the node's raw phandle otherwise.
 */

#include "overlay/steps.h"

/* Whether the node goes inside its parent. A fragment's target cannot be new or get a label. */
static bool is_nested(const struct node *node)
{
	return node->parent && (node->is_new || node->label ||
				glob_match(node->name, "ports|port|port@*|endpoint|endpoint@*"));
}

static bool is_changed(const struct node *node)
{
	for_each_property(p, node)
		if (p->change == WRITTEN)
			return true;

	for_each_child(child, node)
		if (is_nested(child) && is_changed(child))
			return true;

	return node->is_new;
}

static void copy_property(struct node *to, const struct property *from)
{
	struct property *p = property_append(to, from->name);

	*p = *from;
	p->next = NULL;
	p->change = WRITTEN;
}

/* The unchanged reg and cell counts are repeated, so that dtc finds them consistent. */
static void copy_changes(struct node *to, const struct node *from, bool is_target)
{
	bool numbers = false;

	for_each_child(child, from)
		numbers |= is_nested(child) && is_changed(child) && node_has(child, "reg");

	to->label = from->label;
	to->is_new = true;
	for_each_property(p, from)
		if (p->change == WRITTEN || (!is_target && !strcmp(p->name, "reg")) ||
		    (numbers && glob_match(p->name, "#address-cells|#size-cells")))
			copy_property(to, p);

	for_each_child(child, from)
		if (is_nested(child) && is_changed(child))
			copy_changes(node_append(to->tree, to, child->name), child, false);
}

static void extend_property(struct node *node, const char *name, const void *data, int len)
{
	const struct property *old = node_property(node, name);
	int had = old ? old->len : 0;
	u8 *both = arena_alloc(had + len);

	if (old)
		memcpy(both, old->data, had);
	memcpy(both + had, data, len);
	set_bytes(node, name, both, had + len, !strcmp(name, "paths"));
}

/* Records the path behind each raw phandle in @p, so that check can detect a stale overlay. */
static void record_phandles(struct node *record, const struct property *p)
{
	for (int i = 0; p->change == WRITTEN && p->targets && i < p->len / 4; i++) {
		struct node *target = p->targets[i];
		const char *path;
		fdt32_t number;

		if (!target || target->label || node_symbol(target) ||
		    target->visit == target->tree->visits)
			continue;

		target->visit = target->tree->visits;
		path = node_path(target);
		number = cpu_to_fdt32(target->phandle);
		extend_property(record, "paths", path, strlen(path) + 1);
		extend_property(record, "numbers", &number, sizeof(number));
	}
}

static struct node *add_fragment(struct tree *overlay, int number, const char *path)
{
	struct node *fragment =
		node_append(overlay, overlay->root, arena_printf("fragment@%d", number));

	set_string(fragment, "target-path", path);

	return node_append(overlay, fragment, "__overlay__");
}

/* Fills the empty tree @overlay, which then points into @t. Returns whether it has raw phandles. */
bool overlay_from_changes(struct tree *overlay, struct tree *t)
{
	struct node numbers = { overlay };
	int count = 0;

	node_append(overlay, NULL, "");
	t->visits++;
	for_each_node(node, t->root) {
		for_each_property(p, node)
			record_phandles(&numbers, p);
		if (!is_nested(node) && is_changed(node))
			copy_changes(add_fragment(overlay, count++, node_path(node)), node, true);
	}

	if (!numbers.properties)
		return false;

	copy_changes(node_add(add_fragment(overlay, count, "/"), METADATA_NODE), &numbers, false);

	return true;
}

/* The node below @top that has the same path as @node has below the root. */
static struct node *mirror(struct node *top, const struct node *node)
{
	return node->parent ? node_find_or_add(mirror(top, node->parent), node->name) : top;
}

/* An overlay's own phandles start at 1, and are shifted above the base's when it is applied. */
static void fix_up(struct node *node, struct property *p, u32 first_own)
{
	fdt32_t *cells = arena_copy(p->data, p->len);
	struct node *root = node->tree->root;

	p->data = cells;
	if (!strcmp(p->name, "phandle"))
		cells[0] = cpu_to_fdt32(fdt32_to_cpu(cells[0]) - first_own + 1);

	for (int i = 0; p->targets && i < p->len / 4; i++) {
		const struct node *target = p->targets[i];
		fdt32_t offset = cpu_to_fdt32(4 * i);
		const char *place;

		if (target && target->label) {
			cells[i] = cpu_to_fdt32(target->phandle - first_own + 1);
			extend_property(mirror(node_find_or_add(root, "__local_fixups__"), node),
					p->name, &offset, sizeof(offset));
		} else if (target && node_symbol(target)) {
			cells[i] = cpu_to_fdt32(~0);
			place = arena_printf("%s:%s:%d", node_path(node), p->name, 4 * i);
			extend_property(node_find_or_add(root, "__fixups__"), node_symbol(target),
					place, strlen(place) + 1);
		}
	}
}

/* Adds the __fixups__ and __local_fixups__ nodes, as dtc does when it compiles an overlay. */
void add_fixups(struct tree *overlay)
{
	u32 first_own = ~0;

	for_each_node(node, overlay->root)
		if (node->label)
			first_own = MIN(first_own, node_cell(node, "phandle", 0, ~0));

	for_each_child(fragment, overlay->root)
		if (node_name_eq(fragment, "fragment"))
			for_each_node(node, fragment)
				for_each_property(p, node)
					fix_up(node, p, first_own);
}
