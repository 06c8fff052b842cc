// SPDX-License-Identifier: GPL-2.0-only
/* What only a running system knows: its drivers, its command line and its frame rate. */

#include <glob.h>
#include <limits.h>
#include <math.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "check/check.h"
#include "display/display.h"

#define DEFERRED	"/sys/kernel/debug/devices_deferred"
#define RATE_TOLERANCE	0.02

/* The Kconfig options of what a display needs beside the hosts, which know their own. */
static const char * const options[][2] = {
	{ "auo,*-backlight", "BACKLIGHT_AUO_SMBUS" },
	{ AUO_LVDS_GENERIC, "DRM_PANEL_AUO_LVDS" },
	{ "gpio-backlight", "BACKLIGHT_GPIO" },
	{ "led-backlight", "BACKLIGHT_LED" },
	{ "pwm-backlight", "BACKLIGHT_PWM" },
	{ "regulator-fixed", "REGULATOR_FIXED_VOLTAGE" },
	{ "fsl,imx8mp-lcdif|fsl,imx93-lcdif", "DRM_IMX_LCDIF" },
	{ "fsl,imx28-lcdif|fsl,imx6sx-lcdif", "DRM_MXSFB" },
	{ "fsl,imx*-ipu", "IMX_IPUV3_CORE" },
	{ "fsl,imx8mq-nwl-dsi", "DRM_NWL_MIPI_DSI" },
	{ "renesas,du-*", "DRM_RCAR_DU" },
	{ "rockchip,*-vop*", "DRM_ROCKCHIP" },
	{ "st,stm32*-ltdc", "DRM_STM" },
	{ "ti,*-dss", "DRM_TIDSS" },
	{ "toshiba,tc3587[67]8", "DRM_TOSHIBA_TC358768" },
};

const char *option_of(const struct node *node)
{
	if (node_is_model(node))
		return "DRM_PANEL_AUO_LVDS";

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (node_is(host_device(node), options[i][0]))
			return options[i][1];

	return host_of(node) ? host_of(node)->needs.option : NULL;
}

/* The folder in sysfs of the device that was made of @node, or NULL. */
static const char *device_of(const struct node *node)
{
	const char *wanted = tree_printf(node->tree, "%s%s", RUNNING_TREE, node_path(node));
	const char *found = NULL;
	struct stat own, other;
	static glob_t links;

	/* Listing them is slow, and is done once. */
	if (stat(wanted, &own) ||
	    (!links.gl_pathc && glob("/sys/bus/*/devices/*/of_node", 0, NULL, &links)))
		return NULL;

	/* A bus's adapter shares its controller's node, and has no driver. */
	for (size_t i = 0; i < links.gl_pathc; i++) {
		const char *link = links.gl_pathv[i];

		if (stat(link, &other) || other.st_ino != own.st_ino)
			continue;
		if (!found || access(tree_printf(node->tree, "%s/driver", found), F_OK))
			found = tree_printf(node->tree, "%.*s", (int)(strrchr(link, '/') - link),
					    link);
	}

	return found;
}

/* The rest of the first line of a file that starts with @start and has @within; or NULL. */
const char *find_line(struct tree *t, const char *path, const char *start, const char *within)
{
	FILE *file = fopen(path, "r");
	const char *found = NULL;
	char *line = NULL;
	size_t room;

	while (file && !found && getline(&line, &room, file) > 0) {
		line[strcspn(line, "\n")] = '\0';
		if (!strncmp(line, start, strlen(start)) && strstr(line, within))
			found = tree_printf(t, "%s", line + strlen(start));
	}
	free(line);
	if (file)
		fclose(file);

	return found;
}

/* The module that a kernel's alias files name for @node, or NULL. */
static const char *module_of(const struct node *node)
{
	struct tree *t = node->tree;
	const char *name, *line;
	struct utsname kernel;

	uname(&kernel);
	for (int i = 0; (name = node_string_at(node, "compatible", i)); i++) {
		line = find_line(t, tree_printf(t, "/lib/modules/%s/modules.alias", kernel.release),
				 "alias of:", tree_printf(t, "C%s ", name));
		if (line)
			return strrchr(line, ' ') + 1;
	}

	return NULL;
}

/* What an unbound device waits for, or NULL if it is not known to wait. */
static const char *waits_for(struct tree *t, const char *device)
{
	const char *reason = find_line(t, DEFERRED, tree_printf(t, "%s\t", basename(device)), "");
	glob_t links;

	if (reason && *reason)
		return reason;

	if (!glob(tree_printf(t, "%s/supplier:*", device), 0, NULL, &links)) {
		for (size_t i = 0; i < links.gl_pathc; i++)
			if (find_line(t, tree_printf(t, "%s/status", links.gl_pathv[i]), "dormant",
				      ""))
				reason = tree_printf(t, "%s has no driver",
						     basename(links.gl_pathv[i]));
		globfree(&links);
	}

	if (!reason && find_line(t, tree_printf(t, "%s/waiting_for_supplier", device), "1", ""))
		return "a supplier of it has no device yet";

	return reason && !*reason ? "its driver does not say for what" : reason;
}

