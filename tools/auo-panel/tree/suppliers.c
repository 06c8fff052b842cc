// SPDX-License-Identifier: GPL-2.0-only
/* The suppliers that a device needs in order to probe, such as regulators and GPIO controllers. */

#include "tree/tree.h"

bool is_gpio_property(const char *name)
{
	return glob_match(name, "gpio|gpios|*-gpio|*-gpios") && !glob_match(name, "*nr-gpios");
}

const char *regulator_gpio_name(const struct node *supply)
{
	return node_has(supply, "gpios") ? "gpios" : "gpio";
}

/* The number of lines of a GPIO controller or of each of its banks, or 0 if that is unknown. */
u32 gpio_count(const struct node *controller)
{
	static const struct {
		const char *compatible;
		u32 count;
	} known[] = {
		{ "fsl,imx*-gpio|fsl,vf610-gpio|rockchip,*gpio-bank*|ti,omap*-gpio", 32 },
		{ "renesas,gpio-*|renesas,rcar-gen*-gpio|allwinner,*-pinctrl", 32 },
		{ "brcm,bcm2835-gpio|raspberrypi,rp1-gpio", 54 },
		{ "brcm,bcm2711-gpio", 58 },
		{ "nvidia,tegra20-gpio", 224 },
		{ "nvidia,tegra30-gpio", 248 },
		{ "*,[pt]ca*95[35]4|*,[pt]ca*9538|*,[pt]ca*6408|*,pcf8574*", 8 },
		{ "*,[pt]ca*95[35]5|*,[pt]ca*9539|*,[pt]ca*6416|*,pcf8575", 16 },
	};
	u32 count = node_has(controller, "st,bank-name") ? 16 : 0;

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (node_is_compatible(controller, known[i].compatible))
			count = known[i].count;

	return node_cell(controller, "ngpios", 0, node_cell(controller, "ti,ngpio", 0, count));
}

bool has_enable_gpio(const struct node *panel)
{
	return node_has(panel, "enable-gpios") || node_has(panel, "enable-gpio");
}

/* With this GPIO the module starts and stops the signal, whenever the host's pixels run. */
bool has_transmitter_gpio(const struct node *panel)
{
	return node_has(panel, "transmitter-enable-gpios");
}

/* A fixed regulator without a GPIO only follows its parent. */
bool supply_is_switchable(const struct node *supply)
{
	return !node_has(supply, "regulator-always-on") &&
	       (!node_is_compatible(supply, "regulator-fixed") ||
		node_has(supply, regulator_gpio_name(supply)));
}

/* The nearest regulator that can turn @supply off, or NULL. */
struct node *supply_switch(struct node *supply)
{
	for (int i = 0; i < TREE_COUNT_LIMIT; i++) {
		if (!supply || node_has(supply, "regulator-always-on"))
			return NULL;
		if (supply_is_switchable(supply))
			return supply;
		supply = node_parse_phandle(supply, "vin-supply");
	}

	if (supply)
		tree_error(supply->tree,
			   "the vin-supply chain at %s has a loop, or is over the limit of %d regulators",
			   node_path(supply), TREE_COUNT_LIMIT);

	return NULL;
}

/*
 * The voltage range of a regulator, or 0 to 0 if it is unknown. A fixed regulator without a voltage
 * has the voltage of its parent.
 */
struct auo_lvds_range supply_microvolts(const struct node *supply)
{
	u32 min, max;

	for (int i = 0; i < TREE_COUNT_LIMIT && node_is_compatible(supply, "regulator-fixed") &&
	     !node_has(supply, "regulator-min-microvolt"); i++)
		supply = node_parse_phandle(supply, "vin-supply");

	min = node_cell(supply, "regulator-min-microvolt", 0, 0);
	max = node_cell(supply, "regulator-max-microvolt", 0, min);

	return (struct auo_lvds_range){ MIN(min ? min : max, max), MAX(min, max) };
}

static void walk(struct node *node, supplier_fn *visit, void *data, int depth)
{
	if (node->visit == node->tree->visits || depth == TREE_COUNT_LIMIT)
		return;
	node->visit = node->tree->visits;

	for_each_property(p, node) {
		struct node *supplier;

		if (p->change == REMOVED || p->len < 4 ||
		    (!is_gpio_property(p->name) &&
		     !glob_match(p->name, "*-supply|backlight|ddc-i2c-bus|pwms|phys")))
			continue;

		supplier = tree_by_phandle(node->tree, fdt32_ld(p->data));
		visit(node, p->name, supplier, data);
		if (supplier)
			walk(supplier, visit, data, depth + 1);
	}
}

/* Calls @visit for each supplier of @node, recursively. The supplier is NULL for a bad phandle. */
void walk_suppliers(struct node *node, supplier_fn *visit, void *data)
{
	node->tree->visits++;
	walk(node, visit, data, 0);
}
