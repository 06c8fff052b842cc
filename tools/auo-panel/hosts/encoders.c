// SPDX-License-Identifier: GPL-2.0-only
/* Transmitters that need no more of a tree than their ports. */

#include "hosts/host.h"

static void codec_connect(struct display *d)
{
	report_doubt(d->output,
		     "that the board wires the top six bits of each colour to its first three pairs. One that was built for a vesa-24 panel does not");
}

/* lvds-codec.c */
DEFINE_HOST(lvds_codec) = {
	.name = "LVDS encoder",
	.compatible = "lvds-encoder|thine,thc63lvdm83d",
	.option = "DRM_LVDS_CODEC",
	.links = 1,
	.port = 1,
	.connect = codec_connect,
};

/* tc358775.c */
DEFINE_HOST(tc358775) = {
	.name = "TC358775",
	.compatible = "toshiba,tc3587[67]5",
	.option = "DRM_TOSHIBA_TC358775",
	.links = 2,
	.port = 1,
	.max_khz = { 135000, 270000 },
	.odd_first = true,
	.dual_by_peers = true,
	.delay_us = 60000,
};

/* lontium-lt9211.c */
DEFINE_HOST(lt9211) = {
	.name = "LT9211",
	.compatible = "lontium,lt9211",
	.option = "DRM_LONTIUM_LT9211",
	.links = 2,
	.port = 2,
	.max_khz = { 176000, 176000 },
	.delay_us = 220000,
};

/* microchip-lvds.c */
DEFINE_HOST(sam9x75_lvds) = {
	.name = "SAM9X75 LVDS controller",
	.compatible = "microchip,sam9x75-lvds",
	.option = "DRM_MICROCHIP_LVDS_SERIALIZER",
	.links = 1,
	.port = 1,
};

/* stm/lvds.c, which has no 18-bit mode */
DEFINE_HOST(stm32mp25_lvds) = {
	.name = "STM32MP25 LVDS",
	.compatible = "st,stm32mp25*-lvds",
	.option = "DRM_STM_LVDS",
	.links = 2,
	.port = 1,
	.fed_by = "st,stm32mp25*-ltdc",
	.mapping = "jeida-24",
	.data_first = true,
};
