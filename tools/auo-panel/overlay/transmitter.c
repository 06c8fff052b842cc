// SPDX-License-Identifier: GPL-2.0-only
/* Choosing the transmitter, taking off what it drives, and linking the panel to it. */

#include "overlay/overlay.h"

/* From the least likely to be meant to the most. */
enum use { DRIVES_A_BRIDGE, UNUSED, HAS_DISABLED_PANEL, HAS_PANEL };

static const struct host *transmitter_of(const struct node *node)
{
	const struct host *host = host_of(node);

	return host && host->ports.links &&
	       (!host->ports.is_usable || host->ports.is_usable(node)) ? host : NULL;
}

static struct node *far_device(const struct node *port)
{
	return graph_device(graph_remote(graph_best_endpoint(port)));
}

static const struct host *far_transmitter(const struct node *port)
{
	return transmitter_of(far_device(port));
}

/* A panel is where a graph ends. Its compatible is anything, or in a board's base, nothing. */
static bool is_panel(const struct node *node)
{
	struct node *ports[TREE_COUNT_LIMIT];
	int count = node ? graph_children(node, "port", ports) : 0;

	if (count == 2 && (node_has(ports[0], "dual-lvds-odd-pixels") ||
			   node_has(ports[0], "dual-lvds-even-pixels")))
		return true;

	/* Whatever its marks, a device that both links of a transmitter lead to */
	if (count == 2 && (node_has(node, "backlight") ||
			   (far_transmitter(ports[0]) &&
			    far_transmitter(ports[0]) == far_transmitter(ports[1]))))
		return true;

	return node && count < 2 && !node_is(node, "*-connector");
}

static struct node *occupant(const struct host *host, struct outlet at)
{
	return host->ports.panel_of ? host->ports.panel_of(at.output) :
				graph_device(outlet_peer(host, at));
}

static enum use outlet_use(const struct host *host, struct outlet at)
{
	struct node *node = occupant(host, at);

	/* Old i.MX trees describe a panel by a timing in its channel. */
	if (!node && node_enabled(at.output) && node_child(at.output, "display-timings"))
		return HAS_PANEL;
	if (!is_panel(node))
		return node_enabled(node) ? DRIVES_A_BRIDGE : UNUSED;

	return node_enabled(node) && node_enabled(at.output) ? HAS_PANEL : HAS_DISABLED_PANEL;
}

/* The output's port that has most of a panel on it. */
static struct outlet best_outlet(const struct host *host, struct node *output)
{
	struct outlet first = { output, host->ports.output };
	struct outlet second = { output, host->ports.output + 1 };

	return host->ports.either && outlet_use(host, second) > outlet_use(host, first) ? second :
											 first;
}

/* Two outputs are one choice if they share a panel or will, or are channels that have none. */
static bool same_choice(struct node *one, struct node *other, enum use use, unsigned int links)
{
	const struct host *host = host_of(one);
	struct node *panel = occupant(host, best_outlet(host, one));
	struct outlet pair[2];

	if (host != host_of(other))
		return false;
	if (links == 2 && host_outlets(host, one, pair) == 2 &&
	    (pair[0].output == other || pair[1].output == other))
		return true;

	return (panel && panel == occupant(host, best_outlet(host, other))) ||
	       (use < HAS_PANEL && host_device(one) == host_device(other));
}

static struct node *find_output(struct tree *t, struct node *wished, unsigned int links)
{
	struct node *best = NULL, *top = wished ?: t->root;
	enum use most = DRIVES_A_BRIDGE;
	char list[768] = "";
	bool several = false;

	if (wished && transmitter_of(wished))
		return wished;

