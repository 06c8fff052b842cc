// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the regulators, GPIOs and backlight that a display depends on. */

#include "check/check.h"

#define GPIO_ACTIVE_LOW	1

/* A fixed regulator's polarity comes from enable-active-high, and not from the GPIO's flags. */
bool is_inverted_supply(const struct node *supply)
{
	int cells = node_cell_count(supply, regulator_gpio_name(supply));

	return node_is_compatible(supply, "regulator-fixed") &&
	       !node_has(supply, "enable-active-high") && cells > 2 &&
	       !(node_cell(supply, regulator_gpio_name(supply), cells - 1, 0) & GPIO_ACTIVE_LOW);
}

static bool is_regulator(const struct node *node)
{
	for_each_property(p, node)
		if (glob_match(p->name, "regulator-*"))
			return true;

	return node_is_compatible(node, "*regulator*") || glob_match(node->name, "*regulator*") ||
	       (node->parent && glob_match(node->parent->name, "*regulators*"));
}

/*
 * Describes a node that is clearly not a backlight, or returns NULL. Backlight chips have too many
 * compatibles to list.
 */
static const char *other_than_backlight(const struct node *node)
{
	if (node_is_compatible(node, "*backlight*"))
		return NULL;
	if (is_regulator(node))
		return "a regulator";
	if (node_has(node, "#pwm-cells"))
		return "a PWM";
	if (node_has(node, "gpio-controller"))
		return "a GPIO controller";
	if (node_is_compatible(node, "*-leds") || node_is_compatible(node->parent, "*-leds"))
		return "an LED";
	if (node_is_compatible(node, "*i2c*"))
		return "an I2C bus";

	return graph_port(node, 0) ? "a part of the display" : NULL;
}

static void check_supplier(struct node *consumer, const char *name, struct node *supplier,
			   void *panel)
{
	struct tree *t = consumer->tree;
	struct phandle_args specs[TREE_LIST_LIMIT];
	const char *cells = is_gpio_property(name) ? "#gpio-cells" :
			    !strcmp(name, "pwms") ? "#pwm-cells" : NULL;
	const char *other;

	if (tree_failed(t))
		return;
	if (!supplier) {
		if (node_cell(consumer, name, 0, 0) || consumer == panel)
			report_error(CHECK_PROVIDER, consumer,
				     "point the property at a node that exists",
				     "%s has an invalid phandle", name);
		return;
	}

	check_enabled(supplier, consumer == panel ?
					arena_printf("the panel's %s", name) :
					arena_printf("the %s of %s", name, node_path(consumer)));

	check_probe(supplier);
	check_supplier_pins(consumer, name, supplier);
	if (is_gpio_property(name))
		check_gpio(consumer, name);

	if (cells && (node_has(supplier, cells) || tree_is_complete(t)) &&
	    node_phandle_args(consumer, name, cells, specs) < 0)
		report_error(CHECK_PROVIDER, consumer,
			     "add the missing cell; the flags cell may be 0",
			     "%s has %d cells after the phandle, and %s is %u, so neither this device nor the panel probes",
			     name, node_cell_count(consumer, name) - 1, cells,
			     node_cell(supplier, cells, 0, 0));

	if (ends_with_nocase(name, "-supply") && !is_regulator(supplier))
		report_error(CHECK_PROVIDER, consumer, "point the property at a regulator",
			     "%s points at %s, which is not a regulator, so the probe is deferred forever",
			     name, node_path(supplier));

	other = strcmp(name, "backlight") ? NULL : other_than_backlight(supplier);
	if (other)
		report_error(CHECK_PROVIDER, consumer,
			     "point backlight at a pwm-backlight, gpio-backlight or led-backlight node",
			     "backlight points at %s, which is %s and not a backlight, so the probe is deferred forever",
			     node_path(supplier), other);

	if (is_inverted_supply(supplier))
		report_error(CHECK_SUPPLY_POLARITY, supplier,
			     "add enable-active-high, or use GPIO_ACTIVE_LOW if a low level turns the supply on",
			     "the GPIO is flagged active high, but without enable-active-high the kernel inverts it, so the supply is on when it should be off");
}

