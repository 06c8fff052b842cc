// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics LVDS notebook panels, whose VDD may be on only briefly without a signal */

#include <linux/backlight.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "panel-auo-lvds.h"

static enum drm_panel_orientation auo_lvds_get_orientation(struct drm_panel *panel)
{
	return to_auo_lvds(panel)->orientation;
}

static const struct drm_panel_funcs auo_lvds_funcs = {
	.prepare = auo_lvds_prepare,
	.enable = auo_lvds_enable,
	.disable = auo_lvds_disable,
	.unprepare = auo_lvds_unprepare,
	.get_modes = auo_lvds_get_modes,
	.get_orientation = auo_lvds_get_orientation,
};

static int auo_lvds_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct auo_lvds *lvds;
	int ret;

	lvds = devm_drm_panel_alloc(dev, struct auo_lvds, panel, &auo_lvds_funcs,
				    DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(lvds))
		return PTR_ERR(lvds);

	lvds->desc = device_get_match_data(dev);
	platform_set_drvdata(pdev, lvds);

	ret = auo_lvds_parse_node(lvds);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&lvds->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get backlight\n");

	lvds->supply = devm_regulator_get(dev, "power");
	if (IS_ERR(lvds->supply))
		return dev_err_probe(dev, PTR_ERR(lvds->supply), "cannot get power-supply\n");

	lvds->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(lvds->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(lvds->enable_gpio), "cannot get enable-gpios\n");

	/* If VDD is off, the bootloader may have had it on until just now. */
	if (lvds->enable_gpio || regulator_is_enabled(lvds->supply) <= 0)
		lvds->off_time = ktime_get_boottime();

	return devm_drm_panel_add(dev, &lvds->panel);
}

/* Stopping the signal and then VDD is left to the host, which may have done so already. */
static void auo_lvds_shutdown(struct platform_device *pdev)
{
	struct auo_lvds *lvds = platform_get_drvdata(pdev);

	backlight_disable(lvds->panel.backlight);
	auo_lvds_wait_t4(lvds);
}

static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_probe,
	.shutdown = auo_lvds_shutdown,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
	},
};
module_platform_driver(auo_lvds_driver);

MODULE_DESCRIPTION("AU Optronics LVDS notebook panels");
MODULE_LICENSE("GPL");
