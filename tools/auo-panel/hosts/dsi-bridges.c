// SPDX-License-Identifier: GPL-2.0-only
/* The DSI to LVDS bridges. Each needs data-lanes, and a DSI channel of its own. */

#include "hosts/host.h"
#include "log/log.h"

#define DSI_MAX_LANES		4
#define SN65DSI8X		"ti,sn65dsi8[34]"
#define SN65_LANE_MAX_KBPS	1000000
#define SN65_LINK_MIN_KHZ	25000
#define SN65_MAX_KHZ		154000
#define SN65_UNKNOWN_ORDER \
	"the bridge has no enable-gpios, so it may send for as long as the DSI clock runs"
#define LANE_RATE_REASON \
	"on %u DSI lane%s this mode needs %u Mbit/s per lane, over the limit of %u Mbit/s, which allows %.2f MHz"

static bool has_lanes(const struct node *endpoint)
{
	int count = node_cell_count(endpoint, "data-lanes");

	return count >= 1 && count <= DSI_MAX_LANES;
}

static void dsi_bridge_connect(struct display *d)
{
	static const u32 lanes[] = { 1, 2, 3, 4 };
	struct node *input = graph_endpoint(d->output, 0), *remote_end = graph_remote(input);
	int count = has_lanes(remote_end) ? node_cell_count(remote_end, "data-lanes") :
					    DSI_MAX_LANES;

	if (!input || has_lanes(input))
		return;

	set_cells(input, "data-lanes", lanes, count);
	report_manual_check(d->output,
			    "make sure that %d DSI lanes are wired to this bridge. The device tree has no data-lanes",
			    count);
}

/* A child of the host is on the channel in its reg. A bridge on I2C registers on channel 0. */
static bool is_on_channel_0(const struct node *device, const struct node *dsi_port)
{
	struct node *input = graph_endpoint(device, 0), *remote_end = graph_remote(input);

	if (!node_has(device, "compatible") || !node_enabled(device))
		return false;
	if (device->parent == graph_device(dsi_port))
		return !node_cell(device, "reg", 0, 1);

	/* A Raspberry Pi's firmware leaves this when a later overlay takes the host's endpoint. */
	if (!remote_end)
		return node_has(input, "remote-endpoint") && has_lanes(input);

	return remote_end->parent == dsi_port;
}

static void dsi_bridge_check(const struct display *d)
{
	struct node *input = graph_endpoint(d->output, 0), *dsi_end = graph_remote(input);

	for_each_node(node, d->tree->root)
		if (dsi_end && node != d->output && node != d->panel &&
		    is_on_channel_0(node, dsi_end->parent))
			report_error(CHECK_BRIDGE, node,
				     "disable this device, or remove the overlay that adds it",
				     "this device and %s both take channel 0 of %s, so the probe of one of them fails",
				     node_path(d->output), node_path(graph_device(dsi_end)));

	/* For the sake of old device trees, Toshiba's driver also reads the host's endpoint. */
	if (node_is_compatible(d->output, "toshiba,*") && !node_has(input, "data-lanes") &&
	    has_lanes(dsi_end))
		return;

	if (node_cell_count(input, "data-lanes") == 1 && node_cell(input, "data-lanes", 0, 0) > 1)
		report_error(CHECK_LANES, input, "list each lane, as in data-lanes = <1 2 3 4>",
			     "data-lanes = <%u> is a list of one lane, and not a count",
			     node_cell(input, "data-lanes", 0, 0));
	else if (input && !has_lanes(input))
		report_error(CHECK_LANES, input, "list the DSI lanes, as in data-lanes = <1 2 3 4>",
			     "data-lanes has %d entries, must be 1 to %d, so the bridge's probe fails",
			     node_cell_count(input, "data-lanes"), DSI_MAX_LANES);
}

/* The number of data-lanes, or 0 if the transmitter is not an SN65DSI8x. */
unsigned int sn65dsi8x_lanes(const struct display *d)
{
	int lanes = node_cell_count(graph_endpoint(d->output, 0), "data-lanes");

	return node_is_compatible(d->output, SN65DSI8X) && lanes <= DSI_MAX_LANES ? lanes : 0;
}

