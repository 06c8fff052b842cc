// SPDX-License-Identifier: GPL-2.0-only
/*
 * The module's VDD switch, in place of panel-auo-lvds-vdd.c. It checks the voltage, counts T4
 * over the whole supply chain, retries, and records when it switched.
 */

#include "../extras.h"

#define AUO_LVDS_OFF_TRIES	3
#define AUO_LVDS_T4_TRIES	4

static int auo_lvds_check_supply(struct auo_lvds *lvds)
{
	int uv = lvds->supply ? regulator_get_voltage(lvds->supply) : 0;

	if (uv <= AUO_LVDS_VDD_ABS_MAX_UV)
		return 0;

	dev_err(lvds->panel.dev,
		"power-supply is %d uV, over the absolute maximum of %d. If it feeds a 3.3 V converter, describe that as a regulator-fixed with this as its vin-supply, and name it in power-supply\n",
		uv, AUO_LVDS_VDD_ABS_MAX_UV);

	return -EINVAL;
}

int auo_lvds_supply_enable(struct auo_lvds_extras *extras)
{
	struct regulator *supply = extras->lvds.supply;
	struct auo_lvds_vdd *vdd = &extras->vdd;
	int ret;

	if (!supply)
		return 0;

	/* Drop a stale count: the regulator was forced off, or turned off despite an error. */
	if (vdd->supply_enabled && !regulator_is_enabled(supply) && !regulator_disable(supply))
		vdd->supply_enabled = false;
	if (vdd->supply_enabled)
		return 0;

	ret = regulator_enable(supply);
	if (ret)
		dev_err(extras->lvds.panel.dev, "power-supply failed to turn on: error %d\n", ret);
	vdd->supply_enabled = !ret;

	return ret;
}

static void auo_lvds_supply_disable(void *data)
{
	struct auo_lvds_extras *extras = data;
	struct auo_lvds_vdd *vdd = &extras->vdd;
	int ret = 0, tries;

	/* A regulator on a busy bus may still turn off within T3 if we try again. */
	for (tries = 0; vdd->supply_enabled && tries < AUO_LVDS_OFF_TRIES; tries++) {
		if (tries)
			usleep_range(5000, 10000);

		/* If only the parent fails, regulator_disable() has already dropped our count. */
		WRITE_ONCE(vdd->chain[0].released, false);
		ret = regulator_disable(extras->lvds.supply);
		if (!ret || READ_ONCE(vdd->chain[0].released))
			vdd->supply_enabled = false;
	}

	if (ret)
		dev_err(extras->lvds.panel.dev, "%spower-supply failed to turn off: error %d\n",
			vdd->supply_enabled ? "" : "the parent of ", ret);
}

/* Wait until VDD has been off for T7 and T4, unless it is on. */
void auo_lvds_wait_until_off(struct auo_lvds_extras *extras)
{
	const struct auo_lvds_delays *delay = extras->lvds.desc->delay;
	ktime_t off_time;
	s64 left = 1;
	int tries;

	/* Another consumer may cycle the supply while we sleep, and may never stop doing so. */
	for (tries = 0; left > 0 && tries < AUO_LVDS_T4_TRIES; tries++) {
		off_time = auo_lvds_vdd_off_time(extras);
		if (off_time == KTIME_MAX)
			return;

		left = delay->t7_max + delay->t4_min -
		       ktime_us_delta(ktime_get_boottime(), off_time);
		auo_lvds_sleep(left);
	}
}

/* A signal into an unpowered panel is worse than a short T4, but a PWM must end its period. */
void auo_lvds_wait_t4(struct auo_lvds *lvds)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(&lvds->panel);

	if (extras->boot_signal)
		auo_lvds_sleep(AUO_LVDS_MARGIN_US -
			       ktime_us_delta(ktime_get_boottime(), extras->disabled));
	else if (!extras->signal_first)
		auo_lvds_wait_until_off(extras);
}

/*
 * Inside regulator_enable(), the wait for off-on-delay-us would hide when VDD was switched. Leave
 * it to the core unless we saw the regulator turn off, because that may have been long ago.
 */
static void auo_lvds_wait_off_on_delay(struct auo_lvds_vdd *vdd)
{
	struct auo_lvds_supply *supply;
	ktime_t off_time;

	for (supply = vdd->chain; supply < vdd->chain + vdd->chain_len; supply++) {
		off_time = atomic64_read(&supply->off_time);
		if (supply->off_on_delay && READ_ONCE(supply->released) && off_time &&
		    !regulator_is_enabled(supply->regulator))
			auo_lvds_sleep(supply->off_on_delay -
				       ktime_us_delta(ktime_get_boottime(), off_time));
	}
}

int auo_lvds_vdd_on(struct auo_lvds *lvds)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(&lvds->panel);
	struct auo_lvds_window *window = &extras->vdd.switched;
	struct auo_lvds_supply *last;
	int ret;

	ret = auo_lvds_check_supply(lvds);
	if (ret)
		return ret;

	if (!extras->boot_signal)
		auo_lvds_wait_off_on_delay(&extras->vdd);

	last = auo_lvds_open_switch(extras);
	window->earliest = ktime_get_boottime();
	ret = auo_lvds_supply_enable(extras);
	if (ret)
		return ret;

	/* An enable GPIO is the last switch to close, so it alone counts. */
	if (lvds->enable_gpio) {
		window->earliest = ktime_get_boottime();
		gpiod_set_value_cansleep(lvds->enable_gpio, 1);
		extras->vdd.gpio_on = true;
	}

	window->latest = ktime_get_boottime();
	if (last && !lvds->enable_gpio)
		auo_lvds_narrow_window(&extras->vdd, last);

	auo_lvds_sleep(lvds->desc->delay->t1_max -
		       ktime_us_delta(ktime_get_boottime(), window->latest));

	return 0;
}

void auo_lvds_vdd_off(struct auo_lvds *lvds)
{
	struct auo_lvds_extras *extras = to_auo_lvds_extras(&lvds->panel);

	extras->vdd.off_started = ktime_get_boottime();
	if (lvds->enable_gpio) {
		gpiod_set_value_cansleep(lvds->enable_gpio, 0);
		extras->vdd.gpio_on = false;
		lvds->off_time = ktime_get_boottime();
	}

	auo_lvds_supply_disable(extras);
}

/*
 * This switches nothing, so a probe that fails or defers leaves the panel as it is. The enable
 * GPIO is taken by the handoff.
 */
int auo_lvds_vdd_get(struct auo_lvds_extras *extras)
{
	struct auo_lvds *lvds = &extras->lvds;
	struct device *dev = lvds->panel.dev;
	struct regulator *supply;
	int ret;

	supply = devm_regulator_get_optional(dev, "power");
	if (PTR_ERR(supply) == -ENODEV)
		return 0;
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot get power-supply\n");

	lvds->supply = supply;
	ret = auo_lvds_get_chain(extras);
	if (ret)
		return ret;

	ret = auo_lvds_check_supply(lvds);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, auo_lvds_supply_disable, extras);
}
