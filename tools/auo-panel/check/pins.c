// SPDX-License-Identifier: GPL-2.0-only
/* Checks for pins that no pin group multiplexes, or that two devices claim. */

#include "check/check.h"

/* The most pins that a finding names */
#define NAMED_PINS 4

static void report_conflict(const struct node *one, const struct node *other)
{
	struct pin_list own, others;
	const char *names = "";
	int count = 0;

	device_pins(one, &own);
	device_pins(other, &others);
	for (const struct pin *pin = own.pins; pin < own.pins + own.count; pin++)
		if (pin_find(&others, pin->controller, pin->id) && count++ < NAMED_PINS)
			names = arena_printf("%s%s%s", names, *names ? ", " : "", pin_name(pin));

	if (count > NAMED_PINS)
		names = arena_printf("%s and %d more", names, count - NAMED_PINS);
	if (count)
		report_error(CHECK_PINS, one,
			     "disable the device that you do not need, or remove these pins from the pinctrl-0 of one of the two",
			     "this device and %s both claim %s, so the probe of the later one fails",
			     node_path(other), names);
}

static void check_device_conflicts(const struct node *device)
{
	struct pin_list own;
	bool passed = false;

	device_pins(device, &own);

	/* A pin controller and the SoC's GPIO banks probe first, so they get their pins. */
	if (!own.count || own.pins->controller == device || node_has(device, "gpio-ranges"))
		return;

	/* The first in the tree is the subject, so that both devices produce the same finding. */
	for_each_node(node, device->tree->root) {
		if (node == device)
			passed = true;
		else if (claims_pins(node))
			report_conflict(passed ? device : node, passed ? node : device);
	}
}

/* Checks @node, and the buses that must probe before it. */
void check_pin_conflicts(const struct node *node)
{
	for (; node; node = node->parent)
		if (claims_pins(node))
			check_device_conflicts(node);
}

void check_pins(const struct node *node)
{
	if (node_has(node, "pinctrl-0") && !node_has(node, "pinctrl-names"))
		report_warning(CHECK_PINS, node, "add pinctrl-names = \"default\"",
			       "the node has pinctrl-0 but no pinctrl-names, so the kernel never multiplexes these pins");
}

/* Reports @what as not checked if neither node has pinctrl-0. A pin hog may still mux the pins. */
void report_missing_pinctrl(const struct node *node, const struct node *other, const char *what)
{
	const struct soc_driver *board = soc_driver_of(node->tree->root);

	if (tree_is_complete(node->tree) && !(board && board->muxes_all_pins) &&
	    !node_has(node, "pinctrl-0") && !node_has(other, "pinctrl-0"))
		report_unchecked(CHECK_PINS, node,
				 "whether anything multiplexes the %s of %s, which has no pinctrl-0",
				 what, node_path(node));
}

void check_supplier_pins(const struct node *consumer, const char *name, const struct node *supplier)
{
	const struct soc_driver *driver = soc_driver_of(supplier);

	check_pin_conflicts(supplier);
	if (is_gpio_property(name) && driver && driver->gpio_needs_pinmux)
		report_missing_pinctrl(consumer, NULL, "GPIO pins");
	else if (!strcmp(name, "pwms") && node_has(supplier, "clocks"))
		report_missing_pinctrl(supplier, consumer, "output pin");
}
