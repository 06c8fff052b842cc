// SPDX-License-Identifier: GPL-2.0-only
/* The faults on the way from a panel's ports to its bridge, and on to the host. */

#include "bridges.h"
#include "tree.h"

enum pixels { UNMARKED, ODD, EVEN, BOTH };

/* One LVDS link. The far end is negative where the endpoint is broken. */
struct link {
	int port;
	int far_port;
	int device;
};

/* The children called @name, which for a device's ports may be under "ports". */
static int children(struct tree *t, int parent, const char *name, int *nodes)
{
	int group = fdt_subnode_offset(t->fdt, parent, "ports"), node, count = 0;

	fdt_for_each_subnode(node, t->fdt, group >= 0 ? group : parent) {
		if (!node_named(t, node, name))
			continue;
		if (count == TREE_COUNT_LIMIT) {
			refuse(t, "%s is over the limit of %d %ss", node_path(t, parent),
			       TREE_COUNT_LIMIT, name);
			return 0;
		}
		nodes[count++] = node;
	}

	return count;
}

static int port_device(const struct tree *t, int port)
{
	int parent = fdt_parent_offset(t->fdt, port);

	return node_named(t, parent, "ports") ? fdt_parent_offset(t->fdt, parent) : parent;
}

static u32 port_number(const struct tree *t, int port)
{
	return node_cell(t, port, "reg", 0, 0);
}

static enum pixels port_pixels(const struct tree *t, int port)
{
	return node_has(t, port, "dual-lvds-odd-pixels") * ODD +
	       node_has(t, port, "dual-lvds-even-pixels") * EVEN;
}

/* The port at the other end. Of several hosts, one that is enabled will do. */
static int follow_port(struct tree *t, int port)
{
	static const char fix[] = "make the two endpoints name each other in remote-endpoint";
	int ends[TREE_COUNT_LIMIT], count = children(t, port, "endpoint", ends);
	int end = count ? ends[0] : port, remote;

	for (int i = 1; i < count; i++) {
		remote = node_follow(t, end, "remote-endpoint");
		if (remote < 0 || node_disabled(t, remote) >= 0)
			end = ends[i];
	}

	remote = node_follow(t, end, "remote-endpoint");
	if (remote < 0) {
		report(t, "endpoint", end, fix, "it leads nowhere");
		return -1;
	}

	if (!node_named(t, fdt_parent_offset(t->fdt, remote), "port")) {
		report(t, "endpoint", end, fix, "it leads to %s, which is not a port's endpoint",
		       node_path(t, remote));
		return -1;
	}

	if (node_follow(t, remote, "remote-endpoint") != end)
		report(t, "endpoint", remote, fix, "it does not lead back to %s",
		       node_path(t, end));

	check_enabled(t, remote, "the way from the host to the panel");

	return fdt_parent_offset(t->fdt, remote);
}

/* A bridge's input is port 0. These hosts have outputs or cameras there. */
static int input_port(struct tree *t, int device, int output)
{
	int ports[TREE_COUNT_LIMIT], count = children(t, device, "port", ports);

	if (node_is(t, device, "@(fsl,imx*-ipu|renesas,du-*)") || !port_number(t, output))
		return -1;

	for (int i = 0; i < count; i++)
		if (!port_number(t, ports[i]))
			return ports[i];

	return -1;
}

/* Follow @port all the way to the host, and return the first step. */
static int follow_to_host(struct tree *t, int port)
{
	int seen[TREE_COUNT_LIMIT] = { port_device(t, port) }, first = -1;

	for (int step = 1; port >= 0; step++) {
		int output = follow_port(t, port), device;

		if (output < 0)
			break;
		if (step == 1)
			first = output;
		if (step == TREE_COUNT_LIMIT) {
			refuse(t, "its graph is over the limit of %d devices in a row", step);
			break;
		}

		device = port_device(t, output);
		seen[step] = device;
		for (int i = 0; i < step; i++) {
			if (seen[i] == device) {
				refuse(t, "a loop in its graph at %s", node_path(t, device));
				return -1;
			}
		}
		if (step > 1 && node_is(t, device, "brcm,bcm2835-dpi"))
			report(t, "host-format", device,
			       "have vc4_dpi.c treat MEDIA_BUS_FMT_RGB666_1X7X3_SPWG as RGB666_1X18",
			       "vc4 sends black if its log says \"Unknown media bus format\", as stock kernels do");
		port = input_port(t, device, output);
	}

	return first;
}

