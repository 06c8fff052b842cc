// SPDX-License-Identifier: GPL-2.0-only
/* The warnings about an SMBus backlight, both for a device tree and for config.txt. */

#include "findings/findings.h"

void report_unprogrammed_backlight(const struct node *node, const struct auo_lvds_desc *desc)
{
	const char *effect = "the panel may stay dark";

	if (has_on_off_input(desc))
		effect = "the lamp runs at the reset level, which can exceed its limit of 6.5 mA";
	report_warning(CHECK_SMBUS, node,
		       "wire the SMBus, and name its I2C bus with --smbus NODE in place of any other backlight",
		       "nothing programs %s's SMBus backlight, so %s", desc->name, effect);
}

void report_undriven_on_off_input(const struct node *node, const struct auo_lvds_desc *desc)
{
	report_warning(CHECK_SMBUS, node, "name the GPIO on that input with --backlight-gpio GPIO",
		       "nothing drives the on/off input of %s's inverter. The lamp stays dark while that input is low, and if it is tied high, only the SMBus can turn the lamp off",
		       desc->name);
}
