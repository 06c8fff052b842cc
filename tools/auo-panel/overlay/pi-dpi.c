// SPDX-License-Identifier: GPL-2.0-only
/* The parameters for a parallel-to-LVDS transmitter on a Raspberry Pi's 40-pin header. */

#include "overlay/pi.h"

#define PACKED_TRANSMITTER_GPIO	22
#define PADDED_TRANSMITTER_GPIO	19

static const char *dsi_option(const struct options *opts)
{
	for_each_option(option)
		if (option->targets == TARGET_PI && *option_value(opts, option) &&
		    !glob_match(option->name, "dpi*|bridge-gpio"))
			return option->name;

	return NULL;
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
		pi_inherit_hat(lines, dpi, old);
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
	struct tree *t = lines->t;

	pi_start_panel(lines, "auo-lvds-dpi");
	pi_dpi_report_wiring(t->root, model->desc.links, model->mapping ?: "jeida-18");

	if (!pi_choose_timing(lines, 0))
		tree_error(t, "%s needs %.3f MHz, and DPI has no clock that is near enough%s",
			   model->desc.name, model->mode.clock / 1e3, clock_range_hint(model));
	pi_add_delays(lines);
	choose_layout(lines);
	if (lines->rgb_order)
		pi_add_parameter(lines, arena_printf("rgb-order=%s", lines->rgb_order));

	if (lines->request.clock_edge == EDGE_RISING)
		pi_add_parameter(lines, "rising-edge");
	else if (!lines->request.clock_edge)
		report_manual_check(t->root,
				    "make sure that the transmitter samples on the falling edge of the clock. Otherwise use --clock-edge rising");
}

/* The overlay has no default for this GPIO, so its parameter is always written. */
void pi_add_transmitter_gpio(struct pi_lines *lines)
{
	struct pi_gpio gpio = pi_claim_gpio(lines, "the transmitter's shutdown pin",
					    &lines->request.bridge,
					    lines->is_padded ? PADDED_TRANSMITTER_GPIO :
							       PACKED_TRANSMITTER_GPIO);

	if (gpio.is_absent) {
		pi_dpi_report_unswitched(lines->t->root);
		return;
	}

	gpio.is_given = true;
	pi_add_gpio(lines, "bridge", gpio);
	report_hazard(lines->t->root, "",
		      "make sure that GPIO %u, and nothing else, drives the transmitter's shutdown pin, and that a %s level shuts the transmitter down",
		      gpio.line, gpio.is_low ? "high" : "low");
}
