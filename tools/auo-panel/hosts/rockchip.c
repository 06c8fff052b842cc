// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rockchip's LVDS transmitters: rockchip_lvds.c. Rockchip's kernels 5.10 and 6.1 have a different
 * driver for the same compatibles. Its rules come from reading that driver, which was not booted.
 * How the VOP drivers of those kernels round the pixel clock is unknown.
 */

#include "hosts/host.h"
#include "log/log.h"

#define OUTPUT		"rockchip,output"
/* Rockchip's 5.10 kernel reads only DUAL. */
#define DUAL		"dual-channel"
#define DUAL_SINCE_6_1	"rockchip,dual-channel"

#define UNSUPPORTED_REASON "a PLL is assigned %.9g MHz, which the clock driver does not support"
#define RK3288_CLOCKS	"rockchip,rk3288*-cru"
#define RK3288_CPLL	3

static bool rockchip_is_vendor(const struct node *lvds)
{
	return node_is_compatible(lvds->parent, "rockchip,*-grf") &&
	       node_string_index(lvds, "phy-names", "phy") >= 0;
}

static bool rockchip_is_mainline(const struct node *lvds)
{
	return !rockchip_is_vendor(lvds);
}

/* Another enabled device, such as a DSI host, that uses the transmitter's PHY, or NULL. */
static struct node *other_phy_user(const struct node *lvds)
{
	struct node *phy = node_parse_phandle(lvds, "phys");

	for_each_node(node, lvds->tree->root)
		if (phy && node != lvds && node_parse_phandle(node, "phys") == phy &&
		    node_enabled(node))
			return node;

	return NULL;
}

static void take_phy(struct node *lvds)
{
	for (struct node *conflict; (conflict = other_phy_user(lvds)); node_disable(conflict))
		report_manual_check(conflict,
				    "make sure that you do not need this device. It shares the transmitter's PHY, so the overlay disables it");
}

static void check_phy(const struct node *lvds)
{
	if (other_phy_user(lvds))
		report_error(CHECK_HOST, other_phy_user(lvds), "set status = \"disabled\"",
			     "this device shares the PHY of %s, and only one of the two can use it",
			     node_path(lvds));
}

/* The PLL rates in clk-rk3288.c up to 1.2 GHz. The driver rounds any other rate. */
static bool rk3288_pll_has_rate(u32 hz)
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

/* The VOP divides CPLL, GPLL or NPLL, whichever comes nearest the mode's clock from below. */
static bool rk3288_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *cru = tree_find_compatible(d->tree, RK3288_CLOCKS);

	for (size_t i = 0; i < ARRAY_SIZE(clock->hz); i++) {
		clock->hz[i] = cru ? clock_assigned_rate(cru, RK3288_CPLL + i).hz : 0;
		if (!clock->hz[i])
			return false;
		if (!rk3288_pll_has_rate(clock->hz[i])) {
			*clock = (struct pixel_clock){
				.node = clock_assigned_rate(cru, RK3288_CPLL + i).by,
				.reason = arena_printf(UNSUPPORTED_REASON, clock->hz[i] / 1e6),
				.fix = "assign the rates from the SoC's .dtsi file",
				.unknown = true,
			};
			return true;
		}
	}

	clock->max_divider = 256;
	clock->rounding = ROUNDS_DOWN;
	clock->reason = arena_printf("the VOP divides %g, %g or %g MHz by an integer",
				     clock->hz[0] / 1e6, clock->hz[1] / 1e6, clock->hz[2] / 1e6);
	clock->fix = FIT_TIMING_FIX;

	return true;
}

static bool rockchip_is_dual(const struct node *lvds)
{
	return node_string_index(lvds, OUTPUT, "duallvds") == 0;
}

static const char *wanted_output(const struct display *d)
{
	return d->desc->links == 2 ? "duallvds" : "lvds";
}

static void rockchip_connect(struct display *d)
{
	set_string(d->output, OUTPUT, wanted_output(d));
	take_phy(d->output);
}

static void rockchip_check(const struct display *d)
{
	const char *output = text_or(node_string(d->output, OUTPUT), "rgb");

	if (strcmp(output, wanted_output(d)))
		report_error(CHECK_LINKS, d->output,
			     arena_printf("set %s = \"%s\"", OUTPUT, wanted_output(d)),
			     "rockchip,output is %.32s, and %s needs %s", output, d->desc->name,
			     wanted_output(d));

	check_phy(d->output);
	if (!glob_match(d->tree->kernel, "6.1.*|6.12.*"))
		report_warning(CHECK_HOST_DRIVER, d->output,
			       "on that kernel, apply the rockchip-lvds series of \"make patches\"",
			       "in Linux 7.3, the transmitter's driver ignores the panel and offers 1024x768; 6.1 and 6.12 are not affected");
}

