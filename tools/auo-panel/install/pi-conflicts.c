// SPDX-License-Identifier: GPL-2.0-only
/* Finding the user's lines of config.txt that conflict with the panel. */

#include "check/check.h"
#include "hosts/raspberry-pi.h"
#include "install/raspberry-pi.h"

#define ALL_GPIOS	((1u << PI_HEADER_GPIOS) - 1)
#define SPI0_GPIOS	0x000f80
#define I2S_GPIOS	0x3c0000
#define REMOVE_LINE	"remove that line from config.txt"

/**
 * struct survey - The lines of one boot entry, and the wiring that they give the panel
 * @root: The node that the findings are about
 * @panel: The line that loads the panel's overlay
 * @gpios: The GPIOs that the display uses
 * @switches: Those that switch VDD or the backlight
 * @active_low: Those of @switches that are active low
 */
struct survey {
	struct transaction *tx;
	const struct boot_entry *boot;
	const struct pi_config *config;
	struct node *root;
	const struct config_line *panel;
	bool is_dpi;
	u32 gpios, switches, active_low;
};

/* The value that @word gives the parameter @name, or NULL. A flag's value is "". */
static const char *value_of(const char *word, const char *name)
{
	const char *rest = skip_prefix(word, name);

	if (!rest || (*rest && *rest != '='))
		return NULL;

	return *rest ? rest + 1 : rest;
}

static bool is_on(const char *value)
{
	return value && !glob_match(value, "off|no|false|0");
}

/* The last value that the lines give a parameter of the matching overlays, or NULL */
static const char *parameter(const struct pi_config *config, const char *overlays, const char *name)
{
	const char *value = NULL;

	for_each_config_line(line, config)
		for_each_string(word, line->words)
			if (glob_match(line->overlay, overlays))
				value = text_or(value_of(word->name, name), value);

	return value;
}

/* Returns the GPIO of the parameter NAME-gpio as a mask. */
static u32 add_gpio(struct survey *s, const char *overlay, const char *name, unsigned long line)
{
	const char *given = parameter(s->config, overlay, arena_printf("%s-gpio", name));

	line = given ? strtoul(given, NULL, 0) : line;
	if (line >= PI_HEADER_GPIOS ||
	    is_on(parameter(s->config, overlay, arena_printf("no-%s-gpio", name))))
		return 0;

	s->gpios |= 1u << line;
	if (is_on(parameter(s->config, overlay, arena_printf("%s-active-low", name))))
		s->active_low |= 1u << line;

	return 1u << line;
}

static void read_wiring(struct survey *s)
{
	const char *overlay = s->panel->overlay;

	s->is_dpi = ends_with_nocase(overlay, "-dpi");
	if (s->is_dpi)
		s->gpios = is_on(parameter(s->config, overlay, "padded")) ? PI_DPI_PADDED_GPIOS :
									    PI_DPI_PACKED_GPIOS;

	add_gpio(s, overlay, "bridge", PI_HEADER_GPIOS);
	s->switches = add_gpio(s, overlay, "vdd", PI_VDD_GPIO);
	if (count_overlays(s->config, "auo-lvds-pwm"))
		s->switches |= add_gpio(s, "auo-lvds-pwm", "backlight", PI_DSI_BACKLIGHT_GPIO);
	else if (!parameter(s->config, overlay, "b154ew02") ||
		 parameter(s->config, overlay, "no-smbus"))
		s->switches |= add_gpio(s, overlay, "backlight",
					s->is_dpi ? PI_DPI_BACKLIGHT_GPIO : PI_DSI_BACKLIGHT_GPIO);
}

/* The GPIOs that a stock overlay or parameter gives to another function */
static u32 gpios_taken_by(const struct config_line *line)
{
	static const struct { const char *name; u32 gpios; } overlays[] = {
		{ "dpi24", ALL_GPIOS }, { "dpi18cpadhi", PI_DPI_PADDED_GPIOS },
		{ "dpi18|vga666|vc4-kms-vga666|vc4-kms-dpi-*", PI_DPI_PACKED_GPIOS },
	}, parameters[] = {
		{ "i2c_arm", PI_I2C1_GPIOS }, { "i2c", PI_I2C1_GPIOS }, { "i2c1", PI_I2C1_GPIOS },
		{ "spi", SPI0_GPIOS }, { "i2s", I2S_GPIOS },
	};
	u32 gpios = glob_match(line->text, "enable_uart*=*1*") ? PI_UART_GPIOS : 0;

	for (size_t i = 0; i < ARRAY_SIZE(overlays); i++)
		if (line->is_overlay && glob_match(line->overlay, overlays[i].name))
			gpios |= overlays[i].gpios;

	for (size_t i = 0; i < ARRAY_SIZE(parameters); i++) {
		bool is_taken = false;

		/* A later line may turn the function off again. */
		for (const struct config_line *l = line; l; l = l->next)
			for_each_string(word, l->is_overlay ? NULL : l->words)
				if (value_of(word->name, parameters[i].name))
					is_taken = (l == line || is_taken) &&
						   is_on(value_of(word->name, parameters[i].name));
		gpios |= is_taken ? parameters[i].gpios : 0;
	}

	return gpios;
}

