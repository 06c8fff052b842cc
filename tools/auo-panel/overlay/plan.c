// SPDX-License-Identifier: GPL-2.0-only
/* The steps from a board's tree to one with the panel on it. */

#include "check/check.h"
#include "overlay/overlay.h"

static void add_panel(struct plan *plan)
{
	const struct model *model = plan->model;
	struct display *d = &plan->d;
	const char *fallback = is_for_panel_lvds(model) ? "panel-lvds" : d->host->needs.fallback;
	const char *mapping = d->host->needs.mapping;
	char names[64];
	int len = snprintf(names, sizeof(names), "%s%c%s", model->compatible, 0, fallback ?: "");

	d->panel = node_add(d->tree->root, "panel-auo");
	set_bytes(d->panel, "compatible", names, len + !!fallback, true);

	/* With its size, panel-lvds could take a node that has it only as a fallback. */
	if (model->foreign && !(model->generic && fallback)) {
		set_cell(d->panel, "width-mm", model->desc.width_mm);
		set_cell(d->panel, "height-mm", model->desc.height_mm);
	}
	if (model->foreign && (!mapping || strcmp(model->mapping, "jeida-18")))
		mapping = model->mapping;
	if (mapping)
		set_string(d->panel, "data-mapping", mapping);
	d->mapping = mapping ?: "jeida-18";
	if (model->generic)
		set_cell(d->panel, AUO_LVDS_LINK_COUNT, model->desc.links);
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (model->waits & 1 << i)
			set_cell(d->panel, auo_lvds_delay_props[i], model->wait_ms[i]);
	if (plan->wishes->rotation)
		set_cell(d->panel, "rotation", wished_rotation(d->tree, plan->wishes));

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
	struct node *other = host_without_drm(t);
	struct display *d = &plan->d;

	*plan = (struct plan){ { t, &model->desc, .mode = model->mode }, model, wishes };
	if (other)
		return refuse(t, "%s shows that it is for %s, which never uses a DRM panel; %s",
			      node_path(other), host_of(other)->name,
			      host_of(other)->needs.instead);

	/* That of an earlier overlay says nothing of this one. */
	if (node_child(t->root, NUMBERS_NODE))
		set_flag(node_child(t->root, NUMBERS_NODE), "paths");

	if (!wishes_suit(t, wishes, ON_TREE) || !choose_transmitter(plan))
		return false;

	if (wishes->unforced_clock && !d->host->clock.is_forced)
		return refuse(t,
			      "--unforced-clock is only for the i.MX8MP LDB of NXP's kernel, and this is the %s",
			      d->host->name);
	if (wishes->unforced_clock)
		note_unforced_clock(t);

	add_panel(plan);
	if (!wire_panel(plan))
		return false;

	link_panel(plan);
	if (!mend_chain(plan) || !solve_clock(plan))
		return false;

	enable_with_suppliers(d->panel);

	return verify(plan);
}
