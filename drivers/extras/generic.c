// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any other LVDS notebook panel. Its node stands in for the datasheet, and its power
 * sequence is assumed.
 */

#include "rules.h"

static const struct of_device_id auo_lvds_generic_of_match[] = {
	{ .compatible = AUO_LVDS_GENERIC },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_generic_of_match);

static const struct auo_lvds_desc *auo_lvds_generic_desc(struct device *dev)
{
	int format = drm_of_lvds_get_data_mapping(dev->of_node);
	struct drm_display_mode *mode;
	struct display_timing timing;
	struct auo_lvds_desc *desc;

	if (format < 0 || of_get_display_timing(dev->of_node, "panel-timing", &timing))
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "%s\n", format < 0 ?
					     "data-mapping must be jeida-18, jeida-24 or vesa-24" :
					     "panel-timing is missing or incomplete"));

	desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	mode = devm_kzalloc(dev, sizeof(*mode), GFP_KERNEL);
	if (!desc || !mode)
		return ERR_PTR(-ENOMEM);

	/* The core takes the timing itself, and needs only its size to check it by. */
	mode->hdisplay = clamp_t(u32, timing.hactive.typ, 1, AUO_LVDS_GENERIC_TOTAL / 2);
	mode->vdisplay = clamp_t(u32, timing.vactive.typ, 1, AUO_LVDS_GENERIC_TOTAL / 2);

	*desc = (struct auo_lvds_desc){
		.name = AUO_LVDS_GENERIC,
		.modes = mode,
		.num_modes = 1,
		.limits.clock = { 1, 4 * AUO_LVDS_ONE_LINK_MAX_KHZ },
		.limits.htotal = { mode->hdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.limits.vtotal = { mode->vdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.bus_format = format,
		.links = 2,
		.delay = &auo_lvds_generic_delays,
	};
	of_property_read_u32(dev->of_node, "width-mm", &desc->width_mm);
	of_property_read_u32(dev->of_node, "height-mm", &desc->height_mm);

	return desc;
}
