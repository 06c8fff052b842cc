// SPDX-License-Identifier: GPL-2.0-only
/* Choosing the transmitter, and disabling the devices on its outputs. */

#include "overlay/steps.h"

/* What an output is connected to, from the least to the most likely place for the new panel */
enum use { DRIVES_A_BRIDGE, UNUSED, HAS_DISABLED_PANEL, HAS_PANEL };

/* Advice for particular SoCs, by the compatible of the root node */
static const struct {
	const char *soc, *advice;
} socs[] = {
	{
		"rockchip,rk356[2678]",
		"this SoC has LVDS, but only Rockchip's own kernel has a driver for it, and this is a mainline device tree. Run Rockchip's kernel, or add a DSI to LVDS bridge; see Documentation/hosts.md",
	}, {
		"allwinner,sun4i-a10|allwinner,sun6i-a31|allwinner,sun8i-r40|allwinner,sun8i-t113*|allwinner,sun20i-d1*|allwinner,sun9i-a80",
		"this SoC has LVDS, but the Linux driver for its TCON does not support LVDS. Add an LVDS encoder to the parallel output; see Documentation/hosts.md",
	}, {
		"brcm,bcm283[567]|brcm,bcm271[12]",
		"a Raspberry Pi has no LVDS output, so it needs a bridge, such as an SN65DSI84 on its DSI connector. With Raspberry Pi's own kernel, use \"auo-panel install\" or \"overlay\"; see Documentation/raspberry-pi.md",
	},
};

#define WITHOUT_LVDS \
	"ti,am33xx|ti,am4372|ti,omap[345]*|ti,dra7*|ti,j72*|fsl,imx6u*|fsl,imx7*|fsl,imx8m[mnq]|" \
	"rockchip,rk33[29]*|rockchip,rk35[78][68]*|st,stm32mp1*|allwinner,sun*i-h[2356]|" \
	"allwinner,sun8i-h2-plus|amlogic,meson-gx*|amlogic,g12[ab]|amlogic,sm1|samsung,exynos*"

/* A node that looks like an LVDS transmitter that no host describes, or NULL. */
static struct node *find_unknown_transmitter(struct tree *t)
{
	struct node *panel = tree_find_compatible(t, "panel-lvds"), *found;

	for_each_node(node, t->root)
		if (!panel && node_is_model(node))
			panel = node;

	for_each_node(node, t->root)
		if (!panel && glob_match(node->name, "*panel*") && graph_endpoint(node, 0) &&
		    node_enabled(node) && !node_is_compatible(node, "*-dsi"))
			panel = node;

	found = graph_device(graph_remote(graph_endpoint(panel, 0)));
	for_each_node(node, t->root)
		if (!found && node_is_compatible(node, "*-lvds|*-ldb") &&
		    !node_is_compatible(node, "panel-*|*cif*"))
			found = node;

	return found;
}

/* Explains why the board has no usable transmitter, and what the user can do about it. */
static void no_transmitter_error(struct tree *t, struct node *requested)
{
	struct node *unknown = requested ? requested : find_unknown_transmitter(t);
	struct node *dsi = tree_find_compatible(t, "*panel-dsi");
	const char *bridge = tree_find_compatible(t, DSI_HOSTS) ?
			     "an SN65DSI83 or SN65DSI84 on its DSI output" :
			     "an LVDS encoder on a parallel output, if it has one";

	/* Only the first error is kept, so this advice replaces the general advice below. */
	for (size_t i = 0; i < ARRAY_SIZE(socs); i++)
		if (!requested && node_is_compatible(t->root, socs[i].soc) &&
		    !node_is_compatible(unknown, "*-lvds|*-ldb|*lvds-*") && !node_enabled(dsi))
			tree_error(t, "%s", socs[i].advice);

	if (unknown)
		tree_error(t,
			   "%s (%s) is not an LVDS transmitter that auo-panel knows. Write the panel node by hand, starting from the output of \"auo-panel dts\"",
			   node_path(unknown),
			   text_or(node_string(unknown, "compatible"), "no compatible"));
	else if (node_enabled(dsi))
		tree_error(t,
			   "the device tree has no LVDS transmitter that auo-panel knows. If %s is a DSI to LVDS bridge, it is described as a DSI panel, so no panel can be attached to it. Describe it with a bridge binding; see Documentation/hosts.md",
			   node_path(dsi));
	else if (node_is_compatible(t->root, WITHOUT_LVDS))
		tree_error(t,
			   "this SoC has no LVDS output, so it needs a bridge: %s. Add the bridge to the device tree first; see Documentation/hosts.md",
			   bridge);
	else
		tree_error(t,
			   "the device tree has no LVDS transmitter that auo-panel knows. Documentation/hosts.md lists the supported transmitters, and bridges for SoCs without LVDS");
}

static enum use port_use(const struct host *host, struct lvds_port at)
{
	struct node *node = attached_device(host, at);

	/* Old i.MX trees describe a panel by a timing in its channel. */
	if (!node && node_enabled(at.output) && node_child(at.output, "display-timings"))
		return HAS_PANEL;
	if (!is_panel(node))
		return node_enabled(node) ? DRIVES_A_BRIDGE : UNUSED;

	return node_enabled(node) && node_enabled(at.output) ? HAS_PANEL : HAS_DISABLED_PANEL;
}

/* Of the output's LVDS ports, the one that is the most likely place for the panel. */
static struct lvds_port best_port(const struct host *host, struct node *output)
{
	struct lvds_port first = { output, host->ports.output };
	struct lvds_port second = { output, host->ports.output + 1 };

