// SPDX-License-Identifier: GPL-2.0-only
/* The new panel's supply, enable line and DDC bus: the old one's, or the user's. */

#include "overlay/overlay.h"

static bool is_none(const char *wish)
{
	return wish && !strcmp(wish, "none");
}

static void copy_specs(struct node *to, const char *name, const struct node *from,
		       const char *old_name, const char *cells)
{
	struct spec specs[TREE_LIST_LIMIT];
	int count = node_specs(from, old_name, cells, specs);

	if (count > 0 && specs->node && !node_has(to, name))
		set_specs(to, name, specs, count);
}

/* Point @name at the node that the user named, or else where the old panel's did. */
void wire_node(struct plan *plan, const char *name, const char *option, const char *wish)
{
	struct node *node;

	if (!wish)
		copy_specs(plan->d.panel, name, plan->old_panel, name, "");
	if (!wish || is_none(wish))
		return;

	node = wished_node(plan->d.tree, option, wish);
	if (node)
		set_target(plan->d.panel, name, node);
}

/* @wish is CONTROLLER:LINE, or with :low after it. A bank goes before the line. */
bool wire_gpio(struct node *node, const char *name, const char *option, const char *wish)
{
	struct tree *t = node->tree;
	char *rest = tree_printf(t, "%s", wish), *controller = strsep(&rest, ":"), *word, *end;
	struct spec line = { wished_node(t, option, controller) };
	u32 cells = node_cell(line.node, "#gpio-cells", 0, 0), count = gpio_count(line.node);
	bool low = false, sound = true;

	if (!node_has(line.node, "gpio-controller") || cells < 2 || cells > SPEC_ARGS)
		return refuse(t, "--%s %s: %s is no GPIO controller", option, wish, controller);

	while (sound && (word = strsep(&rest, ":"))) {
		unsigned long number = strtoul(word, &end, 10);

		if (!rest && matches(word, "low|high"))
			low = !strcmp(word, "low");
		else if (isdigit((u8)*word) && !*end && number < 65536 && line.count + 1 < cells)
			line.args[line.count++] = number;
		else
			sound = false;
	}
	if (!sound || line.count + 1 != cells)
		return refuse(t, "--%s is \"%s\", must be %s:%sLINE, or that and :low", option,
			      wish, controller, cells > 2 ? "BANK:" : "");
	if (count && line.args[line.count - 1] >= count)
		return refuse(t, "--%s: the line is %u, must be 0 to %u on %s", option,
			      line.args[line.count - 1], count - 1, node_path(line.node));

	line.args[line.count++] = low;
	set_specs(node, name, &line, 1);
	report_doubt(t->root,
		     "make sure that the pin of each line that an option names is muxed as a GPIO");

	return true;
}

static void wire_vdd(struct plan *plan)
{
	const struct wishes *wishes = plan->wishes;
	struct node *panel = plan->d.panel, *old = plan->old_panel;

	wire_node(plan, "power-supply", "supply", wishes->supply);
	if (!wishes->supply) {
		copy_specs(panel, "power-supply", old, "vdd-supply", "");
		copy_specs(panel, "power-supply", old, "vcc-supply", "");
	}

	if (!wishes->enable_gpio) {
		copy_specs(panel, "enable-gpios", old, "enable-gpios", "#gpio-cells");
		copy_specs(panel, "enable-gpios", old, "enable-gpio", "#gpio-cells");
	} else if (!is_none(wishes->enable_gpio)) {
		wire_gpio(panel, "enable-gpios", "enable-gpio", wishes->enable_gpio);
	}

	copy_specs(panel, "pinctrl-0", old, "pinctrl-0", "");
	if (node_has(panel, "pinctrl-0"))
		set_string(panel, "pinctrl-names", "default");

	wire_supply(plan);
}

/* Some boards keep an unlinked node that says how their connector is wired. */
static void suggest_like(struct plan *plan)
{
	for_each_child(node, plan->d.tree->root)
		if (node != plan->d.panel && !node_enabled(node) && node_has(node, "backlight") &&
		    !graph_remote(graph_endpoint(node, 0)))
			report_doubt(node,
				     "if this node describes your connector, give --like %s to take its supply and backlight",
				     node_path(node));
}

/* Some boards give one line to both, and then only one of the two can probe. */
static void leave_line_to_backlight(struct plan *plan)
{
	struct node *panel = plan->d.panel, *light = node_follow(panel, "backlight");
	const struct property *line = node_property(panel, "enable-gpios");
	const struct property *other = node_property(light, "gpios") ?:
					       node_property(light, "enable-gpios");

	if (plan->wishes->enable_gpio || plan->wishes->backlight_gpio || !line || !other ||
	    line->len != other->len || memcmp(line->data, other->data, line->len - 4))
		return;

	remove_property(panel, "enable-gpios");
	report_doubt(light,
		     "make sure that its GPIO switches the backlight alone. The old panel claimed it too, and this one does not");
}

bool wire_panel(struct plan *plan)
{
	struct tree *t = plan->d.tree;

	if (plan->wishes->like) {
		plan->old_panel = wished_node(t, "like", plan->wishes->like);
		node_disable(plan->old_panel);
	} else if (!plan->old_panel) {
		suggest_like(plan);
	}

	wire_vdd(plan);
	wire_backlight(plan);
	leave_line_to_backlight(plan);
	if (node_has(plan->d.panel, "enable-gpios") && !plan->wishes->enable_gpio)
		report_doubt(plan->d.panel,
			     "make sure that the old panel's enable-gpios switches VDD. This panel has no enable pin");
	if (!is_for_panel_lvds(plan->model))
		wire_node(plan, "ddc-i2c-bus", "ddc", plan->wishes->ddc);
	if (node_has(plan->d.panel, "ddc-i2c-bus"))
		wire_node(plan, "vedid-supply", NULL, NULL);
	if (plan->wishes->left_lit)
		keep_supplies_on(plan->d.panel);

	return !t->refusal[0];
}
