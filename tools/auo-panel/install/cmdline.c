// SPDX-License-Identifier: GPL-2.0-only
/* What the kernel's command line does to the panel. */

#include "install/install.h"

#define REMOVE "take that off the kernel's command line"

/* Each value of an option. The text may be a line of a script, with quotes and a name before it. */
static struct path *values_of(struct site *site, const struct boot *boot, const char *option)
{
	const char *text = boot->cmdline ?: "", *value;
	struct path *values = NULL;

	for (const char *at = text; (at = strstr(at, option)); at++) {
		if (at > text && !strchr(" \t\"'=", at[-1]))
			continue;

		value = at + strlen(option);
		value += *value == '"';
		value = site_printf(site, "%.*s", (int)strcspn(value, " \t\"'"), value);
		if (!path_listed(values, value))
			path_append(site, &values, value);
	}

	return values;
}

/* The syntax is that of the kernel's Documentation/fb/modedb.rst. */
void check_video_options(struct site *site, const struct boot *boot, struct node *panel)
{
	for_each_path(video, values_of(site, boot, "video=")) {
		const char *colon = strchr(video->name, ':');
		const char *rest = colon ? colon + 1 : video->name;
		const char *mode = site_printf(site, "%.*s", (int)strcspn(rest, ","), rest);

		/* Some hosts name the connector after their own output. */
		if (colon && !matches(video->name, "LVDS-*|DPI-*|DSI-*|Unknown-*"))
			continue;

		if (matches(mode, "d|[0-9]*d") && (!colon || after(video->name, "LVDS-1:")))
			report_error("video", panel, REMOVE, "video=%s turns the connector off",
				     video->name);
		else if (matches(mode, "[0-9]*x*") && (!colon || after(video->name, "LVDS-")))
			report_warning("video", panel, REMOVE,
				       "video=%s asks for a mode in place of the panel's own",
				       video->name);
		else
			report_note("video", panel,
				    "video=%s overrides the device tree, if that is the panel's connector",
				    video->name);
	}
}

static char *with_underscores(struct site *site, const char *name)
{
	char *copy = site_printf(site, "%s", name);

	for (char *c = copy; (c = strchr(c, '-'));)
		*c = '_';

	return copy;
}

void check_blacklists(struct site *site, const struct boot *boot, struct node *node,
		      const char *module)
{
	static const char * const options[] = {
		"module_blacklist=", "modprobe.blacklist=", "rd.driver.blacklist=",
	};
	const char *item = site_printf(site, ",%s,", with_underscores(site, module));

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		for_each_path(list, values_of(site, boot, options[i]))
			if (strstr(site_printf(site, ",%s,", with_underscores(site, list->name)),
				   item))
				report_error("override", node, REMOVE,
					     "%s%s keeps the module %s from loading", options[i],
					     list->name, module);
}
