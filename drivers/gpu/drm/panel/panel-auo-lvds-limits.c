// SPDX-License-Identifier: GPL-2.0-only
/* Checking a timing against a model's limits */

#include <linux/math64.h>

#include "panel-auo-lvds-models.h"

/* The totals are 64 bits wide because a device tree's porches can overflow 32. */
bool auo_lvds_check_timing(const struct auo_lvds_desc *desc, u32 khz, u32 hactive,
			   u32 vactive, u64 htotal, u64 vtotal, struct auo_lvds_limit *bad)
{
	const struct auo_lvds_range h = desc->limits.htotal, v = desc->limits.vtotal;
	const struct auo_lvds_limit limits[] = {
		{ "hactive", hactive, { desc->modes->hdisplay, desc->modes->hdisplay } },
		{ "vactive", vactive, { desc->modes->vdisplay, desc->modes->vdisplay } },
		{ "clock-frequency in kHz", khz, desc->limits.clock },
		{ "htotal", htotal, { h.min, h.max ?: U16_MAX } },
		{ "vtotal", vtotal, { v.min, v.max ?: U16_MAX } },
		{ "frame rate in mHz", div64_u64(khz * 1000000ULL, htotal * vtotal ?: 1),
		  { desc->limits.rate.min * 1000, desc->limits.rate.max * 1000 } },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(limits); i++) {
		*bad = limits[i];
		if (bad->value < bad->range.min || (bad->range.max && bad->value > bad->range.max))
			return false;
	}

	return true;
}
