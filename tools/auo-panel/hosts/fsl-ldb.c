// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LVDS display bridge of the i.MX8MP and i.MX6SX, and of the i.MX93: fsl-ldb.c. Its clock
 * must be seven times the pixel clock, and both are divided from one PLL.
 */

#include "hosts/host.h"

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

/* NXP's own kernels have another driver, with the same compatibles. */
bool ldb_has_channels(const struct node *ldb)
{
	for_each_child(child, ldb)
		if (node_named(child, "lvds-channel"))
			return true;

	return false;
}

bool ldb_is_mainlines(const struct node *ldb)
{
	return !ldb_has_channels(ldb);
}

/* The rate of a PLL, for @clock. Without one that all agree on, it is 0. */
u32 ldb_read_pll(struct node *ccm, u32 id, const char *name, struct clock *clock)
{
	struct node *by, *rival;
	u32 hz = clock_assigned_rate(ccm, id, &by, &rival);

	clock->node = by ?: clock->node;
	clock->max_divider = LDB_MAX_DIVIDER;
	clock->unknown = !hz;
	clock->why = tree_printf(ccm->tree, "no node assigns %s a rate", name);
	if (hz)
		clock->why = tree_printf(ccm->tree,
					 "%s is assigned %.9g MHz, and the LDB needs exactly 7 x the pixel clock from it",
					 name, hz / 1e6);

	/* A child probes after its parent, so there the outcome is likely, though not promised. */
	if (rival)
		report(node_within(by, rival) ? SEVERITY_WARNING : SEVERITY_ERROR, "clock", rival,
		       "assign the same rate in both",
		       "it assigns %s another rate than %s does, and the two race", name,
		       node_path(by));

	return hz;
}

/* clk-pll14xx.c makes 24 MHz x (M + K / 65536) / (P << S), and rounds that down. */
static bool pll14xx_makes(u64 hz, bool exactly)
{
	for (u64 p = 1; p <= 63; p++) {
		for (u64 divider = p; divider <= p << 6; divider *= 2) {
			u64 scaled = hz * divider * 65536;
			u64 steps = (scaled + PLL14XX_REFERENCE / 2) / PLL14XX_REFERENCE;
			u64 m = (steps + 32768) / 65536, made = steps * PLL14XX_REFERENCE;

			if (m >= 64 && m <= 1023 &&
			    (exactly ? made == scaled : made / (divider * 65536) == hz))
				return true;
		}
	}

	return false;
}

/* The clock nearest @khz that VIDEO_PLL1 makes seven times of, or 0. */
static u32 imx8mp_pll_near(const struct auo_lvds_desc *desc, u32 khz)
{
	/* Outwards from @khz. Every multiple of 125 kHz can be made. */
	for (u32 step = 0; step <= 250; step++) {
		u32 near = step % 2 ? khz - (step + 1) / 2 : khz + step / 2;

		if (pll14xx_makes(7000ULL * near, true) && clock_cost(desc, near, khz) >= 0)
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
	ldb_check_parents(tree_find(d->tree, IMX8MP_CLOCKS), imx8mp_users, IMX8MP_PLL_OUT);
}

bool imx8mp_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct node *ccm = tree_find(d->tree, IMX8MP_CLOCKS), *by, *rival;
	u32 hz;

	if (!ccm)
		return false;

	clock->fix = "run \"auo-panel overlay\", which assigns VIDEO_PLL1 7 x the panel's clock";
	clock->rounding = MUST_BE_EXACT;
	hz = ldb_read_pll(ccm, clock_assigned_rate(ccm, IMX8MP_PLL, &by, &rival) ? IMX8MP_PLL :
			   IMX8MP_PLL_OUT, "VIDEO_PLL1", clock);
	clock->hz[0] = hz / 7.0;
	if (hz && !pll14xx_makes(hz, false))
		report_error("clock", clock->node, clock->fix,
			     "VIDEO_PLL1 cannot make %u Hz exactly, so the LCDIF retunes it for itself and not for the LDB",
			     hz);
	imx8mp_check_parents(d);

	return true;
}

