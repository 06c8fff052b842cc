// SPDX-License-Identifier: GPL-2.0-only
/* Connecting the panel's supply, enable GPIO, backlight and DDC bus. */

#include "overlay/steps.h"

#define VDD_UV 3300000
#define LIKE_FIX "add --like %s if the node describes your connector, and otherwise --like none"

/* Copies the old panel's property @old_name to the new panel, unless that already has @name. */
static void inherit(struct plan *plan, const char *name, const char *old_name)
{
	const char *cells = is_gpio_property(name) ? "#gpio-cells" : "";
	struct phandle_args specs[TREE_LIST_LIMIT];
	int count = node_phandle_args(plan->old_panel, old_name, cells, specs);

	if (count > 0 && specs->node && !node_has(plan->d.panel, name))
		set_phandle_args(plan->d.panel, name, specs, count);
}

/* Points the panel's property @name at the node that @value names, or copies the old panel's. */
static void wire_node(struct plan *plan, const char *name, const char *option, const char *value)
{
	struct node *node = NULL;

	if (!value)
		inherit(plan, name, name);
	else if (!is_none(value))
		node = option_node(plan->d.tree, option, value);
	if (node)
		set_phandle(plan->d.panel, name, node);
}

static void voltage_error(struct node *supply)
{
	struct tree *t = supply->tree;
	char list[512] = "";

	for_each_node(node, t->root) {
		struct auo_lvds_range uv = supply_microvolts(node);

		if (uv.min >= AUO_LVDS_VDD_MIN_UV && uv.max <= AUO_LVDS_VDD_MAX_UV &&
		    strlen(list) + strlen(node_path(node)) + 2 < sizeof(list))
			append(list, sizeof(list), "%s%s", *list ? ", " : "", node_path(node));
	}

	tree_error(t,
		   "%s supplies %g V, and more than %g V destroys the panel. If this regulator only feeds a 3.3 V converter on the board or the cable, add --converter. Otherwise wire VDD to a 3.3 V regulator, and name it with --supply. The 3.3 V regulators in the device tree are: %s",
		   node_path(supply), supply_microvolts(supply).min / 1e6,
		   AUO_LVDS_VDD_ABS_MAX_UV / 1e6, *list ? list : "none");
}

static void wire_vdd(struct plan *plan)
{
	const struct options *opts = plan->request->opts;
	struct node *panel = plan->d.panel, *supply, *converter;

	wire_node(plan, "power-supply", "supply", opts->supply);
	if (!opts->supply) {
		inherit(plan, "power-supply", "vdd-supply");
		inherit(plan, "power-supply", "vcc-supply");
	}

	if (!opts->enable_gpio) {
		inherit(plan, "enable-gpios", "enable-gpios");
		inherit(plan, "enable-gpios", "enable-gpio");
	} else if (plan->request->vdd.text) {
		wire_gpio(panel, "enable-gpios", &plan->request->vdd);
	}

	inherit(plan, "transmitter-enable-gpios", "transmitter-enable-gpios");
	inherit(plan, "pinctrl-0", "pinctrl-0");
	if (node_has(panel, "pinctrl-0"))
		set_string(panel, "pinctrl-names", "default");

	supply = node_parse_phandle(panel, "power-supply");
	if (opts->converter && !supply) {
		tree_error(panel->tree,
			   "--converter requires --supply, to name the regulator that feeds the converter");
	} else if (opts->converter) {
		converter = add_fixed_regulator(panel->tree, "converter");
		set_cell(converter, "regulator-min-microvolt", VDD_UV);
		set_cell(converter, "regulator-max-microvolt", VDD_UV);
		set_phandle(converter, "vin-supply", supply);
		set_phandle(panel, "power-supply", converter);
	} else if (supply_microvolts(supply).min > AUO_LVDS_VDD_ABS_MAX_UV) {
		voltage_error(supply);
	}

	report_hazard(supply ? supply : panel, "",
		      "make sure that VDD at the connector is 3.3 V. More than 4 V can destroy the panel");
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
	bool lacks_switch = !shows_switch(panel) && !r->opts->supply && !wire_is_given(&r->vdd);
	bool lacks_backlight = !node_has(panel, "backlight") && r->backlight == BACKLIGHT_DEFAULT &&
			       !wire_is_given(&r->on_off);

	for_each_node(node, panel->tree->root) {
		const char *what, *problem, *fix;

		if (node == panel || node == plan->old_panel || !is_unused_panel(node))
			continue;

		if (lacks_switch && shows_switch(node))
			what = "a switch on VDD";
		else if (lacks_backlight && node_has(node, "backlight"))
			what = "a backlight";
		else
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
	const char *name = node_has(backlight, "gpios") ? "gpios" : "enable-gpios";
	const struct property *line = node_property(panel, "enable-gpios");
	const struct property *other = node_property(backlight, name);

	if (wire_is_given(&plan->request->vdd) || wire_is_given(&plan->request->on_off) || !line ||
	    !other || line->len != other->len || memcmp(line->data, other->data, line->len - 4))
		return;

	remove_property(panel, "enable-gpios");
	report_manual_check(backlight,
			    "make sure that this GPIO switches only the backlight. The old panel also used it, and the new panel does not");
}

static void keep_on(struct node *consumer, const char *name, struct node *supply, void *panel)
{
	struct node *backlight = node_parse_phandle(panel, "backlight");

	if (!ends_with_nocase(name, "-supply") || (consumer != panel && consumer != backlight) ||
	    !strcmp(name, "vedid-supply"))
		return;

	for (int i = 0; supply && i < TREE_COUNT_LIMIT; i++) {
		if (supply_is_switchable(supply))
			set_flag(supply, "regulator-boot-on");
		supply = node_parse_phandle(supply, "vin-supply");
	}
}

/*
 * Marks the supplies of the panel and of its backlight as boot-on. The driver accepts a bootloader
 * handoff only if the backlight is on too.
 */
static void keep_supplies_on(struct node *panel)
{
	walk_suppliers(panel, keep_on, panel);
	report_manual_check(panel,
			    "make sure that the bootloader turns this panel on. If it does not, --left-lit powers the panel without a signal at each boot");
	if (!node_has(panel, "backlight") && !node_has(panel, "enable-gpios"))
		report_manual_check(panel,
				    "make sure that a mode is set within 30 s of the boot. Without a backlight or enable-gpios, the driver cannot tell that the bootloader turned the panel on");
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
		inherit(plan, "vedid-supply", "vedid-supply");
	if (plan->request->opts->left_lit)
		keep_supplies_on(plan->d.panel);

	return !tree_failed(t);
}
