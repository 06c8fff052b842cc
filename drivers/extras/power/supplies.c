// SPDX-License-Identifier: GPL-2.0-only
/* What the device tree says of the regulators behind a supply */

#include <linux/of.h>
#include <linux/string.h>

#include "../extras.h"

#define AUO_LVDS_MAX_SUPPLIES	32

/*
 * Return the regulator that switches @supply, or NULL if @supply is always on. A fixed
 * regulator without a GPIO always reads as enabled, and only follows its parent.
 */
static struct device_node *auo_lvds_supply_switch(struct device_node *supply)
{
	struct device_node *np = of_node_get(supply), *parent;
	unsigned int i;

	for (i = 0; np && i < AUO_LVDS_MAX_SUPPLIES; i++) {
		if (of_property_read_bool(np, "regulator-always-on"))
			break;
		if (!of_device_is_compatible(np, "regulator-fixed") ||
		    of_property_present(np, "gpio") || of_property_present(np, "gpios"))
			return np;

		parent = of_parse_phandle(np, "vin-supply", 0);
		of_node_put(np);
		np = parent;
	}
	of_node_put(np);

	return NULL;
}

/* Add the inputs that @np names to @set. Returns false if they do not fit. */
static bool auo_lvds_add_inputs(struct device_node *np, phandle *set, unsigned int *count)
{
	struct property *prop;
	unsigned int i;
	phandle input;

	for_each_property_of_node(np, prop) {
		if (strcmp(strrchr(prop->name, '-') ?: "", "-supply") ||
		    of_property_read_u32(np, prop->name, &input))
			continue;

		for (i = 0; i < *count && set[i] != input; i++)
			;
		if (i == AUO_LVDS_MAX_SUPPLIES)
			return false;
		if (i == *count)
			set[(*count)++] = input;
	}

	return true;
}

/*
 * Whether turning on @supply may turn on @other. A PMIC names its inputs in the
 * nodes above its outputs, and only its driver knows which feeds which.
 */
static bool auo_lvds_supply_may_need(struct device_node *supply, struct device_node *other)
{
	phandle set[AUO_LVDS_MAX_SUPPLIES] = { supply->phandle };
	unsigned int i, count = 1;
	struct device_node *np;
	bool fits = true;

	for (i = 0; i < count && fits && set[i] != other->phandle; i++)
		for (np = of_find_node_by_phandle(set[i]); np; np = of_get_next_parent(np))
			fits &= auo_lvds_add_inputs(np, set, &count);

	return i < count || !fits;
}

static struct device_node *auo_lvds_vdd_switch(struct device_node *consumer)
{
	struct device_node *supply = of_parse_phandle(consumer, "power-supply", 0);
	struct device_node *vdd_switch = auo_lvds_supply_switch(supply);

	of_node_put(supply);

	return vdd_switch;
}

bool auo_lvds_vedid_may_need_vdd(struct device *dev)
{
	struct device_node *vedid = of_parse_phandle(dev->of_node, "vedid-supply", 0);
	struct device_node *vdd_switch = auo_lvds_vdd_switch(dev->of_node);
	bool may = vedid && vdd_switch && auo_lvds_supply_may_need(vedid, vdd_switch);

	of_node_put(vdd_switch);
	of_node_put(vedid);

	return may;
}

bool auo_lvds_switch_is_boot_on(struct device *dev)
{
	struct device_node *vdd_switch = auo_lvds_vdd_switch(dev->of_node);
	bool boot_on = vdd_switch && of_property_read_bool(vdd_switch, "regulator-boot-on");

	of_node_put(vdd_switch);

	return boot_on;
}

/* Whether the power-supply of @consumer can be turned off */
bool auo_lvds_has_switch(struct device_node *consumer)
{
	struct device_node *vdd_switch = auo_lvds_vdd_switch(consumer);

	of_node_put(vdd_switch);

	return vdd_switch;
}

bool auo_lvds_is_switched(struct auo_lvds *lvds)
{
	return (lvds->supply && auo_lvds_has_switch(lvds->panel.dev->of_node)) || lvds->enable_gpio;
}
