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
 * Decide whether the GPIO agrees with a picture from the bootloader, and deassert it if not.
 *
 * An input is active only because of a pull resistor. An output that reads high is high, but many
 * controllers read every output as low. So an output that reads as inactive is left alone, and a
 * low reading never spares the first mode set a part of the power sequence.
 */
static int auo_lvds_handoff_gpio(struct auo_lvds_extras *extras)
{
	struct gpio_desc *gpio = extras->lvds.enable_gpio;
	bool is_output = gpiod_get_direction(gpio) == 0;
	bool is_high = gpiod_get_raw_value_cansleep(gpio) > 0;
	bool reads_active = is_high != !!gpiod_is_active_low(gpio);

	extras->boot_on = extras->boot_on && is_output && reads_active;
	extras->vdd.gpio_on = extras->boot_on && is_high;

	if (extras->boot_on || (is_output && !reads_active))
		return 0;

	return gpiod_direction_output(gpio, 0);
}

/*
 * Only a host can stop the bootloader's LVDS signal, so keep VDD on until a host has done so.
 * The probe of a boot-on panel must not defer after this, because that would release VDD.
 *
 * An enabled supply proves nothing: it may be on for another consumer, or only because of
 * regulator-boot-on. So the node must also have a backlight that is on, or else an enable GPIO.
 */
int auo_lvds_handoff(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	struct device *dev = lvds->panel.dev;
	int ret;

	extras->transmitter_gpio = devm_gpiod_get_optional(dev, "transmitter-enable", GPIOD_ASIS);
	if (IS_ERR(extras->transmitter_gpio))
		return dev_err_probe(dev, PTR_ERR(extras->transmitter_gpio),
				     "cannot get transmitter-enable-gpios\n");

	lvds->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(lvds->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(lvds->enable_gpio), "cannot get enable-gpios\n");

	extras->boot_on = auo_lvds_chain_off_time(extras) == KTIME_MAX &&
			  (lvds->panel.backlight ? auo_lvds_backlight_is_on(lvds) :
						   !!lvds->enable_gpio);

	ret = lvds->enable_gpio ? auo_lvds_handoff_gpio(extras) : 0;
	if (ret)
		return dev_err_probe(dev, ret, "cannot drive enable-gpios\n");

	/* The firmware may have just turned VDD off, so count T4 from now. */
	lvds->off_time = ktime_get_boottime();

	return extras->boot_on ? auo_lvds_supply_enable(extras) : 0;
}

/* Blank the backlight of a panel that is off, so that no write to sysfs can turn it on. */
void auo_lvds_start_dark(struct auo_lvds_extras *extras)
{
	struct device *dev = extras->lvds.panel.dev;

	/* This is what a picture looks like after the kernel has turned its supply off. */
	extras->boot_signal = auo_lvds_backlight_is_on(&extras->lvds) &&
			      auo_lvds_chain_off_time(extras) != KTIME_MAX;

	if (extras->boot_signal && auo_lvds_switch_is_boot_on(dev))
		dev_notice(dev, "the backlight is on, but the kernel turned VDD off before this module was loaded; put the module in the initramfs\n");
	else if (extras->boot_signal)
		dev_notice(dev, "the backlight is on, but VDD is off; if the bootloader enables this panel, add regulator-boot-on to its supply\n");

	backlight_disable(extras->lvds.panel.backlight);
	extras->disabled = ktime_get_boottime();

	if (extras->transmitter_gpio) {
		auo_lvds_switch_transmitter(extras, false);
		extras->boot_signal = false;
	}
}

/* The kernel that loaded the hibernation image may have just turned VDD off. */
static int auo_lvds_restore_early(struct device *dev)
{
	auo_lvds_vdd_restart_t4(dev_get_drvdata(dev));

	return 0;
}

/* A handoff lasts through suspend, because the signal may too, and no host could restart it. */
const struct dev_pm_ops auo_lvds_pm_ops = {
	.restore_early = auo_lvds_restore_early,
};
