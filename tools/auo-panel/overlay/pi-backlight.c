// SPDX-License-Identifier: GPL-2.0-only
/* The parameters for a backlight on a Raspberry Pi's 40-pin header. */

#include "overlay/pi.h"

#define DSI_BACKLIGHT_GPIO	22
#define DPI_BACKLIGHT_GPIO	26

static bool has_smbus(const struct pi_lines *lines)
{
	return glob_match(lines->model->desc.name, WITH_SMBUS);
}

static bool uses_smbus(const struct pi_lines *lines)
{
	return has_smbus(lines) && !lines->opts.pwm && !lines->opts.backlight;
}

bool pi_smbus_is_i2c1(const struct pi_lines *lines)
{
	const char *bus = lines->opts.smbus;

	if (!uses_smbus(lines))
		return false;

	return bus ? !strchr(bus, ':') && tree_lookup(lines->t, bus) &&
		     tree_lookup(lines->t, bus) == tree_lookup(lines->t, "i2c1") :
		     !lines->opts.dpi;
}

/* @value is gpio:SDA:SCL. */
static void add_gpio_bus(struct pi_lines *lines, const char *value)
{
	struct tree *t = lines->t;
	const char *scl = strrchr(value, ':');
	int name_len = strcspn(value, ":");
	struct pi_gpio sda_gpio, scl_gpio;

	if (!glob_match(value, "*:[0-9]*:[0-9]*")) {
		tree_error(t, "--smbus is \"%s\", must be an I2C bus or gpio:SDA:SCL", value);
		return;
	}

	sda_gpio = pi_claim_gpio(lines, "the SMBus data line", "smbus",
				 tree_printf(t, "%.*s", (int)(scl - value), value), 0);
	scl_gpio = pi_claim_gpio(lines, "the SMBus clock line", "smbus",
				 tree_printf(t, "%.*s%s", name_len, value, scl), 0);
	pi_add_number(lines, "smbus-sda", sda_gpio.line);
	pi_add_number(lines, "smbus-scl", scl_gpio.line);
}

/* The bus is named by its alias, because its path can change with the kernel. */
static void add_hardware_bus(struct pi_lines *lines, const char *value)
{
	struct tree *t = lines->t;
	struct node *bus = option_node(t, "smbus", value);
	struct node *aliases = node_child(t->root, "aliases");
	u32 gpios = bus ? pi_header_gpios(bus) : 0;
	const char *alias = NULL;

	for (const struct property *p = bus && aliases ? aliases->properties : NULL; p; p = p->next)
		if (glob_match(p->name, "i2c[0-9]|i2c[0-9][0-9]") &&
		    !strcmp(node_string(aliases, p->name) ?: "", node_path(bus)))
			alias = p->name;

	if (!alias || !gpios) {
		tree_error(t,
			   "--smbus %s: the node is not an I2C bus with pins on the 40-pin header. --smbus gpio:SDA:SCL makes a bus of any two GPIOs",
			   value);
		return;
	}

	pi_reserve_gpios(lines, tree_printf(t, "the SMBus on %s", alias), gpios, bus);
	pi_add_parameter(lines, tree_printf(t, "smbus=%s", alias));
	report_manual_check(bus, "make sure that the SMBus is wired to GPIO %d and %d",
			    __builtin_ctz(gpios), 31 - __builtin_clz(gpios));
}

/* Reserves the bus's pins, so it must be called before any GPIO is claimed. */
void pi_add_smbus(struct pi_lines *lines)
{
	const char *bus = lines->opts.smbus;
	struct tree *t = lines->t;

	if (bus && !uses_smbus(lines))
		tree_error(t, has_smbus(lines) ?
			   "--smbus cannot be combined with --pwm or --backlight for %s" :
			   "--smbus: %s has no SMBus backlight that Linux can drive",
			   lines->model->desc.name);
	if (!uses_smbus(lines))
		return;

	if (pi_smbus_is_i2c1(lines)) {
		pi_reserve_gpios(lines, PI_I2C1, PI_I2C1_GPIOS, tree_lookup(t, "i2c1"));
		if (!strcmp(lines->model->desc.name, "B154PW04"))
			report_manual_check(t->root,
					    "the 1.8 kOhm pull-ups of I2C1 are too strong for B154PW04's SMBus, which needs 8.3 to 29 kOhm. Use --smbus gpio:23:24, with a 10 kOhm pull-up on each line");
		return;
	}

	if (!bus)
		add_gpio_bus(lines, lines->is_padded ? "gpio:10:11" : "gpio:23:24");
	else if (strchr(bus, ':'))
		add_gpio_bus(lines, bus);
	else
		add_hardware_bus(lines, bus);
	report_manual_check(t->root,
			    "make sure that each line of the SMBus has a pull-up of 10 kOhm to 3.3 V");
}

