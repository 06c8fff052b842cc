// SPDX-License-Identifier: GPL-2.0-only
/* Allwinner's timing controllers: sun4i_tcon.c and sun4i_lvds.c. */

#include "hosts/host.h"
#include "log/log.h"

/* The driver supports LVDS only on these TCONs, although some others also have the lvds reset. */
#define WITH_LVDS "*-a20-tcon0|*-a[23]3-tcon|*-a83t-tcon-lcd"
#define OLD_A20 "allwinner,sun7i-a20-tcon"

static bool has_reset(const struct node *tcon)
{
	return node_string_index(tcon, "reset-names", "lvds") >= 0;
}

static bool tcon_is_usable(const struct node *tcon)
{
	return has_reset(tcon) && (node_is_compatible(tcon, WITH_LVDS) ||
				   node_string_index(tcon, "compatible", OLD_A20) == 0);
}

static bool is_lvds_pins(const struct node *pins)
{
	return node_string_index(pins, "function", "lvds0") >= 0;
}

/* The device's pin group for LVDS, or NULL */
static struct node *lvds_pins_of(const struct node *device)
{
	struct node *groups[TREE_LIST_LIMIT];
	int count = device_pin_groups(device, groups);

	for (int i = 0; i < count; i++)
		if (is_lvds_pins(groups[i]))
			return groups[i];

	return NULL;
}

/* Any device can multiplex the pins. Some boards have their panel do it, in place of the TCON. */
static bool lvds_pins_are_muxed(const struct tree *t)
{
	for_each_node(node, t->root)
		if (claims_pins(node) && lvds_pins_of(node))
			return true;

	return false;
}

static void remove_pin_group(struct node *device, const struct node *group)
{
	struct phandle_args kept[TREE_LIST_LIMIT];
	struct node *groups[TREE_LIST_LIMIT];
	int count = device_pin_groups(device, groups), left = 0;

	for (int i = 0; i < count; i++)
		if (groups[i] != group)
			kept[left++] = (struct phandle_args){ groups[i] };

	if (left) {
		set_phandle_args(device, "pinctrl-0", kept, left);
	} else {
		remove_property(device, "pinctrl-0");
		remove_property(device, "pinctrl-names");
	}
}

/* Adds a pin group for LVDS: ten pins of port D, as listed in each SoC's pinctrl driver. */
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
		struct node *controller = tree_find_compatible(t, socs[i].compatible), *group;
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

/*
 * The LVDS pins can also carry parallel RGB, so they must be multiplexed. Only one device can claim
 * them, so the TCON takes the group that the new panel has inherited from the old one.
 */
static void tcon_connect(struct display *d)
{
	struct node *group = lvds_pins_of(d->panel);

	if (group)
		remove_pin_group(d->panel, group);
	if (lvds_pins_of(d->output) || lvds_pins_are_muxed(d->tree))
		return;

	for_each_node(node, d->tree->root)
		if (!group && is_lvds_pins(node))
			group = node;

	if (!group)
		group = add_pins(d->tree);
	if (group) {
		set_string(d->output, "pinctrl-names", "default");
		set_phandle(d->output, "pinctrl-0", group);
	}
}

/* With several backends, a TCON uses the one whose number equals the remote endpoint's reg. */
static void check_backend(const struct node *tcon)
{
	struct node *port = graph_port(tcon, 0), *remote = graph_remote(graph_best_endpoint(port));
	struct node *own = remote ? node_numbered(port, "endpoint", graph_number(remote)) : NULL;

	check_enabled(graph_device(graph_remote(own)),
		      arena_printf("%s, which the DRM device depends on", node_path(tcon)));
}

