// SPDX-License-Identifier: GPL-2.0-only
/* The steps from a board's tree to one with the panel on it. */

#include "check/check.h"
#include "overlay/overlay.h"

struct node *wished_node(struct tree *t, const char *option, const char *name)
{
	struct node *node = tree_lookup(t, name);

	if (!node)
		refuse(t,
		       "--%s %s: no such node. Give its path, an alias, or its label if the tree has symbols",
		       option, name);

	return node;
}

static void enable_supplier(struct node *consumer, const char *name, struct node *supplier,
			    void *unused)
{
	struct spec line[TREE_LIST_LIMIT];
	const char *gpio = node_has(supplier, "gpios") ? "gpios" : "gpio";

	node_enable(supplier);
	if (!is_inverted_supply(supplier) || node_specs(supplier, gpio, "#gpio-cells", line) != 1 ||
	    !line->count)
		return;

	/* The board presumably works as it is, so write down what the kernel does. */
	line->args[line->count - 1] |= 1;
	set_specs(supplier, gpio, line, 1);
	report_doubt(supplier,
		     "that a low GPIO turns it on. It has no enable-active-high, so the kernel drives it so");
}

void enable_with_suppliers(struct node *node)
{
	node_enable(node);
	walk_suppliers(node, enable_supplier, NULL);
}

static void add_panel(struct plan *plan)
{
	const struct model *model = plan->model;
	struct display *d = &plan->d;
	const char *fallback = model->foreign ? "panel-lvds" : d->host->fallback;
	const char *mapping = d->host->mapping;
	char names[64];
	int len = snprintf(names, sizeof(names), "%s%c%s", model->compatible, 0, fallback ?: "");

	d->panel = node_add(d->tree->root, "panel-auo");
	set_bytes(d->panel, "compatible", names, len + !!fallback, true);

	if (model->foreign) {
		set_cell(d->panel, "width-mm", model->desc.width_mm);
		set_cell(d->panel, "height-mm", model->desc.height_mm);
		if (!mapping || strcmp(model->mapping, "jeida-18"))
			mapping = model->mapping;
	}
	if (mapping)
		set_string(d->panel, "data-mapping", mapping);
	d->mapping = mapping ?: "jeida-18";

	for (int i = 0; model->doubts[i]; i++)
		report_doubt(d->panel, "%s", model->doubts[i]);
}

/* Nothing is handed out that check would call an error. */
static bool verify(struct plan *plan)
{
	const struct host *host = plan->d.host;
	struct tree *t = plan->d.tree;

	check_display(&plan->d, plan->model->foreign);
	for (const struct finding *f = t->findings; f; f = f->next)
		if (f->severity == SEVERITY_ERROR)
			return refuse(t, "%s: %s. To fix it, %s", f->node, f->problem, f->fix);

	if (plan->d.host != host)
		refuse(t, "its phandles are inconsistent: the new panel does not lead to the %s",
		       host->name);

	return !t->refusal[0];
}

bool overlay_plan(struct plan *plan, struct tree *t, const struct model *model,
		  const struct wishes *wishes)
{
	struct display *d = &plan->d;

	*plan = (struct plan){ { t, &model->desc, .mode = model->mode }, model, wishes };
	if (!choose_transmitter(plan))
		return false;

	add_panel(plan);
	if (!wire_panel(plan))
		return false;

	link_panel(plan);
	if (!mend_chain(plan) || !solve_clock(plan))
		return false;

	enable_with_suppliers(d->panel);

	return verify(plan);
}
