// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the kernel command line for options that override the panel. */

#include "check/check.h"
#include "install/install.h"

#define REMOVE "remove the option from the kernel command line"

/* All values of an option. The command line may be a line of a script, with quotes around it. */
static struct string_list *values_of(const struct boot_entry *boot, const char *option)
{
	const char *text = boot->cmdline ?: "", *value;
	struct string_list *values = NULL;

	for (const char *at = text; (at = strstr(at, option)); at++) {
		if (at > text && !strchr(" \t\"'=", at[-1]))
			continue;

		value = at + strlen(option);
		value += *value == '"';
		value = arena_printf("%.*s", (int)strcspn(value, " \t\"'"), value);
		if (!list_contains(values, value))
			list_append(&values, value);
	}

	return values;
}

void check_video_options(const struct boot_entry *boot, struct node *root,
			 const struct drm_display_mode *mode)
{
	for_each_string(video, values_of(boot, "video="))
		check_video_option(root, mode, video->name);
}

static char *with_underscores(const char *name)
{
	char *copy = arena_printf("%s", name);

	for (char *c = copy; (c = strchr(c, '-'));)
		*c = '_';

	return copy;
}

void check_blacklists(const struct boot_entry *boot, struct node *node, const char *module)
{
	static const char * const options[] = {
		"module_blacklist=", "modprobe.blacklist=", "rd.driver.blacklist=",
	};
	const char *item = arena_printf(",%s,", with_underscores(module));

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		for_each_string(list, values_of(boot, options[i]))
			if (strstr(arena_printf(",%s,", with_underscores(list->name)), item))
				report_error(CHECK_OVERRIDE, node, REMOVE,
					     "%s%s keeps the module %s from loading", options[i],
					     list->name, module);
}
