// SPDX-License-Identifier: GPL-2.0-only
/* The LDB and the parallel output of the i.MX93, whose PLL generates only the rates in a table. */

#include "hosts/host.h"

#define IMX93_CLOCKS		"fsl,imx93-ccm"
#define IMX93_PLL		10
#define IMX93_LDB		79
#define IMX93_PIXEL		80

static const u32 imx93_users[] = { IMX93_LDB, IMX93_PIXEL };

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

/* Returns the rate that VIDEO_PLL really generates, or 0, and describes it in @clock. */
static u32 imx93_read_pll(struct node *ccm, bool nxp, struct pixel_clock *clock)
{
	size_t i = 0;
	u32 requested, hz;

	clock->fix = "run \"auo-panel overlay\", which fits the timing to a rate of VIDEO_PLL";
	requested = ldb_read_pll(ccm, IMX93_PLL, "VIDEO_PLL", clock);
	if (!requested)
		return 0;

	/* NXP's newest kernel is based on 6.12. */
	while (i + 1 < ARRAY_SIZE(imx93_rates) &&
	       (imx93_rates[i].hz > requested ||
		(nxp && glob_match(imx93_rates[i].since ?: "", "7.*"))))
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

bool imx93_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX93_CLOCKS);
	u32 hz = ccm ? imx93_read_pll(ccm, ldb_has_channels(host_device(self)), clock) : 0;
	u32 pixel_divider, ldb_divider;

	if (!hz)
		return ccm;

	ldb_check_parents(ccm, imx93_users, IMX93_PLL);
	clock->hz[0] = hz / 7.0;

	/*
	 * The two dividers round independently, so they keep the ratio of 7 only near an exact
	 * rate.
	 */
	pixel_divider = hz / (1000.0 * d->mode.clock) + 0.5;
	ldb_divider = MAX(hz / (7000.0 * d->mode.clock) + 0.5, 1);
	if (pixel_divider != 7 * ldb_divider)
		clock->rounding = MUST_BE_EXACT;

	return true;
}

static u32 imx93_best_rate(const struct auo_lvds_desc *desc, u32 khz)
{
	long long least = -1;
	u32 best = 0;

	for (size_t i = 0; i < ARRAY_SIZE(imx93_rates); i++) {
		if (imx93_rates[i].since)
			continue;

		for (u32 divider = 7000; divider <= 7000 * LDB_MAX_DIVIDER; divider += 7000) {
			long long cost = clock_cost(desc, imx93_rates[i].hz / divider, khz);

			if (cost >= 0 && (least < 0 || cost <= least)) {
				least = cost;
				best = imx93_rates[i].hz;
			}
		}
	}

	return best;
}

static void imx93_assign_pll(struct node *device, struct node *ccm, const u32 *users, size_t count,
			     u32 hz)
{
	if (!ccm || !hz)
		return;

	clock_reparent(device, ccm, users, count, IMX93_PLL);
	clock_assign_rate(device, ccm, IMX93_PLL, hz);
}

void imx93_set_clock(const struct display *d, struct node *self, const struct auo_lvds_desc *desc,
		     u32 khz)
{
	imx93_assign_pll(host_device(d->output), tree_find_compatible(d->tree, IMX93_CLOCKS),
			 imx93_users, ARRAY_SIZE(imx93_users), imx93_best_rate(desc, khz));
}

/* VIDEO_PLL also clocks the parallel output, which a board may connect to an LVDS encoder. */
static struct node *parallel_clocks(const struct display *d)
{
	return node_is_compatible(d->output, "lvds-encoder") ?
		       tree_find_compatible(d->tree, IMX93_CLOCKS) :
		       NULL;
}

static bool parallel_read_clock(const struct display *d, struct node *self,
				struct pixel_clock *clock)
{
	struct node *ccm = parallel_clocks(d);

	clock->hz[0] = ccm ? imx93_read_pll(ccm, false, clock) : 0;
	if (!clock->hz[0])
		return ccm;

	clock_check_parent(ccm, IMX93_PIXEL, "the pixel clock", IMX93_PLL);
	clock->max_divider = 256;
	clock->reason = arena_printf("the LCDIF divides VIDEO_PLL's %.9g MHz by an integer",
				     clock->hz[0] / 1e6);

	return true;
}

static void parallel_set_clock(const struct display *d, struct node *self,
			       const struct auo_lvds_desc *desc, u32 khz)
{
	static const u32 user = IMX93_PIXEL;

	imx93_assign_pll(self, parallel_clocks(d), &user, 1, imx93_best_rate(desc, khz));
}

DEFINE_HOST(imx93_ldb) = {
	.name = "i.MX93 LDB",
	.compatible = "fsl,imx93-ldb",
	.has_binding = ldb_is_mainline,
	.ports.links = 1,
	.ports.output = 1,
	.ports.default_source = "fsl,imx93-lcdif",
	.clock.max_khz = { 80000 },
	.clock.read = imx93_read_clock,
	.clock.configure = imx93_set_clock,
	.properties.reads = "nxp,enable-termination-resistor",
	.properties.requires = "clocks|clock-names",
	.needs.kconfig = "DRM_FSL_LDB",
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
	{ }
};
