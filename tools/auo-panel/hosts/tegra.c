// SPDX-License-Identifier: GPL-2.0-only
/* The parallel output of Tegra 20 and 30: tegra/rgb.c. A chip on the board makes LVDS of it. */

#include "hosts/host.h"

#define PANEL "nvidia,panel"

#define TEGRA20_PLL_P		121
#define TEGRA30_PLL_P		179
#define TEGRA30_PLL_D_OUT0	187
#define TEGRA30_PLL_D2_OUT0	189

static struct node *rgb_panel(const struct node *rgb)
{
	return node_follow(rgb, PANEL);
}

/* With a graph, the transmitter is the device that it leads to. */
static bool rgb_is_usable(const struct node *rgb)
{
	return !graph_port(rgb, 0);
}

static void rgb_connect(struct display *d)
{
	set_target(d->output, PANEL, d->panel);
	report_doubt(d->output,
		     "make sure that the board has an LVDS transmitter on this parallel output, wired for 18 bits");
}

static void rgb_check(const struct display *d)
{
	struct node *rgb = d->chain[d->chain_len - 1];

	if (graph_port(rgb, 0) && node_has(rgb, PANEL))
		report_error("endpoint", rgb, "remove " PANEL,
			     "it has both a port and " PANEL ", and its driver takes one");
}

/* Only Tegra 30 lets the driver retune a PLL, and the dividers go in halves. */
static bool rgb_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct spec parent = clock_named(self->parent, "parent");
	bool tegra20 = node_is(self->parent, "nvidia,tegra20-dc") &&
		       !node_is(self->parent, "nvidia,tegra30-dc");
	u32 id = parent.args[0], mhz = tegra20 ? 432 : 816;

	if (!parent.node)
		return false;

	clock->node = self->parent;
	if (id == (tegra20 ? TEGRA20_PLL_P : TEGRA30_PLL_P)) {
		clock->why = tree_printf(d->tree,
					 "the controller runs from PLL_P, which gives %u MHz / N, rounded up",
					 mhz);
		clock->fix = FIT_A_TIMING;
		clock->hz[0] = 1e6 * mhz;
		clock->min_divider = 2;
		clock->max_divider = 257;
		clock->rounding = ROUNDS_UP;
	} else if (!tegra20 && (id == TEGRA30_PLL_D_OUT0 || id == TEGRA30_PLL_D2_OUT0)) {
		clock->why = "the controller runs from PLL_D, which follows the mode";
	} else {
		clock->why =
			"the controller divides a parent whose rate the driver leaves as it is";
		clock->fix = "make PLL_P its parent clock";
		clock->unknown = true;
	}

	return true;
}

DEFINE_HOST(tegra_rgb) = {
	.name = "Tegra RGB output",
	.compatible = "nvidia,tegra[23]0-dc",
	.ports.child = "rgb",
	.ports.links = 1,
	.ports.is_source = true,
	.ports.is_usable = rgb_is_usable,
	.ports.panel_of = rgb_panel,
	.clock.read = rgb_read_clock,
	.properties.reads = PANEL "|nvidia,head|nvidia,edid|nvidia,ddc-i2c-bus|nvidia,hpd-gpio",
	.properties.requires = "reg|interrupts|clocks|clock-names|resets|reset-names",
	.needs.option = "DRM_TEGRA",
	.needs.connect = rgb_connect,
	.needs.check = rgb_check,
};
