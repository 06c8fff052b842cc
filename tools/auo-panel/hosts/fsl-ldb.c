// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LVDS display bridge (LDB) of the i.MX8MP, i.MX6SX and i.MX93: fsl-ldb.c. The LDB's clock must
 * be seven times the pixel clock, and both clocks are divided from one PLL.
 */

#include <math.h>

#include "hosts/host.h"
#include "log/log.h"

#define ASSIGNED_REASON \
	"%s is assigned %.9g MHz, and the LDB needs exactly 7 x the pixel clock from it"
#define IMX8MP_PLL_OUT		40
#define IMX8MP_LDB		174
#define IMX8MP_PIXEL		313
#define PLL14XX_REFERENCE	24000000ULL

#define IMX6SX_CLOCKS		"fsl,imx6sx-ccm"
#define IMX6SX_PLL5		34
#define IMX6SX_LDB_SEL		63
#define IMX6SX_LCDIF1_SEL	73
#define IMX6SX_LDB		176

static const u32 imx8mp_users[] = { IMX8MP_LDB, IMX8MP_PIXEL };

/* NXP's kernels have a different driver for the same compatibles, which uses lvds-channel nodes. */
bool ldb_has_channels(const struct node *ldb)
{
	for_each_child(child, ldb)
		if (node_name_eq(child, "lvds-channel"))
			return true;

	return false;
}

bool ldb_is_mainline(const struct node *ldb)
{
	return !ldb_has_channels(ldb);
}

/* Returns the rate that the device tree assigns to a PLL, or 0, and describes it in @clock. */
u32 ldb_read_pll(struct node *ccm, u32 id, const char *name, struct pixel_clock *clock)
{
	struct node *by, *conflict;
	u32 hz = clock_assigned_rate(ccm, id, &by, &conflict);

	clock->node = by ?: clock->node;
	clock->max_divider = LDB_MAX_DIVIDER;
	clock->unknown = !hz;
	clock->reason = arena_printf("no node assigns %s a rate", name);
	if (hz)
		clock->reason = arena_printf(ASSIGNED_REASON, name, hz / 1e6);

	/* A child probes after its parent, so the child's rate probably wins: only warn. */
	if (conflict)
		report(node_is_within(by, conflict) ? SEVERITY_WARNING : SEVERITY_ERROR,
		       CHECK_CLOCK, conflict, "assign the same rate in both nodes",
		       "this node assigns %s a different rate than %s does, and the probe order decides which rate applies",
		       name, node_path(by));

	return hz;
}

/* clk-pll14xx.c makes 24 MHz x (M + K / 65536) / (P << S), and rounds that down. */
static bool pll14xx_has_rate(u64 hz, bool exactly)
{
	for (u64 p = 1; p <= 63; p++) {
		for (u64 divider = p; divider <= p << 6; divider *= 2) {
			u64 scaled = hz * divider * 65536;
			u64 steps = (scaled + PLL14XX_REFERENCE / 2) / PLL14XX_REFERENCE;
			u64 m = (steps + 32768) / 65536, actual = steps * PLL14XX_REFERENCE;

			if (m >= 64 && m <= 1023 &&
			    (exactly ? actual == scaled : actual / (divider * 65536) == hz))
				return true;
		}
	}

	return false;
}

/* The pixel clock nearest @khz for which VIDEO_PLL1 can generate seven times the rate, or 0. */
static u32 imx8mp_pll_near(const struct auo_lvds_desc *desc, u32 khz)
{
	/* Search outwards from @khz. The PLL can generate every multiple of 125 kHz. */
	for (u32 step = 0; step <= 250; step++) {
		u32 near = step % 2 ? khz - (step + 1) / 2 : khz + step / 2;

		if (pll14xx_has_rate(7000ULL * near, true) && clock_cost(desc, near, khz) >= 0)
			return near;
	}

	return 0;
}

void ldb_check_parents(struct node *ccm, const u32 *users, u32 pll)
{
	clock_check_parent(ccm, users[0], "the LDB's clock", pll);
	clock_check_parent(ccm, users[1], "the pixel clock", pll);
}

void imx8mp_check_parents(const struct display *d)
{
	ldb_check_parents(tree_find_compatible(d->tree, IMX8MP_CLOCKS), imx8mp_users,
			  IMX8MP_PLL_OUT);
}

