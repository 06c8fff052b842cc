// SPDX-License-Identifier: GPL-2.0-only
/*
 * Observing the regulators that feed VDD, to know whether it is off and since when
 *
 * power-supply alone cannot tell. A converter without an enable input always reads as enabled,
 * and the switch that feeds it may have other consumers.
 */

#include <linux/of.h>

#include "../extras.h"

/* Return since when any one regulator of the chain has been off, or KTIME_MAX if all are on. */
ktime_t auo_lvds_chain_off_time(struct auo_lvds_extras *extras)
{
	ktime_t off_time = KTIME_MAX;
	unsigned int i;

	for (i = 0; i < extras->vdd.chain_len; i++) {
		struct auo_lvds_supply *supply = &extras->vdd.chain[i];

		if (regulator_is_enabled(supply->regulator) > 0)
			continue;

		/* No event comes from the firmware, or from the cleanup of unused regulators. */
		atomic64_cmpxchg(&supply->off_time, 0, ktime_get_boottime());
		off_time = min_t(ktime_t, off_time, atomic64_read(&supply->off_time));
	}

	return off_time;
}

/* The same, with the enable GPIO as the last switch of the chain */
ktime_t auo_lvds_vdd_off_time(struct auo_lvds_extras *extras)
{
	ktime_t off_time = auo_lvds_chain_off_time(extras);

	if (extras->lvds.enable_gpio && !extras->vdd.gpio_on)
		return min(off_time, extras->lvds.off_time);

	return off_time;
}

bool auo_lvds_vdd_is_on(struct auo_lvds_extras *extras)
{
	return auo_lvds_vdd_off_time(extras) == KTIME_MAX;
}

/* Count T4 from now at the earliest, because another kernel may have just turned VDD off. */
void auo_lvds_vdd_restart_t4(struct auo_lvds_extras *extras)
{
	unsigned int i;

	extras->lvds.off_time = ktime_get_boottime();
	for (i = 0; i < extras->vdd.chain_len; i++)
		atomic64_set(&extras->vdd.chain[i].off_time, 0);
}

static int auo_lvds_supply_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct auo_lvds_supply *supply = container_of(nb, struct auo_lvds_supply, notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&supply->off_time, ktime_get_boottime());
	else if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&supply->off_time, 0);

	/* Fault reports and forced disables set further bits, and change no enable count. */
	if (event == REGULATOR_EVENT_DISABLE)
		WRITE_ONCE(supply->released, true);

	return NOTIFY_OK;
}

static void auo_lvds_unregister_notifier(void *data)
{
	struct auo_lvds_supply *supply = data;

	regulator_unregister_notifier(supply->regulator, &supply->notifier);
}

static int auo_lvds_add_to_chain(struct auo_lvds_extras *extras, struct regulator *regulator)
{
	struct auo_lvds_supply *supply = &extras->vdd.chain[extras->vdd.chain_len++];
	int ret;

	supply->regulator = regulator;
	supply->notifier.notifier_call = auo_lvds_supply_event;
	ret = regulator_register_notifier(regulator, &supply->notifier);
	if (ret)
		return ret;

	return devm_add_action_or_reset(extras->lvds.panel.dev, auo_lvds_unregister_notifier,
					supply);
}

/* The regulators above power-supply are only observed. The module never enables them itself. */
int auo_lvds_get_chain(struct auo_lvds_extras *extras)
{
	struct device *dev = extras->lvds.panel.dev;
	struct auo_lvds_vdd *vdd = &extras->vdd;
	struct device_node *np, *parent;
	struct regulator *input;
	int ret;

	ret = auo_lvds_add_to_chain(extras, extras->lvds.supply);
	np = of_parse_phandle(dev->of_node, "power-supply", 0);

	/* The regulator core prefers the first of these, and has no call that returns the delay. */
	of_property_read_u32(np, "regulator-enable-ramp-delay", &vdd->startup_delay);
	if (!vdd->startup_delay)
		of_property_read_u32(np, "startup-delay-us", &vdd->startup_delay);

	while (!ret && vdd->chain_len < AUO_LVDS_MAX_CHAIN &&
	       of_property_present(np, "vin-supply")) {
		input = devm_of_regulator_get_optional(dev, np, "vin");
		ret = IS_ERR(input) ? PTR_ERR(input) : auo_lvds_add_to_chain(extras, input);

		parent = of_parse_phandle(np, "vin-supply", 0);
		of_node_put(np);
		np = parent;
	}
	of_node_put(np);

	return ret == -ENODEV ? 0 : ret;
}
