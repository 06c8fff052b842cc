// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS display bridge of the i.MX6Q, i.MX6DL and i.MX53: imx-ldb.c and clk-imx6q.c. */

#include "hosts/host.h"

#define CHANNEL		"lvds-channel"
#define DUAL		"fsl,dual-channel"
#define CLOCKS		"fsl,imx6q-ccm"
#define LDB_DI0_SEL	33
#define PLL2_PFD0	4
#define PLL3_USB_OTG	172
#define PLL5_VIDEO_DIV	195

static struct node *channel(const struct display *d, u32 number)
{
	return node_numbered(d->output->parent, CHANNEL, number);
}

unsigned int ldb_channel_outlets(struct node *output, struct outlet *outlets)
{
	for (int i = 0; i < 2; i++)
		outlets[i].output = node_numbered(output->parent, CHANNEL, i) ?: output;

	return graph_number(outlets[0].output) ? 1 : 2;
}

/* Such a channel fails the probe of the whole LDB. */
static bool drives_nothing(const struct display *d, const struct node *node)
{
	return node_enabled(node) && !node_child(node, "display-timings") &&
	       !node_enabled(graph_remote(graph_endpoint(node, d->host->ports.output)));
}

/* The channel's own format overrides the panel's. */
static bool format_suits(const struct display *d)
{
	const char *mapping = node_string(d->output, "fsl,data-mapping");
	u32 width = node_cell(d->output, "fsl,data-width", 0, 0);

	if (!mapping)
		return true;
	if (!strcmp(d->mapping, "vesa-24"))
		return !strcasecmp(mapping, "spwg") && width == 24;

	return (!strcasecmp(mapping, "spwg") && width == 18) ||
	       (!strcasecmp(mapping, "jeida") && width == 24);
}

static bool format_is_unknown(const struct display *d)
{
	const char *mapping = node_string(d->output, "fsl,data-mapping");
	u32 width = node_cell(d->output, "fsl,data-width", 0, 0);

	return mapping && !(!strcasecmp(mapping, "spwg") && (width == 18 || width == 24)) &&
	       !(!strcasecmp(mapping, "jeida") && width == 24);
}

void ldb_channel_connect(struct display *d)
{
	struct node *other = channel(d, !graph_number(d->output));

	if (d->desc->links == 2)
		set_flag(d->output->parent, DUAL);
	else
		remove_property(d->output->parent, DUAL);

	if (other != d->output && (d->desc->links == 2 || drives_nothing(d, other)))
		node_disable(other);

	if (!format_suits(d)) {
		set_string(d->output, "fsl,data-mapping", "spwg");
		set_cell(d->output, "fsl,data-width", strcmp(d->mapping, "vesa-24") ? 18 : 24);
	}
}

void ldb_channel_check(const struct display *d)
{
	struct node *ldb = host_device(d->output), *other = channel(d, !graph_number(d->output));
	bool dual = node_has(ldb, DUAL), second = graph_number(d->output);

	if (d->desc->links == 2 && second)
		report_error("links", d->output,
			     "move the panel to lvds-channel@0, and set " DUAL " on the LDB",
			     "%s needs two links, and with two the driver ignores channel 1",
			     d->desc->name);
	else if (d->desc->links == 2 && !dual)
		report_error("links", ldb, "set " DUAL ", and give the panel one port",
			     "it drives 1 link, and %s has 2", d->desc->name);
	else if (d->desc->links == 1 && dual)
		report_error("links", ldb, "remove " DUAL, "it drives 2 links%s, and %s has 1",
			     second ? " and ignores channel 1" : "", d->desc->name);

	if (!dual && d->desc->links == 1 && drives_nothing(d, other))
		report_error("host", other, "set status = \"disabled\"",
			     "it is enabled with no panel, which fails the probe of the whole LDB");

	if (format_is_unknown(d) && d->host->ports.output == 1)
		report_warning("mapping", d->output, "remove fsl,data-mapping and fsl,data-width",
			       "its driver does not know this format: NXP's 6.12 then takes the panel's, but its 5.10 fails");
	else if (!format_suits(d))
		report_error("mapping", d->output, "remove fsl,data-mapping and fsl,data-width",
			     "it sends %u-bit %.32s, must be 18-bit spwg or 24-bit jeida",
			     node_cell(d->output, "fsl,data-width", 0, 0),
			     node_string(d->output, "fsl,data-mapping"));
}