/* The switches that a line such as gpio=22,25-27=op,dh does not leave off */
static u32 switches_driven_by(const struct survey *s, const char *text)
{
	char *rest = copy_string(text), *list;
	bool raises = false, lowers = false, drives = false, is_high = false;
	u32 named = 0;

	if (strcmp(strim(strsep(&rest, "=")), "gpio"))
		return 0;

	for (list = strsep(&rest, "="); list;) {
		unsigned int first, last;
		int count = sscanf(strsep(&list, ","), "%u - %u", &first, &last);

		for (u32 line = 0; count > 0 && line < PI_HEADER_GPIOS; line++)
			named |= (line >= first && line <= (count > 1 ? last : first)) << line;
	}

	while (rest) {
		const char *word = strim(strsep(&rest, ","));

		raises |= glob_match(word, "dh|pu|a[0-9]");
		lowers |= glob_match(word, "dl|pd|a[0-9]");
		drives |= !strcmp(word, "op");
		is_high |= !strcmp(word, "dh");
	}
	lowers |= drives && !is_high;

	return named & s->switches & ((raises ? ~s->active_low : 0) | (lowers ? s->active_low : 0));
}

static bool takes_dsi_port(const struct survey *s, const struct config_line *line)
{
	bool is_on_dsi0 = strstr(s->panel->overlay, "dsi0") ||
			  parameter(s->config, s->panel->overlay, "dsi0");

	return !s->is_dpi && line->is_overlay && glob_match(line->overlay, "vc4-kms-dsi-*") &&
	       is_on_dsi0 == !!parameter(s->config, line->overlay, "dsi0");
}

static void check_line(const struct survey *s, const struct config_line *line)
{
	u32 taken = gpios_taken_by(line) & s->gpios, driven = switches_driven_by(s, line->text);

	if (takes_dsi_port(s, line))
		report_error(CHECK_CONFLICT, s->root,
			     REMOVE_LINE ", or choose another port with --dsi-port",
			     "\"%s\" puts another display on the bridge's DSI port", line->text);
	else if (taken)
		report_error(CHECK_CONFLICT, s->root, REMOVE_LINE,
			     "\"%s\" takes GPIO %d, which the display uses", line->text,
			     __builtin_ctz(taken));
	else if (s->is_dpi && glob_match(line->text, "enable_dpi_lcd*=*1*"))
		report_error(CHECK_CONFLICT, s->root, REMOVE_LINE ", and the dpi_ lines",
			     "\"%s\" makes the firmware drive DPI while the panel has no power",
			     line->text);
	else if (driven)
		report_warning(CHECK_CONFLICT, s->root, REMOVE_LINE ", or that GPIO from the line",
			       "\"%s\" can turn on VDD or the backlight, on GPIO %d, from power-up",
			       line->text, __builtin_ctz(driven));
}

/* A dtparam line goes to the last overlay above it. */
static void check_users_parameter(const struct survey *s, const struct config_line *line,
				  const char *word)
{
	if (has_parameter(staged_read(s->tx, line->file), word))
		report_note(CHECK_OVERRIDE, s->root,
			    "your own dtparam=%s in config.txt overrides what install wrote", word);
	else if (has_parameter(staged_read(s->tx, s->panel->file), word) &&
		 !has_parameter(s->boot->pi->board->blob, word))
		report_warning(CHECK_CONFLICT, s->root,
			       "give install the option for it instead, and remove it from config.txt",
			       "your own dtparam=%s in config.txt follows the overlay %s, and so has no effect",
			       word, line->overlay);
}

static bool has_tree_error(const struct survey *s, int limit)
{
	struct boot_entry boot = *s->boot;
	struct tree *t;

	boot.unchecked = NULL;
	boot.overlays = config_overlays(s->config, limit);
	t = tree_load(boot.dtb, merge_as_firmware(s->tx, &boot));
	if (sysroot_take_error() || tree_failed(t))
		return true;

	check_tree(t);

	return !t->displays || find_tree_error(t);
}

/* Bisects the user's lines for the one with which the device tree gets its first error. */
static void blame_line(const struct survey *s, const struct finding *error)
{
	const struct config_line *culprit = s->config->lines;
	int good = 0, bad = 0;

	for_each_config_line(line, s->config)
		bad++;
	if (has_tree_error(s, good))
		return;

	while (bad - good > 1) {
		int middle = (good + bad) / 2;

		if (has_tree_error(s, middle))
			bad = middle;
		else
			good = middle;
	}

	while (good--)
		culprit = culprit->next;
	report_error(CHECK_CONFLICT, s->root, REMOVE_LINE, "with \"%s\", %s: %s", culprit->text,
		     error->node, error->problem);
}

void pi_check(struct installer *inst, const struct boot_entry *boot, struct node *root)
{
	struct survey s = { &inst->tx, boot, &boot->pi->config, root };
	const struct finding *error = find_tree_error(root->tree);
	size_t errors = count_findings(root->tree, SEVERITY_ERROR);

	for_each_config_line(line, s.config)
		if (line->is_overlay && glob_match(line->overlay, "auo-lvds|auo-lvds-d*"))
			s.panel = line;
	if (!s.panel)
		return;

	read_wiring(&s);
	for_each_config_line(line, s.config) {
		if (line->is_ours)
			continue;

		check_line(&s, line);
		for_each_string(word, line->is_overlay ? NULL : line->words)
			if (starts_with(line->overlay, "auo-"))
				check_users_parameter(&s, line, word->name);
	}

	/* On a Pi 5, serial0 is a connector of its own. */
	if (s.gpios & PI_UART_GPIOS && strstr(text_or(boot->cmdline, ""), " console=serial0") &&
	    !node_is_compatible(root, "brcm,bcm2712"))
		report_warning(CHECK_CONFLICT, root, "remove it from cmdline.txt",
			       "console=serial0 asks for the UART on GPIO 14 and 15, which DPI uses");

	if (error && errors == count_findings(root->tree, SEVERITY_ERROR))
		blame_line(&s, error);
}
