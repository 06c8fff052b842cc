// SPDX-License-Identifier: GPL-2.0-only
/* The new panel's backlight: the old one's, one that the user names, or a new one. */

#include "overlay/overlay.h"

#define PWM_HZ		200
#define PWM_LEVELS	255
/* Between the PWM and the enable line, both ways. It is assumed. */
#define PWM_SETTLE_MS	15

#define SMBUS_ADDRESS	0x2c
#define SMBUS_HZ	100000

/* The model whose SMBus backlight has an on/off pin */
#define WITH_ENABLE_PIN	"B154EW02"

static struct node *add_rail(struct tree *t, const char *name)
{
	struct node *node = node_add(t->root, tree_printf(t, "regulator-auo-%s", name));

	set_string(node, "compatible", "regulator-fixed");
	set_string(node, "regulator-name", tree_printf(t, "auo-%s", name));

	return node;
}

/* Whether the model's SMBus backlight gets a max-brightness of LAMP_MAX_LEVEL */
bool limits_lamp(const struct model *model, const struct wishes *wishes)
{
	char backlight[sizeof(model->compatible) + sizeof("-backlight")];

	snprintf(backlight, sizeof(backlight), "%s-backlight", model->compatible);

	return !strcmp(backlight, LAMP_BACKLIGHT) && !wishes->unlimited_lamp;
}

static struct node *add_smbus_backlight(struct plan *plan)
{
	struct tree *t = plan->d.tree;
	struct node *bus = wished_node(t, "smbus", plan->wishes->smbus), *chip, *clocked = bus;
	const char *gpio = plan->wishes->backlight_gpio, *name = plan->d.desc->name;

	if (bus && !matches(bus->name, "*i2c*") && !node_is(bus, "*i2c*"))
		refuse(t, "--smbus %s: not an I2C bus", plan->wishes->smbus);
	if (!matches(name, gpio ? WITH_ENABLE_PIN : WITH_SMBUS))
		refuse(t,
		       matches(name, WITH_SMBUS) ?
			       "--backlight-gpio: %s's backlight has no on/off pin" :
			       "--smbus: %s has no SMBus backlight that Linux can drive; use --backlight-gpio",
		       name);
	if (t->refusal[0])
		return NULL;

	/* One from an earlier overlay gives way. */
	for_each_child(other, bus)
		if (node_is(other, "auo,*-backlight"))
			node_disable(other);

	set_bus_cells(bus);
	chip = node_add(bus, "backlight-auo@2c");
	set_string(chip, "compatible", tree_printf(t, "%s-backlight", plan->model->compatible));
	set_cell(chip, "reg", SMBUS_ADDRESS);
	set_target(chip, "power-supply", add_rail(t, "light-power"));
	set_target(chip, "logic-supply", add_rail(t, "light-logic"));
	if (limits_lamp(plan->model, plan->wishes))
		set_cell(chip, "max-brightness", LAMP_MAX_LEVEL);
	if (gpio)
		wire_gpio(chip, "enable-gpios", "backlight-gpio", gpio);

	while (clocked && !node_has(clocked, "clock-frequency"))
		clocked = clocked->parent;
	if (!clocked || node_cell(clocked, "clock-frequency", 0, 0) > SMBUS_HZ)
		set_cell(clocked ?: bus, "clock-frequency", SMBUS_HZ);
	report_doubt(chip, "make sure that its two rails are wired, and always on");

	return chip;
}

/* The wish is CONTROLLER, or CONTROLLER:CHANNEL. */
static void wire_pwm(struct node *light, const struct wishes *wishes)
{
	struct tree *t = light->tree;
	char *channel = tree_printf(t, "%s", wishes->pwm), *controller = strsep(&channel, ":");
	struct spec pwm = { wished_node(t, "pwm", controller) };
	u32 hz = wishes->pwm_hz ? wished_number(t, "pwm-hz", wishes->pwm_hz, 1, 1000000) : PWM_HZ;

	pwm.count = node_cell(pwm.node, "#pwm-cells", 0, 0);
	pwm.args[0] = channel ? wished_number(t, "pwm's channel", channel, 0, 255) : 0;
	if (pwm.count != 2 && pwm.count != 3)
		refuse(t, "--pwm %s: %s is no PWM controller that takes a channel and a period",
		       wishes->pwm, controller);
	if (t->refusal[0])
		return;

	pwm.args[1] = 1000000000 / hz;
	set_specs(light, "pwms", &pwm, 1);
	report_doubt(light,
		     "make sure that the light's dimming input takes %u Hz, which --pwm-hz sets",
		     hz);
}

static struct node *add_pwm_backlight(struct plan *plan)
{
	static const u32 levels[] = { 0, PWM_LEVELS };
	const struct wishes *wishes = plan->wishes;
	struct node *light = node_add(plan->d.tree->root, "backlight-auo"), *supply;

	set_string(light, "compatible", "pwm-backlight");
	wire_pwm(light, wishes);
	set_cells(light, "brightness-levels", levels, ARRAY_SIZE(levels));
	set_cell(light, "num-interpolated-steps", PWM_LEVELS);
	set_cell(light, "default-brightness-level", PWM_LEVELS / 2);

	supply = wishes->backlight_supply ?
		 wished_node(light->tree, "backlight-supply", wishes->backlight_supply) :
		 add_rail(light->tree, "light-power");
	if (supply)
		set_target(light, "power-supply", supply);

	if (wishes->backlight_gpio) {
		wire_gpio(light, "enable-gpios", "backlight-gpio", wishes->backlight_gpio);
		set_cell(light, "post-pwm-on-delay-ms", PWM_SETTLE_MS);
		set_cell(light, "pwm-off-delay-ms", PWM_SETTLE_MS);
	}

	return light;
}

void wire_backlight(struct plan *plan)
{
	const struct wishes *wishes = plan->wishes;
	struct node *panel = plan->d.panel, *old = node_follow(plan->old_panel, "backlight"),
		    *light;

	if (!wishes->pwm && (wishes->pwm_hz || wishes->backlight_supply))
		refuse(panel->tree, "--pwm-hz and --backlight-supply go with --pwm");
	if (wishes->pwm && (wishes->smbus || wishes->backlight))
		refuse(panel->tree,
		       "--pwm adds a backlight, so give no --smbus and no --backlight");

	if (wishes->smbus) {
		light = add_smbus_backlight(plan);
	} else if (wishes->pwm) {
		light = add_pwm_backlight(plan);
	} else if (wishes->backlight_gpio) {
		light = node_add(panel->tree->root, "backlight-auo");
		set_string(light, "compatible", "gpio-backlight");
		wire_gpio(light, "gpios", "backlight-gpio", wishes->backlight_gpio);
	} else {
		wire_node(plan, "backlight", "backlight", wishes->backlight);
		light = node_follow(panel, "backlight");
	}

	if (light)
		set_target(panel, "backlight", light);
	/* Left alone, it would light by itself. */
	if (old != light)
		node_disable(old);

	if (matches(plan->d.desc->name, WITH_SMBUS) && !node_is(light, "auo,*-backlight"))
		report_doubt(light ?: panel,
			     "%s's backlight is commanded over SMBus. Give --smbus with the I2C bus that it is wired to",
			     plan->d.desc->name);
	else if (light && light == old)
		report_doubt(light,
			     "make sure that it suits this panel's lamp or LEDs. It was the old panel's backlight");
}
