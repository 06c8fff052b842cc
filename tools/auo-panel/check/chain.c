// SPDX-License-Identifier: GPL-2.0-only
/* The faults on the way from a transmitter back to the display controller. */

#include "check/check.h"

#define JOIN_THEM "make the two endpoints name each other in remote-endpoint"
#define NUMBERED_BY_GRAPH "allwinner,*-display-*|allwinner,*-drc|allwinner,*-mixer*"

/* The endpoint that names @end, or NULL. */
static struct node *pointing_at(const struct node *end)
{
	struct node *root = end->tree->root;

	for_each_node(node, root)
		if (node_named(node->parent, "port") && graph_remote(node) == end)
			return node;

	return NULL;
}

/*
 * The endpoint at the other end of the input @port. Of several, one that is enabled will do.
 * Every driver looks from its output to the next device, but only some look back.
 */
struct node *check_port(struct node *port)
{
	struct node *end = graph_best_endpoint(port) ?: port, *remote = graph_remote(end);
	const struct host *host = host_of(graph_device(port));
	struct node *off;

	if (!remote && node_follow(end, "remote-endpoint")) {
		report_error("endpoint", end, JOIN_THEM,
			     "it leads to %s, which is not a port's endpoint",
			     node_path(node_follow(end, "remote-endpoint")));
	} else if (!remote && !node_has(end, "remote-endpoint") && pointing_at(end) &&
		   !(host && host->ports.looks_back)) {
		remote = pointing_at(end);
		report_warning("endpoint", end, JOIN_THEM,
			       "it does not lead back to %s, which not every driver forgives",
			       node_path(remote));
	} else if (!remote) {
		report_error("endpoint", end, JOIN_THEM, "it leads nowhere");
	} else if (node_follow(remote, "remote-endpoint") != end) {
		report_error("endpoint", remote, JOIN_THEM, "it does not lead back to %s",
			     node_path(end));
	}

	if (remote && remote->parent->parent == graph_device(remote) &&
	    node_child(graph_device(remote), "ports"))
		report_error("endpoint", remote->parent, "move it into the ports node",
			     "the ports node beside it hides it from the kernel");

	off = node_disabled(remote);
	if (off && node_enabled(graph_device(remote)))
		report_warning("disabled", off, "set status = \"okay\"",
			       "it is disabled, which some drivers heed and others do not");
	else
		check_enabled(graph_device(remote), "the way from the host to the panel");

	return remote;
}

/* The kernel numbers a port or an endpoint by its reg, and not by its name. */
static void check_number(const struct node *node, bool strict)
{
	if (node_has(node, "reg") || !matches(node->name, "*@*"))
		return;

	if (strict || !matches(node->name, "*@0"))
		report_warning("endpoint", node, "add reg, with the number in its name",
			       "it has no reg, %s",
			       strict ? "and its driver numbers the devices by that" :
					"so the kernel takes it for number 0");
}

/* drm_of_find_possible_crtcs() gives up at the first endpoint that leads nowhere. */
void check_ports(const struct node *device)
{
	bool numbered = node_is(device, NUMBERED_BY_GRAPH);
	const struct host *host = host_of(device);

	for_each_child(port, port_group(device)) {
		if (!node_named(port, "port"))
			continue;

		check_number(port, false);
		for_each_child(end, port) {
			check_number(end, numbered);
			if (graph_remote(end))
				continue;

			if (host && host->ports.all_joined)
				report_error("endpoint", end, "join it, or delete it",
					     "it leads nowhere");
			else if (numbered && !graph_number(port))
				report_warning("endpoint", end, "join it, or delete it",
					       "it leads nowhere, and its driver numbers the device by its inputs");
		}
	}
}

static void check_needed(struct node *device, const struct host *host, const char *pattern)
{
	struct node *needed = tree_find(device->tree, pattern);

	if (node_disabled(needed))
		report_error("disabled", node_disabled(needed),
			     host->needs.fix ?: "set status = \"okay\"",
			     "it is disabled, and with it the display controller behind the %s",
			     host->name);
	else if (!needed && tree_is_whole(device->tree))
		report_error("host", device, "restore that node from the SoC's file",
			     "the %s needs a node that is compatible with %s, and there is none",
			     host->name, pattern);
	check_probe(needed);
	if (node_enabled(needed))
		check_components(needed);
}

static void check_device(struct node *device, bool feeds)
{
	const struct host *host = host_of(device);
	struct node *owner = host_device(device);

	/* An overlay for another board has then put a port on a stand-in. */
	if (owner != device && node_has(owner, "compatible") &&
	    (!owner->parent || node_is(owner, "simple-bus")))
		report_error("host", device,
			     "use an overlay for this board, as \"auo-panel overlay\" writes",
			     "it has no compatible, so no driver takes it");
	else if (owner != device && feeds && !host && tree_is_whole(device->tree))
		report_warning("compatible", device, "restore what the SoC's file has",
			       "it has no compatible, and is no known output of %s",
			       node_path(owner));
	else
		check_probe(device);

	if (host && host->ports.child && matches(device->name, "*@*"))
		check_required(device, "reg");
	check_properties(device);
	check_ports(device);

	for (size_t i = 0; host && i < ARRAY_SIZE(host->needs.devices) &&
	     host->needs.devices[i]; i++)
		check_needed(device, host, host->needs.devices[i]);
}

static bool in_chain(const struct display *d, const struct node *device)
{
	for (int i = 0; i < d->chain_len; i++)
		if (d->chain[i] == device)
			return true;

	return device == d->panel;
}

void check_chain(struct display *d)
{
	struct node *device = d->output, *from = graph_port(device, d->port), *input, *remote;

	while (device) {
		if (in_chain(d, device)) {
			refuse(d->tree, "it has a loop in its graph at %s", node_path(device));
			return;
		}
		if (d->chain_len == TREE_COUNT_LIMIT) {
			refuse(d->tree, "its graph is over the limit of %d devices in a row",
			       TREE_COUNT_LIMIT);
			return;
		}

		d->chain[d->chain_len++] = device;
		check_device(device, device != d->output);

		input = host_input(device, from);
		if (!input && device == d->output && d->host && !d->host->ports.is_source)
			report_error("endpoint", device,
				     "add port@0, joined to the device that feeds it",
				     "it has no input port");

		remote = input ? check_port(input) : NULL;
		device = graph_device(remote);
		from = remote ? remote->parent : NULL;
	}

	if (d->second)
		check_device(d->second, false);
	if (node_is(d->output, "lvds-encoder") && d->chain_len == 2)
		note_unmuxed(d->chain[1], d->output, "parallel output's pins");

	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);

		if (host && host->needs.check &&
		    (!i || !host->ports.links || host->ports.is_source))
			host->needs.check(d);
	}
}
