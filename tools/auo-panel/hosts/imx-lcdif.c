// SPDX-License-Identifier: GPL-2.0-only
/* The i.MX display controllers whose parallel output a board may give to an LVDS encoder. */

#include "hosts/host.h"

#define IMX6UL_CLOCKS	"fsl,imx6ul-ccm"
#define IMX6UL_PLL5	52
#define IMX6UL_PRE_SEL	73

static bool imx6ul_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct node *ccm = tree_find(d->tree, IMX6UL_CLOCKS);

	if (!ccm)
		return false;

	clock->fix = "assign PLL5 (52) as the parent of LCDIF_PRE_SEL (73)";
	clock->unknown = clock_assigned_parent(NULL, ccm, IMX6UL_PRE_SEL).args[0] != IMX6UL_PLL5;
	clock->why = clock->unknown ? "the LCDIF divides a PLL that does not follow the mode" :
				      "the LCDIF runs from PLL5, which follows the mode";

	return true;
}

static void imx6ul_tune_clock(const struct display *d, struct node *self,
			      const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find(d->tree, IMX6UL_CLOCKS);

	if (ccm)
		clock_assign_parent(self, ccm, IMX6UL_PRE_SEL, IMX6UL_PLL5);
}

/* mxsfb_drv.c and clk-imx6ul.c */
DEFINE_HOST(imx6ul_lcdif) = {
	.name = "i.MX6UL LCDIF",
	.compatible = "fsl,imx6ul-lcdif",
	.ports.is_source = true,
	.clock.read = imx6ul_read_clock,
	.clock.tune = imx6ul_tune_clock,
	.needs.option = "DRM_MXSFB",
};
