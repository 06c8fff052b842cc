// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS transmitters of the RK3288 and PX30: rockchip_lvds.c. */

#include "hosts/host.h"

#define OUTPUT "rockchip,output"

#define RK3288_CLOCKS	"rockchip,rk3288*-cru"
#define RK3288_CPLL	3

/* Rockchip's own kernels have another driver, with the same compatibles. */
bool rockchip_is_vendors(const struct node *lvds)
{
	return node_is(lvds->parent, "rockchip,*-grf") &&
	       node_string_index(lvds, "phy-names", "phy") >= 0;
}

static bool rockchip_is_mainlines(const struct node *lvds)
{
	return !rockchip_is_vendors(lvds);
}

/* A DSI host may have the same PHY, and only one of the two can use it. */
static struct node *phy_rival(const struct node *lvds)
{
	struct node *phy = node_follow(lvds, "phys"), *root = lvds->tree->root;

	for_each_node(node, root)
		if (phy && node != lvds && node_follow(node, "phys") == phy && node_enabled(node))
			return node;

	return NULL;
}

void rockchip_take_phy(struct node *lvds)
{
	for (struct node *rival; (rival = phy_rival(lvds)); node_disable(rival))
		report_doubt(rival,
			     "make sure that you can do without it. It shares the transmitter's PHY, so this disables it");
}

void rockchip_check_phy(const struct node *lvds)
{
	if (phy_rival(lvds))
		report_error("host", phy_rival(lvds), "set status = \"disabled\"",
			     "it shares the PHY of %s, and only one can use it", node_path(lvds));
}

/* The rates of clk-rk3288.c up to 1.2 GHz. It rounds any other, and its other users may object. */
static bool rk3288_pll_makes(u32 hz)
{
	static const u32 khz[] = {
		1200000, 1188000, 1176000, 1128000, 1104000, 1008000, 912000, 891000, 888000,
		816000, 798000, 792000, 768000, 742500, 696000, 621000, 600000, 594000, 552000,
		504000, 500000, 456000, 428000, 408000, 400000, 394000, 384000, 360000, 356000,
		324000, 312000, 308000, 303000, 300000, 297750, 293250, 292500, 273600, 273000,
		270000, 266250, 256500, 252000, 250500, 243428, 238000, 219750, 216000, 213000,
		195428, 160000, 157500, 126000,
	};

	for (size_t i = 0; i < ARRAY_SIZE(khz); i++)
		if (hz == 1000 * khz[i])
			return true;

	return false;
}

/* The VOP takes whichever of CPLL, GPLL and NPLL comes nearest without going over. */
static bool rk3288_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct node *cru = tree_find(d->tree, RK3288_CLOCKS), *by, *rival;

	for (size_t i = 0; i < ARRAY_SIZE(clock->hz); i++) {
		clock->hz[i] = cru ? clock_assigned_rate(cru, RK3288_CPLL + i, &by, &rival) : 0;
		if (!clock->hz[i])
			return false;
		if (rk3288_pll_makes(clock->hz[i]))
			continue;

		*clock = (struct clock){
			by,
			tree_printf(d->tree, "a PLL is assigned %.9g MHz, which its driver lacks",
				    clock->hz[i] / 1e6),
			"assign the rates of the SoC's file",
			.unknown = true,
		};
		return true;
	}

	clock->max_divider = 256;
	clock->rounding = ROUNDS_DOWN;
	clock->why = tree_printf(d->tree, "the VOP divides %g, %g or %g MHz by a whole number",
				 clock->hz[0] / 1e6, clock->hz[1] / 1e6, clock->hz[2] / 1e6);
	clock->fix = FIT_A_TIMING;

	return true;
}

static const char *wanted_output(const struct display *d)
{
	return d->desc->links == 2 ? "duallvds" : "lvds";
}

static void rockchip_connect(struct display *d)
{
	set_string(d->output, OUTPUT, wanted_output(d));
	rockchip_take_phy(d->output);
}

static void rockchip_check(const struct display *d)
{
	const char *output = node_string(d->output, OUTPUT) ?: "rgb";

	if (strcmp(output, wanted_output(d)))
		report_error("links", d->output,
			     tree_printf(d->tree, "set %s = \"%s\"", OUTPUT, wanted_output(d)),
			     "its output is %.32s, and %s needs %s", output, d->desc->name,
			     wanted_output(d));

	rockchip_check_phy(d->output);
	report_warning("host-driver", d->output,
		       "on that kernel, apply the rockchip-lvds series of \"make patches\"",
		       "in Linux 7.3 its driver loses any panel and offers 1024x768; in 6.1 and 6.12 it does not");
}

DEFINE_HOST(rk3288_lvds) = {
	.name = "RK3288 LVDS",
	.compatible = "rockchip,rk3288-lvds",
	.has_binding = rockchip_is_mainlines,
	.ports.links = 2,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.all_joined = true,
	.ports.one_endpoint = true,
	.ports.any_endpoint = true,
	.clock.read = rk3288_read_clock,
	.properties.reads = OUTPUT "|avdd*-supply",
	.properties.requires = "reg|clocks|clock-names|rockchip,grf",
	.needs.option = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.mapping = "jeida-18",
	.needs.connect = rockchip_connect,
	.needs.check = rockchip_check,
};

DEFINE_HOST(px30_lvds) = {
	.name = "PX30 LVDS",
	.compatible = "rockchip,px30-lvds",
	.has_binding = rockchip_is_mainlines,
	.ports.links = 1,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.all_joined = true,
	.ports.any_endpoint = true,
	.properties.reads = OUTPUT,
	.properties.requires = "phys|phy-names|rockchip,grf",
	.needs.option = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.mapping = "jeida-18",
	.needs.connect = rockchip_connect,
	.needs.check = rockchip_check,
};
