// SPDX-License-Identifier: GPL-2.0-only
/* The faults of the supplies, GPIOs and backlight that a display waits for. */

#include "check/check.h"

#define GPIO_ACTIVE_LOW	1
#define SMBUS_MAX_HZ	100000
#define SMBUS_BACKLIGHT	"auo,*-backlight"

static const char *gpio_name(const struct node *supply)
{
	return node_has(supply, "gpios") ? "gpios" : "gpio";
}

/* The kernel takes a fixed regulator's polarity from one property, and not from its GPIO. */
bool is_inverted_supply(const struct node *supply)
{
	int cells = node_cell_count(supply, gpio_name(supply));

	return node_is(supply, "regulator-fixed") && !node_has(supply, "enable-active-high") &&
	       cells > 2 && !(node_cell(supply, gpio_name(supply), cells - 1, 0) & GPIO_ACTIVE_LOW);
}

static bool is_regulator(const struct node *node)
{
	for_each_property(p, node)
		if (matches(p->name, "regulator-*"))
			return true;

	return node_is(node, "*regulator*") || matches(node->name, "*regulator*") ||
	       (node->parent && matches(node->parent->name, "*regulators*"));
}

/* What a node plainly is, if that is no backlight. Backlight chips go by many names. */
static const char *other_than_backlight(const struct node *node)
{
	if (node_is(node, "*backlight*"))
		return NULL;
	if (is_regulator(node))
		return "a regulator";
	if (node_has(node, "#pwm-cells"))
		return "a PWM";
	if (node_has(node, "gpio-controller"))
		return "a GPIO controller";
	if (node_is(node, "*-leds") || node_is(node->parent, "*-leds"))
		return "an LED";
	if (node_is(node, "*i2c*"))
		return "an I2C bus";

	return graph_port(node, 0) ? "a part of the display" : NULL;
}

static void check_supplier(struct node *consumer, const char *name, struct node *supplier,
			   void *panel)
{
	struct tree *t = consumer->tree;
	struct spec specs[TREE_LIST_LIMIT];
	const char *cells = is_gpio_property(name) ? "#gpio-cells" :
			    !strcmp(name, "pwms") ? "#pwm-cells" : NULL;
	const char *other;

	if (t->refusal[0])
		return;
	if (!supplier) {
		if (node_cell(consumer, name, 0, 0) || consumer == panel)
			report_error("provider", consumer, "point it at a node that exists",
				     "%s points at nothing", name);
		return;
	}

	check_enabled(supplier, consumer == panel ? tree_printf(t, "the panel's %s", name) :
		      tree_printf(t, "the %s of %s", name, node_path(consumer)));

	check_probe(supplier);
	check_supplier_pins(consumer, name, supplier);
	if (is_gpio_property(name))
		check_gpio(consumer, name);

	if (cells && (node_has(supplier, cells) || tree_is_whole(t)) &&
	    node_specs(consumer, name, cells, specs) < 0)
		report_error("provider", consumer, "add the cell that is missing; flags may be 0",
			     "%s has %d cells after its phandle, and %s is %u, so it never probes, nor does the panel",
			     name, node_cell_count(consumer, name) - 1, cells,
			     node_cell(supplier, cells, 0, 0));

	if (ends_with(name, "-supply") && !is_regulator(supplier))
		report_error("provider", consumer, "point it at a regulator",
			     "%s points at %s, which is no regulator, so the probe waits for ever",
			     name, node_path(supplier));

	other = strcmp(name, "backlight") ? NULL : other_than_backlight(supplier);
	if (other)
		report_error("provider", consumer,
			     "point it at a pwm-backlight, gpio-backlight or led-backlight node",
			     "backlight points at %s, which is %s and no backlight, so the probe waits for ever",
			     node_path(supplier), other);

	if (is_inverted_supply(supplier))
		report_error("supply-polarity", supplier,
			     "add enable-active-high, or write GPIO_ACTIVE_LOW if low turns it on",
			     "its GPIO is active high, but without enable-active-high the kernel inverts it: the supply is on when it should be off");
}

/* The nearest regulator that can turn @supply off, or NULL. */
static struct node *switch_of(struct node *supply)
{
	for (int i = 0; i < TREE_COUNT_LIMIT; i++) {
		if (!supply || node_has(supply, "regulator-always-on"))
			return NULL;
		if (is_switch(supply))
			return supply;
		supply = node_follow(supply, "vin-supply");
	}

	if (supply)
		refuse(supply->tree,
		       "it has a loop of vin-supply at %s, or a chain over the limit of %d",
		       node_path(supply), TREE_COUNT_LIMIT);

	return NULL;
}

/* A boot loader enables such a node for the picture that it leaves. */
static struct node *boot_picture(struct tree *t)
{
	for_each_node(node, t->root)
		if (node_enabled(node) &&
		    (node_is(node, "simple-framebuffer") ||
		     (node_has(node, "logo,uboot") && matches(node->name, "*lvds*"))))
			return node;