	for_each_node(node, top) {
		const struct host *host = transmitter_of(node);
		enum use use;

		if (!host)
			continue;

		use = outlet_use(host, best_outlet(host, node));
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
		refuse_without_transmitter(t, wished);
	else if (several)
		refuse(t, "it has several transmitters; choose one: %s", list);

	return several ? NULL : best;
}

static void take_off(struct plan *plan, struct outlet at)
{
	struct node *node = occupant(plan->d.host, at);

	if (node && node != plan->old_panel && node_enabled(node))
		report_doubt(node,
			     "make sure that you can do without it. It is on the transmitter's output, so this disables it");
	node_disable(node);
}

/* An output that served only the old panel goes with it. Left without one, it may fail. */
static void retire_outputs(const struct plan *plan)
{
	const struct display *d = &plan->d;
	struct node *ports[TREE_COUNT_LIMIT];
	int count = plan->old_panel ? graph_children(plan->old_panel, "port", ports) : 0;

	for (int i = 0; i < count && !d->host->ports.lends_clock; i++) {
		struct node *output = far_device(ports[i]);

		if (host_of(output) == d->host && output != d->output && output != d->second)
			node_disable(output);
	}
}

bool choose_transmitter(struct plan *plan)
{
	struct display *d = &plan->d;
	struct node *wished = NULL, *port = NULL, *output;
	struct outlet old, *outlets = plan->outlets;
	unsigned int possible;

	if (plan->wishes->host) {
		wished = wished_node(d->tree, "host", plan->wishes->host);
		if (!wished)
			return false;
	}
	if (node_named(wished, "port")) {
		port = wished;
		wished = graph_device(port);
	}

	output = find_output(d->tree, wished, d->desc->links);
	if (!output)
		return false;

	d->host = host_of(output);
	if (foreign_mark(output))
		return refuse(d->tree, "%s: " FOREIGN_DRIVER ". To fix it, " FOREIGN_FIX,
			      node_path(output), foreign_mark(output));

	old = best_outlet(d->host, output);
	if (port && d->host->ports.either && graph_number(port) - d->host->ports.output < 2)
		old.port = graph_number(port);
	else if (port && graph_number(port) != d->host->ports.output)
		return refuse(d->tree, "--host %s: the %s's LVDS port is port@%u",
			      plan->wishes->host, d->host->name, d->host->ports.output);
	if (is_panel(occupant(d->host, old)))
		plan->old_panel = occupant(d->host, old);

	possible = host_outlets(d->host, output, outlets);
	if (d->desc->links > possible) {
		plan->misfit = true;
		return refuse(d->tree, "%s needs two links, and the %s at %s has one",
			      d->desc->name, d->host->name, node_path(output));
	}

	/* One link stays where the old panel's was. Another output's panel can stay too. */
	take_off(plan, old);
	for (unsigned int i = 0; i < possible; i++)
		if (d->desc->links == 2 || outlets[i].output == output)
			take_off(plan, outlets[i]);
	if (d->desc->links == 1)
		outlets[0] = old;

	d->output = outlets[0].output;
	d->port = outlets[0].port;
	if (d->desc->links == 2 && !d->host->ports.one_endpoint && outlets[1].output != d->output)
		d->second = outlets[1].output;
	retire_outputs(plan);

	return true;
}

static void link_outlet(const struct display *d, struct outlet at, struct node *end)
{
	struct node *far = d->host->ports.any_endpoint ?
			   graph_best_endpoint(graph_port(at.output, at.port)) : NULL;

	graph_join(far ?: graph_add_endpoint(at.output, at.port, 0, !d->host->ports.one_endpoint),
		   end);
}

void link_panel(struct plan *plan)
{
	static const char * const marks[] = { "dual-lvds-odd-pixels", "dual-lvds-even-pixels" };
	const struct display *d = &plan->d;
	const struct outlet *s = plan->outlets;
	/* A board whose links are crossed marks the transmitter's ports. */
	bool crossed = node_has(graph_port(s[0].output, s[0].port), marks[1]);

	if (d->desc->links == 2)
		report_doubt(d->output,
			     "make sure that both links are wired to the connector, with the odd pixels on the %s",
			     crossed ? "second" : "first");

	if (d->host->ports.panel_of)
		return;

	if (d->desc->links == 1 || d->host->ports.one_endpoint) {
		link_outlet(d, s[0], graph_add_endpoint(d->panel, 0, 0, false));
		return;
	}

	for (int i = 0; i < 2; i++) {
		struct node *end = graph_add_endpoint(d->panel, i, 0, true);

		set_flag(end->parent, marks[i]);
		link_outlet(d, s[i != crossed], end);
	}
}
