/* SPDX-License-Identifier: GPL-2.0-only */
/* What LVDS transmitters can do, as read from their drivers in Linux 6.1 to 7.3. */

#ifndef BRIDGES_H
#define BRIDGES_H

#include "auo-panel.h"

/**
 * struct bridge - One kind of transmitter
 * @compatible: An extended shell pattern
 * @links: The most links it has
 * @first_port: Its first LVDS port, the second link's being the next; 0 if that varies
 * @odd_first: It cannot send the odd pixels on its second port
 * @dual_property: It has one endpoint, and this property turns on the second link
 * @dual_value: The string in @dual_property that does so, if any
 * @min_khz: Least pixel clock on a link
 * @max_khz: Greatest pixel clock on a link, or 0 if unknown
 * @delay_us: Its driver's sleeps between VDD and valid data
 * @data_first: Its driver starts the data before the panel is prepared
 * @only_24_bit: It has no 18-bit mode
 */
struct bridge {
	const char *compatible;
	unsigned int links;
	u32 first_port;
	bool odd_first;
	const char *dual_property;
	const char *dual_value;
	u32 min_khz;
	u32 max_khz;
	u32 delay_us;
	bool data_first;
	bool only_24_bit;
};

static const struct bridge bridges[] = {
	{ "ti,sn65dsi83", 1, 2, .min_khz = 25000, .max_khz = 154000, .delay_us = 23000 },
	{ "ti,sn65dsi84", 2, 2, .min_khz = 25000, .max_khz = 154000, .delay_us = 23000 },
	{ "fsl,imx8mp-ldb", 2, 1, .odd_first = true, .max_khz = 80000 },
	{ "fsl,@(imx93|imx6sx)-ldb", 1, 1, .max_khz = 80000 },
	{ "fsl,@(imx6q|imx53)-ldb", 2, .dual_property = "fsl,dual-channel", .max_khz = 85000 },
	{ "@(lvds-encoder|thine,thc63lvdm83d)", .links = 1, .first_port = 1 },
	{ "renesas,r8a*-lvds", 2, 1, .max_khz = 148500 },
	{ "rockchip,rk3288-lvds", 2, 1, .dual_property = "rockchip,output",
	  .dual_value = "duallvds" },
	{ "rockchip,px30-lvds", .links = 1, .first_port = 1 },
	{ "toshiba,tc3587[67]5", 2, 1, .max_khz = 135000, .delay_us = 60000 },
	{ "lontium,lt9211", 2, 2, .max_khz = 176000, .delay_us = 220000 },
	{ "st,stm32mp25-lvds", 2, 1, .data_first = true, .only_24_bit = true },
	{ "allwinner,*-tcon*", 1, 1, .data_first = true },
};

#endif /* BRIDGES_H */