	return NULL;
}

static void check_boot_on(struct node *vdd_switch)
{
	struct node *picture = boot_picture(vdd_switch->tree);

	if (node_has(vdd_switch, "regulator-boot-on"))
		report_note("boot-on", vdd_switch,
			    "it has regulator-boot-on, which is right only if the boot loader lights the panel; otherwise the kernel turns it on before there is a signal");
	else if (picture)
		report_note("boot-on", vdd_switch,
			    "%s shows a boot loader's picture. If that is on this panel, the kernel cuts VDD under it for want of regulator-boot-on, which --left-lit adds",
			    node_path(picture));
}

static void check_vdd(struct node *panel)
{
	struct node *supply = node_follow(panel, "power-supply");
	struct auo_lvds_range uv = supply_microvolts(supply);
	bool has_gpio = node_has(panel, "enable-gpios") || node_has(panel, "enable-gpio");

	if (!node_has(panel, "power-supply") && !has_gpio)
		report_warning("supply", panel,
			       "name the switch in front of VDD in power-supply or enable-gpios",
			       "nothing switches VDD, so it sits on an undriven panel (T2, T3, T4)");
	if (!supply)
		return;

	if (uv.min > AUO_LVDS_VDD_ABS_MAX_UV)
		report_error("supply-voltage", supply,
			     "feed VDD from a 3.3 V regulator. If a converter behind this rail does, describe it as a regulator-fixed with this as its vin-supply",
			     "it gives %g V, and over %g V destroys the panel, so the driver refuses it",
			     uv.min / 1e6, AUO_LVDS_VDD_ABS_MAX_UV / 1e6);
	else if (uv.max && (uv.min < AUO_LVDS_VDD_MIN_UV || uv.max > AUO_LVDS_VDD_MAX_UV))
		report_warning("supply-voltage", supply, "feed VDD from a regulator set to 3.3 V",
			       "it gives %g to %g V, and the panel takes %g to %g V%s",
			       uv.min / 1e6, uv.max / 1e6, AUO_LVDS_VDD_MIN_UV / 1e6,
			       AUO_LVDS_VDD_MAX_UV / 1e6,
			       uv.max > AUO_LVDS_VDD_ABS_MAX_UV ? "; over 4 V can destroy it" : "");

	if (switch_of(supply))
		check_boot_on(switch_of(supply));
	else if (!has_gpio)
		report_warning("supply-unswitched", supply,
			       "give it a GPIO and no regulator-always-on, or give the panel enable-gpios",
			       "it cannot be switched, so VDD sits on an undriven panel (T2, T3)");
}

static void check_smbus(struct node *chip)
{
	struct node *bus = chip->parent;

	for_each_child(other, bus)
		if (other != chip && node_enabled(other) && node_has(other, "reg") &&
		    graph_number(other) == graph_number(chip))
			report_error("smbus", chip, "move one to another bus or address",
				     "its address 0x%02x is also that of %s", graph_number(chip),
				     node_path(other));

	/* Behind a multiplexer, the speed is that of the bus above. */
	while (bus && !node_has(bus, "clock-frequency"))
		bus = bus->parent;
	if (node_cell(bus, "clock-frequency", 0, 0) > SMBUS_MAX_HZ)
		report_warning("smbus", bus, "set clock-frequency = <100000>",
			       "it runs at %u Hz, and the SMBus backlight on it takes at most %d",
			       node_cell(bus, "clock-frequency", 0, 0), SMBUS_MAX_HZ);
}

static void check_lamp_current(struct node *backlight)
{
	u32 max = node_cell(backlight, "max-brightness", 0, 255);

	if (max > LAMP_MAX_LEVEL)
		report_note("lamp-current", backlight,
			    "its highest level is %u. Above %d, the inverter's tolerance can drive the lamp over its absolute maximum of 6.5 mA. To prevent that, set max-brightness to %d, or run \"auo-panel install\" with your panel and options again",
			    max, LAMP_MAX_LEVEL, LAMP_MAX_LEVEL);
}

void check_suppliers(const struct display *d)
{
	struct node *backlight = node_follow(d->panel, "backlight");

	walk_suppliers(d->panel, check_supplier, d->panel);
	for (int i = 0; i < d->chain_len; i++)
		walk_suppliers(d->chain[i], check_supplier, d->panel);
	if (d->second)
		walk_suppliers(d->second, check_supplier, d->panel);

	check_pins(d->panel);
	check_vdd(d->panel);

	if (!node_has(d->panel, "backlight"))
		report_warning("backlight", d->panel,
			       "add backlight, naming the inverter or LED driver",
			       "it has no backlight, so the light is never on, or never off (T5, T6)");
	if (node_is(backlight, SMBUS_BACKLIGHT))
		check_smbus(backlight);
	if (node_is(backlight, LAMP_BACKLIGHT))
		check_lamp_current(backlight);
}
