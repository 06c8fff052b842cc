// SPDX-License-Identifier: GPL-2.0-only
/* Keeping a panel on that the bootloader left on, until a host takes it over */

#include <linux/backlight.h>
#include <linux/pm.h>

#include "../extras.h"

bool auo_lvds_backlight_is_on(struct auo_lvds *lvds)
{
	return lvds->panel.backlight && backlight_get_brightness(lvds->panel.backlight);
}

/*
 * Return whether the bootloader left the panel on. An enabled supply proves nothing: it may be
 * on for another consumer, or only because of regulator-boot-on. So the node must also have a
 * backlight or an enable GPIO, and each of those that it has must be on.
 */
static bool auo_lvds_is_boot_on(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;

	if (!auo_lvds_vdd_is_on(extras))
		return false;

	/* A GPIO that is an input reads as active only because of a pull resistor. */
	if (lvds->enable_gpio && gpiod_get_direction(lvds->enable_gpio))
		return false;

	return lvds->panel.backlight ? auo_lvds_backlight_is_on(lvds) : !!lvds->enable_gpio;
}

/*
 * Only a host can stop the bootloader's LVDS signal, so keep VDD on until a host has done so.
 * The probe must not defer after this point, because freeing the GPIO can deassert it.
 */
int auo_lvds_handoff(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	struct device *dev = lvds->panel.dev;
	int ret;

	lvds->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(lvds->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(lvds->enable_gpio), "cannot get enable-gpios\n");

	extras->boot_on = auo_lvds_is_boot_on(extras);
	ret = gpiod_direction_output(lvds->enable_gpio, extras->boot_on);
	if (ret)
		return dev_err_probe(dev, ret, "cannot drive enable-gpios\n");

	if (extras->boot_on)
		return auo_lvds_supply_enable(extras);

	/* The firmware may have just turned VDD off, so count T4 from now. */
	lvds->off_time = ktime_get_boottime();

	return 0;
}

/*
 * No host turns off a panel that only the bootloader turned on, and the SoC loses that LVDS
 * signal at some point of suspend. End the handoff: turn the backlight off now, and VDD in the
 * last phase in which a regulator on I2C still works. Both stay off until a host enables them.
 */
static int auo_lvds_suspend(struct device *dev)
{
	struct auo_lvds_extras *extras = dev_get_drvdata(dev);

	if (!extras->boot_on)
		return 0;

	backlight_disable(extras->lvds.panel.backlight);

	return auo_lvds_disable(&extras->lvds.panel);
}

/* This is the resume callback too, for a suspend that was aborted before its late phase. */
static int auo_lvds_end_handoff(struct device *dev)
{
	struct auo_lvds_extras *extras = dev_get_drvdata(dev);

	if (!extras->boot_on)
		return 0;

	extras->boot_on = false;

	return auo_lvds_unprepare(&extras->lvds.panel);
}

/* The kernel that loaded the hibernation image may have just turned VDD off. */
static int auo_lvds_restore_early(struct device *dev)
{
	auo_lvds_vdd_restart_t4(dev_get_drvdata(dev));

	return 0;
}

const struct dev_pm_ops auo_lvds_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(auo_lvds_suspend, auo_lvds_end_handoff)
	.suspend_late = auo_lvds_end_handoff,
	.freeze_late = auo_lvds_end_handoff,
	.restore_early = auo_lvds_restore_early,
};
