// SPDX-License-Identifier: GPL-2.0-only
/* Transmitters that need little more than their ports from the device tree. */

#include "hosts/host.h"
#include "log/log.h"

static void codec_connect(struct display *d)
{
	report_manual_check(d->output,
			    "make sure that the board wires the top six bits of each colour to the encoder's first three pairs. A board that was built for a vesa-24 panel does not");
}

/* lvds-codec.c */
DEFINE_HOST(lvds_codec) = {
	.name = "LVDS encoder",
	.compatible = "lvds-encoder|thine,thc63lvdm83d",
	.ports.links = 1,
	.ports.output = 1,
	.ports.is_parallel = true,
	.sequence.probe_reset = "powerdown-gpios",
	.sequence.unknown_order =
		"the encoder has no powerdown-gpios, so it may send a signal while VDD is off",
	.sequence.ordering_gpios = "powerdown-gpio|powerdown-gpios",
	.sequence.may_start_first = true,
	.properties.reads = "power-supply|powerdown-gpio|powerdown-gpios",
	.needs.kconfig = "DRM_LVDS_CODEC",
	.needs.connect = codec_connect,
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
		"stm32-display-lvds", "waiting PLL", SEVERITY_ERROR, CHECK_CLOCK,
		"the transmitter's PLL does not lock",
		"check the transmitter's reference clock and its 1.8 V supply",
	},
	{ }
};
