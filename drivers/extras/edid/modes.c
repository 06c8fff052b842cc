// SPDX-License-Identifier: GPL-2.0-only
/* Offering the timings of the panel's own EDID before those of the model table */

#include <drm/drm_edid.h>

#include "../extras.h"

static void auo_lvds_add_mode(struct drm_display_mode *modes, unsigned int *count,
			      const struct drm_display_mode *mode)
{
	unsigned int i;

	/* The panels ignore sync, so polarity alone makes no new mode. */
	for (i = 0; i < *count; i++)
		if (mode->clock == modes[i].clock &&
		    drm_mode_match(mode, &modes[i], DRM_MODE_MATCH_TIMINGS))
			return;

	drm_mode_copy(&modes[(*count)++], mode);
}

/* Put the panel's own timings before the table's. Returns how many there are. */
int auo_lvds_eeprom_add_modes(struct auo_lvds_eeprom *eeprom, struct auo_lvds *lvds)
{
	const struct auo_lvds_desc *desc = lvds->desc;
	struct drm_display_mode *modes, mode;
	unsigned int i, own, count = 0;

	if (!eeprom->edid)
		return 0;

	modes = devm_kcalloc(eeprom->dev, AUO_LVDS_EDID_SLOTS + desc->num_modes, sizeof(*modes),
			     GFP_KERNEL);
	if (!modes)
		return -ENOMEM;

	for (i = 0; i < AUO_LVDS_EDID_SLOTS; i++) {
		if (!auo_lvds_edid_mode((const u8 *)drm_edid_raw(eeprom->edid), i, &mode) ||
		    !auo_lvds_mode_valid(desc, &mode, NULL))
			continue;

		auo_lvds_repair_sync(&mode);
		auo_lvds_add_mode(modes, &count, &mode);
	}

	own = count;
	for (i = 0; i < desc->num_modes; i++)
		auo_lvds_add_mode(modes, &count, &desc->modes[i]);

	lvds->modes = modes;
	lvds->num_modes = count;

	return own;
}
