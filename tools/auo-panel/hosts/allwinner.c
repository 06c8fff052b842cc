// SPDX-License-Identifier: GPL-2.0-only
/* Allwinner's timing controllers: sun4i_tcon.c and sun4i_lvds.c. */

#include "hosts/host.h"

/* The others have the reset or not, but no LVDS in their driver. */
#define WITH_LVDS "*-a20-tcon0|*-a[23]3-tcon|*-a83t-tcon-lcd"
#define OLD_A20 "allwinner,sun7i-a20-tcon"

static bool has_reset(const struct node *tcon)
{
	return node_string_index(tcon, "reset-names", "lvds") >= 0;
}

static bool tcon_is_usable(const struct node *tcon)
{
	return has_reset(tcon) && (node_is(tcon, WITH_LVDS) ||
				   node_string_index(tcon, "compatible", OLD_A20) == 0);
}

static bool is_lvds_pins(const struct node *pins)
{
	return node_string_index(pins, "function", "lvds0") >= 0;
}

static bool has_lvds_pins(const struct node *tcon)
{
	for (int i = 0; i < MIN(node_cell_count(tcon, "pinctrl-0"), TREE_LIST_LIMIT); i++)
		if (is_lvds_pins(tree_by_phandle(tcon->tree, node_cell(tcon, "pinctrl-0", i, 0))))
			return true;

	return false;
}

/* Ten pins of port D, as each SoC's pinctrl driver has them. */
static struct node *add_pins(struct tree *t)
{
	static const struct {
		const char *compatible;
		int first;
	} socs[] = {
		{ "allwinner,sun7i-a20-pinctrl", 0 },
		{ "allwinner,sun50i-a64-pinctrl", 12 },
		{ "allwinner,sun8i-a[23]3-pinctrl|allwinner,sun8i-a83t-pinctrl", 18 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(socs); i++) {
		struct node *controller = tree_find(t, socs[i].compatible), *group;
		char names[64];
		int len = 0;

		if (!controller)
			continue;

		for (int pin = socs[i].first; pin < socs[i].first + 10; pin++)
			len += snprintf(names + len, sizeof(names) - len, "PD%d", pin) + 1;
		group = node_add(controller, "lvds-auo-pins");
		set_bytes(group, "pins", names, len, true);
		set_string(group, "function", "lvds0");

		return group;
	}

	return NULL;
}

/* The same pins carry parallel RGB. */
static void tcon_connect(struct display *d)
{
	struct node *group = NULL;

	if (has_lvds_pins(d->output))
		return;

	for_each_node(node, d->tree->root)
		if (!group && is_lvds_pins(node))
			group = node;

	group = group ?: add_pins(d->tree);
	if (group) {
		set_string(d->output, "pinctrl-names", "default");
		set_target(d->output, "pinctrl-0", group);
	}
}

/* Of several backends, a TCON takes the one with its own number, which the far end shows. */
static void check_backend(const struct node *tcon)
{
	struct node *port = graph_port(tcon, 0), *far = graph_remote(graph_best_endpoint(port));
	struct node *own = far ? node_numbered(port, "endpoint", graph_number(far)) : NULL;

	check_enabled(graph_device(graph_remote(own)),
		      tree_printf(tcon->tree, "%s, which the whole card waits for",
				  node_path(tcon)));
}

static void tcon_check(const struct display *d)
{
	for_each_child(tcon, d->output->parent)
		if (host_of(tcon) == host_of(d->output) && node_enabled(tcon))
			check_backend(tcon);

	if (!has_reset(d->output))
		report_error("host", d->output, "add the lvds reset to its resets and reset-names",
			     "it has no lvds reset, so its driver refuses LVDS");
	else if (!node_is(d->output, WITH_LVDS) &&
		 node_string_index(d->output, "compatible", OLD_A20) == 0)
		report_error("host", d->output,
			     "put allwinner,sun7i-a20-tcon0 first in its compatible",
			     "this TCON has LVDS, but its driver uses that only under its newer compatible");
	else if (!node_is(d->output, WITH_LVDS))
		report_error("host", d->output, "use another transmitter",
			     "its driver has no LVDS for this SoC");
	else if (!has_lvds_pins(d->output))
		report_error("pins", d->output,
			     "add a pin group with the function lvds0, and name it in pinctrl-0",
			     "its pins are not muxed for LVDS, so no signal leaves the SoC");

	if (!strcmp(d->mapping, "jeida-24"))
		report_error("mapping", d->panel, "remove data-mapping",
			     "it asks for jeida-24, and its host has no JEIDA mode");
}

static bool tcon_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	clock->why = "the TCON divides a multiple of 6 MHz by 7";
	clock->fix = FIT_A_TIMING;
	clock->step_hz = 6e6 / 7;
	clock->rounding = ROUNDS_DOWN;

	return node_is(self, "*-a20-tcon0");
}

DEFINE_HOST(allwinner_tcon) = {
	.name = "Allwinner TCON",
	.compatible = "allwinner,*-tcon|allwinner,*-tcon[01]|allwinner,*-tcon-lcd",
	.ports.links = 1,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.is_usable = tcon_is_usable,
	.clock.read = tcon_read_clock,
	.sequence.data_first = true,
	.properties.requires =
		"reg|interrupts|clocks|clock-names|resets|reset-names|clock-output-names",
	.needs.option = "DRM_SUN4I",
	.needs.devices = { "allwinner,*-display-engine" },
	.needs.fallback = "panel-lvds",
	.needs.connect = tcon_connect,
	.needs.check = tcon_check,
};
