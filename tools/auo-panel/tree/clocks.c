// SPDX-License-Identifier: GPL-2.0-only
/* Reading and changing assigned-clocks, and the two lists that go with it. */

#include "tree/tree.h"

struct assignments {
	struct spec clocks[TREE_LIST_LIMIT], parents[TREE_LIST_LIMIT];
	u32 rates[TREE_LIST_LIMIT];
	int count, num_parents, num_rates;
};

static bool read_assignments(const struct node *by, struct assignments *a)
{
	if (!node_has(by, "assigned-clocks"))
		return false;

	memset(a, 0, sizeof(*a));
	a->count = node_specs(by, "assigned-clocks", "#clock-cells", a->clocks);
	a->num_parents = node_specs(by, "assigned-clock-parents", "#clock-cells", a->parents);
	a->num_rates = MIN(node_cell_count(by, "assigned-clock-rates"), TREE_LIST_LIMIT);
	for (int i = 0; i < a->num_rates; i++)
		a->rates[i] = node_cell(by, "assigned-clock-rates", i, 0);

	return a->count > 0 && a->num_parents >= 0;
}

static bool is_clock(const struct spec *spec, const struct node *provider, u32 id)
{
	return spec->node == provider && spec->count && spec->args[0] == id;
}

/* Its node is NULL if there is none. */
struct spec clock_named(const struct node *node, const char *name)
{
	int index = node_string_index(node, "clock-names", name);
	struct spec specs[TREE_LIST_LIMIT];

	if (index < 0 || index >= node_specs(node, "clocks", "#clock-cells", specs))
		return (struct spec){ };

	return specs[index];
}

/* The rate assigned last, by the enabled node *@by; or 0. *@rival assigns another. */
u32 clock_assigned_rate(const struct node *provider, u32 id, struct node **by, struct node **rival)
{
	struct node *root = provider->tree->root;
	struct assignments a;
	u32 hz = 0;

	*by = NULL;
	*rival = NULL;
	for_each_node(node, root) {
		if (!read_assignments(node, &a) || !node_enabled(node))
			continue;

		for (int i = 0; i < a.count; i++) {
			if (!is_clock(&a.clocks[i], provider, id) || !a.rates[i])
				continue;
			if (hz && hz != a.rates[i] && (!*rival || node_within(*by, *rival)))
				*rival = *by;
			*by = node;
			hz = a.rates[i];
		}
	}

	return hz;
}

/* The parent that @by assigns, or if that is NULL, any enabled node. */
struct spec clock_assigned_parent(const struct node *by, const struct node *provider, u32 id)
{
	struct node *root = provider->tree->root;
	struct spec parent = { };
	struct assignments a;

	for_each_node(node, root) {
		if ((by && node != by) || !read_assignments(node, &a) || !node_enabled(node))
			continue;

		for (int i = 0; i < a.count; i++)
			if (is_clock(&a.clocks[i], provider, id) && a.parents[i].node)
				parent = a.parents[i];
	}

	return parent;
}

/* Make every node that assigns a rate assign @hz. Returns whether an enabled one does. */
bool clock_set_rates(struct node *provider, u32 id, u32 hz)
{
	struct node *root = provider->tree->root;
	struct assignments a;
	bool done = false;

	for_each_node(node, root) {
		if (!read_assignments(node, &a))
			continue;

		for (int i = 0; i < a.count; i++) {
			if (!is_clock(&a.clocks[i], provider, id) || !a.rates[i])
				continue;

			a.rates[i] = hz;
			set_cells(node, "assigned-clock-rates", a.rates, a.num_rates);
			done |= node_enabled(node);
		}
	}

	return done;
}

/* Each list is replaced whole, so the other entries are carried over. */
static void add_assignment(struct node *by, struct spec clock, struct spec parent, u32 hz)
{
	struct assignments a = { };
	int at = 0;

	if ((node_has(by, "assigned-clocks") && !read_assignments(by, &a)) ||
	    MAX(a.count, MAX(a.num_parents, a.num_rates)) == TREE_LIST_LIMIT) {
		refuse(by->tree, "the assigned-clocks of %s are broken, or at the limit of %d",
		       node_path(by), TREE_LIST_LIMIT);
		return;
	}

	while (at < a.count && !is_clock(&a.clocks[at], clock.node, clock.args[0]))
		at++;
	a.clocks[at] = clock;
	set_specs(by, "assigned-clocks", a.clocks, MAX(a.count, at + 1));

	if (parent.node) {
		a.parents[at] = parent;
		set_specs(by, "assigned-clock-parents", a.parents, MAX(a.num_parents, at + 1));
	} else {
		a.rates[at] = hz;
		set_cells(by, "assigned-clock-rates", a.rates, MAX(a.num_rates, at + 1));
	}
}

/* Nodes that assign one clock race, so all are made to agree. If none does, @by will. */
void clock_assign_rate(struct node *by, struct node *provider, u32 id, u32 hz)
{
	if (!clock_set_rates(provider, id, hz))
		add_assignment(by, (struct spec){ provider, 1, { id } }, (struct spec){ }, hz);
}

/* The same for a parent, which is of the same provider. */
void clock_assign_parent(struct node *by, struct node *provider, u32 id, u32 parent)
{
	struct spec clock = { provider, 1, { id } }, wanted = { provider, 1, { parent } };
	struct node *root = provider->tree->root;
	struct assignments a;

	for_each_node(node, root) {
		if (!read_assignments(node, &a))
			continue;

		for (int i = 0; i < a.count; i++) {
			if (!is_clock(&a.clocks[i], provider, id) || !a.parents[i].node)
				continue;

			a.parents[i] = wanted;
			set_specs(node, "assigned-clock-parents", a.parents, a.num_parents);
		}
	}

	if (!clock_assigned_parent(by == provider ? by : NULL, provider, id).node)
		add_assignment(by, clock, wanted, 0);
}

/* Whether the provider's own list has a clock of another provider before this one. */
bool clock_follows_foreign(const struct node *provider, u32 id)
{
	struct assignments a;

	if (!read_assignments(provider, &a))
		return false;

	for (int i = 0; i < a.count && !is_clock(&a.clocks[i], provider, id); i++)
		if (a.parents[i].node &&
		    (a.parents[i].node != provider || a.clocks[i].node != provider))
			return true;

	return false;
}

/* In the provider's own list. The others keep their order. */
void clock_move_first(struct node *provider, u32 id)
{
	struct assignments a, moved = { };
	int at = 0;

	if (!read_assignments(provider, &a))
		return;

	while (at < a.count && !is_clock(&a.clocks[at], provider, id))
		at++;
	if (at == a.count)
		return;

	for (int i = 0; i < a.count; i++) {
		int from = !i ? at : i <= at ? i - 1 : i;

		moved.clocks[i] = a.clocks[from];
		moved.parents[i] = a.parents[from];
		moved.rates[i] = a.rates[from];
	}

	set_specs(provider, "assigned-clocks", moved.clocks, a.count);
	set_specs(provider, "assigned-clock-parents", moved.parents, a.count);
	if (a.num_rates)
		set_cells(provider, "assigned-clock-rates", moved.rates, a.count);
}
