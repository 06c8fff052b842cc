// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the LVDS links between a panel's ports and the transmitter's. */

#include "check/check.h"

enum pixels { UNMARKED, ODD, EVEN, BOTH };

/* One LVDS link: the panel's port, and the transmitter's endpoint. */
struct link {
	struct node *port;
	struct node *remote_end;
};

static enum pixels port_pixels(const struct node *port)
{
	return node_has(port, "dual-lvds-odd-pixels") * ODD +
	       node_has(port, "dual-lvds-even-pixels") * EVEN;
}

static bool uses_port(const struct link *link, struct lvds_port at)
{
	return graph_device(link->remote_end) == at.output &&
	       graph_number(link->remote_end->parent) == at.port;
}

static void check_swap(const struct display *d, const struct link *odd, const struct link *even,
		       bool crossed)
{
	bool marked = port_pixels(odd->remote_end->parent) == EVEN ||
		      port_pixels(even->remote_end->parent) == ODD;

	/* This driver reads only the panel's properties, and swaps its outputs to match. */
	if (d->host && !d->host->ports.fixed_pixel_order && crossed)
		report_note(CHECK_SWAPPED, odd->port,
			    "the odd pixels come from the bridge's second link, which is correct only if the board crosses the links");
	else if (d->host && !d->host->ports.fixed_pixel_order && marked)
		report_note(CHECK_SWAPPED, odd->port,
			    "the bridge's ports have the opposite odd and even properties, which its driver ignores");
	else if (marked || crossed)
		report_error(CHECK_SWAPPED, odd->port,
			     "swap the two remote-endpoint properties, at both ends",
			     "the odd and even links are swapped: %s",
			     marked ?
			     "the bridge's ports have the opposite odd and even properties" :
			     "the odd pixels come from the bridge's second link");
}

