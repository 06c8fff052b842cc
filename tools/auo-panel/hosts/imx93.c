// SPDX-License-Identifier: GPL-2.0-only
/* The LDB and the parallel output of the i.MX93, whose PLL generates only the rates in a table. */

#include "hosts/imx.h"

#define IMX93_CLOCKS		"fsl,imx93-ccm"
#define IMX93_PLL		10
#define IMX93_LDB		79
#define IMX93_PIXEL		80

/*
 * The rates that clk-fracn-gppll.c supports. If not all of Linux 6.1, 6.12 and 7.3 have a rate,
 * since names the first of them that does.
 */
static const struct {
	u32 hz;
	const char *since;
} imx93_rates[] = {
	{ 1039500000, "6.12" }, { 650000000 }, { 594000000 }, { 560000000 }, { 519750000, "6.12" },
	{ 498000000 }, { 484000000 }, { 477400000, "7.3" }, { 445333333 }, { 400000000 },
	{ 393216000 }, { 333333333, "7.3" }, { 332600000, "7.3" }, { 300000000, "6.12" },
	{ 241900000, "7.3" },
};

/* The PLL rate for a pixel clock near *@khz, or 0. Sets *@khz to the pixel clock at that rate. */
static u32 imx93_best_rate(const struct auo_lvds_desc *desc, u32 *khz)
{
	long long least = -1;
	u32 wanted = *khz, best = 0;

	for (size_t i = 0; i < ARRAY_SIZE(imx93_rates); i++) {
		if (imx93_rates[i].since)
			continue;

		for (u32 divider = 7000; divider <= 7000 * LDB_MAX_DIVIDER; divider += 7000) {
			long long cost = clock_cost(desc, imx93_rates[i].hz / divider, wanted);

			if (cost >= 0 && (least < 0 || cost <= least)) {
				least = cost;
				best = imx93_rates[i].hz;
				*khz = best / divider;
			}
		}
	}

	return best;
}

/* Returns the rate that VIDEO_PLL really generates, or 0, and describes it in @clock. */
static u32 imx93_read_pll(const struct display *d, struct node *ccm, bool nxp,
			  struct pixel_clock *clock)
{
	u32 khz = d->mode.clock, best = imx93_best_rate(d->desc, &khz), requested, hz;
	size_t i = 0;

	clock->fix = ldb_pll_fix(d, "VIDEO_PLL (10)", best, khz);
	requested = ldb_read_pll(ccm, IMX93_PLL, "VIDEO_PLL", clock);
	if (!requested)
		return 0;

	/* NXP's newest kernel is based on 6.12. */
	while (i + 1 < ARRAY_SIZE(imx93_rates) &&
	       (imx93_rates[i].hz > requested || (nxp && glob_match(imx93_rates[i].since, "7.*"))))
		i++;
	hz = imx93_rates[i].hz;
	if (nxp && hz < requested - requested / 100)
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "NXP's kernels do not support %.9g MHz for VIDEO_PLL, and round it down to %.6g MHz, so the pixel clock is %.4g MHz",
			     requested / 1e6, hz / 1e6, hz / 7e6);
	else if (imx93_rates[i].since)
		report_warning(CHECK_CLOCK, clock->node, clock->fix,
			       "VIDEO_PLL supports %.9g MHz in Linux %s, but older kernels round it down to another rate",
			       hz / 1e6, imx93_rates[i].since);

	return hz;
}

static bool imx93_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX93_CLOCKS);
	u32 hz = ccm ? imx93_read_pll(d, ccm, ldb_has_channels(host_device(self)), clock) : 0;
	u32 pixel_divider, ldb_divider;

	if (!hz)
		return ccm;

	ccm_check_parent(ccm, IMX93_LDB, "the LDB's clock", IMX93_PLL);
	ccm_check_parent(ccm, IMX93_PIXEL, "the pixel clock", IMX93_PLL);
	clock->hz[0] = hz / 7.0;

	/* The dividers round independently, so their ratio is 7 only near an exact rate. */
	pixel_divider = hz / (1000.0 * d->mode.clock) + 0.5;
	ldb_divider = MAX(hz / (7000.0 * d->mode.clock) + 0.5, 1);
	if (pixel_divider != 7 * ldb_divider)
		clock->rounding = MUST_BE_EXACT;

	return true;
}

