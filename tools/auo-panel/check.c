// SPDX-License-Identifier: GPL-2.0-only
/* Why is the screen dark? The faults of each panel's own node, and the verdict. */

#include <stdlib.h>

#include "tree.h"

/* The node that an optional property points at, once it is seen to be usable. */
static int check_provider(struct tree *t, int node, const char *name)
{
	int provider = node_follow(t, node, name);
	char role[64];

	if (provider < 0 && node_has(t, node, name))
		report(t, "provider", node, "point it at a node that exists",
		       "%s points at nothing", name);

	snprintf(role, sizeof(role), "the panel's %s", name);
	check_enabled(t, provider, role);

	return provider;
}

/* A fixed regulator without a GPIO only passes on what its parent does. */
static bool supply_switches(struct tree *t, int supply)
{
	for (int i = 0; i < TREE_COUNT_LIMIT; i++) {
		if (supply < 0 || node_has(t, supply, "regulator-always-on"))
			return false;
		if (!node_is(t, supply, "regulator-fixed") || node_has(t, supply, "gpio") ||
		    node_has(t, supply, "gpios"))
			return true;
		supply = node_follow(t, supply, "vin-supply");
	}

	refuse(t, "a loop of vin-supply at %s, or over the limit of %d", node_path(t, supply),
	       TREE_COUNT_LIMIT);

	return false;
}

static void check_supply(struct tree *t, int node)
{
	int supply = check_provider(t, node, "power-supply");
	u32 min = node_cell(t, supply, "regulator-min-microvolt", 0, AUO_LVDS_VDD_MIN_UV);
	u32 max = node_cell(t, supply, "regulator-max-microvolt", 0, AUO_LVDS_VDD_MAX_UV);

	if (!node_has(t, node, "power-supply"))
		report(t, "supply", node, "add power-supply, the 3.3 V regulator on the VDD pins",
		       "it has no power-supply, so the driver refuses it");
	if (supply < 0)
		return;

	if (MIN(min, max) < AUO_LVDS_VDD_MIN_UV || MAX(min, max) > AUO_LVDS_VDD_MAX_UV)
		report(t, "supply-voltage", supply, "feed VDD from a regulator set to 3.3 V",
		       "it gives %g to %g V, and the panel takes %g to %g V", min / 1e6, max / 1e6,
		       AUO_LVDS_VDD_MIN_UV / 1e6, AUO_LVDS_VDD_MAX_UV / 1e6);

	if (!supply_switches(t, supply) && !node_has(t, node, "enable-gpios"))
		report(t, "supply-unswitched", supply,
		       "give it a GPIO and no regulator-always-on, or give the panel enable-gpios",
		       "it cannot be switched, so VDD sits on an undriven panel (T2, T3)");
}

static void check_backlight(struct tree *t, int node)
{
	int backlight = check_provider(t, node, "backlight");

	if (!node_has(t, node, "backlight"))
		report(t, "backlight", node, "add backlight, naming the inverter or LED driver",
		       "it has no backlight, so the light is never on, or never off (T5, T6)");

	check_provider(t, backlight, "pwms");
	check_provider(t, backlight, "power-supply");
}

/* Leaves *@value 0 if the property is not one cell, or three with the typical in the middle. */
static bool timing_value(struct tree *t, int timing, const char *name, u64 *value)
{
	int len;

	*value = 0;
	if (!fdt_getprop(t->fdt, timing, name, &len) || (len / 4 != 1 && len / 4 != 3)) {
		report(t, "timing", timing, "\"auo-panel dts --clock\" prints a whole one",
		       "%s is missing, or not one or three cells", name);
		return false;
	}

	*value = node_cell(t, timing, name, len / 4 == 3, 0);

	return true;
}

static void check_timing(struct tree *t, struct panel *panel)
{
	static const char * const names[] = {
		"hactive", "hfront-porch", "hsync-len", "hback-porch",
		"vactive", "vfront-porch", "vsync-len", "vback-porch", "clock-frequency",
	};
	static const char * const flags[] = { "interlaced", "doublescan", "doubleclk" };
	int timing = fdt_subnode_offset(t->fdt, panel->node, "panel-timing");
	char why[WHY_LEN];
	u64 v[ARRAY_SIZE(names)];

	panel->khz = panel->desc->modes->clock;
	if (timing < 0)
		return;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!timing_value(t, timing, names[i], &v[i]))
			return;

	panel->khz = v[8] / 1000;
	if (!timing_ok(panel->desc, panel->khz, v[0], v[4], v[0] + v[1] + v[2] + v[3],
				v[4] + v[5] + v[6] + v[7], why))
		report(t, "timing", timing, "\"auo-panel dts --clock\" prints one that fits",
		       "%s", why);

	if (!node_cell(t, timing, "de-active", 0, 1))
		report(t, "timing", timing, "set de-active = <1>", "de-active is 0, must be 1");

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		if (node_has(t, timing, flags[i]))
			report(t, "timing", timing, "remove it", "must not be %s", flags[i]);
}

