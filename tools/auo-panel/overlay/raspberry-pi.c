// SPDX-License-Identifier: GPL-2.0-only
/* A Raspberry Pi, whose firmware applies our ready-made overlay: its lines for config.txt. */

#include "overlay/overlay.h"

#define HEADER_LINES	28
#define SDA		2
#define SCL		3

/* The models that the overlay has a parameter for. Any other takes the general parameters. */
#define WITH_PARAMETER	"B150XG02|B154EW02|B154PW02|B154PW04|B154SW01"

/**
 * struct pi_lines - The lines so far, and the header's pins that they use
 * @t: The board's tree
 * @text: The lines
 * @users: What has each GPIO
 */
struct pi_lines {
	struct tree *t;
	char text[1024];
	const char *users[HEADER_LINES];
};

/* Raspberry Pi's own trees have parameters, and mainline's do not. */
bool needs_config_txt(const struct tree *t)
{
	return node_is(t->root, "raspberrypi,*") && node_child(t->root, "__overrides__") &&
	       !tree_find(t, "ti,sn65dsi8[34]|lvds-encoder");
}

/* The firmware cuts a long line, and takes a dtparam below it for the same overlay. */
static void add_parameter(struct pi_lines *lines, const char *parameter)
{
	const char *last = strrchr(lines->text, '\n');

	append(lines->text, sizeof(lines->text), "%s%s",
	       strlen(last) + strlen(parameter) > PI_LINE_LIMIT ? "\ndtparam=" : ",", parameter);
}

/* The GPIO that @wish names, or else the overlay's own. It is then @user's. */
static u32 take_line(struct pi_lines *lines, const char *user, const char *option,
		     const char *wish, u32 line)
{
	const char *colon = wish ? strchr(wish, ':') : NULL;
	struct tree *t = lines->t;
	struct node *gpio =
		tree_lookup(t, colon ? tree_printf(t, "%.*s", (int)(colon - wish), wish) : "");

	if (wish)
		line = colon && matches(colon, ":[0-9]|:[0-9][0-9]") ? atoi(colon + 1) :
								       HEADER_LINES;

	if (wish && (!gpio || gpio != tree_lookup(t, "gpio") || line >= HEADER_LINES))
		refuse(t, "--%s is \"%s\", must be gpio:0 to gpio:%d", option, wish,
		       HEADER_LINES - 1);
	else if (lines->users[line])
		refuse(t, "%s and %s are both on GPIO %u; give --%s another", lines->users[line],
		       user, line, option);
	else
		lines->users[line] = user;

	return line;
}

static void add_number(struct pi_lines *lines, const char *parameter, u32 value)
{
	add_parameter(lines, tree_printf(lines->t, "%s=%u", parameter, value));
}

static void add_line(struct pi_lines *lines, const char *parameter, const char *wish, u32 line)
{
	if (wish)
		add_number(lines, parameter, line);
}

/* Whether @wish is given, and is the second of two words. */
static bool is_second(struct tree *t, const char *option, const char *wish, const char *first,
		      const char *second)
{
	if (wish && strcasecmp(wish, first) && strcasecmp(wish, second))
		refuse(t, "--%s is \"%s\", must be %s or %s", option, wish, first, second);

	return wish && !strcasecmp(wish, second);
}

static bool has_parameter(const struct model *model)
{
	return !model->foreign && matches(model->desc.name, WITH_PARAMETER);
}

/* A comma would end the parameter, so the compatible is given as bytes. */
static void add_compatible(struct pi_lines *lines, const struct model *model)
{
	char parameter[PI_LINE_LIMIT] = "compatible=";

	for (size_t i = 0; i <= strlen(model->compatible); i++)
		append(parameter, sizeof(parameter), "%02x", model->compatible[i]);
	add_parameter(lines, parameter);
}

