// SPDX-License-Identifier: GPL-2.0-only
/* The DSI and DPI outputs of the Raspberry Pi: vc4 up to the Pi 4, and RP1 on the Pi 5. */

#include "hosts/host.h"

#define VC4		"brcm,bcm2835-vc4|brcm,bcm2711-vc5"
#define HVS		"brcm,bcm2835-hvs|brcm,bcm2711-hvs"
#define NO_KMS		"add dtoverlay=vc4-kms-v3d to config.txt, or set status = \"okay\""

/*
 * The lanes that a board brings out. Before the Pi 5, only a Compute Module has DSI0, which has
 * two, and all four of DSI1. The keyboards have no connector.
 */
unsigned int pi_dsi_lanes(const struct node *root, bool dsi0)
{
	if (node_is(root, "raspberrypi,[45]00"))
		return 0;
	if (node_is(root, "brcm,bcm2712"))
		return 4;
	if (node_is(root, "raspberrypi,*model-*"))
		return dsi0 ? 0 : 2;

	return dsi0 ? 2 : 4;
}

/* The pixel clocks that @lanes of vc4's DSI give an SN65DSI8x */
void pi_dsi_clock(const struct node *root, unsigned int lanes, struct clock *clock)
{
	u32 mhz = node_is(root, "brcm,bcm283[567]") ? 2000 : 3000;

	clock->why = tree_printf(root->tree, "vc4 runs each DSI lane at %u MHz / N, and rounds up",
				 mhz);
	clock->fix = FIT_A_TIMING;
	clock->hz[0] = 1e6 * mhz * lanes / DSI_BITS_PER_PIXEL;
	clock->max_divider = 255;
	clock->rounding = ROUNDS_UP;
	clock->stretches = true;
}

static void vc4_check(const struct display *d)
{
	struct node *self = d->chain[d->chain_len - 1];
	unsigned int wired = pi_dsi_lanes(d->tree->root, node_is(self, "brcm,bcm2835-dsi0"));

	if (node_is(d->tree->root, "brcm,bcm2712"))
		report_error("host", self, "use dtoverlay=auo-lvds, or \"auo-panel overlay\"",
			     "this is an output of the Pi 4 and older, and the board is a Pi 5, whose outputs are on RP1");

	if (sn65dsi8x_lanes(d) > wired)
		report_error("lanes", self,
			     "use two lanes, which cannot carry B154SW01, or DSI1 of a Compute Module",
			     "the bridge is given %u DSI lanes, and this output has %u",
			     sn65dsi8x_lanes(d), wired);

	/* Whether it does depends on the kernel, which a tree does not name. */
	if (node_is(self, "brcm,bcm2835-dpi"))
		report_warning("host-format", self,
			       "have vc4_dpi.c treat MEDIA_BUS_FMT_RGB666_1X7X3_SPWG as RGB666_1X18",
			       "mainline's vc4 logs \"Unknown media bus format\" and sends black; Raspberry Pi's kernel sends 18 bits");
}

static bool vc4_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	pi_dsi_clock(d->tree->root, sn65dsi8x_lanes(d), clock);

	return sn65dsi8x_lanes(d);
}

DEFINE_HOST(vc4_dsi0) = {
	.name = "vc4 DSI0",
	.compatible = "brcm,bcm2835-dsi0",
	.ports.is_source = true,
	.clock.read = vc4_read_clock,
	.needs.option = "DRM_VC4",
	.needs.devices = { VC4, HVS, "brcm,bcm2835-pixelvalve0|brcm,bcm2711-pixelvalve0" },
	.needs.fix = NO_KMS,
	.needs.check = vc4_check,
};

DEFINE_HOST(vc4_dsi1) = {
	.name = "vc4 DSI1",
	.compatible = "brcm,bcm2835-dsi1|brcm,bcm2711-dsi1",
	.ports.is_source = true,
	.clock.read = vc4_read_clock,
	.needs.option = "DRM_VC4",
	.needs.devices = { VC4, HVS, "brcm,bcm2835-pixelvalve1|brcm,bcm2711-pixelvalve1" },
	.needs.fix = NO_KMS,
	.needs.check = vc4_check,
};

DEFINE_HOST(vc4_dpi) = {
	.name = "vc4 DPI",
	.compatible = "brcm,bcm2835-dpi",
	.ports.is_source = true,
	.needs.option = "DRM_VC4",
	.needs.devices = { VC4, HVS, "brcm,bcm2835-pixelvalve0|brcm,bcm2711-pixelvalve0" },
	.needs.fix = NO_KMS,
	.needs.check = vc4_check,
};

/* From rp1_dsi_dsi.c of Raspberry Pi's kernel. Mainline has no driver for it. */
static bool rp1_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	clock->why = "RP1's PLL follows the mode to within 1 %";

	return sn65dsi8x_lanes(d);
}

DEFINE_HOST(rp1_dsi) = {
	.name = "RP1 DSI",
	.compatible = "raspberrypi,rp1dsi",
	.ports.is_source = true,
	.clock.read = rp1_read_clock,
	.needs.option = "DRM_RP1_DSI",
};