static void report_fallback(const struct pi_lines *lines)
{
	if (!strcmp(lines->model->desc.name, "B154PW04"))
		report_manual_check(lines->t->root,
				    "B154PW04 may stay dark, because nothing turns its LED driver on over SMBus");
	else
		report_hazard(lines->t->root,
			      "B154EW02's lamp runs at its inverter's reset level, because nothing sets the brightness over SMBus. Make sure that the lamp current is under 6.5 mA");
}

/* Returns the GPIO of the backlight's on/off input. */
struct pi_gpio pi_add_backlight(struct pi_lines *lines)
{
	bool has_input = strcmp(lines->model->desc.name, "B154PW04");
	const struct options *opts = &lines->opts;
	struct pi_gpio gpio = { .is_absent = true };
	struct tree *t = lines->t;

	if (opts->backlight && !is_none(opts->backlight))
		tree_error(t, "--backlight is \"%s\", must be none on a Raspberry Pi",
			   opts->backlight);
	if (opts->backlight && opts->pwm)
		tree_error(t, "--pwm adds a backlight, so it cannot be combined with --backlight");
	if (!has_input && opts->backlight_gpio && !is_none(opts->backlight_gpio))
		tree_error(t, "--backlight-gpio: B154PW04's backlight has no on/off pin");

	if (has_input && (!opts->backlight || opts->backlight_gpio))
		gpio = pi_claim_gpio(lines, "the backlight", "backlight-gpio", opts->backlight_gpio,
				     opts->dpi ? DPI_BACKLIGHT_GPIO : DSI_BACKLIGHT_GPIO);
	if (has_smbus(lines) && !uses_smbus(lines))
		report_fallback(lines);

	if (gpio.is_absent && !opts->pwm && !uses_smbus(lines)) {
		pi_add_parameter(lines, "no-backlight");
		report_manual_check(t->root,
				    "nothing switches the backlight, so it is always on or always off, which violates T5 and T6");
		return gpio;
	}

	if (has_smbus(lines) && !uses_smbus(lines))
		pi_add_parameter(lines, "no-smbus");
	if (has_input && (uses_smbus(lines) || !gpio.is_absent))
		pi_add_gpio(lines, "backlight", gpio);

	return gpio;
}

/* GPIO 12, 13, 18 and 19 have a PWM. They use channels 0 and 1, or on a Pi 5 channels 0 to 3. */
void pi_add_pwm(struct pi_lines *lines, struct pi_gpio enable)
{
	const struct options *opts = &lines->opts;
	struct tree *t = lines->t;
	struct pi_gpio pwm;
	u32 hz = 0;

	if (opts->dpi && !lines->is_padded)
		tree_error(t,
			   "--pwm: DPI takes every hardware PWM pin. If the transmitter is wired for it, --dpi-layout padded leaves GPIO 18 and 19 free");

	pwm = pi_claim_gpio(lines, "the PWM", "pwm", opts->pwm, 0);
	if (pwm.line / 2 != 6 && pwm.line / 2 != 9)
		tree_error(t, "--pwm is \"%s\", must be gpio:12, gpio:13, gpio:18 or gpio:19",
			   opts->pwm);
	if (opts->pwm_hz)
		hz = option_number(&t->ctx->error, "pwm-hz", opts->pwm_hz, 1, 1000000);

	pi_start_overlay(lines, tree_printf(t, "pwm,pin=%u,func=%d", pwm.line,
					    pwm.line >= 18 ? 2 : 4));
	pi_start_overlay(lines, "auo-lvds-pwm");
	pi_add_number(lines, "channel", pwm.line % 2 +
		      2 * (pwm.line >= 18 && node_is_compatible(t->root, "brcm,bcm2712")));
	if (hz)
		pi_add_number(lines, "period", 1000000000 / hz);
	if (pwm.is_low)
		pi_add_parameter(lines, "inverted");

	/* This overlay's default is that of the DSI overlay. */
	enable.is_given |= enable.line != DSI_BACKLIGHT_GPIO;
	pi_add_gpio(lines, "backlight", enable);
}