static void check_marks(struct tree *t, const struct link *links, const struct bridge *bridge)
{
	enum pixels first = port_pixels(t, links[0].port), second = port_pixels(t, links[1].port);
	const struct link *odd = &links[first == EVEN], *even = &links[first != EVEN];
	/* Marks on the bridge's ports as well say that the cable is crossed. */
	bool on_purpose = bridge && !bridge->odd_first && port_pixels(t, odd->far_port);
	static const char fix[] =
		"put dual-lvds-odd-pixels in port@0 and dual-lvds-even-pixels in port@1";

	if (!(first == ODD && second == EVEN) && !(first == EVEN && second == ODD)) {
		report(t, "unmarked", port_device(t, links->port), fix,
		       "its two ports are not marked one odd and one even");
		return;
	}

	if (port_number(t, odd->port) > port_number(t, even->port)) {
		report(t, "swapped", odd->port, fix, "odd and even are swapped in the marks");
		return;
	}

	if (port_pixels(t, odd->far_port) == EVEN || port_pixels(t, even->far_port) == ODD)
		report(t, "swapped", odd->port, "exchange the two remote-endpoints, at both ends",
		       "odd and even are swapped: the bridge marks them the other way round");
	else if (odd->device == even->device &&
		 port_number(t, odd->far_port) > port_number(t, even->far_port))
		report(t, "swapped", odd->port, on_purpose ? NULL :
		       "exchange the endpoints; for a crossed cable, mark the bridge's ports too",
		       "odd and even are swapped: the odd pixels come from the bridge's second link");
}

/* How many links this description turns on. */
static unsigned int links_driven(struct tree *t, int node, const struct bridge *bridge, int count)
{
	const char *value;

	if (!bridge->dual_property)
		return count;

	value = node_string(t, node, bridge->dual_property);

	return 1 + (value && (!bridge->dual_value || !strcmp(value, bridge->dual_value)));
}

static void check_links(struct tree *t, const struct panel *panel, int node,
			const struct bridge *bridge, int count)
{
	unsigned int wanted = panel->desc->links, driven = links_driven(t, node, bridge, count);
	char fix[128];

	if (bridge->dual_property)
		snprintf(fix, sizeof(fix), "%s %s%s%s, and give the panel one port",
			 wanted == 2 ? "set" : "remove", bridge->dual_property,
			 bridge->dual_value ? " = " : "", bridge->dual_value ?: "");
	else
		strscpy(fix, "connect two ports, as \"auo-panel dts\" prints them", sizeof(fix));

	if (wanted > bridge->links)
		report(t, "links", node, "use a transmitter with two links, such as an SN65DSI84",
		       "it has one link, and %s needs two", panel->desc->name);
	else if (bridge->dual_property && count > 1)
		report(t, "links", node, fix, "its driver takes one endpoint for both links");
	else if (driven != wanted && count == 1)
		report(t, "links", node, fix, "it drives %u link%s, and %s has %u", driven,
		       driven == 1 ? "" : "s", panel->desc->name, wanted);
	else if (panel->khz / wanted < bridge->min_khz ||
		 (bridge->max_khz && panel->khz > bridge->max_khz * wanted))
		report(t, "timing", node, "add a panel-timing from \"auo-panel dts --clock\"",
		       "the clock is %u kHz, and this bridge makes %u to %u", panel->khz,
		       bridge->min_khz * wanted, bridge->max_khz * wanted);
}

static void check_mapping(struct tree *t, const struct panel *panel, int device,
			  const struct bridge *bridge)
{
	/* On i.MX6 the channel's own properties override the panel's. */
	const char *mapping = node_string(t, device, "fsl,data-mapping");
	u32 width = node_cell(t, device, "fsl,data-width", 0, 0);

	if (mapping && (strcasecmp(mapping, "spwg") || width != 18) &&
	    (strcasecmp(mapping, "jeida") || width != 24))
		report(t, "mapping", device, "remove fsl,data-mapping and fsl,data-width",
		       "it sends %u-bit %.32s, must be 18-bit spwg or 24-bit jeida",
		       width, mapping);

	if (bridge->only_24_bit && !panel->is_24_bit)
		report(t, "mapping", panel->node, "add data-mapping = \"jeida-24\"",
		       "its bridge has no 18-bit mode");
}