#define ROCKCHIP_FIELDS \
	.ports.output = 1, \
	.ports.follows_input = true, \
	.ports.any_endpoint = true, \
	.needs.kconfig = "ROCKCHIP_LVDS", \
	.needs.devices = { "rockchip,display-subsystem" }

#define MAINLINE_FIELDS \
	ROCKCHIP_FIELDS, \
	.has_binding = rockchip_is_mainline, \
	.ports.needs_all_endpoints = true, \
	.needs.mapping = "jeida-18", \
	.needs.connect = rockchip_connect, \
	.needs.check = rockchip_check

DEFINE_HOST(rk3288_lvds) = {
	.name = "RK3288 LVDS",
	.compatible = "rockchip,rk3288-lvds",
	MAINLINE_FIELDS,
	.ports.links = 2,
	.ports.single_endpoint = true,
	.ports.is_dual = rockchip_is_dual,
	.clock.read = rk3288_read_clock,
	.properties.reads = OUTPUT "|avdd*-supply",
	.properties.requires = "reg|clocks|clock-names|rockchip,grf",
};

DEFINE_HOST(px30_lvds) = {
	.name = "PX30 LVDS",
	.compatible = "rockchip,px30-lvds",
	MAINLINE_FIELDS,
	.ports.links = 1,
	.properties.reads = OUTPUT,
	.properties.requires = "phys|phy-names|rockchip,grf",
};

/* The RK3566 has the RK3568's compatible, and no second transmitter. */
static unsigned int pair_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	struct tree *t = output->tree;
	struct node *second = tree_by_alias(t, "lvds1");
	struct node *first = second == output ? tree_by_alias(t, "lvds0") : output;

	if (!first || !second || first == second || node_is_compatible(t->root, "rockchip,rk3566"))
		return 1;

	lvds_ports[0].output = first;
	lvds_ports[1].output = second;

	return 2;
}

static bool vendor_is_dual(const struct node *lvds)
{
	return node_has(lvds, DUAL) || node_has(lvds, DUAL_SINCE_6_1);
}

static void make_single(struct node *lvds)
{
	remove_property(lvds, DUAL);
	remove_property(lvds, DUAL_SINCE_6_1);
}

/* The SoC's other transmitter, if a single-link panel leaves it unconnected, so its bind fails. */
static struct node *unused_transmitter(const struct display *d)
{
	for_each_child(node, d->output->parent)
		if (d->desc->links == 1 && node != d->output && host_of(node) == d->host &&
		    !node_enabled(lvds_port_remote(d->host, (struct lvds_port){ node, 1 })))
			return node;

	return NULL;
}

/* The video port that feeds @lvds. This driver ignores disabled endpoints. */
static struct node *video_port(const struct node *lvds)
{
	for_each_child(end, graph_port(lvds, 0))
		if (node_enabled(end) && graph_remote(end))
			return graph_remote(end)->parent;

	return NULL;
}

/* Selects the input by its video port, because each transmitter numbers its inputs differently. */
static void select_input(struct node *lvds, const struct node *port)
{
	for_each_child(end, graph_port(lvds, 0)) {
		if (graph_remote(end) && graph_remote(end)->parent == port)
			node_enable(end);
		else
			node_disable(end);
	}
}

bool rockchip_shows_boot_logo(const struct node *node)
{
	return node_has(node, "logo,uboot") && glob_match(node->name, "*lvds*");
}

static struct node *logo_route(const struct tree *t)
{
	for_each_node(node, t->root)
		if (glob_match(node->name, "route-lvds*") && node_enabled(node))
			return node;

	return NULL;
}

static void vendor_connect(struct display *d)
{
	if (d->desc->links == 2)
		set_flag(d->output, DUAL);
	else
		make_single(d->output);

	node_disable(unused_transmitter(d));
	make_single(unused_transmitter(d));

	take_phy(d->output);
	if (d->second) {
		select_input(d->second, video_port(d->output));
		take_phy(d->second);
	}

	for (struct node *route; (route = logo_route(d->tree)); node_disable(route))
		report_manual_check(route,
				    "make sure that you do not need the boot logo. Its code works only with Rockchip's own panel driver, so the overlay disables this node");
}

