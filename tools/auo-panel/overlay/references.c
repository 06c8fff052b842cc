// SPDX-License-Identifier: GPL-2.0-only
/* Writing a reference to the node or GPIO that an option names, or that the old panel used. */

#include "overlay/overlay.h"

void copy_phandle_args(struct node *to, const char *name, const struct node *from,
		       const char *old_name, const char *cells)
{
	struct phandle_args specs[TREE_LIST_LIMIT];
	int count = node_phandle_args(from, old_name, cells, specs);

	if (count > 0 && specs->node && !node_has(to, name))
		set_phandle_args(to, name, specs, count);
}

/* Points the panel's property @name at the node that @value names, or copies the old panel's. */
void wire_node(struct plan *plan, const char *name, const char *option, const char *value)
{
	struct node *node;

	if (!value)
		copy_phandle_args(plan->d.panel, name, plan->old_panel, name, "");
	if (!value || is_none(value))
		return;

	node = option_node(plan->d.tree, option, value);
	if (node)
		set_phandle(plan->d.panel, name, node);
}

bool wire_gpio(struct node *node, const char *name, const struct wire *gpio)
{
	struct tree *t = node->tree;
	const char *option = gpio->option;
	struct phandle_args line = gpio_from_schematic(t, gpio);
	u32 cells, count;

	if (!line.node) {
		line = (struct phandle_args){ option_node(t, option, gpio->node), gpio->count };
		memcpy(line.args, gpio->numbers, sizeof(gpio->numbers));
	}
	if (gpio->is_port_name && !node_is_compatible(line.node, "rockchip,gpio-bank"))
		return tree_error(t,
				  "--%s is \"%s\", and only a Rockchip bank has such names. Give the line's number",
				  option, gpio->text);

	cells = node_cell(line.node, "#gpio-cells", 0, 0);
	count = gpio_count(line.node);
	if (!node_has(line.node, "gpio-controller") || cells < 2 || cells > MAX_PHANDLE_ARGS)
		return tree_error(t, "--%s %s: %s is not a GPIO controller", option, gpio->text,
				  gpio->node);
	if (line.count + 1 != cells)
		return tree_error(t,
				  "--%s is \"%s\", must be %s:%sLINE, optionally followed by :low",
				  option, gpio->text, gpio->node, cells > 2 ? "BANK:" : "");
	if (count && line.args[line.count - 1] >= count)
		return tree_error(t, "--%s: the line is %u, must be 0 to %u on %s", option,
				  line.args[line.count - 1], count - 1, node_path(line.node));

	line.args[line.count++] = gpio->is_low;
	set_phandle_args(node, name, &line, 1);
	report_manual_check(t->root,
			    "make sure that the pin of each GPIO in the options is multiplexed as a GPIO");

	return true;
}