void imx8mp_assign_pll(const struct display *d, u32 hz)
{
	struct node *ccm = tree_find(d->tree, IMX8MP_CLOCKS), *ldb = host_device(d->output);

	if (!ccm || !hz)
		return;

	clock_feed(ldb, ccm, imx8mp_users, ARRAY_SIZE(imx8mp_users), IMX8MP_PLL_OUT);
	clock_assign_rate(ldb, ccm, IMX8MP_PLL, hz);
	clock_set_rates(ccm, IMX8MP_PLL_OUT, hz);
}

void imx8mp_tune_clock(const struct display *d, struct node *self, const struct auo_lvds_desc *desc,
		       u32 khz)
{
	imx8mp_assign_pll(d, 7000 * imx8mp_pll_near(desc, khz));
	if (node_enabled(tree_find(d->tree, "fsl,imx8mp-mipi-dsim")))
		report_doubt(self,
			     "make sure that no DSI display is in use at the same time. It shares VIDEO_PLL1");
}

/* Neither driver retunes the LDB's PLL, and the LCDIF keeps step only if the LDB clocks it. */
static bool imx6sx_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct node *ccm = tree_find(d->tree, IMX6SX_CLOCKS);

	if (!ccm)
		return false;

	clock->fix = "run \"auo-panel overlay\", which clocks the LDB and the LCDIF from PLL5";
	clock->rounding = MUST_BE_EXACT;
	clock->hz[0] = ldb_read_pll(ccm, IMX6SX_PLL5, "PLL5", clock) / 7.0;
	clock->max_divider = 1;
	if (clock_assigned_parent(NULL, ccm, IMX6SX_LDB_SEL).args[0] != IMX6SX_PLL5 ||
	    clock_assigned_parent(NULL, ccm, IMX6SX_LCDIF1_SEL).args[0] != IMX6SX_LDB) {
		clock->why = "nothing gives the LDB and the LCDIF one PLL";
		clock->unknown = true;
		/* The LCDIF may then come near enough by itself. */
		if (clock_assigned_parent(NULL, ccm, IMX6SX_LDB_SEL).args[0] == IMX6SX_PLL5)
			clock->rounding = ROUNDS_TO_NEAREST;
	}

	return true;
}

static void imx6sx_tune_clock(const struct display *d, struct node *self,
			      const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find(d->tree, IMX6SX_CLOCKS);

	if (!ccm)
		return;

	clock_assign_parent(self, ccm, IMX6SX_LDB_SEL, IMX6SX_PLL5);
	clock_assign_parent(self, ccm, IMX6SX_LCDIF1_SEL, IMX6SX_LDB);
	clock_assign_rate(self, ccm, IMX6SX_PLL5, 7000 * khz);
}

DEFINE_HOST(imx8mp_ldb) = {
	.name = "i.MX8MP LDB",
	.compatible = "fsl,imx8mp-ldb",
	.has_binding = ldb_is_mainlines,
	.ports.links = 2,
	.ports.output = 1,
	.ports.odd_first = true,
	.ports.either = true,
	.ports.dual_by_peers = true,
	.clock.max_khz = { 80000, 160000 },
	.clock.read = imx8mp_read_clock,
	.clock.tune = imx8mp_tune_clock,
	.properties.reads = "nxp,enable-termination-resistor",
	.properties.requires = "clocks|clock-names",
	.needs.option = "DRM_FSL_LDB",
};

DEFINE_HOST(imx6sx_ldb) = {
	.name = "i.MX6SX LDB",
	.compatible = "fsl,imx6sx-ldb",
	.has_binding = ldb_is_mainlines,
	.ports.links = 1,
	.ports.output = 1,
	.ports.fed_by = "lcdif@2220000",
	.clock.max_khz = { 80000 },
	.clock.read = imx6sx_read_clock,
	.clock.tune = imx6sx_tune_clock,
	.properties.reads = "nxp,enable-termination-resistor",
	.properties.requires = "clocks|clock-names",
	.needs.option = "DRM_FSL_LDB",
};
