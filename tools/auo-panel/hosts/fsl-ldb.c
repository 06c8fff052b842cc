// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LVDS display bridge (LDB) of the i.MX8MP, i.MX6SX and i.MX93: fsl-ldb.c. The LDB's clock must
 * be seven times the pixel clock, and both clocks are divided from one PLL.
 */

#include <math.h>

#include "hosts/imx.h"
#include "log/log.h"

#define ASSIGNED_REASON \
	"%s is assigned %.9g MHz, and the LDB needs exactly 7 x the pixel clock from it"
#define FORCED_DUAL_CLOCK \
	"NXP's LDB driver forces the pixel clock to 148.5 MHz for modes above 100 MHz, and to 74.25 MHz for all others"
#define PLL_RATE_FIX "give %s %llu Hz in assigned-clock-rates%s, or run \"auo-panel overlay\""
#define IMX6SX_PLL_FIX \
	"in assigned-clock-parents, make PLL5 (34) the parent of LDB_DI0_SEL (63), and LDB_DI0 (176) that of LCDIF1_SEL (73), and %s"
#define UNFORCED_CLOCK		"unforced-clock"

/* The id of the 24 MHz crystal in an i.MX8M's clock controller */
#define IMX8M_24M		2
#define IMX8MP_PLL		20
#define IMX8MP_PLL_OUT		40
#define IMX8MP_LDB		174
#define IMX8MP_PIXEL		313
#define NXP_PLL_HZ		1039500000
#define PLL14XX_REFERENCE	24000000ULL

#define IMX6SX_CLOCKS		"fsl,imx6sx-ccm"
#define IMX6SX_PLL5		34
#define IMX6SX_LDB_SEL		63
#define IMX6SX_LCDIF1_SEL	73
#define IMX6SX_LDB		176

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
	struct assigned_rate pll = clock_assigned_rate(ccm, id);

	clock->max_divider = LDB_MAX_DIVIDER;
	clock->unknown = !pll.hz;
	clock->reason = arena_printf("no node assigns %s a rate", name);
	if (pll.hz) {
		clock->node = pll.by;
		clock->reason = arena_printf(ASSIGNED_REASON, name, pll.hz / 1e6);
	}

	/* A child probes after its parent, so the child's rate probably wins: only warn. */
	if (pll.conflict)
		report(node_is_within(pll.by, pll.conflict) ? SEVERITY_WARNING : SEVERITY_ERROR,
		       CHECK_CLOCK, pll.conflict, "assign the same rate in both nodes",
		       "this node assigns %s a different rate than %s does, and the probe order decides which rate applies",
		       name, node_path(pll.by));

	return pll.hz;
}

/* The fix that gives the PLL @name a rate of @hz, for a pixel clock of @khz. @hz may be 0. */
const char *ldb_pll_fix(const struct display *d, const char *name, u64 hz, u32 khz)
{
	const char *timing = "";

	if (!hz)
		return FIT_TIMING_FIX;
	if (khz != (u32)d->mode.clock)
		timing = arena_printf(" and use a panel-timing with a clock-frequency of %u000",
				      khz);

	return arena_printf(PLL_RATE_FIX, name, hz, timing);
}

/*
 * After reset, a clock of an i.MX8M or i.MX9 runs from the crystal, and no driver reparents it.
 * Checks that the device tree assigns the parent @pll. On an i.MX8M, a @pll of 0 accepts any parent
 * except the crystal.
 */
void ccm_check_parent(struct node *ccm, u32 id, const char *name, u32 pll)
{
	struct phandle_args parent;
	bool crystal;

	if (!ccm || !tree_is_complete(ccm->tree))
		return;

	parent = clock_assigned_parent(NULL, ccm, id);
	crystal = !parent.node || node_cell(parent.node, "clock-frequency", 0, 0) == CRYSTAL_HZ ||
		  (!pll && parent.node == ccm && parent.args[0] == IMX8M_24M);
	if (crystal || (pll && parent.args[0] != pll))
		report_error(CHECK_CLOCK, ccm,
			     "restore assigned-clocks and assigned-clock-parents from the SoC's .dtsi file",
			     "no node assigns the video PLL as the parent of %s (%u), so that clock runs from %s",
			     name, id, crystal ? "the 24 MHz crystal" : "another clock");
}

