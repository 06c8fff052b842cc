// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS encoders of Renesas R-Car and RZ/G: rcar_lvds.c and rcar_du_crtc.c. */

#include "hosts/host.h"
#include "log/log.h"

#define WITH_PLL	"renesas,r8a774c0-lvds|renesas,r8a7799[05]-lvds"
#define GEN2		"renesas,r8a774[234]-lvds|renesas,r8a779[013]-lvds"
#define COMPANION	"renesas,companion"
#define PLL_INPUTS	"extal|dclkin.[01]"

static unsigned int pair_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	for_each_child(node, output->parent)
		if (node_parse_phandle(node, COMPANION) == output)
			lvds_ports[0].output = node;
	lvds_ports[1].output = node_parse_phandle(lvds_ports[0].output, COMPANION);

	return lvds_ports[1].output ? 2 : 1;
}

static void add_pll_input(struct node *encoder)
{
	static const char names[] = "fck\0extal";
	struct phandle_args clocks[TREE_LIST_LIMIT];

	if (node_string_index(encoder, "clock-names", PLL_INPUTS) >= 0 ||
	    node_phandle_args(encoder, "clocks", "#clock-cells", clocks) != 1)
		return;

	clocks[1] = clock_by_name(clocks[0].node, "extal");
	if (!clocks[1].node)
		return;

	set_phandle_args(encoder, "clocks", clocks, 2);
	set_bytes(encoder, "clock-names", names, sizeof(names), true);
}

static void pll_connect(struct display *d)
{
	add_pll_input(d->output);
	if (d->desc->links == 2)
		add_pll_input(node_parse_phandle(d->output, COMPANION));
}

static void pll_check(const struct display *d)
{
	struct node *encoders[] = { d->output, node_parse_phandle(d->output, COMPANION) };

	for (unsigned int i = 0; i < d->desc->links && encoders[i]; i++)
		if (node_has(encoders[i], "clocks") &&
		    node_string_index(encoders[i], "clock-names", PLL_INPUTS) < 0)
			report_error(CHECK_CLOCK, encoders[i],
				     "add the extal clock to clocks and clock-names",
				     "the encoder's PLL has no input clock, so the encoder's probe fails");
}

/* The display unit divides its own clock or dclkin.0, whichever comes nearer the mode's clock. */
static bool du_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *du = d->chain[d->chain_len - 1], *input = clock_by_name(du, "dclkin.0").node;
	u32 mhz = node_is_compatible(self, GEN2) ? 520 : 400;

	if (!node_is_compatible(du, "renesas,du-*"))
		return false;

	clock->node = du;
	if (node_enabled(input) && !node_is_compatible(input, "fixed-clock")) {
		clock->reason = "dclkin.0 is a clock synthesiser, which follows the mode";
		return true;
	}

	clock->hz[0] = 1e6 * mhz;
	clock->hz[1] = node_enabled(input) ? node_cell(input, "clock-frequency", 0, 0) : 0;
	clock->max_divider = 64;
	clock->reason = arena_printf("the display unit divides %u MHz%s by an integer", mhz,
				     clock->hz[1] ? " or the fixed dclkin.0" : "");
	clock->fix = FIT_TIMING_FIX;

	return true;
}

DEFINE_HOST(rcar_lvds_pll) = {
	.name = "R-Car LVDS encoder",
	.compatible = WITH_PLL,
	.ports.links = 2,
	.ports.output = 1,
	.ports.provides_clock = true,
	.ports.lvds_ports = pair_lvds_ports,
	.clock.max_khz = { 148500, 148500 },
	.clock.known.reason = "the encoder's PLL follows the mode",
	.sequence.signal_after_unprepare = true,
	.properties.reads = COMPANION,
	.properties.requires = "reg|clocks|clock-names|resets",
	.needs.kconfig = "DRM_RCAR_USE_LVDS",
	.needs.connect = pll_connect,
	.needs.check = pll_check,
};

DEFINE_HOST(rcar_lvds) = {
	.name = "R-Car LVDS encoder",
	.compatible = GEN2 "|renesas,r8a774[abe]1-lvds|renesas,r8a779[5-8]*-lvds",
	.ports.links = 1,
	.ports.output = 1,
	.clock.max_khz = { 148500 },
	.clock.read = du_read_clock,
	.properties.requires = "reg|clocks|resets",
	.needs.kconfig = "DRM_RCAR_USE_LVDS",
};

DEFINE_SOC_DRIVERS(rcar_drivers) = {
	{
		"renesas,du-*",
		.requires = MMIO_DEVICE "|clock-names",
		.kconfig = "DRM_RCAR_DU",
		.optional_clocks = "dclkin.*",
	},
	{ "renesas,*-lvds", .optional_clocks = "dclkin.*" },
};

DEFINE_LOG_RULES(rcar_rules) = {
	{ "rcar-du", "vertical blanking timeout", NO_FRAMES_RULE },
	{ "rcar-du", "page flip timeout", NO_FRAMES_RULE },
	{
		"rcar-lvds", "no input clock", SEVERITY_ERROR, CHECK_CLOCK,
		"the encoder's PLL has no input clock",
		"add the extal clock to clocks and clock-names",
	}, {
		"rcar-lvds", "Companion LVDS encoder is invalid", SEVERITY_ERROR, CHECK_LINKS,
		"the encoder of the second link is not usable",
		"point " COMPANION " at the other encoder, and enable that encoder",
	},
	{ }
};
