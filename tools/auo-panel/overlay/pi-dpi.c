// SPDX-License-Identifier: GPL-2.0-only
/* The parameters for a parallel-to-LVDS transmitter on a Raspberry Pi's 40-pin header. */

#include "overlay/pi.h"

static const char *dsi_option(const struct options *opts)
{
	for_each_option(option)
		if (option->targets == TARGET_PI && *option_value(opts, option) &&
		    !glob_match(option->name, "dpi*"))
			return option->name;

	return NULL;
}

/* Unless an option has set @wire, sets it to the header's GPIO in a property of @node. */
static void inherit_gpio(struct wire *wire, const struct node *node, const char *name)
{
	struct phandle_args lines[TREE_LIST_LIMIT];

	if (wire_is_given(wire) || node_phandle_args(node, name, "#gpio-cells", lines) < 1 ||
	    lines->count != 2 || lines->node != tree_lookup(node->tree, "gpio"))
		return;

	*wire = (struct wire){
		wire->option, tree_printf(node->tree, "gpio:%u", lines->args[0]), .node = "gpio",
		.numbers = { lines->args[0] }, .count = 1,
		.is_low = node_is_compatible(node, "regulator-fixed") ?
			  !node_has(node, "enable-active-high") : lines->args[1] & 1,
	};
}

/* The hat stays as it is wired, so the options default to what its panel node says. */
static void inherit_wiring(struct pi_lines *lines, struct node *dpi, struct node *old)
{
	struct node *supply = node_parse_phandle(old, "power-supply");
	struct node *backlight = node_parse_phandle(old, "backlight");
	struct request *r = &lines->request;

	if (!r->dpi_layout && pi_dpi_bus_width(dpi, old))
		r->dpi_layout = pi_dpi_bus_width(dpi, old) == 24 ? LAYOUT_PADDED : LAYOUT_PACKED;
	else if (!r->dpi_layout)
		tree_error(lines->t, PI_DPI_OTHER_LAYOUT, node_path(old));

	if (!r->clock_edge && !node_cell(node_timing(old), "pixelclk-active", 0, 1))
		r->clock_edge = EDGE_RISING;
	inherit_gpio(&r->vdd, supply, "gpio");
	inherit_gpio(&r->vdd, supply, "gpios");
	inherit_gpio(&r->vdd, old, "enable-gpios");
	if (r->backlight != BACKLIGHT_NONE && has_on_off_input(&lines->model->desc))
		inherit_gpio(&r->on_off, backlight, "gpios");

	report_manual_check(old,
			    "remove the lines of config.txt that add this panel, such as dtoverlay=vc4-kms-dpi-generic. The new lines replace them");
}

/* A board that has a panel on DPI keeps that output, unless an option is about DSI. */
void pi_choose_output(struct pi_lines *lines)
{
	struct node *dpi = tree_find_compatible(lines->t, PI_DPI_HOSTS);
	struct node *old = node_enabled(dpi) ? remote_device(graph_port(dpi, 0)) : NULL;
	const struct options *opts = lines->request.opts;

	lines->is_dpi = opts->dpi;
	if (is_panel(old) && node_enabled(old) && !dsi_option(opts)) {
		lines->is_dpi = true;
		inherit_wiring(lines, dpi, old);
	}

	if (lines->is_dpi && dsi_option(opts))
		tree_error(lines->t,
			   "--%s is for a DSI bridge, so it cannot be combined with --dpi",
			   dsi_option(opts));
	if (!lines->is_dpi && (opts->dpi_layout || opts->clock_edge))
		tree_error(lines->t, "--dpi-layout and --clock-edge require --dpi");
}

/* RP1 sends only four bits of each colour in the packed layout. */
static void choose_layout(struct pi_lines *lines)
{
	struct tree *t = lines->t;
	bool pi5 = node_is_compatible(t->root, "brcm,bcm2712");

	lines->is_padded = lines->request.dpi_layout ? lines->request.dpi_layout == LAYOUT_PADDED :
						       pi5;
	pi_reserve_gpios(lines, "DPI", lines->is_padded ? PI_DPI_PADDED_GPIOS : PI_DPI_PACKED_GPIOS,
			 tree_find_compatible(t, PI_DPI_HOSTS));

	if (lines->is_padded)
		pi_add_parameter(lines, "padded");
	else if (pi5)
		report_manual_check(t->root, PI5_PACKED_DEPTH);

	report_manual_check(t->root,
			    "make sure that your wiring matches these lines of config.txt. DPI takes GPIO %s. By default, GPIO 27 switches VDD and GPIO 26 the backlight",
			    lines->is_padded ? "0 to 9, 12 to 17 and 20 to 25" : "0 to 21");
	report_manual_check(t->root,
			    "turn off I2C1, SPI and the serial console on GPIO 14 and 15, because DPI takes their pins%s",
			    lines->is_padded ? "" : ", and also every hardware PWM pin");
}

void pi_add_dpi(struct pi_lines *lines)
{
	const struct model *model = lines->model;
	struct drm_display_mode mode;
	struct tree *t = lines->t;

	pi_start_panel(lines, "auo-lvds-dpi");
	pi_dpi_report_wiring(t->root, model->desc.links, model->mapping ?: "jeida-18");

	if (!pi_has_parameter(model)) {
		if (pi_fit_dpi_timing(t, model, &mode))
			pi_add_generic(lines, &mode);
		else
			tree_error(t,
				   "%s needs %.3f MHz, and DPI has no clock that is near enough%s",
				   model->desc.name, model->mode.clock / 1e3,
				   clock_range_hint(model));
	}
	pi_add_delays(lines);
	choose_layout(lines);

	if (lines->request.clock_edge == EDGE_RISING)
		pi_add_parameter(lines, "rising-edge");
	else if (!lines->request.clock_edge)
		report_manual_check(t->root,
				    "make sure that the transmitter samples on the falling edge of the clock. Otherwise use --clock-edge rising");
}
