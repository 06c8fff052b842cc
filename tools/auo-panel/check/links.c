// SPDX-License-Identifier: GPL-2.0-only
/* The faults between a panel's ports and its transmitter's. */

#include "check/check.h"

enum pixels { UNMARKED, ODD, EVEN, BOTH };

/* One LVDS link: the panel's port, and the transmitter's endpoint. */
struct link {
	struct node *port;
	struct node *far;
};

static enum pixels port_pixels(const struct node *port)
{
	return node_has(port, "dual-lvds-odd-pixels") * ODD +
	       node_has(port, "dual-lvds-even-pixels") * EVEN;
}

static bool leaves_by(const struct link *link, struct outlet at)
{
	return graph_device(link->far) == at.output &&
	       graph_number(link->far->parent) == at.port;
}

static void check_swap(const struct display *d, const struct link *odd, const struct link *even,
		       bool crossed)
{
	bool marked = port_pixels(odd->far->parent) == EVEN ||
		      port_pixels(even->far->parent) == ODD;

	/* Such a driver reads the panel's marks alone, and swaps its outputs to suit them. */
	if (d->host && !d->host->ports.odd_first && crossed)
		report_note("swapped", odd->port,
			    "the odd pixels come from the bridge's second link, which is right only if the board crosses them");
	else if (d->host && !d->host->ports.odd_first && marked)
		report_note("swapped", odd->port,
			    "the bridge's ports are marked the other way round, which its driver ignores");
	else if (marked || crossed)
		report_error("swapped", odd->port,
			     "exchange the two remote-endpoints, at both ends",
			     "odd and even are swapped: %s",
			     marked ? "the bridge marks them the other way round" :
				      "the odd pixels come from the bridge's second link");
}

static void check_two_links(struct display *d, const struct link *links, const struct outlet *s)
{
	bool crossed = leaves_by(&links[0], s[1]) && leaves_by(&links[1], s[0]);

	if (links[0].far->parent == links[1].far->parent) {
		report_error("endpoint", links->far->parent, "give each link its own port",
			     "both of the panel's links come from this one port");
		return;
	}

	for (int i = 0; i < 2; i++)
		if (!leaves_by(&links[i], s[0]) && !leaves_by(&links[i], s[1]))
			report_error("endpoint", links[i].far->parent, "move it to an LVDS port",
				     "it is not an LVDS output: the %s's two are port@%u of %s and port@%u of %s",
				     d->host->name, s[0].port, s[0].output->name, s[1].port,
				     s[1].output->name);

	d->output = s[0].output;
	d->port = s[0].port;
	d->second = s[1].output != s[0].output ? s[1].output : NULL;
	if (port_pixels(links[0].port) == ODD && port_pixels(links[1].port) == EVEN)
		check_swap(d, &links[0], &links[1], crossed);
}

static void check_one_link(const struct display *d, const struct link *link)
{
	const struct host *host = d->host;
	struct outlet other = { d->output, 2 * host->ports.output + 1 - d->port };

	if (d->port != host->ports.output &&
	    !(host->ports.either && d->port == host->ports.output + 1))
		report_error("endpoint", link->far->parent,
			     tree_printf(d->tree, "move it to port@%u", host->ports.output),
			     "the %s's driver looks for the panel at port %u, and this is port %u",
			     host->name, host->ports.output, d->port);
	else if (host->ports.dual_by_peers && d->desc->links == 1 &&
		 node_enabled(outlet_peer(host, other)))
		report_error("links", d->output, "disable the device on its other port",
			     "both ports lead to an enabled node, so it drives 2 links, and %s has 1",
			     d->desc->name);
}

static void check_transmitter(struct display *d, const struct link *links, int count)
{
	const struct host *host = d->host;
	struct outlet outlets[2];
	unsigned int possible = host_outlets(host, d->output, outlets);

	if (d->desc->links > possible)
		report_error("links", host_device(d->output),
			     host->ports.links > possible ? "name its companion, and enable that" :
			     "use a transmitter with two links, such as an SN65DSI84",
			     "it has one link, and %s needs two", d->desc->name);
	else if (host->ports.one_endpoint && count > 1)
		report_error("links", host_device(d->output), "give the panel one port, unmarked",
			     "its driver takes one endpoint for both links");
	else if (!host->ports.one_endpoint && count == 1 && d->desc->links == 2)
		report_error("links", host_device(d->output),
			     "connect two ports, as \"auo-panel overlay\" does",
			     "it drives 1 link, and %s has 2", d->desc->name);
	else if (count == 2)
		check_two_links(d, links, outlets);
	else if (count)
		check_one_link(d, links);

	for (int i = 0; i < count && !host->ports.any_endpoint; i++)
		if (graph_number(links[i].far))
			report_error("endpoint", links[i].far, "remove its reg, or make it 0",
				     "it is endpoint %u, and the %s's driver looks only at endpoint 0",
				     graph_number(links[i].far), host->name);
}

