// SPDX-License-Identifier: GPL-2.0-only
/* Connecting the backlight: the old panel's, one that the user names, or a new node. */

#include "overlay/steps.h"

#define PWM_HZ		200
#define PWM_LEVELS	255
#define PWM_MAX_CHANNEL	255
#define PWM_POLARITY_INVERTED 1
/* The delay between the PWM and the enable line, at both power-on and power-off. It is assumed. */
#define PWM_SETTLE_MS	15

struct node *add_fixed_regulator(struct tree *t, const char *name)
{
	struct node *node = node_add(t->root, arena_printf("regulator-auo-%s", name));

	set_string(node, "compatible", "regulator-fixed");
	set_string(node, "regulator-name", arena_printf("auo-%s", name));

	return node;
}

static struct node *add_smbus_backlight(struct plan *plan)
{
	const struct request *r = plan->request;
	struct tree *t = plan->d.tree;
	struct node *bus = option_node(t, "smbus", r->smbus.text), *chip;
	struct node *clocked = node_nearest_with(bus, "clock-frequency");

	if (bus && !glob_match(bus->name, "*i2c*") && !node_is_compatible(bus, "*i2c*"))
		tree_error(t, "--smbus %s: the node is not an I2C bus", r->smbus.text);
	if (!smbus_suits_model(&t->error, r, plan->d.desc) || tree_failed(t))
		return NULL;

	/* Disable a backlight that an earlier overlay added. */
	for_each_child(other, bus)
		if (node_is_compatible(other, SMBUS_BACKLIGHTS))
			node_disable(other);

	set_bus_cells(bus);
	chip = node_add(bus, "backlight-auo@2c");
	set_string(chip, "compatible", arena_printf("%s-backlight", plan->model->compatible));
	set_cell(chip, "reg", SMBUS_ADDRESS);
	set_phandle(chip, "power-supply", add_fixed_regulator(t, "light-power"));
	set_phandle(chip, "logic-supply", add_fixed_regulator(t, "light-logic"));
	if (r->on_off.text)
		wire_gpio(chip, "enable-gpios", &r->on_off);

	if (!clocked || node_cell(clocked, "clock-frequency", 0, 0) > SMBUS_MAX_HZ)
		set_cell(clocked ? clocked : bus, "clock-frequency", SMBUS_MAX_HZ);
	report_manual_check(chip,
			    "make sure that both supplies of this backlight are wired, and always on");

	return chip;
}

void report_inverted_pwm(const struct node *node)
{
	report_hazard(node,
		      "name the GPIO on the backlight's on/off input with --backlight-gpio GPIO",
		      "an idle PWM pin is usually low, which is full brightness on an inverted input, so the backlight can be on from power-up");
}

/* The second PWM and pin controller of an Allwinner SoC are in a block of their own. */
static bool is_in_r_block(const struct node *pwm)
{
	return node_cell(pwm, "reg", 0, 0) >> 20 == 0x1f;
}

/* Allwinner's groups are named after the channel, and others after the PWM's label. */
static bool is_group_of_pwm(const struct node *group, const struct node *pwm, u32 channel)
{
	const char *label = node_symbol(pwm), *rest = strstr(group->name, "pwm");

	if (node_is_compatible(group->parent, "allwinner,*-pinctrl"))
		return rest && node_is_compatible(pwm, "allwinner,*") &&
		       node_string_index(group, "function", "*pwm*") >= 0 &&
		       node_is_compatible(group->parent, "*-r-pinctrl") == is_in_r_block(pwm) &&
		       (isdigit((u8)rest[3]) ? (u32)atoi(rest + 3) : 0) == channel;

	if (!label || !glob_match(label, "pwm[0-9]|pwm[0-9][0-9]") ||
	    strncmp(group->name, label, strlen(label)))
		return false;

	rest = group->name + strlen(label);

	return !isdigit((u8)*rest) && !strstr(rest, "sleep") &&
	       (node_has(group, "fsl,pins") || node_has(group, "rockchip,pins"));
}

/* Gives the PWM its pin group, if the device tree has exactly one for it. */
static void wire_pwm_pins(struct node *pwm, u32 channel)
{
	struct node *found = NULL;
	int count = 0;

	if (node_has(pwm, "pinctrl-0"))
		return;

	for_each_node(node, pwm->tree->root) {
		if (is_group_of_pwm(node, pwm, channel)) {
			found = node;
			count++;
		}
	}

	if (count != 1) {
		report_manual_check(pwm,
				    "make sure that this PWM reaches its pin. It has no pinctrl-0, and %d pin groups are known to be for it",
				    count);
		return;
	}

	set_string(pwm, "pinctrl-names", "default");
	set_phandle(pwm, "pinctrl-0", found);
	report_manual_check(found, "make sure that the backlight's PWM is on this group's pin");
}

