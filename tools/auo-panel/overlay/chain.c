// SPDX-License-Identifier: GPL-2.0-only
/* Connecting and enabling the devices from the panel back to the display controller. */

#include "check/check.h"
#include "overlay/steps.h"

static const char * const pixels[] = { "dual-lvds-odd-pixels", "dual-lvds-even-pixels" };

static void connect_port(const struct display *d, struct lvds_port at, struct node *end)
{
	struct node *remote = graph_best_endpoint(graph_port(at.output, at.port));

	if (!remote || !d->host->ports.any_endpoint)
		remote = graph_add_endpoint(at.output, at.port, 0, !d->host->ports.single_endpoint);
	graph_connect(remote, end);
}

/* Returns the endpoint of the panel's only port, or with @two_ports that of link @link. */
struct node *add_panel_port(struct node *panel, unsigned int link, bool two_ports)
{
	struct node *end = graph_add_endpoint(panel, link, 0, two_ports);

	if (two_ports)
		set_flag(end->parent, pixels[link]);

	return end;
}

static void link_panel(struct plan *plan)
{
	const struct display *d = &plan->d;
	const struct lvds_port *ports = plan->lvds_ports;
	/* A board that crosses the links says so in the transmitter's ports. */
	bool crossed = node_has(graph_port(ports[0].output, ports[0].port), pixels[1]);

	if (d->desc->links == 2)
		report_manual_check(d->output,
				    "make sure that both links are wired to the connector, with the odd pixels on the %s link",
				    crossed ? "second" : "first");

	if (d->host->ports.panel_of)
		return;

	if (d->desc->links == 1 || d->host->ports.single_endpoint) {
		connect_port(d, ports[0], add_panel_port(d->panel, 0, false));
		return;
	}

	for (int i = 0; i < 2; i++)
		connect_port(d, ports[i != crossed], add_panel_port(d->panel, i, true));
}

/* For an unknown device with two ports, port 0 is assumed to be the input and port 1 the output. */
static u32 output_port(const struct node *source)
{
	const struct host *host = host_of(source);

	return host ? host->ports.output : !!graph_port(source, 1);
}

/* The only node that matches @pattern and can feed @device. Anything else is an error. */
static struct node *find_source(struct node *device, const char *pattern)
{
	struct node *found = NULL, *root = device->tree->root;
	char list[512] = "";
	int count = 0;

	for_each_node(node, root) {
		if ((!node_is_compatible(node, pattern) && !glob_match(node->name, pattern)) ||
		    !node_has(node, "reg") || glob_match(node->name, "*panel*|*phy*"))
			continue;

		append(list, sizeof(list), "%s--from %s", count++ ? ", " : ": ", node_path(node));
		found = node;
	}

	if (count != 1)
		tree_error(device->tree,
			   "the device tree does not say what feeds %s. Name the source with --from%s",
			   node_path(device), list);

	return count == 1 ? found : NULL;
}

/* Connects an unconnected input to its source. Returns the input endpoint. */
static struct node *connect_input(struct plan *plan, struct node *device)
{
	const struct host *host = host_of(device);
	const char *from = plan->request->opts->from;
	struct node *source, *output, *input, *other;
	u32 port;

	if (from)
		source = option_node(device->tree, "from", from);
	else
		source = find_source(device, host ? host->ports.default_source : NULL);
	if (!source)
		return NULL;

	port = node_name_eq(source, "port") ? graph_number(source) : output_port(source);
	if (node_name_eq(source, "port"))
		source = graph_device(source);
	if (!source || !source->parent) {
		tree_error(device->tree,
			   "--from %s: the node is neither a device nor a port of one", from);
		return NULL;
	}

	output = graph_add_endpoint(source, port, 0, port);
	input = graph_add_endpoint(device, host ? host->ports.input : 0, 0, true);
	other = graph_device(graph_remote(output));
	if (node_enabled(other)) {
		report_manual_check(other,
				    "make sure that you do not need this device. It uses the output that the transmitter needs, so the overlay disables it");
		node_disable(other);
	}

	graph_connect(input, output);
	report_manual_check(device,
			    "make sure that %s feeds this device. The device tree did not connect its input",
			    node_path(source));

	return input;
}

static void enable_supplier(struct node *consumer, const char *name, struct node *supplier,
			    void *unused)
{
	struct phandle_args line[TREE_LIST_LIMIT];
	const char *gpio = regulator_gpio_name(supplier);

	node_enable(supplier);
	if (!is_inverted_supply(supplier) ||
	    node_phandle_args(supplier, gpio, "#gpio-cells", line) != 1 || !line->count)
		return;

	/* The board presumably works, so make the GPIO's flags match what the kernel does. */
	line->args[line->count - 1] |= 1;
	set_phandle_args(supplier, gpio, line, 1);
	report_manual_check(supplier,
			    "make sure that a low level on the GPIO turns this regulator on. It has no enable-active-high, so the kernel treats the GPIO as active low");
}

void enable_with_suppliers(struct node *node)
{
	node_enable(node);
	walk_suppliers(node, enable_supplier, NULL);
}

static void enable_device(struct node *device)
{
	const struct host *host = host_of(device);

	enable_with_suppliers(device);
	node_enable(node_parse_phandle(device, "iommus"));
	for (size_t i = 0; host && i < ARRAY_SIZE(host->needs.devices) &&
	     host->needs.devices[i]; i++)
		node_enable(tree_find_compatible(device->tree, host->needs.devices[i]));
}

static bool follow_inputs(struct plan *plan)
{
	struct display *d = &plan->d;
	struct node *device = d->output, *from = graph_port(device, d->port);

	for (d->chain_len = 0; device && d->chain_len < TREE_COUNT_LIMIT;) {
		const struct host *host = host_of(device);
		struct node *port = host_input(device, from), *input = graph_best_endpoint(port);
		bool needs_input = port || (host && !host->ports.is_source &&
					    (host->ports.links || host->ports.default_source));

		d->chain[d->chain_len++] = device;
		if (needs_input && !graph_remote(input)) {
			input = connect_input(plan, device);
			if (!input)
				return false;
		}

		from = graph_remote(input);
		device = graph_device(from);
		if (!from)
			break;

		graph_connect(input, from);
		node_enable(input);
		node_enable(from);
		from = from->parent;
	}

	return true;
}

bool connect_chain(struct plan *plan)
{
	struct display *d = &plan->d;
	/* A host whose outputs are child nodes may connect their inputs, so it goes first. */
	bool connects_own_input = d->host->ports.child;

	link_panel(plan);
	node_enable(d->output);
	if (d->host->needs.connect && connects_own_input)
		d->host->needs.connect(d);
	if (!follow_inputs(plan))
		return false;
	if (d->host->needs.connect && !connects_own_input)
		d->host->needs.connect(d);

	for (int i = 0; i < d->chain_len; i++)
		enable_device(d->chain[i]);
	if (d->second)
		enable_device(d->second);

	return true;
}
