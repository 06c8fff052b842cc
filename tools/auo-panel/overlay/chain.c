// SPDX-License-Identifier: GPL-2.0-only
/* Joining and enabling the devices from the transmitter back to the display controller. */

#include "overlay/overlay.h"

/* A device with two ports takes in on the first and sends on the second. */
static u32 output_port(const struct node *source)
{
	const struct host *host = host_of(source);

	return host ? host->ports.output : !!graph_port(source, 1);
}

/* The one device that the tree has of the kind that feeds @device. */
static struct node *find_source(struct node *device, const char *pattern)
{
	struct node *found = NULL, *root = device->tree->root;
	char list[512] = "";
	int count = 0;

	for_each_node(node, root) {
		if ((!node_is(node, pattern) && !matches(node->name, pattern)) ||
		    !node_has(node, "reg") || matches(node->name, "*panel*|*phy*"))
			continue;

		append(list, sizeof(list), "%s--from %s", count++ ? ", " : ": ", node_path(node));
		found = node;
	}

	if (count != 1)
		refuse(device->tree, "the tree does not say what feeds %s. Name it with --from%s",
		       node_path(device), list);

	return count == 1 ? found : NULL;
}

/* Join an open input to its source. Returns the input's endpoint. */
static struct node *feed(struct plan *plan, struct node *device)
{
	const struct host *host = host_of(device);
	struct node *source, *output, *input, *other;
	u32 port;

	source = plan->wishes->from ? wished_node(plan->d.tree, "from", plan->wishes->from) :
				      find_source(device,
						  (host ? host->ports.fed_by : NULL) ?: "");
	if (!source)
		return NULL;

	port = node_named(source, "port") ? graph_number(source) : output_port(source);
	if (node_named(source, "port"))
		source = graph_device(source);
	if (!source || !source->parent) {
		refuse(plan->d.tree, "--from %s: not a device or its port", plan->wishes->from);
		return NULL;
	}

	output = graph_add_endpoint(source, port, 0, port);
	input = graph_add_endpoint(device, host ? host->ports.input : 0, 0, true);
	other = graph_device(graph_remote(output));
	if (node_enabled(other)) {
		report_doubt(other,
			     "make sure that you can do without it. It is on the output that the transmitter needs, so this disables it");
		node_disable(other);
	}

	graph_join(input, output);
	report_doubt(device, "make sure that it is fed by %s. The tree did not say",
		     node_path(source));

	return input;
}

static void enable_device(struct node *device)
{
	const struct host *host = host_of(device);

	enable_with_suppliers(device);
	node_enable(node_follow(device, "iommus"));
	for (size_t i = 0; host && i < ARRAY_SIZE(host->needs.devices) &&
	     host->needs.devices[i]; i++)
		node_enable(tree_find(device->tree, host->needs.devices[i]));
}

static bool follow_inputs(struct plan *plan)
{
	struct display *d = &plan->d;
	struct node *device = d->output, *from = graph_port(device, d->port);

	for (d->chain_len = 0; device && d->chain_len < TREE_COUNT_LIMIT;) {
		const struct host *host = host_of(device);
		struct node *port = host_input(device, from), *input = graph_best_endpoint(port);
		bool needs_input = port ||
				   (host && !host->ports.is_source &&
				    (host->ports.links || host->ports.fed_by));

		d->chain[d->chain_len++] = device;
		if (needs_input && !graph_remote(input)) {
			input = feed(plan, device);
			if (!input)
				return false;
		}

		from = graph_remote(input);
		device = graph_device(from);
		if (!from)
			break;

		graph_join(input, from);
		node_enable(input);
		node_enable(from);
		from = from->parent;
	}

	return true;
}

static void connect_host(struct display *d)
{
	if (d->host->needs.connect)
		d->host->needs.connect(d);
}

bool mend_chain(struct plan *plan)
{
	struct display *d = &plan->d;
	/* One whose outputs are its children may know best how they are fed. */
	bool feeds_itself = d->host->ports.child;

	node_enable(d->output);
	if (feeds_itself)
		connect_host(d);
	if (!follow_inputs(plan))
		return false;
	if (!feeds_itself)
		connect_host(d);

	for (int i = 0; i < d->chain_len; i++)
		enable_device(d->chain[i]);
	if (d->second)
		enable_device(d->second);

	return true;
}
