// SPDX-License-Identifier: GPL-2.0-only
/*
 * What real hosts have and arcpgu lacks: suspend and shutdown hooks, and the
 * bridge connector's call for debugfs files. The suspend hooks are attached to
 * the host's own device. For shutdown, this device is registered directly after
 * the host. It has no device link, which would move it behind the panel.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modeset_helper.h>

static void board_pm_debugfs_init(struct drm_device *drm)
{
	struct drm_connector *connector;
	struct drm_encoder *encoder;
	struct drm_bridge *bridge;
	struct dentry *found;

	connector = list_first_entry(&drm->mode_config.connector_list, typeof(*connector), head);
	encoder = list_first_entry(&drm->mode_config.encoder_list, typeof(*encoder), head);
	bridge = list_last_entry(&encoder->bridge_chain, typeof(*bridge), chain_node);

	found = debugfs_lookup("panel", connector->debugfs_entry);
	if (!found && bridge->funcs->debugfs_init)
		bridge->funcs->debugfs_init(bridge, connector->debugfs_entry);
	dput(found);
}

/* Returns NULL while the host is not bound. */
static struct drm_device *board_pm_drm(struct device *dev)
{
	struct device_node *np = of_parse_phandle(dev->of_node, "host", 0);
	struct platform_device *host = of_find_device_by_node(np);
	struct drm_device *drm = host ? platform_get_drvdata(host) : NULL;

	platform_device_put(host);
	of_node_put(np);

	return drm;
}

static int board_pm_suspend(struct device *host)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(host));
}

static int board_pm_resume(struct device *host)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(host));
}

static struct dev_pm_domain board_pm_domain = {
	.ops = { SYSTEM_SLEEP_PM_OPS(board_pm_suspend, board_pm_resume) },
};

static void board_pm_detach(void *data)
{
	struct device *host = data;

	host->pm_domain = NULL;
	put_device(host);
}

static int board_pm_probe(struct platform_device *pdev)
{
	struct drm_device *drm = board_pm_drm(&pdev->dev);

	if (!drm)
		return -EPROBE_DEFER;

	board_pm_debugfs_init(drm);

	/* dev_pm_domain_set() refuses a device that is bound. */
	drm->dev->pm_domain = &board_pm_domain;
	drm->dev->power.no_pm_callbacks = false;

	return devm_add_action_or_reset(&pdev->dev, board_pm_detach, get_device(drm->dev));
}

static void board_pm_shutdown(struct platform_device *pdev)
{
	struct drm_device *drm = board_pm_drm(&pdev->dev);

	if (drm)
		drm_atomic_helper_shutdown(drm);
}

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
	},
};
module_platform_driver(board_pm_driver);

MODULE_DESCRIPTION("Emulated board: power management for the display host");
MODULE_LICENSE("GPL");
