// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LDBs of the i.MX8MP and i.MX93 in NXP's kernels 6.1 to 6.12: imx8mp-ldb.c, imx93-ldb.c and
 * fsl-imx-ldb.c. These rules come from reading those drivers, which were not booted.
 */

#include "hosts/host.h"
#include "log/log.h"

#define FORCED_DUAL_CLOCK \
	"NXP's LDB driver forces the pixel clock to 148.5 MHz for modes above 100 MHz, and to 74.25 MHz for all others"

#define IMX8MP_PLL_HZ	1039500000
#define UNFORCED_CLOCK	"unforced-clock"
#define MASTER		"fsl,imx-display-subsystem"

/* Records --unforced-clock in the device tree, so that check knows about it later. */
void set_unforced_clock(struct tree *t)
{
	set_flag(node_child(t->root, METADATA_NODE) ?: node_add(t->root, METADATA_NODE),
		 UNFORCED_CLOCK);
}

static bool is_unforced(const struct tree *t)
{
	return node_has(node_child(t->root, METADATA_NODE), UNFORCED_CLOCK);
}

/* The pixel clock and the LDB's clock are divided from VIDEO_PLL1, whose rate no driver changes. */
static void check_pll(const struct display *d, const struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX8MP_CLOCKS), *by, *conflict;
	u32 hz = ccm ? clock_assigned_rate(ccm, IMX8MP_PLL, &by, &conflict) : 0;
	u32 pixel = pixel_clock_predict(clock, d->mode.clock),
	    serial = 7 * (pixel / d->desc->links);

	if (ccm && !hz)
		report_unchecked(CHECK_CLOCK, ccm, "the rate of VIDEO_PLL1, which no node assigns");
	else if (hz % pixel || hz % serial)
		report_error(CHECK_CLOCK, by,
			     "assign VIDEO_PLL1 1039500000 Hz; if the kernel does not force the pixel clock, use --unforced-clock",
			     "VIDEO_PLL1 is assigned %.9g MHz, which is not a multiple of the %g and %g MHz that NXP's driver requests",
			     hz / 1e6, pixel / 1e6, serial / 1e6);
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
	check_pll(d, clock);
	imx8mp_check_parents(d);

	return true;
}

/* Restores NXP's default rate, which a board may have changed for its old panel. */
static void nxp_set_clock(const struct display *d, struct node *self,
			  const struct auo_lvds_desc *desc, u32 khz)
{
	if (is_unforced(d->tree))
		imx8mp_set_clock(d, self, desc, khz);
	else
		imx8mp_assign_pll(d, IMX8MP_PLL_HZ);
}

static void nxp_check(const struct display *d)
{
	ldb_channel_check(d);
	if (!node_has(d->output, "phys") ||
	    node_string_index(d->output, "phy-names", "ldb_phy") < 0)
		report_error(CHECK_PROPERTY, d->output,
			     "restore phys and phy-names from the SoC's .dtsi file",
			     "the channel has no PHY named ldb_phy, which the driver requires");
}

DEFINE_HOST(nxp_imx8mp_ldb) = {
	.name = "i.MX8MP LDB of NXP's kernel",
	.compatible = "fsl,imx8mp-ldb",
	.has_binding = ldb_has_channels,
	.ports.child = "lvds-channel",
	.ports.links = 2,
	.ports.output = 1,
	.ports.follows_input = true,
	.ports.needs_all_endpoints = true,
	.ports.single_endpoint = true,
	.ports.lvds_ports = ldb_channel_lvds_ports,
	.ports.is_dual = ldb_channel_is_dual,
	.ports.mapping = ldb_channel_mapping,
	.clock.max_khz = { 80000, 160000 },
	.clock.read = nxp_read_clock,
	.clock.configure = nxp_set_clock,
	.clock.is_forced = true,
	.properties.reads = LDB_CHANNEL_READS,
	.properties.requires = "gpr|clocks|clock-names",
	.needs.kconfig = "DRM_IMX8MP_LDB",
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
	.ports.follows_input = true,
	.ports.needs_all_endpoints = true,
	.ports.single_endpoint = true,
	.ports.mapping = ldb_channel_mapping,
	.clock.max_khz = { 80000 },
	.clock.read = imx93_read_clock,
	.clock.configure = imx93_set_clock,
	.properties.reads = LDB_CHANNEL_READS,
	.properties.requires = "gpr|clocks|clock-names",
	.needs.kconfig = "DRM_IMX93_LDB",
	.needs.devices = { MASTER },
	.needs.connect = ldb_channel_connect,
	.needs.check = nxp_check,
};

DEFINE_LOG_RULES(nxp_rules) = {
	{ "imx8mp-ldb|imx93-ldb" },
	{ }
};
