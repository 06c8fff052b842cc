// SPDX-License-Identifier: GPL-2.0-only
/* Checks for another device that can keep the panel's VDD switch closed. */

#include "check/check.h"

#define OWN_SWITCH_FIX	"give the panel a switch of its own, and describe it with --enable-gpio"

/* The regulator that is the last switch of VDD, or NULL */
static struct node *vdd_switch(const struct node *panel)
{
	return has_enable_gpio(panel) ? NULL : vdd_regulator(panel);
}

/*
 * Another fixed regulator on the GPIO of the panel's switch, or NULL. The line stays active while
 * either is enabled, and the panel's regulator reads as disabled meanwhile.
 */
struct node *vdd_gpio_sharer(const struct node *panel)
{
	struct node *ours = vdd_switch(panel);

	if (!node_is_compatible(ours, "regulator-fixed"))
		return NULL;

	for_each_node(node, panel->tree->root)
		if (node != ours && node_is_compatible(node, "regulator-fixed") &&
		    node_enabled(node) && regulators_share_line(node, ours))
			return node;

	return NULL;
}

static bool is_fed_by(const struct node *supply, const struct node *source)
{
	for (int i = 0; i < TREE_COUNT_LIMIT && supply && supply != source; i++)
		supply = node_parse_phandle(supply, "vin-supply");

	return supply == source;
}

/* A regulator holds its parent only for its own consumers, unless it is always on. */
static bool can_hold(const struct node *node, const struct node *source)
{
	if (node_has(node, "regulator-name") || node_is_compatible(node, "regulator-*"))
		return node_has(node, "regulator-always-on") && is_fed_by(node, source);

	for_each_property(p, node)
		if (p->change != REMOVED && ends_with_nocase(p->name, "-supply") &&
		    is_fed_by(node_parse_phandle(node, p->name), source))
			return true;

	return false;
}

void check_vdd_sharing(const struct display *d)
{
	struct node *ours = vdd_switch(d->panel), *sharer = vdd_gpio_sharer(d->panel);
	struct node *backlight = node_parse_phandle(d->panel, "backlight");

	if (sharer)
		report_warning(CHECK_SUPPLY_UNSWITCHED, ours, OWN_SWITCH_FIX,
			       "%s has the same GPIO, so it can keep VDD on without a signal, which violates T2, T3 and T4%s",
			       node_path(sharer),
			       node_has(ours, "regulator-boot-on") ?
			       ". With GPIO_SHARED it can also cut VDD under the signal" : "");
	if (!ours || sharer)
		return;

	for_each_node(node, d->tree->root) {
		/* The parts of the display release their supplies together with the panel. */
		if (in_chain(d, node) || node == d->panel || node == backlight)
			continue;
		if (!can_hold(node, ours) || !node_enabled(node) ||
		    node_is_compatible(node, "simple-framebuffer"))
			continue;

		report_warning(CHECK_SUPPLY_UNSWITCHED, ours, OWN_SWITCH_FIX,
			       "%s uses this regulator too, so it can keep VDD on without a signal, which violates T2, T3 and T4",
			       node_path(node));
		return;
	}
}