/* Makes @device assign @parent to the clock @id, and leaves the clock's rate to its driver. */
void ccm_reparent(struct node *device, struct node *ccm, u32 id, u32 parent)
{
	clock_assign_parent(device, ccm, id, parent);
	clock_set_rates(ccm, id, 0);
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

static void imx8mp_check_parents(struct node *ccm)
{
	ccm_check_parent(ccm, IMX8MP_LDB, "the LDB's clock", IMX8MP_PLL_OUT);
	ccm_check_parent(ccm, IMX8MP_PIXEL, "the pixel clock", IMX8MP_PLL_OUT);
}

static bool imx8mp_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX8MP_CLOCKS);
	u32 khz = d->mode.clock, id, hz;

	if (!ccm)
		return false;

	if (!pll14xx_has_rate(7000ULL * khz, false))
		khz = imx8mp_pll_near(d->desc, khz);
	clock->fix = ldb_pll_fix(d, "VIDEO_PLL1 (20)", 7000ULL * khz, khz);
	clock->rounding = MUST_BE_EXACT;
	id = clock_assigned_rate(ccm, IMX8MP_PLL).hz ? IMX8MP_PLL : IMX8MP_PLL_OUT;
	hz = ldb_read_pll(ccm, id, "VIDEO_PLL1", clock);
	clock->hz[0] = hz / 7.0;
	if (hz && !pll14xx_has_rate(hz, false))
		report_error(CHECK_CLOCK, clock->node, clock->fix,
			     "VIDEO_PLL1 cannot generate exactly %u Hz, so the LCDIF changes the rate to one that does not suit the LDB",
			     hz);
	imx8mp_check_parents(ccm);

	return true;
}

static void imx8mp_assign_pll(const struct display *d, u32 hz)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX8MP_CLOCKS);
	struct node *ldb = host_device(d->output);

	if (!ccm || !hz)
		return;

	ccm_reparent(ldb, ccm, IMX8MP_LDB, IMX8MP_PLL_OUT);
	ccm_reparent(ldb, ccm, IMX8MP_PIXEL, IMX8MP_PLL_OUT);
	clock_assign_rate(ldb, ccm, IMX8MP_PLL, hz);
	clock_set_rates(ccm, IMX8MP_PLL_OUT, hz);
}

static void imx8mp_set_clock(const struct display *d, struct node *self,
			     const struct auo_lvds_desc *desc, u32 khz)
{
	imx8mp_assign_pll(d, 7000 * imx8mp_pll_near(desc, khz));
	if (node_enabled(tree_find_compatible(d->tree, "fsl,imx8mp-mipi-dsim")))
		report_manual_check(self,
				    "make sure that no DSI display is in use at the same time, because DSI shares VIDEO_PLL1");
}

/* Records --unforced-clock in the device tree, so that check knows about it later. */
void set_unforced_clock(struct tree *t)
{
	set_flag(node_find_or_add(t->root, METADATA_NODE), UNFORCED_CLOCK);
}

static bool is_unforced(const struct tree *t)
{
	return node_has(node_child(t->root, METADATA_NODE), UNFORCED_CLOCK);
}

/* The pixel clock and the LDB's clock are divided from VIDEO_PLL1, whose rate no driver changes. */
static void nxp_check_pll(const struct display *d, const struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX8MP_CLOCKS);
	u32 hz = ccm ? clock_assigned_rate(ccm, IMX8MP_PLL).hz : 0;
	u32 pixel = pixel_clock_predict(clock, d->mode.clock);
	u32 serial = 7 * (pixel / d->desc->links);

	if (ccm && !hz)
		report_unchecked(CHECK_CLOCK, ccm, "the rate of VIDEO_PLL1, which no node assigns");
	else if (hz % pixel || hz % serial)
		report_error(CHECK_CLOCK, clock_assigned_rate(ccm, IMX8MP_PLL).by,
			     "assign VIDEO_PLL1 1039500000 Hz; if the kernel does not force the pixel clock, use --unforced-clock",
			     "VIDEO_PLL1 is assigned %.9g MHz, which is not a multiple of the %g and %g MHz that NXP's driver requests",
			     hz / 1e6, pixel / 1e6, serial / 1e6);
	imx8mp_check_parents(ccm);
}