/* The general parameters. The driver knows the links, mapping and size of a model of its table. */
static void add_generic(struct pi_lines *lines, const struct model *model,
			const struct drm_display_mode *m)
{
	if (!model->generic)
		add_compatible(lines, model);
	if (model->desc.links == 2)
		add_parameter(lines, "two-links");
	else if (model->generic)
		add_parameter(lines, "one-link");

	if (model->generic) {
		add_parameter(lines, tree_printf(lines->t, "mapping=%s", model->mapping));
		add_number(lines, "width-mm", model->desc.width_mm);
		add_number(lines, "height-mm", model->desc.height_mm);
	}

	add_number(lines, "clock", 1000 * m->clock);
	add_number(lines, "hactive", m->hdisplay);
	add_number(lines, "hfp", m->hsync_start - m->hdisplay);
	add_number(lines, "hsync", m->hsync_end - m->hsync_start);
	add_number(lines, "hbp", m->htotal - m->hsync_end);
	add_number(lines, "hpol", !!(m->flags & DRM_MODE_FLAG_PHSYNC));
	add_number(lines, "vactive", m->vdisplay);
	add_number(lines, "vfp", m->vsync_start - m->vdisplay);
	add_number(lines, "vsync", m->vsync_end - m->vsync_start);
	add_number(lines, "vbp", m->vtotal - m->vsync_end);
	add_number(lines, "vpol", !!(m->flags & DRM_MODE_FLAG_PVSYNC));

	for (int i = 0; model->doubts[i]; i++)
		report_doubt(lines->t->root, "%s", model->doubts[i]);
}

static void add_dsi(struct pi_lines *lines, const struct model *model, const struct wishes *wishes)
{
	struct tree *t = lines->t;
	bool dsi0 = is_second(t, "dsi-port", wishes->dsi_port, "1", "0");
	bool four = is_second(t, "lanes", wishes->lanes, "2", "4");
	bool wide = !strcmp(model->desc.name, "B154SW01");
	unsigned int wired = pi_dsi_lanes(t->root, dsi0), lanes = four ? 4 : 2;
	struct drm_display_mode mode;

	if (!wired)
		refuse(t, "this board has no connector for DSI%d", !dsi0);
	else if (wide && (wired < 4 || (wishes->lanes && !four)))
		refuse(t, "B154SW01 needs four DSI lanes, and this %s two",
		       wired < 4 ? "board's connector has" : "command says");
	else if (four && wired < 4)
		refuse(t, "--lanes is 4, and this board's DSI%d has %u", !dsi0, wired);
	else if (dsi0 && wishes->bridge_bus && !strcasecmp(wishes->bridge_bus, "connector"))
		refuse(t,
		       "--bridge-bus connector is the bus of DSI1; wire DSI0's bridge to the header");
	else if (!has_parameter(model) && !pi_fit_timing(t, model, lanes, &mode))
		refuse(t, "%s asks for %.3f MHz, and %u DSI lanes give no clock near enough%s",
		       model->desc.name, model->mode.clock / 1e3, lanes,
		       lanes < wired ? ". If all four are wired, give --lanes 4" : "");
	else if (!has_parameter(model))
		add_generic(lines, model, &mode);

	for (int i = 0; i < AUO_LVDS_NUM_DELAYS; i++)
		if (model->waits & 1 << i)
			add_number(lines, tree_printf(t, "t%d", 2 + i), model->wait_ms[i]);

	if (four)
		add_parameter(lines, "four-lanes");
	if (dsi0)
		add_parameter(lines, "dsi0");
}

/* GPIO 12, 13, 18 and 19 have a PWM, whose channels the Pi 5 counts through. */
static void add_pwm(struct pi_lines *lines, const struct wishes *wishes, u32 light)
{
	struct tree *t = lines->t;
	u32 line = take_line(lines, "the PWM", "pwm", wishes->pwm, 0), hz = 0;
	u32 channel = line % 2 + 2 * (line >= 18 && node_is(t->root, "brcm,bcm2712"));

	if (line / 2 != 6 && line / 2 != 9)
		refuse(t, "--pwm is \"%s\", must be gpio:12, gpio:13, gpio:18 or gpio:19",
		       wishes->pwm);
	if (wishes->pwm_hz)
		hz = wished_number(t, "pwm-hz", wishes->pwm_hz, 1, 1000000);

	append(lines->text, sizeof(lines->text),
	       "\ndtoverlay=pwm,pin=%u,func=%d\ndtoverlay=auo-lvds-pwm,channel=%u", line,
	       line >= 18 ? 2 : 4, channel);
	if (hz)
		add_number(lines, "period", 1000000000 / hz);
	add_line(lines, "backlight-gpio", wishes->backlight_gpio, light);
}

