// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the devices from the transmitter back to the display controller. */

#include "check/check.h"

static void check_required_device(struct node *device, const struct host *host, const char *pattern)
{
	struct node *needed = tree_find_compatible(device->tree, pattern);

	if (node_disabled_by(needed))
		report_error(CHECK_DISABLED, node_disabled_by(needed),
			     text_or(host->needs.fix, "set status = \"okay\""),
			     "the node is disabled, which disables the display controller of the %s",
			     host->name);
	else if (!needed && tree_is_complete(device->tree))
		report_error(CHECK_HOST, device, "restore that node from the SoC's .dtsi file",
			     "the %s needs a node that is compatible with %s, and the device tree has none",
			     host->name, pattern);
	check_probe(needed);
	if (node_enabled(needed))
		check_components(needed);
}

static void check_device(struct node *device, bool is_upstream)
{
	const struct host *host = host_of(device);
	struct node *owner = host_device(device);

	/* An overlay for another board may add a port to a path that does not exist here. */
	if (owner != device && node_has(owner, "compatible") &&
	    (!owner->parent || node_is_compatible(owner, "simple-bus")))
		report_error(CHECK_HOST, device,
			     "use an overlay for this board; \"auo-panel overlay\" writes one",
			     "the node has no compatible, so no driver binds to it");
	else if (owner != device && is_upstream && !host && tree_is_complete(device->tree))
		report_warning(CHECK_COMPATIBLE, device,
			       "restore the compatible from the SoC's .dtsi file",
			       "the node has no compatible, and is not a known output of %s",
			       node_path(owner));
	else
		check_probe(device);

	if (host && host->ports.child && glob_match(device->name, "*@*"))
		check_required(device, "reg");
	check_properties(device);
	check_pin_conflicts(device);
	check_ports(device);

	for (size_t i = 0; host && i < ARRAY_SIZE(host->needs.devices) &&
	     host->needs.devices[i]; i++)
		check_required_device(device, host, host->needs.devices[i]);
}

bool in_chain(const struct display *d, const struct node *device)
{
	for (int i = 0; i < d->chain_len; i++)
		if (d->chain[i] == device)
			return true;

	return false;
}

void check_chain(struct display *d)
{
	struct node *device = d->output, *from = graph_port(device, d->port), *input, *remote;

	while (device) {
		if (in_chain(d, device) || (device == d->panel && device != d->output)) {
			tree_error(d->tree, "the graph of ports has a loop at %s",
				   node_path(device));
			return;
		}
		if (d->chain_len == TREE_COUNT_LIMIT) {
			tree_error(d->tree, "the display chain is over the limit of %d devices",
				   TREE_COUNT_LIMIT);
			return;
		}

		d->chain[d->chain_len++] = device;
		check_device(device, device != d->output);

		input = host_input(device, from);
		if (!input && device == d->output && d->host && !d->host->ports.is_source)
			report_error(CHECK_ENDPOINT, device,
				     "add port@0, connected to the device that feeds the transmitter",
				     "the transmitter has no input port");

		remote = input ? check_port(input) : NULL;
		device = graph_device(remote);
		from = remote ? remote->parent : NULL;
	}

	if (d->second)
		check_device(d->second, false);
	if (node_is_compatible(d->output, "lvds-encoder") && d->chain_len == 2)
		report_missing_pinctrl(d->chain[1], d->output, "parallel output's pins");

	for (int i = 0; i < d->chain_len; i++) {
		const struct host *host = host_of(d->chain[i]);

		if (host && host->needs.check &&
		    (!i || !host->ports.links || host->ports.is_source))
			host->needs.check(d);
	}
}
