// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS display bridge of the i.MX6Q, i.MX6DL and i.MX53: imx-ldb.c and clk-imx6q.c. */

#include "hosts/imx.h"
#include "log/log.h"

#define CHANNEL		"lvds-channel"
#define DUAL		"fsl,dual-channel"
#define CLOCKS		"fsl,imx6q-ccm"
#define LDB_DI0_SEL	33
#define PLL2_PFD0	4
#define PLL3_USB_OTG	172
#define PLL5_VIDEO_DIV	195

static struct node *other_channel(const struct node *channel)
{
	return node_numbered(channel->parent, CHANNEL, !graph_number(channel));
}

unsigned int ldb_channel_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	for (int i = 0; i < 2; i++)
		if (node_numbered(output->parent, CHANNEL, i))
			lvds_ports[i].output = node_numbered(output->parent, CHANNEL, i);

	return graph_number(lvds_ports[0].output) ? 1 : 2;
}

/* An enabled channel without a panel fails the probe of the whole LDB. */
static bool has_no_panel(const struct display *d, const struct node *node)
{
	return node_enabled(node) && !node_child(node, "display-timings") &&
	       !node_enabled(graph_port_remote(node, d->host->ports.output));
}

bool ldb_channel_is_dual(const struct node *output)
{
	return node_has(output->parent, DUAL);
}

/* The channel's own format overrides the panel's. An unsupported format gives NULL. */
const char *ldb_channel_mapping(const struct node *output)
{
	const char *mapping = text_or(node_string(output, "fsl,data-mapping"), "");
	u32 width = node_cell(output, "fsl,data-width", 0, 0);

	if (!strcasecmp(mapping, "spwg") && width == 18)
		return "jeida-18";
	if (!strcasecmp(mapping, "spwg") && width == 24)
		return "vesa-24";

	return !strcasecmp(mapping, "jeida") && width == 24 ? "jeida-24" : NULL;
}

static bool format_is_unknown(const struct display *d)
{
	return node_string(d->output, "fsl,data-mapping") && !ldb_channel_mapping(d->output);
}

/* jeida-18 and jeida-24 differ only in the fourth pair. */
static bool format_matches(const struct display *d)
{
	const char *mapping = ldb_channel_mapping(d->output);

	if (!mapping)
		return !format_is_unknown(d);

	return !strcmp(mapping, "vesa-24") == !strcmp(d->mapping, "vesa-24");
}

void ldb_channel_connect(struct display *d)
{
	struct node *other = other_channel(d->output);

	if (d->desc->links == 2)
		set_flag(d->output->parent, DUAL);
	else
		remove_property(d->output->parent, DUAL);

	if (other != d->output && (d->desc->links == 2 || has_no_panel(d, other)))
		node_disable(other);

	if (!format_matches(d)) {
		set_string(d->output, "fsl,data-mapping", "spwg");
		set_cell(d->output, "fsl,data-width", strcmp(d->mapping, "vesa-24") ? 18 : 24);
	}
}

void ldb_channel_check(const struct display *d)
{
	struct node *ldb = host_device(d->output), *other = other_channel(d->output);
	bool dual = node_has(ldb, DUAL), second = graph_number(d->output);

	if (d->desc->links == 2 && second)
		report_error(CHECK_LINKS, d->output,
			     "move the panel to lvds-channel@0, and set " DUAL " on the LDB",
			     "%s needs 2 links, and in dual-channel mode the driver ignores channel 1",
			     d->desc->name);
	else if (d->desc->links == 2 && !dual)
		report_error(CHECK_LINKS, ldb, "set " DUAL ", and give the panel one port",
			     "the LDB drives 1 link, and %s has 2", d->desc->name);
	else if (d->desc->links == 1 && dual)
		report_error(CHECK_LINKS, ldb, "remove " DUAL,
			     "the LDB drives 2 links%s, and %s has 1",
			     second ? " and ignores channel 1" : "", d->desc->name);

	if (!dual && d->desc->links == 1 && has_no_panel(d, other))
		report_error(CHECK_HOST, other, "set status = \"disabled\"",
			     "the channel is enabled but has no panel, so the probe of the whole LDB fails");

	if (format_is_unknown(d) && d->host->ports.output == 1)
		report_warning(CHECK_MAPPING, d->output,
			       "remove fsl,data-mapping and fsl,data-width",
			       "the driver does not support this format: NXP's 6.12 kernel uses the panel's format instead, and its 5.10 kernel fails");
	else if (!format_matches(d))
		report_error(CHECK_MAPPING, d->output, "remove fsl,data-mapping and fsl,data-width",
			     "the channel sends %u-bit %.32s, must be 18-bit spwg or 24-bit jeida",
			     node_cell(d->output, "fsl,data-width", 0, 0),
			     node_string(d->output, "fsl,data-mapping"));
}

/*
 * The kernel sets these muxes once, early in the boot. It reads only the clock controller's own
 * node, and stops at the first clock of another provider.
 */
static u32 link_parent(struct node *ccm, u32 link)
{
	struct phandle_args parent = clock_assigned_parent(ccm, ccm, LDB_DI0_SEL + link);

	return parent.node == ccm && !clock_listed_after_external(ccm, LDB_DI0_SEL + link) ?
	       parent.args[0] : 0;
}

