// SPDX-License-Identifier: GPL-2.0-only
/* The OLDI transmitters of TI's display subsystem: tidss_oldi.c and tidss_kms.c. */

#include "hosts/host.h"

#define COMPANION	"ti,companion-oldi"
#define SECONDARY	"ti,secondary-oldi"

static struct node *other_oldi(const struct node *oldi)
{
	return node_numbered(oldi->parent, "oldi", !graph_number(oldi));
}

static unsigned int oldi_outlets(struct node *output, struct outlet *outlets)
{
	struct node *other = other_oldi(output);
	bool second = graph_number(output);

	if (!other)
		return 1;

	outlets[0].output = second ? other : output;
	outlets[1] = (struct outlet){ second ? output : other, 1 };

	return 2;
}

/* Such a transmitter fails the probe of the whole subsystem. */
static bool drives_nothing(const struct node *oldi)
{
	return node_enabled(oldi) && graph_remote(graph_endpoint(oldi, 0)) &&
	       !node_enabled(graph_remote(graph_endpoint(oldi, 1)));
}

/* The first video port feeds both, each by an endpoint of its own. */
static void feed(struct node *oldi, u32 endpoint)
{
	if (!graph_remote(graph_endpoint(oldi, 0)))
		graph_join(graph_add_endpoint(oldi, 0, 0, true),
			   graph_add_endpoint(host_device(oldi), 0, endpoint, true));
}

static void oldi_connect(struct display *d)
{
	struct node *other = other_oldi(d->output);

	feed(d->output, 0);
	remove_property(d->output, SECONDARY);
	if (d->desc->links == 1) {
		remove_property(d->output, COMPANION);
		if (drives_nothing(other))
			node_disable(other);
		return;
	}

	feed(other, 1);
	set_target(d->output, COMPANION, other);
	set_target(other, COMPANION, d->output);
	set_flag(other, SECONDARY);
}

static void oldi_check(const struct display *d)
{
	struct node *other = other_oldi(d->output);

	if (d->desc->links == 1 &&
	    (node_has(d->output, COMPANION) || node_has(d->output, SECONDARY)))
		report_error("links", d->output, "remove " COMPANION " and " SECONDARY,
			     "one link with a companion means clone mode, which its driver refuses");
	else if (d->desc->links == 2 && node_follow(d->output, COMPANION) != other)
		report_error("links", d->output, "point " COMPANION " at the other transmitter",
			     "it has no companion, so it drives 1 link, and %s has 2",
			     d->desc->name);
	else if (d->desc->links == 2 &&
		 (node_has(d->output, SECONDARY) || !node_has(other, SECONDARY)))
		report_error("links", d->output, "set " SECONDARY " on the even link's alone",
			     "the odd pixels' transmitter must be the primary, and the other secondary");

	if (d->desc->links == 1 && drives_nothing(other))
		report_error("host", other, "set status = \"disabled\"",
			     "it is enabled with an input and no panel, which fails the probe of the whole DSS");
}

static void am65x_check(const struct display *d)
{
	report_note("t2", d->output,
		    "in Linux 6.12 its driver sends data before VDD is up; in 7.3 it does not");
}

DEFINE_HOST(ti_oldi) = {
	.name = "TI OLDI",
	.compatible = "ti,am62*-dss",
	.ports.child = "oldi",
	.ports.links = 2,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.odd_first = true,
	.ports.outlets = oldi_outlets,
	.properties.reads = COMPANION "|" SECONDARY "|ti,oldi-io-ctrl|max-memory-bandwidth",
	.properties.requires = "reg|reg-names|interrupts|clocks|clock-names",
	.needs.option = "DRM_TIDSS",
	.needs.connect = oldi_connect,
	.needs.check = oldi_check,
};

DEFINE_HOST(ti_am65x) = {
	.name = "AM65x OLDI",
	.compatible = "ti,am65x-dss",
	.ports.links = 1,
	.ports.is_source = true,
	.properties.reads = "max-memory-bandwidth|ti,am65x-oldi-io-ctrl",
	.properties.requires = "reg|reg-names|interrupts|clocks|clock-names",
	.needs.option = "DRM_TIDSS",
	.needs.check = am65x_check,
};
