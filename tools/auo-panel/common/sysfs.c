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

/* The paths that match @pattern. The list ends with NULL. */
char **glob_paths(const char *pattern)
{
	glob_t found = { };
	char **paths;

	glob(pattern, 0, NULL, &found);
	paths = arena_alloc((found.gl_pathc + 1) * sizeof(*paths));
	for (size_t i = 0; i < found.gl_pathc; i++)
		paths[i] = copy_string(found.gl_pathv[i]);
	globfree(&found);

	return paths;
}
