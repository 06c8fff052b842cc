// SPDX-License-Identifier: GPL-2.0-only
/* Checks of a running system: its drivers, its kernel command line and its frame rate. */

#include <limits.h>
#include <math.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "check/check.h"
#include "display/display.h"

#define DEFERRED	"/sys/kernel/debug/devices_deferred"
#define ALIASES_LIMIT	(16 * 1024 * 1024)
#define RATE_TOLERANCE	0.02

/* The Kconfig options of generic devices. The hosts list their own. */
static const char * const kconfigs[][2] = {
	{ "auo,*-backlight", "BACKLIGHT_AUO_SMBUS" },
	{ AUO_LVDS_GENERIC, "DRM_PANEL_AUO_LVDS" },
	{ "panel-lvds", "DRM_PANEL_LVDS" },
	{ "gpio-backlight", "BACKLIGHT_GPIO" },
	{ "led-backlight", "BACKLIGHT_LED" },
	{ "pwm-backlight", "BACKLIGHT_PWM" },
	{ "regulator-fixed", "REGULATOR_FIXED_VOLTAGE" },
};

const char *kconfig_of(const struct node *node)
{
	const struct soc_driver *driver = soc_driver_of(host_device(node));

	if (node_is_model(node))
		return "DRM_PANEL_AUO_LVDS";

	for (size_t i = 0; i < ARRAY_SIZE(kconfigs); i++)
		if (node_is_compatible(host_device(node), kconfigs[i][0]))
			return kconfigs[i][1];

	if (driver && driver->kconfig)
		return driver->kconfig;

	return host_of(node) ? host_of(node)->needs.kconfig : NULL;
}

/* The sysfs directory of the device that was created from @node, or NULL. */
const char *device_of(const struct node *node)
{
	const char *wanted = arena_printf("%s%s", RUNNING_TREE, node_path(node));
	const char *found = NULL;
	struct stat own, other;
	static struct string_list *links;

	if (stat(wanted, &own))
		return NULL;

	/* Listing all devices is slow, so it is done only once. */
	if (!links)
		links = glob_paths("/sys/bus/*/devices/*/of_node");

	/* An I2C adapter has the same node as its controller, but no driver. */
	for_each_string(link, links) {
		if (stat(link->name, &other) || other.st_ino != own.st_ino)
			continue;
		if (!found || access(arena_printf("%s/driver", found), F_OK))
			found = dir_of(link->name);
	}

	return found;
}

/* The module that the text of a modules.alias names for @compatible, or NULL */
const char *alias_module(const char *aliases, const char *compatible)
{
	const char *alias = strstr(text_or(aliases, ""), arena_printf("C%s ", compatible));
	const char *module = alias ? alias + strlen("C ") + strlen(compatible) : NULL;

	return module ? copy_until(module, "\n") : NULL;
}

static const char *module_of(const struct node *node)
{
	const char *path, *name, *aliases;
	struct utsname kernel;

	uname(&kernel);
	path = arena_printf("/lib/modules/%s/modules.alias", kernel.release);
	aliases = read_stream(fopen(path, "r"), ALIASES_LIMIT).data;
	for_each_compatible(name, node) {
		const char *module = alias_module(aliases, name);

		if (module)
			return module;
	}

	return NULL;
}

/*
 * Why the probe of an unbound device is deferred, or NULL if it is not known to be deferred.
 * Sets *@by_link if a device link defers the probe, which happens even without a driver.
 */
static const char *deferral_reason(const char *device, bool *by_link)
{
	const char *reason = find_line(DEFERRED, arena_printf("%s\t", base_name(device)), "");

	/* This text is the kernel's, which has no other way of telling the two cases apart. */
	*by_link = reason && strstr(reason, "supplier");
	if (reason && *reason)
		return reason;

	for_each_string(link, glob_paths(arena_printf("%s/supplier:*", device))) {
		if (find_line(arena_printf("%s/status", link->name), "dormant", "")) {
			reason = arena_printf("%s has no driver", base_name(link->name));
			*by_link = true;
		}
	}

	if (!reason && find_line(arena_printf("%s/waiting_for_supplier", device), "1", "")) {
		*by_link = true;
		return "one of its suppliers has no device yet";
	}

	return reason && !*reason ? "its driver gives no reason" : reason;
}

