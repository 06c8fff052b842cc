// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LVDS transmitters in Rockchip's own kernels, 5.10 and 6.1: their rockchip_lvds.c.
 * That was read, and not booted. How their VOPs round a clock was not read.
 */

#include "hosts/host.h"

/* 5.10 reads only the first. */
#define DUAL		"dual-channel"
#define DUAL_SINCE_6_1	"rockchip,dual-channel"

static struct node *by_alias(const struct tree *t, const char *alias)
{
	const char *path = node_string(node_child(t->root, "aliases"), alias);

	return path ? tree_lookup(t, path) : NULL;
}

/* The RK3566 has the RK3568's compatible, and no second transmitter. */
static unsigned int pair_outlets(struct node *output, struct outlet *outlets)
{
	struct tree *t = output->tree;
	struct node *second = by_alias(t, "lvds1");
	struct node *first = second == output ? by_alias(t, "lvds0") : output;

	if (!first || !second || first == second || node_is(t->root, "rockchip,rk3566"))
		return 1;

	outlets[0].output = first;
	outlets[1] = (struct outlet){ second, 1 };

	return 2;
}

static bool is_dual(const struct node *lvds)
{
	return node_has(lvds, DUAL) || node_has(lvds, DUAL_SINCE_6_1);
}

static void make_single(struct node *lvds)
{
	remove_property(lvds, DUAL);
	remove_property(lvds, DUAL_SINCE_6_1);
}

/* The SoC's other transmitter, if one link leaves it without a panel: its bind then fails. */
static struct node *idle_sister(const struct display *d)
{
	for_each_child(node, d->output->parent)
		if (d->desc->links == 1 && node != d->output && host_of(node) == d->host &&
		    !node_enabled(outlet_peer(d->host, (struct outlet){ node, 1 })))
			return node;

	return NULL;
}

/* The video port that feeds @lvds: this driver heeds the status of an endpoint. */
static struct node *video_port(const struct node *lvds)
{
	for_each_child(end, graph_port(lvds, 0))
		if (node_enabled(end) && graph_remote(end))
			return graph_remote(end)->parent;

	return NULL;
}

/* The two transmitters number their inputs differently. */
static void feed_from(struct node *lvds, const struct node *port)
{
	for_each_child(end, graph_port(lvds, 0)) {
		if (graph_remote(end) && graph_remote(end)->parent == port)
			node_enable(end);
		else
			node_disable(end);
	}
}

static struct node *logo_route(const struct tree *t)
{
	for_each_node(node, t->root)
		if (matches(node->name, "route-lvds*") && node_enabled(node))
			return node;

	return NULL;
}

static void vendor_connect(struct display *d)
{
	if (d->desc->links == 2)
		set_flag(d->output, DUAL);
	else
		make_single(d->output);

	node_disable(idle_sister(d));
	make_single(idle_sister(d));

	rockchip_take_phy(d->output);
	if (d->second) {
		feed_from(d->second, video_port(d->output));
		rockchip_take_phy(d->second);
	}

	for (struct node *route; (route = logo_route(d->tree)); node_disable(route))
		report_doubt(route,
			     "make sure that you can do without the boot logo. Its code takes any panel for its own, so this disables it");
}

static void vendor_check(const struct display *d)
{
	bool dual = is_dual(d->output);

	if (1U + dual != d->desc->links)
		report_error("links", d->output,
			     dual ? "remove " DUAL " and " DUAL_SINCE_6_1 :
				    "set " DUAL "; this driver does not read rockchip,output",
			     "it drives %s, and %s has %u", dual ? "2 links" : "1 link",
			     d->desc->name, d->desc->links);

	rockchip_check_phy(d->output);
	if (d->second)
		rockchip_check_phy(d->second);

	if (node_enabled(d->output) && graph_port(d->output, 0) && !video_port(d->output))
		report_error("disabled", graph_port(d->output, 0),
			     "set status = \"okay\" in the endpoint of one video port",
			     "every input is disabled, so the transmitter has no display controller");

	if (node_enabled(idle_sister(d)))
		report_error("host", idle_sister(d), "set status = \"disabled\"",
			     "it is enabled with no panel, which fails the bind of the whole display subsystem");

	if (logo_route(d->tree))
		report_warning("host-driver", logo_route(d->tree), "set status = \"disabled\"",
			       "with a boot logo, 5.10 and some 6.1 kernels take any panel for their own structure, and may crash");
}

DEFINE_HOST(rk3288_vendor_lvds) = {
	.name = "RK3288 LVDS of Rockchip's kernel",
	.compatible = "rockchip,rk3288-lvds",
	.has_binding = rockchip_is_vendors,
	.ports.links = 2,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.any_endpoint = true,
	.ports.one_endpoint = true,
	.properties.reads = DUAL "|" DUAL_SINCE_6_1 "|rockchip,data-swap",
	.properties.requires = "phys",
	.needs.option = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.connect = vendor_connect,
	.needs.check = vendor_check,
};

DEFINE_HOST(px30_vendor_lvds) = {
	.name = "PX30 or RK3562 LVDS of Rockchip's kernel",
	.compatible = "rockchip,px30-lvds|rockchip,rk3562-lvds",
	.has_binding = rockchip_is_vendors,
	.ports.links = 1,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.any_endpoint = true,
	.properties.reads = DUAL "|" DUAL_SINCE_6_1 "|rockchip,data-swap",
	.properties.requires = "phys",
	.needs.option = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.connect = vendor_connect,
	.needs.check = vendor_check,
};

DEFINE_HOST(rk3568_vendor_lvds) = {
	.name = "RK356x LVDS of Rockchip's kernel",
	.compatible = "rockchip,rk3568-lvds",
	.has_binding = rockchip_is_vendors,
	.ports.links = 2,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.any_endpoint = true,
	.ports.outlets = pair_outlets,
	.properties.reads = DUAL "|" DUAL_SINCE_6_1 "|rockchip,data-swap",
	.properties.requires = "phys",
	.needs.option = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.connect = vendor_connect,
	.needs.check = vendor_check,
};
