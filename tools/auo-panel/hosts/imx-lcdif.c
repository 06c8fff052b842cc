// SPDX-License-Identifier: GPL-2.0-only
/* The i.MX LCDIF display controllers, and the PWM and GPIO controllers of all i.MX SoCs. */

#include "hosts/host.h"
#include "log/log.h"

#define IMX6UL_CLOCKS	"fsl,imx6ul-ccm"
#define IMX6UL_PLL5	52
#define IMX6UL_PRE_SEL	73

static bool imx6ul_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX6UL_CLOCKS);

	if (!ccm)
		return false;

	clock->fix = "assign PLL5 (52) as the parent of LCDIF_PRE_SEL (73)";
	clock->unknown = clock_assigned_parent(NULL, ccm, IMX6UL_PRE_SEL).args[0] != IMX6UL_PLL5;
	clock->reason = clock->unknown ? "the LCDIF divides a PLL that does not follow the mode" :
				      "the LCDIF runs from PLL5, which follows the mode";

	return true;
}

static void imx6ul_set_clock(const struct display *d, struct node *self,
			     const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find_compatible(d->tree, IMX6UL_CLOCKS);

	if (ccm)
		clock_assign_parent(self, ccm, IMX6UL_PRE_SEL, IMX6UL_PLL5);
}

/* mxsfb_drv.c and clk-imx6ul.c */
DEFINE_HOST(imx6ul_lcdif) = {
	.name = "i.MX6UL LCDIF",
	.compatible = "fsl,imx6ul-lcdif",
	.ports.is_source = true,
	.clock.read = imx6ul_read_clock,
	.clock.configure = imx6ul_set_clock,
	.needs.kconfig = "DRM_MXSFB",
};

static const struct known_clock imx6ul_clocks[] = {
	{ IMX6UL_PLL5, "pll5_video_div", true },
	{ IMX6UL_PRE_SEL, "lcdif_pre_sel", true },
	{ }
};

DEFINE_SOC_DRIVERS(imx_drivers) = {
	{ "fsl,imx8mp-lcdif|fsl,imx93-lcdif", MMIO_DEVICE "|clock-names", "DRM_IMX_LCDIF" },
	{ "fsl,imx28-lcdif|fsl,imx6sx-lcdif", MMIO_DEVICE, "DRM_MXSFB" },
	{ "fsl,imx*-lcdif", MMIO_DEVICE },
	{ "fsl,imx27-pwm", "reg|clocks|clock-names", .pwm_channels = 1 },
	{ "fsl,imx7ulp-pwm", "reg|clocks", .pwm_channels = 6 },
	{ "fsl,imx*-gpio|fsl,vf610-gpio", .gpio_needs_pinmux = true },
	{ IMX6UL_CLOCKS, .clocks = imx6ul_clocks },
};

DEFINE_LOG_RULES(imx_lcdif_rules) = {
	{ "mxsfb|mxsfb-drm|imx-lcdifv3" },
	{ "imx-lcdif", "Timed out waiting for final vblank", NO_FRAMES_RULE },
	{ }
};
