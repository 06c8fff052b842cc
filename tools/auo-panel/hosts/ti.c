// SPDX-License-Identifier: GPL-2.0-only
/* TI's display subsystem (DSS) with its OLDI transmitters, and TI's older LCD controller. */

#include "hosts/host.h"
#include "log/log.h"

#define COMPANION	"ti,companion-oldi"
#define SECONDARY	"ti,secondary-oldi"
#define DSS_REQUIRES	"reg|reg-names|interrupts|clocks|clock-names"
#define SECOND_PORT	2
#define LCDC_WIDTH_STEP	16

static struct node *other_oldi(const struct node *oldi)
{
	return node_numbered(oldi->parent, "oldi", !graph_number(oldi));
}

static unsigned int oldi_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	struct node *other = other_oldi(output);

	if (!other)
		return 1;

	lvds_ports[!graph_number(output)].output = other;

	return 2;
}

/* A transmitter with an input but no panel fails the probe of the whole display subsystem. */
static bool has_no_panel(const struct node *oldi)
{
	return node_enabled(oldi) && graph_port_remote(oldi, 0) &&
	       !node_enabled(graph_port_remote(oldi, 1));
}

/* The first video port feeds both transmitters, through a separate endpoint for each. */
static void connect_input(struct node *oldi, u32 endpoint)
{
	if (!graph_port_remote(oldi, 0))
		graph_connect(graph_add_endpoint(oldi, 0, 0, true),
			      graph_add_endpoint(host_device(oldi), 0, endpoint, true));
}

static void oldi_connect(struct display *d)
{
	struct node *other = other_oldi(d->output);

	connect_input(d->output, 0);
	remove_property(d->output, SECONDARY);
	if (d->desc->links == 1) {
		remove_property(d->output, COMPANION);
		if (has_no_panel(other))
			node_disable(other);
		return;
	}

	connect_input(other, 1);
	set_phandle(d->output, COMPANION, other);
	set_phandle(other, COMPANION, d->output);
	set_flag(other, SECONDARY);
}

static void oldi_check(const struct display *d)
{
	struct node *other = other_oldi(d->output);

	if (d->desc->links == 1 &&
	    (node_has(d->output, COMPANION) || node_has(d->output, SECONDARY)))
		report_error(CHECK_LINKS, d->output, "remove " COMPANION " and " SECONDARY,
			     "one link with a companion means clone mode, which the driver does not support");
	else if (d->desc->links == 2 && node_parse_phandle(d->output, COMPANION) != other)
		report_error(CHECK_LINKS, d->output, "point " COMPANION " at the other transmitter",
			     "the transmitter has no companion, so it drives 1 link, and %s has 2",
			     d->desc->name);
	else if (d->desc->links == 2 &&
		 (node_has(d->output, SECONDARY) || !node_has(other, SECONDARY)))
		report_error(CHECK_LINKS, d->output,
			     "set " SECONDARY " only on the transmitter of the even pixels",
			     "the transmitter of the odd pixels must be the primary, and the other must be the secondary");

	if (d->desc->links == 1 && has_no_panel(other))
		report_error(CHECK_HOST, other, "set status = \"disabled\"",
			     "the transmitter is enabled and has an input but no panel, so the probe of the whole DSS fails");
}

static void am65x_check(const struct display *d)
{
	report_note(CHECK_T2, d->output,
		    "in Linux 6.12, the driver starts the signal before VDD is up, which violates T2; 7.3 is not affected");
}

/* tidss_oldi.c and tidss_kms.c */
DEFINE_HOST(ti_oldi) = {
	.name = "TI OLDI",
	.compatible = "ti,am62*-dss",
	.ports.child = "oldi",
	.ports.links = 2,
	.ports.output = 1,
	.ports.follows_input = true,
	.ports.fixed_pixel_order = true,
	.ports.lvds_ports = oldi_lvds_ports,
	.properties.reads = COMPANION "|" SECONDARY "|ti,oldi-io-ctrl|max-memory-bandwidth",
	.properties.requires = DSS_REQUIRES,
	.needs.connect = oldi_connect,
	.needs.check = oldi_check,
};

DEFINE_HOST(ti_am65x) = {
	.name = "AM65x OLDI",
	.compatible = "ti,am65x-dss",
	.ports.links = 1,
	.ports.is_source = true,
	.sequence.unknown_order =
		"in some kernels, such as Linux 6.12, the driver starts the signal before VDD is up",
	.sequence.may_start_first = true,
	.properties.reads = "max-memory-bandwidth|ti,am65x-oldi-io-ctrl",
	.properties.requires = DSS_REQUIRES,
	.needs.check = am65x_check,
};

