// SPDX-License-Identifier: GPL-2.0-only
/* The parameters for a backlight on a Raspberry Pi's 40-pin header. */

#include "overlay/pi.h"

#define STRONG_PULL_UPS \
	"the 1.8 kOhm pull-ups of GPIO 2 and 3 are too strong for B154PW04's SMBus, which needs 8.3 to 29 kOhm"
#define SWITCH_BACKLIGHT "describe the backlight with --backlight-gpio gpio:N or --pwm gpio:N"
#define USE_SMBUS "wire the SMBus, and leave out --smbus none and --backlight none"
#define OTHER_PINS "use --smbus gpio:23:24, with a 10 kOhm pull-up on each line"

static bool uses_smbus(const struct pi_lines *lines)
{
	enum backlight_kind kind = lines->request.backlight;

	return kind == BACKLIGHT_SMBUS ||
	       (kind == BACKLIGHT_DEFAULT && has_smbus_backlight(&lines->model->desc));
}

static bool needs_weak_pull_ups(const struct pi_lines *lines)
{
	return !strcmp(lines->model->desc.name, "B154PW04");
}

bool pi_smbus_is_i2c1(const struct pi_lines *lines)
{
	const struct wire *bus = &lines->request.smbus;
	struct node *i2c1 = tree_lookup(lines->t, "i2c1");

	if (!bus->text)
		return uses_smbus(lines) && !lines->is_dpi && !needs_weak_pull_ups(lines);

	return !bus->count && i2c1 && tree_lookup(lines->t, bus->node) == i2c1;
}

static void check_pull_ups(struct pi_lines *lines, u32 gpios)
{
	if (!needs_weak_pull_ups(lines) || !(gpios & PI_I2C1_GPIOS))
		return;

	if (lines->request.keeps_smbus)
		report_hazard(lines->t->root, OTHER_PINS, STRONG_PULL_UPS);
	else
		tree_error(lines->t, STRONG_PULL_UPS "; " OTHER_PINS);
}

static void add_gpio_bus(struct pi_lines *lines)
{
	struct wire pin = lines->request.smbus;
	struct pi_gpio sda, scl;

	if (pin.text && (pin.count != 2 || pin.is_low))
		tree_error(lines->t, "--smbus is \"%s\", must be an I2C bus or gpio:SDA:SCL",
			   pin.text);

	pin.count = 1;
	sda = pi_claim_gpio(lines, "the SMBus data line", &pin, lines->is_padded ? 10 : 23);
	pin.numbers[0] = pin.numbers[1];
	scl = pi_claim_gpio(lines, "the SMBus clock line", &pin, lines->is_padded ? 11 : 24);
	check_pull_ups(lines, 1 << sda.line | 1 << scl.line);
	pi_add_parameter(lines, "smbus-sda=%u", sda.line);
	pi_add_parameter(lines, "smbus-scl=%u", scl.line);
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
		    !strcmp(node_string(aliases, p->name), node_path(bus)))
			alias = p->name;

	if (!alias || !gpios) {
		tree_error(t,
			   "--smbus %s: the node is not an I2C bus with pins on the 40-pin header. --smbus gpio:SDA:SCL makes a bus of any two GPIOs",
			   value);
		return;
	}

	pi_reserve_gpios(lines, arena_printf("the SMBus on %s", alias), gpios, bus);
	pi_add_parameter(lines, "smbus=%s", alias);
	report_manual_check(bus, "make sure that the SMBus is wired to GPIO %d and %d",
			    __builtin_ctz(gpios), 31 - __builtin_clz(gpios));
}

/* Reserves the bus's pins, so it must be called before any GPIO is claimed. */
void pi_add_smbus(struct pi_lines *lines)
{
	const struct wire *bus = &lines->request.smbus;
	struct tree *t = lines->t;

	if (!uses_smbus(lines) ||
	    !smbus_suits_model(&t->error, &lines->request, &lines->model->desc))
		return;

	if (has_on_off_input(&lines->model->desc))
		report_hazard(t->root, "",
			      "make sure that the inverter pulls neither line of its SMBus over 3.3 V, or use a level shifter. The inverter has 5 V logic, which can destroy the Pi's GPIOs");

	if (pi_smbus_is_i2c1(lines)) {
		pi_reserve_gpios(lines, PI_I2C1, PI_I2C1_GPIOS, tree_lookup(t, "i2c1"));
		check_pull_ups(lines, PI_I2C1_GPIOS);
		return;
	}

	if (bus->text && !bus->count)
		add_hardware_bus(lines, bus->text);
	else
		add_gpio_bus(lines);
	report_manual_check(t->root,
			    "make sure that each line of the SMBus has a pull-up of 10 kOhm to 3.3 V");
}

