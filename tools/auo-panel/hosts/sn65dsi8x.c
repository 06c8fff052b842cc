// SPDX-License-Identifier: GPL-2.0-only
/* TI's DSI to LVDS bridges: ti-sn65dsi83.c. They derive the LVDS clock from the DSI clock. */

#include "hosts/host.h"
#include "log/log.h"

#define LANE_RATE_REASON \
	"on %u DSI lane%s this mode needs %u Mbit/s per lane, over the limit of %u Mbit/s, which allows %.2f MHz"
#define COMPATIBLES	"ti,sn65dsi8[34]"
#define LANE_MAX_KBPS	1000000
#define LINK_MIN_KHZ	25000
#define MAX_KHZ		154000

/* The number of data-lanes, or 0 if the transmitter is not an SN65DSI8x. */
unsigned int sn65dsi8x_lanes(const struct display *d)
{
	int lanes = node_cell_count(graph_endpoint(d->output, 0), "data-lanes");

	return node_is_compatible(d->output, COMPATIBLES) && lanes <= DSI_MAX_LANES ? lanes : 0;
}

/* The range of pixel clocks that the bridge supports, in kHz */
struct auo_lvds_range sn65dsi8x_clocks(unsigned int lanes, unsigned int links)
{
	u32 most = LANE_MAX_KBPS * lanes / DSI_BITS_PER_PIXEL;

	return (struct auo_lvds_range){ links * LINK_MIN_KHZ, MIN(most, MAX_KHZ) };
}

static const char *sn65dsi8x_narrow(const struct display *d, struct auo_lvds_range *khz)
{
	unsigned int lanes = sn65dsi8x_lanes(d);

	*khz = sn65dsi8x_clocks(lanes ?: DSI_MAX_LANES, d->desc->links);
	if (khz->max == MAX_KHZ)
		return NULL;

	return arena_printf(LANE_RATE_REASON, lanes, lanes == 1 ? "" : "s",
			    (d->mode.clock * DSI_BITS_PER_PIXEL / lanes + 500) / 1000,
			    LANE_MAX_KBPS / 1000, khz->max / 1000.0);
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

static const char *sn65dsi8x_unknown_order(const struct node *bridge)
{
	return has_enable_gpio(bridge) ? NULL :
	       "the bridge has no enable-gpios, so it may send for as long as the DSI clock runs";
}

DEFINE_HOST(sn65dsi83) = {
	.name = "SN65DSI83",
	.compatible = "ti,sn65dsi83",
	.ports.links = 1,
	.ports.output = 2,
	.ports.follows_input = true,
	.ports.default_source = DSI_HOSTS,
	.clock.narrow = sn65dsi8x_narrow,
	.sequence.delay_us = 23000,
	.sequence.covers_t2_us = AUO_LVDS_SN65DSI8X_US,
	.sequence.probe_reset = "enable-gpios",
	.sequence.unknown_order = sn65dsi8x_unknown_order,
	.properties.reads = "enable-gpio|enable-gpios|vcc-supply",
	.properties.requires = "reg",
	.needs.kconfig = "DRM_TI_SN65DSI83",
	.needs.connect = dsi_bridge_connect,
	.needs.check = sn65dsi8x_check,
};

DEFINE_HOST(sn65dsi84) = {
	.name = "SN65DSI84",
	.compatible = "ti,sn65dsi84",
	.ports.links = 2,
	.ports.output = 2,
	.ports.follows_input = true,
	.ports.default_source = DSI_HOSTS,
	.clock.narrow = sn65dsi8x_narrow,
	.sequence.delay_us = 23000,
	.sequence.covers_t2_us = AUO_LVDS_SN65DSI8X_US,
	.sequence.probe_reset = "enable-gpios",
	.sequence.unknown_order = sn65dsi8x_unknown_order,
	.properties.reads = "enable-gpio|enable-gpios|vcc-supply",
	.properties.requires = "reg",
	.needs.kconfig = "DRM_TI_SN65DSI83",
	.needs.connect = dsi_bridge_connect,
	.needs.check = sn65dsi8x_check,
};

DEFINE_LOG_RULES(sn65dsi8x_rules) = {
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
	},
	{ }
};
