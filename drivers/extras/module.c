// SPDX-License-Identifier: GPL-2.0-only
/* The probe of the out-of-tree module, in place of panel-auo-lvds-drv.c */

#include <linux/backlight.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "extras.h"

static int auo_lvds_choose_modes(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	int own;

	extras->mode_source = "panel-timing";
	if (lvds->modes == &lvds->timing)
		return 0;

	own = auo_lvds_eeprom_add_modes(&extras->eeprom, lvds);
	extras->mode_source = own ? "EDID" : "built-in table";

	return min(own, 0);
}

static void auo_lvds_check_vdd(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	int uv = lvds->supply ? regulator_get_voltage(lvds->supply) : 0;

	if (uv > 0 && (uv < AUO_LVDS_VDD_MIN_UV || uv > AUO_LVDS_VDD_MAX_UV))
		dev_warn(lvds->panel.dev, "power-supply is %d uV, must be %d to %d\n",
			 uv, AUO_LVDS_VDD_MIN_UV, AUO_LVDS_VDD_MAX_UV);

	if (!auo_lvds_is_switched(lvds)) {
		dev_warn(lvds->panel.dev, "nothing switches VDD, so T2, T3 and T4 cannot be kept\n");
		extras->vdd_on_warned = true;
	}
}

/* Register the panel for hosts to find, unless its node is invalid or its EDID is another's. */
static int auo_lvds_register(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	struct device *dev = lvds->panel.dev;
	struct auo_lvds_proxy *proxy;
	int ret;

	if (device_get_match_data(dev)) {
		auo_lvds_lengthen_delays(dev, &extras->delay);
	} else {
		ret = auo_lvds_parse_generic(extras);
		if (ret)
			return ret;
	}

	ret = auo_lvds_validate(dev, lvds->desc);
	if (ret)
		return ret;

	ret = auo_lvds_parse_node(lvds);
	if (ret)
		return ret;

	ret = auo_lvds_parse_parallel_bus(dev, &extras->parallel_bus);
	if (ret)
		return ret;

	auo_lvds_parse_transmitter(extras);

	ret = auo_lvds_eeprom_probe(&extras->eeprom, lvds);
	if (ret)
		return ret;

	ret = auo_lvds_choose_modes(extras);
	if (ret)
		return ret;

	ret = auo_lvds_debugfs_add(extras);
	if (ret)
		return ret;

	proxy = auo_lvds_proxy_get(dev);
	if (!proxy)
		return -ENOMEM;

	auo_lvds_check_vdd(extras);
	auo_lvds_proxy_bind(proxy, extras);

	return 0;
}

static void auo_lvds_unpin_module(void *unused)
{
	module_put(THIS_MODULE);
}

/*
 * A failed probe would release VDD under the bootloader's LVDS signal, and so would rmmod.
 * So a boot-on panel that cannot be registered stays bound, and pins the module.
 */
static int auo_lvds_hold_refused(struct auo_lvds_extras *extras)
{
	struct device *dev = extras->lvds.panel.dev;

	dev_notice(dev, "the node is invalid, but VDD stays on because the bootloader enabled the panel\n");
	extras->refused = true;
	__module_get(THIS_MODULE);

	return devm_add_action_or_reset(dev, auo_lvds_unpin_module, NULL);
}

static int auo_lvds_extras_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct auo_lvds_desc *model = device_get_match_data(dev);
	struct auo_lvds_extras *extras;
	struct auo_lvds *lvds;
	int ret;

	if (!model && !of_match_node(auo_lvds_generic_of_match, dev->of_node))
		return -ENODEV;

	extras = devm_kzalloc(dev, sizeof(*extras), GFP_KERNEL);
	if (!extras)
		return -ENOMEM;

	if (model)
		extras->desc = *model;
	extras->delay = model ? *model->delay : auo_lvds_generic_delays;
	extras->desc.delay = &extras->delay;

	lvds = &extras->lvds;
	lvds->desc = &extras->desc;
	lvds->panel.dev = dev;
	platform_set_drvdata(pdev, extras);
	spin_lock_init(&extras->edges.lock);

	ret = auo_lvds_vdd_get(extras);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&lvds->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get backlight\n");

	ret = auo_lvds_handoff(extras);
	if (ret)
		return ret;

	ret = auo_lvds_eeprom_get(&extras->eeprom, lvds);
	if (ret == -EPROBE_DEFER && extras->boot_on) {
		dev_notice(dev, "no EDID (its bus or supply is late), trusting the device tree\n");
		ret = 0;
	}
	if (ret)
		return ret;

	if (!extras->boot_on)
		auo_lvds_start_dark(extras);

	ret = auo_lvds_register(extras);
	if (ret && extras->boot_on)
		ret = auo_lvds_hold_refused(extras);
	if (ret)
		return ret;

	auo_lvds_link_suppliers(dev);

	return 0;
}

/*
 * The reboot notifier has turned the panel off, unless it is boot-on and so has no host. The
 * firmware may turn VDD on again at once.
 */
static void auo_lvds_extras_shutdown(struct platform_device *pdev)
{
	struct auo_lvds_extras *extras = platform_get_drvdata(pdev);

	backlight_disable(extras->lvds.panel.backlight);
	auo_lvds_wait_until_off(extras);
}

/* A refused panel is bound like any other, and only root can read debugfs. */
static ssize_t refused_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct auo_lvds_extras *extras = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", extras->refused);
}
static DEVICE_ATTR_RO(refused);

static struct attribute *auo_lvds_attrs[] = { &dev_attr_refused.attr, NULL };
ATTRIBUTE_GROUPS(auo_lvds);

/* Unbinding cannot be refused, and would cut VDD under the bootloader's LVDS signal. */
static struct platform_driver auo_lvds_driver = {
	.probe = auo_lvds_extras_probe,
	.shutdown = auo_lvds_extras_shutdown,
	.driver = {
		.name = "panel-auo-lvds",
		.of_match_table = auo_lvds_of_match,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		.dev_groups = auo_lvds_groups,
		.suppress_bind_attrs = true,
	},
};

static struct platform_driver auo_lvds_generic_driver = {
	.probe = auo_lvds_extras_probe,
	.shutdown = auo_lvds_extras_shutdown,
	.driver = {
		.name = "panel-auo-lvds-generic",
		.of_match_table = auo_lvds_generic_of_match,
		.pm = pm_sleep_ptr(&auo_lvds_pm_ops),
		.dev_groups = auo_lvds_groups,
		.suppress_bind_attrs = true,
	},
};

static struct platform_driver * const auo_lvds_drivers[] = {
	&auo_lvds_driver,
	&auo_lvds_generic_driver,
};

static int __init auo_lvds_module_init(void)
{
	int ret;

	ret = auo_lvds_notifiers_init();
	if (ret)
		return ret;

	ret = platform_register_drivers(auo_lvds_drivers, ARRAY_SIZE(auo_lvds_drivers));
	if (ret)
		auo_lvds_notifiers_exit();

	return ret;
}
module_init(auo_lvds_module_init);

static void __exit auo_lvds_module_exit(void)
{
	platform_unregister_drivers(auo_lvds_drivers, ARRAY_SIZE(auo_lvds_drivers));
	auo_lvds_notifiers_exit();
}
module_exit(auo_lvds_module_exit);

MODULE_DESCRIPTION("AU Optronics LVDS notebook panels");
MODULE_LICENSE("GPL");
MODULE_VERSION(AUO_LVDS_VERSION);