static void check_vdd(struct node *panel)
{
	struct node *supply = node_parse_phandle(panel, "power-supply");
	struct auo_lvds_range uv = supply_microvolts(supply);
	bool has_gpio = has_enable_gpio(panel);

	if (!node_has(panel, "power-supply") && !has_gpio)
		report_warning(CHECK_SUPPLY, panel,
			       "describe the switch on VDD with power-supply or enable-gpios",
			       "nothing switches VDD, so the panel is powered without a signal, which violates T2, T3 and T4");
	if (!supply)
		return;

	if (uv.min > AUO_LVDS_VDD_ABS_MAX_UV)
		report_error(CHECK_SUPPLY_VOLTAGE, supply,
			     "supply VDD from a 3.3 V regulator. If this regulator feeds a 3.3 V converter, describe the converter as a regulator-fixed with this regulator as its vin-supply",
			     "the regulator supplies %g V, and more than %g V destroys the panel, so the driver rejects the node",
			     uv.min / 1e6, AUO_LVDS_VDD_ABS_MAX_UV / 1e6);
	else if (uv.max && (uv.min < AUO_LVDS_VDD_MIN_UV || uv.max > AUO_LVDS_VDD_MAX_UV))
		report_warning(CHECK_SUPPLY_VOLTAGE, supply,
			       "supply VDD from a regulator that is set to 3.3 V",
			       "the regulator supplies %g to %g V, and the panel needs %g to %g V%s",
			       uv.min / 1e6, uv.max / 1e6, AUO_LVDS_VDD_MIN_UV / 1e6,
			       AUO_LVDS_VDD_MAX_UV / 1e6,
			       uv.max > AUO_LVDS_VDD_ABS_MAX_UV ?
			       "; more than 4 V can destroy the panel" : "");

	if (!supply_switch(supply) && !has_gpio)
		report_warning(CHECK_SUPPLY_UNSWITCHED, supply,
			       "give the regulator a GPIO and remove regulator-always-on, or give the panel enable-gpios",
			       "the regulator cannot be turned off, so the panel is powered without a signal, which violates T2 and T3");
}

static void check_smbus(struct node *chip)
{
	struct node *bus = chip->parent;

	for_each_child(other, bus)
		if (other != chip && node_enabled(other) && node_has(other, "reg") &&
		    graph_number(other) == graph_number(chip))
			report_error(CHECK_SMBUS, chip,
				     "move one of the devices to another bus or address",
				     "the I2C address 0x%02x is also used by %s",
				     graph_number(chip), node_path(other));

	/* Behind a multiplexer, the speed is that of the bus above. */
	bus = node_nearest_with(bus, "clock-frequency");
	if (node_cell(bus, "clock-frequency", 0, 0) > SMBUS_MAX_HZ)
		report_warning(CHECK_SMBUS, bus, "set clock-frequency = <100000>",
			       "the bus runs at %u Hz, and the SMBus backlight supports at most %d Hz",
			       node_cell(bus, "clock-frequency", 0, 0), SMBUS_MAX_HZ);
}

/* Checks that each supplier of the display exists and can probe. */
void check_references(const struct display *d)
{
	walk_suppliers(d->panel, check_supplier, d->panel);
	for (int i = 0; i < d->chain_len; i++)
		walk_suppliers(d->chain[i], check_supplier, d->panel);
	if (d->second)
		walk_suppliers(d->second, check_supplier, d->panel);

	check_pins(d->panel);
	check_pin_conflicts(d->panel);
}

/* Also checks that the suppliers suit one of our panels and its power sequence. */
void check_suppliers(const struct display *d)
{
	struct node *backlight = node_parse_phandle(d->panel, "backlight");

	check_references(d);
	check_vdd(d->panel);
	check_vdd_sharing(d);
	check_handoff(d);
	check_switch_pin(d->panel, "VDD");
	check_switch_pin(vdd_regulator(d->panel), "VDD");
	check_switch_pin(backlight, "the backlight");

	if (!node_has(d->panel, "backlight"))
		report_warning(CHECK_BACKLIGHT, d->panel,
			       "add a backlight property that points at the inverter or LED driver",
			       "the panel has no backlight property, so the backlight is always on or always off, which violates T5 and T6");
	if (!node_is_compatible(backlight, SMBUS_BACKLIGHTS)) {
		if (has_smbus_backlight(d->desc))
			report_unprogrammed_backlight(backlight ? backlight : d->panel, d->desc);
		return;
	}

	check_smbus(backlight);
	if (has_on_off_input(d->desc) && !has_enable_gpio(backlight))
		report_undriven_on_off_input(backlight, d->desc);
}
