// SPDX-License-Identifier: GPL-2.0-only
/*
 * Observing the regulators that feed VDD, to know whether it is off and since when
 *
 * power-supply alone cannot tell. A converter without an enable input always reads as enabled,
 * and the switch that feeds it may have other consumers.
 */

#include <linux/of.h>

#include "../extras.h"

/* A regulator that cannot be read counts as off, which spares no wait. */
static bool auo_lvds_supply_is_on(struct auo_lvds_supply *supply)
{
	return regulator_is_enabled(supply->regulator) > 0;
}

/* Return the regulator that enabling the chain will switch on last, or NULL if all are on. */
struct auo_lvds_supply *auo_lvds_open_switch(struct auo_lvds_extras *extras)
{
	unsigned int i;

	for (i = 0; i < extras->vdd.chain_len; i++)
		if (!auo_lvds_supply_is_on(&extras->vdd.chain[i]))
			return &extras->vdd.chain[i];

	return NULL;
}

/* Return since when any one regulator of the chain has been off, or KTIME_MAX if all are on. */
ktime_t auo_lvds_chain_off_time(struct auo_lvds_extras *extras)
{
	ktime_t off_time = KTIME_MAX;
	unsigned int i;

	for (i = 0; i < extras->vdd.chain_len; i++) {
		struct auo_lvds_supply *supply = &extras->vdd.chain[i];

		if (auo_lvds_supply_is_on(supply))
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

/*
 * The regulator core switched @closed on after all of its parents, and then waited for its startup
 * delay. The core never waits for a regulator that read as enabled, such as a converter.
 */
void auo_lvds_narrow_window(struct auo_lvds_vdd *vdd, struct auo_lvds_supply *closed)
{
	struct auo_lvds_window *window = &vdd->switched;
	struct auo_lvds_supply *parent;
	ktime_t time;

	for (parent = closed + 1; parent < vdd->chain + vdd->chain_len; parent++) {
		time = atomic64_read(&parent->on_time);
		if (time > window->earliest && time <= window->latest)
			window->earliest = time;
	}

	/* Some drivers poll their chip, and so return before the delay is over. */
	time = ktime_sub_us(window->latest, closed->startup_delay);
	if (time >= window->earliest)
		window->latest = time;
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

	if (event & REGULATOR_EVENT_DISABLE) {
		atomic64_set(&supply->off_time, ktime_get_boottime());
	} else if (event & REGULATOR_EVENT_ENABLE) {
		atomic64_set(&supply->off_time, 0);
		atomic64_set(&supply->on_time, ktime_get_boottime());
	}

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

static int auo_lvds_add_to_chain(struct auo_lvds_extras *extras, struct regulator *regulator,
				 struct device_node *np)
{
	struct auo_lvds_supply *supply = &extras->vdd.chain[extras->vdd.chain_len++];
	int ret;

	/* The regulator core prefers the first of these, and has no call that returns the delay. */
	of_property_read_u32(np, "regulator-enable-ramp-delay", &supply->startup_delay);
	if (!supply->startup_delay)
		of_property_read_u32(np, "startup-delay-us", &supply->startup_delay);
	of_property_read_u32(np, "off-on-delay-us", &supply->off_on_delay);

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
	struct device_node *np, *parent;
	struct regulator *input;
	int ret;

	np = of_parse_phandle(dev->of_node, "power-supply", 0);
	ret = auo_lvds_add_to_chain(extras, extras->lvds.supply, np);

	while (!ret && extras->vdd.chain_len < AUO_LVDS_MAX_CHAIN &&
	       of_property_present(np, "vin-supply")) {
		input = devm_of_regulator_get_optional(dev, np, "vin");
		parent = of_parse_phandle(np, "vin-supply", 0);
		of_node_put(np);
		np = parent;

		ret = IS_ERR(input) ? PTR_ERR(input) : auo_lvds_add_to_chain(extras, input, np);
	}
	of_node_put(np);

	return ret == -ENODEV ? 0 : ret;
}
