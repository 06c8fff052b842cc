// SPDX-License-Identifier: GPL-2.0-only
/* Checks for GPIO lines that do not exist, or that another device uses. */

#include "check/check.h"
#include "hosts/raspberry-pi.h"

#define UNLESS_SHARED \
	" in Linux 6.12. With GPIO_SHARED, as in the arm64 defconfig of 7.3, both can, and the backlight then turns on with VDD, which violates T5"

static bool same_line(const struct phandle_args *a, const struct phandle_args *b)
{
	return a->node == b->node && a->count > 1 && !memcmp(a->args, b->args, 4 * (a->count - 1));
}

static bool claims(const struct node *node, const struct property *p,
		   const struct phandle_args *line)
{
	struct phandle_args specs[TREE_LIST_LIMIT];
	int count;

	/* An overlay that turns a gpio-backlight into a pwm-backlight cannot remove gpios. */
	if (node_is_compatible(node, "pwm-backlight") && !strcmp(p->name, "gpios"))
		return false;

	if (node_has(node, "gpio-hog")) {
		for (int i = 0; node->parent == line->node && i < MIN(p->len / 4, 256);
		     i += line->count)
			if (line->count == 2 && node_cell(node, p->name, i, 0) == line->args[0])
				return true;
		return false;
	}

	count = node_phandle_args(node, p->name, "#gpio-cells", specs);
	for (int i = 0; i < count; i++)
		if (same_line(&specs[i], line))
			return true;

	return false;
}

bool regulators_share_line(const struct node *a, const struct node *b)
{
	struct phandle_args of_a[TREE_LIST_LIMIT], of_b[TREE_LIST_LIMIT];

	return node_phandle_args(a, regulator_gpio_name(a), "#gpio-cells", of_a) > 0 &&
	       node_phandle_args(b, regulator_gpio_name(b), "#gpio-cells", of_b) > 0 &&
	       same_line(of_a, of_b);
}

/* Only Broadcom's binding gives a pin the number of its GPIO line. */
static bool muxes_line(const struct node *device, const struct node *controller, u32 number)
{
	struct pin_list list;
	const struct pin *pin;

	device_pins(device, &list);
	pin = pin_find(&list, controller, number);

	return pin && pin->binding == PIN_BROADCOM && !pin->is_gpio;
}

static void check_line(struct node *consumer, const char *name, const struct phandle_args *line)
{
	u32 number = line->args[line->count - 2], count = gpio_count(line->node);

	if (count && number >= count)
		report_error(CHECK_GPIO, consumer, "use a line that the controller has",
			     "%s is line %u of %s, must be 0 to %u", name, number,
			     node_path(line->node), count - 1);

	for_each_node(node, consumer->tree->root)
		if (node != consumer && claims_pins(node) && muxes_line(node, line->node, number))
			report_error(CHECK_GPIO, consumer, "use a line that no other device uses",
				     "%s is line %u of %s, and %s uses that pin for another function",
				     name, number, node_path(line->node), node_path(node));
}

/* @consumer is a node whose GPIO switches @what on, or NULL. */
void check_switch_pin(const struct node *consumer, const char *what)
{
	struct phandle_args lines[TREE_LIST_LIMIT];
	const char *fault;

	for (struct property *p = consumer ? consumer->properties : NULL; p; p = p->next) {
		if (!glob_match(p->name, "gpio|gpios|enable-gpio|enable-gpios") ||
		    node_phandle_args(consumer, p->name, "#gpio-cells", lines) < 1 ||
		    !pi_is_header(lines->node) || !claims(consumer, p, lines))
			continue;

		fault = pi_switch_fault(lines->args[0], lines->args[1] & 1);
		if (fault)
			report_warning(CHECK_GPIO, consumer, "move the wire to another GPIO",
				       "GPIO %u can turn %s on from power-up, because %s",
				       lines->args[0], what, fault);
	}
}

static bool shares_line_by_design(const struct node *panel, const struct node *backlight)
{
	for_each_host(host)
		if ((*host)->needs.shares_backlight_gpio &&
		    tree_find_compatible(panel->tree, (*host)->compatible))
			return node_parse_phandle(panel, "backlight") == backlight;

	return false;
}

/* Two fixed regulators may share a line, but no other consumers may. */
void check_gpio(struct node *consumer, const char *name)
{
	struct phandle_args lines[TREE_LIST_LIMIT];
	bool first, expected;

	if (node_phandle_args(consumer, name, "#gpio-cells", lines) < 1 || lines->count < 2 ||
	    !claims(consumer, node_property(consumer, name), lines))
		return;

	check_line(consumer, name, lines);
	for_each_node(node, consumer->tree->root) {
		for_each_property(p, node) {
			if (p->change == REMOVED || !is_gpio_property(p->name) ||
			    (node == consumer && !strcmp(p->name, name)) ||
			    !claims(node, p, lines) || !node_enabled(node) ||
			    (node_is_compatible(node, "regulator-fixed") &&
			     node_is_compatible(consumer, "regulator-fixed")))
				continue;

			/* Order the two nodes, so that both visits produce the same finding. */
			first = strcmp(node_path(consumer), node_path(node)) < 0;

			expected = shares_line_by_design(node, consumer) ||
				shares_line_by_design(consumer, node);
			report(expected ? SEVERITY_WARNING : SEVERITY_ERROR, CHECK_GPIO,
			       first ? consumer : node, "use a separate line for each device",
			       "%s is line %u of %s, and so is the %s of %s; only one device can request the line%s",
			       first ? name : p->name, lines->args[lines->count - 2],
			       node_path(lines->node), first ? p->name : name,
			       node_path(first ? node : consumer), expected ? UNLESS_SHARED : "");
			return;
		}
	}
}
