// SPDX-License-Identifier: GPL-2.0-only
/* Parsing the options that describe the wiring. */

#include "overlay/request.h"

#define WIRE_NUMBER_MAX	65535
#define PWM_MAX_HZ	1000000
#define GPIO_FORM	":LINE, optionally followed by :low"

bool is_none(const char *value)
{
	return value && !strcmp(value, "none");
}

u32 option_number(struct error *error, const char *option, const char *value, u32 least, u32 most)
{
	char *end;
	unsigned long number = strtoul(value, &end, 10);

	if (isdigit((u8)*value) && !*end && number >= least && number <= most)
		return number;

	return error_set(error, "--%s is \"%s\", must be an integer from %u to %u", option,
			 value, least, most);
}

/* Returns 1 for @first, 2 for @second, and 0 if the option is absent. */
static int parse_choice(struct error *error, const char *option, const char *value,
			const char *first, const char *second)
{
	if (!value)
		return 0;
	if (strcasecmp(value, first) && strcasecmp(value, second))
		error_set(error, "--%s is \"%s\", must be %s or %s", option, value, first, second);

	return strcasecmp(value, second) ? 1 : 2;
}

/* @form is what must follow the name of the node, for the error. */
static struct wire parse_wire(struct error *error, const char *option, const char *value,
			      const char *form)
{
	struct wire wire = { option, is_none(value) ? NULL : value, is_none(value) };
	const char *rest = wire.text ? strchrnul(value, ':') : "";
	char *end;

	if (wire.text && snprintf(wire.node, sizeof(wire.node), "%.*s", (int)(rest - value),
				  value) >= WIRE_NODE_LIMIT)
		error_set(error, "--%s: the node's name is over the limit of %d characters", option,
			  WIRE_NODE_LIMIT - 1);

	wire.is_port_name = !strcmp(form, GPIO_FORM) && glob_match(rest, ":[A-Da-d][0-7]*");
	if (wire.is_port_name) {
		wire.numbers[wire.count++] = 8 * (toupper(rest[1]) - 'A') + rest[2] - '0';
		rest += strlen(":A0");
	}

	while (*rest == ':' && isdigit((u8)rest[1]) && wire.count < WIRE_NUMBER_LIMIT &&
	       strtoul(rest + 1, &end, 10) <= WIRE_NUMBER_MAX) {
		wire.numbers[wire.count++] = atoi(rest + 1);
		rest = end;
	}

	wire.is_low = !strcmp(rest, ":low");
	if (*rest && !wire.is_low && strcmp(rest, ":high"))
		error_set(error, "--%s is \"%s\", must be %s%s", option, value, wire.node, form);

	return wire;
}

static enum backlight_kind backlight_kind(const struct request *r)
{
	if (r->pwm.text)
		return BACKLIGHT_PWM;
	if (r->smbus.text)
		return BACKLIGHT_SMBUS;
	if (is_none(r->opts->backlight))
		return r->on_off.text ? BACKLIGHT_ON_OFF : BACKLIGHT_NONE;
	if (r->opts->backlight)
		return BACKLIGHT_NODE;
	if (r->smbus.is_none)
		return r->on_off.is_none ? BACKLIGHT_NONE : BACKLIGHT_ON_OFF;

	return BACKLIGHT_DEFAULT;
}

static enum status parse_backlight(struct error *error, struct request *r)
{
	const struct options *opts = r->opts;

	r->on_off = parse_wire(error, "backlight-gpio", opts->backlight_gpio, GPIO_FORM);
	r->smbus = parse_wire(error, "smbus", opts->smbus, ", or on a Raspberry Pi gpio:SDA:SCL");
	r->pwm = parse_wire(error, "pwm", opts->pwm,
			    "[:CHANNEL], with a channel from 0 to 255, optionally followed by :low");
	r->backlight = backlight_kind(r);
	if (opts->pwm_hz)
		r->pwm_hz = option_number(error, "pwm-hz", opts->pwm_hz, 1, PWM_MAX_HZ);

	if (opts->backlight && (r->smbus.text || (r->on_off.text && !is_none(opts->backlight)))) {
		error_set(error, "--backlight conflicts with --smbus and --backlight-gpio");
		return STATUS_USAGE;
	}

	if (r->pwm.is_none)
		error_set(error, "--pwm is \"none\", must be a PWM, such as pwm2 or gpio:18");
	if (!r->pwm.text && (opts->pwm_hz || opts->backlight_supply))
		error_set(error, "--pwm-hz and --backlight-supply require --pwm");
	if (r->pwm.text && (r->smbus.text || opts->backlight))
		error_set(error,
			  "--pwm adds a backlight, so it cannot be combined with --smbus or --backlight");

	return STATUS_OK;
}

/* @r points to @opts. Any status other than STATUS_OK comes with @error. */
enum status request_parse(struct error *error, struct request *r, const struct options *opts)
{
	int address;

	*r = (struct request){ opts, .has_rotation = opts->rotation };
	if (parse_backlight(error, r))
		return STATUS_USAGE;

	r->vdd = parse_wire(error, "enable-gpio", opts->enable_gpio, GPIO_FORM);
	r->clock_edge = parse_choice(error, "clock-edge", opts->clock_edge, "falling", "rising");
	r->rotation = atoi(text_or(opts->rotation, "0"));
	if (opts->rotation && !glob_match(opts->rotation, "0|90|180|270"))
		error_set(error, "--rotation is \"%s\", must be 0, 90, 180 or 270", opts->rotation);

	address = parse_choice(error, "bridge-address", opts->bridge_address, "0x2c", "0x2d");
	r->bridge_address = address ? 0x2b + address : 0;
	r->bridge = parse_wire(error, "bridge-gpio", opts->bridge_gpio, GPIO_FORM);
	r->dpi_layout = parse_choice(error, "dpi-layout", opts->dpi_layout, "packed", "padded");
	r->is_dsi0 = parse_choice(error, "dsi-port", opts->dsi_port, "0", "1") == 1;
	r->is_bridge_on_connector =
		parse_choice(error, "bridge-bus", opts->bridge_bus, "connector", "header") == 1;
	if (opts->lanes)
		r->lanes = option_number(error, "lanes", opts->lanes, 2, 4);

	return error_is_set(error) ? STATUS_FAILURE : STATUS_OK;
}

bool smbus_suits_model(struct error *error, const struct request *r,
		       const struct auo_lvds_desc *desc)
{
	if (!has_smbus_backlight(desc))
		return error_set(error,
				 "--smbus: %s has no SMBus backlight that Linux can drive; use --backlight-gpio",
				 desc->name);
	if (r->on_off.text && !has_on_off_input(desc))
		return error_set(error, "--backlight-gpio: %s's backlight has no on/off pin",
				 desc->name);

	return true;
}