bool imx8mp_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX8MP_CLOCKS), *by, *conflict;
	u32 hz;

	if (!ccm)
		return false;

	clock->fix = "run \"auo-panel overlay\", which sets VIDEO_PLL1 to 7 x the pixel clock";
	clock->rounding = MUST_BE_EXACT;
	hz = ldb_read_pll(ccm,
			  clock_assigned_rate(ccm, IMX8MP_PLL, &by, &conflict) ? IMX8MP_PLL :
										 IMX8MP_PLL_OUT,
			  "VIDEO_PLL1", clock);
	clock->hz[0] = hz / 7.0;
	if (hz && !pll14xx_has_rate(hz, false))
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "VIDEO_PLL1 cannot generate exactly %u Hz, so the LCDIF changes the rate to one that does not suit the LDB",
			     hz);
	imx8mp_check_parents(d);

	return true;
}

void imx8mp_assign_pll(const struct display *d, u32 hz)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX8MP_CLOCKS),
		    *ldb = host_device(d->output);

	if (!ccm || !hz)
		return;

	clock_reparent(ldb, ccm, imx8mp_users, ARRAY_SIZE(imx8mp_users), IMX8MP_PLL_OUT);
	clock_assign_rate(ldb, ccm, IMX8MP_PLL, hz);
	clock_set_rates(ccm, IMX8MP_PLL_OUT, hz);
}

void imx8mp_set_clock(const struct display *d, struct node *self, const struct auo_lvds_desc *desc,
		      u32 khz)
{
	imx8mp_assign_pll(d, 7000 * imx8mp_pll_near(desc, khz));
	if (node_enabled(tree_find_compatible(d->tree, "fsl,imx8mp-mipi-dsim")))
		report_manual_check(self,
				    "make sure that no DSI display is in use at the same time, because DSI shares VIDEO_PLL1");
}

/*
 * No driver sets the rate of the LDB's PLL, and the LCDIF stays synchronous only if it runs from
 * the LDB's clock.
 */
static bool imx6sx_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX6SX_CLOCKS);

	if (!ccm)
		return false;

	clock->fix = "run \"auo-panel overlay\", which clocks the LDB and the LCDIF from PLL5";
	clock->rounding = MUST_BE_EXACT;
	clock->hz[0] = ldb_read_pll(ccm, IMX6SX_PLL5, "PLL5", clock) / 7.0;
	clock->max_divider = 1;
	if (clock_assigned_parent(NULL, ccm, IMX6SX_LDB_SEL).args[0] != IMX6SX_PLL5 ||
	    clock_assigned_parent(NULL, ccm, IMX6SX_LCDIF1_SEL).args[0] != IMX6SX_LDB) {
		clock->reason = "no node assigns one PLL to both the LDB and the LCDIF";
		clock->unknown = true;
		/* The LCDIF may then come near enough by itself. */
		if (clock_assigned_parent(NULL, ccm, IMX6SX_LDB_SEL).args[0] == IMX6SX_PLL5)
			clock->rounding = ROUNDS_TO_NEAREST;
	}

	return true;
}

static void imx6sx_set_clock(const struct display *d, struct node *self,
			     const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX6SX_CLOCKS);

	if (!ccm)
		return;

	clock_assign_parent(self, ccm, IMX6SX_LDB_SEL, IMX6SX_PLL5);
	clock_assign_parent(self, ccm, IMX6SX_LCDIF1_SEL, IMX6SX_LDB);
	clock_assign_rate(self, ccm, IMX6SX_PLL5, 7000 * khz);
}

DEFINE_HOST(imx8mp_ldb) = {
	.name = "i.MX8MP LDB",
	.compatible = "fsl,imx8mp-ldb",
	.has_binding = ldb_is_mainline,
	.ports.links = 2,
	.ports.output = 1,
	.ports.fixed_pixel_order = true,
	.ports.single_link_any_port = true,
	.ports.dual_if_connected = true,
	.clock.max_khz = { 80000, 160000 },
	.clock.read = imx8mp_read_clock,
	.clock.configure = imx8mp_set_clock,
	.properties.reads = "nxp,enable-termination-resistor",
	.properties.requires = "clocks|clock-names",
	.needs.kconfig = "DRM_FSL_LDB",
};

