// SPDX-License-Identifier: GPL-2.0-only
/* Applying the options to a board: whether they suit it, and the nodes and GPIOs that they name. */

#include "overlay/steps.h"

#define ALLWINNER_R	"allwinner,*-r-pinctrl"
/* In these SoCs, GPIO1 has the alias gpio0. */
#define IMX_SOCS	"fsl,imx53|fsl,imx6*|fsl,imx7[ds]|fsl,imx8m*|fsl,imx93"
#define TEGRA_GPIOS	"nvidia,tegra20-gpio|nvidia,tegra30-gpio"
#define PORT_LINES	8

bool options_suit_target(struct tree *t, const struct options *opts, enum option_target target)
{
	for_each_option(option)
		if (*option_value(opts, option) && option->targets && !(option->targets & target))
			return tree_error(t, "--%s is %s for a Raspberry Pi's config.txt",
					  option->name, target == TARGET_PI ? "not" : "only");

	return true;
}

/* On an i.MX, labels count from 1, and aliases with the same names count from 0. */
static void warn_if_ambiguous(struct node *node, const char *option, const char *name)
{
	struct tree *t = node->tree;
	const char *label = node_string(node_child(t->root, "__symbols__"), name);
	const char *alias = node_string(node_child(t->root, "aliases"), name);
	bool is_unique = tree_lookup(t, node->name) == node;
	const char *fix = arena_printf("write --%s %s, which is unambiguous", option,
				       is_unique ? node->name : node_path(node));

	if (label && alias && strcmp(label, alias))
		report_hazard(node, fix,
			      "make sure that --%s means this node, which has the label %s. The alias %s is %s",
			      option, name, name, alias);
	else if (alias && !label && node_is_compatible(t->root, "fsl,*") &&
		 glob_match(name, "*[0-9]"))
		report_hazard(node, fix,
			      "make sure that --%s means this node, which has the alias %s. In the source and the schematics, %s is usually the previous controller",
			      option, name, name);
}

struct node *option_node(struct tree *t, const char *option, const char *name)
{
	struct node *node = tree_lookup(t, name);

	if (!node) {
		tree_error(t,
			   "--%s %s: no such node. Use the node's path, its name with the unit address, an alias, or a label if the DTB has symbols",
			   option, name);
		return NULL;
	}

	if (!ends_with_nocase(name, node_path(node)))
		report_note(NO_CHECK, node, "--%s %s", option, name);
	warn_if_ambiguous(node, option, name + (*name == '&'));

	return node;
}

/* PH12. On an Allwinner SoC, a second controller has the ports from L on. */
static struct phandle_args find_port_line(struct tree *t, char port, u32 line)
{
	for_each_node(node, t->root) {
		if (!node_has(node, "gpio-controller"))
			continue;

		if (node_is_compatible(node, "allwinner,*-pinctrl") && line < 32 &&
		    node_is_compatible(node, ALLWINNER_R) == (port >= 'L'))
			return (struct phandle_args){
				node, 2, { port - (port >= 'L' ? 'L' : 'A'), line },
			};
		if (node_string_index(node, "st,bank-name", arena_printf("GPIO%c", port)) >= 0)
			return (struct phandle_args){ node, 1, { line } };
		if (node_is_compatible(node, TEGRA_GPIOS) && line < PORT_LINES)
			return (struct phandle_args){
				node, 1, { PORT_LINES * (port - 'A') + line },
			};
	}

	return (struct phandle_args){ };
}

/* The line that @typed names in the way of this board's SoC. Otherwise the result has no node. */
static struct phandle_args gpio_from_schematic(struct tree *t, const char *typed)
{
	char *name = copy_string(typed), port;
	unsigned int bank, line;

	for (char *c = name; *c; c++)
		*c = toupper((u8)*c);

	if (glob_match(name, "P[A-Z][0-9]|P[A-Z][0-9][0-9]"))
		return find_port_line(t, name[1], atoi(name + 2));

	if (glob_match(name, "GPIO[0-9]_[A-D][0-7]") && node_is_compatible(t->root, "rockchip,*") &&
	    sscanf(name, "GPIO%u_%c%u", &bank, &port, &line) == 3) {
		const char *label = arena_printf("gpio%u", bank);
		struct node *controller = tree_by_alias(t, label);

		if (!controller)
			controller = tree_lookup(t, label);
		return (struct phandle_args){ controller, 1, { PORT_LINES * (port - 'A') + line } };
	}

	if (glob_match(name, "GPIO[1-9]_IO[0-9]|GPIO[1-9]_IO[0-9][0-9]") &&
	    node_is_compatible(t->root, IMX_SOCS) && sscanf(name, "GPIO%u_IO%u", &bank, &line) == 2)
		return (struct phandle_args){
			tree_by_alias(t, arena_printf("gpio%u", bank - 1)),
			1,
			{ line },
		};

	return (struct phandle_args){ };
}

bool wire_gpio(struct node *node, const char *name, const struct wire *gpio)
{
	struct tree *t = node->tree;
	const char *option = gpio->option;
	struct phandle_args line = { };
	u32 cells, count;

	if (!gpio->count)
		line = gpio_from_schematic(t, gpio->node);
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
