// SPDX-License-Identifier: GPL-2.0-only
/* Lengthening T4, T5 and T6 of a model in the table, for a board that needs more margin */

#include <linux/of.h>

#include "../extras.h"

/*
 * An invalid delay is only a warning, because the datasheet's value is safe, and device trees
 * exist that rely on getting it.
 */
void auo_lvds_lengthen_delays(struct device *dev, struct auo_lvds_delays *delay)
{
	unsigned int i;

	for (i = AUO_LVDS_T4; i < AUO_LVDS_NUM_DELAYS; i++) {
		const char *name = auo_lvds_delay_props[i];
		u32 min = auo_lvds_get_delay(delay, i), ms;

		if (!of_property_present(dev->of_node, name))
			continue;

		if (of_property_count_u32_elems(dev->of_node, name) != 1 ||
		    of_property_read_u32(dev->of_node, name, &ms))
			dev_warn(dev, "%s must be one cell; using %u\n", name, min);
		else if (ms < min || ms > AUO_LVDS_DELAY_MAX_MS)
			dev_warn(dev, "%s is %u, must be %u to %u; using %u\n", name, ms, min,
				 AUO_LVDS_DELAY_MAX_MS, min);
		else
			auo_lvds_set_delay(delay, i, ms);
	}
}