static void check_two_links(struct display *d, const struct link *links, const struct lvds_port *s)
{
	bool crossed = uses_port(&links[0], s[1]) && uses_port(&links[1], s[0]);

	if (links[0].remote_end->parent == links[1].remote_end->parent) {
		report_error(CHECK_ENDPOINT, links->remote_end->parent,
			     "give each link its own port",
			     "both of the panel's links come from this one port");
		return;
	}

	for (int i = 0; i < 2; i++)
		if (!uses_port(&links[i], s[0]) && !uses_port(&links[i], s[1]))
			report_error(CHECK_ENDPOINT, links[i].remote_end->parent,
				     "connect the panel to an LVDS port",
				     "the port is not an LVDS output: those of the %s are port@%u of %s and port@%u of %s",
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
	struct lvds_port other = { d->output, 2 * host->ports.output + 1 - d->port };

	if (d->port != host->ports.output &&
	    !(host->ports.single_link_any_port && d->port == host->ports.output + 1))
		report_error(CHECK_ENDPOINT, link->remote_end->parent,
			     arena_printf("connect the panel to port@%u", host->ports.output),
			     "the driver of the %s looks for the panel at port@%u, and this is port@%u",
			     host->name, host->ports.output, d->port);
	else if (host->ports.dual_if_connected && d->desc->links == 1 &&
		 node_enabled(lvds_port_remote(host, other)))
		report_error(CHECK_LINKS, d->output,
			     "disable the device on the transmitter's other port",
			     "both ports are connected to an enabled node, so the transmitter drives 2 links, and %s has 1",
			     d->desc->name);
}

static void check_transmitter(struct display *d, const struct link *links, int count)
{
	const struct host *host = d->host;
	struct lvds_port lvds_ports[2];
	unsigned int possible = host_lvds_ports(host, d->output, lvds_ports);

	if (d->desc->links > possible)
		report_error(CHECK_LINKS, host_device(d->output),
			     host->ports.links > possible ?
			     "refer to the companion transmitter, and enable the companion" :
			     "use a transmitter with two links, such as an SN65DSI84",
			     "the transmitter has 1 link, and %s needs 2",
			     d->desc->name);
	else if (host->ports.single_endpoint && count > 1)
		report_error(CHECK_LINKS, host_device(d->output),
			     "give the panel one port, without dual-lvds-odd-pixels or dual-lvds-even-pixels",
			     "the transmitter's driver expects one endpoint for both links");
	else if (!host->ports.single_endpoint && count == 1 && d->desc->links == 2)
		report_error(CHECK_LINKS, host_device(d->output),
			     "connect two ports, as \"auo-panel overlay\" does",
			     "the transmitter drives 1 link, and %s has 2", d->desc->name);
	else if (count == 2)
		check_two_links(d, links, lvds_ports);
	else if (count)
		check_one_link(d, links);

	for (int i = 0; i < count && !host->ports.any_endpoint; i++)
		if (graph_number(links[i].remote_end))
			report_error(CHECK_ENDPOINT, links[i].remote_end,
				     "remove the endpoint's reg, or set it to 0",
				     "this is endpoint@%u, and the driver of the %s uses only endpoint@0",
				     graph_number(links[i].remote_end), host->name);
}

static void check_panel_requirements(const struct display *d)
{
	const struct host *host = d->host;
	const char *mapping = node_string(d->panel, "data-mapping");
	bool has_18 = glob_match(host->needs.mapping, "jeida-18");

	if (host->needs.mapping && !d->is_stock &&
	    (!mapping || (!strcmp(mapping, "jeida-18") && strcmp(mapping, host->needs.mapping))))
		report(has_18 ? SEVERITY_WARNING : SEVERITY_ERROR, CHECK_MAPPING, d->panel,
		       arena_printf("add data-mapping = \"%s\"", host->needs.mapping), "the %s %s",
		       host->name,
		       !has_18 ?
			       "has no 18-bit mode" :
			       "reads data-mapping from this node, and its default is another 18-bit format");

	if (host->needs.fallback && !node_is_compatible(d->panel, host->needs.fallback))
		report_error(CHECK_FALLBACK, d->panel,
			     arena_printf("add \"%s\" as the panel's last compatible",
					  host->needs.fallback),
			     "the %s sends parallel RGB to a panel that is not compatible with %s",
			     host->name, host->needs.fallback);
}

/* For a panel without a port: the output that refers to the panel by phandle, or NULL. */
static struct node *find_output_by_phandle(const struct display *d)
{
	for_each_node(node, d->tree->root) {
		const struct host *host = host_of(node);

		if (host && host->ports.panel_of && host->ports.panel_of(node) == d->panel)
			return node;
	}

	return NULL;
}

static void report_no_port(const struct display *d)
{
	for_each_node(node, d->tree->root) {
		const char *name = host_of(node) ? host_of(node)->ports.legacy_panel : NULL;

		if (name && node_parse_phandle(node, name) == d->panel) {
			report_error(CHECK_ENDPOINT, node,
				     "connect the panel through a port, as \"auo-panel overlay\" does",
				     "only %s refers to the panel, and the mainline driver ignores that property",
				     name);
			return;
		}
	}

	report_error(CHECK_ENDPOINT, d->panel, "add a port, as \"auo-panel overlay\" does",
		     "the panel has no port, and no host refers to it");
}

/* Fills @links, with the odd pixels first. Returns the number of links, or -1 if one is broken. */
static int follow_ports(const struct display *d, struct link *links)
{
	struct node *ports[TREE_COUNT_LIMIT];
	int count = graph_children(d->panel, "port", ports), wanted = d->desc->links;
	bool complete = true, even_first;

	if (count > wanted) {
		report_error(CHECK_LINKS, d->panel, "remove the ports that the panel does not have",
			     "the node has %d ports, and %s has %d link%s",
			     count, d->desc->name, wanted, wanted == 1 ? "" : "s");
		complete = false;
		count = wanted;
	} else if (count == 1 && port_pixels(ports[0])) {
		report_error(CHECK_UNMARKED, ports[0],
			     "remove the property, or add the second port",
			     "the panel's only port has dual-lvds-odd-pixels or dual-lvds-even-pixels");
	} else if (count == 2 && port_pixels(ports[0]) * port_pixels(ports[1]) != ODD * EVEN) {
		report_error(CHECK_UNMARKED, d->panel,
			     "put dual-lvds-odd-pixels in port@0 and dual-lvds-even-pixels in port@1",
			     "the panel needs one port for the odd pixels and one for the even pixels");
	}

	even_first = count == 2 && port_pixels(ports[0]) == EVEN;
	for (int i = 0; i < count; i++) {
		links[i].port = ports[even_first ? !i : i];
		links[i].remote_end = check_port(links[i].port);
		complete &= !!links[i].remote_end;
	}

	return complete ? count : -1;
}

/* Sets d->output, d->port and d->host. Returns whether there is an output. */
bool check_links(struct display *d)
{
	struct link links[2] = { };
	int count = follow_ports(d, links);

	d->output = count ? graph_device(links[0].remote_end) : find_output_by_phandle(d);
	d->port = links[0].remote_end ? graph_number(links[0].remote_end->parent) : 0;
	d->host = host_of(d->output);
	if (d->host && !d->host->ports.links)
		d->host = NULL;

	if (!count && !d->output)
		report_no_port(d);
	if (count < 0 || !d->output)
		return d->output;

	check_enabled(d->output, "the path from the host to the panel");
	if (d->host && vendor_driver_property(d->output))
		report_error(CHECK_KERNEL, d->output, VENDOR_DRIVER_FIX, VENDOR_DRIVER,
			     vendor_driver_property(d->output));
	if (d->host) {
		check_transmitter(d, links, count);
		check_panel_requirements(d);
		return true;
	}

	report_unchecked(CHECK_HOST, d->output,
			 "the transmitter's links, format, clock and delays");
	report_note(CHECK_UNKNOWN_BRIDGE, d->output,
		    "the bridge is unknown; verify that it drives %u link%s, generates the pixel clock and meets T2",
		    d->desc->links, d->desc->links == 1 ? "" : "s");
	if (count == 2)
		check_swap(d, &links[0], &links[1],
			   graph_device(links[1].remote_end) == d->output &&
				   d->port > graph_number(links[1].remote_end->parent));

	return true;
}