static void tcon_check(const struct display *d)
{
	for_each_child(tcon, d->output->parent)
		if (host_of(tcon) == host_of(d->output) && node_enabled(tcon))
			check_backend(tcon);

	if (!has_reset(d->output))
		report_error(CHECK_HOST, d->output,
			     "add the lvds reset to resets and reset-names",
			     "the TCON has no reset named lvds, so its driver disables LVDS");
	else if (!node_is_compatible(d->output, WITH_LVDS) &&
		 node_string_index(d->output, "compatible", OLD_A20) == 0)
		report_error(CHECK_HOST, d->output,
			     "make allwinner,sun7i-a20-tcon0 the TCON's first compatible",
			     "this TCON has LVDS, but the driver enables LVDS only for the newer compatible");
	else if (!node_is_compatible(d->output, WITH_LVDS))
		report_error(CHECK_HOST, d->output, "use another transmitter",
			     "the TCON's driver does not support LVDS on this SoC");
	else if (!lvds_pins_are_muxed(d->tree))
		report_error(CHECK_PINS, d->output,
			     "add a pin group with the function lvds0, and refer to it in pinctrl-0",
			     "the TCON's pins are not multiplexed as lvds0, so no signal leaves the SoC");

	if (!strcmp(d->mapping, "jeida-24"))
		report_error(CHECK_MAPPING, d->panel, "remove data-mapping",
			     "data-mapping is jeida-24, and the TCON has no JEIDA mode");
}

static bool tcon_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	clock->reason = "the TCON divides a multiple of 6 MHz by 7";
	clock->fix = FIT_TIMING_FIX;
	clock->step_hz = 6e6 / 7;
	clock->rounding = ROUNDS_DOWN;

	return node_is_compatible(self, "*-a20-tcon0");
}

DEFINE_HOST(allwinner_tcon) = {
	.name = "Allwinner TCON",
	.compatible = "allwinner,*-tcon|allwinner,*-tcon[01]|allwinner,*-tcon-lcd",
	.ports.links = 1,
	.ports.output = 1,
	.ports.follows_input = true,
	.ports.is_usable = tcon_is_usable,
	.clock.read = tcon_read_clock,
	.sequence.signal_before_prepare = true,
	.sequence.signal_after_unprepare = true,
	.properties.requires = MMIO_DEVICE "|clock-names|resets|reset-names|clock-output-names",
	.needs.kconfig = "DRM_SUN4I",
	.needs.devices = { "allwinner,*-display-engine" },
	.needs.fallback = "panel-lvds",
	.needs.connect = tcon_connect,
	.needs.check = tcon_check,
};

DEFINE_SOC_DRIVERS(allwinner_drivers) = {
	{
		"allwinner,*-display-engine",
		.requires = "allwinner,pipelines",
		.numbered_by_graph = true,
		.pipelines = "allwinner,pipelines",
		.pipeline_end = "*-tcon*",
	},
	{
		"allwinner,*-display-backend|allwinner,*-display-frontend",
		.requires = "reg|clocks|clock-names|resets",
		.numbered_by_graph = true,
	},
	{ "allwinner,*-display-*|allwinner,*-drc|allwinner,*-mixer*", .numbered_by_graph = true },
	{ "allwinner,sun[4578]i-a*-pwm", "reg|clocks", .pwm_channels = 2 },
};

DEFINE_LOG_RULES(allwinner_rules) = {
	{ "sun4i-drm|sun4i-backend|sun4i-frontend|sun8i-mixer" },
	{
		"sun4i-tcon", "Missing LVDS properties", SEVERITY_WARNING, CHECK_HOST,
		"the TCON lacks its LVDS reset or clock, so it sends no LVDS, which is a fault if the panel is on this TCON",
		"add the lvds reset to resets and reset-names, as in the SoC's current .dtsi file",
	}, {
		"sun4i-tcon", "Couldn't find matching engine", SEVERITY_ERROR, CHECK_ENDPOINT,
		"no enabled backend or mixer feeds this TCON", REWRITE_OVERLAY_FIX,
	}, {
		"sun4i-drm", "RGB output disabled", SEVERITY_NOTE, CHECK_HOST,
		"one TCON has no panel, which is a fault only if the panel is on that TCON",
	}, {
		"sun4i-drm", "Couldn't bind all pipelines", SEVERITY_NOTE, CHECK_UNBOUND,
		"a part of the display engine did not bind, which the driver also prints for a mere deferral",
	},
	{ }
};
