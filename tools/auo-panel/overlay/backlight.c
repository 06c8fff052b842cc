// SPDX-License-Identifier: GPL-2.0-only
/*
 * Connecting the backlight: the old panel's, an existing node that the user names, or a new node.
 */

#include "overlay/overlay.h"

#define PWM_HZ		200
#define PWM_LEVELS	255
#define PWM_POLARITY_INVERTED 1
/* The delay between the PWM and the enable line, at both power-on and power-off. It is assumed. */
#define PWM_SETTLE_MS	15

#define SMBUS_ADDRESS	0x2c
#define SMBUS_HZ	100000

/* The model whose SMBus backlight has an on/off pin */
#define WITH_ENABLE_PIN	"B154EW02"

static struct node *add_supply(struct tree *t, const char *name)
{
	struct node *node = node_add(t->root, tree_printf(t, "regulator-auo-%s", name));

	set_string(node, "compatible", "regulator-fixed");
	set_string(node, "regulator-name", tree_printf(t, "auo-%s", name));

	return node;
}

static struct node *add_smbus_backlight(struct plan *plan)
{
	struct tree *t = plan->d.tree;
	struct node *bus = option_node(t, "smbus", plan->opts->smbus), *chip, *clocked = bus;
	const char *gpio = plan->opts->backlight_gpio, *name = plan->d.desc->name;

	if (bus && !glob_match(bus->name, "*i2c*") && !node_is_compatible(bus, "*i2c*"))
		tree_error(t, "--smbus %s: the node is not an I2C bus", plan->opts->smbus);
	if (!glob_match(name, gpio ? WITH_ENABLE_PIN : WITH_SMBUS))
		tree_error(t,
			   glob_match(name, WITH_SMBUS) ?
				   "--backlight-gpio: %s's backlight has no on/off pin" :
				   "--smbus: %s has no SMBus backlight that Linux can drive; use --backlight-gpio",
			   name);
	if (tree_failed(t))
		return NULL;

	/* Disable a backlight that an earlier overlay added. */
	for_each_child(other, bus)
		if (node_is_compatible(other, "auo,*-backlight"))
			node_disable(other);

	set_bus_cells(bus);
	chip = node_add(bus, "backlight-auo@2c");
	set_string(chip, "compatible", tree_printf(t, "%s-backlight", plan->model->compatible));
	set_cell(chip, "reg", SMBUS_ADDRESS);
	set_phandle(chip, "power-supply", add_supply(t, "light-power"));
	set_phandle(chip, "logic-supply", add_supply(t, "light-logic"));
	if (gpio)
		wire_gpio(chip, "enable-gpios", "backlight-gpio", gpio);

	while (clocked && !node_has(clocked, "clock-frequency"))
		clocked = clocked->parent;
	if (!clocked || node_cell(clocked, "clock-frequency", 0, 0) > SMBUS_HZ)
		set_cell(clocked ?: bus, "clock-frequency", SMBUS_HZ);
	report_manual_check(chip,
			    "make sure that both supplies of this backlight are wired, and always on");

	return chip;
}

/* Returns the value of --pwm without a final :low or :high. Sets *@inverted for :low. */
char *pwm_split_polarity(struct tree *t, const char *value, bool *inverted)
{
	char *output = tree_printf(t, "%s", value), *last = strrchr(output, ':');

	*inverted = last && !strcmp(last, ":low");
	if (last && glob_match(last, ":low|:high"))
		*last = '\0';

	return output;
}

