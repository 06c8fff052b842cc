// SPDX-License-Identifier: GPL-2.0-only
/*
 * The suspend and shutdown hooks that real hosts have and arcpgu lacks. Plugged
 * after the host, this is first to go down and last to come up.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>

static int board_pm_probe(struct platform_device *pdev)
{
	struct device_node *np = of_parse_phandle(pdev->dev.of_node, "host", 0);
	struct platform_device *host = of_find_device_by_node(np);

	of_node_put(np);
	if (!host)
		return -EPROBE_DEFER;

	platform_set_drvdata(pdev, platform_get_drvdata(host));
	platform_device_put(host);

	return platform_get_drvdata(pdev) ? 0 : -EPROBE_DEFER;
}

static void board_pm_shutdown(struct platform_device *pdev)
{
	drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static int board_pm_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int board_pm_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(board_pm_ops, board_pm_suspend, board_pm_resume);

static const struct of_device_id board_pm_of_match[] = {
	{ .compatible = "test,host-pm" },
	{ }
};

static struct platform_driver board_pm_driver = {
	.probe = board_pm_probe,
	.shutdown = board_pm_shutdown,
	.driver = {
		.name = "board-pm",
		.of_match_table = board_pm_of_match,
		.pm = &board_pm_ops,
	},
};
module_platform_driver(board_pm_driver);

MODULE_DESCRIPTION("Emulated board: power management for the display host");
MODULE_LICENSE("GPL");
