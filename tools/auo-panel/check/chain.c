// SPDX-License-Identifier: GPL-2.0-only
/* The faults on the way from a transmitter back to the display controller. */

#include "check/check.h"

/* The endpoint at the other end of @port. Of several, one that is enabled will do. */
struct node *check_port(struct node *port)
{
	static const char fix[] = "make the two endpoints name each other in remote-endpoint";
	struct node *end = graph_best_endpoint(port) ?: port, *remote = graph_remote(end);

	if (!remote && node_follow(end, "remote-endpoint"))
		report_error("endpoint", end, fix, "it leads to %s, which is not a port's endpoint",
			     node_path(node_follow(end, "remote-endpoint")));
	else if (!remote)
		report_error("endpoint", end, fix, "it leads nowhere");
	else if (node_follow(remote, "remote-endpoint") != end)
		report_error("endpoint", remote, fix, "it does not lead back to %s",
			     node_path(end));

	if (remote && remote->parent->parent == graph_device(remote) &&
	    node_child(graph_device(remote), "ports"))
		report_error("endpoint", remote->parent, "move it into the ports node",
			     "the ports node beside it hides it from the kernel");

	check_enabled(remote, "the way from the host to the panel");

	return remote;
}

static void check_device(struct node *device)
{
	const struct host *host = host_of(device);
	struct node *owner = host_device(device);

	/* An overlay for another board has then put a port on a stand-in. */
	if (owner != device && node_has(owner, "compatible") &&
	    (!owner->parent || node_is(owner, "simple-bus")))
		report_error("host", device,
			     "use an overlay for this board, as \"auo-panel overlay\" writes",
			     "it has no compatible, so no driver takes it");

	for (size_t i = 0; host && i < ARRAY_SIZE(host->needs.devices) &&
	     host->needs.devices[i]; i++) {
		struct node *off = node_disabled(tree_find(device->tree, host->needs.devices[i]));

		if (off)
			report_error("disabled", off, host->needs.fix ?: "set status = \"okay\"",
				     "it is disabled, and with it the display controller behind the %s",
				     host->name);
	}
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
			refuse(d->tree, "a loop in its graph at %s", node_path(device));
			return;
		}
		if (d->chain_len == TREE_COUNT_LIMIT) {
			refuse(d->tree, "its graph is over the limit of %d devices in a row",
			       TREE_COUNT_LIMIT);
			return;
		}

		d->chain[d->chain_len++] = device;
		check_device(device);

		input = host_input(device, from);
		if (!input && device == d->output && d->host && !d->host->ports.is_source)
			report_error("endpoint", device,
				     "add port@0, joined to the device that feeds it",
				     "it has no input port");

		remote = input ? check_port(input) : NULL;
		device = graph_device(remote);
		from = remote ? remote->parent : NULL;
	}

	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);

		if (host && host->needs.check &&
		    (!i || !host->ports.links || host->ports.is_source))
			host->needs.check(d);
	}
}
