// SPDX-License-Identifier: GPL-2.0-only
/* The DSI outputs of the Raspberry Pi: vc4 up to the Pi 4, and RP1 on the Pi 5. */

#include "hosts/raspberry-pi.h"
#include "log/log.h"

#define HEADER_CONTROLLERS "brcm,bcm2835-gpio|brcm,bcm2711-gpio|raspberrypi,rp1-gpio"
/* Mainline's DSI0 has this clock. That of Raspberry Pi's kernel runs from PLLD, like DSI1. */
#define BCM2835_PLLA_DSI0 32

bool pi_is_header(const struct node *controller)
{
	return node_is_compatible(controller, HEADER_CONTROLLERS);
}

/* Why no resistor can hold a switch on this GPIO off from power-up, or NULL if one can. */
const char *pi_switch_fault(u32 line, bool is_low)
{
	if (line >= PI_HEADER_GPIOS)
		return NULL;
	if (PI_I2C1_GPIOS & 1 << line && !is_low)
		return "the Pi has a fixed pull-up of 1.8 kOhm on that pin";
	if (PI_UART_GPIOS & 1 << line)
		return "that pin is the UART's, which the firmware may use before Linux starts";

	return NULL;
}

/* A mask of the GPIOs on the 40-pin header that @device claims */
u32 pi_header_gpios(const struct node *device)
{
	struct pin_list list;
	u32 mask = 0;

	device_pins(device, &list);
	for (const struct pin *pin = list.pins; pin < list.pins + list.count; pin++)
		if (pi_is_header(pin->controller) && pin->id < PI_HEADER_GPIOS)
			mask |= 1 << pin->id;

	return mask;
}

/*
 * The number of DSI lanes on the board's connector. Before the Pi 5, only a Compute Module exposes
 * DSI0, which has two lanes, and all four lanes of DSI1. The Pi 400 and 500 have no DSI connector.
 */
unsigned int pi_dsi_lanes(const struct node *root, bool dsi0)
{
	if (node_is_compatible(root, "raspberrypi,[45]00"))
		return 0;
	if (node_is_compatible(root, "brcm,bcm2712"))
		return 4;
	if (node_is_compatible(root, "raspberrypi,*model-*"))
		return dsi0 ? 0 : 2;

	return dsi0 ? 2 : 4;
}

/* The pixel clocks that @lanes of vc4's DSI give an SN65DSI8x */
void pi_dsi_clock(const struct node *root, unsigned int lanes, struct pixel_clock *clock)
{
	u32 mhz = node_is_compatible(root, "brcm,bcm283[567]") ? 2000 : 3000;

	clock->reason = arena_printf("vc4 runs each DSI lane at %u MHz / N, and rounds up", mhz);
	clock->fix = FIT_TIMING_FIX;
	clock->hz[0] = 1e6 * mhz * lanes / DSI_BITS_PER_PIXEL;
	clock->max_divider = 255;
	clock->rounding = ROUNDS_UP;
	clock->keeps_line_time = true;
	clock->needs_short_porch = true;
}

static bool has_dsi_device(const struct node *host)
{
	for_each_child(child, host)
		if (node_has(child, "compatible") && node_enabled(child))
			return true;

	return node_enabled(remote_device(graph_port(host, 0)));
}

void vc4_check_board(const struct node *output)
{
	/* vc4 waits for each enabled DSI host, and a host joins only when a device attaches. */
	for_each_node(node, output->tree->root)
		if (node != output && node_is_compatible(node, "brcm,bcm2*-dsi[01]") &&
		    node_enabled(node) && !has_dsi_device(node))
			report_error(CHECK_HOST, node,
				     "disable this host, or remove the overlay that enables it",
				     "this DSI host is enabled and has no device, so vc4 waits for it forever and no output works");

	if (node_is_compatible(output->tree->root, "brcm,bcm2712"))
		report_error(CHECK_HOST, output, "use dtoverlay=auo-lvds, or \"auo-panel overlay\"",
			     "this is an output of the Pi 4 and older, and the board is a Pi 5, whose outputs are on RP1");
}

