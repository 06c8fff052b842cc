// SPDX-License-Identifier: GPL-2.0-only
/* The upstream driver exports no symbol, so this file includes it and gives the extras access. */

#include <linux/platform_device.h>

#include "extras.h"

/* module.c registers the driver. */
#undef module_platform_driver
#define module_platform_driver(driver) static struct platform_driver driver
#include "../gpu/drm/panel/panel-auo-lvds.c"

const struct of_device_id * const auo_lvds_models = auo_lvds_of_match;

bool auo_lvds_timing_valid(const struct auo_lvds_desc *desc, u32 khz, u32 hactive, u32 vactive,
			   u64 htotal, u64 vtotal, char *reason)
{
	return auo_lvds_check_timing(desc, khz, hactive, vactive, htotal, vtotal, reason);
}

const struct auo_lvds_upstream auo_lvds_upstream = {
	.driver = &auo_lvds_driver,
	.funcs = &auo_lvds_funcs,
	.get_suppliers = auo_lvds_get_suppliers,
	.handoff = auo_lvds_handoff,
	.parse_node = auo_lvds_parse_node,
	.vdd_off_time = auo_lvds_vdd_off_time,
	.vdd_is_on = auo_lvds_vdd_is_on,
	.backlight_is_on = auo_lvds_backlight_is_on,
};