static void vendor_check(const struct display *d)
{
	bool dual = vendor_is_dual(d->output);

	if (1U + dual != d->desc->links)
		report_error(CHECK_LINKS, d->output,
			     dual ? "remove " DUAL " and " DUAL_SINCE_6_1 :
			     "set " DUAL "; this driver does not read rockchip,output",
			     "the transmitter drives %s, and %s has %u",
			     dual ? "2 links" : "1 link", d->desc->name, d->desc->links);

	check_phy(d->output);
	if (d->second)
		check_phy(d->second);

	if (node_enabled(d->output) && graph_port(d->output, 0) && !video_port(d->output))
		report_error(CHECK_DISABLED, graph_port(d->output, 0),
			     "set status = \"okay\" in the endpoint of one video port",
			     "every input is disabled, so the transmitter has no display controller");

	if (node_enabled(unused_transmitter(d)))
		report_error(CHECK_HOST, unused_transmitter(d), "set status = \"disabled\"",
			     "the transmitter is enabled but has no panel, so the whole display subsystem fails to bind");

	if (logo_route(d->tree))
		report_warning(CHECK_HOST_DRIVER, logo_route(d->tree), "set status = \"disabled\"",
			       "with a boot logo, Rockchip's 5.10 and some 6.1 kernels treat any panel as their own driver's structure, and may crash");
}

#define VENDOR_FIELDS \
	ROCKCHIP_FIELDS, \
	.has_binding = rockchip_is_vendor, \
	.properties.reads = DUAL "|" DUAL_SINCE_6_1 "|rockchip,data-swap", \
	.properties.requires = "phys", \
	.needs.connect = vendor_connect, \
	.needs.check = vendor_check

DEFINE_HOST(rk3288_vendor_lvds) = {
	.name = "RK3288 LVDS of Rockchip's kernel",
	.compatible = "rockchip,rk3288-lvds",
	VENDOR_FIELDS,
	.ports.links = 2,
	.ports.single_endpoint = true,
	.ports.is_dual = vendor_is_dual,
};

DEFINE_HOST(px30_vendor_lvds) = {
	.name = "PX30 or RK3562 LVDS of Rockchip's kernel",
	.compatible = "rockchip,px30-lvds|rockchip,rk3562-lvds",
	VENDOR_FIELDS,
	.ports.links = 1,
};

DEFINE_HOST(rk3568_vendor_lvds) = {
	.name = "RK356x LVDS of Rockchip's kernel",
	.compatible = "rockchip,rk3568-lvds",
	VENDOR_FIELDS,
	.ports.links = 2,
	.ports.lvds_ports = pair_lvds_ports,
};

static const struct known_clock rk3288_clocks[] = {
	{ RK3288_CPLL, "cpll" },
	{ RK3288_CPLL + 1, "gpll" },
	{ RK3288_CPLL + 2, "npll" },
	{ }
};

DEFINE_SOC_DRIVERS(rockchip_drivers) = {
	{ "rockchip,display-subsystem", "ports" },
	{
		"rockchip,rk3288-vop|rockchip,px30-vop-*",
		.requires = MMIO_DEVICE "|clock-names|resets|reset-names",
		.kconfig = "DRM_ROCKCHIP",
	},
	{ "rockchip,*-vop*", .kconfig = "DRM_ROCKCHIP" },
	{ "rockchip,*-pwm", "reg|clocks", .pwm_channels = 1 },
	{ RK3288_CLOCKS, .clocks = rk3288_clocks },
};

DEFINE_LOG_RULES(rockchip_rules) = {
	{ "rockchip|rockchip-drm|rockchip-vop*" },
	{
		"rockchip-lvds", "invalid output type", SEVERITY_ERROR, CHECK_LINKS,
		"the transmitter does not know the value of " OUTPUT,
		"set " OUTPUT " to \"lvds\" for one link, or to \"duallvds\" for two",
	}, {
		"rockchip-lvds", "invalid data-mapping", SEVERITY_ERROR, CHECK_MAPPING,
		"the transmitter does not know the panel's data-mapping",
		"set data-mapping to jeida-18, jeida-24 or vesa-24",
	}, {
		"rockchip-lvds", "lvds port does not have any children", SEVERITY_ERROR,
		CHECK_ENDPOINT, "the transmitter is enabled, but no panel is connected to it",
		REWRITE_OVERLAY_FIX,
	}, {
		"rockchip-lvds", "can't found port point", SEVERITY_ERROR, CHECK_ENDPOINT,
		"the transmitter has no port@1 inside its ports node", REWRITE_OVERLAY_FIX,
	}, {
		"rockchip-drm", "POST_BUF_EMPTY", SEVERITY_WARNING, CHECK_TIMING,
		"the VOP ran out of pixels, which also happens at a healthy mode set",
		"make the mode's width a multiple of 4, or lower the load on the memory",
		.needs_repeats = true,
	}, {
		"rockchip-drm", "No available vop", SEVERITY_ERROR, CHECK_DISABLED,
		"every display controller is disabled",
		"set status = \"okay\" in a VOP and its IOMMU",
	},
	{ }
};