static bool suits(struct tree *t, const struct model *model, const struct wishes *wishes)
{
	if (!node_is(t->root, "brcm,bcm271[12]"))
		return refuse(t,
			      "the overlay for config.txt needs a Raspberry Pi 4, CM4, 5 or CM5");
	if (is_for_panel_lvds(model))
		return refuse(t,
			      "on a Raspberry Pi, a panel that \"auo-panel list\" lacks needs --generic");
	if (wishes->pwm && matches(model->desc.name, WITH_SMBUS))
		return refuse(t, "--pwm: %s's backlight is dimmed over SMBus", model->desc.name);
	if (wishes->pwm_hz && !wishes->pwm)
		return refuse(t, "--pwm-hz goes with --pwm");
	if (wishes->backlight_gpio && !strcmp(model->desc.name, "B154PW04"))
		return refuse(t, "--backlight-gpio: B154PW04's backlight has no on/off pin");

	return wishes_suit(t, wishes, ON_PI);
}

/* The first is the display driver's. Returns NULL after refuse(). */
char *config_txt_lines(struct tree *t, const struct model *model, const struct wishes *wishes)
{
	bool connector = is_second(t, "bridge-bus", wishes->bridge_bus, "header", "connector");
	bool smbus = matches(model->desc.name, WITH_SMBUS), low;
	struct pi_lines lines = { t };
	u32 light = 0;

	if (!suits(t, model, wishes))
		return NULL;

	append(lines.text, sizeof(lines.text), "dtoverlay=vc4-kms-v3d\ndtoverlay=auo-lvds%s,%s",
	       connector ? "-dsi-i2c" : "",
	       has_parameter(model) ? strchr(model->compatible, ',') + 1 : "generic");
	report_danger(t->root,
		      "make sure that the adapter has level shifters. Its SN65DSI8x has 1.8 V logic, which the Pi's 3.3 V can destroy");
	report_doubt(t->root,
		     "make sure that your wiring is that of these lines of config.txt. Unless they say otherwise, the bridge is on DSI1, and VDD's switch on GPIO 27");
	add_dsi(&lines, model, wishes);

	if (!connector || smbus) {
		lines.users[SDA] = "the I2C bus on lines 2, 3";
		lines.users[SCL] = lines.users[SDA];
	}
	add_line(&lines, "vdd-gpio", wishes->enable_gpio,
		 take_line(&lines, "VDD's switch", "enable-gpio", wishes->enable_gpio, 27));
	add_line(&lines, "bridge-gpio", wishes->bridge_gpio,
		 take_line(&lines, "the bridge", "bridge-gpio", wishes->bridge_gpio, 26));
	if (strcmp(model->desc.name, "B154PW04"))
		light = take_line(&lines, "the backlight", "backlight-gpio", wishes->backlight_gpio,
				  22);
	add_line(&lines, "backlight-gpio", wishes->backlight_gpio, light);
	if (limits_lamp(model, wishes))
		add_number(&lines, "max-brightness", LAMP_MAX_LEVEL);

	/* An SN65DSI8x has one address pin. */
	low = is_second(t, "bridge-address", wishes->bridge_address, "0x2d", "0x2c");
	if (low && smbus && !connector)
		refuse(t, "--bridge-address 0x2c is that of %s's backlight, on the same bus",
		       model->desc.name);
	if (wishes->bridge_address)
		add_parameter(&lines, low ? "addr=0x2c" : "addr=0x2d");
	if (wishes->rotation)
		add_number(&lines, "rotation", wished_rotation(t, wishes));
	if (wishes->pwm)
		add_pwm(&lines, wishes, light);

	return t->refusal[0] ? NULL : tree_printf(t, "%s\n", lines.text);
}
