// SPDX-License-Identifier: GPL-2.0-only
/* Adding lines and parameters for config.txt, and sharing out the GPIOs that they name. */

#include "overlay/pi.h"

/* At reset, the GPIOs up to this one are pulled up, and the rest of the header is pulled down. */
#define LAST_PULLED_UP 8

void pi_start_overlay(struct pi_lines *lines, const char *name)
{
	append(lines->text, sizeof(lines->text), "\ndtoverlay=%s", name);
}

/* The firmware truncates a long line, and applies a following dtparam line to the same overlay. */
void pi_add_parameter(struct pi_lines *lines, const char *format, ...)
{
	const char *last = strrchr(lines->text, '\n');
	char parameter[PI_LINE_LIMIT];
	va_list args;

	va_start(args, format);
	vsnprintf(parameter, sizeof(parameter), format, args);
	va_end(args);
	append(lines->text, sizeof(lines->text), "%s%s",
	       strlen(last) + strlen(parameter) > PI_LINE_LIMIT ? "\ndtparam=" : ",", parameter);
}

/* Reserves the pins of a bus. @device is the bus's node, or NULL. */
void pi_reserve_gpios(struct pi_lines *lines, const char *user, u32 mask, const struct node *device)
{
	for (u32 line = 0; line < PI_HEADER_GPIOS; line++) {
		if (!(mask & 1 << line))
			continue;

		if (lines->users[line] && strcmp(lines->users[line], user))
			tree_error(lines->t, "%s and %s both use GPIO %u", lines->users[line], user,
				   line);
		lines->users[line] = user;
	}

	if (device && lines->num_devices < PI_MAX_DEVICES)
		lines->devices[lines->num_devices++] = device;
}

/* Reserves for @user the GPIO that @wire names, or the default @line. */
struct pi_gpio pi_claim_gpio(struct pi_lines *lines, const char *user, const struct wire *wire,
			     u32 line)
{
	struct pi_gpio gpio = {
		wire->text ? wire->numbers[0] : line, wire->text, wire->is_none, wire->is_low,
	};
	struct tree *t = lines->t;
	struct node *header = tree_lookup(t, "gpio");

	if (gpio.is_absent)
		return gpio;

	if (wire->text && (!header || tree_lookup(t, wire->node) != header || wire->count != 1 ||
			   wire->is_port_name || gpio.line >= PI_HEADER_GPIOS)) {
		tree_error(t, "--%s is \"%s\", must be gpio:0 to gpio:%d", wire->option, wire->text,
			   PI_HEADER_GPIOS - 1);
		return (struct pi_gpio){ line };
	}

	if (lines->users[gpio.line])
		tree_error(t, "%s and %s both use GPIO %u; choose another GPIO with --%s",
			   lines->users[gpio.line], user, gpio.line, wire->option);
	lines->users[gpio.line] = user;

	return gpio;
}

/* Like pi_claim_gpio(), for a switch that must be off from power-up */
struct pi_gpio pi_claim_switch(struct pi_lines *lines, const char *user, const struct wire *wire,
			       u32 line)
{
	struct pi_gpio gpio = pi_claim_gpio(lines, user, wire, line);
	const char *fault = gpio.is_absent ? NULL : pi_switch_fault(gpio.line, gpio.is_low);

	if (fault)
		tree_error(lines->t,
			   "no resistor can hold %s off from power-up on GPIO %u, because %s; choose another GPIO with --%s",
			   user, gpio.line, fault, wire->option);

	return gpio;
}

/* Sees to it that @gpio is inactive until Linux drives it. */
void pi_hold_off(struct pi_lines *lines, struct pi_gpio gpio)
{
	if (gpio.is_low)
		lines->active_low |= 1 << gpio.line;

	/* No resistor of the user's matters beside the fixed pull-ups. */
	if (PI_I2C1_GPIOS & 1 << gpio.line)
		return;

	if (gpio.is_low)
		report_hazard(lines->t->root, "",
			      "make sure that GPIO %u has a pull-up of about 10 kOhm to 3.3 V. The output is active low, and the Pi does not drive the pin until its firmware has read config.txt",
			      gpio.line);
	else if (gpio.line <= LAST_PULLED_UP)
		report_hazard(lines->t->root, "",
			      "make sure that GPIO %u has a pull-down of about 10 kOhm. The output is active high, and the Pi pulls GPIO 0 to %d up at reset",
			      gpio.line, LAST_PULLED_UP);
}

/* Adds the parameters NAME-gpio, NAME-active-low or no-NAME-gpio. */
void pi_add_gpio(struct pi_lines *lines, const char *name, struct pi_gpio gpio)
{
	if (gpio.is_absent) {
		pi_add_parameter(lines, "no-%s-gpio", name);
		return;
	}

	if (gpio.is_given)
		pi_add_parameter(lines, "%s-gpio=%u", name, gpio.line);
	if (gpio.is_low)
		pi_add_parameter(lines, "%s-active-low", name);
	pi_hold_off(lines, gpio);
}

/* The pwm overlay replaces the pins of a PWM that is already enabled. */
static bool is_ours(const struct pi_lines *lines, const struct node *device)
{
	for (int i = 0; i < lines->num_devices; i++)
		if (node_is_within(lines->devices[i], device))
			return true;

	return lines->request.pwm.text && device == tree_lookup(lines->t, "pwm");
}

/* Fails if an enabled device of the board has one of our pins, and adds the gpio= lines. */
void pi_finish_gpios(struct pi_lines *lines)
{
	for_each_node(node, lines->t->root) {
		u32 mask = claims_pins(node) && !is_ours(lines, node) ? pi_header_gpios(node) : 0;

		for (u32 line = 0; mask && line < PI_HEADER_GPIOS; line++)
			if (mask & 1 << line && lines->users[line])
				tree_error(lines->t,
					   "%s and %s both use GPIO %u; turn that device off in config.txt, or choose other pins",
					   node_path(node), lines->users[line], line);
	}

	for (u32 line = 0; line < PI_HEADER_GPIOS; line++)
		if (lines->active_low & 1 << line)
			append(lines->text, sizeof(lines->text), "\ngpio=%u=op,dh", line);
}
