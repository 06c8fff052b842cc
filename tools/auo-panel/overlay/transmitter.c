// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the transmitter, disabling the devices on its outputs, and connecting the panel to it.
 */

#include "overlay/overlay.h"

/* What an output is connected to, from the least to the most likely place for the new panel */
enum use { DRIVES_A_BRIDGE, UNUSED, HAS_DISABLED_PANEL, HAS_PANEL };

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

	return host->ports.single_link_any_port && port_use(host, second) > port_use(host, first) ?
		       second :
		       first;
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
	struct node *best = NULL, *top = requested ?: t->root;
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

/*
 * Disables the other outputs of the old panel, because an output without a panel may fail to probe.
 */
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

/* The panel that an overlay would replace, or NULL. This changes nothing. */
struct node *find_old_panel(struct tree *t, const struct options *opts)
{
	struct lvds_port at;
	struct node *device;

	if (!choose_port(t, opts, 1, &at))
		return NULL;

	device = attached_device(host_of(at.output), at);

	return is_panel(device) ? device : NULL;
}

bool choose_transmitter(struct plan *plan)
{
	struct lvds_port old, *lvds_ports = plan->lvds_ports;
	struct display *d = &plan->d;
	unsigned int possible;
	struct node *output;

	if (!choose_port(d->tree, plan->request->opts, d->desc->links, &old))
		return false;

	output = old.output;
	d->host = host_of(output);
	if (is_panel(attached_device(d->host, old)))
		plan->old_panel = attached_device(d->host, old);

	possible = host_lvds_ports(d->host, output, lvds_ports);
	if (d->desc->links > possible) {
		plan->model_mismatch = true;
		return tree_error(d->tree, "%s needs 2 links, and the %s at %s has 1",
				  d->desc->name, d->host->name, node_path(output));
	}

	/* A single link reuses the old panel's port. A panel on another output stays enabled. */
	disable_attached(plan, old);
	for (unsigned int i = 0; i < possible; i++)
		if (d->desc->links == 2 || lvds_ports[i].output == output)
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

static void connect_port(const struct display *d, struct lvds_port at, struct node *end)
{
	struct node *remote_end = d->host->ports.any_endpoint ?
			   graph_best_endpoint(graph_port(at.output, at.port)) : NULL;

	graph_connect(remote_end ?:
				   graph_add_endpoint(at.output, at.port, 0,
						      !d->host->ports.single_endpoint),
		      end);
}

void link_panel(struct plan *plan)
{
	static const char * const marks[] = { "dual-lvds-odd-pixels", "dual-lvds-even-pixels" };
	const struct display *d = &plan->d;
	const struct lvds_port *s = plan->lvds_ports;
	/* A board that crosses the links says so in the transmitter's ports. */
	bool crossed = node_has(graph_port(s[0].output, s[0].port), marks[1]);

	if (d->desc->links == 2)
		report_manual_check(d->output,
				    "make sure that both links are wired to the connector, with the odd pixels on the %s link",
				    crossed ? "second" : "first");

	if (d->host->ports.panel_of)
		return;

	if (d->desc->links == 1 || d->host->ports.single_endpoint) {
		connect_port(d, s[0], graph_add_endpoint(d->panel, 0, 0, false));
		return;
	}

	for (int i = 0; i < 2; i++) {
		struct node *end = graph_add_endpoint(d->panel, i, 0, true);

		set_flag(end->parent, marks[i]);
		connect_port(d, s[i != crossed], end);
	}
}