/* The range of pixel clocks that the bridge supports, in kHz */
struct auo_lvds_range sn65dsi8x_clocks(unsigned int lanes, unsigned int links)
{
	u32 most = SN65_LANE_MAX_KBPS * lanes / DSI_BITS_PER_PIXEL;

	return (struct auo_lvds_range){ links * SN65_LINK_MIN_KHZ, MIN(most, SN65_MAX_KHZ) };
}

static const char *sn65dsi8x_narrow(const struct display *d, struct auo_lvds_range *khz)
{
	unsigned int lanes = sn65dsi8x_lanes(d);

	*khz = sn65dsi8x_clocks(lanes ? lanes : DSI_MAX_LANES, d->desc->links);
	if (khz->max == SN65_MAX_KHZ)
		return NULL;

	return arena_printf(LANE_RATE_REASON, lanes, lanes == 1 ? "" : "s",
			    (d->mode.clock * DSI_BITS_PER_PIXEL / lanes + 500) / 1000,
			    SN65_LANE_MAX_KBPS / 1000, khz->max / 1000.0);
}

static void sn65dsi8x_check(const struct display *d)
{
	u32 porch = d->mode.htotal - d->mode.hsync_end;

	dsi_bridge_check(d);
	if (porch / d->desc->links > PORCH_MAX)
		report_error(CHECK_TIMING, d->output,
			     "move the excess to hfront-porch or hsync-len in a panel-timing",
			     "the horizontal back porch is %u per link, over the limit of %d of the bridge's register",
			     porch / d->desc->links, PORCH_MAX);
	else if (porch > PORCH_MAX)
		report_note(CHECK_TIMING, d->output,
			    "the back porch of %u fits the bridge's register only if the driver halves it for two links. That needs dual_factor in ti-sn65dsi83.c, which stable kernels before 6.12.78 and NXP's kernels up to 6.12.49 lack",
			    porch);
}

/* ti-sn65dsi83.c. These bridges derive the LVDS clock from the DSI clock. */
#define SN65DSI8X_FIELDS \
	.ports.output = 2, \
	.ports.follows_input = true, \
	.ports.default_source = DSI_HOSTS, \
	.clock.narrow = sn65dsi8x_narrow, \
	.sequence.delay_us = 23000, \
	.sequence.covers_t2_us = AUO_LVDS_SN65DSI8X_US, \
	.sequence.probe_reset = "enable-gpios", \
	.sequence.unknown_order = SN65_UNKNOWN_ORDER, \
	.sequence.ordering_gpios = "enable-gpio|enable-gpios", \
	.properties.reads = "enable-gpio|enable-gpios|vcc-supply", \
	.properties.requires = "reg", \
	.needs.kconfig = "DRM_TI_SN65DSI83", \
	.needs.connect = dsi_bridge_connect, \
	.needs.check = sn65dsi8x_check

DEFINE_HOST(sn65dsi83) = {
	.name = "SN65DSI83",
	.compatible = "ti,sn65dsi83",
	SN65DSI8X_FIELDS,
	.ports.links = 1,
};

DEFINE_HOST(sn65dsi84) = {
	.name = "SN65DSI84",
	.compatible = "ti,sn65dsi84",
	SN65DSI8X_FIELDS,
	.ports.links = 2,
};

/* tc358775.c */
DEFINE_HOST(tc358775) = {
	.name = "TC358775",
	.compatible = "toshiba,tc3587[67]5",
	.ports.links = 2,
	.ports.output = 1,
	.ports.follows_input = true,
	.ports.fixed_pixel_order = true,
	.ports.dual_if_connected = true,
	.clock.max_khz = { 135000, 270000 },
	.sequence.delay_us = 60000,
	.sequence.probe_reset = "reset-gpios",
	.properties.reads = "reset-gpio|stby-gpio|stby-gpios|vdd-supply|vddio-supply",
	.properties.requires = "reg",
	.properties.requires_wired = "reset-gpios",
	.needs.kconfig = "DRM_TOSHIBA_TC358775",
	.needs.connect = dsi_bridge_connect,
	.needs.check = dsi_bridge_check,
};

