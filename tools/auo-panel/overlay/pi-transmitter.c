// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parameters for a Raspberry Pi's transmitter, which is an SN65DSI8x on a DSI connector, or a
 * parallel-to-LVDS transmitter on DPI.
 */

#include "overlay/pi.h"

#define BRIDGE_GPIO		26
#define PACKED_TRANSMITTER_GPIO	22
#define PADDED_TRANSMITTER_GPIO	19
/* A CM4 has the I2C bus of DSI0's connector on GPIO 0 and 1, behind a multiplexer. */
#define CM4_DSI0_BUS		0x3

/* Returns the name of the overlay for the bridge's I2C bus. */
static const char *choose_bus(struct pi_lines *lines)
{
	bool dsi0 = lines->request.is_dsi0;
	struct tree *t = lines->t;
	struct node *bus = tree_lookup(t, dsi0 ? "i2c_csi_dsi0" : "i2c_csi_dsi");
	u32 gpios = bus ? pi_header_gpios(bus) : 0;

	if (!lines->request.is_bridge_on_connector) {
		pi_reserve_gpios(lines, PI_I2C1, PI_I2C1_GPIOS, tree_lookup(t, "i2c1"));
		return "auo-lvds";
	}

	if (dsi0 && !bus)
		tree_error(t,
			   "this DTB has no label i2c_csi_dsi0 for the I2C bus of DSI0's connector; upgrade the kernel, or use --bridge-bus header");
	if (dsi0 && !lines->is_pi5)
		gpios = CM4_DSI0_BUS;

	pi_reserve_gpios(lines, arena_printf("the I2C bus of DSI%d", !dsi0), gpios, bus);
	if (gpios)
		report_manual_check(t->root,
				    "this connector's I2C bus is on GPIO 0 and 1. On Raspberry Pi's IO boards, fit both jumpers of J6 to connect it");

	return dsi0 ? "auo-lvds-dsi0-i2c" : "auo-lvds-dsi-i2c";
}

static void add_dsi(struct pi_lines *lines)
{
	const struct model *model = lines->model;
	struct tree *t = lines->t;
	bool dsi0 = lines->request.is_dsi0, wide = !strcmp(model->desc.name, "B154SW01");
	unsigned int usual = wide ? 4 : 2;
	unsigned int lanes = lines->request.lanes ? lines->request.lanes : usual;
	unsigned int wired = pi_dsi_lanes(t->root, dsi0);

	if (!wired)
		tree_error(t, "this board has no connector for DSI%d", !dsi0);
	else if (wide && (wired == 2 || lanes == 2))
		tree_error(t, "B154SW01 needs 3 or 4 DSI lanes, and %s 2",
			   wired == 2 ? "this board's connector has" : "--lanes is");
	else if (lanes > wired)
		tree_error(t, "--lanes is %u, and this board's DSI%d has %u", lanes, !dsi0, wired);
	else if (lanes == 4 && node_is_compatible(t->root, "brcm,bcm2711"))
		report_manual_check(t->root, PI_FOUR_LANES_REPORTS);

	pi_start_overlay(lines, choose_bus(lines));
	report_hazard(t->root, "",
		      "make sure that the adapter has level shifters. The SN65DSI8x has 1.8 V logic, which the Pi's 3.3 V can destroy");
	report_manual_check(t->root,
			    "make sure that your wiring matches these lines of config.txt. By default, the bridge is on DSI1, GPIO 26 enables it, GPIO 27 switches VDD and GPIO 22 the backlight");

	if (!pi_add_panel(lines, lanes))
		tree_error(t,
			   "%s needs %.3f MHz, and %u DSI lanes give no clock that is near enough%s%s",
			   model->desc.name, model->mode.clock / 1e3, lanes,
			   lanes < wired ? ". If all four lanes are wired, use --lanes 4" : "",
			   clock_range_hint(model));

	if (lines->request.lanes > 2)
		pi_add_parameter(lines, lanes == 3 ? "three-lanes" : "four-lanes");
	if (dsi0)
		pi_add_parameter(lines, "dsi0");
}