static void wire_pwm(struct node *backlight, const struct request *r)
{
	const struct wire *wire = &r->pwm;
	struct tree *t = backlight->tree;
	struct phandle_args pwm = { option_node(t, "pwm", wire->node) };
	u32 hz = r->pwm_hz ? r->pwm_hz : PWM_HZ;

	pwm.count = node_cell(pwm.node, "#pwm-cells", 0, 0);
	if (wire->count > 1 || wire->numbers[0] > PWM_MAX_CHANNEL)
		tree_error(t, "--pwm is \"%s\", must have one channel from 0 to %d", wire->text,
			   PWM_MAX_CHANNEL);
	else if (pwm.count != 2 && pwm.count != 3)
		tree_error(t, "--pwm %s: %s is not a PWM controller whose #pwm-cells is 2 or 3",
			   wire->text, wire->node);
	else if (wire->is_low && pwm.count == 2)
		tree_error(t,
			   "--pwm %s: #pwm-cells of %s is 2, must be 3 for a polarity. If the controller's driver can invert its output, set #pwm-cells to 3 in the board's device tree",
			   wire->text, node_path(pwm.node));
	if (tree_failed(t))
		return;

	pwm.args[0] = wire->numbers[0];
	pwm.args[1] = 1000000000 / hz;
	pwm.args[2] = wire->is_low ? PWM_POLARITY_INVERTED : 0;
	set_phandle_args(backlight, "pwms", &pwm, 1);
	wire_pwm_pins(pwm.node, wire->numbers[0]);
	report_manual_check(backlight,
			    "make sure that the backlight's dimming input accepts %u Hz; --pwm-hz sets the frequency",
			    hz);
	if (wire->is_low && !r->on_off.text && !r->opts->backlight_supply)
		report_inverted_pwm(backlight);
}

static struct node *add_pwm_backlight(struct plan *plan)
{
	static const u32 levels[] = { 0, PWM_LEVELS };
	const struct options *opts = plan->request->opts;
	struct node *backlight = node_add(plan->d.tree->root, "backlight-auo"), *supply;

	set_string(backlight, "compatible", "pwm-backlight");
	wire_pwm(backlight, plan->request);
	set_cells(backlight, "brightness-levels", levels, ARRAY_SIZE(levels));
	set_cell(backlight, "num-interpolated-steps", PWM_LEVELS);
	set_cell(backlight, "default-brightness-level", PWM_LEVELS / 2);

	if (opts->backlight_supply)
		supply = option_node(backlight->tree, "backlight-supply", opts->backlight_supply);
	else
		supply = add_fixed_regulator(backlight->tree, "light-power");
	if (supply)
		set_phandle(backlight, "power-supply", supply);

	if (plan->request->on_off.text) {
		wire_gpio(backlight, "enable-gpios", &plan->request->on_off);
		set_cell(backlight, "post-pwm-on-delay-ms", PWM_SETTLE_MS);
		set_cell(backlight, "pwm-off-delay-ms", PWM_SETTLE_MS);
	}

	return backlight;
}

static struct node *choose_backlight(struct plan *plan, struct node *old)
{
	const struct request *r = plan->request;
	struct tree *t = plan->d.tree;
	struct node *backlight;

	switch (r->backlight) {
	case BACKLIGHT_NONE:
		return NULL;
	case BACKLIGHT_NODE:
		return option_node(t, "backlight", r->opts->backlight);
	case BACKLIGHT_PWM:
		return add_pwm_backlight(plan);
	case BACKLIGHT_SMBUS:
		return add_smbus_backlight(plan);
	case BACKLIGHT_ON_OFF:
		if (node_is_compatible(old, SMBUS_BACKLIGHTS))
			old = NULL;
		break;
	case BACKLIGHT_DEFAULT:
		if (!node_is_compatible(old, arena_printf("%s-backlight", plan->model->compatible)))
			break;

		/* --backlight-gpio names only the on/off input, so the old node keeps its SMBus. */
		if (r->on_off.text && smbus_suits_model(&t->error, r, plan->d.desc))
			wire_gpio(old, "enable-gpios", &r->on_off);
		if (r->on_off.is_none)
			remove_property(old, "enable-gpios");
		return old;
	}

	if (!r->on_off.text)
		return r->on_off.is_none ? NULL : old;

	backlight = node_add(t->root, "backlight-auo");
	set_string(backlight, "compatible", "gpio-backlight");
	wire_gpio(backlight, "gpios", &r->on_off);

	return backlight;
}

void wire_backlight(struct plan *plan)
{
	struct node *panel = plan->d.panel, *old = node_parse_phandle(plan->old_panel, "backlight");
	struct node *backlight = choose_backlight(plan, old);

	if (backlight)
		set_phandle(panel, "backlight", backlight);
	/* A backlight that no panel uses would turn itself on. */
	if (old != backlight)
		node_disable(old);

	if (backlight && backlight == old)
		report_manual_check(backlight,
				    "make sure that this backlight, which was the old panel's, suits the new panel's lamp or LEDs");
}