/* lontium-lt9211.c */
DEFINE_HOST(lt9211) = {
	.name = "LT9211",
	.compatible = "lontium,lt9211",
	.ports.links = 2,
	.ports.output = 2,
	.ports.follows_input = true,
	.clock.max_khz = { 176000, 176000 },
	.sequence.delay_us = 220000,
	.sequence.probe_reset = "reset-gpios",
	.properties.reads = "reset-gpio|reset-gpios|vccio-supply",
	.properties.requires = "reg",
	.needs.kconfig = "DRM_LONTIUM_LT9211",
	.needs.connect = dsi_bridge_connect,
	.needs.check = dsi_bridge_check,
};

DEFINE_LOG_RULES(dsi_bridge_rules) = {
	{
		"sn65dsi83", "failed to lock PLL, ret=-110", SEVERITY_ERROR, CHECK_CLOCK,
		"the bridge answers, but its PLL does not lock to the DSI clock, so it sends no LVDS signal",
		"check the DSI cable and its clock pair, and that data-lanes lists the lanes that are wired. The DSI host can also be at fault: MediaTek's driver starts its clock too late before Linux 7.1. Run \"auo-panel check\" to see whether the DSI clock matches the mode",
	}, {
		"sn65dsi83", "failed to lock PLL", SEVERITY_ERROR, CHECK_BRIDGE,
		"the driver could not read the state of the bridge's PLL, because the bridge does not answer on I2C",
		SN65DSI8X_NO_ANSWER_FIX,
	}, {
		"sn65dsi83", "Unexpected link status 0x01", SEVERITY_WARNING, CHECK_CLOCK,
		"the bridge's PLL was unlocked for a moment, which working boards report too",
		"if the picture is wrong, check the DSI cable's clock pair and the bridge's 1.8 V supply, and run \"auo-panel check\" to see whether the DSI clock matches the mode",
	}, {
		"sn65dsi83", "Unexpected link status", SEVERITY_ERROR, CHECK_BRIDGE,
		"the bridge receives errors on the DSI link: 0x80 is a sync error, 0x40 a CRC error, 0x30 ECC errors, 0x08 a protocol error, 0x04 a bad start of transmission and 0x01 an unlocked PLL",
		"check that data-lanes lists the lanes that are wired, and use a shorter DSI cable. The bridge's test pattern shows whether the LVDS side works",
	}, {
		"sn65dsi83", "reset the pipe", SEVERITY_ERROR, CHECK_BRIDGE,
		"the bridge reported an error or did not answer, and its driver restarted the display, so the picture flickers or stays dark",
		"check the DSI cable, data-lanes and the bridge's 1.8 V supply. The bridge's test pattern shows whether the LVDS side works",
	}, {
		"sn65dsi83", "Failed to enable vcc", SEVERITY_ERROR, CHECK_BRIDGE,
		"the bridge has no power",
		"look for an error of the regulator in vcc-supply before this message",
	}, {
		"sn65dsi83", "error -17: failed to ", DSI_TAKEN_RULE,
	}, {
		"sn65dsi83", "error -EEXIST: failed to ", DSI_TAKEN_RULE,
	}, {
		"sn65dsi83", "failed to attach DSI host", SEVERITY_ERROR, CHECK_LANES,
		"the bridge has no valid data-lanes, or the DSI host rejected it",
		"list the lanes that are wired in data-lanes of the bridge's input endpoint",
	}, {
		"sn65dsi83", "failed to attach dsi to host", SEVERITY_ERROR, CHECK_LANES,
		"the DSI host rejected the bridge",
		"check that the DSI host has as many lanes as data-lanes lists, and that no other device is on that host",
	}, {
		"tc358775", "subaddress", SEVERITY_ERROR, CHECK_BRIDGE,
		"the bridge does not answer on I2C",
		"check the bridge's supplies, its reset and standby GPIOs, and its I2C address",
	}, {
		"lt9211", "Chip ID", SEVERITY_ERROR, CHECK_BRIDGE,
		"the bridge does not answer on I2C, or is another chip",
		"check the bridge's supplies, its reset GPIO and its I2C address",
	}, {
		"lt9211", "RX: Detected DSI", SEVERITY_ERROR, CHECK_BRIDGE,
		"the bridge does not receive the mode's picture on the DSI link",
		"check the DSI cable, and that data-lanes lists the lanes that are wired",
	}, {
		"lt9211", "unstable, ret=", SEVERITY_ERROR, CHECK_CLOCK,
		"a PLL of the bridge does not lock",
		"check the bridge's crystal and the DSI cable's clock pair",
	},
	{ }
};
