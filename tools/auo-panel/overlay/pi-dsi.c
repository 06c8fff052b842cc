// SPDX-License-Identifier: GPL-2.0-only
/* The parameters for an SN65DSI8x on a Raspberry Pi's DSI connector. */

#include "overlay/pi.h"

#define BRIDGE_GPIO	26
/* A CM4 has the I2C bus of DSI0's connector on GPIO 0 and 1, behind a multiplexer. */
#define CM4_DSI0_BUS	0x3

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
	if (dsi0 && !node_is_compatible(t->root, "brcm,bcm2712"))
		gpios = CM4_DSI0_BUS;

	pi_reserve_gpios(lines, arena_printf("the I2C bus of DSI%d", !dsi0), gpios, bus);
	if (gpios)
		report_manual_check(t->root,
				    "this connector's I2C bus is on GPIO 0 and 1. On Raspberry Pi's IO boards, fit both jumpers of J6 to connect it");

	return dsi0 ? "auo-lvds-dsi0-i2c" : "auo-lvds-dsi-i2c";
}

/* Returns the number of lanes, or 0 after tree_error(). */
static unsigned int choose_lanes(struct pi_lines *lines, bool dsi0)
{
	bool wide = !strcmp(lines->model->desc.name, "B154SW01");
	unsigned int wired = pi_dsi_lanes(lines->t->root, dsi0);
	unsigned int lanes = lines->request.lanes ?: wide ? 4 : 2;
	struct tree *t = lines->t;

	if (!wired)
		return tree_error(t, "this board has no connector for DSI%d", !dsi0);
	if (wide && (wired == 2 || lanes == 2))
		return tree_error(t, "B154SW01 needs 3 or 4 DSI lanes, and %s 2",
				  wired == 2 ? "this board's connector has" : "--lanes is");
	if (lanes > wired)
		return tree_error(t, "--lanes is %u, and this board's DSI%d has %u", lanes, !dsi0,
				  wired);

	if (lanes == 4 && node_is_compatible(t->root, "brcm,bcm2711"))
		report_manual_check(t->root, PI_FOUR_LANES_REPORTS);

	return lanes;
}

void pi_add_dsi(struct pi_lines *lines)
{
	const struct model *model = lines->model;
	struct tree *t = lines->t;
	bool dsi0 = lines->request.is_dsi0;
	unsigned int lanes = choose_lanes(lines, dsi0);

	pi_start_panel(lines, choose_bus(lines));
	report_hazard(t->root, "",
		      "make sure that the adapter has level shifters. The SN65DSI8x has 1.8 V logic, which the Pi's 3.3 V can destroy");
	report_manual_check(t->root,
			    "make sure that your wiring matches these lines of config.txt. By default, the bridge is on DSI1, and GPIO 27 switches VDD");

	if (lanes && !pi_choose_timing(lines, lanes))
		tree_error(t,
			   "%s needs %.3f MHz, and %u DSI lanes give no clock that is near enough%s%s",
			   model->desc.name, model->mode.clock / 1e3, lanes,
			   lanes < pi_dsi_lanes(t->root, dsi0) ?
			   ". If all four lanes are wired, use --lanes 4" : "",
			   clock_range_hint(model));
	pi_add_delays(lines);

	if (lines->request.lanes > 2)
		pi_add_parameter(lines, lanes == 3 ? "three-lanes" : "four-lanes");
	if (dsi0)
		pi_add_parameter(lines, "dsi0");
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

/* An SN65DSI8x has one address pin. */
void pi_add_bridge_address(struct pi_lines *lines)
{
	const struct request *r = &lines->request;

	if (r->bridge_address == 0x2c && pi_smbus_is_i2c1(lines) && !r->is_bridge_on_connector)
		tree_error(lines->t,
			   "--bridge-address 0x2c conflicts with %s's backlight, which has that address on the same bus. --smbus moves the backlight to another bus",
			   lines->model->desc.name);
	if (r->bridge_address)
		pi_add_parameter(lines, arena_printf("addr=%#x", r->bridge_address));
}
