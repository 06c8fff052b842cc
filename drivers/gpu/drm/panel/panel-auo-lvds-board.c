// SPDX-License-Identifier: GPL-2.0-only
/* AU Optronics LVDS notebook panels: the devices around a panel */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "panel-auo-lvds-board.h"

#define AUO_LVDS_OFF_TRIES	3
#define AUO_LVDS_MAX_SUPPLIES	32

/*
 * regulator_disable() also fails when only the regulator's parent would not turn
 * off, and has by then dropped our count. This event tells the two cases apart.
 */
static int auo_lvds_supply_event(struct notifier_block *nb, unsigned long event, void *data)
{
	if (event == REGULATOR_EVENT_DISABLE)
		container_of(nb, struct auo_lvds_supply, notifier)->held = false;

	return NOTIFY_OK;
}

int auo_lvds_supply_get(struct device *dev, struct auo_lvds_supply *supply, const char *name)
{
	struct regulator *regulator = devm_regulator_get_optional(dev, name);

	if (PTR_ERR(regulator) == -ENODEV)
		return 0;
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "cannot get %s-supply\n", name);

	supply->regulator = regulator;
	supply->notifier.notifier_call = auo_lvds_supply_event;

	return devm_regulator_register_notifier(regulator, &supply->notifier);
}

int auo_lvds_supply_off(struct auo_lvds_supply *supply)
{
	int ret = 0, tries;

	/* A supply behind a busy bus may yet turn off within T3. */
	for (tries = 0; supply->held && tries < AUO_LVDS_OFF_TRIES; tries++) {
		if (tries)
			usleep_range(5000, 10000);

		ret = regulator_disable(supply->regulator);
		if (!ret)
			supply->held = false;
	}

	return ret;
}

int auo_lvds_supply_on(struct auo_lvds_supply *supply)
{
	int ret;

	if (!supply->regulator)
		return 0;

	/* A turn-off that reported a failure may have worked all the same. */
	if (supply->held) {
		if (regulator_is_enabled(supply->regulator))
			return 0;

		ret = auo_lvds_supply_off(supply);
		if (supply->held)
			return ret;
	}

	ret = regulator_enable(supply->regulator);
	supply->held = !ret;

	return ret;
}

/*
 * The regulator that switches @supply, or NULL if it is always on. A fixed one
 * without a GPIO only passes on what its parent does, and always claims to be on.
 */
struct device_node *auo_lvds_supply_switch(struct device_node *supply)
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
bool auo_lvds_supply_may_need(struct device_node *supply, struct device_node *other)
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

/* The bound device whose driver provides @np. Puts @np. */
static struct device *auo_lvds_provider(struct device_node *np)
{
	struct device *dev = NULL;

	for (; np && !dev; np = of_get_next_parent(np))
		if (np->fwnode.dev && np->fwnode.dev->driver &&
		    of_property_present(np, "compatible"))
			dev = np->fwnode.dev;
	of_node_put(np);

	return dev;
}

/* A link that would close a cycle is refused, which is no worse than no link. */
static void auo_lvds_link(struct device *consumer, struct device *supplier)
{
	if (consumer && supplier && consumer != supplier)
		device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);
}

/* fw_devlink can be turned off, and does not know ddc-i2c-bus. */
void auo_lvds_link_suppliers(struct device *panel)
{
	static const char * const names[] = {
		"power-supply", "vedid-supply", "enable-gpios", "backlight", "ddc-i2c-bus",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		auo_lvds_link(panel,
			      auo_lvds_provider(of_parse_phandle(panel->of_node, names[i], 0)));
}

/*
 * Neither a host nor a transmitter is told when its panel goes, so both must go
 * first, in that order. fw_devlink sees their graph as a cycle, and gives up.
 */
void auo_lvds_link_host(struct device *panel, struct device *host)
{
	struct device *transmitter;
	struct device_node *end;

	auo_lvds_link(host, panel);

	for_each_endpoint_of_node(panel->of_node, end) {
		transmitter = auo_lvds_provider(of_graph_get_remote_port_parent(end));
		auo_lvds_link(transmitter, panel);
		auo_lvds_link(host, transmitter);
	}
}
