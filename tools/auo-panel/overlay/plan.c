// SPDX-License-Identifier: GPL-2.0-only
/* The steps that add a panel to a board's device tree. */

#include "check/check.h"
#include "overlay/steps.h"

/* Adds the properties that describe the panel itself. @needs are those of its host. */
void describe_panel(struct node *panel, const struct model *model, const struct host_needs *needs)
{
	const char *fallback = model->has_fallback ? "panel-lvds" : needs->fallback;
	const char *mapping = needs->mapping;
	char names[64];
	int len = snprintf(names, sizeof(names), "%s%c%s", model->compatible, 0,
			   text_or(fallback, ""));

	set_bytes(panel, "compatible", names, len + !!fallback, true);

	/* With a size, the stock panel-lvds could bind to a node that has it as a fallback. */
	if (model->unlisted && model->desc.width_mm && (model->has_fallback || !fallback)) {
		set_cell(panel, "width-mm", model->desc.width_mm);
		set_cell(panel, "height-mm", model->desc.height_mm);
	}
	if (model->unlisted && (!mapping || strcmp(model->mapping, "jeida-18")))
		mapping = model->mapping;
	if (mapping)
		set_string(panel, "data-mapping", mapping);
	if (model->unlisted)
		set_cell(panel, AUO_LVDS_LINK_COUNT, model->desc.links);
	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (model->delay_mask & 1 << i)
			set_cell(panel, auo_lvds_delay_props[i], model->delay_ms[i]);
	if (model->rotation)
		set_cell(panel, "rotation", model->rotation);
}

static void add_panel(struct plan *plan)
{
	struct display *d = &plan->d;

	d->panel = node_add(d->tree->root, "panel-auo");
	describe_panel(d->panel, plan->model, &d->host->needs);
	d->mapping = text_or(node_string(d->panel, "data-mapping"), "jeida-18");
	if (plan->request->has_rotation)
		set_cell(d->panel, "rotation", plan->request->rotation);

	for (int i = 0; plan->model->manual_checks[i]; i++)
		report_manual_check(d->panel, "%s", plan->model->manual_checks[i]);
}

/* Fails if check finds an error in the edited tree. */
static bool verify(struct plan *plan)
{
	const struct host *host = plan->d.host;
	struct tree *t = plan->d.tree;

	check_display(&plan->d, plan->model->unlisted);
	for_each_finding(f, t)
		if (f->severity == SEVERITY_ERROR)
			return tree_error(t, "%s: %s. To fix it, %s", f->node, f->problem, f->fix);

	if (plan->d.host != host)
		tree_error(t,
			   "the device tree's phandles are inconsistent: the new panel is not connected to the %s",
			   host->name);

	return !tree_failed(t);
}

bool overlay_plan(struct plan *plan, struct tree *t, const struct model *model,
		  const struct request *request)
{
	const struct options *opts = request->opts;
	struct node *other = host_without_drm(t);
	struct display *d = &plan->d;

	*plan = (struct plan){ .model = model, .request = request };
	*d = (struct display){ .tree = t, .desc = &model->desc, .mode = model->mode };
	if (other)
		return tree_error(t,
				  "%s shows that this device tree is for %s, which does not use DRM panels; %s",
				  node_path(other), host_of(other)->name,
				  host_of(other)->needs.alternative);

	/* Clear the paths that an earlier overlay recorded. */
	if (node_child(t->root, METADATA_NODE))
		set_flag(node_child(t->root, METADATA_NODE), "paths");

	if (!options_suit_target(t, opts, TARGET_DTB) || !choose_transmitter(plan))
		return false;

	if (opts->unforced_clock && !d->host->clock.is_forced)
		return tree_error(t,
				  "--unforced-clock is only for the i.MX8MP LDB of NXP's kernel, and this is the %s",
				  d->host->name);
	if (opts->unforced_clock)
		set_unforced_clock(t);

	add_panel(plan);
	if (!wire_panel(plan) || !connect_chain(plan) || !solve_clock(plan))
		return false;

	enable_with_suppliers(d->panel);

	return verify(plan);
}