	if (host->ports.single_link_any_port && port_use(host, second) > port_use(host, first))
		return second;

	return first;
}

/*
 * Whether choosing either output gives the same result: the outputs share the old panel, will share
 * the new panel, or are unused channels of one device.
 */
static bool same_choice(struct node *one, struct node *other, enum use use, unsigned int links)
{
	const struct host *host = host_of(one);
	struct node *panel = attached_device(host, best_port(host, one));
	struct lvds_port pair[2];

	if (host != host_of(other))
		return false;
	if (links == 2 && host_lvds_ports(host, one, pair) == 2 &&
	    (pair[0].output == other || pair[1].output == other))
		return true;

	return (panel && panel == attached_device(host, best_port(host, other))) ||
	       (use < HAS_PANEL && host_device(one) == host_device(other));
}

static struct node *find_output(struct tree *t, struct node *requested, unsigned int links)
{
	struct node *best = NULL, *top = requested ? requested : t->root;
	enum use most = DRIVES_A_BRIDGE;
	char list[768] = "";
	bool several = false;

	if (requested && transmitter_of(requested))
		return requested;

	for_each_node(node, top) {
		const struct host *host = transmitter_of(node);
		enum use use;

		if (!host)
			continue;

		use = port_use(host, best_port(host, node));
		append(list, sizeof(list), "%s--host %s (%s)", *list ? ", " : "", node_path(node),
		       host->name);
		if (!best || use > most) {
			best = node;
			most = use;
			several = false;
		} else if (use == most && !same_choice(best, node, use, links)) {
			several = true;
		}
	}

	if (!best)
		no_transmitter_error(t, requested);
	else if (several)
		tree_error(t, "the board has several transmitters; choose one: %s", list);

	return several ? NULL : best;
}

static void disable_attached(struct plan *plan, struct lvds_port at)
{
	struct node *node = attached_device(plan->d.host, at);

	if (node && node != plan->old_panel && node_enabled(node))
		report_manual_check(node,
				    "make sure that you do not need this device. It uses the transmitter's output, so the overlay disables it");
	node_disable(node);
}

/* Disables the old panel's other outputs, because an output without a panel may fail to probe. */
static void disable_old_outputs(const struct plan *plan)
{
	const struct display *d = &plan->d;
	struct node *ports[TREE_COUNT_LIMIT];
	int count = plan->old_panel ? graph_children(plan->old_panel, "port", ports) : 0;

	for (int i = 0; i < count && !d->host->ports.provides_clock; i++) {
		struct node *output = remote_device(ports[i]);

		if (host_of(output) == d->host && output != d->output && output != d->second)
			node_disable(output);
	}
}

/* Sets @at to the port that --host names, or that is the most likely place for the panel. */
static bool choose_port(struct tree *t, const struct options *opts, unsigned int links,
			struct lvds_port *at)
{
	struct node *requested = NULL, *port = NULL, *output;
	const struct host *host;

	if (opts->host) {
		requested = option_node(t, "host", opts->host);
		if (!requested)
			return false;
	}
	if (node_name_eq(requested, "port")) {
		port = requested;
		requested = graph_device(port);
	}

	output = find_output(t, requested, links);
	if (!output)
		return false;

	host = host_of(output);
	*at = best_port(host, output);
	if (vendor_driver_property(output))
		return tree_error(t, "%s: " VENDOR_DRIVER ". To fix it, " VENDOR_DRIVER_FIX,
				  node_path(output), vendor_driver_property(output));

	if (port && host->ports.single_link_any_port && graph_number(port) - host->ports.output < 2)
		at->port = graph_number(port);
	else if (port && graph_number(port) != host->ports.output)
		return tree_error(t, "--host %s: the %s's LVDS port is port@%u", opts->host,
				  host->name, host->ports.output);

	return true;
}

static struct node *panel_at(struct lvds_port at)
{
	struct node *device = attached_device(host_of(at.output), at);

	return is_panel(device) ? device : NULL;
}

/* The panel that an overlay would replace, or NULL. This changes nothing. */
struct node *find_old_panel(struct tree *t, const struct options *opts)
{
	struct lvds_port at;

	return choose_port(t, opts, 1, &at) ? panel_at(at) : NULL;
}

bool choose_transmitter(struct plan *plan)
{
	struct lvds_port old, *lvds_ports = plan->lvds_ports;
	struct display *d = &plan->d;
	unsigned int possible;

	if (!choose_port(d->tree, plan->request->opts, d->desc->links, &old))
		return false;

	d->host = host_of(old.output);
	plan->old_panel = panel_at(old);
	possible = host_lvds_ports(d->host, old.output, lvds_ports);
	if (d->desc->links > possible) {
		plan->model_mismatch = true;
		return tree_error(d->tree, "%s needs 2 links, and the %s at %s has 1",
				  d->desc->name, d->host->name, node_path(old.output));
	}

	/* A single link reuses the old panel's port. A panel on another output stays enabled. */
	disable_attached(plan, old);
	for (unsigned int i = 0; i < possible; i++)
		if (d->desc->links == 2 || lvds_ports[i].output == old.output)
			disable_attached(plan, lvds_ports[i]);
	if (d->desc->links == 1)
		lvds_ports[0] = old;

	d->output = lvds_ports[0].output;
	d->port = lvds_ports[0].port;
	if (d->desc->links == 2 && !d->host->ports.single_endpoint &&
	    lvds_ports[1].output != d->output)
		d->second = lvds_ports[1].output;
	disable_old_outputs(plan);

	return true;
}