static void imx93_set_clock(const struct display *d, struct node *self,
			    const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX93_CLOCKS);
	struct node *ldb = host_device(d->output);
	u32 hz = imx93_best_rate(desc, &khz);

	if (!ccm || !hz)
		return;

	ccm_reparent(ldb, ccm, IMX93_LDB, IMX93_PLL);
	ccm_reparent(ldb, ccm, IMX93_PIXEL, IMX93_PLL);
	clock_assign_rate(ldb, ccm, IMX93_PLL, hz);
}

/* VIDEO_PLL also clocks the parallel output, which a board may connect to an LVDS encoder. */
static bool parallel_read_clock(const struct display *d, struct node *self,
				struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX93_CLOCKS);

	if (!ccm || !node_is_compatible(d->output, "lvds-encoder"))
		return false;

	clock->hz[0] = imx93_read_pll(d, ccm, false, clock);
	if (!clock->hz[0])
		return true;

	ccm_check_parent(ccm, IMX93_PIXEL, "the pixel clock", IMX93_PLL);
	clock->max_divider = 256;
	clock->reason = arena_printf("the LCDIF divides VIDEO_PLL's %.9g MHz by an integer",
				     clock->hz[0] / 1e6);

	return true;
}

static void parallel_set_clock(const struct display *d, struct node *self,
			       const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX93_CLOCKS);
	u32 hz = imx93_best_rate(desc, &khz);

	if (!ccm || !hz || !node_is_compatible(d->output, "lvds-encoder"))
		return;

	ccm_reparent(self, ccm, IMX93_PIXEL, IMX93_PLL);
	clock_assign_rate(self, ccm, IMX93_PLL, hz);
}

DEFINE_HOST(imx93_ldb) = {
	.name = "i.MX93 LDB",
	.compatible = "fsl,imx93-ldb",
	FSL_LDB_FIELDS,
	.ports.links = 1,
	.ports.default_source = "fsl,imx93-lcdif",
	.clock.max_khz = { 80000 },
	.clock.read = imx93_read_clock,
	.clock.configure = imx93_set_clock,
};

/* From reading imx93-ldb.c and fsl-imx-ldb.c of NXP's kernels 6.1 to 6.12, which were not booted */
DEFINE_HOST(nxp_imx93_ldb) = {
	.name = "i.MX93 LDB of NXP's kernel",
	.compatible = "fsl,imx93-ldb|fsl,imx93-ldb-nxp",
	LDB_CHANNEL_FIELDS,
	.has_binding = ldb_has_channels,
	.ports.links = 1,
	.ports.output = 1,
	.clock.max_khz = { 80000 },
	.clock.read = imx93_read_clock,
	.clock.configure = imx93_set_clock,
	.properties.reads = LDB_CHANNEL_READS,
	.needs.kconfig = "DRM_IMX93_LDB",
	.needs.check = nxp_ldb_check,
};

DEFINE_HOST(imx93_lcdif) = {
	.name = "i.MX93 LCDIF",
	.compatible = "fsl,imx93-lcdif",
	.ports.is_source = true,
	.clock.read = parallel_read_clock,
	.clock.configure = parallel_set_clock,
};

static const struct known_clock imx93_clocks[] = {
	{ IMX93_PLL, "video_pll" },
	{ IMX93_LDB, "media_ldb_root", true },
	{ IMX93_PIXEL, "media_disp_pix_root", true },
	{ }
};

DEFINE_SOC_DRIVERS(imx93_drivers) = {
	{ "fsl,imx93-media-blk-ctrl", "reg|clocks|clock-names" },
	{ IMX93_CLOCKS, .clocks = imx93_clocks },
};
