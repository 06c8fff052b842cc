// SPDX-License-Identifier: GPL-2.0-only
/*
 * The DSI and DPI outputs of the Raspberry Pi: vc4 up to the Pi 4, and RP1 on the Pi 5. DPI feeds
 * an lvds-encoder, or a transmitter that has no node, so that the panel is attached directly.
 */

#include <linux/media-bus-format.h>

#include "hosts/raspberry-pi.h"
#include "log/log.h"

#define VC4			"brcm,bcm2835-vc4|brcm,bcm2711-vc5"
#define VC4_HVS			"brcm,bcm2835-hvs|brcm,bcm2711-hvs"
#define VC4_PIXELVALVE0		"brcm,bcm2835-pixelvalve0|brcm,bcm2711-pixelvalve0"
#define VC4_DISABLED_FIX	"add dtoverlay=vc4-kms-v3d to config.txt, or set status = \"okay\""
#define SHUTDOWN_PIN_FIX \
	"wire the transmitter's shutdown pin to a GPIO, and name it with --bridge-gpio gpio:N, or in transmitter-enable-gpios of the panel"
/* The GPIOs with the sync signals, which the panels ignore */
#define SYNC_GPIOS		0xc
/* Mainline's DSI0 has this clock. That of Raspberry Pi's kernel runs from PLLD, like DSI1. */
#define BCM2835_PLLA_DSI0	32

