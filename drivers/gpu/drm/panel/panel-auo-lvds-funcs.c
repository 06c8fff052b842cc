// SPDX-License-Identifier: GPL-2.0-only
/* The panel callbacks: the power sequence and the modes */

#include <linux/backlight.h>
#include <linux/media-bus-format.h>

#include "panel-auo-lvds.h"

int auo_lvds_prepare(struct drm_panel *panel)
{
	struct auo_lvds *lvds = to_auo_lvds(panel);
	int ret;

	/* The firmware or user space may turn the backlight on, but T5 must come first. */
	backlight_disable(panel->backlight);
	auo_lvds_wait_t4(lvds);

	ret = auo_lvds_vdd_on(lvds);
	if (!ret)
		auo_lvds_sleep(lvds->desc->delay->t2_min);

	return ret;
}

int auo_lvds_enable(struct drm_panel *panel)
{
	auo_lvds_sleep(to_auo_lvds(panel)->desc->delay->t5_min + AUO_LVDS_MARGIN_US);

	return 0;
}

int auo_lvds_disable(struct drm_panel *panel)
{
	auo_lvds_sleep(to_auo_lvds(panel)->desc->delay->t6_min + AUO_LVDS_MARGIN_US);

	return 0;
}

int auo_lvds_unprepare(struct drm_panel *panel)
{
	auo_lvds_sleep(to_auo_lvds(panel)->desc->delay->t3_min);
	auo_lvds_vdd_off(to_auo_lvds(panel));

	return 0;
}

int auo_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct auo_lvds *lvds = to_auo_lvds(panel);
	struct drm_display_mode *mode;
	int i, ret;

	info->width_mm = lvds->desc->width_mm;
	info->height_mm = lvds->desc->height_mm;
	info->bpc = lvds->desc->bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG ? 6 : 8;
	info->bus_flags = DRM_BUS_FLAG_DE_HIGH;
	ret = drm_display_info_set_bus_formats(info, &lvds->bus_format, 1);
	if (ret)
		return ret;

	for (i = 0; i < lvds->num_modes; i++) {
		mode = drm_mode_duplicate(connector->dev, &lvds->modes[i]);
		if (!mode)
			break;

		mode->type = DRM_MODE_TYPE_DRIVER | (i ? 0 : DRM_MODE_TYPE_PREFERRED);
		drm_mode_set_name(mode);
		drm_mode_probed_add(connector, mode);
	}

	return i;
}