static void vc4_check(const struct display *d)
{
	struct node *self = d->chain[d->chain_len - 1];
	unsigned int wired = pi_dsi_lanes(d->tree->root,
					  node_is_compatible(self, "brcm,bcm2835-dsi0"));

	vc4_check_board(self);

	if (sn65dsi8x_lanes(d) > wired)
		report_error(CHECK_LANES, self,
			     "use two lanes, which are too few for B154SW01, or use DSI1 of a Compute Module",
			     "data-lanes of the bridge has %u lanes, and this DSI output has %u",
			     sn65dsi8x_lanes(d), wired);

	/* check prints the note, and overlay prints the manual check. */
	if (sn65dsi8x_lanes(d) == 4 && wired == 4 &&
	    node_is_compatible(d->tree->root, "brcm,bcm2711")) {
		report_note(CHECK_LANES, self, PI_FOUR_LANES_REPORTS);
		report_manual_check(self, PI_FOUR_LANES_REPORTS);
	}
}

static bool vc4_read_clock(const struct display *d, struct node *self, struct pixel_clock *clock)
{
	struct phandle_args phy = clock_by_name(self, "phy");

	if (phy.count && phy.args[0] == BCM2835_PLLA_DSI0) {
		clock->reason = "this DSI0 runs from PLLA, whose rate is not known";
		clock->unmodelled = true;
	} else {
		pi_dsi_clock(d->tree->root, sn65dsi8x_lanes(d), clock);
	}

	return true;
}

#define VC4_DSI_FIELDS \
	.ports.is_source = true, \
	.clock.needs_sn65dsi8x = true, \
	.clock.read = vc4_read_clock, \
	.properties.requires = MMIO_DEVICE "|#clock-cells|clock-names|clock-output-names", \
	.needs.kconfig = "DRM_VC4", \
	.needs.fix = VC4_DISABLED_FIX, \
	.needs.check = vc4_check

DEFINE_HOST(vc4_dsi0) = {
	.name = "vc4 DSI0",
	.compatible = "brcm,bcm2835-dsi0",
	VC4_DSI_FIELDS,
	.needs.devices = { VC4, VC4_HVS, VC4_PIXELVALVE0 },
};

DEFINE_HOST(vc4_dsi1) = {
	.name = "vc4 DSI1",
	.compatible = "brcm,bcm2835-dsi1|brcm,bcm2711-dsi1",
	VC4_DSI_FIELDS,
	.needs.devices = { VC4, VC4_HVS, "brcm,bcm2835-pixelvalve1|brcm,bcm2711-pixelvalve1" },
};

/* From rp1_dsi_dsi.c of Raspberry Pi's kernel. Mainline has no driver for it. */
DEFINE_HOST(rp1_dsi) = {
	.name = "RP1 DSI",
	.compatible = "raspberrypi,rp1dsi",
	.ports.is_source = true,
	.clock.needs_sn65dsi8x = true,
	.clock.known.reason = "RP1's PLL follows the mode to within 1 %",
	.clock.known.needs_short_porch = true,
	.needs.kconfig = "DRM_RP1_DSI",
};

DEFINE_SOC_DRIVERS(raspberry_pi_drivers) = {
	{ "brcm,bcm2711-hvs", MMIO_DEVICE },
	{ "brcm,bcm2835-pwm", "reg|clocks", .pwm_channels = 2 },
};

DEFINE_LOG_RULES(raspberry_pi_rules) = {
	{ "vc4|vc4-drm|vc4_dsi|vc4_dpi|vc4_hvs|vc4_crtc|drm-rp1-dsi|drm-rp1-dpi" },
	{
		"", "Timeout waiting for DSI", SEVERITY_ERROR, CHECK_BRIDGE,
		"the DSI lanes did not become idle",
		"check the DSI cable for a short circuit, and that it is not reversed",
	}, {
		"vc4_dsi", "contention error", SEVERITY_ERROR, CHECK_BRIDGE,
		"something else drives a DSI lane",
		"check the DSI cable for a short circuit, and that it is not reversed",
	},
	{ }
};