bool pi_is_header(const struct node *controller)
{
	return node_is_compatible(controller,
				  "brcm,bcm2835-gpio|brcm,bcm2711-gpio|raspberrypi,rp1-gpio");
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

static bool has_dsi_device(const struct node *dsi)
{
	for_each_child(child, dsi)
		if (node_has(child, "compatible") && node_enabled(child))
			return true;

	return node_enabled(remote_device(graph_port(dsi, 0)));
}

static void vc4_check_board(const struct node *output)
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

static void vc4_dsi_check(const struct display *d)
{
	struct node *self = d->chain[d->chain_len - 1];
	bool dsi0 = node_is_compatible(self, "brcm,bcm2835-dsi0");
	unsigned int lanes = sn65dsi8x_lanes(d), wired = pi_dsi_lanes(d->tree->root, dsi0);

	vc4_check_board(self);

	if (lanes > wired)
		report_error(CHECK_LANES, self,
			     "use two lanes, which are too few for B154SW01, or use DSI1 of a Compute Module",
			     "data-lanes of the bridge has %u lanes, and this DSI output has %u",
			     lanes, wired);

	/* check prints the note, and overlay prints the manual check. */
	if (lanes == 4 && wired == 4 && node_is_compatible(d->tree->root, "brcm,bcm2711")) {
		report_note(CHECK_LANES, self, PI_FOUR_LANES_REPORTS);
		report_manual_check(self, PI_FOUR_LANES_REPORTS);
	}
}

static bool vc4_dsi_read_clock(const struct display *d, struct node *self,
			       struct pixel_clock *clock)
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
	.clock.read = vc4_dsi_read_clock, \
	.properties.requires = MMIO_DEVICE "|#clock-cells|clock-names|clock-output-names", \
	.needs.kconfig = "DRM_VC4", \
	.needs.fix = VC4_DISABLED_FIX, \
	.needs.check = vc4_dsi_check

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

/* The pixel clocks that vc4 generates without the jitter of its fractional divider */
void pi_dpi_clock(const struct node *root, struct pixel_clock *clock)
{
	double hz = node_is_compatible(root, "brcm,bcm283[567]") ? 500e6 : 750e6;

	clock->reason =
		arena_printf("vc4 divides %g MHz, and only an integer divider is free of jitter",
			     hz / 1e6);
	clock->hz[0] = hz;
	clock->max_divider = 15;
	clock->rounding = ROUNDS_UP;
	clock->has_fraction = true;
}

/* The bus-width for the way that @panel is wired to @dpi, or 0 if it is not 18-bit RGB. */
u32 pi_dpi_bus_width(const struct node *dpi, const struct node *panel)
{
	u32 format = node_cell(panel, "bus-format", 0, 0);
	u32 gpios = pi_header_gpios(dpi) | SYNC_GPIOS;

	if (gpios == PI_DPI_PACKED_GPIOS && (!format || format == MEDIA_BUS_FMT_RGB666_1X18))
		return 18;
	if (gpios == PI_DPI_PADDED_GPIOS &&
	    (!format || format == MEDIA_BUS_FMT_RGB666_1X24_CPADHI))
		return 24;

	return 0;
}

/* For a transmitter that has no driver, and no GPIO on its shutdown pin */
void pi_dpi_report_unswitched(const struct node *node)
{
	report_warning(CHECK_T2, node, SHUTDOWN_PIN_FIX,
		       "no GPIO switches the transmitter, so it sends before VDD is up, which violates T2. A shutdown pin that follows VDD only shortens that");
	report_warning(CHECK_T3, node, SHUTDOWN_PIN_FIX,
		       "no GPIO switches the transmitter, so it still sends while VDD falls, which violates T3");
}

/* What the user must verify about a transmitter that has no driver */
void pi_dpi_report_wiring(const struct node *node, unsigned int links, const char *mapping)
{
	if (links == 2)
		report_manual_check(node,
				    "the panel has two links, so make sure that the transmitter splits the pixels into an odd and an even link. A plain one-link transmitter, such as an SN75LVDS83B, does not");
	if (strcmp(mapping, "jeida-18"))
		report_manual_check(node,
				    "DPI sends six bits of each colour. Make sure that they reach the transmitter's inputs for the top six bits of %s, and that the other inputs are grounded",
				    mapping);
}

/* is_panel() asks each port's transmitter whether it is usable, so it cannot be called here. */
static bool has_panel(const struct node *dpi)
{
	struct node *device = remote_device(graph_port(dpi, 0));

	return device && graph_port_count(device) == 1 &&
	       !node_is_compatible(device, "*-connector");
}

static void dpi_connect(struct display *d)
{
	u32 width = pi_dpi_bus_width(d->output, NULL);

	if (!width)
		tree_error(d->tree, PI_DPI_OTHER_LAYOUT, node_path(d->output));
	set_cell(graph_endpoint(d->output, 0), "bus-width", width);
	pi_dpi_report_wiring(d->output, d->desc->links, d->mapping);
}

/* Returns the bus-width that panel-auo-lvds turns into a parallel bus format, or 0. */
static u32 check_wiring(const struct display *d, const struct node *dpi)
{
	struct node *endpoint = graph_endpoint(dpi, 0);
	u32 width = node_cell(endpoint, "bus-width", 0, 0), gpios = pi_header_gpios(dpi);
	u32 missing = (width == 18 ? PI_DPI_PACKED_GPIOS : PI_DPI_PADDED_GPIOS) &
		      ~(gpios | SYNC_GPIOS);

	if (d->output != dpi || d->is_stock)
		return 0;

	if (!has_transmitter_gpio(d->panel))
		pi_dpi_report_unswitched(dpi);
	if (!node_has(endpoint, "bus-width"))
		return 0;

	if (width != 18 && width != 24)
		report_error(CHECK_PROPERTY, endpoint,
			     "use 18 for the packed layout of pins, or 24 for the padded layout",
			     "bus-width is %u, must be 18 or 24", width);
	else if (!gpios)
		report_unchecked(CHECK_PINS, dpi,
				 "whether anything multiplexes the DPI pins, because the node has no pin group");
	else if (missing)
		report_error(CHECK_PINS, dpi,
			     "use the pin group dpi_18bit_gpio0 with a bus-width of 18, or dpi_18bit_cpadhi_gpio0 with 24",
			     "bus-width is %u, which needs GPIO %d, and the pin group lacks that pin",
			     width, __builtin_ctz(missing));

	return width;
}

static void vc4_dpi_check(const struct display *d)
{
	struct node *self = d->chain[d->chain_len - 1];

	vc4_check_board(self);

	/* Only a warning, because the device tree does not show whether the kernel is patched. */
	if (!check_wiring(d, self) && (!d->is_stock || node_is_compatible(d->panel, "panel-lvds")))
		report_warning(CHECK_HOST_FORMAT, self,
			       "use dtoverlay=auo-lvds-dpi, or apply the vc4-dpi patch of \"make patches\" to vc4_dpi.c",
			       "vc4 knows no LVDS bus format, so it logs \"Unknown media bus format\" and sends a wrong picture");
}

static bool vc4_dpi_read_clock(const struct display *d, struct node *self,
			       struct pixel_clock *clock)
{
	pi_dpi_clock(d->tree->root, clock);

	return true;
}

/*
 * vc4_dpi.c, and rp1_dpi.c of Raspberry Pi's kernel. The pixels start before prepare(), and stop
 * after unprepare().
 */
#define DPI_FIELDS \
	.ports.links = 2, \
	.ports.is_source = true, \
	.ports.is_parallel = true, \
	.ports.single_endpoint = true, \
	.ports.is_usable = has_panel, \
	.sequence.unknown_order = \
		"no GPIO switches the transmitter, so it sends while VDD rises and falls", \
	.needs.connect = dpi_connect

DEFINE_HOST(vc4_dpi) = {
	.name = "vc4 DPI",
	.compatible = "brcm,bcm2835-dpi",
	DPI_FIELDS,
	.clock.read = vc4_dpi_read_clock,
	.properties.requires = "reg|clocks|clock-names",
	.needs.kconfig = "DRM_VC4",
	.needs.devices = { VC4, VC4_HVS, VC4_PIXELVALVE0 },
	.needs.fix = VC4_DISABLED_FIX,
	.needs.check = vc4_dpi_check,
};

static void rp1_dpi_check(const struct display *d)
{
	struct node *self = d->chain[d->chain_len - 1];

	if (check_wiring(d, self) == 18)
		report_note(CHECK_HOST_FORMAT, self, PI5_PACKED_DEPTH);
}

DEFINE_HOST(rp1_dpi) = {
	.name = "RP1 DPI",
	.compatible = "raspberrypi,rp1dpi",
	DPI_FIELDS,
	.clock.max_khz = { 200000, 200000 },
	.clock.known.reason = "RP1's video PLL follows the mode",
	.needs.kconfig = "DRM_RP1_DPI",
	.needs.check = rp1_dpi_check,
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
