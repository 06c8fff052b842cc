// SPDX-License-Identifier: GPL-2.0-only
/* GPIOs as the schematics of each SoC name them. */

#include "overlay/overlay.h"

#define ALLWINNER_R	"allwinner,*-r-pinctrl"
/* In these SoCs, GPIO1 has the alias gpio0. */
#define IMX_SOCS	"fsl,imx53|fsl,imx6*|fsl,imx7[ds]|fsl,imx8m*|fsl,imx93"
#define TEGRA_GPIOS	"nvidia,tegra20-gpio|nvidia,tegra30-gpio"
#define PORT_LINES	8

static struct node *by_alias(struct tree *t, unsigned int number)
{
	const char *path =
		node_string(node_child(t->root, "aliases"), arena_printf("gpio%u", number));

	return path ? tree_lookup(t, path) : NULL;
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

/* The line that @gpio names in the way of this board's SoC. Otherwise the result has no node. */
struct phandle_args gpio_from_schematic(struct tree *t, const struct wire *gpio)
{
	char *name = arena_printf("%s", gpio->node), port;
	struct phandle_args none = { };
	unsigned int bank, line;

	if (gpio->count)
		return none;

	for (char *c = name; *c; c++)
		*c = toupper((u8)*c);

	if (glob_match(name, "P[A-Z][0-9]|P[A-Z][0-9][0-9]"))
		return find_port_line(t, name[1], atoi(name + 2));

	if (glob_match(name, "GPIO[0-9]_[A-D][0-7]") && node_is_compatible(t->root, "rockchip,*") &&
	    sscanf(name, "GPIO%u_%c%u", &bank, &port, &line) == 3)
		return (struct phandle_args){
			by_alias(t, bank) ?: tree_lookup(t, arena_printf("gpio%u", bank)),
			1,
			{ PORT_LINES * (port - 'A') + line },
		};

	if (glob_match(name, "GPIO[1-9]_IO[0-9]|GPIO[1-9]_IO[0-9][0-9]") &&
	    node_is_compatible(t->root, IMX_SOCS) && sscanf(name, "GPIO%u_IO%u", &bank, &line) == 2)
		return (struct phandle_args){ by_alias(t, bank - 1), 1, { line } };

	return none;
}