static void check_panel(struct tree *t, int node, const struct auo_lvds_desc *desc)
{
	const char *mapping = node_string(t, node, "data-mapping") ?: "jeida-18";
	struct panel panel = { node, desc, .is_24_bit = !strcmp(mapping, "jeida-24") };
	u32 rotation = node_cell(t, node, "rotation", 0, 0);

	check_enabled(t, node, "the panel");
	check_supply(t, node);
	check_provider(t, node, "enable-gpios");
	check_provider(t, node, "ddc-i2c-bus");
	check_provider(t, node, "vedid-supply");
	check_backlight(t, node);
	check_timing(t, &panel);

	if (!panel.is_24_bit && strcmp(mapping, "jeida-18"))
		report(t, "mapping", node, "remove it; a 24-bit-only bridge takes jeida-24",
		       "data-mapping is \"%.32s\", must be jeida-18 or jeida-24", mapping);

	if (rotation % 90 || rotation > 270)
		report(t, "rotation", node, "correct or remove it",
		       "rotation is %u, must be 0, 90, 180 or 270", rotation);

	check_graph(t, &panel);
}

static const struct of_device_id *model_of(const struct tree *t, int node)
{
	for (const struct of_device_id *match = auo_lvds_of_match; match->data; match++)
		if (!fdt_node_check_compatible(t->fdt, node, match->compatible))
			return match;

	return NULL;
}

/* A board may keep disabled nodes for panels that are not fitted. */
static size_t find_panels(struct tree *t, int *panels)
{
	size_t count = 0, enabled = 0;

	for (int node = 0; node >= 0; node = fdt_next_node(t->fdt, node, NULL)) {
		if (!model_of(t, node))
			continue;
		if (count == TREE_COUNT_LIMIT) {
			refuse(t, "over the limit of %d panels", TREE_COUNT_LIMIT);
			return 0;
		}
		panels[count++] = node;
	}

	for (size_t i = 0; i < count; i++)
		if (node_disabled(t, panels[i]) < 0)
			panels[enabled++] = panels[i];

	return enabled ?: count;
}

/* Print the faults, or else the notes, and count them. */
static size_t print_findings(const struct tree *t, bool faults, bool json)
{
	size_t count = 0;

	if (json)
		json_open(faults ? "findings" : "notes", '[');

	for (size_t i = 0; i < t->num_findings; i++) {
		const struct finding *f = &t->findings[i];

		if (!!f->fix[0] != faults)
			continue;

		count++;
		if (json) {
			json_open(NULL, '{');
			json_string("id", f->id);
			json_string("node", f->node);
			json_string("problem", f->problem);
			json_string("fix", faults ? f->fix : NULL);
			json_close('}');
		} else if (faults) {
			printf("\n%s: %s\n  fix: %s\n", f->node, f->problem, f->fix);
		} else {
			printf("\nnote: %s: %s\n", f->node, f->problem);
		}
	}

	if (json)
		json_close(']');

	return count;
}

static enum status print_verdict(const struct tree *t, const int *panels, size_t count, bool json)
{
	size_t faults;

	if (json) {
		json_open(NULL, '{');
		json_open("panels", '[');
	}

	for (size_t i = 0; i < count; i++) {
		const char *compatible = model_of(t, panels[i])->compatible;

		if (json) {
			json_open(NULL, '{');
			json_string("node", node_path(t, panels[i]));
			json_string("compatible", compatible);
			json_close('}');
		} else {
			printf("Panel %s at %s\n", compatible, node_path(t, panels[i]));
		}
	}

	if (json)
		json_close(']');
	faults = print_findings(t, true, json);
	print_findings(t, false, json);
	if (json)
		json_close('}');
	else if (!faults)
		puts("No fault in the device tree. Next: dmesg, then \"auo-panel pattern\".");

	return faults ? STATUS_FINDING : STATUS_OK;
}

enum status check_tree(const char *name, const void *blob, size_t size, bool json)
{
	int panels[TREE_COUNT_LIMIT];
	struct tree t = { };
	enum status status;
	size_t count = 0;

	if (tree_accept(&t, blob, size)) {
		count = find_panels(&t, panels);
		if (!count)
			report(&t, "no-panel", 0,
			       "see that the overlay was applied; \"auo-panel list\" has the compatibles",
			       "no node is compatible with a supported panel");
	}

	for (size_t i = 0; i < count && !t.refusal[0]; i++)
		check_panel(&t, panels[i], model_of(&t, panels[i])->data);

	status = t.refusal[0] ? complain(name, "%s", t.refusal) :
				print_verdict(&t, panels, count, json);
	free(t.findings);

	return status;
}