static void add_dpi(struct pi_lines *lines, const struct node *dpi)
{
	const struct request *r = &lines->request;
	const struct model *model = lines->model;
	struct tree *t = lines->t;

	pi_start_overlay(lines, "auo-lvds-dpi");
	pi_dpi_report_wiring(t->root, model->desc.links, text_or(model->mapping, "jeida-18"));
	if (!pi_add_panel(lines, 0))
		tree_error(t, "%s needs %.3f MHz, and DPI has no clock that is near enough%s",
			   model->desc.name, model->mode.clock / 1e3, clock_range_hint(model));

	/* RP1 sends only four bits of each colour in the packed layout. */
	lines->is_padded = r->dpi_layout ? r->dpi_layout == LAYOUT_PADDED : lines->is_pi5;
	pi_reserve_gpios(lines, "DPI", lines->is_padded ? PI_DPI_PADDED_GPIOS : PI_DPI_PACKED_GPIOS,
			 dpi);
	if (lines->is_padded)
		pi_add_parameter(lines, "padded");
	else if (lines->is_pi5)
		report_manual_check(t->root, PI5_PACKED_DEPTH);

	report_manual_check(t->root,
			    "make sure that your wiring matches these lines of config.txt. DPI takes GPIO %s. By default, GPIO 27 switches VDD and GPIO 26 the backlight",
			    lines->is_padded ? "0 to 9, 12 to 17 and 20 to 25" : "0 to 21");
	report_manual_check(t->root,
			    "turn off I2C1, SPI and the serial console on GPIO 14 and 15, because DPI takes their pins%s",
			    lines->is_padded ? "" : ", and also every hardware PWM pin");

	if (lines->rgb_order)
		pi_add_parameter(lines, "rgb-order=%s", lines->rgb_order);
	if (r->clock_edge == EDGE_RISING)
		pi_add_parameter(lines, "rising-edge");
	else if (!r->clock_edge)
		report_manual_check(t->root,
				    "make sure that the transmitter samples on the falling edge of the clock. Otherwise use --clock-edge rising");
}

static const char *find_dsi_option(const struct options *opts)
{
	for_each_option(option)
		if (option->targets == TARGET_PI && *option_value(opts, option) &&
		    !glob_match(option->name, "dpi*|bridge-gpio"))
			return option->name;

	return NULL;
}

/* A board that has a panel on DPI keeps that output, unless an option is about DSI. */
void pi_add_output(struct pi_lines *lines)
{
	struct node *dpi = tree_find_compatible(lines->t, PI_DPI_HOSTS);
	struct node *old = node_enabled(dpi) ? remote_device(graph_port(dpi, 0)) : NULL;
	const struct options *opts = lines->request.opts;
	const char *dsi_option = find_dsi_option(opts);
	bool has_hat = is_panel(old) && node_enabled(old) && !dsi_option;

	lines->is_dpi = opts->dpi || has_hat;
	if (has_hat)
		pi_inherit_hat(lines, dpi, old);

	if (lines->is_dpi && dsi_option)
		tree_error(lines->t,
			   "--%s is for a DSI bridge, so it cannot be combined with --dpi",
			   dsi_option);
	else if (!lines->is_dpi && (opts->dpi_layout || opts->clock_edge))
		tree_error(lines->t, "--dpi-layout and --clock-edge require --dpi");

	if (lines->is_dpi)
		add_dpi(lines, dpi);
	else
		add_dsi(lines);
}

void pi_add_bridge_gpio(struct pi_lines *lines)
{
	struct pi_gpio gpio = pi_claim_gpio(lines, "the bridge", &lines->request.bridge,
					    BRIDGE_GPIO);

	pi_add_gpio(lines, "bridge", gpio);
	if (gpio.is_absent)
		report_hazard(lines->t->root,
			      "wire the enable pin to a GPIO, and name it with --bridge-gpio gpio:N",
			      "nothing switches the bridge, so it can drive the unpowered panel. An enable pin that follows VDD rises before the DSI clock runs, which the bridge's datasheet does not allow");
}

/* The overlay has no default for this GPIO, so its parameter is always written. */
void pi_add_transmitter_gpio(struct pi_lines *lines)
{
	u32 usual = lines->is_padded ? PADDED_TRANSMITTER_GPIO : PACKED_TRANSMITTER_GPIO;
	struct pi_gpio gpio = pi_claim_gpio(lines, "the transmitter's shutdown pin",
					    &lines->request.bridge, usual);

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