/* The kernel sets these muxes once, from the controller's own node and its own clocks alone. */
static u32 link_parent(struct node *ccm, u32 link)
{
	struct spec parent = clock_assigned_parent(ccm, ccm, LDB_DI0_SEL + link);

	return parent.node == ccm && !clock_follows_foreign(ccm, LDB_DI0_SEL + link) ?
	       parent.args[0] : 0;
}

static bool imx6_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	struct node *ccm = tree_find(d->tree, CLOCKS);
	u32 links = d->desc->links, parent;

	if (!ccm)
		return false;

	parent = link_parent(ccm, links == 1 && graph_number(self));
	clock->node = ccm;
	clock->fix =
		"first in its lists, make PLL5 (195) the parent of LDB_DI0/1_SEL (33, 34)";
	if (links == 2 && parent != link_parent(ccm, 1))
		report_error("clock", ccm, clock->fix,
			     "the clocks of the two links have different parents");

	if (parent == PLL5_VIDEO_DIV) {
		clock->why = "the LDB runs from PLL5, which follows the mode";
	} else if (parent == PLL3_USB_OTG) {
		clock->why = "the LDB runs from PLL3, which is fixed and gives 68.57 MHz a link";
		clock->hz[0] = 480e6 / 7 * links;
		clock->max_divider = 1;
	} else if (parent == PLL2_PFD0) {
		clock->why = "the LDB runs from PLL2 PFD0, which gives 9504 MHz / N / 7 a link";
		clock->hz[0] = 9504e6 / 7 * links;
		clock->min_divider = 12;
		clock->max_divider = 35;
		report_warning("clock", ccm, clock->fix,
			       "the LDB is not on PLL5, and other devices may share the PFD that it retunes");
	} else {
		clock->why = parent ? "the LDB's parent is not one that follows the mode" :
				      "the LDB's clock keeps the boot loader's parent";
		clock->unknown = true;
	}

	return true;
}

static void imx6_tune_clock(const struct display *d, struct node *self,
			    const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find(d->tree, CLOCKS), *other = channel(d, !graph_number(self));

	if (!ccm)
		return;

	for (u32 link = 0; link < 2; link++) {
		if (desc->links == 1 && link != graph_number(self))
			continue;

		clock_assign_parent(ccm, ccm, LDB_DI0_SEL + link, PLL5_VIDEO_DIV);
		if (clock_follows_foreign(ccm, LDB_DI0_SEL + link))
			clock_move_first(ccm, LDB_DI0_SEL + link);
	}

	if (node_enabled(tree_find(d->tree, "fsl,imx6*-hdmi")) || node_enabled(other))
		report_doubt(ccm,
			     "make sure that no other display is in use at the same time. It may retune PLL5");
}

static bool imx53_read_clock(const struct display *d, struct node *self, struct clock *clock)
{
	clock->why = "the LDB runs from PLL4, which follows the mode";

	return true;
}

DEFINE_HOST(imx6q_ldb) = {
	.name = "i.MX6 LDB",
	.compatible = "fsl,imx6q-ldb",
	.ports.child = CHANNEL,
	.ports.links = 2,
	.ports.output = 4,
	.ports.looks_back = true,
	.ports.all_joined = true,
	.ports.one_endpoint = true,
	.ports.outlets = ldb_channel_outlets,
	.clock.max_khz = { 85000, 170000 },
	.clock.read = imx6_read_clock,
	.clock.tune = imx6_tune_clock,
	.properties.reads = LDB_CHANNEL_READS "|ddc-i2c-bus|edid",
	.properties.requires = "gpr|clocks|clock-names",
	.properties.has_timing = true,
	.needs.option = "DRM_IMX_LDB",
	.needs.devices = { "fsl,imx-display-subsystem" },
	.needs.connect = ldb_channel_connect,
	.needs.check = ldb_channel_check,
};

DEFINE_HOST(imx53_ldb) = {
	.name = "i.MX53 LDB",
	.compatible = "fsl,imx53-ldb",
	.ports.child = CHANNEL,
	.ports.links = 2,
	.ports.output = 2,
	.ports.looks_back = true,
	.ports.all_joined = true,
	.ports.one_endpoint = true,
	.ports.outlets = ldb_channel_outlets,
	.clock.max_khz = { 85000, 170000 },
	.clock.read = imx53_read_clock,
	.properties.reads = LDB_CHANNEL_READS "|ddc-i2c-bus|edid",
	.properties.requires = "gpr|clocks|clock-names",
	.properties.has_timing = true,
	.needs.option = "DRM_IMX_LDB",
	.needs.devices = { "fsl,imx-display-subsystem" },
	.needs.connect = ldb_channel_connect,
	.needs.check = ldb_channel_check,
};
