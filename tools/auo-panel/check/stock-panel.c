// SPDX-License-Identifier: GPL-2.0-only
/* Checking a display whose panel belongs to another driver, such as panel-lvds or panel-simple. */

#include "check/check.h"

#define INSTALL_FIX \
	"for the power sequence of panel-auo-lvds, run \"auo-panel install\" with %s. If you already have an overlay, make sure that it was applied"

/* Bridges that always send LVDS, and that no struct host describes */
#define OTHER_BRIDGES "toshiba,tc358764|nxp,ptn3460|parade,ps862[25]"

/*
 * Shipped boards run their panels over 10 % faster than the timing says, so only a pixel clock that
 * is off by more than a quarter is an error.
 */
#define FAR_OFF_DIVISOR 4

static void report_other_driver(struct node *panel, bool expect_ours)
{
	const char *owner = "the transmitter's own driver";

	if (node_is_compatible(panel, "panel-lvds"))
		owner = "the stock panel-lvds driver";
	else if (node_has(panel, "compatible"))
		owner = arena_printf("the driver of \"%.64s\"", node_string(panel, "compatible"));

	if (!expect_ours)
		report_warning(CHECK_NO_PANEL, panel,
			       arena_printf(INSTALL_FIX,
					    node_is_compatible(panel, "panel-lvds|panel-dpi") ?
						    "your panel's model, or with --generic alone" :
						    "your panel's model"),
			       "this panel belongs to %s, and not to panel-auo-lvds", owner);
	else
		report_error(CHECK_NO_PANEL, panel,
			     "reboot if you have not done so since the installation. Otherwise run \"auo-panel check --next-boot\" to see which device tree the bootloader loads",
			     "\"auo-panel install\" has configured a panel on this system, but this panel still belongs to %s",
			     owner);
}

/* Only the node's timing is known. A timing that cannot be read leaves the mode's clock at 0. */
static const struct auo_lvds_desc *stock_desc(struct display *d, struct node *output)
{
	struct model *model = arena_alloc(sizeof(*model));
	struct node *timing = node_timing(d->panel);
	struct error error = { };

	if (timing && !timing_to_mode(&error, timing, &d->mode))
		report(node_is_compatible(d->panel, "panel-lvds|panel-dpi") ? SEVERITY_ERROR :
									      SEVERITY_WARNING,
		       CHECK_TIMING, timing, "correct the timing from the panel's datasheet", "%s",
		       error.text);

	model_from_mode(model, &d->mode);
	model->desc.name = "the panel";
	model->desc.links = attached_links(host_of(output), output,
					   d->panel == output ? NULL : d->panel);
	model->desc.limits.htotal.max = AUO_LVDS_GENERIC_TOTAL;
	model->desc.limits.htotal.min = d->mode.hdisplay;
	model->desc.limits.clock.min = d->mode.clock - d->mode.clock / FAR_OFF_DIVISOR;
	model->desc.limits.clock.max = d->mode.clock + d->mode.clock / FAR_OFF_DIVISOR;
	timing_clock_range(timing, &model->desc.limits.clock);

	return &model->desc;
}

/* If @panel is @output, the output has a timing of its own in place of a panel node. */
static void check_stock_display(struct node *panel, struct node *output, bool expect_ours)
{
	struct display *d = add_display(panel);

	if (!d)
		return;

	d->is_stock = true;
	report_other_driver(panel, expect_ours);
	d->desc = stock_desc(d, output);
	d->mapping = text_or(attached_mapping(host_of(output), output, panel), "jeida-18");

	if (node_is_compatible(panel, "panel-lvds"))
		check_required(panel, "data-mapping|width-mm|height-mm");
	if (node_is_compatible(panel, "panel-lvds|panel-dpi") && !node_timing(panel))
		report_error(CHECK_TIMING, panel, "add a panel-timing from the panel's datasheet",
			     "the node has no panel-timing, which its driver requires");

	if (panel == output) {
		d->output = output;
		d->host = host_of(output);
		d->port = d->host->ports.output;
	}
	if (panel == output || check_links(d))
		check_chain(d);
	check_references(d);

	if (d->host && d->chain_len && d->mode.clock)
		check_clock(d);
	else if (!d->mode.clock)
		report_unchecked(CHECK_CLOCK, panel,
				 "the pixel clock, because the panel's timing is not in the device tree");
	report_unchecked(CHECK_LIMITS, panel,
			 "the panel's voltage, timing limits and power sequence, because its datasheet is unknown");
}

static void check_output(struct node *output, bool expect_ours)
{
	const struct host *host = host_of(output);

	for (u32 n = 0; n <= host->ports.single_link_any_port; n++) {
		struct lvds_port at = { output, host->ports.output + n };
		struct node *panel = attached_device(host, at);

		/* A host that needs a fallback sends parallel RGB to any other panel. */
		if (is_panel(panel) && node_enabled(panel) && node_has(panel, "compatible") &&
		    (!host->needs.fallback || node_is_compatible(panel, host->needs.fallback)))
			check_stock_display(panel, output, expect_ours);
		else if (!panel && host->properties.has_timing && node_timing(output) &&
			 node_enabled(output))
			check_stock_display(output, output, expect_ours);
	}
}

/* Whether @node is an LVDS panel, judging by the node itself or by the bridge that it is on */
static bool is_lvds_panel(const struct node *node)
{
	struct node *end = graph_remote(graph_best_endpoint(graph_port(node, 0)));
	struct node *output = graph_device(end);

	if (node_is_compatible(node, "panel-lvds"))
		return true;
	if (!glob_match(node->name, "*panel*"))
		return false;

	/* From the transmitter's side, a port beside its ports node cannot be seen. */
	return node_is_compatible(output, OTHER_BRIDGES) ||
	       (transmitter_of(output) && end->parent->parent == output &&
		node_child(output, "ports"));
}

static void check_panels(struct tree *t, bool with_broken, bool expect_ours)
{
	for_each_node(node, t->root)
		if (transmitter_of(node) && (with_broken || node_enabled(node)))
			check_output(node, expect_ours);

	for_each_node(node, t->root) {
		struct node *output;

		if (!is_lvds_panel(node) || !node_enabled(node))
			continue;

		output = remote_device(graph_port(node, 0));
		if (with_broken || node_enabled(output))
			check_stock_display(node, output, expect_ours);
	}
}

/*
 * Checks each enabled LVDS panel. A board may describe panels that are not fitted, so a panel
 * without an enabled transmitter counts only if there is no other. With @expect_ours, install has
 * configured a panel, so another driver's is an error.
 */
void check_stock_panels(struct tree *t, bool expect_ours)
{
	check_panels(t, false, expect_ours);
	if (!t->displays)
		check_panels(t, true, expect_ours);
}
