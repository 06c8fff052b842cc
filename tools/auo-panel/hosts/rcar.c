// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS encoders of Renesas R-Car and RZ/G: rcar_lvds.c and rcar_du_crtc.c. */

#include "hosts/host.h"

#define WITH_PLL	"renesas,r8a774c0-lvds|renesas,r8a7799[05]-lvds"
#define GEN2		"renesas,r8a774[234]-lvds|renesas,r8a779[013]-lvds"
#define COMPANION	"renesas,companion"
#define PLL_INPUTS	"extal|dclkin.[01]"

static unsigned int pair_outlets(struct node *output, struct outlet *outlets)
{
	for_each_child(node, output->parent)
		if (node_follow(node, COMPANION) == output)
			outlets[0].output = node;
	outlets[1] = (struct outlet){ node_follow(outlets[0].output, COMPANION), 1 };

	return outlets[1].output ? 2 : 1;
}

static void add_pll_input(struct node *encoder)
{
	static const char names[] = "fck\0extal";
	struct spec clocks[TREE_LIST_LIMIT];

	if (node_string_index(encoder, "clock-names", PLL_INPUTS) >= 0 ||
	    node_specs(encoder, "clocks", "#clock-cells", clocks) != 1)
		return;

	clocks[1] = clock_named(clocks[0].node, "extal");
	if (!clocks[1].node)
		return;

	set_specs(encoder, "clocks", clocks, 2);
	set_bytes(encoder, "clock-names", names, sizeof(names), true);
}

static void pll_connect(struct display *d)
{
	add_pll_input(d->output);
	if (d->desc->links == 2)
		add_pll_input(node_follow(d->output, COMPANION));
}

static void pll_check(const struct display *d)
{
	struct node *encoders[] = { d->output, node_follow(d->output, COMPANION) };

	for (unsigned int i = 0; i < d->desc->links && encoders[i]; i++)
		if (node_has(encoders[i], "clocks") &&
		    node_string_index(encoders[i], "clock-names", PLL_INPUTS) < 0)
			report_error("clock", encoders[i], "add the extal clock to its clocks",
				     "its PLL has no input, so its probe fails");
}

static bool pll_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	clock->why = "the encoder's PLL follows the mode";

	return true;
}

/* The display unit takes whichever comes nearer, its own clock or its input's. */
static bool du_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct node *du = d->chain[d->chain_len - 1], *input = clock_named(du, "dclkin.0").node;
	u32 mhz = node_is(self, GEN2) ? 520 : 400;

	if (!node_is(du, "renesas,du-*"))
		return false;

	clock->node = du;
	if (node_enabled(input) && !node_is(input, "fixed-clock")) {
		clock->why = "dclkin.0 is a synthesiser, which follows the mode";
		return true;
	}

	clock->hz[0] = 1e6 * mhz;
	clock->hz[1] = node_enabled(input) ? node_cell(input, "clock-frequency", 0, 0) : 0;
	clock->max_divider = 64;
	clock->why = tree_printf(d->tree, "the display unit divides %u MHz%s by a whole number",
				 mhz, clock->hz[1] ? " or the fixed dclkin.0" : "");
	clock->fix = FIT_A_TIMING;

	return true;
}

DEFINE_HOST(rcar_lvds_pll) = {
	.name = "R-Car LVDS encoder",
	.compatible = WITH_PLL,
	.ports.links = 2,
	.ports.output = 1,
	.ports.lends_clock = true,
	.ports.outlets = pair_outlets,
	.clock.max_khz = { 148500, 148500 },
	.clock.read = pll_read_clock,
	.sequence.data_last = true,
	.properties.reads = COMPANION,
	.properties.requires = "reg|clocks|clock-names|resets",
	.needs.option = "DRM_RCAR_USE_LVDS",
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
	.needs.option = "DRM_RCAR_USE_LVDS",
};
