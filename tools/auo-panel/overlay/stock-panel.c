// SPDX-License-Identifier: GPL-2.0-only
/* Taking the panel's description from a node for the stock panel-lvds or panel-dpi driver. */

#include "overlay/steps.h"

/* The last of these lets a board that already has an overlay get another one. */
#define WITH_TIMING	"panel-lvds|panel-dpi|" AUO_LVDS_GENERIC
#define OTHER_WAYS	"Use --edid, or --modeline with the timing from the panel's datasheet"

static struct node *find_panel_lvds(struct tree *t)
{
	struct node *found = NULL;

	for_each_node(node, t->root) {
		if (!node_is_compatible(node, "panel-lvds") || !node_enabled(node))
			continue;
		if (found)
			tree_error(t,
				   "the device tree has several panels; use --like %s or --like %s",
				   node_path(found), node_path(node));
		found = node;
	}

	return found;
}

/* An output that has a timing of its own in place of a panel */
static struct node *find_timed_output(struct tree *t, const struct options *opts)
{
	struct node *wanted = opts->host ? option_node(t, "host", opts->host) : NULL, *found = NULL;

	for_each_node(node, wanted ? wanted : t->root) {
		if (!transmitter_of(node) || !host_of(node)->properties.has_timing ||
		    !node_timing(node) || !node_enabled(node))
			continue;
		if (found)
			tree_error(t, "several outputs have a timing; use --host %s or --host %s",
				   node_path(found), node_path(node));
		found = node;
	}

	return found;
}

/* The node that --like names, or else the panel that an overlay would replace. */
static struct node *find_panel(struct tree *t, const struct options *opts)
{
	struct node *panel;

	if (opts->like && !is_none(opts->like))
		return option_node(t, "like", opts->like);

	for_each_node(node, t->root) {
		if (transmitter_of(node)) {
			panel = find_old_panel(t, opts);
			return panel ? panel : find_timed_output(t, opts);
		}
	}

	return find_panel_lvds(t);
}

/* The transmitter's output that leads to @panel, or NULL. */
static struct node *output_of(const struct node *panel)
{
	struct node *output = remote_device(graph_port(panel, 0));

	for_each_node(node, panel->tree->root)
		if (!output && transmitter_of(node) &&
		    attached_device(host_of(node), (struct lvds_port){ node }) == panel)
			output = node;

	return output;
}

/* Fails for a property that the picture depends on, and that our driver does not support. */
static bool check_supported(const struct node *panel, const struct node *timing)
{
	static const char * const flags[] = { "interlaced", "doublescan", "doubleclk" };
	struct tree *t = panel->tree;

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (node_has(timing, flags[i]))
			return tree_error(t, "%s has %s, which panel-auo-lvds does not support",
					  node_path(timing), flags[i]);
	if (!node_cell(timing, "de-active", 0, 1))
		return tree_error(t, "%s: de-active is 0, must be 1 for panel-auo-lvds",
				  node_path(timing));
	if (node_has(panel, "data-mirror"))
		return tree_error(t, "%s has data-mirror, which panel-auo-lvds does not support",
				  node_path(panel));

	return true;
}

static bool read_panel(struct model *model, struct node *panel)
{
	struct node *output = transmitter_of(panel) ? panel : output_of(panel);
	struct node *timing = node_timing(panel);
	const char *compatible = text_or(node_string(panel, "compatible"), "");
	const struct host *host = host_of(output);
	struct drm_display_mode mode;
	struct tree *t = panel->tree;

	if (panel != output && !node_is_compatible(panel, WITH_TIMING))
		return tree_error(t,
				  "--generic alone needs a panel-lvds or panel-dpi node, and the compatible of %s is \"%s\". "
				  OTHER_WAYS, node_path(panel), compatible);
	if (!timing)
		return tree_error(t, "--generic alone needs a panel-timing, and %s has none. "
				  OTHER_WAYS, node_path(panel));
	if (!timing_to_mode(&t->error, timing, &mode) || !check_supported(panel, timing))
		return false;

	model_from_mode(model, &mode);
	model->has_clock_range = timing_clock_range(timing, &model->desc.limits.clock);
	model->desc.width_mm = node_cell(panel, "width-mm", 0, 0);
	model->desc.height_mm = node_cell(panel, "height-mm", 0, 0);
	model->rotation = node_cell(panel, "rotation", 0, 0);
	if (MAX(model->desc.width_mm, model->desc.height_mm) > SIZE_MAX_MM ||
	    !model->desc.width_mm || !model->desc.height_mm) {
		model->desc.width_mm = 0;
		model->desc.height_mm = 0;
	}
	if (model->rotation % 90 || model->rotation > 270)
		return tree_error(t, "%s: rotation is %u, must be 0, 90, 180 or 270",
				  node_path(panel), model->rotation);

	/* A node that nothing is connected to does not show how many links its panel has. */
	model->has_links = output || attached_links(NULL, NULL, panel) == 2;
	if (model->has_links)
		model->desc.links = attached_links(host, output, panel == output ? NULL : panel);
	model->has_mapping = attached_mapping(host, output, panel);
	if (model->has_mapping)
		model->mapping = attached_mapping(host, output, panel);
	if (node_has(panel, "reset-gpios"))
		model_add_manual_check(model,
				       "make sure that the panel works without the old node's reset-gpios, which panel-auo-lvds does not drive");

	return true;
}

/* Completes a model that awaits a device tree, and leaves any other as it is. */
bool model_from_tree(struct model *model, struct tree *t, const struct options *opts)
{
	struct node *panel;

	if (!model->awaits_tree)
		return true;

	panel = find_panel(t, opts);
	if (!panel)
		return tree_error(t,
				  "--generic alone needs a panel-lvds or panel-dpi node on the LVDS output, and the device tree has none. --like NODE names another node. "
				  OTHER_WAYS);

	return !tree_failed(t) && read_panel(model, panel) &&
	       model_apply_options(&t->error, model, opts);
}
