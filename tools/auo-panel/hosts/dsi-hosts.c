// SPDX-License-Identifier: GPL-2.0-only
/* The DSI hosts whose lane rate or port numbers differ from the default. */

#include "hosts/imx.h"
#include "log/log.h"

#define BURST_CLOCK	"samsung,burst-clock-frequency"
#define PLL_CLOCK	"samsung,pll-clock-frequency"

/* The pixel clock of the LCDIF that feeds each SoC's DSIM */
static const struct {
	const char *provider;
	u32 id;
} lcdif_clocks[] = {
	{ "fsl,imx8mm-ccm", 107 }, { "fsl,imx8mn-ccm", 92 }, { IMX8MP_CLOCKS, 172 },
};

/* The driver assumes that its PLL's reference clock runs at the rate in PLL_CLOCK. */
static bool dsim_knows_reference(struct node *dsim)
{
	struct phandle_args reference = clock_by_name(dsim, "sclk_mipi");
	u32 declared = node_cell(dsim, PLL_CLOCK, 0, 0);
	struct assigned_rate rate;

	if (!node_has(dsim, PLL_CLOCK) || !reference.count)
		return true;

	rate = clock_assigned_rate(reference.node, reference.args[0]);
	if (rate.hz && rate.hz != declared)
		report_error(CHECK_CLOCK, dsim, "remove " PLL_CLOCK ", or make the two rates equal",
			     PLL_CLOCK " is %u, but %s assigns that clock %u Hz", declared,
			     node_path(rate.by), rate.hz);

	return rate.hz || (declared == CRYSTAL_HZ &&
			   !clock_assigned_parent(NULL, reference.node, reference.args[0]).node);
}

static bool dsim_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	u32 burst = node_cell(self, BURST_CLOCK, 0, 0), lanes = sn65dsi8x_lanes(d);

	for (size_t i = 0; i < ARRAY_SIZE(lcdif_clocks); i++)
		ccm_check_parent(tree_find_compatible(d->tree, lcdif_clocks[i].provider),
				 lcdif_clocks[i].id, "the LCDIF's pixel clock", 0);

	clock->from_dsi_lanes = true;
	if (!dsim_knows_reference(self)) {
		clock->reason = "no node assigns the DSI PLL's reference the rate in " PLL_CLOCK;
		clock->fix =
			"remove that property, so that the driver reads the rate from the clock";
		clock->unknown = true;
		return true;
	}

	clock->reason = "the DSI lane rate follows the mode";
	if (!burst)
		return true;

	clock->reason = arena_printf("%s fixes each of %u DSI lanes at %g Mbit/s", BURST_CLOCK,
				     lanes, burst / 1e6);
	clock->fix = arena_printf("remove %s, or set it to %llu", BURST_CLOCK,
				  1000ULL * d->mode.clock * DSI_BITS_PER_PIXEL / lanes);
	clock->hz[0] = (double)burst * lanes / DSI_BITS_PER_PIXEL;
	clock->max_divider = 1;
	clock->keeps_line_time = true;
	clock->must_match = true;

	return true;
}

static void dsim_set_clock(const struct display *d, struct node *self,
			   const struct auo_lvds_desc *desc, u32 khz)
{
	u32 lanes = sn65dsi8x_lanes(d);

	if (lanes && node_has(self, BURST_CLOCK))
		set_cell(self, BURST_CLOCK, 1000ULL * khz * DSI_BITS_PER_PIXEL / lanes);
}

/* samsung-dsim.c */
DEFINE_HOST(samsung_dsim) = {
	.name = "Samsung DSIM",
	.compatible = "fsl,imx8m[mnp]-mipi-dsim|samsung,exynos*-mipi-dsi",
	.ports.output = 1,
	.clock.needs_sn65dsi8x = true,
	.clock.read = dsim_read_clock,
	.clock.configure = dsim_set_clock,
	.sequence.delay_us = 22000,
	.properties.requires = "reg|interrupts|clocks|clock-names|samsung,esc-clock-frequency",
	.needs.kconfig = "DRM_SAMSUNG_DSIM",
};

/* dw_mipi_dsi-stm.c */
DEFINE_HOST(stm32_dsi) = {
	.name = "STM32 DSI",
	.compatible = "st,stm32-dsi",
	.ports.output = 1,
	.ports.default_source = "st,stm32-ltdc",
	.clock.needs_sn65dsi8x = true,
	.clock.known.reason = "this DSI host multiplies the mode's clock and line length by 1.2",
	.clock.known.fix = "use the panel-timing that \"auo-panel overlay\" writes for this host",
	.clock.known.percent = 120,
	.clock.known.from_dsi_lanes = true,
	.clock.known.keeps_line_time = true,
	.needs.kconfig = "DRM_STM_DSI",
};

/* cdns-dsi-core.c */
DEFINE_HOST(cadence_dsi) = {
	.name = "Cadence DSI",
	.compatible = "cdns,dsi|ti,j721e-dsi",
	.ports.input = 1,
	.needs.kconfig = "DRM_CDNS_DSI",
};

DEFINE_SOC_DRIVERS(dsi_drivers) = {
	{ "fsl,imx8mq-nwl-dsi", .kconfig = "DRM_NWL_MIPI_DSI" },
	{ "st,stm32*-ltdc", .kconfig = "DRM_STM" },
	{ "toshiba,tc3587[67]8", .kconfig = "DRM_TOSHIBA_TC358768" },
};

DEFINE_LOG_RULES(dsi_rules) = {
	{ "stm32-display*|stm|cdns-dsi|nwl-dsi" },
	{
		"samsung-dsim", "failed to find PLL PMS", SEVERITY_ERROR, CHECK_CLOCK,
		"the DSI PLL cannot generate the lane rate",
		"remove " BURST_CLOCK " and " PLL_CLOCK ", so that the driver chooses the rates",
	}, {
		"samsung-dsim", "PLL failed to stabilize", SEVERITY_ERROR, CHECK_CLOCK,
		"the DSI PLL does not lock, so the bridge gets no clock",
		"remove " PLL_CLOCK ", or make it equal to the rate of the PLL's reference clock",
	}, {
		"samsung-dsim", "waiting for bus lanes timed out", SEVERITY_ERROR, CHECK_BRIDGE,
		"the DSI lanes did not become idle",
		"check the DSI cable for a short circuit, and that data-lanes lists the lanes that are wired",
	},
	{ }
};