static void check_unbound(struct node *node, const char *device, const char *role,
			  const char *kconfig)
{
	bool by_link;
	const char *module = module_of(node), *reason = deferral_reason(device, &by_link);
	const char *fix = "build the device's driver";

	if (module && access(arena_printf("/sys/module/%s", module), F_OK))
		report_error(CHECK_DRIVER, node, arena_printf("run modprobe %s", module),
			     "the %s has no driver bound: its module is installed, but not loaded",
			     role);
	else if (reason)
		report_error(CHECK_UNBOUND, node, "make that supplier probe",
			     "the probe of the %s is deferred: %s", role, reason);
	else if (module)
		report_error(CHECK_UNBOUND, node,
			     arena_printf("see dmesg | grep %s", base_name(device)),
			     "the %s has no driver bound, although %s is loaded: its probe failed%s",
			     role, module,
			     access(DEFERRED, R_OK) ?
				     " or was deferred; run this command as root to see which" :
				     "");

	/* Without a driver, only a device link can have deferred the probe. */
	if (module || (reason && (!kconfig || !by_link)))
		return;

	if (kconfig && strstr(kconfig, "AUO"))
		fix = "install auo-lvds, and run depmod";
	else if (kconfig)
		fix = arena_printf("build the kernel with CONFIG_%s", kconfig);
	report_error(CHECK_DRIVER, node,
		     arena_printf("%s; if the driver is built in, see dmesg", fix),
		     "the %s has no driver bound, and this kernel has no module for %s", role,
		     text_or(node_string(node, "compatible"), "it"));
}

static void check_bound(const struct display *d, struct node *part, const char *role)
{
	struct node *node = host_device(part);
	const char *device = device_of(node);
	char driver[PATH_MAX];

	if (!node_enabled(node) || !node->parent)
		return;

	if (!device)
		report_error(CHECK_UNBOUND, node, "make sure that the parent bus has a driver",
			     "the kernel has not created a device for the %s", role);
	else if (!realpath(arena_printf("%s/driver", device), driver))
		check_unbound(node, device, role, kconfig_of(part));
	else if (part == d->panel && !d->is_stock &&
		 !glob_match(base_name(driver), "panel-auo-lvds*"))
		report_warning(CHECK_FALLBACK, node,
			       "load panel-auo-lvds first, or remove width-mm and height-mm",
			       "the panel is bound to %s, which has no power sequence",
			       base_name(driver));
	else if (driver_refused(device))
		report_error(CHECK_UNBOUND, node,
			     arena_printf("see dmesg | grep %s", base_name(device)),
			     "the driver rejected the panel node, and only keeps the panel powered for the bootloader's picture");
	else
		report_note(CHECK_BOUND, node, "the %s is bound to %s", role, base_name(driver));
}

static void check_command_line(const struct display *d)
{
	char *line = (char *)find_line("/proc/cmdline", "", "video="), *word;

	while ((word = strsep(&line, " ")))
		if (starts_with(word, "video="))
			check_video_option(d->panel, &d->mode, word + strlen("video="));
}

/* Nothing links a connector to its panel, so the mode must suit one of them. */
static void check_mode(const struct tree *t, const struct drm_display_mode *mode)
{
	char reason[AUO_LVDS_REASON_LEN];

	for_each_display(d, t) {
		if (d->is_stock || !d->mode.clock || auo_lvds_mode_valid(d->desc, mode, reason))
			return;
		if (!d->next)
			report_warning(CHECK_VIDEO, d->panel,
				       "use one of the modes that the connector offers",
				       "the current mode is outside the panel's limits: %s",
				       reason);
	}
}

void check_running_output(const struct tree *t)
{
	struct drm_display_mode mode = { };
	double measured = 0;
	const char *error = measure_rate(&mode, &measured);

	if (mode.clock)
		check_mode(t, &mode);
	for_each_display(d, t) {
		if (error)
			report_note(CHECK_RATE, d->panel, "the frame rate was not measured: %s",
				    error);
		else if (fabs(measured / mode_rate(&mode) - 1) <= RATE_TOLERANCE)
			report_note(CHECK_RATE, d->panel,
				    "%.2f Hz was measured, and the mode's frame rate is %.2f Hz",
				    measured, mode_rate(&mode));
		else
			report_warning(CHECK_RATE, d->panel, FIT_TIMING_FIX,
				       "%.2f Hz was measured, but the mode's frame rate is %.2f Hz: the host does not generate the mode's pixel clock",
				       measured, mode_rate(&mode));
	}
}

void check_running(const struct display *d)
{
	struct node *supply = node_parse_phandle(d->panel, "power-supply");

	if (d->panel != d->output)
		check_bound(d, d->panel, "panel");
	if (node_has(supply, "compatible") && device_of(supply))
		check_bound(d, supply, "supply");
	if (node_has(node_parse_phandle(d->panel, "backlight"), "compatible"))
		check_bound(d, node_parse_phandle(d->panel, "backlight"), "backlight");
	for (int i = 0; i < d->chain_len; i++)
		check_bound(d, d->chain[i], i + 1 < d->chain_len ? "bridge" : "host");

	check_command_line(d);
	check_running_clocks(d);
	if (sn65dsi8x_lanes(d))
		check_sn65dsi8x(d, device_of(d->output));
}
