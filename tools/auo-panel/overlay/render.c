// SPDX-License-Identifier: GPL-2.0-only
/* Rendering a plan as a file. */

#include "overlay/steps.h"

/* A disabled device still names the output that it lost. That does no harm, but dtc warns of it. */
static void cut_one_way_links(struct tree *t)
{
	for_each_node(node, t->root) {
		struct node *remote_end = node_parse_phandle(node, "remote-endpoint");
		const struct property *back = node_property(remote_end, "remote-endpoint");

		if (back && back->change == WRITTEN && !node_enabled(node) &&
		    node_parse_phandle(remote_end, "remote-endpoint") != node)
			remove_property(node, "remote-endpoint");
	}
}

/* Without @overlay, the source is a .dtsi. */
static struct bytes render_source(const struct plan *plan, struct tree *overlay)
{
	struct bytes text;
	FILE *out = bytes_open(&text);

	print_plan_comment(out, plan);
	if (overlay)
		print_overlay(out, overlay);
	else
		print_dtsi(out, plan->d.tree);
	bytes_close(out, &text);

	return tree_failed(plan->d.tree) ? NO_BYTES : text;
}

static void reject_removals(struct tree *t)
{
	for_each_node(node, t->root)
		for_each_property(p, node)
			if (p->change == REMOVED && !node->is_new && node_enabled(node) &&
			    !node_name_eq(node, "__symbols__"))
				tree_error(t,
					   "this panel requires removing %s from %s, and an overlay cannot remove a property. Write the complete device tree instead, with --output FILE.dtb",
					   p->name, node_path(node));
}

struct bytes plan_render(const struct plan *plan, const char *path)
{
	struct tree *t = plan->d.tree, overlay = { };
	struct bytes result;

	if (ends_with_nocase(path, ".dtb")) {
		cut_one_way_links(t);
		return tree_flatten(t);
	}

	reject_removals(t);
	if (t->dropped)
		report_manual_check(t->root,
				    "%s. If that is a problem, write the complete device tree with --output FILE.dtb",
				    t->dropped);
	if (overlay_from_changes(&overlay, t))
		report_hazard(t->root,
			      "use \"auo-panel install\", which writes the overlay again for each kernel",
			      "this overlay suits only this exact DTB, because it refers to nodes by raw phandles, which change with each kernel");
	if (ends_with_nocase(path, ".dtbo")) {
		add_fixups(&overlay);
		result = tree_flatten(&overlay);
	} else {
		result = render_source(plan, &overlay);
	}
	if (tree_failed(&overlay))
		tree_error(t, "%s", overlay.error.text);

	return tree_failed(t) ? NO_BYTES : result;
}

struct bytes plan_render_dtsi(const struct plan *plan)
{
	cut_one_way_links(plan->d.tree);

	return render_source(plan, NULL);
}

/* Refers to a node of a board that is not known. */
static void set_placeholder(struct node *node, const char *name, const char *label)
{
	struct node target = { .name = label, .phandle = 1, .label = label };

	set_phandle(node, name, arena_copy(&target, sizeof(target)));
}

/* Prints a panel node without a board. @timing may be NULL. */
void print_bare_node(const struct model *model, const struct drm_display_mode *timing)
{
	struct tree t = { };
	struct node *panel = node_append(&t, NULL, "panel");
	bool is_dual = model->desc.links == 2;

	describe_panel(panel, model, &(struct host_needs){ });
	set_placeholder(panel, "power-supply", "reg_panel_vdd");
	set_placeholder(panel, "backlight", "backlight");
	if (timing)
		add_panel_timing(panel, timing);

	for (unsigned int i = 0; i < model->desc.links; i++) {
		struct node *end = add_panel_port(panel, i, is_dual);
		const char *pixels = i ? "even" : "odd";
		const char *suffix = is_dual ? arena_printf("_%s", pixels) : "";

		end->label = arena_printf("panel_in%s", suffix);
		set_placeholder(end, "remote-endpoint", arena_printf("lvds_out%s", suffix));
	}

	print_edits(stdout, panel->name, panel, 0, false);
}
