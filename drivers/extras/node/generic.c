// SPDX-License-Identifier: GPL-2.0-only
/*
 * The generic compatible, for any other LVDS notebook panel. The node replaces the
 * datasheet, and the delays that the node leaves out are assumed.
 */

#include <linux/module.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include <drm/drm_of.h>

#include "../extras.h"

const struct of_device_id auo_lvds_generic_of_match[] = {
	{ .compatible = AUO_LVDS_GENERIC },
	{ /* sentinel */ }
};
MODULE_DEVICE_TABLE(of, auo_lvds_generic_of_match);

/* *@value stays as it is if the node has no such property. */
static int auo_lvds_generic_read(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	if (!of_property_present(dev->of_node, name))
		return 0;

	if (of_property_count_u32_elems(dev->of_node, name) != 1)
		return dev_err_probe(dev, -EINVAL, "%s must be one cell\n", name);

	of_property_read_u32(dev->of_node, name, value);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u, must be %u to %u\n", name, *value,
				     min, max);

	return 0;
}

static int auo_lvds_generic_parse_delays(struct device *dev, struct auo_lvds_delays *delay)
{
	unsigned int i;
	int ret;

	for (i = 0; i < AUO_LVDS_NUM_DELAYS; i++) {
		u32 ms = U32_MAX;

		ret = auo_lvds_generic_read(dev, auo_lvds_delay_props[i], 0, AUO_LVDS_DELAY_MAX_MS,
					    &ms);
		if (ret)
			return ret;
		if (ms != U32_MAX)
			auo_lvds_set_delay(delay, i, ms);
	}

	return 0;
}

int auo_lvds_parse_generic(struct auo_lvds_extras *extras)
{
	struct device *dev = extras->lvds.panel.dev;
	int format = drm_of_lvds_get_data_mapping(dev->of_node);
	struct auo_lvds_desc *desc = &extras->desc;
	struct drm_display_mode *mode;
	struct display_timing timing;
	int ret;

	if (format < 0)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping must be jeida-18, jeida-24 or vesa-24\n");
	if (of_get_display_timing(dev->of_node, "panel-timing", &timing))
		return dev_err_probe(dev, -EINVAL, "panel-timing is missing or incomplete\n");

	mode = devm_kzalloc(dev, sizeof(*mode), GFP_KERNEL);
	if (!mode)
		return -ENOMEM;

	/* auo_lvds_parse_node() reads the timing itself, and needs only the resolution here. */
	mode->hdisplay = clamp_t(u32, timing.hactive.typ, 1, AUO_LVDS_GENERIC_TOTAL / 2);
	mode->vdisplay = clamp_t(u32, timing.vactive.typ, 1, AUO_LVDS_GENERIC_TOTAL / 2);

	*desc = (struct auo_lvds_desc){
		.name = AUO_LVDS_GENERIC,
		.modes = mode,
		.num_modes = 1,
		.limits.clock = { 1, AUO_LVDS_GENERIC_MAX_KHZ },
		.limits.htotal = { mode->hdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.limits.vtotal = { mode->vdisplay + 1, AUO_LVDS_GENERIC_TOTAL },
		.bus_format = format,
		.links = 2,
		.delay = &extras->delay,
	};
	of_property_read_u32(dev->of_node, "width-mm", &desc->width_mm);
	of_property_read_u32(dev->of_node, "height-mm", &desc->height_mm);

	ret = auo_lvds_generic_read(dev, AUO_LVDS_LINK_COUNT, 1, 2, &desc->links);
	if (ret)
		return ret;

	return auo_lvds_generic_parse_delays(dev, &extras->delay);
}