/* Returns the GPIO of the backlight's on/off input. */
struct pi_gpio pi_add_backlight(struct pi_lines *lines)
{
	const struct auo_lvds_desc *desc = &lines->model->desc;
	u32 usual = lines->is_dpi ? PI_DPI_BACKLIGHT_GPIO : PI_DSI_BACKLIGHT_GPIO;
	bool skips_smbus = has_smbus_backlight(desc) && !uses_smbus(lines);
	const struct request *r = &lines->request;
	struct pi_gpio gpio = { .is_absent = true };
	struct tree *t = lines->t;

	if (r->backlight == BACKLIGHT_NODE)
		tree_error(t, "--backlight is \"%s\", must be none on a Raspberry Pi",
			   r->opts->backlight);

	if (r->on_off.text || (has_on_off_input(desc) && r->backlight != BACKLIGHT_NONE))
		gpio = pi_claim_switch(lines, "the backlight", &r->on_off, usual);
	if (skips_smbus)
		report_unprogrammed_backlight(t->root, desc);
	if (uses_smbus(lines) && has_on_off_input(desc) && gpio.is_absent)
		report_undriven_on_off_input(t->root, desc);

	if (gpio.is_absent && !r->pwm.text && !uses_smbus(lines)) {
		pi_add_parameter(lines, "no-backlight");
		report_hazard(t->root, has_on_off_input(desc) ? SWITCH_BACKLIGHT : USE_SMBUS,
			      "nothing switches the backlight, so it is always on or always off, which violates T5 and T6");
		return gpio;
	}

	if (skips_smbus)
		pi_add_parameter(lines, "no-smbus");
	if (!gpio.is_absent || (uses_smbus(lines) && has_on_off_input(desc)))
		pi_add_gpio(lines, "backlight", gpio);

	return gpio;
}

/* GPIO 12, 13, 18 and 19 have a PWM. They use channels 0 and 1, or on a Pi 5 channels 0 to 3. */
void pi_add_pwm(struct pi_lines *lines, struct pi_gpio enable)
{
	const struct request *r = &lines->request;
	struct tree *t = lines->t;
	struct pi_gpio pwm;

	if (lines->is_dpi && !lines->is_padded)
		tree_error(t,
			   "--pwm: DPI takes every hardware PWM pin. If the transmitter is wired for it, --dpi-layout padded leaves GPIO 18 and 19 free");

	pwm = pi_claim_gpio(lines, "the PWM", &r->pwm, 0);
	if (pwm.line / 2 != 6 && pwm.line / 2 != 9)
		tree_error(t, "--pwm is \"%s\", must be gpio:12, gpio:13, gpio:18 or gpio:19",
			   r->pwm.text);

	pi_start_overlay(lines,
			 arena_printf("pwm,pin=%u,func=%d", pwm.line, pwm.line >= 18 ? 2 : 4));
	pi_start_overlay(lines, "auo-lvds-pwm");
	pi_add_parameter(lines, "channel=%u", pwm.line % 2 + 2 * (pwm.line >= 18 && lines->is_pi5));
	if (r->pwm_hz)
		pi_add_parameter(lines, "period=%u", 1000000000 / r->pwm_hz);
	if (pwm.is_low)
		pi_add_parameter(lines, "inverted");
	if (pwm.is_low && enable.is_absent) {
		report_inverted_pwm(t->root);
		pi_hold_off(lines, pwm);
	}

	/* This overlay's default is that of the DSI overlay. */
	enable.is_given |= enable.line != PI_DSI_BACKLIGHT_GPIO;
	pi_add_gpio(lines, "backlight", enable);
}
