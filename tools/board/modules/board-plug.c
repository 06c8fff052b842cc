// SPDX-License-Identifier: GPL-2.0-only
/*
 * Creates and removes devices on demand, so that one boot can test many boards and
 * any probe order. Write a node's path to one of these files in debugfs' board/:
 *
 *   plug, unplug     create or remove the device, which is named after the node
 *   unbind, reprobe  unbind its driver, or unbind it and probe again
 *   signal           start the LDB of a syscon, as a bootloader does
 *   release          disable a panel, as a host does when it is unbound early
 *   force-disable    force the device's power-supply off
 *
 * Write a GPIO's number to drive, to make it a high output as a bootloader does.
 */

#include <linux/backlight.h>
#include <linux/debug_locks.h>
#include <linux/debugfs.h>
#include <linux/gpio/consumer.h>
#include <linux/mfd/syscon.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>
#include <linux/regulator/consumer.h>
#include <linux/uaccess.h>

#include <drm/drm_panel.h>

#define LONGEST_CHAIN		8

#define LDB_CONTROL		0x5c
#define LDB_CONTROL_18_BITS	0x41
#define LDB_PHY			0x128
#define LDB_PHY_LINK_0		0x01

static bool lockdep = true;
module_param(lockdep, bool, 0444);
MODULE_PARM_DESC(lockdep, "Leave lockdep on; the guest is much faster without");

static struct dentry *board_dir;

/* @pdev is the node's device if that was registered earlier, with automatic probing off. */
static int board_plug(struct device_node *np, struct platform_device *pdev)
{
	char name[32];
	int i, ret = 0;

	snprintf(name, sizeof(name), "%pOFn", np);
	if (pdev && !pdev->dev.driver)
		ret = device_attach(&pdev->dev);
	else if (!of_platform_device_create(np, name, NULL))
		ret = -EEXIST;
	if (ret < 0 && ret != -EPROBE_DEFER)
		return ret;

	/* Each deferred probe that succeeds starts another round, which this does not wait for. */
	for (i = 0; i < LONGEST_CHAIN; i++)
		wait_for_device_probe();

	return 0;
}

static int board_unplug(struct device *dev)
{
	return of_platform_device_destroy(dev, NULL);
}

static int board_unbind(struct device *dev)
{
	device_release_driver(dev);

	return 0;
}

/*
 * Linux 6.1's DRM core passes these calls on, and so does this for the out-of-tree module. That
 * kernel's panel-simple drops them, as does the DRM core of any kernel for the upstream driver.
 */
static int board_release(struct device *dev)
{
	struct drm_panel *panel = of_drm_find_panel(dev->of_node);
	int ret;

	if (IS_ERR(panel))
		return PTR_ERR(panel);
	if (strcmp(module_name(dev->driver->owner), "panel_auo_lvds"))
		return 0;

	ret = backlight_disable(panel->backlight);
	if (ret)
		return ret;

	ret = panel->funcs->disable(panel);
	if (ret)
		return ret;

	return panel->funcs->unprepare(panel);
}

static int board_force_disable(struct device *dev)
{
	struct regulator *supply = regulator_get_optional(dev, "power");
	int ret;

	if (IS_ERR(supply))
		return PTR_ERR(supply);

	ret = regulator_force_disable(supply);
	regulator_put(supply);

	return ret;
}

/* The line is not requested, because freeing it would set it low. */
static int board_drive(void *unused, u64 number)
{
	return gpiod_direction_output_raw(gpio_to_desc(number), 1);
}
DEFINE_DEBUGFS_ATTRIBUTE(board_drive_fops, NULL, board_drive, "%llu\n");

static int board_signal(struct device_node *np)
{
	struct regmap *ldb = syscon_node_to_regmap(np);
	int ret;

	if (IS_ERR(ldb))
		return PTR_ERR(ldb);

	ret = regmap_write(ldb, LDB_CONTROL, LDB_CONTROL_18_BITS);
	if (ret)
		return ret;

	return regmap_write(ldb, LDB_PHY, LDB_PHY_LINK_0);
}

static ssize_t board_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	int (*action)(struct device *dev) = file->private_data;
	struct platform_device *pdev;
	struct device_node *np;
	char path[128] = "";
	int ret = 0;

	if (count >= sizeof(path) || copy_from_user(path, buf, count))
		return -EINVAL;

	np = of_find_node_by_path(strim(path));
	if (!np)
		return -ENOENT;

	/* If the device does not exist, every action except plug and signal does nothing. */
	pdev = of_find_device_by_node(np);
	if (!strcmp(file->f_path.dentry->d_name.name, "signal"))
		ret = board_signal(np);
	else if (!action)
		ret = board_plug(np, pdev);
	else if (pdev)
		ret = action(&pdev->dev);

	platform_device_put(pdev);
	of_node_put(np);
	wait_for_device_probe();

	return ret ?: count;
}

static const struct file_operations board_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = board_write,
};

static int __init board_plug_init(void)
{
	if (!lockdep)
		debug_locks_off();

	board_dir = debugfs_create_dir("board", NULL);
	debugfs_create_file("plug", 0200, board_dir, NULL, &board_fops);
	debugfs_create_file("signal", 0200, board_dir, NULL, &board_fops);
	debugfs_create_file("drive", 0200, board_dir, NULL, &board_drive_fops);
	debugfs_create_file("release", 0200, board_dir, board_release, &board_fops);
	debugfs_create_file("force-disable", 0200, board_dir, board_force_disable, &board_fops);
	debugfs_create_file("unplug", 0200, board_dir, board_unplug, &board_fops);
	debugfs_create_file("unbind", 0200, board_dir, board_unbind, &board_fops);
	debugfs_create_file("reprobe", 0200, board_dir, device_reprobe, &board_fops);

	return 0;
}
module_init(board_plug_init);

MODULE_DESCRIPTION("Emulated board: devices on demand");
MODULE_LICENSE("GPL");
