// SPDX-License-Identifier: GPL-2.0-only
/* Transmitters that need no more of a tree than their ports. */

#include "hosts/host.h"

static void codec_connect(struct display *d)
{
	report_doubt(d->output,
		     "make sure that the board wires the top six bits of each colour to its first three pairs. One that was built for a vesa-24 panel does not");
}

/* lvds-codec.c */
DEFINE_HOST(lvds_codec) = {
	.name = "LVDS encoder",
	.compatible = "lvds-encoder|thine,thc63lvdm83d",
	.ports.links = 1,
	.ports.output = 1,
	.properties.reads = "power-supply|powerdown-gpio|powerdown-gpios",
	.needs.option = "DRM_LVDS_CODEC",
	.needs.connect = codec_connect,
};

/* tc358775.c */
DEFINE_HOST(tc358775) = {
	.name = "TC358775",
	.compatible = "toshiba,tc3587[67]5",
	.ports.links = 2,
	.ports.output = 1,
	.ports.looks_back = true,
	.ports.odd_first = true,
	.ports.dual_by_peers = true,
	.clock.max_khz = { 135000, 270000 },
	.sequence.delay_us = 60000,
	.properties.reads = "reset-gpio|stby-gpio|stby-gpios|vdd-supply|vddio-supply",
	.properties.requires = "reg",
	.properties.requires_wired = "reset-gpios",
	.needs.option = "DRM_TOSHIBA_TC358775",
	.needs.connect = dsi_bridge_connect,
	.needs.check = dsi_bridge_check,
};

/* lontium-lt9211.c */
DEFINE_HOST(lt9211) = {
	.name = "LT9211",
	.compatible = "lontium,lt9211",
	.ports.links = 2,
	.ports.output = 2,
	.ports.looks_back = true,
	.clock.max_khz = { 176000, 176000 },
	.sequence.delay_us = 220000,
	.properties.reads = "reset-gpio|reset-gpios|vccio-supply",
	.properties.requires = "reg",
	.needs.option = "DRM_LONTIUM_LT9211",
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
	.needs.option = "DRM_MICROCHIP_LVDS_SERIALIZER",
};

/* stm/lvds.c, which has no 18-bit mode */
DEFINE_HOST(stm32mp25_lvds) = {
	.name = "STM32MP25 LVDS",
	.compatible = "st,stm32mp25*-lvds",
	.ports.links = 2,
	.ports.output = 1,
	.ports.fed_by = "st,stm32mp25*-ltdc",
	.sequence.data_first = true,
	.properties.requires = "reg|clocks|clock-names|resets",
	.needs.option = "DRM_STM_LVDS",
	.needs.mapping = "jeida-24",
};
