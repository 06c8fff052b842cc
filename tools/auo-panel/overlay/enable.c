// SPDX-License-Identifier: GPL-2.0-only
/* Enabling a device, and all that it waits for. */

#include "check/check.h"
#include "overlay/overlay.h"

static void enable_supplier(struct node *consumer, const char *name, struct node *supplier,
			    void *unused)
{
	struct spec line[TREE_LIST_LIMIT];
	const char *gpio = node_has(supplier, "gpios") ? "gpios" : "gpio";

	node_enable(supplier);
	if (!is_inverted_supply(supplier) || node_specs(supplier, gpio, "#gpio-cells", line) != 1 ||
	    !line->count)
		return;

	/* The board presumably works as it is, so write down what the kernel does. */
	line->args[line->count - 1] |= 1;
	set_specs(supplier, gpio, line, 1);
	report_doubt(supplier,
		     "make sure that a low GPIO turns it on. It has no enable-active-high, so the kernel drives it so");
}

void enable_with_suppliers(struct node *node)
{
	node_enable(node);
	walk_suppliers(node, enable_supplier, NULL);
}
