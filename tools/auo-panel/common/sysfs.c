// SPDX-License-Identifier: GPL-2.0-only
/* Reading the text files of sysfs, debugfs and procfs. */

#include "common/common.h"

/*
 * Finds the first line of a file that starts with @start and contains @within. Returns the text
 * after @start, or NULL.
 */
const char *find_line(const char *path, const char *start, const char *within)
{
	FILE *file = fopen(path, "r");
	const char *found = NULL;
	char *line = NULL;
	size_t room;

	while (file && !found && getline(&line, &room, file) > 0) {
		line[strcspn(line, "\n")] = '\0';
		if (!strncmp(line, start, strlen(start)) && strstr(line, within))
			found = arena_printf("%s", line + strlen(start));
	}
	free(line);
	if (file)
		fclose(file);

	return found;
}
