// SPDX-License-Identifier: GPL-2.0-only
/* The parallel output of Tegra 20 and 30: tegra/rgb.c. A chip on the board converts it to LVDS. */

#include "hosts/host.h"
#include "log/log.h"

#define PLL_P_REASON "the controller runs from PLL_P, which gives %u MHz / N, rounded up"
#define PANEL "nvidia,panel"

#define TEGRA20_PLL_P		121
#define TEGRA30_PLL_P		179
#define TEGRA30_PLL_D_OUT0	187
#define TEGRA30_PLL_D2_OUT0	189

static struct node *rgb_panel(const struct node *rgb)
{
	return node_parse_phandle(rgb, PANEL);
}

/* If the output has a port, the transmitter is the device that the port leads to. */
static bool rgb_is_usable(const struct node *rgb)
{
	return !graph_port(rgb, 0);
}

static void rgb_connect(struct display *d)
{
	set_phandle(d->output, PANEL, d->panel);
	report_manual_check(d->output,
			    "make sure that the board has an LVDS transmitter on this parallel output, wired for 18 bits");
}

static void rgb_check(const struct display *d)
{
	struct node *rgb = d->chain[d->chain_len - 1];

	if (graph_port(rgb, 0) && node_has(rgb, PANEL))
		report_error(CHECK_ENDPOINT, rgb, "remove " PANEL,
			     "the output has both a port and " PANEL ", but only one is used");
}

/* The driver changes a PLL's rate only on Tegra 30. The divider has steps of one half. */
static bool rgb_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct phandle_args parent = clock_by_name(self->parent, "parent");
	bool tegra20 = node_is_compatible(self->parent, "nvidia,tegra20-dc") &&
		       !node_is_compatible(self->parent, "nvidia,tegra30-dc");
	u32 id = parent.args[0], mhz = tegra20 ? 432 : 816;

	if (!parent.node)
		return false;

	clock->node = self->parent;
	if (id == (tegra20 ? TEGRA20_PLL_P : TEGRA30_PLL_P)) {
		clock->reason = arena_printf(PLL_P_REASON, mhz);
		clock->fix = FIT_TIMING_FIX;
		clock->hz[0] = 1e6 * mhz;
		clock->min_divider = 2;
		clock->max_divider = 257;
		clock->rounding = ROUNDS_UP;
	} else if (!tegra20 && (id == TEGRA30_PLL_D_OUT0 || id == TEGRA30_PLL_D2_OUT0)) {
		clock->reason = "the controller runs from PLL_D, which follows the mode";
	} else {
		clock->reason =
			"the controller divides a parent clock whose rate the driver does not set";
		clock->fix = "make PLL_P the controller's parent clock";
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
	.sequence.unknown_order =
		"no driver switches the board's LVDS transmitter, which may run while VDD is off",
	.properties.reads = PANEL "|nvidia,head|nvidia,edid|nvidia,ddc-i2c-bus|nvidia,hpd-gpio",
	.properties.requires = MMIO_DEVICE "|clock-names|resets|reset-names",
	.needs.kconfig = "DRM_TEGRA",
	.needs.connect = rgb_connect,
	.needs.check = rgb_check,
};

DEFINE_SOC_DRIVERS(tegra_drivers) = {
	{ "nvidia,tegra20-pwm", "reg|clocks|resets|reset-names", .pwm_channels = 4 },
	{ "nvidia,*", .muxes_all_pins = true },
};

DEFINE_LOG_RULES(tegra_rules) = {
	{ "tegra|tegra-dc|drm" },
	{ }
};