static void check_t2(struct tree *t, const struct panel *panel, int node,
		     const struct bridge *bridge)
{
	static const char * const supplies[] = { "vcc-supply", "power-supply" };
	static const char fix[] = "remove the delay or change the bridge; the panel may still work";
	u64 us = panel->desc->delay.t2.min + bridge->delay_us;

	/* The bridge is turned on after the panel, so the board's delays count too. */
	for (size_t i = 0; i < ARRAY_SIZE(supplies); i++) {
		int supply = node_follow(t, node, supplies[i]);

		if (!node_has(t, supply, "regulator-always-on"))
			us += node_cell(t, supply, "startup-delay-us", 0, 0);
	}
	if (node_is(t, node_follow(t, node, "enable-gpios"), "gpio-delay"))
		us += node_cell(t, node, "enable-gpios", 2, 0);

	if (bridge->data_first)
		report(t, "t2", node, "use another bridge; the panel may still work",
		       "its driver sends data before VDD is up, which T2 forbids");
	else if (us > panel->desc->delay.t2.max)
		report(t, "t2", node, fix, "VDD to data takes %llu ms or more, T2 allows %u",
		       us / 1000, panel->desc->delay.t2.max / 1000);
}

/* The i.MX6 LDB has its ports in a node for each channel. */
static int bridge_node(const struct tree *t, int device)
{
	return node_named(t, device, "lvds-channel") ? fdt_parent_offset(t->fdt, device) : device;
}

static const struct bridge *find_bridge(const struct tree *t, int device)
{
	for (size_t i = 0; i < ARRAY_SIZE(bridges); i++)
		if (node_is(t, bridge_node(t, device), bridges[i].compatible))
			return &bridges[i];

	return NULL;
}

static void check_bridge(struct tree *t, const struct panel *panel, const struct link *links,
			 int count)
{
	const struct bridge *bridge = find_bridge(t, links->device);
	int node = bridge_node(t, links->device);

	if (!bridge) {
		report(t, "unknown-bridge", node, NULL,
		       "not a known bridge: see for yourself that it drives %u link%s and keeps T2",
		       panel->desc->links, panel->desc->links == 1 ? "" : "s");
		return;
	}

	for (int i = 0; i < count && bridge->first_port; i++) {
		u32 output = port_number(t, links[i].far_port) - bridge->first_port;

		if (output >= MAX(bridge->links, (u32)count))
			report(t, "endpoint", links[i].far_port, "move it to an LVDS port",
			       "not an LVDS output: those start at port@%u", bridge->first_port);
	}

	if (count == 2 && links[0].far_port == links[1].far_port)
		report(t, "endpoint", links->far_port, "give each link its own port",
		       "both of the panel's links come from this one port");

	check_links(t, panel, node, bridge, count);
	check_mapping(t, panel, links->device, bridge);
	check_t2(t, panel, node, bridge);
}

void check_graph(struct tree *t, const struct panel *panel)
{
	int ports[TREE_COUNT_LIMIT], count = children(t, panel->node, "port", ports);
	struct link links[2];
	bool whole = count;

	if (!count)
		report(t, "endpoint", panel->node, "add a port, as \"auo-panel dts\" prints it",
		       "it has no port");

	if (count > (int)panel->desc->links) {
		report(t, "links", panel->node, "remove the ports that the panel does not have",
		       "it has %d ports, and %s has %u link%s", count, panel->desc->name,
		       panel->desc->links, panel->desc->links == 1 ? "" : "s");
		count = panel->desc->links;
	} else if (count == 1 && port_pixels(t, ports[0])) {
		report(t, "unmarked", ports[0], "remove the mark, or add the second port",
		       "the only port is marked odd or even");
	}

	for (int i = 0; i < count; i++) {
		links[i].port = ports[i];
		links[i].far_port = follow_to_host(t, ports[i]);
		links[i].device = links[i].far_port < 0 ? -1 : port_device(t, links[i].far_port);
		whole &= links[i].device >= 0;
	}

	if (count == 2)
		check_marks(t, links, find_bridge(t, links->device));
	if (whole)
		check_bridge(t, panel, links, count);
}
