// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS transmitters of the RK3288 and PX30: rockchip_lvds.c. */

#include "hosts/host.h"

#define OUTPUT "rockchip,output"

static const char *wanted_output(const struct display *d)
{
	return d->desc->links == 2 ? "duallvds" : "lvds";
}

static void rockchip_connect(struct display *d)
{
	set_string(d->output, OUTPUT, wanted_output(d));
}

static void rockchip_check(const struct display *d)
{
	const char *output = node_string(d->output, OUTPUT) ?: "rgb";

	if (strcmp(output, wanted_output(d)))
		report_error("links", d->output,
			     tree_printf(d->tree, "set %s = \"%s\"", OUTPUT, wanted_output(d)),
			     "its output is %.32s, and %s needs %s", output, d->desc->name,
			     wanted_output(d));
}

DEFINE_HOST(rk3288_lvds) = {
	.name = "RK3288 LVDS",
	.compatible = "rockchip,rk3288-lvds",
	.option = "ROCKCHIP_LVDS",
	.links = 2,
	.port = 1,
	.needs = { "rockchip,display-subsystem" },
	.one_endpoint = true,
	.any_endpoint = true,
	.mapping = "jeida-18",
	.connect = rockchip_connect,
	.check = rockchip_check,
};

DEFINE_HOST(px30_lvds) = {
	.name = "PX30 LVDS",
	.compatible = "rockchip,px30-lvds",
	.option = "ROCKCHIP_LVDS",
	.links = 1,
	.port = 1,
	.needs = { "rockchip,display-subsystem" },
	.any_endpoint = true,
	.mapping = "jeida-18",
	.connect = rockchip_connect,
	.check = rockchip_check,
};