static bool nxp_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	if (is_unforced(d->tree))
		return imx8mp_read_clock(d, self, clock);

	clock->reason = "NXP's LDB driver forces the pixel clock to 74.25 MHz";
	clock->fix = FIT_TIMING_FIX;
	clock->hz[0] = 74.25e6;
	clock->max_divider = 1;
	if (d->desc->links == 2) {
		clock->reason = FORCED_DUAL_CLOCK;
		clock->hz[1] = 148.5e6;
		clock->split_hz = 100e6;
	}
	clock->reason =
		arena_printf("%s (if your kernel does not, use --unforced-clock)", clock->reason);
	nxp_check_pll(d, clock);

	return true;
}

/* Restores NXP's default rate, which a board may have changed for its old panel. */
static void nxp_set_clock(const struct display *d, struct node *self,
			  const struct auo_lvds_desc *desc, u32 khz)
{
	if (is_unforced(d->tree))
		imx8mp_set_clock(d, self, desc, khz);
	else
		imx8mp_assign_pll(d, NXP_PLL_HZ);
}

void nxp_ldb_check(const struct display *d)
{
	ldb_channel_check(d);
	if (!node_has(d->output, "phys") ||
	    node_string_index(d->output, "phy-names", "ldb_phy") < 0)
		report_error(CHECK_PROPERTY, d->output,
			     "restore phys and phy-names from the SoC's .dtsi file",
			     "the channel has no PHY named ldb_phy, which the driver requires");
}

/*
 * No driver sets the rate of the LDB's PLL, and the LCDIF stays synchronous only if it runs from
 * the LDB's clock.
 */
static bool imx6sx_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX6SX_CLOCKS);
	u32 khz = d->mode.clock;

	if (!ccm)
		return false;

	clock->fix = arena_printf(IMX6SX_PLL_FIX, ldb_pll_fix(d, "PLL5", 7000ULL * khz, khz));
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
	FSL_LDB_FIELDS,
	.ports.links = 2,
	.ports.fixed_pixel_order = true,
	.ports.single_link_any_port = true,
	.ports.dual_if_connected = true,
	.clock.max_khz = { 80000, 160000 },
	.clock.read = imx8mp_read_clock,
	.clock.configure = imx8mp_set_clock,
};

/* From reading imx8mp-ldb.c and fsl-imx-ldb.c of NXP's 6.1 to 6.12, which were not booted */
DEFINE_HOST(nxp_imx8mp_ldb) = {
	.name = "i.MX8MP LDB of NXP's kernel",
	.compatible = "fsl,imx8mp-ldb",
	LDB_CHANNEL_FIELDS,
	.has_binding = ldb_has_channels,
	.ports.links = 2,
	.ports.output = 1,
	.ports.lvds_ports = ldb_channel_lvds_ports,
	.ports.is_dual = ldb_channel_is_dual,
	.clock.max_khz = { 80000, 160000 },
	.clock.read = nxp_read_clock,
	.clock.configure = nxp_set_clock,
	.clock.is_forced = true,
	.properties.reads = LDB_CHANNEL_READS,
	.needs.kconfig = "DRM_IMX8MP_LDB",
	.needs.check = nxp_ldb_check,
};

DEFINE_HOST(imx6sx_ldb) = {
	.name = "i.MX6SX LDB",
	.compatible = "fsl,imx6sx-ldb",
	FSL_LDB_FIELDS,
	.ports.links = 1,
	.ports.default_source = "lcdif@2220000",
	.clock.max_khz = { 80000 },
	.clock.read = imx6sx_read_clock,
	.clock.configure = imx6sx_set_clock,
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
	{ "imx8mp-ldb|imx93-ldb" },
	{
		"fsl-ldb", "does not match requested LVDS clock", SEVERITY_ERROR, CHECK_CLOCK,
		"the LDB's clock differs from seven times the pixel clock of a link. That garbles the picture or leaves it blank, unless the pixel clock is off by as much, or this is the i.MX6SX's factor of 7",
		"run \"auo-panel check\" on the device tree, which names the PLL's rate for assigned-clock-rates, or write the overlay again with \"auo-panel overlay\"",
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
