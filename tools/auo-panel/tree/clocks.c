// SPDX-License-Identifier: GPL-2.0-only
/* Reading and changing assigned-clocks, assigned-clock-parents and assigned-clock-rates. */

#include "tree/tree.h"

struct assignments {
	struct phandle_args clocks[TREE_LIST_LIMIT], parents[TREE_LIST_LIMIT];
	u32 rates[TREE_LIST_LIMIT];
	int count, num_parents, num_rates;
};

static bool read_assignments(const struct node *by, struct assignments *a)
{
	if (!node_has(by, "assigned-clocks"))
		return false;

	memset(a, 0, sizeof(*a));
	a->count = node_phandle_args(by, "assigned-clocks", "#clock-cells", a->clocks);
	a->num_parents = node_phandle_args(by, "assigned-clock-parents", "#clock-cells",
					   a->parents);
	a->num_rates = MIN(node_cell_count(by, "assigned-clock-rates"), TREE_LIST_LIMIT);
	for (int i = 0; i < a->num_rates; i++)
		a->rates[i] = node_cell(by, "assigned-clock-rates", i, 0);

	return a->count > 0 && a->num_parents >= 0;
}

static bool is_clock(const struct phandle_args *spec, const struct node *provider, u32 id)
{
	return spec->node == provider && spec->count && spec->args[0] == id;
}

/* The entry of "clocks" that has this name. The result's node is NULL if there is no such entry. */
struct phandle_args clock_by_name(const struct node *node, const char *name)
{
	int index = node_string_index(node, "clock-names", name);
	struct phandle_args specs[TREE_LIST_LIMIT];

	if (index < 0 || index >= node_phandle_args(node, "clocks", "#clock-cells", specs))
		return (struct phandle_args){ };

	return specs[index];
}

/* The last rate that an enabled node assigns to the clock */
struct assigned_rate clock_assigned_rate(const struct node *provider, u32 id)
{
	struct assigned_rate rate = { };
	struct assignments a;

	for_each_node(node, provider->tree->root) {
		if (!read_assignments(node, &a) || !node_enabled(node))
			continue;

		for (int i = 0; i < a.count; i++) {
			if (!is_clock(&a.clocks[i], provider, id) || !a.rates[i])
				continue;
			if (rate.hz && rate.hz != a.rates[i] &&
			    (!rate.conflict || node_is_within(rate.by, rate.conflict)))
				rate.conflict = rate.by;
			rate.by = node;
			rate.hz = a.rates[i];
		}
	}

	return rate;
}

/* The parent that @by assigns to the clock. If @by is NULL, any enabled node counts. */
struct phandle_args clock_assigned_parent(const struct node *by, const struct node *provider,
					  u32 id)
{
	struct phandle_args parent = { };
	struct assignments a;

	for_each_node(node, provider->tree->root) {
		if ((by && node != by) || !read_assignments(node, &a) || !node_enabled(node))
			continue;

		for (int i = 0; i < a.count; i++)
			if (is_clock(&a.clocks[i], provider, id) && a.parents[i].node)
				parent = a.parents[i];
	}

	return parent;
}

/* Changes every assigned rate of the clock to @hz. Returns whether an enabled node assigns one. */
bool clock_set_rates(struct node *provider, u32 id, u32 hz)
{
	struct assignments a;
	bool done = false;

	for_each_node(node, provider->tree->root) {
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

/* A property is replaced as a whole, so its other entries are copied. */
static void add_assignment(struct node *by, struct phandle_args clock, struct phandle_args parent,
			   u32 hz)
{
	struct assignments a = { };
	int at = 0;

	if ((node_has(by, "assigned-clocks") && !read_assignments(by, &a)) ||
	    MAX(a.count, MAX(a.num_parents, a.num_rates)) == TREE_LIST_LIMIT) {
		tree_error(by->tree,
			   "the assigned-clocks of %s is malformed, or has reached the limit of %d entries",
			   node_path(by), TREE_LIST_LIMIT);
		return;
	}

	while (at < a.count && !is_clock(&a.clocks[at], clock.node, clock.args[0]))
		at++;
	a.clocks[at] = clock;
	set_phandle_args(by, "assigned-clocks", a.clocks, MAX(a.count, at + 1));

	if (parent.node) {
		a.parents[at] = parent;
		set_phandle_args(by, "assigned-clock-parents", a.parents,
				 MAX(a.num_parents, at + 1));
	} else {
		a.rates[at] = hz;
		set_cells(by, "assigned-clock-rates", a.rates, MAX(a.num_rates, at + 1));
	}
}

/*
 * Nodes that assign the same clock probe in no fixed order, so every one of them gets @hz. If no
 * node assigns the clock, the assignment is added to @by.
 */
void clock_assign_rate(struct node *by, struct node *provider, u32 id, u32 hz)
{
	if (!clock_set_rates(provider, id, hz))
		add_assignment(by, (struct phandle_args){ provider, 1, { id } },
			       (struct phandle_args){}, hz);
}

/* Like clock_assign_rate(), for a parent clock of the same provider. */
void clock_assign_parent(struct node *by, struct node *provider, u32 id, u32 parent)
{
	struct phandle_args clock = { provider, 1, { id } }, wanted = { provider, 1, { parent } };
	struct assignments a;

	for_each_node(node, provider->tree->root) {
		if (!read_assignments(node, &a))
			continue;

		for (int i = 0; i < a.count; i++) {
			if (!is_clock(&a.clocks[i], provider, id) || !a.parents[i].node)
				continue;

			a.parents[i] = wanted;
			set_phandle_args(node, "assigned-clock-parents", a.parents, a.num_parents);
		}
	}

	if (!clock_assigned_parent(by == provider ? by : NULL, provider, id).node)
		add_assignment(by, clock, wanted, 0);
}

/* Whether the provider's own assignments involve another provider's clock before clock @id. */
bool clock_listed_after_external(const struct node *provider, u32 id)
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

/* Moves the clock to the start of the provider's own assignments. */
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
		int to = i == at ? 0 : i + (i < at);

		moved.clocks[to] = a.clocks[i];
		moved.parents[to] = a.parents[i];
		moved.rates[to] = a.rates[i];
	}

	set_phandle_args(provider, "assigned-clocks", moved.clocks, a.count);
	set_phandle_args(provider, "assigned-clock-parents", moved.parents, a.count);
	if (a.num_rates)
		set_cells(provider, "assigned-clock-rates", moved.rates, a.count);
}
