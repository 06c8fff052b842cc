// SPDX-License-Identifier: GPL-2.0-only
/* Connecting the panel's supply, checking its voltage, and handling --left-lit. */

#include "overlay/overlay.h"

#define VDD_UV 3300000

static void voltage_error(struct node *supply)
{
	struct tree *t = supply->tree;
	char list[512] = "";

	for_each_node(node, t->root) {
		struct auo_lvds_range uv = supply_microvolts(node);

		if (uv.min >= AUO_LVDS_VDD_MIN_UV && uv.max <= AUO_LVDS_VDD_MAX_UV &&
		    strlen(list) + strlen(node_path(node)) + 2 < sizeof(list))
			append(list, sizeof(list), "%s%s", *list ? ", " : "", node_path(node));
	}

	tree_error(t,
		   "%s supplies %g V, and more than %g V destroys the panel. If this regulator only feeds a 3.3 V converter on the board or the cable, add --converter. Otherwise wire VDD to a 3.3 V regulator, and name it with --supply. The 3.3 V regulators in the device tree are: %s",
		   node_path(supply), supply_microvolts(supply).min / 1e6,
		   AUO_LVDS_VDD_ABS_MAX_UV / 1e6, *list ? list : "none");
}

void wire_supply(struct plan *plan)
{
	struct node *panel = plan->d.panel, *supply = node_parse_phandle(panel, "power-supply");
	struct node *converter;

	if (plan->request->opts->converter && !supply) {
		tree_error(panel->tree,
			   "--converter requires --supply, to name the regulator that feeds the converter");
	} else if (plan->request->opts->converter) {
		converter = node_add(panel->tree->root, "regulator-auo-converter");
		set_string(converter, "compatible", "regulator-fixed");
		set_string(converter, "regulator-name", "auo-converter");
		set_cell(converter, "regulator-min-microvolt", VDD_UV);
		set_cell(converter, "regulator-max-microvolt", VDD_UV);
		set_phandle(converter, "vin-supply", supply);
		set_phandle(panel, "power-supply", converter);
	} else if (supply_microvolts(supply).min > AUO_LVDS_VDD_ABS_MAX_UV) {
		voltage_error(supply);
	}

	report_hazard(supply ?: panel, "",
		      "make sure that VDD at the connector is 3.3 V. More than 4 V can destroy the panel");
}

static void keep_on(struct node *consumer, const char *name, struct node *supply, void *panel)
{
	struct node *backlight = node_parse_phandle(panel, "backlight");

	if (!ends_with_nocase(name, "-supply") || (consumer != panel && consumer != backlight) ||
	    !strcmp(name, "vedid-supply"))
		return;

	for (int i = 0; supply && i < TREE_COUNT_LIMIT; i++) {
		if (supply_is_switchable(supply))
			set_flag(supply, "regulator-boot-on");
		supply = node_parse_phandle(supply, "vin-supply");
	}
}

/*
 * Marks the supplies of the panel and of its backlight as boot-on. The driver accepts a bootloader
 * handoff only if the backlight is on too.
 */
void keep_supplies_on(struct node *panel)
{
	walk_suppliers(panel, keep_on, panel);
	report_manual_check(panel,
			    "make sure that the bootloader turns this panel on. If it does not, --left-lit powers the panel without a signal at each boot");
	if (!node_has(panel, "backlight") && !node_has(panel, "enable-gpios"))
		report_manual_check(panel,
				    "make sure that a mode is set within 30 s of the boot. Without a backlight or enable-gpios, the driver cannot tell that the bootloader turned the panel on");
}