static void check_unbound(struct node *node, const char *device, const char *role,
			  const char *option)
{
	struct tree *t = node->tree;
	const char *module = module_of(node), *reason = waits_for(t, device);
	const char *fix = "build its driver";

	if (module && access(tree_printf(t, "/sys/module/%s", module), F_OK))
		report_error("driver", node, tree_printf(t, "run modprobe %s", module),
			     "the %s is not bound: its module is installed, but not loaded", role);
	else if (reason)
		report_error("unbound", node, "cure what it waits for",
			     "the %s is not bound, and waits: %s", role, reason);
	else if (module)
		report_error("unbound", node,
			     tree_printf(t, "see dmesg | grep %s", basename(device)),
			     "the %s is not bound, though %s is loaded: its probe failed%s", role,
			     module,
			     access(DEFERRED, R_OK) ? ", or waits, which only root can see" : "");

	/* A missing driver is never asked, so it cannot be what said to wait. */
	if (module || (reason && (!option || !strstr(reason, "supplier"))))
		return;

	if (option && strstr(option, "AUO"))
		fix = "install auo-lvds, and run depmod";
	else if (option)
		fix = tree_printf(t, "build the kernel with CONFIG_%s", option);
	report_error("driver", node, tree_printf(t, "%s; if it is built in, see dmesg", fix),
		     "the %s is not bound, and this kernel has no module for %s", role,
		     node_string(node, "compatible") ?: "it");
}

static void check_bound(struct node *part, const char *role)
{
	struct node *node = host_device(part);
	const char *device = device_of(node);
	char driver[PATH_MAX];

	if (!node_enabled(node) || !node->parent)
		return;

	if (!device)
		report_error("unbound", node, "see that the bus above it has a driver",
			     "the kernel has made no device of the %s", role);
	else if (!realpath(tree_printf(node->tree, "%s/driver", device), driver))
		check_unbound(node, device, role, option_of(part));
	else if (!strcmp(role, "panel") && !matches(basename(driver), "panel-auo-lvds*"))
		report_warning("fallback", node,
			       "load panel-auo-lvds first, or remove width-mm and height-mm",
			       "the panel is bound to %s, which keeps no power sequence",
			       basename(driver));
	else if (find_line(node->tree, tree_printf(node->tree, "%s/refused", device), "1", ""))
		report_error("unbound", node,
			     tree_printf(node->tree, "see dmesg | grep %s", basename(device)),
			     "the driver refused the panel, and only keeps the boot loader's picture powered");
	else
		report_note("bound", node, "the %s is bound to %s", role, basename(driver));
}

/* An option for every connector has no colon. */
static void check_command_line(const struct display *d)
{
	char *line = (char *)find_line(d->tree, "/proc/cmdline", "", "video="), *word;

	while ((word = strsep(&line, " "))) {
		const char *mode = strchr(word, ':') ?: strchr(word, '=');
		unsigned int width, height;

		if (strncmp(word, "video=", 6) || (*mode == ':' && strncmp(word + 6, "LVDS-", 5)))
			continue;

		if (!strcmp(mode + 1, "d"))
			report_error("video", d->panel, "remove it from the kernel's command line",
				     "%s turns the panel off", word);
		else if (sscanf(mode + 1, "%ux%u", &width, &height) != 2)
			continue;
		else if (width != d->mode.hdisplay || height != d->mode.vdisplay)
			report_error("video", d->panel, "remove it from the kernel's command line",
				     "%s overrides the panel's mode, which is %ux%u", word,
				     d->mode.hdisplay, d->mode.vdisplay);
		else if (strchr(mode, '@') &&
			 fabs(atof(strchr(mode, '@') + 1) - mode_rate(&d->mode)) > 0.5)
			report_warning("video", d->panel,
				       "remove it from the kernel's command line",
				       "%s overrides the panel's mode, which is at %.0f Hz", word,
				       mode_rate(&d->mode));
	}
}

static void check_rate(const struct display *d)
{
	double meant, real;
	const char *why_not = measure_rate(&meant, &real);

	if (why_not)
		report_note("rate", d->panel, "the frame rate was not measured: %s", why_not);
	else if (fabs(real / meant - 1) <= RATE_TOLERANCE)
		report_note("rate", d->panel,
			    "%.2f frames a second were counted, and the mode has %.2f", real,
			    meant);
	else
		report_warning("rate", d->panel,
			       "add a panel-timing at a clock that the host makes; \"auo-panel overlay\" does",
			       "%.2f frames a second were counted, but the mode has %.2f: the host does not make its clock",
			       real, meant);
}

void check_running(const struct display *d)
{
	struct node *supply = node_follow(d->panel, "power-supply");

	check_bound(d->panel, "panel");
	if (node_has(supply, "compatible") && device_of(supply))
		check_bound(supply, "supply");
	if (node_has(node_follow(d->panel, "backlight"), "compatible"))
		check_bound(node_follow(d->panel, "backlight"), "backlight");
	for (int i = 0; i < d->chain_len; i++)
		check_bound(d->chain[i], i + 1 < d->chain_len ? "bridge" : "host");

	check_command_line(d);
	check_running_clocks(d);
	check_rate(d);
}
