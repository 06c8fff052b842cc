// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parallel output of the Raspberry Pi: vc4_dpi.c, and rp1_dpi.c of Raspberry Pi's kernel. It
 * feeds an lvds-encoder, or a transmitter that has no node, so that the panel is attached directly.
 */

#include <linux/media-bus-format.h>

#include "hosts/raspberry-pi.h"

#define SHUTDOWN_PIN_FIX \
	"wire the transmitter's shutdown pin to a GPIO, and name it with --bridge-gpio gpio:N, or in transmitter-enable-gpios of the panel"

/* The GPIOs with the sync signals, which the panels ignore */
#define SYNC_GPIOS	0xc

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
	struct node *device = remote_device(graph_port(dpi, 0)), *ports[TREE_COUNT_LIMIT];

	return device && graph_children(device, "port", ports) == 1 &&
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

/* The pixels start before prepare(), and stop after unprepare(). */
static const char *dpi_unknown_order(const struct node *dpi)
{
	return "no GPIO switches the transmitter, so it sends while VDD rises and falls";
}

#define DPI_FIELDS \
	.ports.links = 2, \
	.ports.is_source = true, \
	.ports.is_parallel = true, \
	.ports.single_endpoint = true, \
	.ports.is_usable = has_panel, \
	.sequence.unknown_order = dpi_unknown_order, \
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
