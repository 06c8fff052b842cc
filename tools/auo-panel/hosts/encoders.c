// SPDX-License-Identifier: GPL-2.0-only
/* Transmitters that need little more than their ports from the device tree. */

#include "hosts/host.h"
#include "log/log.h"

static void codec_connect(struct display *d)
{
	report_manual_check(d->output,
			    "make sure that the board wires the top six bits of each colour to the encoder's first three pairs. A board that was built for a vesa-24 panel does not");
}

static const char *codec_unknown_order(const struct node *encoder)
{
	if (node_has(encoder, "powerdown-gpios") || node_has(encoder, "powerdown-gpio"))
		return NULL;

	return "the encoder has no powerdown-gpios, so it may send a signal while VDD is off";
}

static const char *codec_may_start_first(const struct node *encoder)
{
	return supply_switch(node_parse_phandle(encoder, "power-supply")) ?
	       NULL : codec_unknown_order(encoder);
}

/* lvds-codec.c */
DEFINE_HOST(lvds_codec) = {
	.name = "LVDS encoder",
	.compatible = "lvds-encoder|thine,thc63lvdm83d",
	.ports.links = 1,
	.ports.output = 1,
	.ports.is_parallel = true,
	.sequence.probe_reset = "powerdown-gpios",
	.sequence.unknown_order = codec_unknown_order,
	.sequence.may_start_first = codec_may_start_first,
	.properties.reads = "power-supply|powerdown-gpio|powerdown-gpios",
	.needs.kconfig = "DRM_LVDS_CODEC",
	.needs.connect = codec_connect,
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

/* microchip-lvds.c */
DEFINE_HOST(sam9x75_lvds) = {
	.name = "SAM9X75 LVDS controller",
	.compatible = "microchip,sam9x75-lvds",
	.ports.links = 1,
	.ports.output = 1,
	.properties.requires = "reg|clocks|clock-names",
	.needs.kconfig = "DRM_MICROCHIP_LVDS_SERIALIZER",
};

/* stm/lvds.c, which has no 18-bit mode */
DEFINE_HOST(stm32mp25_lvds) = {
	.name = "STM32MP25 LVDS",
	.compatible = "st,stm32mp25*-lvds",
	.ports.links = 2,
	.ports.output = 1,
	.ports.default_source = "st,stm32mp25*-ltdc",
	.sequence.signal_before_prepare = true,
	.properties.requires = "reg|clocks|clock-names|resets",
	.needs.kconfig = "DRM_STM_LVDS",
	.needs.mapping = "jeida-24",
	.needs.shares_backlight_gpio = true,
};

DEFINE_LOG_RULES(encoder_rules) = {
	{ "microchip-lvds" },
	{
		"lvds-codec", "Failed to enable regulator", SEVERITY_ERROR, CHECK_BRIDGE,
		"the encoder has no power",
		"look for an error of the regulator in its power-supply before this message",
	}, {
		"lvds-codec", "powerdown GPIO failure", SEVERITY_ERROR, CHECK_GPIO,
		"the encoder's driver did not get its GPIO",
		"choose a line that exists and that no other device uses",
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
	}, {
		"stm32-display-lvds", "waiting PLL", SEVERITY_ERROR, CHECK_CLOCK,
		"the transmitter's PLL does not lock",
		"check the transmitter's reference clock and its 1.8 V supply",
	},
	{ }
};
