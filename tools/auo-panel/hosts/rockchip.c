// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS transmitters of the RK3288 and PX30: rockchip_lvds.c. */

#include "hosts/host.h"
#include "log/log.h"

#define UNSUPPORTED_REASON \
	"a PLL is assigned %.9g MHz, which the clock driver does not support"
#define OUTPUT "rockchip,output"

#define RK3288_CLOCKS	"rockchip,rk3288*-cru"
#define RK3288_CPLL	3

/* Rockchip's kernels have a different driver for the same compatibles. */
bool rockchip_is_vendor(const struct node *lvds)
{
	return node_is_compatible(lvds->parent, "rockchip,*-grf") &&
	       node_string_index(lvds, "phy-names", "phy") >= 0;
}

static bool rockchip_is_mainline(const struct node *lvds)
{
	return !rockchip_is_vendor(lvds);
}

/*
 * Another enabled device, such as a DSI host, that uses the transmitter's PHY. Returns NULL if
 * there is none.
 */
static struct node *other_phy_user(const struct node *lvds)
{
	struct node *phy = node_parse_phandle(lvds, "phys"), *root = lvds->tree->root;

	for_each_node(node, root)
		if (phy && node != lvds && node_parse_phandle(node, "phys") == phy &&
		    node_enabled(node))
			return node;

	return NULL;
}

void rockchip_take_phy(struct node *lvds)
{
	for (struct node *conflict; (conflict = other_phy_user(lvds)); node_disable(conflict))
		report_manual_check(conflict,
				    "make sure that you do not need this device. It shares the transmitter's PHY, so the overlay disables it");
}

void rockchip_check_phy(const struct node *lvds)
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
	struct node *cru = tree_find_compatible(d->tree, RK3288_CLOCKS), *by, *conflict;

	for (size_t i = 0; i < ARRAY_SIZE(clock->hz); i++) {
		clock->hz[i] = cru ? clock_assigned_rate(cru, RK3288_CPLL + i, &by, &conflict) : 0;
		if (!clock->hz[i])
			return false;
		if (rk3288_pll_has_rate(clock->hz[i]))
			continue;

		*clock = (struct pixel_clock){
			by,
			arena_printf(UNSUPPORTED_REASON, clock->hz[i] / 1e6),
			"assign the rates from the SoC's .dtsi file",
			.unknown = true,
		};
		return true;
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
	rockchip_take_phy(d->output);
}

static void rockchip_check(const struct display *d)
{
	const char *output = node_string(d->output, OUTPUT) ?: "rgb";

	if (strcmp(output, wanted_output(d)))
		report_error(CHECK_LINKS, d->output,
			     arena_printf("set %s = \"%s\"", OUTPUT, wanted_output(d)),
			     "rockchip,output is %.32s, and %s needs %s", output, d->desc->name,
			     wanted_output(d));

	rockchip_check_phy(d->output);
	report_warning(CHECK_HOST_DRIVER, d->output,
		       "on that kernel, apply the rockchip-lvds series of \"make patches\"",
		       "in Linux 7.3, the transmitter's driver ignores the panel and offers 1024x768; 6.1 and 6.12 are not affected");
}

DEFINE_HOST(rk3288_lvds) = {
	.name = "RK3288 LVDS",
	.compatible = "rockchip,rk3288-lvds",
	.has_binding = rockchip_is_mainline,
	.ports.links = 2,
	.ports.output = 1,
	.ports.follows_input = true,
	.ports.needs_all_endpoints = true,
	.ports.single_endpoint = true,
	.ports.any_endpoint = true,
	.ports.is_dual = rockchip_is_dual,
	.clock.read = rk3288_read_clock,
	.properties.reads = OUTPUT "|avdd*-supply",
	.properties.requires = "reg|clocks|clock-names|rockchip,grf",
	.needs.kconfig = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.mapping = "jeida-18",
	.needs.connect = rockchip_connect,
	.needs.check = rockchip_check,
};

DEFINE_HOST(px30_lvds) = {
	.name = "PX30 LVDS",
	.compatible = "rockchip,px30-lvds",
	.has_binding = rockchip_is_mainline,
	.ports.links = 1,
	.ports.output = 1,
	.ports.follows_input = true,
	.ports.needs_all_endpoints = true,
	.ports.any_endpoint = true,
	.properties.reads = OUTPUT,
	.properties.requires = "phys|phy-names|rockchip,grf",
	.needs.kconfig = "ROCKCHIP_LVDS",
	.needs.devices = { "rockchip,display-subsystem" },
	.needs.mapping = "jeida-18",
	.needs.connect = rockchip_connect,
	.needs.check = rockchip_check,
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
	{ }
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