static bool imx6_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct node *ccm = tree_find_compatible(d->tree, CLOCKS);
	u32 links = d->desc->links, parent;

	if (!ccm)
		return false;

	parent = link_parent(ccm, links == 1 && graph_number(self));
	clock->node = ccm;
	clock->fix =
		"start assigned-clocks with LDB_DI0/1_SEL (33, 34), with PLL5 (195) as the parent";
	if (links == 2 && parent != link_parent(ccm, 1))
		report_error(CHECK_CLOCK, ccm, clock->fix,
			     "the clocks of the two links have different parents");

	if (parent == PLL5_VIDEO_DIV) {
		clock->reason = "the LDB runs from PLL5, which follows the mode";
	} else if (parent == PLL3_USB_OTG) {
		clock->reason = "the LDB runs from PLL3, which is fixed at 68.57 MHz per link";
		clock->hz[0] = 480e6 / 7 * links;
		clock->max_divider = 1;
	} else if (parent == PLL2_PFD0) {
		clock->reason =
			"the LDB runs from PLL2 PFD0, which gives 9504 MHz / N / 7 per link";
		clock->hz[0] = 9504e6 / 7 * links;
		clock->min_divider = 12;
		clock->max_divider = 35;
		report_warning(CHECK_CLOCK, ccm, clock->fix,
			       "the LDB runs from a PFD instead of PLL5, and changes a rate that other devices may share");
	} else {
		clock->reason = parent ? "the LDB's parent is not one that follows the mode" :
				      "the LDB's clock keeps the parent that the bootloader set";
		clock->unknown = true;
	}

	return true;
}

static void imx6_set_clock(const struct display *d, struct node *self,
			   const struct auo_lvds_desc *desc, u32 khz)
{
	struct node *ccm = tree_find_compatible(d->tree, CLOCKS), *other = other_channel(self);

	if (!ccm)
		return;

	for (u32 link = 0; link < 2; link++) {
		if (desc->links == 1 && link != graph_number(self))
			continue;

		clock_assign_parent(ccm, ccm, LDB_DI0_SEL + link, PLL5_VIDEO_DIV);
		if (clock_listed_after_external(ccm, LDB_DI0_SEL + link))
			clock_move_first(ccm, LDB_DI0_SEL + link);
	}

	if (node_enabled(tree_find_compatible(d->tree, "fsl,imx6*-hdmi")) || node_enabled(other))
		report_manual_check(ccm,
				    "make sure that no other display is in use at the same time, because another display may change the rate of PLL5");
}

#define IMX_LDB_FIELDS \
	LDB_CHANNEL_FIELDS, \
	.ports.links = 2, \
	.ports.legacy_panel = "fsl,panel", \
	.ports.lvds_ports = ldb_channel_lvds_ports, \
	.ports.is_dual = ldb_channel_is_dual, \
	.clock.max_khz = { 85000, 170000 }, \
	.properties.reads = LDB_CHANNEL_READS "|ddc-i2c-bus|edid", \
	.properties.has_timing = true, \
	.needs.kconfig = "DRM_IMX_LDB", \
	.needs.check = ldb_channel_check

DEFINE_HOST(imx6q_ldb) = {
	.name = "i.MX6 LDB",
	.compatible = "fsl,imx6q-ldb",
	IMX_LDB_FIELDS,
	.ports.output = 4,
	.clock.read = imx6_read_clock,
	.clock.configure = imx6_set_clock,
};

DEFINE_HOST(imx53_ldb) = {
	.name = "i.MX53 LDB",
	.compatible = "fsl,imx53-ldb",
	IMX_LDB_FIELDS,
	.ports.output = 2,
	.clock.known.reason = "the LDB runs from PLL4, which follows the mode",
};

static const struct known_clock imx6q_clocks[] = {
	{ PLL2_PFD0, "pll2_pfd0_352m", true },
	{ LDB_DI0_SEL, "ldb_di0_sel", true },
	{ LDB_DI0_SEL + 1, "ldb_di1_sel", true },
	{ PLL3_USB_OTG, "pll3_usb_otg" },
	{ PLL5_VIDEO_DIV, "pll5_video_div", true },
	{ }
};

/* Each channel has a clock selector, and a single-link panel uses only one of the two. */
static bool imx6q_clock_is_unused(const struct display *d, u32 id)
{
	u32 number = id - LDB_DI0_SEL;

	return number < 2 && d->desc->links == 1 && graph_number(d->output) != number;
}

DEFINE_SOC_DRIVERS(imx6_drivers) = {
	{ "fsl,imx*-ipu", MMIO_DEVICE "|clock-names|resets", "IMX_IPUV3_CORE" },
	{ "fsl,imx-display-subsystem", "ports" },
	{ CLOCKS, .clocks = imx6q_clocks, .clock_is_unused = imx6q_clock_is_unused },
};

DEFINE_LOG_RULES(imx6_rules) = {
	{ "imx-drm|imx-ipuv3*|imx-parallel-display" },
	{
		"imx-ldb", "mode exceeds", SEVERITY_ERROR, CHECK_TIMING,
		"the pixel clock is too fast for the LDB",
		"set " DUAL " if the panel has two links, or else use a slower timing",
	}, {
		"imx-ldb", "hdisplay does not align", SEVERITY_NOTE, CHECK_TIMING,
		"the width is not a multiple of 8, as on every panel with 1366 columns",
	}, {
		"imx-ldb", "unable to set di", SEVERITY_WARNING, CHECK_CLOCK,
		"the display controller does not run from the LDB's clock", REWRITE_OVERLAY_FIX,
	}, {
		"imx-ldb", "data mapping", SEVERITY_ERROR, CHECK_MAPPING,
		"the channel has no panel and no valid format of its own", REWRITE_OVERLAY_FIX,
	}, {
		"imx-ldb", "failed to get parent regmap", SEVERITY_ERROR, CHECK_PROPERTY,
		"the LDB has no valid gpr property", "restore gpr from the SoC's .dtsi file",
	},
	{ }
};
