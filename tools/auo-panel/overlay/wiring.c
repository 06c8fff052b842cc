// SPDX-License-Identifier: GPL-2.0-only
/* Connecting the panel's supply, enable GPIO, backlight and DDC bus. */

#include "overlay/overlay.h"

#define LIKE_FIX \
	"add --like %s if the node describes your connector, and otherwise --like none"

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

	copy_phandle_args(panel, "transmitter-enable-gpios", old, "transmitter-enable-gpios",
			  "#gpio-cells");
	copy_phandle_args(panel, "pinctrl-0", old, "pinctrl-0", "");
	if (node_has(panel, "pinctrl-0"))
		set_string(panel, "pinctrl-names", "default");

	wire_supply(plan);
}

/* Some boards describe their connector in a panel node that is disabled or unconnected. */
static bool is_unused_panel(const struct node *node)
{
	if (node_has(node, "reg") || remote_device(graph_port(node, 0)))
		return false;
	if (node_enabled(node))
		return node_is_compatible(node, "panel-lvds") && graph_port(node, 0);

	return node_has(node, "backlight") || node_is_compatible(node, "*panel*") ||
	       glob_match(node->name, "*panel*|display*|lcd|lvds");
}

static bool shows_switch(const struct node *panel)
{
	return has_enable_gpio(panel) || supply_switch(node_parse_phandle(panel, "power-supply")) ||
	       supply_switch(node_parse_phandle(panel, "vdd-supply")) ||
	       supply_switch(node_parse_phandle(panel, "vcc-supply"));
}

/* Looks for a switch or a backlight that the new panel lacks, and that no option speaks of. */
static void find_unused_wiring(struct plan *plan)
{
	const struct request *r = plan->request;
	struct node *panel = plan->d.panel;
	struct tree *t = panel->tree;
	bool lacks_switch = !shows_switch(panel) && !r->opts->supply && !wire_is_given(&r->vdd);
	bool lacks_backlight = !node_has(panel, "backlight") && r->backlight == BACKLIGHT_DEFAULT &&
			       !wire_is_given(&r->on_off);

	for_each_node(node, t->root) {
		const char *what = lacks_switch && shows_switch(node) ? "a switch on VDD" :
				   lacks_backlight && node_has(node, "backlight") ? "a backlight" :
										    NULL;
		const char *problem, *fix;

		if (!what || node == panel || node == plan->old_panel || !is_unused_panel(node))
			continue;

		problem = arena_printf("this unused panel node shows %s, which nothing would drive",
				       what);
		fix = arena_printf(LIKE_FIX, node_path(node));
		report_hazard(node, fix, "%s", problem);
		if (!plan->unused_wiring)
			plan->unused_wiring = arena_printf("%s: %s. To fix it, %s", node_path(node),
							   problem, fix);
	}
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
	const char *like = plan->request->opts->like;
	struct tree *t = plan->d.tree;

	if (like && !is_none(like)) {
		plan->old_panel = option_node(t, "like", like);
		node_disable(plan->old_panel);
	}

	wire_vdd(plan);
	wire_backlight(plan);
	leave_line_to_backlight(plan);
	if (!like)
		find_unused_wiring(plan);
	if (node_has(plan->d.panel, "enable-gpios") && !plan->request->opts->enable_gpio)
		report_manual_check(plan->d.panel,
				    "make sure that the old panel's enable-gpios switches VDD, because the new panel has no enable pin");
	wire_node(plan, "ddc-i2c-bus", "ddc", plan->request->opts->ddc);
	if (node_has(plan->d.panel, "ddc-i2c-bus"))
		wire_node(plan, "vedid-supply", NULL, NULL);
	if (plan->request->opts->left_lit)
		keep_supplies_on(plan->d.panel);

	return !tree_failed(t);
}