static void check_wants(const struct display *d)
{
	const struct host *host = d->host;
	const char *mapping = node_string(d->panel, "data-mapping");
	bool has_18 = matches(host->needs.mapping ?: "", "jeida-18");

	if (host->needs.mapping &&
	    (!mapping || (!strcmp(mapping, "jeida-18") && strcmp(mapping, host->needs.mapping))))
		report(has_18 ? SEVERITY_WARNING : SEVERITY_ERROR, "mapping", d->panel,
		       tree_printf(d->tree, "add data-mapping = \"%s\"", host->needs.mapping),
		       "the %s %s", host->name, !has_18 ? "has no 18-bit mode" :
		       "reads data-mapping from this node, and its default is another 18-bit format");

	if (host->needs.fallback && !node_is(d->panel, host->needs.fallback))
		report_error("fallback", d->panel,
			     tree_printf(d->tree, "add \"%s\" to its compatible, last",
					 host->needs.fallback),
			     "the %s sends parallel RGB to a panel that is not compatible with %s",
			     host->name, host->needs.fallback);
}

/* The output that points at a panel that has no port. */
static struct node *find_pointer(const struct display *d)
{
	for_each_node(node, d->tree->root) {
		const struct host *host = host_of(node);

		if (host && host->ports.panel_of && host->ports.panel_of(node) == d->panel)
			return node;
	}

	return NULL;
}

/* Fills @links, the odd pixels' first, and returns how many there are; or -1 if one is broken. */
static int follow_ports(const struct display *d, struct link *links)
{
	struct node *ports[TREE_COUNT_LIMIT];
	int count = graph_children(d->panel, "port", ports), wanted = d->desc->links;
	bool whole = true, even_first;

	if (count > wanted) {
		report_error("links", d->panel, "remove the ports that the panel does not have",
			     "it has %d ports, and %s has %d link%s", count, d->desc->name, wanted,
			     wanted == 1 ? "" : "s");
		whole = false;
		count = wanted;
	} else if (count == 1 && port_pixels(ports[0])) {
		report_error("unmarked", ports[0], "remove the mark, or add the second port",
			     "the only port is marked odd or even");
	} else if (count == 2 && port_pixels(ports[0]) * port_pixels(ports[1]) != ODD * EVEN) {
		report_error("unmarked", d->panel,
			     "put dual-lvds-odd-pixels in port@0 and dual-lvds-even-pixels in port@1",
			     "its two ports are not marked one odd and one even");
	}

	even_first = count == 2 && port_pixels(ports[0]) == EVEN;
	for (int i = 0; i < count; i++) {
		links[i].port = ports[even_first ? !i : i];
		links[i].far = check_port(links[i].port);
		whole &= !!links[i].far;
	}

	return whole ? count : -1;
}

/* Sets d->output, d->port and d->host. Returns whether there is an output. */
bool check_links(struct display *d)
{
	struct link links[2] = { };
	int count = follow_ports(d, links);

	d->output = count ? graph_device(links[0].far) : find_pointer(d);
	d->port = links[0].far ? graph_number(links[0].far->parent) : 0;
	d->host = host_of(d->output);
	if (d->host && !d->host->ports.links)
		d->host = NULL;

	if (!count && !d->output)
		report_error("endpoint", d->panel, "add a port, as \"auo-panel overlay\" does",
			     "it has no port, and no host points at it");
	if (count < 0 || !d->output)
		return d->output;

	check_enabled(d->output, "the way from the host to the panel");
	if (d->host && foreign_mark(d->output))
		report_error("kernel", d->output, FOREIGN_FIX, FOREIGN_DRIVER,
			     foreign_mark(d->output));
	if (d->host) {
		check_transmitter(d, links, count);
		check_wants(d);
		return true;
	}

	report_unchecked("host", d->output, "the transmitter's links, format, clock and delays");
	report_note("unknown-bridge", d->output,
		    "it is not a known bridge, so see for yourself that it drives %u link%s, makes the clock and keeps T2",
		    d->desc->links, d->desc->links == 1 ? "" : "s");
	if (count == 2)
		check_swap(d, &links[0], &links[1], graph_device(links[1].far) == d->output &&
			   d->port > graph_number(links[1].far->parent));

	return true;
}
