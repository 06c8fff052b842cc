// SPDX-License-Identifier: GPL-2.0-only
/* Connecting the panel's supply, enable GPIO, backlight and DDC bus. */

#include "overlay/overlay.h"

static void wire_vdd(struct plan *plan)
{
	const struct options *opts = plan->request->opts;
	struct node *panel = plan->d.panel, *old = plan->old_panel;

	wire_node(plan, "power-supply", "supply", opts->supply);
	if (!opts->supply) {
		copy_phandle_args(panel, "power-supply", old, "vdd-supply", "");
		copy_phandle_args(panel, "power-supply", old, "vcc-supply", "");
	}

	if (!opts->enable_gpio) {
		copy_phandle_args(panel, "enable-gpios", old, "enable-gpios", "#gpio-cells");
		copy_phandle_args(panel, "enable-gpios", old, "enable-gpio", "#gpio-cells");
	} else if (plan->request->vdd.text) {
		wire_gpio(panel, "enable-gpios", &plan->request->vdd);
	}

	copy_phandle_args(panel, "pinctrl-0", old, "pinctrl-0", "");
	if (node_has(panel, "pinctrl-0"))
		set_string(panel, "pinctrl-names", "default");

	wire_supply(plan);
}

/* Some boards describe their connector in a disabled panel node that has no endpoint. */
static void suggest_like(struct plan *plan)
{
	for_each_child(node, plan->d.tree->root)
		if (node != plan->d.panel && !node_enabled(node) && node_has(node, "backlight") &&
		    !graph_remote(graph_endpoint(node, 0)))
			report_manual_check(node,
					    "if this node describes your connector, use --like %s to copy its supply and backlight",
					    node_path(node));
}

/* Some boards give the panel and the backlight the same GPIO, and then only one of them probes. */
static void leave_line_to_backlight(struct plan *plan)
{
	struct node *panel = plan->d.panel, *backlight = node_parse_phandle(panel, "backlight");
	const struct property *line = node_property(panel, "enable-gpios");
	const struct property *other = node_property(backlight, "gpios") ?:
					       node_property(backlight, "enable-gpios");

	if (wire_is_given(&plan->request->vdd) || wire_is_given(&plan->request->on_off) || !line ||
	    !other || line->len != other->len || memcmp(line->data, other->data, line->len - 4))
		return;

	remove_property(panel, "enable-gpios");
	report_manual_check(backlight,
			    "make sure that this GPIO switches only the backlight. The old panel also used it, and the new panel does not");
}

bool wire_panel(struct plan *plan)
{
	struct tree *t = plan->d.tree;

	if (plan->request->opts->like) {
		plan->old_panel = option_node(t, "like", plan->request->opts->like);
		node_disable(plan->old_panel);
	} else if (!plan->old_panel) {
		suggest_like(plan);
	}

	wire_vdd(plan);
	wire_backlight(plan);
	leave_line_to_backlight(plan);
	if (node_has(plan->d.panel, "enable-gpios") && !plan->request->opts->enable_gpio)
		report_manual_check(plan->d.panel,
				    "make sure that the old panel's enable-gpios switches VDD, because the new panel has no enable pin");
	if (!is_for_panel_lvds(plan->model))
		wire_node(plan, "ddc-i2c-bus", "ddc", plan->request->opts->ddc);
	if (node_has(plan->d.panel, "ddc-i2c-bus"))
		wire_node(plan, "vedid-supply", NULL, NULL);
	if (plan->request->opts->left_lit)
		keep_supplies_on(plan->d.panel);

	return !tree_failed(t);
}
