// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LDBs of the i.MX8MP and i.MX93 in NXP's own kernels, 6.1 to 6.12: imx8mp-ldb.c,
 * imx93-ldb.c and fsl-imx-ldb.c. These were read, and not booted.
 */

#include "hosts/host.h"

#define IMX8MP_PLL_HZ	1039500000
#define UNFORCED_CLOCK	"unforced-clock"
#define MASTER		"fsl,imx-display-subsystem"

/* Nothing else in a tree shows it, and check must know it too. */
void note_unforced_clock(struct tree *t)
{
	set_flag(node_child(t->root, NUMBERS_NODE) ?: node_add(t->root, NUMBERS_NODE),
		 UNFORCED_CLOCK);
}

static bool is_unforced(const struct tree *t)
{
	return node_has(node_child(t->root, NUMBERS_NODE), UNFORCED_CLOCK);
}

/* The pixel clock and the LDB's are divided from VIDEO_PLL1, and neither retunes it. */
static void check_pll(const struct display *d, const struct clock *clock)
{
	struct node *ccm = tree_find(d->tree, IMX8MP_CLOCKS), *by, *rival;
	u32 hz = ccm ? clock_assigned_rate(ccm, IMX8MP_PLL, &by, &rival) : 0;
	u32 pixel = clock_made(clock, d->mode.clock), serial = 7 * (pixel / d->desc->links);

	if (ccm && !hz)
		report_unchecked("clock", ccm, "the rate of VIDEO_PLL1, which no node assigns");
	else if (hz % pixel || hz % serial)
		report_error("clock", by,
			     "assign it 1039500000; for a kernel that does not force the clock, give --unforced-clock",
			     "VIDEO_PLL1 is assigned %.9g MHz, which does not divide into the %g and %g MHz that NXP's driver asks for",
			     hz / 1e6, pixel / 1e6, serial / 1e6);
}

static bool nxp_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	if (is_unforced(d->tree))
		return imx8mp_read_clock(d, self, clock);

	clock->why = "NXP's driver replaces any mode's clock with 74.25 MHz";
	clock->fix = FIT_A_TIMING;
	clock->hz[0] = 74.25e6;
	clock->max_divider = 1;
	if (d->desc->links == 2) {
		clock->why = "NXP's driver makes 148.5 MHz of a clock over 100, and else 74.25";
		clock->hz[1] = 148.5e6;
		clock->split_hz = 100e6;
	}
	clock->why = tree_printf(d->tree, "%s (if yours does not, give --unforced-clock)",
				 clock->why);
	check_pll(d, clock);
	imx8mp_check_parents(d);

	return true;
}

/* A board may have changed the rate for its old panel. */
static void nxp_tune_clock(const struct display *d, struct node *self,
			   const struct auo_lvds_desc *desc, u32 khz)
{
	if (is_unforced(d->tree))
		imx8mp_tune_clock(d, self, desc, khz);
	else
		imx8mp_assign_pll(d, IMX8MP_PLL_HZ);
}

static void nxp_check(const struct display *d)
{
	ldb_channel_check(d);
	if (!node_has(d->output, "phys") ||
	    node_string_index(d->output, "phy-names", "ldb_phy") < 0)
		report_error("property", d->output,
			     "restore phys and phy-names from the SoC's file",
			     "it has no PHY called ldb_phy, which its driver requires");
}

DEFINE_HOST(nxp_imx8mp_ldb) = {
	.name = "i.MX8MP LDB of NXP's kernel",
	.compatible = "fsl,imx8mp-ldb",
	.has_binding = ldb_has_channels,
	.ports.child = "lvds-channel",
	.ports.links = 2,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.all_joined = true,
	.ports.one_endpoint = true,
	.ports.outlets = ldb_channel_outlets,
	.clock.max_khz = { 80000, 160000 },
	.clock.read = nxp_read_clock,
	.clock.tune = nxp_tune_clock,
	.clock.is_forced = true,
	.properties.reads = LDB_CHANNEL_READS,
	.properties.requires = "gpr|clocks|clock-names",
	.needs.option = "DRM_IMX8MP_LDB",
	.needs.devices = { MASTER },
	.needs.connect = ldb_channel_connect,
	.needs.check = nxp_check,
};

DEFINE_HOST(nxp_imx93_ldb) = {
	.name = "i.MX93 LDB of NXP's kernel",
	.compatible = "fsl,imx93-ldb|fsl,imx93-ldb-nxp",
	.has_binding = ldb_has_channels,
	.ports.child = "lvds-channel",
	.ports.links = 1,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.all_joined = true,
	.ports.one_endpoint = true,
	.clock.max_khz = { 80000 },
	.clock.read = imx93_read_clock,
	.clock.tune = imx93_tune_clock,
	.properties.reads = LDB_CHANNEL_READS,
	.properties.requires = "gpr|clocks|clock-names",
	.needs.option = "DRM_IMX93_LDB",
	.needs.devices = { MASTER },
	.needs.connect = ldb_channel_connect,
	.needs.check = nxp_check,
};