DEFINE_HOST(imx6sx_ldb) = {
	.name = "i.MX6SX LDB",
	.compatible = "fsl,imx6sx-ldb",
	.has_binding = ldb_is_mainline,
	.ports.links = 1,
	.ports.output = 1,
	.ports.default_source = "lcdif@2220000",
	.clock.max_khz = { 80000 },
	.clock.read = imx6sx_read_clock,
	.clock.configure = imx6sx_set_clock,
	.properties.reads = "nxp,enable-termination-resistor",
	.properties.requires = "clocks|clock-names",
	.needs.kconfig = "DRM_FSL_LDB",
};

static const struct known_clock imx6sx_clocks[] = {
	{ IMX6SX_PLL5, "pll5_video_div" },
	{ IMX6SX_LDB_SEL, "ldb_di0_sel" },
	{ IMX6SX_LCDIF1_SEL, "lcdif1_sel", true },
	{ IMX6SX_LDB, "ldb_di0", true },
	{ }
};

static const struct known_clock imx8mp_clocks[] = {
	{ IMX8MP_PLL, "video_pll1" },
	{ IMX8MP_PLL_OUT, "video_pll1_out" },
	{ IMX8MP_LDB, "media_ldb", true },
	{ IMX8MP_PIXEL, "media_disp2_pix", true },
	{ }
};

DEFINE_SOC_DRIVERS(fsl_ldb_drivers) = {
	{ "fsl,imx8m?-*-blk-ctrl", "reg|clocks|clock-names|power-domains|power-domain-names" },
	{ "fsl,imx6sx-iomuxc-gpr", "reg" },
	{ IMX6SX_CLOCKS, .clocks = imx6sx_clocks },
	{ IMX8MP_CLOCKS, .clocks = imx8mp_clocks },
	{ }
};

/*
 * The driver also reports the few kHz by which a PLL's rate differs from the mode's. On the
 * i.MX6SX it always reports a mismatch, because it reads its clock after the division by 7.
 */
static enum severity grade_mismatch(const struct log_line *line)
{
	const char *configured = strchr(line->message, '(');
	const char *requested = strstr(line->message, "clock: ");
	double ratio;

	if (!configured || !requested || atof(requested + strlen("clock:")) <= 0)
		return SEVERITY_ERROR;

	ratio = atof(configured + 1) / atof(requested + strlen("clock:"));
	if (fabs(ratio - 1) < 0.001 ||
	    (fabs(7 * ratio - 1) < 0.001 && ends_with_nocase(line->device, "bridge@18")))
		return SEVERITY_NOTE;

	/* If the pixel clock comes from the same PLL, it is off by as much and all is well. */
	return fabs(ratio - 1) < 0.05 ? SEVERITY_WARNING : SEVERITY_ERROR;
}

DEFINE_LOG_RULES(fsl_ldb_rules) = {
	{
		"fsl-ldb", "does not match requested LVDS clock", SEVERITY_ERROR, CHECK_CLOCK,
		"the LDB's clock differs from seven times the pixel clock of a link. That garbles the picture or leaves it blank, unless the pixel clock is off by as much, or this is the i.MX6SX's factor of 7",
		"run \"auo-panel overlay\", which sets the PLL to a rate that suits the mode",
		grade_mismatch,
	}, {
		"fsl-ldb", "pixel swap not supported", SEVERITY_ERROR, CHECK_SWAPPED,
		"the odd and even links are swapped in the device tree, and the LDB cannot swap them",
		"connect the LDB's port@1 to the panel's port for the odd pixels",
	}, {
		"fsl-ldb", "Error getting dual link configuration", SEVERITY_ERROR, CHECK_UNMARKED,
		"both links are connected, but the panel's ports are not marked as odd and even",
		"put dual-lvds-odd-pixels in the panel's port@0 and dual-lvds-even-pixels in its port@1",
	}, {
		"fsl-ldb", "No panel node found", SEVERITY_ERROR, CHECK_ENDPOINT,
		"the LDB is enabled, but no enabled panel is connected to it", REWRITE_OVERLAY_FIX,
	},
	{ }
};
