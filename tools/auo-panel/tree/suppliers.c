// SPDX-License-Identifier: GPL-2.0-only
/* What a device waits for before it probes: supplies, GPIOs and the like. */

#include "tree/tree.h"

bool is_gpio_property(const char *name)
{
	return matches(name, "gpio|gpios|*-gpio|*-gpios") && !matches(name, "*nr-gpios");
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
		     !matches(p->name, "*-supply|backlight|ddc-i2c-bus|pwms|phys")))
			continue;

		supplier = tree_by_phandle(node->tree, fdt32_ld(p->data));
		visit(node, p->name, supplier, data);
		if (supplier)
			walk(supplier, visit, data, depth + 1);
	}
}

/* Visit each supplier of @node and of its suppliers. It is NULL for a dangling phandle. */
void walk_suppliers(struct node *node, supplier_fn *visit, void *data)
{
	node->tree->visits++;
	walk(node, visit, data, 0);
}
