// SPDX-License-Identifier: GPL-2.0-only
/* The new panel's supply: its voltage, and whether it is on at the boot. */

#include "overlay/overlay.h"

#define VDD_UV 3300000

static void refuse_voltage(struct node *supply)
{
	struct tree *t = supply->tree;
	char list[512] = "";

	for_each_node(node, t->root) {
		struct auo_lvds_range uv = supply_microvolts(node);

		if (uv.min >= AUO_LVDS_VDD_MIN_UV && uv.max <= AUO_LVDS_VDD_MAX_UV &&
		    strlen(list) + strlen(node_path(node)) + 2 < sizeof(list))
			append(list, sizeof(list), "%s%s", *list ? ", " : "", node_path(node));
	}

	refuse(t,
	       "%s gives %g V, and over %g V destroys the panel. If it only feeds a 3.3 V converter on the board or the cable, add --converter. Otherwise wire VDD to a 3.3 V supply, and name that with --supply. The tree has %s",
	       node_path(supply), supply_microvolts(supply).min / 1e6,
	       AUO_LVDS_VDD_ABS_MAX_UV / 1e6, *list ? list : "none");
}

void wire_supply(struct plan *plan)
{
	struct node *panel = plan->d.panel, *supply = node_follow(panel, "power-supply");
	struct node *converter;

	if (plan->wishes->converter && !supply) {
		refuse(panel->tree, "--converter: name the rail that feeds it with --supply");
	} else if (plan->wishes->converter) {
		converter = node_add(panel->tree->root, "regulator-auo-converter");
		set_string(converter, "compatible", "regulator-fixed");
		set_string(converter, "regulator-name", "auo-converter");
		set_cell(converter, "regulator-min-microvolt", VDD_UV);
		set_cell(converter, "regulator-max-microvolt", VDD_UV);
		set_target(converter, "vin-supply", supply);
		set_target(panel, "power-supply", converter);
	} else if (supply_microvolts(supply).min > AUO_LVDS_VDD_ABS_MAX_UV) {
		refuse_voltage(supply);
	}

	report_danger(supply ?: panel,
		      "make sure that VDD at the connector is 3.3 V. Over 4 V can destroy the panel");
}

static void keep_on(struct node *consumer, const char *name, struct node *supply, void *panel)
{
	struct node *light = node_follow(panel, "backlight");

	if (!ends_with(name, "-supply") || (consumer != panel && consumer != light) ||
	    !strcmp(name, "vedid-supply"))
		return;

	for (int i = 0; supply && i < TREE_COUNT_LIMIT; i++) {
		if (is_switch(supply))
			set_flag(supply, "regulator-boot-on");
		supply = node_follow(supply, "vin-supply");
	}
}

/* The backlight's supplies count too: the driver takes a panel whose light is off for dark. */
void keep_supplies_on(struct node *panel)
{
	walk_suppliers(panel, keep_on, panel);
	report_doubt(panel,
		     "make sure that the boot loader lights this panel. If it does not, --left-lit puts VDD on an undriven panel at each boot");
	if (!node_has(panel, "backlight") && !node_has(panel, "enable-gpios"))
		report_doubt(panel,
			     "make sure that a mode is set within 30 s of the boot. With no backlight and no enable line, the driver cannot tell that the panel is lit");
}