/* The value of --pwm is CONTROLLER[:CHANNEL][:low]. */
static void wire_pwm(struct node *backlight, const struct options *opts)
{
	struct tree *t = backlight->tree;
	bool inverted;
	char *channel = pwm_split_polarity(t, opts->pwm, &inverted);
	char *controller = strsep(&channel, ":");
	struct phandle_args pwm = { option_node(t, "pwm", controller) };
	u32 hz = opts->pwm_hz ? option_number(&t->ctx->error, "pwm-hz", opts->pwm_hz, 1, 1000000) :
				PWM_HZ;

	pwm.count = node_cell(pwm.node, "#pwm-cells", 0, 0);
	pwm.args[0] = channel ? option_number(&t->ctx->error, "pwm channel", channel, 0, 255) : 0;
	if (pwm.count != 2 && pwm.count != 3)
		tree_error(t, "--pwm %s: %s is not a PWM controller whose #pwm-cells is 2 or 3",
			   opts->pwm, controller);
	else if (inverted && pwm.count == 2)
		tree_error(t,
			   "--pwm %s: #pwm-cells of %s is 2, must be 3 for a polarity. If the controller's driver can invert its output, set #pwm-cells to 3 in the board's device tree",
			   opts->pwm, node_path(pwm.node));
	if (tree_failed(t))
		return;

	pwm.args[1] = 1000000000 / hz;
	pwm.args[2] = inverted ? PWM_POLARITY_INVERTED : 0;
	set_phandle_args(backlight, "pwms", &pwm, 1);
	report_manual_check(backlight,
			    "make sure that the backlight's dimming input accepts %u Hz; --pwm-hz sets the frequency",
			    hz);
	if (inverted && !opts->backlight_gpio && !opts->backlight_supply)
		report_manual_check(backlight,
				    "make sure that the backlight stays off while the PWM is idle. An idle PWM pin is usually low, which is full brightness on an inverted input; --backlight-gpio adds an enable line");
}

static struct node *add_pwm_backlight(struct plan *plan)
{
	static const u32 levels[] = { 0, PWM_LEVELS };
	const struct options *opts = plan->opts;
	struct node *backlight = node_add(plan->d.tree->root, "backlight-auo"), *supply;

	set_string(backlight, "compatible", "pwm-backlight");
	wire_pwm(backlight, opts);
	set_cells(backlight, "brightness-levels", levels, ARRAY_SIZE(levels));
	set_cell(backlight, "num-interpolated-steps", PWM_LEVELS);
	set_cell(backlight, "default-brightness-level", PWM_LEVELS / 2);

	supply = opts->backlight_supply ?
		 option_node(backlight->tree, "backlight-supply", opts->backlight_supply) :
		 add_supply(backlight->tree, "light-power");
	if (supply)
		set_phandle(backlight, "power-supply", supply);

	if (opts->backlight_gpio) {
		wire_gpio(backlight, "enable-gpios", "backlight-gpio", opts->backlight_gpio);
		set_cell(backlight, "post-pwm-on-delay-ms", PWM_SETTLE_MS);
		set_cell(backlight, "pwm-off-delay-ms", PWM_SETTLE_MS);
	}

	return backlight;
}

void wire_backlight(struct plan *plan)
{
	const struct options *opts = plan->opts;
	struct node *panel = plan->d.panel, *old = node_parse_phandle(plan->old_panel, "backlight"),
		    *backlight;

	if (!opts->pwm && (opts->pwm_hz || opts->backlight_supply))
		tree_error(panel->tree, "--pwm-hz and --backlight-supply require --pwm");
	if (opts->pwm && (opts->smbus || opts->backlight))
		tree_error(panel->tree,
			   "--pwm adds a backlight, so it cannot be combined with --smbus or --backlight");

	if (opts->smbus) {
		backlight = add_smbus_backlight(plan);
	} else if (opts->pwm) {
		backlight = add_pwm_backlight(plan);
	} else if (opts->backlight_gpio) {
		backlight = node_add(panel->tree->root, "backlight-auo");
		set_string(backlight, "compatible", "gpio-backlight");
		wire_gpio(backlight, "gpios", "backlight-gpio", opts->backlight_gpio);
	} else {
		wire_node(plan, "backlight", "backlight", opts->backlight);
		backlight = node_parse_phandle(panel, "backlight");
	}

	if (backlight)
		set_phandle(panel, "backlight", backlight);
	/* A backlight that no panel uses would turn itself on. */
	if (old != backlight)
		node_disable(old);

	if (glob_match(plan->d.desc->name, WITH_SMBUS) &&
	    !node_is_compatible(backlight, "auo,*-backlight"))
		report_manual_check(backlight ?: panel,
				    "%s's backlight is controlled over SMBus. Use --smbus with the I2C bus that it is wired to",
				    plan->d.desc->name);
	else if (backlight && backlight == old)
		report_manual_check(backlight,
				    "make sure that this backlight, which was the old panel's, suits the new panel's lamp or LEDs");
}
