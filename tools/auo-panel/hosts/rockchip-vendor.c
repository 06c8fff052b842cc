// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LVDS transmitters in Rockchip's own kernels, 5.10 and 6.1: their rockchip_lvds.c.
 * That was read, and not booted. How their VOPs round a clock was not read.
 */

#include "hosts/host.h"

/* 5.10 reads only the first. */
#define DUAL		"dual-channel"
#define DUAL_SINCE_6_1	"rockchip,dual-channel"

/* The RK3566 has the RK3568's compatible, and no second transmitter. */
static unsigned int pair_outlets(struct node *output, struct outlet *outlets)
{
	struct tree *t = output->tree;
	const char *path = node_string(node_child(t->root, "aliases"), "lvds1");
	struct node *second = path ? tree_lookup(t, path) : NULL;

	if (!second || second == output || node_is(t->root, "rockchip,rk3566"))
		return 1;

	outlets[1] = (struct outlet){ second, 1 };

	return 2;
}

/* The transmitter of the second link, if that is another one. */
static struct node *secondary(const struct display *d)
{
	struct outlet outlets[2];

	return d->desc->links == 2 && host_outlets(d->host, d->output, outlets) == 2 &&
	       outlets[1].output != d->output ? outlets[1].output : NULL;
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
	struct node *second = secondary(d), *input = graph_best_endpoint(graph_port(d->output, 0));

	if (d->desc->links == 2) {
		set_flag(d->output, DUAL);
	} else {
		remove_property(d->output, DUAL);
		remove_property(d->output, DUAL_SINCE_6_1);
	}

	rockchip_take_phy(d->output);
	if (second) {
		/* Both must be fed by one video port. */
		node_enable(node_numbered(graph_port(second, 0), "endpoint", graph_number(input)));
		rockchip_take_phy(second);
	}

	for (struct node *route; (route = logo_route(d->tree)); node_disable(route))
		report_doubt(route,
			     "that you can do without the boot logo. Its code takes any panel for its own, so this disables it");
}

static void vendor_check(const struct display *d)
{
	bool dual = node_has(d->output, DUAL) || node_has(d->output, DUAL_SINCE_6_1);

	if (1U + dual != d->desc->links)
		report_error("links", d->output,
			     dual ? "remove " DUAL " and " DUAL_SINCE_6_1 :
				    "set " DUAL "; this driver does not read rockchip,output",
			     "it drives %s, and %s has %u", dual ? "2 links" : "1 link",
			     d->desc->name, d->desc->links);

	rockchip_check_phy(d->output);
	if (secondary(d))
		rockchip_check_phy(secondary(d));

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
	.ports.any_endpoint = true,
	.ports.one_endpoint = true,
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
	.ports.any_endpoint = true,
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
	.ports.any_endpoint = true,
	.ports.outlets = pair_outlets,
	.needs.option = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.connect = vendor_connect,
	.needs.check = vendor_check,
};