/* Mainline 6.12 also lacks oldi nodes, but has no LVDS support and leaves port 0 unconnected. */
static bool dss_is_vendor(const struct node *dss)
{
	return !node_child(dss, "oldi-transmitters") &&
	       (node_has(dss, "ti,am65x-oldi-io-ctrl") || graph_port_remote(dss, 0));
}

static unsigned int dss_lvds_ports(struct node *output, struct lvds_port *lvds_ports)
{
	lvds_ports[1].port = SECOND_PORT;

	return 2;
}

/* The driver enables the second link if the port exists, even if the port is unconnected. */
static void dss_connect(struct display *d)
{
	struct node *port = graph_port(d->output, SECOND_PORT);

	if (d->desc->links == 1 && port) {
		remove_property(graph_port_remote(d->output, SECOND_PORT), "remote-endpoint");
		node_drop(port, "so the driver clones the picture to the second link");
	}
}

static void dss_check(const struct display *d)
{
	if (d->output != d->chain[d->chain_len - 1] || d->desc->links == 2)
		return;

	if (node_enabled(graph_port_remote(d->output, SECOND_PORT)))
		report_error(CHECK_LINKS, d->output,
			     "remove port@2, and the device that is connected to it",
			     "both ports are connected to an enabled node, which means two links or clone mode");
	else if (graph_port(d->output, SECOND_PORT))
		report_note(CHECK_LINKS, d->output,
			    "the node has a port@2, so the driver also powers the second link");
}

/*
 * TI's kernels 6.1 and 6.6 have no oldi nodes. These rules come from their device trees and from
 * tidss_kms.c of 6.1.46, which was not booted.
 */
DEFINE_HOST(ti_vendor_dss) = {
	.name = "AM62 OLDI of TI's kernel",
	.compatible = "ti,am625-dss|ti,am62p51-dss",
	.has_binding = dss_is_vendor,
	.ports.links = 2,
	.ports.is_source = true,
	.ports.fixed_pixel_order = true,
	.ports.lvds_ports = dss_lvds_ports,
	.sequence.signal_before_prepare = true,
	.sequence.signal_after_unprepare = true,
	.properties.reads = "max-memory-bandwidth|ti,am65x-oldi-io-ctrl",
	.properties.requires = DSS_REQUIRES,
	.needs.connect = dss_connect,
	.needs.check = dss_check,
};

static void tilcdc_check(const struct display *d)
{
	if (d->mode.hdisplay % LCDC_WIDTH_STEP)
		report_error(CHECK_TIMING, d->chain[d->chain_len - 1],
			     "use another display controller, or a panel of another width",
			     "the panel is %u pixels wide, and tilcdc accepts only widths that are multiples of %d",
			     d->mode.hdisplay, LCDC_WIDTH_STEP);
}

/* tilcdc_crtc.c, for the AM335x and DA850. The controller feeds an encoder. */
DEFINE_HOST(tilcdc) = {
	.name = "TI LCDC",
	.compatible = "ti,am33xx-tilcdc|ti,da850-tilcdc",
	.ports.is_source = true,
	.needs.kconfig = "DRM_TILCDC",
	.needs.check = tilcdc_check,
};

DEFINE_SOC_DRIVERS(ti_drivers) = {
	{ "ti,*-dss", .kconfig = "DRM_TIDSS" },
	{ "ti,omap*-gpio|ti,*keystone-gpio", .gpio_needs_pinmux = true },
};

DEFINE_LOG_RULES(ti_rules) = {
	{ "tilcdc" },
	{
		"tidss", "differs over 5% from requested", SEVERITY_ERROR, CHECK_CLOCK,
		"the host does not generate the mode's pixel clock", FIT_TIMING_FIX,
	}, {
		"tidss", "OLDI reset done", SEVERITY_ERROR, CHECK_CLOCK,
		"the transmitter did not leave its reset, so it probably has no clock",
		"restore the transmitter's clocks from the SoC's .dtsi file",
	}, {
		"tidss", "does not support Clone Mode", SEVERITY_ERROR, CHECK_LINKS,
		"the transmitter has a companion, but the panel's ports are not marked as odd and even",
		REWRITE_OVERLAY_FIX,
	},
	{ }
};
