// SPDX-License-Identifier: GPL-2.0-only
/* Reading the text files of sysfs, debugfs and procfs. */

#include <glob.h>

#include "common/common.h"

#define TEXT_LIMIT (1024 * 1024)

/*
 * Finds the first line of a file that starts with @start and contains @within. Returns the text
 * after @start, or NULL.
 */
const char *find_line(const char *path, const char *start, const char *within)
{
	for_each_line(line, read_stream(fopen(path, "r"), TEXT_LIMIT))
		if (starts_with(line.text, start) && strstr(line.text, within))
			return line.text + strlen(start);

	return NULL;
}

struct string_list *glob_paths(const char *pattern)
{
	struct string_list *paths = NULL, **end = &paths;
	glob_t found = { };

	glob(pattern, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		end = &list_append(end, copy_string(found.gl_pathv[i]))->next;
	globfree(&found);

	return paths;
}

/* Whether panel-auo-lvds has rejected the node of @device, and is bound only to keep VDD on */
bool driver_refused(const char *device)
{
	return find_line(arena_printf("%s/refused", device), "1", "");
}
